"""The errors that a fit of picks inherits from the values that it assumes."""

import numpy as np
import pytest

import tiseis_lib as ti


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


def test_a_hyperbola_inherits_the_error_of_its_eta():
    rock, x = ti.rock("Dog Creek shale"), np.array([0, 1000])
    fit = ti.fit_moveout(x, ti.traveltime(rock, 1000, x), time_sd=1e-5)
    assert 30 < fit.values["vnmo"] - ti.nmo_velocity(rock) < 2 * fit.sd["vnmo"]
