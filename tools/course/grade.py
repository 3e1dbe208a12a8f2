"""Grade a folder of submissions, from its files to the gradebook."""

import functools
import os
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from . import (
    ROOT,
    Refusal,
    adjustments,
    judge,
    kernel,
    marks,
    ownership,
    reports,
    sheet,
    times,
)
from .autograde import Result, autograde
from .notebook import Stamp, blank
from .ownership import Case
from .platforms import Record
from .problems import Problem, draw
from .reports import Graded
from .roster import Roster
from .submissions import collect
from .tracing import Sent, trace


def default_output(folder: Path) -> Path:
    """Beside the submissions, but never where cleaning the build would delete it."""
    folder = folder.resolve()
    parent = ROOT if folder.is_relative_to(ROOT / "_build") else folder.parent
    return parent / f"{folder.name}-graded"


def _is_sealed(stamp: Stamp, secret: str) -> bool:
    return stamp.seal == Stamp.issue(stamp.assignment, stamp.student, secret).seal


def _run_all(
    files: Sequence[Sent], secret: str, timeout: float
) -> dict[Sent, tuple[Problem, Result]]:
    run = functools.partial(kernel.run, timeout=timeout)

    def one(sent: Sent, problem: Problem) -> tuple[Problem, Result]:
        stamp = sent.stamp
        result = autograde(stamp.assignment, problem, sent.submission.cells, run)
        if not _is_sealed(stamp, secret):
            result.notes.append("its id was edited, or it is from another secret")
        progress = f"{stamp.assignment}, {stamp.student}: {result.automatic:g}"
        print(progress, file=terminal, flush=True)
        return problem, result

    for sent in files:
        blank(sent.stamp.assignment)  # imports nbgrader: threads must not race to
    problems = [draw(s.stamp.assignment, s.stamp.student, secret) for s in files]
    workers = min(os.cpu_count() or 1, 4)
    with judge.quiet() as terminal, ThreadPoolExecutor(workers) as pool:
        return dict(zip(files, pool.map(one, files, problems), strict=True))


def _cases(
    folder: Path, roster: Roster, secret: str, output: Path
) -> tuple[list[Case], list[Sent], adjustments.Adjustments]:
    """All that can be decided, and refused, before any student's code runs."""
    submissions = list(collect(folder))
    if not submissions:
        raise Refusal(f"{folder} holds no files")
    stamps = [s.stamp for s in submissions if s.stamp and not s.fault]
    if stamps and not any(_is_sealed(stamp, secret) for stamp in stamps):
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
    if not output.exists():
        output.mkdir(parents=True)
        (output / ".gitignore").write_text("*\n")  # marks are personal data
    adjustments.start(output)

    files = (sent for case in cases for sent in (case.counted, *case.rivals) if sent)
    ran = _run_all(list(dict.fromkeys(files)), secret, timeout)
    graded = []
    for case in cases:
        problem, result, own = None, None, []
        if sent := case.counted:
            problem, result = ran[sent][0], _with_doubts(ran[sent][1], case)
            own = [sheet.entry(entries, sent.stamp, q) for q in result.questions]
            if roster and sent.origin.platform and not sent.origin.students:
                case.notes.append(f"its sender, {sent.origin}, is not on the roster")
        if roster and case.student not in roster:
            case.notes.append("not on the roster")
        mark = marks.final(case, result, own, adjusted)
        rivals = {sent.file: ran[sent][1] for sent in case.rivals}
        graded.append(Graded(case, mark, problem, result, own, rivals))
    return reports.write(output, graded, map(marks.orphan, orphans), roster, entries)
