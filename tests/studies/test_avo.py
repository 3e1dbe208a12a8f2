"""The critical angle, the exact gradient and the classes of `studies.avo`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tiseis_lib.studies import avo

ROCKS = ti.rocks()
UPPER, LOWER = ROCKS[::3, None], ROCKS[1::3]
WATER = ti.Medium.fluid(vp=1500, rho=1000)
NO_DELTA = ti.Medium.from_thomsen(
    vp0=3100, vs0=1500, epsilon=0.2, delta=np.nan, gamma=0.1, rho=2400
)


@pytest.mark.parametrize("lower", ["Lance sandstone", "Mesaverde (5501) clayshale"])
def test_past_the_critical_angle_of_sv_no_energy_goes_down(lower):
    """The second rock's SV front folds about the horizontal, which widens the angle."""
    lower = ti.rock(lower)
    angle = avo.critical_angle(WATER, lower, wave="SV")
    short, past = ti.reflection(WATER, lower, angle + np.array([-0.05, 0.05])).pp
    assert abs(short) < 0.999 and abs(past) == pytest.approx(1, abs=1e-12)
    with pytest.raises(ValueError, match="no shear wave crosses a fluid"):
        avo.critical_angle(lower, WATER, wave="SV")


def test_critical_angle_of_isotropic_rock_and_under_water():
    slow, fast = ti.Medium.isotropic(vp=[2000, 4000], vs=[900, 2100], rho=2300)
    assert avo.critical_angle(slow, fast) == pytest.approx(30)
    assert np.sin(np.radians(avo.critical_angle(WATER, fast))) == pytest.approx(0.375)
    assert np.isnan(avo.critical_angle(fast, slow))
    assert np.isnan(avo.critical_angle(ROCKS, ROCKS)).all()


def test_critical_angle_obeys_snell_with_the_phase_speeds():
    angle = avo.critical_angle(UPPER, LOWER)
    above, below = (ti.phase_velocity(m, 90) for m in (UPPER, LOWER))
    slowness = np.sin(np.radians(angle)) / ti.phase_velocity(UPPER, angle)
    assert_allclose(slowness * below, np.where(below > above, 1, np.nan), rtol=1e-12)
    assert np.any((below > above) & (LOWER.vp0 < UPPER.vp0))


def test_the_coefficient_turns_complex_at_the_critical_angle():
    pair = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
    result = ti.reflection(*pair, avo.critical_angle(*pair) + np.array([-1e-4, 1e-4]))
    assert result.pp[0].imag == 0 != result.pp[1].imag
    assert result.energy.transmitted_p[0] > 1e-3
    assert result.energy.transmitted_p[1] < 1e-12


def test_gradient_between_two_fluids():
    other = ti.Medium.fluid(vp=2400, rho=1300)
    intercept = (2400 * 1300 - 1500 * 1000) / (2400 * 1300 + 1500 * 1000)
    expected = (1 - intercept**2) * ((2400 / 1500) ** 2 - 1) / 4
    assert avo.exact_gradient(WATER, other) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(("i", "j"), [(26, 0), (6, 11), (44, 8), (27, 48)])
def test_gradient_against_a_polynomial_through_the_solver_for_any_symmetry(i, j):
    angle = np.linspace(0, 2, 21)
    solids = (ti.Solid.from_medium(ROCKS[k]) for k in (i, j))
    pp = ti.reflection(*solids, angle).pp.real
    curve = np.polynomial.Polynomial.fit(np.sin(np.radians(angle)) ** 2, pp, 6)
    found = avo.exact_gradient(ROCKS[i], ROCKS[j])
    assert found == pytest.approx(curve.deriv()(0), rel=1e-6)


def test_gradient_broadcasts_and_passes_a_missing_delta():
    found = avo.exact_gradient(UPPER, LOWER)
    assert found[2, 5] == pytest.approx(avo.exact_gradient(ROCKS[6], ROCKS[16]))
    assert np.isnan(avo.exact_gradient(NO_DELTA, ROCKS[0]))
    assert np.isnan(avo.critical_angle(NO_DELTA, ROCKS[11]))
    assert np.isfinite(avo.critical_angle(ROCKS[26], NO_DELTA))  # which needs only c11


@pytest.mark.parametrize(
    ("intercept", "gradient", "name"),
    [
        (0.021, -0.1, "I"),
        (0.02, -0.1, "II"),
        (0, -0.1, "II"),
        (-0.02, -0.1, "II"),
        (-0.021, -0.1, "III"),
        (-0.001, 0.1, "IV"),
        (0.001, 0.1, "none"),
        (-1e-17, 0.1, "none"),
        (-0.1, -1e-17, "none"),
        (np.nan, 0.1, "unknown"),
        (0.1, np.nan, "unknown"),
    ],
)
def test_classes(intercept, gradient, name):
    assert avo.avo_class(intercept, gradient) == name


def test_the_threshold_moves_class_two():
    found = avo.avo_class([[0.04], [-0.04]], -0.1, threshold=[0, 0.05, np.nan])
    assert found.tolist() == [["I", "II", "unknown"], ["III", "II", "unknown"]]


def test_refusals():
    with pytest.raises(ValueError, match=r"0 or more: got threshold = -0\.02"):
        avo.avo_class(0.1, 0.1, threshold=-0.02)
    with pytest.raises(ValueError, match="do not broadcast"):
        avo.avo_class([0.1, 0.2], [0.1, 0.2, 0.3])
    for function in avo.critical_angle, avo.exact_gradient:
        with pytest.raises(TypeError, match="expected a Medium"):
            function("Dog Creek shale", WATER)
        with pytest.raises(ValueError, match="do not broadcast"):
            function(ROCKS[:2], ROCKS[:3])
