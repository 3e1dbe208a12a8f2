"""Numbers as people type them: with thousands, units or errors."""

import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note, refusal_of
from tests.support.messy import ROCK, assert_refused, assert_shale


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        (ROCK + 'a,"1,875",826,0.225,0.1,0.345,"2,000"\n', "','"),
        (ROCK.replace(",", ";") + "a;1.875;826;0,225;0,1;0,345;2.000\n", "'.'"),
    ],
    ids=["comma", "point"],
)
def test_a_mark_between_thousands(text, mark, saved):
    report = ti.read_rocks(saved(text))
    assert_shale(report)
    assert has_note(report.notices, "assumed", "'vp0 (m/s)'", mark)


def test_a_mark_in_doubt_is_settled_by_the_user(saved):
    path = saved(
        "depth (m);vp (m/s);vs (m/s);rho (kg/m3)\n"
        "1.001;3000;1500;2400\n1.002;3000;1500;2400\n"
    )
    refusal = refusal_of(ti.read_log, path, window=1)
    assert is_note(refusal, "value", "'depth (m)'", "decimal=", rows=[2])
    assert ti.read_log(path, window=1, decimal=",").depth.tolist() == [1001, 1002]
    assert ti.read_log(path, window=1, decimal=".").depth.tolist() == [1.001, 1.002]


def test_a_unit_in_each_cell(saved):
    header = "vp0\tvs0\teps\tdelta\tgamma\trho\n"
    row = "1875 m/s\t826 m/s\t22.5%\t10 %\t.345\t2 g/cc\n"
    assert_shale(ti.read_rocks(saved(header + row)))


def test_a_word_beside_a_number_is_refused(saved):
    path = saved(ROCK + "a,about 1875,826,.2,.1,.3,2000\n")
    assert_refused(path, "value", "row 2", "'vp0 (m/s)'", "'about 1875'", rows=[2])
