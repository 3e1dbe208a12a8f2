"""Write what grading gives: marks, gradebooks, pages, and new rows for the marker."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import gradebook, marks, pages, rehearsal, sheet, similarity, tables
from .answers import Question
from .autograde import Result
from .latex import readable
from .marks import Mark
from .notebook import rubric, source
from .ownership import Case
from .problems import Problem
from .roster import Roster

MAX_ANSWER = 6000  # characters on the sheet; the pages have all of them


@dataclass(frozen=True)
class Graded:
    """A case with its mark. The problem and the result are of the file that counts."""

    case: Case
    mark: Mark
    problem: Problem | None
    result: Result | None
    entries: list[sheet.Entry]
    rivals: dict[str, Result]  # by file, if the case is held

    @property
    def page(self) -> str:
        return f"feedback/{self.case.student}/{self.case.assignment}.html"


def _save(path: Path, html: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(html, encoding="utf-8", errors="replace")


def _right_values(problem: Problem) -> dict[str, str]:
    """What the author chose to show a marker or, failing that, all the truth."""
    shown = problem.for_marker or {
        name: np.array2string(np.asarray(value), precision=5, separator=", ")
        for name, value in problem.truth.items()
    }
    return {readable(label): readable(str(value)) for label, value in shown.items()}


def _feedback(output: Path, item: Graded, name: str) -> None:
    """A page for the student, or one for the instructor on each file in dispute."""
    mark = item.mark
    if item.result or mark.override.reason:
        _save(output / item.page, pages.feedback(mark, name, item.result, item.entries))
    else:
        (output / item.page).unlink(missing_ok=True)  # it would show an old mark
    for number, (file, result) in enumerate(item.rivals.items(), start=1):
        page = f"held/{mark.student}-{mark.assignment}-{number}.html"
        alone = Mark(file, mark.assignment, "to mark", total=result.automatic)
        unmarked = [sheet.Entry()] * len(result.questions)
        _save(output / page, pages.feedback(alone, "", result, unmarked))
        if mark.status == "held":
            mark.notes.append(f"{page} shows {file}, which earns {result.automatic:g}")


def _on_sheet(question: Question, page: str) -> str:
    text = readable(question.answer[:MAX_ANSWER])
    if question.is_figure and question.answer:
        text = f"({'a' if question.images else 'code, but no'} figure: see {page})"
    elif question.images or len(question.answer) > MAX_ANSWER:
        text += f"\n(there is more: see {page})"
    if question.doubt:
        text = f"({question.doubt}: see the feedback page)\n{text}".strip()
    return text or "(no answer: 0 unless marked)"


def _questions(
    output: Path,
    graded: Sequence[Graded],
    roster: Roster,
    entries: Mapping[str, sheet.Entry],
) -> None:
    """A page for each question, and a sheet of the answers that are on none yet."""
    sections, asked, unseen = defaultdict(list), {}, []
    for item in graded:
        if not (item.case.counted and item.result and item.problem):
            continue
        student, assignment = item.case.student, item.case.assignment
        name, values = roster.get(student, ""), _right_values(item.problem)
        for question, entry in zip(item.result.questions, item.entries, strict=True):
            page = f"questions/{assignment}-{question.id}.html"
            who = f"{student}: {name}" if name else student
            asked[page] = assignment, question
            sections[page].append(pages.answer(who, question, values, entry))
            stamp = item.case.counted.stamp
            if sheet.is_listed(entries, stamp, question):
                continue
            lines = (
                readable(rubric(question.prompt))
                .removeprefix("- ")
                .replace("\n- ", "\n")
            )
            cells = (
                *(student, name, assignment, question.id, None, question.points, ""),
                *(_on_sheet(question, page), lines),
                "\n".join(f"{label}: {value}" for label, value in values.items()),
                *(item.page, sheet.key(stamp, question)),
            )
            unseen.append((page, dict(zip(sheet.COLUMNS, cells, strict=True))))
    for page, (assignment, question) in asked.items():
        (model,) = (c.source for c in source(assignment).cells if c.id == question.id)
        html = pages.question(assignment, question, model, sections[page])
        _save(output / page, html)
    if unseen:  # in the order of the pages
        rows = [row for _, row in sorted(unseen, key=lambda pair: pair[0])]
        print(f"New answers to mark: {sheet.add(output, rows)}")


def _alike(output: Path, graded: Sequence[Graded]) -> None:
    """The model answers are public, so each student is compared with them too."""
    pairs, texts = [], {}
    for assignment in dict.fromkeys(item.case.assignment for item in graded):
        work = {
            case.student: case.counted.submission.cells
            for case in (item.case for item in graded)
            if case.assignment == assignment and case.counted
        }
        work[similarity.MODEL] = list(rehearsal.cells_of(assignment, solved=True))
        pairs += similarity.alike(assignment, work)
        for student, cells in work.items():
            texts[assignment, student] = similarity.texts(assignment, cells)
    _save(output / "similar.html", pages.alike(pairs, texts))
    if pairs:
        print(f"Pairs that are much alike ({len(pairs)}): {output / 'similar.html'}")


def write(
    output: Path,
    graded: Sequence[Graded],
    orphans: Iterable[Mark],
    roster: Roster,
    entries: Mapping[str, sheet.Entry],
) -> list[dict[str, object]]:
    """Write everything, and return the rows of `marks.csv`."""
    for page in output.glob("held/*-*-*.html"):
        page.unlink()
    with contextlib.suppress(OSError):  # it is not there, or holds the instructor's own
        (output / "held").rmdir()
    for item in graded:
        _feedback(output, item, roster.get(item.case.student, ""))
    ordered = sorted(graded, key=lambda item: not (item.result or item.rivals))
    listed = [*(item.mark for item in ordered), *orphans]
    rows = [mark.row(roster.get(mark.student, "")) for mark in listed]
    for row in (row for row in rows if row["notes"]):
        who = (
            f"{row['student']}, {row['assignment']}" if row["student"] else row["file"]
        )
        shown = f"Look at {who} ({row['status']}): {row['notes']}"
        print("".join(c if c.isprintable() else "?" for c in shown))
    _questions(output, graded, roster, entries)
    _alike(output, graded)
    tables.write(output / "marks.csv", marks.COLUMNS, rows)
    for notice in gradebook.write(output, listed, roster):
        print(f"Gradebook: {notice}")
    return rows
