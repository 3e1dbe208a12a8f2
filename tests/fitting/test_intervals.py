"""The layers between events, by Dix's rule and by stripping."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.fits import assert_covers

SHALE, SANDSTONE = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
OFFSET = np.arange(100, 2001, 100.0)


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
    (note,) = ti.interval_values([events[0], slow])[1].notes
    assert note.kind == "no interval" and "vnmo" in note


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


def test_a_layer_inherits_the_errors_of_what_is_assumed():
    rocks = ti.stack([ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")])
    x, how = np.linspace(0, 3000, 40), {"time_sd": 1e-5}
    times = [ti.traveltime(rocks[:n], [500] * n, x) for n in (1, 2)]

    def lower(**given):
        events = [ti.fit_moveout(x, t, **how, **given) for t in times]
        return ti.interval_values(events)[1]

    default, exact = lower(), lower(delta=0, vp0_vs0=2)
    assert default.values["eta"] == pytest.approx(exact.values["eta"])
    miss = abs(default.values["eta"] - rocks.eta[1])
    assert 3 * exact.sd["eta"] < miss < 3 * default.sd["eta"]


def test_the_error_of_a_layer_that_dix_cannot_find():
    rocks = ti.Medium.isotropic(vp=[2400, 5400], vs=[1200, 2700], rho=2400)
    x, rng = np.arange(0, 4001, 100), np.random.default_rng(0)
    exact = [ti.traveltime(rocks[:n], [1900, 40][:n], x) for n in (1, 2)]
    misses = []
    for _ in range(40):
        fits = [
            ti.fit_moveout(x, t + rng.normal(0, 5e-4, x.size), depth=z)
            for t, z in zip(exact, (1900, 1940), strict=True)
        ]
        layer = ti.interval_values(fits)[1]
        assert not layer.notes
        misses.append((layer.values["vp0"] - 5400) / layer.sd["vp0"])
    assert 0.7 < np.sqrt(np.mean(np.square(misses))) < 1.3
