"""Text, numbers and tables as Markdown."""

import re
from collections.abc import Iterable

import pandas as pd

_SPECIAL = r"[\\`*_{}\[\]<>#|$~&!]"
_N = "&#110;"  # the letter n


def escaped(text: str) -> str:
    """The text on one line, as Markdown that shows it literally."""
    return re.sub(rf"({_SPECIAL})", r"\\\1", " ".join(text.split()))


def plain(text: object) -> str:
    """The text as Markdown that shows it literally. Use it for names from a file.

    Examples
    --------
    >>> from tiseis_lib.book import plain
    >>> print(plain("<b>$1"))
    \\<b\\>\\$1
    """
    # So that a page does not take a name such as "Lias inf." for a missing number.
    return re.sub(r"(?<![^\W_])(?:nan|inf)(?![^\W\d_])", _hide_an_n, escaped(str(text)))


def _hide_an_n(word: re.Match[str]) -> str:
    return word[0].replace("n", _N, 1)


def unescaped(markdown: str) -> str:
    """What `plain` was given, for places that show no Markdown."""
    return re.sub(rf"\\({_SPECIAL})", r"\1", markdown.replace(_N, "n"))


def number(value: float, spec: str = ".6g") -> str:
    """A number with a true minus sign, or a dash if it is missing."""
    if pd.isna(value):
        return "–"
    text = format(value, spec)
    return re.sub(r"^-(?=[0.]*%?$)", "", text).replace("-", "−")


def pipe_table(
    headers: Iterable[str], is_number: Iterable[bool], rows: Iterable[Iterable[str]]
) -> str:
    """A table of cells that are Markdown already. Numbers stand to the right."""
    rule = ["---:" if right else ":---" for right in is_number]
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, rule, *rows))
