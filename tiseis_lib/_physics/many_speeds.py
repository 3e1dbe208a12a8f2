"""The three exact speeds, arranged to be quick for large arrays.

The work is cut into blocks, so that a formula's temporaries stay in the processor's
cache.
"""

import math

import numpy as np

from .._base.inputs import Array
from .._base.numerics import blocks, sin2_cos2
from .christoffel import ellipse, p_and_sv

_BLOCK = 8000  # elements


def three_speeds(a: tuple[Array, ...], angle: Array, shape: tuple[int, ...]) -> Array:
    """P, SV and SH along a new first axis, from the five moduli and phase angles."""
    if math.prod(shape) <= _BLOCK:
        return np.sqrt(_squares(angle, *a))
    is_table = a[0].shape[-1:] == (1,) and angle.shape[-1:] == (angle.size,)
    if is_table and 1 < angle.size < _BLOCK:
        return _table(*(x.ravel() for x in (angle, *a))).reshape(3, *shape)
    speeds = np.empty((3, *shape))
    for block, arguments in blocks(_BLOCK, angle, *a):
        for wave, square in enumerate(_squares(*arguments)):
            np.sqrt(square, out=speeds[wave, *block])
    return speeds


def _squares(
    angle: Array, a11: Array, a33: Array, a13: Array, a44: Array, a66: Array
) -> tuple[Array, ...]:
    s, k = sin2_cos2(angle)
    return *p_and_sv(a11, a33, a13, a44, s, k), ellipse(a66, a44, s, k)


def _table(
    angle: Array, a11: Array, a33: Array, a13: Array, a44: Array, a66: Array
) -> Array:
    """Every rock at every angle: `p_and_sv`, with its sums as matrix products."""
    s, k = sin2_cos2(angle)
    u, w = (a11 - a44) / 2, (a33 - a44) / 2
    rocks = np.array([[u, w], [u, -w], [a66, a44]]).swapaxes(1, 2)
    g2, angles, sk = (a13 + a44)[:, None] ** 2, np.array([s, k]), s * k
    speeds, step = np.empty((3, a11.size, angle.size)), _BLOCK // angle.size
    for some in (slice(i, i + step) for i in range(0, a11.size, step)):
        mean, split, sh = rocks[:, some] @ angles
        r = np.sqrt(split**2 + g2[some] * sk)
        np.sqrt(mean + r + a44[some, None], out=speeds[0, some])
        np.sqrt(mean - r + a44[some, None], out=speeds[1, some])
        np.sqrt(sh, out=speeds[2, some])
    return speeds
