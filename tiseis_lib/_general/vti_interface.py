"""Waves in VTI rock or a fluid, and at an interface between two, in closed form.

It is what `interface` finds by eigenvectors, in a small share of the time. Waves go
as exp[iω(p x1 + q x3 − t)], and a traction is on the interface, over iω.
"""

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array, Complex
from .._base.numerics import sin2_cos2
from .._physics.christoffel import moduli, p_and_sv
from .._physics.medium import Medium
from .interface import Waves, sign_of

Vector = tuple[Complex, Complex]  # along x1 and x3


def reflected_p(upper: Medium, lower: Medium, angle: Array) -> Complex:
    """Rpp alone, which need not tell the two waves below apart.

    The interface moves as in `scatter`. Less the incident u, that is reflected P plus
    SV. P is along (u1, −u3), and (z1 u1, −z3 u3) is normal to SV, so a product with
    it leaves P alone.
    """
    s, k = sin2_cos2(angle)
    a11, a33, a13, a44, _ = moduli(upper)
    square = p_and_sv(a11, a33, a13, a44, s, k)[0]
    # u1², u3² and u1 u3, to a common factor, from the Christoffel matrix.
    u11, u33 = square - (a44 * s + a33 * k), square - (a11 * s + a44 * k)
    u13 = (a13 + a44) * np.sqrt(s * k)
    p = np.sqrt(s / square)
    z1, z3, _ = above = _impedance(upper, p)
    k1, k3, k13 = _joint(above, _impedance(lower, p), upper.c44 + lower.c44 == 0)
    along, down = z1 * u11, z3 * u33
    moved = k3 * (z1 * along) - k13 * (2 * z1 * z3 * u13) - k1 * (z3 * down)
    return (2 * moved / (k1 * k3 + k13 * k13) + (down - along)) / (along + down)


def scatter(upper: Medium, lower: Medium, p: Array) -> tuple[Complex, Array]:
    """The amplitudes and shares of energy of P, SV and SH going up, then going down.

    For the incident displacement u, let f = (z1 u1, z3 u3) in the upper rock. Equal
    tractions make the interface move by w = 2K⁻¹f. The waves below add up to w, and
    the reflected ones to w − u.
    """
    above, below = _impedance(upper, p), _impedance(lower, p)
    k1, k3, k13 = _joint(above, below, upper.c44 + lower.c44 == 0)
    waves = _polarizations(upper, p), _polarizations(lower, p)
    u1, u3 = waves[0][0]
    f1, f3 = 2 * above[0] * u1, 2 * above[1] * u3
    over = 1 / (k1 * k3 + k13 * k13)
    w1, w3 = (k3 * f1 - k13 * f3) * over, (k13 * f1 + k1 * f3) * over
    # A wave that goes up is the mirror image of one that goes down.
    amplitude = [*_parts((w1 - u1, u3 - w3), *waves[0]), *_parts((w1, w3), *waves[1])]
    flux = [
        _flux(z, u) for z, two in zip((above, below), waves, strict=True) for u in two
    ]
    energy = [abs(a) ** 2 * f / flux[0] for a, f in zip(amplitude, flux, strict=True)]
    return _with_no_sh(amplitude), _with_no_sh(energy)


def waves(rock: Medium, p: Array) -> Waves:
    """The P, SV and SH columns that go down and that go up, as in `interface`."""
    impedance = _impedance(rock, p)
    down = np.zeros((*np.shape(impedance[0]), 6, 3), complex)
    for i, u in enumerate(_polarizations(rock, p)):
        down[..., 0, i], down[..., 2, i] = u
        down[..., 3, i], down[..., 5, i] = _traction(impedance, u)
    down[..., 1, 2] = 1
    down[..., 4, 2] = np.emath.sqrt(rock.c44 * (rock.rho - rock.c66 * p * p))
    return down, down * np.array([1, 1, -1, -1, -1, 1])[:, None]


def _impedance(m: Medium, p: Array) -> tuple[Complex, Complex, Complex]:
    """z1, z3 and y of the impedance Z = [[z1, y], [−y, z3]].

    For any mix of downgoing P and SV, the traction is Z times the displacement. Z
    holds only the sum and the product of the two vertical slownesses. So it is
    right, with no choice of root, where they are complex and where SV folds.
    """
    a, b = _roots(m, p)
    alpha, beta = np.sqrt(m.c33) * a, np.sqrt(m.c44) * b
    total = alpha + beta + 1e-50  # which is otherwise 0 at a fluid's critical angle
    over = 1 / total
    common = np.emath.sqrt(total * total + ((m.c13 + m.c44) * p) ** 2) * over
    y = p * (m.c44 * alpha - m.c13 * beta) * over
    return np.sqrt(m.c44) * a * common, np.sqrt(m.c33) * b * common, y


def _roots(m: Medium, p: Array) -> tuple[Complex, Complex]:
    """a and b, which turn imaginary as p passes the horizontal P and SV slownesses.

    With α = a√c33, β = b√c44 and g = (c13 + c44) p, the vertical slownesses obey
    c33 c44 (q_SV ± q_P)² = (α ± β)² + g².
    """
    return np.emath.sqrt(m.rho - m.c11 * p * p), np.emath.sqrt(m.rho - m.c44 * p * p)


def _joint(
    above: tuple[Complex, ...], below: tuple[Complex, ...], both_fluid: Array
) -> tuple[Complex, Complex, Complex]:
    """K = Z(below) + Z(above)ᵀ. Between two fluids k1 is 0, and any other cancels."""
    return below[0] + above[0] + both_fluid, below[1] + above[1], below[2] - above[2]


def _polarizations(m: Medium, p: Array) -> list[Vector]:
    """The unit displacements of the P and SV waves that go down.

    A fluid's SV is the limit as c44 vanishes: a slip along x1, with no traction.
    """
    a, b = _roots(m, p)
    alpha, beta, g = np.sqrt(m.c33) * a, np.sqrt(m.c44) * b, (m.c13 + m.c44) * p
    total = np.emath.sqrt((alpha + beta) ** 2 + g * g)
    gap = np.emath.sqrt((alpha - beta) ** 2 + g * g)
    gap = np.where(gap.imag > 0, gap.conj(), gap)  # P is the one that decays faster
    scale = 0.5 / np.sqrt(m.c33 * (m.c44 + 1e-60))
    q_p = np.where(m.c44 == 0, alpha / m.c33, (total - gap) * scale)
    found = []
    for q, is_p in (q_p, True), ((total + gap) * scale, False):
        # u1², u1 u3 and u3², to a common factor, from the Christoffel matrix.
        u11, u13, u33 = b * b - m.c33 * q * q, g * q, a * a - m.c44 * q * q
        first = abs(u11) > abs(u33)
        u1, u3 = np.where(first, u11, u13), np.where(first, u13, u33)
        over = 1 / np.emath.sqrt(u1 * u1 + u3 * u3)
        forward = u1 * p + u3 * q if is_p else u1 * q - u3 * p
        over = over * sign_of(forward * over)
        found.append((u1 * over, u3 * over))
    return found


def _parts(whole: Vector, p: Vector, sv: Vector) -> Vector:
    """The amplitudes of P and SV that add up to a displacement."""
    over = 1 / (p[0] * sv[1] - p[1] * sv[0])
    return (
        (whole[0] * sv[1] - whole[1] * sv[0]) * over,
        (whole[1] * p[0] - whole[0] * p[1]) * over,
    )


def _traction(impedance: tuple[Complex, ...], u: Vector) -> Vector:
    """Z u, for a wave that goes down."""
    (z1, z3, y), (u1, u3) = impedance, u
    return z1 * u1 + y * u3, z3 * u3 - y * u1


def _flux(impedance: tuple[Complex, ...], u: Vector) -> Array:
    """The downward flow of energy of one wave, to a common factor."""
    t1, t3 = _traction(impedance, u)
    return (u[0].conj() * t1 + u[1].conj() * t3).real


def _with_no_sh(values: list[NDArray]) -> NDArray:
    p, sv, p_below, sv_below = values
    return np.stack([p, sv, 0 * p, p_below, sv_below, 0 * p], axis=-1)
