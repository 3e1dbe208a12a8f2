"""Which tables and figures the book has, and what the papers call them.

``catalogue.json`` is an index that is made from the notebooks, so that a figure can be
listed and found without running them all. Nothing is drawn from it.
"""

import functools
import json
import re
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from .._base.frozen import Frozen
from ._run import defaults

# An id starts with the short name of its paper. Each has a name, and a citation.
_PAPERS = {
    "thomsen": ("Thomsen", "Thomsen (1986)"),
    "berryman": ("Berryman", "Berryman (2007)"),
    "berryman-hti": ("Berryman HTI", "Berryman, on HTI media"),
    "daley": ("Daley", "Daley, Krebes and Lines (2004)"),
    "rommel": ("Rommel", "Rommel"),
}
_KINDS = {"table": "Table", "fig": "Figure", "eq": "equation"}
_NUMBERED = re.compile(rf"({'|'.join(_PAPERS)})-({'|'.join(_KINDS)})(\d+)([a-z]?)")


@dataclass(frozen=True, eq=False)
class Item(Frozen):
    """A table, figure or animation of the book.

    Attributes
    ----------
    id
        Such as ``"berryman-fig9"``.
    kind
        ``"table"``, ``"figure"`` or ``"animation"``.
    chapter
        Such as ``"thomsen/moveout"``.
    rocks
        The names of the chapter's parameters that are rocks on which it depends.
    caption
        In Markdown, for the book's case.
    """

    id: str
    kind: str
    chapter: str
    rocks: list[str]
    caption: str

    @property
    def parameters(self) -> dict[str, Any]:
        """Its chapter's parameters and defaults, less the rocks that it ignores."""
        ignored = rock_parameters(self.chapter) - set(self.rocks)
        return {k: v for k, v in defaults(self.chapter).items() if k not in ignored}


@functools.cache
def items() -> dict[str, Item]:
    """Everything that can be drawn, by id: the papers' own first, by number.

    Examples
    --------
    >>> from tiseis_lib import catalogue
    >>> catalogue.items()["daley-fig1"].parameters
    {'weak_rock': 'Dog Creek shale'}
    """
    index = files("tiseis_lib._notebooks").joinpath("catalogue.json")
    listed = json.loads(index.read_text(encoding="utf-8"))
    return {entry["id"]: Item(**entry) for entry in listed}


def rock_parameters(chapter: str) -> set[str]:
    """The parameters of a chapter that are rocks."""
    shown = (item for item in items().values() if item.chapter == chapter)
    return {name for item in shown for name in item.rocks}


def paper_of(id_: str) -> str | None:
    """The paper whose short name starts the id, such as "Berryman (2007)", or None."""
    starts = [paper for paper in _PAPERS if id_.startswith(f"{paper}-")]
    return _PAPERS[max(starts, key=len)][1] if starts else None


def title_of(id_: str) -> str | None:
    """The id in words, such as "Berryman Figure 9". None if no paper numbers it."""
    if not (match := _NUMBERED.fullmatch(id_)):
        return None
    paper, kind, number, letter = match.groups()
    return f"{_PAPERS[paper][0]} {_KINDS[kind]} {number}{letter}"


def paper_order(id_: str) -> tuple[int, int, int, str]:
    """A key that sorts ids by paper and number, and leaves the book's own for last."""
    if not (match := _NUMBERED.fullmatch(id_)):
        return len(_PAPERS), 0, 0, ""
    paper, kind, number, letter = match.groups()
    return list(_PAPERS).index(paper), list(_KINDS).index(kind), int(number), letter
