"""Berryman's paper on HTI media: each numbered equation typed as printed."""

import numpy as np
import pytest
from numpy import cos, sin, sqrt, tan
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.papers.test_berryman import ANGLES, ROCKS, same, speed
from tiseis_lib.papers import berryman, berryman_hti

m = ROCKS
t, tm = np.radians(ANGLES), np.radians(m.theta_m)
s, k = sin(t) ** 2, cos(t) ** 2
ELLIPSE = m.c11 * s + m.c33 * k
ZETA = berryman.zeta(m, ANGLES)
DIVISOR = 1 - cos(2 * tm) * cos(2 * t)


def test_exact_speeds():
    difference = (m.c11 - m.c44) * s - (m.c33 - m.c44) * k
    r = sqrt(difference**2 + 4 * (m.c13 + m.c44) ** 2 * s * k)
    same(2 * m.rho * speed("P") ** 2, m.c44 + ELLIPSE + r)
    same(2 * m.rho * speed("SV") ** 2, m.c44 + ELLIPSE - r)
    same(r, (ELLIPSE - m.c44) * sqrt(1 - ZETA))


def test_zeta():
    excess = (m.c11 - m.c44) * (m.c33 - m.c44) - (m.c13 + m.c44) ** 2
    same(ZETA, excess * sin(2 * t) ** 2 / (ELLIPSE - m.c44) ** 2)


def test_x_m():
    same(tan(tm) ** 2, 1 - (m.c11 - m.c33) / (m.c11 - m.c44))
    for number in (1, 2):
        assert (ti.berryman_model(number, [0.01, 0.1, 0.2]).theta_m < 45).all()


@pytest.mark.parametrize(("wave", "sign"), [("P", 1), ("SV", -1)])
def test_compact_exact_speeds(wave, sign):
    x, modulus = 1 + sign * sqrt(1 - ZETA), m.rho * speed(wave) ** 2
    same(2 * modulus, 2 * m.c44 + (m.c11 - m.c44) * (s + tan(tm) ** 2 * k) * x)
    delta_c = (m.c11 + m.c33 - 2 * m.c44) / 2
    same(2 * delta_c, (m.c11 - m.c44) / cos(tm) ** 2)
    same(modulus, m.c44 + delta_c / 2 * DIVISOR * x)


def test_sv_falls_below_c44_just_where_delta_exceeds_epsilon():
    lowest = (m.rho * speed("SV") ** 2 / m.c44).min(axis=-1)
    troughs = (m.delta > m.epsilon).ravel()
    assert troughs.any()
    assert ((lowest < 1 - 1e-12) == troughs).all()


def test_extended_hti_formulas():
    def hti(wave, method):
        return berryman.hti_phase_velocity(m, ANGLES, wave=wave, method=method)

    shape = 2 * sin(tm) ** 2 * sin(2 * t) ** 2 / (1 + cos(2 * tm) * cos(2 * t))
    term, stretch = (m.epsilon - m.delta) * shape, 1 + 2 * m.epsilon
    same(
        hti("P", "berryman_squared") ** 2 / (m.vp0**2 * stretch),
        1 - 2 * m.epsilon / stretch * s - term / (2 * stretch),
    )
    same(
        hti("P", "berryman") / (m.vp0 * sqrt(stretch)),
        1 - m.epsilon / stretch * s - term / (4 * stretch),
    )
    contrast = (m.vp0 / m.vs0) ** 2
    same(hti("SV", "berryman_squared") ** 2 / m.vs0**2, 1 + contrast * term / 2)
    same(hti("SV", "berryman") / m.vs0, 1 + contrast * term / 4)


def test_table1_repeats_table2_of_the_other_paper():
    table = berryman_hti.table1()
    assert table.equals(berryman.table2()[table.columns])


def test_non_interaction_values():
    etas = berryman_hti.non_interaction(ti.stack(map(berryman.host, (1, 2))))
    assert (etas.eta1 * 1e9).round(4).tolist() == [0, -0.0191]
    assert (etas.eta2 * 1e9).round(4).tolist() == [0.1939, 0.3982]


def test_non_interaction_gives_the_compliance_of_a_penny_shaped_crack():
    # Under pressure, cracks add only their normal compliance, 16(1 − ν²)/(3E).
    host = ti.Medium.isotropic(vp=np.linspace(2200, 6000, 9), vs=1500, rho=2400)
    etas, nu = berryman_hti.non_interaction(host), host.poisson_axial
    normal = 16 * (1 - nu**2) / (3 * host.young_axial)
    assert_allclose(2 * (3 * etas.eta1 + etas.eta2), normal, rtol=1e-12)


@pytest.mark.parametrize(
    "influence", [None, berryman.influence(2, parameters="printed")]
)
def test_first_order_anisotropy_is_the_slope_of_the_full_model(influence):
    hosts = ti.Medium.isotropic(vp=[2200, 3000, 5000], vs=1500, rho=2400)
    weak = berryman_hti.first_order_anisotropy(hosts, 1e-7, influence=influence)
    full = ti.cracked(hosts, 1e-7, influence=influence)
    for name in ("epsilon", "delta", "gamma"):
        assert_allclose(getattr(weak, name), getattr(full, name), rtol=1e-5)


def test_first_order_anisotropy_refuses_what_it_does_not_cover():
    with pytest.raises(ValueError, match=r"isotropic host.*epsilon = 0\.225"):
        berryman_hti.first_order_anisotropy(ti.rock("Dog Creek shale"), 0.05)
    with pytest.raises(ValueError, match="crack_density must be at least 0"):
        berryman_hti.first_order_anisotropy(berryman.host(1), -0.05)
