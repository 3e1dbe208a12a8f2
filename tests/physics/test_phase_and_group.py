"""Phase and group speeds, polarization and cusps, against the Christoffel tensor."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media

WAVES = ["P", "SV", "SH"]
DOG = ti.rock("Dog Creek shale")
MEDIA = ti.stack([*ti.rocks(), *random_media(200, seed=0)])
ANGLES = np.r_[
    np.arange(-180, 361, 15), np.random.default_rng(1).uniform(-400, 400, 40)
]


@pytest.mark.parametrize(
    ("wave", "expected"),
    [
        ("P", [2031.219, 2072.385, 56.439]),
        ("SV", [929.013, 930.210, 42.093]),
        ("SH", [957.946, 988.958, 59.387]),
    ],
)
def test_reference_values(wave, expected):
    group = ti.group_velocity(DOG, 45, wave=wave)
    found = [ti.phase_velocity(DOG, 45, wave=wave), group.speed, group.ray_angle]
    assert_allclose(found, expected, rtol=0, atol=5e-4)


def test_shear_waves_keep_their_names_where_they_cross():
    speeds = ti.phase_velocities(DOG, [38, 39])
    assert list(speeds.sv > speeds.sh) == [True, False]


@pytest.mark.parametrize("wave", WAVES)
def test_against_the_eigen_solve(wave):
    speed, energy, motion = map(
        np.array, zip(*(eigen_solve(m, ANGLES, wave) for m in MEDIA), strict=True)
    )
    media = MEDIA[:, None]
    assert_allclose(ti.phase_velocity(media, ANGLES, wave=wave), speed, rtol=1e-12)
    together = ti.phase_velocities(media, ANGLES)
    assert_allclose(getattr(together, wave.lower()), speed, rtol=1e-12)

    group = ti.group_velocity(media, ANGLES, wave=wave)
    ray = group.speed * np.exp(1j * np.radians(group.ray_angle))
    assert_allclose(ray, energy[..., 2] + 1j * energy[..., 0], rtol=1e-11)
    assert (group.speed >= speed * (1 - 1e-12)).all()

    psi = np.radians(ti.polarization_angle(media, ANGLES, wave=wave))
    sideways = motion[..., 1 if wave == "SH" else 0]
    assert_allclose(
        sideways * np.cos(psi) - motion[..., 2] * np.sin(psi), 0, atol=1e-11
    )


@pytest.mark.parametrize("wave", WAVES)
def test_angles_are_signed_and_continuous(wave):
    angles = np.linspace(-200, 200, 8001)
    rocks = ti.stack([*ti.rocks(), *random_media(20, seed=7)])[:, None]
    for method in ti.methods(ti.group_velocity, wave=wave):
        ray = ti.group_velocity(rocks, angles, wave=wave, method=method).ray_angle
        assert abs(np.diff(ray)).max() < 90  # a wrong branch jumps by 180° or 360°
        assert_allclose(ray, -ray[:, ::-1], atol=1e-8)
    psi = ti.polarization_angle(rocks, angles, wave=wave)
    assert abs(np.diff(psi)).max() < 45
    assert_allclose(psi[:, 4000], 0 if wave == "P" else 90, atol=1e-12)


def test_trace_identity():
    m, s = MEDIA[:, None], np.sin(np.radians(ANGLES)) ** 2
    v = ti.phase_velocities(m, ANGLES)
    assert_allclose(
        m.rho * (v.p**2 + v.sv**2), m.c11 * s + m.c33 * (1 - s) + m.c44, rtol=1e-13
    )


@pytest.mark.parametrize("wave", WAVES)
def test_every_method_is_symmetric_and_scales(wave):
    m = MEDIA[:, None]
    names = ("c11", "c33", "c13", "c44", "c66")
    stiffer = ti.Medium(**{c: 8 * getattr(m, c) for c in names}, rho=2 * m.rho)
    for method in ti.methods(ti.phase_velocity, wave=wave):
        options = {"wave": wave, "method": method}
        v = ti.phase_velocity(m, ANGLES, **options)
        assert np.isfinite(v[:58]).all()
        for mirror in (-ANGLES, 180 - ANGLES):
            assert_allclose(ti.phase_velocity(m, mirror, **options), v, rtol=1e-9)
        assert_allclose(
            ti.phase_velocity(stiffer, ANGLES, **options), 2 * v, rtol=1e-12
        )


def weak_rock(size):
    return ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=size, delta=-0.4 * size, gamma=1.5 * size, rho=2400
    )


@pytest.mark.parametrize("wave", WAVES)
def test_approximations_are_right_to_first_order(wave):
    angles = np.linspace(0, 90, 31)

    def errors(size):
        m = weak_rock(size)
        for function in (ti.phase_velocity, ti.group_velocity_along):
            exact = function(m, angles, wave=wave)
            for method in sorted(set(ti.methods(function, wave=wave)) - {"elliptical"}):
                yield abs(
                    function(m, angles, wave=wave, method=method) / exact - 1
                ).max()
        exact, weak = (
            ti.group_velocity(m, angles, wave=wave, method=k)
            for k in ("exact", "thomsen")
        )
        yield abs(weak.speed / exact.speed - 1).max()
        yield abs(weak.ray_angle - exact.ray_angle).max()

    # Ten times weaker leaves a hundredth of a second-order error, a tenth of a first.
    assert (
        np.array(list(errors(1e-4))) <= np.array(list(errors(1e-3))) / 90 + 1e-12
    ).all()


def test_the_approximations_as_printed():
    m, angle = ti.rocks()[:, None], np.linspace(0, 90, 19)
    s = np.sin(np.radians(angle)) ** 2
    k, e, d, a, b = 1 - s, m.epsilon, m.delta, m.vp0, m.vs0
    a11, a33, a13, a55 = (c / m.rho for c in (m.c11, m.c33, m.c13, m.c44))
    a_d = (a13 + a55) ** 2 - (a11 - a55) * (a33 - a55)
    extra = a_d * s * k / ((a11 - a55) * s + (a33 - a55) * k)
    ellipse = a11 * s + a33 * k
    two_m = 2 * np.arctan(np.sqrt((a33 - a55) / (a11 - a55)))
    skew = 2 * np.sin(two_m / 2) ** 2 * s * k / (1 - np.cos(two_m) * (k - s))
    sh, weak_sh = b * np.sqrt(1 + 2 * m.gamma * s), b * (1 + m.gamma * s)
    printed = {
        "thomsen": (
            a * (1 + d * s * k + e * s**2),
            b + a**2 / b * (e - d) * s * k,
            weak_sh,
        ),
        "thomsen_squared": (
            a * np.sqrt(1 + 2 * d * s - 2 * (d - e) * s**2),
            np.sqrt(b**2 - 2 * a**2 * (d - e) * s * k),
            sh,
        ),
        "berryman": (
            a * (1 + e * s - (e - d) * skew),
            b + a**2 / b * (e - d) * skew,
            weak_sh,
        ),
        "berryman_squared": (np.sqrt(ellipse + extra), np.sqrt(a55 - extra), sh),
        "daley": (
            np.sqrt(ellipse) * (1 + extra / (2 * ellipse)),
            b * (1 - extra / (2 * a55)),
            sh,
        ),
        "elliptical": (np.sqrt(ellipse), b + 0 * s, sh),
        "acoustic": (
            np.sqrt((ellipse + np.sqrt(ellipse**2 - 8 * (e - d) * a33**2 * s * k)) / 2),
        ),
    }
    for method, speeds in printed.items():
        for wave, speed in zip(WAVES, speeds, strict=False):
            assert_allclose(
                ti.phase_velocity(m, angle, wave=wave, method=method), speed, rtol=1e-12
            )


def test_cusps_are_where_the_ray_turns_back():
    angles = np.linspace(0, 90, 18_001)
    for rock in MEDIA[:100]:
        energy = eigen_solve(rock, angles, "SV")[1]
        forward = np.diff(np.unwrap(np.arctan2(energy[:, 0], energy[:, 2]))) > 0
        turns = angles[1:-1][forward[1:] != forward[:-1]]
        assert_allclose(ti.cusps(rock), turns, rtol=0, atol=0.005)
    assert sum(ti.cusps(rock).size > 0 for rock in ti.rocks()) == 15
    with pytest.raises(ValueError, match="one rock"):
        ti.cusps(ti.rocks())


@pytest.mark.parametrize(
    ("rocks", "angles"),
    [
        ((), (30_001,)),
        ((300, 1), (91,)),
        ((30, 10, 1), (1, 91)),
        ((300, 1), (1, 1, 91)),
        ((3, 1), (20_000,)),
        ((20_000,), ()),
        ((2, 1, 70), (150, 1)),
    ],
)
def test_large_arrays_are_cut_into_blocks_correctly(rocks, angles):
    rng = np.random.default_rng(2)
    m, angle = MEDIA[rng.integers(len(MEDIA), size=rocks)], rng.uniform(0, 90, angles)
    speeds = ti.phase_velocities(m, angle)
    for wave in WAVES:
        assert_allclose(
            getattr(speeds, wave.lower()),
            ti.phase_velocity(m, angle, wave=wave),
            rtol=1e-13,
        )


def test_unknown_words_list_the_known_ones():
    with pytest.raises(
        ValueError, match="unknown wave 'S': choose from 'P', 'SV', 'SH'"
    ):
        ti.phase_velocity(DOG, 0, wave="S")
    with pytest.raises(ValueError, match=r"unknown method 'weak'.*'thomsen'"):
        ti.group_velocity(DOG, 0, method="weak")
    with pytest.raises(ValueError, match="'acoustic' does not apply to wave 'SV'"):
        ti.phase_velocity(DOG, 0, wave="SV", method="acoustic")
    with pytest.raises(ValueError, match=r"'cusps'.*'phase_velocity'"):
        ti.methods(ti.cusps, wave="SV")
    with pytest.raises(ValueError, match=r"medium\[:, None\]"):
        ti.phase_velocity(ti.rocks(), [0, 45, 90])
