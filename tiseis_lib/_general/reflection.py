"""How much of a P wave a flat interface reflects, converts and lets through."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen, lasting_hash, same
from .._base.inputs import Array, Complex, choose, common_shape, finite, refuse
from .._base.numerics import ratio, sin2_cos2
from .._base.units import require_one_system
from .._physics.avo import AvoTerms, ruger_terms
from .._physics.medium import Medium, require_medium
from .scattering import all_waves, exact_pp, facing
from .solid import Solid, in_plane, require_rock


class ScatteredWaves(NamedTuple):
    """One value for each of the six waves that leave the interface.

    Of two shear waves, SH is the one that moves more across the plane of incidence.
    The names are exact in a vertical mirror plane, and elsewhere they may swap from
    one angle to the next. Where SV folds, a second SV wave takes the place of a
    transmitted P wave that is past its critical angle.

    Attributes
    ----------
    reflected_p, reflected_sv, reflected_sh
        For the waves in the upper rock, each with the shape of ``pp``.
    transmitted_p, transmitted_sv, transmitted_sh
        The same for the lower rock.
    """

    reflected_p: Any
    reflected_sv: Any
    reflected_sh: Any
    transmitted_p: Any
    transmitted_sv: Any
    transmitted_sh: Any

    def __eq__(self, other: object) -> bool:
        return same(self, other)

    def __ne__(self, other: object) -> bool:
        return not same(self, other)

    def __hash__(self) -> int:
        return lasting_hash(self)


@dataclass(frozen=True, eq=False)
class ReflectionCoefficients(Frozen):
    """What :func:`reflection` returns. The other waves are found on first use.

    Attributes
    ----------
    pp
        The complex ratio of the reflected P displacement to the incident one.
    """

    pp: Complex
    # The two rocks, the angle and the azimuth, if pp is the exact one for them.
    _case: tuple[Any, ...] = field(default=(), init=False, repr=False)

    @property
    def amplitude(self) -> ScatteredWaves:
        """Each wave's complex displacement, over the incident one.

        The signs are Aki and Richards's. P is positive along its slowness, SV where
        it moves away from the source, and SH toward greater azimuth.
        """
        return ScatteredWaves(*np.moveaxis(self._waves[0].copy(), -1, 0))

    @property
    def energy(self) -> ScatteredWaves:
        """Each wave's share of the energy that meets the interface. They sum to 1."""
        return ScatteredWaves(*np.moveaxis(self._waves[1].copy(), -1, 0))

    @cached_property
    def _waves(self) -> tuple[Complex, Array]:
        if not self._case:
            raise ValueError(
                "this result holds pp alone, as Rüger's formula does: use "
                "reflection(..., method='exact') for the other waves"
            )
        return all_waves(*self._case)


def reflection(
    upper: Medium | Solid,
    lower: Medium | Solid,
    phase_angle: ArrayLike,
    *,
    azimuth: ArrayLike = 0,
    method: Literal["exact", "ruger"] = "exact",
) -> ReflectionCoefficients:
    """The coefficients of a plane P wave that comes down onto a flat interface.

    Parameters
    ----------
    upper, lower
        A :class:`Solid`, or a :class:`Medium` with its axis vertical. Either may be a
        :meth:`Medium.fluid`. Arrays of ``Medium`` broadcast with the angles.
    phase_angle
        The incident wavefront's normal, in degrees from the vertical, up to 90. It
        is not the ray's angle. A negative angle is the opposite azimuth.
    azimuth
        The direction of travel, in degrees from x1 toward x2.
    method
        - ``"exact"``: displacement and traction are continuous. It holds before and
          past the critical angle, and in isotropic rock it is Zoeppritz's result.
        - ``"ruger"``: the three terms of :func:`avo_terms`. It is for small
          contrasts, weak anisotropy and angles well short of critical, in solids.

    Returns
    -------
    ReflectionCoefficients
        ``pp`` is positive at normal incidence on a harder rock. At grazing incidence
        the exact one is −1, unless both rocks have one horizontal speed.

    Raises
    ------
    ValueError
        If the upper rock is tilted so that the incident energy would travel upward.

    See Also
    --------
    avo_terms

    Notes
    -----
    Waves go as exp[iω(p·x + q x3 − t)]. Past the critical angle, take the complex
    conjugate for use with numpy's inverse FFT, or to compare with bruges.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale, sand = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
    >>> result = ti.reflection(shale, sand, [0, 20, 40])
    >>> result.pp.round(3)
    array([ 0.384+0.j   ,  0.314+0.j   , -0.288-0.293j])
    >>> result.energy.reflected_sv.round(3)
    array([0.   , 0.044, 0.4  ])
    """
    choose("method", method, ("exact", "ruger"))
    angle, turn = finite("phase_angle", phase_angle), finite("azimuth", azimuth)
    rule = "phase_angle is measured from the vertical, so at most 90°"
    refuse(abs(angle) > 90, rule, {"phase_angle": angle})
    shape = _shape(upper, lower, phase_angle=angle, azimuth=turn)
    if method == "ruger":
        terms, (s, k) = avo_terms(upper, lower, azimuth=turn), sin2_cos2(angle)
        pp = terms.intercept + s * (terms.gradient + terms.curvature * ratio(s, k)) + 0j
        return ReflectionCoefficients(np.broadcast_to(pp, shape).copy()[()])
    result = ReflectionCoefficients(exact_pp(upper, lower, angle, turn)[()])
    vars(result)["_case"] = upper, lower, angle.copy(), turn.copy()
    return result


def avo_terms(
    upper: Medium | Solid, lower: Medium | Solid, *, azimuth: ArrayLike = 0
) -> AvoTerms:
    r"""Rüger's intercept A, gradient B and curvature C of the PP coefficient.

    .. math::
        R &= A + B \sin^2\theta + C \sin^2\theta \tan^2\theta, \qquad
        2A = \Delta(\rho V)/(\rho V), \\
        2B &= \Delta V/V - (2W/V)^2 \Delta c_{55}/c_{55} + \Delta\delta, \qquad
        2C = \Delta V/V + \Delta\varepsilon.

    Δ is lower minus upper, other values are means, and V and W are the vertical P and
    S speeds. A :class:`Solid` is first turned until x1 lies along `azimuth`, and ε
    and δ are then those of the plane of incidence. That is right to first order in
    any symmetry, and to that order it equals Rüger's HTI and orthorhombic forms.

    Parameters
    ----------
    upper, lower, azimuth
        As for :func:`reflection`, but neither rock may be a fluid.

    Returns
    -------
    AvoTerms
        With no unit, and the broadcast shape of the rocks and the azimuth.

    See Also
    --------
    reflection, tiseis_lib.studies.avo.exact_gradient

    References
    ----------
    Rüger (1997), Geophysics 62, 713–722.

    Rüger (1998), Geophysics 63, 935–947.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> terms = ti.avo_terms(ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone"))
    >>> print(f"{terms.intercept:.3f} {terms.gradient:.3f}")
    0.384 -0.521
    """
    turn = finite("azimuth", azimuth)
    shape = _shape(upper, lower, azimuth=turn)
    planes = [
        in_plane(facing(rock, turn), rock.rho, 2)
        if isinstance(rock, Solid)
        else require_medium(rock)
        for rock in (upper, lower)
    ]
    terms = vars(ruger_terms(*planes)).values()
    return AvoTerms(*(term + np.zeros(shape) for term in terms))


def _shape(upper: object, lower: object, **angles: Array) -> tuple[int, ...]:
    arrays = {"upper": require_rock(upper).rho, "lower": require_rock(lower).rho}
    require_one_system(**{f"{n}.rho": ("kg/m³", rho) for n, rho in arrays.items()})
    return common_shape(**{n: np.shape(a) for n, a in (arrays | angles).items()})
