"""The six waves that a P wave scatters into, at a flat interface between any rocks.

Waves go as exp[iω(p x1 + q x3 − t)], so the rocks come here turned until the plane
of incidence holds x1. A wave is a column of six numbers: its displacement u, then
its traction on the interface, over iω. The units are such that all numbers are near 1.
"""

import numpy as np

from .._base.inputs import Array, Complex
from .tensors import tensor

Waves = tuple[Complex, Complex]  # P, SV and SH going down and going up: each (…, 6, 3)
_DOUBLE = 1e-7  # closer than this, two values of q are one double root


def scatter(above: Waves, below: Waves) -> tuple[Complex, Array]:
    """The amplitudes and shares of energy of P, SV and SH going up, then going down."""
    down, up, through = np.broadcast_arrays(*above, below[0])
    incident, leaving = down[..., :1], np.concatenate([-up, through], axis=-1)
    amplitude = np.linalg.solve(leaving, incident)[..., 0]
    flux = _flux(leaving) * [-1, -1, -1, 1, 1, 1]
    return amplitude, abs(amplitude) ** 2 * flux / _flux(incident)


def _flux(waves: Complex) -> Array:
    """The downward flow of energy of each wave, to a common factor."""
    return (waves[..., :3, :].conj() * waves[..., 3:, :]).real.sum(axis=-2)


def waves(stiffness: Array, rho: Array, p: Array) -> Waves:
    """A solid's waves, as eigenvectors of Stroh's matrix, whose eigenvalues are q."""
    c = tensor(stiffness)
    inverse, s = np.linalg.inv(c[..., 2, :, 2]), c[..., 0, :, 2]
    turn = -inverse @ s.swapaxes(-1, -2)
    shape = np.broadcast_shapes(stiffness.shape[:-2], np.shape(rho), p.shape)
    p, rho = np.broadcast_to(p, shape)[..., None, None], np.expand_dims(rho, (-1, -2))
    stroh = np.empty((*shape, 6, 6))
    stroh[..., :3, :3], stroh[..., 3:, 3:] = p * turn, p * turn.swapaxes(-1, -2)
    stroh[..., :3, 3:] = inverse
    stroh[..., 3:, :3] = rho * np.eye(3) - p * p * (c[..., 0, :, 0] + s @ turn)
    known = np.isfinite(stroh).all(axis=(-1, -2))
    q, found = np.linalg.eig(stroh[known])
    # A wave goes down if its energy does, or if it decays downward. The sign of
    # Re q is no guide: where SV folds, the energy runs against it.
    q, found = _sorted(q + 0j, found + 0j, -_flux(found) - q.imag)
    down, up = np.full((2, *shape, 6, 3), np.nan + 0j)
    down[known] = _named(q[:, :3], found[..., :3], p[known][:, 0, 0], 1)
    up[known] = _named(q[:, 3:], found[..., 3:], p[known][:, 0, 0], -1)
    return down, up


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
    return waves * sign_of(np.array(forward)).T[:, None]


def sign_of(forward: Complex) -> Array:
    """The sign of the real part or, if that is only rounding, of the imaginary one."""
    return np.copysign(1, forward.real + 1e-6 * forward.imag)
