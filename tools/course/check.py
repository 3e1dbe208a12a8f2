"""Start an assignment from the template, and check that one is sound and fair."""

import functools
import itertools
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from . import ROOT, SOURCES, Refusal, judge, kernel, lint, notebook, problems, rehearsal
from .autograde import autograde
from .problems import Problem, assignments, example
from .rehearsal import lost, solution
from .submissions import Cell

TEMPLATE = SOURCES / "_template"
STUDENTS = [f"s{number:03}" for number in range(2, 10)]
SECONDS = 15  # for a cell of the solution: half of what a student's cell gets


def new(assignment: str) -> Path:
    """Copy the template, which is a small assignment that works."""
    if not problems.NAME.fullmatch(assignment):
        raise Refusal(
            f"{assignment!r} cannot name an assignment. Use letters, digits and "
            "hyphens, as in 6-layering"
        )
    if assignment in assignments():
        raise Refusal(f"{assignment} exists already: choose another name")
    folder = problems.homes()[-1] / assignment
    if not (loader := folder.with_name("example.py")).exists():
        text = (SOURCES / loader.name).read_text(encoding="utf-8")
        text = text.replace(
            "str(Path(__file__).resolve().parents[1])", ascii(str(ROOT))
        )
        loader.write_text(text, encoding="utf-8")
    clutter = shutil.ignore_patterns(".*", "__pycache__")
    return Path(shutil.copytree(TEMPLATE, folder, ignore=clutter))


def _tests(assignment: str) -> list[str]:
    cells = notebook.source(assignment).cells
    return [cell.id for cell in cells if notebook.role(cell) == "test"]


def solved(assignment: str) -> Iterator[str]:
    """In a real kernel, the solution earns every automatic mark, and draws."""
    run = functools.partial(kernel.run, timeout=SECONDS)
    cells = rehearsal.cells_of(assignment, solved=True)
    with judge.quiet():
        result = autograde(assignment, example(assignment), cells, run)
    for cell, outcome in result.work:
        if outcome.error:
            yield f"cell {cell.id!r} fails. {outcome.fault}"
    for task in result.tasks:
        if task.fault:
            yield f"the solution fails {task.id!r}. {task.fault}"
    for question in result.questions:
        if not (question.images if question.is_figure else question.answer):
            yield f"cell {question.id!r} has no model answer, or draws no figure"


def unearned(assignment: str) -> Iterator[str]:
    """An untouched notebook earns nothing, and nor do junk or another's numbers."""
    cases = {
        "an untouched notebook": list(rehearsal.cells_of(assignment, solved=False))
    }
    for junk in ("float('nan')", "0.0", "None", "[]"):
        cases[f"the answer {junk}"] = rehearsal.answered_with(assignment, junk)
    for name, cells in cases.items():
        failed = {n for n, task in lost(assignment, cells).items() if not task.mark}
        for test in (test for test in _tests(assignment) if test not in failed):
            yield f"{name} passes {test!r}: make it compare with the right value"

    def copied(student: str) -> list[Cell]:
        data = Cell("", "code", notebook.data_code(example(assignment, student)))
        cells = solution(assignment)
        cells.insert([cell.id for cell in cells].index(notebook.DATA_CELL) + 1, data)
        return cells

    if not any(lost(assignment, copied(student)) for student in STUDENTS[:3]):
        yield "one student's numbers pass for another: test a result against `truth`"


def planted(assignment: str) -> Iterator[str]:
    """Each planted mistake loses just its own marks, and gets its hint."""
    uncaught = dict.fromkeys(_tests(assignment))
    for mistake in rehearsal.mistakes(assignment):
        name, loses, hint = mistake["name"], mistake["loses"], mistake["hint"]
        try:
            change = (str(mistake[key]) for key in ("cell", "right", "wrong"))
            failed = lost(assignment, rehearsal.edited(solution(assignment), *change))
        except Refusal as error:
            yield f"the mistake {name!r} cannot be planted: {error}"
            continue
        uncaught = {test: None for test in uncaught if test not in failed}
        charged = [test for test, task in failed.items() if not task.mark]
        if not (loses and {*charged} <= {*loses} <= {*failed}):
            yield f"the mistake {name!r} loses {charged}, but should lose {loses}"
        elif hint not in (advice := failed[loses[0]].advice):
            yield f"the mistake {name!r} gets no hint of {hint!r}, but: {advice}"
    for test in uncaught:
        yield f"no planted mistake fails {test!r}: add one to mistakes.toml"


def _corners(assignment: str) -> Iterator[tuple[str, Problem]]:
    """Ranges at their ends, and errors at theirs, in the runs that bias a fit."""
    hardest = problems.script(assignment).get("HARDEST", [])
    rng, labels = np.random.default_rng(1), set[str]()

    def uniform(
        ends: dict[str, int], wave: np.ndarray, label: str, low: float, high: float
    ) -> float:
        labels.add(label)
        end = ends.get(label, rng.integers(2))
        if label.startswith("noise ") and (index := label.split()[-1]).isdigit():
            end = np.cos(2 * np.pi * int(index) / wave[0] + wave[1]) > 0
        return high if end else low

    for corner in itertools.product([0, 1], repeat=min(len(hardest), 4)):
        ends = dict(zip(hardest, corner, strict=False))
        wave = np.array([rng.choice([18, 30, 1000]), rng.uniform(0, 2 * np.pi)])
        problem = problems.drawn_with(
            assignment, functools.partial(uniform, ends, wave)
        )
        if unknown := set(hardest) - labels:
            raise Refusal(f"HARDEST names {sorted(unknown)}, which draw never draws")
        words = (f"{('lowest', 'highest')[end]} {label}" for label, end in ends.items())
        yield ", ".join([*words, "the worst noise"]), problem


def fair(assignment: str) -> Iterator[str]:
    """The solution passes with other students' data, and at the ends of the ranges."""
    others = [(f"the data of {name}", example(assignment, name)) for name in STUDENTS]
    again = problems.draw(assignment, STUDENTS[0], problems.EXAMPLE_SECRET)
    if repr(again) != repr(others[0][1]):
        yield "problem.py gives one student two sets of data: draw only with `uniform`"
        return
    seen = set()
    for name, problem in [*others, *_corners(assignment)]:
        for test, task in lost(assignment, solution(assignment), problem).items():
            if test not in seen:
                yield f"the solution fails {test!r} with {name}. {task.fault}"
            seen.add(test)


STAGES: dict[str, Callable[[str], Iterator[str] | list[str]]] = {
    "The source is well formed, and leaks nothing": lint.faults,
    "The solution earns full marks": solved,
    "Wrong answers earn none": unearned,
    "Each planted mistake is caught": planted,
    "Every student's problem can be solved": fair,
}


def check(assignment: str) -> bool:
    """Print each stage and its faults. The first two must pass for the rest to run."""
    if assignment not in assignments():
        raise Refusal(
            f"{assignment!r} is none of {', '.join(assignments())}. If it is in a "
            f"private folder, set {problems.VARIABLE}"
        )
    is_sound = True
    for number, (claim, stage) in enumerate(STAGES.items()):
        faults = list(stage(assignment))
        print(f"{'FAILED' if faults else 'ok':6} {claim}", flush=True)
        for fault in faults:
            print(f"       - {fault}")
        is_sound &= not faults
        if faults and number < 2:
            break
    return is_sound
