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


def key(ax):
    legend = ax.get_legend()
    pairs = zip(legend.texts, legend.legend_handles, strict=True)
    return {text.get_text().split()[-1]: line.get_linewidth() for text, line in pairs}


def test_an_error_panel_names_its_methods_and_densities(ax):
    by_crack_density(ANGLES, SPEEDS, [0.2, 0.1], errors=True, ax=ax)
    assert list(key(ax)) == ["Thomsen", "0.1", "0.2"]
    lines = {line.get_label(): line for line in ax.lines}
    for d in ("0.1", "0.2"):
        assert key(ax)[d] == lines[f"_thomsen, crack density {d}"].get_linewidth()


def test_the_key_to_many_densities_gives_the_two_ends(ax):
    speeds = {name: np.tile(rows, (2, 1)) for name, rows in SPEEDS.items()}
    by_crack_density(ANGLES, speeds, [0.1, 0.2, 0.05, 0.15], errors=True, ax=ax)
    assert list(key(ax)) == ["Thomsen", "0.05", "0.2"]


@pytest.mark.parametrize(("error", "magnified"), [(4e-16, False), (1e-9, True)])
def test_rounding_is_not_drawn_as_an_error(ax, error, magnified):
    speeds = {"exact": EXACT, "thomsen": EXACT * (1 + error)}
    by_crack_density(ANGLES, speeds, [0.2, 0.1], errors=True, ax=ax)
    assert (ax.get_ylim()[1] < 1e-6) == magnified


def test_a_row_is_needed_for_each_density(ax):
    with pytest.raises(ValueError, match="1 rows by 3 columns"):
        by_crack_density(ANGLES, SPEEDS, 0.2, ax=ax)
