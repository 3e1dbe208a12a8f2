"""Pairs of submissions that are much alike: something to look at, never a verdict."""

import builtins
import functools
import itertools
import keyword
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .answers import own_text
from .notebook import blank
from .submissions import Cell

MODEL = "the model answer"
RUN = {"code": 10, "prose": 5}  # tokens or words in a row that make one match
FEWEST = {"code": 100, "prose": 30}  # runs; shorter work is alike by chance
ENOUGH = {"code": 0.7, "prose": 0.4}  # share of the shorter work's runs

_TOKEN = re.compile(r"\.?[^\W\d]\w*|\d[\d.]*|\S")


@dataclass(frozen=True)
class Pair:
    """Two students, and the share of the shorter one's work that is in the other's."""

    assignment: str
    students: tuple[str, str]
    shares: dict[str, float]  # of code and of prose


def texts(assignment: str, cells: Sequence[Cell]) -> dict[str, str]:
    """A student's code and prose, without what was handed out."""
    own = [(cell.kind == "code", own_text(assignment, cell).rstrip()) for cell in cells]
    return {
        kind: "\n\n".join(text for is_code, text in own if text and is_code == wanted)
        for kind, wanted in (("code", True), ("prose", False))
    }


@functools.cache
def _handed_out(assignment: str) -> str:
    return "\n".join(cell.source for cell in blank(assignment).cells)


def _runs(assignment: str, kind: str, text: str) -> set[tuple[str, ...]]:
    """Renamed variables, comments, layout and numbers in prose change nothing."""
    if kind == "prose":
        words = re.findall(r"[^\W\d_]+", text.casefold())
    else:
        text = re.sub(r"#.*", "", text).replace("'", '"')
        fixed = {*keyword.kwlist, *dir(builtins), "np", "ti", "plt"}
        words = [
            "name" if word.isidentifier() and word not in fixed else word
            for word in _TOKEN.findall(text)
        ]
    return set(zip(*(words[i:] for i in range(RUN[kind])), strict=False))


def shares(assignment: str, work: Mapping[str, Sequence[Cell]]) -> list[Pair]:
    """Every pair of students, with how alike they are."""
    given = {kind: _runs(assignment, kind, _handed_out(assignment)) for kind in RUN}
    runs = {
        student: {
            kind: _runs(assignment, kind, text) - given[kind]
            for kind, text in texts(assignment, cells).items()
        }
        for student, cells in work.items()
    }

    def share(kind: str, first: str, second: str) -> float:
        one, other = runs[first][kind], runs[second][kind]
        shorter = min(len(one), len(other))
        return len(one & other) / shorter if shorter >= FEWEST[kind] else 0.0

    return [
        Pair(assignment, pair, {kind: share(kind, *pair) for kind in RUN})
        for pair in itertools.combinations(runs, 2)
    ]


def alike(assignment: str, work: Mapping[str, Sequence[Cell]]) -> list[Pair]:
    """The pairs that are much alike, the most alike first."""
    pairs = shares(assignment, work)
    close = [p for p in pairs if any(p.shares[kind] >= ENOUGH[kind] for kind in RUN)]
    return sorted(close, key=lambda pair: -max(pair.shares.values()))
