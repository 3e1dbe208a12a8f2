"""A unit is blamed only where it may be the fault, and by its right name."""

from types import SimpleNamespace

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.papers.thomsen import medium_from_speeds
from tiseis_lib.studies.azimuthal import fit_ellipse
from tiseis_lib.studies.crack_theories import linear_slip

pytestmark = pytest.mark.filterwarnings("error::tiseis_lib.UnitWarning")

DOG = ti.rock("Dog Creek shale")
BRINE = ti.Fluid(bulk_modulus=2.6e9, rho=1030)
SPEEDS = {"vp0": 3000, "vs0": 1500, "rho": 2400}
ZEROS = "epsilon1 epsilon2 delta1 delta2 delta3 gamma1 gamma2"
WITH_INVALID = [
    (ti.Medium, vars(DOG)),
    (ti.Medium.from_thomsen, SPEEDS | {"epsilon": 0, "delta": 0, "gamma": 0}),
    (ti.Medium.isotropic, {"vp": 3000, "vs": 1500, "rho": 2400}),
    (medium_from_speeds, SPEEDS | {"vp45": 3100, "vp90": 3300}),
]


def fit(speed, rho):
    speeds, waves = np.multiply(speed, [1, 1.05, 1.1, 0.5]), ["P", "P", "P", "SV"]
    return ti.fit_velocities(speeds, wave=waves, phase_angle=[0, 45, 90, 0], rho=rho)


def saturate(**pores):
    return ti.saturated(DOG, fluid=BRINE, **pores)


ALL = [
    *WITH_INVALID,
    (ti.Medium.fluid, {"vp": 1500, "rho": 1000}),
    (ti.Fluid, {"bulk_modulus": 2e9, "rho": 1000}),
    (ti.Solid, {"stiffness": DOG.stiffness, "rho": 2000}),
    (ti.Solid.orthorhombic, SPEEDS | dict.fromkeys(ZEROS.split(), 0)),
    (ti.FractureSet, {"normal_compliance": 1e-11, "tangential_compliance": 1e-11}),
    (fit, {"speed": 3000, "rho": 2400}),
    (saturate, {"porosity": 0.2, "mineral_modulus": 37e9}),
    (fit_ellipse, {"azimuth": [0, 60, 120], "velocity": [2000] * 3, "t0": 1}),
]


def spoiled(good):
    """Each argument at −1. One that has a unit, also beside another in a wrong unit."""
    for name in good.keys() - {"c13", "azimuth"}:
        bad = good | {name: -np.ones_like(good[name])}
        yield bad
        for other in good.keys() - {name} if np.any(good[name]) else ():
            size = np.max(good[other])
            factor = 1e-9 if size > 1e6 else 1e-3 if size > 500 else 1e9
            if size > 500 or 0 < size < 1e-6:
                yield bad | {other: np.multiply(good[other], factor)}


@pytest.mark.parametrize(("make", "good"), ALL)
def test_an_impossible_value_is_refused_before_any_warning(make, good):
    make(**good)
    for bad in spoiled(good):
        with pytest.raises(ValueError):
            make(**bad)


@pytest.mark.parametrize(("make", "good"), WITH_INVALID)
def test_a_masked_element_warns_of_no_unit_but_its_neighbour_does(make, good):
    for bad in spoiled(good):
        both = make(**{name: [good[name], bad[name]] for name in good}, invalid="nan")
        assert np.isnan(both.rho).tolist() == [False, True]
    with pytest.warns(ti.UnitWarning, match="rho = 2.4 looks like g/cm³"):
        assert np.isnan(make(**good | {"rho": [-1, 2.4]}, invalid="nan").rho).all()


@pytest.mark.parametrize(("make", "good"), WITH_INVALID)
def test_one_value_in_another_unit_is_never_masked_in_silence(make, good):
    name = next(iter(good))
    slip = {name: good[name] / (1e9 if name == "c11" else 1e3)}
    with pytest.warns(ti.UnitWarning, match="looks like (km/s|GPa)"):
        assert np.isnan(make(**good | slip, invalid="nan").rho)


def in_mpa(rock):
    return ti.Medium(
        **{n: v / (1 if n == "rho" else 1e6) for n, v in vars(rock).items()}
    )


@pytest.mark.parametrize(
    ("make", "unit"),
    [
        (lambda: in_mpa(DOG), "MPa"),  # its c44 alone would pass for GPa
        (lambda: in_mpa(ti.rock("Muscovite crystal")), "MPa"),
        (lambda: in_mpa(ti.rocks()), "MPa"),
        (lambda: ti.Medium(c11=10, c33=7, c13=5, c44=1.4, c66=2.3, rho=2000), "GPa"),
        (lambda: ti.Medium(**vars(DOG) | {"rho": 2}), "g/cm³"),
        (lambda: ti.Medium(**vars(DOG) | {"c66": 2.3}), "GPa"),
        (lambda: ti.Medium.isotropic(vp=3, vs=1.5, rho=2400), "km/s"),
        (lambda: ti.Medium.isotropic(vp=3000, vs=1.5, rho=2400), "km/s"),
        (lambda: ti.Medium.isotropic(vp=3000, vs=1500, rho=[2400, 2.4]), "g/cm³"),
        (lambda: ti.Solid(stiffness=DOG.stiffness / 1e6, rho=2000), "MPa"),
        (lambda: ti.Solid.orthorhombic(**ALL[7][1] | {"vp0": 3, "vs0": 2}), "km/s"),
        (lambda: ti.Solid.orthorhombic(**ALL[7][1] | {"rho": 2.4}), "g/cm³"),
        (lambda: ti.Fluid(bulk_modulus=2.25, rho=1000), "GPa"),
        (lambda: fit(3, 2400), "km/s"),
        (lambda: fit(3000, 2.4), "g/cm³"),
        (lambda: saturate(porosity=0.2, mineral_modulus=37, invalid="nan"), "GPa"),
    ],
)
def test_one_slip_is_refused_by_its_name(make, unit):
    with pytest.raises(ValueError, match=f"units are mixed.*{unit}"):
        make()


def parts(speed=1.0, density=1.0):
    """A host, a fluid, a mineral, cracks and fractures, in units of these sizes."""
    modulus = density * speed**2
    return SimpleNamespace(
        host=ti.Medium.isotropic(vp=3000 / speed, vs=1500 / speed, rho=2300 / density),
        fluid=ti.Fluid(bulk_modulus=2.25e9 / modulus, rho=1000 / density),
        mineral=37e9 / modulus,
        etas=ti.CrackInfluence(eta1=0, eta2=2e-10 * modulus),
        cracks=ti.FractureSet(
            normal_compliance=1e-11 * modulus, tangential_compliance=2e-11 * modulus
        ),
    )


@pytest.mark.parametrize(
    "unitless",
    [
        lambda a, b: (
            ti.saturated(
                a.host, porosity=0.2, mineral_modulus=a.mineral, fluid=b.fluid
            ).poisson_axial
        ),
        lambda a, b: ti.hudson(a.host, 0.05, aspect_ratio=0.01, fluid=b.fluid).epsilon,
        lambda a, b: ti.cracked(a.host, 0.05, influence=b.etas).epsilon,
        lambda a, b: ti.fractured(a.host, b.cracks).epsilon2,
        lambda a, b: ti.backus(ti.stack([a.host, b.host]), [1, 1]).poisson_axial,
        lambda a, b: ti.reflection(a.host, ti.cracked(b.host, 0.05), 10).pp,
        lambda a, b: ti.nmo_ellipse([a.host, b.host], [1, 1]).fast / a.host.vp0,
    ],
)
def test_either_system_gives_one_answer_and_a_mixture_none(unitless):
    with pytest.warns(ti.UnitWarning):
        si, other = parts(), parts(speed=1000, density=1000)
        assert unitless(other, other) == pytest.approx(unitless(si, si))
        for pair in (si, other), (other, si):
            with pytest.raises(ValueError, match="units are mixed"):
                unitless(*pair)


def test_soft_sediments_raise_no_alarm():
    soft = ti.Medium.isotropic(
        vp=[1500, 150, 60], vs=[20, 80, 16], rho=[1400, 1600, 1100]
    )
    assert ti.Medium(**vars(soft)) == soft
    ti.Medium(**vars(soft) | {"c11": np.nan, "c33": np.nan, "c13": np.nan})
    linear_slip(soft[1], 0.01, aspect_ratio=0.01)


def test_one_element_in_mpa_is_masked_if_that_is_asked_for():
    both = {n: [v, v / (1 if n == "rho" else 1e6)] for n, v in vars(DOG).items()}
    with pytest.warns(ti.UnitWarning, match="MPa"):
        rocks = ti.Medium(**both, invalid="nan")
    assert rocks[0] == DOG and np.isnan(rocks.rho[1])
