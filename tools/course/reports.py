"""Write what grading gives: marks, gradebooks, pages, and new rows for the marker."""

import contextlib
import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from . import gradebook, marks, pages, returns, sheet, similarity, tables
from .answers import Question
from .autograde import Result
from .marks import Mark
from .notebook import rubric, source
from .ownership import Case
from .roster import Roster

MAX_ANSWER = 6000  # characters on the sheet; the pages have all of them


class Graded(NamedTuple):
    """A case with its mark. The result is that of the file that counts."""

    case: Case
    mark: Mark
    result: Result | None
    entries: list[sheet.Entry]
    rivals: dict[str, Result]  # by file, if the case is held


def _feedback(output: Path, item: Graded, name: str) -> None:
    """A page for the student, or one for the instructor on each file in dispute."""

    def save(page: str, who: str, **values: object) -> None:
        title = f"Feedback on {mark.assignment} for {who}"
        pages.write(output / page, "feedback", title, **values)

    case, mark, result, entries, rivals = item
    if result or mark.override.reason:
        save(case.page, name or case.student, mark=mark, result=result, entries=entries)
    else:
        (output / case.page).unlink(missing_ok=True)  # it would show an old mark
    for number, (file, rival) in enumerate(rivals.items(), start=1):
        page = f"held/{mark.student}-{mark.assignment}-{number}.html"
        alone = Mark(file, mark.assignment, "to mark", total=rival.automatic)
        save(
            page,
            f"{case.student}, if {file} counts",
            mark=alone,
            result=rival,
            entries=[],
        )
        if mark.status == "held":
            mark.notes.append(
                f"{page} shows {file}, whose code earns {rival.automatic:g}"
            )


def _on_sheet(question: Question, page: str) -> str:
    text = question.answer[:MAX_ANSWER]
    if question.is_figure and question.answer:
        kind = "a" if question.images or question.saved else "code, but no"
        text = f"({kind} figure: see {page})"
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
    answers, unseen = defaultdict(list), []
    for case, _, result, own, _ in graded:
        if not (case.counted and result):
            continue
        student, assignment, stamp = case.student, case.assignment, case.counted.stamp
        name = roster.get(student, "")
        for question, entry in zip(result.questions, own, strict=True):
            page = f"questions/{assignment}-{question.id}.html"
            who = f"{student}: {name}" if name else student
            answers[page, assignment].append((who, question, result, entry))
            if sheet.is_listed(entries, stamp, question):
                continue
            cells = (
                *(student, name, assignment, question.id, None, question.points, ""),
                *("\n".join(entry.earlier), _on_sheet(question, page)),
                rubric(question.prompt).removeprefix("- ").replace("\n- ", "\n"),
                "\n".join(map(": ".join, result.values.items())),
                *(case.page, sheet.key(stamp, question)),
            )
            unseen.append((page, dict(zip(sheet.COLUMNS, cells, strict=True))))
    for (page, assignment), given in answers.items():
        asked = given[0][1]
        (model,) = (c.source for c in source(assignment).cells if c.id == asked.id)
        title, values = f"{assignment}: {asked.title}", {"asked": asked, "model": model}
        pages.write(output / page, "question", title, answers=given, **values)
    if unseen:  # in the order of the pages
        rows = [row for _, row in sorted(unseen, key=lambda pair: pair[0])]
        print(f"New answers to mark: {sheet.add(output, rows)}")


def _alike(output: Path, graded: Sequence[Graded]) -> None:
    """Write the page of work that is much alike, and enter it beside each mark."""
    pairs = []
    for assignment in dict.fromkeys(item.case.assignment for item in graded):
        own = {i.case.student: i for i in graded if i.case.assignment == assignment}
        work = {
            s: own[s].case.files[0].submission.cells for s in own if own[s].case.files
        }
        for pair in (p for p in similarity.pairs(assignment, work) if p.finding):
            pairs.append(pair)
            for one, other in itertools.permutations(pair.texts):
                if one in own:
                    own[one].mark.similar.append(f"{other} ({pair.finding})")
    pairs.sort(key=lambda pair: -max(pair.shares.values()))
    pages.write(output / "similar.html", "similar", "Similar work", pairs=pairs)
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
    _alike(output, graded)
    ordered = sorted(graded, key=lambda item: not (item.result or item.rivals))
    listed = [*(item.mark for item in ordered), *orphans]
    rows = [mark.row(roster.get(mark.student, "")) for mark in listed]
    for mark in (mark for mark in listed if mark.notes):
        who = f"{mark.student}, {mark.assignment}" if mark.student else mark.file
        shown = f"Look at {who} ({mark.status}): {'; '.join(mark.notes)}"
        print("".join(c if c.isprintable() else "?" for c in shown))
    _questions(output, graded, roster, entries)
    tables.write(output / "marks.csv", marks.COLUMNS, rows)
    for notice in gradebook.write(output, listed, roster):
        print(f"Gradebook: {notice}")
    returns.write(output, (i.case for i in graded if i.mark.status == "complete"))
    return rows
