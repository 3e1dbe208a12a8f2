"""With columns given by place, a title is told from a header."""

import pytest

from tests.support.commands import (
    is_note,
)

PLACES = "--column 'thickness (m)=1' --column 'vp0 (m/s)=2' --column 'vs0 (m/s)=3'"
ROWS = "\n400 1900 700 2050 0.15\n600 2500 1100 2250 0.10\n"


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
