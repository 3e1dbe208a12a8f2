"""A column's numbers: the unit that they are in, and those that are masked."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note
from tests.support.messy import ROCK, SHALE, assert_refused, assert_shale


@pytest.mark.parametrize(
    ("text", "column", "unit"),
    [
        (
            "vp0,vs0,eps,delta,gamma,density\n1.875,0.826,.225,.1,.345,2\n",
            "'vp0'",
            "km/s",
        ),
        ("vp0,vs0,eps,delta,gamma,density\n1875,826,22.5,10,34.5,2000\n", "'eps'", "%"),
        (
            "c11,c33,c13,c44,c12,rho\n10.1953,7.03125,4.96635,1.36455,5.58313,2\n",
            "'c11'",
            "GPa",
        ),
    ],
    ids=["km/s", "percent", "GPa"],
)
def test_a_unit_is_found_from_the_values(text, column, unit, saved):
    report = ti.read_rocks(saved(text))
    assert_shale(report)
    assert has_note(report.notices, "assumed", column, unit)


def test_two_possible_units_are_refused(saved):
    path = saved("vp0,vs0,epsilon\n6152,2710,.2\n")
    assert_refused(path, "unit", "'vp0'", "unit='m/s'", "unit='ft/s'", rows=[1])


@pytest.mark.parametrize(
    ("body", "row"),
    [
        ("a,1.9,0.8,.2,.1,.3,2000\n", 2),
        (f"a,{SHALE}" + 2 * "b,1.9,826,.2,.1,.3,2000\n", 3),
    ],
    ids=["all", "most"],
)
def test_values_that_their_unit_makes_impossible_are_refused(body, row, saved):
    names = "'vp0 (m/s)'", "1.9 m/s", "unit="
    assert_refused(saved(ROCK + body), "unit", *names, rows=[row])


@pytest.mark.parametrize(
    ("speeds", "vs0"),
    [
        ("vp0 (m/s),vs0 (m/s)", 2710),
        ("vp0,vs0 (ft/s)", 2710),
        ("vp0,vs0 (m/s)", 826),
    ],
)
def test_the_users_unit_is_for_bare_columns_or_else_for_all(speeds, vs0, saved):
    path = saved(f"{speeds},eps,delta,gamma,rho\n6151.6,{vs0},.225,.1,.345,2\n")
    assert_shale(ti.read_rocks(path, unit="ft/s"))


@pytest.mark.parametrize(
    ("below", "names"),
    [
        ("b,#DIV/0!,0,.2,.1,.3,2000\n", []),
        ("b,1.875,826,.2,.1,.3,2000\nc,1875.5,826\n", ["1.875"]),
    ],
    ids=["error mark", "impossible"],
)
def test_a_single_bad_value_is_masked(below, names, saved):
    report = ti.read_rocks(saved(f"{ROCK}a,{SHALE}{below}"))
    assert_shale(report)
    assert has_note(report.notices, "masked", "'vp0 (m/s)'", *names, rows=[3])


def test_rocks_keep_what_they_can(saved):
    report = ti.read_rocks(
        saved(
            "vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,c11,c33,c13,c44,c66,rho\n"
            "1875,826,.225,.1,.345,,,,,,\n"
            ",,,,,10.1953,7.03125,4.96635,1.36455,2.30609,\n"
            ",,.225,.1,,,,,,,\n"
            ",,,,,10,7,-2,1.4,2.3,2\n"
            "1875,826,.225,-.6,.345,,,,,,2\n"
            "1875,826,.225,.1,.345,,7,,2,,2\n"
        )
    )
    table = report.table
    assert table["eta"][:3].tolist() == pytest.approx([0.125 / 1.2] * 3, rel=1e-4)
    assert np.isnan([table["c33 (GPa)"][0], table["vp0 (m/s)"][1]]).all()
    assert report.medium.c13[3] == -2e9
    assert has_note(report.notices, "unstable", rows=[6])
    assert np.isnan(table["c13 (GPa)"][4])
    assert has_note(report.notices, "conflict", rows=[7])
    assert "c44" in table["note"][5] and "c33" not in table["note"][5]


def test_a_velocity_function_may_start_at_the_surface(tiseis):
    table, _ = tiseis("picks t0-zero.csv")
    assert table.interval_vnmo[1] == pytest.approx(1800) and table.note.isna().all()
    tiseis("picks t0-zero.csv -o v.par")
    assert Path("v.par").read_text() == "tnmo=0,0.5,1\nvnmo=1500,1800,2100\n"


def test_a_unit_unlike_that_of_its_neighbour_gets_a_notice(tiseis):
    _, err = tiseis("rock rock-names.csv --unit ft/s")
    assert has_note(err.notices, "unit", "'vs0'", "ft/s", "'vp0 (m/s)'")


@pytest.mark.parametrize("flag", ["--unit g/cm3", "--unit ms"])
def test_a_unit_that_fits_no_column_gets_a_notice(flag, tiseis):
    table, err = tiseis(f"rock rock-names.csv {flag}")
    assert has_note(err.notices, "unit", flag)
    pd.testing.assert_frame_equal(table, tiseis("rock rock-names.csv")[0])


def test_one_notice_serves_the_columns_that_share_it(tiseis):
    _, err = tiseis("lab a.txt", "Vp0,Vp45,Vp90\n1875,2031,2258\n")
    (shared,) = (note for note in err.notices if "'Vp45'" in note or "'Vp90'" in note)
    assert is_note(shared, "assumed", "'Vp45'", "'Vp90'", "m/s", "'Vp0'")


def test_an_unknown_header_is_shown_in_the_refusal(tiseis):
    text = "half offset (m),time (ms)\n0,1000\n500,1100\n"
    _, err = tiseis("picks a.txt", text, status=2)
    assert is_note(err.refusal, "header", "row 1", "'half offset (m)'")
