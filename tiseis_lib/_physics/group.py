"""Where the energy of a plane wave goes, and which way the rock moves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import WAVES, Array, Wave, choose
from .._base.numerics import bisect, nearest_turn, sin2_cos2
from .._base.registry import Registry
from .christoffel import derivatives
from .medium import Medium, checked_argument, require_medium
from .phase import phase_velocity


@dataclass(frozen=True, eq=False)
class GroupVelocity(Frozen):
    """The energy's ``speed`` in m/s, and its ``ray_angle`` in degrees from the axis."""

    speed: Array
    ray_angle: Array


def _exact(m: Medium, angle: Array, wave: Wave) -> GroupVelocity:
    """Thomsen 13b and 14."""
    square, slope, _ = derivatives(m, *sin2_cos2(angle), wave)
    lean = slope * np.sin(np.radians(2 * angle)) / (2 * square)  # (dv/dθ)/v
    speed = np.sqrt(square * (1 + lean**2))
    return GroupVelocity(speed, angle + np.degrees(np.arctan(lean)))


def weak_stretch(m: Medium, s: ArrayLike, wave: Wave) -> Array:
    """tan φ / tan θ to first order, at s = sin²θ (Thomsen, 1986, eq. 22)."""
    s = np.asarray(s)
    if wave == "P":
        return 1 + 2 * m.delta + 4 * (m.epsilon - m.delta) * s
    if wave == "SV":
        return 1 + 2 * m.sigma * (1 - 2 * s)
    return 1 + 2 * m.gamma + 0 * s


def _thomsen(m: Medium, angle: Array, wave: Wave) -> GroupVelocity:
    """Thomsen 20 and 22."""
    sin, cos = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    ray = np.degrees(np.arctan2(weak_stretch(m, sin**2, wave) * sin, cos))
    # Where the stretch is negative at 90°, the formula turns the ray backwards.
    near = np.where(weak_stretch(m, 1, wave) < 0, -angle, angle)
    speed = phase_velocity(m, angle, wave=wave, method="thomsen")
    return GroupVelocity(speed, nearest_turn(ray, near))


METHODS = Registry(exact=(_exact, WAVES), thomsen=(_thomsen, WAVES))


def group_velocity(
    medium: Medium, phase_angle: ArrayLike, *, wave: Wave = "P", method: str = "exact"
) -> GroupVelocity:
    r"""Speed and direction of the energy of the plane wave with this phase angle.

    ``"exact"`` is Thomsen (1986), eqs. 13 and 14, with an analytic derivative:

    .. math:: V^2 = v^2 + v'^2, \qquad \phi = \theta + \arctan(v'/v).

    ``"thomsen"`` is his weak form, eqs. 20 and 22. The ray angle is signed, and
    continuous in the phase angle.

    Returns
    -------
    GroupVelocity
        Each field has the broadcast shape of the medium and the angle. The exact result
        is NaN at a conical point, where P and SV have one speed; that needs
        c13 + c44 = 0 or c11 = c44.

    See Also
    --------
    group_velocity_along, phase_velocity, cusps

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> energy = ti.group_velocity(ti.rock("Dog Creek shale"), 45)
    >>> print(f"{energy.speed:.1f} m/s at {energy.ray_angle:.2f}°")
    2072.4 m/s at 56.44°
    """
    formula = METHODS.formula(method, wave)
    return formula(
        medium, checked_argument(medium, "phase_angle", phase_angle, wave), wave
    )


def polarization_angle(
    medium: Medium, phase_angle: ArrayLike, *, wave: Wave = "P"
) -> Array:
    r"""Direction of particle motion, in degrees from the axis. Exact.

    For P it is the leading eigenvector of the Christoffel matrix :math:`G`:

    .. math:: \tan 2\psi = 2 G_{13} / (G_{33} - G_{11}).

    It is signed, and continuous in the phase angle. SV moves in the same plane, at
    ψ + 90°. SH moves across that plane, so always at 90° to the axis.

    Returns
    -------
    Array
        In degrees, with the broadcast shape of the medium and the angle.

    See Also
    --------
    group_velocity, plane_waves

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> print(f"{ti.polarization_angle(ti.rock('Taylor sandstone'), 45):.2f}")
    49.67
    """
    choose("wave", wave, WAVES)
    m, angle = medium, checked_argument(medium, "phase_angle", phase_angle, wave)
    if wave == "SH":
        return 90 + 0 * (angle + m.c44)
    s, k = sin2_cos2(angle)
    off_diagonal = (m.c13 + m.c44) * np.sin(np.radians(2 * angle))
    double = np.degrees(
        np.arctan2(off_diagonal, (m.c33 - m.c44) * k - (m.c11 - m.c44) * s)
    )
    # P's motion turns with the wave normal, except in two kinds of exotic solid.
    turning = np.where(m.c13 + m.c44 < 0, -1, 1) * (m.c11 > m.c44)
    return nearest_turn(double, 2 * turning * angle) / 2 + (90 if wave == "SV" else 0)


def cusps(medium: Medium) -> Array:
    r"""Phase angles in 0–90° at which the SV wavefront of one rock folds, ascending.

    The ray angle turns back where :math:`v + v'' = 0`. A fold between the axes has two
    cusps. One on the axis, or across it, has one in this range and the other in its
    mirror image. A fold under 0.01° wide, at its very onset, can be missed.

    Returns
    -------
    Array
        One angle in degrees for each cusp. It is empty if there is no fold, and
        ``[nan]`` if a stiffness is missing.

    See Also
    --------
    tiseis_lib.studies.folds.folds, arrivals

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.cusps(ti.rock("Dog Creek shale"))
    array([], dtype=float64)
    >>> ti.cusps(ti.rock("Muscovite crystal")).size
    2
    """
    m = require_medium(medium, "SV")
    if m.shape:
        raise ValueError(
            f"cusps takes one rock, not an array of shape {m.shape}: "
            "use [cusps(rock) for rock in medium]"
        )
    if np.isnan(m.sigma + m.rho):
        return np.array([np.nan])
    grid = np.linspace(0, 90, 9001)
    if m.c11 > m.c44:  # as c13 + c44 nears 0, the fold shrinks to a corner at θm
        closer = np.geomspace(1e-10, 1e-2, 33)
        grid = np.union1d(grid, (m.theta_m + np.r_[-closer, closer]).clip(0, 90))
    folded = wavefront_radius(m, grid) < 0
    (cells,) = np.nonzero(folded[:-1] != folded[1:])
    low, high = bisect(
        lambda angle: (wavefront_radius(m, angle) < 0) == folded[cells],
        grid[cells],
        grid[cells + 1],
        width=1e-13,
    )
    return (low + high) / 2


def cusp_offsets(m: Medium, thickness: ArrayLike) -> Array:
    """Where each cusp's SVSV ray emerges. Negative if it has crossed the axis."""
    ray = np.radians(group_velocity(m, cusps(m), wave="SV").ray_angle)
    return 2 * np.asarray(thickness) * np.copysign(np.tan(ray), np.sin(ray))


def wavefront_radius(m: Medium, angle: Array, wave: Wave = "SV") -> Array:
    """1 + v″/v: the wavefront's radius of curvature over v t. Negative in a fold."""
    s, k = sin2_cos2(angle)
    square, slope, curve = derivatives(m, s, k, wave)
    return (
        1
        + (2 * curve * s * k + slope * (k - s)) / square
        - s * k * (slope / square) ** 2
    )
