"""Grade a folder of submissions: marks, feedback pages and the marking sheet."""

import functools
import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import ROOT, Refusal, feedback, kernel, sheet, tables
from .autograde import Result, autograde
from .notebook import Stamp, blank, role, source
from .problems import Problem, draw
from .submissions import Submission, collect

COLUMNS = (
    *("student", "name", "assignment", "automatic", "written", "total", "out of"),
    *("status", "notes", "file"),
)
MAX_ANSWER = 6000  # characters on the sheet; the feedback page has all of them

Row = dict[str, object]


@dataclass(frozen=True)
class _Graded:
    file: str
    stamp: Stamp
    problem: Problem
    result: Result


def default_output(folder: Path) -> Path:
    """Beside the submissions, but never where cleaning the build would delete it."""
    folder = folder.resolve()
    parent = ROOT if folder.is_relative_to(ROOT / "_build") else folder.parent
    return parent / f"{folder.name}-graded"


def _is_sealed(stamp: Stamp, secret: str) -> bool:
    return stamp.seal == Stamp.issue(stamp.assignment, stamp.student, secret).seal


def _run_all(
    submissions: Sequence[Submission], secret: str, timeout: float
) -> list[_Graded]:
    usable = [(s, s.stamp) for s in submissions if s.stamp and not s.fault]
    if usable and not any(_is_sealed(stamp, secret) for _, stamp in usable):
        raise Refusal(
            "no notebook here was released with this secret, or their ids were "
            "edited. Set COURSE_SECRET to what it was for `make course`"
        )
    for _, stamp in usable:
        blank(stamp.assignment)  # imports nbgrader, which threads must not race to do
    run = functools.partial(kernel.run, timeout=timeout)

    def one(item: tuple[Submission, Stamp]) -> _Graded:
        submission, stamp = item
        problem = draw(stamp.assignment, stamp.student, secret)
        result = autograde(stamp.assignment, problem, submission.cells, run)
        if not _is_sealed(stamp, secret):
            result.notes.append("its id was edited, or it is from another secret")
        print(f"{stamp.assignment}, {stamp.student}: {result.automatic:g}", flush=True)
        return _Graded(submission.file, stamp, problem, result)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return list(pool.map(one, usable))


def _best(graded: Sequence[_Graded]) -> list[_Graded]:
    """One file for each student and assignment.

    The highest counts, so that nobody can lower a mark by using another's id.
    """
    rivals = defaultdict(list)
    for item in graded:
        rivals[item.stamp.assignment, item.stamp.student].append(item)

    def merit(item: _Graded) -> tuple[float, int]:
        answers = sum(bool(question.answer) for question in item.result.questions)
        return item.result.automatic, answers

    chosen = []
    for _, items in sorted(rivals.items()):
        best, *others = sorted(items, key=merit, reverse=True)
        if others:
            files = ", ".join(item.file for item in others)
            best.result.notes.append(f"the same id is on {files}, not counted")
        chosen.append(best)
    return chosen


def _page(stamp: Stamp) -> str:
    return f"feedback/{stamp.student}/{stamp.assignment}.html"


def _who(student: str, assignment: str, names: Mapping[str, str]) -> Row:
    marked = [c for c in source(assignment).cells if role(c) in ("test", "manual")]
    return {
        "student": student,
        "name": names.get(student, ""),
        "assignment": assignment,
        "out of": float(sum(cell.metadata.nbgrader.points for cell in marked)),
    }


def _sheet_rows(item: _Graded, names: Mapping[str, str]) -> list[Row]:
    values = "; ".join(
        f"{name} = " + ", ".join(f"{number:.5g}" for number in np.ravel(value))
        for name, value in item.problem.truth.items()
        if not isinstance(value, dict)
    )
    return [
        _who(item.stamp.student, item.stamp.assignment, names)
        | {
            "question": question.id,
            "out of": question.points,
            "answer": question.answer[:MAX_ANSWER] or "(no answer: 0 unless marked)",
            "rubric": question.rubric.removeprefix("- ").replace("\n- ", "\n"),
            "right values": values,
            "feedback page": _page(item.stamp),
            "key": sheet.key(item.stamp, question),
        }
        for question in item.result.questions
    ]


def _marks_row(
    item: _Graded, names: Mapping[str, str], entries: Sequence[sheet.Entry]
) -> Row:
    written = float(sum(entry.mark or 0 for entry in entries))
    notes = list(item.result.notes)
    if names and item.stamp.student not in names:
        notes.append("not on the roster")
    return _who(item.stamp.student, item.stamp.assignment, names) | {
        "automatic": item.result.automatic,
        "written": written,
        "total": item.result.automatic + written,
        "status": "to mark" if any(e.mark is None for e in entries) else "complete",
        "notes": "; ".join(notes),
        "file": item.file,
    }


def _ungraded_rows(
    submissions: Sequence[Submission], graded: Sequence[Row], names: Mapping[str, str]
) -> list[Row]:
    """Students with nothing to grade, and then files that count for nobody."""
    nothing: Row = {"automatic": 0, "written": 0, "total": 0}
    listed = {(row["assignment"], row["student"]) for row in graded}
    rows, strays = [], []
    for bad in (submission for submission in submissions if submission.fault):
        row: Row = {"status": "unreadable", "notes": bad.fault, "file": bad.file}
        if bad.stamp and (bad.stamp.assignment, bad.stamp.student) not in listed:
            listed.add((bad.stamp.assignment, bad.stamp.student))
            who = _who(bad.stamp.student, bad.stamp.assignment, names)
            rows.append(who | nothing | row)
        else:
            strays.append(row)
    for assignment in sorted({s.stamp.assignment for s in submissions if s.stamp}):
        rows += [
            _who(student, assignment, names) | nothing | {"status": "missing"}
            for student in names
            if (assignment, student) not in listed
        ]
    return rows + strays


def grade(
    folder: Path, names: Mapping[str, str], secret: str, output: Path, timeout: float
) -> list[Row]:
    """Grade every file in the folder, and return the rows of `marks.csv`."""
    if not folder.is_dir():
        raise Refusal(f"{folder} is not a folder: give the folder of submitted files")
    if output.resolve().is_relative_to(folder.resolve()):
        raise Refusal(f"{output} is among the submissions: choose another --output")
    entries = sheet.read(output)  # first, so that a slip in it is found at once
    submissions = list(collect(folder))
    if not submissions:
        raise Refusal(f"{folder} holds no files")
    if not output.exists():
        output.mkdir(parents=True)
        (output / ".gitignore").write_text("*\n")  # marks are personal data

    graded = _best(_run_all(submissions, secret, timeout))
    marked = [
        [
            sheet.entry(entries, item.stamp, question)
            for question in item.result.questions
        ]
        for item in graded
    ]
    rows, unseen = [], []
    for item, own in zip(graded, marked, strict=True):
        path = output / _page(item.stamp)
        path.parent.mkdir(parents=True, exist_ok=True)
        name = names.get(item.stamp.student, "")
        html = feedback.page(item.stamp, name, item.result, own)
        path.write_text(html, encoding="utf-8", errors="replace")
        rows.append(_marks_row(item, names, own))
        unseen += [row for row in _sheet_rows(item, names) if row["key"] not in entries]
    if unseen:
        print(f"New answers to mark: {sheet.add(output, unseen)}")
    rows += _ungraded_rows(submissions, rows, names)
    tables.write(output / "marks.csv", COLUMNS, rows)
    return rows
