"""Showing Markdown in a notebook, with a record of it for the site."""

import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from typing import Any

import pandas as pd
from IPython.display import display

from .._io.markdown import number, pipe_table, plain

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


def plot_label(text: str) -> str:
    """A label from a plot as Markdown. Its mathematics stays, and the rest is text."""
    pieces = re.split(r"((?<!\\)\$.*?(?<!\\)\$|\s+)", text)
    pieces[::2] = (plain(piece.replace(r"\$", "$")) for piece in pieces[::2])
    return "".join(pieces)


def markdown_table(
    frame: pd.DataFrame,
    formats: str | Mapping[str, str] = ".6g",
    markdown_columns: Sequence[str] = (),
) -> str:
    """The text of a table, as :meth:`Page.table` shows it with the same arguments.

    Examples
    --------
    >>> import pandas as pd
    >>> from tiseis_lib.book import markdown_table
    >>> print(markdown_table(pd.DataFrame({"Rock": ["A*"], "δ": [-0.035]}), ".2f"))
    | Rock | δ |
    | :--- | ---: |
    | A\\* | −0.04 |
    """

    def cell(name: str, value: Any) -> str:
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            spec = formats if isinstance(formats, str) else formats.get(name, ".6g")
            return number(value, spec)  # type: ignore[arg-type]
        if pd.isna(value):
            return "–"
        return str(value) if name in markdown_columns else plain(value)

    return pipe_table(
        map(str, frame),
        map(pd.api.types.is_numeric_dtype, frame.dtypes),
        (map(cell, frame.columns, row) for row in frame.itertuples(index=False)),
    )
