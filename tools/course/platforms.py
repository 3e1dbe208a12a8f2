"""Who sent a file, and when, by the learning platform's own record.

Canvas and Moodle put the sender in each file's name. The time is in Moodle's grading
worksheet, or in a table that the instructor supplies. A file's own date is no record.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path, PurePosixPath

from . import Refusal, tables, times
from .roster import ID_COLUMNS, MOODLE_IDS, Roster
from .submissions import Submission

_CANVAS_FILE = r"_([1-9]\d*_.*\.\w+|text\.html|link\.html)"
_FORMS = (
    ("Moodle", r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_.*"),
    ("Canvas", r"(?P<late>LATE_|late_)?(?P<name>anon)_(?P<id>[^\W_]+)" + _CANVAS_FILE),
    (
        "Canvas",
        r"(?P<name>[^\WA-Z]+?)_(?P<late>LATE_|late_)?"
        r"(?!20\d\d_[01]?\d_[0-3]?\d(?!\d))"  # a date, in a name that a student chose
        r"(?P<id>[1-9]\d*)" + _CANVAS_FILE,
    ),
)
_WORKSHEET = {"identifier", "lastmodifiedsubmission"}
_SUBMITTED = ("submitted", "submittedat")
_STUDENT = ("student", *ID_COLUMNS)


@dataclass(frozen=True)
class Origin:
    """What is known of a file's sender. `students` are those on the roster who fit."""

    platform: str = ""
    id: str = ""
    name: str = ""
    download: str = ""  # the folder or the archive that the platform made
    students: frozenset[str] = frozenset()
    is_late: bool | None = None  # by the platform's own due date
    time: datetime | None = None
    upload: str = ""  # the platform's name for what was sent

    @property
    def is_anonymous(self) -> bool:
        return self.name == "anon" and not self.students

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


def called(name: str) -> re.Pattern[str]:
    """Matches a path up to this name, before which a platform may put its own words."""
    return re.compile(rf"(.*/|.*\d_|.*_file_)?{re.escape(name)}(?=/|$)")


def _is_download(name: str) -> bool:
    return any(re.fullmatch(form, name) for _, form in _FORMS)


def _is_record(names: list[str]) -> bool:
    is_timed = {*_SUBMITTED} & {*names} and {"file", *_STUDENT} & {*names}
    return bool(is_timed or {*names} >= _WORKSHEET)


class Record:
    """The platform's record of a folder of submissions."""

    def __init__(
        self, folder: Path, roster: Roster, files: Sequence[Submission]
    ) -> None:
        """Read the tables in folders that a class shares, where no student writes."""
        self.roster, self.tables, self.entries = roster, list[str](), list[_Entry]()
        self._files = [one.file for one in files if one.stamp]
        self._timed: dict[str, str] = {}  # what each row of a table has been used for
        self._unread: list[Path] = []
        self._stamps = defaultdict[PurePosixPath, set[str]](set)  # below each folder
        shared, own = {PurePosixPath()}, set[PurePosixPath]()
        for one in files:
            path = PurePosixPath(one.file)
            parts = [*path.parents[::-1], path]
            if sent := [part for part in parts if _is_download(part.name)]:
                shared |= set(sent[0].parents)
                own |= set(parts[parts.index(sent[0]) :])
            if one.stamp:
                for parent in path.parents:
                    self._stamps[parent].add(one.stamp.student)
        shared |= {parent for parent, ids in self._stamps.items() if len(ids) > 1}
        for path in (PurePosixPath(one.file) for one in files):
            is_table = path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")
            if is_table and path not in own and (folder / path).is_file():
                self._read(folder, path, is_trusted=path.parent in shared)

    def _read(self, folder: Path, file: PurePosixPath, is_trusted: bool) -> None:
        try:
            table = tables.read(folder / file, _is_record, "times")
        except Refusal as error:
            if is_trusted and not isinstance(error, tables.NoTable):
                raise
            return
        if not is_trusted:
            self._unread.append(folder / file)
            return
        self.tables.append(str(file))
        for number, row in table:
            where = f"{folder / file}, row {number}"
            columns = (*_SUBMITTED, "lastmodifiedsubmission")
            text = next(row[c] for c in columns if c in row)
            time = times.parse(text, where) if text.strip("-' ") else None
            self.entries.append(_Entry(file.parent, where, row, time))

    def notices(self) -> Iterator[str]:
        """What was read and what was not, once `origin` has seen every file."""
        for table in self.tables:
            yield f"Times are from {table}"
        for path in self._unread:
            yield f"{path} is among one student's files, so it is not read. Move it up"
        for entry in self.entries:
            is_used = "identifier" in entry.row or entry.where in self._timed
            if entry.time and not is_used:
                yield f"{entry.where}, matches no file, so its time is not used"

    @property
    def times(self) -> dict[str, datetime]:
        """Every time, by its place."""
        return {entry.where: entry.time for entry in self.entries if entry.time}

    def _named(self, part: PurePosixPath, entries: Sequence[_Entry]) -> Origin | None:
        """What the name of a file or a folder says of its sender."""
        matches = ((name, re.fullmatch(form, part.name)) for name, form in _FORMS)
        platform, found = next((pair for pair in matches if pair[1]), ("", None))
        if not found:
            return None
        number, roster, time, is_late = found["id"], self.roster, None, None
        students = roster.with_name(found["name"])
        if platform == "Canvas":
            if roster.is_canvas:
                students = {s for s in roster if roster.rows[s]["id"] == number}
            if students or not roster or found["name"] == "anon":
                is_late = bool(found["late"])
            elif len(self._stamps[part]) > 1:
                return None  # a whole class's archive, with a name like Canvas's
        for entry in entries if platform == "Moodle" else ():
            if re.findall(r"\d+", entry.row.get("identifier", "")) == [number]:
                ids = (roster.with_id(entry.row.get(c, "")) for c in MOODLE_IDS)
                students = next(filter(None, ids), students)
                time = _later(time, entry.time)
                is_late = " late - " in f"{entry.row.get('status')} - " or is_late
        known = platform, number, found["name"], str(part.parent), frozenset(students)
        return Origin(*known, is_late, time, upload=part.name)

    def origin(self, one: Submission) -> Origin:
        """The outermost name counts, as a student chooses those inside their zip."""
        path = PurePosixPath(one.file)
        near = [entry for entry in self.entries if entry.folder in path.parents]
        depth = max((len(entry.folder.parts) for entry in near), default=0)
        near = [entry for entry in near if len(entry.folder.parts) == depth]
        parts = [*path.parents[::-1], path]
        named = list(filter(None, (self._named(part, near) for part in parts)))
        origin = next((o for o in named if o.students), next(iter(named), Origin()))
        for entry in (entry for entry in near if "identifier" not in entry.row):
            origin = self._by_table(one, origin, entry)
        return origin

    def _by_table(self, one: Submission, origin: Origin, entry: _Entry) -> Origin:
        """The origin with what a row of the instructor's own table says of the file."""
        row, stamp = entry.row, one.stamp
        student = tables.first(row, *_STUDENT)
        students = frozenset(self.roster.with_id(student) or filter(None, [student]))
        timed = replace(origin, time=_later(origin.time, entry.time))
        if listed := row.get("file", "").replace("\\", "/"):
            name = called(listed)
            is_anothers = (
                students and origin.students and not students & origin.students
            )
            if is_anothers or not name.match(one.file):
                return origin
            if len({m[0] for m in map(name.match, self._files) if m}) < 2:
                self._timed[entry.where] = listed
                return replace(timed, students=origin.students or students)
            if not student:
                raise Refusal(
                    f"{entry.where}: several files are called {listed!r}. Add its "
                    "folder, or a column called student"
                )
        if not stamp or row.get("assignment", "") not in ("", stamp.assignment):
            return origin
        owners = origin.students or self.roster.with_id(stamp.student)
        if not students & (owners or {stamp.student}):
            return origin
        use = origin.download if origin.platform else stamp.assignment
        first_use = self._timed.setdefault(entry.where, use)
        if first_use != use and not row.get("assignment"):
            raise Refusal(
                f"{entry.where}, could be the time of {use} or of "
                f"{first_use}: add a column called assignment"
            )
        return timed


def _later(*times: datetime | None) -> datetime | None:
    return max(filter(None, times), default=None)
