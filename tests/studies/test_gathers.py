"""Gathers and stacks, against the Ricker wavelet's analytic autocorrelation."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.studies.gathers import flatten, semblance, stack_power, synthetic_gather

SHALE = ti.rock("Dog Creek shale")
OFFSET = np.linspace(0, 2000, 41)
TIME = ti.traveltime(SHALE, 1000, OFFSET)
GATHER = synthetic_gather(OFFSET, TIME)


def analytic_power(misfit, frequency):
    """The mean of the normalized autocorrelation over all pairs of traces."""
    a = (np.pi * frequency * (misfit[:, None] - misfit)) ** 2
    return np.mean((1 - 2 * a + a**2 / 3) * np.exp(-a / 2))


@pytest.mark.parametrize("frequency", [12, 30, 55])
def test_the_spectrum_peaks_at_the_frequency(frequency):
    gather = synthetic_gather(OFFSET, TIME, frequency=frequency)
    spectrum = abs(np.fft.rfft(gather.traces[7], 2**16))
    hertz = np.fft.rfftfreq(2**16, gather.time[1] - gather.time[0])
    assert hertz[spectrum.argmax()] == pytest.approx(frequency, rel=1e-3)


def test_correction_moves_each_peak_to_its_misfit():
    step = GATHER.time[1] - GATHER.time[0]
    misfit = step * np.arange(-20, 21)
    flat = flatten(GATHER, TIME - misfit)
    assert flat.time[flat.traces.argmax(axis=1)] == pytest.approx(misfit)
    assert flat.traces.max(axis=1) == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize("frequency", [10, 30])
@pytest.mark.parametrize("method", ti.methods(ti.traveltime, wave="PP"))
def test_stack_power_is_the_mean_autocorrelation(method, frequency):
    x, t = OFFSET[:33], TIME[:33]  # so that every wavelet stays inside the window
    moveout = ti.traveltime(SHALE, 1000, x, method=method)
    power = stack_power(synthetic_gather(x, t, frequency=frequency), moveout)
    # Cubic interpolation at 20 samples a period loses about 0.001.
    assert power == pytest.approx(analytic_power(t - moveout, frequency), abs=2e-3)


def test_a_trace_that_cannot_be_corrected_is_lost_from_the_stack():
    for elsewhere in np.nan, -5.0, 1e30:
        moveout = np.where(OFFSET > 1000, elsewhere, TIME)
        assert stack_power(GATHER, moveout) == pytest.approx((21 / 41) ** 2, rel=2e-3)
        assert not flatten(GATHER, moveout).traces[21:].any()


def test_a_dead_trace_is_not_held_against_the_moveout():
    gather = synthetic_gather(OFFSET, np.where(OFFSET == 500, np.nan, TIME))
    assert not gather.traces[10].any()
    assert stack_power(gather, TIME) == pytest.approx(1, abs=2e-3)


def test_semblance_peaks_at_the_parameters_that_made_the_gather():
    made = ti.traveltime(SHALE, 1000, OFFSET, method="alkhalifah_tsvankin")
    vnmo = ti.nmo_velocity(SHALE) + 10 * np.arange(-4, 7)
    eta = SHALE.eta + 0.01 * np.arange(-3, 6)
    scan = semblance(synthetic_gather(OFFSET, made), made[0], vnmo, eta[:, None])
    assert scan.shape == (9, 11)
    assert np.unravel_index(scan.argmax(), scan.shape) == (3, 4)
    assert scan.max() == pytest.approx(1, abs=1e-5)


def test_semblance_of_a_hyperbola_is_the_mean_autocorrelation():
    expected = analytic_power(TIME - np.hypot(TIME[0], OFFSET / 2120), 30)
    assert semblance(GATHER, TIME[0], 2120, 0) == pytest.approx(expected, abs=1e-3)


def test_a_gather_with_no_times_is_dead_and_has_no_stack():
    dead = synthetic_gather(OFFSET, TIME * np.nan)
    assert dead.time[0] == 0 and (np.diff(dead.time) > 0).all()
    assert not dead.traces.any() and not flatten(dead, TIME).traces.any()
    assert np.isnan([stack_power(dead, TIME), semblance(dead, 0.1, 2000, 0)]).all()


def test_semblance_is_nan_without_energy_or_a_curve():
    assert np.isnan(semblance(GATHER, 5, 2000, 0))
    assert np.isnan(semblance(GATHER, TIME[0], np.nan, 0))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: synthetic_gather(OFFSET, TIME[1:]), "one value for each trace"),
        (lambda: synthetic_gather(OFFSET, -TIME), "time must be positive"),
        (lambda: synthetic_gather([], []), "at least one trace"),
        (lambda: synthetic_gather(OFFSET, TIME, frequency=0), "must be positive"),
        (lambda: synthetic_gather(OFFSET, TIME, frequency=[20, 30]), "one number"),
        (lambda: synthetic_gather(OFFSET, 1e6 * TIME), "times in s"),
        (lambda: stack_power(GATHER, TIME[1:]), "41 traces"),
        (lambda: flatten(GATHER, [TIME, TIME]), "one moveout curve"),
        (lambda: semblance(GATHER, 1, 2000, -0.5), "eta must be above"),
        (lambda: semblance(GATHER, 1, [2000, 2100], [0, 0.1, 0.2]), "broadcast"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
