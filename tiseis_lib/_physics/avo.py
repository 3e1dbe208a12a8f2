"""The PP reflection coefficient between two VTI rocks: exact, and Rüger's terms."""

from dataclasses import dataclass

import numpy as np

from .._base.frozen import Frozen
from .._base.inputs import Array, Complex
from .._base.numerics import blocks, sin2_cos2
from .christoffel import p_and_sv
from .medium import Medium


@dataclass(frozen=True, eq=False)
class AvoTerms(Frozen):
    """The terms of R = intercept + gradient sin²θ + curvature sin²θ tan²θ.

    Attributes
    ----------
    intercept
        The PP coefficient at normal incidence.
    gradient, curvature
        The terms that rule small and large phase angles θ. They have no unit.
    """

    intercept: Array
    gradient: Array
    curvature: Array


def ruger_terms(upper: Medium, lower: Medium) -> AvoTerms:
    """Rüger's (1997) terms, to first order in the contrasts and the anisotropy."""

    def contrast(above: Array, below: Array) -> Array:
        return 2 * (below - above) / (below + above)

    speed = contrast(upper.vp0, lower.vp0)
    f = (2 * (upper.vs0 + lower.vs0) / (upper.vp0 + lower.vp0)) ** 2
    return AvoTerms(
        contrast(upper.rho * upper.vp0, lower.rho * lower.vp0) / 2,
        (speed - f * contrast(upper.c44, lower.c44) + lower.delta - upper.delta) / 2,
        (speed + lower.epsilon - upper.epsilon) / 2,
    )


def exact_pp(upper: Medium, lower: Medium, angle: Array) -> Complex:
    """The exact coefficient, for phase angles short of 90°. Fluids are allowed."""
    rocks = [c for m in (upper, lower) for c in (m.c11, m.c33, m.c13, m.c44, m.rho)]
    pp = np.empty(np.broadcast_shapes(upper.shape, lower.shape, angle.shape), complex)
    with np.errstate(invalid="ignore"):  # complex division warns of a missing value
        for block, (degrees, *c) in blocks(4096, angle, *rocks):
            pp[block] = _pp(degrees, c[:5], c[5:])
    return pp


def _pp(angle: Array, upper: list[Array], lower: list[Array]) -> Complex:
    """Rpp from the impedances, which need not distinguish the two waves below.

    Let u be the incident displacement, and f = (z1 u1, z3 u3) in the upper rock.
    Equal tractions make the interface move by 2K⁻¹f, with K = Z(lower) + Z(upper)ᵀ.
    Less u, that is reflected P plus SV. P is along (u1, −u3), and (f1, −f3) is
    normal to SV, so a product with it leaves P alone.
    """
    s, k = sin2_cos2(angle)
    a11, a33, a13, a44 = (c / upper[4] for c in upper[:4])
    square = p_and_sv(a11, a33, a13, a44, s, k)[0]
    # u1², u3² and u1 u3, to a common factor, from the Christoffel matrix.
    u11, u33 = square - (a44 * s + a33 * k), square - (a11 * s + a44 * k)
    u13 = (a13 + a44) * np.sqrt(s * k)
    p2 = s / square
    z1, z3, y = _impedance(p2, *upper)
    k1, k3, k13 = _impedance(p2, *lower)
    both_fluid = upper[3] + lower[3] == 0  # then k1 is 0, and any other value cancels
    k1, k3, k13 = k1 + z1 + both_fluid, k3 + z3, k13 - y
    along, down = z1 * u11, z3 * u33
    moved = k3 * (z1 * along) - k13 * (2 * z1 * z3 * u13) - k1 * (z3 * down)
    return (2 * moved / (k1 * k3 + k13 * k13) + (down - along)) / (along + down)


def _impedance(
    p2: Array, c11: Array, c33: Array, c13: Array, c44: Array, rho: Array
) -> tuple[Complex, Complex, Complex]:
    """z1, z3 and y of the impedance Z = [[z1, y], [−y, z3]] at slowness p.

    For any mix of downgoing P and SV, traction over iω is Z times displacement. Z
    holds only the sum and the product of the two vertical slownesses. So it is
    right, with no choice of root, where they are complex and where SV folds.
    """
    a, b = np.emath.sqrt(rho - c11 * p2), np.emath.sqrt(rho - c44 * p2)
    alpha, beta = np.sqrt(c33) * a, np.sqrt(c44) * b
    total = alpha + beta + 1e-50  # which is otherwise 0 at a fluid's critical angle
    over = 1 / total
    common = np.emath.sqrt(total * total + (c13 + c44) ** 2 * p2) * over
    y = np.sqrt(p2) * (c44 * alpha - c13 * beta) * over
    return np.sqrt(c44) * a * common, np.sqrt(c33) * b * common, y
