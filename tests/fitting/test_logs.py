"""The average of a log as it was recorded."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib._fitting.logs import Log


@pytest.mark.parametrize(("window", "is_short"), [(0.3048, False), (0.3047, True)])
def test_a_window_of_two_steps_is_not_short_by_round_off(window, is_short):
    depth = 2000 + 0.15240001 * np.arange(50)
    rocks = ti.Medium.isotropic(vp=np.full(50, 3000), vs=1500, rho=2400)
    _, notes = Log(rocks, rocks, depth).averaged(window)
    assert any(note.kind == "argument" for note in notes) == is_short
