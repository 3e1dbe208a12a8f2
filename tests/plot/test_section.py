"""A section puts each sample at its own place."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.book._curves import drawn


def test_each_sample_is_at_its_distance_and_depth():
    amplitude = np.zeros((3, 4))
    amplitude[2, 1] = -5
    ax = ti.plot.section(amplitude, [10, 20, 30], [0, 5, 10, 15], clip=0.5)
    ((image, points),) = drawn(ax)
    assert points[points[:, 2] != 0].tolist() == [[30, 5, -5]]
    assert ax.yaxis_inverted() and image.get_clim() == (-2.5, 2.5)
    with pytest.raises(ValueError, match="4 distances and 3 times"):
        ti.plot.section(amplitude, [0, 5, 10, 15], [10, 20, 30], ax=ax)
    plt.close(ax.figure)


def test_gaps_and_silence_are_blank_and_uneven_depths_are_refused():
    fig, ax = plt.subplots()
    for amplitude, top in ([[2, np.nan], [0, 1]], 2), (np.zeros((2, 2), "i2"), 1):
        ti.plot.section(amplitude, [0, 1], [0, 1], ax=ax)
        assert ax.images[-1].get_clim() == (-top, top)
    with pytest.raises(ValueError, match="down must be two or more values in even"):
        ti.plot.section(np.ones((2, 3)), [0, 1], [0, 10, 1000], ax=ax)
    plt.close(fig)
