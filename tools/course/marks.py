"""A student's final mark: tests, marker, lateness and overrides together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from . import times
from .adjustments import FILE, Adjustments, Override
from .autograde import Result
from .history import History
from .notebook import out_of
from .ownership import Case
from .sheet import Entry
from .tracing import Sent

COLUMNS = (
    *("student", "name", "assignment", "automatic", "written", "total", "out of"),
    *("status", "notes", "file", "submitted", "late penalty", "override", "similar"),
)
MOST_LISTED = 5  # of the stray files in a note
_CHOOSE = f"Name the `file`, or give a `total`, in {FILE}"
_GIVE = f"Give a `total` in {FILE}"
_CHANGE = f"Change its override in {FILE}, if only in its `reason`"


@dataclass
class Mark:
    """A row of `marks.csv`. `final` is what goes to the gradebook, if anything does."""

    student: str
    assignment: str
    status: str
    automatic: float | None = None
    written: float | None = None
    total: float | None = None
    final: float | None = None
    file: str = ""
    submitted: datetime | None = None
    days_late: int = 0
    penalty: float = 0.0
    override: Override = field(default_factory=Override)
    notes: list[str] = field(default_factory=list)
    similar: list[str] = field(default_factory=list)

    def row(self, name: str) -> dict[str, object]:
        """The values under `COLUMNS`."""
        values = (
            *(self.student, name, self.assignment, self.automatic, self.written),
            *(self.total, out_of(self.assignment) if self.assignment else None),
            *(self.status, "; ".join(self.notes), self.file),
            self.submitted and times.show(self.submitted),
            *(self.penalty or None, self.override.reason, "; ".join(self.similar)),
        )
        return dict(zip(COLUMNS, values, strict=True))


def _strays(files: Sequence[Sent]) -> list[str]:
    notes = [f"{s.file} is not graded: {s.submission.fault}" for s in files]
    if len(notes) > MOST_LISTED:
        notes[MOST_LISTED:] = [f"nor are {len(notes) - MOST_LISTED} more files"]
    return notes


def _apply_lateness(mark: Mark, sent: Sent, adjustments: Adjustments) -> str:
    """Set the penalty, or return the reason why it cannot be known."""
    due, origin, late = mark.override.due, sent.origin, adjustments.late
    mark.submitted = mark.override.submitted or origin.time
    if due and mark.submitted:
        mark.days_late = late.days(due, mark.submitted)
        mark.penalty = round(late.share(mark.days_late) * out_of(mark.assignment), 2)
        if mark.days_late:
            mark.notes.append(f"{mark.days_late} day{'s' * (mark.days_late > 1)} late")
    elif due and late.percent_per_day and not sent.is_on_time(adjustments.due):
        known = f"{origin.platform} calls it late, but " if origin.is_late else ""
        if sent.others:
            known = f"its download may be for {' or '.join(sent.others)}, and "
        return f"{known}nothing says when it came: give `submitted` in {FILE}"
    elif origin.is_late:
        mark.notes.append(f"{origin.platform} calls it late")
    return ""


def final(
    case: Case,
    result: Result | None,
    entries: Sequence[Entry],
    adjustments: Adjustments,
    history: History,
) -> Mark:
    """The mark of a case, from the result and the sheet's entries for its file."""
    override = adjustments.of(case.assignment, case.student)
    mark = Mark(case.student, case.assignment, "missing", override=override)
    holds, doubt = [], ""
    if case.counted and result:
        mark.file, mark.automatic = case.counted.file, result.automatic
        mark.written = float(sum(entry.mark or 0 for entry in entries))
        is_open = any(entry.mark is None for entry in entries)
        mark.status, doubt = "to mark" if is_open else "complete", result.doubt
        mark.notes += result.notes
        holds.append(_apply_lateness(mark, case.counted, adjustments))
    elif case.hold:
        holds.append(f"{case.hold}. {_CHOOSE if case.rivals else _GIVE}")
    else:
        mark.automatic = mark.written = 0.0
        if case.strays:
            mark.status, mark.file = "unreadable", case.strays[0].file
    mark.notes += [*case.notes, *_strays(case.strays)]

    earned = (mark.automatic or 0) + (mark.written or 0)
    mark.penalty = min(mark.penalty, earned)
    total = round(max(earned - mark.penalty + override.add, 0), 2)
    if total > (most := out_of(case.assignment)) and not override.extra_credit:
        holds.append(
            f"{total:g} of {most:g}: set `extra_credit`, or make `add` smaller"
        )
    if override.total is not None:
        mark.status, total, mark.penalty, holds = "complete", override.total, 0.0, []
    work = "".join(sent.work for sent in case.files)
    key = f"{case.assignment}/{case.student}"
    if reason := history.hold(key, mark.automatic, work, doubt, override):
        remedy = _CHOOSE if result else _GIVE
        holds.insert(0, f"{reason}. {_CHANGE if override.word else remedy}")
    if doubt not in ("", reason):
        mark.notes.append(doubt)

    if override.excused:
        mark.status = "excused"
    elif any(holds):
        mark.status = "held"
        mark.notes[:0] = filter(None, holds)
    else:
        mark.total = total
    is_over = not override.due or override.due < datetime.now(override.due.tzinfo)
    is_decided = override.total is not None or override.add != 0
    is_due = work or is_decided or (is_over and case.is_expected)
    if is_due and mark.status in ("complete", "missing"):
        mark.final = mark.total
    return mark


def orphan(sent: Sent) -> Mark:
    """The row of a file that is nobody's."""
    return Mark("", "", "unreadable", file=sent.file, notes=[sent.submission.fault])
