"""LAS files, in the forms that loggers write them."""

import pytest

from tests.support.commands import is_note, odd

QUIRKS = odd("log-quirks.las")
THIRD = QUIRKS.replace("VERS. 2.0", "VERS. 3.0").replace("~ASCII", "~Log_Data | Log")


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
