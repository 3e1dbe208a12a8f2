"""Reflected and direct times in flat layers, which may have any symmetry."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import (
    REFLECTIONS,
    WAVES,
    Array,
    Reflection,
    Wave,
    choose,
    common_shape,
    finite,
    refuse,
)
from .._physics import moveout
from .._physics.medium import Medium
from .._physics.times import vti_times
from .layers import Rocks, Stack, as_list
from .mirrors import ROUNDING, find_mirror_planes
from .nmo import nmo_ellipse
from .rays import p_times
from .solid import as_solid


def traveltime(
    layers: Rocks,
    thickness: ArrayLike,
    offset: ArrayLike,
    *,
    azimuth: ArrayLike = 0,
    wave: Reflection = "PP",
    method: str = "exact",
) -> Array:
    """Time in s of the first reflection from the base of flat layers.

    A ray crosses each rock on one branch of its slowness surface, the same down and up
    for SVSV; paths that change SV branch are left out. Phase angles below 0° and past
    90° count. Head waves do not.

    Parameters
    ----------
    layers
        One rock, or a list or a stack of rocks from the top down. Each is a
        :class:`Medium` with its axis vertical, or a :class:`Solid` of any symmetry.
    thickness
        In m, one for each layer. With a single number, a ``Medium`` that is an array
        holds separate one-layer models, and broadcasts against ``offset``.
    offset, azimuth
        The receiver lies ``offset`` m from the source, along ``azimuth`` in degrees
        from x1 toward x2. They broadcast, and may have either sign.
    wave
        ``"PP"``, ``"SVSV"``, ``"SHSH"`` or ``"PSV"``. Only PP crosses a fluid, or is
        traced through a ``Solid``.
    method
        - ``"exact"``: by ray parameter.
        - ``"hyperbolic"``: with the NMO velocity of Thomsen (1986) and Dix's rule or,
          with a ``Solid``, that of :func:`nmo_ellipse`.
        - ``"rommel"``: Rommel's eq. 7 up to x⁴. One VTI layer, and not PSV.
        - ``"tsvankin_thomsen"``: Tsvankin and Thomsen (1994). VTI layers only.
        - ``"alkhalifah_tsvankin"``: Alkhalifah and Tsvankin (1995). PP only. A
          ``Solid`` must be the only layer, and orthorhombic with a horizontal mirror
          plane. Its η is that of :meth:`Solid.eta_at`, with the slower of its
          horizontal axes as x1.

        An approximation is NaN where its t² is negative or past a pole and, except
        for Rommel's, where there is no NMO velocity. :func:`moveout_parameters`
        gives the effective values for VTI layers.

    Returns
    -------
    Array
        In s, with the broadcast shape of ``offset``, ``azimuth`` and any array of
        one-layer models.

    See Also
    --------
    direct_time, arrivals, moveout_parameters, fit_moveout

    References
    ----------
    Alkhalifah and Tsvankin (1995), Geophysics 60, 1550–1566.

    Tsvankin and Thomsen (1994), Geophysics 59, 1290–1304.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.rock("Dog Creek shale")
    >>> ti.traveltime(shale, 1000, [500, 2000], wave="SVSV").round(4)
    array([2.4544, 3.0595])
    >>> tilted = ti.Solid.from_medium(shale, axis_tilt=30)
    >>> ti.traveltime([shale, tilted], [400, 600], 2000, azimuth=[0, 90]).round(4)
    array([1.3945, 1.3906])
    """
    model, x, turn = _survey(layers, thickness, offset, azimuth)
    if not isinstance(model, Stack):
        return vti_times(model, thickness, x, wave, method)
    choose("wave", wave, REFLECTIONS)
    _require_p(wave, "PP")
    choose("method for a Solid", method, _SOLID_METHODS)
    return _SOLID_METHODS[method](model, x, turn)


def direct_time(
    layers: Rocks,
    thickness: ArrayLike,
    offset: ArrayLike,
    *,
    azimuth: ArrayLike = 0,
    wave: Wave = "P",
) -> Array:
    """Exact time in s of the first direct wave, from the surface to the layers' base.

    The arguments are those of :func:`traveltime`, but the receiver is at the base, as
    in a well. ``wave`` is ``"P"``, ``"SV"`` or ``"SH"``, and only P is traced through a
    :class:`Solid`. In tilted rock the time changes with the sign of the offset.

    See Also
    --------
    traveltime, group_velocity_along

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> tilted = ti.Solid.from_medium(ti.rock("Dog Creek shale"), axis_tilt=30)
    >>> ti.direct_time(tilted, 1000, [-500, 0, 500]).round(4)
    array([0.5393, 0.5197, 0.5961])
    """
    choose("wave", wave, WAVES)
    model, x, turn = _survey(layers, thickness, offset, azimuth)
    if not isinstance(model, Stack):  # in VTI rock it is half of a reflection
        return vti_times(model, thickness, 2 * x, moveout.BOTH_WAYS[wave], "exact") / 2
    _require_p(wave, "P")
    return p_times(model, x, turn, reflected=False)


def _survey(
    layers: Rocks, thickness: ArrayLike, offset: ArrayLike, azimuth: ArrayLike
) -> tuple[Stack | moveout.Layers, Array, Array]:
    """The layers, as a `Stack` if any is a `Solid`, and the offsets and azimuths."""
    x, turn = finite("offset", offset), finite("azimuth", azimuth)
    shape = common_shape(offset=x.shape, azimuth=turn.shape)
    receivers = np.broadcast_to(x, shape), np.broadcast_to(turn, shape)
    if isinstance(layers, Medium):
        return layers, *receivers
    rocks = as_list(layers)
    media = [rock for rock in rocks if isinstance(rock, Medium)]
    return media if len(media) == len(rocks) else Stack.of(rocks, thickness), *receivers


def _require_p(wave: str, allowed: str) -> None:
    if wave != allowed:
        raise ValueError(
            f"only {allowed} is traced through a Solid, not {wave!r}: for a shear "
            "wave, give every layer as a Medium"
        )


def _exact(stack: Stack, x: Array, azimuth: Array) -> Array:
    return p_times(stack, x, azimuth, reflected=True)


def _hyperbolic(stack: Stack, x: Array, azimuth: Array) -> Array:
    ellipse = nmo_ellipse(stack.rocks, stack.thickness)
    return moveout.hyperbola(ellipse.t0, ellipse.velocity(azimuth), x)


def _alkhalifah_tsvankin(stack: Stack, x: Array, azimuth: Array) -> Array:
    rule = (
        "with a Solid, method 'alkhalifah_tsvankin' is for one orthorhombic layer with "
        "a horizontal mirror plane: use 'exact' or 'hyperbolic'"
    )
    refuse(len(stack.rocks) > 1, rule, {"layers": len(stack.rocks)})
    rock = as_solid(stack.rocks[0])
    angles = find_mirror_planes(rock.kelvin, ROUNDING)
    found = {"tilt": angles.tilt, "departure": angles.departure}
    refuse(angles.tilt > 0 or angles.departure > ROUNDING, rule, found)
    # η(α) depends a little on which axis is x1. It is the slower, as across fractures.
    turns = angles.azimuth + np.array([0, 90])
    x1 = min(turns, key=lambda turn: rock.rotated(azimuth=-turn).stiffness[0, 0])
    eta = rock.rotated(azimuth=-x1).eta_at(azimuth - x1)
    ellipse = nmo_ellipse(rock, stack.thickness)
    return moveout.alkhalifah_tsvankin(ellipse.t0, ellipse.velocity(azimuth), eta, x)


_SOLID_METHODS = {
    "exact": _exact,
    "hyperbolic": _hyperbolic,
    "alkhalifah_tsvankin": _alkhalifah_tsvankin,
}
