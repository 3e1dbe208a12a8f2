"""Reflection coefficients: by limits, energy, reciprocity and rotation."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import random_media
from tests.support.solids import DOG, STANDARD, TAYLOR, WATER, triclinic, zoeppritz

ANGLES = np.linspace(0, 89, 90)
solid = ti.Solid.from_medium


def isotropic(vp, vs, rho=2300):
    return ti.Medium.isotropic(vp=vp, vs=vs, rho=rho)


@pytest.mark.parametrize(
    ("upper", "lower", "angles", "azimuth", "expected"),
    [
        (DOG, TAYLOR, [20, 40], 0, [0.3141097, -0.2876832 - 0.2931127j]),
        (
            WATER,
            ti.rock("Mesaverde (5501) clayshale"),
            [48, 52],
            0,
            [0.5751410, 0.2310708 - 0.9729369j],
        ),
        (DOG, STANDARD, [20, 60], 30, [0.0870427, -0.6630109 - 0.3767250j]),
    ],
)
def test_reference_values(upper, lower, angles, azimuth, expected):
    result = ti.reflection(upper, lower, angles, azimuth=azimuth)
    assert_allclose(result.pp, expected, atol=1e-7)
    assert_allclose(result.amplitude.reflected_p, expected, atol=1e-7)


@pytest.mark.parametrize("lower", [(1700, 800), (3000, 1500), (5200, 3100)])
@pytest.mark.parametrize("kind", [lambda m: m, lambda m: solid(m, axis_tilt=33)])
def test_isotropic_rock_gives_zoeppritz(lower, kind):
    upper, lower = isotropic(2000, 900, 2100), isotropic(*lower)
    result = ti.reflection(kind(upper), kind(lower), ANGLES, azimuth=17)
    rpp, rps, tpp, tps = zoeppritz(upper, lower, ANGLES)
    assert_allclose(result.pp, rpp, atol=1e-10)
    assert_allclose(result.amplitude, [rpp, rps, 0 * rpp, tpp, tps, 0 * rpp], atol=1e-9)
    assert_allclose(sum(result.energy), 1, atol=1e-9)


@pytest.mark.parametrize("lower", [(4000, 1900), (7000, 4000), (4000, 2000)])
def test_an_angle_that_is_exactly_critical(lower):
    upper, lower = isotropic(2000, 1000), isotropic(*lower)
    expected = zoeppritz(upper, lower, 30)[0]
    for pair in (upper, lower), (solid(upper), solid(lower, axis_tilt=20)):
        result = ti.reflection(*pair, 30, azimuth=np.arange(0, 360, 5))
        assert_allclose(result.pp, expected, atol=2e-6)  # a square root of rounding
        assert_allclose(sum(result.energy), 1, atol=2e-6)


@pytest.mark.parametrize("upper", [WATER, DOG, ti.rock("Muscovite crystal")])
def test_the_closed_forms_give_the_waves_of_the_eigenproblem(upper):
    """The crystals fold SV, and give complex pairs of vertical slownesses."""
    above = upper if upper is WATER else solid(upper)
    for lower in [*ti.rocks(), *random_media(10, seed=1)]:
        closed = ti.reflection(upper, lower, ANGLES[::4])
        general = ti.reflection(above, solid(lower), ANGLES[::4])
        assert_allclose(closed.amplitude, general.amplitude, atol=1e-7)
        assert_allclose(closed.energy, general.energy, atol=1e-9)


def test_pp_alone_keeps_no_other_wave_in_memory():
    angles = np.linspace(0, 60, 10**5)
    tracemalloc.start()
    ti.reflection(DOG, solid(TAYLOR, axis_tilt=30), angles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 25e6  # the result takes 1.6 MB, and one block about 12


def test_every_pair_of_thomsens_rocks_conserves_energy():
    rocks = ti.stack([*ti.rocks(), WATER])
    angles = np.array([0, 0.01, 17, 41, 58, 74, 88])[:, None, None]
    result = ti.reflection(rocks[:, None], rocks, angles)
    assert result.pp.shape == (7, 59, 59)
    assert_allclose(result.amplitude.reflected_p, result.pp, atol=1e-8)
    assert_allclose(sum(result.energy), 1, atol=1e-8)
    assert (
        max(result.energy.reflected_sh.max(), result.energy.transmitted_sh.max())
        < 1e-20
    )
    impedance = rocks.rho * rocks.vp0
    normal = (impedance - impedance[:, None]) / (impedance + impedance[:, None])
    assert_allclose(result.pp[0], normal, atol=1e-14)


def test_a_folded_sheet_carries_two_sv_waves():
    lower = ti.rock("Mesaverde (5501) clayshale")
    slowest = ti.phase_velocity(lower, ANGLES, wave="SV") / np.sin(
        np.radians(ANGLES + 1e-9)
    )
    angle = np.degrees(np.arcsin(1500 / np.mean([slowest.min(), lower.vs0])))
    energy = ti.reflection(WATER, lower, angle).energy
    assert min(energy.transmitted_p, energy.transmitted_sv) > 0.01
    assert sum(energy) == pytest.approx(1, abs=1e-12)


def test_two_fluids_give_rayleighs_formula():
    mud = ti.Medium.fluid(vp=3000, rho=1400)
    sine = np.sin(np.radians(ANGLES))
    q1, q2 = (np.sqrt(v**-2 - (sine / 1500) ** 2 + 0j) for v in (1500.0, 3000.0))
    expected = (1400 * q1 - 1000 * q2) / (1400 * q1 + 1000 * q2)
    assert_allclose(ti.reflection(WATER, mud, ANGLES).pp, expected, atol=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_energy_is_conserved_in_triclinic_rock(seed):
    lower = triclinic(seed + 100, 0.3)
    for pair in (
        (triclinic(seed, 0.1), lower),
        (WATER, lower),
        (triclinic(seed, 0.1), WATER),
    ):
        result = ti.reflection(
            *pair, ANGLES[:65:2, None], azimuth=np.arange(0, 360, 40)
        )
        assert_allclose(sum(result.energy), 1, atol=1e-10)
    assert result.energy.reflected_sh.max() > 1e-4


def angle_of(rock, slowness, azimuth):
    """The phase angle of the downgoing P wave with this horizontal slowness."""
    angle = 0 * slowness
    for _ in range(60):
        speed = ti.plane_waves(rock, angle, azimuth).p.speed
        angle = np.degrees(np.arcsin(slowness * speed))
    return angle


@pytest.mark.parametrize("seed", range(6))
def test_reciprocity(seed):
    """Swap source and receiver: the wave comes back with the opposite slowness."""
    upper, lower = triclinic(seed, 0.15), triclinic(seed + 50, 0.15)
    p, azimuth = np.linspace(0.01, 0.6, 8) / max(upper.vp0, lower.vp0), 40 * seed
    there = ti.reflection(upper, lower, angle_of(upper, p, azimuth), azimuth=azimuth)
    back = ti.reflection(
        upper, lower, -angle_of(upper, p, azimuth + 180), azimuth=azimuth
    )
    assert_allclose(there.energy.reflected_p, back.energy.reflected_p, atol=1e-11)
    assert abs(there.pp - back.pp).max() > 1e-6  # displacements are not reciprocal
    # From below: turn the earth upside down, about the normal to the plane of rays.
    top, base = (r.rotated(azimuth=-azimuth).rotated(tilt=180) for r in (lower, upper))
    rising = ti.reflection(top, base, angle_of(top, p, 0))
    assert_allclose(there.energy.transmitted_p, rising.energy.transmitted_p, atol=1e-11)


@pytest.mark.parametrize("method", ["exact", "ruger"])
def test_turning_the_rocks_and_the_line_together_changes_nothing(method):
    pair = triclinic(1), triclinic(2)
    before = ti.reflection(*pair, ANGLES[:60], azimuth=10, method=method)
    turned = (rock.rotated(azimuth=65) for rock in pair)
    after = ti.reflection(*turned, ANGLES[:60], azimuth=75, method=method)
    assert_allclose(after.pp, before.pp, atol=1e-11)


def test_a_mirror_plane_reflects_like_vti():
    s = STANDARD
    plane = ti.Medium.from_thomsen(
        vp0=s.vp0,
        vs0=s.vs0,
        epsilon=s.epsilon2,
        delta=s.delta2,
        gamma=np.nan,
        rho=s.rho,
    )
    general, vti = (ti.reflection(DOG, lower, ANGLES) for lower in (s, plane))
    assert_allclose(general.pp, vti.pp, atol=1e-10)
    assert_allclose(general.amplitude, vti.amplitude, atol=1e-10)


def test_grazing_incidence():
    for upper in DOG, WATER, solid(DOG), STANDARD:
        result = ti.reflection(upper, TAYLOR, [89.999, 90, -90], azimuth=25)
        assert result.pp[1] == result.pp[2] == -1
        assert 0 < abs(result.pp[0] + 1) < 1e-3
        assert_allclose(sum(result.energy), 1, atol=1e-6)


@pytest.mark.parametrize("rock", [DOG, WATER, STANDARD])
def test_no_contrast_gives_no_reflection(rock):
    assert abs(ti.reflection(rock, rock, ANGLES, azimuth=20).pp).max() < 1e-11
    assert abs(ti.reflection(rock, rock, 90, azimuth=20).pp) < 1e-3


def test_energy_that_leaves_the_interface_is_refused():
    tilted = solid(DOG, axis_tilt=45)
    with pytest.raises(ValueError, match=r"upward.*phase_angle = 88, azimuth = 0"):
        ti.reflection(tilted, TAYLOR, [10, 88])
    steep = ti.reflection(tilted, TAYLOR, 90, azimuth=180)
    assert sum(steep.energy) == pytest.approx(1) and abs(steep.pp + 1) > 0.05


def test_rugers_reference_value():
    pp = ti.reflection(DOG, TAYLOR, 20, method="ruger").pp
    assert isinstance(pp, complex) and pp == pytest.approx(0.3263427, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_ruger_is_right_to_first_order_in_any_symmetry(seed):
    host = isotropic(3000, 1600)

    def error(size):
        pair = [
            ti.Solid(
                stiffness=host.stiffness + size * (r.stiffness - host.stiffness),
                rho=host.rho + size * (r.rho - host.rho),
            )
            for r in (triclinic(seed), triclinic(seed + 9))
        ]
        exact, ruger = (
            ti.reflection(*pair, ANGLES[:40, None], azimuth=[0, 50, 200], method=m).pp
            for m in ("exact", "ruger")
        )
        return abs(exact - ruger).max()

    assert error(0.002) / error(0.001) == pytest.approx(4, rel=0.02)


def test_rugers_hti_gradient():
    host, azimuth = isotropic(3000, 1500), np.arange(0, 180, 15)
    medium = ti.hudson(host, 1e-4, aspect_ratio=0.01)
    hti = solid(medium, axis_tilt=90)
    gradient = ti.avo_terms(host, hti, azimuth=azimuth).gradient
    swing = (hti.delta2 + 2 * medium.gamma) / 2  # (2 vs/vp)² is 1
    expected = gradient[6] + swing * np.cos(np.radians(azimuth)) ** 2
    assert_allclose(gradient, expected, atol=1e-7)
    assert abs(swing) > 1e-5


def test_missing_values_pass_through():
    lower = ti.Medium.from_thomsen(
        vp0=3368, vs0=1829, epsilon=0.11, delta=[-0.035, np.nan], gamma=np.nan, rho=2500
    )
    for upper in DOG, WATER:
        result = ti.reflection(upper, lower, [[20], [np.nan]])
        whole = ti.reflection(upper, TAYLOR, 20)
        for found, known in (
            (result.pp, whole.pp),
            (result.energy.transmitted_sv, whole.energy.transmitted_sv),
        ):
            assert_allclose(found, [[known, np.nan], [np.nan, np.nan]])
    assert np.isnan(ti.reflection(STANDARD, DOG, np.nan).pp)
    assert ti.reflection(STANDARD, DOG, []).energy.reflected_p.shape == (0,)


def test_arrays_of_media_broadcast_against_a_solid_and_azimuths():
    pp = ti.reflection(ti.rocks()[:3, None], STANDARD, 20, azimuth=[0, 30]).pp
    assert pp[2, 1] == pytest.approx(
        ti.reflection(ti.rocks()[2], STANDARD, 20, azimuth=30).pp
    )
    for method in "exact", "ruger":
        assert ti.reflection(
            DOG, TAYLOR, 9, azimuth=[0, 1], method=method
        ).pp.shape == (2,)
    many = np.linspace(0, 80, 9000)
    assert_allclose(
        *(ti.reflection(DOG, r, many).pp for r in (TAYLOR, solid(TAYLOR))), atol=1e-9
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ti.reflection(DOG, TAYLOR, 95), "at most 90°: got phase_angle = 95"),
        (lambda: ti.reflection(WATER, DOG, 5, method="ruger"), "needs a solid"),
        (lambda: ti.reflection(DOG, DOG, 5, method="shuey"), "'exact', 'ruger'"),
        (lambda: ti.reflection(DOG, DOG, 5, method="ruger").energy, "pp alone"),
        (lambda: ti.reflection(ti.rocks(), DOG, [1, 2]), "do not broadcast"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
