"""The three plane waves of any solid, from the Christoffel equation.

Here a vector has shape (3, …), and a symmetric matrix has its six entries, in
Voigt's order, along the first axis.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, common_shape, finite
from .._base.numerics import blocks
from .._physics.medium import Medium
from .solid import Solid, as_solid
from .tensors import FIRST, SECOND, VOIGT, direction, tensor


@dataclass(frozen=True, eq=False)
class PlaneWave(Frozen):
    """One wave, in each of the directions that were asked for.

    Attributes
    ----------
    speed
        The phase speed in m/s.
    polarization
        The unit vector of displacement, with shape (…, 3). That of P points forward,
        and that of a shear wave has either sign.
    group
        The velocity of the energy in m/s, with shape (…, 3).
    """

    speed: Array
    polarization: Array
    group: Array


@dataclass(frozen=True, eq=False)
class PlaneWaves(Frozen):
    """The P wave ``p``, the faster shear wave ``s1`` and the slower ``s2``."""

    p: PlaneWave
    s1: PlaneWave
    s2: PlaneWave


def plane_waves(
    solid: Solid | Medium, polar: ArrayLike, azimuth: ArrayLike
) -> PlaneWaves:
    r"""The exact speeds, polarizations and group velocities in any direction.

    For the direction n and :math:`a = c/\rho`, the squared speeds and polarizations
    u are the eigenvalues and eigenvectors of :math:`a_{ijkl} n_j n_l`. The group
    velocity is :math:`g_j = a_{ijkl} u_i u_k n_l / v`.

    Parameters
    ----------
    solid
        One rock. A :class:`Medium` is taken with its axis vertical.
    polar, azimuth
        The wavefront's normal, in degrees from x3, which points down, and from x1
        toward x2. They broadcast.

    Returns
    -------
    PlaneWaves
        At a singularity the shear waves have one speed. Their polarizations are then
        some pair at right angles, and each group velocity is the one for that choice.

    See Also
    --------
    phase_velocities, group_velocity

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> tilted = ti.Solid.from_medium(ti.rock("Dog Creek shale"), axis_tilt=30)
    >>> waves = ti.plane_waves(tilted, 0, 0)
    >>> print(f"{waves.p.speed:.0f}, {waves.s1.speed:.0f}, {waves.s2.speed:.0f} m/s")
    1939, 913, 894 m/s
    """
    solid = as_solid(solid)
    polar, azimuth = finite("polar", polar), finite("azimuth", azimuth)
    shape = common_shape(polar=polar.shape, azimuth=azimuth.shape)
    weights = christoffel_weights(solid.stiffness / solid.rho)
    normals = direction(polar, azimuth).reshape(3, -1)
    results = np.empty((3, 7, normals.shape[1]))
    for block, _ in blocks(4096, normals[0]):
        n = normals[block]
        waves = eigenpairs(weights @ (n[FIRST] * n[SECOND]), n)
        for result, (square, u) in zip(results[block], waves, strict=True):
            result[0], result[1:4] = np.sqrt(square), u
            result[4:] = product(weights @ (u[FIRST] * u[SECOND]), n) / result[0]
    by_wave = np.moveaxis(results.reshape(3, 7, *shape), 1, -1)
    return PlaneWaves(
        *(PlaneWave(w[..., 0][()], w[..., 1:4], w[..., 4:]) for w in by_wave)
    )


def christoffel_weights(moduli: Array) -> Array:
    """The matrix that turns the six products n_j n_l into the Christoffel matrix."""
    a, i, k = tensor(moduli), FIRST[:, None], SECOND[:, None]
    crossed = a[..., i, SECOND, k, FIRST] * (FIRST != SECOND)
    return a[..., i, FIRST, k, SECOND] + crossed


def eigenpairs(g: Array, n: Array) -> list[tuple[Array, Array]]:
    """The squared speeds and polarizations, fastest first.

    Only P comes from the cubic, whose formula loses half its digits at a double
    root. The shear waves solve the 2 × 2 problem in the plane normal to P.
    """
    square, u = fastest(g)
    u *= np.copysign(1, dot(u, n))
    # Two unit vectors normal to u and to each other, by a formula with no pole.
    x, y, z = u * np.copysign(1, u[2])
    h = -1 / (1 + z)
    e1 = np.array([1 + x * x * h, x * y * h, -x])
    e2 = np.array([x * y * h, 1 + y * y * h, -y])
    pushed = product(g, e1)
    g11, g12 = dot(pushed, e1), dot(pushed, e2)
    mean = (g[0] + g[1] + g[2] - square) / 2
    split = np.sqrt((g11 - mean) ** 2 + g12**2)
    turn = np.arctan2(g12, g11 - mean) / 2
    cos, sin = np.cos(turn), np.sin(turn)
    return [
        (square, u),
        (mean + split, cos * e1 + sin * e2),
        (mean - split, cos * e2 - sin * e1),
    ]


def fastest(g: Array) -> tuple[Array, Array]:
    """The greatest eigenvalue, by Viète's cosine, and its unit vector."""
    mean = (g[0] + g[1] + g[2]) / 3
    a, b, c = g[:3] - mean
    d, e, f = g[3:]
    size = np.sqrt((a * a + b * b + c * c + 2 * (d * d + e * e + f * f)) / 6)
    determinant = a * (b * c - d * d) + f * (2 * d * e - c * f) - b * e * e
    with np.errstate(invalid="ignore", divide="ignore"):
        cosine = np.minimum(determinant / (2 * size * size * size), 1)
        square = mean + 2 * size * np.cos(np.arccos(cosine) / 3)
        # The cofactors of G − v² are a multiple of u_i u_k. Take their largest row.
        a, b, c = g[:3] - square
        c11, c22, c33 = b * c - d * d, a * c - e * e, a * b - f * f
        c23, c13, c12 = e * f - a * d, d * f - b * e, d * e - c * f
        u = np.where(c11 > c22, [c11, c12, c13], [c12, c22, c23])
        u = np.where(c33 > np.maximum(c11, c22), [c13, c23, c33], u)
        u /= np.sqrt(dot(u, u))
    # In rare rocks P too meets a shear wave, and there the cofactors vanish.
    close = ~(c11 + c22 + c33 > 0.01 * mean**2) & np.isfinite(size)
    if close.any():
        values, vectors = np.linalg.eigh(g[:, close].T[:, VOIGT])
        square[close], u[:, close] = values[:, 2], vectors[:, :, 2].T
    return square, u


def dot(a: Array, b: Array) -> Array:
    """The scalar product of two vectors."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def product(matrix: Array, v: Array) -> Array:
    """A symmetric matrix times a vector."""
    return np.array(
        [matrix[i] * v[0] + matrix[j] * v[1] + matrix[k] * v[2] for i, j, k in VOIGT]
    )
