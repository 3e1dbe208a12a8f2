"""The rock with δ = 0 and the same moveout, against rays from an eigen-solve."""

import numpy as np
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve
from tiseis_lib.studies.moveout import zero_delta_equivalent


def moveout_speeds(rock):
    """The NMO velocity, from a ray near the axis, and the horizontal P speed."""
    speed, ray, _ = eigen_solve(rock, np.array([0.01, 90]), "P")
    slowness = np.sin(np.radians(0.01)) / speed[0]
    return np.sqrt(ray[0, 0] / slowness), speed[1]  # V² = x/(p t)


def test_it_has_no_delta_and_the_same_moveout():
    twins = zero_delta_equivalent(ti.rocks())
    assert_allclose(twins.delta, 0, atol=1e-12)
    assert_allclose([twins.vs0, twins.rho], [ti.rocks().vs0, ti.rocks().rho])
    for rock, twin in zip(ti.rocks(), twins, strict=True):
        whole = ti.Medium(**vars(twin) | {"c66": twin.c44 / 100})
        assert_allclose(moveout_speeds(whole), moveout_speeds(rock), rtol=1e-6)


def test_it_is_nan_where_no_such_rock_is_stable():
    rocks = ti.Medium.from_thomsen(
        vp0=3000,
        vs0=1500,
        epsilon=-0.2,
        delta=[-0.1, 0.3, np.nan],
        gamma=np.nan,
        rho=2e3,
    )
    assert np.isnan(zero_delta_equivalent(rocks).epsilon).tolist() == [0, 1, 1]
