"""Columns that the user gives by their places, with a header or without one."""

import pytest

import tiseis_lib as ti
from tests.support.commands import is_note, odd
from tests.support.messy import ROW

PICKS = odd("picks-no-header.txt")
BY_PLACE = "picks a.txt --column time=1 --column offset=2"
PLACES = "--column 'thickness (m)=1' --column 'vp0 (m/s)=2' --column 'vs0 (m/s)=3'"
ROWS = "\n400 1900 700 2050 0.15\n600 2500 1100 2250 0.10\n"


@pytest.mark.parametrize(
    "text",
    [
        PICKS,
        PICKS.replace(" ", ","),
        PICKS.replace(" ", ", "),
        PICKS.replace(".", ","),
        PICKS.replace(".", ",").replace(" ", ";"),
        PICKS.replace("\n", " 7 x\n"),
        "# two columns\n" + PICKS,
        "Line 12, north part\n\n" + PICKS,
        "when where\n" + PICKS,
        "Date,2019\nwhen,offset (m)\n" + PICKS.replace(" ", ","),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_columns_by_place(text, tiseis):
    table, _ = tiseis(BY_PLACE, text)
    assert table.picks[0] == 25 and table.eta[0] == pytest.approx(0.104, abs=0.002)


def test_a_place_keeps_the_unit_of_its_header_or_of_its_name(tiseis):
    speed = pytest.approx(2054.9 * 0.3048, abs=0.1)
    text = "a (s),b (ft)\n# a remark\n" + PICKS.replace(" ", ",")
    assert tiseis(BY_PLACE, text)[0].vnmo[0] == speed
    chosen = {"time": 1, "offset (ft)": 2}
    assert ti.read_picks("picks-no-header.txt", column=chosen).table.iloc[0, 4] == speed


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("rock a.txt --column vp0=2 --column vs0=3 --column epsilon=4", ROW),
        ("rock a.txt --column ignore=2", "name,vp0,vs0,eps,vp0\na,9,826,.2,1875"),
        ("lab a.txt --column wave=2 --column angle=3 --column v=4", "a,P,V,1875"),
        ("lab a.txt --column vp0=0 --column vp45=45", "name,0,45\na,1875,2031"),
        ("lab a.txt --column vp90=90", "name,Vp0,90\na,1875,2258"),
        ("lab a.txt --by 3", "name,Vp0,run\na,1875,x"),
        ("log a.txt --column 'depth (m)=1' --p 2 --s 3 --rho 2000 --block 9 --unit m/s",
         "1 1875 826\n2 1875 826"),
        ("moveout a.txt --column thickness=1 --column vp0=2 --column vs=3", "9 1875 0"),
        ("rock a.txt --column vp0=1 --column vs0=2 --column eps=3",
         "1875,826\n3000,1500,.1"),
    ],
    ids=lambda value: repr(value[:30]),
)  # fmt: skip
def test_every_command_reads_the_first_row(line, text, tiseis):
    table, _ = tiseis(line, text)
    assert table.filter(["vp0", "vnmo"]).iloc[0, 0] == pytest.approx(1875)


def test_a_place_past_the_last_column_is_refused(tiseis):
    _, err = tiseis(BY_PLACE.replace("=2", "=5"), PICKS, status=2)
    assert is_note(err.refusal, "header", "--column", "1, 5")


def test_a_first_row_with_a_typo_is_not_taken_for_a_header(tiseis):
    _, err = tiseis(BY_PLACE, "abc 40\n" + PICKS, status=2)
    assert is_note(err.refusal, "value", "'abc'", rows=[1])


@pytest.mark.parametrize(
    ("title", "vnmo"),
    [
        ("# Layered model of the delta", 1900),
        ("Thickness and speed of delta", 1900),
        ("# h vp vs rho delta", 1900 * 1.3**0.5),
    ],
)
def test_a_title_is_no_header(title, vnmo, tiseis):
    table, _ = tiseis(f"moveout a.txt {PLACES}", title + ROWS)
    assert table.vnmo[0] == pytest.approx(vnmo)


def test_a_row_that_may_be_either_is_refused(tiseis):
    _, err = tiseis(
        f"moveout a.txt {PLACES}", "# Simple flat model Niger delta" + ROWS, 2
    )
    cures = "--column delta=5", "--column ignore=5"
    assert is_note(err.refusal, "meaning", *cures, rows=[1])
    assert tiseis(f"moveout a.txt {PLACES} --column ignore=5")[0].vnmo[0] == 1900
