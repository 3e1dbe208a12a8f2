"""Exact first times in an array of rocks, each one layer, with all traced at once."""

from collections.abc import Sequence

import numpy as np

from .._base.inputs import Array, Wave
from .._base.numerics import bisect
from .rays import first_rays, has_second_branch, used_moduli, worth_tracing
from .shooting import SAMPLES, Index, batches, samples, shoot, tabulate
from .slowness import horizontal, reach, vertical_slowness


def first_times(
    moduli: Array, thickness: Array, waves: Sequence[Wave], offset: Array
) -> Array:
    """Times for rocks (5, …) broadcast against the offsets; NaN if data are missing."""
    a = moduli.reshape(5, -1)
    number = np.arange(a.shape[1]).reshape(moduli.shape[1:])
    number, offset = np.broadcast_arrays(number, abs(offset))
    times = np.full(offset.size, np.nan)
    if offset.size and not np.isnan(thickness):
        by_rock = np.argsort(number, axis=None, kind="stable").reshape(a.shape[1], -1)
        (known,) = np.nonzero(~np.isnan(used_moduli(a, waves)).any(axis=0))
        for some in batches(known.size, max(SAMPLES, 10 * by_rock.shape[1])):
            rocks, index = a[:, known[some]], by_rock[known[some]]
            times[index] = _batch(rocks, thickness, waves, offset.flat[index])
    return times.reshape(offset.shape)[()]


def _batch(a: Array, h: Array, waves: Sequence[Wave], offset: Array) -> Array:
    """Times for rocks (5, n), each with its row of offsets."""
    if len(offset) == 1:  # its rays can share their moduli, which is quicker
        return first_rays(a, h.reshape(1), waves, offset[0])[0]
    limit = np.min([reach(a, wave) for wave in waves], axis=0)
    p = worth_tracing(samples(-limit, limit), waves)
    times = _earliest(a, h, waves, False, p, offset)
    if set(waves) == {"SV"} and (on := has_second_branch(a, limit)).any():
        # In one layer, the second branch at negative p lands at negative offsets.
        p = samples(horizontal(a[:, on], "SV"), limit[on])
        second = _earliest(a[:, on], h, waves, True, p, offset[on])
        times[on] = np.fmin(times[on], second)
    return times


def _earliest(
    a: Array, h: Array, waves: Sequence[Wave], second: bool, p: Array, offset: Array
) -> Array:
    """The least time over each rock's row of slownesses; NaN where no ray lands."""

    def trace(p: Array, rock: Index) -> tuple[Array, Array]:
        distance = intercept = np.zeros(())
        for wave in dict.fromkeys(waves):
            q, slope = vertical_slowness(a[:, rock], p, wave, second)
            distance = distance + h * waves.count(wave) * slope
            intercept = intercept + h * waves.count(wave) * q
        return distance, intercept

    p, x, near, far = tabulate(trace, p)
    rock = near // x.shape[1]
    piece, column = np.nonzero(
        (x.take(near)[:, None] <= offset[rock]) & (offset[rock] < x.take(far)[:, None])
    )
    rock, near, far = rock[piece], near[piece], far[piece]
    target = offset[rock, column]
    near, far = bisect(lambda i: x.take(i) <= target, near, far, 1)
    times = np.full(offset.shape, np.nan)
    np.fmin.at(times, (rock, column), shoot(trace, p, x, near, far, target)[0])
    return times
