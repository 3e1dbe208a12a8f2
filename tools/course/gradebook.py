"""A row for each student and a column for each assignment, for Canvas and Moodle."""

import re
from collections.abc import Sequence
from pathlib import Path

from . import tables
from .marks import Mark
from .notebook import out_of, title
from .roster import Roster

Marks = dict[str, dict[str, Mark]]  # by assignment, and then by student

_MOODLE_IDS = {
    "ID number": ("idnumber",),
    "Username": ("username",),
    "Email address": ("emailaddress", "email"),
}


def _canvas_column(assignment: str, roster: Roster) -> tuple[str, float]:
    """The export's own column, if it has our name or title, and what it is out of."""
    ours = {tables.reduced(assignment), tables.reduced(title(assignment))}
    for column, points in roster.points.items():
        if tables.reduced(re.sub(r" \(\d+\)$", "", column)) in ours:
            is_number = re.fullmatch(r"\d+([.,]\d+)?", points)
            most = float(points.replace(",", ".")) if is_number else 0
            return column, most or out_of(assignment)
    return assignment, out_of(assignment)


def _canvas(path: Path, marks: Marks, roster: Roster) -> list[str]:
    """Canvas looks a student up by ID first, so only its own id may stand there."""
    columns = {name: _canvas_column(name, roster) for name in marks}
    rows: list[dict[str, object]] = [
        {"Student": "    Points Possible", **dict(columns.values())}
    ]
    for student, row in roster.rows.items():
        cells: dict[str, object] = {
            "Student": roster[student] or student,
            "ID": row["id"] if roster.is_canvas else "",
            "SIS User ID": row.get("sisuserid") if roster.is_canvas else student,
            "SIS Login ID": tables.first(row, "sisloginid", "username", "login"),
            "Section": row.get("section"),
        }
        for name, (column, most) in columns.items():
            mark = marks[name].get(student)
            if mark and mark.status == "excused":
                cells[column] = "EX"
            elif mark and mark.final is not None:
                cells[column] = round(mark.final * most / out_of(name), 2)
        rows.append(cells)
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    tables.write(path, [*header, *(column for column, _ in columns.values())], rows)
    return [
        f"Canvas has {column} out of {most:g}, so its marks there are scaled to that"
        for name, (column, most) in columns.items()
        if most != out_of(name)
    ]


def _moodle(path: Path, marks: Marks, roster: Roster) -> None:
    """Only ids that everyone has: Moodle's import does not refuse an empty one."""
    ids = {
        heading: {
            student: tables.first(row, *names) for student, row in roster.rows.items()
        }
        for heading, names in _MOODLE_IDS.items()
    }
    ids = {heading: found for heading, found in ids.items() if all(found.values())}
    if not any(found == {s: s for s in roster} for found in ids.values()) and not (
        ids and any("idnumber" in row for row in roster.rows.values())
    ):
        ids = {"ID number": {student: student for student in roster}} | ids
    rows = []
    for student, name in roster.items():
        cells: dict[str, object] = {"Full name": name}
        cells |= {heading: found[student] for heading, found in ids.items()}
        for assignment, own in marks.items():
            cells[assignment] = own[student].final if student in own else None
        rows.append(cells)
    tables.write(path, ["Full name", *ids, *marks], rows)


def write(folder: Path, listed: Sequence[Mark], roster: Roster) -> list[str]:
    """Write both gradebooks, and return what the instructor should know of them."""
    marks: Marks = {}
    for mark in (mark for mark in listed if mark.student):
        marks.setdefault(mark.assignment, {})[mark.student] = mark
    students = sorted({mark.student for mark in listed if mark.student})
    roster = roster or Roster(dict.fromkeys(students, ""))
    notices = _canvas(folder / "gradebook-canvas.csv", marks, roster)
    _moodle(folder / "gradebook-moodle.csv", marks, roster)
    for assignment, own in marks.items():
        theirs = [own[student] for student in roster if student in own]
        zeros = sum(m.status == "missing" and m.final is not None for m in theirs)
        empty = sum(m.final is None and m.status != "excused" for m in theirs)
        notices.append(
            f"{assignment}: {len(theirs) - zeros - empty} settled, {zeros} given 0 as "
            f"missing, {empty} left empty"
        )
    if others := [student for student in students if student not in roster]:
        notices.append(f"Left out, as they are not on the roster: {', '.join(others)}")
    return notices
