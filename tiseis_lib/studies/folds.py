"""Where the SV wavefront folds, for many rocks at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.frozen import Frozen
from .._base.inputs import Array, positive
from .._physics.group import cusp_offsets, wavefront_radius
from .._physics.medium import (
    Medium,
    checked_argument,
    fields,
    require_medium,
    unchecked,
)

__all__ = ["Folds", "folds", "triplication_offset"]

_STEP = 3.0  # degrees between the phase angles of the first search
_BLOCK = 8192  # rocks searched at once: few enough to stay in the cache


@dataclass(frozen=True, eq=False)
class Folds(Frozen):
    """The folds of the SV wavefront. Every field has the shape of the medium.

    Attributes
    ----------
    on_axis, across_axis
        Whether it is folded at a phase angle of 0°, and of 90°. Both can be true.
    between
        Whether it is folded at oblique angles, and at neither 0° nor 90°.
    margin
        The least value of 1 + v″/v over all phase angles: 1 for a round wavefront,
        and negative for a folded one. It is NaN if a value is missing, and the
        other fields are then false.
    """

    on_axis: NDArray[np.bool_]
    across_axis: NDArray[np.bool_]
    between: NDArray[np.bool_]
    margin: Array


def folds(medium: Medium) -> Folds:
    """Whether and where the exact SV wavefront of each rock folds.

    It is folded where 1 + v″/v < 0, with v the phase speed and the derivatives taken
    in phase angle. For the angles of one rock's cusps, use :func:`tiseis_lib.cusps`.

    See Also
    --------
    triplication_offset

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.folds import folds
    >>> found = folds(ti.rock("Muscovite crystal"))
    >>> print(found.on_axis, found.between, found.across_axis)
    False True False
    """
    m = require_medium(medium)
    on_axis, across_axis = (
        wavefront_radius(m, np.array(angle)) < 0 for angle in (0.0, 90.0)
    )
    margin = np.full(m.shape, np.nan)
    known = np.flatnonzero(~np.isnan(m.sigma + m.rho))
    rocks = [np.ravel(field) for field in fields(m)]
    for start in range(0, known.size, _BLOCK):
        block = known[start : start + _BLOCK]
        margin.flat[block] = _margin(unchecked(*(field[block] for field in rocks)))
    between = (margin < 0) & ~on_axis & ~across_axis
    return Folds(on_axis, across_axis, between, margin[()])


def triplication_offset(medium: Medium, thickness: ArrayLike) -> Array:
    """The least offset at which the SVSV reflection from one layer arrives thrice.

    It is 2h tan φ, for the thickness h in m and the ray angle φ of the cusp that lies
    nearest the axis. The two arguments broadcast.

    Returns
    -------
    Array
        In m. It is 0 if a fold covers the axis, infinite if the wavefront has no
        fold, and NaN if a value that SV needs is missing.

    See Also
    --------
    tiseis_lib.arrivals, tiseis_lib.cusps

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.folds import triplication_offset
    >>> rocks = ti.stack([ti.rock("Muscovite crystal"), ti.rock("Dog Creek shale")])
    >>> triplication_offset(rocks, 1000).round()
    array([571.,  inf])
    """
    h = positive("thickness", checked_argument(medium, "thickness", thickness, "SV"))
    least = np.empty(medium.shape)
    for index in np.ndindex(medium.shape):
        least[index] = cusp_offsets(medium[index], 1).min(initial=np.inf)
    return h * np.maximum(least, 0)


def _margin(m: Medium) -> Array:
    """The least value of 1 + v″/v for each of a list of rocks."""
    # Keep the lowest value so far, and its angle. A fold that is too narrow for the
    # grid lies at θm.
    margin, best = np.full(m.shape, np.inf), np.zeros(m.shape)

    def try_angle(angle: Array) -> None:
        value = wavefront_radius(m, angle)
        lower = value < margin
        np.copyto(best, angle, where=lower)
        np.copyto(margin, value, where=lower)

    for angle in (m.theta_m, *np.arange(0, 90 + _STEP, _STEP)):
        try_angle(angle)
    for step in _STEP / 2.0 ** np.arange(1, 13):
        for angle in best - step, best + step:
            try_angle(angle)
    return margin
