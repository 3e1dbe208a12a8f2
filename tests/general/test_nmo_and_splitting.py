"""The NMO ellipse against traced rays, and Alford's rotation on made traces."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, TAYLOR, WATER, christoffel, triclinic


def test_sripanich_and_fomels_ellipse():
    e = ti.nmo_ellipse([STANDARD], [250])
    assert e.t0 == pytest.approx(0.2052, abs=5e-5)
    assert_allclose(1e6 / e.velocity([0, 90]) ** 2, [0.1993, 0.1446], atol=2e-4)
    assert e.azimuth == 90
    assert ti.nmo_ellipse(STANDARD.rotated(azimuth=90), 250).azimuth == 0


def test_reference_stack():
    tilted = ti.Solid.from_medium(TAYLOR, axis_tilt=30, axis_azimuth=40)
    e = ti.nmo_ellipse([STANDARD, tilted], [400, 600])
    assert e.t0 == pytest.approx(0.684487, abs=5e-7)
    assert_allclose([e.fast, e.slow, e.azimuth], [3246.51, 3009.48, 58.62], atol=5e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_ellipse_is_the_moveout_of_traced_rays_in_triclinic_layers(seed):
    layers, heights = [triclinic(seed + 10 * i) for i in range(3)], [300, 500, 200]

    def intercept_time(p):
        def excess(q, rock):
            return np.linalg.eigvalsh(christoffel(rock, np.r_[p, q]))[2] - 1

        return sum(
            h * abs(brentq(excess, 0, end, args=rock, xtol=1e-20))
            for rock, h in zip(layers, heights, strict=True)
            for end in (1e-2, -1e-2)
        )

    ellipse = ti.nmo_ellipse(layers, heights)
    for turn in 0.3, 1.4, 2.5:
        p = 1e-6 * np.array([np.cos(turn), np.sin(turn)])
        x = [
            (intercept_time(p - step) - intercept_time(p + step)) / 2e-8
            for step in 1e-8 * np.eye(2)
        ]
        t = intercept_time(p) + p @ x
        velocity = np.hypot(*x) / np.sqrt(t**2 - ellipse.t0**2)
        azimuth = np.degrees(np.arctan2(x[1], x[0]))
        assert velocity == pytest.approx(ellipse.velocity(azimuth), rel=3e-5)


def test_vti_layers_give_dixs_circle():
    media, heights = [WATER, DOG, TAYLOR], [100, 400, 600]
    expected = ti.moveout_parameters(ti.stack(media), heights)
    for layers in ti.stack(media), [WATER, *map(ti.Solid.from_medium, media[1:])]:
        e = ti.nmo_ellipse(layers, heights)
        assert_allclose([e.fast, e.slow, e.velocity(33)], np.ravel(expected.vnmo)[-1])
        assert np.isnan(e.azimuth)


@pytest.mark.parametrize(
    ("layers", "thickness", "message"),
    [
        ([DOG, STANDARD], [100], "got 2 layers"),
        ([DOG, STANDARD], 100, "one thickness for each"),
        ([], [], "one or more"),
        ([DOG], [-1], "thickness must be positive"),
        ([ti.rocks()], [1], "a layer is one rock"),
    ],
)
def test_bad_layers_are_refused(layers, thickness, message):
    with pytest.raises(ValueError, match=message):
        ti.nmo_ellipse(layers, thickness)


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
