"""Find the three mirror planes of a rock whose stiffness is given in other axes.

Each eigenvector of Kelvin's matrix is a strain, which turns with the rock. So the
normals of any mirror planes are among the principal axes of those six strains. We try
each such axis for x3 with each for x1, which also serves where eigenvalues repeat.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array
from .tensors import KELVIN, ORTHORHOMBIC, VOIGT, turned, turned_axes

ROUNDING = 0.002  # a share of the stiffness that rounding may account for


@dataclass(frozen=True, eq=False)
class Orientation(Frozen):
    """How a rock's mirror planes lie. :meth:`Solid.orientation` finds it.

    To get the rock back from the aligned one, call :meth:`Solid.rotated` twice: first
    with ``azimuth=twist``, and then with this ``tilt`` and ``azimuth``.

    Attributes
    ----------
    tilt, azimuth
        The direction of the rock's own x3, in degrees. With no tilt, ``azimuth`` is
        that of its own x1, within ±45°.
    twist
        A turn about its own x3, in degrees within ±45°. It is 0 if there is no tilt.
    departure
        The share of the stiffness that lacks the symmetry: 0 if the planes are exact.
    """

    tilt: float
    azimuth: float
    twist: float
    departure: float


def turned_back(
    kelvin: Array, tilt: ArrayLike, azimuth: ArrayLike, twist: ArrayLike
) -> Array:
    """Kelvin's matrix in the axes that have this orientation."""
    facing = turned(kelvin, 0, np.negative(azimuth))
    return turned(facing, np.negative(tilt), np.negative(twist))


def find_mirror_planes(kelvin: Array, tolerance: float) -> Orientation:
    """The orientation that leaves the least outside the orthorhombic entries."""
    strains = (np.linalg.eigh(kelvin)[1].T / KELVIN[0])[:, VOIGT]
    axes = np.vstack([[0, 0, 1], *np.linalg.eigh(strains)[1].swapaxes(1, 2)])
    x, y, z = (axes * np.copysign(1, axes[:, 2:])).T
    # Each row tries one axis for x3, and each column one for x1.
    tilt = _degrees(np.hypot(x, y), z)[:, None]
    azimuth = _degrees(y, x)[:, None] * (tilt > 0)
    seen = axes @ turned_axes(tilt[:, 0], azimuth[:, 0])
    twist = 45 - (45 - _degrees(seen[..., 1], seen[..., 0])) % 90
    rest = turned_back(kelvin, tilt, azimuth, twist)[..., ~ORTHORHOMBIC]
    departure = np.linalg.norm(rest, axis=-1) / np.linalg.norm(kelvin)

    # Rounding makes equally good choices differ, so allow a little over the least.
    least = departure.min()
    is_ti_axis = departure.max(axis=1, keepdims=True) <= 3 * least + 1e-9
    allowed = np.where(is_ti_axis, 3 * least, least + min(least, ROUNDING)) + 1e-9
    is_poor = departure > np.clip(tolerance, least, allowed)
    last_to_first = abs(twist), tilt, ~is_ti_axis, tilt > 0, is_poor
    order = np.lexsort([key.ravel() for key in np.broadcast_arrays(*last_to_first)])
    i, j = np.unravel_index(order[0], twist.shape)
    turns = (azimuth[i, 0] % 360, twist[i, j]) if tilt[i, 0] else (twist[i, j], 0)
    return Orientation(*map(float, (tilt[i, 0], *turns, departure[i, j])))


def _degrees(y: Array, x: Array) -> Array:
    return np.degrees(np.arctan2(y, x)).round(9)
