"""The three exact speeds, arranged to be quick for large arrays.

The work is cut into blocks, so that a formula's temporaries stay in the processor's
cache. The three results share one allocation, which the system supplies sooner if it
lies on large pages.
"""

import math
from collections.abc import Callable

import numpy as np

from . import numerics
from .christoffel import ellipse, excess_over_a44, p_and_sv
from .inputs import Array
from .numerics import blocks, sin2, sin2_cos2, tan2

# Elements in a block, in a line of the cache, and in a large page of memory (2 MiB).
_BLOCK, _LINE, _PAGE = 16_000, 8, 2**18


def three_speeds(a: tuple[Array, ...], angle: Array) -> Array:
    """P, SV and SH along a new first axis, from the five moduli and phase angles."""
    a11, _, _, a44, _ = a
    shape = np.broadcast_shapes(a11.shape, angle.shape)
    is_table = a11.shape[-1:] == (1,) and angle.shape[-1:] == (angle.size,)
    if is_table and 1 < angle.size < _BLOCK < math.prod(shape):
        return _table([x.ravel() for x in a], angle.ravel()).reshape(3, *shape)
    if a11.size == 1 and angle.size > _BLOCK and a11 > a44:
        return _one_rock(np.ravel(a), angle.ravel()).reshape(3, *shape)
    speeds = _empty(3, *shape)
    for block, (a11, a33, a13, a44, a66, degrees) in blocks(_BLOCK, *a, angle):
        s, k = sin2_cos2(degrees)
        squares = *p_and_sv(a11, a33, a13, a44, s, k), ellipse(a66, a44, s, k)
        for wave, square in enumerate(squares):
            np.sqrt(square, out=speeds[wave, *block])
    return speeds


def _one_rock(a: Array, angle: Array) -> Array:
    """One rock at many angles: `p_and_sv`, in units that make u equal to s.

    The unit is (a11 − a44)/2, which must be positive. Where tan is the quicker call,
    the unit takes a factor cos² as well, so that s is tan² and k is 1.
    """
    a11, a33, a13, a44, a66 = a
    half = (a11 - a44) / 2
    w, g2, h = (a33 - a44) / 2 / half, ((a13 + a44) / half) ** 2, (a66 - a44) / half
    speeds, scratch = _empty(3, angle.size), _empty(4, _BLOCK)
    for some in (slice(i, i + _BLOCK) for i in range(0, angle.size, _BLOCK)):
        p, sv, s, spare = rows = scratch[:, : angle[some].size]
        if numerics.AVX512:
            tan2(angle[some], out=s)
            excess_over_a44(s, w, np.multiply(g2, s, out=p), scratch=(p, sv, spare))
            unit = np.divide(half, np.add(s, 1, out=spare), out=spare)
        else:
            k = np.subtract(1, sin2(angle[some], out=s), out=spare)
            excess_over_a44(s, w * k, g2 * k * s, scratch=(p, sv, spare))
            unit = half
        s *= h  # the excess of SH
        squares = rows[:3]
        squares *= unit
        squares += a44
        np.sqrt(squares, out=speeds[:, some])
    return speeds


def _table(a: list[Array], angle: Array) -> Array:
    """Every rock at every angle: `p_and_sv`, as matrix products.

    The squared speeds are mean ± r, where r² = (u s − w k)² + (a13 + a44)² s k.
    """
    a11, a33, a13, a44, a66 = a
    s, k = sin2_cos2(angle)
    u, w = (a11 - a44) / 2, (a33 - a44) / 2
    mean, sh = np.transpose([u + a44, w + a44]), np.transpose([a66, a44])
    linear, r_of = np.array([s, k]), _discriminant_root(u, w, a13 + a44, s, k)
    speeds = _empty(3, a11.size, angle.size)
    step = _BLOCK // angle.size
    for some in (slice(i, i + step) for i in range(0, a11.size, step)):
        r, middle = r_of(some), mean[some] @ linear
        np.sqrt(middle + r, out=speeds[0, some])
        middle -= r
        np.sqrt(middle, out=speeds[1, some])
        np.sqrt(sh[some] @ linear, out=speeds[2, some])
    # mean − r rounds off the last digits of a very slow SV. On the axes, restore them.
    slow, axes = np.ix_(a44 < (u + w) / 20, s * k == 0)
    _, sv = p_and_sv(a11[slow], a33[slow], a13[slow], a44[slow], s[axes], k[axes])
    speeds[1, slow, axes] = np.sqrt(sv)
    return speeds


def _discriminant_root(
    u: Array, w: Array, g: Array, s: Array, k: Array
) -> Callable[[slice], Array]:
    """A function that gives r for some rocks, where r² = (u s − w k)² + g² s k.

    As the modulus of a complex number, r keeps its digits where P and SV nearly meet.
    That is quickest with AVX-512. Otherwise r² is multiplied out, if no rock's g is
    so small that this would cost over half a digit.
    """
    if numerics.AVX512 or (g * g < u * w / 10).any():
        rocks = np.transpose([u, w, g])
        parts = np.array([s, -k, 1j * np.sqrt(s * k)]).view(float)  # real, imaginary, …
        return lambda some: abs((rocks[some] @ parts).view(complex))
    rocks = np.transpose([u * u, g * g - 2 * u * w, w * w])
    powers = np.array([s * s, s * k, k * k])
    return lambda some: np.sqrt(rocks[some] @ powers)


def _empty(*shape: int) -> Array:
    """A new array on whole cache lines or, if it is large, on whole large pages."""
    size = math.prod(shape)
    unit = _PAGE if size >= 8 * _PAGE else _LINE
    room = np.empty(size + 2 * unit)
    start = -(room.ctypes.data // room.itemsize) % unit
    return room[start : start + size].reshape(shape)
