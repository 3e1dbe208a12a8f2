"""The fits, on speeds from an eigen-solve and on times from the ray tracer."""

import pickle
import re

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.oracle import eigen_solve
from tiseis_lib._fitting import search

SHALE, SANDSTONE = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
FIVE = "P0 P45 P90 SV0 SH90"
THOMSEN = ("vp0", "vs0", "epsilon", "delta", "gamma")
OFFSET = np.arange(100, 2001, 100.0)


def plan(text):
    waves, angles = zip(*re.findall(r"([A-Z]+)(-?\d+)", text), strict=True)
    return waves, np.array(angles, float)


def measured(rock, text):
    waves, angles = plan(text)
    speeds = [eigen_solve(rock, a, w)[0] for w, a in zip(waves, angles, strict=True)]
    return {"speed": np.array(speeds), "wave": waves, "phase_angle": angles}


def known(fit, names=THOMSEN):
    return " ".join(name for name in names if not np.isnan(fit.values[name]))


def assert_covers(misses):
    """Misses in standard errors must be covered as claimed, to 3.5 binomial errors."""
    for width, claim in (1, 0.6827), (1.96, 0.95):
        chance = np.sqrt(claim * (1 - claim) / len(misses))
        covered = (np.abs(misses) <= width).mean(axis=0)
        assert abs(covered - claim).max() < 3.5 * chance, covered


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
    assert known(fit) == determined
    for name, value in fit.values.items():
        assert np.isnan(value) == np.isnan(fit.sd[name])
        assert np.isnan(value) or value == pytest.approx(getattr(SHALE, name), rel=1e-3)
    assert len(fit.notes) == 5 - len(determined.split())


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
    assert not fit.stable and "no stable rock" in fit.notes[0]
    assert known(fit) == left


def test_weights_errors_and_a_poor_fit():
    data = measured(SHALE, FIVE + " P0")
    data["speed"][5] += 100
    fit = ti.fit_velocities(**data, speed_sd=[10, 9, 9, 9, 9, 20], rho=2000, rho_sd=40)
    assert fit.values["vp0"] == pytest.approx(1875 + 100 / 5)  # the weighted mean
    # The two speeds miss it by 2 and 4 errors, which widens every error to match.
    assert fit.sd["vp0"] == pytest.approx((10**-2 + 20**-2) ** -0.5 * np.hypot(2, 4))
    relative = np.hypot(2 * fit.sd["vp0"] / 1895, 0.02)
    assert fit.sd["c33"] / fit.values["c33"] == pytest.approx(relative)
    assert "poor fit" in fit.notes[0] and "P at 0" in fit.notes[0]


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


def test_pp_picks_give_the_rock_and_the_formula_its_bias():
    time = ti.traveltime(SHALE, 1000, OFFSET)
    signed = OFFSET * (-1) ** np.arange(20)
    fit = ti.fit_moveout(signed, time, depth=1000, vp0_vs0=1875 / 826)
    for name in "eta", "delta", "epsilon", "vp0":
        assert fit.values[name] == pytest.approx(getattr(SHALE, name), rel=1e-5)
    assert not fit.notes and fit.predict(500) == pytest.approx(1.093810, abs=1e-6)
    biased = ti.fit_moveout(OFFSET, time, method="alkhalifah_tsvankin").values
    assert (round(biased["vnmo"]), round(biased["eta"], 3)) == (2057, 0.095)


@pytest.mark.parametrize(
    "name",
    ["Dog Creek shale", "Mesaverde (4903) mudshale", "Mesaverde (5501) clayshale"],
)
def test_svsv_picks_give_the_depth(name):
    rock = ti.rock(name)
    time = ti.traveltime(rock, 1000, OFFSET, wave="SVSV")
    true = {"vp0_vs0": rock.vp0 / rock.vs0, "delta": rock.delta}
    fit = ti.fit_moveout(OFFSET, time, wave="SVSV", **true)
    assert fit.values["depth"] == pytest.approx(1000, abs=0.1)
    assert fit.values["sigma"] == pytest.approx(rock.sigma, abs=1e-4)


@pytest.mark.parametrize(
    ("offset", "spoil", "note", "left"),
    [
        (OFFSET / 4, lambda x, t: t, "spread is too short", "t0 vnmo eta"),
        (OFFSET[[0, -1]], lambda x, t: t, "hyperbola", "t0 vnmo"),
        (OFFSET[:1], lambda x, t: t, "too few", ""),
        (OFFSET, lambda x, t: t[::-1], "do not grow", ""),
        (OFFSET, lambda x, t: t + (x % 200 == 0), "no single reflection", ""),
        (OFFSET, lambda x, t: t + 0.03 * (x == 900), "offset 900 m", "t0 vnmo eta"),
        (2 * OFFSET - 2100, lambda x, t: t + 5e-6 * x, "dipping", "t0 vnmo eta"),
    ],
)
def test_weak_picks_get_a_note(offset, spoil, note, left):
    fit = ti.fit_moveout(offset, spoil(offset, ti.traveltime(SHALE, 1000, offset)))
    assert note in " ".join(fit.notes)
    assert known(fit, fit.values) == left


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wave": "PSV"}, "unknown wave"),
        ({"time": 1100.0}, "milliseconds"),
        ({"vp0_vs0": 1}, "no usual rock"),
        ({"wave": "SVSV", "depth": 900}, "finds the depth itself"),
    ],
)
def test_bad_picks_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        ti.fit_moveout(**{"offset": OFFSET, "time": 1.1} | change)


def two_events(rng=None, **options):
    layers, events = ti.stack([SHALE, SANDSTONE]), []
    for count, depth in (1, 400), (2, 1000):
        x = OFFSET * depth / 1000
        time = ti.traveltime(layers[:count], [400, 600][:count], x)
        time += 0 if rng is None else 0.001 * rng.standard_normal(x.size)
        events.append(ti.fit_moveout(x, time, depth=depth, **options))
    return events


def test_stripping_recovers_the_lower_layer_in_any_order():
    lower = ti.interval_values(two_events()[::-1])[0].values
    assert lower["vnmo"] == pytest.approx(ti.nmo_velocity(SANDSTONE), rel=1e-3)
    for name in "eta", "delta", "epsilon":
        assert lower[name] == pytest.approx(getattr(SANDSTONE, name), abs=1e-3)


def test_dix_undoes_the_effective_values():
    layers, events = ti.stack([SHALE, SANDSTONE]), []
    for count in 1, 2:
        c = ti.moveout_parameters(layers[:count], [400, 600][:count])
        values = {"t0": c.t0, "vnmo": c.vnmo, "eta": c.eta}
        events.append(ti.Estimate(values, np.zeros((3, 3)), ()))
    assert ti.interval_values(events)[1].values["eta"] == pytest.approx(SANDSTONE.eta)
    slow = ti.Estimate({"t0": 0.5, "vnmo": 1500, "eta": 0}, np.zeros((3, 3)), ())
    assert "falls too fast" in ti.interval_values([events[0], slow])[1].notes[0]


def test_intervals_of_svsv_picks_cover():
    offset, trials, misses = np.linspace(200, 2000, 10), 24, []
    exact = ti.traveltime(SHALE, 1000, offset, wave="SVSV")
    truth = {"t0": 2000 / SHALE.vs0, "vs0": SHALE.vs0, "sigma": SHALE.sigma}
    truth["depth"] = 1000
    # Noise whose sample covariance is exactly 1 shows the true scatter in few trials.
    draws = np.random.default_rng(0).standard_normal((trials, offset.size))
    for noise in np.linalg.qr(draws)[0] * np.sqrt(trials):
        fit = ti.fit_moveout(
            offset, exact + 0.002 * noise, wave="SVSV", time_sd=0.002,
            vp0_vs0=SHALE.vp0 / SHALE.vs0, delta=SHALE.delta,
        )  # fmt: skip
        misses.append([(fit.values[n] - truth[n]) / fit.sd[n] for n in truth])
    assert np.sqrt(np.mean(np.square(misses), axis=0)) == pytest.approx(1, abs=0.1)
    assert_covers(misses)


def test_svsv_events_share_one_table_of_trial_curves():
    time = ti.traveltime(SANDSTONE, 1000, OFFSET[::4], wave="SVSV")
    search._shear_curves.cache_clear()
    for _ in range(2):
        ti.fit_moveout(OFFSET[::4], time, wave="SVSV")
    assert search._shear_curves.cache_info().misses == 1


@pytest.mark.slow
def test_intervals_of_the_picks_cover():
    rng, misses = np.random.default_rng(0), []
    for _ in range(120):
        top, _ = events = two_events(rng, time_sd=0.001)
        pairs = (top, SHALE), (ti.interval_values(events)[1], SANDSTONE)
        misses.append(
            [
                (fit.values[name] - getattr(rock, name)) / fit.sd[name]
                for fit, rock in pairs
                for name in ("eta", "delta", "epsilon", "vp0")
            ]
        )
    assert_covers(misses)
