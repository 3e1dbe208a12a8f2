"""Releasing and grading from end to end, with real kernels."""

import csv
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

pytest.importorskip("nbformat")

import nbformat

from tools import ROOT
from tools.course import kernel
from tools.course.__main__ import main
from tools.course.notebook import points, role, source
from tools.course.problems import assignments

pytest.importorskip("nbgrader", reason="install the extra: pip install -e '.[course]'")
pytestmark = pytest.mark.slow

SECRET = "a secret for these tests"
STUDENTS = ["007", "blank", "careless", "cut", "absent"]
ANSWER = '=1+1 <script src="https://example.org/x.js"></script>; δ, "quoted"'


@pytest.fixture(autouse=True)
def _secret(monkeypatch):
    monkeypatch.setenv("COURSE_SECRET", SECRET)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my course")
    roster = folder / "class list.csv"
    roster.write_text("id,name\n" + "".join(f"{s},<b>{s}</b>\n" for s in STUDENTS))
    (folder / "release" / "former student").mkdir(parents=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COURSE_SECRET", SECRET)
        assert main(["release", "--roster", str(roster), "--output", str(folder)]) == 0
    return folder


def hand_in(course, student, assignment, path, edits=()):
    solved = course / "solutions" / student / f"{assignment}.ipynb"
    notebook = nbformat.read(solved, as_version=4)
    for cell_id, old, new in edits:
        (cell,) = (cell for cell in notebook.cells if cell.id == cell_id)
        assert old in cell.source
        cell.source = cell.source.replace(old, new, 1)
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def automatic(assignment):
    cells = source(assignment).cells
    return sum(points(cell) for cell in cells if role(cell) == "test")


def grade(folder, *options):
    assert main(["grade", "--submissions", str(folder), *map(str, options)]) == 0
    return table(folder.with_name(f"{folder.name}-graded") / "marks.csv")


def test_the_release_holds_the_notebooks_the_wheel_and_the_page(course):
    release = course / "release"
    (wheel,) = release.glob("*.whl")
    assert {p.name for p in release.iterdir()} == {*STUDENTS, "SETUP.md", wheel.name}
    assert {p.stem for p in (release / "007").iterdir()} == set(assignments())
    assert f"pip install {wheel.name}" in (release / "SETUP.md").read_text("utf-8")
    packed = zipfile.ZipFile(wheel).namelist()
    assert {"tiseis_lib/selfcheck.py", "tiseis_lib/data/thomsen-table1.csv"} < {*packed}
    assert not [name for name in packed if "course" in name]
    assert not [name for name in packed if any(a in name for a in assignments())]
    for path in course.rglob("*.*"):
        assert SECRET.encode() not in path.read_bytes()


def test_solutions_get_all_the_marks_and_untouched_notebooks_none(course, tmp_path):
    folder = tmp_path / "all"
    for i, assignment in enumerate(assignments()):
        hand_in(course, "007", assignment, folder / f"late_{i}_final (1).ipynb")
        shutil.copy(
            course / "release/blank" / f"{assignment}.ipynb", folder / f"{i}.txt"
        )
    rows = grade(folder)
    assert [(r["assignment"], r["student"], r["total"], r["status"]) for r in rows] == [
        (assignment, *expected)
        for assignment in sorted(assignments())
        for expected in (
            ("007", f"{automatic(assignment):g}", "to mark"),
            ("blank", "0", "complete"),
        )
    ]
    assert not any(row["notes"] for row in rows)
    for assignment in assignments():
        page = tmp_path / "all-graded/feedback/007" / f"{assignment}.html"
        assert page.read_text("utf-8").count("<img") == 1
        assert 'class="error"' not in page.read_text("utf-8")


def test_a_bad_submission_costs_only_its_own_marks(course, tmp_path):
    folder = tmp_path / "week 4"
    hand_in(course, "007", "4-moveout", folder / "good.ipynb")
    mistakes = [
        ("ray", "leg.ray_angle", "phase_angle"),
        ("convert", "(stretch - 1) / 2", "vnmo / vp0 - 1"),
        ("isotropic", "short_spread =", "import os; os._exit(1)\nshort_spread ="),
        ("figure", "near_t0,", "while True: print('x' * 99)\nnear_t0,"),
    ]
    hand_in(course, "careless", "4-moveout", folder / "careless.ipynb", mistakes)
    whole = (course / "solutions/cut/4-moveout.ipynb").read_bytes()
    (folder / "cut.ipynb").write_bytes(whole[: len(whole) // 2])
    (folder / "essay.pdf").write_bytes(b"%PDF-1.7\xff")
    rows = grade(folder, "--roster", course / "class list.csv", "--timeout", 5)
    assert {row["student"]: (row["total"], row["status"]) for row in rows} == {
        "007": ("14", "to mark"),
        "careless": ("", "held"),  # the kernel might not have died for them
        "cut": ("0", "unreadable"),
        "blank": ("0", "missing"),
        "absent": ("0", "missing"),
        "": ("", "unreadable"),
    }
    assert rows[1]["automatic"] == "8"
    assert rows[1]["notes"].endswith("a cell timed out; a cell crashed")
    page = tmp_path / "week 4-graded/feedback/careless/4-moveout.html"
    for words in ("the ray angle", "weak formula", "the kernel died", "over 5 s"):
        assert words in page.read_text("utf-8")
    assert "truth" not in page.read_text("utf-8")


def test_the_sheet_is_merged_and_never_written_again(course, tmp_path):
    folder, output = tmp_path / "in", tmp_path / "in-graded"
    hand_in(course, "007", "4-moveout", folder / "a", [("written", "The", ANSWER)])
    grade(folder, "--roster", course / "class list.csv")
    path = output / "marking-sheet.csv"
    figure, written = table(path)
    assert written["answer"].startswith(f"'{ANSWER}")
    assert "1 mark" in written["rubric"]

    figure |= {"student": "7", "mark": "2"}
    written |= {"student": "7", "mark": "2,5", "comment": "Très <bien>"}
    with path.open("w", encoding="cp1252", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, sorted(figure), delimiter=";")
        writer.writeheader()
        writer.writerows([written, figure])
    saved = path.read_bytes()

    hand_in(course, "absent", "4-moveout", folder / "late")
    shutil.copy(course / "release/007/4-moveout.ipynb", folder / "0 same id")
    rows = grade(folder, "--roster", course / "class list.csv")
    assert path.read_bytes() == saved
    assert [rows[0][c] for c in ("written", "total", "status")] == [
        "4.5",
        "18.5",
        "complete",
    ]
    assert "0 same id" in rows[0]["notes"]
    assert {row["student"] for row in table(output / "marking-sheet-2.csv")} == {
        "absent"
    }
    page = (output / "feedback/007/4-moveout.html").read_text("utf-8")
    assert "18.5 of 20" in page
    assert "Très &lt;bien&gt;" in page
    assert not re.search(r"<(script|link|b)\b|(src|href)=\"(?!data:)", page)


def test_a_kernel_has_no_secret_or_history_and_is_replaced_when_lost(monkeypatch):
    monkeypatch.setenv("MAKEFLAGS", f"-- COURSE_SECRET={SECRET}")
    monkeypatch.setattr(kernel, "GRACE_SECONDS", 2)
    outcomes = kernel.run(
        [
            f"import os; assert {SECRET!r} not in str(os.environ) and not os.listdir()",
            "assert not any(In)",
            "input()",
            "import signal, time; signal.signal(2, signal.SIG_IGN); time.sleep(600)",
            "exit()",
            "assert os",
        ],
        timeout=5,
    )
    errors = [outcome.error for outcome in outcomes]
    assert errors == ["", "", "StdinNotImplementedError", *[kernel.CRASHED] * 2, ""]


def test_a_message_that_breaks_the_protocol_fails_only_its_own_cell():
    odd = "get_ipython().payload_manager.write_payload({'a': 1})"
    outcomes = kernel.run(["x = 1", odd, "assert x"], timeout=30)
    assert [outcome.error for outcome in outcomes] == ["", kernel.CRASHED, ""]


def test_the_wrong_secret_is_refused_before_any_mark(
    course, tmp_path, monkeypatch, capsys
):
    hand_in(course, "007", "4-moveout", tmp_path / "in" / "a.ipynb")
    monkeypatch.delenv("COURSE_SECRET")
    assert main(["grade", "--submissions", str(tmp_path / "in")]) == 2
    assert "Set COURSE_SECRET" in capsys.readouterr().err
    assert not list(tmp_path.rglob("*.csv"))


def test_a_real_roster_needs_the_secret(tmp_path, monkeypatch):
    monkeypatch.delenv("COURSE_SECRET")
    (tmp_path / "class.csv").write_text("id\ns1\n")
    options = ["--roster", tmp_path / "class.csv", "--output", tmp_path / "out"]
    command = [sys.executable, "-m", "tools.course", "release", *options]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("error: a real roster needs COURSE_SECRET")
    assert not (tmp_path / "out").exists()


def test_a_notebook_and_a_sheet_of_the_first_release_give_the_same_marks(tmp_path):
    """All three files were written by the commit 4bbb708, and the sheet then marked."""
    stored = ROOT / "tests/inputs/format-1"
    for folder, name in (
        ("in", "half-finished.ipynb"),
        ("in-graded", "marking-sheet.csv"),
    ):
        (tmp_path / folder).mkdir()
        shutil.copy(stored / name, tmp_path / folder)
    (then,), (now,) = table(stored / "marks.csv"), grade(tmp_path / "in")
    assert list(now.items())[: len(then)] == list(then.items())
    assert (now["automatic"], now["total"], now["status"]) == ("6", "8", "complete")
    (sheet,) = (tmp_path / "in-graded").glob("marking-sheet*")
    assert sheet.read_bytes() == (stored / sheet.name).read_bytes()
    page = (tmp_path / "in-graded/feedback/007/4-moveout.html").read_text("utf-8")
    assert "How many metres?" in page


def test_a_class_graded_by_the_second_release_keeps_all_that_it_had(tmp_path):
    """It has an added import, an answer below its test, and a figure out of place."""
    shutil.copytree(
        ROOT / "tests/inputs/format-1/course-f1650ba", top := tmp_path / "c"
    )
    (then,), (now,) = table(top / "in-graded/marks.csv"), grade(top / "in")
    assert (then["automatic"], then["total"]) == ("4", "5")
    assert (now["automatic"], now["total"]) == ("6", "7")  # the import now runs
    for column in ("written", "status", "submitted", "late penalty", "override"):
        assert now[column] == then[column]
    assert len(list(top.glob("in-graded/marking-sheet*"))) == 1
