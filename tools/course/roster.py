"""The class list."""

import re
import unicodedata
from pathlib import Path

from . import SOURCES, Refusal, tables

EXAMPLE = SOURCES / "example-roster.csv"

# In order of preference. They cover the exports of the usual learning platforms.
ID_COLUMNS = (
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "sisuserid"),
    *("userid", "username", "login", "email", "emailaddress"),
)
NAME_COLUMNS = ("name", "fullname", "studentname", "student")
NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")


def is_id(text: str) -> bool:
    """Whether the text can be an id, and so the name of a folder on any system."""
    return bool(re.fullmatch(r"\w([\w.@+' -]{0,62}\w)?", text))


def read(path: Path) -> dict[str, str]:
    """Each student's name by id. Ids are text: 007 is not 7."""
    rows = tables.read(
        path,
        lambda names: any(name in ID_COLUMNS for name in names),
        "a column called id (or student id, username or email)",
    )
    if not rows:
        raise Refusal(f"{path} lists no students")
    present = [name for name in ID_COLUMNS if name in rows[0][1]]
    column = next((c for c in present if any(row[c] for _, row in rows)), present[0])
    students: dict[str, str] = {}
    seen: dict[str, int] = {}
    for number, row in rows:
        student = unicodedata.normalize("NFC", row[column])
        name = next((row[c] for c in NAME_COLUMNS if row.get(c)), "")
        name = name or " ".join(row[c] for c in NAME_PARTS if row.get(c))
        where = f"{path}, row {number}"
        if not student and name == "Points Possible":  # a line of Canvas's gradebook
            continue
        if not student:
            raise Refusal(f"{where}, has no id: give it one, or delete the row")
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+|\d+[.,]0+", student, re.I):
            raise Refusal(
                f"{where}: a spreadsheet has turned an id into the number {student}. "
                "Format that column as text, and enter the ids again"
            )
        if not is_id(student):
            raise Refusal(
                f"{where}: {student!r} cannot be an id. Use up to 64 letters and "
                "digits, with any of . _ - + @ between them"
            )
        if (first := seen.setdefault(student.casefold(), number)) != number:
            raise Refusal(f"{where}, repeats the id {student!r} of row {first}")
        students[student] = " ".join(name.split())
    return students
