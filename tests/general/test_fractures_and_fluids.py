"""Linear slip, Hudson's cracks and Gassmann's relation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import BRINE, DOG, STANDARD, WATER, triclinic
from tiseis_lib._physics.medium import unchecked

HOST = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
PORES = {"porosity": 0.2, "mineral_modulus": 37e9, "fluid": BRINE}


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


def test_gassmanns_reference_values():
    wet = ti.saturated(STANDARD, **PORES)
    assert_allclose(np.diag(wet.stiffness)[:3:2] / 1e9, [23.16768, 18.18325], atol=5e-6)
    assert wet.rho == 2200


def test_isotropic_rock_obeys_gassmanns_own_equation():
    porosity = np.array([0.05, 0.2, 0.4])
    wet = ti.saturated(HOST, **PORES | {"porosity": porosity})
    k_dry, k_wet = (m.c33 - 4 / 3 * m.c44 for m in (HOST, wet))
    assert_allclose(
        k_wet / (37e9 - k_wet),
        k_dry / (37e9 - k_dry) + 2.25e9 / (porosity * (37e9 - 2.25e9)),
    )
    assert_allclose([wet.epsilon, wet.delta, wet.c44 - HOST.c44], 0, atol=1e-14)


@pytest.mark.parametrize("seed", range(6))
def test_triclinic_rock_obeys_brown_and_korringa(seed):
    dry, km = triclinic(seed), 90e9
    pores = PORES | {"mineral_modulus": km}
    wet, s = ti.saturated(dry, **pores), np.linalg.inv(dry.stiffness)
    excess = s[:, :3].sum(1) - np.array([1, 1, 1, 0, 0, 0]) / (3 * km)
    divisor = excess[:3].sum() + 0.2 * (1 / 2.25e9 - 1 / km)
    expected = np.linalg.inv(s - np.outer(excess, excess) / divisor)
    assert_allclose(wet.stiffness, expected, atol=1e-2)
    back = ti.drained(wet, **pores)
    assert_allclose(back.stiffness, dry.stiffness, atol=1e-2)
    assert back.rho == pytest.approx(dry.rho)


def test_a_medium_stays_a_medium_and_agrees_with_its_solid():
    wet = ti.saturated(DOG, **PORES)
    tilted = ti.saturated(ti.Solid.from_medium(DOG, axis_tilt=40), **PORES)
    assert_allclose(
        ti.Solid.from_medium(wet, axis_tilt=40).stiffness, tilted.stiffness, atol=1e-3
    )
    assert wet.gamma == DOG.gamma
    assert (
        ti.saturated(DOG, **PORES | {"fluid": ti.Fluid(bulk_modulus=0, rho=0)}) == DOG
    )


@pytest.mark.parametrize("rock", [DOG, ti.Solid.from_medium(DOG)])
@pytest.mark.parametrize(
    ("function", "change", "message"),
    [
        (ti.saturated, {"porosity": 20}, "not a percentage: got porosity = 20"),
        (ti.saturated, {"porosity": 0}, "between 0 and 1"),
        (ti.drained, {"porosity": -0.1}, "between 0 and 1"),
        (ti.saturated, {"mineral_modulus": 3e9}, "exceed the bulk modulus of the rock"),
        (ti.drained, {"porosity": 0.2}, "too soft"),
        (ti.drained, {"porosity": 0.01}, "too soft"),
    ],
)
def test_an_impossible_substitution_is_refused(rock, function, change, message):
    with pytest.raises(ValueError, match=message):
        function(rock, **PORES | change)


def test_a_log_may_mask_what_cannot_be_drained():
    porosity = [0.45, 0.2, 0.01, 0, np.nan]
    dry = ti.drained(DOG, **PORES | {"porosity": porosity}, invalid="nan")
    for values in dry.vp0, dry.c44, dry.rho:
        assert np.isnan(values).tolist() == [False, True, True, True, True]


def test_slips_of_unit_or_type():
    for given in {"bulk_modulus": 2.25, "rho": 1000}, {"bulk_modulus": 2e9, "rho": 1}:
        with pytest.raises(ValueError, match="mixed"):
            ti.Fluid(**given)
    assert ti.Fluid(bulk_modulus=1.4e5, rho=1.2).rho == 1.2  # air, with no warning
    with pytest.warns(ti.UnitWarning, match="1/GPa"):
        a_set(0.01, 0.02)
    with pytest.raises(ValueError, match="normal_compliance must be at least 0"):
        a_set(-1e-12)
    with pytest.raises(TypeError, match="expected a Fluid"):
        ti.saturated(DOG, **PORES | {"fluid": WATER})
    with pytest.raises(ValueError, match="one porosity"):
        ti.saturated(STANDARD, **PORES | {"porosity": [0.1, 0.2]})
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


@pytest.mark.parametrize(
    "make",
    [
        lambda: ti.Fluid(bulk_modulus=2600, rho=1030),
        lambda: ti.Solid(stiffness=STANDARD.stiffness / 1e6, rho=2000),
        lambda: ti.Solid(stiffness=STANDARD.stiffness / 2000, rho=2000),
        lambda: ti.fractured(HOST, a_set(5e-6, 8e-6)),
    ],
)
def test_a_value_in_mpa_is_refused(make):
    with pytest.raises(ValueError, match="MPa"):
        make()


def test_air_and_froth_get_no_warning(recwarn):
    ti.Fluid(bulk_modulus=[1.4e5, 2e5, 0], rho=[1.2, 500, 0])
    assert not recwarn


@pytest.mark.parametrize("change", [ti.saturated, ti.drained])
def test_a_rock_above_voigts_bound_is_refused(change):
    limestone = ti.Medium.isotropic(vp=[3000, 4700], vs=[1500, 2400], rho=2300)
    with pytest.raises(ValueError, match=r"Voigt's bound.*index 1"):
        change(limestone, **PORES)
    assert np.isnan(change(limestone, **PORES, invalid="nan").rho).tolist() == [0, 1]
