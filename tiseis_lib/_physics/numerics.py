"""Array helpers with no physics in them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .inputs import Array

_BLOCK = 12_000  # elements: a formula's temporaries then stay in the processor's cache


def root(square: ArrayLike) -> Array:
    """The square root, quietly NaN where there is no real one."""
    with np.errstate(invalid="ignore"):
        return np.sqrt(square)


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """The quotient, quietly NaN where the divisor is zero."""
    return np.divide(top, np.where(np.equal(bottom, 0), np.nan, bottom))


def sin2_cos2(degrees: Array) -> tuple[Array, Array]:
    """sin² and cos², from one trigonometric call."""
    sin2 = np.sin(degrees * (np.pi / 180))
    sin2 *= sin2
    return sin2, 1 - sin2


def nearest_turn(angle: Array, near: Array) -> Array:
    """The angle, in degrees, plus the whole turns that bring it closest to `near`."""
    return angle + 360 * np.round((near - angle) / 360)


def roots_in_blocks(
    squares: Callable[..., Sequence[Array]], *arguments: Array
) -> list[Array]:
    """The square roots of `squares(*arguments)`, computed a block at a time."""
    shape = np.broadcast_shapes(*(np.shape(a) for a in arguments))
    size = math.prod(shape)
    if size <= _BLOCK:
        return [np.sqrt(square) for square in squares(*arguments)]
    axis = int(np.argmax(shape)) - len(shape)  # from the end, as broadcasting counts
    step = max(1, _BLOCK * shape[axis] // size)
    is_cut = [np.ndim(a) >= -axis and a.shape[axis] > 1 for a in arguments]
    results: list[Array] = []
    for start in range(0, shape[axis], step):
        block: Any = (..., slice(start, start + step), *[slice(None)] * (-axis - 1))
        pieces = squares(
            *(a[block] if cut else a for a, cut in zip(arguments, is_cut, strict=True))
        )
        results = results or [np.empty(shape) for _ in pieces]
        for result, piece in zip(results, pieces, strict=True):
            np.sqrt(piece, out=result[block])
    return results
