"""The bases of dataclasses that hold arrays, and compare by content."""

import inspect
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeVar

import numpy as np

Class = TypeVar("Class", bound=type)


class Frozen:
    """The base of a ``dataclass(frozen=True, eq=False)`` that holds arrays or tables.

    ``==`` is one bool, and NaN equals NaN. Nothing is copied, and a result's arrays
    are its caller's to change: that leaves its hash as it was.
    """

    def _values(self: Any) -> tuple[Any, ...]:
        return tuple(getattr(self, f.name) for f in fields(self) if f.compare)

    def __eq__(self: Any, other: Any) -> bool:
        return (
            isinstance(other, Frozen)
            and fields(self) == fields(other)  # type: ignore[arg-type]
            and same(self._values(), other._values())
        )

    def __hash__(self) -> int:
        return lasting_hash(self._values())


class ReadOnly(Frozen):
    """A `Frozen` whose constructor checks its arrays, so that they must not change."""

    def __setstate__(self, values: Mapping[str, Any]) -> None:
        """Keep read-only copies. Constructors, copies and pickles all pass here."""
        for name, value in values.items():
            if isinstance(value, np.ndarray | np.generic):
                value = np.array(value)
                value.flags.writeable = False
                value = value[()]
            object.__setattr__(self, name, value)

    def __hash__(self) -> int:
        return hash(tuple(tuple(np.nan_to_num(v).ravel()) for v in self._values()))


def same(a: Any, b: Any) -> bool:
    """Whether two values have one shape and one content, with NaN equal to NaN."""
    if isinstance(a, Frozen) or isinstance(b, Frozen):
        return isinstance(a, Frozen) and a == b
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same, a, b))
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if _is_container(a) or _is_container(b):
        return hasattr(a, "columns") and bool(a.equals(b))
    a, b = np.asarray(a), np.asarray(b)
    return a.shape == b.shape and bool(np.all((a == b) | ((a != a) & (b != b))))


def lasting_hash(value: Any) -> int:
    """A hash that agrees with `same`, and reads nothing that can change in place."""
    if isinstance(value, Frozen):
        return hash(value)
    if isinstance(value, tuple):
        return hash(tuple(map(lasting_hash, value)))
    if _is_container(value):
        return 0
    array = np.asarray(value)
    return hash(array.shape if array.ndim or array != array else array.item())


def _is_container(value: object) -> bool:
    """Whether it is a tuple, a mapping or a table of pandas, which is not loaded."""
    return isinstance(value, tuple | Mapping) or hasattr(value, "columns")


def hide_private_fields(cls: Class) -> Class:
    """Leave a dataclass's private fields, which need defaults, out of its signature.

    The constructor still takes them, so ``dataclasses.replace`` carries them over.
    """
    init = vars(cls)["__init__"]
    whole = inspect.signature(init)
    shown = [p for p in whole.parameters.values() if not p.name.startswith("_")]
    init.__signature__ = whole.replace(parameters=shown)
    return cls
