"""LAS files, in the forms that loggers write them."""

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import has_note, is_note, odd

QUIRKS = odd("log-quirks.las")
THIRD = QUIRKS.replace("VERS. 2.0", "VERS. 3.0").replace("~ASCII", "~Log_Data | Log")
FEET = (INPUTS / "log-feet.las").read_text()


@pytest.mark.parametrize(
    "text",
    [
        QUIRKS,
        "# more\n" * 30_000 + QUIRKS,
        QUIRKS.replace("~Curve", "~Parameter_Information\nBHT.DEGC 35 : x\n~Curve"),
        QUIRKS.replace("~ASCII", "~ASCII_Log_Data"),
        QUIRKS.replace("VERS. 2.0", "VERS. 3.0"),
    ],
    ids=range(5),
)
def test_a_las_file_with_quirks(text, tiseis):
    row = tiseis("log a.txt --window 10", text)[0].iloc[40, :7].tolist()
    expected = [1020, 3586, 1848, 2530, 0.124, -0.078, 0.293]
    assert row == pytest.approx(expected, abs=5e-4, rel=1e-4)


@pytest.mark.parametrize(
    "text", [THIRD, THIRD.replace("Log_Data", "Samples")], ids=["data", "no data"]
)
def test_the_sections_of_las_3_are_refused(text, tiseis):
    _, err = tiseis("log a.txt --window 9", text, status=2)
    assert is_note(err.refusal, "format", "LAS 3.0")


def test_a_tilde_that_ends_the_list_of_curves_is_pointed_out(tiseis):
    _, err = tiseis("log stray-tilde.las --block 5", status=2)
    assert is_note(err.refusal, "format", "~", "row 7")
    text = odd("stray-tilde.las").replace("~Well log", "#").replace("DTSM", "~x\nDTSM")
    _, err = tiseis("log a.txt --block 5", text, status=2)
    assert is_note(err.refusal, "row", "~", "row 10")


def wrapped(text):
    header, data = text.replace("WRAP. NO", "WRAP. YES").split("~A\n")
    rows = (line.split() for line in data.splitlines())
    return header + "~A\n" + "".join("{}\n{} {}\n{}\n".format(*row) for row in rows)


@pytest.mark.parametrize(
    ("text", "null_row"),
    [
        (FEET, 86),
        (wrapped(FEET), 226),
        (FEET.replace("VERS. 2.0", "VERS. 1.2"), 86),
        (FEET.replace("DEPT.F", "INDEX."), 86),
        (FEET.replace(".US/F", ".").replace(".G/C3", "."), 86),
        (FEET.replace("-999.25", "999.25"), 86),
        (FEET.replace("  -999.25", "-999.25"), 86),
        (FEET.lower(), 86),
    ],
    ids=["plain", "wrapped", "1.2", "index", "no units", "unsigned", "run on", "lower"],
)
def test_a_log_in_feet(text, null_row, tmp_path):
    (path := tmp_path / "a.txt").write_text(text)
    report = ti.read_log(path, window=2.4384)
    row = report.table.iloc[18]
    assert len(report.table) == 80
    assert has_note(report.notices, "masked", "999.25", rows=[null_row])
    assert row.iloc[:3].tolist() == pytest.approx(
        [304.5714, 3495.918, 1694.32], abs=1e-3
    )
    assert row[["epsilon", "delta", "gamma"]].tolist() == pytest.approx(
        [0.08705, -0.07322, 0.24935], abs=1e-5
    )


def test_a_clean_block_reads_as_its_cells_do(tiseis):
    text = odd("log-bad-samples.las")
    with_a_word = text.replace("8.6\n", "NA\n", 1)  # which numpy cannot read
    first, second = (tiseis("log a.txt --window 10", t) for t in (text, with_a_word))
    pd.testing.assert_frame_equal(first[0], second[0])
    assert first[1] == second[1]


def test_a_row_that_lacks_a_value_is_refused(tiseis):
    _, err = tiseis("log a.txt --window 2", FEET.replace(" 991.25 ", " "), status=2)
    assert is_note(err.refusal, "row", "4", rows=[18])


def test_a_lost_line_does_not_shift_the_curves_of_a_wrapped_log(tiseis):
    lines = [line for z in range(20) for line in (f"{z}", "100 200", "2.4")]
    del lines[-10]
    head = "~V\nVERS. 2.0:\nWRAP. YES:\n~C\nDEPT.M :\nDT.US/F :\nDTS.US/F :\n"
    text = head + "RHOB.G/C3 :\n~A\n" + "\n".join(lines)
    _, err = tiseis("log a.txt --window 4", text, status=2)
    assert is_note(err.refusal, "row", rows=[58])
