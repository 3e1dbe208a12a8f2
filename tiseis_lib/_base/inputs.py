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
    """The values all look like km/s, g/cm³, GPa or 1/GPa, where SI is expected.

    Results are then in that system too. Mixed units are a ``ValueError``.
    """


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
