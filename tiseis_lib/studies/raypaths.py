"""The paths of reflected rays through flat layers, and where PSV rays convert."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.frozen import Frozen
from .._base.inputs import Array, Reflection, Wave
from .._base.numerics import bisect
from .._physics import rays
from .._physics.moveout import LEGS, Layers
from .._physics.slowness import vertical_slowness
from .._physics.times import one_model

__all__ = ["RayPath", "ray_paths"]


@dataclass(frozen=True, eq=False)
class RayPath(Frozen):
    """One ray from a source at the origin to the reflector, and up to the receiver.

    Attributes
    ----------
    distance, depth
        The ray's corners in m: the source, each interface, and the receiver.
    time
        Traveltime in s.
    slowness
        The ray parameter p in s/m. It is negative where the wave normal leans
        towards smaller distances, which in a fold it may do while the energy does not.
    """

    distance: Array
    depth: Array
    time: float
    slowness: float

    @property
    def reflection_point(self) -> float:
        """Distance in m at which the ray meets the reflector, and PSV converts."""
        return float(self.distance[self.distance.size // 2])


def ray_paths(
    layers: Layers, thickness: ArrayLike, offset: float, *, wave: Reflection = "PP"
) -> tuple[RayPath, ...]:
    """Every ray that reaches one offset from the base of the layers, earliest first.

    The arguments are those of :func:`~tiseis_lib.arrivals`, and so are the times.

    Returns
    -------
    tuple of RayPath
        One ray, or more where the wavefront folds. If a value is missing there is one
        path, which is NaN.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.raypaths import ray_paths
    >>> (ray,) = ray_paths(ti.rock("Dog Creek shale"), 1000, 1000, wave="PSV")
    >>> print(f"{ray.time:.3f} s, converted at {ray.reflection_point:.0f} m")
    1.858 s, converted at 596 m
    """
    a, h, x = one_model(layers, thickness, offset, wave)
    legs = LEGS[wave]
    depth = np.r_[0, np.cumsum(h)]
    depth = np.r_[depth, depth[-2::-1]]
    if np.isnan(x) or not rays.is_complete(a, h, legs):
        return (RayPath(np.nan * depth, depth, np.nan, np.nan),)

    side, x = -1 if x < 0 else 1, abs(x)
    found = []
    for path, low, high in rays.paths(a, h, legs, float(x)):
        for p in _slownesses(path, low, high, float(x)):
            down, up = (h * _slopes(a, path, p, leg) for leg in legs)
            distance = np.cumsum(np.r_[0, down, up[::-1]])
            time = p * x + rays.follow(path, np.array([p]))[1][0]
            found.append(RayPath(side * distance, depth, float(time), side * p))
    return tuple(sorted(found, key=lambda ray: ray.time))


def _slownesses(
    path: Sequence[rays.Leg], low: float, high: float, offset: float
) -> Iterator[float]:
    """Each ray parameter at which the path lands on the offset.

    A time is stationary in p and a corner is not, so p is narrowed to its last digit.
    """

    def falls_short(p: Array) -> NDArray[np.bool_]:
        return rays.follow(path, p)[0] <= offset

    for p, x in rays.pieces(path, low, high):
        if x[0] <= offset < x[-1]:
            cell = np.count_nonzero(x <= offset)
            near, far = p[[cell - 1]], p[[cell]]
            digit = float(np.spacing(max(abs(near[0]), abs(far[0]))))
            yield float(bisect(falls_short, near, far, digit)[0][0])


def _slopes(a: Array, path: Sequence[rays.Leg], p: float, wave: Wave) -> Array:
    """dx/dz in each layer, on the branch that the path takes in that layer's rock."""
    slopes = vertical_slowness(a, np.array(p), wave)[1]
    for leg in path:
        if leg.second:
            on = (a[:4, None] == leg.moduli[:4]).all(axis=0).any(axis=0)
            slopes[on] = vertical_slowness(a[:, on], np.array(p), wave, second=True)[1]
    return slopes
