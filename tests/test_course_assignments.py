"""The four assignments as problems: solvable, and fair to each kind of mistake."""

import contextlib
import functools
import hashlib
import io
import itertools
import json
import tomllib
import warnings

import matplotlib.pyplot as plt
import numpy as np
import pytest

pytest.importorskip("nbformat")

import nbformat

from tools.course import SOURCES, notebook, problems
from tools.course.autograde import autograde
from tools.course.kernel import Outcome
from tools.course.submissions import Cell, parse

pytest.importorskip("nbgrader", reason="install the extra: pip install -e '.[course]'")

SECRET = "a secret for these tests"
MISTAKES = tomllib.loads((SOURCES / "mistakes.toml").read_text(encoding="utf-8"))
each_assignment = pytest.mark.parametrize("assignment", problems.ASSIGNMENTS)


def in_process(cells):
    """Stands in for a kernel, which takes seconds to start."""
    names, outcomes = {}, []
    for code in cells:
        try:
            with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
                warnings.simplefilter("ignore")
                exec(code, names)
            outcomes.append(Outcome())
        except Exception as error:
            outcomes.append(Outcome(type(error).__name__, str(error)))
    plt.close("all")
    return outcomes


@functools.cache
def solution(assignment, student="s001"):
    """The cells of the model answer, but for the figure, which no test reads."""
    solved = notebook.for_student(assignment, student, SECRET, solved=True)
    cells = parse("file", nbformat.writes(solved).encode()).cells
    return tuple(cell for cell in cells if cell.id != "figure")


def lost(assignment, cells, problem=None):
    """The advice for each test that the cells fail."""
    problem = problem or problems.draw(assignment, "s001", SECRET)
    result = autograde(assignment, problem, cells, in_process)
    assert result.automatic == 14 - sum(t.points for t in result.tasks if t.advice)
    return {task.id: task.advice for task in result.tasks if task.advice}


def edited(cells, cell_id, old, new):
    (target,) = (cell for cell in cells if cell.id == cell_id)
    assert old in target.text
    changed = Cell(target.id, target.kind, target.text.replace(old, new))
    return [changed if cell is target else cell for cell in cells]


@pytest.mark.parametrize(
    ("assignment", "mistake"),
    [
        pytest.param(assignment, mistake, id=f"{assignment}: {mistake['name']}")
        for assignment, mistakes in MISTAKES.items()
        for mistake in mistakes
    ],
)
def test_a_planted_mistake_loses_its_own_marks_and_gets_its_hint(assignment, mistake):
    planted = mistake["cell"], mistake["right"], mistake["wrong"]
    advice = lost(assignment, edited(solution(assignment), *planted))
    assert list(advice) == mistake["loses"]
    assert mistake["hint"] in advice[mistake["loses"][0]]


@each_assignment
def test_every_test_catches_some_planted_mistake(assignment):
    cells = notebook.source(assignment).cells
    tests = {cell.id for cell in cells if notebook.role(cell) == "test"}
    assert {
        test for mistake in MISTAKES[assignment] for test in mistake["loses"]
    } == tests


# The draws that decide how hard a problem is. The rest only scale it.
EXTREMES = {
    "1-wave-speeds": ["vp/vs", "delta", "anellipticity", "gamma"],
    "2-weak-anisotropy": ["vp/vs", "delta", "anellipticity", "limit"],
    "3-fractures": ["vp/vs", "polar", "crack density", "skempton"],
    "4-moveout": ["vp0", "delta", "anellipticity", "depth"],
}


@pytest.mark.slow
@each_assignment
def test_the_solution_passes_at_the_corners_of_what_can_be_drawn(assignment):
    """With every error at its bound, in the long runs of one sign that bias a fit."""
    rng = np.random.default_rng(1)
    for corner in itertools.product([0, 1], repeat=4):
        ends = dict(zip(EXTREMES[assignment], corner, strict=True))
        period, phase = rng.choice([18, 30, 1000]), rng.uniform(0, 2 * np.pi)

        def uniform(label, low, high, ends=ends, period=period, phase=phase):
            if label.startswith("noise"):
                turn = 2 * np.pi * int(label.split()[-1]) / period
                return high if np.cos(turn + phase) > 0 else low
            return high if ends.get(label, rng.integers(2)) else low

        problem = problems.ASSIGNMENTS[assignment](uniform)
        assert lost(assignment, solution(assignment), problem) == {}, problem


@each_assignment
def test_one_students_numbers_fail_for_another(assignment):
    """The first student's data, pasted in, make every answer theirs."""
    theirs = notebook.data_code(problems.draw(assignment, "s002", SECRET))
    cells = list(solution(assignment))
    cells.insert(
        [cell.id for cell in cells].index("data") + 1, Cell("x", "code", theirs)
    )
    personal = {
        "1-wave-speeds": {"units-test", "crossing-test", "pulse-test"},
        "2-weak-anisotropy": {"scale-test", "ray-test"},
        "3-fractures": {"strike-test", "density-test"},
        "4-moveout": {"isotropic-test", "fit-test", "depth-test"},
    }
    assert personal[assignment] <= set(lost(assignment, cells))


@each_assignment
def test_data_depend_on_the_id_and_on_the_secret(assignment):
    pairs = itertools.product(["7", "007"], [SECRET, "another"])
    drawn = {notebook.data_code(problems.draw(assignment, *pair)) for pair in pairs}
    assert len(drawn) == 4


@each_assignment
def test_a_source_runs_as_it_stands_and_is_worth_twenty_marks(assignment):
    cells = notebook.source(assignment).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    assert [outcome for outcome in in_process(code) if outcome.error] == []
    assert not any(cell.get("outputs") for cell in cells)
    marked = [cell for cell in cells if "points" in cell.metadata.get("nbgrader", {})]
    assert sum(cell.metadata.nbgrader.points for cell in marked) == 20
    for before, cell in itertools.pairwise(cells):
        assert cell.id == cell.metadata.get("nbgrader", {}).get("grade_id", "data")
        if notebook.role(cell) == "manual":
            assert before.source.count("- 1 mark:") == cell.metadata.nbgrader.points


@each_assignment
def test_a_student_notebook_holds_no_answer_and_no_secret(assignment):
    released = notebook.for_student(assignment, "s001", SECRET)
    nbformat.validate(released)
    text = nbformat.writes(released)
    for word in (SECRET, "truth", "BEGIN SOLUTION", "HIDDEN TESTS"):
        assert word not in text
    for value in problems.draw(assignment, "s001", SECRET).truth.values():
        if isinstance(value, float) and len(repr(value)) > 8:
            assert repr(value)[:6] not in text


def test_tests_and_data_are_restored_whatever_was_done_to_them():
    assignment = "4-moveout"
    cells = edited(solution(assignment), "isotropic", "/ 2", "/ 1.9")
    cells = edited(cells, "isotropic-test", "selfcheck.between", "slice")
    cells = edited(cells, "data", "well_depth = ", "well_depth = 2 * ")
    assert list(lost(assignment, cells)) == ["isotropic-test"]
    answers_only = [cell for cell in cells if not cell.id.endswith(("-test", "-task"))]
    assert list(lost(assignment, answers_only)) == ["isotropic-test"]


def test_added_cells_run_where_the_student_put_them():
    cells = edited(solution("4-moveout"), "isotropic", "<= 1000", "<= near_enough")
    assert "isotropic-test" in lost("4-moveout", cells)
    for place in (0, [cell.id for cell in cells].index("isotropic")):
        added = [
            *cells[:place],
            Cell("new", "code", "near_enough = 1000"),
            *cells[place:],
        ]
        assert lost("4-moveout", added) == {}


def test_a_notebook_that_lost_its_ids_and_metadata_is_still_graded():
    solved = notebook.for_student("3-fractures", "s001", SECRET, solved=True)
    bare = [{"cell_type": c.cell_type, "source": c.source} for c in solved.cells]
    submission = parse("file", json.dumps({"cells": bare}).encode())
    assert submission.stamp.student == "s001"
    assert lost("3-fractures", submission.cells) == {}


def test_the_answers_are_not_left_where_a_students_code_can_read_them():
    cells = solution("3-fractures")
    peek = 'my_skempton = truth["skempton"] #'
    assert (
        "NameError"
        in lost("3-fractures", edited(cells, "fluid", "my_skempton =", peek))[
            "fluid-test"
        ]
    )


def test_advice_does_not_carry_out_the_inputs_of_a_hidden_test():
    spy = "assert depth == 1000, f'depth is {depth}'\n    leg ="
    advice = lost("4-moveout", edited(solution("4-moveout"), "ray", "leg =", spy))
    assert advice == {
        "ray-test": "A hidden test failed. Your code raised an error in it."
    }


@pytest.mark.parametrize(
    ("assignment", "digest"),
    [
        ("1-wave-speeds", "0601680830d7"),
        ("2-weak-anisotropy", "8f54475af833"),
        ("3-fractures", "cee077de9f66"),
        ("4-moveout", "efa57a5662ed"),
    ],
)
def test_format_1_keeps_its_data_and_its_cell_ids(assignment, digest):
    """If this fails, notebooks already handed out would be graded wrongly."""
    cells = notebook.for_student(assignment, "s001", SECRET).cells
    kept = [cell.source if cell.id == "data" else cell.id for cell in cells]
    assert hashlib.sha256("\n".join(kept).encode()).hexdigest()[:12] == digest
