"""Grading a class again, against its first pass."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Row, seconds
from .rebuild import ROOT

STUDENTS = [f"s{number:03}" for number in range(60)]
ASSIGNMENT = "2-weak-anisotropy.ipynb"


def _course(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "tools.course", *map(str, arguments)]
    env = os.environ | {"COURSE_SECRET": "a secret for this benchmark"}
    subprocess.check_output(command, cwd=ROOT, env=env)


def regrade() -> Iterator[Row]:
    """Everyone hands in the model answer. Also checks that the marks stay the same."""
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch)
        (roster := top / "class.csv").write_text("\n".join(["id", *STUDENTS]))
        _course("release", "--roster", roster, "--output", top)
        (sent := top / "sent").mkdir()
        for student in STUDENTS:
            shutil.copy(top / "solutions" / student / ASSIGNMENT, sent / student)
        marks = []

        def grade() -> None:
            _course("grade", "--submissions", sent, "--roster", roster)
            marks.append((top / "sent-graded" / "marks.csv").read_bytes())

        first, again = seconds(grade), seconds(grade)
    assert marks[0] == marks[1]
    against = f"its first pass ({first:.0f} s)"
    yield Row("`make grade` on an unchanged class of 60", against, again / first, 0.1)
