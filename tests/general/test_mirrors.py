"""Finding a rock's mirror planes, and η in their axes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, transformed, triclinic, unit

HOST = ti.Medium.isotropic(vp=4000, vs=2300, rho=2400)


def cracked(*sets):
    """The host with sets of fractures, each given by its weakness and its azimuth."""
    return ti.fractured(
        HOST,
        [
            ti.FractureSet.from_weaknesses(
                HOST, normal=w, tangential=w / 2, axis_azimuth=a
            )
            for w, a in sets
        ],
    )


def cubic():
    c = HOST.stiffness + np.diag([0, 0, 0, 9e9, 9e9, 9e9])
    return ti.Solid(stiffness=c, rho=2400)


KINDS = {
    "orthorhombic": STANDARD,
    "tetragonal": cracked((0.2, 0), (0.2, 90)),
    "cubic": cubic(),
    "TI": ti.Solid.from_medium(DOG),
    "isotropic": ti.Solid.from_medium(HOST),
}


def off_entries(rock):
    c = np.triu(rock.stiffness, 1)[:, 3:]
    return abs(c).max() / rock.stiffness.max()


def test_the_standard_models_etas():
    etas = [STANDARD.eta1, STANDARD.eta2, STANDARD.eta3]
    assert_allclose(etas, [0.2113, 0.3969, 0.1944], atol=5e-5)
    between = (0.2113 + 0.3969) / 2 - 0.1944 / 4
    assert_allclose(STANDARD.eta_at([0, 45, 90]), [0.3969, between, 0.2113], atol=1e-4)
    assert_allclose(KINDS["TI"].eta_at([0, 30, 90]), DOG.eta)


@pytest.mark.parametrize("kind", KINDS)
def test_any_turn_is_undone_and_the_angles_restore_it(kind):
    assert KINDS[kind].aligned() == KINDS[kind]
    for matrix in Rotation.random(10, random_state=1).as_matrix():
        rock = transformed(KINDS[kind], matrix)
        aligned, angles = rock.aligned(), rock.orientation()
        assert off_entries(aligned) < 1e-9
        twisted = aligned.rotated(azimuth=angles.twist)
        again = twisted.rotated(tilt=angles.tilt, azimuth=angles.azimuth)
        assert_allclose(again.stiffness, rock.stiffness, atol=100)


@pytest.mark.parametrize(
    ("rock", "angles"),
    [
        (STANDARD.rotated(azimuth=30), (0, 30, 0)),
        (STANDARD.rotated(azimuth=70), (0, -20, 0)),
        (STANDARD.rotated(tilt=70), (20, 180, 0)),
        (STANDARD.rotated(azimuth=10).rotated(tilt=20, azimuth=250), (20, 250, 10)),
        (ti.Solid.from_medium(DOG, axis_tilt=70, axis_azimuth=100), (70, 100, 0)),
        (ti.Solid.from_medium(DOG, axis_tilt=90, axis_azimuth=100), (0, 10, 0)),
        (cracked((0.2, 0), (0.2, 60)), (0, 30, 0)),
    ],
)
def test_the_choice_of_axes(rock, angles):
    found = rock.orientation()
    assert_allclose([found.tilt, found.azimuth, found.twist], angles, atol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_a_matrix_rounded_to_a_hundredth_of_a_gigapascal(seed):
    tilt, azimuth = np.random.default_rng(seed).uniform([5, 0], [40, 360])
    for rock in STANDARD, KINDS["TI"]:
        c = rock.rotated(tilt=tilt, azimuth=azimuth).stiffness.round(-7)
        found = ti.Solid(stiffness=c, rho=rock.rho).orientation()
        miss = unit(found.tilt, found.azimuth) - unit(tilt, azimuth)
        assert np.degrees(np.linalg.norm(miss)) < 0.5


@pytest.mark.parametrize("rock", [triclinic(0), cracked((0.3, 0), (0.15, 50))])
def test_a_rock_with_no_three_mirror_planes_is_refused(rock):
    with pytest.raises(ValueError, match=r"no three mirror planes.*departure = "):
        rock.aligned()
    nearest, rest = rock.orientation(tolerance=0.5), rock.aligned(tolerance=0.5).kelvin
    share = np.linalg.norm(np.triu(rest, 1)[:, 3:]) * 2**0.5 / np.linalg.norm(rest)
    assert nearest.departure == pytest.approx(share)


@pytest.mark.parametrize("tolerance", [0.002, 0.01, 1])
def test_the_tolerance_does_not_change_the_axis_of_a_ti_rock(tolerance):
    for rock in ti.rocks():
        tilted = ti.Solid.from_medium(rock, axis_tilt=60)
        assert tilted.orientation(tolerance=tolerance).tilt == pytest.approx(60)
