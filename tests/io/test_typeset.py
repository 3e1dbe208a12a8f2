"""A value is printed to the place that its error allows."""

import numpy as np
import pytest

from tiseis_lib._io.typeset import rounded


@pytest.mark.parametrize(
    ("value", "sd", "text"),
    [
        (3368.4, 15.2, "3368 ± 15"),
        (3368.4, 33.7, "3370 ± 30"),
        (3368.4, 96, "3370 ± 100"),
        (3368.4, 340, "3400 ± 300"),
        (-0.0352, 0.0499, "−0.04 ± 0.05"),
        (-0.0004, 0.0296, "0.00 ± 0.03"),
        (0.25, 0.00996, "0.250 ± 0.010"),
        (0.25, 0, "0.2500"),
        (np.nan, 1, "–"),
    ],
)
def test_rounding(value, sd, text):
    assert rounded(value, sd, 4) == text
