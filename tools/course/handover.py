"""Values as plain data, to cross between the grader and a student's kernel.

The kernel runs its own copy of this file. Nothing that it sends is trusted: `decode`
runs none of its code, and builds only numbers, text, containers and library objects.
"""

import dataclasses
import itertools
import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

import tiseis_lib as ti

MIME = "application/x-tiseis-values"
MOST_ITEMS = 100_000
_KINDS = {"b": bool, "i": int, "u": int, "f": float, "c": complex}
_CONTAINERS = {"list": list, "tuple": tuple, "set": set}


@dataclasses.dataclass(frozen=True, repr=False)
class Opaque:
    """Stands for a value that is not plain data. It agrees with nothing."""

    kind: str

    def __repr__(self) -> str:
        return f"<{self.kind}>"


def _library_class(name: str) -> Any:
    found = getattr(ti, name) if name in ti.__all__ else None
    return found if dataclasses.is_dataclass(found) else None


def encode(value: Any, strict: bool = False) -> Any:
    """The value as JSON holds it. If `strict`, anything but plain data raises."""

    def each(items: Iterable[Any]) -> list[Any]:
        listed = list(itertools.islice(items, MOST_ITEMS + 1))
        if len(listed) > MOST_ITEMS:
            raise ValueError(f"a value has more than {MOST_ITEMS:,} items")
        return [encode(item, strict) for item in listed]

    for kind in type(value).__mro__:
        if kind.__module__.startswith("tiseis_lib.") and _library_class(kind.__name__):
            names = [field.name for field in dataclasses.fields(kind)]
            return ["library", kind.__name__, each(getattr(value, n) for n in names)]
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(value, pandas.Series):
        return ["series", each(value.index), encode(value.to_numpy())]
    if pandas and isinstance(value, pandas.DataFrame):
        return ["frame", each(value.columns), each(v for _, v in value.items())]
    if hasattr(value, "__array__") and not isinstance(value, str | type):
        array = np.asarray(value)
        tag = "scalar" if isinstance(value, np.generic) else "array"
        return [tag, array.dtype.kind, array.shape, each(array.ravel().tolist())]
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, complex):
        return ["complex", value.real, value.imag]
    if isinstance(value, Mapping):
        return ["dict", each(value.keys()), each(value.values())]
    if isinstance(value, Iterable):
        tags = (tag for tag, kind in _CONTAINERS.items() if isinstance(value, kind))
        return [next(tags, "list"), each(value)]
    if strict:
        raise TypeError(
            f"a test can give a student's function plain data only, not {value!r:.60}"
        )
    return ["opaque", type(value).__name__]


def decode(data: Any) -> Any:
    """The value that `encode` took. Anything malformed raises."""

    def each(items: list[Any]) -> list[Any]:
        return [decode(item) for item in items]

    match data:
        case None | str() | int() | float():
            return data
        case ["complex", real, imaginary]:
            return complex(real, imaginary)
        case ["dict", keys, values]:
            return dict(zip(each(keys), each(values), strict=True))
        case ["list" | "tuple" | "set" as tag, items]:
            return _CONTAINERS[tag](each(items))
        case ["array" | "scalar" as tag, kind, shape, items]:
            if len(items) != math.prod(map(int, shape)):
                raise ValueError("an array does not have its shape")
            dtype = np.dtype(_KINDS.get(kind, object))
            array = np.fromiter(each(items), dtype).reshape(shape)
            return array[()] if tag == "scalar" else array
        case ["series", index, values]:
            import pandas as pd

            return pd.Series(decode(values), each(index))
        case ["frame", names, columns]:
            import pandas as pd

            return pd.concat(each(columns), axis=1).set_axis(each(names), axis=1)
        case ["library", name, values]:
            made = object.__new__(_library_class(name))
            for field, value in zip(dataclasses.fields(made), values, strict=True):
                object.__setattr__(made, field.name, decode(value))
            return made
        case ["opaque", str(kind)]:
            return Opaque(kind[:80])
    raise ValueError("not plain data")


def answer(names: Mapping[str, Any], request: str, unaided: Callable[..., Any]) -> str:
    """In the kernel: hand over some variables, or what one function returns."""
    asked = json.loads(request)
    if "variables" in asked:
        found = {name: names[name] for name in asked["variables"] if name in names}
        values = {n: None if callable(v) else [encode(v)] for n, v in found.items()}
        return json.dumps(values)
    args, keywords = decode(asked["args"]), decode(asked["keywords"])

    def call(*args: Any) -> Any:
        result = names[asked["function"]](*args, **keywords)
        # A generator does its work when it is read, and that must be watched too.
        return list(result) if hasattr(result, "__next__") else result

    return json.dumps(encode(unaided(call, *args) if asked["unaided"] else call(*args)))
