"""Tell a student's own cells from ours, and find their figure and written answer."""

import functools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from .kernel import Outcome
from .notebook import DATA_CELL, Stamp, blank, heading, points, role, source
from .submissions import Cell

_STUBS = {"YOUR ANSWER HERE", "# YOUR CODE HERE", "raise NotImplementedError()"}


@dataclass(frozen=True)
class Question:
    """A figure or a written answer, for a person to mark."""

    title: str
    id: str
    points: float
    answer: str
    prompt: str
    is_figure: bool = False
    images: tuple[str, ...] = ()  # in base 64
    saved: tuple[str, ...] = ()  # from the file, for cells that failed or drew none
    errors: tuple[str, ...] = ()
    doubt: str = ""  # why a person must look, even if there is no answer
    code: str = ""  # all of the student's, on which a figure depends
    in_place: str = ""  # the answer's own cell and those after it, as old sheets had it


def arrange(assignment: str, cells: Sequence[Cell]) -> dict[str, list[int]]:
    """The places of the student's own cells, by the source's cell that they follow.

    An answer cell is listed under its own id. Their copies of our cells are dropped.
    """
    roles = {cell.id: role(cell) for cell in source(assignment).cells}
    groups: dict[str, list[int]] = {}
    current = next(iter(roles))
    for place, cell in enumerate(cells):
        if cell.id in roles:  # a second cell with this id counts as one they added
            current = cell.id
            if roles.pop(cell.id) in ("given", "test"):
                continue
        groups.setdefault(current, []).append(place)
    return groups


def as_handed_out(assignment: str, cells: Sequence[Cell]) -> list[Cell]:
    """Their cells in the source's order, among fresh copies of ours."""
    own, restored = arrange(assignment, cells), []
    for ours in blank(assignment).cells:
        if role(ours) in ("given", "test"):
            restored.append(Cell(ours.id, ours.cell_type, ours.source))
        restored += [cells[place] for place in own.get(ours.id, [])]
    return restored


@functools.cache
def _given_lines(assignment: str) -> set[str]:
    cells = blank(assignment).cells
    return {line.strip() for cell in cells for line in cell.source.splitlines()}


def own_text(assignment: str, cell: Cell) -> str:
    """A cell without the lines that were handed out."""
    if cell.is_intact or cell.id == DATA_CELL or Stamp.find(cell.text):
        return ""
    given, lines = _given_lines(assignment), cell.text.splitlines()
    return "\n".join(line for line in lines if line.strip() not in given)


def recognized(assignment: str, cells: Sequence[Cell], *roles: str) -> list[Cell]:
    """With the ids of our cells in these roles restored, if an editor dropped them."""
    ours = blank(assignment).cells
    known = {cell.id for cell in ours}
    by_text = {cell.source.strip(): cell.id for cell in ours if role(cell) in roles}
    return [
        cell
        if cell.id in known
        else replace(cell, id=by_text.get(cell.text.strip(), cell.id))
        for cell in cells
    ]


def _is_written(cell: Cell, stub: str) -> bool:
    lines = {line.strip() for line in cell.text.splitlines()} - {""}
    is_stub = cell.is_intact or lines <= _STUBS or cell.text.strip() == stub
    return bool(cell.images) or not is_stub


def _prose(assignment: str, cells: Sequence[Cell]) -> dict[int, str]:
    """All Markdown that the student added, and long comments in their last code."""
    added = {i: own_text(assignment, cell).strip() for i, cell in enumerate(cells)}
    code = [i for i, text in added.items() if text and cells[i].kind == "code"]
    prose = {i: text for i, text in added.items() if text and i not in code}
    for i in code[-1:]:
        comments = re.findall(r'^\s*#+ ?(.*)|"""((?s:.*?))"""', added[i], re.M)
        if len(text := "\n".join(map("".join, comments))) >= 200:
            prose[i] = text
    return prose


def find(
    assignment: str, cells: Sequence[Cell], did: Mapping[Cell, Outcome]
) -> list[Question]:
    """Each question with all that stands under it or, failing that, may answer it."""
    ours = blank(assignment).cells
    outcomes = [did.get(cell, Outcome()) for cell in cells]
    as_run = arrange(assignment, cells)
    cells = recognized(assignment, cells, "given")
    own = arrange(assignment, cells)
    pictures = [
        (*cell.images, *outcome.images)
        for cell, outcome in zip(cells, outcomes, strict=True)
    ]
    sections, prompt, since = {}, "", list[str]()
    for cell in ours:
        if role(cell) == "given" and cell.cell_type == "markdown":
            prompt, since = cell.source, []
        since = [*since, cell.id] if role(cell) in ("given", "manual") else []
        if role(cell) == "manual":
            places = [i for name in since for i in own.get(name, [])]
            sections[cell.id], since = (cell, prompt, places), []

    questions, prose = [], _prose(assignment, cells)
    theirs = (cells[i] for places in own.values() for i in places)
    code = [c.text.strip() for c in theirs if c.kind == "code" and not c.is_intact]
    for cell, prompt, places in sections.values():
        is_figure, stub = cell.cell_type == "code", cell.source.strip()
        places = [i for i in places if _is_written(cells[i], stub)]
        texts = [cells[i].text.strip() for i in places]
        doubt = "" if cell.id in own else "its cell is gone"
        if is_figure and not any(pictures[i] for i in places):
            elsewhere = [i for i, found in enumerate(pictures) if found]
            if not (elsewhere or any(cells[i].saved for i in places)):
                elsewhere = [i for i, other in enumerate(cells) if other.saved]
            if elsewhere:
                places += elsewhere
                texts += [cells[i].text.strip() for i in elsewhere]
                doubt = "its cell draws nothing, but another has a figure"
        elif not is_figure and prose and all(cells[i].kind == "code" for i in places):
            places += [i for i in prose if cells[i].images]
            texts += prose.values()
            doubt = "its cell has no answer, but there is prose elsewhere"
        undrawn = (i for i in places if not outcomes[i].has_drawn)
        before = (cells[i].text.strip() for i in as_run.get(cell.id, []))
        questions.append(
            Question(
                title=heading(prompt),
                id=cell.id,
                points=points(cell),
                answer="\n\n".join(texts).strip(),
                prompt=prompt,
                is_figure=is_figure,
                images=tuple(image for i in places for image in pictures[i]),
                saved=tuple(image for i in undrawn for image in cells[i].saved),
                errors=tuple(filter(None, (outcomes[i].fault for i in places))),
                doubt=doubt,
                code="\n".join(filter(None, code)),
                in_place="\n\n".join(text for text in before if text != stub).strip(),
            )
        )
    return questions
