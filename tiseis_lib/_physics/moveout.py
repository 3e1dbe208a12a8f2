"""Moveout formulas, and their coefficients for one layer or a stack."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import (
    REFLECTIONS,
    Array,
    Reflection,
    Wave,
    choose,
    positive,
    refuse,
)
from .._base.numerics import ratio, root
from .group import group_velocity, wavefront_radius
from .medium import Medium, checked_argument, require_medium, stack
from .phase import phase_velocity

Layers = Medium | Iterable[Medium]
LEGS: dict[Reflection, tuple[Wave, Wave]] = {
    "PP": ("P", "P"),
    "SVSV": ("SV", "SV"),
    "SHSH": ("SH", "SH"),
    "PSV": ("P", "SV"),
}
BOTH_WAYS: dict[Wave, Reflection] = {"P": "PP", "SV": "SVSV", "SH": "SHSH"}


def vti_layers(
    layers: Layers, thickness: ArrayLike, wave: str = ""
) -> tuple[Medium, Array]:
    """The checked rocks, and one thickness for one layer or a list for a stack."""
    h = positive("thickness", thickness)
    if isinstance(layers, Iterable) and not isinstance(layers, Medium | str):
        layers, h = stack(layers), np.atleast_1d(h)
    medium = require_medium(layers, wave)
    if h.ndim > 1 or h.size == 0:
        raise ValueError(
            "thickness must be a number (one layer) or a list with one value for each "
            f"layer, not an array of shape {h.shape}"
        )
    if h.ndim == 1 and medium.shape != h.shape:
        raise ValueError(
            f"thickness has length {h.size} but layers has shape {medium.shape}: give "
            "one thickness for each layer of a list or a stack, or a number for one "
            "layer"
        )
    return medium, h


def near_axis(m: Medium, wave: Wave) -> tuple[Array, Array, Array]:
    """The axial speed v0, and the anisotropies that bend the moveout near the axis.

    They are A and B in V² ≈ v0² (1 + 2A + 4B sin²φ) for the local moveout velocity.
    """
    if wave == "P":
        return m.vp0, m.delta, m.epsilon - m.delta
    if wave == "SV":
        return m.vs0, m.sigma, -m.sigma
    return m.vs0, m.gamma, 0 * m.gamma


@dataclass(frozen=True, eq=False)
class MoveoutParameters(Frozen):
    """The coefficients of the moveout formulas, for one layer or a whole stack.

    Attributes
    ----------
    t0
        Two-way time at zero offset, in s.
    vnmo
        Short-spread moveout velocity in m/s. NaN where its square is not positive.
    eta
        The effective η of Alkhalifah and Tsvankin (1995). NaN except for PP.
    a2, a4
        The exact coefficients of x² and x⁴ in t², in s²/m² and s²/m⁴.
    vh
        Horizontal speed in m/s, of the P leg for PSV.
    """

    t0: Array
    vnmo: Array
    eta: Array
    a2: Array
    a4: Array
    vh: Array


def moveout_parameters(
    layers: Layers,
    thickness: ArrayLike,
    *,
    wave: Reflection = "PP",
    each_interface: bool = False,
) -> MoveoutParameters:
    r"""Effective moveout parameters of the reflection from the base of the layers.

    Write :math:`\langle\cdot\rangle` for the mean over all layers and both legs,
    weighted by vertical time, and :math:`V` for a leg's own NMO velocity. Then

    .. math::

        V_\mathrm{NMO}^2 = \langle V^2 \rangle, \qquad
        1 + 8\eta = \langle V^4 (1 + 8\eta) \rangle / V_\mathrm{NMO}^4.

    The first is Dix's rule. ``a4`` is the exact one of Tsvankin and Thomsen (1994). No
    average of the horizontal speed is exact. We take the fourth root of
    :math:`\langle V_h^4 \rangle`, because the r.m.s. would cancel the quartic term of a
    stack of isotropic layers. ``layers`` and ``thickness`` work as in
    :func:`traveltime`, but every rock is a :class:`Medium`.

    Returns
    -------
    MoveoutParameters
        For one layer, each field has the shape of the medium. A stack gives one value
        or, with ``each_interface``, one for the base of each layer.

    See Also
    --------
    traveltime, nmo_velocity, fit_moveout

    References
    ----------
    Alkhalifah and Tsvankin (1995), Geophysics 60, 1550–1566.

    Tsvankin and Thomsen (1994), Geophysics 59, 1290–1304.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> layers = [ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")]
    >>> effective = ti.moveout_parameters(layers, [400, 600])
    >>> print(f"{effective.t0:.4f} s, {effective.vnmo:.0f} m/s")
    0.7830 s, 2665 m/s
    >>> ti.moveout_parameters(layers, [400, 600], each_interface=True).vnmo.round()
    array([2054., 2665.])
    """
    choose("wave", wave, REFLECTIONS)
    m, h = vti_layers(layers, thickness, wave)

    def total(values: Array) -> Array:
        if not h.ndim:
            return values
        return values.cumsum() if each_interface else values.sum()

    time, v2, v4 = [], [], []
    for leg in LEGS[wave]:
        v0, a, b = near_axis(m, leg)
        if leg != "SH":
            b = b * (1 + 2 * m.delta / (1 - m.c44 / m.c33))  # exact, not first order
        time.append(h / v0)
        v2.append(v0**2 * (1 + 2 * a))
        v4.append(v2[-1] ** 2 + 8 * b * v0**4)
    t0 = total(time[0] + time[1])

    def mean(down: Array, up: Array) -> Array:
        return total(time[0] * down + time[1] * up) / t0

    a2 = ratio(1, mean(*v2))
    with_eta = v2[0] ** 2 * (1 + 8 * m.eta if wave == "PP" else np.nan)
    vh4 = phase_velocity(m, 90, wave=LEGS[wave][0]) ** 4
    return MoveoutParameters(
        t0=t0,
        vnmo=1 / root(a2),
        eta=(mean(with_eta, with_eta) * a2**2 - 1) / 8,
        a2=a2,
        a4=a2**2 * (1 - mean(*v4) * a2**2) / (4 * t0**2),
        vh=mean(vh4, vh4) ** 0.25,
    )


def nmo_velocity(
    medium: Medium, *, wave: Reflection = "PP", dip: ArrayLike = 0
) -> Array:
    r"""Short-spread moveout velocity of one VTI layer, in m/s.

    Exact at any strength of anisotropy. For PP from a flat reflector (Thomsen, 1986,
    eq. 26),

    .. math:: V_\mathrm{NMO} = v_{p0} \sqrt{1 + 2\delta}.

    For SVSV and SHSH, vs0 and σ or γ take the places of vp0 and δ. PSV averages the
    squares of its legs by vertical time. Along the dip φ of a plane reflector, with
    the phase speed v and its derivatives at the phase angle φ, the result of
    Grechka, Tsvankin and Cohen (1999) comes down to

    .. math::

        V_\mathrm{NMO} = \frac{v}{\cos\phi}
            \frac{\sqrt{1 + v''/v}}{1 - \tan\phi \; v'/v}.

    Parameters
    ----------
    dip
        In degrees, under 90 and of either sign. It must be 0 for PSV, whose moveout
        over a dipping reflector is not symmetric about zero offset.

    Returns
    -------
    Array
        With the broadcast shape of the medium and the dip. NaN where the square is not
        positive, as for SVSV when 1 + 2σ < 0: the wavefront folds there. NaN too where
        the ray that leaves the reflector heads downward, and never reaches the surface.

    See Also
    --------
    moveout_parameters, nmo_ellipse

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.nmo_velocity(ti.rock("Dog Creek shale"), dip=[0, 45]).round()
    array([2054., 3834.])
    """
    flat = moveout_parameters(require_medium(medium, "P"), 1, wave=wave).vnmo
    angle = checked_dip(checked_argument(medium, "dip", dip, wave))
    if not angle.any():
        return flat + angle
    if wave == "PSV":
        refuse(abs(angle) > 0, "PSV has an NMO velocity only at dip 0", {"dip": angle})
    leg = LEGS[wave][0]
    ray = group_velocity(medium, angle, wave=leg)
    # The formula's whole divisor is the ray's downward speed, over v.
    downward = ray.speed * np.cos(np.radians(ray.ray_angle))
    radius = wavefront_radius(medium, angle, leg)
    square = phase_velocity(medium, angle, wave=leg) ** 2
    dipping = square * root(radius) / np.where(downward > 0, downward, np.nan)
    return np.where(angle == 0, flat, dipping)[()]


def checked_dip(dip: Array) -> Array:
    """The dips, if none is vertical or overturned."""
    refuse(abs(dip) >= 90, "dip must be between −90 and 90 degrees", {"dip": dip})
    return dip


def hyperbola(t0: Array, vnmo: Array, offset: Array) -> Array:
    """t² = t0² + x²/V²."""
    return np.hypot(t0, offset / vnmo)


def alkhalifah_tsvankin(t0: Array, vnmo: Array, eta: Array, offset: Array) -> Array:
    """The moveout of Alkhalifah and Tsvankin (1995)."""
    u = (offset / vnmo) ** 2
    return root(t0**2 + u - ratio(2 * eta * u**2, t0**2 + (1 + 2 * eta) * u))


def tsvankin_thomsen(c: MoveoutParameters, offset: Array) -> Array:
    """The moveout of Tsvankin and Thomsen (1994). NaN at its pole and past it."""
    x2 = offset**2
    # In an elliptical rock A = a4/(1/vh² − a2) is 0/0, and the quartic term is 0.
    elliptical = abs(c.a4) * c.t0**2 < 1e-12 * c.a2**2
    divisor = np.where(elliptical, 1, 1 + ratio(c.a4, c.vh**-2 - c.a2) * x2)
    quartic = ratio(c.a4 * x2**2, np.maximum(divisor, 0))
    return root(c.t0**2 + x2 / c.vnmo**2 + quartic)


def rommel_series(m: Medium, h: Array, offset: Array, wave: Wave, order: int) -> Array:
    """Rommel's eq. 7, up to and including the term in x to the even power `order`."""
    v0, a, b = near_axis(m, wave)
    u = (offset / (2 * h)) ** 2
    tail = sum((-u) ** n for n in range(2, order // 2 + 1))
    return 2 * h / v0 * root(1 + ratio(u, 1 + 2 * a) - 2 * b * tail)
