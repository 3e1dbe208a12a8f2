"""Exact times: reference values, and a second ray tracer that shoots by phase angle."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media

DOG, TAYLOR = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
SILTSTONE = ti.rock("Mesaverde (5566.3) siltstone")
CLAYSHALE = ti.rock("Mesaverde (5501) clayshale")
REFLECTIONS = ["PP", "SVSV", "SHSH", "PSV"]


@pytest.mark.parametrize(
    ("name", "wave", "times"),
    [
        ("Dog Creek shale", "PP", [1.093810, 1.169077, 1.417187]),
        ("Dog Creek shale", "SVSV", [2.454433, 2.554809, 3.059487]),
        ("Dog Creek shale", "SHSH", [2.465674, 2.594224, 3.054800]),
        ("Mesaverde (4903) mudshale", "PP", [0.451318, 0.480532, 0.593170]),
        ("Mesaverde (4903) mudshale", "SVSV", [0.804937, 0.910502, 1.179056]),
    ],
)
def test_reference_times_in_one_layer(name, wave, times):
    found = ti.traveltime(ti.rock(name), 1000, [500, 1000, 2000], wave=wave)
    assert_allclose(found, times, rtol=0, atol=5e-7)


@pytest.mark.parametrize(
    ("wave", "times"),
    [
        ("PP", [0.862881, 1.043351]),
        ("SVSV", [1.710071, 2.012602]),
        ("PSV", [1.285761, 1.483553]),
    ],
)
def test_reference_times_in_two_layers(wave, times):
    found = ti.traveltime(ti.stack([DOG, TAYLOR]), [400, 600], [1000, 2000], wave=wave)
    assert_allclose(found, times, rtol=0, atol=5e-7)


@pytest.mark.parametrize(
    ("rock", "offset", "times"),
    [
        (ti.rock("shale (5000) at 0 MPa"), 1800, [1.443665, 1.484390, 1.494198]),
        (CLAYSHALE, 200, [0.970628, 1.027236, 1.145453]),
        (SILTSTONE, 10_000, [3.795426, 3.803585, 4.838569]),
    ],
)
def test_reference_triplications(rock, offset, times):
    found = ti.arrivals(rock, 1000, offset, wave="SVSV")
    assert_allclose(found, times, rtol=0, atol=5e-7)
    assert ti.traveltime(rock, 1000, offset, wave="SVSV") == found[0]
    split = ti.arrivals(ti.stack([rock] * 3), [100, 650, 250], offset, wave="SVSV")
    assert_allclose(split, found, rtol=1e-12)


def times_by_shooting(rock, wave, ray_angles):
    """For each direction, every time over 1 m, from the energy velocity's direction."""

    def direction(phase_angle):
        energy = eigen_solve(rock, phase_angle, wave)[1]
        return np.degrees(np.arctan2(energy[..., 0], energy[..., 2]))

    grid = np.linspace(-80.001, 170, 2501)
    directions = direction(grid)
    for target in ray_angles:
        miss = directions - target
        cells = np.flatnonzero((miss[:-1] * miss[1:] < 0) & (abs(np.diff(miss)) < 180))
        roots = [
            brentq(lambda a, t=target: direction(a) - t, grid[i], grid[i + 1])
            for i in cells
        ]
        yield np.sort(1 / np.linalg.norm(eigen_solve(rock, roots, wave)[1], axis=-1))


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_every_branch_in_all_rocks_and_random_ones(wave):
    offsets = np.array([30, 700, 1650, 2100, 4000, 10_000, 40_000])
    angles = np.degrees(np.arctan2(offsets, 2000))
    triplications = 0
    for rock in [*ti.rocks(), *random_media(25, seed=3)]:
        expected = list(times_by_shooting(rock, wave, angles))
        for offset, times in zip(offsets, expected, strict=True):
            found = ti.arrivals(rock, 1000, offset, wave=wave * 2)
            assert_allclose(found, times * np.hypot(offset, 2000), rtol=1e-10)
            triplications += found.size > 1
        speed = ti.group_velocity_along(rock, angles, wave=wave)
        assert_allclose(speed, [1 / times[0] for times in expected], rtol=1e-10)
    assert (triplications > 30) if wave == "SV" else (triplications == 0)


def test_branches_appear_right_at_the_cusps():
    for rock in ti.rocks():
        for ray in ti.group_velocity(rock, ti.cusps(rock), wave="SV").ray_angle:
            offset = 2000 * abs(np.tan(np.radians(ray)))
            counts = [
                ti.arrivals(rock, 1000, offset * (1 + side), wave="SVSV").size
                for side in (-1e-8, 1e-8)
            ]
            assert abs(counts[0] - counts[1]) == 2


def descend(rock, p, wave, bracket=(-89.999, 89.999)):
    """dx/dz and dt/dz of the ray with slowness p, from Snell's law for the angle."""
    angle = brentq(
        lambda a: np.sin(np.radians(a)) / eigen_solve(rock, a, wave)[0] - p,
        *bracket,
        xtol=1e-14,
    )
    energy = eigen_solve(rock, angle, wave)[1]
    return np.array([energy[0], 1]) / energy[2]


@pytest.mark.parametrize(
    ("wave", "legs"),
    [("PP", "P P"), ("SVSV", "SV SV"), ("SHSH", "SH SH"), ("PSV", "P SV")],
)
def test_rays_shot_through_random_stacks_are_found(wave, legs):
    rng = np.random.default_rng(5)
    farthest = 0
    for _ in range(8):
        layers, h = ti.rocks()[rng.choice(58, 4)], rng.uniform(20, 800, 4)
        limit = 1 / ti.phase_velocity(layers, 90, wave=legs.split()[0]).max()
        for p in limit * np.array([0.1, 0.6, 0.9, 0.99, 0.9995]):
            x, t = sum(
                thickness * descend(rock, p, leg)
                for rock, thickness in zip(layers, h, strict=True)
                for leg in legs.split()
            )
            assert abs(ti.arrivals(layers, h, x, wave=wave) / t - 1).min() < 1e-10
            farthest = max(farthest, x / h.sum())
    assert farthest > 10


def test_second_branch_under_another_rock():
    p = 1.005 / SILTSTONE.vs0
    x, t = 800 * descend(DOG, p, "SV") + 1200 * descend(SILTSTONE, p, "SV", (90, 105))
    found = ti.arrivals(ti.stack([DOG, SILTSTONE]), [400, 600], x, wave="SVSV")
    assert found.size == 3
    assert abs(found / t - 1).min() < 1e-10


def test_too_many_branches_are_refused_only_at_offsets_that_they_reach():
    scale = 1 + 1e-5 * np.arange(12)
    fields = {c: getattr(SILTSTONE, c) for c in ("c11", "c33", "c13", "c44", "c66")}
    layers = ti.Medium(**fields, rho=SILTSTONE.rho * scale)
    with pytest.raises(ValueError, match="cannot trace every SV branch"):
        ti.traveltime(layers, [100] * 12, 12_000, wave="SVSV")
    one = ti.traveltime(SILTSTONE, 1200, 500, wave="SVSV")
    assert_allclose(ti.traveltime(layers, [100] * 12, 500, wave="SVSV"), one, rtol=1e-4)


@pytest.mark.parametrize("wave", REFLECTIONS)
def test_splitting_reordering_and_reciprocity(wave):
    x = np.linspace(0, 10_000, 41)
    for seed in range(6):
        layers, h = random_media(3, seed), np.array([200, 300, 500])
        t = ti.traveltime(layers, h, x, wave=wave)
        assert np.isfinite(t).all()
        split = ti.traveltime(layers[[2, 0, 1, 2]], [150, 200, 300, 350], x, wave=wave)
        assert_allclose(split, t, rtol=1e-11)
        assert_allclose(ti.traveltime(layers, h, -x, wave=wave), t, rtol=1e-14)
        assert_allclose(
            ti.traveltime(layers, 3 * h, 3 * x, wave=wave), 3 * t, rtol=1e-11
        )


def test_speed_along_and_across_the_axis():
    rocks = ti.rocks()
    for wave in ("P", "SV", "SH"):
        for angle in (0, 90, 180, -90):
            along = ti.group_velocity_along(rocks, angle, wave=wave)
            assert_allclose(
                along, ti.phase_velocity(rocks, angle, wave=wave), rtol=1e-11
            )


def test_zero_offset_lists_both_mirror_rays_of_a_fold_on_the_axis():
    times = ti.arrivals(CLAYSHALE, 1000, 0, wave="SVSV")
    assert times.size == 3
    assert_allclose(times[:2], [2000 / CLAYSHALE.vs0, times[2]], rtol=1e-12)
    assert ti.arrivals(DOG, 1000, 0, wave="SVSV").size == 1


@pytest.mark.parametrize("coupling", [0, 1e-9, 1e-4])
def test_p_and_sv_that_nearly_touch(coupling):
    rock = ti.Medium(
        c11=12e9, c33=10e9, c13=-3e9 * (1 - coupling), c44=3e9, c66=3e9, rho=2000
    )
    # The P wavefront is convex, so its time is the latest of all plane waves' times.
    angle = np.r_[np.linspace(0, 90, 90_001), rock.theta_m + np.arange(-999, 999) / 1e5]
    slowness = 1 / ti.phase_velocity(rock, angle)
    for x in (100, 1500, 2000, 9000):
        plane = slowness * (
            x * np.sin(np.radians(angle)) + 2000 * np.cos(np.radians(angle))
        )
        assert_allclose(ti.traveltime(rock, 1000, x), plane.max(), rtol=1e-7)
        assert ti.arrivals(rock, 1000, x, wave="SVSV").size in (1, 3)


def test_rocks_broadcast_against_offsets():
    offsets = np.array([0, 800, np.nan, 5000])
    times = ti.traveltime(ti.rocks()[:, None], 1000, offsets, wave="SVSV")
    assert times.shape == (58, 4)
    for i in (0, 6, 57):
        assert_allclose(
            times[i], ti.traveltime(ti.rocks()[i], 1000, offsets, wave="SVSV")
        )
    assert np.isnan(times[:, 2]).all()
    assert ti.traveltime(ti.rocks()[:4], 1000, offsets)[3] == ti.traveltime(
        ti.rocks()[3], 1000, 5000
    )


@pytest.mark.parametrize("wave", ["PP", "SVSV", "SHSH", "PSV"])
def test_an_array_of_rocks_has_the_times_of_each_alone(wave):
    no_gamma = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=0.2, delta=0.1, gamma=np.nan, rho=2000
    )
    no_delta = dataclasses.replace(DOG, c13=np.nan)
    touching = ti.Medium(c11=12e9, c33=10e9, c13=-3e9, c44=3e9, c66=3e9, rho=2000)
    water = [ti.Medium.fluid(vp=1500, rho=1000)] * (wave == "PP")
    odd = [no_gamma, no_delta, touching, *water, *random_media(60, seed=11)]
    rocks = ti.stack([*odd, *ti.rocks()])
    offsets = np.r_[0, -300, np.nan, np.geomspace(1, 2e4, 60), 1e7, 1e20]
    alone = [ti.traveltime(rock, 700, offsets, wave=wave) for rock in rocks]
    assert np.isfinite(alone)[2:, 3:].all()
    together = ti.traveltime(rocks, 700, offsets[:, None], wave=wave)
    assert_allclose(together.T, alone, rtol=1e-12)
    assert np.isnan(ti.traveltime(rocks, np.nan, 500, wave=wave)).all()
    assert ti.traveltime(rocks[:0], 700, 500, wave=wave).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((DOG, 0, 10), {}, "thickness must be positive: got thickness = 0"),
        ((ti.stack([DOG, DOG]), [5, -1], 10), {}, "thickness = -1 at index 1"),
        ((ti.stack([DOG, DOG]), [5], 10), {}, r"length 1 but layers has shape \(2,\)"),
        ((DOG, [5, 5], 10), {}, "length 2"),
        ((DOG, [], 10), {}, "one value for each"),
        ((DOG, 5, np.inf), {}, "offset must be finite"),
        ((DOG, 5, 10), {"wave": "P"}, "'PP', 'SVSV', 'SHSH', 'PSV'"),
    ],
)
def test_bad_models(arguments, options, message):
    for function in (ti.traveltime, ti.arrivals):
        with pytest.raises(ValueError, match=message):
            function(*arguments, **options)


def test_arrivals_takes_one_model_and_one_offset():
    with pytest.raises(ValueError, match="one offset"):
        ti.arrivals(DOG, 1000, [1, 2])
    with pytest.raises(ValueError, match="one rock"):
        ti.arrivals(ti.rocks(), 1000, 1)


def test_offsets_traced_in_many_batches_keep_their_places():
    rock = ti.rock("Mesaverde (5501) clayshale")
    offset = np.random.default_rng(0).uniform(0, 3000, 60_000)
    times = ti.traveltime(rock, 1000, offset, wave="SVSV")
    some = offset[::2999]
    speed = ti.group_velocity_along(rock, np.degrees(np.arctan(some / 2000)), wave="SV")
    assert_allclose(times[::2999], np.hypot(some, 2000) / speed, rtol=1e-9)


def test_thin_layers_give_the_times_of_the_thick_ones_that_they_make_up():
    offset = np.linspace(40, 2000, 50)
    speed = np.repeat([2000.0, 3000.0], 1500) * (1 + 1e-13 * np.arange(3000))
    thin = ti.Medium.isotropic(vp=speed, vs=1000, rho=2400)
    thick = ti.traveltime(thin[[0, -1]], [300, 300], offset)
    assert ti.traveltime(thin, np.full(3000, 0.2), offset) == pytest.approx(
        thick, rel=1e-9
    )
