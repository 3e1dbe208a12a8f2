"""One stiffness in three forms (Voigt's, Kelvin's and the tensor), and its rotation."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array

# The pair of tensor indices behind each of Voigt's, and the other way round.
FIRST, SECOND = np.array([0, 1, 2, 1, 0, 0]), np.array([0, 1, 2, 2, 2, 1])
VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
_WEIGHTS = np.sqrt([1, 1, 1, 2, 2, 2])
KELVIN = np.outer(_WEIGHTS, _WEIGHTS)  # times Voigt's matrix, it gives Kelvin's
# The entries that may differ from zero if the coordinate planes are mirror planes.
ORTHORHOMBIC = np.eye(6, dtype=bool)
ORTHORHOMBIC[:3, :3] = True


def tensor(voigt: Array) -> Array:
    """c_ijkl, with shape (…, 3, 3, 3, 3), from matrices with shape (…, 6, 6)."""
    return voigt[..., VOIGT[:, :, None, None], VOIGT]


def direction(polar: Array, azimuth: Array) -> Array:
    """The unit vector at these angles in degrees, with shape (3, …)."""
    dive, turn = np.broadcast_arrays(np.radians(polar), np.radians(azimuth))
    sine = np.sin(dive)
    return np.array([sine * np.cos(turn), sine * np.sin(turn), np.cos(dive)])


def turned_axes(tilt: ArrayLike, azimuth: ArrayLike) -> Array:
    """Rz(azimuth) Ry(tilt), whose columns are the directions that the axes turn to."""
    dive = np.multiply.outer(tilt, [1, 0, 1]) + np.array([90, 90, 0])
    r = np.moveaxis(direction(dive, np.add.outer(azimuth, [0, 90, 0])), 0, -2)
    return np.where(abs(r) < 1e-15, 0, r)  # so that a right angle leaves zeros exact


def turned(kelvin: Array, tilt: ArrayLike, azimuth: ArrayLike) -> Array:
    """A Kelvin stiffness or compliance after the rotation Rz(azimuth) Ry(tilt).

    It is Q K Qᵀ, with Q_IJ = w_I w_J (R_ik R_jl + R_il R_jk)/2 for I = ij, J = kl.
    """
    r = turned_axes(tilt, azimuth)
    i, j = FIRST[:, None], SECOND[:, None]
    q = r[..., i, FIRST] * r[..., j, SECOND] + r[..., i, SECOND] * r[..., j, FIRST]
    q *= KELVIN / 2
    return q @ kelvin @ q.swapaxes(-1, -2)
