"""Rows under a table that are no data."""

import pytest

from tests.support.commands import (
    has_note,
)


@pytest.mark.parametrize("last", ["Mean ± SD,3300 ± 9,3700 ± 9,,", "rod,,,25.4,4.02"])
def test_a_footer_is_no_sample(last, tiseis):
    text = f"sample,Vp0,Vp90,length (mm),time (us)\na,3368,3720,50,15\n{last}"
    assert tiseis("lab a.txt", text)[0]["sample"].tolist() == ["a"]


def test_rows_of_extremes_are_no_samples(tiseis):
    rows = "".join(f"{name},1875,2258\n" for name in ("A", "Min", "Max"))
    table, err = tiseis("lab a.txt", "sample,Vp0,Vp90\n" + rows)
    assert table["sample"].tolist() == ["A"]
    assert has_note(err.notices, "left out", rows=[3, 4])
