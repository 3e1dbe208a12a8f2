"""How the PP moveout velocity of a flat or dipping reflector changes with azimuth."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.frozen import Frozen
from .._base.inputs import Array, common_shape, finite, refuse
from .._base.numerics import line_azimuth, sin2_cos2
from .._physics.medium import Medium
from .._physics.moveout import checked_dip, nmo_velocity
from .layers import Rocks, Stack
from .slowness import downgoing, group_along
from .tensors import direction
from .waves import christoffel_weights, dot


@dataclass(frozen=True, eq=False)
class NmoEllipse(Frozen):
    """The short-spread moveout of one reflection, at every azimuth.

    Attributes
    ----------
    t0
        The two-way time at zero offset, in s.
    fast, slow
        The greatest and the least NMO velocity, in m/s.
    azimuth
        That of the fast axis, from 0° up to 180°. NaN if the ellipse is a circle.
    """

    t0: Array
    fast: Array
    slow: Array
    azimuth: Array

    def velocity(self, azimuth: ArrayLike) -> Array:
        """The NMO velocity in m/s, on lines at these azimuths in degrees."""
        line = finite("azimuth", azimuth)
        common_shape(ellipse=np.shape(self.fast), azimuth=line.shape)
        s, k = sin2_cos2(line - np.nan_to_num(self.azimuth))
        return (k / self.fast**2 + s / self.slow**2) ** -0.5


def nmo_ellipse(
    layers: Rocks,
    thickness: ArrayLike,
    *,
    dip: ArrayLike = 0,
    dip_azimuth: ArrayLike = 0,
) -> NmoEllipse:
    r"""The exact NMO ellipse of the PP reflection from the base of the layers.

    For a short offset vector x, :math:`t^2 = t_0^2 + x^T U^{-1} x`. The 2 × 2 matrix U
    is the mean of those of the layers, weighted by the time that the zero-offset ray
    spends in each: Dix's rule holds for the matrices, and not for the velocities at
    each azimuth. That ray has its slowness normal to the reflector. The layers need no
    mirror plane.

    Parameters
    ----------
    layers
        From the top down, each a :class:`Solid`, or a :class:`Medium` with its axis
        vertical. That may be a fluid, or lack γ.
    thickness
        One for each layer, in m, measured straight down from the midpoint.
    dip, dip_azimuth
        In degrees. The reflector is a plane that deepens toward ``dip_azimuth``, and
        the interfaces above it are flat. The two broadcast.

    Returns
    -------
    NmoEllipse
        With the shape of the dips. Its ``azimuth`` is NaN if it is a circle. It is a
        ``ValueError`` if the zero-offset ray cannot reach the surface, or would meet
        the reflector above the top of the last layer.

    See Also
    --------
    nmo_velocity, traveltime

    References
    ----------
    Grechka and Tsvankin (1998), Geophysics 63, 1079–1092.

    Grechka, Tsvankin and Cohen (1999), Geophysical Prospecting; arXiv 1901.00037.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.rock("Dog Creek shale")
    >>> upright = ti.Solid.from_medium(shale, axis_tilt=90, axis_azimuth=30)
    >>> ellipse = ti.nmo_ellipse([shale, upright], [800, 200])
    >>> print(f"{ellipse.fast:.0f} and {ellipse.slow:.0f} m/s, {ellipse.azimuth:.0f}°")
    2090 and 2000 m/s, 120°
    >>> ti.nmo_ellipse(shale, 1000, dip=45).velocity([0, 90]).round()
    array([3834., 2227.])
    """
    stack = Stack.of(layers, thickness)
    dip, toward = checked_dip(finite("dip", dip)), finite("dip_azimuth", dip_azimuth)
    common_shape(dip=dip.shape, dip_azimuth=toward.shape)
    dip, toward = np.broadcast_arrays(dip, toward)
    times, matrices = _zero_offset_ray(stack, dip, toward)
    for i, rock in enumerate(stack.rocks):
        if isinstance(rock, Medium):  # a vertical ray needs no ε, and its time no δ
            times[i, dip == 0] = stack.thickness[i] / rock.vp0
            matrices[:, :, i, dip == 0] = nmo_velocity(rock) ** 2 * np.eye(2)[..., None]
    one_way = times.sum(axis=0)
    return ellipse_of(2 * one_way, (matrices * times).sum(axis=2) / one_way)


def _zero_offset_ray(stack: Stack, dip: Array, toward: Array) -> tuple[Array, Array]:
    """Its time in each layer (layers, …), and each layer's U (2, 2, layers, …)."""
    normal = direction(-dip, toward).reshape(3, 1, -1)
    group = group_along(christoffel_weights(stack.moduli[-1:]), normal)
    p = np.nan_to_num(normal[:2] / dot(group, normal))[:, 0]
    wave = downgoing(stack.moduli, p)
    times = stack.thickness[:, None] / wave.downward
    # The last leg starts up the dip from the midpoint, where the layer is thinner.
    start = stack.thickness[:-1] @ np.nan_to_num(wave.slope[:, :-1])
    times[-1] = stack.thickness[-1] * wave.q[-1] - (p * start).sum(axis=0)
    times += 0 * normal[0]  # a missing angle

    def check(bad: NDArray[np.bool_], rule: str) -> None:
        where = bad.any(axis=0).reshape(dip.shape)
        refuse(where, rule, {"dip": dip, "dip_azimuth": toward})

    check(
        (group[2] <= 0) | (np.isnan(wave.q) & stack.is_known[:, None]),
        "the zero-offset ray cannot reach the surface, since the rock's tilt or a "
        "faster layer above turns it past the horizontal, so use a smaller dip",
    )
    check(
        times[-1:] <= 0,
        "the zero-offset ray would meet the reflector above the top of the last "
        "layer, so make that layer thicker or use a smaller dip",
    )
    check(
        np.isnan(wave.nmo[0, 0]) & ~np.isnan(wave.q),
        "P has no NMO ellipse where a shear wave along its ray is as fast",
    )
    shape = (len(times), *dip.shape)
    return times.reshape(shape), wave.nmo.reshape(2, 2, *shape)


def ellipse_of(t0: Array, matrix: Array) -> NmoEllipse:
    """The ellipse whose squared velocities are the eigenvalues of the matrix U."""
    (u11, u12), (_, u22) = matrix
    mean, swing = (u11 + u22) / 2, np.hypot((u11 - u22) / 2, u12)
    azimuth = line_azimuth(np.degrees(np.arctan2(2 * u12, u11 - u22)) / 2)
    return NmoEllipse(
        t0,
        np.sqrt(mean + swing),
        np.sqrt(mean - swing),
        np.where(swing > 1e-11 * mean, azimuth, np.nan)[()],
    )
