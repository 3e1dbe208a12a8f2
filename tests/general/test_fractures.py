"""Sets of fractures as linear slip, against a published model and thin layers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, triclinic
from tiseis_lib._physics.medium import unchecked


def a_set(normal=1e-11, tangential=2e-11, **axis):
    return ti.FractureSet(
        normal_compliance=normal, tangential_compliance=tangential, **axis
    )


def test_schoenberg_and_helbigs_standard_model():
    a = STANDARD.stiffness / STANDARD.rho / 1e6
    printed = [9, 9.84, 5.938, 2, 1.6, 2.182, 3.6, 2.25, 2.4]
    assert_allclose([*np.diag(a), a[0, 1], a[0, 2], a[1, 2]], printed, atol=5.001e-4)


@pytest.mark.parametrize("seed", range(4))
def test_sets_turn_with_their_background_and_commute(seed):
    rock = triclinic(seed)
    sets = [a_set(axis_azimuth=20), a_set(3e-11, axis_azimuth=100, axis_tilt=60)]
    moved = [a_set(3e-11, axis_azimuth=135, axis_tilt=60), a_set(axis_azimuth=55)]
    assert_allclose(
        ti.fractured(rock, sets).rotated(azimuth=35).stiffness,
        ti.fractured(rock.rotated(azimuth=35), iter(moved)).stiffness,
        atol=1e-3,
    )
    assert_allclose(ti.fractured(rock, []).stiffness, rock.stiffness, atol=1e-3)


def test_linear_slip_is_the_limit_of_thin_soft_layers():
    share, zn, zt = 1e-8, 1e-11, 3e-11
    normal, shear = share / zn, share / zt  # so soft that Medium would suspect the unit
    soft = unchecked(normal, normal, 0, shear, shear, 2000)
    layered = ti.backus(ti.stack([DOG, soft]), [1 - share, share])
    slip = ti.fractured(DOG, a_set(zn, zt, axis_tilt=0))
    assert_allclose(slip.stiffness, layered.stiffness, rtol=1e-7, atol=1e-3)


def test_three_equal_sets_at_120_degrees_are_vti():
    s = ti.fractured(DOG, [a_set(axis_azimuth=a) for a in (10, 130, 250)])
    assert_allclose(s.rotated(azimuth=17).stiffness, s.stiffness, atol=1e-3)


def test_a_set_with_a_wrong_unit_sign_or_type():
    with pytest.warns(ti.UnitWarning, match="1/GPa"):
        a_set(0.01, 0.02)
    with pytest.raises(ValueError, match="normal_compliance must be at least 0"):
        a_set(-1e-12)
    with pytest.raises(TypeError, match="must be a FractureSet"):
        ti.fractured(DOG, [(1e-11, 1e-11)])


def test_weaknesses_give_the_standard_models_compliances():
    shale = ti.Medium(c11=20e9, c33=12e9, c13=5e9, c44=4e9, c66=6e9, rho=2000)
    for turn in 0, 35:
        found = ti.FractureSet.from_weaknesses(
            shale, normal=0.1, tangential=0.2, axis_azimuth=turn
        )
        assert 1 / found.normal_compliance == pytest.approx(180e9)
        assert 1 / found.tangential_compliance == pytest.approx(16e9)
    with pytest.raises(ValueError, match=r"tangential weakness.*20"):
        ti.FractureSet.from_weaknesses(shale, normal=0.1, tangential=20)


def test_a_weakness_is_the_share_lost_across_a_dipping_set():
    angles = {"axis_tilt": 55, "axis_azimuth": 110}
    shale = ti.rock("Dog Creek shale")
    tilted = ti.Solid.from_medium(shale, **angles)
    one = ti.FractureSet.from_weaknesses(tilted, normal=0.15, tangential=0.3, **angles)
    waves = ti.plane_waves(ti.fractured(tilted, one), 55, 110)
    assert (waves.p.speed / shale.vp0) ** 2 == pytest.approx(0.85)
    assert (waves.s2.speed / shale.vs0) ** 2 == pytest.approx(0.7)
