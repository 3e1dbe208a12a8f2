"""The NMO ellipse, against traced rays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, TAYLOR, WATER, christoffel, triclinic


def test_sripanich_and_fomels_ellipse():
    e = ti.nmo_ellipse([STANDARD], [250])
    assert e.t0 == pytest.approx(0.2052, abs=5e-5)
    assert_allclose(1e6 / e.velocity([0, 90]) ** 2, [0.1993, 0.1446], atol=2e-4)
    assert e.azimuth == 90
    assert ti.nmo_ellipse(STANDARD.rotated(azimuth=90), 250).azimuth == 0


def test_reference_stack():
    tilted = ti.Solid.from_medium(TAYLOR, axis_tilt=30, axis_azimuth=40)
    e = ti.nmo_ellipse([STANDARD, tilted], [400, 600])
    assert e.t0 == pytest.approx(0.684487, abs=5e-7)
    assert_allclose([e.fast, e.slow, e.azimuth], [3246.51, 3009.48, 58.62], atol=5e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_ellipse_is_the_moveout_of_traced_rays_in_triclinic_layers(seed):
    layers, heights = [triclinic(seed + 10 * i) for i in range(3)], [300, 500, 200]

    def intercept_time(p):
        def excess(q, rock):
            return np.linalg.eigvalsh(christoffel(rock, np.r_[p, q]))[2] - 1

        return sum(
            h * abs(brentq(excess, 0, end, args=rock, xtol=1e-20))
            for rock, h in zip(layers, heights, strict=True)
            for end in (1e-2, -1e-2)
        )

    ellipse = ti.nmo_ellipse(layers, heights)
    for turn in 0.3, 1.4, 2.5:
        p = 1e-6 * np.array([np.cos(turn), np.sin(turn)])
        x = [
            (intercept_time(p - step) - intercept_time(p + step)) / 2e-8
            for step in 1e-8 * np.eye(2)
        ]
        t = intercept_time(p) + p @ x
        velocity = np.hypot(*x) / np.sqrt(t**2 - ellipse.t0**2)
        azimuth = np.degrees(np.arctan2(x[1], x[0]))
        assert velocity == pytest.approx(ellipse.velocity(azimuth), rel=3e-5)


def test_vti_layers_give_dixs_circle():
    media, heights = [WATER, DOG, TAYLOR], [100, 400, 600]
    expected = ti.moveout_parameters(ti.stack(media), heights)
    for layers in ti.stack(media), [WATER, *map(ti.Solid.from_medium, media[1:])]:
        e = ti.nmo_ellipse(layers, heights)
        assert_allclose([e.fast, e.slow, e.velocity(33)], np.ravel(expected.vnmo)[-1])
        assert np.isnan(e.azimuth)


@pytest.mark.parametrize(
    ("layers", "thickness", "message"),
    [
        ([DOG, STANDARD], [100], "got 2 layers"),
        ([DOG, STANDARD], 100, "one thickness for each"),
        ([], [], "one or more"),
        ([DOG], [-1], "thickness must be positive"),
        ([ti.rocks()], [1], "a layer is one rock"),
    ],
)
def test_bad_layers_are_refused(layers, thickness, message):
    with pytest.raises(ValueError, match=message):
        ti.nmo_ellipse(layers, thickness)
