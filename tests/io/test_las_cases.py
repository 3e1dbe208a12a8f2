"""LAS files, in the forms that loggers write them."""

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import (
    has_note,
    is_note,
    odd,
)

FEET = (INPUTS / "log-feet.las").read_text()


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
