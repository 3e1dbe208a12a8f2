"""Faulty picks are named and resisted, and sound ones are left alone."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.fits import kinds

SHALE = ti.rock("Dog Creek shale")
OFFSET = np.linspace(40, 2000, 50)
TIME = ti.traveltime(SHALE, 1000, OFFSET)


@pytest.mark.parametrize(
    ("rows", "shift", "kind"),
    [
        (np.arange(42, 50), 0.03, "skip"),
        (np.arange(0, 6), -0.025, "skip"),
        (np.arange(20, 29), 0.02, "skip"),
        ([7], 0.5, "wild"),
        ([3, 17, 30, 49], [0.05, -0.03, 0.08, -0.04], "wild"),
    ],
)
def test_faulty_picks_are_named_and_resisted(rows, shift, kind):
    rng = np.random.default_rng(0)
    time, order = TIME + 0.001 * rng.standard_normal(50), rng.permutation(50)
    time[rows] += shift
    fit = ti.fit_moveout(OFFSET[order], time[order])
    named = [row for note in fit.notes if note.kind == kind for row in note.rows]
    assert sorted(order[named]) == list(rows)
    fit = ti.fit_moveout(OFFSET[order], time[order], robust=True)
    assert sorted(order[np.isnan(fit.residual)]) == list(rows)
    assert abs(fit.values["eta"] - SHALE.eta) < 3 * fit.sd["eta"]
    assert fit.time_sd[0] == pytest.approx(0.001, rel=0.2)


def test_pooled_azimuths_are_named_and_the_larger_set_is_kept():
    other = np.arange(50) % 3 == 0
    time = np.where(other, ti.traveltime(SHALE, 1000, 1.03 * OFFSET), TIME)
    (note,) = ti.fit_moveout(OFFSET, time).notes
    assert note.kind == "two curves" and other[list(note.rows)].all()
    fit = ti.fit_moveout(OFFSET, time, robust=True)
    assert fit.values["vnmo"] == pytest.approx(ti.nmo_velocity(SHALE), abs=2)


def test_sound_picks_are_not_suspected():
    rng = np.random.default_rng(0)
    for trial in range(120):
        layers, count = ti.rocks()[rng.integers(0, 50, 3)], rng.choice([12, 50, 200])
        offset = np.linspace(50, 2500, count)
        time = ti.traveltime(layers, [300, 400, 500], offset)
        noisy = time + 0.002 * rng.standard_normal(count)
        time = (time, noisy, (time / 0.004).round() * 0.004)[trial % 3]
        fit = ti.fit_moveout(offset, time, robust=True)
        assert {"left out", "dip", "unsettled"}.isdisjoint(kinds(fit)), trial
