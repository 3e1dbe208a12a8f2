"""The units that files use, and the values that each quantity can have."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array
from .words import key, refusal

FOOT = 0.3048
_PSI = 6894.757293168


@dataclass(frozen=True)
class Unit:
    """A unit's name, its size in SI units, and its other spellings."""

    name: str
    size: float
    spellings: str = ""
    slowness: bool = False  # the size is then the speed at a slowness of 1
    relative: bool = False  # a share of another column

    def to_si(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.size / values if self.slowness else self.size * values

    @cached_property
    def keys(self) -> frozenset[str]:
        """Each way to write it, as `key` gives it."""
        return frozenset([key(self.name), *self.spellings.split()])


@dataclass(frozen=True)
class Quantity:
    """A kind of value.

    `possible` is the range, in SI units, outside which a value is a mistake. `usual`
    is the narrower one in which the larger values of a column lie. It picks among the
    first `guessed` units when a file names none.
    """

    name: str
    units: tuple[Unit, ...]
    possible: tuple[float, float]
    usual: tuple[float, float] = (0, np.inf)
    guessed: int = 0
    may_be_zero: bool = False

    def unit(self, spelling: str) -> Unit | None:
        """The first of its units that has this spelling."""
        return next((unit for unit in self.units if spelling in unit.keys), None)

    def allows(self, values: Array) -> NDArray[np.bool_]:
        within = (self.possible[0] <= values) & (values <= self.possible[1])
        return within | (values == 0) if self.may_be_zero else within

    def forbids(self, values: Array) -> NDArray[np.bool_]:
        """Which values are impossible. A missing one is not."""
        return ~np.isnan(values) & ~self.allows(values)

    def like(self, unit: Unit | None) -> Unit | None:
        """The unit here that goes with another column's: m with m/s, or the same."""
        if unit is None or unit in self.units:
            return unit
        return self.unit({"m/s": "m", "ft/s": "ft"}.get(unit.name, ""))

    def is_usual(self, values: Array) -> bool:
        large = np.nanquantile(abs(values), 0.9, method="higher")
        return bool(self.usual[0] <= large <= self.usual[1])


_SPEEDS = (
    Unit("m/s", 1, "msec mps ms1 mpers meterspersecond metrespersecond"),
    Unit("km/s", 1e3, "kmsec kms1 kmps kmpers mmus mmusec"),
    Unit("ft/s", FOOT, "ftsec fts1 fps fs ftpers feetpersecond feets feetsec"),
)
_RARE_SPEEDS = Unit("kft/s", 1e3 * FOOT, "kftsec ftms"), Unit("cm/s", 0.01)
_SLOWNESSES = (
    Unit("us/ft", 1e6 * FOOT, "usf uspf usfoot usecft usecf usperft microsecft", True),
    Unit("us/m", 1e6, "uspm usecm usperm microsecm", True),
    Unit("s/km", 1e3, "msm", True),
    Unit("ms/ft", 1e3 * FOOT, "msf", True),
    Unit("s/m", 1, "", True),
)
_DENSITIES = (
    Unit("kg/m3", 1, "km3 km kgm kgpm3 kgperm3"),
    Unit(
        "g/cm3", 1e3, "gcc gc gc3 gcm gmcc gmcm3 grcc grcm3 gml gccm tm3 kgl kgdm3 mgm3"
    ),
    Unit("lb/ft3", 16.01846337, "lbft lbmft3 pcf"),
)
_LENGTHS = (
    Unit("m", 1, "meter meters metre metres mkb mrkb mrt mmd"),
    Unit("ft", FOOT, "f feet foot ftkb ftrkb ftrt ftmd"),
    Unit("km", 1e3),
    Unit("0.1in", 0.00254, "1in"),
)
_TIMES = (
    Unit("s", 1, "sec secs second seconds"),
    Unit("ms", 1e-3, "msec msecs millisecond milliseconds"),
    Unit("us", 1e-6, "usec microsec microsecond microseconds"),
)
_PRESSURES = (
    Unit("GPa", 1e9),
    Unit("MPa", 1e6),
    Unit("Pa", 1, "nm2"),
    Unit("kPa", 1e3),
    Unit("kbar", 1e8, "kb"),
    Unit("Mbar", 1e11, "mb"),
    Unit("psi", _PSI),
    Unit("Mpsi", 1e6 * _PSI),
)
FRACTION = Unit("fraction", 1, "dimensionless unitless frac none")
PERCENT = Unit("%", 0.01, "pct")
_SHARE = Unit("%", 0.01, "pct", relative=True)

SPEED = Quantity("speed", _SPEEDS + _RARE_SPEEDS, (30, 2e4), (1500, 9000), 3)
SHEAR_OR_FLUID = replace(SPEED, may_be_zero=True)
SONIC = Quantity(
    "slowness or speed",
    _SPEEDS + _SLOWNESSES + _RARE_SPEEDS,
    (50, 1e4),
    (1700, 7500),
    5,
)
DENSITY = Quantity("density", _DENSITIES, (300, 9000), guessed=2)
STIFFNESS = Quantity("stiffness", _PRESSURES, (1e6, 1.5e12), (1e9, 5e11), 3)
COUPLING = Quantity("stiffness", _PRESSURES, (-1e12, 1.5e12), (1e9, 5e11), 3)
ANISOTROPY = Quantity("anisotropy", (FRACTION, PERCENT), (-2, 20), (0, 2.5), 2)
ANGLE = Quantity(
    "angle",
    (Unit("deg", 1, "degree degrees grad"), Unit("rad", 180 / np.pi, "radian radians")),
    (-360, 360),
    guessed=2,
)
DEPTH = Quantity("length", _LENGTHS, (-9000, 1e6), (0, 12_500), 2)
OFFSET = Quantity("length", _LENGTHS, (-1e6, 1e6), guessed=3)
TIME = Quantity("time", _TIMES, (1e-6, 100), (0.03, 20), 2)
THICKNESS = Quantity("length", _LENGTHS, (1e-6, 1e6), (0, 12_500), 2, True)
_SHORT = Unit("mm", 1e-3), Unit("cm", 0.01), Unit("in", 0.0254, "inch inches")
PLUG_LENGTH = Quantity("length", (*_SHORT, _LENGTHS[0]), (1e-4, 10), guessed=3)
TRANSIT = Quantity("time", (*_TIMES, Unit("ns", 1e-9, "nsec")), (1e-8, 0.1), guessed=4)
DELAY = replace(TRANSIT, possible=(1e-10, 0.1), may_be_zero=True)
PLUG_LENGTH_ERROR = Quantity("length", (*PLUG_LENGTH.units, _SHARE), (0, 1))
TRANSIT_ERROR = Quantity("time", (*TRANSIT.units, _SHARE), (1e-15, 0.1))
SPEED_ERROR = Quantity("speed", (*SPEED.units, _SHARE), (1e-9, 5000))
DENSITY_ERROR = Quantity("density", (*_DENSITIES, _SHARE), (0, 2000))
TIME_ERROR = Quantity("time", _TIMES, (1e-15, 10))
ERROR = Quantity("anisotropy", ANISOTROPY.units, (0, 1e9))
LENGTH_ERROR = Quantity("length", _LENGTHS, (0, np.inf))

_ALL = SONIC, DENSITY, STIFFNESS, ANISOTROPY, ANGLE, DEPTH, PLUG_LENGTH, TRANSIT


def is_unit(text: str) -> bool:
    """Whether the text is the name of any unit."""
    return any(quantity.unit(key(text)) for quantity in _ALL)


def chosen_units(names: Iterable[str]) -> list[Unit]:
    """The units that the user named."""
    units = {unit.name: unit for quantity in _ALL for unit in quantity.units}
    chosen = []
    for name in names:
        # Punctuation is dropped from spellings, but it alone tells ms from m/s.
        called = [u for u in units.values() if key(name) in u.keys]
        called.sort(key=lambda u: ("/" in u.name) != ("/" in name))
        if not called:
            raise refusal(
                "argument", f"unknown unit {name!r}", f"choose from {', '.join(units)}"
            )
        chosen.append(called[0])
    return chosen
