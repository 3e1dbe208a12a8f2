"""Write what the students get, and beside it the solutions that they do not."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import nbformat

from . import ROOT, SOURCES, Refusal, lint
from .notebook import for_student
from .problems import ASSIGNMENTS


def build_wheel(folder: Path) -> Path:
    """Build from a copy, so that no stale build gets in and none is left behind."""
    with tempfile.TemporaryDirectory() as copy:
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, copy)
        for name in ("tiseis_lib", "data", "notebooks"):
            clutter = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(ROOT / name, Path(copy, name), ignore=clutter)
        pip = subprocess.run(
            [sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", folder, copy],
            capture_output=True,
            text=True,
        )
    if pip.returncode:
        raise Refusal(
            "pip could not build the wheel. It needs a package index, for "
            f"setuptools. It said:\n{pip.stderr[-2000:]}"
        )
    return next(folder.glob("*.whl"))


def release(students: Iterable[str], secret: str, output: Path) -> None:
    """Replace `release/` and `solutions/` in the output folder, once both are made."""
    faults = [f"{name}: {fault}" for name in ASSIGNMENTS for fault in lint.faults(name)]
    if faults := [*lint.strays(), *faults]:
        raise Refusal("\n".join(faults))
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=output) as temporary:
        new = Path(temporary)
        wheel = build_wheel(new / "release")
        page = (SOURCES / "SETUP.md").read_text(encoding="utf-8")
        page = page.replace("{wheel}", wheel.name)
        (new / "release" / "SETUP.md").write_text(page, encoding="utf-8")
        for student in students:
            for part, solved in (("release", False), ("solutions", True)):
                (new / part / student).mkdir(parents=True)
                for assignment in ASSIGNMENTS:
                    notebook = for_student(assignment, student, secret, solved=solved)
                    nbformat.write(
                        notebook, new / part / student / f"{assignment}.ipynb"
                    )
        for part in ("release", "solutions"):
            if (output / part).exists():
                shutil.rmtree(output / part)
            (new / part).rename(output / part)
