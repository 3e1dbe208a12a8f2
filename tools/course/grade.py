"""Grade a folder of submissions, from its files to the gradebook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from . import (
    ROOT,
    Refusal,
    adjustments,
    marks,
    ownership,
    reports,
    results,
    sheet,
    times,
)
from .autograde import Result
from .history import History
from .ownership import Case
from .platforms import Record
from .reports import Graded
from .roster import Roster
from .submissions import collect
from .tracing import Sent, trace


def default_output(folder: Path) -> Path:
    """Beside the submissions, but never where cleaning the build would delete it."""
    folder = folder.resolve()
    parent = ROOT if folder.is_relative_to(ROOT / "_build") else folder.parent
    return parent / f"{folder.name}-graded"


def _cases(
    folder: Path, roster: Roster, secret: str, output: Path
) -> tuple[list[Case], list[Sent], adjustments.Adjustments]:
    """All that can be decided, and refused, before any student's code runs."""
    submissions = list(collect(folder))
    if not submissions:
        raise Refusal(f"{folder} holds no files")
    stamps = [s.stamp for s in submissions if s.stamp and not s.fault]
    if stamps and not any(stamp.is_sealed(secret) for stamp in stamps):
        raise Refusal(
            "no notebook here was released with this secret, or their ids were "
            "edited. Set COURSE_SECRET to what it was for `make course`"
        )
    record = Record(folder, roster, submissions)
    times.require_comparable(record.times)
    files = trace(submissions, record, roster)
    known = set(roster).union(*(s.stamped | s.origin.students for s in files))

    def who(text: str) -> str | None:
        found = {text} & known or roster.with_id(text)
        return found.pop() if len(found) == 1 else None

    adjusted = adjustments.read(output, who)
    times.require_comparable(record.times | adjusted.times)
    cases, orphans = ownership.settle(files, roster, adjusted)
    for notice in (*record.notices(), *_notices(files, cases, adjusted, roster)):
        print(notice)
    return cases, orphans, adjusted


def _notices(
    files: Sequence[Sent],
    cases: Sequence[Case],
    adjusted: adjustments.Adjustments,
    roster: Roster,
) -> Iterator[str]:
    present = {case.assignment for case in cases}
    for name in sorted({name for name, _ in adjusted.overrides} - present):
        yield f"No notebook of {name} is here, so its overrides are not used"
    if adjusted.late.percent_per_day:
        for name in sorted(present - set(adjusted.due)):
            yield f"[due] has no date for {name}, so its late work loses nothing"
    alone = {s.stamp.assignment for s in files if s.stamped and not s.others}
    for name in sorted(present - alone):
        yield (
            f"{name} came only in downloads that hold other assignments too. If you "
            "are not grading it now, delete its column before you import"
        )
    if not roster and any(sent.origin.platform for sent in files):
        yield "Give the roster, so that each sender is checked against their notebook"


def _with_doubts(result: Result, case: Case) -> Result:
    """An empty answer may be in another file that the student sent."""
    doubt = "it may be in a file that was not graded"
    questions = [
        replace(q, doubt=q.doubt or doubt) if case.strays and not q.answer else q
        for q in result.questions
    ]
    notes = [f"{q.id}: {doubt}" for q in questions if q.doubt == doubt]
    return replace(result, questions=questions, notes=[*result.notes, *notes])


def grade(
    folder: Path, names: Mapping[str, str], secret: str, output: Path, timeout: float
) -> list[dict[str, object]]:
    """Grade every file in the folder, and return the rows of `marks.csv`."""
    if not folder.is_dir():
        raise Refusal(f"{folder} is not a folder: give the folder of submitted files")
    if output.resolve().is_relative_to(folder.resolve()):
        raise Refusal(f"{output} is among the submissions: choose another --output")
    roster = names if isinstance(names, Roster) else Roster(names)
    entries = sheet.read(output)
    cases, orphans, adjusted = _cases(folder, roster, secret, output)
    history = History(output)
    if not output.exists():
        output.mkdir(parents=True)
        (output / ".gitignore").write_text("*\n")  # marks are personal data
    adjustments.start(output)

    files = (sent for case in cases for sent in case.files)
    ran = results.of(list(dict.fromkeys(files)), secret, timeout, output)
    graded = []
    for case in cases:
        result, own = None, []
        if sent := case.counted:
            result, origin = _with_doubts(ran[sent], case), sent.origin
            own = [
                sheet.entry(entries, sent.stamp, q, case.page) for q in result.questions
            ]
            if (
                roster
                and origin.platform
                and not (origin.students or origin.is_anonymous)
            ):
                case.notes.append(f"its sender, {origin}, is not on the roster")
        if roster and case.student not in roster:
            case.notes.append("not on the roster")
        mark = marks.final(case, result, own, adjusted, history)
        rivals = {sent.file: ran[sent] for sent in case.rivals}
        graded.append(Graded(case, mark, result, own, rivals))
    history.save()
    return reports.write(output, graded, map(marks.orphan, orphans), roster, entries)
