"""The search for the layer that best fits one event."""

import numpy as np

import tiseis_lib as ti
from tiseis_lib._fitting import search

SANDSTONE = ti.rock("Taylor sandstone")
OFFSET = np.arange(100, 2001, 100.0)


def test_svsv_events_share_one_table_of_trial_curves():
    time = ti.traveltime(SANDSTONE, 1000, OFFSET[::4], wave="SVSV")
    search._shear_curves.cache_clear()
    for _ in range(2):
        ti.fit_moveout(OFFSET[::4], time, wave="SVSV")
    assert search._shear_curves.cache_info().misses == 1
