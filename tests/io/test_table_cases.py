"""What a table says of its units, and of headers that it does not know."""

import pandas as pd
import pytest

from tests.support.commands import (
    has_note,
    is_note,
)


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
