"""Rommel's equations 1–9, and the functions of ``papers.rommel``."""

import dataclasses

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfit
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve
from tiseis_lib.papers import rommel

SHALE = ti.rock("Dog Creek shale")
MUDSHALE = ti.rock("Mesaverde (4903) mudshale")
PAIRS = [("PP", "P"), ("SVSV", "SV"), ("SHSH", "SH")]
ANGLES = np.linspace(2, 88, 44)
SIN, COS = np.sin(np.radians(ANGLES)), np.cos(np.radians(ANGLES))
SERIES = [rommel.local_velocity_series, rommel.traveltime_series]


def weakened(scale):
    """Dog Creek shale, with its three anisotropies multiplied by `scale`."""
    anisotropy = {n: scale * getattr(SHALE, n) for n in ("epsilon", "delta", "gamma")}
    return ti.Medium.from_thomsen(vp0=1875, vs0=826, rho=2000, **anisotropy)


def assert_second_order(error):
    """Halving a weak anisotropy must quarter `error(medium)`."""
    large, small = (np.abs(error(weakened(scale))).max() for scale in (0.004, 0.002))
    assert large / small == pytest.approx(4, rel=0.03)


def symbols(m):
    """α0, β0, ε, δ, γ and ξ, the last as equation 1c defines it."""
    xi = m.vp0**2 / m.vs0**2 * (m.epsilon - m.delta)
    return m.vp0, m.vs0, m.epsilon, m.delta, m.gamma, xi


def test_eq1_is_thomsens_group_velocity_and_browns_at_the_ray_angle():
    alpha, beta, eps, delta, gamma, xi = symbols(MUDSHALE)
    printed = {
        "P": (
            alpha * (1 + delta * SIN**2 * COS**2 + eps * SIN**4),
            1 + 2 * delta + 4 * (eps - delta) * SIN**2,
        ),
        "SV": (beta * (1 + xi * SIN**2 * COS**2), 1 + 2 * xi * (1 - 2 * SIN**2)),
        "SH": (beta * (1 + gamma * SIN**2), 1 + 2 * gamma),
    }
    for wave, (speed, stretch) in printed.items():
        ray = ti.group_velocity(MUDSHALE, ANGLES, wave=wave, method="thomsen")
        brown = ti.group_velocity_along(MUDSHALE, ANGLES, wave=wave, method="brown")
        assert_allclose([ray.speed, brown], [speed, speed], rtol=1e-13)
        assert_allclose(np.radians(ray.ray_angle), np.arctan(stretch * SIN / COS))


@pytest.mark.parametrize(("reflection", "wave"), PAIRS)
def test_eq2_gives_the_exact_local_velocity(reflection, wave):
    below, ray, above = (
        ti.group_velocity(SHALE, ANGLES + step, wave=wave) for step in (-1e-3, 0, 1e-3)
    )
    sin2_below, sin2, sin2_above = (
        np.sin(np.radians(r.ray_angle)) ** 2 for r in (below, ray, above)
    )
    rate = (above.speed - below.speed) / (sin2_above - sin2_below)
    slope = (1 - 2 * (1 - sin2) / ray.speed * rate) / ray.speed**2
    local = rommel.exact_local_velocity(SHALE, ANGLES, wave=reflection)
    assert_allclose(local, slope**-0.5, rtol=1e-7)


@pytest.mark.parametrize(("reflection", "wave"), PAIRS)
def test_exact_local_velocity_against_an_eigen_solve_of_every_rock(reflection, wave):
    for rock in ti.rocks():
        speed, energy, _ = eigen_solve(rock, ANGLES, wave)
        square = energy[:, 0] * speed / SIN  # x/(t p), with x/t the energy's speed
        local = rommel.exact_local_velocity(rock, ANGLES, wave=reflection)
        assert_allclose(local**2, np.where(square < 0, np.nan, square), rtol=1e-9)


@pytest.mark.parametrize(("reflection", "wave"), PAIRS)
def test_local_velocity_runs_from_nmo_to_the_horizontal_speed(reflection, wave):
    rocks = ti.rocks()
    start = ti.nmo_velocity(rocks, wave=reflection)
    assert_allclose(rommel.exact_local_velocity(rocks, 0, wave=reflection), start)
    assert_allclose(rommel.local_velocity(rocks, 0, wave=reflection), start)
    end = ti.phase_velocity(rocks, 90, wave=wave)
    assert_allclose(rommel.exact_local_velocity(rocks, 90, wave=reflection), end)
    assert_allclose(rommel.local_velocity(rocks, 90, wave=reflection), end)


def test_eq3_as_printed():
    alpha, beta, eps, delta, _, xi = symbols(SHALE)
    pp = 1 + 2 * delta + 4 * (eps - delta) * SIN**2 - 2 * (eps - delta) * SIN**4
    ss = 1 + 2 * xi - 4 * xi * SIN**2 + 2 * xi * SIN**4
    assert_allclose(rommel.local_velocity(SHALE, ANGLES) ** 2, alpha**2 * pp)
    assert_allclose(
        rommel.local_velocity(SHALE, ANGLES, wave="SVSV") ** 2, beta**2 * ss
    )


@pytest.mark.parametrize(("reflection", "wave"), PAIRS[:2])
def test_eq3_is_right_to_first_order(reflection, wave):
    def error(m):
        ray_angle = ti.group_velocity(m, ANGLES, wave=wave).ray_angle
        weak = rommel.local_velocity(m, ray_angle, wave=reflection)
        return weak - rommel.exact_local_velocity(m, ANGLES, wave=reflection)

    assert_second_order(error)


@pytest.mark.parametrize("wave", ["PP", "SVSV", "SHSH"])
def test_eq4_turns_eq3_into_a_series_that_converges_below_45_degrees(wave):
    x = np.linspace(-1200, 1200, 25)
    sin2 = sum(-((-((x / 1400) ** 2)) ** n) for n in range(1, 151))
    assert_allclose(sin2, x**2 / (x**2 + 1400**2))
    assert_allclose(
        rommel.local_velocity_series(SHALE, 700, x, wave=wave, order=300),
        rommel.local_velocity(SHALE, np.degrees(np.arcsin(sin2**0.5)), wave=wave),
    )


def test_the_series_diverge_at_45_degrees():
    def steps(series):
        sums = [series(weakened(0.01), 700, 1400, order=n) for n in range(2, 22, 2)]
        return abs(np.diff(np.square(sums)))

    assert (np.diff(steps(rommel.local_velocity_series)) > 0).all()
    swing = 2 * 0.00125 * (1400 / 1875) ** 2  # 2(ε − δ) t0²
    assert_allclose(steps(rommel.traveltime_series), swing)


def test_eq5_as_printed():
    alpha, beta, eps, delta, _, xi = symbols(SHALE)
    x, d, e = np.linspace(0, 1000, 11), 1400, eps - delta
    pp = [1 + 2 * delta, 4 * e / d**2, -6 * e / d**4, 8 * e / d**6]
    ss = [1 + 2 * xi, -4 * xi / d**2, 6 * xi / d**4, -8 * xi / d**6]
    for wave, axial, terms in [("PP", alpha, pp), ("SVSV", beta, ss)]:
        for order in (2, 4, 6):
            printed = axial**2 * np.polyval(terms[order // 2 :: -1], x**2)
            series = rommel.local_velocity_series(SHALE, 700, x, wave=wave, order=order)
            assert_allclose(series**2, printed)


@pytest.mark.parametrize(("reflection", "wave"), PAIRS)
def test_eq6_integrates_the_local_velocity_to_the_exact_time(reflection, wave):
    phase_angle = np.linspace(0, 50, 5001)
    ray_angle = ti.group_velocity(SHALE, phase_angle, wave=wave).ray_angle
    x = 2000 * np.tan(np.radians(ray_angle))
    slope = rommel.exact_local_velocity(SHALE, phase_angle, wave=reflection) ** -2
    integral = np.sum((slope[1:] + slope[:-1]) / 2 * np.diff(x**2))
    t0, t = ti.traveltime(SHALE, 1000, x[[0, -1]], wave=reflection)
    assert t0**2 + integral == pytest.approx(t**2, rel=1e-7)


def test_eq7_as_printed():
    alpha, beta, eps, delta, _, xi = symbols(SHALE)
    x, d, e = np.linspace(0, 1000, 11), 1400, eps - delta
    pp = [d**2, 1 / (1 + 2 * delta), -2 * e / d**2, 2 * e / d**4, -2 * e / d**6]
    ss = [d**2, 1 / (1 + 2 * xi), 2 * xi / d**2, -2 * xi / d**4, 2 * xi / d**6]
    for wave, axial, terms in [("PP", alpha, pp), ("SVSV", beta, ss)]:
        for order in (2, 4, 6, 8):
            printed = np.polyval(terms[order // 2 :: -1], x**2) / axial**2
            series = rommel.traveltime_series(SHALE, 700, x, wave=wave, order=order)
            assert_allclose(series**2, printed)


@pytest.mark.parametrize("wave", ["PP", "SVSV"])
def test_eq7_sums_to_the_exact_time_to_first_order(wave):
    x = np.linspace(0, 1700, 18)
    assert_second_order(
        lambda m: (
            rommel.traveltime_series(m, 1000, x, wave=wave, order=200)
            - ti.traveltime(m, 1000, x, wave=wave)
        )
    )


@pytest.mark.parametrize(("order", "method"), [(2, "hyperbolic"), (4, "rommel")])
def test_low_orders_are_methods_of_traveltime(order, method):
    rocks, x = ti.rocks()[:, None], [0, 400, 900]
    assert_allclose(
        rommel.traveltime_series(rocks, 800, x, order=order),
        ti.traveltime(rocks, 800, x, method=method),
    )


def test_eq8_as_printed():
    _, _, eps, delta, gamma, xi = symbols(SHALE)
    printed = {
        "P": 2 * delta * SIN * COS + 4 * (eps - delta) * SIN**3 * COS,
        "SV": 2 * xi * SIN * COS - 4 * xi * SIN**3 * COS,
        "SH": 2 * gamma * SIN * COS,
    }
    for wave, turn in printed.items():
        angle = rommel.linearized_ray_angle(SHALE, ANGLES, wave=wave)
        assert_allclose(angle, ANGLES + np.degrees(turn))


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_eq8_is_right_to_first_order(wave):
    def error(m):
        energy = eigen_solve(m, ANGLES, wave)[1]
        exact = np.degrees(np.arctan2(energy[:, 0], energy[:, 2]))
        return rommel.linearized_ray_angle(m, ANGLES, wave=wave) - exact

    assert_second_order(error)


def test_eq9_recovers_a_layer_from_exact_times_to_first_order():
    x = np.linspace(0, 20, 21)

    def layer(m):
        t = ti.traveltime(m, 1000, x, wave="SVSV")
        return rommel.invert(*polyfit(x**2, t**2, 2))

    assert_second_order(lambda m: layer(m).xi - m.sigma)
    assert_second_order(lambda m: layer(m).vs0 - m.vs0)
    assert_second_order(lambda m: layer(m).depth - 1000)


def test_eq9a_on_the_coefficients_of_eq7b():
    _, beta, _, _, _, xi = symbols(ti.rocks())
    k = 2000**2 / beta**2, 1 / (beta**2 * (1 + 2 * xi)), 2 * xi / (beta * 2000) ** 2
    assert_allclose(rommel.invert(*k).xi, xi * (1 + 2 * xi) ** 2)


def test_invert_is_nan_where_no_layer_fits():
    layer = rommel.invert(1, [1e-6, 1e-6, 0, -1e-6, np.nan], [-2e-12, 0, 0, 0, 0])
    assert_allclose(layer.xi, [-1, 0, np.nan, 0, np.nan])
    assert_allclose(layer.vs0, [np.nan, 1000, np.nan, np.nan, np.nan])
    assert_allclose(layer.depth, [np.nan, 500, np.nan, np.nan, np.nan])


def test_stacking_velocity_is_the_least_squares_line_of_each_gather():
    x = np.linspace(0, [1000, 2000], 21, axis=-1)
    t = ti.traveltime(ti.rocks()[:5, None, None], 1000, x, wave="PP")
    line = rommel.stacking_velocity(x, t)
    assert line.velocity.shape == line.t0.shape == (5, 2)
    for rock, spread in np.ndindex(5, 2):
        k0, k2 = polyfit(x[spread] ** 2, t[rock, spread] ** 2, 1)
        assert line.velocity[rock, spread] == pytest.approx(k2**-0.5)
        assert line.t0[rock, spread] == pytest.approx(k0**0.5)


def test_a_straight_line_finds_the_depth_of_an_isotropic_layer():
    x = np.array([-900, 100, 350, 2000])
    line = rommel.stacking_velocity(x, np.hypot(x, 1500) / 2500)
    assert_allclose([line.velocity, line.t0, line.depth], [2500, 0.6, 750])


def test_stacking_velocity_is_nan_for_missing_or_falling_times():
    line = rommel.stacking_velocity([0, 400], [[0.3, 0.5], [np.nan, 1], [2, 1], [1, 1]])
    assert_allclose(line.velocity, [1000, np.nan, np.nan, np.nan])
    assert_allclose(line.t0, [0.3, np.nan, 2, 1])


def test_scalars_give_scalars_and_results_are_frozen():
    layer, line = rommel.invert(1, 1e-6, 0), rommel.stacking_velocity([0, 1], [1, 2])
    values = [*dataclasses.astuple(layer), *dataclasses.astuple(line)]
    values += [series(SHALE, 1000, 500) for series in SERIES]
    values += [
        f(SHALE, 30)
        for f in (
            rommel.local_velocity,
            rommel.exact_local_velocity,
            rommel.linearized_ray_angle,
        )
    ]
    assert all(isinstance(value, float) for value in values)
    with pytest.raises(dataclasses.FrozenInstanceError):
        layer.xi = 0


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"order": 3}, "use 2, 4, 6, …, not 3"),
        ({"order": 0}, "not 0"),
        ({"order": 4.5}, "not 4.5"),
        ({"wave": "PSV"}, "'PP', 'SVSV', 'SHSH'"),
        ({"thickness": -1}, "thickness must be positive"),
        ({"thickness": [400, 600]}, "one layer"),
        ({"offset": np.inf}, "offset must be finite"),
    ],
)
def test_the_series_refuse_bad_input(series, changes, message):
    with pytest.raises(ValueError, match=message):
        series(SHALE, **{"thickness": 1000, "offset": 500, **changes})


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (rommel.stacking_velocity, (100, 1), "two or more"),
        (rommel.stacking_velocity, ([], []), "two or more"),
        (rommel.stacking_velocity, ([-100, 100], [1, 1]), "offset. = 100"),
        (rommel.stacking_velocity, ([0, 1, 2], [1, 2]), "do not broadcast"),
        (rommel.stacking_velocity, ([0, 1], [1, -2]), "time must be positive"),
        (rommel.invert, (-1, 1e-6, 0), "k0 must be positive"),
        (rommel.invert, ([1, 2], [1, 2, 3], 0), "do not broadcast"),
    ],
)
def test_the_fits_refuse_bad_input(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
