"""Columns that the user gives by their places, in a file with or without a header."""

import statistics
from dataclasses import replace

import numpy as np

from .._notes import Note, argument
from . import numerals
from .files import MOST_COLUMNS, Grid, Row
from .header_rows import COMMENT, Header, candidates, count_numbers, filled_width
from .headers import Layout, columns_under, is_called, place_of, recognized
from .numerals import is_number
from .words import key, quoted, refusal

_PROSE = frozenset(["of", "the", "for", "and", "with", "from", "by", "on"])


def numbers(layout: Layout) -> list[str]:
    """Those of the user's headers that may be places."""
    return [wanted for wanted, _ in layout.chosen if place_of(wanted) is not None]


def are_names(header: Header, layout: Layout) -> bool:
    """Whether the numbers that the user gave are headers of this row, such as 45."""
    cells, wanted = [cell for cell in header.cells if cell.strip()], numbers(layout)
    is_data = all(map(is_number, cells)) and "0" not in dict(layout.chosen)
    is_found = all(any(is_called(cell, w) for cell in cells) for w in wanted)
    return not wanted or (is_found and not is_data)


def header_by_place(
    tops: list[tuple[Grid, list[Row]]], layout: Layout
) -> tuple[Grid, Header] | None:
    """The grid whose cells at the user's places are the cleanest numbers."""
    layout, rivals = replace(layout, by_place=True), []
    for grid, top in tops:
        header = _header(grid, top, layout)
        if header and layout.suffice(header.roles):
            rows = [cells for number, cells in top if number > header.last][:20]
            cells = [row[i] for row in rows for i in header.numeric if i < len(row)]
            found = numerals.parse(cells)
            clean = np.isfinite(found.values).sum() - len(found.suffixes)
            # A comma may be decimal. If it ends a cell, though, it is the delimiter.
            is_comma = any(cell.endswith(",") for row in rows for cell in row)
            order = " ,|;\t" if is_comma else ", |;\t"
            rivals.append((clean, order.find(grid.delimiter), grid, header))
    if not rivals:
        return None
    *_, grid, header = max(rivals, key=lambda rival: rival[:2])
    if grid.delimiter == " " and header.last >= header.row:
        _refuse_if_title(header, grid, layout)
    text = f"columns are counted from 1, and row {header.row} is their header"
    if header.last < header.row:
        text = f"there is no header, and the data start in row {header.row}"
    grid.notices.append(Note(text, "assumed", [header.row]))
    return grid, header


def _header(grid: Grid, top: list[Row], layout: Layout) -> Header | None:
    """A row above the numbers that is as wide as they are, or else the user's names."""
    names = {i: n for w, n in layout.chosen if (i := place_of(w)) is not None}
    numeric = [i for i, name in names.items() if recognized(name, layout).quantity]
    data = [
        (number, cells)
        for number, cells in top
        if not COMMENT.match(cells[0]) and count_numbers(cells, numeric)
    ]
    if data and max(len(cells) for _, cells in data) <= max(names):
        return None
    if data and grid.delimiter == " ":  # a title may have a number among its words
        usual = statistics.mode(len(cells) for _, cells in data)
        data = [r for r in data if len(r[1]) == usual or is_number(r[1][min(numeric)])]
    rows = [
        header
        for header in candidates(grid, top, layout)
        if header.has_data
        and len(header.cells) > max(names)
        and not count_numbers(header.cells, numeric)
        # The words of a title may happen to be as many as the cells.
        and (grid.delimiter != " " or _PROSE.isdisjoint(map(key, header.cells)))
    ]
    # A row that names some numbers itself is the header, whatever stands above it.
    named = [h for h in rows if any(recognized(c, layout).quantity for c in h.cells)]
    if data and not any(layout.suffice(header.roles) for header in named):
        start, first = data[0]
        least = filled_width(first)
        most = len(first) if grid.delimiter == " " else MOST_COLUMNS
        named = [h for h in rows if h.last < start and least <= len(h.cells) <= most]
        if not named:
            width = min(max(len(cells) for _, cells in data), most)
            cells = [names.get(i) or f"column {i + 1}" for i in range(width)]
            columns = columns_under(cells, layout)
            return Header(start, start - 1, cells, columns, [], True)

    def worth(header: Header) -> tuple[int, int]:
        return header.score + sum(bool(c.unit) for c in header.columns), header.row

    return max(named, key=worth, default=None)


def _refuse_if_title(header: Header, grid: Grid, layout: Layout) -> None:
    """One known word does not make a row a header, so it must not add a column."""
    known = [cell for cell in header.cells if recognized(cell, layout).role]
    added = [c for c in header.columns if c.quantity and c.rank >= 0 and not c.unit]
    if added and len(known) == 1:
        column = added[0]
        read, hidden = ({name: column.index + 1} for name in (column.role, "ignore"))
        fault = (
            f"this may be a title, or {quoted(column.header)} may name a column. Give "
            f"{argument('column', read)} or {argument('column', hidden)}"
        )
        raise refusal("meaning", grid.place, fault, header.row)
