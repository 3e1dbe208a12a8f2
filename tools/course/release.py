"""Write what the students get, and beside it the solutions that they do not."""

import shutil
import tempfile
from pathlib import Path

import nbformat

from .. import wheel
from . import SOURCES, Refusal, lint, website
from .notebook import for_student, solve
from .problems import assignments
from .roster import Roster


def release(students: Roster, secret: str, output: Path, url: str = "") -> None:
    """Replace each part of the output once all are made. With a URL, one is a site."""
    faults = [
        f"{name}: {fault}" for name in assignments() for fault in lint.faults(name)
    ]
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
            for part in ("release", "solutions"):
                (new / part / student).mkdir(parents=True)
            for name in assignments():
                notebook = for_student(name, student, secret)
                nbformat.write(notebook, new / "release" / student / f"{name}.ipynb")
                solve(name, notebook)
                nbformat.write(notebook, new / "solutions" / student / f"{name}.ipynb")
        if url:
            website.build(students, secret, url, new)
        elif (output / website.FOLDER).is_dir():  # it would hold the old notebooks
            shutil.rmtree(output / website.FOLDER)
            (output / website.TABLE).unlink(missing_ok=True)
        for made in list(new.iterdir()):
            if (output / made.name).is_dir():
                shutil.rmtree(output / made.name)
            made.replace(output / made.name)
