"""A rebuild of the book after one edit, against a cold build, in a scratch copy."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Row, seconds

ROOT = Path(__file__).resolve().parent.parent
EDITED = "notebooks/thomsen/weak-anisotropy"


def rebuild() -> Iterator[Row]:
    """Also checks that the edited notebook, and no other, runs again."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "book")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "_build"))
        command = [str(Path(sys.executable).with_name("jupyter-book")), "build", "."]
        command += ["-W", "-n", "--keep-going"]
        logs = []

        def build() -> None:
            logs.append(subprocess.check_output(command, cwd=copy, text=True))

        cold = seconds(build)
        path = copy / f"{EDITED}.ipynb"
        notebook = json.loads(path.read_text(encoding="utf-8"))
        cell = next(c for c in notebook["cells"] if c["cell_type"] == "code")
        cell["source"].append("\nedited = True")
        path.write_text(json.dumps(notebook), encoding="utf-8")
        warm = seconds(build)
    assert logs[1].count("papermill: ") == logs[1].count(f"papermill: {EDITED}") == 1
    yield Row(
        "`make book` after one edit", f"a cold build ({cold:.0f} s)", warm / cold, 0.25
    )
