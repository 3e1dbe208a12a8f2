"""The fit of one layer to picks, which come from the ray tracer."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.fits import assert_covers, kinds, known

SHALE = ti.rock("Dog Creek shale")
OFFSET = np.arange(100, 2001, 100.0)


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
    ("offset", "spoil", "kind", "rows", "left"),
    [
        (OFFSET / 4, lambda x, t: t, "short spread", (), "t0 vnmo eta"),
        (OFFSET[[0, -1]], lambda x, t: t, "hyperbola", (), "t0 vnmo"),
        (OFFSET, lambda x, t: t + 0.03 * (x == 900), "wild", (8,), "t0 vnmo eta"),
        (2 * OFFSET - 2100, lambda x, t: t + 5e-6 * x, "dip", (), "t0 vnmo eta"),
    ],
)
def test_weak_picks_get_a_note(offset, spoil, kind, rows, left):
    fit = ti.fit_moveout(offset, spoil(offset, ti.traveltime(SHALE, 1000, offset)))
    (note,) = (note for note in fit.notes if note.kind == kind)
    assert note.rows == rows
    assert all(f"{offset[row]:g} m" in note for row in rows)
    assert known(fit, fit.values) == left


@pytest.mark.parametrize(
    ("offset", "spoil", "reason"),
    [
        (OFFSET[:1], lambda x, t: t, "too few"),
        (OFFSET, lambda x, t: t[::-1], "do not grow"),
        (OFFSET, lambda x, t: t + (x % 200 == 0), "no single reflection"),
    ],
)
def test_hopeless_picks_get_no_values_and_a_reason(offset, spoil, reason):
    fit = ti.fit_moveout(offset, spoil(offset, ti.traveltime(SHALE, 1000, offset)))
    # The three share their kind, rows and values, so only words tell them apart.
    assert any(note.kind == "no fit" and reason in note for note in fit.notes)
    assert known(fit, fit.values) == ""


def test_a_spread_that_is_just_short_is_not_rounded_up_to_enough():
    offset = np.linspace(0, 1498, 20)
    fit = ti.fit_moveout(offset, np.hypot(offset, 2000) / 2000)
    assert fit.spread == pytest.approx(1.498)
    assert kinds(fit) == ["short spread"] and "1.49 " in fit.notes[0]


def test_a_hopeless_misfit_is_not_rounded_down_to_nothing():
    offset = OFFSET / 1000
    time = ti.traveltime(SHALE, 1, offset) + 4e-4 * (np.arange(20) % 2)
    fit = ti.fit_moveout(offset, time, time_sd=1e-6)
    assert fit.notes[0].kind == "no fit" and " 0.2 ms" in fit.notes[0]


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


def noisy_svsv_fits(rock, offset, sd, trials):
    """Fits to one layer of 1000 m, whose vp0/vs0 and δ are known."""
    exact = ti.traveltime(rock, 1000, offset, wave="SVSV")
    # Noise whose sample covariance is exactly 1 shows the true scatter in few trials.
    draws = np.random.default_rng(0).standard_normal((trials, offset.size))
    for noise in np.linalg.qr(draws)[0] * np.sqrt(trials):
        yield ti.fit_moveout(
            offset, exact + sd * noise, wave="SVSV", time_sd=sd,
            vp0_vs0=rock.vp0 / rock.vs0, delta=rock.delta,
        )  # fmt: skip


def test_intervals_of_svsv_picks_cover():
    truth = {"t0": 2000 / SHALE.vs0, "vs0": SHALE.vs0, "sigma": SHALE.sigma}
    truth["depth"] = 1000
    misses = [
        [(fit.values[n] - truth[n]) / fit.sd[n] for n in truth]
        for fit in noisy_svsv_fits(SHALE, np.linspace(200, 2000, 10), 0.002, 24)
    ]
    assert np.sqrt(np.mean(np.square(misses), axis=0)) == pytest.approx(1, abs=0.1)
    assert_covers(misses)


def shear_misses(rock, farthest, trials):
    """The misses of σ and the depth in standard errors, and the last fit."""
    offset, misses = np.linspace(farthest / 40, farthest, 40), []
    for fit in noisy_svsv_fits(rock, offset, 0.001, trials):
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
