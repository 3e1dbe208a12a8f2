"""A student's feedback, as one page that loads nothing and runs nothing."""

from collections.abc import Sequence
from html import escape

from .autograde import Result
from .notebook import Stamp
from .sheet import Entry

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 sans-serif; max-width: 48em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #bbb; padding: .4em; text-align: left }
td { vertical-align: top; white-space: pre-line }
td:first-child { width: 30% }
td:nth-child(2) { white-space: nowrap }
pre { background: #f3f3f3; padding: .6em; white-space: pre-wrap }
pre, td:last-child { overflow-wrap: anywhere }
img { max-width: 100% }
.error { color: #a00000 }
</style>"""


def _row(title: str, mark: float | None, points: float, comment: str) -> str:
    score = "not yet marked" if mark is None else f"{mark:g} of {points:g}"
    return f"<tr><td>{escape(title)}<td>{score}<td>{escape(comment)}"


def page(stamp: Stamp, name: str, result: Result, entries: Sequence[Entry]) -> str:
    """The marks with their reasons, then the student's own cells and figures."""
    title = escape(f"Feedback on {stamp.assignment} for {name or stamp.student}")
    total = result.automatic + sum(entry.mark or 0 for entry in entries)
    points = sum(t.points for t in result.tasks) + sum(
        q.points for q in result.questions
    )
    so_far = " so far" if any(entry.mark is None for entry in entries) else ""
    parts = [
        _HEAD,
        f"<title>{title}</title><h1>{title}</h1>",
        f"<p><strong>{total:g} of {points:g} marks{so_far}.</strong></p>",
        "<table><tr><th>Task<th>Marks<th>Comment",
        *(
            _row(task.title, task.mark, task.points, task.advice)
            for task in result.tasks
        ),
        *(
            _row(question.title, entry.mark, question.points, entry.comment)
            for question, entry in zip(result.questions, entries, strict=True)
        ),
        "</table><h2>Your work, as it ran for the grader</h2>",
    ]
    for cell, outcome in result.work:
        if cell.text.strip():
            parts.append(f"<pre>{escape(cell.text)}</pre>")
        if outcome.error:
            error = f"{outcome.error}: {outcome.message}".rstrip(": ")
            parts.append(f'<p class="error">{escape(error)}</p>')
        parts += [
            f'<img alt="The figure that the code above drew" '
            f'src="data:image/png;base64,{escape(image)}">'
            for image in outcome.images
        ]
    return "\n".join([*parts, "</html>\n"])
