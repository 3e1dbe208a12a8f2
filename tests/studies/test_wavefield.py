"""Snapshots, against time stepping, a Green's function and ray theory."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import tensor
from tiseis_lib.studies.wavefield import snapshot

SHALE = ti.rock("Green River shale at 203 MPa")
NEGATIVE_COUPLING = ti.Medium(c11=3e10, c33=2e10, c13=-9e9, c44=6e9, c66=8e9, rho=2400)


def ricker(time, frequency):
    phase = (np.pi * frequency * time) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


@pytest.mark.parametrize(
    "medium", [SHALE, ti.rock("Mesaverde (5501) clayshale"), NEGATIVE_COUPLING]
)
def test_snapshot_equals_newtons_law_stepped_in_time(medium):
    force, size, steps = np.array([0.6, -0.5, 0.8]), 161, 600
    field = snapshot(medium, 1.0, force=force, frequency=1.6, size=size)
    spacing, dt = field.x[1] - field.x[0], 2 / steps
    kx, kz = np.meshgrid(*[2 * np.pi * np.fft.fftfreq(size, spacing)] * 2)
    k = np.array([kx, 0 * kx, kz])[..., : size // 2 + 1]
    restoring = np.einsum("ijkl,jzx,lzx->ikzx", tensor(medium), k, k)
    u, v = np.zeros((2, *k.shape))
    push = force[:, None, None] / (medium.rho * spacing**2)
    for time in -1 + dt * (np.arange(steps) + 0.5):
        u += v * dt / 2
        v += dt * (push * ricker(time, 1.6) - np.einsum("ikzx,kzx->izx", restoring, u))
        u += v * dt / 2
    stepped = np.fft.fftshift(np.fft.irfft2(v, (size, size)), (1, 2))
    # The stepping's phase error is ω³ t dt²/24, under 0.2% at the peak frequency.
    exact = [field.vx, field.vy, field.vz]
    assert_allclose(exact, stepped, rtol=0, atol=5e-3 * abs(stepped).max())


def test_sh_equals_the_greens_function_of_a_stretched_plane():
    m, size = ti.rock("Dog Creek shale"), 256
    field = snapshot(m, 0.5, force=(0, 1, 0), size=size)
    x, z = field.x[size // 2 + 1 :], field.z[size // 2 + 20]
    arrival = np.sqrt(m.rho * (x**2 / m.c66 + z**2 / m.c44))
    # Convolve with 1/√(t² − arrival²), by putting t = arrival × cosh s.
    s, ds = np.linspace(0, 4, 4000, endpoint=False) + 5e-4, 1e-3
    lag = 0.5 - arrival[:, None] * np.cosh(s)
    rate = ricker(lag + 1e-6, field.frequency) - ricker(lag - 1e-6, field.frequency)
    green = rate.sum(axis=1) / 2e-6 * ds / (2 * np.pi * np.sqrt(m.c44 * m.c66))
    found = field.vy[size // 2 + 20, size // 2 + 1 :]
    assert_allclose(found, green, rtol=0, atol=1e-4 * abs(green).max())
    assert not field.vx.any() and not field.vz.any()


def test_the_three_waves_add_up_to_the_whole():
    options = {"force": (1, 2, 3), "size": 128}
    parts = [snapshot(SHALE, 1, wave=wave, **options) for wave in ("P", "SV", "SH")]
    whole = snapshot(SHALE, 1, **options)
    for name in "vx", "vy", "vz":
        total = sum(getattr(part, name) for part in parts)
        assert_allclose(total, getattr(whole, name), atol=1e-12 * abs(total).max())


def test_kinetic_energy_is_half_the_work_done_by_the_force():
    m = ti.Medium.isotropic(vp=3000, vs=1700, rho=2400)
    field = snapshot(m, 1, force=(0, 1, 0), size=256)
    # The work is ∫ ω R² dω/(4πμ), which for a Ricker wavelet is 1/(2μ).
    total = field.energy.sum() * (field.x[1] - field.x[0]) ** 2
    assert total * 4 * m.c44 == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize("wave", ["P", "SH"])
def test_energy_moves_at_the_group_speed_and_not_the_phase_speed(wave):
    angles = np.arange(0, 91, 10)
    measured = snapshot(SHALE, 1, force=(1, 1, 1), wave=wave).energy_speed(angles)
    group = ti.group_velocity_along(SHALE, angles, wave=wave)
    assert_allclose(measured, group, rtol=2e-3)
    assert abs(measured / ti.phase_velocity(SHALE, angles, wave=wave) - 1).max() > 0.01


def test_sv_energy_closes_in_on_the_folded_wavefront_as_frequency_rises():
    angles = np.linspace(0, 90, 181)
    ray = ti.group_velocity(SHALE, angles, wave="SV")
    crest = ti.phase_velocity(SHALE, angles, wave="SV")
    for size in 256, 512:
        field = snapshot(SHALE, 1, force=(1, 0, 1), wave="SV", size=size)
        distance = field.distance_from(ray.speed, ray.ray_angle)
        # The pulse's own energy lies a fifth of a wavelength from its centre.
        assert distance < ray.speed.mean() / field.frequency / 4
    assert distance < field.distance_from(crest, angles) / 2


def test_distance_is_to_the_line_between_the_points():
    field = snapshot(SHALE, 2, size=128)
    spot = np.zeros_like(field.energy)
    spot[64, 64] = 1  # all of the energy at the source
    distance = replace(field, energy=spot).distance_from([500, 500, 500], [0, 0, 90])
    assert distance == pytest.approx(1000 / np.sqrt(2))


def test_only_the_waves_that_need_a_missing_stiffness_are_nan():
    known = {"vp0": 3000, "vs0": 1500, "epsilon": 0.2, "rho": 2400}
    no_gamma = ti.Medium.from_thomsen(**known, delta=0.1, gamma=np.nan)
    no_delta = ti.Medium.from_thomsen(**known, delta=np.nan, gamma=0.1)
    assert np.isfinite(snapshot(no_gamma, 1, size=128).energy).all()
    field = snapshot(no_delta, 1, force=(1, 1, 1), size=128)
    assert np.isfinite(field.vy).all() and np.isnan(field.vz).all()
    assert np.isnan(field.energy_speed(30))
    assert np.isnan(field.distance_from([1500, 1500], [0, 90]))


def test_a_given_width_sets_the_grid():
    field = snapshot(SHALE, 1, width=12_800, size=256)
    assert field.x[128] == 0 and field.z[129] == 50


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": 0}, "time must be positive"),
        ({"time": [1, 2]}, "time must be one number"),
        ({"time": np.nan}, "time must be one number"),
        ({"frequency": -5}, "frequency must be positive"),
        ({"frequency": 1}, "force still acts"),
        ({"frequency": 100}, "too coarse"),
        ({"size": 32}, "too coarse"),
        ({"size": 100.5}, "whole number"),
        ({"width": 5000}, "wrap around"),
        ({"force": (1, 0)}, "x, y and z"),
        ({"wave": "S"}, "unknown wave"),
        ({"medium": ti.rocks()}, "one rock"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        snapshot(**{"medium": SHALE, "time": 1, **options})


def test_a_wavefront_needs_one_speed_for_each_angle():
    with pytest.raises(ValueError, match="one speed for each ray_angle"):
        snapshot(SHALE, 1, size=128).distance_from([1500, 1600], [0, 45, 90])
