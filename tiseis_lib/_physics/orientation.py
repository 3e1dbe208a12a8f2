"""From directions in the earth to angles from a rock's symmetry axis."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, common_shape, finite


def angle_to_axis(
    polar: ArrayLike,
    azimuth: ArrayLike,
    *,
    axis_tilt: ArrayLike,
    axis_azimuth: ArrayLike = 0,
) -> Array:
    """The angle, from 0° to 90°, between a direction and a tilted symmetry axis.

    A :class:`Medium` is described in its own frame, and this is the angle that it
    needs. The axis is a line, so opposite directions give the same angle. All
    arguments are in degrees, and broadcast.

    Parameters
    ----------
    polar, azimuth
        The direction: its angle from the vertical, and its azimuth.
    axis_tilt, axis_azimuth
        The same for the axis. A tilt of 0 is VTI, and 90 is HTI. Both azimuths
        share one origin, so aligned fractures strike at ``axis_azimuth`` ± 90°.

    See Also
    --------
    Solid.from_medium

    Notes
    -----
    For HTI, cos θ = sin(polar) sin φ, with φ measured from the fracture plane. That
    is the azimuth rule of Berryman (2007, Appendix B), corrected, and at φ = 90° it
    is his eq. B-1. See :ref:`the erratum <erratum-berryman-appendix-b>`.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> print(f"{ti.angle_to_axis(30, 20, axis_tilt=90):.3f}")
    61.976
    """
    given = {
        "polar": polar,
        "azimuth": azimuth,
        "axis_tilt": axis_tilt,
        "axis_azimuth": axis_azimuth,
    }
    angles = {name: np.radians(finite(name, value)) for name, value in given.items()}
    common_shape(**{name: angle.shape for name, angle in angles.items()})
    dive, tilt = angles["polar"], angles["axis_tilt"]
    turn = angles["azimuth"] - angles["axis_azimuth"]
    x, y, z = np.sin(dive) * np.cos(turn), np.sin(dive) * np.sin(turn), np.cos(dive)
    along = x * np.sin(tilt) + z * np.cos(tilt)
    across = np.hypot(x * np.cos(tilt) - z * np.sin(tilt), y)
    # The arccosine of `along` alone would lose half the digits near the axis.
    return np.degrees(np.arctan2(across, abs(along)))
