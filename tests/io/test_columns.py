"""The columns of a table that nothing reads are named in a notice."""

import tiseis_lib as ti
from tests.support.commands import is_note
from tests.support.messy import ROCK, SHALE


def test_a_first_column_of_numbers_is_not_dropped_in_silence(saved):
    report = ti.read_rocks(saved(ROCK.replace("sample", "top (m)") + "1828.8," + SHALE))
    (notice,) = report.notices
    assert is_note(notice, "unused", "'top (m)'")
