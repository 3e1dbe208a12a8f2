"""A written LAS file keeps to its standard, and carries the header of its input."""

from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import lasio
import numpy as np
import pytest

from tests.support.commands import odd


def test_the_text_is_ascii_with_cr_lf(tiseis):
    text = odd("log-quirks.las").replace("SYNTHETIC", "Süd-Tromsø\t2")
    text = text.replace("~C", "~P\nBHT.°C 35 : µ\n~C", 1)
    tiseis("log a.txt --window 9 -o out.las", text)
    lines = Path("out.las").read_bytes().split(b"\r\n")
    assert len(lines) > 80 and all(32 <= byte < 127 for byte in b"".join(lines))
    las = lasio.read("out.las")
    assert las.well.WELL.value == r"Sud-Troms\xf8 2"
    assert (las.params.BHT.unit, las.params.BHT.descr) == ("degC", "u")


@pytest.mark.parametrize(
    ("step", "flag", "written"),
    [
        (0.083333, "", "0.083333"),
        (-0.5, "", "-0.5"),
        (0.083333, "--depth-unit m", "0"),  # 0.0253998984 has too many digits
        (0.5, "--depth-unit m", "0.1524"),
        (1 / 12, "", "0"),  # to six decimals, these steps differ
    ],
)
def test_the_step_is_exact_or_zero(step, flag, written, tiseis):
    typed = [f"{5000 + i * step:.6f}" for i in range(300)]
    text = "depth (ft),vp (m/s),vs (m/s)\n" + "".join(f"{z},3000,1500\n" for z in typed)
    tiseis(f"log a.txt --window 2 --rho 2400 -o out.las {flag}", text)
    header, _, data = Path("out.las").read_text().partition("~A")
    ends = {row[:4]: row.split()[1] for row in header.splitlines() if row[:2] == "ST"}
    depths = [Decimal(row.split()[0]) for row in data.splitlines()[1:]]
    assert Decimal(ends["STEP"]) == Decimal(written)
    assert [Decimal(ends["STRT"]), Decimal(ends["STOP"])] == [depths[0], depths[-1]]
    assert written == "0" or {b - a for a, b in pairwise(depths)} == {Decimal(written)}
    expected = np.array(typed, float) * (0.3048 if flag else 1)
    assert np.array(depths, float) == pytest.approx(expected, rel=0, abs=1e-9)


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
