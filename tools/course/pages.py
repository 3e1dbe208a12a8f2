"""Pages for students and for markers. They load nothing and run nothing."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from . import times
from .answers import Question
from .autograde import Result
from .latex import readable
from .marks import Mark
from .notebook import out_of
from .sheet import Entry
from .similarity import ENOUGH, Pair

MOST_PAIRS = 40  # side by side; the table lists them all

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; line-height: 1.25 }
h2 { font-size: 1.25em }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #bbb; padding: .4em; text-align: left }
td { vertical-align: top; white-space: pre-line }
.marks td:first-child { width: 30% }
.marks td:nth-child(2) { white-space: nowrap }
pre, .prose { background: #f3f3f3; padding: .6em; margin: 0 0 1em }
pre, .prose { white-space: pre-wrap }
h1, h2, p, pre, .prose, td { overflow-wrap: break-word }
.marks td:last-child, .pairs td { overflow-wrap: anywhere }
img { max-width: 100% }
section { border-top: 2px solid #555; margin-top: 2em }
.error { color: #a00000 }
.columns { display: flex; flex-wrap: wrap; gap: 0 1.5em; align-items: flex-start }
.columns > * { flex: 1 1 18em; min-width: 0 }
.columns > .wide { flex-grow: 12 }
.columns table { font-size: .9em }
summary { cursor: pointer; margin-bottom: .5em }
</style>"""


def _page(title: str, parts: Iterable[str]) -> str:
    heading = f"<title>{escape(title)}</title><h1>{escape(title)}</h1>"
    return "\n".join([_HEAD, heading, *parts, "</html>\n"])


def _row(*cells: str) -> str:
    return "<tr>" + "".join(f"<td>{escape(cell)}" for cell in cells)


def _text(text: str, is_code: bool) -> str:
    if not text.strip():
        return ""
    if is_code:
        return f"<pre>{escape(text)}</pre>"
    return f'<div class="prose">{escape(readable(text))}</div>'


def _images(images: Iterable[str]) -> str:
    return "".join(
        f'<img alt="The student\'s figure" src="data:image/'
        f'{"jpeg" if image.startswith("/9j/") else "png"};base64,{escape(image)}">'
        for image in images
    )


def _folded(summary: str, body: str) -> str:
    return f"<details><summary>{escape(summary)}</summary>{body}</details>"


def _score(mark: float | None, points: float) -> str:
    return "not yet marked" if mark is None else f"{mark:g} of {points:g}"


def _adjustments(mark: Mark) -> Iterable[str]:
    override = mark.override
    if mark.penalty and mark.submitted and override.due:
        when = (
            f"Due {times.show(override.due)}, handed in {times.show(mark.submitted)}."
        )
        yield _row("Late penalty", f"−{mark.penalty:g}", when)
    if override.reason:
        change = f"{override.add:+g}".replace("-", "−") if override.add else ""
        if override.total is not None:
            change = f"set to {override.total:g}"
        yield _row("From your instructor", change, override.reason)


def feedback(
    mark: Mark, name: str, result: Result | None, entries: Sequence[Entry]
) -> str:
    """The marks with their reasons, then the student's own cells and figures."""
    summary = "Your instructor has not yet settled your mark."
    if mark.status == "excused":
        summary = "You are excused from this assignment."
    elif mark.total is not None:
        so_far = " so far" * (mark.status != "complete")
        summary = f"{mark.total:g} of {out_of(mark.assignment):g} marks{so_far}."
    result = result or Result([], [], [], [])
    parts = [
        f"<p><strong>{summary}</strong></p>",
        '<table class="marks"><tr><th>Task<th>Marks<th>Comment',
        *(_row(t.title, _score(t.mark, t.points), t.advice) for t in result.tasks),
        *(
            _row(question.title, _score(entry.mark, question.points), entry.comment)
            for question, entry in zip(result.questions, entries, strict=True)
        ),
        *_adjustments(mark),
        "</table>" + "<h2>Your work, as it ran for the grader</h2>" * bool(result.work),
    ]
    for cell, outcome in result.work:
        parts.append(_text(cell.text, cell.kind == "code"))
        if outcome.error:
            error = f"{outcome.error}: {outcome.message}".rstrip(": ")
            parts.append(f'<p class="error">{escape(error)}</p>')
        parts.append(_images([*cell.images, *outcome.images]))
    return _page(f"Feedback on {mark.assignment} for {name or mark.student}", parts)


def answer(
    who: str, question: Question, values: Mapping[str, str], entry: Entry
) -> str:
    """One student's part of a question's page."""
    text = _text(question.answer, question.is_figure)
    if question.is_figure:
        drawn = _images(question.images) or "<p>No figure was drawn.</p>"
        body = drawn + (text and _folded("The code", text))
    else:
        body = (text or "<p>No answer.</p>") + _images(question.images)
        if readable(question.answer) != question.answer:
            body += _folded("As it was typed", _text(question.answer, True))
    doubt = question.doubt and f'<p class="error">Look: {escape(question.doubt)}.</p>'
    rows = "".join(_row(*item) for item in values.items())
    said = f"Mark: {_score(entry.mark, question.points)}. {entry.comment}"
    return (
        f"<section><h2>{escape(who)}</h2>{doubt}<p>{escape(said)}</p>"
        f'<div class="columns"><div class="wide">{body}</div>'
        f'<div><table><tr><th colspan="2">Right for this student{rows}</table></div>'
        "</div></section>"
    )


def question(
    assignment: str, asked: Question, model: str, answers: Iterable[str]
) -> str:
    """The question and its rubric, and then what `answer` gives for each student."""
    prompt = asked.prompt.partition("\n")[2].replace("**", "").strip()
    folded = _folded("A model answer", _text(model, asked.is_figure))
    title = f"{assignment}: {asked.title}"
    return _page(title, [_text(prompt, is_code=False), folded, *answers])


def alike(
    pairs: Sequence[Pair], texts: Mapping[tuple[str, str], Mapping[str, str]]
) -> str:
    """The pairs, and then their work side by side."""
    parts = [
        "<p><strong>This is something to look at, and no verdict.</strong> Short tasks "
        "have few good solutions, and students may have been allowed to work together. "
        "Two who asked one chatbot will be alike too. No mark has been changed.</p>",
        "<p>Each figure is the share of the shorter work that is also in the other, "
        "leaving out what was handed out. A pair is listed from "
        f"{ENOUGH['code']:.0%} of its code, or {ENOUGH['prose']:.0%} of its prose.</p>",
    ]
    if not pairs:
        return _page("Submissions that are much alike", [*parts, "<p>None were found."])
    parts.append('<table class="pairs"><tr><th>Assignment<th>Pair<th>Code<th>Prose')
    for pair in pairs:
        shares = (f"{share:.0%}" for share in pair.shares.values())
        parts.append(_row(pair.assignment, " and ".join(pair.students), *shares))
    parts.append("</table><h2>Side by side</h2>")
    for pair in pairs[:MOST_PAIRS]:
        for kind in (kind for kind in ENOUGH if pair.shares[kind] >= ENOUGH[kind]):
            sides = "".join(
                f"<div><h3>{escape(student)}</h3>"
                f"{_text(texts[pair.assignment, student][kind], kind == 'code')}</div>"
                for student in pair.students
            )
            summary = f"{pair.assignment}: the {kind} of {' and '.join(pair.students)}"
            parts.append(_folded(summary, f'<div class="columns">{sides}</div>'))
    return _page("Submissions that are much alike", parts)
