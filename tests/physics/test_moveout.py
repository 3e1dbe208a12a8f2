"""The moveout formulas and their coefficients, against exact times."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize_scalar

import tiseis_lib as ti

REFLECTIONS = ["PP", "SVSV", "SHSH", "PSV"]
DOG = ti.rock("Dog Creek shale")
LAYERS = ti.stack([DOG, ti.rock("Taylor sandstone"), ti.rock("Cotton Valley shale")])
THICKNESS = [300, 500, 200]


@pytest.mark.parametrize("wave", REFLECTIONS)
@pytest.mark.parametrize(("layers", "thickness"), [(DOG, 1000), (LAYERS, THICKNESS)])
def test_coefficients_are_those_of_the_exact_times(layers, thickness, wave):
    x = np.linspace(0, 150, 40)
    t2 = ti.traveltime(layers, thickness, x, wave=wave) ** 2
    series = np.polynomial.polynomial.polyfit(x**2, t2, 5)
    c = ti.moveout_parameters(layers, thickness, wave=wave)
    assert_allclose([c.t0**2, c.a2, c.vnmo**-2], series[[0, 1, 1]], rtol=1e-8)
    assert_allclose(c.a4, series[2], rtol=1e-4, atol=1e-18)

    def error(method, offset):
        exact = ti.traveltime(layers, thickness, offset, wave=wave)
        return abs(
            ti.traveltime(layers, thickness, offset, wave=wave, method=method) - exact
        )

    assert error("hyperbolic", 50) <= error("hyperbolic", 100) / 15 + 1e-14  # x⁴
    assert error("tsvankin_thomsen", 50) <= error("tsvankin_thomsen", 100) / 55 + 1e-14


def test_nmo_velocity_is_thomsens_equation_26():
    m = ti.rocks()
    assert_allclose(ti.nmo_velocity(m), m.vp0 * np.sqrt(1 + 2 * m.delta))
    assert_allclose(
        ti.nmo_velocity(m, wave="SHSH"), ti.phase_velocity(m, 90, wave="SH")
    )
    sv, exists = ti.nmo_velocity(m, wave="SVSV"), 1 + 2 * m.sigma > 0
    assert_array_equal(np.isnan(sv), ~exists)
    assert not exists.all()
    assert_allclose(sv[exists] ** 2, (m.vs0**2 * (1 + 2 * m.sigma))[exists])


def test_effective_eta_is_exact_where_delta_is_zero():
    layers = ti.Medium.from_thomsen(
        vp0=[2000, 3000],
        vs0=[900, 1600],
        epsilon=[0.2, 0.05],
        delta=0,
        gamma=0,
        rho=2300,
    )
    c = ti.moveout_parameters(layers, [400, 700])
    assert_allclose(-2 * c.eta / (c.t0**2 * c.vnmo**4), c.a4, rtol=1e-12)
    assert_allclose(
        ti.moveout_parameters(ti.rocks(), 500).eta, ti.rocks().eta, atol=1e-14
    )


@pytest.mark.parametrize("method", ["tsvankin_thomsen", "alkhalifah_tsvankin"])
def test_long_offsets_tend_to_the_horizontal_speed(method):
    speed = 1e8 / ti.traveltime(DOG, 1000, 1e8, method=method)
    assert_allclose(speed, ti.phase_velocity(DOG, 90), rtol=1e-8)


def test_a_stack_takes_the_fourth_power_mean_of_horizontal_speeds():
    layers = ti.Medium.isotropic(vp=[2000, 4000], vs=1000, rho=2300)
    assert_allclose(ti.moveout_parameters(layers, [100, 200]).vh, 1000 * 136**0.25)


def test_elliptical_moveout_is_a_hyperbola():
    size = np.linspace(0, 0.3, 31)[:, None]
    m = ti.Medium.from_thomsen(
        vp0=3000, vs0=1400, epsilon=size, delta=size, gamma=size, rho=2400
    )
    x = np.linspace(0, 10_000, 11)
    for wave, across, along in [
        ("PP", m.c11, m.c33),
        ("SVSV", m.c44, m.c44),
        ("SHSH", m.c66, m.c44),
    ]:
        expected = np.sqrt(m.rho * (2000**2 / along + x**2 / across))
        for method in ti.methods(ti.traveltime, wave=wave):
            assert_allclose(
                ti.traveltime(m, 1000, x, wave=wave, method=method),
                expected,
                rtol=1e-11,
            )


def test_rommels_series_as_printed():
    x, h, a, b, xi = 600, 1000, DOG.vp0, DOG.vs0, DOG.sigma
    quartic = x**4 / (2 * h) ** 2
    pp = ((2 * h) ** 2 + x**2 / 1.2 - 2 * 0.125 * quartic) / a**2
    sv = ((2 * h) ** 2 + x**2 / (1 + 2 * xi) + 2 * xi * quartic) / b**2
    for wave, t2 in (("PP", pp), ("SVSV", sv)):
        for layers, thickness in ((DOG, h), (ti.stack([DOG]), [h])):
            assert_allclose(
                ti.traveltime(layers, thickness, x, wave=wave, method="rommel") ** 2, t2
            )
    assert np.isnan(ti.traveltime(DOG, h, 20_000, method="rommel"))


def test_methods_that_do_not_apply():
    with pytest.raises(ValueError, match="one layer, not 3"):
        ti.traveltime(LAYERS, THICKNESS, 100, method="rommel")
    for method in ("rommel", "alkhalifah_tsvankin"):
        with pytest.raises(ValueError, match="does not apply to wave 'PSV'"):
            ti.traveltime(DOG, 1000, 100, wave="PSV", method=method)


@pytest.mark.parametrize(("wave", "leg"), [("PP", "P"), ("SVSV", "SV"), ("SHSH", "SH")])
def test_the_nmo_velocity_along_a_dip_is_that_of_the_least_time(wave, leg):
    shale, slope = ti.rock("Dog Creek shale"), np.tan(np.radians(20))

    def least(half):
        def time(x):
            depth = 1000 + slope * x
            return ti.direct_time(shale, depth, [x - half, x + half], wave=leg).sum()

        return minimize_scalar(time, (-600, -300)).fun

    velocity = 20 / np.sqrt(least(10) ** 2 - least(0) ** 2)
    assert ti.nmo_velocity(shale, wave=wave, dip=20) == pytest.approx(velocity, 1e-4)


def test_a_dip_with_no_nmo_velocity():
    mica, dips = ti.rock("Muscovite crystal"), np.arange(90)
    first, last = ti.cusps(mica)
    missing = np.isnan(ti.nmo_velocity(mica, wave="SVSV", dip=dips))
    assert (missing == (first < dips) & (dips < last)).all()
    # Here SV folds across the horizontal, so its energy heads away from the surface.
    siltstone = ti.rock("Mesaverde (5566.3) laminated siltstone")
    downward = ti.group_velocity(siltstone, dips, wave="SV").ray_angle > 90
    found = ti.nmo_velocity(siltstone, wave="SVSV", dip=dips)
    assert downward.any() and np.isnan(found[downward]).all()
    with pytest.raises(ValueError, match="only at dip 0"):
        ti.nmo_velocity(mica, wave="PSV", dip=10)
