"""A LAS output carries the header of its input."""

from pathlib import Path

import lasio
import numpy as np
import pytest

from tests.support.commands import (
    odd,
)


def test_las_output_keeps_the_header_and_the_unit(tiseis):
    more = "WELL. 007 : name\nEKB.F : bushing\nDATE. 2006/03/10 09:49 : when\n~P\n"
    text = Path("log-feet.las").read_text()
    text = text.replace("WELL. SYNTHETIC :\n", more + "BHT.DEGC 35.50 : hot\n")
    table, _ = tiseis("log a.txt --window 2.4384", text)
    tiseis("log a.txt --window 2.4384 -o out.las")
    las, words = lasio.read("out.las"), " ".join(Path("out.las").read_text().split())
    assert " ".join(las.keys()) == "DEPT VP0 VS0 RHO EPSILON DELTA GAMMA ETA"
    assert (las.version.VERS.value, las.curves[0].unit) == (2.0, "F")
    span = [las.well[name].value for name in ("STRT", "STOP", "STEP")]
    assert span == [990.25, 1029.75, 0.5]
    assert las.data[18, :3] == pytest.approx([999.25, 3495.918, 1694.320], abs=1e-3)
    assert np.allclose(las.data[:, 1:], table.iloc[:, 1:], atol=1e-6, equal_nan=True)
    for line in "WELL. 007 :", "EKB .F : bushing", "09:49 : when", "DEGC 35.50 : hot":
        assert line in words
    again, _ = tiseis("log out.las --window 0.1524")
    assert again.loc[18].tolist() == pytest.approx(table.loc[18].tolist(), abs=1e-3)


def test_a_time_in_the_header_of_las_1_2(tiseis):
    text = odd("log-quirks.las").replace("VERS. 2.0", "VERS. 1.2")
    text = text.replace("WELL. SYNTHETIC :", "DATE. LOG DATE: 25-DEC-1988 14:05")
    tiseis("log a.txt --window 9 -o out.las", text)
    assert "25-DEC-1988 14:05 : LOG DATE" in Path("out.las").read_text()
