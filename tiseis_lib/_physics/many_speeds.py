"""The three exact speeds, arranged to be quick for large arrays.

The work is cut into blocks, so that a formula's temporaries stay in the processor's
cache. The three results share one allocation, which the system supplies sooner if it
lies on large pages.
"""

import math

import numpy as np

from . import numerics
from .christoffel import ellipse, excess_over_a44, p_and_sv
from .inputs import Array
from .numerics import blocks, root, sin2_cos2, tan2

# Elements in a block, in a line of the cache, and in a large page of memory (2 MiB).
_BLOCK, _LINE, _PAGE = 16_000, 8, 2**18


def three_speeds(a: tuple[Array, ...], angle: Array) -> Array:
    """P, SV and SH along a new first axis, from the five moduli and phase angles."""
    shape = np.broadcast_shapes(a[0].shape, angle.shape)
    is_table = a[0].shape[-1:] == (1,) and angle.shape[-1:] == (angle.size,)
    if is_table and 1 < angle.size < _BLOCK < math.prod(shape):
        return _table(np.reshape(a, (5, -1)), angle.ravel()).reshape(3, *shape)
    if numerics.FAST_TAN and a[0].size == 1 and angle.size > _BLOCK:
        return _one_rock(np.ravel(a), angle.ravel()).reshape(3, *shape)
    speeds = _empty(3, *shape)
    for block, (a11, a33, a13, a44, a66, degrees) in blocks(_BLOCK, *a, angle):
        s, k = sin2_cos2(degrees)
        squares = *p_and_sv(a11, a33, a13, a44, s, k), ellipse(a66, a44, s, k)
        for wave, square in enumerate(squares):
            np.sqrt(square, out=speeds[wave, *block])
    return speeds


def _one_rock(a: Array, angle: Array) -> Array:
    """One rock at many angles. sin² and cos² are tan² and 1, each times cos²."""
    a11, a33, a13, a44, a66 = a
    speeds, scratch = _empty(3, angle.size), _empty(4, _BLOCK)
    for some in (slice(i, i + _BLOCK) for i in range(0, angle.size, _BLOCK)):
        t, k, *spare = scratch[:, : angle[some].size]
        tan2(angle[some], out=t)
        p, sv = excess_over_a44(a11, a33, a13, a44, t, 1, scratch=(*spare, k))
        np.divide(1, np.add(t, 1, out=k), out=k)
        t *= a66 - a44  # the excess of SH
        for square, out in zip((p, sv, t), speeds[:, some], strict=True):
            square *= k
            square += a44
            np.sqrt(square, out=out)
    return speeds


def _table(a: Array, angle: Array) -> Array:
    """Every rock at every angle: `p_and_sv`, multiplied out into matrix products."""
    a11, a33, a13, a44, a66 = a
    s, k = sin2_cos2(angle)
    u, w, g2 = (a11 - a44) / 2, (a33 - a44) / 2, (a13 + a44) ** 2
    # The roots are mean ± r, where r² = (u s − w k)² + g² s k.
    mean, sh = np.stack([u + a44, w + a44], 1), np.stack([a66, a44], 1)
    r2 = np.stack([u * u, g2 - 2 * u * w, w * w], 1)
    linear, quadratic = np.array([s, k]), np.array([s * s, s * k, k * k])
    speeds = _empty(3, a11.size, angle.size)
    step = _BLOCK // angle.size
    with np.errstate(invalid="ignore"):  # only in the rows that are replaced below
        for some in (slice(i, i + step) for i in range(0, a11.size, step)):
            middle, r = mean[some] @ linear, root(r2[some] @ quadratic)
            np.sqrt(middle + r, out=speeds[0, some])
            np.sqrt(middle - r, out=speeds[1, some])
            np.sqrt(sh[some] @ linear, out=speeds[2, some])
    # Multiplying out costs digits where P and SV nearly meet, or SV is very slow.
    (delicate,) = np.nonzero((g2 < u * w / 4) | (a44 < (u + w) / 20))
    again = three_speeds(tuple(a[:, delicate]), angle[:, None])
    speeds[:, delicate] = again.transpose(0, 2, 1)
    return speeds


def _empty(*shape: int) -> Array:
    """A new array on whole cache lines or, if it is large, on whole large pages."""
    size = math.prod(shape)
    unit = _PAGE if size >= 8 * _PAGE else _LINE
    room = np.empty(size + 2 * unit)
    start = -(room.ctypes.data // room.itemsize) % unit
    return room[start : start + size].reshape(shape)
