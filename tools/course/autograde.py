"""Mark a notebook's code, and find its answers for the marker."""

import ast
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode

from . import answers, runs
from .answers import Question
from .judge import python
from .kernel import CRASHED, TIMED_OUT, Outcome
from .notebook import hidden_tests, points, role, sections
from .problems import Problem
from .runs import Run, Runner
from .submissions import Cell

# What no task needs, and what code that meddles with the grader or its files does.
_MEDDLING = re.compile(
    r"\b(?:selfcheck|ti)\.[\w.]+\s*=(?!=)|/proc\b|\.ipynb\b|\bsys\.modules\b"
    r"|\b(?:setattr|setprofile|settrace|_getframe|__code__|__globals__|__builtins__"
    r"|builtins|tiseis_handover|COURSE_SECRET|environ|subprocess|ctypes|threading"
    r"|_right|_thread|multiprocessing|concurrent|exec|eval)\b"
    r"|\btools\.course\b"
)
CARRIED = "It is right but for a slip in an earlier task, so it keeps its marks."


@dataclass(frozen=True)
class Task:
    """An automatically marked task, and what to tell the student if it failed."""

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
    doubt: str = ""  # why the code may be right for all that
    values: dict[str, str] = field(default_factory=dict)  # the right ones, for a marker

    @property
    def automatic(self) -> float:
        return sum(task.mark for task in self.tasks)


def _advice(cell: NotebookNode, visible: Outcome, hidden: Outcome) -> str:
    """Why a test failed, with no value or code from the hidden part."""
    if visible.error == "NotImplementedError":
        return "Not attempted, or it needs a task that was not."
    if visible.error:
        reason = visible.fault.removeprefix("AssertionError: ")
        return f"The self-check failed. {reason}"
    if hidden.is_lost:
        return f"A hidden test did not finish: {hidden.message}."
    if not hidden.verdict:
        return "A hidden test failed. Your code raised an error in it."
    nodes = ast.walk(ast.parse(python(hidden_tests(cell))))
    fixed = [node.value for node in nodes if isinstance(node, ast.Constant)]
    return f"A hidden test failed. {hidden.message * (hidden.message in fixed)}".strip()


def _tasks(assignment: str, run: Run, failed: set[str], lost: set[str]) -> list[Task]:
    tasks = []
    for title, cells in sections(assignment).items():
        for number, cell in enumerate((c for c in cells if role(c) == "test"), 1):
            name, worth = title + f", part {number}" * (number > 1), points(cell)
            visible, hidden = run.tests[cell.id]
            mark, advice = worth, CARRIED if cell.id in failed else ""
            if cell.id in lost:
                mark, advice = 0.0, _advice(cell, visible, hidden)
            fault = (visible.fault or hidden.fault) if advice else ""
            tasks.append(Task(name, cell.id, mark, worth, advice, fault))
    return tasks


def _notes(work: Sequence[Cell], run: Run) -> list[str]:
    errors = {outcome.error for outcome in run.outcomes.values()}
    notes = [f"a cell {e.lower()}" for e in (TIMED_OUT, CRASHED) if e in errors]
    code = "\n".join(cell.text for cell in work if cell.kind == "code")
    if signs := list(dict.fromkeys(_MEDDLING.findall(code))):
        notes.append(f"read its code, which has {', '.join(map(repr, signs[:3]))}")
    return notes


def autograde(
    assignment: str, problem: Problem, cells: Sequence[Cell], runner: Runner
) -> Result:
    """Grade the cells against a problem. Data, tests and points come from us.

    The cells run as they stand. A task that fails has up to two more chances: with
    our cells and their order as handed out, and with earlier tasks put right.
    """
    theirs = runs.with_our_data(problem, answers.recognized(assignment, cells, "test"))
    run = Run(assignment, problem, theirs, runner)
    failed, notes, tried = run.failed, [], [run]
    restored = runs.with_our_data(problem, answers.as_handed_out(assignment, cells))
    if failed and runs.code(restored) != runs.code(theirs):
        second = Run(assignment, problem, restored, runner)
        if failed - second.failed:
            notes.append("some of it works only with our cells as they were handed out")
        failed = failed & second.failed
        tried.append(second)
        run = min(tried, key=lambda one: len(one.failed))
    lost = failed
    if len(corrections := runs.corrections(assignment, problem, cells, failed)) > 1:
        lost = failed & Run(assignment, problem, run.cells, runner, corrections).failed

    own = [cell for cell in theirs if answers.own_text(assignment, cell).strip()]
    work = [(cell, run.outcomes.get(cell, Outcome())) for cell in own]
    questions = answers.find(assignment, cells, dict(work))
    notes += [f"{q.id}: {q.doubt}" for q in questions if q.doubt] + _notes(own, run)
    tasks = _tasks(assignment, run, failed, lost)
    doubt = next(filter(None, (one.doubt(lost) for one in tried)), "")
    return Result(tasks, questions, work, notes, doubt)
