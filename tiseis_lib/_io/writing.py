"""Tables as CSV or xlsx, written whole or not at all."""

import contextlib
import functools
import io
import os
import re
import shutil
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from .files import File
from .words import FORMULA, INNER_FORMULA, Watch, clean, refusal

TABLES, PLOTS = (".csv", ".xlsx"), (".png", ".pdf", ".svg")
_CHUNK = 10_000  # rows
_MOST_XLSX_ROWS = 1_048_575


def destination(path: File, suffixes: Sequence[str], *sources: Path | None) -> Path:
    """The path, if a result may be written there."""
    target, fault = Path(path).expanduser(), ""
    if target.exists() and (
        _is_standard_input(target)
        or any(s and s.exists() and target.samefile(s) for s in sources)
    ):
        fault = "this is the input file. Choose another name for the output"
    elif target.suffix.lower() not in suffixes:
        fault = f"the name must end in one of {', '.join(suffixes)}"
    elif not target.parent.is_dir():
        fault = f"there is no folder {target.parent}. Make it first"
    elif target.exists() and not target.is_file():
        fault = "this is not an ordinary file. Choose another name"
    elif target.exists() and not (
        os.access(target, os.W_OK) and target.stat().st_mode & 0o222
    ):
        fault = "this file is read-only. Choose another name"
    if fault:
        raise refusal("output", str(path), fault)
    return target


def _is_standard_input(path: Path) -> bool:
    with contextlib.suppress(AttributeError, OSError, ValueError):  # it may be no file
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    return False


def write_all(writers: Mapping[Path, Callable[[Path], None]]) -> None:
    """Run each writer on a draft, and rename the drafts once all have succeeded."""
    drafts = {
        path: path.resolve().with_name(f".{uuid.uuid4().hex}{path.suffix.lower()}")
        for path in writers
    }
    try:
        for path, write in writers.items():
            write(drafts[path])
            if path.exists():
                shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def csv_cell(value: Any, place: int, digits: int = 9) -> str:
    """A value as CSV. An apostrophe keeps a spreadsheet from running any text.

    A spreadsheet that splits cells at semicolons or tabs heeds the quotes of only the
    first cell, so in the others a formula after such a mark needs an apostrophe too.
    """
    if not isinstance(value, str):
        if pd.isna(value) is True:
            return ""
        if isinstance(value, Real):
            return f"{value:.{digits}g}" if isinstance(value, float) else str(value)
    return _text_cell(str(value), place)


@functools.lru_cache(maxsize=1024)  # a label stands in every row of its curve
def _text_cell(text: str, place: int) -> str:
    text = "'" * bool(FORMULA.match(text)) + text
    text = INNER_FORMULA.sub(lambda m: "'" * bool(place or "'" in m[0]) + m[0], text)
    is_plain = not re.search('[",;\t\r\n]', text)
    return text if is_plain else '"' + text.replace('"', '""') + '"'


def csv_row(values: Iterable[Any]) -> str:
    """A line of CSV."""
    return ",".join(csv_cell(value, i) for i, value in enumerate(values)) + "\n"


def csv_text(
    table: pd.DataFrame, watch: Watch = iter, digits: int = 9
) -> Iterator[str]:
    """The table as CSV, a piece at a time."""
    yield csv_row(table.columns)
    for start in watch(range(0, len(table), _CHUNK)):
        columns = (
            ["" if x != x else f"{x:.{digits}g}" for x in column.tolist()]
            if column.dtype.kind == "f"
            else [csv_cell(value, i, digits) for value in column.tolist()]
            for i, (_, column) in enumerate(table.iloc[start : start + _CHUNK].items())
        )
        yield "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))


def seismic_unix(times: Iterable[float], speeds: Iterable[float]) -> str:
    """One function of velocity, as the two lists that sunmo takes."""
    lists = (",".join(f"{x:.9g}" for x in values) for values in (times, speeds))
    return "tnmo={}\nvnmo={}\n".format(*lists)


def write_table(
    path: Path, table: pd.DataFrame, notices: Sequence[str], watch: Watch
) -> None:
    """Write CSV or xlsx, by the path's suffix."""
    if path.suffix == ".xlsx":
        return _write_xlsx(path, table, notices, watch)
    texts = (*table.columns, *table.select_dtypes(exclude="number").to_numpy().ravel())
    # Without a byte-order mark, Excel garbles the accents.
    encoding = "ascii" if all(str(text).isascii() for text in texts) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        file.writelines(csv_text(table, watch))


def _write_xlsx(
    path: Path, table: pd.DataFrame, notices: Sequence[str], watch: Watch
) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    if len(table) > _MOST_XLSX_ROWS:
        fault = f"it holds {_MOST_XLSX_ROWS:,} rows, not {len(table):,}. Write .csv"
        raise refusal("output", "a sheet", fault)

    def stored(value: Any) -> Any:
        if not isinstance(value, str):
            return None if pd.isna(value) else value
        # Text that holds the escape needs another, as it does in CSV.
        text = INNER_FORMULA.sub(lambda m: "'" * ("'" in m[0]) + m[0], value)
        is_formula = bool(FORMULA.match(value))
        cell = WriteOnlyCell(sheet, "'" * (is_formula and value[0] == "'") + text)
        cell.data_type, cell.quotePrefix = "s", is_formula
        return cell if value else None

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("results")
    sheet.freeze_panes = "B2"
    try:
        sheet.append([stored(header) for header in table.columns])
        for row in watch(table.itertuples(index=False)):
            sheet.append([stored(value) for value in row])
        sheet = book.create_sheet("notices")
        for notice in notices:
            sheet.append([stored(clean(notice))])
        book.save(packed := io.BytesIO())
    finally:  # a sheet left open would fail again, with a traceback, as Python exits
        for sheet in book:
            with contextlib.suppress(Exception):
                sheet._writer.close()
    path.write_bytes(packed.getbuffer())
