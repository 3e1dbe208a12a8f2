"""The fits over azimuth, against closed forms, traced rays and repeated noise."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.studies import azimuthal

SHALE, SAND = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
ANGLES, LINES = np.arange(0, 31, 3.0)[:, None], np.arange(0, 180, 30.0)


def cut(host, strike, normal=0.05, tangential=0.15):
    one = ti.FractureSet.from_weaknesses(
        host, normal=normal, tangential=tangential, axis_azimuth=strike + 90
    )
    return ti.fractured(host, one)


def two_terms(angle, azimuth, peak=140, swing=0.04):
    """Rüger's own way to write it: the least gradient, plus a term in cos²."""
    gradient = -0.2 + swing * np.cos(np.radians(azimuth - peak)) ** 2
    return 0.1 + gradient * np.sin(np.radians(angle)) ** 2


def numbers(ellipse):
    return [ellipse.t0, ellipse.fast, ellipse.slow, ellipse.azimuth]


@pytest.mark.parametrize("peak", [0, 20, 90, 140, 179])
def test_scattered_picks_with_gaps_give_the_gradient(peak):
    rng = np.random.default_rng(peak)
    angle, azimuth = rng.uniform(-35, 35, 60), rng.uniform(-360, 720, 60)
    amplitude = two_terms(angle, azimuth, peak)
    angle[0] = azimuth[1] = amplitude[2] = np.nan
    amplitude[3] = 99
    fit = azimuthal.fit_gradient(angle, azimuth, np.ma.masked_equal(amplitude, 99))
    found = [fit.intercept, fit.mean, fit.swing, fit.azimuth]
    assert found == pytest.approx([0.1, -0.18, 0.04, peak], abs=1e-9)
    assert fit.gradient([peak + 180, peak + 90]) == pytest.approx([-0.16, -0.2])


@pytest.mark.parametrize(("normal", "tangential"), [(0, 1e-4), (4e-4, 1e-4)])
def test_exact_amplitudes_give_the_first_order_swing(normal, tangential):
    host, g = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300), 0.25
    rock, angle = cut(host, 25, normal, tangential), ANGLES / 10
    pp = ti.reflection(host, rock, angle, azimuth=LINES).pp
    fit = azimuthal.fit_gradient(angle, LINES, pp)
    expected = g * (tangential - (1 - 2 * g) * normal)
    assert fit.swing == pytest.approx(abs(expected), rel=0.01)
    assert fit.azimuth == pytest.approx(115 if expected > 0 else 25)


@pytest.mark.parametrize("scale", [1e-15, 1e9, -1])
def test_a_scale_changes_no_direction_but_polarity_does(scale):
    fit = azimuthal.fit_gradient(ANGLES, LINES, scale * two_terms(ANGLES, LINES))
    assert fit.azimuth == pytest.approx(140 if scale > 0 else 50)


@pytest.mark.parametrize("peak", [30, 75])
def test_the_error_of_the_swing_is_its_scatter(peak):
    rng, lines = np.random.default_rng(1), np.array([0, 30, 60])
    clean = two_terms(ANGLES, lines, peak, swing=0.3)
    fits = [
        azimuthal.fit_gradient(ANGLES, lines, rng.normal(clean, 0.001))
        for _ in range(600)
    ]
    scatter = np.std([fit.swing for fit in fits])
    assert np.mean([f.swing_error for f in fits]) == pytest.approx(scatter, rel=0.1)


def test_noise_alone_passes_two_and_a_half_errors_once_in_twenty():
    noise = np.random.default_rng(2).normal(size=(1500, ANGLES.size, LINES.size))
    fits = [azimuthal.fit_gradient(ANGLES, LINES, each) for each in noise]
    assert 0.03 < np.mean([fit.swing > 2.5 * fit.swing_error for fit in fits]) < 0.07


def test_four_picks_fit_but_have_no_error():
    angle, azimuth = np.array([0, 20, 20, 20]), np.array([0, 0, 60, 120])
    fit = azimuthal.fit_gradient(angle, azimuth, two_terms(angle, azimuth))
    assert fit.swing == pytest.approx(0.04) and np.isnan(fit.swing_error)


def test_without_fractures_nothing_has_a_direction():
    pp = ti.reflection(SHALE, SAND, ANGLES / 2, azimuth=LINES).pp
    fit = azimuthal.fit_gradient(ANGLES / 2, LINES, pp)
    top = azimuthal.fit_ellipse(LINES, np.full(6, 2000), t0=1)
    base = azimuthal.fit_ellipse(LINES, np.full(6, 2100), t0=1.1)
    layer, record = (
        azimuthal.interval_ellipse(top, base),
        azimuthal.shear_traces(SAND, 9),
    )
    split = ti.alford(*record.traces, record.dt)
    assert np.isnan([each.azimuth for each in (fit, top, layer, split)]).all()
    assert fit.gradient(33) == pytest.approx(fit.mean)
    assert layer.velocity(33) ** 2 == pytest.approx(11 * 2100**2 - 10 * 2000**2)


@pytest.mark.parametrize(
    ("angle", "azimuth", "words"),
    [
        (ANGLES, [10, 190, 100, -80], "only 10° and 100°"),
        (ANGLES, [0, 179.9999, 90, np.nan], "only 0° and 90°"),
        (ANGLES, [10.1, 190.1, 370.1], "only 10.1°"),
        ([20, 20, 0], [0, 60, 120], "only 0° and 60°"),
        ([], [], "got none"),
        ([[20], [-20]], LINES, "cannot tell the intercept"),
        ([10, 20, 30], [0, 60, 120], "cannot tell the intercept"),
        (ANGLES * 100, LINES, "at most 90°"),
    ],
)
def test_picks_that_fix_no_gradient_are_refused(angle, azimuth, words):
    amplitude = two_terms(np.array(angle), np.array(azimuth))
    with pytest.raises(ValueError, match=words):
        azimuthal.fit_gradient(angle, azimuth, amplitude)


def test_amplitudes_past_the_critical_angle_are_refused():
    pp = ti.reflection(SHALE, SAND, 2 * ANGLES, azimuth=LINES).pp
    with pytest.raises(ValueError, match="past a critical angle"):
        azimuthal.fit_gradient(2 * ANGLES, LINES, pp)


def test_a_column_is_not_broadcast_against_a_row():
    with pytest.raises(ValueError, match="one velocity for each azimuth"):
        azimuthal.fit_ellipse(LINES, np.full((6, 1), 2000), t0=1)
    with pytest.raises(ValueError, match="one amplitude for each"):
        azimuthal.fit_gradient(ANGLES, LINES, np.ones(6))


def test_doubtful_picks_are_refused_or_warned_of():
    amplitude = two_terms(ANGLES, LINES)
    with pytest.raises(ValueError, match=r"phase_angle .* looks like radians"):
        azimuthal.fit_gradient(np.radians(ANGLES), LINES, amplitude)
    with pytest.raises(ValueError, match=r"azimuth .* looks like radians"):
        azimuthal.fit_gradient(ANGLES, np.radians(LINES), amplitude)
    with pytest.warns(UserWarning, match="bunched"):
        azimuthal.fit_ellipse([170, 0, 10], [2000, 2001, 2000], t0=1)
    with pytest.warns(ti.UnitWarning):
        azimuthal.fit_ellipse(LINES, np.full(6, 2.0), t0=1)


def test_the_ellipse_of_traced_rays_is_the_exact_one():
    rock, thickness = cut(SAND, 125, 0.2, 0.2), 500
    group = ti.plane_waves(rock, 0.05, [-50, 10, 200, 265, 400]).p.group
    offset = 2 * thickness * np.hypot(group[:, 0], group[:, 1]) / group[:, 2]
    time, t0 = 2 * thickness / group[:, 2], 2 * thickness / rock.vp0
    azimuth = np.degrees(np.arctan2(group[:, 1], group[:, 0]))
    velocity = offset / np.sqrt(time**2 - t0**2)
    fit = azimuthal.fit_ellipse([*azimuth, 0, np.nan], [*velocity, np.nan, 1], t0=t0)
    exact = ti.nmo_ellipse(rock, thickness)
    assert numbers(fit) == pytest.approx(numbers(exact), rel=1e-5)


@pytest.mark.parametrize(
    ("azimuth", "velocity", "t0", "words"),
    [
        ([0, 90, 180, 270], [2000, 2100, 2000, 2100], 1, "only 0° and 90°"),
        ([0, 60, 120], [2000, np.nan, 2100], 1, "only 0° and 120°"),
        ([0, 60, 120], [2000, -999.25, 2100], 1, "velocity must be positive"),
        ([0, 60, 120], [2000, 200, 2100], 1, "no ellipse fits"),
        ([0, 60, 120], [2000, 2050, 2100], 0, "t0 must be positive"),
        ([0, 60, 120], [2000, 2050, 2100], np.nan, "t0 must be one number"),
    ],
)
def test_picks_that_fix_no_ellipse_are_refused(azimuth, velocity, t0, words):
    with pytest.raises(ValueError, match=words):
        azimuthal.fit_ellipse(azimuth, velocity, t0=t0)


@pytest.mark.parametrize("strike", [0, 35, 90, 160])
def test_the_interval_is_found_under_fractures_of_another_strike(strike):
    above, layer = cut(SHALE, 70, 0.2, 0.2), cut(SAND, strike)
    top, base = ti.nmo_ellipse(above, 900), ti.nmo_ellipse([above, layer], [900, 80])
    found = azimuthal.interval_ellipse(top, base)
    assert numbers(found) == pytest.approx(numbers(ti.nmo_ellipse(layer, 80)), abs=1e-7)


def test_an_impossible_interval_is_refused():
    top = azimuthal.fit_ellipse([0, 60, 120], [2000, 2000, 2000], t0=1)
    base = azimuthal.fit_ellipse([0, 60, 120], [1950, 2050, 2050], t0=1.02)
    with pytest.raises(ValueError, match="no layer has these ellipses"):
        azimuthal.interval_ellipse(top, base)
    for pair in (base, top), (top, top):
        with pytest.raises(ValueError, match="later than the top"):
            azimuthal.interval_ellipse(*pair)
    with pytest.raises(ValueError, match=r"base\.azimuth must be one number"):
        azimuthal.interval_ellipse(top, ti.NmoEllipse(2, 2100, 2000, np.nan))
    with pytest.raises(TypeError, match="top must be an NmoEllipse"):
        azimuthal.interval_ellipse(2000, base)


@pytest.mark.parametrize("strike", [0, 30, 90, 125])
def test_the_four_traces_are_two_wavelets_turned_to_the_strike(strike):
    record = azimuthal.shear_traces(cut(SAND, strike), 200, top_time=1, frequency=25)
    delays = 400 / SAND.vs0 / np.sqrt([[1], [0.85]])
    phase = (np.pi * 25 * (record.time - 1 - delays)) ** 2
    fast, slow = (1 - 2 * phase) * np.exp(-phase)
    c, s = np.cos(np.radians(strike)), np.sin(np.radians(strike))
    cross = c * s * (fast - slow)
    expected = [c * c * fast + s * s * slow, cross, cross, s * s * fast + c * c * slow]
    assert record.traces == pytest.approx(np.array(expected), abs=1e-9)
    assert np.diff(record.time) == pytest.approx(record.dt)


@pytest.mark.parametrize("name", ["thickness", "top_time", "frequency"])
@pytest.mark.parametrize("value", [-1, np.nan, [1, 2]])
def test_a_senseless_record_is_refused(name, value):
    with pytest.raises(ValueError, match=name):
        azimuthal.shear_traces(SAND, **{"thickness": 100, name: value})
