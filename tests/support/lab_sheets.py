"""Two rocks of Thomsen's table, as a laboratory would measure them."""

import numpy as np
import pytest

# Epsilon, delta and gamma of Dog Creek shale and of Taylor sandstone.
SHALE, SANDSTONE = [0.225, 0.1, 0.345], [0.11, -0.035, 0.255]
THOMSEN = ["vp0", "vs0", "epsilon", "delta", "gamma"]
TAYLOR = pytest.approx([3368, 1829, *SANDSTONE], abs=0.002, rel=1e-4)
SHALE_SPEEDS = [
    ("P", 0, 1875),
    ("P", 30, 1938.92),
    ("P", 90, 2257.8),
    ("SV", 0, 826),
    ("SH", 90, 1073.8),
]


def long_form(header, row):
    """The shale's sheet. `row` makes a line of a wave, an angle and a speed."""
    return header + "\n" + "".join(row(*speed) + "\n" for speed in SHALE_SPEEDS)


def assert_anisotropy(report, expected):
    found = report.table[["epsilon", "delta", "gamma"]].to_numpy()
    np.testing.assert_allclose(found, expected, atol=1e-3)
