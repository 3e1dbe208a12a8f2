"""Alford's rotation, on synthetic traces."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti

DT = 0.002


def ricker(arrival):
    x = (np.pi * 25 * (np.arange(301) * DT - arrival)) ** 2
    return (1 - 2 * x) * np.exp(-x)


def record(azimuth, delay, slow_size=1.0):
    c, s = np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth))
    r = np.array([[c, -s], [s, c]])
    principal = [ricker(0.25), slow_size * ricker(0.25 + delay)]
    return np.einsum("ia,ja,at->ijt", r, r, principal).reshape(4, -1)


@pytest.mark.parametrize("azimuth", [0, 20, 45, 90, 91, 135, 179])
@pytest.mark.parametrize("slow_size", [0.3, 1, 3, -1])
@pytest.mark.parametrize("delay", [0.0007, 0.0113, 0.2])
def test_the_earlier_wave_is_the_fast_one(azimuth, slow_size, delay):
    found = ti.alford(*record(azimuth, delay, slow_size), DT)
    assert found.azimuth == pytest.approx(azimuth, abs=1e-6)
    assert found.delay == pytest.approx(delay, abs=DT / 100)
    assert_allclose(found.fast, ricker(0.25), atol=1e-9)
    assert found.residual < 1e-20


def test_noise_and_many_stations():
    noise = np.random.default_rng(0).normal(0, 0.02, (4, 50, 301))
    traces = record(125, 0.012)[:, None] + noise
    traces[0, 7, 100] = np.nan
    found = ti.alford(*traces, DT)
    assert np.isnan(found.azimuth).nonzero()[0].tolist() == [7]
    assert np.nanmax(abs(found.azimuth - 125)) < 2
    assert np.nanmax(abs(found.delay - 0.012)) < DT / 4
    expected = 2 * 301 * 0.02**2 / np.nanmean((traces**2).sum(axis=(0, 2)))
    assert np.nanmean(found.residual) == pytest.approx(expected, rel=0.03)


def test_no_splitting_has_no_fast_direction():
    found = ti.alford(*record(30, 0), DT)
    assert np.isnan(found.azimuth) and found.delay < 1e-12
    for traces in np.zeros((4, 9)), record(30, 0.01, slow_size=0):
        dead = ti.alford(*traces, DT)
        assert np.isnan(dead.azimuth) and np.isnan(dead.delay)


def test_bad_traces_are_refused():
    xx, xy, yx, yy = record(30, 0.01)
    with pytest.raises(ValueError, match="one shape"):
        ti.alford(xx[1:], xy, yx, yy, DT)
    with pytest.raises(ValueError, match="3 or more samples"):
        ti.alford(1, 0, 0, 1, DT)
    with pytest.raises(ValueError, match="dt must be positive"):
        ti.alford(xx, xy, yx, yy, 0)


def in_a_band(delay, size, noise=0.0, stations=1):
    """Four traces of 15 to 30 Hz, whose fast wave is at 30°."""
    f = np.fft.rfftfreq(256, 0.002)
    band = np.interp(f, [15, 20, 25, 30], [0, 1, 1, 0])
    fast, slow = (
        np.fft.irfft(band * np.exp(-2j * np.pi * f * t)) for t in (0.24, 0.24 + delay)
    )
    fast, slow = fast / fast.max(), size * slow / fast.max()
    c, s = np.cos(np.radians(30)), np.sin(np.radians(30))
    cross = c * s * (fast - slow)
    traces = np.array(
        [c**2 * fast + s**2 * slow, cross, cross, s**2 * fast + c**2 * slow]
    )
    rng = np.random.default_rng(0)
    return traces[:, None] + noise * rng.normal(size=(4, stations, 256))


@pytest.mark.parametrize("size", [-0.7, 0.7, -1.5])
@pytest.mark.parametrize("delay", [0.003, 0.01, 0.031])
def test_alford_in_one_octave_with_either_sign(delay, size):
    found = ti.alford(*in_a_band(delay, size), 0.002)
    assert found.azimuth == pytest.approx([30])
    assert found.delay == pytest.approx([delay], abs=5e-5)


def test_alford_gives_nan_where_noise_could_swap_the_waves():
    quiet, loud = (
        ti.alford(*in_a_band(0.01, -0.7, n, 300), 0.002) for n in (0.05, 0.3)
    )
    assert (abs(quiet.azimuth - 30) < 5).all()
    assert np.isnan(loud.azimuth).mean() > 0.3
    assert (abs(loud.azimuth - 30) > 45).mean() < 0.02
