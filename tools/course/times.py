"""Dates and times, as platforms write them and as instructors type them."""

import datetime as dt
import re
import warnings
from collections.abc import Mapping

from dateutil import parser

from . import Refusal

EXAMPLE = "2027-02-12 23:59"
_LAST_MINUTE = dt.datetime(2000, 1, 1, 23, 59)
_IN_WORDS = re.compile(r"(\d{1,2}\W+[A-Za-z]{3,}|[A-Za-z]{3,}\W+\d{1,2})\W+\d{4}\b")


def parse(value: object, where: str) -> dt.datetime:
    """A time, to the minute. A day alone means its last minute.

    The year must come first or the month be a word, since 02/03 could be either.
    """
    text = " ".join(str(value).split())
    text = re.sub(r"(UTC|GMT) ?(?=[+-])", "", text)  # dateutil would turn its sign
    if re.match(r"\d{4}([-/])\d\d?\1\d\d?(?!\d)", text) or _IN_WORDS.search(text):
        has_hour = re.search(r"\d:\d\d|\d ?[ap]\.?m\b", text, re.I)
        start = _LAST_MINUTE.replace(minute=0) if has_hour else _LAST_MINUTE
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")  # of a time zone that it does not know
                time = parser.parse(text, default=start)
            return time.replace(second=0, microsecond=0)
        except (ValueError, OverflowError, Warning):
            pass
    raise Refusal(
        f"{where}: cannot be sure of the time {text!r}. Write it as {EXAMPLE}, or "
        "export the file again and do not save it from a spreadsheet"
    )


def require_comparable(times: Mapping[str, dt.datetime]) -> None:
    """Refuse times, by their places, of which only some name their zone."""
    kinds = {time.tzinfo is None: where for where, time in times.items()}
    if len(kinds) == 2:
        raise Refusal(
            f"the time in {kinds[False]} has a time zone, but that in {kinds[True]} "
            f"has none. Give every time one, as in {EXAMPLE} -07:00, or none"
        )


def show(time: dt.datetime) -> str:
    """The time as `parse` reads it."""
    return time.isoformat(" ", "minutes")
