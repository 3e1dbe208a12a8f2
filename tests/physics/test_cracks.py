"""Cracked rock, against the inverse of the full compliance matrix."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tiseis_lib.papers import berryman

HOST = ti.Medium.isotropic(vp=4000, vs=2200, rho=2400)
ETAS = ti.CrackInfluence(eta1=-4e-12, eta2=9e-11, eta3=-5e-11, eta4=7e-12, eta5=3e-11)
SHARES = {"aligned": [0, 0, 1], "random_vertical": [0.5, 0.5, 0]}


def by_matrices(host, density, orientation, skempton):
    a = density * np.array(SHARES[orientation])
    p, q = ETAS.eta1 * a + ETAS.eta4 * a**2, ETAS.eta2 * a + ETAS.eta5 * a**2
    block = p[:, None] + p + 2 * np.diag(q) + 2 * ETAS.eta3 * np.outer(a, a)
    beta = block.sum(axis=1)
    extra = np.diag([0, 0, 0, *2 * (q.sum() - q)])
    extra[:3, :3] = block - skempton * np.outer(beta, beta) / beta.sum()
    return np.linalg.inv(np.linalg.inv(host.stiffness) + extra)


@pytest.mark.parametrize("host", [HOST, ti.rock("Taylor sandstone")])
@pytest.mark.parametrize("orientation", SHARES)
@pytest.mark.parametrize("skempton", [0, 0.6, 1])
def test_against_the_full_matrices(host, orientation, skempton):
    rock = ti.cracked(
        host, 0.1, orientation=orientation, influence=ETAS, skempton=skempton
    )
    assert_allclose(
        rock.stiffness, by_matrices(host, 0.1, orientation, skempton), rtol=1e-11
    )
    assert rock.rho == host.rho


@pytest.mark.parametrize("skempton", [0, 1])
def test_no_cracks_leave_the_host(skempton):
    assert_allclose(ti.cracked(HOST, 0, skempton=skempton).stiffness, HOST.stiffness)


@pytest.mark.parametrize("orientation", SHARES)
def test_trapped_fluid_restores_the_bulk_modulus_and_leaves_shear_alone(orientation):
    dry, wet = ti.cracked(HOST, 0.1, orientation=orientation, skempton=[0, 1])
    bulk = [np.linalg.inv(m.stiffness)[:3, :3].sum() for m in (HOST, wet, dry)]
    assert bulk[1] == pytest.approx(bulk[0], rel=1e-12, abs=0)
    assert bulk[2] > 1.2 * bulk[0]
    assert (wet.c44, wet.c66) == (dry.c44, dry.c66)


@pytest.mark.parametrize("orientation", SHARES)
def test_default_cracks_are_nearly_elliptical_and_never_warn(orientation):
    hosts = ti.Medium.isotropic(vp=np.linspace(1900, 9000, 40), vs=1500, rho=2400)
    rocks = ti.cracked(hosts[:, None], np.linspace(0, 0.3, 7), orientation=orientation)
    assert rocks.shape == (40, 7)
    assert abs(rocks.zeta_m).max() < 0.005


def test_everything_broadcasts_and_scalars_stay_scalars():
    etas = ti.CrackInfluence(eta1=0, eta2=np.array([5e-11, 9e-11])[:, None, None])
    rocks = ti.cracked(HOST, [0.02, 0.05, 0.1], influence=etas, skempton=[[0], [0.5]])
    one = ti.cracked(
        HOST, 0.1, influence=ti.CrackInfluence(eta1=0, eta2=9e-11), skempton=0.5
    )
    assert rocks.shape == (2, 2, 3)
    assert rocks[1, 1, 2] == one
    assert isinstance(one.c33, float)


def test_missing_values_pass_quietly():
    rocks = ti.cracked(HOST, [0.1, np.nan, 0.1], skempton=[0, 0, np.nan])
    assert np.isnan(rocks.c33).tolist() == [False, True, True]
    assert np.isnan(rocks.c44).tolist() == [False, True, False]
    hosts = ti.Medium.isotropic(vp=[4000, np.nan], vs=2200, rho=2400)
    assert np.isnan(ti.cracked(hosts, 0.1).c11).tolist() == [False, True]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crack_density": [0.1, -0.2]}, r"at least 0.*-0\.2 at index 1"),
        ({"crack_density": np.inf}, "crack_density must be finite"),
        ({"skempton": 1.1}, r"from 0 to 1.*1\.1"),
        ({"skempton": -0.1}, "from 0 to 1"),
        ({"orientation": "HTI"}, "'aligned', 'random_vertical'"),
        ({"crack_density": [0.1, 0.2], "skempton": [0, 0.5, 1]}, "do not broadcast"),
        ({"host": ti.rock("Dog Creek shale")}, "isotropic host.*influence"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ValueError, match=message):
        ti.cracked(**{"host": HOST, "crack_density": 0.1, **changes})


def test_wrong_types():
    with pytest.raises(TypeError, match="must be a CrackInfluence"):
        ti.cracked(HOST, 0.1, influence=(0, 1e-10))
    with pytest.raises(TypeError, match="expected a Medium"):
        ti.cracked("granite", 0.1)


def test_influence_in_the_papers_unit_is_noticed():
    with pytest.warns(ti.UnitWarning, match="1/GPa"):
        ti.CrackInfluence(eta1=0, eta2=0.1941)


def test_influence_is_a_frozen_value():
    given = np.array([1e-10, 2e-10])
    etas = ti.CrackInfluence(eta1=0, eta2=given)
    given[0] = 0
    for twin in (etas, copy.deepcopy(etas), pickle.loads(pickle.dumps(etas))):
        assert twin == ti.CrackInfluence(eta1=0, eta2=[1e-10, 2e-10]) != ETAS
        assert hash(twin) == hash(etas)
        with pytest.raises(ValueError, match="read-only"):
            twin.eta2[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        etas.eta1 = 1


@pytest.mark.parametrize(
    ("orientation", "inside", "outside"),
    [("aligned", 0.242, 0.243), ("random_vertical", 0.1, 0.102)],
)
def test_cracks_that_would_stiffen_the_rock_are_refused(orientation, inside, outside):
    how = {
        "orientation": orientation,
        "influence": berryman.influence(2, orientation=orientation),
    }
    ti.cracked(berryman.host(2), np.linspace(0, inside), **how)
    past = [outside, outside + 0.001]
    with pytest.raises(ValueError, match=f"stiffen.*extrapolate.*= {outside}"):
        ti.cracked(berryman.host(2), past, **how)
    rocks = ti.cracked(berryman.host(2), past, extrapolate=True, **how)
    assert rocks.c33[1] > rocks.c33[0]


@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("orientation", ["aligned", "random_vertical"])
@pytest.mark.parametrize("parameters", ["reconstructed", "printed"])
def test_the_papers_own_densities_are_allowed(number, orientation, parameters):
    how = {"orientation": orientation, "parameters": parameters}
    his = berryman.crack_densities(number=number, orientation=orientation)
    etas, host = berryman.influence(number, **how), berryman.host(number)
    rocks = ti.cracked(host, his, orientation=orientation, influence=etas)
    assert rocks == ti.berryman_model(number, his, **how)


def test_berryman_model_goes_past_its_range_only_if_asked_and_stable():
    for density, orientation in (0.11, "random_vertical"), (0.5, "aligned"):
        with pytest.raises(ValueError, match="stiffen"):
            ti.berryman_model(2, density, orientation=orientation)
    assert round(ti.berryman_model(2, 0.5, extrapolate=True).c33 / 1e9, 1) == 26.7
    for density in (0.6, 1, 10):
        with pytest.raises(ValueError, match=f"not stable.*crack_density = {density}"):
            ti.berryman_model(2, density, extrapolate=True)


@pytest.mark.parametrize(
    ("number", "options", "message"),
    [
        (3, {}, "choose from 1, 2"),
        (True, {}, "choose from 1, 2"),
        ([1, 2], {}, "choose from 1, 2"),
        (1, {"parameters": "fitted"}, "'reconstructed', 'printed'"),
        (1, {"orientation": "VTI"}, "'aligned', 'random_vertical'"),
    ],
)
def test_unknown_models(number, options, message):
    with pytest.raises(ValueError, match=message):
        ti.berryman_model(number, 0.1, **options)
