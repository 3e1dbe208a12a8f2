"""First arrivals read from a table of the wavefront, against the ray tracer."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import random_media
from tiseis_lib._physics.medium import unchecked
from tiseis_lib._physics.wavefront import first_phase_angle, folds, speed_along

ANGLES = np.r_[0, 90, np.random.default_rng(0).uniform(0, 90, 200)]


def assert_as_traced(rock, angles, wave, rtol):
    speed = speed_along(rock, first_phase_angle(rock, angles, wave), angles, wave)
    assert_allclose(speed, ti.group_velocity_along(rock, angles, wave=wave), rtol=rtol)


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_the_speeds_are_those_of_traced_rays(wave):
    for rock in ti.rocks():
        assert_as_traced(rock, ANGLES, wave, 5e-9)
    for rock in random_media(40, seed=3):
        assert_as_traced(rock, ANGLES, wave, 5e-7)


def test_the_first_arrival_jumps_right_at_the_cusps():
    for rock in [*ti.rocks(), *random_media(40, seed=3)]:
        ray = ti.group_velocity(rock, ti.cusps(rock), wave="SV").ray_angle
        assert folds(rock) == bool(ray.size)
        ray = np.minimum(ray % 180, -ray % 180)
        assert_as_traced(rock, np.r_[ray - 1e-5, ray + 1e-5], "SV", 1e-8)


@pytest.mark.parametrize("wave", ["P", "SV"])
@pytest.mark.parametrize("coupling", [0, 1e-4, 1e-2])
def test_p_and_sv_that_nearly_touch(coupling, wave):
    rock = ti.Medium(
        c11=12e9, c33=10e9, c13=-3e9 * (1 - coupling), c44=3e9, c66=3e9, rho=2000
    )
    assert_as_traced(rock, ANGLES, wave, 1e-5)


def test_a_trial_that_is_no_solid_has_no_sv_wavefront():
    trial = unchecked(12.0, 10.0, 15.0, 3.0, 3.0, 1.0)
    assert np.isnan(first_phase_angle(trial, ANGLES, "SV")).all()
