"""A count on the terminal, for work that takes long enough to wonder about."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

_QUIET = 1.0  # seconds before the count first shows


def progress(items: Iterable[T], doing: str, total: int | None = None) -> Iterator[T]:
    """The items. If standard error is a terminal, a line there counts them."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield from items
        return
    due, line = time.monotonic() + _QUIET, ""
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= due:
                due = time.monotonic() + 0.2
                line = f"{doing}: {f'{done / total:.0%}' if total else f'{done:,}'}"
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
            yield item
    finally:
        if line:
            print("\r" + " " * len(line) + "\r", end="", file=sys.stderr, flush=True)
