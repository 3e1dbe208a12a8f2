"""Rommel's moveout of one layer: its local velocity, its series, and their inversion.

B. E. Rommel, *Approximate stacking velocities in a weakly transversely anisotropic
layer*. His ξ is :attr:`tiseis_lib.Medium.sigma`. He treats PP and SVSV; SHSH is
offered too, and its moveout is a hyperbola.
"""

from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import (
    WAVES,
    Array,
    Reflection,
    Wave,
    choose,
    common_shape,
    finite,
    positive,
    refuse,
)
from .._base.numerics import ratio, root, sin2_cos2
from .._physics.christoffel import derivatives
from .._physics.group import weak_stretch
from .._physics.medium import Medium, checked_argument
from .._physics.moveout import LEGS, near_axis, rommel_series

__all__ = [
    "Inversion",
    "StackingVelocity",
    "exact_local_velocity",
    "invert",
    "linearized_ray_angle",
    "local_velocity",
    "local_velocity_series",
    "stacking_velocity",
    "traveltime_series",
]


def _leg(wave: Reflection) -> Wave:
    """The wave that goes both down and up. The paper has no converted waves."""
    choose("wave", wave, ("PP", "SVSV", "SHSH"))
    return LEGS[wave][0]


def _series_arguments(
    medium: Medium, thickness: ArrayLike, offset: ArrayLike, order: int
) -> tuple[Array, Array]:
    """The checked thickness and offset of a series in one layer."""
    if not isinstance(order, Integral) or order < 2 or order % 2:
        raise ValueError(
            f"order is the highest power of the offset: use 2, 4, 6, …, not {order!r}"
        )
    h = positive("thickness", thickness)
    if h.ndim:
        raise ValueError(
            "the series is for one layer: thickness must be a number, not an array of "
            f"shape {h.shape}"
        )
    return h, checked_argument(medium, "offset", offset)


def exact_local_velocity(
    medium: Medium, phase_angle: ArrayLike, *, wave: Reflection = "PP"
) -> Array:
    r"""The exact local moveout velocity in m/s, from the slope of t² on x² (eq. 2).

    The slope of the time itself is :math:`\sin\theta/v`, which turns eq. 2 into

    .. math::

        V_\mathrm{LMO}^2 = \frac{d(x^2)}{d(t^2)}
        = v^2 + \cos^2\theta\,\frac{d(v^2)}{d\sin^2\theta}.

    It takes the phase angle, which names one ray even where the wavefront folds;
    :func:`~tiseis_lib.group_velocity` gives that ray's angle. It is NaN where the time
    falls with offset, as it does inside a fold on the axis.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import exact_local_velocity
    >>> exact_local_velocity(ti.rock("Dog Creek shale"), [0, 30, 90]).round()
    array([2054., 2165., 2258.])
    """
    s, k = sin2_cos2(checked_argument(medium, "phase_angle", phase_angle))
    square, slope, _ = derivatives(medium, s, k, _leg(wave))
    return root(square + k * slope)


def local_velocity(
    medium: Medium, ray_angle: ArrayLike, *, wave: Reflection = "PP"
) -> Array:
    r"""The local moveout velocity in m/s, to first order in the anisotropy (eq. 3).

    .. math:: V_\mathrm{LMO}^2 = v_0^2 [1 + 2A + 4B\sin^2\phi - 2B\sin^4\phi]

    For PP, A = δ and B = ε − δ. For SVSV, A = ξ and B = −ξ. For SHSH, A = γ and B = 0.
    It is NaN where the square is negative.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import local_velocity
    >>> local_velocity(ti.rock("Dog Creek shale"), [0, 30, 90]).round()
    array([2054., 2146., 2258.])
    """
    s, _ = sin2_cos2(checked_argument(medium, "ray_angle", ray_angle))
    v0, a, b = near_axis(medium, _leg(wave))
    return v0 * root(1 + 2 * a + 4 * b * s - 2 * b * s**2)


def local_velocity_series(
    medium: Medium,
    thickness: float,
    offset: ArrayLike,
    *,
    wave: Reflection = "PP",
    order: int = 4,
) -> Array:
    r"""The local moveout velocity in m/s, as a series in the offset (eqs. 4 and 5).

    .. math:: V_\mathrm{LMO}^2 = v_0^2 [1 + 2A + B(4u - 6u^2 + 8u^3 - \dots)]

    Here u = (x/2h)², and A and B are those of :func:`local_velocity`, to which the
    series converges for offsets below twice the thickness. From there on it diverges.
    ``order`` is the highest power of x that is kept. It is NaN where the square is
    negative.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import local_velocity_series
    >>> shale = ti.rock("Dog Creek shale")
    >>> print(f"{local_velocity_series(shale, 1000, 1000, order=20):.1f}")
    2129.6
    """
    h, x = _series_arguments(medium, thickness, offset, order)
    v0, a, b = near_axis(medium, _leg(wave))
    u = (x / (2 * h)) ** 2
    tail = sum((n + 1) * (-u) ** n for n in range(1, order // 2 + 1))
    return v0 * root(1 + 2 * a - 2 * b * tail)


def traveltime_series(
    medium: Medium,
    thickness: float,
    offset: ArrayLike,
    *,
    wave: Reflection = "PP",
    order: int = 4,
) -> Array:
    r"""Reflection time in s from the base of one layer, as a series (eq. 7).

    .. math:: \frac{t^2}{t_0^2} = 1 + \frac{u}{1 + 2A} - 2B(u^2 - u^3 + \dots)

    Here u = (x/2h)², and A and B are those of :func:`local_velocity`. ``order`` is the
    highest power of x that is kept: 2 gives Thomsen's hyperbola, and 4 the method
    ``"rommel"`` of :func:`~tiseis_lib.traveltime`. The series converges for offsets
    below twice the thickness, and its sum is right to first order in the anisotropy.
    It is NaN where t² is negative.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import traveltime_series
    >>> shale = ti.rock("Dog Creek shale")
    >>> traveltime_series(shale, 1000, [500, 1000], order=8).round(4)
    array([1.0936, 1.1663])
    """
    h, x = _series_arguments(medium, thickness, offset, order)
    return rommel_series(medium, h, x, _leg(wave), order)


def linearized_ray_angle(
    medium: Medium, phase_angle: ArrayLike, *, wave: Wave = "P"
) -> Array:
    r"""The ray angle in degrees, fully linear in the anisotropy (eq. 8).

    Thomsen's weak ray angle has :math:`\tan\phi = S\tan\theta`, with S linear in the
    anisotropy (eq. 1). Expanding the arctangent as well gives, in radians,

    .. math:: \phi = \theta + (S - 1)\sin\theta\cos\theta.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import linearized_ray_angle
    >>> print(f"{linearized_ray_angle(ti.rock('Dog Creek shale'), 45):.2f}")
    57.89
    """
    choose("wave", wave, WAVES)
    angle = checked_argument(medium, "phase_angle", phase_angle)
    stretch = weak_stretch(medium, sin2_cos2(angle)[0], wave)
    return angle + np.degrees((stretch - 1) * np.sin(np.radians(2 * angle)) / 2)


@dataclass(frozen=True, eq=False)
class Inversion(Frozen):
    """A layer's ``xi``, its vertical S speed ``vs0`` in m/s, and its ``depth`` in m."""

    xi: Array
    vs0: Array
    depth: Array


def invert(k0: ArrayLike, k2: ArrayLike, k4: ArrayLike) -> Inversion:
    r"""The layer whose SVSV reflection has t² = k0 + k2 x² + k4 x⁴ (eq. 9, corrected).

    See :ref:`the erratum <erratum-rommel-eq9b>` for the correction.

    .. math::

        \xi = \frac{k_0 k_4}{2 k_2^2}, \qquad
        v_{s0}^2 = \frac{1}{k_2 (1 + 2\xi)}, \qquad
        (2h)^2 = k_0 v_{s0}^2.

    Our copy of eq. 9b has 1 + 2ξ in the numerator, which contradicts eq. 7b. The
    result is right to first order in ξ only. The coefficients are in s², s²/m² and
    s²/m⁴, and broadcast. ``vs0`` and ``depth`` are NaN unless k2 (1 + 2ξ) is positive.

    See Also
    --------
    tiseis_lib.fit_moveout

    Examples
    --------
    >>> from tiseis_lib.papers.rommel import invert
    >>> layer = invert(4.0, 1 / 1.1e6, 2.0e-14)
    >>> print(f"{layer.xi:.3f}, {layer.vs0:.0f} m/s, {layer.depth:.0f} m")
    0.048, 1001 m/s, 1001 m
    """
    k0, k2, k4 = positive("k0", k0), finite("k2", k2), finite("k4", k4)
    common_shape(k0=k0.shape, k2=k2.shape, k4=k4.shape)
    xi = ratio(k0 * k4, 2 * k2**2)
    vs0 = root(ratio(1, k2 * (1 + 2 * xi)))
    return Inversion(xi=xi, vs0=vs0, depth=np.sqrt(k0) * vs0 / 2)


@dataclass(frozen=True, eq=False)
class StackingVelocity(Frozen):
    """The line t² = t0² + x²/V², with its ``velocity`` V in m/s and ``t0`` in s."""

    velocity: Array
    t0: Array

    @property
    def depth(self) -> Array:
        """V t0 / 2, the depth of the reflector in m if the layer were isotropic."""
        return self.velocity * self.t0 / 2


def stacking_velocity(offset: ArrayLike, time: ArrayLike) -> StackingVelocity:
    """The least-squares straight line of t² on x², as in the study of Levin (1989).

    Offsets in m and times in s broadcast, and each line is fitted along the last axis.

    Returns
    -------
    StackingVelocity
        One value for each line. A missing value makes its own line NaN. ``velocity`` is
        also NaN where the slope is not positive, and ``t0`` where the intercept is
        negative.

    See Also
    --------
    tiseis_lib.studies.levin.stacking_bias

    References
    ----------
    Levin (1989), Geophysics 54, 1336–1338.

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.rommel import stacking_velocity
    >>> offset = np.linspace(0, 1000, 21)
    >>> time = ti.traveltime(ti.rock("Dog Creek shale"), 1000, offset, wave="SHSH")
    >>> line = stacking_velocity(offset, time)
    >>> print(f"{line.velocity:.1f} m/s, {line.t0:.4f} s")
    1073.8 m/s, 2.4213 s
    """
    x, t = finite("offset", offset), positive("time", time)
    shape = common_shape(offset=x.shape, time=t.shape)
    rule = "a line needs two or more different distances along the last axis"
    if not shape or shape[-1] < 2:
        raise ValueError(f"{rule}: got offsets and times of shape {shape}")
    x2, t2 = np.broadcast_arrays(x**2, t**2)
    refuse(np.ptp(x2, axis=-1) == 0, rule, {"every |offset|": np.sqrt(x2[..., 0])})
    dx, dt = (v - v.mean(axis=-1, keepdims=True) for v in (x2, t2))
    slope = (dx * dt).sum(axis=-1) / (dx**2).sum(axis=-1)
    intercept = t2.mean(axis=-1) - slope * x2.mean(axis=-1)
    return StackingVelocity(velocity=root(ratio(1, slope)), t0=root(intercept))
