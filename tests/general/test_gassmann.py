"""Fluid substitution, against Gassmann's equation and Brown and Korringa's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import BRINE, DOG, STANDARD, WATER, triclinic

HOST = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
PORES = {"porosity": 0.2, "mineral_modulus": 37e9, "fluid": BRINE}


def a_set(normal=1e-11, tangential=2e-11, **axis):
    return ti.FractureSet(
        normal_compliance=normal, tangential_compliance=tangential, **axis
    )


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
    with pytest.raises(TypeError, match="expected a Fluid"):
        ti.saturated(DOG, **PORES | {"fluid": WATER})
    with pytest.raises(ValueError, match="one porosity"):
        ti.saturated(STANDARD, **PORES | {"porosity": [0.1, 0.2]})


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
