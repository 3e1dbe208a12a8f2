"""Decide which file counts for each student, or that only the instructor can."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import PurePosixPath
from typing import Any

from . import Refusal
from .adjustments import Adjustments
from .platforms import Origin, called
from .roster import Roster
from .tracing import Sent


@dataclass
class Case:
    """One student's assignment. With a `hold`, no file counts until it is lifted."""

    assignment: str
    student: str
    is_expected: bool = True  # not if it came only along with other assignments
    counted: Sent | None = None
    hold: str = ""
    rivals: list[Sent] = field(default_factory=list)  # for the instructor to look at
    strays: list[Sent] = field(default_factory=list)  # what cannot be graded
    notes: list[str] = field(default_factory=list)

    @property
    def files(self) -> list[Sent]:
        """The notebook that counts, or else those in dispute."""
        return [self.counted] if self.counted else self.rivals

    @property
    def page(self) -> str:
        return f"feedback/{self.student}/{self.assignment}.html"


def _listed(files: Sequence[Sent]) -> str:
    return ", ".join(sent.file for sent in files)


def _are_strangers(one: Origin, other: Origin) -> bool:
    """Moodle's ids and anonymous ones are new in each download: the name must do."""
    is_renumbered = one.platform == "Moodle" or one.is_anonymous
    if is_renumbered and one.download != other.download:
        return (one.students or one.name) != (other.students or other.name)
    return str(one) != str(other)


def _latest(
    files: Sequence[Sent], due: Mapping[str, datetime]
) -> tuple[Sent | None, str]:
    """The one of a student's own files that counts, or the reason why none does."""
    origins = [sent.origin for sent in files if sent.origin.platform]
    if any(itertools.starmap(_are_strangers, itertools.combinations(origins, 2))):
        senders = ", ".join(f"{sent.file} from {sent.origin}" for sent in files)
        return None, f"its id came from different senders: {senders}"
    worked = [sent for sent in files if sent.work] or list(files)
    is_timed = all(sent.origin.time for sent in worked)
    when: dict[Sent, Any] = {s: s.origin.time if is_timed else 0 for s in worked}
    last = [sent for sent in worked if when[sent] == max(when.values())]
    if len({sent.work for sent in last}) > 1:
        return None, f"nothing says which of these came last: {_listed(last)}"
    copies = [sent for sent in worked if sent.work == last[0].work]
    first = min(copies, key=lambda s: (when[s], not s.is_on_time(due), len(s.others)))
    is_one_download = len({sent.origin.download for sent in worked}) == 1
    if first.others and len(copies) < len(worked) and not is_one_download:
        return None, f"its last version, {first.file}, came with {first.others[0]}"
    return first, ""


def _decide(
    case: Case, files: Sequence[Sent], adjustments: Adjustments, is_canvas: bool
) -> None:
    student = case.student
    chosen = adjustments.of(case.assignment, student).file
    stamped = [sent for sent in files if student in sent.stamped]
    borrowed = [sent for sent in files if not sent.stamped & sent.origin.students]
    borrowed = [sent for sent in borrowed if student in sent.origin.students]
    # An unknown sender may be the student under another name, unless we know better.
    is_known = is_canvas or any(student in sent.origin.students for sent in stamped)
    own = [
        sent
        for sent in stamped
        if student in sent.origin.students
        or sent.origin.is_anonymous
        or not (sent.origin.students or (sent.origin.platform and is_known))
    ]
    foreign = [sent for sent in stamped if sent not in own]
    disputes = [f"{s.file} has this id, but {s.origin} sent it" for s in foreign]
    everyone, files = files, [*own, *foreign, *borrowed]
    if chosen:
        named = [sent for sent in files if sent.file == chosen]
        named = named or [s for s in files if s.file.endswith(f"/{chosen}")]
        named = named or [s for s in files if called(chosen).fullmatch(s.file)]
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
        case.counted, case.hold = _latest(own, adjustments.due)
        case.notes += disputes
        if case.counted and (ids := ", ".join(sorted(case.counted.classmates))):
            case.hold = (
                f"{case.counted.file} also carries the id {ids}: it may be a copy"
            )
            case.counted = None
    elif foreign:
        case.hold = "; ".join(disputes)
    elif namesake := [sent for sent in everyone if student in sent.origin.students]:
        case.hold = (
            f"they or a namesake sent {_listed(namesake)}: the platform's own roster "
            "or Moodle's worksheet would tell"
        )
    if case.hold:
        case.rivals = files
    elif others := [sent for sent in own if sent is not case.counted]:
        case.notes.append(f"the same id is on {_listed(others)}, not counted")


def _neighbours(stray: Sent, notebooks: Sequence[Sent]) -> list[Sent]:
    """The notebooks from a stray file's sender or, if none is known, in its folder."""
    if stray.origin.platform or stray.origin.students:
        sender = str(stray.origin), stray.origin.download
        return [s for s in notebooks if (str(s.origin), s.origin.download) == sender]
    for folder in PurePosixPath(stray.file).parents[:-1]:
        if beside := [s for s in notebooks if s.file.startswith(f"{folder}/")]:
            return beside if len({sent.stamped for sent in beside}) == 1 else []
    return []


def _nearest(stray: Sent, notebooks: Sequence[Sent]) -> set[str]:
    """The assignments in the download that a stray file came in."""
    for folder in PurePosixPath(stray.file).parents:
        beside = (s for s in notebooks if folder in PurePosixPath(s.file).parents)
        if found := {n for s in beside for n in s.purposes or [s.stamp.assignment]}:
            return found
    return set()


def _note_other_weeks(
    cases: Mapping[tuple[str, str], Case], notebooks: Sequence[Sent]
) -> None:
    """Say so where a student may have put a notebook in the wrong week's box."""
    for (assignment, student), case in cases.items():
        if case.counted and case.counted.came_along:
            case.notes.append(f"it came in a download for {case.counted.others[0]}")
        elif not (case.counted or case.hold):
            case.notes += [
                f"they sent {sent.file}, which is {sent.stamp.assignment}"
                for sent in notebooks
                if student in sent.origin.students and assignment in sent.others
            ]


def _hold_for_anonymous(cases: Sequence[Case], files: Sequence[Sent]) -> None:
    """An anonymous sender with no file that counts could be anyone who has none."""
    counted = {case.counted.origin.id for case in cases if case.counted}
    loose = [s for s in files if s.origin.is_anonymous and s.origin.id not in counted]
    for case in cases:
        near = [s for s in loose if not s.purposes or case.assignment in s.purposes]
        if near and not (case.counted or case.hold or case.strays):
            case.hold = f"they may have sent {_listed(near[:3])}, which is anonymous"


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
        is_expected = not all(sent.came_along for sent in theirs)
        theirs = [sent for sent in theirs if not sent.submission.fault]
        for student in sorted(students):
            case = cases[assignment, student] = Case(assignment, student, is_expected)
            _decide(case, theirs, adjustments, roster.is_canvas)

    _note_other_weeks(cases, notebooks)
    orphans = []
    for stray in (sent for sent in files if sent.submission.fault):
        beside = _neighbours(stray, notebooks)
        students = set(stray.origin.students or stray.stamped)
        students = students or students.union(*(sent.stamped for sent in beside))
        assignments = _nearest(stray, stamped)
        assignments |= {sent.stamp.assignment for sent in beside}
        if stray.stamped:
            assignments = {stray.stamp.assignment}
        keys = [(a, s) for a in assignments for s in students if (a, s) in cases]
        for key in keys:
            cases[key].strays.append(stray)
        if not keys:
            orphans.append(stray)
    _hold_for_anonymous(list(cases.values()), files)
    return list(cases.values()), orphans
