"""Berryman (2007): the anellipticity ζ, the HTI formulas, and the printed tables.

His extended formulas for a vertical axis are the methods ``"berryman"`` and
``"berryman_squared"`` of :func:`~tiseis_lib.phase_velocity`. θm and ζm are properties
of a :class:`~tiseis_lib.Medium`, and :func:`~tiseis_lib.berryman_model` gives the
cracked rocks of his figures.
"""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, Wave, choose
from .._base.numerics import sin2_cos2
from .._physics.cracks import Orientation
from .._physics.medium import Medium, checked_argument, require_medium
from .._physics.orientation import angle_to_axis
from .._physics.phase import phase_velocity
from ._berryman_models import host, influence, printed_densities, printed_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "crack_densities",
    "extended_theta_ex",
    "host",
    "hti_phase_velocity",
    "influence",
    "table1",
    "table2",
    "table3",
    "zeta",
]


def zeta(medium: Medium, phase_angle: ArrayLike) -> Array:
    r"""ζ, the anellipticity at a phase angle (eq. 22, which is exact).

    .. math:: \zeta = \zeta_m \sin^2 2\theta_m \sin^2 2\theta
        \, / \, (1 - \cos 2\theta_m \cos 2\theta)^2

    It is 0 along the axis and across it, and ζm at θm. It is NaN where θm is.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.berryman import zeta
    >>> sandstone = ti.rock("Taylor sandstone")
    >>> zeta(sandstone, [0, sandstone.theta_m, 90]).round(4)
    array([0.    , 0.3135, 0.    ])
    """
    s, k = sin2_cos2(checked_argument(medium, "phase_angle", phase_angle))
    s_m, k_m = sin2_cos2(medium.theta_m)
    return medium.zeta_m * 4 * s_m * k_m * s * k / (s * k_m + s_m * k) ** 2  # by eq. 21


def extended_theta_ex(medium: Medium) -> Array:
    r"""The phase angle in degrees at which the SV speed of eq. 27 is extreme.

    It solves :math:`\tan^2\theta = \tan\theta_m`, and so lies between θm and 45°.
    The extreme of the exact speed is :attr:`~tiseis_lib.Medium.theta_ex`.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.berryman import extended_theta_ex
    >>> print(f"{extended_theta_ex(ti.rock('Cotton Valley shale')):.2f}")
    42.43
    """
    tan_m = np.tan(np.radians(require_medium(medium).theta_m))
    return np.degrees(np.arctan(np.sqrt(tan_m)))


def hti_phase_velocity(
    medium: Medium,
    polar: ArrayLike,
    *,
    azimuth: ArrayLike = 0,
    wave: Wave = "P",
    method: str = "exact",
) -> Array:
    """Phase speed in m/s, in a rock whose symmetry axis is horizontal (Appendix B).

    The approximations are linear about the speeds in the fracture plane, so that
    they are right for a vertical wave. For P and SH they are therefore *not* the
    methods of the same name in :func:`~tiseis_lib.phase_velocity`, turned by 90°.

    Parameters
    ----------
    medium
        The rock in its own frame.
    polar
        Degrees between the wave normal and the vertical: his θH.
    azimuth
        Degrees from the symmetry axis, which is 90° minus his φ.
    wave
        ``"P"``; ``"SH"``, which moves parallel to the fractures; or ``"SV"``, the
        other shear wave. He suggests the names S∥ and S⊥ (eqs. B-8 and B-9).
    method
        - ``"exact"``: eqs. B-2 to B-4.
        - ``"berryman"``: eqs. B-5 to B-7; eqs. 23 and 25 of his paper on HTI media.
        - ``"thomsen"``: the same with θm = 45°.
        - ``"berryman_squared"``: eqs. 22 and 24 of the paper on HTI media.

        An approximation is NaN where the squared speed behind it is negative, and
        Berryman's P and SV are also NaN where θm is.

    See Also
    --------
    tiseis_lib.angle_to_axis, tiseis_lib.plane_waves

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.berryman import hti_phase_velocity
    >>> rock = ti.berryman_model(1, 0.2)
    >>> hti_phase_velocity(rock, [0, 45, 90], method="berryman").round()
    array([2500., 2172., 1902.])
    """
    choose("method", method, ("exact", "thomsen", "berryman", "berryman_squared"))
    polar = checked_argument(medium, "polar", polar)
    angle = angle_to_axis(
        polar, checked_argument(medium, "azimuth", azimuth), axis_tilt=90
    )
    if method in ("exact", "berryman_squared"):
        return phase_velocity(medium, angle, wave=wave, method=method)
    squared = f"{method}_squared"
    speed = phase_velocity(medium, angle, wave=wave, method=squared)
    vertical = phase_velocity(medium, 90, wave=wave, method=squared)
    # √(1 + x) ≈ 1 + x/2, where 1 + x is the squared ratio to the vertical speed.
    return vertical * (1 + ((speed / vertical) ** 2 - 1) / 2)


def crack_densities(
    given: ArrayLike | None = None,
    *,
    number: int = 1,
    orientation: Orientation = "aligned",
) -> Array:
    """The crack densities for a figure, as a rising 1-D array without repeats.

    ``given`` is a number, a list, or either as text, which is how ``papermill -p``
    passes a list. With ``None``, they are those of Table 3 for the model.

    Examples
    --------
    >>> from tiseis_lib.papers.berryman import crack_densities
    >>> crack_densities("[0.15, 0.03]")
    array([0.03, 0.15])
    >>> crack_densities(number=2, orientation="random_vertical")
    array([0.025, 0.05 , 0.1  ])
    """
    if given is None:
        return np.array(printed_densities(number, orientation))
    words = given
    if isinstance(given, str):
        words = given.strip("[]() ").replace(",", " ").split()
    try:
        densities = np.unique(np.asarray(words, dtype=float))
    except (TypeError, ValueError):
        densities = np.array([])
    if not (densities.size and np.isfinite(densities).all() and densities[0] >= 0):
        raise ValueError(
            "crack_density must be a number of at least 0, or a list of them such "
            f"as [0.05, 0.1], not {given!r:.80}"
        )
    return densities


def table1() -> "pd.DataFrame":
    """Table 1 as printed: ζm and θm of six of Thomsen's rocks.

    The columns are ``name`` (for :func:`~tiseis_lib.rock`), ``sample``, ``epsilon``,
    ``delta``, ``vp0`` and ``vs0`` in m/s, ``zeta_m``, and ``theta_m`` in degrees.
    """
    return printed_table("table1")


def table2() -> "pd.DataFrame":
    """Table 2 as printed: the crack-influence parameters of the two models.

    The columns are ``model``, ``poisson_ratio`` and ``eta1_per_gpa`` to
    ``eta5_per_gpa``. :func:`influence` gives them in SI units.
    """
    return printed_table("table2")


def table3() -> "pd.DataFrame":
    """Table 3 as printed, with one row for each of its twelve values.

    The columns are ``symmetry`` (``"HTI"`` or ``"VTI"``), ``model``,
    ``poisson_ratio``, ``crack_density`` and ``zeta_m``.
    """
    return printed_table("table3")
