"""A model's layers are what its file says, under the rock that lies above them."""

from pathlib import Path

import numpy as np
import pytest

from tests.support.commands import edited, has_note, is_note, mentions

LAYERS = "thickness (m),vp0 (m/s),vs0 (m/s)\n"
LAYER = "thickness (m),vp0 (m/s),vs0 (m/s),{}\n1000,2500,1200,{}\n"
DRY_LAND = edited("model.csv", {"200,1500,0,0,0,0,1000\n": ""})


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


def test_a_layer_may_be_999_m_thick(tiseis):
    text = LAYERS + "".join(f"{h},2000,900\n" for h in (999, 50, 60, 70))
    assert tiseis("moveout a.txt", text)[0].depth[0] == 999


@pytest.mark.parametrize(
    ("text", "kind", "names"),
    [
        (LAYERS + "200,1500,\n400,1875,826", "value", ["'vs0 (m/s)'", "0", "water"]),
        (LAYERS + ",1500,0\n400,1875,826", "value", ["row 2", "'thickness (m)'"]),
        (LAYERS + "200,1500,1400", "unstable", []),
        (DRY_LAND.replace("0.225", ""), "value", ["'epsilon'"]),
        (DRY_LAND.replace("826", "0"), "meaning", ["'epsilon'", "vs0 = 0"]),
        (f"top,{LAYERS}0,9,1500,0\n99,9,1500,0", "conflict", ["'top'", "9 m", "99 m"]),
    ],
)
def test_an_impossible_layer_is_refused(text, kind, names, tiseis):
    _, err = tiseis("moveout a.txt", text, status=2)
    assert is_note(err.refusal, kind, *names, rows=[2])


def test_a_thickness_in_no_clear_unit_is_refused(tiseis):
    _, err = tiseis("moveout a.txt", "thickness,vp,vs\n0.2,1.5,0", status=2)
    assert is_note(err.refusal, "unit", "'thickness'", "--unit m", rows=[1])


def test_no_shear_wave_crosses_water(tiseis):
    _, err = tiseis("moveout model.csv --wave SVSV", status=2)
    assert is_note(err.refusal, "meaning", "'vs0 (m/s)'", "SVSV", "--wave PP", rows=[2])


def test_a_model_remembers_that_its_shear_was_assumed(tiseis):
    tiseis("log log-no-shear.las --block 10 --vp-vs 2 -o m.xlsx")
    table, err = tiseis("moveout m.xlsx --overburden 0")
    assert table.depth.tolist() == [10, 20, 30, 39.5]
    assert has_note(err.notices, "assumed", "delta", rows=[2, 3, 4, 5])
    assert has_note(err.notices, "assumed", "1000 m", rows=[])


def test_a_slight_gap_leaves_the_moveout_below_it(tiseis):
    layers, _ = tiseis("log well.las --block 2")
    assert layers.vs0.isna().any()
    ends = []
    for block in 2, 50:
        tiseis(f"log well.las --block {block} -o m.csv")
        ends.append(tiseis("moveout m.csv --overburden 2500")[0].vnmo.iloc[-1])
    assert ends[0] == pytest.approx(ends[1], rel=0.01)


def test_a_buried_model_needs_the_rock_above(tiseis):
    _, err = tiseis("moveout model-buried.csv -o v.par", status=2)
    assert is_note(err.refusal, "argument", "1500 m", "--overburden 0")
    assert not Path("v.par").exists()
    for flag, t0 in ("0", 100 / 2900), ("2000", 1.5):
        table, _ = tiseis(f"moveout model-buried.csv --overburden {flag}")
        assert table.t0[0] == pytest.approx(t0)


def test_a_column_of_depths_may_bury_a_model_too(tiseis):
    assert tiseis("moveout a.txt", LAYER.format("depth (m)", 1000))[0].t0[0] == 0.8
    _, err = tiseis("moveout a.txt", LAYER.format("depth (m)", 1500), status=2)
    assert is_note(err.refusal, "meaning", "--column 'top=depth (m)'", rows=[2])


def test_an_overburden_reaches_the_top_of_the_log(tiseis):
    tiseis("log log-quirks.las --block 20 --depth-unit ft -o m.csv")
    table, _ = tiseis("moveout m.csv --overburden 2500")
    assert table.depth.tolist() == pytest.approx([1000, 1020, 1039.5])
    assert table.t0[:2].tolist() == pytest.approx([0.8, 0.8 + 40 / 3586], abs=1e-6)
    table, _ = tiseis("moveout m.csv --overburden overburden.csv")
    assert table.depth.tolist() == pytest.approx([150, 800, 1000, 1020, 1039.5])
    table, err = tiseis("moveout m.csv --overburden model.csv")
    assert table.depth[3] == pytest.approx(1220)
    assert has_note(err.notices, "assumed", "-200 m")


def test_an_overburden_that_falls_short_needs_its_datum(tiseis):
    line = "moveout model-buried.csv --overburden a.txt"
    _, err = tiseis(line, LAYER.format("rho", 2400), status=2)
    assert is_note(err.refusal, "conflict", "1000 m", "1500 m", "500 m")
    assert tiseis(line, LAYER.format("top (m)", 500))[0].depth[1] == 1050


def test_one_speed_as_the_overburden_needs_a_top_to_reach(tiseis):
    _, err = tiseis("moveout model.csv --overburden 2000", status=2)
    assert is_note(err.refusal, "argument", "model.csv", "top", rows=[])


def test_an_overburden_in_km_per_s_is_refused(tiseis):
    _, err = tiseis("moveout model.csv --overburden 2", status=2)
    assert mentions(err.refusal, "--overburden 2", "300", "9000")
