"""The fit of a rock to speeds, which come from an eigen-solve."""

import pickle
import re

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.fits import assert_covers, kinds, known, retraced
from tests.support.oracle import eigen_solve
from tiseis_lib._fitting import velocities

SHALE, SANDSTONE = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
FIVE = "P0 P45 P90 SV0 SH90"
THOMSEN = ("vp0", "vs0", "epsilon", "delta", "gamma")


def plan(text):
    waves, angles = zip(*re.findall(r"([A-Z]+)(-?\d+)", text), strict=True)
    return waves, np.array(angles, float)


def measured(rock, text):
    waves, angles = plan(text)
    speeds = [eigen_solve(rock, a, w)[0] for w, a in zip(waves, angles, strict=True)]
    return {"speed": np.array(speeds), "wave": waves, "phase_angle": angles}


@pytest.mark.parametrize("text", [FIVE, "P10 P-35 P50 P100 SV20 SV130 SH15 SH70"])
def test_every_rock_comes_back(text):
    for rock in ti.rocks():
        fit = ti.fit_velocities(**measured(rock, text), rho=rock.rho)
        assert fit.stable and not fit.notes
        assert np.allclose(fit.medium.stiffness, rock.stiffness, atol=1e-5 * rock.c33)


@pytest.mark.parametrize("rock", [SHALE, SANDSTONE])
def test_group_speeds_come_back(rock):
    waves, angles = plan("P0 P30 P60 P90 SV0 SV30 SH50")
    rays = np.array(
        [eigen_solve(rock, a, w)[1] for w, a in zip(waves, angles, strict=True)]
    )
    ray_angle = np.degrees(np.arctan2(rays[:, 0], rays[:, 2]))
    fit = ti.fit_velocities(
        np.linalg.norm(rays, axis=1), wave=waves, ray_angle=ray_angle
    )
    for name in THOMSEN:
        assert fit.values[name] == pytest.approx(getattr(rock, name), rel=1e-5)


def test_a_group_speed_taken_for_a_phase_speed_spoils_delta():
    data = measured(SHALE, FIVE)
    data["speed"][1] = ti.group_velocity_along(SHALE, 45)
    assert ti.fit_velocities(**data).values["delta"] == pytest.approx(0.011, abs=5e-4)


def test_a_group_speed_near_a_cusp_is_said_to_be_unsure():
    waves, angles = ["P", "P", "SV", "SH", "SV"], [0, 90, 0, 90, 27]
    speeds = [3292, 3881.2, 1768, 2061.8, 1939.9]
    fit = ti.fit_velocities(speeds, wave=waves, ray_angle=angles)
    assert any(note.kind == "fold" and "unsure" in note for note in fit.notes)


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_fermats_derivatives_of_the_group_speeds(wave):
    x, angles = np.array([8, -0.6, 0.35, 0.25, 0.3]), np.arange(0, 91, 7.5)

    def speeds(x):
        return ti.group_velocity_along(velocities._rock(x), angles, wave=wave)

    assert ti.cusps(velocities._rock(x)).size == 2
    found = velocities._speeds(velocities._trials(x), angles, wave, "group")[1]
    assert found == pytest.approx(retraced(speeds, x), abs=0.01)


@pytest.mark.parametrize(
    ("text", "determined"),
    [
        ("P0 P90 SV0 SH90", "vp0 vs0 epsilon gamma"),
        ("P0 P45 P90 SV0", "vp0 vs0 epsilon delta"),
        ("P0 P90 SV0 SV45", "vp0 vs0 epsilon delta"),
        ("P0 P45 P90", "vp0 epsilon"),
        ("P0 P45 SV0", "vp0 vs0"),
        ("P0 P2 P90 SV0", "vp0 vs0 epsilon"),
        ("P0 P20 P45 P60 P90", "vp0 epsilon delta"),
        ("SH0 SH90", "vs0 gamma"),
        ("SH90", ""),
    ],
)
def test_only_what_the_data_determine_is_given(text, determined):
    fit = ti.fit_velocities(**measured(SHALE, text), rho=2000)
    assert known(fit, THOMSEN) == determined
    for name, value in fit.values.items():
        assert np.isnan(value) == np.isnan(fit.sd[name])
        assert np.isnan(value) or value == pytest.approx(getattr(SHALE, name), rel=1e-3)
    assert kinds(fit) == ["missing"] * (5 - len(determined.split()))


def test_curves_are_predicted_only_where_determined():
    fit = ti.fit_velocities(**measured(SHALE, "P0 P90 SV0 SH90"))
    assert np.isnan(fit.predict([0, 45, 90])).tolist() == [False, True, False]
    assert fit.predict(45, wave="SH") == pytest.approx(957.946, abs=1e-3)
    assert known(fit, ("c11", "c33", "c44", "c66", "rho")) == ""
    assert pickle.loads(pickle.dumps(fit)).predict(0) == pytest.approx(1875)


@pytest.mark.parametrize(
    ("index", "speed", "left"),
    [(1, 1200, "vp0 vs0 epsilon gamma"), (1, 3000, "vp0 vs0 epsilon gamma"),
     (3, 2826, ""), (4, 2500, "")],
)  # fmt: skip
def test_an_impossible_sample_is_flagged(index, speed, left):
    data = measured(SHALE, FIVE)
    data["speed"][index] = speed
    fit = ti.fit_velocities(**data)
    assert not fit.stable and fit.notes[0].kind == "unstable"
    assert known(fit, THOMSEN) == left


def test_weights_errors_and_a_poor_fit():
    data = measured(SHALE, FIVE + " P0")
    data["speed"][5] += 100
    fit = ti.fit_velocities(**data, speed_sd=[10, 9, 9, 9, 9, 20], rho=2000, rho_sd=40)
    assert fit.values["vp0"] == pytest.approx(1875 + 100 / 5)  # the weighted mean
    # The two speeds miss it by 2 and 4 errors, which widens every error to match.
    assert fit.sd["vp0"] == pytest.approx((10**-2 + 20**-2) ** -0.5 * np.hypot(2, 4))
    relative = np.hypot(2 * fit.sd["vp0"] / 1895, 0.02)
    assert fit.sd["c33"] / fit.values["c33"] == pytest.approx(relative)
    (note,) = fit.notes
    assert (note.kind, note.rows) == ("poor fit", (5,)) and "P at 0" in note


def test_intervals_of_the_speeds_cover():
    data, rng = measured(SHALE, FIVE + " P30 SV45"), np.random.default_rng(0)
    exact, misses = data.pop("speed"), []
    for _ in range(300):
        noisy = exact * (1 + 0.01 * rng.standard_normal(7))
        fit = ti.fit_velocities(noisy, **data, rho=2000)
        names = set(fit.values) - {"rho"}
        misses.append(
            [(fit.values[n] - getattr(SHALE, n)) / fit.sd[n] for n in sorted(names)]
        )
    assert_covers(misses)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wave": "S"}, "unknown wave 'S'"),
        ({"ray_angle": 0}, "not both"),
        ({"phase_angle": None}, "not neither"),
        ({"speed": -1}, "speed must be positive"),
        ({"speed": [1800, 1900]}, "do not broadcast"),
        ({"error": 0}, "error must be positive"),
        ({"rho": [2000, 2100]}, "one number"),
    ],
)
def test_bad_speeds_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        ti.fit_velocities(**measured(SHALE, FIVE) | change)


def test_group_speeds_of_every_rock_come_back_across_folds():
    waves, angles = plan("P0 P40 P90 SV0 SV10 SV35 SV45 SV80 SH90")
    beyond = np.array([-30, 125, 200, np.nan])
    for rock in ti.rocks():
        speeds = [
            ti.group_velocity_along(rock, angle, wave=wave)
            for wave, angle in zip(waves, angles, strict=True)
        ]
        fit = ti.fit_velocities(speeds, wave=waves, ray_angle=angles, rho=rock.rho)
        assert kinds(fit) == (["fold"] if ti.cusps(rock).size else []), rock.name
        assert np.allclose(fit.medium.stiffness, rock.stiffness, atol=1e-5 * rock.c33)
        traced = ti.group_velocity_along(rock, beyond, wave="SV")
        assert fit.predict(beyond, wave="SV") == pytest.approx(traced, nan_ok=True)
