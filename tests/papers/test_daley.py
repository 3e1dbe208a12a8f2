"""Equations 1–60 of Daley, Krebes and Lines, typed as printed, on all 58 rocks."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve
from tiseis_lib.papers import daley

ROCKS = ti.rocks()[:, None]
SHALE = ti.rock("Dog Creek shale")
ANGLES = np.linspace(0, 90, 31)
S, K = np.sin(np.radians(ANGLES)) ** 2, np.cos(np.radians(ANGLES)) ** 2

# The paper's symbols: equations 4–7, which 41–43 repeat.
A11, A33, A13, A55 = (
    c / ROCKS.rho for c in (ROCKS.c11, ROCKS.c33, ROCKS.c13, ROCKS.c44)
)
A_ALPHA = (A11 - A55) * S + (A33 - A55) * K
A_D = (A13 + A55) ** 2 - (A11 - A55) * (A33 - A55)
KAPPA_D = A_D * S * K / A_ALPHA**2
ELLIPSE = A11 * S + A33 * K

ALPHA, BETA, EPS, DELTA = ROCKS.vp0, ROCKS.vs0, ROCKS.epsilon, ROCKS.delta
STAR, SIGMA = ROCKS.delta_star, DELTA - EPS
RATIO, F = ALPHA**2 / BETA**2, 1 - BETA**2 / ALPHA**2


def speed(wave, method="exact"):
    return ti.phase_velocity(ROCKS, ANGLES, wave=wave, method=method)


def same(actual, desired):
    assert_allclose(*np.broadcast_arrays(actual, desired), rtol=1e-10, atol=1e-13)


def real_root(square):
    return np.sqrt(np.where(square < 0, np.nan, square))


def d_star(eps, star):
    """Equation 22."""
    radicand = 1 + 4 * star / F**2 * S * K + 4 * (F + eps) * eps / F**2 * S**2
    return F / 2 * (np.sqrt(radicand) - 1)


def weakened(scale):
    """Dog Creek shale, with ε and δ multiplied by `scale`."""
    return ti.Medium.from_thomsen(
        vp0=1875, vs0=826, epsilon=0.225 * scale, delta=0.1 * scale, gamma=0, rho=2000
    )


def test_eqs_2_and_3_are_the_exact_speeds():
    term = A_ALPHA / 2 * (np.sqrt(1 + 4 * KAPPA_D) - 1)
    for wave, square in {"P": ELLIPSE + term, "SV": A55 - term}.items():
        same(np.sqrt(square), speed(wave))
        same(np.sqrt(square), [eigen_solve(r, ANGLES, wave)[0] for r in ti.rocks()])


def test_eqs_4_to_7_define_the_anellipticity():
    same(daley.anellipticity(ROCKS), A_D)
    same(daley.kappa_d(ROCKS, ANGLES), KAPPA_D)
    same(daley.kappa_d(ROCKS, ROCKS.theta_m), -ROCKS.zeta_m / 4)


def test_eqs_8_and_9_are_exact_without_anellipticity():
    same(np.sqrt(ELLIPSE), speed("P", "elliptical"))
    same(np.sqrt(A55), speed("SV", "elliptical"))
    rock = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=0.4, delta=0.4, gamma=0, rho=2000
    )
    same(daley.kappa_d(rock, ANGLES), 0)
    for wave in ("P", "SV"):
        elliptical = ti.phase_velocity(rock, ANGLES, wave=wave, method="elliptical")
        same(elliptical, eigen_solve(rock, ANGLES, wave)[0])


def test_eqs_10_to_15_are_thomsens_parameters():
    g2, gap = (A13 + A55) ** 2, A33 - A55
    same(np.sqrt([A33, A55]), [ALPHA, BETA])
    same((A11 - A33) / (2 * A33), EPS)
    same((2 * g2 - gap * (A11 + A33 - 2 * A55)) / (2 * A33**2), STAR)
    same(((g2 - gap * (A11 - A55)) + (g2 - gap**2)) / (2 * A33**2), STAR)
    same((2 * DELTA - EPS) * F, STAR)
    same((g2 - gap**2) / (2 * A33 * gap), DELTA)


def test_eqs_16_17_and_34_make_delta_hat_delta_minus_epsilon():
    hat = A_D / (2 * A33 * (A33 - A55))
    same((2 * hat + EPS) * F, STAR)
    same(hat, DELTA - EPS)


def test_eqs_18_and_19_neglect_epsilon_squared():
    same((1 + 2 * EPS) * A33, speed("P")[:, -1:] ** 2)
    same((1 + EPS) ** 2 - A11 / A33, EPS**2)
    same((1 + EPS) * ALPHA, speed("P", "thomsen")[:, -1:])


def test_eqs_20_to_22_are_exact():
    d = d_star(EPS, STAR)
    same(ALPHA**2 * (1 + EPS * S + d), speed("P") ** 2)
    same(BETA**2 * (1 + RATIO * EPS * S - RATIO * d), speed("SV") ** 2)


def test_eqs_23_to_25_are_the_taylor_series_of_eq_22():
    eq23 = F / 2 * (2 * STAR / F**2 * S * K + 2 * (F + EPS) * EPS / F**2 * S**2)
    eq24 = STAR / F * S * K + EPS * S**2
    exact = speed("P") ** 2 / ALPHA**2 - 1 - EPS * S
    same(eq23 - exact, exact**2 / F)  # what √(1 + x) ≈ 1 + x/2 leaves out
    same(eq23 - eq24, EPS**2 * S**2 / F)
    # A complex step gives each derivative to rounding error.
    by_eps, by_star = d_star(1e-20j, 0).imag / 1e-20, d_star(0, 1e-20j).imag / 1e-20
    same(d_star(0, 0) + by_eps * EPS + by_star * STAR, eq24)


def test_eqs_26_28_and_29_are_thomsen_squared_for_p():
    eq26 = 1 + EPS * S + STAR / F * S * K + EPS * S**2
    eq28 = 1 + EPS * S + (2 * SIGMA + EPS) * S * K + EPS * S**2
    eq29 = 1 + 2 * (SIGMA + EPS) * S - 2 * SIGMA * S**2
    same(ALPHA * np.sqrt([eq26, eq28, eq29]), speed("P", "thomsen_squared"))


def test_eqs_27_31_and_32_are_thomsen_squared_for_sv():
    eq27 = 1 + RATIO * EPS * S - RATIO * (STAR / F * S * K + EPS * S**2)
    eq31 = 1 + RATIO * EPS * S - RATIO * ((2 * SIGMA + EPS) * S * K + EPS * S**2)
    eq32 = 1 - 2 * RATIO * SIGMA * S * K
    same(BETA * np.sqrt([eq27, eq31, eq32]), speed("SV", "thomsen_squared"))


def test_eqs_30_35_and_54_are_thomsens_p():
    same(ALPHA * (1 + (EPS + SIGMA) * S - SIGMA * S**2), speed("P", "thomsen"))
    same(ALPHA * (1 + DELTA * S * K + EPS * S**2), speed("P", "thomsen"))


def test_eqs_33_36_37_and_56_are_thomsens_sv():
    forms = [
        1 - RATIO * SIGMA * S * K,
        1 + RATIO * (EPS - DELTA) * S * K,
        1 - RATIO * SIGMA * S + RATIO * SIGMA * S**2,
    ]
    same(BETA * np.array(forms), speed("SV", "thomsen"))


@pytest.mark.parametrize(
    ("wave", "square", "sign"), [("P", ELLIPSE, 1), ("SV", A55, -1)]
)
def test_eqs_40_44_45_47_to_49_and_55_are_exact(wave, square, sign):
    term = A_ALPHA * (np.sqrt(1 + 4 * KAPPA_D) - 1) / (2 * square)
    kappa = np.sqrt(1 + sign * term) - 1
    same(np.sqrt(square) * (1 + kappa), speed(wave))
    same(square * (1 + kappa) ** 2, speed(wave) ** 2)


@pytest.mark.parametrize(
    ("wave", "square", "sign"), [("P", ELLIPSE, 1), ("SV", A55, -1)]
)
def test_eqs_46_50_57_and_58_are_the_weak_anelliptic_speeds(wave, square, sign):
    first = real_root(1 + sign * A_ALPHA * KAPPA_D / square) - 1
    last = sign * A_D * S * K / (2 * A_ALPHA * square)
    same(sign * A_ALPHA * KAPPA_D / (2 * square), last)
    same(np.sqrt(square) * (1 + last), speed(wave, "daley"))
    squared = speed(wave, "berryman_squared")
    same(np.sqrt(square) * (1 + first), squared)
    same(square * (1 + 2 * last), squared**2)
    same(square + sign * A_D * S * K / A_ALPHA, squared**2)


@pytest.mark.parametrize("wave", ["P", "SV"])
def test_eqs_51_and_56_taylor_series_in_sin2_gives_the_linearized_speed(wave):
    def misfit(scale):
        rock, s = weakened(scale), np.linspace(0, 0.02, 21)
        v = eigen_solve(rock, np.degrees(np.arcsin(np.sqrt(s))), wave)[0]
        taylor = np.polynomial.polynomial.polyfit(s, v / v[0], 4)[1:3]
        sigma = rock.delta - rock.epsilon
        shear = sigma * rock.c33 / rock.c44
        printed = [rock.epsilon + sigma, -sigma] if wave == "P" else [-shear, shear]
        assert taylor[0] == pytest.approx(printed[0], rel=1e-8)  # this term is exact
        return taylor[1] - printed[1]

    assert misfit(0.01) / misfit(0.005) == pytest.approx(4, rel=0.02)


def test_eq_52_needs_the_sign_of_eq_53():
    term = A_D / (2 * np.sqrt(A33) * (A33 - A55))
    start = np.sqrt(A33) + ((A11 - A33) / (2 * np.sqrt(A33)) + term) * S
    fraction = 2 * A33 * (A33 - A55) * (DELTA - EPS) / (2 * A33 * (A33 - A55))
    eq53 = ALPHA * (1 + ((A11 - A33) / (2 * A33) + fraction) * S - fraction * S**2)
    same([start - term * S**2, eq53], speed("P", "thomsen"))
    row = list(ti.rock_names()).index("Dog Creek shale")
    assert (start + term * S**2)[row, -1] == pytest.approx(1828.1, abs=0.05)


def test_eqs_59_and_60_as_printed():
    p, q = np.random.default_rng(0).normal(0, 4e-4, (2, 40))
    n = A_D * p**2 * q**2 / ((A11 - A55) * p**2 + (A33 - A55) * q**2)
    same(daley.eikonal(ROCKS, p, q), A11 * p**2 + A33 * q**2 + n)
    same(daley.eikonal(ROCKS, p, q, wave="SV"), A55 * (p**2 + q**2) - n)


@pytest.mark.parametrize("wave", ["P", "SV"])
def test_eq_1_exact_slownesses_satisfy_the_eikonals_to_second_order(wave):
    def misfit(anellipticity):
        rock = ti.Medium.from_thomsen(
            vp0=3000,
            vs0=1500,
            epsilon=0.5,
            delta=0.5 + anellipticity,
            gamma=0,
            rho=2000,
        )
        v = eigen_solve(rock, ANGLES, wave)[0]
        return abs(daley.eikonal(rock, S**0.5 / v, K**0.5 / v, wave=wave) - 1).max()

    assert misfit(0.01) / misfit(0.005) == pytest.approx(4, rel=0.02)


def test_the_eikonal_at_the_origin_and_with_a_missing_value():
    assert isinstance(daley.eikonal(SHALE, 0, 0), float)
    assert_allclose(daley.eikonal(SHALE, [0, np.nan], 0), [0, np.nan])


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="choose from 'P', 'SV'"):
        daley.eikonal(SHALE, 0, 1e-4, wave="SH")
    with pytest.raises(ValueError, match="p has shape"):
        daley.eikonal(SHALE, [0, 1], [0, 1, 2])
    with pytest.raises(ValueError, match="q must be finite"):
        daley.eikonal(SHALE, 0, np.inf)
    with pytest.raises(TypeError, match="expected a Medium"):
        daley.anellipticity("Dog Creek shale")
