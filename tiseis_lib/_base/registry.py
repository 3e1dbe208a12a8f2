"""The table from which a function takes the formula for its ``method``."""

from collections.abc import Callable, Collection
from typing import Any

from .inputs import choose

Formula = Callable[..., Any]


class Registry:
    """The formulas behind one public function: name → (formula, its waves)."""

    def __init__(self, **table: tuple[Formula, Collection[str]]) -> None:
        self.table = table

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
