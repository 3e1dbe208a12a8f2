"""Who sent a file, and when, by the learning platform's own record.

Canvas and Moodle put the sender in each file's name. The time is in Moodle's grading
worksheet, or in a table that the instructor supplies. A file's own date is no record.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path, PurePosixPath

from . import tables, times
from .roster import ID_COLUMNS, MOODLE_IDS, Roster

_NAMES = {
    "Moodle": re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_.*"),
    "Canvas": re.compile(
        r"(?P<name>[^\WA-Z]+?)_(?P<late>LATE_|late_)?(?P<id>\d+)_"
        r"(\d+_.*\.\w+|text\.html|link\.html)"
    ),
}
_WORKSHEET = {"identifier", "lastmodifiedsubmission"}
_SUBMITTED = ("submitted", "submittedat")
_STUDENT = ("student", *ID_COLUMNS)


@dataclass(frozen=True)
class Origin:
    """What is known of a file's sender. `students` are those on the roster who fit."""

    platform: str = ""
    id: str = ""
    name: str = ""
    students: frozenset[str] = frozenset()
    is_late: bool | None = None  # by Canvas's own due date
    time: datetime | None = None

    def __str__(self) -> str:
        if len(self.students) == 1:
            return min(self.students)
        return f"{self.name} ({self.platform} id {self.id})"


@dataclass(frozen=True)
class _Entry:
    """A row of a worksheet or a table of times. It speaks for its own folder alone."""

    folder: PurePosixPath
    where: str
    row: dict[str, str]
    time: datetime | None


def _is_download(name: str) -> bool:
    return any(pattern.fullmatch(name) for pattern in _NAMES.values())


def _is_record(names: list[str]) -> bool:
    is_timed = {*_SUBMITTED} & {*names} and {"file", *_STUDENT} & {*names}
    return bool(is_timed or {*names} >= _WORKSHEET)


class Record:
    """The platform's record of a folder of submissions."""

    def __init__(self, folder: Path, roster: Roster, files: Sequence[str]) -> None:
        """Read the tables beside the downloads, where no student can put one."""
        self.roster, self.tables, self.entries = roster, list[str](), list[_Entry]()
        places = {PurePosixPath()}
        for file in map(PurePosixPath, files):
            for part in (
                p for p in [*file.parents[::-1], file] if _is_download(p.name)
            ):
                places |= {part.parent, *part.parent.parents}
                break
        for file in map(PurePosixPath, files):
            is_table = file.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")
            is_ours = file.parent in places and not _is_download(file.name)
            if is_table and is_ours and (folder / file).is_file():
                self._read(folder, file)

    def _read(self, folder: Path, file: PurePosixPath) -> None:
        try:
            table = tables.read(folder / file, _is_record, "times")
        except tables.NoTable:
            return
        self.tables.append(str(file))
        for number, row in table:
            where = f"{folder / file}, row {number}"
            columns = (*_SUBMITTED, "lastmodifiedsubmission")
            text = next(row[c] for c in columns if c in row)
            time = times.parse(text, where) if text.strip("-' ") else None
            self.entries.append(_Entry(file.parent, where, row, time))

    @property
    def times(self) -> dict[str, datetime]:
        """Every time, by its place."""
        return {entry.where: entry.time for entry in self.entries if entry.time}

    def _named(self, part: str, entries: Sequence[_Entry]) -> Origin | None:
        for platform, pattern in _NAMES.items():
            if found := pattern.fullmatch(part):
                number, roster = found["id"], self.roster
                students = roster.with_name(found["name"])
                origin = Origin(platform, number, found["name"])
                if platform == "Canvas":
                    origin = replace(origin, is_late=bool(found["late"]))
                    if roster.is_canvas:
                        students = {s for s in roster if roster.rows[s]["id"] == number}
                for entry in entries if platform == "Moodle" else ():
                    if re.findall(r"\d+", entry.row.get("identifier", "")) == [number]:
                        ids = (roster.with_id(entry.row.get(c, "")) for c in MOODLE_IDS)
                        students = next(filter(None, ids), students)
                        origin = replace(origin, time=_later(origin.time, entry.time))
                return replace(origin, students=frozenset(students))
        return None

    def origin(self, file: str, assignment: str = "", stamp: str = "") -> Origin:
        """The outermost name counts, since a student chooses those inside their zip."""
        path = PurePosixPath(file)
        near = [entry for entry in self.entries if entry.folder in path.parents]
        depth = max((len(entry.folder.parts) for entry in near), default=0)
        near = [entry for entry in near if len(entry.folder.parts) == depth]
        named = list(filter(None, (self._named(part, near) for part in path.parts)))
        origin = next((o for o in named if o.students), next(iter(named), Origin()))
        owners = origin.students or self.roster.with_id(stamp) or {stamp}
        for entry in (e for e in near if "identifier" not in e.row):
            student = next(filter(None, map(entry.row.get, _STUDENT)), "")
            students = frozenset(
                self.roster.with_id(student) or filter(None, [student])
            )
            if listed := entry.row.get("file", "").replace("\\", "/"):
                if f"/{listed}/" not in f"/{file}/":
                    continue
                origin = replace(origin, students=students or origin.students)
            elif not students & owners or (
                entry.row.get("assignment", "") not in ("", assignment)
            ):
                continue
            origin = replace(origin, time=_later(origin.time, entry.time))
        return origin


def _later(*times: datetime | None) -> datetime | None:
    return max(filter(None, times), default=None)
