"""A log as a layered model: by blocks or by tops, and with gaps in its curves."""

import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import field_file, has_note, is_note
from tests.support.lab_sheets import THOMSEN
from tiseis_lib._physics.medium import fields

BEDS = {"vp": [4500, 3000], "vs": [2600, 1400], "rho": [2600, 2200]}
NAMES = ["vp0", "vs0", "rho", "epsilon", "delta", "gamma"]
BOTH = [getattr(ti.backus(ti.Medium.isotropic(**BEDS), [1, 1]), n) for n in NAMES]


def beds(**gaps):
    """A log of the two beds in turn, with some curves blank in some rows."""
    log = pd.DataFrame(BEDS).iloc[np.arange(201) % 2].reset_index(drop=True)
    for curve, rows in gaps.items():
        log[curve] = log[curve].mask(log.index.isin(rows))
    return log.to_csv(index_label="depth (m)", header=["vp (m/s)", "vs (m/s)", "rho"])


def test_blocking_keeps_the_average_of_the_whole_log():
    whole = ti.read_log(ti.example_file("well.las"), tops=[1900, 2100]).model[1]
    parts = ti.read_log(ti.example_file("well.las"), tops=[1900, 1923.4, 2000])
    again = ti.backus(parts.model[1:], parts.thickness[1:])
    assert fields(again) == pytest.approx(fields(whole), rel=1e-10)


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
    assert table[THOMSEN].to_numpy() == pytest.approx(typed[THOMSEN].to_numpy())


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        ("--tops 6200,6400", ["6200 m", "1828.8", "2072.49 m"]),
        ("--block 0.01", ["--block 0.01", "0.1524 m"]),
    ],
)
def test_layers_that_do_not_fit_the_log_are_refused(flags, names, tiseis):
    _, err = tiseis(f"log well.las {flags}", status=2)
    assert is_note(err.refusal, "argument", *names)


def test_tops_on_another_scale_are_refused(tiseis):
    _, err = tiseis("log well.las --tops a.txt", "name,Depth (m TVDSS)\na,1900", 2)
    assert is_note(err.refusal, "meaning", "a.txt", "'Depth (m TVDSS)'", rows=[1])


def test_layers_span_the_good_samples_and_tell_of_gaps(tiseis):
    sonic = ["", "", *[3000] * 11, *[""] * 18, *[3000] * 12, ""]
    rows = [f"{z},{vp},1500\n" for z, vp in enumerate(sonic)]
    text = "depth (m),vp (m/s),vs (m/s)\n" + "".join(rows[::-1] + rows[:1])
    table, err = tiseis("log a.txt --rho 2400 --block 8", text)
    assert table.top.tolist() == [2, 10, 18, 26, 34]
    assert has_note(err.notices, "left out", "2", "42 m")
    assert table.logged.tolist() == pytest.approx([100, 31.25, 0, 43.75, 100], abs=0.06)
    assert pd.isna(table.note[0]) and "31%" in table.note[1]
    assert table.vs0.fillna(0).tolist() == [1500, 0, 0, 0, 1500]
    tiseis("log a.txt --rho 2400 --block 8 -o m.csv")
    _, err = tiseis("moveout m.csv", status=2)
    assert is_note(err.refusal, "value", "row 3", "'vp0 (m/s)'", rows=[3])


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
    _, err = tiseis("moveout m.csv --overburden 2500 -o v.par", status=2)
    # This refusal has no kind. Its cure tells it from the one for a fold.
    assert "thicker" in err.refusal


@pytest.mark.parametrize("gaps", [{"vs": range(1, 20, 2)}, {"rho": range(1, 150, 2)}])
def test_a_gap_in_the_slow_beds_biases_nothing(gaps, tiseis):
    table, _ = tiseis("log a.txt --block 200", beds(**gaps))
    assert table.loc[0, NAMES].tolist() == pytest.approx(BOTH)
    assert table.logged[0] == 100 - len(*gaps.values()) / 2


def test_a_layer_with_under_half_of_its_density_is_empty(tiseis):
    table, _ = tiseis("log a.txt --block 100", beds(rho=range(20, 80)))
    assert table.vp0.isna().tolist() == [True, False]


def test_the_gaps_of_a_real_log_leave_its_model_whole():
    table = ti.read_log(field_file("alma-3.las"), block=25).table
    assert table["logged (%)"].min() < 85 and table["eta"].notna().all()
