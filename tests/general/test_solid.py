"""A solid of any symmetry, and its three plane waves."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import tiseis_lib as ti
from tests.support.solids import (
    BRINE,
    DOG,
    STANDARD,
    TAYLOR,
    WATER,
    angles,
    christoffel,
    rotation,
    transformed,
    triclinic,
    unit,
)

TSVANKIN = ["vp0", "vs0", "epsilon1", "epsilon2", "delta1", "delta2", "delta3"]
TSVANKIN += ["gamma1", "gamma2", "rho"]
RNG = np.random.default_rng(0)
POLAR, AZIMUTH = RNG.uniform(0, 180, 200), RNG.uniform(-360, 360, 200)


def three(rock, polar, azimuth):
    waves = ti.plane_waves(rock, polar, azimuth)
    return waves.p, waves.s1, waves.s2


def assert_solves_christoffel(rock, polar, azimuth):
    n, waves = unit(polar, azimuth), three(rock, polar, azimuth)
    matrix = christoffel(rock, n)
    squares = np.stack([w.speed**2 for w in waves], -1)
    u = np.stack([w.polarization for w in waves], -1)
    assert_allclose(squares, np.linalg.eigvalsh(matrix)[..., ::-1], rtol=1e-11)
    assert_allclose(matrix @ u, u * squares[..., None, :], atol=1e-12 * squares.max())
    assert abs(u.swapaxes(-1, -2) @ u - np.eye(3)).max() < 1e-13
    assert ((waves[0].polarization * n).sum(-1) >= -1e-15).all()
    for wave in waves:
        assert_allclose((wave.group * n).sum(-1), wave.speed, rtol=1e-11)


def test_the_standard_model_has_the_printed_parameters():
    printed = [0.329, 0.258, 0.082, -0.077, -0.106, 0.182, 0.046]  # Sripanich and Fomel
    assert_allclose([getattr(STANDARD, n) for n in TSVANKIN[2:9]], printed, atol=1e-3)


def test_tsvankins_parameters_give_the_stiffness_back():
    again = ti.Solid.orthorhombic(**{n: getattr(STANDARD, n) for n in TSVANKIN})
    assert_allclose(again.stiffness, STANDARD.stiffness, atol=1e-3)


def test_in_vti_tsvankins_parameters_are_thomsens():
    solid = ti.Solid.from_medium(DOG)
    assert_allclose(
        [getattr(solid, n) for n in TSVANKIN],
        [1875, 826, 0.225, 0.225, 0.1, 0.1, 0, 0.345, 0.345, 2000],
        atol=1e-12,
    )


@pytest.mark.parametrize("seed", range(5))
def test_rotation_is_that_of_the_tensor(seed):
    rock, (tilt, azimuth) = triclinic(seed), (POLAR[seed], AZIMUTH[seed])
    turned = rock.rotated(tilt=tilt, azimuth=azimuth)
    expected = transformed(rock, rotation(tilt, azimuth))
    assert_allclose(turned.stiffness, expected.stiffness, atol=1e-3)
    assert_allclose(*(np.linalg.eigvalsh(r.kelvin) for r in (rock, turned)))


def test_a_right_angle_leaves_zeros_exact():
    upright = ti.Solid.from_medium(DOG, axis_tilt=90, axis_azimuth=90)
    assert np.count_nonzero(upright.stiffness) == 12
    assert_allclose(np.diag(upright.stiffness)[:3], [DOG.c11, DOG.c33, DOG.c11])


def test_reference_speeds():
    waves = three(STANDARD, 50, 30)
    assert_allclose([w.speed for w in waves], [2627.514, 1570.998, 1500.464], atol=5e-4)
    assert_allclose(waves[0].group, [2102.926, 1253.474, 1170.364], atol=5e-4)
    waves = three(STANDARD.rotated(tilt=30, azimuth=40), 50, 30)
    assert_allclose([w.speed for w in waves], [2430.407, 1448.710, 1403.099], atol=5e-4)


@pytest.mark.parametrize("seed", range(10))
def test_waves_are_the_eigenpairs_in_triclinic_rock(seed):
    assert_solves_christoffel(triclinic(seed, 0.05 * (seed + 1)), POLAR, AZIMUTH)


@pytest.mark.parametrize("seed", range(3))
def test_group_velocity_is_the_gradient_of_frequency(seed):
    rock, k, step = triclinic(seed), unit(POLAR, AZIMUTH), 1e-6 * np.eye(3)[:, None]
    ahead, behind = (
        np.sqrt(np.linalg.eigvalsh(christoffel(rock, k + s))) for s in (step, -step)
    )
    for wave, slope in zip(
        three(rock, POLAR, AZIMUTH), ((ahead - behind) / 2e-6).T[::-1], strict=True
    ):
        assert_allclose(wave.group, slope, atol=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_waves_turn_with_the_rock(seed):
    rock, r = triclinic(seed), rotation(35, 110)
    before = three(rock, POLAR, AZIMUTH)
    turned = rock.rotated(tilt=35, azimuth=110)
    after = three(turned, *angles(unit(POLAR, AZIMUTH) @ r.T))
    for a, b in zip(before, after, strict=True):
        assert_allclose(b.group, a.group @ r.T, atol=1e-7)


def test_tilted_ti_agrees_with_the_ti_functions():
    axis = {"axis_tilt": 25, "axis_azimuth": 70}
    angle = ti.angle_to_axis(POLAR, AZIMUTH, **axis)
    for medium in ti.rocks():
        p, s1, s2 = three(ti.Solid.from_medium(medium, **axis), POLAR, AZIMUTH)
        expected = [ti.phase_velocity(medium, angle, wave=w) for w in ("P", "SV", "SH")]
        assert_allclose([s2.speed, s1.speed, p.speed], np.sort(expected, 0), rtol=1e-11)
        ray = ti.group_velocity(medium, angle, wave="P")
        assert_allclose(np.linalg.norm(p.group, axis=-1), ray.speed, rtol=1e-11)


NEAR = np.r_[0, 10.0 ** np.arange(-12, 0)]


def test_singularities_cost_no_digits():
    assert_solves_christoffel(ti.Medium.isotropic(vp=3e3, vs=1e3, rho=2e3), POLAR, 20)
    assert_solves_christoffel(DOG, NEAR, 40)
    assert_solves_christoffel(ti.Solid.from_medium(DOG, axis_tilt=30), 30 + NEAR, 0)

    def sv_less_sh(polar):
        matrix = christoffel(STANDARD, unit(polar, 0))
        return np.linalg.eigvalsh(matrix[::2, ::2])[0] - matrix[1, 1]

    conical = brentq(sv_less_sh, 0, 40, xtol=1e-14)
    assert_solves_christoffel(STANDARD, conical + NEAR, NEAR[:, None])
    _, s1, s2 = three(STANDARD, conical, 0)
    assert s1.speed == pytest.approx(s2.speed, rel=1e-14)


def test_p_may_meet_one_shear_wave_or_both():
    uncoupled = ti.Medium(c11=9e9, c33=9e9, c13=-3e9, c44=3e9, c66=2e9, rho=2000)
    assert_solves_christoffel(uncoupled, 45 + NEAR, 10)
    cubic = ti.Solid(stiffness=np.eye(6) * 9e9, rho=2000)
    assert_solves_christoffel(cubic, NEAR, 10)


def test_shapes_blocks_and_missing_angles():
    assert isinstance(ti.plane_waves(STANDARD, 1, 2).p.speed, float)
    assert ti.plane_waves(STANDARD, [], 2).s1.group.shape == (0, 3)
    polar, azimuth = np.arange(91)[:, None], np.arange(100)
    assert ti.plane_waves(STANDARD, polar, azimuth).s2.group.shape == (91, 100, 3)
    assert_solves_christoffel(STANDARD, polar, azimuth)
    speed = ti.plane_waves(STANDARD, [np.nan, 0], 0).s2.speed
    assert np.isnan(speed).tolist() == [True, False]


@pytest.mark.parametrize(
    "value",
    [
        STANDARD,
        BRINE,
        ti.plane_waves(STANDARD, [1, np.nan], 0),
        ti.reflection(DOG, STANDARD, [10, 20]),
        ti.nmo_ellipse([DOG], [100]),
        ti.avo_terms(DOG, TAYLOR, azimuth=[0, 1]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_values_are_frozen_and_compare_by_content(value):
    for twin in copy.deepcopy(value), pickle.loads(pickle.dumps(value)):
        assert twin == value and hash(twin) == hash(value)
    assert value != STANDARD.rotated(tilt=1)
    with pytest.raises(AttributeError):
        value.rho = 1


def test_a_solid_keeps_its_own_read_only_copy():
    matrix = DOG.stiffness
    solid = ti.Solid(stiffness=matrix, rho=2000)
    matrix[0, 0] = 0
    assert solid.stiffness[0, 0] == DOG.c11
    assert not pickle.loads(pickle.dumps(solid)).stiffness.flags.writeable


def changed(i, j, value):
    matrix = DOG.stiffness
    matrix[i, j] = value
    return matrix


@pytest.mark.parametrize(
    ("stiffness", "rho", "message"),
    [
        (changed(0, 4, 1e9), 2000, r"symmetric, but c15 = 1e\+09 and c51 = 0"),
        (np.triu(DOG.stiffness), 2000, "symmetric, but c12"),
        (changed(2, 2, 1e9), 2000, "positive definite"),
        (WATER.stiffness, 1000, "positive definite"),
        (changed(3, 3, np.nan), 2000, "c44 is nan"),
        (np.eye(3), 2000, r"6 × 6 Voigt matrix, not of shape \(3, 3\)"),
        (DOG.stiffness, 0, "rho must be positive"),
        (DOG.stiffness, [2000, 2100], "rho must be one number"),
    ],
)
def test_an_impossible_solid_is_refused(stiffness, rho, message):
    with pytest.raises(ValueError, match=message):
        ti.Solid(stiffness=stiffness, rho=rho)


def test_other_refusals_name_the_cure():
    given = {n: getattr(STANDARD, n) for n in TSVANKIN}
    for change in {"delta1": -0.45}, {"delta3": -0.45}, {"gamma2": -0.5}, {"vs0": -1}:
        with pytest.raises(ValueError, match=next(iter(change))):
            ti.Solid.orthorhombic(**given | change)
    with pytest.raises(ValueError, match=r"one rock.*medium\[i\]"):
        ti.plane_waves(ti.rocks(), 0, 0)
    with pytest.raises(ValueError, match="needs a solid"):
        ti.Solid.from_medium(WATER)
    lacking = ti.Medium(c11=9e9, c33=8e9, c13=3e9, c44=2e9, c66=np.nan, rho=2000)
    with pytest.raises(ValueError, match=r"no gamma.*assume"):
        ti.Solid.from_medium(lacking)
    with pytest.raises(TypeError, match="expected a Medium"):
        ti.phase_velocity(STANDARD, 0, wave="P")
    with pytest.raises(TypeError, match="a Medium or a Solid"):
        ti.plane_waves(DOG.stiffness, 0, 0)
    with pytest.warns(ti.UnitWarning, match="GPa"):
        ti.Solid(stiffness=DOG.stiffness / 1e9, rho=2)
