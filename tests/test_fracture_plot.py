"""The plot of speeds at several crack densities."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

from tiseis_lib.plot.fractures import by_crack_density

ANGLES = [0, 45, 90]
EXACT = np.array([[2000.0, 1900, 1800], [2000, 1950, 1900]])
SPEEDS = {"exact": EXACT, "thomsen": EXACT * [[1.02], [0.99]]}


@pytest.fixture
def ax():
    figure, ax = plt.subplots()
    yield ax
    plt.close(figure)


def test_each_curve_carries_its_own_density(ax):
    assert by_crack_density(ANGLES, SPEEDS, [0.2, 0.1], ax=ax) is ax
    lines = {line.get_label(): line for line in ax.lines}
    dense, sparse = (lines[f"_exact, crack density {d}"] for d in (0.2, 0.1))
    assert_allclose(dense.get_ydata(), EXACT[0])
    assert dense.get_linewidth() > sparse.get_linewidth()
    assert {t.get_text()[-3:]: t.xy[1] for t in ax.texts} == {"0.2": 1800, "0.1": 1900}


def test_errors_are_percent_of_the_exact_speed(ax):
    by_crack_density(
        ANGLES, SPEEDS, [0.2, 0.1], errors=True, colors={"thomsen": "b"}, ax=ax
    )
    drawn = [line for line in ax.lines if "density" in line.get_label()]
    assert_allclose([line.get_ydata() for line in drawn], [[2] * 3, [-1] * 3])
    assert {line.get_color() for line in drawn} == {"b"}
    assert "exact" in SPEEDS


def test_a_row_is_needed_for_each_density(ax):
    with pytest.raises(ValueError, match="1 rows by 3 columns"):
        by_crack_density(ANGLES, SPEEDS, 0.2, ax=ax)
