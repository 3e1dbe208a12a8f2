"""The assignments as problems: solvable, and fair to each kind of mistake."""

import hashlib
import itertools
import json

import pytest

pytest.importorskip("nbgrader", reason="install the extra: pip install -e '.[course]'")

import nbformat

from tools.course import SOURCES, check, judge, lint, notebook, problems, rehearsal
from tools.course.rehearsal import edited, in_process, solution
from tools.course.submissions import Cell, parse

SECRET = "a secret for these tests"
OURS = [
    *("1-wave-speeds", "2-weak-anisotropy", "3-fractures", "4-moveout"),
    "5-fractured-reservoir",
]
each_assignment = pytest.mark.parametrize("assignment", problems.assignments())


def lost(assignment, cells):
    """The advice for each test that the cells fail."""
    return {id: task.advice for id, task in rehearsal.lost(assignment, cells).items()}


def test_every_folder_is_found():
    assert [name for name in problems.assignments() if name in OURS] == OURS
    assert not list(lint.strays())


@each_assignment
@pytest.mark.parametrize(
    "stage",
    [
        lint.faults,
        check.unearned,
        check.planted,
        pytest.param(check.fair, marks=pytest.mark.slow),
    ],
)
def test_an_assignment_passes_its_check(assignment, stage):
    """`test_commands.py` has the stage that needs a kernel."""
    assert list(stage(assignment)) == []


@pytest.mark.parametrize(
    ("assignment", "personal"),
    [
        ("1-wave-speeds", {"units-test", "crossing-test", "pulse-test"}),
        ("2-weak-anisotropy", {"scale-test", "ray-test"}),
        ("3-fractures", {"strike-test", "density-test"}),
        ("4-moveout", {"isotropic-test", "fit-test", "depth-test"}),
    ],
)
def test_one_students_numbers_fail_for_another(assignment, personal):
    """The first student's data, pasted in, make every answer theirs."""
    theirs = notebook.data_code(problems.example(assignment, "s002"))
    cells = solution(assignment)
    cells.insert(
        [cell.id for cell in cells].index("data") + 1, Cell("x", "code", theirs)
    )
    assert personal <= set(lost(assignment, cells))


@each_assignment
def test_data_depend_on_the_id_and_on_the_secret(assignment):
    pairs = itertools.product(["7", "007"], [SECRET, "another"])
    drawn = {notebook.data_code(problems.draw(assignment, *pair)) for pair in pairs}
    assert len(drawn) == 4


@pytest.mark.parametrize("assignment", OURS)
def test_a_source_is_stored_without_outputs_and_is_worth_twenty_marks(assignment):
    assert not any(cell.get("outputs") for cell in notebook.source(assignment).cells)
    assert notebook.out_of(assignment) == 20


@pytest.mark.parametrize("assignment", OURS)
def test_a_source_runs_as_it_stands(assignment, monkeypatch):
    monkeypatch.chdir(SOURCES / assignment)
    monkeypatch.setenv(problems.VARIABLE, "")  # so that it is restored
    cells = notebook.source(assignment).cells
    run = "import runpy; globals().update(runpy.run_path('../example.py'))"
    code = [c.source for c in cells if c.cell_type == "code"]
    with judge.quiet():
        done = in_process([c.replace(notebook.EXAMPLE_LINE, run) for c in code])
    assert [outcome for outcome in done if outcome.error] == []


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
    solved = notebook.for_student(
        "3-fractures", "s001", problems.EXAMPLE_SECRET, solved=True
    )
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


@pytest.mark.parametrize("name", ["my_delta", "my_epsilon"])
def test_the_last_task_of_moveout_tests_delta_and_epsilon(name):
    slip = f"{name} += 0.03\ndepth_error ="
    cells = edited(solution("4-moveout"), "depth", "depth_error =", slip)
    assert list(lost("4-moveout", cells)) == ["depth-test"]


@pytest.mark.parametrize(
    ("assignment", "digest"),
    [
        ("1-wave-speeds", "0601680830d7"),
        ("2-weak-anisotropy", "8f54475af833"),
        ("3-fractures", "cee077de9f66"),
        ("4-moveout", "efa57a5662ed"),
        ("5-fractured-reservoir", "477f7ed61ef7"),
    ],
)
def test_format_1_keeps_its_data_and_its_cell_ids(assignment, digest):
    """If this fails, notebooks already handed out would be graded wrongly."""
    cells = notebook.for_student(assignment, "s001", SECRET).cells
    kept = [cell.source if cell.id == "data" else cell.id for cell in cells]
    assert hashlib.sha256("\n".join(kept).encode()).hexdigest()[:12] == digest
