"""What AVO reads from a reflection: its critical angle, gradient and class."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.inputs import Array, choose, common_shape, finite, refuse
from .._general.reflection import reflection
from .._physics.christoffel import moduli
from .._physics.medium import Medium, require_medium
from .._physics.slowness import horizontal, reach, vertical_slowness

__all__ = ["avo_class", "critical_angle", "exact_gradient"]

_ROUNDING = 1e-9  # a term smaller than this has no sign
_STEP = 0.1  # degrees: a smaller one lets rounding into the gradient


def critical_angle(
    upper: Medium, lower: Medium, *, wave: Literal["P", "SV"] = "P"
) -> Array:
    r"""The incident phase angle, in degrees, past which no P wave is transmitted.

    There the horizontal slowness is that of a horizontal P wave in the lower rock.
    By Snell's law, with :math:`v` for the phase speed of P,

    .. math:: \sin\theta_c / v_\mathrm{upper}(\theta_c) = 1/v_\mathrm{lower}(90°).

    Parameters
    ----------
    upper, lower
        Rocks with a vertical axis, or fluids. Arrays broadcast.
    wave
        ``"SV"`` gives the second critical angle, past which no SV wave is transmitted
        either. The incident wave is still P, and the lower rock must be a solid.

    Returns
    -------
    Array
        NaN where there is no such angle, since the lower rock is not the faster along
        the horizontal. The vertical speeds do not decide that.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.avo import critical_angle
    >>> angle = critical_angle(ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone"))
    >>> print(f"{angle:.1f}")
    31.6
    """
    _require_pair(upper, lower)
    choose("wave", wave, ("P", "SV"))
    require_medium(lower, wave)
    above, below = np.array(moduli(upper)), np.array(moduli(lower))
    p = reach(below, wave)
    p = np.where(p < (1 - 1e-12) * horizontal(above, "P"), p, np.nan)
    return np.degrees(np.arctan2(p, vertical_slowness(above, p, "P")[0]))


def exact_gradient(upper: Medium, lower: Medium) -> Array:
    r"""The slope of the exact PP coefficient against sin²θ, at normal incidence.

    .. math:: B = \lim_{\theta \to 0} \frac{R(\theta) - R(0)}{\sin^2\theta},

    with θ the incident phase angle. Rüger's gradient is this to first order in the
    contrasts and the anisotropy. The limit is extrapolated from two small angles.

    Parameters
    ----------
    upper, lower
        Rocks with a vertical axis, or fluids. Arrays broadcast.

    Returns
    -------
    Array
        With no unit, and the broadcast shape of the rocks.

    See Also
    --------
    tiseis_lib.avo_terms

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.avo import exact_gradient
    >>> shale, sand = ti.rock("Cotton Valley shale"), ti.rock("Lance sandstone")
    >>> print(f"{exact_gradient(shale, sand):.3f}")
    -0.059
    >>> print(f"{ti.avo_terms(shale, sand).gradient:.3f}")
    -0.066
    """
    _require_pair(upper, lower)
    angles = _STEP * np.arange(3)
    pp = reflection(upper[..., None], lower[..., None], angles).pp.real
    s1, s2 = np.sin(np.radians(angles[1:])) ** 2
    near, far = (pp[..., 1] - pp[..., 0]) / s1, (pp[..., 2] - pp[..., 0]) / s2
    return (near * s2 - far * s1) / (s2 - s1)


def avo_class(
    intercept: ArrayLike, gradient: ArrayLike, *, threshold: ArrayLike = 0.02
) -> NDArray[np.str_]:
    """The AVO class of a reflection with this intercept A and gradient B.

    The boundaries are a convention, and authors differ. Here, with t the threshold:

    - ``"I"``: B < 0 and A > t.
    - ``"II"``: B < 0 and −t ≤ A ≤ t.
    - ``"III"``: B < 0 and A < −t.
    - ``"IV"``: B > 0 and A < 0.
    - ``"none"``: any other values. A term within 1e-9 of zero counts as zero.
    - ``"unknown"``: a value is NaN.

    Parameters
    ----------
    intercept, gradient
        A and B, as from :func:`~tiseis_lib.avo_terms`. Arrays broadcast.
    threshold
        The largest intercept that counts as near zero. The default is an assumption.

    References
    ----------
    Rutherford and Williams (1989), Geophysics 54, 680–688, for classes I to III.

    Castagna and Swan (1997), The Leading Edge 16, no. 4, for class IV.

    Examples
    --------
    >>> from tiseis_lib.studies.avo import avo_class
    >>> avo_class([0.1, 0.01, -0.1, -0.1, 0.1], [-0.2, -0.2, -0.2, 0.2, 0.2]).tolist()
    ['I', 'II', 'III', 'IV', 'none']
    """
    a, b = finite("intercept", intercept), finite("gradient", gradient)
    t = finite("threshold", threshold)
    rule = "threshold is the size of an intercept, so give 0 or more"
    refuse(t < 0, rule, {"threshold": t})
    common_shape(intercept=a.shape, gradient=b.shape, threshold=t.shape)
    a, b = (np.where(abs(term) < _ROUNDING, 0, term) for term in (a, b))
    classes = {
        "unknown": np.isnan(a + b + t),
        "I": (b < 0) & (a > t),
        "II": (b < 0) & (abs(a) <= t),
        "III": (b < 0) & (a < -t),
        "IV": (b > 0) & (a < 0),
    }
    return np.select(list(classes.values()), list(classes), "none")[()]


def _require_pair(upper: Medium, lower: Medium) -> None:
    common_shape(
        upper=require_medium(upper, "P").shape, lower=require_medium(lower, "P").shape
    )
