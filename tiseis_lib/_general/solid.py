"""A rock of any symmetry: up to 21 stiffnesses, and a density."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import ReadOnly
from .._base.inputs import Array, finite, floats, positive, refuse, single
from .._base.numerics import sin2_cos2
from .._base.units import check_softness, check_units
from .._physics.medium import THOMSEN, Medium, c13_from_delta, require_medium, unchecked
from .mirrors import ROUNDING, Orientation, find_mirror_planes, turned_back
from .tensors import KELVIN, turned


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Solid(ReadOnly):
    """One elastic solid of any symmetry, in the earth's frame, with x3 down.

    Unlike a :class:`Medium` it is never an array, and no value may be missing. Its
    ``vp0``, ``epsilon1`` and so on are the parameters of Tsvankin (1997), in the
    present axes. They describe the whole rock only if the coordinate planes are
    mirror planes, as they are in VTI rock. :meth:`aligned` makes them so.

    Parameters
    ----------
    stiffness
        The 6 × 6 matrix in Pa, in Voigt's order 11, 22, 33, 23, 13, 12. It must be
        symmetric and positive definite.
    rho
        Density in kg/m³.

    See Also
    --------
    plane_waves, fractured, reflection, nmo_ellipse, traveltime

    References
    ----------
    Tsvankin (1997), Geophysics 62, 1292–1309.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> on_its_side = ti.Solid.from_medium(ti.rock("Dog Creek shale"), axis_tilt=90)
    >>> print(f"{on_its_side.vp0:.0f} m/s, epsilon2 = {on_its_side.epsilon2:.3f}")
    2258 m/s, epsilon2 = -0.155
    """

    stiffness: Array
    rho: Array

    def __init__(self, *, stiffness: ArrayLike, rho: ArrayLike) -> None:
        self.__setstate__(_validated(stiffness, rho))
        c = self.stiffness
        check_softness("the largest stiffness", c.max(), self.rho, 100)
        diagonal = {f"c{i + 1}{i + 1}": ("Pa", c[i, i]) for i in range(6)}
        check_units("raise", **diagonal, rho=("kg/m³", self.rho))

    @classmethod
    def from_medium(
        cls, medium: Medium, *, axis_tilt: float = 0, axis_azimuth: float = 0
    ) -> "Solid":
        """One TI rock, with its axis at these angles in degrees.

        A tilt of 0 is VTI, and 90 is HTI. The rock may not lack δ or γ.
        """
        require_medium(medium)
        require_whole(medium)
        return derived_solid(medium.stiffness, medium.rho).rotated(
            tilt=float(single("axis_tilt", axis_tilt)),
            azimuth=float(single("axis_azimuth", axis_azimuth)),
        )

    @classmethod
    def orthorhombic(
        cls,
        *,
        vp0: float,
        vs0: float,
        epsilon1: float,
        epsilon2: float,
        delta1: float,
        delta2: float,
        delta3: float,
        gamma1: float,
        gamma2: float,
        rho: float,
    ) -> "Solid":
        """The rock with Tsvankin's (1997) parameters, in m/s and kg/m³.

        Each number names the axis that is normal to a mirror plane, so ``epsilon2``
        and ``delta2`` rule the plane of x1 and x3. ``vs0`` is the speed of the
        vertical shear wave that is polarized along x1. As with Thomsen's δ, the
        positive root is taken for c13 + c55 and its like.
        """
        vp, vs, density = (
            positive(name, single(name, value))
            for name, value in {"vp0": vp0, "vs0": vs0, "rho": rho}.items()
        )

        def factor(name: str, value: float) -> Array:
            rule = f"{name} must exceed −0.5"
            refuse(single(name, value) <= -0.5, rule, {name: value})
            return 1 + 2 * single(name, value)

        def coupling(name: str, value: float, p: Array, s: Array) -> Array:
            refuse(
                (s >= p) | (2 * single(name, value) + 1 - s / p < -1e-15),
                f"in the plane of {name}, vs must be less than vp, and {name} at "
                "least −(1 − vs²/vp²)/2",
                {name: value, "vs": np.sqrt(s / density), "vp": np.sqrt(p / density)},
            )
            return c13_from_delta(p, s, single(name, value))

        c33, c55 = density * vp**2, density * vs**2
        c11, c22 = (
            c33 * factor("epsilon2", epsilon2),
            c33 * factor("epsilon1", epsilon1),
        )
        c66 = c55 * factor("gamma1", gamma1)
        c44 = c66 / factor("gamma2", gamma2)
        c = np.diag([c11, c22, c33, c44, c55, c66])
        c[0, 2] = c[2, 0] = coupling("delta2", delta2, c33, c55)
        c[1, 2] = c[2, 1] = coupling("delta1", delta1, c33, c44)
        c[0, 1] = c[1, 0] = coupling("delta3", delta3, c11, c66)
        solid = derived_solid(c, density)
        check_units(vp0=("m/s", vp), vs0=("m/s", vs), rho=("kg/m³", density))
        return solid

    def rotated(self, *, tilt: float = 0, azimuth: float = 0) -> "Solid":
        """The rock with x3 turned toward x1 by `tilt`, then turned about the vertical.

        Both angles are in degrees, and `azimuth` turns x1 toward x2.
        """
        angles = single("tilt", tilt), single("azimuth", azimuth)
        if not any(angles):
            return self
        return derived_solid(turned(self.kelvin, *angles) / KELVIN, self.rho)

    def orientation(self, *, tolerance: float = ROUNDING) -> Orientation:
        """The angles of the rock's three mirror planes, which are at right angles.

        Of their three normals, x3 is the one nearest the vertical, and x1 the one that
        needs the least turn about x3. But a TI rock whose axis is oblique has that
        axis for x3. A rock with no three such planes is a ``ValueError``.

        Parameters
        ----------
        tolerance
            How far the rock may depart from that symmetry. It is the norm of the
            entries of Kelvin's matrix that should be 0, over that of the whole. The
            default allows for rounding to about a thousandth of the largest entry.
        """
        limit = float(positive("tolerance", single("tolerance", tolerance)))
        found = find_mirror_planes(self.kelvin, limit)
        refuse(
            found.departure > limit,
            "the rock has no three mirror planes at right angles. To take the nearest "
            "that we find, give a tolerance above its departure",
            {"departure": found.departure, "tolerance": limit},
        )
        return found

    def aligned(self, *, tolerance: float = ROUNDING) -> "Solid":
        """The same rock, turned so that its mirror planes lie along the axes.

        Tsvankin's parameters then describe it whole. :meth:`orientation` gives the
        angles, says how the axes are chosen, and refuses the same rocks.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> tilted = ti.Solid.from_medium(ti.rock("Dog Creek shale"), axis_tilt=30)
        >>> print(f"{tilted.epsilon2:.3f}, {tilted.aligned().epsilon2:.3f}")
        0.106, 0.225
        >>> print(f"{tilted.orientation().tilt:.0f}°")
        30°
        """
        return upright(self, self.orientation(tolerance=tolerance))

    def __repr__(self) -> str:
        rows = (" ".join(f"{c:z8.3f}" for c in row) for row in self.stiffness / 1e9)
        return "\n".join([f"<Solid of {self.rho:g} kg/m³; in GPa:", *rows]) + ">"

    @property
    def kelvin(self) -> Array:
        """Kelvin's matrix in Pa, which rotates and inverts as an ordinary matrix.

        It is Voigt's, with the last three rows and columns each multiplied by √2.
        """
        return self.stiffness * KELVIN

    @property
    def vp0(self) -> Array:
        """√(c33/ρ), the vertical P speed in m/s."""
        return self._plane(2).vp0

    @property
    def vs0(self) -> Array:
        """√(c55/ρ), the speed in m/s of the vertical S wave polarized along x1."""
        return self._plane(2).vs0

    @property
    def epsilon1(self) -> Array:
        """Thomsen's ε in the plane of x2 and x3."""
        return self._plane(1).epsilon

    @property
    def epsilon2(self) -> Array:
        """Thomsen's ε in the plane of x1 and x3."""
        return self._plane(2).epsilon

    @property
    def delta1(self) -> Array:
        """Thomsen's δ in the plane of x2 and x3."""
        return self._plane(1).delta

    @property
    def delta2(self) -> Array:
        """Thomsen's δ in the plane of x1 and x3."""
        return self._plane(2).delta

    @property
    def delta3(self) -> Array:
        """Thomsen's δ in the horizontal plane, with x1 as the axis."""
        return self._plane(3).delta

    @property
    def gamma1(self) -> Array:
        """(c66 − c55)/(2 c55), Thomsen's γ in the plane of x2 and x3."""
        return self._plane(2).gamma  # SH there moves along x1, as SV does here

    @property
    def gamma2(self) -> Array:
        """(c66 − c44)/(2 c44), Thomsen's γ in the plane of x1 and x3."""
        return self._plane(1).gamma

    @property
    def eta1(self) -> Array:
        """(ε1 − δ1)/(1 + 2δ1), which is η in the plane of x2 and x3."""
        return self._plane(1).eta

    @property
    def eta2(self) -> Array:
        """(ε2 − δ2)/(1 + 2δ2), which is η in the plane of x1 and x3."""
        return self._plane(2).eta

    @property
    def eta3(self) -> Array:
        """η in the horizontal plane, with x1 as the axis."""
        return self._plane(3).eta

    def eta_at(self, azimuth: ArrayLike) -> Array:
        """η2 cos²α + η1 sin²α − η3 sin²α cos²α, at azimuths α in degrees from x1.

        It is roughly the η of the PP moveout on that line, if the rock is aligned.
        """
        s, k = sin2_cos2(finite("azimuth", azimuth))
        return self.eta2 * k + self.eta1 * s - self.eta3 * s * k

    def _plane(self, normal: int) -> Medium:
        return in_plane(self.stiffness, self.rho, normal)


def upright(solid: Solid, angles: Orientation) -> Solid:
    """The rock in the axes that have this orientation."""
    if not (angles.tilt or angles.azimuth or angles.twist):
        return solid
    kelvin = turned_back(solid.kelvin, angles.tilt, angles.azimuth, angles.twist)
    return derived_solid(kelvin / KELVIN, solid.rho)


def derived_solid(stiffness: Array, rho: Array) -> Solid:
    """A solid from values that the library computed: checked, but not for units."""
    solid = object.__new__(Solid)
    solid.__setstate__(_validated(stiffness, rho))
    return solid


def _validated(stiffness: ArrayLike, rho: ArrayLike) -> dict[str, Array]:
    c, density = floats("stiffness", stiffness), positive("rho", single("rho", rho))
    if c.shape != (6, 6):
        raise ValueError(
            f"stiffness must be one 6 × 6 Voigt matrix, not of shape {c.shape}"
        )
    for i, j in np.argwhere(~np.isfinite(c))[:1]:
        raise ValueError(
            f"c{i + 1}{j + 1} is {c[i, j]}, but a Solid needs every stiffness: "
            "write 0 for those that its symmetry rules out"
        )
    for i, j in np.argwhere(abs(c - c.T) > 1e-6 * abs(c).max())[:1]:
        raise ValueError(
            f"the stiffness must be symmetric, but c{i + 1}{j + 1} = {c[i, j]:g} "
            f"and c{j + 1}{i + 1} = {c[j, i]:g}: give both the same value"
        )
    c = (c + c.T) / 2
    least, *_, most = np.linalg.eigvalsh(c * KELVIN)
    refuse(
        least <= 1e-14 * most,
        "the stiffness must be positive definite (a stable rock), so check the "
        "signs, and that no entry off the diagonal is too large",
        {"its least eigenvalue": least},
    )
    return {"stiffness": c, "rho": density}


def in_plane(c: Array, rho: Array, normal: int) -> Medium:
    """The TI rock with the P and SV waves of the mirror plane of this normal."""
    across, axis, shear = {1: (1, 2, 3), 2: (0, 2, 4), 3: (1, 0, 5)}[normal]
    pairs = (across, across), (axis, axis), (across, axis), (shear, shear), (5, 5)
    return unchecked(*(c[..., i, j] for i, j in pairs), rho)


def require_rock(rock: object) -> Medium | Solid:
    """The argument, if it is a `Medium` or a `Solid`."""
    if not isinstance(rock, Medium | Solid):
        raise TypeError(
            f"expected a Medium or a Solid, not {rock!r:.80}: make one with "
            "rock(name), Medium.from_thomsen(...) or Solid(...)"
        )
    return rock


def require_whole(rock: Medium | Solid) -> Medium | Solid:
    """The argument, if it is one rock with no missing value."""
    if isinstance(require_rock(rock), Medium) and np.shape(rock.rho):
        raise ValueError(
            f"this takes one rock, not an array of shape {np.shape(rock.rho)}: pass "
            "medium[i]"
        )
    for name in THOMSEN:
        if isinstance(rock, Medium) and np.isnan(getattr(rock, name)):
            raise ValueError(
                f"the rock has no {name}, and this needs its whole stiffness: assume "
                "a value in Medium.from_thomsen(...)"
            )
    return rock


def as_solid(rock: Medium | Solid) -> Solid:
    """A `Solid` as it is, or a `Medium` with its axis vertical."""
    rock = require_rock(rock)
    return Solid.from_medium(rock) if isinstance(rock, Medium) else rock
