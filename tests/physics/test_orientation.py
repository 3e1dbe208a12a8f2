"""Tilted and horizontal axes, against a stiffness tensor that is really turned."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import tiseis_lib as ti
from tests.support.oracle import random_media, tensor
from tiseis_lib.papers import berryman

MEDIA = [*ti.rocks()[::6], ti.berryman_model(1, 0.2), *random_media(10, seed=3)]
POLAR, AZIMUTH = np.random.default_rng(5).uniform(-360, 360, (2, 40))


def turned_waves(medium, tilt, axis_azimuth):
    """Speeds, rising, and their polarizations, with the axis turned into the earth."""
    r = Rotation.from_euler("yz", [tilt, axis_azimuth], degrees=True).as_matrix()
    a = np.einsum("ia,jb,kc,ld,abcd->ijkl", r, r, r, r, tensor(medium), optimize=True)
    directions = Rotation.from_euler("yz", np.c_[POLAR, AZIMUTH], degrees=True)
    n = directions.apply([0, 0, 1])
    squares, motions = np.linalg.eigh(np.einsum("ijkl,nj,nl->nik", a, n, n))
    return np.sqrt(squares), motions


@pytest.mark.parametrize(("tilt", "bearing"), [(0, 0), (90, 0), (90, 125), (37, -70)])
def test_any_axis_against_a_rotated_tensor(tilt, bearing):
    angle = ti.angle_to_axis(POLAR, AZIMUTH, axis_tilt=tilt, axis_azimuth=bearing)
    assert ((angle >= 0) & (angle <= 90)).all()
    for medium in MEDIA:
        v = ti.phase_velocities(medium, angle)
        solved, _ = turned_waves(medium, tilt, bearing)
        assert_allclose(np.sort([v.p, v.sv, v.sh], axis=0).T, solved, rtol=1e-10)


def test_hti_sh_is_the_wave_that_moves_parallel_to_the_fractures():
    for medium in MEDIA:
        solved, motions = turned_waves(medium, 90, 0)
        across = abs(motions[:, 0, :])  # the fractures' normal is x
        assert across.min(axis=1).max() < 1e-8
        sh = berryman.hti_phase_velocity(medium, POLAR, azimuth=AZIMUTH, wave="SH")
        assert_allclose(sh, solved[np.arange(40), across.argmin(axis=1)], rtol=1e-10)


def test_reference_values():
    rock = ti.rock("Taylor sandstone")
    angles = ti.angle_to_axis(30, [20, 45], axis_tilt=90)
    assert round(angles[0], 3) == 61.976
    assert ti.phase_velocity(rock, angles).round(2).tolist() == [3579.09, 3638.14]


def test_small_angles_keep_their_digits():
    near = ti.angle_to_axis(40 + 1e-7, 25, axis_tilt=40, axis_azimuth=25)
    assert near == pytest.approx(1e-7, rel=1e-6)


def test_shapes_and_missing_values():
    assert isinstance(ti.angle_to_axis(30, 20, axis_tilt=90), float)
    angles = ti.angle_to_axis([[10], [20]], [0, np.nan, 90], axis_tilt=0)
    assert_allclose(angles, [[10, np.nan, 10], [20, np.nan, 20]])


def test_refusals():
    with pytest.raises(ValueError, match="axis_tilt must be finite"):
        ti.angle_to_axis(30, 20, axis_tilt=np.inf)
    with pytest.raises(ValueError, match=r"polar has shape \(2,\), azimuth has shape"):
        ti.angle_to_axis([10, 20], [0, 45, 90], axis_tilt=90)
