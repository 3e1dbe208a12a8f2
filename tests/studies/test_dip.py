"""Dip from the slope of an event, and the weak formulas against the exact one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import DOG
from tiseis_lib.studies import dip

DIPS = np.array([-30, 0, 15, 45, 60])


def slowness(rock, angle=DIPS):
    return np.sin(np.radians(angle)) / ti.phase_velocity(rock, angle)


def test_the_dip_of_a_slope_in_every_rock():
    rocks = ti.rocks()[:, None]
    assert_allclose(dip.dip_at_slowness(rocks, slowness(rocks)) - DIPS, 0, atol=1e-9)
    assert np.isnan(dip.dip_at_slowness(rocks, 1.01 * slowness(rocks, [-90, 90]))).all()


@pytest.mark.parametrize(
    "weak",
    [
        lambda rock: dip.weak_velocity_at_dip(rock, DIPS),
        lambda rock: dip.weak_velocity_at_slowness(rock, slowness(rock)),
    ],
)
def test_a_weak_formula_errs_in_second_order(weak):
    rocks = [DOG.replace(epsilon=3 * size, delta=size) for size in (1e-3, 1e-4)]
    large, small = (
        abs(weak(r) / ti.nmo_velocity(r, dip=DIPS) - 1).max() for r in rocks
    )
    assert large / small == pytest.approx(100, rel=0.05)


def test_the_formula_in_slowness_is_low_in_dog_creek_shale():
    weak = dip.weak_velocity_at_slowness(DOG, slowness(DOG, [45, 60]))
    assert_allclose(weak / [3833.58, 5735.06], [0.97, 0.90], atol=0.005)
    assert np.isnan(dip.weak_velocity_at_slowness(DOG, 1 / 2000))


def test_no_weak_velocity_is_negative():
    rocks = ti.rocks()[:, None]
    assert not (dip.weak_velocity_at_slowness(rocks, slowness(rocks)) <= 0).any()
    assert not (dip.weak_velocity_at_dip(rocks, DIPS) <= 0).any()
