"""Why a stacking velocity misses the NMO velocity, and SV speeds from PP and PSV.

Levin (1989) took up both. These formulas are not taken from his paper, which the book
knows only as Rommel reports it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, Reflection, common_shape, positive
from .._base.numerics import ratio, root
from .._physics.medium import Medium, checked_argument
from .._physics.moveout import moveout_parameters

__all__ = ["ShearMoveout", "shear_moveout", "stacking_bias"]


def stacking_bias(
    medium: Medium, spread: ArrayLike, *, wave: Reflection = "PP"
) -> Array:
    r"""Stacking velocity over NMO velocity, minus 1, to lowest order in the spread.

    The stacking velocity is that of the least-squares line through t² against x², for
    many evenly spaced offsets from 0 to X over one layer. The line through x⁴ has the
    slope 6X²/7, so with :math:`t^2 = t_0^2 + A_2 x^2 + A_4 x^4` the result is

    .. math:: -\tfrac{3}{7} (A_4 / A_2) X^2.

    ``spread`` is X over the depth.

    Returns
    -------
    Array
        A fraction, with the broadcast shape of the medium and the spread. NaN where
        there is no NMO velocity.

    See Also
    --------
    tiseis_lib.papers.rommel.stacking_velocity

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.levin import stacking_bias
    >>> print(f"{stacking_bias(ti.rock('Dog Creek shale'), 0.5):.2%}")
    0.48%
    """
    spread = positive("spread", checked_argument(medium, "spread", spread))
    c = moveout_parameters(medium, 1, wave=wave)
    return -3 / 7 * c.a4 * c.vnmo**2 * spread**2


@dataclass(frozen=True, eq=False)
class ShearMoveout(Frozen):
    """The zero-offset time ``t0`` in s, and the moveout ``velocity`` in m/s."""

    t0: Array
    velocity: Array


def shear_moveout(
    *,
    pp_t0: ArrayLike,
    pp_velocity: ArrayLike,
    psv_t0: ArrayLike,
    psv_velocity: ArrayLike,
) -> ShearMoveout:
    r"""The SVSV moveout that the PP and PSV reflections from one interface imply.

    A PSV ray is half a PP ray and half an SVSV ray, so by Dix's rule

    .. math::

        t_{SS} = 2 t_{PS} - t_{PP}, \qquad
        t_{SS} V_{SS}^2 = 2 t_{PS} V_{PS}^2 - t_{PP} V_{PP}^2.

    Times are in s and velocities in m/s. With NMO velocities this is exact for any
    flat layers, and gives the SV *NMO* velocity, not the vertical one. A result is
    NaN where :math:`t_{SS}`, or for the velocity its square, is not positive.

    Examples
    --------
    >>> from tiseis_lib.studies.levin import shear_moveout
    >>> shear = shear_moveout(pp_t0=1, pp_velocity=2000, psv_t0=1.5, psv_velocity=1414)
    >>> print(f"{shear.t0:.1f} s, {shear.velocity:.0f} m/s")
    2.0 s, 1000 m/s
    """
    given = {
        "pp_t0": pp_t0,
        "pp_velocity": pp_velocity,
        "psv_t0": psv_t0,
        "psv_velocity": psv_velocity,
    }
    arrays = {name: positive(name, value) for name, value in given.items()}
    common_shape(**{name: array.shape for name, array in arrays.items()})
    t_pp, v_pp, t_ps, v_ps = np.broadcast_arrays(*arrays.values())
    t0 = np.where(2 * t_ps > t_pp, 2 * t_ps - t_pp, np.nan)[()]
    slowness2 = ratio(t0, 2 * t_ps * v_ps**2 - t_pp * v_pp**2)
    return ShearMoveout(t0=t0, velocity=1 / root(slowness2))
