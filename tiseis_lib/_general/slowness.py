"""The P sheet of any solid's slowness surface, solved for the vertical slowness.

The sheet is where G(s), the greatest eigenvalue of the Christoffel matrix of the
slowness s = (p1, p2, q), is 1. It is convex, and symmetric about the origin. So at one
horizontal slowness p it has at most one wave that goes down, and the wave that goes up
has q↑(p) = −q↓(−p). In tilted rock that is not −q↓(p).

`moduli` are Voigt's matrices over the density, with shape (layers, 6, 6). A
vector has shape (3, layers, rays).
"""

from dataclasses import dataclass

import numpy as np

from .._base.inputs import Array
from .tensors import FIRST, SECOND
from .waves import christoffel_weights, dot, eigenpairs, fastest, product


@dataclass(frozen=True, eq=False)
class Downgoing:
    """The P wave whose energy goes down, in each layer at each p. NaN if it decays.

    Attributes
    ----------
    q, downward
        The vertical slowness, and the vertical part of the group velocity.
    slope
        The ray's dx1/dx3 and dx2/dx3, which are −∇q.
    nmo
        The matrix U of the layer's NMO ellipse, with shape (2, 2, layers, rays). It is
        −`downward` times the Hessian of q(p) (Grechka, Tsvankin and Cohen, 1999). NaN
        where a shear wave is as fast as P, since the sheet has a corner there.
    """

    q: Array
    downward: Array
    slope: Array
    nmo: Array


def downgoing(moduli: Array, p: Array) -> Downgoing:
    """The wave at the horizontal slownesses p, which have shape (2, rays).

    The Hessian of G/2 is a_ijkl u_i u_k + Σ z_j z_l/(G − G_shear). Here u is P's
    polarization, the sum is over the shear waves, and z_j = (a_ijkl + a_ilkj) s_l u_i
    u_k(shear). U is that Hessian, taken along the two tangents of the sheet.
    """
    weights = christoffel_weights(moduli)
    s = _on_sheet(weights, p)
    (square, u), *shear_waves = eigenpairs(_contract(weights, s), s)
    along_p = _contract(weights, u)
    group = product(along_p, s)
    downward = np.where(group[2] > 0, group[2], np.nan)
    slope = group[:2] / downward
    one, zero = np.ones_like(downward), np.zeros_like(downward)
    tangents = np.array([one, zero, -slope[0]]), np.array([zero, one, -slope[1]])

    def on_tangents(vector: Array) -> Array:
        return np.array([dot(tangent, vector) for tangent in tangents])

    nmo = np.array([on_tangents(product(along_p, tangent)) for tangent in tangents])
    for shear_square, shear in shear_waves:
        z = on_tangents(2 * product(_contract(weights, u, shear), s))
        gap = square - shear_square
        nmo += z * z[:, None] / np.where(gap > 2e-9, gap, np.nan)
    return Downgoing(s[2] + 0 * downward, downward, slope, nmo)


def group_along(weights: Array, s: Array) -> Array:
    """P's group velocity, for a slowness in the direction of s."""
    square, u = fastest(_contract(weights, s))
    return product(_contract(weights, u), s) / np.sqrt(square)


def _on_sheet(weights: Array, p: Array) -> Array:
    """The slownesses of the downgoing wave, by Newton's method on √G.

    Each step moves q to a plane g·s = 1, which touches the sheet where the group
    velocity is g. The sheet is convex, so q falls steadily to its root. If there is no
    root, q passes the least G, where g turns upward.
    """

    def tangent_plane(s: Array) -> Array:
        g = group_along(weights, s)
        return (1 - p[0] * g[0] - p[1] * g[1]) / np.where(g[2] > 0, g[2], np.nan)

    s = np.empty((3, len(weights), p.shape[1]))
    s[:2] = p[:, None]
    s[2] = tangent_plane(np.tile([[[0.0]], [[0.0]], [[1.0]]], (1, len(weights), 1)))
    for _ in range(100):
        step = tangent_plane(s) - s[2]
        s[2] += step
        if not (step**2 > 1e-15 * dot(s, s)).any():  # the error is the step squared
            break
    return s


def _contract(weights: Array, u: Array, w: Array | None = None) -> Array:
    """The symmetric part of a_ijkl u_i w_k. With no w, the Christoffel matrix of u."""
    if w is None:
        products = u[FIRST] * u[SECOND]
    else:
        products = (u[FIRST] * w[SECOND] + u[SECOND] * w[FIRST]) / 2
    return (weights @ products.swapaxes(0, 1)).swapaxes(0, 1)
