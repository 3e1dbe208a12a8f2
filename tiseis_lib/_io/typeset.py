"""Tables for a printed page, as Markdown or LaTeX."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from pylatexenc import latexencode

from .markdown import escaped, pipe_table

# pylatexenc leaves these alone. At the start of a row, [ and * would join its \\.
_IN_A_TABLE = {**{ord(c): f"{{{c}}}" for c in "[]*"}, ord("|"): r"\textbar"}
_literal = latexencode.UnicodeToLatexEncoder(
    conversion_rules=[
        latexencode.UnicodeToLatexConversionRule(latexencode.RULE_DICT, _IN_A_TABLE),
        "defaults",
    ],
    unknown_char_warning=False,
).unicode_to_latex
_SYMBOL = re.compile(r"\b(v(?=[ps]0)|[cEνεδγ](?=\d))(\w+)")  # such as vp0, c11 and ν12
_MOST_ROWS = 35  # that a page holds


@dataclass(frozen=True)
class Printed:
    """A table. Its first `labels` columns and its notes hold the user's own text."""

    caption: str
    headers: list[str]
    rows: list[list[str]]
    labels: int
    notes: Sequence[str] = ()


def rounded(value: float, sd: float, decimals: int) -> str:
    """The value to the last digit of its error, or with none to so many decimals.

    The error keeps two digits if the first is 1 or 2, and otherwise one.
    """
    if not math.isfinite(value):
        return "–"
    numbers = [value]
    if math.isfinite(sd) and sd > 0:
        digits, power = f"{sd:.1e}".split("e")
        numbers, decimals = [value, sd], (float(digits) < 3) - int(power)
    texts = (f"{round(x, decimals):z.{max(decimals, 0)}f}" for x in numbers)
    return " ± ".join(texts).replace("-", "−")


def markdown(table: Printed) -> str:
    """A caption, a pipe table and its numbered notes."""
    head, *rows = (map(escaped, row) for row in (table.headers, *table.rows))
    body = pipe_table(
        head, (i >= table.labels for i in range(len(table.headers))), rows
    )
    return "\n\n".join([table.caption, body, *map(escaped, table.notes)]) + "\n"


def latex(table: Printed) -> str:
    """One float for each page of rows. It needs no package."""
    own, labels = table.headers[: table.labels], table.labels
    head = [*map(_literal, own), *map(_with_symbols, table.headers[labels:])]
    floats = []
    for start in range(0, len(table.rows), _MOST_ROWS):
        rows = table.rows[start : start + _MOST_ROWS]
        floats += [
            r"\begin{table*}",
            rf"\caption{{{'Continued.' if start else _with_symbols(table.caption)}}}",
            r"\smallskip\small\setlength{\tabcolsep}{4pt}",
            rf"\makebox[\linewidth]{{\begin{{tabular}}{{{'l' * labels:r<{len(head)}}}}",
            r"\hline",
            " & ".join(head) + r" \\",
            r"\hline",
            *(" & ".join(map(_literal, row)) + r" \\" for row in rows),
            r"\hline",
            r"\end{tabular}}",
            r"\end{table*}",
        ]
    floats[-1:-1] = [rf"\par\footnotesize {_literal(note)}" for note in table.notes]
    return "\n".join(floats) + "\n"


def _with_symbols(text: str) -> str:
    pieces = _SYMBOL.split(text)  # text, letter, subscript, text, …
    pieces[::3] = [_literal(piece) for piece in pieces[::3]]
    pieces[1::3] = [f"${_literal(letter)}" for letter in pieces[1::3]]
    pieces[2::3] = [f"_{{{subscript}}}$" for subscript in pieces[2::3]]
    return "".join(pieces)
