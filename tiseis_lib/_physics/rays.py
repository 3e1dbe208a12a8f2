"""Exact two-point rays through flat layers, with every branch of a triplication.

A ray of horizontal slowness p covers the distance x(p) = Σ h dx/dz and takes the time
t = p x + Σ h q. To reach an offset, x(p) is tabulated, cut where it turns back, and
solved on each piece. The time is stationary in p, so it converges far sooner than p.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .inputs import Array, Wave
from .slowness import horizontal, reach, vertical_slowness

_TOLERANCE = 1e-13  # relative, of a time, and of the closest approach to grazing
_MOST_FOLDED_ROCKS = 10  # each doubles the number of paths
# Where x(p) is tabulated, as fractions of the range of p from either end. The points
# crowd towards the ends, where the ray grazes and x grows without bound.
_FRACTIONS = np.r_[
    np.geomspace(1e-14, 1e-6, 20),
    (1 - np.cos(np.linspace(0, np.pi / 2, 513)[1:-1])) / 2,
]


@dataclass(frozen=True)
class Leg:
    """One wave crossing some rocks: their moduli (5, n, 1) and thicknesses (n,)."""

    moduli: Array
    thickness: Array
    wave: Wave
    second: bool = False


def follow(path: Sequence[Leg], p: Array) -> tuple[Array, Array]:
    """The distance x and the intercept time t − p x of the rays with slowness p."""
    distance, intercept = np.zeros((2, p.size))
    for leg in path:
        for some in _batches(leg.thickness.size, p.size):
            q, slope = vertical_slowness(leg.moduli[:, some], p, leg.wave, leg.second)
            distance += leg.thickness[some] @ slope
            intercept += leg.thickness[some] @ q
    return distance, intercept


def _batches(count: int, width: int) -> Iterator[slice]:
    """Slices of `count` rows of this width, which keep the arrays small."""
    size = max(1, 50_000 // max(width, 1))
    return (slice(start, start + size) for start in range(0, count, size))


def branches(
    moduli: Array, thickness: Array, waves: Sequence[Wave], offset: Array
) -> Iterator[tuple[NDArray[np.intp], Array]]:
    """For each branch, the indices of the offsets that it reaches, and the rays.

    `moduli` has shape (5, layers). Each of the `waves` crosses all layers once. The
    rays are three rows: the time t, the slowness p and the intercept time t − p x.
    """
    for path, low, high in paths(moduli, thickness, waves, offset.max(initial=0)):
        for p, x in pieces(path, low, high):
            (reached,) = np.nonzero((x[0] <= offset) & (offset < x[-1]))
            for some in _batches(reached.size, min(thickness.size, 100)):
                yield reached[some], _solve(path, p, x, offset[reached[some]])


def paths(
    moduli: Array, thickness: Array, waves: Sequence[Wave], farthest: float
) -> Iterator[tuple[list[Leg], float, float]]:
    """Each choice of branch in each rock, with the range of p over which it exists."""
    if thickness.size > 1:
        # Layers of one rock share a branch, and their order does not change the time.
        unused = [0, 1, 2] if "SH" in waves else [4]
        moduli = moduli.copy()
        moduli[unused] = 0
        moduli, rock = np.unique(moduli, axis=1, return_inverse=True)
        thickness = np.bincount(rock.ravel(), thickness).astype(float)
    a = moduli[:, :, None]
    main = [Leg(a, thickness * waves.count(w), w) for w in dict.fromkeys(waves)]
    limit = min(reach(a, leg.wave).min() for leg in main)
    yield main, -limit, limit

    if set(waves) != {"SV"}:
        return  # a P leg grazes before any second branch begins
    thickness = main[0].thickness
    start = horizontal(moduli, "SV")
    folded = np.flatnonzero(start < limit * (1 - 10 * _TOLERANCE)).tolist()
    folded = [i for i in folded if _nearest(a, thickness, i, limit) <= farthest]
    if len(folded) > _MOST_FOLDED_ROCKS:
        raise ValueError(
            f"cannot trace every SV branch: {len(folded)} different rocks fold across "
            f"the horizontal, and the limit is {_MOST_FOLDED_ROCKS}. Use shorter "
            "offsets, or merge thin layers with backus()"
        )
    for count in range(1, len(folded) + 1):
        for chosen in itertools.combinations(folded, count):
            on = np.isin(np.arange(thickness.size), chosen)
            path = [
                Leg(a[:, on], thickness[on], "SV", second=True),
                Leg(a[:, ~on], thickness[~on], "SV"),
            ]
            yield path, start[on].max(), limit
            yield path, -limit, -start[on].max()


def _nearest(a: Array, thickness: Array, rock: int, limit: float) -> float:
    """A lower bound on the offset of any ray that takes one rock's second branch."""
    p = _samples(float(horizontal(a[:, rock, 0], "SV")), limit)
    forward = vertical_slowness(a[:, rock], p, "SV", second=True)[1].min()
    slopes = (
        vertical_slowness(a[:, some], p, "SV")[1]
        for some in _batches(a.shape[1], p.size)
    )
    backward = np.concatenate([slope.min(axis=1) for slope in slopes]).clip(max=0)
    # The factors allow for the extremes lying between the samples.
    return 0.9 * thickness[rock] * forward + 1.1 * thickness @ backward


def _samples(low: float, high: float) -> Array:
    """Ascending slownesses strictly between two grazing ones."""
    steps = (high - low) * _FRACTIONS
    steps = steps[steps > _TOLERANCE * max(abs(low), abs(high))]
    return np.unique(np.concatenate([low + steps, [(low + high) / 2], high - steps]))


def pieces(
    path: Sequence[Leg], low: float, high: float
) -> Iterator[tuple[Array, Array]]:
    """Tables of p and x between the turning points of x(p), each with x ascending."""
    p = _samples(low, high)
    x = follow(path, p)[0]
    # Past the last sample, p is at its limit to within the tolerance.
    p = np.concatenate([p[:1], p, p[-1:]])
    x = np.concatenate([[np.copysign(np.inf, low)], x, [np.copysign(np.inf, high)]])
    rising = x[1:] >= x[:-1]
    turns = np.flatnonzero(rising[1:] != rising[:-1]) + 1
    for i in turns:
        p[i], x[i] = _turning_point(path, p[i - 1], p[i + 1], peak=rising[i - 1])
    for first, last in itertools.pairwise([0, *turns, p.size - 1]):
        order = 1 if rising[first] else -1
        yield p[first : last + 1][::order], x[first : last + 1][::order]


def _turning_point(
    path: Sequence[Leg], low: float, high: float, peak: bool
) -> tuple[float, float]:
    """p and x at a caustic, by closing in on the extreme of x(p)."""
    for _ in range(5):
        p = np.linspace(low, high, 129)
        x = follow(path, p)[0]
        i = int(x.argmax() if peak else x.argmin())
        low, high = p[max(i - 1, 0)], p[min(i + 1, p.size - 1)]
    return p[i], x[i]


def _solve(path: Sequence[Leg], p: Array, x: Array, offset: Array) -> Array:
    """Rays to offsets that lie within one piece, by false position and bisection."""
    cell = np.searchsorted(x, offset, side="right")
    short, long = p[cell - 1], p[cell]  # these rays land before and after the offset
    before, after = offset - x[cell - 1], x[cell] - offset
    found = np.empty((3, offset.size))
    todo: NDArray[np.intp] = np.arange(offset.size)
    for step in range(200):
        span = before + after
        share = np.divide(before, span, out=np.zeros(span.size), where=span < np.inf)
        guess = short + (long - short) * (0.5 if step % 4 == 3 else share)
        distance, intercept = follow(path, guess)
        time = guess * offset + intercept
        found[:, todo] = time, guess, intercept
        miss = distance - offset
        under = miss < 0
        short, before = np.where(under, guess, short), np.where(under, -miss, before)
        long, after = np.where(under, long, guess), np.where(under, after, miss)
        # dt/dp = −miss, so this product bounds the error in the time.
        go_on = abs(miss * (long - short)) > _TOLERANCE * abs(time)
        go_on &= abs(long - short) > 1e-15 * abs(guess)
        if not go_on.any():
            return found
        todo, offset, short, long = (
            todo[go_on],
            offset[go_on],
            short[go_on],
            long[go_on],
        )
        before, after = before[go_on], after[go_on]
    raise ValueError(f"cannot trace the ray to offset {offset[0]:g}: no convergence")


def first_rays(
    moduli: Array, thickness: Array, waves: Sequence[Wave], offset: Array
) -> Array:
    """The earliest of `branches` at each of 1-D offsets; NaN if data are missing."""
    first = np.full((3, offset.size), np.nan)
    if is_complete(moduli, thickness, waves):
        (known,) = np.nonzero(~np.isnan(offset))
        for index, found in branches(moduli, thickness, waves, abs(offset[known])):
            sooner = ~(first[0, known[index]] <= found[0]) & ~np.isnan(found[0])
            first[:, known[index[sooner]]] = found[:, sooner]
    return first


def is_complete(moduli: Array, thickness: Array, waves: Sequence[Wave]) -> bool:
    """Whether every value that these waves depend on is known."""
    used = moduli[3:] if "SH" in waves else moduli[:4]
    return not (np.isnan(used).any() or np.isnan(thickness).any())


def first_times_in_each(
    moduli: Array, thickness: Array, waves: Sequence[Wave], offset: Array
) -> Array:
    """First times in one layer, for rocks (5, …) broadcast against the offsets."""
    flat = moduli.reshape(5, -1)
    number = np.arange(flat.shape[1]).reshape(moduli.shape[1:])
    number, offset = np.broadcast_arrays(number, offset)
    times, offsets = np.empty(offset.size), offset.ravel()
    if offset.size:
        by_rock = np.argsort(number, axis=None, kind="stable").reshape(
            flat.shape[1], -1
        )
        for i, index in enumerate(by_rock):
            times[index] = first_rays(
                flat[:, [i]], thickness.reshape(1), waves, offsets[index]
            )[0]
    return times.reshape(offset.shape)[()]
