"""Array helpers with no physics in them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .inputs import Array

# With AVX-512, numpy's tan is eight times faster than its sin. Elsewhere it is slower.
_SIMD = np.show_config("dicts").get("SIMD Extensions", {}).get("found", [])
AVX512 = "X86_V4" in _SIMD or "AVX512_SKX" in _SIMD


def root(square: ArrayLike) -> Array:
    """The square root, quietly NaN where there is no real one."""
    with np.errstate(invalid="ignore"):
        return np.sqrt(square)


def ratio(top: ArrayLike, bottom: ArrayLike) -> Array:
    """The quotient, quietly NaN where the divisor is zero."""
    return np.divide(top, np.where(np.equal(bottom, 0), np.nan, bottom))


def sin2(degrees: Array, out: Array | None = None) -> Array:
    """sin² of an angle in degrees."""
    square = np.sin(np.multiply(degrees, np.pi / 180, out=out), out=out)
    square *= square
    return square


def tan2(degrees: Array, out: Array | None = None) -> Array:
    """tan², which is finite everywhere: in floats, tan 90° is only 1.6e16."""
    square = np.tan(np.multiply(degrees, np.pi / 180, out=out), out=out)
    square *= square
    return square


def sin2_cos2(degrees: Array) -> tuple[Array, Array]:
    """sin² and cos², from one trigonometric call. They are exact at 0° and 90°."""
    if AVX512:
        s = tan2(degrees)
        s /= 1 + s
    else:
        s = sin2(degrees)
    return s, 1 - s


def nearest_turn(angle: Array, near: Array) -> Array:
    """The angle, in degrees, plus the whole turns that bring it closest to `near`."""
    return angle + 360 * np.round((near - angle) / 360)


def line_azimuth(degrees: Array) -> Array:
    """The azimuth of a line, from 0° up to 180°. What rounds to 180° is 0°."""
    return np.round(degrees, 10) % 180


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
