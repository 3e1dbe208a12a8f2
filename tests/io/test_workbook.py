"""The sheets of a workbook, which do not always show what they hold."""

import openpyxl
import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note, refusal_of
from tests.support.messy import assert_refused, assert_shale


@pytest.mark.parametrize("merged", [True, False])
def test_a_workbook(merged, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Cores")
    sheet.append(["Sample", None, "vp0", "vs0", "ε (%)", "δ", "γ", "rho"])
    sheet.append(["Well", 7, 1875, 826, 0.225, 0.1, 0.345, 2] if merged else
                 ["Well", "A", 1875, 826, 0.225, 0.1, 0.345, 2])  # fmt: skip
    sheet.append([None, None, "1875", 826, 22.5, 0.1, 0.345, None])
    sheet["B2"].number_format, sheet["E2"].number_format = "000", "0.0%"
    for cells in ("A1:B1", "A2:A3", "B2:B3", "H2:H3") if merged else ():
        sheet.merge_cells(cells)
    book.copy_worksheet(sheet).title = "Later"
    book.save(path := tmp_path / "cores.xlsx")
    report = ti.read_rocks(path)
    assert is_note(report.notices[0], "sheet", "'Cores'")
    assert list(report.table["sample"]) == ["Well 007" if merged else "Well A"] * 2
    assert_shale(report, 0)
    assert_shale(report, 1)
    assert is_note(ti.read_rocks(path, sheet="later").notices[0], "sheet", "'Later'")
    refusal = refusal_of(ti.read_rocks, path, sheet="Plugs")
    assert is_note(refusal, "argument", "sheet=", "'Sheet', 'Cores', 'Later'")


def test_a_workbook_that_is_too_wide_or_has_no_header(tiseis):
    book = openpyxl.Workbook()
    book.active.append([1] * 1200 + ["a", 1875, 826, 0.225])
    book.save("wide.xlsx")
    _, err = tiseis("rock wide.xlsx", status=2)
    assert is_note(err.refusal, "header", "1,204")
    book.active.delete_cols(1, 1200)
    book.save("bare.xlsx")
    line = "rock bare.xlsx --column vp0=2 --column vs0=3 --column epsilon=4"
    assert tiseis(line)[0].vs0.tolist() == [826]


def test_a_damaged_workbook_is_refused(saved):
    assert_refused(saved(b"PK\x03\x04broken"), "format", "xlsx")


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
