"""Hudson's cracks, against Crampin's rock and against linear slip."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import BRINE, DOG

HOST = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)


def a_set(normal=1e-11, tangential=2e-11, **axis):
    return ti.FractureSet(
        normal_compliance=normal, tangential_compliance=tangential, **axis
    )


def test_crampins_hcs1():
    host = ti.Medium.isotropic(vp=5800, vs=3349, rho=2600)
    m = ti.hudson(host, 0.1, aspect_ratio=1e-4, fluid=BRINE, order=2)
    found = np.array([m.c11, m.c33, m.c13, m.c44]) / 1e9
    assert_allclose(found, [87.448, 87.322, 29.095, 23.240], atol=5e-4)
    assert m.rho == 2600


def test_dilute_hudson_is_linear_slip_with_the_compliance_of_a_penny_crack():
    nu, young, e = HOST.poisson_axial, HOST.young_axial, 1e-5
    zn = 16 * (1 - nu**2) * e / (3 * young)
    slip = ti.fractured(HOST, a_set(zn, zn / (1 - nu / 2), axis_tilt=0))
    for order in 1, 2:
        rock = ti.hudson(HOST, e, aspect_ratio=0.01, order=order)
        losses = (HOST.stiffness - r.stiffness for r in (rock, slip))
        assert_allclose(*losses, rtol=2e-4, atol=1e-3)


@pytest.mark.parametrize(("ratio", "turn"), [(3**0.5, 0.158), (2, 0.117), (3, 0.047)])
def test_hudson_refuses_past_the_turn_of_the_second_order(ratio, turn):
    host = ti.Medium.isotropic(vp=1000 * ratio, vs=1000, rho=2300)
    around = turn + np.array([-0.002, 0, 0.002])
    with pytest.raises(ValueError, match="would stiffen"):
        ti.hudson(host, around, aspect_ratio=0.01)
    c33 = ti.hudson(host, around, aspect_ratio=0.01, extrapolate=True).c33
    assert c33.argmin() == 1
    ti.hudson(host, min(turn - 0.001, 0.1), aspect_ratio=0.01, order=2)


def test_hudsons_default_stays_near_the_other_theories():
    host = ti.Medium.isotropic(vp=4000, vs=2000, rho=2500)
    default = ti.hudson(host, 0.1, aspect_ratio=0.001).epsilon
    assert default == pytest.approx(8 * 0.1 / 3, abs=0.01)  # that of linear slip
    assert ti.hudson(host, 0.1, aspect_ratio=0.001, order=1).epsilon > 3 * default


def test_hudsons_other_limits():
    with pytest.raises(ValueError, match=r"ends at 0.1.*crack_density = 0.15"):
        ti.hudson(HOST, [0.05, 0.15], aspect_ratio=1e-3, fluid=BRINE)
    with pytest.raises(ValueError, match=r"aspect_ratio = 0\.5"):
        ti.hudson(HOST, 0.01, aspect_ratio=0.5)
    for change, message in [
        ({"crack_density": 0.15, "order": 1}, "far outside.*0.15"),
        ({"crack_density": 0.3, "order": 2}, "far outside"),
        ({"crack_density": -0.1}, "at least 0"),
        ({"aspect_ratio": 100}, "thickness over diameter"),
        ({"order": 3}, "1 or 2"),
        ({"host": DOG}, "isotropic host"),
    ]:
        given = {"host": HOST, "crack_density": 0.01, "aspect_ratio": 0.01}
        with pytest.raises(ValueError, match=message):
            ti.hudson(**given | change)
    assert np.isnan(ti.hudson(HOST, [0, np.nan], aspect_ratio=0.01).c33[1])
