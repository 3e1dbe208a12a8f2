"""The marking sheet: the instructor's work. A sheet that exists is only ever read."""

import hashlib
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from . import Refusal, tables
from .answers import Question
from .notebook import Stamp

COLUMNS = (
    *("student", "name", "assignment", "question", "mark", "out of", "comment"),
    *("earlier", "answer", "rubric", "right values", "feedback page", "key"),
)


@dataclass(frozen=True)
class Entry:
    """What the instructor entered for one answer, and where."""

    mark: float | None = None
    comment: str = ""
    where: str = ""
    about: tuple[str, str] = ("", "")  # its feedback page, and its question
    earlier: tuple[str, ...] = ()  # marks and comments for its other versions


def _key(stamp: Stamp, question: Question, *words: str) -> str:
    text = "\0".join([stamp.student, stamp.assignment, question.id, *words])
    return "k" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def key(stamp: Stamp, question: Question) -> str:
    """Names a row in a way that no spreadsheet reformats, as it would the id 007.

    It depends on the answer, so that a mark never passes to a rewritten one.
    """
    rest = [question.code] if question.is_figure else question.images
    return _key(stamp, question, "whole", question.answer, *rest)


def _found(
    entries: Mapping[str, Entry], stamp: Stamp, question: Question
) -> Entry | None:
    """An answer's row. Older sheets keyed it by fewer of its cells."""
    new = entries.get(key(stamp, question))
    old = entries.get(_key(stamp, question, question.in_place))
    if question.is_figure and question.in_place != question.answer:
        old = old or entries.get(
            key(stamp, replace(question, answer=question.in_place))
        )
    is_same = question.in_place == question.answer and not question.doubt
    # A 0 for "no answer" says nothing of an answer that has now been found.
    is_marked = old and old.mark is not None
    if old and old.mark == 0 and question.answer and not question.in_place:
        is_marked = False
    if old and (is_marked or is_same) and not (new and new.mark is not None):
        return old
    return new and replace(new, comment=new.comment or (old or new).comment)


def is_listed(entries: Mapping[str, Entry], stamp: Stamp, question: Question) -> bool:
    """Whether some sheet has a row for this answer."""
    return _found(entries, stamp, question) is not None


def _mark(text: str, where: str) -> float | None:
    if not text:
        return None
    if not re.fullmatch(r"\d+([.,]\d*)?|[.,]\d+", text):
        raise Refusal(f"{where}: the mark {text!r} must be a number, such as 1.5")
    return float(text.replace(",", "."))


def _rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    wanted = "the columns key, mark and comment"
    try:
        tabs = tables.read_all(path, {"key", "mark", "comment"}.issubset, wanted)
    except tables.NoTable as error:
        raise Refusal(
            f"{error}. Every file here whose name starts with marking-sheet is read: "
            "save this one as CSV or xlsx if it has marks, and move it away"
        ) from error
    for tab in tabs:
        yield from ((f"{tab.place}, row {number}", row) for number, row in tab)


def read(folder: Path) -> dict[str, Entry]:
    """The entries of every sheet in the folder, by key."""
    entries: dict[str, Entry] = {}
    for path in sorted(folder.glob("marking-sheet*")):
        for where, row in _rows(path):
            mark = _mark(row["mark"], where)
            if not re.fullmatch(r"k[0-9a-f]{16}", row["key"]):
                if mark is None or not row.get("student"):
                    continue  # the marker's own note, or sum
                raise Refusal(f"{where}, has a mark but has lost its key: restore it")
            old = entries.get(row["key"], Entry())
            if None not in (old.mark, mark) and old.mark != mark:
                raise Refusal(
                    f"{where}, and {old.where}, give one answer two marks: delete one"
                )
            comments = dict.fromkeys(filter(None, [old.comment, row["comment"]]))
            if mark is None:
                mark, where = old.mark, old.where
            about = row.get("feedbackpage", ""), row.get("question", "")
            about = about if all(about) else old.about
            entries[row["key"]] = Entry(mark, "\n".join(comments), where, about)
    return entries


def entry(
    entries: Mapping[str, Entry], stamp: Stamp, question: Question, page: str
) -> Entry:
    """The entry for an answer. One that is surely empty, and always was, is worth 0."""
    found = _found(entries, stamp, question) or Entry()
    if found.mark is None:
        others = [one for one in entries.values() if one.about == (page, question.id)]
        marked = [one for one in others if one.mark is not None]
        if not (question.answer or question.doubt or any(one.mark for one in marked)):
            return Entry(0.0, found.comment)
        said = (f"{e.mark:g} of {question.points:g}. {e.comment}" for e in marked)
        return replace(found, earlier=tuple(map(str.strip, said)))
    if found.mark > question.points:
        raise Refusal(
            f"{found.where}: the mark {found.mark:g} is more than the "
            f"{question.points:g} that the question is worth"
        )
    return found


def add(folder: Path, rows: Sequence[Mapping[str, object]]) -> Path:
    """Write rows to a new sheet, beside any that exist."""
    names = (f"marking-sheet{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    free = next(name for name in names if not any(folder.glob(f"{name}.*")))
    path = folder / f"{free}.csv"
    tables.write(path, COLUMNS, rows, mode="x")
    return path
