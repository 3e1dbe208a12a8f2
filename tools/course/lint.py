"""What can be seen to be wrong with an assignment without running it."""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from . import judge, notebook
from .notebook import DATA_CELL, EXAMPLE_LINE, hidden_tests, role
from .problems import assignments, example, homes

_MARKERS = ("BEGIN SOLUTION", "END SOLUTION", "BEGIN HIDDEN TESTS", "END HIDDEN TESTS")


def strays() -> Iterator[str]:
    """What stands among the assignments and looks like one, but would be left out."""
    for path in sorted(path for home in homes() for path in home.iterdir()):
        is_meant = path.suffix == ".ipynb" or path.is_dir()
        if is_meant and path.name[0] not in "._" and path.name not in assignments():
            yield (
                f"{path} is no assignment, which is a folder named with letters, "
                "digits and hyphens. Start one with `make new-assignment NAME=6-name`, "
                "and put your cells in its source.ipynb. Or start the name with _"
            )


def _cells(assignment: str) -> Iterator[str]:
    cells = notebook.source(assignment).cells
    ids = Counter(cell.id for cell in cells)
    for name in (name for name, count in ids.items() if count > 1):
        yield f"two cells have the id {name!r}: give the copy an id of its own"
    if DATA_CELL not in ids:
        yield f"no cell is there for the data: add one that holds only `{EXAMPLE_LINE}`"
    if not any(role(cell) == "test" for cell in cells):
        yield 'no cell is a test: set its type to "Autograded tests"'
    for cell in cells:
        where, kind = f"cell {cell.id!r}", role(cell)
        if kind in ("test", "manual") and not notebook.points(cell) > 0:
            yield f"{where} is marked, but has no points"
        if cell.metadata.get("nbgrader", {}).get("task"):
            yield f'{where} would earn nothing: make it a "Manually graded answer"'
        if "BEGIN SOLUTION" in cell.source and kind not in ("code", "manual"):
            yield f'{where} has a solution: set its type to "Autograded answer"'
        if "BEGIN HIDDEN" in cell.source and kind != "test":
            yield f'{where} has hidden tests: set its type to "Autograded tests"'
        if kind == "test" and cell.source.count("HIDDEN TESTS") != 2 * len(
            notebook.HIDDEN.findall(cell.source)
        ):
            yield (
                f"{where}: ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS must each "
                "have an unindented line of their own"
            )
        try:
            if cell.cell_type == "code":
                code = ast.parse(judge.python(cell.source))
                if cell.id == DATA_CELL and code.body:
                    yield f"{where} is replaced by the data: move its code to another"
        except SyntaxError as error:
            yield f"{where}, line {error.lineno}: {error.msg}"


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, dict):
        value = list(value.values())
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        for item in value:
            yield from _numbers(item)
    elif isinstance(value, float):
        yield value


def _leaks(assignment: str) -> Iterator[str]:
    problem, shown = example(assignment), notebook.blank(assignment).cells
    for cell in (cell for cell in shown if cell.id != DATA_CELL):
        if cell.cell_type == "code" and "truth" in set.union(
            *judge.names_in(cell.source)
        ):
            yield f"cell {cell.id!r} shows `truth` to students: keep it to hidden tests"
        if any(marker in cell.source for marker in _MARKERS):
            yield f"cell {cell.id!r} would show a solution or a hidden test to students"
    for cell in notebook.source(assignment).cells:
        if role(cell) == "code" and "truth" in judge.names_in(cell.source)[0]:
            yield f"the solution in cell {cell.id!r} reads `truth`, which students lack"
    given = set(_numbers([value for value, _ in problem.data.values()]))
    if "truth" in problem.data:
        yield "the data are handed out, so they must not hold `truth`"
    for name, value in problem.truth.items():
        if any(x in given and len(repr(x)) > 12 for x in _numbers(value)):
            yield f"the data hold truth[{name!r}]. If it is no answer, round it"


def _names(assignment: str) -> Iterator[str]:
    """Tests must read what students are asked for, and rubrics must add up."""
    problem, (given, theirs) = example(assignment), judge.division(assignment)
    ours = set(problem.data).union(*(judge.names_in(cell.source)[1] for cell in given))
    handout = "\n".join(cell.source for cell in notebook.blank(assignment).cells)
    prompt, derived = "", set[str]()
    for cell in notebook.source(assignment).cells:
        where = f"cell {cell.id!r}"
        if role(cell) == "given" and cell.cell_type == "markdown":
            prompt = cell.source
        elif role(cell) == "given" and cell.cell_type == "code" and cell not in given:
            derived |= judge.names_in(cell.source)[1] - ours
        elif role(cell) == "manual":
            rubric = notebook.rubric(prompt)
            marks = re.findall(r"^[-*] ([\d.]+) marks?:", rubric, re.M)
            if sum(map(float, marks)) != notebook.points(cell):
                yield (
                    f"{where} is worth {notebook.points(cell):g}: the text above it "
                    'needs **Rubric.** and lines like "- 1 mark: ..." that add up to it'
                )
        elif role(cell) == "test":
            read, bound = judge.names_in(cell.source)
            for name in sorted((read - bound) & theirs):
                if name in ours:
                    yield f"{where} reads the given {name}: give the answer a new name"
                elif name in derived:
                    yield (
                        f"{where} reads {name}, from a given cell that uses an answer. "
                        "A student could replace that, so define it in the test"
                    )
                elif not re.search(rf"\b{name}\b", handout):
                    yield f"{where} reads {name}, which no task asks for"
            for key in re.findall(r"truth\[.(\w+).\]", hidden_tests(cell)):
                if key not in problem.truth:
                    yield f"{where} reads truth[{key!r}], which problem.py lacks"


def faults(assignment: str) -> list[str]:
    """Each fault, with its cure."""
    return list(_cells(assignment)) or [*_leaks(assignment), *_names(assignment)]
