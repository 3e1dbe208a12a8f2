"""Logs as they come: with gaps in one curve, or from a hole that leans."""

from pathlib import Path

import lasio
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import field_file, odd

BEDS = {"vp": [4500, 3000], "vs": [2600, 1400], "rho": [2600, 2200]}
NAMES = ["vp0", "vs0", "rho", "epsilon", "delta", "gamma"]
BOTH = [getattr(ti.backus(ti.Medium.isotropic(**BEDS), [1, 1]), n) for n in NAMES]


def beds(**gaps):
    """A log of the two beds in turn, with some curves blank in some rows."""
    log = pd.DataFrame(BEDS).iloc[np.arange(201) % 2].reset_index(drop=True)
    for curve, rows in gaps.items():
        log[curve] = log[curve].mask(log.index.isin(rows))
    return log.to_csv(index_label="depth (m)", header=["vp (m/s)", "vs (m/s)", "rho"])


def test_every_good_p_sample_counts(tiseis):
    vp0 = np.mean([4500.0**-2, 3000.0**-2]) ** -0.5
    (layer,) = tiseis("log log-shear-gaps.csv --block 100")[0].itertuples()
    assert (layer.vp0, layer.logged) == (pytest.approx(vp0), 75)
    assert np.isnan([layer.vs0, layer.epsilon, layer.delta, layer.gamma]).all()
    assert tiseis("log log-shear-gaps.csv --window 8")[0].vp0[20] == pytest.approx(vp0)
    tiseis("log log-shear-gaps.csv --block 100 -o m.csv")
    table, _ = tiseis("moveout m.csv --overburden 2500 --plot gather.png")
    assert table.t0.tolist() == pytest.approx([0.8, 0.8 + 80 / vp0])
    assert table.vnmo.isna().tolist() == [False, True]
    assert "thicker" in tiseis("moveout m.csv --overburden 2500 -o v.par", status=2)[1]


@pytest.mark.parametrize("gaps", [{"vs": range(1, 20, 2)}, {"rho": range(1, 150, 2)}])
def test_a_gap_in_the_slow_beds_biases_nothing(gaps, tiseis):
    table, _ = tiseis("log a.txt --block 200", beds(**gaps))
    assert table.loc[0, NAMES].tolist() == pytest.approx(BOTH)
    assert table.logged[0] == 100 - len(*gaps.values()) / 2


def test_a_layer_with_under_half_of_its_density_is_empty(tiseis):
    table, _ = tiseis("log a.txt --block 100", beds(rho=range(20, 80)))
    assert table.vp0.isna().tolist() == [True, False]


@pytest.mark.parametrize("seed", range(5))
def test_what_a_gap_leaves_is_near_the_truth(seed):
    rng = np.random.default_rng(seed)
    vp = rng.uniform(2200, 4800, 3000)
    vs = (0.862 * vp - 1172) * rng.normal(1, 0.05, vp.size)
    # The shear is lost in slow beds, and more often with depth.
    lost = (vp < 3000) & (rng.random(vp.size) < np.linspace(0, 1, vp.size))
    true, found = (
        ti.backus_log(ti.Medium.isotropic(vp=vp, vs=v, rho=2400), range(vp.size), 200)
        for v in (vs, np.where(lost, np.nan, vs))
    )
    assert found.vp0 == pytest.approx(true.vp0)
    assert 0.1 < np.isnan(found.vs0).mean() < 0.9
    assert np.nanmax(abs(found.vs0 / true.vs0 - 1)) < 0.02
    for name in "epsilon", "delta", "gamma":
        assert np.nanmax(abs(getattr(found, name) - getattr(true, name))) < 0.02


def test_a_log_with_no_shear_at_all_has_its_p_speed():
    log = ti.Medium.isotropic(vp=[4500, 3000] * 5, vs=np.nan, rho=[2600, 2200] * 5)
    layer = ti.backus_blocks(log, range(10), [-0.5, 9.5])
    assert layer.vp0 == pytest.approx(BOTH[:1]) and np.isnan(layer.gamma)


def test_the_gaps_of_a_real_log_leave_its_model_whole():
    table = ti.read_log(field_file("alma-3.las"), block=25).table
    assert table["logged (%)"].min() < 85 and table["eta"].notna().all()


def test_a_slight_gap_leaves_the_moveout_below_it(tiseis):
    layers, _ = tiseis("log well.las --block 2")
    assert layers.vs0.isna().any()
    ends = []
    for block in 2, 50:
        tiseis(f"log well.las --block {block} -o m.csv")
        ends.append(tiseis("moveout m.csv --overburden 2500")[0].vnmo.iloc[-1])
    assert ends[0] == pytest.approx(ends[1], rel=0.01)


def test_beds_with_some_of_their_anisotropy_are_not_isotropic(tiseis):
    text = "depth (m),vp (m/s),vs (m/s),epsilon,delta\n"
    text += "0,3000,1500,.2,.1\n1,3000,1500,.2,.1"
    table, _ = tiseis("log a.txt --block 1 --rho 2400", text)
    assert table.loc[0, NAMES[3:]].tolist() == pytest.approx(
        [0.2, 0.1, np.nan], nan_ok=True
    )


def deviated(*columns):
    path = INPUTS / "odd" / "log-deviated.csv"
    log = pd.read_csv(path).rename(columns=lambda header: header.split()[0])
    return log[[*columns, "Vp", "Vs", "RHOB"]]


def as_las(log):
    units = {"INC": "DEG", "Vp": "M/S", "Vs": "M/S", "RHOB": "G/C3"}
    curves = "".join(f"{name}.{units.get(name, 'M')} :\n" for name in log)
    data = log.to_csv(sep=" ", header=False, index=False, na_rep="-999.25")
    return f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n~C\n{curves}~A\n{data}"


@pytest.mark.parametrize(
    "text",
    [
        odd("log-deviated.csv"),
        as_las(deviated("MD", "TVD", "INC")),
        as_las(deviated("MD", "TVD")[::-1]),
        as_las(deviated("MD", "TVD").assign(TVD=lambda log: log.TVD[::10])),
        as_las(deviated("MD").assign(TVDSS=-deviated("TVD").TVD)),
    ],
    ids=["csv", "las", "upward", "at stations", "as a height"],
)
def test_a_deviated_well_is_averaged_in_vertical_depth(text, tiseis):
    table, _ = tiseis("log a.txt --block 200", text)
    assert (table.top.tolist(), table.thickness.tolist()) == ([1800], [50])
    table, _ = tiseis("log a.txt --tops 2040")  # along the hole
    assert table.top.tolist() == [1800, 1820]
    tiseis("log a.txt --window 5 -o out.las")
    assert sorted(lasio.read("out.las").index) == list(range(1800, 1851))


def test_naming_the_measured_depth_does_not_make_it_vertical(tiseis):
    text = odd("log-deviated.csv").replace("MD", "Teufe")
    assert tiseis("log a.txt --block 200 --column depth=Teufe", text)[0].top[0] == 1800


def test_a_log_whose_own_scale_is_vertical(tiseis):
    Path("a.las").write_text(as_las(deviated("TVD", "MD", "INC")))
    table, _ = tiseis("log a.las --tops a.txt", "name,MD (m),depth (m)\nb,2040,1820")
    assert (table.top.tolist(), table.thickness.tolist()) == ([1800, 1820], [20, 30])
    assert "own scale" in tiseis("log a.las --tops a.txt", "name,MD (m)\nb,1830", 2)[1]


def test_a_leaning_hole_with_no_tvd_is_refused(tiseis):
    log = deviated("MD", "INC")
    assert "--column ignore=" in tiseis("log a.txt --block 200", as_las(log), 2)[1]
    assert tiseis("log a.txt --block 200 --column ignore=INC")[0].thickness[0] == 100
    assert tiseis("log a.txt --block 200", as_las(log.assign(INC=3)))[0].top[0] == 2000
    for other in as_las(log).replace("DEG", "DEGA"), as_las(log.assign(TVD=0)):
        assert "leans by up to 60" in tiseis("log a.txt --block 200", other, 2)[1]
    feet = as_las(deviated("MD", "TVD").assign(TVD=lambda log: log.MD / 0.3048))
    assert "cannot be the vertical" in tiseis("log a.txt --block 200", feet, 2)[1]
