"""Which of the rows below a header are data, and the cells that are kept of them."""

import itertools
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from .._base.inputs import Array
from .._notes import Note
from . import numerals
from .files import MOST_COLUMNS, Grid, Row
from .header_rows import COMMENT, Header, count_numbers
from .headers import Column, Layout, columns_under
from .numerals import is_number
from .words import Watch, in_rows, quoted, refusal

_OPEN_QUOTE = 'a cell runs on without end. Close or remove its quotation mark (")'
_CHUNK = 5000  # rows
_ROUGH = re.compile(
    r"\s*([~≈<>≤≥=?]+|(ca?|circa|approx|about|around|est)\.?)\s*"
    r"-?\d[\d.,]*\W*\w{0,4}$",
    re.I,
)
_SUMMARY = re.compile(
    r"\s*((grand |sub)?totals?|sum|summe|mean|average|avg|median|mittelwert"
    r"|(min|max)(imum)?|std\.? ?(dev\.?)?|standard deviation)"
    r"(\s*(±|\+/-)[^,]*)?\s*:?\s*",
    re.I,
)


@dataclass(frozen=True)
class Body:
    """The data rows' numbers, and the cells of the columns that were kept.

    A column's cells are joined into a few long strings, which take a fifth of the
    memory of separate ones.
    """

    rows: ArrayLike
    chunks: dict[int, list[str]] = field(default_factory=dict)
    numbers: dict[int, Array] = field(default_factory=dict)  # in place of the cells

    def cells(self, index: int, chunks: int | None = None) -> list[str]:
        if index in self.numbers:
            return [f"{number:.15g}" for number in self.numbers[index]]
        return "\0".join(self.chunks[index][:chunks]).split("\0")

    def parse(self, index: int, decimal: str = ".,") -> numerals.Numerals:
        if index in self.numbers:
            return numerals.Numerals(self.numbers[index].copy())
        return numerals.parse(self.cells(index), decimal)


def read_body(
    grid: Grid, header: Header, layout: Layout, also: Sequence[Column], watch: Watch
) -> Body:
    """The columns that have a role, any that may name a row, and `also`."""
    first = next(c.index for c in header.columns if c.header)
    beside = [c.index + 1 for c in header.columns if c.role == "sample"]
    kept = [
        c.index
        for c in header.columns
        if c.role or c.index in (first, *beside) or c in also
    ]
    if (block := grid.block(kept)) is not None:
        return Body(
            block[0].astype(int), numbers=dict(zip(kept, block[1:], strict=True))
        )
    numbers = array("q")
    body = Body(numbers, {index: [] for index in kept})
    below = itertools.dropwhile(lambda row: row[0] <= header.last, grid.rows())
    data = _data_rows(watch(below), grid, header, layout)
    while chunk := list(itertools.islice(data, _CHUNK)):
        numbers.extend(number for number, _ in chunk)
        for index in kept:
            body.chunks[index].append("\0".join([row[index] for _, row in chunk]))
    if not numbers:
        fault = f"no data follow this header ({'; '.join(grid.notices)}). Add some"
        raise refusal("header", grid.place, fault, header.row)
    return body


def _data_rows(
    rows: Iterable[Row], grid: Grid, header: Header, layout: Layout
) -> Iterator[Row]:
    """The rows that hold data, padded to the header's width. Others get a notice."""
    width = len(header.cells)
    named = max(c.index for c in header.columns if c.header) + 1
    numeric = header.numeric
    worded = [column for column in header.columns if column.words]
    enough = min(2, len(numeric))
    names_first = not header.columns[0].quantity
    remarks: dict[str, tuple[str, list[int]]] = {}

    def remark(what: str) -> None:
        remarks.setdefault(what, (lead, []))[1].append(number)

    def refuse(fault: str) -> None:
        raise refusal("row", grid.place, fault, number)

    after_gap, longest = False, 0
    for number, cells in rows:
        lead = next(filter(str.strip, cells), "")
        if not lead:
            after_gap = True
            continue
        if grid.delimiter and "\n" in "".join(cells):
            swallowed = "".join(cell.partition("\n")[2] for cell in cells)
            if swallowed.count(grid.delimiter) >= max(named - 1, 1):
                refuse(_OPEN_QUOTE)
        # A number such as ~1010 marks a row of data, which is refused and not lost.
        count = count_numbers(cells, numeric) or sum(
            bool(_ROUGH.match(cells[i])) for i in numeric if i < len(cells)
        )
        if count == 1:  # a word such as "vertical" may stand for the second number
            count += any(
                c.is_word(cells[c.index]) for c in worded if c.index < len(cells)
            )
        is_short = bool(grid.delimiter) and len(cells) < named
        is_name = names_first and count and re.match(r"#\d", cells[0])
        if COMMENT.match(cells[0]) and not is_name:
            remark("left out as a comment")
        elif not count or (count < enough and (after_gap or is_short)):
            if not count and _is_another_header(cells, header, layout):
                refuse(
                    "a second table starts here, with other columns or units. Give "
                    "each table a file or a sheet of its own"
                )
            remark("left out as a note, or for lack of numbers")
            after_gap = True
        elif _SUMMARY.fullmatch(lead):
            remark("left out as a total or a mean")
        else:
            if grid.delimiter == " " and min(len(cells), MOST_COLUMNS) != width:
                refuse(
                    f"{len(cells)} cells stand under {width} headers. Put NA in the "
                    "gaps, or part the cells with commas"
                )
            if grid.delimiter == "\t" and (cell := _several_numbers(cells, numeric)):
                refuse(
                    f"both tabs and spaces part the numbers, as in {quoted(cell)}. Put "
                    "one tab between each two cells, in the header too"
                )
            # A header may end in blank cells, over columns that are always there.
            is_long = len(cells) > width or 0 < longest < len(cells)
            beyond = cells[named:MOST_COLUMNS]
            if grid.delimiter and is_long and any(map(is_number, beyond)):
                refuse(
                    "there are more numbers than headers. Put quotes around a cell "
                    f"that holds {grid.delimiter!r}, or name every column"
                )
            if is_short:
                remark("short of cells, so the last ones count as missing")
            after_gap, longest = False, max(longest, len(cells))
            yield number, cells + [""] * (width - len(cells))
    for what, (lead, numbers) in remarks.items():
        text = f"{in_rows(numbers)} ({quoted(lead)}): {what}"
        grid.notices.append(Note(text, "left out", numbers))
    # Half of a split header names nothing, and moves the columns after it.
    parts = [c for c in header.columns[1 : max(numeric)] if c.header and not c.role]
    if grid.delimiter and 0 < longest < named and parts:
        fault = (
            f"there are {named} headers, and no row has over {longest} cells. If "
            f"{quoted(parts[0].header)} is part of another header, join the two. If "
            f"not, end a row with {grid.delimiter!r} for each cell that it lacks"
        )
        raise refusal("header", grid.place, fault, header.row)


def _several_numbers(cells: list[str], numeric: list[int]) -> str:
    """A cell that should hold one number, and holds more with spaces between."""
    for cell in (cells[i] for i in numeric if i < len(cells) and " " in cells[i]):
        parts = cell.split()
        if len(parts) > 1 and not is_number(cell) and all(map(is_number, parts)):
            return cell
    return ""


def _is_another_header(cells: list[str], header: Header, layout: Layout) -> bool:
    """Whether the row is a header that differs from the first. A repeat is harmless."""
    columns = columns_under(cells[:MOST_COLUMNS], layout)
    if not layout.suffice({column.role for column in columns}):
        return False
    first = header.columns
    return any(
        c.index >= len(first)
        or (c.role, c.name) != (first[c.index].role, first[c.index].name)
        or c.unit not in (None, first[c.index].unit)
        for c in columns
        if c.role
    )
