"""The sheets of an xlsx workbook as grids of text, read a row at a time."""

import functools
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import IO, Any

from .files import Grid, Row, refuse_if_large
from .words import key, listed, quoted

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 1000
_MERGED = re.compile(rb'mergeCell\s+ref=["\']([A-Z]+\d+:[A-Z]+\d+)["\']')
_UNCOMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    """openpyxl raises all kinds of error on a bad file, and warns of styles."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Exception as error:
        raise ValueError(
            f"{place}: not a readable xlsx workbook ({type(error).__name__}). Save it "
            "again as .xlsx or .csv"
        ) from error


def sheets(stream: IO[bytes], place: str, wanted: str | None) -> list[Grid]:
    """The wanted sheet, by name or number, or else all: the hidden ones last."""
    import openpyxl

    with _refusing_damage(place):
        archive = zipfile.ZipFile(stream)
    # zipfile never unpacks more than the size that an entry declares.
    refuse_if_large(place, sum(e.file_size for e in archive.infolist()), " unpacked")
    with _refusing_damage(place):
        book = openpyxl.load_workbook(
            stream, read_only=True, data_only=True, keep_links=False
        )
    found = list(book.worksheets)
    if wanted is not None:
        tests = (
            lambda n, title: title == wanted,
            lambda n, title: key(title) == key(wanted),
            lambda n, title: str(n) == wanted,
        )
        named = [
            s for fits in tests for n, s in enumerate(found, 1) if fits(n, s.title)
        ]
        if not named:
            raise ValueError(
                f"{place}: no sheet is named {quoted(wanted)}. Give --sheet one of "
                + listed([quoted(sheet.title) for sheet in found], 30)
            )
        found = named[:1]
    grids = []
    for sheet in sorted(found, key=lambda sheet: sheet.sheet_state != "visible"):
        name = quoted(sheet.title)
        notices = [f"read sheet {name}"]
        if wanted is None and len(found) > 1:
            notices[0] += f", the first of {len(found)} that fits (--sheet for another)"
        where = f"{place}, sheet {name}"
        rows = functools.partial(_rows, archive, sheet, where, notices)
        grids.append(Grid(where, rows, notices=notices))
    return grids


def _rows(
    archive: zipfile.ZipFile, sheet: Any, place: str, notices: list[str]
) -> Generator[Row, None, None]:
    """Each row, with a merged cell's text repeated all over its range."""
    with _refusing_damage(place):
        starts = _merged_ranges(archive, sheet, notices)
        sheet.reset_dimensions()  # some programs write a wrong size
        source = enumerate(sheet.iter_rows(), start=1)
    spread: list[tuple[int, int, int, str]] = []
    for _ in range(_MOST_ROWS):
        with _refusing_damage(place):
            number, row = next(source, (0, ()))
            cells = [_text(cell) for cell in row[:_MOST_COLUMNS]]
        if not number:
            return
        for left, right, bottom in starts.get(number, ()):
            if left < len(cells):
                spread.append((left, min(right, _MOST_COLUMNS), bottom, cells[left]))
        spread = [span for span in spread if span[2] >= number]
        for left, right, _, text in spread:
            cells += [""] * (right - len(cells))
            cells[left:right] = [text] * (right - left)
        yield number, cells


def _merged_ranges(
    archive: zipfile.ZipFile, sheet: Any, notices: list[str]
) -> dict[int, list[tuple[int, int, int]]]:
    """The ranges that start in each row. openpyxl's streaming reader skips them."""
    from openpyxl.utils import range_boundaries

    ranges, tail, uncomputed = set(), b"", False
    with archive.open(sheet._worksheet_path) as xml:
        while block := xml.read(1 << 20):
            ranges.update(_MERGED.findall(tail + block))
            uncomputed = uncomputed or bool(_UNCOMPUTED.search(tail + block))
            tail = block[-100:]
    notice = (
        "some formulas have no saved result, and count as blank: open the workbook "
        "in a spreadsheet program and save it"
    )
    if uncomputed and notice not in notices:
        notices.append(notice)
    starts = defaultdict(list)
    for reference in sorted(ranges):
        left, top, right, bottom = range_boundaries(reference.decode())
        starts[top].append((left - 1, right, bottom))
    return starts


def _text(cell: Any) -> str:
    """The value as text, with the percent sign or the zeros that its format shows."""
    value = cell.value
    if value is None:
        return ""
    if type(value) in (int, float):
        shown = cell.number_format or ""
        if shown.endswith("%") and not shown.endswith("\\%"):
            return f"{100 * value:.15g}%"
        if re.fullmatch("00+", shown) and isinstance(value, int):
            return f"{value:0{len(shown)}d}"
        return repr(value).removesuffix(".0")
    return str(value).removesuffix(" 00:00:00").replace("\0", "")
