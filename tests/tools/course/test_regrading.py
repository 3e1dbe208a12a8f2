"""Grading again: what is kept, and that no mark falls without the instructor's word."""

import shutil

import pytest

pytest.importorskip("nbgrader")

from tests.tools.course.classroom import NAME, PROSE, override, verdicts, work
from tools.course import kernel, rehearsal, results

FIGURE = {"output_type": "display_data", "data": {"image/png": "iVBsaved"}}


def drawn(code="print('drawn')", outputs=()):
    return lambda cells: cells[-3].update(source=code, outputs=list(outputs))


def marked(course, sheet, *marks):
    """Fill a sheet in, as a second marker would, with a sheet of their own."""
    keys = [row["key"] for row in course.table(f"{sheet}.csv")]
    rows = [f"{key},{mark},Good start" for key, mark in zip(keys, marks, strict=True)]
    text = "\n".join(["key,mark,comment", *rows])
    (course.output / f"{sheet}-mine.csv").write_text(text)


def gradebook(course):
    return course.table("gradebook-moodle.csv")[0][NAME]


def test_a_result_is_kept_until_the_notebook_or_the_edition_changes(
    course, monkeypatch
):
    course.grade({"a": work("007"), "b": work("ab12")})
    page = course.text(f"feedback/007/{NAME}.html")
    (course.folder / "a").rename(course.folder / "renamed")
    course.grade()
    assert (course.runs, course.text(f"feedback/007/{NAME}.html")) == (2, page)
    course.grade({"b": work("ab12", PROSE)})
    assert course.runs == 3
    monkeypatch.setattr(results, "_edition", lambda assignment: "another")
    course.grade()
    assert course.runs == 5


def test_the_edition_covers_the_assignments_files(tmp_path, monkeypatch):
    shutil.copytree(results.assignments()[NAME], tmp_path / "mine")
    monkeypatch.setenv("COURSE_ASSIGNMENTS", str(tmp_path))
    before = results._edition("mine")
    (tmp_path / "mine/table.csv").write_text("1")
    assert results._edition("mine") != before


def test_a_kept_result_that_was_altered_is_not_opened(course):
    course.grade({"a": work("007")})
    (kept,) = course.output.glob("kept/*")
    kept.write_bytes(kept.read_bytes().replace(b"Task 1", b"Task 9"))
    course.grade()
    assert course.runs == 2


@pytest.fixture
def slow(course, monkeypatch):
    """The first task's cell takes a minute."""

    def run(steps, timeout):
        course.runs += 1
        is_cut = [timeout < 60 and "def reflection" in str(step) for step in steps]
        cut = kernel.Outcome(kernel.TIMED_OUT, f"ran for over {timeout} s")
        done = rehearsal.in_process(
            ["" if c else s for s, c in zip(steps, is_cut, strict=True)]
        )
        return [cut if c else outcome for outcome, c in zip(done, is_cut, strict=True)]

    monkeypatch.setattr(kernel, "run", run)


@pytest.mark.usefixtures("slow")
def test_slow_work_is_held_and_keeps_what_a_longer_limit_gave_it(course):
    row = course.grade({"a": work("007")})["007"]
    assert (row["status"], row["automatic"], gradebook(course)) == ("held", "12", "")
    assert verdicts(course.grade(timeout=120))["007"] == ("complete", "14")
    assert verdicts(course.grade())["007"] == ("complete", "14")
    assert course.runs == 2


@pytest.mark.parametrize("is_recorded", [True, False])
def test_a_mark_that_falls_is_held_until_the_instructor_speaks(course, is_recorded):
    extension = override("007", "due = 2999-01-01")
    course.grade({"a": work("007")})
    shutil.rmtree(course.output / "kept")
    if not is_recorded:  # as the released graders left it
        (course.output / "history.json").unlink()
    for adjust in ("", extension):
        row = course.grade({"a": work("007", slip=True)}, adjust=adjust)["007"]
        assert (row["status"], gradebook(course)) == ("held", "")
        assert "earned 14 before, and earns 12 now" in row["notes"]
    for adjust in (override("007", 'file = "a"'), ""):
        assert verdicts(course.grade(adjust=adjust))["007"] == ("complete", "12")


def test_a_file_that_goes_missing_does_not_become_a_zero(course):
    course.grade({"a": work("007"), "b": work("ab12")})
    (course.folder / "a").unlink()
    assert verdicts(course.grade())["007"] == ("held", "")
    (course.output / "history.json").unlink()  # the guide's way to accept them all
    assert verdicts(course.grade())["007"] == ("missing", "0")


def test_a_new_version_shows_the_old_marks_and_does_not_inherit_an_override(course):
    course.grade({"a": work("007", PROSE, slip=True, edit=drawn())})
    marked(course, "marking-sheet", 2, 4)
    course.grade(adjust=(two_more := override("007", "add = 2")))
    assert gradebook(course) == "20"

    course.grade({"a": work("007", PROSE, edit=drawn())})
    (row,) = course.table("marking-sheet-2.csv")
    assert (row["question"], row["earlier"]) == ("figure", "2 of 2. Good start")
    assert "2 of 2. Good start" in course.text(f"questions/{NAME}-figure.html")
    marked(course, "marking-sheet-2", 2)
    assert "for an earlier version" in course.grade()["007"]["notes"]
    assert gradebook(course) == ""
    assert "22 of 20" in course.grade(adjust=f'{two_more}file = "a"')["007"]["notes"]
    assert gradebook(course) == ""
    course.grade(adjust=f"{two_more}extra_credit = true\nfile = 'a'")
    assert gradebook(course) == "22"
    course.grade(adjust="")
    assert gradebook(course) == "20"


@pytest.mark.parametrize("name", ["a", "beside it"])
def test_a_total_that_was_set_for_an_earlier_version_is_held(course, name):
    course.grade({"a": work("007", slip=True)}, adjust=override("007", "total = 13"))
    assert verdicts(course.grade({name: work("007")}))["007"] == ("held", "")
    rows = course.grade(adjust=override("007", "total = 15"))
    assert (
        verdicts(rows)["007"] == verdicts(course.grade())["007"] == ("complete", "15")
    )


@pytest.mark.usefixtures("slow")
def test_an_override_for_something_else_settles_no_doubt(course):
    bonus = override("007", "add = 1")
    for _ in range(2):
        row = course.grade({"a": work("007")}, adjust=bonus)["007"]
        assert row["status"] == "held"
        assert "if only in its `reason`" in row["notes"]
    rows = course.grade(adjust=bonus.replace("Agreed", "Seen"))
    assert (
        verdicts(rows)["007"] == verdicts(course.grade())["007"] == ("complete", "13")
    )
    assert "Timed out" in rows["007"]["notes"]


def test_a_mark_survives_a_figure_that_is_newly_found_elsewhere(course):
    def elsewhere(*outputs):
        cell = {"cell_type": "code", "source": "x = 1", "outputs": outputs}
        return lambda cells: cells.insert(1, cell)

    course.grade({"a": work("007", edit=elsewhere())})
    marked(course, "marking-sheet", 2, 0)
    rows = course.grade({"a": work("007", edit=elsewhere(FIGURE))})
    assert verdicts(rows)["007"] == ("complete", "16")


def test_an_answer_that_was_marked_and_then_emptied_waits_for_the_marker(course):
    course.grade({"a": work("007", PROSE)})
    marked(course, "marking-sheet", 0, 3)
    assert course.grade({"a": work("007")})["007"]["status"] == "to mark"


@pytest.mark.parametrize("is_elsewhere", [False, True])
def test_a_saved_figure_is_shown_as_saved_with_the_error(course, is_elsewhere):
    def elsewhere(cells):
        cells.append({"cell_type": "code", "source": "1 / 0", "outputs": [FIGURE]})
        cells.insert(1, cells.pop())

    edit = elsewhere if is_elsewhere else drawn("1 / 0", [FIGURE])
    assert course.grade({"a": work("007", edit=edit)})["007"]["status"] == "to mark"
    for page in (f"questions/{NAME}-figure.html", f"feedback/007/{NAME}.html"):
        html = course.text(page)
        assert "No figure" not in html
        assert html.index("ZeroDivisionError") < html.index("Saved in the notebook")
        assert html.index("Saved in the notebook") < html.index("base64,iVBsaved")
