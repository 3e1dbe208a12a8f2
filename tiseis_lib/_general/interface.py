"""The six waves that a P wave scatters into, at a flat interface between any rocks.

Waves go as exp[iω(p x1 + q x3 − t)], so the rocks come here turned until the plane
of incidence holds x1. A wave is a column of six numbers: its displacement u, then
its traction on the interface, over iω. The first axis of every array counts cases.
"""

import numpy as np

from .._base.inputs import Array, Complex
from .tensors import tensor

_DOUBLE = 1e-7  # closer than this, two values of q are one double root


def scatter(
    upper: Array, lower: Array, rho_upper: Array, rho_lower: Array, p: Array
) -> tuple[Complex, Array]:
    """The amplitudes and shares of energy of P, SV and SH going up, then going down.

    The stiffnesses are Voigt's, and the units such that all numbers are near 1.
    """
    p = p * (1 + 4e-15)  # a round angle may be exactly critical, where waves merge
    both = map(np.concatenate, ([upper, lower], [rho_upper, rho_lower], [p, p]))
    (down, below), (up, _) = _waves(*both).reshape(2, 2, -1, 6, 3)
    wet_above, wet_below = upper[:, 3, 3] == 0, lower[:, 3, 3] == 0
    # Two fluids need slip only once. The spare columns take up t1 = t2 = 0.
    below[wet_above & wet_below, :, 1:] = np.eye(6)[:, 3:5]
    incident = down[:, :, :1]
    amplitude = np.linalg.solve(np.concatenate([-up, below], axis=2), incident)[..., 0]
    amplitude[wet_above, 1:3] = amplitude[wet_below, 4:] = 0
    flux = np.concatenate([-_flux(up), _flux(below)], axis=1)
    return amplitude, np.maximum(abs(amplitude) ** 2 * flux / _flux(incident), 0)


def _flux(waves: Complex) -> Array:
    """The downward flow of energy of each wave, to a common factor."""
    return (waves[:, :3].conj() * waves[:, 3:]).real.sum(axis=1)


def _waves(stiffness: Array, rho: Array, p: Array) -> Complex:
    """The P, SV and SH columns that go down and that go up: shape (2, n, 6, 3)."""
    waves = np.zeros((2, len(p), 6, 3), complex)
    wet = stiffness[:, 3, 3] == 0
    waves[:, ~wet] = _in_solid(tensor(stiffness[~wet]), rho[~wet], p[~wet])
    # A fluid has P alone. In place of shear waves it may slip along x1 and x2.
    speed, p = np.sqrt(stiffness[wet, 2, 2] / rho[wet]), p[wet]
    q = np.emath.sqrt(1 / speed**2 - p**2)
    waves[:, wet, 0, 0], waves[:, wet, 5, 0] = p * speed, rho[wet] * speed
    waves[:, wet, 2, 0] = q * speed, -q * speed
    waves[:, wet, 0, 1] = waves[:, wet, 1, 2] = 1
    return waves


def _in_solid(c: Array, rho: Array, p: Array) -> list[Complex]:
    """The waves as eigenvectors of Stroh's matrix, whose eigenvalues are their q."""
    s = c[:, :, 0, :, 2] * p[:, None, None]
    s_t, inverse = s.swapaxes(1, 2), np.linalg.inv(c[:, :, 2, :, 2])
    inertia = rho[:, None, None] * np.eye(3) - c[:, :, 0, :, 0] * p[:, None, None] ** 2
    q, waves = np.linalg.eig(
        np.block(
            [[-inverse @ s_t, inverse], [s @ inverse @ s_t + inertia, -s @ inverse]]
        )
    )
    # A wave goes down if its energy does, or if it decays downward. The sign of
    # Re q is no guide: where SV folds, the energy runs against it.
    q, waves = _sorted(q + 0j, waves + 0j, -_flux(waves) - q.imag)
    return [
        _named(q[:, :3], waves[..., :3], p, 1),
        _named(q[:, 3:], waves[..., 3:], p, -1),
    ]


def _sorted(q: Complex, waves: Complex, key: Array) -> tuple[Complex, Complex]:
    order = np.argsort(key, axis=1, kind="stable")
    case = np.arange(len(q))[:, None]
    return q[case, order], waves[case, :, order].swapaxes(1, 2)


def _named(q: Complex, waves: Complex, p: Array, sign: int) -> Complex:
    """Three waves as P, SV and SH, with unit displacements of known sign."""
    # P has the least vertical slowness, or else decays faster than SV. SH moves the
    # most across the plane of incidence, and may decay faster still.
    q, waves = _sorted(q, waves, sign * q.real - abs(q.imag))
    across = abs(waves[:, 1]) / np.linalg.norm(waves[:, :3], axis=1)
    across[:, 0] *= abs(q[:, 0].imag) > _DOUBLE
    q, waves = _sorted(q, waves, across.argmax(axis=1)[:, None] == np.arange(3))
    # At a double root any mix is a wave. Take the one in the plane of incidence,
    # and the one that shares no flow of energy with it.
    double = abs(q[:, 1] - q[:, 2]) < _DOUBLE
    sv, sh = waves[double, :, 1], waves[double, :, 2]
    sv = sv - sh * (sv[:, 1] / sh[:, 1])[:, None]
    partner = np.roll(sv, 3, axis=1)
    sh = sh - sv * ((partner * sh).sum(1) / (partner * sv).sum(1))[:, None]
    waves[double, :, 1], waves[double, :, 2] = sv, sh

    waves /= np.sqrt((waves[:, :3] ** 2).sum(axis=1, keepdims=True))
    forward = [
        waves[:, 0, 0] * p + waves[:, 2, 0] * q[:, 0],
        sign * (waves[:, 0, 1] * q[:, 1] - waves[:, 2, 1] * p),
        waves[:, 1, 2],
    ]
    return waves * np.copysign(1, np.real(forward)).T[:, None]
