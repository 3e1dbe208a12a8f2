"""What a workbook shows is not always what it holds."""

import openpyxl
import pytest

import tiseis_lib as ti
from tests.support.commands import (
    has_note,
)


def test_formulas_with_no_saved_result_are_blank(tiseis):
    table, err = tiseis("rock rock-uncalculated.xlsx")
    assert table.gamma.isna().tolist() == [True]
    assert has_note(err.notices, "masked", "D2", "F2")


def test_a_hidden_sheet_or_row_gets_a_notice(tiseis):
    _, err = tiseis("rock rock-hidden.xlsx")
    # A visible sheet gets a notice of the same kind, so only the word can tell.
    assert has_note(err.notices, "sheet", "'rocks'", "hidden")
    assert has_note(err.notices, "hidden", rows=[3])


def test_a_cell_that_is_shown_in_percent(tiseis):
    table, _ = tiseis("rock rock-percent.xlsx")
    assert table.epsilon.tolist() == pytest.approx([0.225], abs=1e-3)


@pytest.mark.parametrize(
    ("shown", "epsilon"),
    [("0.0%;[Red]-0.0%", 0.225), ('0.0%" wet"', 0.225), ('0.000"%"', 0.00225)],
)
def test_a_format_scales_a_number_only_by_a_true_percent_sign(shown, epsilon, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["vp0", "vs0", "epsilon (%)"])
    book.active.append([1875, 826, 0.225])
    book.active["C2"].number_format = shown
    book.save(path := tmp_path / "a.xlsx")
    assert ti.read_rocks(path).table.epsilon[0] == pytest.approx(epsilon)
