"""The exact solution of the Christoffel equation for a plane wave.

Throughout the physics, s and k are sin² and cos² of the phase angle, and aij is
cij/ρ. The eigenvalues of the Christoffel matrix G are the squared phase speeds.
"""

import numpy as np

from .._base.inputs import Array, Wave
from .._base.numerics import ratio
from .medium import Medium


def moduli(medium: Medium) -> tuple[Array, Array, Array, Array, Array]:
    """a11, a33, a13, a44 and a66: stiffness over density (Daley et al., eq. 4)."""
    m = medium
    return m.c11 / m.rho, m.c33 / m.rho, m.c13 / m.rho, m.c44 / m.rho, m.c66 / m.rho


def p_and_sv(
    a11: Array, a33: Array, a13: Array, a44: Array, s: Array, k: Array
) -> tuple[Array, Array]:
    """Squared P and SV speeds (Thomsen, 1986, eq. 7; Berryman, 2007, eqs. 1–3).

    They are a44 + u + w ± r, where 2u and 2w are the diagonal of G − a44.
    """
    u, w = (a11 - a44) / 2 * s, (a33 - a44) / 2 * k
    r = np.sqrt((u - w) ** 2 + (a13 + a44) ** 2 * k * s)
    mean = u + w
    return mean + r + a44, mean - r + a44  # a44 last, to keep a slow SV's digits


def ellipse(across: Array, along: Array, s: Array, k: Array) -> Array:
    """The squared speed of an elliptical wave, such as SH (Thomsen, 1986, eq. 7c)."""
    return across * s + along * k


def squared_speed(medium: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """The exact squared phase speed of one wave."""
    a11, a33, a13, a44, a66 = moduli(medium)
    if wave == "SH":
        return ellipse(a66, a44, s, k)
    return p_and_sv(a11, a33, a13, a44, s, k)[wave == "SV"]


def derivatives(
    medium: Medium, s: Array, k: Array, wave: Wave
) -> tuple[Array, Array, Array]:
    """The squared speed, and its first and second derivatives with respect to s.

    The derivatives are NaN at a conical point, where P and SV have one speed.
    """
    a11, a33, a13, a44, a66 = moduli(medium)
    square = squared_speed(medium, s, k, wave)
    if wave == "SH":
        return square, a66 - a44, np.zeros_like(square)
    # 2v² = trace ± r, with r² = d² + 4 g² s k. The trace and d are linear in s.
    d, d_s = (a11 - a44) * s - (a33 - a44) * k, a11 + a33 - 2 * a44
    g2 = (a13 + a44) ** 2
    r = np.sqrt(d**2 + 4 * g2 * s * k) * (1 if wave == "P" else -1)
    r_s = ratio(d * d_s + 2 * g2 * (k - s), r)
    r_ss = ratio(4 * g2 * ((a11 - a44) * (a33 - a44) - g2), r * r * r)
    return square, (a11 - a33 + r_s) / 2, r_ss / 2
