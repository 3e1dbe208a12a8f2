"""The singularities, against a search and a count that share no code with them."""

import numpy as np
import pytest
from scipy.optimize import minimize

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, christoffel, triclinic, unit
from tiseis_lib.studies.singularities import Singularity, singularities

ISOTROPIC = ti.Medium.isotropic(vp=3000, vs=1700, rho=2300)


def fractured(rock, normal, tangential):
    one = ti.FractureSet.from_weaknesses(rock, normal=normal, tangential=tangential)
    return ti.fractured(rock, one)


def orthorhombic(seed):
    c = triclinic(seed, strength=0.1).stiffness
    kept = np.diag(np.diag(c))
    kept[:3, :3] = c[:3, :3]
    return ti.Solid(stiffness=kept, rho=2400)


def gap(rock, polar, azimuth):
    squares = np.linalg.eigvalsh(christoffel(rock, unit(polar, azimuth)))
    return squares[..., 1] / squares[..., 0] - 1


def half_turns(rock, found):
    """Of the slow polarization, on a small loop round the direction."""
    n = unit(found.polar, found.azimuth)
    p = np.linalg.eigh(christoffel(rock, n))[1][:, 2]
    first = np.cross(n, [1, 2, -3])
    first /= np.linalg.norm(first)
    loop = np.linspace(0, 2 * np.pi, 4001)[:, None]
    ring = n + 1e-5 * (np.cos(loop) * first + np.sin(loop) * np.cross(n, first))
    slow = np.linalg.eigh(christoffel(rock, ring))[1][..., 0]
    across = np.cross(p * np.sign(p @ n), first)
    angle = np.unwrap(2 * np.arctan2(slow @ across, slow @ first))
    return round((angle[-1] - angle[0]) / (2 * np.pi))


ROCKS = [STANDARD, fractured(DOG, 0.1, 0.2), *map(orthorhombic, range(12))]


@pytest.mark.parametrize("rock", ROCKS)
def test_a_search_finds_no_other(rock):
    found = singularities(rock)
    assert all(gap(rock, s.polar, s.azimuth) < 1e-12 for s in found)
    known = np.array([unit(s.polar, s.azimuth) for s in found])
    grid = np.meshgrid(*[np.arange(-1.0, 92)] * 2)
    values = gap(rock, *grid)
    around = np.lib.stride_tricks.sliding_window_view(values, (3, 3)).min(axis=(2, 3))
    hits = 0
    for start in np.stack(grid, -1)[1:-1, 2:-1][(values[1:-1, 1:-1] == around)[:, 1:]]:
        best = minimize(
            lambda x: gap(rock, *x),
            start,
            method="Nelder-Mead",
            options={"xatol": 1e-8, "fatol": 1e-12},
        )
        if best.fun < 1e-8:
            hits += 1
            assert np.linalg.norm(known - abs(unit(*best.x)), axis=1).min() < 1e-5
    assert hits


@pytest.mark.parametrize("rock", [*ROCKS, *map(orthorhombic, range(12, 60))])
def test_the_polarization_turns_twice_over_the_sphere(rock):
    """By the theorem of Poincaré and Hopf, so a missed singularity would show."""
    total = 0
    for found in singularities(rock):
        assert found.kind == "point"
        turns = half_turns(rock, found)
        assert abs(turns) == 1
        total += turns * 2 ** np.sum(unit(found.polar, found.azimuth) > 1e-9)
    assert total == 4


def test_ti_rock_has_a_kiss_and_a_line_where_sv_crosses_sh():
    angles = np.linspace(0.5, 89.9, 2000)
    for rock in ti.rocks():
        if np.isnan(rock.gamma) or np.isnan(rock.delta) or abs(rock.gamma) < 1e-9:
            continue
        kiss, *line = singularities(rock)
        assert kiss == Singularity(0, 0, "kiss")
        speeds = ti.phase_velocities(rock, angles)
        crossings = angles[1:][np.diff(speeds.sv > speeds.sh)]
        assert [s.kind for s in line] == ["line"] * 2 * len(crossings)
        assert [s.polar for s in line] == pytest.approx([*crossings] * 2, abs=0.05)


def test_the_kiss_and_the_line_turn_with_the_axis():
    cone = singularities(DOG)[1].polar
    found = singularities(ti.Solid.from_medium(DOG, axis_tilt=90))
    assert [s.kind for s in found] == ["line", "kiss", "line"]
    angles = [ti.angle_to_axis(s.polar, s.azimuth, axis_tilt=90) for s in found]
    assert angles == pytest.approx([cone, 0, cone], abs=1e-9)


@pytest.mark.parametrize("weakness", [1e-9, 1e-6, 0.1, 0.6])
def test_one_set_leaves_isotropic_rock_ti(weakness):
    found = singularities(fractured(ISOTROPIC, weakness / 2, weakness))
    assert [s.kind for s in found] == ["line", "kiss", "line"]


def test_a_whole_mirror_plane_can_be_singular():
    plane = [Singularity(90, 0, "line"), Singularity(90, 90, "line")]
    shared = {"vp0": 3000, "vs0": 1500, "rho": 2400}
    ti_rock = ti.Medium.from_thomsen(**shared, epsilon=0.2, delta=0.1, gamma=0)
    assert singularities(ti_rock) == [Singularity(0, 0, "kiss"), *plane]
    rock = ti.Solid.orthorhombic(
        **shared,
        **{"epsilon1": 0.2, "epsilon2": 0.2, "delta1": 0.1, "delta2": 0, "delta3": 0},
        **{"gamma1": 0, "gamma2": 0},
    )
    assert gap(rock, 90, np.arange(90)).max() < 1e-12
    assert singularities(rock)[-2:] == plane


def test_fractures_that_cannot_slide_leave_the_kiss():
    assert singularities(fractured(DOG, 0.1, 0))[0] == Singularity(0, 0, "kiss")


def test_shear_waves_that_never_split():
    elliptical = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=0.2, delta=0.2, gamma=0, rho=2400
    )
    for rock in ISOTROPIC, elliptical, fractured(ISOTROPIC, 0, 0):
        assert singularities(rock) == [Singularity(0, 0, "everywhere")]


def test_where_p_meets_a_shear_wave_is_left_out():
    c = np.diag([10, 10, 10, 9, 1, 9.5])
    c[0, 2] = c[2, 0] = -0.5
    rock = ti.Solid(stiffness=1e9 * c, rho=2000)
    speeds = ti.plane_waves(rock, np.arange(0, 90, 0.01), 0)
    assert (speeds.p.speed / speeds.s1.speed).min() < 1.0001
    assert all(gap(rock, s.polar, s.azimuth) < 1e-12 for s in singularities(rock))


@pytest.mark.parametrize(
    ("rock", "words"),
    [
        (STANDARD.rotated(azimuth=30), "must be mirror planes, but c16"),
        (fractured(DOG, 0.95, 0), "fastest wave along each axis, but c11"),
        (
            ti.Medium(c11=20e9, c33=12e9, c13=-4e9, c44=4e9, c66=6e9, rho=2000),
            r"c13 \+ c55 is 0",
        ),
    ],
)
def test_refusals(rock, words):
    with pytest.raises(ValueError, match=words):
        singularities(rock)
