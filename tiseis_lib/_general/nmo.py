"""How the PP moveout velocity of a stack of flat layers changes with azimuth."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, finite, positive, refuse
from .._base.numerics import line_azimuth, sin2_cos2
from .._base.units import require_one_system
from .._physics.medium import Medium
from .._physics.moveout import nmo_velocity
from .solid import Solid, require_rock
from .tensors import tensor
from .waves import plane_waves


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
        s, k = sin2_cos2(finite("azimuth", azimuth) - np.nan_to_num(self.azimuth))
        return (k / self.fast**2 + s / self.slow**2) ** -0.5


def nmo_ellipse(
    layers: Iterable[Solid | Medium] | Solid | Medium, thickness: ArrayLike
) -> NmoEllipse:
    r"""The exact NMO ellipse of the PP reflection from the base of flat layers.

    For a short offset vector x, :math:`t^2 = t_0^2 + x^T U^{-1} x`. The 2 × 2 matrix U
    is the mean of those of the layers, weighted by their vertical times: Dix's rule
    holds for the matrices, and not for the velocities at each azimuth. The layers
    need no mirror plane.

    Parameters
    ----------
    layers
        From the top down, each a :class:`Solid`, or a :class:`Medium` with its axis
        vertical. That may be a fluid, or lack γ.
    thickness
        One for each layer, in m.

    Returns
    -------
    NmoEllipse
        For the base of the last layer. Its ``azimuth`` is NaN if it is a circle.

    See Also
    --------
    nmo_velocity

    References
    ----------
    Grechka and Tsvankin (1998), Geophysics 63, 1079–1092.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.rock("Dog Creek shale")
    >>> upright = ti.Solid.from_medium(shale, axis_tilt=90, axis_azimuth=30)
    >>> ellipse = ti.nmo_ellipse([shale, upright], [800, 200])
    >>> print(f"{ellipse.fast:.0f} and {ellipse.slow:.0f} m/s, {ellipse.azimuth:.0f}°")
    2090 and 2000 m/s, 120°
    """
    is_one = not isinstance(layers, Iterable) or getattr(layers, "shape", None) == ()
    rocks = [require_rock(rock) for rock in ([layers] if is_one else layers)]  # type: ignore[union-attr]
    heights = np.atleast_1d(positive("thickness", thickness))
    if heights.shape != (len(rocks),) or not rocks:
        raise ValueError(
            "give one or more layers, and one thickness for each: got "
            f"{len(rocks)} layers, and thickness of shape {heights.shape}"
        )
    require_one_system(rho=("kg/m³", [rock.rho for rock in rocks]))
    speeds, matrices = zip(*map(_layer, rocks), strict=True)
    times = 2 * heights / np.array(speeds)
    return ellipse_of(times.sum(), np.average(matrices, axis=0, weights=times))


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


def _layer(rock: Medium | Solid) -> tuple[Array, Array]:
    """The vertical phase speed v, and U, from the curvature of P's slowness surface.

    U_ab = a_iakb u_i u_k + Σ z_a z_b/(v² − v_s²) − g_a g_b, where u and g belong to
    P, the sum is over the shear waves, and z_a = u_i (a_iak3 + a_i3ka) u_k(shear).
    """
    if isinstance(rock, Medium):
        if rock.shape:
            raise ValueError(f"a layer is one rock, not an array of shape {rock.shape}")
        return rock.vp0, nmo_velocity(rock) ** 2 * np.eye(2)
    a, waves = tensor(rock.stiffness / rock.rho), plane_waves(rock, 0, 0)
    v, u, g = waves.p.speed, waves.p.polarization, waves.p.group[:2]
    rule = "P has no NMO ellipse where a vertical shear wave is as fast"
    refuse(v - waves.s1.speed < 1e-9 * v, rule, {"speed": v})
    matrix = np.einsum("iakb,i,k->ab", a[:, :2, :, :2], u, u) - np.outer(g, g)
    for shear in waves.s1, waves.s2:
        z = np.einsum("iak,i,k->a", a[:, :2, :, 2], u, shear.polarization)
        z += np.einsum("ika,i,k->a", a[:, 2, :, :2], u, shear.polarization)
        matrix += np.outer(z, z) / (v**2 - shear.speed**2)
    return v, matrix
