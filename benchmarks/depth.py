"""Times in tilted layers, and depth migration. The answers must first agree."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tiseis_lib.studies.imaging import migrate, synthetic_section

from .baselines import isotropic_phase_shift, times_by_minimize
from .measure import Job, Row, peak_bytes, time_ratio

SHALE = ti.rock("Dog Creek shale")


def _times(layers: int = 5, offsets: int = 1000) -> partial[np.ndarray]:
    """Thomsen's rocks, tilted at random, in 2 km of layers. The offsets reach 4 km."""
    rng = np.random.default_rng(0)
    rocks = [
        ti.Solid.from_medium(rock, axis_tilt=tilt, axis_azimuth=azimuth)
        for rock, (tilt, azimuth) in zip(
            ti.rocks()[rng.integers(44, size=layers)],
            rng.uniform(0, [60, 360], (layers, 2)),
            strict=True,
        )
    ]
    h, x = np.full(layers, 2000 / layers), np.linspace(0, 4000, offsets)
    return partial(ti.traveltime, rocks, h, x)


def tilted_times() -> Iterator[Row]:
    """The baseline searches for each offset's p, from 0."""
    ours = _times()
    rocks, h, x = ours.args
    theirs = partial(times_by_minimize, rocks, h, np.outer(x, [1, 0]))
    assert_allclose(ours(), theirs(), rtol=1e-8)
    work = "PP times, 10³ offsets, 5 tilted layers"
    yield Row(work, "`minimize` for each offset", time_ratio(ours, theirs, 3), 0.02)


def _migration(rocks: list[ti.Medium | ti.Solid], depths: int = 300) -> partial:
    """Three points, in three layers that are 1500 m deep in all."""
    model: dict[str, Any] = {"layers": rocks, "thickness": [500, 500, 500]}
    model |= {"dt": 0.004, "dx": 10}
    points = [1500, 2000, 2500], [400, 800, 1200]
    section = synthetic_section(*points, traces=400, samples=640, **model)
    return partial(migrate, section, depths=np.arange(depths) * 1500 / depths, **model)


def _tilted() -> list[ti.Medium | ti.Solid]:
    tilted = ti.Solid.from_medium(SHALE, axis_tilt=30)
    return [SHALE, tilted, ti.rock("Taylor sandstone")]


def migration() -> Iterator[Row]:
    """The answers are compared on isotropic layers, and ours is timed on others."""
    speeds = np.array([1900, 2200, 3400])
    plain = _migration([*ti.Medium.isotropic(vp=speeds, vs=speeds / 2, rho=2200)])
    theirs = partial(
        isotropic_phase_shift, plain.args[0], 0.004, 10, speeds.repeat(100), 5
    )
    image = plain()
    assert_allclose(theirs(), image, atol=0.05 * image.max())  # theirs wraps around
    work = "`migrate`, 400 traces × 640 samples to 300 depths"
    ratio = time_ratio(_migration(_tilted()), theirs, 5)
    yield Row(work, "isotropic, with an `exp` at each depth", ratio, 0.25)
    gradient = SHALE.replace(vp0=np.linspace(1900, 3400, 300))
    ours = partial(plain, layers=gradient, thickness=np.full(300, 5))
    work = "The same, with a new VTI layer at each depth"
    yield Row(work, "the same", time_ratio(ours, theirs, 3), 2)


def depth_growth() -> Iterator[Row]:
    """Ten times the work, in time and in memory."""
    cases: list[tuple[str, Callable[[int], Job], int]] = [
        ("`traveltime`, tilted, 10⁴ offsets", lambda n: _times(offsets=n), 10**4),
        ("`traveltime`, 500 tilted layers", lambda n: _times(n, offsets=100), 500),
        ("`migrate`, 3000 depths", lambda n: _migration(_tilted(), n), 3000),
    ]
    for work, job, size in cases:
        many, few = job(size), job(size // 10)
        yield Row(work, "a tenth as many", time_ratio(many, few, 3), 15)
        memory = peak_bytes(many) / peak_bytes(few)
        yield Row("Peak memory: the same", "a tenth as many", memory, 10)
