"""Text from a file: cleaned, cut into words, and quoted in messages."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .._notes import Note

Watch = Callable[[Iterable[Any]], Iterable[Any]]  # shows the progress of a loop

_SPELLED = str.maketrans(
    {
        "α": " alpha ", "β": " beta ", "γ": " gamma ", "ɣ": " gamma ", "δ": " delta ",
        "∆": " delta ", "ε": " epsilon ", "ɛ": " epsilon ", "η": " eta ",
        "θ": " theta ", "ρ": " rho ", "⍴": " rho ", "σ": " sigma ", "μ": "u",
        "°": " deg ", "%": " percent ", "±": " sd ", "*": " star ",
        "⊥": " perpendicular ", "∥": " parallel ", "‖": " parallel ",
    }
)  # fmt: skip
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\u00ad\u200b\ufeff\ufffe\uffff\ud800-\udfff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Text that a spreadsheet would run, with any apostrophes that escape it: at the start
# of a cell, and after a semicolon or a tab, where some spreadsheets start a new cell.
FORMULA = re.compile(r"'*\s*[=+\-@]")
INNER_FORMULA = re.compile(r"""(?<=[;\t])'*"?[=+\-@]""")


def clean(cell: str) -> str:
    """The text on one line, without control characters or a formula's escape."""
    text = _CONTROL.sub(" ", _INVISIBLE.sub("", unicodedata.normalize("NFC", cell)))
    text = INNER_FORMULA.sub(lambda m: m[0].removeprefix("'"), " ".join(text.split()))
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def folded(text: str) -> str:
    """Lower case, with Greek letters spelled out and their look-alikes made one."""
    text = text.replace("º", "°").replace("˚", "°").replace("+/-", "±")
    return unicodedata.normalize("NFKC", text).casefold().translate(_SPELLED)


def words(text: str) -> list[str]:
    """The runs of letters and the numbers in the folded text."""
    return re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", folded(text))


def key(text: str) -> str:
    """The text without its case, spacing and punctuation."""
    return "".join(words(text))


def quoted(text: str) -> str:
    """The text as it goes in a message: short, and in quotes."""
    text = clean(text)
    return f"'{text}'" if len(text) <= 50 else f"'{text[:47]}...'"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more


def in_rows(rows: Sequence[int]) -> str:
    """Such as "row 3" or "rows 3, 4, 7 to 12"."""
    items: list[object] = []
    for _, pairs in itertools.groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        items += run if len(run) < 3 else [f"{run[0]} to {run[-1]}"]
    return f"{'rows' if len(rows) > 1 else 'row'} {listed(items)}"


def refusal(kind: str, place: str, fault: str, row: int | None = None) -> ValueError:
    """An error that names the file and the row, and holds its kind and row as data."""
    where = place if row is None else f"{place}, row {row}"
    return ValueError(Note(f"{where}: {fault}", kind, [] if row is None else [row]))


def counted(count: int, noun: str) -> str:
    """Such as "1 null" or "2 nulls"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
