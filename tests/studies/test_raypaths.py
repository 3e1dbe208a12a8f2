"""Ray paths, against energy velocities from the full stiffness tensor."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media
from tiseis_lib.studies.raypaths import ray_paths

SHALE, SAND = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
SILT = ti.rock("Mesaverde (5566.3) siltstone")
LAYERS = ti.stack([SHALE, SAND])


@pytest.mark.parametrize(
    ("wave", "time"), [("PP", 1.043351), ("SVSV", 2.012602), ("PSV", 1.483553)]
)
def test_a_layered_ray_lands_on_the_receiver_at_the_reference_time(wave, time):
    (ray,) = ray_paths(LAYERS, [400, 600], 2000, wave=wave)
    assert ray.time == pytest.approx(time, abs=1e-6)
    assert ray.depth.tolist() == [0, 400, 1000, 400, 0]
    assert ray.distance[[0, -1]] == pytest.approx([0, 2000], abs=1e-7)


@pytest.mark.parametrize(
    ("wave", "down", "up"), [("PSV", "P", "SV"), ("SHSH", "SH", "SH")]
)
def test_each_segment_follows_the_energy_of_a_wave_that_obeys_snell(wave, down, up):
    (ray,) = ray_paths(LAYERS, [400, 600], 1500, wave=wave)
    slopes = np.diff(ray.distance) / abs(np.diff(ray.depth))
    angles = np.linspace(0, 70, 7001)
    legs = [(SHALE, down), (SAND, down), (SAND, up), (SHALE, up)]
    for slope, (rock, leg) in zip(slopes, legs, strict=True):
        speed, energy, _ = eigen_solve(rock, angles, leg)
        p = np.sin(np.radians(angles)) / speed
        expected = np.interp(ray.slowness, p, energy[:, 0] / energy[:, 2])
        assert slope == pytest.approx(expected, rel=1e-6)


def test_an_isotropic_conversion_point_obeys_snell():
    rock = ti.Medium.isotropic(vp=3000, vs=1500, rho=2400)
    (ray,) = ray_paths(rock, 1000, 2500, wave="PSV")
    legs = np.array([ray.reflection_point, 2500 - ray.reflection_point])
    sines = legs / np.hypot(legs, 1000)
    assert sines[0] / sines[1] == pytest.approx(2, rel=1e-10)


@pytest.mark.parametrize(
    ("layers", "thickness", "offset"),
    [
        (ti.rock("shale (5000) at 0 MPa"), 1000, 1800),
        (ti.rock("Mesaverde (5501) clayshale"), 1000, 200),
        (ti.rock("Mesaverde (5501) clayshale"), 1000, 0),
        (SILT, 1000, 10_000),
        (ti.stack([SILT, SHALE, SILT]), [300, 100, 700], 12_000),
    ],
)
def test_a_fold_gives_every_arrival_its_own_ray(layers, thickness, offset):
    rays = ray_paths(layers, thickness, offset, wave="SVSV")
    times = ti.arrivals(layers, thickness, offset, wave="SVSV")
    assert len(rays) == 3
    assert [ray.time for ray in rays] == pytest.approx(times, rel=1e-12)
    assert [ray.distance[-1] for ray in rays] == pytest.approx([offset] * 3, abs=1e-6)


@pytest.mark.parametrize("wave", ["PP", "SVSV", "SHSH", "PSV"])
def test_rays_through_random_stacks_match_the_arrivals(wave):
    media, h = random_media(30, seed=4), [200, 500, 300]
    for i, offset in enumerate(np.linspace(100, 5000, 10)):
        layers = media[3 * i : 3 * i + 3]
        rays = ray_paths(layers, h, offset, wave=wave)
        times = ti.arrivals(layers, h, offset, wave=wave)
        assert [ray.time for ray in rays] == pytest.approx(times, rel=1e-10)
        assert np.allclose([ray.distance[-1] for ray in rays], offset, rtol=1e-6)


def test_a_negative_offset_mirrors_the_ray():
    (left,), (right,) = (ray_paths(SHALE, 1000, x, wave="PSV") for x in (-900, 900))
    assert (left.time, left.slowness) == (right.time, -right.slowness)
    assert left.reflection_point == -right.reflection_point


def test_a_missing_value_gives_one_path_of_nan():
    no_delta = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=0.1, delta=np.nan, gamma=0.1, rho=2400
    )
    for (ray,) in ray_paths(no_delta, 1000, 500), ray_paths(SHALE, 1000, np.nan):
        assert np.isnan([ray.time, ray.slowness, ray.reflection_point]).all()


@pytest.mark.parametrize(
    ("layers", "thickness", "offset", "wave", "message"),
    [
        (SHALE, 0, 500, "PP", "thickness must be positive"),
        (LAYERS, [400], 500, "PP", "thickness has length 1"),
        (LAYERS, 400, 500, "PP", "one rock or stack"),
        (SHALE, 1000, [500, 600], "PP", "one offset"),
        (SHALE, 1000, 500, "P", "unknown wave"),
    ],
)
def test_bad_input_is_refused(layers, thickness, offset, wave, message):
    with pytest.raises(ValueError, match=message):
        ray_paths(layers, thickness, offset, wave=wave)
