"""Penny-shaped cracks as linear slip, against formulas that the library lacks."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.studies import crack_theories

RATIOS = [1.16, 1.25, 2**0.5, 3**0.5, 2, 2.5, 3, 8]
BRINE = ti.Fluid(bulk_modulus=2.6e9, rho=1030)
GAS = ti.Fluid(bulk_modulus=0.05e9, rho=150)
each_host = pytest.mark.parametrize(
    "host", [ti.Medium.isotropic(vp=5000, vs=5000 / r, rho=2500) for r in RATIOS]
)
HOST = ti.Medium.isotropic(vp=4000, vs=2200, rho=2500)


@each_host
def test_dry_compliances_are_those_of_a_penny_in_youngs_modulus(host):
    nu, young = host.poisson_axial, host.young_axial
    normal = 16 * (1 - nu**2) * 0.3 / (3 * young)
    cracks = crack_theories.fracture_set(host, 0.3, aspect_ratio=0.01)
    np.testing.assert_allclose(cracks.normal_compliance, normal, rtol=1e-11)
    np.testing.assert_allclose(
        cracks.tangential_compliance, normal / (1 - nu / 2), rtol=1e-11
    )


def test_linear_slip_is_sayers_and_kachanov_where_poissons_ratio_is_zero():
    host = ti.Medium.isotropic(vp=2500, vs=2500 / 2**0.5, rho=2200)
    densities = [0, 0.05, 0.4]
    np.testing.assert_allclose(
        crack_theories.linear_slip(host, densities, aspect_ratio=0.01).stiffness,
        ti.cracked(host, densities).stiffness,
        rtol=1e-12,
        atol=1e-3,
    )


@pytest.mark.parametrize("aspect_ratio", [1e-4, 0.01, 0.1])
def test_gassmann_in_the_crack_porosity_gives_hudsons_fluid(aspect_ratio):
    bulk = HOST.c33 - 4 * HOST.c44 / 3
    equalised = ti.saturated(
        crack_theories.linear_slip(HOST, 0.08, aspect_ratio=aspect_ratio),
        porosity=crack_theories.crack_porosity(0.08, aspect_ratio=aspect_ratio),
        mineral_modulus=bulk,
        fluid=BRINE,
    )
    net = ti.Fluid(bulk_modulus=1 / (1 / BRINE.bulk_modulus - 1 / bulk), rho=1030)
    sealed = crack_theories.linear_slip(
        HOST, 0.08, aspect_ratio=aspect_ratio, fluid=net
    )
    np.testing.assert_allclose(sealed.stiffness, equalised.stiffness, rtol=1e-10)


@each_host
@pytest.mark.parametrize("fluid", [None, GAS, BRINE])
@pytest.mark.parametrize("aspect_ratio", [1e-9, 1e-3, 0.1])
@pytest.mark.filterwarnings("error")
def test_hudson_accepts_the_limit_and_not_past_it(host, fluid, aspect_ratio):
    cracks = {"aspect_ratio": aspect_ratio, "fluid": fluid}
    limit = crack_theories.hudson_limit(host, **cracks)
    for order in (1, 2):
        ti.hudson(host, limit, order=order, **cracks)
    with pytest.raises(ValueError, match="range"):
        ti.hudson(host, 1.0001 * limit, order=1, **cracks)


def test_the_limit_is_where_the_textbooks_second_order_turns():
    hosts = ti.Medium.isotropic(vp=5000, vs=5000 / np.array([2.5, 3, 8]), rho=2500)
    mu, lame = hosts.c44, hosts.c13
    u3 = 4 * (lame + 2 * mu) / (3 * (lame + mu))
    q = 15 * (lame / mu) ** 2 + 28 * lame / mu + 28
    turn = 15 * (lame + 2 * mu) / (2 * q * mu * u3)
    limit = crack_theories.hudson_limit(hosts, aspect_ratio=0.01)
    np.testing.assert_allclose(limit, turn, rtol=2e-6)


def test_shapes_and_missing_values():
    assert crack_theories.linear_slip(HOST, 0.1, aspect_ratio=0.01).shape == ()
    assert crack_theories.linear_slip(HOST, [0.1], aspect_ratio=0.01).shape == (1,)
    limit = crack_theories.hudson_limit(HOST, aspect_ratio=[0.1, np.nan], fluid=GAS)
    np.testing.assert_array_equal(limit, [0.1, np.nan])


@pytest.mark.parametrize(
    ("host", "density", "message"),
    [
        (HOST, -0.1, "at least 0"),
        (HOST, [[0.1]], "one number or a list"),
        (HOST, [], "one number or a list"),
        (ti.stack([HOST, HOST]), 0.1, "one at a time"),
        (ti.rock("Dog Creek shale"), 0.1, "isotropic host"),
        (ti.Medium.isotropic(vp=1160, vs=1000, rho=2000), 1, "lower crack_density"),
    ],
)
def test_refusals(host, density, message):
    with pytest.raises(ValueError, match=message):
        crack_theories.linear_slip(host, density, aspect_ratio=0.01)


@pytest.mark.parametrize(("density", "aspect_ratio"), [(0.01, 2), (1, 0.5)])
def test_cracks_must_fit_in_the_rock(density, aspect_ratio):
    with pytest.raises(ValueError, match="lower aspect_ratio"):
        crack_theories.crack_porosity(density, aspect_ratio=aspect_ratio)


def test_fat_cracks_are_refused():
    host = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
    with pytest.raises(ValueError, match="cracks are thin"):
        crack_theories.linear_slip(host, 0.05, aspect_ratio=0.5)
