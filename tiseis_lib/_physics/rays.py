"""Exact two-point rays through flat layers, with every branch of a triplication.

A ray of horizontal slowness p covers the distance x(p) = Σ h dx/dz and takes the time
t = p x + Σ h q. This module lists the paths, and `shooting` finds p on each.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array, Wave
from .shooting import TOLERANCE, Index, Trace, batches, samples, shoot, tabulate
from .slowness import horizontal, reach, vertical_slowness

_MOST_FOLDED_ROCKS = 10  # each doubles the number of paths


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
        if leg.thickness.size == 1:  # numbers are quicker than arrays of one
            q, slope = vertical_slowness(leg.moduli[:, 0, 0], p, leg.wave, leg.second)
            distance += leg.thickness[0] * slope
            intercept += leg.thickness[0] * q
            continue
        for some in batches(leg.thickness.size, p.size):
            q, slope = vertical_slowness(leg.moduli[:, some], p, leg.wave, leg.second)
            distance += leg.thickness[some] @ slope
            intercept += leg.thickness[some] @ q
    return distance, intercept


def _tracer(path: Sequence[Leg]) -> Trace:
    """`follow`, as `shooting` calls it. A path is one model."""

    def trace(p: Array, _: Index) -> tuple[Array, Array]:
        distance, intercept = follow(path, p.ravel())
        return distance.reshape(p.shape), intercept.reshape(p.shape)

    return trace


def branches(
    moduli: Array, thickness: Array, waves: Sequence[Wave], offset: Array
) -> Iterator[tuple[Index, Array]]:
    """For each branch, the indices of the offsets that it reaches, and the rays.

    `moduli` has shape (5, layers). Each of the `waves` crosses all layers once. The
    rays are three rows: the time t, the slowness p and the intercept time t − p x.
    """
    for path, low, high in paths(moduli, thickness, waves, offset.max(initial=0)):
        tables = list(pieces(path, low, high))
        for some in batches(offset.size, len(tables) * min(thickness.size, 100)):
            for reached, found in _land(path, tables, offset[some]):
                yield some.start + reached, found


def _land(
    path: Sequence[Leg], tables: list[tuple[Array, Array]], offset: Array
) -> Iterator[tuple[Index, Array]]:
    """The branches of one path. With its pieces end to end, one search serves all."""
    reached, beyond, start = [], [], 0
    for _, x in tables:
        (index,) = np.nonzero((x[0] <= offset) & (offset < x[-1]))
        if index.size:
            reached.append(index)
            beyond.append(start + np.searchsorted(x, offset[index], side="right"))
        start += x.size
    if reached:
        (p, x), far = np.hstack(tables), np.hstack(beyond)
        found = shoot(_tracer(path), p, x, far - 1, far, offset[np.hstack(reached)])
        cuts = np.cumsum([index.size for index in reached[:-1]], dtype=int)
        yield from zip(reached, np.hsplit(found, cuts), strict=True)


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
    folded = np.flatnonzero(has_second_branch(moduli, limit)).tolist()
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
            if not on.all():  # or every ray with a negative p lands behind the source
                yield path, -limit, -start[on].max()


def _nearest(a: Array, thickness: Array, rock: int, limit: float) -> float:
    """A lower bound on the offset of any ray that takes one rock's second branch."""
    p = samples(horizontal(a[:, rock, 0], "SV"), limit)
    forward = vertical_slowness(a[:, rock], p, "SV", second=True)[1].min()
    slopes = (
        vertical_slowness(a[:, some], p, "SV")[1]
        for some in batches(a.shape[1], p.size)
    )
    backward = np.concatenate([slope.min(axis=1) for slope in slopes]).clip(max=0)
    # The factors allow for the extremes lying between the samples.
    return 0.9 * thickness[rock] * forward + 1.1 * thickness @ backward


def has_second_branch(moduli: Array, limit: Array | float) -> NDArray[np.bool_]:
    """Whether each rock's second SV branch begins before the slowness `limit`."""
    return horizontal(moduli, "SV") < limit * (1 - 10 * TOLERANCE)


def worth_tracing(p: Array, waves: Sequence[Wave]) -> Array:
    """Samples about p = 0, from the last negative one on unless a wave is SV.

    Only an SV ray can cross the axis, and so land ahead with a negative p.
    """
    return p if "SV" in waves else p[..., p.shape[-1] // 2 - 1 :]


def pieces(
    path: Sequence[Leg], low: float, high: float
) -> Iterator[tuple[Array, Array]]:
    """Tables of p and x between the turning points of x(p), each with x ascending."""
    tried = worth_tracing(np.unique(samples(low, high)), [leg.wave for leg in path])
    (p,), (x,), least, most = tabulate(_tracer(path), tried[None])
    for first, last in zip(least, most, strict=True):
        step = 1 if first < last else -1
        index = np.arange(first, last + step, step)
        yield p[index], x[index]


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


def used_moduli(moduli: Array, waves: Sequence[Wave]) -> Array:
    """The rows that these waves depend on."""
    return moduli[3:] if "SH" in waves else moduli[:4]


def is_complete(moduli: Array, thickness: Array, waves: Sequence[Wave]) -> bool:
    """Whether every value that these waves depend on is known."""
    return not (np.isnan(used_moduli(moduli, waves)).any() or np.isnan(thickness).any())
