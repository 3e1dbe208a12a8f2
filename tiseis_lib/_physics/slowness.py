"""The slowness surface, solved for the vertical slowness q at a horizontal one, p.

Snell's law keeps p the same in every flat layer, so this is the form that rays need.
With X = p² and Y = q², the Christoffel equation for P and SV is the quadratic

    a33 a44 Y² − b Y + (1 − a11 X)(1 − a44 X) = 0,
    b = a33 (1 − a11 X) + a44 (1 − a44 X) + (a13 + a44)² X.

P is the smaller root and SV the larger. In some rocks the SV surface reaches past
its horizontal point. There the smaller root is SV too: a second branch, whose energy
goes down while its phase goes up.
"""

import numpy as np

from .._base.inputs import Array, Wave
from .._base.numerics import ratio
from .christoffel import moduli
from .medium import Medium


def vertical_slowness(
    a: Array, p: Array, wave: Wave, second: bool = False
) -> tuple[Array, Array]:
    """q, and the ray's slope dx/dz = −dq/dp, for the wave whose energy goes down.

    `a` holds a11, a33, a13, a44 and a66. `second` picks the second SV branch.
    """
    a11, a33, a13, a44, a66 = a
    x = p * p
    if wave == "SH":
        q = np.sqrt((1 - a66 * x) / a44)
        return q, a66 / a44 * p / q
    g2 = (a13 + a44) ** 2
    u1, w1 = 1 - a11 * x, 1 - a44 * x
    u, w = a33 * u1, a44 * w1
    b_x = g2 - a11 * a33 - a44**2
    b = a33 + a44 + b_x * x
    # The discriminant, and then both roots, each in the form that subtracts no close
    # numbers. In a fluid, a44 = 0 sends SV's root to infinity.
    r2 = np.where(u + w > 0, (u - w) ** 2 + g2 * x * (b + u + w), b * b - 4 * u * w)
    r = np.sqrt(np.maximum(r2, 0))
    first = (b + np.copysign(r, b)) / 2
    with np.errstate(divide="ignore"):
        roots = first / (a33 * a44), ratio(u1 * w1, first)
    larger = wave == "SV" and not second
    y = (np.maximum if larger else np.minimum)(*roots)
    # At a corner of the surface (r = 0) the ray has no one slope, and any will do.
    r = np.maximum(r, 1e-16 * a33) * (1 if larger else -1)
    y_x = (b_x * y + a11 * w1 + a44 * u1) / r
    q = np.sqrt(y) * (-1 if second else 1)
    return q, -p * y_x / q


def p_slowness(medium: Medium, p: Array) -> tuple[Array, Array]:
    """`vertical_slowness` for a P wave, with NaN where it decays."""
    a = np.array(moduli(medium))
    return vertical_slowness(a, np.where(abs(p) < horizontal(a, "P"), p, np.nan), "P")


def horizontal(a: Array, wave: Wave) -> Array:
    """The slowness at a phase angle of 90°."""
    a11, _, _, a44, a66 = a
    square = {"P": np.maximum(a11, a44), "SV": np.minimum(a11, a44), "SH": a66}[wave]
    return 1 / np.sqrt(square)


def reach(a: Array, wave: Wave) -> Array:
    """The largest p on the surface. Past `horizontal` if there is a second branch."""
    edge = horizontal(a, wave)
    if wave != "SV":
        return edge
    a11, a33, a13, a44, _ = a
    b_x = (a13 + a44) ** 2 - a11 * a33 - a44**2
    b = np.maximum(a33 + a44 + b_x * edge**2, 0)
    # The branches meet where the discriminant, b² − 2 β d + α d² at X = edge² + d,
    # first vanishes.
    alpha = b_x**2 - 4 * a11 * a33 * a44**2
    beta = 2 * a33 * a44 * abs(a11 - a44) - b * b_x
    d = ratio(b**2, beta + np.sqrt(np.maximum(beta**2 - alpha * b**2, 0)))
    return np.where(b > 0, np.sqrt(edge**2 + d), edge)
