"""Chapters and assignments on ordinary Python, at Pyodide's versions."""

import os
import shutil
import subprocess
from pathlib import Path

import nbformat
import pandas as pd
import pytest

from tests.support import pyodide
from tiseis_lib import example_file
from tools import lite, notebooks, wheel
from tools.course import problems
from tools.course.notebook import for_student
from tools.site import downloads

RUNNER = Path(__file__).with_name("run_confined.py")


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """A Python that has just what a reader's browser loads."""
    name = "python" + pyodide.lock()["info"]["python"].rpartition(".")[0]
    if not shutil.which(name):
        pytest.fail(f"Pyodide is {name}: install that, and put it on the PATH")
    folder = tmp_path_factory.mktemp("pyodide")
    subprocess.run([name, "-m", "venv", folder], check=True)
    pins = pyodide.pins(pyodide.with_dependencies([*lite.FROM_PYODIDE, "ipython"]))
    wheels = [wheel.build(folder), *lite.carried_wheels()]
    pip = [folder / "bin" / "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, *pins, *wheels], check=True)
    # IPython imports pexpect, for which the kernel has an empty stand-in.
    (next(folder.glob("lib/*/site-packages")) / "pexpect.py").touch()
    return folder / "bin" / "python"


def run_notebook(python, content, folder, parameters=""):
    (folder / "chapter.ipynb").write_bytes(content)
    done = subprocess.run(
        [python, RUNNER, "chapter.ipynb", f"output_dir = 'saved'; {parameters}"],
        cwd=folder,
        env={**os.environ, "MPLBACKEND": "module://matplotlib_inline.backend_inline"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    assert done.stderr == ""  # a reader would see it as a warning


def run(python, name, folder, parameters):
    run_notebook(python, downloads.for_readers(name, None), folder, parameters)
    assert list(folder.glob("saved/*.png"))


@pytest.mark.parametrize("name", problems.assignments())
def test_an_assignments_solution_passes_its_self_checks(name, python, tmp_path):
    solved = for_student(name, "s001", problems.EXAMPLE_SECRET, solved=True)
    run_notebook(python, nbformat.writes(solved).encode(), tmp_path)


@pytest.mark.parametrize("name", notebooks.notebooks())
def test_a_chapter_runs(name, python, tmp_path):
    run(python, name, tmp_path, "")


@pytest.mark.parametrize(
    ("chapter", "example"),
    [("rock", "rocks"), ("lab", "lab"), ("picks", "picks")],
)
def test_a_chapter_takes_a_workbook(chapter, example, python, tmp_path):
    table = pd.read_csv(example_file(f"{example}.csv"), comment="#")
    table.to_excel(tmp_path / "mine.xlsx", index=False)
    run(python, f"notebooks/your-data/{chapter}", tmp_path, "file = 'mine.xlsx'")


@pytest.mark.parametrize(
    ("chapter", "more"), [("log", ""), ("moveout", "overburden = 2500; block = 50")]
)
def test_a_chapter_takes_a_log(chapter, more, python, tmp_path):
    shutil.copy(example_file("well.las"), tmp_path / "mine.las")
    run(
        python, f"notebooks/your-data/{chapter}", tmp_path, f"file = 'mine.las'; {more}"
    )


@pytest.mark.parametrize(
    ("code", "refusal"),
    [
        ("import threading; threading.Thread().start()", "can't start new thread"),
        ("import subprocess; subprocess.run('true')", "does not support processes"),
    ],
)
def test_threads_and_processes_are_refused(code, refusal, python, tmp_path):
    with pytest.raises(AssertionError, match=refusal):
        run(python, "notebooks/start/welcome", tmp_path, code)
