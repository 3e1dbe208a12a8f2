"""Text, numbers and tables as Markdown."""

import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any

import pandas as pd
from IPython.display import display

from .._tables.typeset import escaped_for_markdown, unescaped_from_markdown

_N = "&#110;"  # the letter n

Record = dict[str, Any]
# Set while a notebook runs without Jupyter. It takes all that would be shown or saved.
listener: ContextVar[Callable[[Record], None] | None] = ContextVar(
    "listener", default=None
)


def handed_over(markdown: str, **record: Any) -> bool:
    """Give an output to the listener, and say whether there is one."""
    if listen := listener.get():
        listen({"text": markdown, **record})
    return listen is not None


def show(markdown: str, **record: Any) -> None:
    """Display Markdown, and keep the record in the output's metadata for the site."""
    if handed_over(markdown, **record):
        return
    metadata = {"tiseis": record} if record else {}
    display({"text/markdown": markdown}, metadata=metadata, raw=True)


def plain(text: object) -> str:
    """The text as Markdown that shows it literally. Use it for names from a file.

    Examples
    --------
    >>> from tiseis_lib.book import plain
    >>> print(plain("<b>$1"))
    \\<b\\>\\$1
    """
    escaped = escaped_for_markdown(str(text))
    # So that a page does not take a name such as "Lias inf." for a missing number.
    return re.sub(r"(?<![^\W_])(?:nan|inf)(?![^\W\d_])", _hide_an_n, escaped)


def _hide_an_n(word: re.Match[str]) -> str:
    return word[0].replace("n", _N, 1)


def plot_label(text: str) -> str:
    """A label from a plot as Markdown. Its mathematics stays, and the rest is text."""
    pieces = re.split(r"((?<!\\)\$.*?(?<!\\)\$|\s+)", text)
    pieces[::2] = (plain(piece.replace(r"\$", "$")) for piece in pieces[::2])
    return "".join(pieces)


def unescaped(markdown: str) -> str:
    """What `plain` was given, for places that show no Markdown."""
    return unescaped_from_markdown(markdown.replace(_N, "n"))


def number(value: float, spec: str = ".6g") -> str:
    """A number with a true minus sign, or a dash if it is missing."""
    if pd.isna(value):
        return "–"
    text = format(value, spec)
    return re.sub(r"^-(?=[0.]*%?$)", "", text).replace("-", "−")


def table(
    frame: pd.DataFrame, formats: str | Mapping[str, str], rich: Sequence[str]
) -> str:
    """A pipe table. Headers and `rich` columns are Markdown; other text is literal."""

    def cell(name: str, value: Any) -> str:
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            spec = formats if isinstance(formats, str) else formats.get(name, ".6g")
            return number(value, spec)  # type: ignore[arg-type]
        if pd.isna(value):
            return "–"
        return str(value) if name in rich else plain(value)

    is_number = pd.api.types.is_numeric_dtype
    rows = [
        [str(name) for name in frame],
        ["---:" if is_number(dtype) else ":---" for dtype in frame.dtypes],
        *(list(map(cell, frame.columns, row)) for row in frame.itertuples(index=False)),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
