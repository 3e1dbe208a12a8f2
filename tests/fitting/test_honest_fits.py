"""Fits that tell the truth: near a fold, with faulty picks, and through Dix's rule."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib._fitting import velocities
from tiseis_lib._fitting.layer import Layer
from tiseis_lib._fitting.least_squares import solve

SHALE = ti.rock("Dog Creek shale")
OFFSET = np.linspace(40, 2000, 50)
TIME = ti.traveltime(SHALE, 1000, OFFSET)


def kinds(fit):
    return {note.kind for note in fit.notes}


def retraced(function, x):
    """Derivatives by tracing the rays again, in steps too small to cross a cusp."""
    steps = 1e-6 * np.eye(x.size)
    return np.transpose([function(x + s) - function(x - s) for s in steps]) / 2e-6


@pytest.mark.parametrize(
    ("wave", "depth", "anisotropy"),
    [
        ("PP", np.nan, 0.2),
        ("PP", 900, 0.1),
        ("SVSV", np.nan, 1.4),
        ("SVSV", np.nan, -1),
    ],
)
def test_fermats_derivatives_of_the_times(wave, depth, anisotropy):
    layer, x = Layer(wave, "exact", 2, 0.05, depth), np.array([0, 7.6, anisotropy])
    time, slopes = layer.times_and_slopes(x, OFFSET)
    assert time == pytest.approx(layer.times(x, OFFSET), rel=1e-12)
    assert slopes == pytest.approx(
        retraced(lambda p: layer.times(p, OFFSET), x), abs=2e-6
    )


@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_fermats_derivatives_of_the_group_speeds(wave):
    x, angles = np.array([8, -0.6, 0.35, 0.25, 0.3]), np.arange(0, 91, 7.5)

    def speeds(x):
        return ti.group_velocity_along(velocities._rock(x), angles, wave=wave)

    assert ti.cusps(velocities._rock(x)).size == 2
    found = velocities._speeds(velocities._trials(x), angles, wave, "group")[1]
    assert found == pytest.approx(retraced(speeds, x), abs=0.01)


def test_a_search_that_a_jump_stops_is_not_settled():
    def cliff(x):
        return np.array([10 * (x[0] - 1), 50.0 * (x[0] > 0.5)]), np.array([[10], [0.0]])

    assert not solve(cliff, [0.0], [-5], [5]).settled
    assert solve(cliff, [0.8], [-5], [5]).settled


def shear_misses(rock, farthest, trials):
    """The misses of σ and the depth in standard errors, and the last fit."""
    offset, misses = np.linspace(farthest / 40, farthest, 40), []
    exact = ti.traveltime(rock, 1000, offset, wave="SVSV")
    # Noise whose sample covariance is exactly 1 shows the true scatter in few trials.
    draws = np.random.default_rng(0).standard_normal((trials, offset.size))
    for noise in np.linalg.qr(draws)[0] * np.sqrt(trials):
        fit = ti.fit_moveout(
            offset, exact + 0.001 * noise, wave="SVSV", time_sd=0.001,
            vp0_vs0=rock.vp0 / rock.vs0, delta=rock.delta,
        )  # fmt: skip
        assert "fold" in kinds(fit)
        truth = {"sigma": rock.sigma, "depth": 1000}
        misses.append([(fit.values[n] - truth[n]) / fit.sd[n] for n in truth])
    return np.abs(misses), fit


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "farthest"),
    [
        ("Green River shale at 203 MPa", 1500),
        ("Green River shale at 203 MPa", 3000),
        ("Mesaverde (5566.3) laminated siltstone", 1500),
    ],
)
def test_intervals_cover_in_folded_rocks(name, farthest):
    misses, fit = shear_misses(ti.rock(name), farthest, 60)
    assert (misses <= 1.96).mean(axis=0).min() >= 0.9 and misses.max() < 4
    assert 0.7 < np.sqrt(np.mean(misses**2)) < 1.15
    assert fit.sd["sigma"] > 0.002  # a difference across the cusp gives 0.001


def test_a_group_speed_near_a_cusp_is_said_to_be_unsure():
    waves, angles = ["P", "P", "SV", "SH", "SV"], [0, 90, 0, 90, 27]
    speeds = [3292, 3881.2, 1768, 2061.8, 1939.9]
    fit = ti.fit_velocities(speeds, wave=waves, ray_angle=angles)
    assert any(note.kind == "fold" and "unsure" in note for note in fit.notes)


@pytest.mark.parametrize(
    ("rows", "shift", "kind"),
    [
        (np.arange(42, 50), 0.03, "skip"),
        (np.arange(0, 6), -0.025, "skip"),
        (np.arange(20, 29), 0.02, "skip"),
        ([7], 0.5, "wild"),
        ([3, 17, 30, 49], [0.05, -0.03, 0.08, -0.04], "wild"),
    ],
)
def test_faulty_picks_are_named_and_resisted(rows, shift, kind):
    rng = np.random.default_rng(0)
    time, order = TIME + 0.001 * rng.standard_normal(50), rng.permutation(50)
    time[rows] += shift
    fit = ti.fit_moveout(OFFSET[order], time[order])
    named = [row for note in fit.notes if note.kind == kind for row in note.rows]
    assert sorted(order[named]) == list(rows)
    fit = ti.fit_moveout(OFFSET[order], time[order], robust=True)
    assert sorted(order[np.isnan(fit.residual)]) == list(rows)
    assert abs(fit.values["eta"] - SHALE.eta) < 3 * fit.sd["eta"]
    assert fit.time_sd[0] == pytest.approx(0.001, rel=0.2)


def test_pooled_azimuths_are_named_and_the_larger_set_is_kept():
    other = np.arange(50) % 3 == 0
    time = np.where(other, ti.traveltime(SHALE, 1000, 1.03 * OFFSET), TIME)
    (note,) = ti.fit_moveout(OFFSET, time).notes
    assert note.kind == "two curves" and other[list(note.rows)].all()
    fit = ti.fit_moveout(OFFSET, time, robust=True)
    assert fit.values["vnmo"] == pytest.approx(ti.nmo_velocity(SHALE), abs=2)


def test_sound_picks_are_not_suspected():
    rng = np.random.default_rng(0)
    for trial in range(120):
        layers, count = ti.rocks()[rng.integers(0, 50, 3)], rng.choice([12, 50, 200])
        offset = np.linspace(50, 2500, count)
        time = ti.traveltime(layers, [300, 400, 500], offset)
        noisy = time + 0.002 * rng.standard_normal(count)
        time = (time, noisy, (time / 0.004).round() * 0.004)[trial % 3]
        fit = ti.fit_moveout(offset, time, robust=True)
        assert kinds(fit).isdisjoint({"left out", "dip", "unsettled"}), trial


def test_intervals_from_a_table_of_results_cover():
    layers = ti.stack([SHALE, ti.rock("Taylor sandstone")])
    effective = [ti.moveout_parameters(layers[:n], [900, 600][:n]) for n in (1, 2)]
    exact = np.array([[c.t0, c.vnmo, c.eta] for c in effective])
    sd, rng = np.array([0.002, 10, 0.005]), np.random.default_rng(0)
    truth = {"vnmo": ti.nmo_velocity(layers[1]), "eta": layers[1].eta}
    misses = []
    for _ in range(1000):
        events = [
            ti.Estimate(
                dict(zip(("t0", "vnmo", "eta"), x, strict=True)), np.diag(sd**2), ()
            )
            for x in exact + sd * rng.standard_normal((2, 3))
        ]
        lower = ti.interval_values(events)[1]
        misses.append([(lower.values[n] - truth[n]) / lower.sd[n] for n in truth])
    assert (np.abs(misses) <= 1.96).mean(axis=0) == pytest.approx(0.95, abs=0.02)
    assert np.std(misses, axis=0) == pytest.approx(1, abs=0.06)


def test_thin_layers_give_the_times_of_the_thick_ones_that_they_make_up():
    speed = np.repeat([2000.0, 3000.0], 1500) * (1 + 1e-13 * np.arange(3000))
    thin = ti.Medium.isotropic(vp=speed, vs=1000, rho=2400)
    thick = ti.traveltime(thin[[0, -1]], [300, 300], OFFSET)
    assert ti.traveltime(thin, np.full(3000, 0.2), OFFSET) == pytest.approx(
        thick, rel=1e-9
    )


@pytest.mark.parametrize(
    ("wave", "name", "sd"), [("SVSV", "depth", 1e-3), ("PP", "eta", 1e-4)]
)
def test_the_errors_cover_what_is_assumed_in_thomsens_rocks(wave, name, sd):
    x, misses = np.linspace(50, 2000, 40), []
    for rock in (rock for rock in ti.rocks() if not ti.cusps(rock).size):
        time = ti.traveltime(rock, 1000, x, wave=wave)
        fit = ti.fit_moveout(x, time, wave=wave, time_sd=sd)
        misses.append((fit.values[name] - getattr(rock, name, 1000)) / fit.sd[name])
    assert len(misses) > 40 and np.isfinite(misses).all()
    assert np.abs(misses).max() < 3
    assert np.std(misses) > 0.3  # nor are they needlessly wide


def test_a_value_that_is_given_is_exact():
    rock, x = ti.rock("Mesaverde shale (3511)"), np.linspace(50, 2000, 40)
    picks = {"offset": x, "time": ti.traveltime(rock, 1000, x, wave="SVSV")}
    known = {"delta": rock.delta, "vp0_vs0": rock.vp0 / rock.vs0}
    none, one, both = (
        ti.fit_moveout(**picks, wave="SVSV", time_sd=0.001, **given)
        for given in ({}, {"delta": rock.delta}, known)
    )
    assert abs(none.values["depth"] - 1000) < 2 * none.sd["depth"] < 150
    assert none.sd["depth"] > one.sd["depth"] > both.sd["depth"]
    assert both.values["depth"] == pytest.approx(1000) and both.sd["depth"] < 6


def test_a_layer_inherits_the_errors_of_what_is_assumed():
    rocks = ti.stack([ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")])
    x, how = np.linspace(0, 3000, 40), {"time_sd": 1e-5}
    times = [ti.traveltime(rocks[:n], [500] * n, x) for n in (1, 2)]

    def lower(**given):
        return ti.interval_values(ti.fit_moveout(x, t, **how, **given) for t in times)[
            1
        ]

    default, exact = lower(), lower(delta=0, vp0_vs0=2)
    assert default.values["eta"] == pytest.approx(exact.values["eta"])
    miss = abs(default.values["eta"] - rocks.eta[1])
    assert 3 * exact.sd["eta"] < miss < 3 * default.sd["eta"]


def test_a_hyperbola_inherits_the_error_of_its_eta():
    rock, x = ti.rock("Dog Creek shale"), np.array([0, 1000])
    fit = ti.fit_moveout(x, ti.traveltime(rock, 1000, x), time_sd=1e-5)
    assert 30 < fit.values["vnmo"] - ti.nmo_velocity(rock) < 2 * fit.sd["vnmo"]
