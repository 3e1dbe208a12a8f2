"""The rows at the top of a file, and the ways in which they may be its header."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from .files import MOST_COLUMNS, Grid, Row
from .headers import Column, Layout, columns_under
from .numerals import is_number
from .units import is_unit
from .words import clean, key

HEADER_WITHIN = 200  # rows that are not blank
_COMMENT_ENDS = 50  # lines that are kept of each end of a long comment
_ANGLE = re.compile(r"\s*(\d|[1-8]\d|90|22[.,]5|67[.,]5)\s*(°|deg)?\s*")
COMMENT = re.compile(r"\s*(#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?|NULL!)|//|%)")


@dataclass(frozen=True)
class Header:
    """A row, or two, that may be the header."""

    row: int
    last: int  # the row of units, if there is one
    cells: list[str]
    columns: list[Column]
    titles: list[list[str]]  # the rows above
    has_data: bool

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns} - {""}

    @property
    def numeric(self) -> list[int]:
        """The indices of the columns that hold numbers."""
        return [column.index for column in self.columns if column.quantity]

    @property
    def score(self) -> int:
        return sum(1 + bool(column.quantity) for column in self.columns if column.role)


def top_rows(grid: Grid) -> list[Row]:
    """The first rows that are not blank, without the middle of a long comment."""
    top: list[Row] = []
    run = plain = 0
    for number, cells in grid.rows():
        if "".join(cells).strip():
            run = run + 1 if COMMENT.match(cells[0]) else 0
            plain += not run
            if run > 2 * _COMMENT_ENDS:
                del top[-_COMMENT_ENDS]
            top.append((number, cells))
            if plain > min(5000 // len(cells) + 60, HEADER_WITHIN + 50):
                break  # wide rows are data, surely, by now
    return top


def filled_width(cells: list[str]) -> int:
    """The number of cells, without the blank ones at the end."""
    return max((i for i, cell in enumerate(cells, 1) if cell.strip()), default=0)


def candidates(grid: Grid, top: list[Row], layout: Layout) -> Iterator[Header]:
    """Each of the first rows as a header: alone, and under the row above it."""
    for i, (number, cells) in enumerate(top[: HEADER_WITHIN + 2 * _COMMENT_ENDS]):
        cells, below, last = cells[:MOST_COLUMNS], top[i + 1 :], number
        if i and mostly_numbers(cells):  # the first is kept, to show in a refusal
            continue
        cells = _uncommented(cells, grid.delimiter)
        units = _uncommented(below[0][1], grid.delimiter) if below else []
        if _is_units(units) and (grid.delimiter != " " or len(units) == len(cells)):
            cells = list(map(_with_unit, cells, [*units, *[""] * len(cells)]))
            last, below = below[0][0], below[1:]
        titles = [title for _, title in top[:i]]
        forms = [cells]
        # Two rows may make one header, as with "Vp" over "0°", "45°" and "90°".
        numbers = filter(is_number, cells)
        if titles and grid.delimiter != " " and all(map(_ANGLE.fullmatch, numbers)):
            above = spread(titles[-1], len(cells))
            forms.append(list(map(_under, above, cells)))
        for form in forms:
            columns = columns_under(form, layout, grid.descriptions)
            numeric = [column.index for column in columns if column.quantity]
            has_data = any(
                count_numbers(row, numeric)
                and (grid.delimiter != " " or len(row) == len(cells))
                for _, row in below
            )
            yield Header(number, last, cells, columns, titles, has_data)


def mostly_numbers(cells: list[str]) -> bool:
    """Whether the row holds values. Angles alone, such as 45, may be headers."""
    numbers = [cell for cell in cells if is_number(cell)]
    return not all(map(_ANGLE.fullmatch, numbers)) and (
        3 * len(numbers) >= sum(1 for cell in cells if cell.strip())
    )


def _uncommented(cells: list[str], delimiter: str) -> list[str]:
    first = cells[0].lstrip("#/% \t")
    return cells[1:] if delimiter == " " and not first else [first, *cells[1:]]


def _is_units(cells: list[str]) -> bool:
    numbers = [cell for cell in cells if is_number(cell) and cell.strip() != "1"]
    return not numbers and any(is_unit(cell) for cell in cells if cell.strip() != "S")


def _with_unit(name: str, unit: str) -> str:
    unit = clean(unit).strip("()[]{} ")
    is_blank = key(unit) in ("", "1", "na", "unit", "units", "text", key(name))
    return name if is_blank else f"{name} ({unit})"


def _under(above: str, name: str) -> str:
    return name if key(above) in key(name) else f"{above} {name}"


def spread(cells: list[str], length: int) -> list[str]:
    """So many cells, each repeated over the blanks after it, as if they were merged."""
    cells = [*cells, *[""] * length][:length]
    for i in range(1, length):
        cells[i] = cells[i] if cells[i].strip() else cells[i - 1]
    return cells


def count_numbers(cells: list[str], numeric: list[int]) -> int:
    """How many of the numeric columns hold a number: 0, 1, or 2 for more."""
    found = (i for i in numeric if i < len(cells) and is_number(cells[i]))
    return len(list(itertools.islice(found, 2)))
