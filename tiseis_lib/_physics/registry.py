"""Which methods each function offers, and for which waves."""

from collections.abc import Callable, Collection
from typing import Any

from .inputs import Reflection, Wave, choose

Formula = Callable[..., Any]
_REGISTRIES: dict[str, "Registry"] = {}


class Registry:
    """The formulas behind one public function: name → (formula, its waves)."""

    def __init__(self, function: str, **table: tuple[Formula, Collection[str]]) -> None:
        self.table = table
        _REGISTRIES[function] = self

    def names(self, wave: str) -> tuple[str, ...]:
        """The methods that apply to a wave."""
        choose("wave", wave, self.table["exact"][1])
        return tuple(name for name, (_, waves) in self.table.items() if wave in waves)

    def formula(self, method: str, wave: str) -> Formula:
        """The formula, or an error that lists the methods for this wave."""
        names = self.names(wave)
        if isinstance(method, str) and method in self.table and method not in names:
            raise ValueError(
                f"method {method!r} does not apply to wave {wave!r}: choose from "
                + ", ".join(map(repr, names))
            )
        choose("method", method, names)
        return self.table[method][0]


def methods(function: Formula | str, *, wave: Wave | Reflection) -> tuple[str, ...]:
    """The values of ``method`` that a function offers for a wave, ``"exact"`` first.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.methods(ti.group_velocity, wave="SV")
    ('exact', 'thomsen')
    """
    name = str(getattr(function, "__name__", function))
    choose("function with methods", name, _REGISTRIES)
    return _REGISTRIES[name].names(wave)
