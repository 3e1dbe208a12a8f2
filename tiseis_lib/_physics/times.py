"""Reflection times in VTI layers, and the first arrival's speed in any direction."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import REFLECTIONS, WAVES, Array, Reflection, Wave, choose, finite
from .._base.numerics import root, sin2_cos2
from .._base.registry import Registry
from . import moveout, one_layer, rays
from .christoffel import moduli
from .medium import Medium, checked_argument
from .moveout import BOTH_WAYS, LEGS, Layers, moveout_parameters, vti_layers
from .phase import phase_velocity


def _exact(m: Medium, h: Array, x: Array, wave: Reflection) -> Array:
    a = np.array(moduli(m))
    if h.ndim:
        return rays.first_rays(a, h, LEGS[wave], x.ravel())[0].reshape(x.shape)[()]
    return one_layer.first_times(a, h, LEGS[wave], x)


def _hyperbolic(m: Medium, h: Array, x: Array, wave: Reflection) -> Array:
    c = moveout_parameters(m, h, wave=wave)
    return moveout.hyperbola(c.t0, c.vnmo, x)


def _rommel(m: Medium, h: Array, x: Array, wave: Reflection) -> Array:
    if h.size > 1:
        raise ValueError(
            f"method 'rommel' is for one layer, not {h.size}: use 'tsvankin_thomsen'"
        )
    m, h = (m[0], h[0]) if h.ndim else (m, h)
    return moveout.rommel_series(m, h, x, LEGS[wave][0], order=4)


def _tsvankin_thomsen(m: Medium, h: Array, x: Array, wave: Reflection) -> Array:
    return moveout.tsvankin_thomsen(moveout_parameters(m, h, wave=wave), x)


def _alkhalifah_tsvankin(m: Medium, h: Array, x: Array, wave: Reflection) -> Array:
    c = moveout_parameters(m, h, wave=wave)
    return moveout.alkhalifah_tsvankin(c.t0, c.vnmo, c.eta, x)


TIME_METHODS = Registry(
    exact=(_exact, REFLECTIONS),
    hyperbolic=(_hyperbolic, REFLECTIONS),
    rommel=(_rommel, ["PP", "SVSV", "SHSH"]),
    tsvankin_thomsen=(_tsvankin_thomsen, REFLECTIONS),
    alkhalifah_tsvankin=(_alkhalifah_tsvankin, ["PP"]),
)


def vti_times(
    layers: Layers,
    thickness: ArrayLike,
    offset: ArrayLike,
    wave: Reflection,
    method: str,
) -> Array:
    """`traveltime`, where every layer has a vertical axis."""
    formula = TIME_METHODS.formula(method, wave)
    m, h = vti_layers(layers, thickness, wave)
    x = (
        finite("offset", offset)
        if h.ndim
        else checked_argument(m, "offset", offset, wave)
    )
    return formula(m, h, x, wave)


def arrivals(
    layers: Layers, thickness: ArrayLike, offset: float, *, wave: Reflection = "PP"
) -> Array:
    """Every exact reflection time at one offset, in s, earliest first.

    It takes one VTI rock, or a list or a stack of them. It counts the same paths as
    :func:`traveltime`: those that change SV branch within a rock are left out. At zero
    offset, a fold on the axis gives two mirror-image rays with one time, and both are
    listed. The result is ``[nan]`` if a value is missing. If the branches cannot all
    be traced, as when over ten different rocks fold across the horizontal, it is a
    ``ValueError``.

    See Also
    --------
    traveltime, cusps

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> clayshale = ti.rock("Mesaverde (5501) clayshale")
    >>> ti.arrivals(clayshale, 1000, 200, wave="SVSV").round(4)
    array([0.9706, 1.0272, 1.1455])
    """
    a, h, x = one_model(layers, thickness, offset, wave)
    if np.isnan(x) or not rays.is_complete(a, h, LEGS[wave]):
        return np.array([np.nan])
    found = rays.branches(a, h, LEGS[wave], abs(x).ravel())
    return np.sort([ray[0, 0] for _, ray in found])


def one_model(
    layers: Layers, thickness: ArrayLike, offset: float, wave: Reflection
) -> tuple[Array, Array, Array]:
    """The checked moduli (5, n), thicknesses (n,) and offset of one experiment."""
    choose("wave", wave, REFLECTIONS)
    m, h = vti_layers(layers, thickness, wave)
    x = finite("offset", offset)
    if x.ndim or m.shape != h.shape:
        raise ValueError(
            "expected one rock or stack and one offset, not rocks of shape "
            f"{m.shape} and offsets of shape {x.shape}: loop over them, or use "
            "traveltime() for the first arrivals"
        )
    return np.reshape(moduli(m), (5, -1)), h.ravel(), x


def _by_time(m: Medium, angle: Array, wave: Reflection, method: str) -> Array:
    """Distance over time, for the reflection whose straight legs have this angle."""
    offset = np.tan(np.radians(angle))
    return np.hypot(1, offset) / vti_times(m, 0.5, offset, wave, method)


def _exact_along(m: Medium, angle: Array, wave: Wave) -> Array:
    return _by_time(m, angle, BOTH_WAYS[wave], "exact")


def _brown(m: Medium, angle: Array, wave: Wave) -> Array:
    return phase_velocity(m, angle, wave=wave, method="thomsen")


def _alkhalifah_tsvankin_along(m: Medium, angle: Array, wave: Wave) -> Array:
    return _by_time(m, angle, "PP", "alkhalifah_tsvankin")


def _fomel(m: Medium, angle: Array, wave: Wave) -> Array:
    a11, a33, *_ = moduli(m)
    s, k = sin2_cos2(angle)
    e, q = s / a11 + k / a33, 1 + 2 * m.eta
    shifted = root(e**2 + 4 * (q**2 - 1) * s * k / (a11 * a33))
    return root(2 * (1 + q) / ((1 + 2 * q) * e + shifted))


SPEED_METHODS = Registry(
    exact=(_exact_along, WAVES),
    brown=(_brown, WAVES),
    alkhalifah_tsvankin=(_alkhalifah_tsvankin_along, ["P"]),
    fomel=(_fomel, ["P"]),
)


def group_velocity_along(
    medium: Medium, ray_angle: ArrayLike, *, wave: Wave = "P", method: str = "exact"
) -> Array:
    """Speed of the first arrival in a direction, in m/s.

    Parameters
    ----------
    ray_angle
        Degrees between the line from source to receiver and the symmetry axis.
    method
        - ``"exact"``: the fastest of all branches in that direction.
        - ``"brown"``: Thomsen's weak phase speed, read at the ray angle (Brown et
          al., 1991, as Rommel uses it: his eq. 1 with φ for θ).
        - ``"alkhalifah_tsvankin"``: their (1995) moveout, for one layer. P only.
        - ``"fomel"``: Fomel (2004). P only.

    Returns
    -------
    Array
        In m/s, with the broadcast shape of the medium and the angle.

    See Also
    --------
    group_velocity

    References
    ----------
    Brown, Lawton and Cheadle (1991), Geophysical Journal International 107, 693–702.

    Fomel (2004), Geophysical Prospecting 52, 247–259.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> print(f"{ti.group_velocity_along(ti.rock('Dog Creek shale'), 56.439):.1f}")
    2072.4
    """
    formula = SPEED_METHODS.formula(method, wave)
    return formula(medium, checked_argument(medium, "ray_angle", ray_angle, wave), wave)
