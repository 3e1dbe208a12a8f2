"""Plane waves in any solid, and exact reflection. The answers must first agree."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.testing import assert_allclose

import tiseis_lib as ti

from .baselines import pp_by_solve, waves_by_eigh
from .measure import Row, peak_bytes, time_ratio

SHALE, SAND = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")


def plane_waves() -> Iterator[Row]:
    """Speeds, polarizations and group velocities, in a rock with 21 stiffnesses."""
    cracks = ti.FractureSet.from_weaknesses(SHALE, normal=0.1, tangential=0.2)
    solid = ti.fractured(SHALE, cracks).rotated(tilt=30, azimuth=40)
    polar, azimuth = np.random.default_rng(0).uniform(0, [180, 360], (10**5, 2)).T
    ours = partial(ti.plane_waves, solid, polar, azimuth)
    theirs = partial(waves_by_eigh, solid, polar, azimuth)
    waves, (speed, _, group) = ours(), theirs()
    for i, wave in enumerate([waves.s2, waves.s1, waves.p]):
        assert_allclose(wave.speed, speed[:, i], rtol=1e-12)
        assert_allclose(wave.group, group[:, i], atol=1e-6)
    work = "`plane_waves`, 10⁵ directions"
    yield Row(work, "`einsum` and batched `eigh`", time_ratio(ours, theirs), 0.25)


def reflection() -> Iterator[Row]:
    """Angles on both sides of the critical one."""
    from bruges.reflection import zoeppritz_rpp

    angle = np.linspace(0, 89, 10**5)

    def ours(upper: ti.Medium = SHALE, lower: ti.Medium = SAND) -> np.ndarray:
        return ti.reflection(upper, lower, angle).pp

    work = "Exact VTI `reflection(...).pp`, 10⁵ angles"
    solve = partial(pp_by_solve, SHALE, SAND, angle)
    assert_allclose(ours(), solve(), atol=1e-9)
    yield Row(work, "a batched 4 × 4 `solve`", time_ratio(ours, solve), 0.25)

    values = [float(x) for m in (SHALE, SAND) for x in (m.vp0, m.vs0, m.rho)]
    bruges = partial(zoeppritz_rpp, *values, angle)
    plain = (ti.Medium.isotropic(vp=m.vp0, vs=m.vs0, rho=m.rho) for m in (SHALE, SAND))
    assert_allclose(ours(*plain), np.conj(bruges()), atol=1e-9)
    yield Row(work, "`bruges`, isotropic", time_ratio(ours, bruges), 0.5)

    def energy() -> ti.ScatteredWaves:
        return ti.reflection(SHALE, SAND, angle).energy

    assert_allclose(energy().reflected_p, abs(solve()) ** 2, atol=1e-9)
    yield Row(
        "Exact VTI `reflection(...).energy`",
        "`.pp` alone",
        time_ratio(energy, ours),
        10,
    )


def tilted_reflection() -> Iterator[Row]:
    """VTI over tilted rock, which needs an eigenproblem for each angle."""
    lower = ti.Solid.from_medium(SAND, axis_tilt=30, axis_azimuth=20)
    few, many = (
        partial(ti.reflection, SHALE, lower, np.linspace(0, 89, size))
        for size in (10**5, 10**6)
    )
    eig = partial(np.linalg.eig, np.random.default_rng(0).normal(size=(10**5, 6, 6)))
    work = "`reflection(...).pp` on tilted rock"
    yield Row(f"{work}, 10⁵ angles", "one 6 × 6 `eig` each", time_ratio(few, eig, 3), 2)
    yield Row(
        "Peak memory: the same, 10⁶ angles", "150 MB", peak_bytes(many) / 150e6, 1
    )
