"""Work that is much alike: something to look at, never a verdict."""

import builtins
import itertools
import keyword
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from .answers import own_text
from .notebook import blank, role, sections
from .submissions import Cell

MODEL = "the model answer"
RUN = {"code": 10, "prose": 5}  # tokens or words in a row that make one match
FEWEST = {"code": 100, "prose": 30}  # runs; shorter work is alike by chance
ENOUGH = {"code": 0.7, "prose": 0.4}  # share of the shorter work's runs
FEWEST_IN_TASK, ENOUGH_OF_TASK = 30, 0.9  # the same, for one task of the model answer

_TOKEN = re.compile(r"\.?[^\W\d]\w*|\d[\d.]*|\S")
_FIXED = {*keyword.kwlist, *dir(builtins), "np", "ti", "plt"}


@dataclass(frozen=True)
class Pair:
    """Two students, and the share of the shorter one's work that is in the other's."""

    assignment: str
    texts: dict[str, dict[str, str]]  # each student's code and prose
    shares: dict[str, float]  # of code and of prose
    tasks: list[str]  # those of the model answer that the other has copied, it seems

    @property
    def finding(self) -> str:
        close = (kind for kind in RUN if self.shares[kind] >= ENOUGH[kind])
        return ", ".join(
            [*(f"{self.shares[k]:.0%} of {k}" for k in close), *self.tasks]
        )


def _texts(assignment: str, cells: Iterable[Cell]) -> dict[str, str]:
    """A student's code and prose, without what was handed out."""
    own = [(cell.kind == "code", own_text(assignment, cell).rstrip()) for cell in cells]
    return {
        kind: "\n\n".join(text for is_code, text in own if text and is_code == wanted)
        for kind, wanted in (("code", True), ("prose", False))
    }


def _runs(kind: str, text: str) -> set[tuple[str, ...]]:
    """Renamed variables, comments, layout and numbers in prose change nothing."""
    if kind == "prose":
        words = re.findall(r"[^\W\d_]+", text.casefold())
    else:
        tokens = _TOKEN.findall(re.sub(r"#.*", "", text).replace("'", '"'))
        words = ["name" if t.isidentifier() and t not in _FIXED else t for t in tokens]
    return set(zip(*(words[i:] for i in range(RUN[kind])), strict=False))


def pairs(assignment: str, work: Mapping[str, Sequence[Cell]]) -> Iterator[Pair]:
    """Every two students, and each with the public model answer, task by task too."""
    handed_out = "\n".join(cell.source for cell in blank(assignment).cells)
    given = {kind: _runs(kind, handed_out) for kind in RUN}
    model = {
        title: [
            Cell(c.id, c.cell_type, c.source)
            for c in cells
            if role(c) in ("code", "manual")
        ]
        for title, cells in sections(assignment).items()
    }
    work = {**work, MODEL: list(itertools.chain(*model.values()))}
    texts = {student: _texts(assignment, cells) for student, cells in work.items()}
    runs = {s: {k: _runs(k, texts[s][k]) - given[k] for k in RUN} for s in work}
    tasks = {
        title: _runs("code", _texts(assignment, cells)["code"]) - given["code"]
        for title, cells in model.items()
    }
    for first, second in itertools.combinations(work, 2):
        shares = {}
        for kind in RUN:
            one, other = runs[first][kind], runs[second][kind]
            shorter = min(len(one), len(other))
            shares[kind] = len(one & other) / shorter if shorter >= FEWEST[kind] else 0
        copied = [
            title.partition(":")[0]
            for title, own in tasks.items()
            if second == MODEL
            and len(own) >= FEWEST_IN_TASK
            and len(own & runs[first]["code"]) >= ENOUGH_OF_TASK * len(own)
        ]
        yield Pair(assignment, {s: texts[s] for s in (first, second)}, shares, copied)
