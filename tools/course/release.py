"""Write what the students get, and beside it the solutions that they do not."""

import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

import nbformat

from .. import wheel
from . import SOURCES, Refusal, lint
from .notebook import for_student
from .problems import ASSIGNMENTS


def release(students: Iterable[str], secret: str, output: Path) -> None:
    """Replace `release/` and `solutions/` in the output folder, once both are made."""
    faults = [f"{name}: {fault}" for name in ASSIGNMENTS for fault in lint.faults(name)]
    if faults := [*lint.strays(), *faults]:
        raise Refusal("\n".join(faults))
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=output) as temporary:
        new = Path(temporary)
        wheel.build(new / "release")
        page = (SOURCES / "SETUP.md").read_text(encoding="utf-8")
        page = page.replace("{wheel}", wheel.NAME)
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
