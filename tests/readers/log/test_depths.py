"""A log's depths: their curve, their unit, and a hole that leans."""

from pathlib import Path

import lasio
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import edited, has_note, is_note, odd, refusal_of
from tests.support.lab_sheets import THOMSEN


@pytest.mark.parametrize(
    ("name", "changes", "flags"),
    [
        ("log-index.las", {}, ""),
        ("log-two-units.las", {}, "--unit m"),
        ("log-two-units.las", {"F 1000": "F 3280.84", "F 1039.5": "F 3410.43"}, ""),
    ],
)
def test_the_right_depths_give_the_average(name, changes, flags, tiseis):
    table, _ = tiseis(f"log a.txt --window 10 {flags}", edited(name, changes))
    found = table.set_index("depth").loc[1020, THOMSEN].tolist()
    expected = [3586, 1848, 0.124, -0.078, 0.293]
    assert found == pytest.approx(expected, rel=2e-4, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "changes"),
    [("log-two-units.las", {}), ("log-index.las", {"DEPT.M": "OTHER.M"})],
)
def test_depths_that_the_header_contradicts_are_refused(name, changes, tiseis):
    _, err = tiseis("log a.txt --window 10", edited(name, changes), status=2)
    assert is_note(err.refusal, "unit", "'DEPT (M)'", "STRT", "--unit")


def test_depths_with_no_unit_are_refused(saved):
    path = saved((INPUTS / "log-feet.las").read_text().replace(".F ", ". "))
    refusal = refusal_of(ti.read_log, path, window=2)
    assert is_note(refusal, "unit", "'DEPT'", "unit='m'", "unit='ft'")


def test_a_file_that_is_cut_short_gets_a_notice(tiseis):
    _, err = tiseis("log log-truncated.las --window 10")
    assert has_note(err.notices, "conflict", "1014.5", "1039.5")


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
    _, err = tiseis("log a.las --tops a.txt", "name,MD (m)\nb,1830", status=2)
    assert is_note(err.refusal, "meaning", "a.txt", "'MD (m)'", rows=[1])


def test_a_leaning_hole_with_no_tvd_is_refused(tiseis):
    line, log = "log a.txt --block 200", deviated("MD", "INC")
    other_unit, flat_tvd = as_las(log).replace("DEG", "DEGA"), as_las(log.assign(TVD=0))
    for text in other_unit, flat_tvd, as_las(log):
        _, err = tiseis(line, text, status=2)
        assert is_note(err.refusal, "meaning", "INC", "60", "--column ignore=HEADER")
    assert tiseis(f"{line} --column ignore=INC")[0].thickness[0] == 100
    assert tiseis(line, as_las(log.assign(INC=3)))[0].top[0] == 2000


def test_a_tvd_that_grows_faster_than_the_hole_is_refused(tiseis):
    feet = as_las(deviated("MD", "TVD").assign(TVD=lambda log: log.MD / 0.3048))
    _, err = tiseis("log a.txt --block 200", feet, status=2)
    assert is_note(err.refusal, "conflict", "'TVD (M)'")
