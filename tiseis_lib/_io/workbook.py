"""The sheets of an xlsx workbook as grids of text, read a row at a time."""

import functools
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import iterparse

from .._notes import Note, argument
from .files import MOST_COLUMNS, Grid, Row, refuse_if_large
from .words import in_rows, key, listed, quoted, refusal

_MOST_ROWS = 1_048_576
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # in a number's format


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    """openpyxl raises all kinds of error on a bad file, and warns of styles."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        fault = f"not a readable xlsx workbook ({type(error).__name__})"
        raise refusal("format", place, f"{fault}. Save it again") from error


def sheets(data: bytes, place: str, wanted: str | None) -> list[Grid]:
    """The wanted sheet, by name or number, or else all: the hidden ones last."""
    from openpyxl import load_workbook

    with _refusing_damage(place):
        archive = zipfile.ZipFile(stream := io.BytesIO(data))
    # zipfile never unpacks more than the size that an entry declares.
    refuse_if_large(place, sum(e.file_size for e in archive.infolist()), " unpacked")
    with _refusing_damage(place):
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    found = list(book.worksheets)
    if wanted is not None:
        named = [s for s in found if s.title == wanted]
        named += [s for s in found if key(s.title) == key(wanted)]
        named += [s for number, s in enumerate(found, 1) if str(number) == wanted]
        if not named:
            titles = listed([quoted(sheet.title) for sheet in found], 30)
            cure = f"Give {argument('sheet')} one of {titles}"
            raise refusal(
                "argument", place, f"no sheet is named {quoted(wanted)}. {cure}"
            )
        found = named[:1]
    grids = []
    for sheet in sorted(found, key=lambda sheet: sheet.sheet_state != "visible"):
        text = f"read sheet {quoted(sheet.title)}"
        where = f"{place}, sheet {quoted(sheet.title)}"
        if sheet.sheet_state != "visible":
            text += ", which is hidden"
        if wanted is None and len(found) > 1:
            text += f", the first of {len(found)} to fit (see {argument('sheet')})"
        notices = [Note(text, "sheet")]
        marks = functools.cache(functools.partial(_marks, archive, sheet, notices))
        rows = functools.partial(_rows, sheet, marks, where)
        grids.append(Grid(where, rows, notices=notices))
    return grids


def _rows(sheet: Any, marks: Any, place: str) -> Iterator[Row]:
    """Each row, with a merged cell's text repeated all over its range."""
    with _refusing_damage(place):
        starts, blanks = marks()
        sheet.reset_dimensions()  # some programs write a wrong size
        source = enumerate(sheet.iter_rows(), start=1)
    spread: list[tuple[int, int, int, str]] = []
    for _ in range(_MOST_ROWS):
        with _refusing_damage(place):
            number, row = next(source, (0, ()))
            if all(cell.value is None for cell in row[MOST_COLUMNS:]):
                row = row[:MOST_COLUMNS]
            cells = [_text(cell, blanks) for cell in row]
        if not number:
            return
        for left, right, bottom in starts.get(number, ()):
            if left < len(cells):
                spread.append((left, min(right, MOST_COLUMNS), bottom, cells[left]))
        spread = [span for span in spread if span[2] >= number]
        for left, right, _, text in spread:
            cells += [""] * (right - len(cells))
            cells[left:right] = [text] * (right - left)
        yield number, cells


def _marks(
    archive: zipfile.ZipFile, sheet: Any, notices: list[Note]
) -> tuple[dict[int, list[tuple[int, int, int]]], set[str]]:
    """The merged ranges that start in each row, and the formulas with no result.

    openpyxl's streaming reader skips these, and what is hidden.
    """
    from openpyxl.utils import get_column_letter, range_boundaries

    starts, hidden, results = defaultdict(list), defaultdict(list), {}
    for _, node in iterparse(archive.open(sheet._worksheet_path)):
        tag = node.tag.rpartition("}")[2]
        if tag == "mergeCell":
            left, top, right, bottom = range_boundaries(node.attrib["ref"])
            starts[top].append((left - 1, right, bottom))
        elif tag == "c" and node.find("{*}f") is not None:
            empty = "text" if node.get("t") == "str" else ""  # "" is a result too
            results[node.get("r", "")] = node.findtext("{*}v") or empty
        elif node.get("hidden") in ("1", "true"):
            hidden[tag].append(int(node.get("r") or node.get("min") or 0))
        if tag == "row":
            node.clear()
    # A program that writes formulas, but cannot compute them, saves each as 0.
    is_stale = sheet.parent.calculation and sheet.parent.calculation.fullCalcOnLoad
    unsaved = {"", "0"} if is_stale and set(results.values()) <= {"", "0"} else {""}
    if blanks := [cell for cell, result in results.items() if result in unsaved]:
        text = (
            f"the formulas in {listed(blanks)} have no saved result, and count as blank"
        )
        notices.append(Note(f"{text}: recalculate the workbook, and save it", "masked"))
    if rows := hidden["row"]:
        notices.append(Note(f"{in_rows(rows)}: hidden, but read", "hidden", rows))
    if letters := list(map(get_column_letter, hidden["col"])):
        notices.append(
            Note(f"hidden columns are read too ({listed(letters)})", "hidden")
        )
    return starts, set(blanks)


def _text(cell: Any, blanks: set[str]) -> str:
    """The value as text, with the percent sign or the zeros that its format shows."""
    value = cell.value
    if value is None or (blanks and cell.coordinate in blanks):
        return ""
    if type(value) in (int, float):
        shown = cell.number_format or ""
        if "%" in shown and "%" in _LITERAL.sub("", shown):
            return f"{100 * value:.15g}%"
        if re.fullmatch("00+", shown) and isinstance(value, int):
            return f"{value:0{len(shown)}d}"
        return repr(value).removesuffix(".0")
    return str(value).removesuffix(" 00:00:00").replace("\0", "")
