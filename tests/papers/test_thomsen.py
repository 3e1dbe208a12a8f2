"""Thomsen (1986): his own formulas, and each printed step of his derivations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media, tensor
from tiseis_lib.papers import thomsen

ANGLES = np.linspace(2, 88, 44)
SIN, COS = np.sin(np.radians(ANGLES)), np.cos(np.radians(ANGLES))
ROCKS = ti.rocks()[:, None]
TAYLOR, DOG_CREEK = ti.rock("Taylor sandstone"), ti.rock("Dog Creek shale")
WAVES = ("P", "SV", "SH")
REFLECTIONS = ("PP", "SVSV", "SHSH")
EQUAL_SPEEDS = {"vp0": 3000, "vp45": 3000, "vp90": 3000}


def weakened(scale):
    """All of Table 1, with its anisotropies multiplied by `scale`."""
    return ti.Medium.from_thomsen(
        **{n: getattr(ROCKS, n) for n in ("vp0", "vs0", "rho")},
        **{n: scale * getattr(ROCKS, n) for n in ("epsilon", "delta", "gamma")},
    )


def assert_second_order(error):
    """Halving a slight anisotropy must quarter `error(rocks)`, rock by rock."""
    whole, half = (abs(error(weakened(scale))).max(axis=1) for scale in (4e-4, 2e-4))
    above_rounding = half > 1e-13
    assert above_rounding.sum() > 40
    assert (whole[~above_rounding] < 1e-12).all()
    assert_allclose(whole[above_rounding] / half[above_rounding], 4, rtol=0.03)


def slope(medium, **options):
    """dv/dθ at ANGLES, by a central difference."""
    after, before = (
        ti.phase_velocity(medium, ANGLES + step, **options) for step in (1e-4, -1e-4)
    )
    return (after - before) / np.radians(2e-4)


def tan(degrees):
    return np.tan(np.radians(degrees))


def three_speeds(medium):
    return {f"vp{angle}": ti.phase_velocity(medium, angle) for angle in (0, 45, 90)}


# The review of elasticity: equations 1 to 14.


def test_voigt_matrix_is_hookes_law():
    """Eqs. 1, 2 and 5: the tensor is the same after any turn about its axis."""
    c = tensor(DOG_CREEK) * DOG_CREEK.rho
    strain = np.random.default_rng(0).normal(size=(3, 3))
    strain += strain.T
    i, j = [0, 1, 2, 2, 2, 0], [0, 1, 2, 1, 0, 1]
    stress = DOG_CREEK.stiffness @ (strain[i, j] * [1, 1, 1, 2, 2, 2])
    assert_allclose(np.einsum("ijkl,kl", c, strain)[i, j], stress, rtol=1e-12)
    r = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
    assert_allclose(np.einsum("ai,bj,ck,dl,ijkl", r, r, r, r, c), c, atol=1e-3)


def test_isotropic_limit():
    """Eqs. 3, 4 and 6."""
    lame, mu, rho = 8e9, 5e9, 2400
    m = ti.Medium.isotropic(
        vp=np.sqrt((lame + 2 * mu) / rho), vs=np.sqrt(mu / rho), rho=rho
    )
    expected = mu * np.diag([2.0, 2, 2, 1, 1, 1])
    expected[:3, :3] += lame
    assert_allclose(m.stiffness, expected, rtol=1e-12)
    bulk = m.stiffness[:3, :3].sum() / 9
    assert_allclose(m.c33, bulk + 4 * mu / 3, rtol=1e-12)


def test_exact_speeds_in_stiffnesses():
    """Eq. 7, with the brace that 7d lacks in our copy."""
    m, s = ROCKS, SIN**2
    gap, total, coupling = m.c33 - m.c44, m.c11 + m.c33 - 2 * m.c44, m.c13 + m.c44
    d = np.sqrt(
        gap**2
        + 2 * (2 * coupling**2 - gap * total) * s
        + (total**2 - 4 * coupling**2) * s**2
    )
    trace = m.c33 + m.c44 + (m.c11 - m.c33) * s
    v = ti.phase_velocities(m, ANGLES)
    assert_allclose(m.rho * v.p**2, (trace + d) / 2, rtol=1e-12)
    assert_allclose(m.rho * v.sv**2, (trace - d) / 2, rtol=1e-12)
    assert_allclose(m.rho * v.sh**2, m.c66 * s + m.c44 * COS**2, rtol=1e-12)


def test_delta_and_delta_star():
    """Eq. 8c, and the first form of eq. 17."""
    m = random_media(200, seed=1)
    star = 2 * (m.c13 + m.c44) ** 2 - (m.c33 - m.c44) * (m.c11 + m.c33 - 2 * m.c44)
    star /= 2 * m.c33**2
    assert_allclose(m.delta_star, star, atol=1e-12)
    f = 1 - m.vs0**2 / m.vp0**2
    assert_allclose(m.delta, (m.epsilon + star / f) / 2, atol=1e-12)


def d_star(m):
    """Eq. 10d."""
    f = 1 - m.vs0**2 / m.vp0**2
    inside = 1 + 4 * m.delta_star / f**2 * SIN**2 * COS**2
    inside += 4 * (f + m.epsilon) * m.epsilon / f**2 * SIN**4
    return f / 2 * (np.sqrt(inside) - 1)


def test_exact_speeds_in_anisotropies():
    """Eq. 10."""
    m, v = ROCKS, ti.phase_velocities(ROCKS, ANGLES)
    ellipse, ratio = m.epsilon * SIN**2, m.vp0**2 / m.vs0**2
    assert_allclose(v.p**2, m.vp0**2 * (1 + ellipse + d_star(m)), rtol=1e-12)
    assert_allclose(v.sv**2, m.vs0**2 * (1 + ratio * (ellipse - d_star(m))), rtol=1e-12)
    assert_allclose(v.sh**2, m.vs0**2 * (1 + 2 * m.gamma * SIN**2), rtol=1e-12)


@pytest.mark.parametrize("wave", WAVES)
def test_group_velocity_is_the_gradient_of_frequency(wave):
    """Eqs. 11, 12 and 13a."""

    def frequency(kx, kz):
        angle = np.degrees(np.arctan2(kx, kz))
        return np.hypot(kx, kz) * ti.phase_velocity(ROCKS, angle, wave=wave)

    h, ray = 1e-6, ti.group_velocity(ROCKS, ANGLES, wave=wave)
    vx = (frequency(SIN + h, COS) - frequency(SIN - h, COS)) / (2 * h)
    vz = (frequency(SIN, COS + h) - frequency(SIN, COS - h)) / (2 * h)
    assert_allclose(ray.speed, np.hypot(vx, vz), rtol=1e-8)
    assert_allclose(ray.ray_angle, np.degrees(np.arctan2(vx, vz)), atol=1e-6)


@pytest.mark.parametrize("wave", WAVES)
def test_ray_from_the_slope_of_the_phase_speed(wave):
    """Eqs. 13b and 14."""
    v, dv = ti.phase_velocity(ROCKS, ANGLES, wave=wave), slope(ROCKS, wave=wave)
    ray = ti.group_velocity(ROCKS, ANGLES, wave=wave)
    angle = np.arctan2(v * SIN + dv * COS, v * COS - dv * SIN)
    assert_allclose(ray.ray_angle, np.degrees(angle), atol=1e-6)
    assert_allclose(ray.speed**2, v**2 + dv**2, rtol=1e-8)


# Weak anisotropy: equations 15 to 22.


def test_weak_d_star():
    """Eq. 15."""

    def error(m):
        f = 1 - m.vs0**2 / m.vp0**2
        return m.delta_star / f * SIN**2 * COS**2 + m.epsilon * SIN**4 - d_star(m)

    assert_second_order(error)


def weak_speed(m, wave):
    """Eq. 16."""
    sv = m.vp0**2 / m.vs0**2 * (m.epsilon - m.delta)
    return {
        "P": m.vp0 * (1 + m.delta * SIN**2 * COS**2 + m.epsilon * SIN**4),
        "SV": m.vs0 * (1 + sv * SIN**2 * COS**2),
        "SH": m.vs0 * (1 + m.gamma * SIN**2),
    }[wave]


@pytest.mark.parametrize("wave", WAVES)
def test_weak_speeds(wave):
    """Eq. 16."""
    ours = ti.phase_velocity(ROCKS, ANGLES, wave=wave, method="thomsen")
    assert_allclose(ours, weak_speed(ROCKS, wave), rtol=1e-12)
    assert_second_order(
        lambda m: weak_speed(m, wave) / ti.phase_velocity(m, ANGLES, wave=wave) - 1
    )


def test_epsilon_is_the_fractional_change_in_speed():
    """Eq. 18."""
    across = ti.phase_velocity(ROCKS, 90, method="thomsen")
    assert_allclose((across - ROCKS.vp0) / ROCKS.vp0, ROCKS.epsilon, atol=1e-14)
    assert_second_order(lambda m: ti.phase_velocity(m, 90) / m.vp0 - 1 - m.epsilon)


def test_weak_slope_is_exact_for_the_linearized_square():
    """Eq. 19."""
    m, v = ROCKS, ti.phase_velocity(ROCKS, ANGLES, method="thomsen_squared")
    bracket = m.delta + 2 * (m.epsilon - m.delta) * SIN**2
    printed = 2 * m.vp0**2 / v**2 * SIN * COS * bracket
    assert_allclose(slope(m, method="thomsen_squared") / v, printed, atol=1e-8)


@pytest.mark.parametrize("wave", WAVES)
def test_weak_group_speed(wave):
    """Eq. 20."""
    ours = ti.group_velocity(ROCKS, ANGLES, wave=wave, method="thomsen")
    assert_allclose(ours.speed, weak_speed(ROCKS, wave), rtol=1e-12)
    assert_second_order(
        lambda m: (
            weak_speed(m, wave) / ti.group_velocity(m, ANGLES, wave=wave).speed - 1
        )
    )


@pytest.mark.parametrize("wave", ["P", "SV"])
def test_ray_angle_is_linear_in_the_slope(wave):
    """Eq. 21."""

    def error(m):
        ray = ti.group_velocity(m, ANGLES, wave=wave)
        lean = tan(ray.ray_angle - ANGLES)  # v′/v, by eq. 13b
        return 1 + lean / (SIN * COS) - tan(ray.ray_angle) / tan(ANGLES)

    assert_second_order(error)


def test_weak_ray_angles():
    """Eq. 22, whose SH form is exact."""

    def stretch(m, wave, method="exact"):
        ray = ti.group_velocity(m, ANGLES, wave=wave, method=method)
        return tan(ray.ray_angle) / tan(ANGLES)

    def printed(m, wave):
        sv = m.vp0**2 / m.vs0**2 * (m.epsilon - m.delta)
        return {
            "P": 1 + 2 * m.delta + 4 * (m.epsilon - m.delta) * SIN**2,
            "SV": 1 + 2 * sv * (1 - 2 * SIN**2),
            "SH": 1 + 2 * m.gamma + 0 * SIN,
        }[wave]

    for wave in WAVES:
        assert_allclose(
            stretch(ROCKS, wave, "thomsen"), printed(ROCKS, wave), atol=1e-9
        )
    assert_second_order(lambda m: printed(m, "P") - stretch(m, "P"))
    assert_second_order(lambda m: printed(m, "SV") - stretch(m, "SV"))
    assert_allclose(stretch(ROCKS, "SH"), printed(ROCKS, "SH"), rtol=1e-10)


# Polarization.


def test_polarization_deviation_of_taylor_sandstone():
    assert thomsen.weak_polarization_deviation(TAYLOR, 45) == pytest.approx(
        4.47, abs=5e-3
    )
    assert ti.polarization_angle(TAYLOR, 45) - 45 == pytest.approx(4.67, abs=5e-3)


@pytest.mark.parametrize("wave", ["P", "SV"])
def test_polarization_deviation_is_the_first_order_term(wave):
    def error(m):
        x, _, z = np.array([eigen_solve(r, ANGLES, wave)[2] for r in m[:, 0]]).T
        along, across = x.T * SIN + z.T * COS, x.T * COS - z.T * SIN
        turn = np.arctan(across / along if wave == "P" else -along / across)
        return np.radians(thomsen.weak_polarization_deviation(m, ANGLES)) - turn

    assert_second_order(error)


def test_polarization_deviation_at_any_angle():
    at = thomsen.weak_polarization_deviation(TAYLOR, [50, -50, 130, 230, 0, 90, np.nan])
    assert_allclose(at, at[0] * np.array([1, -1, -1, 1, 0, 0, np.nan]), atol=1e-12)


# Moveout: equations 23 to 27.


@pytest.mark.parametrize(
    ("wave", "both_ways"), list(zip(WAVES, REFLECTIONS, strict=True))
)
def test_traveltime_and_its_slope(wave, both_ways):
    """Eqs. 23 and 24."""
    depth, h, angles = 1000, 1e-3, ANGLES[:30]
    before, ray, after = (
        ti.group_velocity(DOG_CREEK, angles + step, wave=wave) for step in (-h, 0, h)
    )
    x, v0 = 2 * depth * tan(ray.ray_angle), ti.phase_velocity(DOG_CREEK, 0, wave=wave)

    def t2(x2):
        return ti.traveltime(DOG_CREEK, depth, np.sqrt(x2), wave=both_ways) ** 2

    def sin2(energy):
        return np.sin(np.radians(energy.ray_angle)) ** 2

    printed = (v0 / ray.speed) ** 2 * ((2 * depth / v0) ** 2 + x**2 / v0**2)
    assert_allclose(t2(x**2), printed, rtol=1e-10)
    rate = (after.speed - before.speed) / (sin2(after) - sin2(before))
    printed = (1 - 2 * (1 - sin2(ray)) / ray.speed * rate) / ray.speed**2
    assert_allclose((t2(x**2 + 10) - t2(x**2 - 10)) / 20, printed, rtol=1e-6)


@pytest.mark.parametrize(
    ("wave", "both_ways"), list(zip(WAVES, REFLECTIONS, strict=True))
)
def test_nmo_velocity_is_the_initial_slope(wave, both_ways):
    """Eqs. 25 and 26, where a fold on the axis is not close."""
    m = ti.rocks()[ti.rocks().sigma > -0.4]
    v0, ray = ti.phase_velocity(m, 0, wave=wave), ti.group_velocity(m, 0.001, wave=wave)
    rate = (ray.speed - v0) / np.sin(np.radians(ray.ray_angle)) ** 2
    nmo = ti.nmo_velocity(m, wave=both_ways)
    assert_allclose(nmo**-2, (1 - 2 / v0 * rate) / v0**2, rtol=1e-4)
    sv = m.vp0**2 / m.vs0**2 * (m.epsilon - m.delta)
    anisotropy = {"P": m.delta, "SV": sv, "SH": m.gamma}[wave]
    assert_allclose(nmo, v0 * np.sqrt(1 + 2 * anisotropy), rtol=1e-12)


@pytest.mark.parametrize("wave", REFLECTIONS)
def test_weak_nmo_velocity(wave):
    """Eq. 27."""
    by_arithmetic = {
        "PP": 1875 * 1.1,
        "SVSV": 826 * (1 + (1875 / 826) ** 2 * 0.125),
        "SHSH": 826 * 1.345,
    }
    weak = thomsen.weak_nmo_velocity
    assert weak(DOG_CREEK, wave=wave) == pytest.approx(by_arithmetic[wave], rel=1e-12)
    assert_second_order(
        lambda m: weak(m, wave=wave) / ti.nmo_velocity(m, wave=wave) - 1
    )


# Horizontal stress: equations 28 to 32.


def test_stress_ratio_gives_uniaxial_strain():
    """Eqs. 28 and 29."""
    m = random_media(200, seed=2)
    stress = np.zeros((200, 6, 1))
    stress[:, :2, 0], stress[:, 2] = thomsen.horizontal_stress_ratio(m)[:, None], 1
    strain = np.linalg.solve(m.stiffness, stress)[..., 0]
    assert_allclose(strain * m.c33[:, None], np.tile(np.eye(6)[2], (200, 1)), atol=1e-9)


@pytest.mark.parametrize("method", ["exact", "thomsen", "isotropic"])
def test_isotropic_stress_ratio(method):
    """Eq. 30."""
    m = ti.Medium.isotropic(vp=3000, vs=[900, 1500, 2400], rho=2400)
    lame, mu, nu = m.c13, m.c44, m.poisson_axial
    bulk = lame + 2 * mu / 3
    for form in (
        lame / (lame + 2 * mu),
        nu / (1 - nu),
        (bulk - 2 * mu / 3) / (bulk + 4 * mu / 3),
        [0.82, 0.5, -0.28],
    ):
        assert_allclose(thomsen.horizontal_stress_ratio(m, method=method), form)


def test_stress_ratio_in_anisotropies():
    """Eq. 31, with its brackets restored, and eq. 32."""
    ratio, m = thomsen.horizontal_stress_ratio, ROCKS
    isotropic, f = 1 - 2 * m.vs0**2 / m.vp0**2, 1 - m.vs0**2 / m.vp0**2
    exact = isotropic + f * (np.sqrt(1 + 2 * m.delta / f) - 1)
    assert_allclose(ratio(m), exact, atol=1e-13)
    assert_allclose(ratio(m, method="isotropic"), isotropic, atol=1e-13)
    assert_allclose(ratio(m, method="thomsen"), isotropic + m.delta, atol=1e-13)
    assert_second_order(lambda m: ratio(m, method="thomsen") - ratio(m))


# δ from three speeds.


def test_weak_delta_inverts_the_weak_speed():
    v = {f"vp{a}": ti.phase_velocity(ROCKS, a, method="thomsen") for a in (0, 45, 90)}
    assert_allclose(thomsen.weak_delta(**v), ROCKS.delta, atol=1e-13)


@pytest.mark.parametrize(("independent", "expected"), [(True, 0.117), (False, 0.102)])
def test_delta_error(independent, expected):
    options = {"relative_error": 0.02, "independent_ratios": independent}
    error = thomsen.weak_delta_error(**EQUAL_SPEEDS, **options)
    assert error == pytest.approx(expected, abs=5e-4)

    v = three_speeds(ti.rock("Muscovite crystal"))  # far from equal
    noise = 1 + 0.02 * np.random.default_rng(3).standard_normal((4, 200_000))
    oblique = v["vp45"] * noise[1] / (v["vp0"] * noise[0])
    across = v["vp90"] * noise[2] / (v["vp0"] * noise[3 if independent else 0])
    simulated = thomsen.weak_delta(vp0=1, vp45=oblique, vp90=across).std()
    assert thomsen.weak_delta_error(**v, **options) == pytest.approx(
        simulated, rel=0.01
    )


def test_medium_from_speeds_recovers_the_rock():
    wild = random_media(300, seed=4)
    for m in (ti.rocks(), wild[(wild.c11 > wild.c44) & (wild.c13 + wild.c44 > 0)]):
        found = thomsen.medium_from_speeds(**three_speeds(m), vs0=m.vs0, rho=m.rho)
        for name in ("c11", "c33", "c13", "c44"):
            assert_allclose(
                getattr(found, name) / m.c33, getattr(m, name) / m.c33, atol=1e-10
            )
        assert np.isnan(found.gamma).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vp45": 2000}, "no real c13: got vp45 = 2000"),
        ({"vp45": 2400, "vp90": 4000}, r"\(vp90² \+ vs0²\)/2"),
        ({"vp45": 4000}, "positive definite"),
        ({"vs0": 3000}, "vs0 must be less than vp0"),
        ({"vp90": 1400}, "vs0 must be less than vp90"),
        ({"vp0": -3000}, "vp0 must be positive"),
        ({"rho": np.inf}, "rho must be finite"),
    ],
)
def test_medium_from_speeds_refuses_or_masks(change, message):
    good = {**EQUAL_SPEEDS, "vs0": 1500, "rho": 2400}
    with pytest.raises(ValueError, match=message):
        thomsen.medium_from_speeds(**good | change)
    both = {name: [value, change.get(name, value)] for name, value in good.items()}
    masked = thomsen.medium_from_speeds(**both, invalid="nan")
    assert_allclose(masked.delta, [0, np.nan], atol=1e-14)


def test_medium_from_speeds_refuses_mixed_units():
    with pytest.raises(ValueError, match="km/s"):
        thomsen.medium_from_speeds(vp0=3, vp45=3, vp90=3, vs0=1.5, rho=2400)
    with pytest.raises(ValueError, match="g/cm³"):
        thomsen.medium_from_speeds(**EQUAL_SPEEDS, vs0=1500, rho=2.4)


# What all the functions promise.


def test_a_missing_value_spoils_only_what_depends_on_it():
    m = thomsen.medium_from_speeds(vp0=3000, vp45=np.nan, vp90=3300, vs0=1500, rho=2400)
    assert m.epsilon == pytest.approx(0.105)
    assert thomsen.horizontal_stress_ratio(m, method="isotropic") == pytest.approx(0.5)
    assert np.isnan(thomsen.horizontal_stress_ratio(m))
    assert np.isnan(thomsen.weak_nmo_velocity(m))
    assert np.isnan(thomsen.weak_delta(vp0=3000, vp45=np.nan, vp90=3300))
    assert np.isnan(thomsen.weak_delta_error(**EQUAL_SPEEDS, relative_error=np.nan))


def test_scalars_give_scalars_and_arrays_broadcast():
    for value in (
        thomsen.horizontal_stress_ratio(TAYLOR),
        thomsen.weak_nmo_velocity(TAYLOR),
        thomsen.weak_polarization_deviation(TAYLOR, 30),
        thomsen.weak_delta(**EQUAL_SPEEDS),
        thomsen.weak_delta_error(**EQUAL_SPEEDS, relative_error=0),
    ):
        assert isinstance(value, float)
    errors = thomsen.weak_delta_error(
        **three_speeds(ROCKS), relative_error=[0.01, 0.02]
    )
    assert errors.shape == (58, 2)


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="'exact', 'thomsen', 'isotropic'"):
        thomsen.horizontal_stress_ratio(TAYLOR, method="weak")
    with pytest.raises(TypeError, match="expected a Medium"):
        thomsen.horizontal_stress_ratio("Taylor sandstone")
    with pytest.raises(ValueError, match="unknown wave 'PSV'"):
        thomsen.weak_nmo_velocity(TAYLOR, wave="PSV")
    with pytest.raises(ValueError, match="phase_angle must be finite"):
        thomsen.weak_polarization_deviation(TAYLOR, np.inf)
    with pytest.raises(ValueError, match=r"vp45 must be positive.*index 1"):
        thomsen.weak_delta(vp0=3000, vp45=[3000, 0], vp90=3000)
    with pytest.raises(ValueError, match="do not broadcast"):
        thomsen.weak_delta_error(vp0=[1, 1, 1], vp45=1, vp90=1, relative_error=[0, 0])
    for error in (-0.01, 2):
        with pytest.raises(ValueError, match=r"0\.02 for 2%"):
            thomsen.weak_delta_error(**EQUAL_SPEEDS, relative_error=error)
