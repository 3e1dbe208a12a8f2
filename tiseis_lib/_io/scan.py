"""Finding the table in a file: its sheet or delimiter, and its header."""

from .._notes import Note, argument, kind_of
from . import files, las, matrix, places, workbook
from .files import MOST_COLUMNS, File, Grid, Row
from .header_rows import (
    COMMENT,
    HEADER_WITHIN,
    Header,
    candidates,
    filled_width,
    mostly_numbers,
    top_rows,
)
from .headers import Layout
from .numerals import is_number
from .words import listed, quoted, refusal

Found = tuple[Grid, Header]
Tops = list[tuple[Grid, list[Row]]]


def grids(file: File, sheet: str | None = None, logs: bool = True) -> list[list[Grid]]:
    """Groups of rival grids. The table is the best of the first group that has one."""
    place = "standard input" if file == "-" else str(file)
    data = files.contents(file, place)
    if data.startswith(b"PK\x03\x04"):
        return [[grid] for grid in workbook.sheets(data, place, sheet)]
    if sheet is not None:
        fault = f"this is not a workbook, so leave out {argument('sheet')}"
        raise refusal("argument", place, fault)
    lines = files.decoded(data, place)
    if logs and las.is_las(lines):
        return [[las.grid(lines, place)]]
    return [[files.delimited(lines, place, d) for d in g] for g in (",;\t|", " ")]


def find_header(groups: list[list[Grid]], layout: Layout) -> Found:
    """The grid that holds the table, and its header."""
    tried: list[Found] = []
    second_best: list[Found] = []
    tops: Tops = []
    faults = []
    for group in groups:
        if second_best and group[0].delimiter == " ":  # the same text, cut worse
            break
        start = len(tried)
        for grid in group:
            try:
                tops.append((grid, top := top_rows(grid)))
                tried += [(grid, header) for header in candidates(grid, top, layout)]
            except ValueError as error:  # at a wrong delimiter, a row is one long cell
                if kind_of(error) != "long cell":
                    raise
                faults.append(error)
        fit = [rival for rival in tried[start:] if _fits(rival[1], layout)]
        if preferred := _preferred(fit, layout):
            return _best(preferred, tops)
        second_best = second_best or fit
    if second_best:
        return _best(second_best, tops)
    if places.numbers(layout) and (found := places.header_by_place(tops, layout)):
        return found
    if layout.matrices and not layout.chosen:
        for grid, _ in tops:
            if found := matrix.as_table(grid, layout):
                return found
    if too_wide := _too_wide([t for t in tops if t[0].delimiter != " " or not faults]):
        cure = "Move those that are needed to the left, or give each sample a row"
        raise refusal("header", tops[0][0].place, f"{too_wide}. {cure}")
    if faults:
        raise faults[0]
    if not tried:
        place = groups[0][0].place if groups else "the workbook"
        raise refusal("header", place, f"it has no text. It needs {layout.needs}")
    raise _no_header(tried, tops, layout)


def _fits(header: Header, layout: Layout) -> bool:
    is_whole = header.has_data and layout.suffice(header.roles)
    return is_whole and places.are_names(header, layout)


def _preferred(fit: list[Found], layout: Layout) -> list[Found]:
    """The headers whose roles the layout prefers.

    A row with numbers that stands below another header is that table's data, even if
    a cell such as "P" could name a column.
    """
    others = [(g, h.row) for g, h in fit if not layout.prefer(h.roles)]

    def is_data(grid: Grid, header: Header) -> bool:
        is_below = any(g is grid and row < header.row for g, row in others)
        return is_below and any(map(is_number, header.cells))

    return [r for r in fit if layout.prefer(r[1].roles) and not is_data(*r)]


def _best(rivals: list[Found], tops: Tops) -> Found:
    grid, header = max(rivals, key=lambda rival: rival[1].score)
    if too_wide := _too_wide([top for top in tops if top[0] is grid]):
        grid.notices.append(Note(too_wide, "left out"))
    return grid, header


def _too_wide(tops: Tops) -> str:
    width = max((filled_width(cells) for _, top in tops for _, cells in top), default=0)
    if width <= MOST_COLUMNS:
        return ""
    return (
        f"it has {width:,} columns, and only the first {MOST_COLUMNS:,} are looked at"
    )


def _no_header(tried: list[Found], tops: Tops, layout: Layout) -> ValueError:
    # Cut at its spaces, "half offset,time" would seem to name an offset.
    delimited = [r for r in tried if r[0].delimiter != " " and len(r[1].cells) > 1]
    grid, header = max(
        [r for r in delimited if r[1].score] or tried,
        key=lambda r: (r[1].score, r[0].delimiter != " ", len(r[1].cells), -r[1].row),
    )
    by_place = argument("column", {"NAME": "NUMBER"})
    if numbers := places.numbers(layout):
        fault = (
            f"with {argument('column')} for places {listed(numbers)}, no rows of "
            f"numbers have all that is needed: {layout.needs}. Count the columns from 1"
        )
        return refusal("header", grid.place, fault)
    if layout.suffice(header.roles):
        fault = "no rows of numbers follow this header. Add them, with as many cells"
        return refusal("header", grid.place, fault, header.row)
    for _, top in tops:
        number, cells = next((r for r in top if not COMMENT.match(r[1][0])), (0, []))
        if header.score < 2 and len(cells) > 1 and mostly_numbers(cells):
            fault = (
                "the numbers start here, with no header. Give each column's place, "
                f"from 1, with {by_place}. The table needs {layout.needs}"
            )
            return refusal("header", grid.place, fault, number)
    seen = listed([quoted(cell) for cell in header.cells if cell.strip()], 30)
    is_cut = any(len(top) > HEADER_WITHIN for _, top in tops)
    no_row = f"no row of the first {HEADER_WITHIN}" if is_cut else "no row"
    fault = (
        f"{no_row} names the columns that are needed: {layout.needs}. "
        f"The nearest is row {header.row}, with {seen}. Add or "
        "rename the headers, or say which is which with "
        f"{argument('column', {'NAME': 'HEADER'})}, or by place with {by_place}"
    )
    return refusal("header", grid.place, fault)
