"""Put a student's answers among the source's tests, and score the result."""

import copy
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import nbformat
from nbformat import NotebookNode

from .kernel import CRASHED, NOT_RUN, TIMED_OUT, Outcome
from .notebook import DATA_CELL, blank, data_code, hidden_tests, role, source
from .problems import Problem
from .submissions import Cell

Runner = Callable[[Sequence[str]], list[Outcome]]


@dataclass(frozen=True)
class Task:
    """An automatically marked task, and what to tell the student of it."""

    title: str
    id: str
    mark: float
    points: float
    advice: str


@dataclass(frozen=True)
class Question:
    """A figure or a written answer, for a person to mark. `answer` may be empty."""

    title: str
    id: str
    points: float
    answer: str
    rubric: str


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


def _arrange(assignment: str, cells: Sequence[Cell]) -> dict[str, list[Cell]]:
    """The student's own cells, under the id of the source's cell that they follow.

    An answer cell is listed under its own id. Their copies of our cells are dropped.
    """
    roles = {cell.id: role(cell) for cell in source(assignment).cells}
    groups: dict[str, list[Cell]] = {}
    current = next(iter(roles))
    for cell in cells:
        if cell.id in roles:  # a second cell with this id counts as one they added
            current = cell.id
            if roles.pop(cell.id) in ("given", "test"):
                continue
        groups.setdefault(current, []).append(cell)
    return groups


def _hidden_code(cell: NotebookNode, problem: Problem) -> str:
    """The hidden tests in a scope of their own, with only the answers they need."""
    tests = hidden_tests(cell)
    needed = {key: problem.truth[key] for key in re.findall(r'truth\["(\w+)"\]', tests)}
    return (
        "def _hidden(truth):\n"
        "    del globals()['_hidden']\n"
        "    import numpy as np\n"
        "    import tiseis_lib as ti\n"
        "    from tiseis_lib import selfcheck\n"
        f"{textwrap.indent(tests, '    ')}\n"
        f"_hidden({needed!r})"
    )


def _advice(cell: NotebookNode, visible: Outcome, hidden: Outcome) -> str:
    """Why a test failed, with no value or code from the hidden part."""
    if visible.error == "NotImplementedError":
        return "Not attempted, or it needs a task that was not."
    if visible.error:
        reason = f"{visible.error}: {visible.message}".removeprefix("AssertionError: ")
        return f"The self-check failed. {reason}"
    if hidden.error in (TIMED_OUT, CRASHED, NOT_RUN):
        return f"A hidden test did not finish: {hidden.message}."
    if hidden.error:
        is_ours = hidden.message and f'"{hidden.message}"' in hidden_tests(cell)
        reason = hidden.message if is_ours else "Your code raised an error in it."
        return f"A hidden test failed. {reason}"
    return ""


def _task(cell: NotebookNode, title: str, visible: Outcome, hidden: Outcome) -> Task:
    from nbgrader.utils import determine_grade  # slow to import

    executed = copy.deepcopy(cell)
    executed.outputs = [
        nbformat.from_dict({"output_type": "error", "ename": outcome.error})
        for outcome in (visible, hidden)
        if outcome.error
    ]
    mark, points = determine_grade(executed)
    return Task(
        title, cell.id, float(mark or 0), points, _advice(cell, visible, hidden)
    )


def _question(
    cell: NotebookNode, title: str, prompt: str, own: Sequence[Cell]
) -> Question:
    written = [c.text.strip() for c in own if c.text.strip() != cell.source.strip()]
    rubric = prompt.partition("**Rubric.**")[2].strip()
    points = float(cell.metadata.nbgrader.points)
    return Question(title, cell.id, points, "\n\n".join(written).strip(), rubric)


def autograde(
    assignment: str, problem: Problem, cells: Sequence[Cell], run: Runner
) -> Result:
    """Grade the cells against a problem. Data, tests and points come from us."""
    own = _arrange(assignment, cells)
    pairs = list(zip(source(assignment).cells, blank(assignment).cells, strict=True))

    program: dict[tuple[str, str | int], str] = {}
    for full, shown in pairs:
        if full.id == DATA_CELL:
            program[full.id, "visible"] = data_code(problem)
        elif full.cell_type == "code" and role(full) in ("given", "test"):
            program[full.id, "visible"] = shown.source
        if role(full) == "test":
            program[full.id, "hidden"] = _hidden_code(full, problem)
        for i, cell in enumerate(own.get(full.id, [])):
            if cell.kind == "code":
                program[full.id, i] = cell.text
    did = dict(zip(program, run(list(program.values())), strict=True))

    result = Result([], [], [], [])
    prompt = ""
    for full, shown in pairs:
        if role(full) == "given" and full.cell_type == "markdown":
            prompt = full.source
        title = prompt.partition("\n")[0].lstrip("# ").partition(" (")[0]
        mine = own.get(full.id, [])
        if role(full) == "test":
            outcomes = did[full.id, "visible"], did[full.id, "hidden"]
            if result.tasks and result.tasks[-1].title == title:
                title += ", second part"
            result.tasks.append(_task(full, title, *outcomes))
        elif role(full) == "manual":
            result.questions.append(_question(shown, title, prompt, mine))
            if full.id not in own:
                result.notes.append(
                    f"the {full.id} cell is gone: see the feedback page"
                )
        result.work.extend(
            (cell, did.get((full.id, i), Outcome())) for i, cell in enumerate(mine)
        )
    for trouble in (TIMED_OUT, CRASHED):
        if any(outcome.error == trouble for outcome in did.values()):
            result.notes.append(f"a cell {trouble.lower()}")
    return result
