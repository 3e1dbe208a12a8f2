"""``tiseis figure``: one of the book's tables or figures, with other parameters."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd

from .. import catalogue
from .._io.writing import csv_text
from .._readers.rock.given import from_text, near_matches, resolved
from ..catalogue._index import Item, rock_parameters
from ..catalogue._redraw import as_text, redraw


def run(
    tell: Callable[[str], None],
    item: str | None = None,
    listing: bool = False,
    rock: str | None = None,
    settings: Sequence[tuple[str, str]] = (),
    output: str = ".",
) -> str:
    """Write the files, and return what goes to standard output."""
    if listing:
        return _listing([_find(item)] if item else list(catalogue.items().values()))
    if item is None:
        raise ValueError("name a figure, such as berryman-fig9. --list gives them all")
    found, folder = _find(item), Path(output).expanduser()
    if folder.is_file() or (
        not folder.exists() and folder.suffix.lower() in (".pdf", ".png", ".csv")
    ):
        raise ValueError(f"-o {output}: name a folder, in which the files are written")
    parameters = _parameters(found, rock, settings, tell)
    matplotlib.use("Agg")
    try:
        result = redraw(found, parameters, folder)
    except (ValueError, OSError):
        raise
    except Exception as error:  # a notebook's cell, on a value that it cannot use
        given = ", ".join(f"{name}={value!r}" for name, value in parameters.items())
        raise ValueError(
            f"{found.id} cannot be made with {given or 'its own parameters'}: {error}"
        ) from None
    for notice in result.notices:
        tell(notice)
    tell(f"wrote {', '.join(map(str, result.files))}")
    return f"{result.caption}\n{result.credit}\n"


def _listing(items: list[Item]) -> str:
    rows = (
        {
            "id": item.id,
            "kind": item.kind,
            "parameters": "; ".join(f"{k}={v}" for k, v in item.parameters.items()),
            "caption": as_text(item.caption),
        }
        for item in items
    )
    return "".join(csv_text(pd.DataFrame(rows)))


def _find(wanted: str) -> Item:
    items = catalogue.items()
    if wanted in items:
        return items[wanted]
    # The words of someone who holds the paper, such as "Berryman's Figure 9".
    guess = re.sub(r"['’]s\b|[.,]", "", wanted.lower()).replace("figure", "fig")
    guess = re.sub(r"[\s_-]+", "-", re.sub(r"[\s_-]+(?=\d)", "", guess))
    hint = f"Did you mean {guess!r}? " if guess in items else near_matches(guess, items)
    raise ValueError(f"unknown id {wanted!r}. {hint}--list gives them all")


def _parameters(
    item: Item,
    rock: str | None,
    settings: Sequence[tuple[str, str]],
    tell: Callable[[str], None],
) -> dict[str, Any]:
    """The values to change, by name. ``--rock`` is the first rock that is shown."""
    defaults = catalogue.defaults(item.chapter)
    if rock is not None:
        settings = [((item.rocks or ["rock"])[0], rock), *settings]
    values: dict[str, Any] = {}
    for name, text in settings:
        if name not in defaults:
            known = ", ".join(item.parameters)
            raise ValueError(
                f"{item.id} has no parameter {name!r}. {near_matches(name, defaults)}"
                + (f"It takes {known}" if known else "It takes none")
            )
        if name in values:
            raise ValueError(f"{name} is given twice: keep one value")
        values[name] = _value(name, text, defaults[name])
    for name in sorted(rock_parameters(item.chapter)):
        if name in values and name not in item.rocks:
            instead = f": it shows {' and '.join(item.rocks)}" if item.rocks else ""
            tell(f"{item.id} does not depend on {name}, which is ignored{instead}")
            resolved(values.pop(name))  # a mistake in it is still worth a refusal
    return values


def _value(name: str, text: str, default: Any) -> Any:
    """The text as a value of the default's kind."""
    if isinstance(default, str):
        return text
    value = from_text(text.replace("−", "-"))
    value = list(value) if isinstance(value, tuple) else value
    if default is None or isinstance(default, dict):
        return text if isinstance(value, str) else value
    many = isinstance(default, list) or name == "crack_density"
    numbers: list[Any] = value if many and isinstance(value, list) else [value]
    if not all(type(n) in (int, float) and math.isfinite(n) for n in numbers):
        kind = "a number, or numbers with commas between" if many else "one number"
        raise ValueError(f"{name} must be {kind}, such as {default}, not {text!r}")
    return value
