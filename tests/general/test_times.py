"""Reflected and direct P times in flat layers of any symmetry."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.fermat import least_time
from tests.support.solids import DOG, STANDARD, TAYLOR, WATER, triclinic, unit
from tiseis_lib.studies.raypaths import ray_paths

TILTED = ti.Solid.from_medium(DOG, axis_tilt=30)
both = pytest.mark.parametrize("time", [ti.traveltime, ti.direct_time])


def test_reference_times():
    reflected = ti.traveltime(TILTED, 1000, [0, 2000, 2000], azimuth=[0, 0, 90])
    assert_allclose(reflected, [1.031505, 1.380493, 1.372901], atol=5e-7, rtol=0)
    direct = ti.direct_time(TILTED, 1000, [-500, 0, 500])
    assert_allclose(direct, [0.539251, 0.519707, 0.596106], atol=5e-7, rtol=0)
    x, ray = np.arange(-200, 0), ti.plane_waves(TILTED, 0, 0).p.group
    earliest = x[ti.direct_time(TILTED, 1000, x).argmin()]
    assert earliest == round(1000 * ray[0] / ray[2]) == -143
    as_printed = STANDARD.stiffness.copy()
    as_printed[5, 5] = 2.182e6 * STANDARD.rho
    rock = ti.Solid(stiffness=as_printed, rho=STANDARD.rho)
    times = ti.traveltime(rock, 1000, 2000, azimuth=[0, 45, 90])
    assert_allclose(times, [1.128107, 1.113463, 1.079459], atol=5e-7, rtol=0)


@both
@pytest.mark.parametrize("seed", range(4))
def test_the_time_is_fermats_least_in_triclinic_layers(time, seed):
    rng = np.random.default_rng(seed)
    layers = [triclinic(seed + 10 * i) for i in range(1 + seed % 3)]
    h, x, azimuth = rng.uniform(100, 600, len(layers)), *rng.uniform(0, [3000, 360])
    receiver = x * unit(90, azimuth)[:2]
    least = least_time(layers, h, [0, 0], receiver, reflected=time is ti.traveltime)
    assert time(layers, h, x, azimuth=azimuth) == pytest.approx(least, rel=1e-9)


@both
@pytest.mark.parametrize("seed", range(6))
def test_vti_solids_agree_with_media_down_to_the_thinnest_layers(time, seed):
    rng = np.random.default_rng(seed)
    media = [WATER, *ti.rocks()[rng.integers(58, size=4)]]
    h, x = 10 ** rng.uniform(-3, 3, 5), np.r_[0, 10 ** rng.uniform(-2, 5, 20)]
    solids = [*media[:2], *map(ti.Solid.from_medium, media[2:])]
    found = time(solids, h, x, azimuth=rng.uniform(0, 360, 21))
    assert_allclose(found, time(ti.stack(media), h, x), rtol=3e-11)


@pytest.mark.parametrize("seed", range(6))
def test_reciprocity_in_extreme_rocks_and_at_grazing_angles(seed):
    rng = np.random.default_rng(seed)
    layers = [triclinic(seed + 10 * i, strength=0.5) for i in range(3)]
    h, x = 10 ** rng.uniform(-2, 3, 3), 10 ** rng.uniform(0, 5, 20)
    azimuth = rng.uniform(0, 360, 20)
    there = ti.traveltime(layers, h, x, azimuth=azimuth)
    assert_allclose(ti.traveltime(layers, h, -x, azimuth=azimuth), there, rtol=3e-11)
    # Neither the order of the layers nor the survey's axes can matter.
    turned = [rock.rotated(azimuth=50) for rock in layers[::-1]]
    direct = ti.direct_time(layers, h, x, azimuth=azimuth)
    again = ti.direct_time(turned, h[::-1], x, azimuth=azimuth + 50)
    assert_allclose(again, direct, rtol=3e-11)


def test_a_direct_ray_in_tilted_rock_has_the_speed_of_its_angle_to_the_axis():
    x = np.linspace(-5000, 5000, 21)
    speed = ti.group_velocity_along(DOG, np.degrees(np.arctan2(x, 1000)) - 30)
    assert_allclose(ti.direct_time(TILTED, 1000, x), np.hypot(x, 1000) / speed, 3e-11)


def test_a_ray_from_a_corner_of_the_p_sheet():
    corner = ti.Medium(c11=10e9, c33=8e9, c13=-2e9, c44=2e9, c66=3e9, rho=2000)
    x = [100, 1000, 2000, 5000]
    found = ti.traveltime(ti.Solid.from_medium(corner), 1000, x, azimuth=20)
    assert_allclose(found, ti.traveltime(corner, 1000, x), rtol=3e-11)


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_a_direct_wave_in_vti_rock_is_the_first_along_its_line(wave):
    rocks, x = ti.rocks()[:, None], np.array([0, -300, 1000, 4000])
    speed = ti.group_velocity_along(rocks, np.degrees(np.arctan2(x, 700)), wave=wave)
    assert_allclose(ti.direct_time(rocks, 700, x, wave=wave), np.hypot(x, 700) / speed)


@pytest.mark.parametrize(
    "function",
    [
        lambda *model: ti.traveltime(*model, [0, 900], wave="PSV"),
        lambda *model: ti.direct_time(*model, 900, wave="SV"),
        lambda *model: ti.arrivals(*model, 900),
        lambda *model: ti.moveout_parameters(*model).eta,
        lambda *model: ray_paths(*model, 900)[0].distance,
        lambda *model: ti.backus(*model).delta,
    ],
)
def test_a_list_always_means_layers(function):
    expected = function(ti.stack([DOG, TAYLOR]), [400, 600])
    for layers in [DOG, TAYLOR], (DOG, TAYLOR), iter([DOG, TAYLOR]):
        assert_allclose(function(layers, [400, 600]), expected)
    assert_allclose(function([DOG], 400), function(DOG, 400))
    with pytest.raises(ValueError, match="one thickness for each"):
        function([DOG, TAYLOR], 400)


@both
@pytest.mark.parametrize("rock", [DOG, TILTED], ids=["medium", "solid"])
def test_shapes_and_missing_values(time, rock):
    assert isinstance(time(rock, 500, 100), float)
    assert time(rock, 500, []).shape == (0,)
    grid = time(rock, 500, [[100], [np.nan]], azimuth=[0, 30, 60])
    assert np.isnan(grid).tolist() == [[False] * 3, [True] * 3]
    assert np.isnan(time([DOG.replace(delta=np.nan), rock], [1, 1], 100))
    assert np.isnan(time([DOG, rock], [np.nan, 1], 100))
    whole = time([DOG, rock], [1, 1], 100)
    assert time([DOG.replace(gamma=np.nan), rock], [1, 1], 100) == whole


def test_the_hyperbola_of_a_solid_is_right_at_short_offsets():
    def moveout(method):
        model = [STANDARD.rotated(azimuth=40), TILTED], [500, 500], [[0], [20]]
        return np.diff(ti.traveltime(*model, azimuth=[20, 110], method=method), axis=0)

    assert_allclose(moveout("hyperbolic"), moveout("exact"), rtol=1e-3)


def test_alkhalifah_and_tsvankins_moveout_follows_the_strike():
    def times(rock, azimuth, method="alkhalifah_tsvankin"):
        return ti.traveltime(rock, 1000, 2000, azimuth=azimuth, method=method)

    azimuth = np.arange(0, 180, 15)
    aligned = times(STANDARD, azimuth)
    exact, hyperbolic = (times(STANDARD, azimuth, m) for m in ("exact", "hyperbolic"))
    assert (abs(aligned - exact) < abs(hyperbolic - exact) / 4).all()
    for turn in 35, 70:
        assert_allclose(times(STANDARD.rotated(azimuth=turn), azimuth + turn), aligned)
    assert_allclose(times(ti.Solid.from_medium(DOG), azimuth), times(DOG, 0))


@pytest.mark.parametrize(
    ("layers", "options", "message"),
    [
        ([DOG, TILTED], {"wave": "SVSV"}, "only PP"),
        ([TILTED], {"wave": "P"}, "unknown wave"),
        ([triclinic(0)], {"method": "alkhalifah_tsvankin"}, "one orthorhombic layer"),
        ([TILTED], {"method": "rommel"}, "choose from 'exact'"),
        ([TILTED], {"method": "alkhalifah_tsvankin"}, "horizontal mirror plane"),
        ([DOG, STANDARD], {"method": "alkhalifah_tsvankin"}, "one ortho"),
        ([TILTED], {"azimuth": [0, 1, 2]}, "do not broadcast"),
        ([TILTED], {"azimuth": np.inf}, "azimuth must be finite"),
        ([], {}, "one or more"),
    ],
)
def test_refusals(layers, options, message):
    with pytest.raises(ValueError, match=message):
        ti.traveltime(layers, [100] * len(layers), [1, 2], **options)


def test_layers_in_two_systems_of_units_are_refused():
    with pytest.warns(ti.UnitWarning):
        light = ti.Solid(stiffness=TILTED.stiffness / 1e9, rho=2)
    with pytest.raises(ValueError, match="units are mixed"):
        ti.direct_time([DOG, light], [1, 1], 1)
