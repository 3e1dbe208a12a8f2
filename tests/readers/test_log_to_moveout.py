"""From a log to layers, to a gather, and back."""

import re
from pathlib import Path

import lasio
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import field_file, odd
from tests.support.oracle import random_media
from tiseis_lib._physics.medium import fields

ROCK = ["vp0", "vs0", "epsilon", "delta", "gamma"]
LAYERS = "thickness (m),vp0 (m/s),vs0 (m/s)\n"
DRY_LAND = odd("model.csv").replace("200,1500,0,0,0,0,1000\n", "")


def test_blocks_are_the_average_of_their_cells():
    rng = np.random.default_rng(0)
    log, depth = random_media(60, 1), np.cumsum(rng.uniform(0.5, 1.5, 60))
    cells = np.r_[depth[0], (depth[1:] + depth[:-1]) / 2, depth[-1]]
    edges = np.r_[depth[0], np.sort(rng.uniform(5, 50, 6)), depth[-1]]
    for order in slice(None), slice(None, None, -1):
        blocks = ti.backus_blocks(log[order], depth[order], edges)
        for block, top, base in zip(blocks, edges, edges[1:], strict=False):
            h = np.diff(cells.clip(top, base))
            expected = fields(ti.backus(log[h > 0], h[h > 0]))
            assert fields(block) == pytest.approx(expected, rel=1e-10)
    assert np.isnan(ti.backus_blocks(log, depth, [100, 200]).vp0)
    with pytest.raises(ValueError, match="rising"):
        ti.backus_blocks(log, depth, [20, 10])


def test_blocking_keeps_the_average_of_the_whole_log():
    whole = ti.read_log(ti.example_file("well.las"), tops=[1900, 2100]).model[1]
    parts = ti.read_log(ti.example_file("well.las"), tops=[1900, 1923.4, 2000])
    again = ti.backus(parts.model[1:], parts.thickness[1:])
    assert fields(again) == pytest.approx(fields(whole), rel=1e-10)


def test_a_log_with_no_shear(tiseis):
    assert "--vp-vs RATIO" in tiseis("log log-no-shear.las --window 10", status=2)[1]
    expected = pytest.approx([3586, 1793, 0.094, 0, 0.125], abs=5e-4, rel=1e-4)
    table, err = tiseis("log log-no-shear.las --window 10 --vp-vs 2")
    assert table.loc[40, ROCK].tolist() == expected
    assert "shear is assumed" in err and set(table.assumed_vp0_vs0) == {2}
    table, _ = tiseis("log log-no-shear.las --block 10 --vp-vs 2")
    assert table.top.tolist() == [1000, 1010, 1020, 1030]
    assert table.thickness.tolist() == [10, 10, 10, 9.5]
    assert table.loc[2, ROCK].tolist() == expected
    tiseis("log log-no-shear.las --block 10 --vp-vs 2 -o m.xlsx")
    table, err = tiseis("moveout m.xlsx --overburden 0")
    assert table.depth.tolist() == [10, 20, 30, 39.5]
    assert "was assumed" in err and "count from the first layer" in err
    assert "replaces it" in tiseis("log well.las --window 10 --vp-vs 2")[1]


def test_layers_span_the_good_samples_and_tell_of_gaps(tiseis):
    sonic = ["", "", *[3000] * 11, *[""] * 18, *[3000] * 12, ""]
    rows = [f"{z},{vp},1500\n" for z, vp in enumerate(sonic)]
    text = "depth (m),vp (m/s),vs (m/s)\n" + "".join(rows[::-1] + rows[:1])
    table, err = tiseis("log a.txt --rho 2400 --block 8", text)
    assert table.top.tolist() == [2, 10, 18, 26, 34] and "from 2 to 42 m" in err
    assert table.logged.tolist() == pytest.approx([100, 31.25, 0, 43.75, 100], abs=0.06)
    assert table.note.fillna("").tolist()[:2] == ["", "good samples fill 31%"]
    assert table.vs0.fillna(0).tolist() == [1500, 0, 0, 0, 1500]
    tiseis("log a.txt --rho 2400 --block 8 -o m.csv")
    assert "row 3, column 'vp0" in tiseis("moveout m.csv", status=2)[1]


@pytest.mark.parametrize(
    "text",
    [
        "name,top (ft)\n007,6200\n=B,6400",
        "Top;MD [m]\n=B;1950,72\ngone;1889,76\n007;1889,76\ndeep;3000",
        "Well,Pick,Depth (TVDSS) (ft),Depth (ftKB)\nw,007,6100,6200\nw,=B,6300,6400",
        "Formation\tDepth\n007\t6200\n=B\t6400",
    ],
)
def test_a_file_of_tops(text, tiseis):
    table, _ = tiseis("log well.las --tops a.txt --depth-unit ft", text)
    assert table.layer.tolist() == ["above the first top", "007", "'=B"]
    assert table.top.tolist() == pytest.approx([6000, 6200, 6400])
    typed, _ = tiseis("log well.las --tops 1950.72,1889.76")
    assert table[ROCK].to_numpy() == pytest.approx(typed[ROCK].to_numpy())


def test_las_output_keeps_the_header_and_the_unit(tiseis):
    more = "WELL. 007 : name\nEKB.F : bushing\nDATE. 2006/03/10 09:49 : when\n~P\n"
    text = Path("log-feet.las").read_text()
    text = text.replace("WELL. SYNTHETIC :\n", more + "BHT.DEGC 35.50 : hot\n")
    table, _ = tiseis("log a.txt --window 2.4384", text)
    tiseis("log a.txt --window 2.4384 -o out.las")
    las, words = lasio.read("out.las"), " ".join(Path("out.las").read_text().split())
    assert las.keys() == [
        "DEPT",
        "VP0",
        "VS0",
        "RHO",
        "EPSILON",
        "DELTA",
        "GAMMA",
        "ETA",
    ]
    assert (las.version.VERS.value, las.curves[0].unit) == (2.0, "F")
    assert [las.well[n].value for n in ("STRT", "STOP", "STEP")] == [
        990.25,
        1029.75,
        0.5,
    ]
    assert las.data[18, :3] == pytest.approx([999.25, 3495.918, 1694.320], abs=1e-3)
    assert np.allclose(las.data[:, 1:], table.iloc[:, 1:], atol=1e-6, equal_nan=True)
    for line in "WELL. 007 :", "EKB .F : bushing", "09:49 : when", "DEGC 35.50 : hot":
        assert line in words
    again, _ = tiseis("log out.las --window 0.1524")
    assert again.loc[18].tolist() == pytest.approx(table.loc[18].tolist(), abs=1e-3)


def test_a_time_in_the_header_of_las_1_2(tiseis):
    text = odd("log-quirks.las").replace("VERS. 2.0", "VERS. 1.2")
    text = text.replace("WELL. SYNTHETIC :", "DATE. LOG DATE: 25-DEC-1988 14:05")
    tiseis("log a.txt --window 9 -o out.las", text)
    assert "25-DEC-1988 14:05 : LOG DATE" in Path("out.las").read_text()


def test_a_layer_may_be_999_m_thick(tiseis):
    text = LAYERS + "".join(f"{h},2000,900\n" for h in (999, 50, 60, 70))
    assert tiseis("moveout a.txt", text)[0].depth[0] == 999


def test_las_output_of_a_table_in_any_order(tiseis):
    text = "depth (ft),vp (m/s)\n" + "".join(f"{z},3000\n" for z in (4, 1, 2, 2, 5))
    tiseis("log a.txt --rho 2400 --vp-vs 2 --block 1 -o out.las --depth-unit m", text)
    las = lasio.read("out.las")
    assert las.index == pytest.approx(0.3048 * np.array([1, 2, 4, 5]))
    assert (las.curves[0].unit, las.well.STEP.value) == ("M", 0)
    assert "assumed" in las.curves["VS0"].descr and set(las["VS0"]) == {1500}


def test_the_moveout_of_a_marine_model(tiseis):
    table, err = tiseis("moveout model.csv")
    assert list(table) == ["depth", "t0", "vnmo", "eta"] and err == ""
    assert table.depth.tolist() == [200, 600, 1200]
    assert table.t0.tolist() == pytest.approx([0.26667, 0.69333, 1.04963], abs=5e-6)
    assert table.vnmo.tolist() == pytest.approx([1500, 1860.52, 2422.29], abs=5e-3)
    assert table.eta.tolist() == pytest.approx([0, 0.10479, 0.23607], abs=5e-6)
    table, _ = tiseis("moveout model.csv --offsets 500,1000:2000:1000")
    assert list(table) == ["depth", "offset", "time"] and len(table) == 9
    assert table.time[6:].tolist() == pytest.approx(
        [1.069397, 1.123582, 1.297134], abs=5e-7
    )
    assert tiseis("moveout model.csv --offsets 0:0.3:0.1")[0].offset.max() == 0.3


@pytest.mark.parametrize("wave", ["PP", "SVSV", "SHSH", "PSV"])
def test_vnmo_is_the_curvature_of_the_exact_times(wave, tiseis):
    table, _ = tiseis(f"moveout a.txt --wave {wave}", DRY_LAND)
    times, _ = tiseis(f"moveout a.txt --wave {wave} --offsets 0,10")
    t0, t = times.time.to_numpy().reshape(2, 2).T
    assert table.t0.tolist() == pytest.approx(t0)
    assert table.vnmo.tolist() == pytest.approx(10 / np.sqrt(t**2 - t0**2), rel=1e-3)
    assert set(times.get("wave", ["PP"])) == {wave}


@pytest.mark.parametrize(
    "text",
    [
        "thickness,vp0,vs0\n200,1500,0\n400,2000,900",
        "h (km);Vp;Vs;ε;δ\n0,2;1,5;0;;\n0;9;5;0;0\n0,4;2;0,9;0;0\n;3;1,5;0;0",
        "top (m),vp (m/s),vs (m/s)\n0,1500,0\n200,2000,900\n600,3000,1500",
    ],
)
def test_forms_of_a_model(text, tiseis):
    table, _ = tiseis("moveout a.txt", text)
    times = np.array([400 / 1500, 800 / 2000])
    dix = np.sqrt(times @ [1500**2, 2000**2] / times.sum())
    assert table.loc[1, ["depth", "vnmo"]].tolist() == pytest.approx([600, dix])
    assert len(table) == 2


def test_an_overburden_reaches_the_top_of_the_log(tiseis):
    tiseis("log log-quirks.las --block 20 --depth-unit ft -o m.csv")
    table, _ = tiseis("moveout m.csv --overburden 2500")
    assert table.depth.tolist() == pytest.approx([1000, 1020, 1039.5])
    assert table.t0[:2].tolist() == pytest.approx([0.8, 0.8 + 40 / 3586], abs=1e-6)
    table, _ = tiseis("moveout m.csv --overburden overburden.csv")
    assert table.depth.tolist() == pytest.approx([150, 800, 1000, 1020, 1039.5])
    table, err = tiseis("moveout m.csv --overburden model.csv")
    assert table.depth[3] == pytest.approx(1220) and "at -200 m" in err


def recovered(log, overburden, offsets, folder, **how):
    ti.read_log(log, **how).save(folder / "model.csv")
    model = ti.read_model(folder / "model.csv", overburden=overburden, offsets=offsets)
    model.save(folder / "times.csv")
    fits = ti.read_picks(folder / "times.csv").table
    assert fits["interval_vp0 (m/s)"].tolist() == pytest.approx(
        model.model.vp0, rel=5e-4
    )
    for name in "delta", "epsilon":
        truth = getattr(model.model, name)
        assert fits[f"interval_{name}"].tolist() == pytest.approx(truth, abs=2e-3)
    return len(fits)


@pytest.mark.parametrize("how", [{"block": 10}, {"tops": ti.example_file("tops.csv")}])
def test_picks_recover_the_model(how, tmp_path):
    well, above = ti.example_file("well.las"), ti.example_file("overburden.csv")
    count = recovered(well, above, np.arange(0, 4001, 100), tmp_path, **how)
    assert count == (28 if "block" in how else 7)


def test_picks_recover_a_real_well(tmp_path):
    well, offsets = field_file("alma-3.las"), np.arange(0, 6001, 100)
    assert recovered(well, 2500, offsets, tmp_path, block=100) == 13


def test_the_error_of_a_layer_that_dix_cannot_find():
    rocks = ti.Medium.isotropic(vp=[2400, 5400], vs=[1200, 2700], rho=2400)
    x, rng = np.arange(0, 4001, 100), np.random.default_rng(0)
    exact = [ti.traveltime(rocks[:n], [1900, 40][:n], x) for n in (1, 2)]
    misses = []
    for _ in range(40):
        fits = [
            ti.fit_moveout(x, t + rng.normal(0, 5e-4, x.size), depth=z)
            for t, z in zip(exact, (1900, 1940), strict=True)
        ]
        layer = ti.interval_values(fits)[1]
        assert not layer.notes
        misses.append((layer.values["vp0"] - 5400) / layer.sd["vp0"])
    assert 0.7 < np.sqrt(np.mean(np.square(misses))) < 1.3


def test_seismic_unix_lists(tiseis):
    def lists(line, text=None):
        tiseis(f"{line} -o v.par", text)
        lines = (line.split("=") for line in Path("v.par").read_text().splitlines())
        return [(name, [float(x) for x in values.split(",")]) for name, values in lines]

    assert lists("moveout model.csv --offsets 100") == [
        ("tnmo", pytest.approx([0.26667, 0.69333, 1.04963], abs=5e-6)),
        ("vnmo", pytest.approx([1500, 1860.52, 2422.29], abs=5e-3)),
    ]
    assert lists("picks picks-pp.csv")[1] == ("vnmo", pytest.approx([2054], abs=2))
    text = "cdp,t0 (ms),vnmo (m/s)\n9,900,2100\n9,500,2000\n2,600,1900"
    assert lists("picks a.txt", text) == [
        *[("cdp", [2, 9]), ("tnmo", [0.6]), ("vnmo", [1900])],
        *[("tnmo", [0.5, 0.9]), ("vnmo", [2000, 2100])],
    ]
    assert "CDP" in tiseis("picks a.txt -o v.par", text.replace("cdp", "inline"), 2)[1]


def test_the_figure_shows_the_error_of_the_hyperbola():
    report = ti.read_model(ti.example_file("model.csv"), offsets=[500, 2000])
    gather, errors = report.figure().axes
    plt.close()
    assert [line.get_label() for line in errors.lines] == ["200 m", "600 m", "1200 m"]
    assert gather.lines[2].get_xydata()[-1] == pytest.approx([2000, 1.297134])
    late = 1000 * (np.hypot(1.04963, 2000 / 2422.29) - 1.297134)
    assert errors.lines[2].get_ydata()[-1] == pytest.approx(late, abs=0.01)
    assert not errors.lines[0].get_ydata().any()


def test_depths_in_feet_are_read_back(tiseis):
    tiseis("moveout model.csv --offsets 0:2000:100 --depth-unit ft -o t.csv")
    assert pd.read_csv("t.csv")["depth (ft)"].max() == pytest.approx(1200 / 0.3048)
    table, _ = tiseis("picks t.csv")
    assert table.interval_delta.tolist() == pytest.approx([0, 0.1, -0.035], abs=2e-3)


@pytest.mark.parametrize(
    ("line", "text", "words"),
    [
        ("moveout model.csv --wave SVSV", None, "no shear wave crosses"),
        ("moveout model.csv --offsets 0:100:0", None, "FIRST:LAST:STEP"),
        ("moveout model.csv --overburden 2000", None, "has no top"),
        ("moveout model.csv --overburden 2", None, "300 to 9000"),
        ("moveout model.csv --overburden lab.csv", None, "mend its headers"),
        ("moveout model.csv --overburden tops.csv -o tops.csv", None, "is the input"),
        ("moveout model.csv -o a.las", None, ".par"),
        ("moveout a.txt", LAYERS + "200,1500,\n400,1875,826", "0 for water"),
        ("moveout a.txt", LAYERS + ",1500,0\n400,1875,826", "row 2.*no thickness"),
        ("moveout a.txt", LAYERS + "200,1500,1400", "no stable rock"),
        ("moveout a.txt", "thickness,vp,vs\n0.2,1.5,0", "no unit is named"),
        ("moveout a.txt", DRY_LAND.replace("0.225", ""), "no possible epsilon"),
        ("moveout a.txt", DRY_LAND.replace("826", "0"), "which is isotropic"),
        ("moveout a.txt", f"top,{LAYERS}0,9,1500,0\n99,9,1500,0", "next top is 99"),
        (
            "moveout a.txt --wave SVSV -o v.par",
            "h (m),vp0,vs0,epsilon,delta\n1000,3928,2055,.334,.73",
            "no NMO velocity",
        ),
        ("log well.las --tops 6200,6400", None, "in metres"),
        ("log well.las --tops tops.csv -o tops.csv", None, "is the input"),
        ("log well.las --tops a.txt", "name,Depth (m TVDSS)\na,1900", "own scale"),
        ("log well.las --block 0.01", None, "under the log's step"),
        ("log well.las --block 10 --vp-vs 1", None, "1.2 to 20"),
        ("log well.las --block 10 --vp-vs 2 --s DTSM", None, "not both"),
    ],
)
def test_refusals(line, text, words, tiseis):
    assert re.search(words, tiseis(line, text, status=2)[1])
