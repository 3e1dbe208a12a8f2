"""One run of a student's cells from the top, with our data and our tests."""

import ast
import re
from collections.abc import Callable, Hashable, Mapping, Sequence

from .answers import arrange, own_text
from .judge import Judge, given_code, names_in, python
from .kernel import Outcome, Step
from .notebook import DATA_CELL, blank, data_code, role, sections
from .problems import Problem
from .submissions import Cell

Runner = Callable[[Sequence[Step]], list[Outcome]]
Corrections = Mapping[frozenset[str], str]  # code to run once these tests are done

# What a student's computer may have, and the grader lacks.
_LACKING = (
    *("ModuleNotFoundError", "ImportError", "FileNotFoundError"),
    *("UsageError", "StdinNotImplementedError"),  # a magic, and a keyboard
)
# Any other error is doubted if the cell was saved without one, as a version may differ.
_ANYWHERE = ("", "AssertionError", "NameError", "NotImplementedError")


def code(cells: Sequence[Cell]) -> list[str]:
    """What would run."""
    return [cell.text.strip() for cell in cells if cell.kind == "code"]


def with_our_data(problem: Problem, cells: Sequence[Cell]) -> list[Cell]:
    """The cells, with our copy of the data, and after it what they added to theirs."""
    ours = Cell(DATA_CELL, "code", f"import numpy as np\n{data_code(problem)}")
    result = []
    for cell in cells:
        if cell.id != DATA_CELL:
            result.append(cell)
            continue
        given, added = set(problem.data), []
        try:
            for node in ast.parse(python(cell.text)).body:
                name = isinstance(node, ast.Assign) and ast.unparse(node.targets[0])
                if name in given:
                    given.remove(name)
                else:
                    added.append(ast.unparse(node))
        except (SyntaxError, RecursionError):  # IPython may make sense of it
            added = [cell.text]
        result += [ours, Cell("", "code", "\n".join(added))]
    return result


def corrections(
    assignment: str, problem: Problem, cells: Sequence[Cell], failed: set[str]
) -> Corrections:
    """For each task that was tried and failed, code that puts its results right.

    It runs that task's solution alone, and apart from the student's names. So it
    gives away nothing that a later test asks for.
    """
    own, found = arrange(assignment, cells), {}
    for section in sections(assignment).values():
        tests = {cell.id: cell.source for cell in section if role(cell) == "test"}
        places = (place for cell in section for place in own.get(cell.id, []))
        typed = (
            own_text(assignment, cells[i]) for i in places if cells[i].kind == "code"
        )
        if failed & {*tests} and re.sub("#.*", "", "\n".join(typed)).strip():
            solution = "\n".join(python(c.source) for c in section if role(c) == "code")
            results = names_in("\n".join(tests.values()))[0] & names_in(solution)[1]
            script = "\n".join([*given_code(assignment, problem).values(), solution])
            found[frozenset(tests)] = (
                f"_right = dict(globals()); exec({script!r}, _right)\n"
                f"globals().update({{n: _right[n] for n in {sorted(results)}}})"
            )
    return found


class Run:
    """What each cell did, and each test's self-check and hidden part."""

    def __init__(
        self,
        assignment: str,
        problem: Problem,
        cells: Sequence[Cell],
        runner: Runner,
        corrections: Corrections | None = None,
    ) -> None:
        """A test follows the student's copy of its cell or, with none, comes last."""
        judge = Judge(assignment, problem)
        ids = [cell.id for cell in blank(assignment).cells if role(cell) == "test"]
        waiting = set(ids)
        program: list[tuple[Hashable, Step]] = []
        for cell in [*cells, *(Cell(name, "raw", "") for name in ids)]:
            if cell.kind == "code" and (waiting or not corrections):
                program.append((cell, cell.text))
            if cell.id in waiting:
                waiting.remove(cell.id)
                visible, hidden = judge.steps(cell.id)
                program += [((cell.id, 0), visible), ((cell.id, 1), hidden)]
                for tests, mend in (corrections or {}).items():
                    if cell.id in tests and not tests & waiting:
                        program.append((tests, mend))
        keys, steps = zip(*program, strict=True)
        self.cells, self.outcomes = cells, dict(zip(keys, runner(steps), strict=True))
        self.tests = {n: (self.outcomes[n, 0], self.outcomes[n, 1]) for n in ids}
        self.failed = {n for n in ids if any(part.error for part in self.tests[n])}

    def doubt(self, failed: set[str]) -> str:
        """Trouble before a failed test, of a kind that the student may not have had."""
        trouble, has_failed = "", None
        for key, outcome in self.outcomes.items():
            is_doubtful = outcome.is_lost or outcome.error in _LACKING
            if isinstance(key, Cell):
                has_failed = key.has_failed  # a test goes by the cell before it
                is_doubtful |= has_failed is False and outcome.error not in _ANYWHERE
            if is_doubtful and not has_failed:
                trouble = trouble or outcome.fault
            if trouble and key in {(name, 1) for name in failed}:
                return (
                    f"a task failed after a fault that they may not have had "
                    f"({trouble:.100}), which a TIMEOUT or a package might mend"
                )
        return ""
