"""The directions in which the two shear waves have one speed."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from .._base.inputs import Array
from .._general.solid import Solid, as_solid
from .._general.tensors import ORTHORHOMBIC, VOIGT
from .._general.waves import plane_waves
from .._physics.medium import Medium

__all__ = ["Singularity", "singularities"]

_ROUNDING = 1e-12  # of the largest stiffness
_PLANES = ((0, 1, 2), (0, 2, 1), (1, 2, 0))  # the two axes in each, and its normal


@dataclass(frozen=True)
class Singularity:
    """A wave normal along which the two shear waves have one speed.

    Attributes
    ----------
    polar, azimuth
        In degrees from x3, and from x1 toward x2. Each is from 0 to 90.
    kind
        ``"point"`` if it stands alone off the axes, where the two sheets of speed
        meet as cones. ``"kiss"`` if it stands alone on an axis, where they touch.
        ``"line"`` if it is where a whole curve of such directions meets a mirror
        plane. ``"everywhere"`` if the shear waves never split, as in isotropic rock.
    """

    polar: float
    azimuth: float
    kind: Literal["point", "kiss", "line", "everywhere"]


def singularities(solid: Solid | Medium) -> list[Singularity]:
    """All the shear-wave singularities of an orthorhombic or TI rock, in one octant.

    The others are their mirror images. No grid is searched, so none is missed for
    being close to another. With G the Christoffel matrix, they solve

    - in the mirror plane of xi and xj, (Gii − Gkk)(Gjj − Gkk) = Gij², which is
      quadratic in the squared components of the wave normal;
    - off the planes, G11 − G12 G13/G23 = G22 − G12 G23/G13 = G33 − G13 G23/G12, which
      is linear in them, and says that G less a multiple of I has rank one.

    Parameters
    ----------
    solid
        One rock whose mirror planes are the coordinate planes, and in which P is the
        fastest wave along each axis. A :class:`~tiseis_lib.Medium` is taken with its
        axis vertical.

    Returns
    -------
    list of Singularity
        By polar angle, then by azimuth. If the shear waves never split, the vertical
        stands for all directions. Those where P meets a shear wave are left out.
        Stiffnesses that agree to about 12 digits count as equal.

    References
    ----------
    Crampin and Yedlin (1981), Journal of Geophysics 49, 43–46, for the three kinds.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.singularities import singularities
    >>> for found in singularities(ti.rock("Dog Creek shale")):
    ...     print(f"{found.kind}: {found.polar:.1f}°, azimuth {found.azimuth:.0f}°")
    kiss: 0.0°, azimuth 0°
    line: 38.3°, azimuth 0°
    line: 38.3°, azimuth 90°
    """
    solid = as_solid(solid)
    diagonal, coupling = _coefficients(solid)
    # Each row, times the squared components, is one side of the off-plane equations.
    rows = diagonal - np.diag(
        [coupling[i, k] * coupling[j, k] / coupling[i, j] for i, j, k in _PLANES[::-1]]
    )
    _, sizes, vectors = np.linalg.svd(rows - rows.mean(axis=0))
    noise = _ROUNDING * abs(rows).max()
    rank = np.sum(sizes > noise)
    if rank == 0:
        return [Singularity(0.0, 0.0, "everywhere")]

    # A direction is held as the squares of its components, which sum to 1.
    roots, lines = _in_the_planes(diagonal, coupling)
    if rank == 2 and abs(np.sign(vectors[2].round(12)).sum()) == 3:
        roots.append(vectors[2] / vectors[2].sum())
    ends = {_angles(x) for x in roots if sizes[0] * abs(vectors[0] @ x) < noise}
    if rank == 1 and len(ends) > 1:
        lines |= ends

    found = []
    directions = {_angles(x) for x in roots} | lines
    for polar, azimuth in sorted(directions, key=lambda d: (round(d[0], 9), d[1])):
        waves = plane_waves(solid, polar, azimuth)
        if waves.s1.speed - waves.s2.speed > waves.p.speed - waves.s1.speed:
            continue  # it is P that meets a shear wave
        if (polar, azimuth) in lines:
            found.append(Singularity(polar, azimuth, "line"))
        elif {polar, azimuth} <= {0, 90}:
            found.append(Singularity(polar, azimuth, "kiss"))
        else:
            found.append(Singularity(polar, azimuth, "point"))
    return found


def _coefficients(solid: Solid) -> tuple[Array, Array]:
    """The matrices d and b in Gii = Σ dij nj² and Gij = bij ni nj, up to a factor."""
    c = solid.stiffness / solid.stiffness.max()
    for i, j in np.argwhere((abs(c) > _ROUNDING) & ~ORTHORHOMBIC)[:1]:
        raise ValueError(
            f"the coordinate planes must be mirror planes, but c{i + 1}{j + 1} = "
            f"{solid.stiffness[i, j]:g} Pa: turn the rock into its own axes with "
            "Solid.rotated. Lower symmetry than orthorhombic is not covered"
        )
    diagonal = np.diag(c)[VOIGT]
    coupling = c[:3, :3] + diagonal
    for i, j in combinations(range(3), 2):
        shear, slower = VOIGT[i, j], min(i, j, key=lambda axis: c[axis, axis])
        if c[slower, slower] <= c[shear, shear]:
            raise ValueError(
                f"P must be the fastest wave along each axis, but c{slower + 1}"
                f"{slower + 1} = {solid.stiffness[slower, slower]:g} Pa is not above "
                f"c{shear + 1}{shear + 1} = {solid.stiffness[shear, shear]:g} Pa: if "
                "fractures made it so, lower their normal weakness"
            )
        if abs(coupling[i, j]) < 1e-6:
            raise ValueError(
                f"c{i + 1}{j + 1} + c{shear + 1}{shear + 1} is 0, so P and S are not "
                "coupled in that plane, which is not covered: raise its δ a little"
            )
    return diagonal, coupling


def _in_the_planes(
    diagonal: Array, coupling: Array
) -> tuple[list[Array], set[tuple[float, float]]]:
    """The roots in the mirror planes, and the axes of any plane that is all roots."""
    roots, lines, axes = [], set(), np.eye(3)
    for i, j, k in _PLANES:
        (a, b), (c, d) = (diagonal[[i, j]] - diagonal[k])[:, [i, j]]
        # In powers of t = ni²/nj², whose ends, 0 and infinity, are the axes.
        powers = np.array([a * c, a * d + b * c - coupling[i, j] ** 2, b * d])
        powers[abs(powers) < _ROUNDING] = 0
        if not powers.any():
            lines |= {_angles(axes[i]), _angles(axes[j])}
        if powers[0] == 0:
            roots.append(axes[i])
        for t in np.roots(powers):
            if t.imag == 0 and t.real >= 0:
                roots.append((t.real * axes[i] + axes[j]) / (t.real + 1))
    return roots, lines


def _angles(squares: Array) -> tuple[float, float]:
    x, y, z = np.sqrt(squares)
    polar, azimuth = np.degrees([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)])
    return float(polar), float(azimuth)
