"""The formulas that only Thomsen (1986), *Weak elastic anisotropy*, uses.

His phase speeds and ray angles are ``method="thomsen"`` of
:func:`~tiseis_lib.phase_velocity` and :func:`~tiseis_lib.group_velocity`.
"""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import (
    Array,
    Invalid,
    Reflection,
    choose,
    common_shape,
    finite,
    positive,
    refuse,
)
from .._base.numerics import root
from .._physics.group import weak_stretch
from .._physics.medium import (
    FIELDS,
    Medium,
    checked_argument,
    require_medium,
    unchecked,
)
from .._physics.moveout import LEGS, near_axis
from .._physics.stability import Validator

__all__ = [
    "horizontal_stress_ratio",
    "medium_from_speeds",
    "weak_delta",
    "weak_delta_error",
    "weak_nmo_velocity",
    "weak_polarization_deviation",
]


def horizontal_stress_ratio(medium: Medium, *, method: str = "exact") -> Array:
    r"""Horizontal over vertical stress, in a rock that cannot spread sideways.

    The rock is linearly elastic, its axis is vertical, and its only strain is
    vertical. With fluid in the pores, the stresses are the effective ones. The ratio
    is negative where the stiffness c13 is.

    Parameters
    ----------
    method
        - ``"exact"``: :math:`c_{13}/c_{33}` (Thomsen, 1986, eqs. 29 and 31).
        - ``"isotropic"``: :math:`1 - 2v_{s0}^2/v_{p0}^2`, which is
          :math:`\nu/(1 - \nu)` for the Poisson's ratio that the axial speeds imply
          (his eq. 30).
        - ``"thomsen"``: the isotropic ratio plus δ, for weak anisotropy (his eq. 32).

    Returns
    -------
    Array
        With no unit, and the shape of the medium. Only ``"isotropic"`` needs no δ.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.rock("Dog Creek shale")
    >>> for method in ("exact", "thomsen", "isotropic"):
    ...     print(f"{ti.horizontal_stress_ratio(shale, method=method):.3f} {method}")
    0.706 exact
    0.712 thomsen
    0.612 isotropic
    """
    choose("method", method, ("exact", "thomsen", "isotropic"))
    m = require_medium(medium)
    if method == "exact":
        return m.c13 / m.c33
    isotropic = 1 - 2 * m.c44 / m.c33
    return isotropic + m.delta if method == "thomsen" else isotropic


def weak_nmo_velocity(medium: Medium, *, wave: Reflection = "PP") -> Array:
    r"""Short-spread moveout velocity to first order, in m/s (Thomsen, 1986, eq. 27).

    .. math:: V_\mathrm{NMO} \approx v_{p0} (1 + \delta)

    That is for ``"PP"``. For ``"SVSV"`` and ``"SHSH"``, vs0 and σ or γ take the places
    of vp0 and δ. It is never below the exact :func:`~tiseis_lib.nmo_velocity`, and
    it gives a number, perhaps a negative one, even where no NMO velocity exists.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.thomsen import weak_nmo_velocity
    >>> print(f"{weak_nmo_velocity(ti.rock('Dog Creek shale')):.1f}")
    2062.5
    """
    choose("wave", wave, ("PP", "SVSV", "SHSH"))
    axial, anisotropy, _ = near_axis(require_medium(medium), LEGS[wave][0])
    return axial * (1 + anisotropy)


def weak_polarization_deviation(medium: Medium, phase_angle: ArrayLike) -> Array:
    r"""Degrees by which P's motion leans from the wave normal, to first order.

    This is the angle that Thomsen (1986) calls ζp and takes to be zero. In radians,

    .. math::

        \zeta_p \approx \frac{\delta + 2(\varepsilon - \delta)\sin^2\theta}
        {1 - v_{s0}^2/v_{p0}^2} \sin\theta\cos\theta .

    It is positive towards larger angles. SV's motion leans from the wavefront by the
    same angle. The exact value is :func:`~tiseis_lib.polarization_angle` less the
    phase angle.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.thomsen import weak_polarization_deviation
    >>> print(f"{weak_polarization_deviation(ti.rock('Taylor sandstone'), 45):.2f}")
    4.47
    """
    angle = np.radians(checked_argument(medium, "phase_angle", phase_angle))
    sin, cos = np.sin(angle), np.cos(angle)
    ray_lean = (weak_stretch(medium, sin**2, "P") - 1) * sin * cos
    return np.degrees(ray_lean / (2 * (1 - medium.c44 / medium.c33)))


def weak_delta(*, vp0: ArrayLike, vp45: ArrayLike, vp90: ArrayLike) -> Array:
    r"""δ to first order, from the P speeds at phase angles of 0°, 45° and 90°.

    .. math:: \delta \approx 4 (v_{45}/v_0 - 1) - (v_{90}/v_0 - 1)

    Thomsen (1986) gives it, unnumbered, before his eq. 19. The speeds may be in any
    one unit. :func:`medium_from_speeds` is exact, but needs vs0 as well.

    Examples
    --------
    >>> from tiseis_lib.papers.thomsen import weak_delta
    >>> print(f"{weak_delta(vp0=1875, vp45=2031.2, vp90=2257.8):.3f}")
    0.129
    """
    oblique, across = _speed_ratios(vp0, vp45, vp90)
    return 4 * (oblique - 1) - (across - 1)


def weak_delta_error(
    *,
    vp0: ArrayLike,
    vp45: ArrayLike,
    vp90: ArrayLike,
    relative_error: ArrayLike,
    independent_ratios: bool = False,
) -> Array:
    """Standard error of :func:`weak_delta`, to first order in the speeds' errors.

    It covers noise alone, and not the bias of the weak formula.

    Parameters
    ----------
    vp0, vp45, vp90
        P speeds at these phase angles, in any one unit.
    relative_error
        Standard error of each speed as a fraction of it: 0.02 for 2%. The three
        errors are independent.
    independent_ratios
        Treat vp45/vp0 and vp90/vp0 as independent, as if each had a measurement of
        vp0 to itself. That gives the figure of Thomsen (1986). By default they share
        one, whose error partly cancels.

    Examples
    --------
    >>> from tiseis_lib.papers.thomsen import weak_delta_error
    >>> error = weak_delta_error(vp0=3000, vp45=3000, vp90=3000, relative_error=0.02)
    >>> print(f"{error:.3f}")
    0.102
    """
    error = finite("relative_error", relative_error)
    refuse(
        (error < 0) | (error >= 1),
        "relative_error must be a fraction from 0 to below 1, such as 0.02 for 2%",
        {"relative_error": error},
    )
    oblique, across = _speed_ratios(vp0, vp45, vp90, relative_error=error.shape)
    own = (4 * oblique) ** 2 + across**2
    from_vp0 = own if independent_ratios else (4 * oblique - across) ** 2
    return error * np.sqrt(own + from_vp0)


def _speed_ratios(
    vp0: ArrayLike, vp45: ArrayLike, vp90: ArrayLike, **other_shapes: tuple[int, ...]
) -> tuple[Array, Array]:
    """vp45/vp0 and vp90/vp0, checked to broadcast against the other arguments."""
    v0, v45, v90 = positive("vp0", vp0), positive("vp45", vp45), positive("vp90", vp90)
    common_shape(vp0=v0.shape, vp45=v45.shape, vp90=v90.shape, **other_shapes)
    return v45 / v0, v90 / v0


def medium_from_speeds(
    *,
    vp0: ArrayLike,
    vp45: ArrayLike,
    vp90: ArrayLike,
    vs0: ArrayLike,
    rho: ArrayLike,
    invalid: Invalid = "raise",
) -> Medium:
    r"""The rock that has exactly these phase speeds (m/s) and this density (kg/m³).

    It solves eq. 7a of Thomsen (1986) at 45°, taking the positive root:

    .. math::

        \frac{c_{13} + c_{44}}{\rho} =
        \sqrt{(2v_{45}^2 - v_0^2 - v_{s0}^2)(2v_{45}^2 - v_{90}^2 - v_{s0}^2)} .

    ``invalid="nan"`` masks the sets of speeds that no rock has, where the default is a
    ``ValueError``.

    Returns
    -------
    Medium
        With the broadcast shape of the arguments. None of these speeds depends on c66,
        so it and γ are NaN.

    See Also
    --------
    tiseis_lib.fit_velocities, weak_delta

    Examples
    --------
    >>> from tiseis_lib.papers.thomsen import medium_from_speeds
    >>> shale = medium_from_speeds(
    ...     vp0=1875, vp45=2031.2, vp90=2257.8, vs0=826, rho=2000
    ... )
    >>> print(f"{shale.delta:.3f}")
    0.100
    """
    x = Validator(invalid, vp0=vp0, vp45=vp45, vp90=vp90, vs0=vs0, rho=rho)
    speeds = ("vp0", "vp45", "vp90", "vs0")
    x.require_positive(*speeds, "rho")
    x.require_units(**dict.fromkeys(speeds, "m/s"), rho="kg/m³")
    for name in ("vp0", "vp90"):
        x.reject(x["vs0"] >= x[name], f"vs0 must be less than {name}", "vs0", name)
        x.reject(
            2 * x["vp45"] ** 2 < x[name] ** 2 + x["vs0"] ** 2,
            f"vp45² must be at least ({name}² + vs0²)/2, or there is no real c13",
            *("vp45", name, "vs0"),
        )
    a33, oblique, a11, a44 = (x[name] ** 2 for name in speeds)
    a13 = root((2 * oblique - a33 - a44) * (2 * oblique - a11 - a44)) - a44
    x.values.update(
        c11=x["rho"] * a11,
        c33=x["rho"] * a33,
        c13=x["rho"] * a13,
        c44=x["rho"] * a44,
        c66=np.array(np.nan),
    )
    x.require_stable(*speeds)
    return unchecked(*(x[name] for name in FIELDS))
