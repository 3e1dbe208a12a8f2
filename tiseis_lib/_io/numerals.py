"""Numbers as people type them."""

import re
import unicodedata
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

import numpy as np

from .._base.inputs import Array
from .words import clean, key

_MISSING = frozenset(
    {"", "na", "nan", "nd", "nm", "null", "none", "missing", "notmeasured", "nodata"}
)
# A program's mark of an error, such as #DIV/0!.
_FAILED = re.compile(r"#[\w/]+[!?]?|#+|\*+|-?1\.#\w+|err:\d+", re.I)
_NUMBER = re.compile(
    r"([-+]?(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d*)?|[.,]?\d[\d.,]*))"
    r"(?:[eEdD]([-+]?\d+))? ?([^\d\s.,].{0,7})?"
)
_WITH_ERROR = re.compile(r"\(?([^±()]+?) ?± ?([^±()]+)(?:\)([^±()]*))?")  # (3.4 ± 1) m
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1,875 or 1.875
_GROUPED = {
    mark: re.compile(rf"[-+]?\d{{1,3}}(?:[{mark}]\d{{3}})+(?:[{point}]\d*)?")
    for mark, point in (",.", ".,")
}
# A mark is decimal after four digits or a lone zero, before other than three digits,
# or after the other mark.
_ONE_WAY = re.compile(
    r"(?:\d{4}|(?<![\d.,])0)([.,])\d|\d([.,])(?:\d\d?|\d{4,})(?![\d.,])"
    r"|\.\d{3}(,)\d|,\d{3}(\.)\d"
)


def _plain(cell: str) -> str:
    text = clean(unicodedata.normalize("NFKC", cell.replace("º", "°")))
    text = text.lstrip("'").replace("−", "-").replace("–", "-")
    return re.sub(r"\+/?-", "±", text)


def _value_and_error(cell: str) -> tuple[str, str]:
    """The plain text of a value, and that of any error after its ±."""
    text = _plain(cell)
    match = _WITH_ERROR.fullmatch(text) if "±" in text and len(text) < 80 else None
    return (match[1], match[2] + (match[3] or "")) if match else (text, "")


def is_missing(cell: str) -> bool:
    """Whether the cell is blank, a dash, or a word such as NA."""
    return key(cell) in _MISSING


def is_number(cell: str) -> bool:
    """Whether the cell looks like a number, perhaps with a unit or an error."""
    try:
        float(cell)
    except ValueError:
        return bool(cell and _NUMBER.fullmatch(_value_and_error(cell)[0]))
    return True


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks, point or comma, that these cells show beyond doubt to be decimal."""
    found = (_ONE_WAY.search(cell) for cell in cells if is_number(cell))
    return {mark for match in found if match for mark in match.groups() if mark}


@dataclass(frozen=True)
class Numerals:
    """A column's numbers. The lists and the dictionaries hold indices of its cells.

    `values` reads a mark as decimal wherever it may be one. `two_ways` lists, for
    each mark, the cells in which it may also separate thousands.
    """

    values: Array
    two_ways: dict[str, list[int]] = field(default_factory=lambda: {".": [], ",": []})
    suffixes: dict[int, str] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)  # the text after a ±
    bare_errors: list[int] = field(default_factory=list)  # cells that start with ±
    failed: list[int] = field(default_factory=list)
    unreadable: list[int] = field(default_factory=list)

    def readings(self) -> dict[str, Array]:
        """The values for each mark that may separate thousands, and for none."""
        readings = {"": self.values}
        for mark, cells in self.two_ways.items():
            if cells:
                readings[mark] = self.values.copy()
                readings[mark][cells] = np.round(1000 * self.values[cells])
        return readings


def parse(cells: list[str], decimal: Container[str] = ".,") -> Numerals:
    """The numbers in the cells, where the marks in `decimal` are known to be so."""
    found = Numerals(np.full(len(cells), np.nan))
    for i, cell in enumerate(cells):
        try:
            found.values[i] = float(cell)
        except ValueError:
            cell = _parse_odd(cell, i, found)
        if (match := _TWO_WAYS.fullmatch(cell.strip())) and match[1] not in decimal:
            found.two_ways[match[1]].append(i)
    if any(found.two_ways.values()):
        for mark in decimal_marks(cells):
            found.two_ways[mark].clear()
    return found


def _parse_odd(cell: str, i: int, found: Numerals) -> str:
    """Enter a cell that Python cannot read, and return its digits and marks."""
    value, error = _value_and_error(cell) if cell else ("", "")
    match = _NUMBER.fullmatch(value.removeprefix("±").lstrip())
    if value.startswith("±"):
        found.bare_errors.append(i)
    if match and error:
        found.errors[i] = error
    if _FAILED.fullmatch(cell.strip()):
        found.failed.append(i)
    elif match:
        digits = re.sub("[ '’]", "", match[1])
        if digits.count(",") + digits.count(".") > 1:
            mark = next(
                (m for m, form in _GROUPED.items() if form.fullmatch(digits)), ""
            )
            digits = digits.replace(mark, "")
        try:
            found.values[i] = float(f"{digits.replace(',', '.')}e{match[2] or 0}")
        except ValueError:
            found.unreadable.append(i)
        if match[3]:
            found.suffixes[i] = match[3]
        return "" if match[2] else match[1]
    elif not is_missing(cell):
        found.unreadable.append(i)
    return ""
