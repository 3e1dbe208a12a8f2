"""PP moveout from a dipping reflector under one VTI layer, in a processor's terms.

The exact velocity at a given dip is :func:`tiseis_lib.nmo_velocity`. But a processor
does not know the dip. The slope of the stacked event gives only the ray parameter,
p = sin(dip)/v, which is half of dt0/dx.
"""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array
from .._base.numerics import ratio, root, sin2_cos2
from .._physics.medium import Medium, checked_argument
from .._physics.moveout import checked_dip, nmo_velocity
from .._physics.slowness import p_slowness

__all__ = ["dip_at_slowness", "weak_velocity_at_dip", "weak_velocity_at_slowness"]


def dip_at_slowness(medium: Medium, slowness: ArrayLike) -> Array:
    """The exact dip in degrees whose zero-offset P ray has this ray parameter in s/m.

    It is NaN if the event is steeper than any that the rock can give.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.dip import dip_at_slowness
    >>> print(f"{dip_at_slowness(ti.rock('Dog Creek shale'), 0.0003):.1f}°")
    36.3°
    """
    p = checked_argument(medium, "slowness", slowness, "P")
    return np.degrees(np.arctan2(p, p_slowness(medium, p)[0]))


def weak_velocity_at_dip(medium: Medium, dip: ArrayLike) -> Array:
    r"""The NMO velocity in m/s along a dip in degrees, to first order in anisotropy.

    It is the expansion of the exact velocity. With :math:`s = \sin^2\phi`,

    .. math::

        V_\mathrm{NMO}(\phi) = \frac{V_\mathrm{NMO}(0)}{\cos\phi}
            [1 + \delta s + 3(\varepsilon - \delta) s (2 - s)].

    It is NaN where the bracket is not positive.
    """
    s, k = sin2_cos2(checked_dip(checked_argument(medium, "dip", dip, "P")))
    excess = medium.delta * s + 3 * (medium.epsilon - medium.delta) * s * (2 - s)
    return nmo_velocity(medium) / np.sqrt(k) * _if_positive(1 + excess)


def weak_velocity_at_slowness(medium: Medium, slowness: ArrayLike) -> Array:
    r"""The NMO velocity in m/s at a ray parameter in s/m, to first order in η.

    With :math:`y = p^2 V_\mathrm{NMO}^2(0)` (Alkhalifah and Tsvankin, 1995),

    .. math::

        V_\mathrm{NMO}(p) = \frac{V_\mathrm{NMO}(0)}{\sqrt{1 - y}}
            \left[1 + \eta \frac{y (4y^2 - 9y + 6)}{1 - y}\right].

    It is NaN where y is 1 or more, or the bracket is not positive.
    """
    p, flat = checked_argument(medium, "slowness", slowness, "P"), nmo_velocity(medium)
    y = (p * flat) ** 2
    excess = medium.eta * ratio(y * (4 * y**2 - 9 * y + 6), 1 - y)
    return ratio(flat, root(1 - y)) * _if_positive(1 + excess)


def _if_positive(factor: Array) -> Array:
    return np.where(factor > 0, factor, np.nan)
