"""The class list: a plain one, or as Canvas or Moodle exports it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from . import SOURCES, Refusal, tables

EXAMPLE = SOURCES / "example-roster.csv"

# In order of preference.
ID_COLUMNS = (
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "sisuserid"),
    *("userid", "username", "login", "sisloginid", "email", "emailaddress"),
)
CANVAS_IDS = ("sisuserid", "sisloginid", "id")  # the last is Canvas's own
MOODLE_IDS = ("idnumber", "username", "emailaddress")
NAME_COLUMNS = ("name", "fullname", "studentname", "student")
NAME_PARTS = ("firstname", "givenname", "lastname", "surname", "familyname")


def is_id(text: str) -> bool:
    """Whether the text can be an id, and so the name of a folder on any system."""
    return bool(re.fullmatch(r"\w([\w.@+' -]{0,62}\w)?", text))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _letters(name: str) -> str:
    return tables.reduced(unicodedata.normalize("NFKD", name))


class Roster(dict[str, str]):
    """Each student's name by id, with all else that the file says of them."""

    def __init__(self, names: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.rows: dict[str, dict[str, str]] = {}
        self.is_canvas = False
        self.points: dict[str, str] = {}  # Canvas's columns, and what each is out of
        self._letters: dict[str, str] = {}
        self._aliases = defaultdict[str, set[str]](set)
        for student, name in (names or {}).items():
            self.add(student, name, {})

    def add(self, student: str, name: str, row: dict[str, str]) -> None:
        self[student], self.rows[student] = name, row
        if name:
            self._letters[student] = _letters(name)
        for alias in filter(None, [student, *map(row.get, ID_COLUMNS)]):
            self._aliases[_folded(alias)].add(student)

    def with_id(self, text: str) -> set[str]:
        """Who has this id, in any column: older notebooks carry Canvas's own."""
        return set(self._aliases.get(_folded(text), ()))

    def with_name(self, name: str) -> set[str]:
        """Who has this name, with the family name first or last."""
        wanted = _letters(name)
        return {
            s
            for s, n in self._letters.items()
            if len(n) == len(wanted) and wanted in 2 * n
        }


def _name(row: Mapping[str, str]) -> str:
    name = tables.first(row, *NAME_COLUMNS)
    return " ".join((name or " ".join(row.get(c, "") for c in NAME_PARTS)).split())


def _is_test_student(row: Mapping[str, str]) -> bool:
    """Canvas's stand-in for the teacher has a hash for a login, in any language."""
    is_named = _letters(_name(row)) in ("studenttest", "teststudent")
    is_hashed = re.fullmatch(r"[0-9a-f]{40}", row.get("sisloginid", ""))
    return not row.get("sisuserid") and bool(is_named or is_hashed)


def _checked(student: str, where: str) -> str:
    if not student:
        raise Refusal(f"{where}, has no id: give it one, or delete the row")
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+|\d+[.,]0+", student, re.I):
        raise Refusal(
            f"{where}: a spreadsheet has turned an id into the number {student}. "
            "Format that column as text, and enter the ids again"
        )
    if not is_id(student := unicodedata.normalize("NFC", student)):
        raise Refusal(
            f"{where}: {student!r} cannot be an id. Use up to 64 letters and "
            "digits, with any of . _ - + @ between them"
        )
    return student


def read(path: Path) -> Roster:
    """The students of a file. Ids are text: 007 is not 7."""
    table = tables.read(
        path,
        lambda names: any(name in ID_COLUMNS for name in names),
        "a column called id (or student id, username or email)",
    )
    roster, header = Roster(), list(map(tables.reduced, table.header))
    roster.is_canvas = "id" in header and bool({"sisuserid", "sisloginid"} & {*header})
    columns = [c for c in ID_COLUMNS if any(row.get(c) for _, row in table)][:1]
    # On a platform, a student who was added by hand may lack the first id.
    if roster.is_canvas:
        columns = list(CANVAS_IDS)
    elif "emailaddress" in header and {*columns} <= {*MOODLE_IDS}:
        columns = list(MOODLE_IDS)
    seen: dict[str, int] = {}
    for number, row in table:
        student, name = tables.first(row, *columns), _name(row)
        if not student and name == "Points Possible":
            roster.points = {c: row[tables.reduced(c)] for c in table.header}
        elif roster.is_canvas and (_is_test_student(row) or not (student or name)):
            continue  # the row with neither gives each column's posting policy
        else:
            student = _checked(student, where := f"{path}, row {number}")
            if (first := seen.setdefault(student.casefold(), number)) != number:
                raise Refusal(f"{where}, repeats the id {student!r} of row {first}")
            roster.add(student, name, row)
    if not roster:
        raise Refusal(f"{path} lists no students")
    return roster
