"""Follow the page "Re-run a figure" in an empty folder, with its own commands."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import ROOT, manual
from tests.support.oracle import eigen_solve

pytestmark = pytest.mark.slow

PAGE = (ROOT / "book/start/rerun-a-figure.md").read_text(encoding="utf-8")
ONE_DENSITY, SEVERAL, ROCKS, FROM_A_FILE, CELL, PAPERMILL = (
    text for _, text in manual.blocks(PAGE)
)
(DOWNLOAD,) = re.findall(r"\{download\}`.*?</(.*?)>`", PAGE)
(PDF,) = re.findall(r"`(\S+\.pdf)`", PAGE)
(CREDIT,) = re.findall(r"^> (.*)", PAGE, flags=re.MULTILINE)


@pytest.fixture
def notebook(tmp_path):
    return Path(shutil.copy(ROOT / DOWNLOAD, tmp_path))


def run(command, folder):
    """Run the command, and return what it prints."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = {**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"}
    done = subprocess.run(
        shlex.split(command), cwd=folder, env=env, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert "unknown parameter" not in done.stderr
    return done.stdout


def words(notebook):
    """All the prose that an executed notebook has computed."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    return " ".join(
        "".join(o.get("data", {}).get("text/markdown", "")) for o in outputs
    )


def assert_figure_shows(folder, densities):
    assert (folder / PDF).read_bytes().startswith(b"%PDF")
    curves = pd.read_csv((folder / PDF).with_suffix(".csv"))
    exact = curves[curves.curve.str.startswith("exact, ")].groupby("curve")
    assert list(exact.groups) == [f"exact, crack density {d}" for d in densities]
    for density, (_, curve) in zip(densities, exact, strict=True):
        speed, *_ = eigen_solve(ti.berryman_model(1, density), 90 - curve.x, "SV")
        assert_allclose(curve.y, speed, rtol=1e-9)


def test_by_the_command(tmp_path):
    assert run(ONE_DENSITY, tmp_path).splitlines()[1] == CREDIT
    assert_figure_shows(tmp_path, [0.15])
    run(SEVERAL, tmp_path)
    assert_figure_shows(tmp_path, [0.03, 0.15])


def test_on_other_rocks(tmp_path):
    for line, name in zip(ROCKS.splitlines(), ["Taylor", "My shale"], strict=True):
        assert name in run(line, tmp_path).splitlines()[0]


def test_on_a_sample_of_a_file(tmp_path):
    *_, shown = (run(line, tmp_path) for line in FROM_A_FILE.splitlines())
    assert "shale A, pressure 40 MPa" in shown


def test_by_papermill(notebook):
    run(PAPERMILL, notebook.parent)
    assert_figure_shows(notebook.parent, [0.15])
    said = words(notebook.with_name("out.ipynb"))
    assert "You have changed the parameters" in said and "✓ Reconstructed" not in said


def test_by_editing_the_first_code_cell(notebook):
    content = json.loads(notebook.read_text(encoding="utf-8"))
    next(c for c in content["cells"] if c["cell_type"] == "code")["source"] = CELL
    notebook.write_text(json.dumps(content), encoding="utf-8")
    run(f"papermill {notebook.name} out.ipynb", notebook.parent)
    assert "After Berryman (2007)" in words(notebook.with_name("out.ipynb"))
    assert_figure_shows(notebook.parent, [0.15])
