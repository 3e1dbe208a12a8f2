"""Run a student's cells, judge their results, and find their answers for the marker."""

import ast
import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nbformat import NotebookNode

from . import answers
from .answers import Question
from .judge import Judge, is_lost, python
from .kernel import CRASHED, NOT_RUN, TIMED_OUT, Ask, Outcome, Step
from .notebook import (
    DATA_CELL,
    blank,
    data_code,
    heading,
    hidden_tests,
    points,
    role,
    source,
)
from .problems import Problem
from .submissions import Cell

Runner = Callable[[Sequence[Step]], list[Outcome]]

# What no task needs, and what code that meddles with the grader or its files does.
_MEDDLING = re.compile(
    r"\b(?:selfcheck|ti)\.[\w.]+\s*=(?!=)|/proc\b|\.ipynb\b|\bsys\.modules\b"
    r"|\b(?:setattr|setprofile|settrace|_getframe|__code__|__globals__|__builtins__"
    r"|builtins|tiseis_handover|COURSE_SECRET|environ|subprocess|ctypes|threading"
    r"|_thread|multiprocessing|concurrent|exec|eval)\b|\btools\.course\b"
)


@dataclass(frozen=True)
class Task:
    """An automatically marked task, and what to tell the student of it."""

    title: str
    id: str
    mark: float
    points: float
    advice: str
    fault: str = ""  # for the author: it may show a hidden value


@dataclass(frozen=True)
class Result:
    """A graded notebook. `work` holds the student's own cells, and what each did."""

    tasks: list[Task]
    questions: list[Question]
    work: list[tuple[Cell, Outcome]]
    notes: list[str]

    @property
    def automatic(self) -> float:
        return sum(task.mark for task in self.tasks)


def _advice(cell: NotebookNode, visible: Outcome, hidden: Outcome) -> str:
    """Why a test failed, with no value or code from the hidden part."""
    if visible.error == "NotImplementedError":
        return "Not attempted, or it needs a task that was not."
    if visible.error:
        reason = f"{visible.error}: {visible.message}".removeprefix("AssertionError: ")
        return f"The self-check failed. {reason}"
    if is_lost(hidden):
        return f"A hidden test did not finish: {hidden.message}."
    if not hidden.error:
        return ""
    if not hidden.verdict:
        return "A hidden test failed. Your code raised an error in it."
    nodes = ast.walk(ast.parse(python(hidden_tests(cell))))
    fixed = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return f"A hidden test failed. {hidden.message * (hidden.message in fixed)}".strip()


def _task(cell: NotebookNode, title: str, *outcomes: Outcome) -> Task:
    """Each of the self-check in the kernel, its repeat and the hidden test must pass.

    So the kernel's word can cost a mark, as the student saw it do, but never earn one.
    """
    theirs, ours, hidden = outcomes
    advice = _advice(cell, theirs if theirs.error else ours, hidden)
    faults = (f"{o.error}: {o.message}" for o in outcomes if o.error)
    worth = points(cell)
    return Task(title, cell.id, worth * (not advice), worth, advice, next(faults, ""))


def _tests(judge: Judge, visible: str, hidden: str) -> list[Step]:
    """The self-check in the kernel, the same outside it, and the hidden test."""
    failed = []

    def repeat(ask: Ask) -> Outcome:
        outcome = judge.test(visible, ask)
        failed.append(bool(outcome.error))
        return outcome

    def secret(ask: Ask) -> Outcome:
        return Outcome() if failed[-1] else judge.test(hidden, ask, hidden=True)

    return [visible, repeat, secret]


def _notes(work: Sequence[Cell], did: Sequence[Outcome]) -> list[str]:
    notes = [
        f"a cell {trouble.lower()}"
        for trouble in (TIMED_OUT, CRASHED)
        if any(outcome.error == trouble for outcome in did)
    ]
    code = "\n".join(cell.text for cell in work if cell.kind == "code")
    if signs := list(dict.fromkeys(_MEDDLING.findall(code))):
        notes.append(f"read its code, which has {', '.join(map(repr, signs[:3]))}")
    return notes


def autograde(
    assignment: str, problem: Problem, cells: Sequence[Cell], run: Runner
) -> Result:
    """Grade the cells against a problem. Data, tests and points come from us."""
    own = answers.arrange(assignment, cells)
    pairs = list(zip(source(assignment).cells, blank(assignment).cells, strict=True))
    tests = functools.partial(_tests, Judge(assignment, problem))

    program: dict[int | tuple[str, int], Step] = {}  # their cells go by their places
    for full, shown in pairs:
        steps: list[Step] = []
        if full.id == DATA_CELL:
            steps = [data_code(problem)]
        elif role(full) == "test":
            steps = tests(shown.source, hidden_tests(full))
        elif full.cell_type == "code" and role(full) == "given":
            steps = [shown.source]
        program |= {(full.id, i): step for i, step in enumerate(steps)}
        for place in own.get(full.id, []):
            if cells[place].kind == "code":
                program[place] = cells[place].text
    did = dict(zip(program, run(list(program.values())), strict=True))

    tasks: list[Task] = []
    title = ""
    for full, _ in pairs:
        if role(full) == "given" and full.cell_type == "markdown":
            title = heading(full.source) if full.source.startswith("#") else title
        elif role(full) == "test":
            parts = sum(task.title.startswith(title) for task in tasks)
            part = ["", ", second part"][parts] if parts < 2 else f", part {parts + 1}"
            tasks.append(
                _task(full, title + part, *(did[full.id, i] for i in range(3)))
            )
    outcomes = [did.get(place, Outcome()) for place in range(len(cells))]
    work = [(cells[i], outcomes[i]) for full, _ in pairs for i in own.get(full.id, [])]
    questions = answers.find(assignment, cells, outcomes)
    notes = [f"{q.id}: {q.doubt}" for q in questions if q.doubt]
    notes += _notes([cell for cell, _ in work], list(did.values()))
    dropped = answers.not_run(assignment, cells, data_code(problem))
    if dropped and any(task.advice for task in tasks):
        names = ", ".join(cell.id for cell in dropped)
        notes.append(f"code typed into our cells was not run: {names}")
        reason = "you typed this into a given cell, and the grader uses its own copy"
        work += [(cell, Outcome(NOT_RUN, reason)) for cell in dropped]
    return Result(tasks, questions, work, notes)
