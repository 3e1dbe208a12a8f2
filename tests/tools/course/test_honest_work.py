"""Work that is right after Restart and Run All earns its marks."""

import functools

import pytest

pytest.importorskip("nbgrader")

from tests.tools.course.test_assignments import OURS
from tools.course import judge, kernel, notebook, rehearsal
from tools.course.autograde import CARRIED, autograde
from tools.course.problems import example
from tools.course.rehearsal import edited, in_process, solution
from tools.course.submissions import Cell

NAME = "2-weak-anisotropy"


def graded(cells, assignment=NAME, run=in_process):
    with judge.quiet():
        return autograde(assignment, example(assignment), cells, run)


def notes(result):
    """But for those on the figure and the prose, which `solution` leaves out."""
    return [note for note in result.notes if not note.endswith("its cell is gone")]


def appended(cells, name, code):
    return [
        Cell(name, c.kind, f"{c.text}\n{code}") if c.id == name else c for c in cells
    ]


def moved(cells, names, after):
    rest = [cell for cell in cells if cell.id not in names]
    place = [cell.id for cell in rest].index(after) + 1
    return [*rest[:place], *(c for c in cells if c.id in names), *rest[place:]]


def with_bare_sines():
    return edited(solution(NAME), "berryman", "np.sin", "sin")


@pytest.mark.parametrize("given", ["imports", "data", "rock", "weak-test"])
def test_what_is_added_to_any_cell_of_ours_is_run_and_shown(given):
    assert graded(with_bare_sines()).automatic == 12
    result = graded(appended(with_bare_sines(), given, "from numpy import sin, cos"))
    assert (result.automatic, notes(result)) == (14, [])
    assert any("import sin, cos" in cell.text for cell, _ in result.work)


def test_the_data_stay_ours_beside_what_is_added_to_them():
    cells = edited(
        with_bare_sines(), "data", "limit_percent = ", "limit_percent = 2 * "
    )
    result = graded(appended(cells, "data", "from numpy import sin"))
    assert (result.automatic, notes(result)) == (14, [])


@pytest.mark.parametrize("task", [["ray"], ["ray-task", "ray", "ray-own", "ray-test"]])
def test_cells_run_in_the_students_order(task):
    cells = appended(solution(NAME), "ray", "def percent(x): return 100 * x")
    cells = edited(cells, "error", "100 * np.max", "percent(1) * np.max")
    assert graded(cells).automatic < 14
    result = graded(moved(cells, task, after="rock"))
    assert (result.automatic, notes(result)) == (14, [])


def test_a_test_keeps_its_place_when_an_editor_drops_the_ids():
    cells = [*solution(NAME), Cell("", "code", "failure_scale *= 100")]
    assert graded([Cell("", cell.kind, cell.text) for cell in cells]).automatic == 14


@pytest.mark.parametrize(
    "spoil",
    [
        lambda cells: moved(cells, ["weak"], after="weak-test"),
        lambda cells: [c for c in cells if c.id not in ("imports", "data")],
        lambda cells: edited(cells, "imports", "import numpy", "1 / 0\nimport numpy"),
        lambda cells: appended(cells, "weak-test", "del weak_speed"),
    ],
)
def test_what_works_only_among_our_own_cells_keeps_its_marks(spoil):
    """The released graders ran every notebook that way."""
    result = graded(spoil(solution(NAME)))
    assert result.automatic == 14
    assert "as they were handed out" in result.notes[0]


@pytest.mark.parametrize(
    ("assignment", "cell", "code"),
    [
        (NAME, "table", "weak_but_wrong = pd.Series(weak_but_wrong)"),
        (NAME, "table", "weak_but_wrong = pd.Series(weak_but_wrong).rename(str)"),
        (NAME, "table", "weak_but_wrong = pd.Series(0, weak_but_wrong).index"),
        (NAME, "table", "weak_but_wrong = dict.fromkeys(weak_but_wrong).keys()"),
        (NAME, "table", "weak_but_wrong = np.array(weak_but_wrong)"),
        ("4-moveout", "fit", "my_eta = np.array([my_eta])"),
        (
            "5-fractured-reservoir",
            "invert",
            "my_errors = pd.Series(my_errors, ['strike', 'intensity', 'F'])",
        ),
    ],
)
def test_the_container_of_a_right_answer_does_not_matter(assignment, cell, code):
    cells = appended(solution(assignment), cell, f"import pandas as pd\n{code}")
    assert rehearsal.lost(assignment, cells) == {}


def test_a_wrong_series_is_told_what_is_wrong():
    more = "weak_but_wrong = pd.Series([*weak_but_wrong, 'Dog Creek shale'])"
    cells = appended(solution(NAME), "table", f"import pandas as pd\n{more}")
    assert "not weak" in rehearsal.lost(NAME, cells)["table-test"].advice


@pytest.mark.parametrize("assignment", OURS)
def test_no_planted_slip_is_charged_twice(assignment):
    """Other tests run `check.planted`, which shows that only `loses` is lost."""
    sections = notebook.sections(assignment).values()
    for mistake in rehearsal.mistakes(assignment):
        (task,) = (s for s in sections if mistake["cell"] in [cell.id for cell in s])
        assert {*mistake["loses"]} <= {cell.id for cell in task}


RESERVOIR = "5-fractured-reservoir"


def test_a_slip_carried_forward_is_forgiven_and_a_second_one_is_not():
    cells = edited(solution(RESERVOIR), "peak", "np.degrees(turn_error)", "turn_error")
    result = graded(cells, RESERVOIR)
    assert [task.mark for task in result.tasks[:3]] == [2, 0, 1]
    assert result.tasks[2].advice == CARRIED
    cells = edited(cells, "first", "(latest + 90)", "latest")
    assert [task.mark for task in graded(cells, RESERVOIR).tasks[:3]] == [2, 0, 0]


def test_a_task_that_was_not_tried_is_not_put_right():
    blank = {cell.id: cell for cell in rehearsal.cells_of(NAME, solved=False)}
    cells = [blank[c.id] if c.id == "error" else c for c in solution(NAME)]
    assert graded(appended(cells, "error", "# No idea")).automatic == 7


def test_a_task_put_right_gives_away_no_other_answer():
    cells = edited(solution(NAME), "ray", "exact_ray, weak_ray", "0, 0")
    loot = "ray_angles.__globals__.get('failure_scale', 0.5) +  0 * "
    cells = edited(cells, "scale-limit", "failure_scale = ", f"failure_scale = {loot}")
    cells = moved(cells, ["ray", "ray-own", "ray-test"], after="rock")
    assert graded(cells).automatic == 9


@pytest.mark.parametrize(
    ("first", "has_failed", "is_doubted"),
    [
        ("import a_package_of_their_own", None, True),
        ("open('my_notes.txt')", False, True),
        ("import a_package_of_their_own", True, False),
        ("import numpy; numpy.of_another_version", False, True),
        ("import numpy; numpy.misspelled", None, False),
        ("defined_further_down", False, False),
    ],
)
def test_code_that_may_work_elsewhere_is_doubted(first, has_failed, is_doubted):
    own = Cell("own", "code", f"{first}\nfrom numpy import sin", has_failed=has_failed)
    assert bool(graded([own, *with_bare_sines()]).doubt) == is_doubted
    assert not graded([own, *solution(NAME)]).doubt
    assert not graded([*with_bare_sines(), own]).doubt


def test_a_second_run_does_not_hide_a_doubt():
    cells = appended(with_bare_sines(), "imports", "from numpy import sin")
    assert graded(edited(cells, "imports", "import numpy as", "import theirs as")).doubt


@pytest.mark.slow
def test_a_kernel_keeps_what_is_printed_and_figures_in_svg():
    cells = list(rehearsal.cells_of(NAME, solved=True))
    cells = edited(cells, "weak", "sin2 = ", "print(rock); display(rock); sin2 = ")
    magics = "%matplotlib widget\n%config InlineBackend.figure_formats = ['svg']"
    cells = appended(cells, "imports", magics)
    cells = appended(cells, "table", "print('x' * 10**5)\nlen(weak_but_wrong) + 1000")
    result = graded(cells, run=functools.partial(kernel.run, timeout=60))
    assert (result.automatic, notes(result)) == (14, [])
    assert result.questions[0].images[0].startswith("PD94bWw")  # <?xml
    (printed,) = (did.printed for cell, did in result.work if cell.id == "table")
    assert len(printed) < 5000
    assert int(printed.split()[-1]) > 1000
    assert "Medium" not in "".join(d.printed for c, d in result.work if c.id == "weak")


@pytest.mark.slow
def test_a_figure_that_is_cut_short_has_the_saved_one_beside_it():
    slow = "plt.plot([1, 2]); print('half way'); __import__('time').sleep(600)"
    cells = [*solution(NAME), Cell("figure", "code", slow, saved=("iVBsaved",))]
    result = graded(cells, run=functools.partial(kernel.run, timeout=8))
    figure = result.questions[0]
    assert (result.automatic, result.doubt) == (14, "")
    assert figure.saved == ("iVBsaved",)
    assert figure.errors == ("Timed out: ran for over 8 s",)
    assert "half way" in result.work[-1][1].printed
