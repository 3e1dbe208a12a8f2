"""Array helpers with no physics in them."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .inputs import Array


def root(square: ArrayLike) -> Array:
    """The square root, quietly NaN where there is no real one."""
    with np.errstate(invalid="ignore"):
        return np.sqrt(square)


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """The quotient, quietly NaN where the divisor is zero."""
    return np.divide(top, np.where(np.equal(bottom, 0), np.nan, bottom))


def sin2_cos2(degrees: Array) -> tuple[Array, Array]:
    """sin² and cos², from one trigonometric call. They are exact at 0° and 90°."""
    s = np.sin(np.multiply(degrees, np.pi / 180))
    s *= s
    return s, 1 - s


def nearest_turn(angle: Array, near: Array) -> Array:
    """The angle, in degrees, plus the whole turns that bring it closest to `near`."""
    return angle + 360 * np.round((near - angle) / 360)


def line_azimuth(degrees: Array) -> Array:
    """The azimuth of a line, from 0° up to 180°. What rounds to 180° is 0°."""
    return np.round(degrees, 10) % 180


def bisect(
    is_near: Callable[[Any], Any], near: NDArray, far: NDArray, width: float
) -> tuple[NDArray, NDArray]:
    """Halve many intervals at once, to `width`, around where `is_near` turns false.

    Ends that are whole numbers stay whole.
    """
    divide = np.floor_divide if near.dtype.kind == "i" else np.divide
    while (abs(far - near) > width).any():
        middle = divide(near + far, 2)
        moves = is_near(middle)
        near, far = np.where(moves, middle, near), np.where(moves, far, middle)
    return near, far


def blocks(size: int, *arguments: Array) -> Iterator[tuple[Any, list[Array]]]:
    """Cut arguments that broadcast into blocks of about `size` elements.

    Yields the index of each block in the whole result, and the arguments for it.
    """
    shape = np.broadcast_shapes(*(np.shape(a) for a in arguments))
    if math.prod(shape) <= size:
        yield (...,), list(arguments)
        return
    axis = int(np.argmax(shape)) - len(shape)  # from the end, as broadcasting counts
    step = max(1, size * shape[axis] // math.prod(shape))
    is_cut = [np.ndim(a) >= -axis and a.shape[axis] > 1 for a in arguments]
    for start in range(0, shape[axis], step):
        block: Any = (..., slice(start, start + step), *[slice(None)] * (-axis - 1))
        pairs = zip(arguments, is_cut, strict=True)
        yield block, [a[block] if cut else a for a, cut in pairs]
