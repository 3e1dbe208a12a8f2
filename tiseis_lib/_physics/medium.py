"""The rock: five stiffnesses and a density, and all that follows from them alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.display import as_html, as_text
from .._base.frozen import ReadOnly
from .._base.inputs import Array, Invalid, common_shape, finite, refuse
from .._base.numerics import ratio, root
from .._base.units import check_softness, require_one_system
from .stability import Validator

FIELDS = ("c11", "c33", "c13", "c44", "c66", "rho")
ANISOTROPIES = ("epsilon", "delta", "gamma")
THOMSEN = ("vp0", "vs0", *ANISOTROPIES)
THOMSEN_AND_RHO = (*THOMSEN, "rho")
_SLOWEST = 30  # m/s: P is faster in any soil, and slower even in diamond given in MPa


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Medium(ReadOnly):
    r"""A transversely isotropic solid, or an array of them, with symmetry axis x3.

    The fields broadcast against each other, and are kept as read-only copies. NaN
    marks a missing value: whatever depends on it is NaN, and the rest is computed.
    :meth:`fluid` makes the one kind of medium that is no solid.

    Parameters
    ----------
    c11, c33, c13, c44, c66
        Stiffnesses in Pa, in Voigt's notation (Thomsen, 1986, eq. 5).
    rho
        Density in kg/m³.
    invalid
        ``"raise"`` refuses an impossible rock with a ``ValueError``. ``"nan"`` sets
        all fields of the impossible elements to NaN, which suits maps and logs.

    See Also
    --------
    rock, stack, Solid

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.Medium(c11=10.2e9, c33=7e9, c13=5e9, c44=1.4e9, c66=2.3e9, rho=2000)
    >>> print(f"{shale.vp0:.0f} m/s, epsilon = {shale.epsilon:.3f}")
    1871 m/s, epsilon = 0.229
    """

    c11: Array
    c33: Array
    c13: Array
    c44: Array
    c66: Array
    rho: Array

    # Where the rocks have names: those and their sources, as two arrays of objects.
    # A slot keeps them out of vars(), as they are out of == and the constructor.
    __slots__ = ("_labels",)

    def __init__(
        self,
        *,
        c11: ArrayLike,
        c33: ArrayLike,
        c13: ArrayLike,
        c44: ArrayLike,
        c66: ArrayLike,
        rho: ArrayLike,
        invalid: Invalid = "raise",
    ) -> None:
        x = Validator(invalid, c11=c11, c33=c33, c13=c13, c44=c44, c66=c66, rho=rho)
        x.require_positive_moduli()
        largest = np.fmax(x["c11"], x["c33"])
        soft = check_softness(
            "the largest stiffness", largest, x["rho"], _SLOWEST, invalid
        )
        x.reject(soft, "the units are mixed")
        x.require_units(c11="Pa", c33="Pa", c44="Pa", c66="Pa", rho="kg/m³")
        x.require_definite()
        _fill(self, [x[name] for name in FIELDS])

    @classmethod
    def from_thomsen(
        cls,
        *,
        vp0: ArrayLike,
        vs0: ArrayLike,
        epsilon: ArrayLike,
        delta: ArrayLike,
        gamma: ArrayLike,
        rho: ArrayLike,
        invalid: Invalid = "raise",
    ) -> "Medium":
        r"""The rock with these axial speeds (m/s), anisotropies and density (kg/m³).

        Inverts equations 8, 9 and 17 of Thomsen (1986) exactly. δ fixes only the
        square of :math:`c_{13} + c_{44}`, and the positive root is taken.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> shale = ti.Medium.from_thomsen(
        ...     vp0=1875, vs0=826, epsilon=0.225, delta=0.1, gamma=0.345, rho=2000
        ... )
        >>> print(f"{shale.c13 / 1e9:.4f} GPa")
        4.9663 GPa
        """
        x = Validator(
            invalid,
            vp0=vp0,
            vs0=vs0,
            epsilon=epsilon,
            delta=delta,
            gamma=gamma,
            rho=rho,
        )
        x.require_positive("vp0", "rho")
        x.reject(x["vs0"] == 0, "vs0 must be positive, or use Medium.fluid", "vs0")
        x.require_positive("vs0")
        x.require_units(vp0="m/s", vs0="m/s", rho="kg/m³")
        x.reject(x["vs0"] >= x["vp0"], "vs0 must be less than vp0", "vs0", "vp0")
        # The allowance admits c13 + c44 = 0 itself, which rounding may just miss.
        x.reject(
            2 * x["delta"] + 1 - (x["vs0"] / x["vp0"]) ** 2 < -1e-15,
            "delta must be at least -(1 - vs0²/vp0²)/2, or there is no real c13",
            *("delta", "vs0", "vp0"),
        )
        c33, c44 = x["rho"] * x["vp0"] ** 2, x["rho"] * x["vs0"] ** 2
        x.values.update(
            c11=c33 * (1 + 2 * x["epsilon"]),
            c33=c33,
            c13=c13_from_delta(c33, c44, x["delta"]),
            c44=c44,
            c66=c44 * (1 + 2 * x["gamma"]),
        )
        x.require_stable(*THOMSEN)
        return unchecked(*(x[name] for name in FIELDS))

    @classmethod
    def isotropic(
        cls, *, vp: ArrayLike, vs: ArrayLike, rho: ArrayLike, invalid: Invalid = "raise"
    ) -> "Medium":
        """The isotropic rock with these speeds (Thomsen, 1986, eqs. 3, 4 and 6).

        It is stable only if vp/vs exceeds √(4/3).
        """
        return cls.from_thomsen(
            vp0=vp, vs0=vs, epsilon=0, delta=0, gamma=0, rho=rho, invalid=invalid
        )

    @classmethod
    def fluid(cls, *, vp: ArrayLike, rho: ArrayLike) -> "Medium":
        """A fluid, such as sea water, with this speed (m/s) and density (kg/m³).

        Its vs0 is 0, and so are all its anisotropies. It may be in a :func:`stack`.
        P waves cross it, and whatever needs a shear wave or a solid refuses it.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> water = ti.Medium.fluid(vp=1500, rho=1000)
        >>> marine = ti.stack([water, ti.rock("Dog Creek shale")])
        >>> ti.traveltime(marine, [200, 400], [0, 1000]).round(3)
        array([0.693, 0.865])
        """
        x = Validator("raise", vp=vp, rho=rho)
        x.require_positive("vp", "rho")
        x.require_units(vp="m/s", rho="kg/m³")
        modulus = x["rho"] * x["vp"] ** 2
        return unchecked(modulus, modulus, modulus, 0.0, 0.0, x["rho"])

    def replace(self, *, invalid: Invalid = "raise", **changes: ArrayLike) -> "Medium":
        """This rock with some of vp0, vs0, epsilon, delta, gamma and rho changed.

        The rest of those six stay as they are, and so does the sign of c13 + c44.
        Arrays broadcast, against each other and against the rock. A fluid is refused.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> shale = ti.rock("Dog Creek shale")
        >>> ti.nmo_velocity(shale.replace(delta=[0, 0.1, 0.2])).round()
        array([1875., 2054., 2219.])
        """
        if unknown := sorted(changes.keys() - set(THOMSEN_AND_RHO)):
            raise TypeError(
                f"replace takes {', '.join(THOMSEN_AND_RHO)}, not {', '.join(unknown)}"
                ". To change a stiffness, use dataclasses.replace(medium, c13=...)"
            )
        rock = require_medium(self)
        # The anisotropies need no density, so any will do in place of a missing one.
        keeps_axis = changes.keys() <= set(ANISOTROPIES)
        if keeps_axis:
            rock = unchecked(*fields(self)[:5], np.nan_to_num(self.rho, nan=2500))
        values = {name: getattr(rock, name) for name in THOMSEN_AND_RHO} | changes
        new = Medium.from_thomsen(**values, invalid=invalid)
        result = dict(zip(FIELDS, fields(new), strict=True))
        result["c13"] = np.where(self.c13 < -self.c44, -new.c13 - 2 * new.c44, new.c13)
        result["rho"] = np.where(keeps_axis & np.isnan(self.rho), np.nan, new.rho)
        return derived(invalid, **result)

    @property
    def shape(self) -> tuple[int, ...]:
        """Shape of the array of rocks; ``()`` for one rock."""
        return self.rho.shape

    @property
    def name(self) -> Any:
        """The rock's name in :func:`rock_names`; for an array of rocks, an array.

        Indexing, :func:`stack`, copies and pickles keep it, and ``==`` ignores it. A
        rock that is built, changed or computed has none, and gives ``""``.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> shale = ti.rock("dog creek")
        >>> shale.name, shale.source
        ('Dog Creek shale', 'Robertson and Corrigan, 1983')
        """
        return _label(self, 0)

    @property
    def source(self) -> Any:
        """The work that Thomsen's table credits for the rock, kept as the name is."""
        return _label(self, 1)

    def __getitem__(self, index: Any) -> "Medium":
        part = unchecked(*(field[index] for field in fields(self)))
        return labelled(part, *(label[index] for label in _labels(self)))

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single rock has no length: stack() makes an array")
        return self.shape[0]

    def __iter__(self) -> Iterator["Medium"]:
        return (self[i] for i in range(len(self)))

    def __bool__(self) -> bool:
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_labels": _labels(self)} if _labels(self) else None
        return unchecked, fields(self), state

    __repr__ = as_text
    _repr_html_ = as_html

    @property
    def _shear(self) -> Array:
        """c44 as a divisor. In a fluid, what it divides is 0, and must stay so."""
        return self.c44 + (self.c44 == 0)

    @property
    def vp0(self) -> Array:
        """P speed along the axis, in m/s (Thomsen, 1986, eq. 9a)."""
        return np.sqrt(self.c33 / self.rho)

    @property
    def vs0(self) -> Array:
        """S speed along the axis, in m/s (Thomsen, 1986, eq. 9b)."""
        return np.sqrt(self.c44 / self.rho)

    @property
    def epsilon(self) -> Array:
        """ε, the P anisotropy across the axis (Thomsen, 1986, eq. 8a)."""
        return (self.c11 - self.c33) / (2 * self.c33)

    @property
    def gamma(self) -> Array:
        """γ, the SH anisotropy (Thomsen, 1986, eq. 8b)."""
        return (self.c66 - self.c44) / (2 * self._shear)

    @property
    def delta(self) -> Array:
        """δ, the P anisotropy near the axis (Thomsen, 1986, eq. 17)."""
        gap = self.c33 - self.c44
        return ((self.c13 + self.c44) ** 2 - gap**2) / (2 * self.c33 * gap)

    @property
    def delta_star(self) -> Array:
        """δ*, which δ replaces (Thomsen, 1986, eq. 8c, in the form of eq. 17)."""
        return (2 * self.delta - self.epsilon) * (1 - self.c44 / self.c33)

    @property
    def sigma(self) -> Array:
        """σ = (vp0/vs0)²(ε − δ), the SV anisotropy (Berryman, 2007, eq. 38)."""
        return self.c33 / self._shear * (self.epsilon - self.delta)

    @property
    def eta(self) -> Array:
        """η = (ε − δ)/(1 + 2δ) (Alkhalifah and Tsvankin, 1995)."""
        return (self.epsilon - self.delta) / (1 + 2 * self.delta)

    @property
    def theta_m(self) -> Array:
        """θm in degrees, where ζ is extreme (Berryman, 2007, eq. 13).

        NaN if c11 ≤ c44, which no rock in Thomsen's table comes near.
        """
        tan2 = ratio(self.c33 - self.c44, self.c11 - self.c44)
        return np.degrees(np.arctan(root(tan2)))

    @property
    def zeta_m(self) -> Array:
        """ζm, the extreme anellipticity (Berryman, 2007, eq. 14). NaN if c11 = c44."""
        return ratio(2 * (self.epsilon - self.delta) * self.c33, self.c11 - self.c44)

    @property
    def theta_ex(self) -> Array:
        r"""θex, the phase angle in degrees at which the exact SV speed is extreme.

        .. math:: \tan^2\theta_{ex} = (c_{33} + c_{13}) / (c_{11} + c_{13})

        Speeds do not depend on the sign of c13 + c44, so the c13 that makes it
        positive is used. NaN if there is no extreme between 0° and 90°. In an
        elliptical rock the SV speed is constant, and this is the limiting angle.
        """
        c13 = abs(self.c13 + self.c44) - self.c44
        return np.degrees(np.arctan(root(ratio(self.c33 + c13, self.c11 + c13))))

    @property
    def c12(self) -> Array:
        """The dependent stiffness c11 − 2 c66, in Pa."""
        return self.c11 - 2 * self.c66

    @property
    def stiffness(self) -> Array:
        """The Voigt matrix in Pa, with shape (…, 6, 6) (Thomsen, 1986, eq. 5)."""
        c = np.zeros((*self.shape, 6, 6))
        c[..., 0, 0] = c[..., 1, 1] = self.c11
        c[..., 2, 2] = self.c33
        c[..., 3, 3] = c[..., 4, 4] = self.c44
        c[..., 5, 5] = self.c66
        c[..., 0, 1] = c[..., 1, 0] = self.c12
        c[..., 0, 2] = c[..., 2, 0] = c[..., 1, 2] = c[..., 2, 1] = self.c13
        return c

    @property
    def young_axial(self) -> Array:
        """Young's modulus for a load along the axis, in Pa."""
        return self.c33 - 2 * self.c13 * self.poisson_axial

    @property
    def young_transverse(self) -> Array:
        """Young's modulus for a load across the axis, in Pa."""
        return 2 * self.c66 * (1 + self.poisson_transverse)

    @property
    def poisson_axial(self) -> Array:
        """Poisson's ratio ν31, for a load along the axis and a response across it."""
        return self.c13 / (self.c11 + self.c12)

    @property
    def poisson_transverse(self) -> Array:
        """Poisson's ratio ν12, for a load and a response both across the axis."""
        shared = self.c13**2 / self.c33
        solid = ratio(self.c12 - shared, self.c11 - shared)
        return np.where(self.c44 == 0, 0.5, solid)[()]


def c13_from_delta(c33: Array, c44: Array, delta: Array) -> Array:
    """Thomsen's eq. 17, solved for the c13 that makes c13 + c44 positive."""
    return np.sqrt((c33 - c44) * np.maximum(c33 - c44 + 2 * delta * c33, 0)) - c44


def epsilon_from_eta(delta: Array, eta: Array) -> Array:
    """The definition of η (Alkhalifah and Tsvankin, 1995), solved for ε."""
    return delta + eta * (1 + 2 * delta)


def stack(media: Iterable[Medium]) -> Medium:
    """Several media of one shape as one array, along a new first axis.

    Returns
    -------
    Medium
        Of shape (number of media, …). A list of layers goes from the top down.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.stack([ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")]).vp0
    array([1875., 3368.])
    """
    media = [require_medium(medium, "P") for medium in media]
    shapes = sorted({medium.shape for medium in media})
    if len(shapes) != 1:
        raise ValueError(f"stack needs one or more media of one shape, not {shapes}")
    whole = unchecked(*np.stack([fields(medium) for medium in media], axis=1))
    require_one_system(rho=("kg/m³", whole.rho))
    if any(map(_labels, media)):
        labelled(whole, [m.name for m in media], [m.source for m in media])
    return whole


def labelled(medium: Medium, *labels: ArrayLike) -> Medium:
    """A medium that was just made, given its names and sources if there are any."""
    if labels:
        arrays = tuple(np.asarray(label, dtype=object) for label in labels)
        object.__setattr__(medium, "_labels", arrays)
    return medium


def _labels(medium: Medium) -> tuple[Any, ...]:
    return getattr(medium, "_labels", ())


def _label(medium: Medium, which: int) -> Any:
    labels = _labels(medium)
    return (labels[which].copy() if labels else np.full(medium.shape, "", object))[()]


def fields(medium: Medium) -> tuple[Array, ...]:
    """The six fields, in the order of `FIELDS`."""
    return tuple(getattr(medium, name) for name in FIELDS)


def derived(invalid: Invalid = "raise", **values: ArrayLike) -> Medium:
    """A medium from fields that the library computed: checked, but not for units."""
    x = Validator(invalid, **values)
    x.require_stable()
    return unchecked(*(x[name] for name in FIELDS))


def unchecked(*values: ArrayLike) -> Medium:
    """A medium from fields, in the order of `FIELDS`, that are known to be valid."""
    medium = object.__new__(Medium)
    _fill(medium, values)
    return medium


def _fill(medium: Medium, values: Iterable[ArrayLike]) -> None:
    medium.__setstate__(dict(zip(FIELDS, np.broadcast_arrays(*values), strict=True)))


def require_medium(medium: object, wave: str = "") -> Medium:
    """The argument, if it is a `Medium`. Only a P or PP `wave` admits a fluid."""
    if hasattr(medium, "kelvin"):  # a Solid, which this layer does not know
        raise TypeError(
            "expected a Medium, which is TI, not a Solid: for that use plane_waves, "
            "traveltime, direct_time, nmo_ellipse, reflection or avo_terms"
        )
    if not isinstance(medium, Medium):
        raise TypeError(
            f"expected a Medium, not {medium!r:.80}: make one with rock(name), "
            "Medium.from_thomsen(...) or, from a list of them, stack(media)"
        )
    if wave not in ("P", "PP"):
        rule = "this needs a solid, so leave out the fluid"
        if wave:
            rule = f"no shear wave crosses a fluid: use P waves in place of {wave}"
        refuse(medium.c44 == 0, rule, {"vs0": 0})
    return medium


def checked_argument(
    medium: Medium, name: str, value: ArrayLike, wave: str = ""
) -> Array:
    """An argument as finite floats, checked to broadcast against the medium."""
    array = finite(name, value)
    common_shape(medium=require_medium(medium, wave).shape, **{name: array.shape})
    return array
