"""A rock from its slownesses."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import DOG, TAYLOR
from tiseis_lib.studies.vsp import rock_from_slownesses


def slownesses(rock, angles):
    speed = ti.phase_velocity(rock, angles)
    return np.sin(np.radians(angles)) / speed, np.cos(np.radians(angles)) / speed


def test_every_rock_comes_back():
    rocks = ti.rocks()
    p, q = slownesses(rocks[:, None], np.arange(-60, 61, 10))
    p[:, 3] = np.nan
    found = rock_from_slownesses(p, q, vs0=rocks.vs0, rho=rocks.rho)
    for name in "c11", "c33", "delta":
        assert_allclose(getattr(found, name), getattr(rocks, name), 1e-9, 1e-10)
    assert np.isnan(found.gamma).all()


def test_the_slopes_of_direct_times_give_the_rock_at_the_receivers():
    def time(x, z):
        return ti.direct_time([TAYLOR, DOG], [500, z - 500], x)

    x = np.linspace(0, 2000, 9)
    p, q = (time(x + 1, 900) - time(x - 1, 900)) / 2, time(x, 900.5) - time(x, 899.5)
    found = rock_from_slownesses(p, q, vs0=826)
    assert_allclose([found.epsilon, found.delta], [0.225, 0.1], atol=1e-4)


def test_too_few_angles_give_no_rock():
    p, q = slownesses(DOG, np.array([[-30, 0, 30, 30], [0, 20, 40, 60]]))
    assert np.isnan(rock_from_slownesses(p, q, vs0=826).vp0).tolist() == [True, False]
    with pytest.raises(ValueError, match="three or more"):
        rock_from_slownesses(p[0, :2], q[0, :2], vs0=826)


def test_the_bias_of_delta_is_small_beside_its_scatter():
    """That of the linear solution alone exceeds the scatter."""
    p, q = slownesses(TAYLOR, np.arange(-60, 61, 1.5))
    noise = np.random.default_rng(0).normal(1, 0.02, (500, p.size))
    delta = rock_from_slownesses(p * noise, q * noise, vs0=TAYLOR.vs0).delta
    assert abs(delta.mean() - TAYLOR.delta) < delta.std() / 4


def test_mixed_units_are_refused():
    p, q = slownesses(DOG, np.array([0, 20, 40, 60]))
    for scale, vs0 in (1, 0.826), (1000, 826):
        with pytest.raises(ValueError, match="units are mixed"):
            rock_from_slownesses(scale * p, scale * q, vs0=vs0)


def test_steps_that_have_not_settled_give_no_rock(monkeypatch):
    p, q = slownesses(DOG, np.arange(0, 60, 5))
    noise = np.random.default_rng(0).normal(1, 0.01, p.size)
    assert rock_from_slownesses(p * noise, q, vs0=826).vp0 > 0
    monkeypatch.setattr("tiseis_lib.studies.vsp._STEPS", 1)
    assert np.isnan(rock_from_slownesses(p * noise, q, vs0=826).vp0)
