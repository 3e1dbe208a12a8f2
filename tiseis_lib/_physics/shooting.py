"""Find the ray that lands at an offset, given the distance x(p) that each ray covers.

x(p) is tabulated, cut where it turns back, and solved on each piece. The time is
stationary in the slowness p, so it converges far sooner than p does.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.inputs import Array

Index = NDArray[np.intp]
# From slownesses, and the number of the model that each is in, to x and t − p x.
Trace = Callable[[Array, Index], tuple[Array, Array]]

TOLERANCE = 1e-13  # relative, of a time, and of the closest approach to grazing
# Where x(p) is tabulated, as fractions of the range of p from either end. The points
# crowd towards the ends, where the ray grazes and x grows without bound.
_FRACTIONS = np.r_[
    np.geomspace(1e-14, 1e-6, 20),
    (1 - np.cos(np.linspace(0, np.pi / 2, 513)[1:-1])) / 2,
]
SAMPLES = 2 * _FRACTIONS.size + 1


def batches(count: int, width: int) -> Iterator[slice]:
    """Slices of `count` rows of this width, which keep the arrays small."""
    size = max(1, 50_000 // max(width, 1))
    return (slice(start, start + size) for start in range(0, count, size))


def samples(low: ArrayLike, high: ArrayLike) -> Array:
    """Ascending slownesses strictly between two grazing ones, along a new last axis."""
    low, high = np.expand_dims(low, -1), np.expand_dims(high, -1)
    closest = TOLERANCE * np.maximum(abs(low), abs(high))
    steps = np.maximum((high - low) * _FRACTIONS, closest)
    return np.concatenate([low + steps, (low + high) / 2, high - steps[..., ::-1]], -1)


def tabulate(trace: Trace, p: Array) -> tuple[Array, Array, Index, Index]:
    """Tables of p and x, from a row of `samples` for each model, and their pieces.

    On a piece x only rises or only falls. Each is given by two flat indices into
    the tables: of its least x, and of its greatest.
    """
    x = trace(p, np.arange(len(p))[:, None])[0]
    # Past the last sample, p is at its limit to within the tolerance.
    p = np.hstack([p[:, :1], p, p[:, -1:]])
    x = np.hstack([np.copysign(np.inf, p[:, :1]), x, np.copysign(np.inf, p[:, -1:])])
    rising = x[:, 1:] >= x[:, :-1]
    is_end = np.ones(x.shape, bool)
    is_end[:, 1:-1] = rising[:, 1:] != rising[:, :-1]
    model, i = np.nonzero(is_end[:, 1:-1])
    p[model, i + 1], x[model, i + 1] = _caustics(
        trace, model, p[model, i], p[model, i + 2], is_peak=rising[model, i]
    )
    ends = np.flatnonzero(is_end)
    first, last = (e[np.diff(ends // x.shape[1]) == 0] for e in (ends[:-1], ends[1:]))
    rises = x.flat[last] >= x.flat[first]
    return p, x, np.where(rises, first, last), np.where(rises, last, first)


def _caustics(
    trace: Trace, model: Index, low: Array, high: Array, is_peak: NDArray[np.bool_]
) -> tuple[Array, Array]:
    """p and x where x(p) turns back, by closing in on each extreme."""
    if not model.size:
        return low, high
    row, fractions = np.arange(model.size), np.arange(129) / 128
    for _ in range(5):
        p = low[:, None] + (high - low)[:, None] * fractions
        x = trace(p, model[:, None])[0]
        i = np.where(is_peak, x.argmax(axis=1), x.argmin(axis=1))
        low, high = p[row, np.maximum(i - 1, 0)], p[row, np.minimum(i + 1, 128)]
    return p[row, i], x[row, i]


def shoot(
    trace: Trace, p: Array, x: Array, near: Index, far: Index, offset: Array
) -> Array:
    """Rows of t, p and t − p x, by false position and bisection.

    `near` and `far` are neighbours in the tables, whose rays land before and after
    each offset.
    """
    short, long, model = p.take(near), p.take(far), near // p.shape[-1]
    before, after = offset - x.take(near), x.take(far) - offset
    found = np.empty((3, offset.size))
    todo: Index = np.arange(offset.size)
    for step in range(200):
        span = before + after
        share = np.divide(before, span, out=np.zeros(span.size), where=span < np.inf)
        guess = short + (long - short) * (0.5 if step % 4 == 3 else share)
        distance, intercept = trace(guess, model[todo])
        time = guess * offset + intercept
        found[:, todo] = time, guess, intercept
        miss = distance - offset
        under = miss < 0
        short, before = np.where(under, guess, short), np.where(under, -miss, before)
        long, after = np.where(under, long, guess), np.where(under, after, miss)
        # dt/dp = −miss, so this product bounds the error in the time.
        go_on = abs(miss * (long - short)) > TOLERANCE * abs(time)
        go_on &= abs(long - short) > 1e-15 * abs(guess)
        if not go_on.any():
            return found
        todo, offset = todo[go_on], offset[go_on]
        short, long, before, after = (a[go_on] for a in (short, long, before, after))
    raise ValueError(f"cannot trace the ray to offset {offset[0]:g}: no convergence")
