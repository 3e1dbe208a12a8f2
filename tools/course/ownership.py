"""Decide which file counts for each student, or that only the instructor can."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from . import Refusal
from .adjustments import Adjustments
from .answers import own_text
from .notebook import Stamp
from .platforms import Origin, Record
from .roster import Roster
from .submissions import Submission


@dataclass(frozen=True, eq=False)
class Sent:
    """A file, with the platform's word on it and the students whose id it carries."""

    submission: Submission
    origin: Origin
    stamped: frozenset[str]

    @property
    def file(self) -> str:
        return self.submission.file

    @property
    def stamp(self) -> Stamp:
        assert self.submission.stamp
        return self.submission.stamp

    @property
    def work(self) -> str:
        """All that the student wrote, which is the same in a copy of the file."""
        cells = self.submission.cells
        texts = (own_text(self.stamp.assignment, c) + "".join(c.images) for c in cells)
        return "\n".join(filter(str.strip, texts))


@dataclass
class Case:
    """One student's assignment. With a `hold`, no file counts until it is lifted."""

    assignment: str
    student: str
    counted: Sent | None = None
    hold: str = ""
    rivals: list[Sent] = field(default_factory=list)  # for the instructor to look at
    strays: list[Sent] = field(default_factory=list)  # what cannot be graded
    notes: list[str] = field(default_factory=list)


def trace(files: Sequence[Submission], record: Record, roster: Roster) -> list[Sent]:
    """Each file with its origin, but for the record's own tables."""
    traced = []
    for one in (file for file in files if file.file not in record.tables):
        if not (stamp := one.stamp):
            traced.append(Sent(one, record.origin(one.file), frozenset()))
            continue
        origin = record.origin(one.file, stamp.assignment, stamp.student)
        stamped = frozenset(roster.with_id(stamp.student) or {stamp.student})
        traced.append(Sent(one, origin, stamped & origin.students or stamped))
    return traced


def _listed(files: Sequence[Sent]) -> str:
    return ", ".join(sent.file for sent in files)


def _latest(files: Sequence[Sent]) -> tuple[Sent | None, str]:
    """The one of a student's own files that counts, or the reason why none does."""
    if len({str(sent.origin) for sent in files if sent.origin.platform}) > 1:
        senders = ", ".join(f"{sent.file} from {sent.origin}" for sent in files)
        return None, f"its id came from different senders: {senders}"
    # A student who sends a whole folder sends old and untouched notebooks too.
    versions = defaultdict(list)
    for sent in files:
        versions[sent.work].append(sent)
    if len(versions) > 1:
        versions.pop("", None)
    for clock in ("time", "is_late"):
        if all(getattr(sent.origin, clock) is not None for sent in files):
            when = {sent: getattr(sent.origin, clock) for sent in files}
            firsts = [min(same, key=when.__getitem__) for same in versions.values()]
            last = [s for s in firsts if when[s] == max(map(when.__getitem__, firsts))]
            if len(last) == 1:
                return last[0], ""
            break
    if len(versions) == 1:
        return next(iter(versions.values()))[0], ""
    return None, f"nothing says which of these came last: {_listed(files)}"


def _decide(case: Case, files: Sequence[Sent], chosen: str, is_canvas: bool) -> None:
    student = case.student
    stamped = [sent for sent in files if student in sent.stamped]
    borrowed = [sent for sent in files if not sent.stamped & sent.origin.students]
    borrowed = [sent for sent in borrowed if student in sent.origin.students]
    # An unknown sender may be the student under another name, unless we know better.
    is_known = is_canvas or any(student in sent.origin.students for sent in stamped)
    own = [
        sent
        for sent in stamped
        if student in sent.origin.students
        or not (sent.origin.students or (sent.origin.platform and is_known))
    ]
    foreign = [sent for sent in stamped if sent not in own]
    disputes = [f"{s.file} has this id, but {s.origin} sent it" for s in foreign]
    files = [*own, *foreign, *borrowed]
    if chosen:
        named = [sent for sent in files if sent.file == chosen]
        named = named or [s for s in files if s.file.endswith(f"/{chosen}")]
        if len(named) != 1:
            raise Refusal(
                f"the override for {student} in {case.assignment} names the file "
                f"{chosen!r}, which must be just one of: {_listed(files) or 'none'}"
            )
        case.counted = named[0]
    elif borrowed:
        case.hold = "; ".join(
            f"they sent {s.file}, which has the id {s.stamp.student}" for s in borrowed
        )
    elif shared := [sent for sent in own if len(sent.stamped) > 1]:
        case.hold = f"several students have the id on {_listed(shared)}"
    elif own:
        case.counted, case.hold = _latest(own)
        case.notes += disputes
    else:
        case.hold = "; ".join(disputes)
    if case.hold:
        case.rivals = files
    elif others := [sent for sent in own if sent is not case.counted]:
        case.notes.append(f"the same id is on {_listed(others)}, not counted")


def _neighbours(stray: Sent, notebooks: Sequence[Sent]) -> list[Sent]:
    """The notebooks from a stray file's sender or, if none is known, in its folder."""
    if stray.origin.platform or stray.origin.students:
        return [sent for sent in notebooks if str(sent.origin) == str(stray.origin)]
    for folder in PurePosixPath(stray.file).parents[:-1]:
        if beside := [s for s in notebooks if s.file.startswith(f"{folder}/")]:
            return beside if len({sent.stamped for sent in beside}) == 1 else []
    return []


def _nearest(stray: Sent, notebooks: Sequence[Sent]) -> set[str]:
    """The assignments in the download that a stray file came in."""
    for folder in PurePosixPath(stray.file).parents:
        beside = (s for s in notebooks if folder in PurePosixPath(s.file).parents)
        if found := {sent.stamp.assignment for sent in beside}:
            return found
    return set()


def settle(
    files: Sequence[Sent], roster: Roster, adjustments: Adjustments
) -> tuple[list[Case], list[Sent]]:
    """A case for each student and assignment, and the files that are nobody's."""
    stamped = [sent for sent in files if sent.stamped]
    notebooks = [sent for sent in stamped if not sent.submission.fault]
    cases: dict[tuple[str, str], Case] = {}
    for assignment in sorted({sent.stamp.assignment for sent in stamped}):
        theirs = [sent for sent in stamped if sent.stamp.assignment == assignment]
        students = set(roster).union(*(s.stamped | s.origin.students for s in theirs))
        theirs = [sent for sent in theirs if not sent.submission.fault]
        for student in sorted(students):
            case = cases[assignment, student] = Case(assignment, student)
            chosen = adjustments.of(assignment, student).file
            _decide(case, theirs, chosen, roster.is_canvas)

    orphans = []
    for stray in (sent for sent in files if sent.submission.fault):
        beside = _neighbours(stray, notebooks)
        students = set(stray.origin.students or stray.stamped)
        students = students or students.union(*(sent.stamped for sent in beside))
        assignments = _nearest(stray, stamped)
        if stray.stamped:
            assignments = {stray.stamp.assignment}
        keys = [(a, s) for a in assignments for s in students if (a, s) in cases]
        for key in keys:
            cases[key].strays.append(stray)
        if not keys:
            orphans.append(stray)
    return list(cases.values()), orphans
