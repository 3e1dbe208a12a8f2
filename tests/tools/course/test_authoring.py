"""An instructor's own assignment: the guide works, and the check names each fault."""

import csv
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("nbgrader")

import nbformat

from tools.course import (
    ROOT,
    SOURCES,
    Refusal,
    answers,
    check,
    judge,
    lint,
    notebook,
    problems,
    rehearsal,
    release,
)
from tools.course.__main__ import main

GUIDE = (ROOT / "book/course/new-assignment.md").read_text(encoding="utf-8")


def from_the_panel(text, name, **flags):
    """A cell as JupyterLab saves it: nbgrader has the id, and the cell a random one."""
    grading = {"grade": False, "solution": False, "locked": False, "task": False}
    grading |= {"grade_id": name, "schema_version": 3, **flags}
    return nbformat.v4.new_code_cell(text, metadata={"nbgrader": grading})


@pytest.mark.slow
def test_the_guide_can_be_followed(tmp_path, monkeypatch):
    monkeypatch.delenv("COURSE_SECRET", raising=False)
    for name in ("tools", "course"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in [
        "Makefile",
        "pyproject.toml",
        "README.md",
        "LICENSE",
        "tiseis_lib",
        "data",
    ]:
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "notebooks").symlink_to(ROOT / "notebooks")
    folder = tmp_path / "course/6-cube"
    shutil.rmtree(folder, ignore_errors=True)  # a reader may have followed it already

    def run(line):
        installed = [
            "-s",
            "-o",
            ".venv/has-course",
            f"BIN={Path(sys.executable).parent}",
        ]
        command = [*line.split(), *installed]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    blocks = re.findall(r"^```\w+\n(.*?)^```", GUIDE, re.M | re.S)
    start, problem, task, answer, test, first, shown, mistake, again, hand_out = blocks[
        :-1
    ]
    for line in start.splitlines():
        assert run(line).returncode == 0
    (folder / "problem.py").write_text(problem, encoding="utf-8")
    source = nbformat.read(folder / "source.ipynb", as_version=4)
    place = [cell.source.startswith("## Figure") for cell in source.cells].index(True)
    source.cells[place:place] = [
        nbformat.v4.new_markdown_cell(task),
        from_the_panel(answer, "shear", solution=True),
        from_the_panel(test, "shear-test", grade=True, locked=True, points=2),
    ]
    nbformat.write(source, folder / "source.ipynb")
    done = run(first)
    assert done.returncode
    assert done.stdout == shown
    with (folder / "mistakes.toml").open("a", encoding="utf-8") as file:
        file.write(mistake)
    assert run(again).returncode == run(hand_out).returncode == 0

    built = tmp_path / "_build/course"
    handed_out = (built / "release/s002/6-cube.ipynb").read_text("utf-8")
    assert "sh_across_us = " in handed_out
    assert "truth" not in handed_out
    (tmp_path / "in").mkdir()
    shutil.copy(built / "solutions/s001/6-cube.ipynb", tmp_path / "in/a")
    shutil.copy(built / "release/s002/6-cube.ipynb", tmp_path / "in/b")
    assert run("make grade SUBMISSIONS=in").returncode == 0
    lines = (tmp_path / "in-graded/marks.csv").read_text("utf-8-sig").splitlines()
    rows = [(row["automatic"], row["out of"]) for row in csv.DictReader(lines)]
    assert rows == [("6", "10"), ("0", "10")]


@pytest.mark.slow
def test_an_assignment_in_a_private_folder_goes_with_the_others(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.delenv("COURSE_SECRET", raising=False)
    monkeypatch.setenv("COURSE_ASSIGNMENTS", str(private := tmp_path / "my own"))
    assert main(["new", "9-mine"]) == 2
    private.mkdir()
    assert main(["new", "9-mine"]) == 0
    assert not (SOURCES / "9-mine").exists()
    assert main(["release", "--output", str(tmp_path)]) == 0
    assert {"9-mine", "4-moveout"} < {p.stem for p in tmp_path.glob("release/s001/*")}
    (tmp_path / "in").mkdir()
    shutil.copy(tmp_path / "solutions/s001/9-mine.ipynb", tmp_path / "in")
    grade = ["grade", "--submissions", str(tmp_path / "in")]
    assert main(grade) == 0
    assert "9-mine, s001: 4" in capsys.readouterr().out

    (private / "4-moveout").mkdir()
    assert main(grade) == 2
    assert "rename it" in capsys.readouterr().err
    (private / "4-moveout").rmdir()
    monkeypatch.delenv("COURSE_ASSIGNMENTS")
    main(grade)
    assert "set COURSE_ASSIGNMENTS" in capsys.readouterr().out
    as_in_jupyter = [sys.executable, "../example.py"]
    assert b"truth" in subprocess.check_output(as_in_jupyter, cwd=private / "9-mine")


@pytest.fixture
def draft(tmp_path, monkeypatch):
    """A copy of the template, as the only assignment, checked without a kernel."""
    monkeypatch.setattr(problems, "SOURCES", tmp_path)
    monkeypatch.setattr(
        check.kernel, "run", lambda steps, timeout: rehearsal.in_process(steps)
    )
    yield check.new("draft")
    for cached in (
        *(notebook.source, notebook.blank, problems.script, problems.example),
        *(judge.division, rehearsal.cells_of, answers._given_lines),
    ):
        cached.cache_clear()


def change(path, old, new):
    if path.suffix != ".ipynb":
        text = path.read_text("utf-8")
        assert old in text
        return path.write_text(text.replace(old, new), "utf-8")
    source = nbformat.read(path, as_version=4)
    (cell,) = (cell for cell in source.cells if old in cell.source)
    cell.source = cell.source.replace(old, new)
    nbformat.write(source, path)


SOURCE, PROBLEM, MISTAKES = "source.ipynb", "problem.py", "mistakes.toml"
AGREES = 'selfcheck.agrees(my_epsilon, truth["epsilon"], tolerance=0.001)'


@pytest.mark.parametrize(
    ("file", "old", "new", "stage", "fault"),
    [
        (SOURCE, "%run ../example.py", "truth = {}", lint.faults, "move its code"),
        (
            SOURCE,
            "my_epsilon, 0, 0.5",
            "my_epsilon, 0, truth",
            lint.faults,
            "shows `truth`",
        ),
        (SOURCE, "my_epsilon = ", "my_epsilon = truth, ", lint.faults, "reads `truth`"),
        (SOURCE, 'truth["epsilon"]', 'truth["eps"]', lint.faults, "problem.py lacks"),
        (SOURCE, "- 1 mark: labelled axes.", "", lint.faults, "'figure' is worth 2"),
        (SOURCE, "as plt", "as plt\n### BEGIN SOLUTION", lint.faults, "set its type"),
        (SOURCE, 'cube."\n### END', 'cube."\n ### END', lint.faults, "unindented"),
        (SOURCE, "ok = ", "ok = (", lint.faults, "'core-test', line 3"),
        (
            PROBLEM,
            "(side, ",
            "(epsilon, ",
            lint.faults,
            "the data hold truth['epsilon']",
        ),
        (SOURCE, "** 2 - 1) / 2", "** 2 - 1)", check.solved, "fails 'formula-test'"),
        (SOURCE, "from, 2500,", "from, len,", check.solved, "plain data only"),
        (
            SOURCE,
            AGREES,
            "my_epsilon < 1",
            check.unearned,
            "answer 0.0 passes 'core-test'",
        ),
        (
            SOURCE,
            AGREES,
            "my_epsilon > 0.01",
            check.unearned,
            "numbers pass for another",
        ),
        (
            MISTAKES,
            '"weak formula"',
            '"radians"',
            check.planted,
            "no hint of 'radians'",
        ),
        (MISTAKES, '["core-test"]', '["formula-test"]', check.planted, "should lose"),
        (MISTAKES, 'cell = "core"', 'cell = "cor"', check.planted, "cannot be planted"),
        (
            PROBLEM,
            "round(across, 3)",
            "round(across, 1)",
            check.fair,
            "fails 'core-test' with",
        ),
        (
            PROBLEM,
            'uniform("side", 40, 60), 1',
            "40 + __import__('random').random(), 9",
            check.fair,
            "two sets of data",
        ),
    ],
)
def test_the_check_says_what_is_wrong(draft, file, old, new, stage, fault):
    change(draft / file, old, new)
    assert fault in "\n".join(stage("draft"))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (
            lambda f: change(f / PROBLEM, "/ vp0", "/ vp"),
            r"problem.py, line \d+: NameError",
        ),
        (
            lambda f: change(f / PROBLEM, '(side, "of the cube, mm")', "side"),
            "be a pair",
        ),
        (
            lambda f: change(f / SOURCE, "as plt", "as plt\nplot"),
            "'imports' fails. Name",
        ),
        (lambda f: (f / PROBLEM).unlink(), "problem.py is missing"),
        (lambda f: (f / SOURCE).write_text("{"), "is not a notebook"),
    ],
)
def test_a_broken_folder_is_refused_without_a_traceback(draft, spoil, message, capsys):
    spoil(draft)
    assert main(["check", "draft"]) == 2
    assert re.search(message, capsys.readouterr().err)


@pytest.mark.parametrize(
    ("helper", "fault"),
    [
        ("def misfit(my_epsilon): return 0 * my_epsilon", ""),
        ("def misfit(x): return my_epsilon - x", "A student could replace that"),
    ],
)
def test_a_test_never_relies_on_a_helper_in_the_kernel(draft, helper, fault):
    change(draft / SOURCE, "assert ok,", "assert ok and not misfit(my_epsilon),")
    source = nbformat.read(draft / SOURCE, as_version=4)
    place = [cell.id for cell in source.cells].index("core-test")
    source.cells.insert(place, nbformat.v4.new_code_cell(helper))
    nbformat.write(source, draft / SOURCE)
    assert [fault in found for found in lint.faults("draft")] == [True] * bool(fault)


@pytest.mark.parametrize(
    ("name", "fault"), [("untold", "no task asks for"), ("side_mm", "reads the given")]
)
def test_a_test_reads_only_answers_that_were_asked_for(draft, name, fault):
    change(draft / SOURCE, "my_epsilon = ", f"{name} = 1\nmy_epsilon = ")
    change(draft / SOURCE, "assert ok,", f"assert ok and {name},")
    assert fault in lint.faults("draft")[0]


def test_a_kind_of_cell_that_would_earn_nothing_is_refused(draft):
    source = nbformat.read(draft / SOURCE, as_version=4)
    source.cells.append(from_the_panel("", "essay", task=True, locked=True, points=5))
    nbformat.write(source, draft / SOURCE)
    assert "would earn nothing" in lint.faults("draft")[0]


def test_any_data_can_be_handed_out():
    data = {
        "gaps": np.array([[1, np.nan], [-np.inf, 2]]),
        "names": np.array(["nan", "it's inf"]),
        "flags": np.array([True, False]),
        "rock": {"vp": np.float64(3100.5), "vs": [float("nan")]},
    }
    problem = problems.Problem({name: (value, "") for name, value in data.items()}, {})
    exec(notebook.data_code(problem), names := {"np": np})
    np.testing.assert_equal({name: names[name] for name in data}, data)


def test_a_loose_notebook_or_a_leak_stops_the_release(draft, tmp_path):
    shutil.copy(SOURCES / "_template" / SOURCE, tmp_path / "6-loose.ipynb")
    change(draft / SOURCE, "as plt", "as plt\nprint(truth)")
    with pytest.raises(Refusal, match=r"(?s)6-loose.ipynb is no assignment.*`truth`"):
        release.release(["s001"], "secret", tmp_path / "_out")
    assert not (tmp_path / "_out").exists()


@pytest.mark.parametrize("name", ["draft", "../elsewhere", "two words", "_aside"])
def test_a_new_assignment_never_lands_on_another_or_out_of_sight(draft, name):
    with pytest.raises(Refusal):
        check.new(name)
