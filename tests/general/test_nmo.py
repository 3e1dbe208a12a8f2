"""The NMO ellipse, against traced rays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import tiseis_lib as ti
from tests.support.fermat import least_time
from tests.support.solids import (
    DOG,
    STANDARD,
    TAYLOR,
    WATER,
    christoffel,
    triclinic,
    unit,
)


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


def test_reference_dips():
    dips = [0, 15, 30, 45, 60]
    along = [2053.96, 2248.19, 2827.66, 3833.58, 5735.06]
    across = [2053.96, 2088.35, 2165.23, 2227.26, 2252.29]
    e = ti.nmo_ellipse(DOG, 1000, dip=dips, dip_azimuth=40)
    assert_allclose([e.velocity(40), e.velocity(130)], [along, across], atol=5e-3)
    assert_allclose(ti.nmo_velocity(DOG, dip=dips), along, atol=5e-3)
    tilted = ti.Solid.from_medium(DOG, axis_tilt=30)
    e = ti.nmo_ellipse(tilted, 1000, dip=30, dip_azimuth=[180, 0])
    assert_allclose(e.velocity(0), [2371.71, 2517.56], atol=5e-3)
    e = ti.nmo_ellipse([DOG, TAYLOR], [600, 900], dip=25)
    assert e.t0 == pytest.approx(1.103188, abs=5e-7)
    assert_allclose(e.velocity([0, 90]), [3111.22, 2691.56], atol=5e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_ellipse_of_a_dipping_reflector_is_fermats(seed):
    rng = np.random.default_rng(seed)
    layers, h = [triclinic(seed + 10 * i) for i in range(2)], [300, 900]
    dip, toward, line = rng.uniform([10, 0, 0], [25, 360, 180])
    gradient = np.tan(np.radians(dip)) * unit(90, toward)[:2]
    half = 15 * unit(90, line)[:2]
    t0, t = (least_time(layers, h, -x, x, gradient=gradient) for x in (0 * half, half))
    e = ti.nmo_ellipse(layers, h, dip=dip, dip_azimuth=toward)
    assert e.t0 == pytest.approx(t0, rel=1e-9)
    assert e.velocity(line) == pytest.approx(30 / np.sqrt(t**2 - t0**2), rel=3e-4)


def test_the_ellipse_agrees_with_the_vti_formula_in_every_rock():
    dips = np.array([-80, -20, 0, 5, 45, 89])
    found = [ti.nmo_ellipse(rock, 1000, dip=dips).velocity(0) for rock in ti.rocks()]
    assert_allclose(found, ti.nmo_velocity(ti.rocks()[:, None], dip=dips), rtol=1e-9)


@pytest.mark.parametrize(
    ("layers", "thickness", "dip", "message"),
    [
        ([TAYLOR, DOG], [100, 9000], [10, 50], "cannot reach.*dip = 50.*index 1"),
        (ti.Solid.from_medium(DOG, axis_tilt=45), 500, -85, "cannot reach"),
        ([DOG, TAYLOR], [1000, 50], 30, "above the top of the last layer"),
        (DOG, 100, 90, "between −90 and 90"),
    ],
)
def test_a_ray_that_cannot_exist_is_refused(layers, thickness, dip, message):
    with pytest.raises(ValueError, match=message):
        ti.nmo_ellipse(layers, thickness, dip=dip)


def test_just_what_needs_a_missing_value_is_missing():
    def known(dip, **missing):
        layers = [DOG.replace(**missing), STANDARD]
        e = ti.nmo_ellipse(layers, [400, 600], dip=dip)
        return np.isfinite([e.t0, e.fast]).tolist()

    assert known(0, epsilon=np.nan) == known(20, gamma=np.nan) == [True, True]
    assert known(0, delta=np.nan) == [True, False]
    assert known(20, delta=np.nan) == known(np.nan) == [False, False]


def test_the_last_layer_may_be_just_thick_enough():
    """In one isotropic rock, the ray meets the reflector at cos²(dip) of its depth."""
    layers = [ti.Medium.isotropic(vp=2000, vs=1000, rho=2000)] * 2
    assert ti.nmo_ellipse(layers, [749, 251], dip=30).t0 == pytest.approx(0.75**0.5)
    with pytest.raises(ValueError, match="above the top"):
        ti.nmo_ellipse(layers, [751, 249], dip=30)
