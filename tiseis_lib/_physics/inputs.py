"""Turning arguments into arrays, and refusing those that cannot be right."""

import sys
import warnings
from collections.abc import Collection
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._notes import Note

Array = NDArray[np.float64]
Complex = NDArray[np.complexfloating[Any, Any]]
Wave = Literal["P", "SV", "SH"]
Reflection = Literal["PP", "SVSV", "SHSH", "PSV"]
Invalid = Literal["raise", "nan"]

WAVES: tuple[Wave, ...] = ("P", "SV", "SH")
REFLECTIONS: tuple[Reflection, ...] = ("PP", "SVSV", "SHSH", "PSV")


class UnitWarning(UserWarning):
    """A value looks like km/s, GPa, MPa, 1/GPa or g/cm³, where SI is expected."""


def floats(name: str, value: ArrayLike) -> Array:
    """The value as float64, not always a copy. Masked elements become NaN."""
    try:
        if value is None or np.iscomplexobj(value):
            raise TypeError
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(
            f"{name} must be a real number or an array of them, with NaN for a "
            f"missing one, not {value!r:.80}"
        ) from None
    if hasattr(value, "filled"):
        array = np.where(getattr(value, "mask", False), np.nan, array)
    return array


def finite(name: str, value: ArrayLike) -> Array:
    """Like `floats`, but infinity is refused."""
    array = floats(name, value)
    refuse(np.isinf(array), f"{name} must be finite, or NaN if missing", {name: array})
    return array


def positive(name: str, value: ArrayLike) -> Array:
    """Like `finite`, but zero and negative values are refused too."""
    array = finite(name, value)
    refuse(array <= 0, f"{name} must be positive", {name: array})
    return array


def single(name: str, value: ArrayLike) -> Array:
    """Like `finite`, for an argument that must be one known number."""
    array = finite(name, value)
    if array.shape or np.isnan(array):
        raise ValueError(f"{name} must be one number, not {value!r:.80}")
    return array


def refuse(bad: ArrayLike, rule: str, values: dict[str, Any]) -> None:
    """Raise where `bad` is true, naming the rule, the values and the first index."""
    bad = np.asarray(bad)
    if not np.count_nonzero(bad):
        return
    index = tuple(int(i) for i in np.argwhere(bad)[0])
    found = ", ".join(
        f"{name} = {np.broadcast_to(value, bad.shape)[index]:g}"
        for name, value in values.items()
    )
    place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
    raise ValueError(Note(f"{rule}: got {found}{place}", kind=rule))


def choose(name: str, value: object, known: Collection[str]) -> None:
    """Raise unless the value is one of the known words, and list those."""
    if not isinstance(value, str) or value not in known:
        options = ", ".join(map(repr, known))
        raise ValueError(f"unknown {name} {value!r}: choose from {options}")


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that the named arguments broadcast to."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        found = ", ".join(f"{name} has shape {s}" for name, s in shapes.items() if s)
        raise ValueError(
            f"the shapes do not broadcast: {found}. Make the lengths equal or, to "
            "get every combination, add an axis to one, as in medium[:, None]"
        ) from None


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called the library, however deep the warning arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("tiseis_lib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


# For each SI unit: the unit that is mistaken for it, the range in which values in
# that unit fall, and the factor that converts them.
_LOOKALIKES = {
    "m/s": ("km/s", 0.05, 15, "1000"),
    "kg/m³": ("g/cm³", 0.05, 25, "1000"),
    "Pa": ("GPa", 0.01, 2000, "1e9"),
    "1/Pa": ("1/GPa", 1e-5, np.inf, "1e-9"),
}


def warn_if_too_soft(name: str, modulus: Array, rho: Array, slowest: float) -> bool:
    """Whether a modulus, past the range of GPa, warned of a speed below `slowest`."""
    is_gpa = (modulus >= _LOOKALIKES["Pa"][1]) & (modulus < _LOOKALIKES["Pa"][2])
    suspect = (modulus > 0) & (modulus < rho * slowest**2) & ~is_gpa
    if suspect.any():
        first, speed = modulus[suspect][0], np.sqrt(modulus[suspect] / rho[suspect])[0]
        warn(
            f"{name} = {first:g} is read as Pa, so a speed is {speed:.2g} m/s: if "
            "it is in MPa, multiply it by 1e6",
            UnitWarning,
        )
    return bool(suspect.any())


def warn_of_units(unit: str, **values: Array) -> None:
    """Warn once if any of the values, which should be in `unit`, looks otherwise.

    Call it after the checks of sign, so that −1 is not blamed on its unit, but before
    those that compare the values, which one wrong unit would fail.
    """
    other, low, high, factor = _LOOKALIKES[unit]
    for name, value in values.items():
        suspect = (abs(value) >= low) & (abs(value) < high)
        if suspect.any():
            warn(
                f"{name} = {value[suspect][0]:g} looks like {other}, but is read as "
                f"{unit}: multiply it by {factor}",
                UnitWarning,
            )
            return
