"""Three students, their work on one assignment, and an instructor who grades it."""

import csv
import functools
import io
import json
import zipfile

import nbformat

from tools.course import adjustments, grade, notebook, roster

SECRET = "a secret for these tests"
NAME = "4-moveout"
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Assignment 4: Moveout (88),Current Score
    Points Possible,,,,,20.00,(read only)
"Núñez, Zoë",4411,007,znunez,GEOP 301,,
"Li, Wei",4412,ab12,wli,GEOP 301,,
"O'Neil, Sam",4413,cd34,soneil,GEOP 301,,
"Student, Test",4499,,0f3c1d5e7a9b2c4d6e8f0a1b3c5d7e9f1a2b3c4d,GEOP 301,,
"""
MOODLE = """\
"First name","Last name","ID number","Email address","Course total (Real)"
Zoë,Núñez,007,zoe@example.org,-
Wei,Li,ab12,wei@example.org,-
Sam,O'Neil,,sam@example.org,-
"""
ZOE, WEI, SAM = "núñezzoë_4411_90{}_", "liwei_4412_91{}_", "oneilsam_4413_92{}_"
PROSE = (
    "The reflector is shallower than the driller thinks, because δ is not zero here."
)


@functools.cache
def stored(student, solved):
    return nbformat.writes(notebook.for_student(NAME, student, SECRET, solved=solved))


def work(student, written="YOUR ANSWER HERE", *, slip=False, edit=lambda cells: None):
    """A notebook that earns 14, or 12 with the slip, and has no figure."""
    made = json.loads(stored(student, True))
    cells = {cell["id"]: cell for cell in made["cells"]}
    cells["figure"]["source"] = "# YOUR CODE HERE\nraise NotImplementedError()"
    cells["written"]["source"] = written
    if slip:
        cells["ray"]["source"] = "reflection = lambda *_: (1, 2)"
    edit(made["cells"])
    return json.dumps(made).encode()


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


class Course:
    def __init__(self, folder):
        self.folder, self.output = folder / "in", folder / "in-graded"

    def grade(self, files=None, listed=CANVAS, adjust=None, timeout=30):
        """The rows of marks.csv, by student."""
        for name, content in (files or {}).items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            raw = content.encode() if isinstance(content, str) else content
            (self.folder / name).write_bytes(raw)
        if adjust is not None:
            self.output.mkdir(exist_ok=True)
            (self.output / adjustments.FILE).write_text(adjust, encoding="utf-8-sig")
        (path := self.folder.with_name("class.csv")).write_text(listed, "utf-8")
        names = roster.read(path) if listed else {}
        grade.grade(self.folder, names, SECRET, self.output, timeout)
        return {row["student"]: row for row in self.table("marks.csv")}

    def text(self, name):
        return (self.output / name).read_text("utf-8-sig")

    def table(self, name):
        return list(csv.DictReader(io.StringIO(self.text(name))))


def verdicts(rows):
    return {student: (row["status"], row["total"]) for student, row in rows.items()}


def override(student, *lines):
    head = f'[[override]]\nstudent = "{student}"\nassignment = "{NAME}"'
    return "\n".join([head, 'reason = "<b>Agreed</b>"', *lines, ""])


def worksheet(*rows):
    lines = ["Identifier,Full name,Email address,Status,Last modified (submission)"]
    lines += [
        f'Participant {n},{name},{mail},,"{time}"' for n, name, mail, time in rows
    ]
    return "\n".join(lines)
