"""Grade an author's own code in this process: a kernel takes seconds to start.

Never give it a student's.
"""

import functools
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import matplotlib.pyplot as plt
import nbformat

from tiseis_lib import selfcheck

from . import Refusal, handover, judge, notebook
from .autograde import Task, autograde
from .kernel import Outcome, Step
from .problems import EXAMPLE_SECRET, Problem, example, file_of
from .runs import Runner
from .submissions import Cell, parse

MISTAKE_KEYS = ("name", "cell", "right", "wrong", "loses", "hint")


def in_process(steps: Sequence[Step]) -> list[Outcome]:
    """Stands in for `kernel.run`."""
    names: dict[str, Any] = {}

    def attempt(action: Callable[..., str | None], *args: Any) -> Outcome:
        try:
            return Outcome(reply=action(*args) or "")
        except Exception as error:
            return Outcome(type(error).__name__, str(error))

    def ask(request: str) -> Outcome:
        return attempt(handover.answer, names, request, selfcheck.unaided)

    outcomes = [
        attempt(exec, judge.python(step), names) if isinstance(step, str) else step(ask)
        for step in steps
    ]
    plt.close("all")
    return outcomes


@functools.cache
def cells_of(assignment: str, *, solved: bool) -> tuple[Cell, ...]:
    """What an example student hands in: the model answers, or nothing of their own."""
    made = notebook.for_student(assignment, "s001", EXAMPLE_SECRET, solved=solved)
    return tuple(parse("example", nbformat.writes(made).encode()).cells)


def solution(assignment: str) -> list[Cell]:
    """The model answers, but for the figures, which are slow and have no test."""
    ours = notebook.source(assignment).cells
    manual = {cell.id for cell in ours if notebook.role(cell) == "manual"}
    return [c for c in cells_of(assignment, solved=True) if c.id not in manual]


def answered_with(assignment: str, junk: str) -> list[Cell]:
    """Cells in which each variable is this expression, and each function returns it."""
    ours = {cell.id: cell for cell in notebook.source(assignment).cells}

    def spoiled(cell: Cell) -> Cell:
        if notebook.role(ours[cell.id]) != "code":
            return cell
        lines = (
            f"{name} = " + "lambda *args, **_: " * (f"def {name}(" in cell.text) + junk
            for name in sorted(judge.names_in(cell.text)[1])
        )
        return replace(cell, text="\n".join(lines))

    return list(map(spoiled, solution(assignment)))


def edited(cells: Sequence[Cell], name: str, old: str, new: str) -> list[Cell]:
    """The cells, with a change in the one of this id."""
    if not any(cell.id == name and old in cell.text for cell in cells):
        raise Refusal(f"no solution cell with the id {name!r} holds {old!r}")
    return [
        replace(cell, text=cell.text.replace(old, new)) if cell.id == name else cell
        for cell in cells
    ]


def lost(
    assignment: str,
    cells: Sequence[Cell],
    problem: Problem | None = None,
    run: Runner = in_process,
) -> dict[str, Task]:
    """The tests that the cells fail, by id, even if a slip before is the cause."""
    with judge.quiet():
        result = autograde(assignment, problem or example(assignment), cells, run)
    return {task.id: task for task in result.tasks if task.advice}


def mistakes(assignment: str) -> list[dict[str, Any]]:
    """The planted mistakes."""
    path = file_of(assignment, "mistakes.toml")
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise Refusal(f"{path}: {error}") from error
    listed = tables.pop("mistake", [])
    if tables or not isinstance(listed, list):
        raise Refusal(f"{path}: start each mistake with the line [[mistake]]")
    for number, mistake in enumerate(listed, start=1):
        if set(mistake) != set(MISTAKE_KEYS) or not isinstance(mistake["loses"], list):
            raise Refusal(
                f"{path}: mistake {number} must have just {', '.join(MISTAKE_KEYS)}, "
                "with a list for loses"
            )
    return list(listed)
