"""Tables as spreadsheets save them, and as spreadsheets can safely open them."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from . import Refusal


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def _readings(path: Path) -> Iterator[list[list[str]]]:
    """The rows of each sheet of a workbook, or of a text file by each separator."""
    raw = path.read_bytes()
    if raw.startswith(b"PK\x03\x04"):
        import openpyxl

        for sheet in openpyxl.load_workbook(io.BytesIO(raw), data_only=True):
            yield [["" if v is None else str(v) for v in row] for row in sheet.values]
    else:
        text = _decode(raw)
        for separator in ",;\t|":
            lines = io.StringIO(text, newline="")
            yield list(csv.reader(lines, delimiter=separator, skipinitialspace=True))


def read(
    path: Path, is_header: Callable[[list[str]], bool], wanted: str
) -> list[tuple[int, dict[str, str]]]:
    """The numbered rows under the header, from CSV of any dialect or from xlsx.

    Column names are reduced to lower-case letters and digits. `wanted` describes the
    header, for the message if there is none.
    """
    found = []
    try:
        for rows in _readings(path):
            for start, row in enumerate(rows[:30]):
                names = [re.sub(r"[\W_]", "", name.casefold()) for name in row]
                if is_header(names):
                    found.append((sum(map(bool, names)), names, start, rows))
    except (OSError, csv.Error, zipfile.BadZipFile, KeyError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "save it as CSV or xlsx"
        raise Refusal(f"cannot read {path}: {reason}") from error
    if not found:
        raise Refusal(f"{path} must be CSV or xlsx, with a header that has {wanted}")
    _, names, start, rows = max(found, key=lambda candidate: candidate[0])
    table = []
    for number, row in enumerate(rows[start + 1 :], start + 2):
        cells = [cell.strip() for cell in row]
        if any(cells[len(names) :]):
            raise Refusal(
                f"{path}, row {number}, has more cells than the header: put quotes "
                "around any value that holds the separator"
            )
        if any(cells) and row != rows[start]:
            cells += [""] * (len(names) - len(cells))
            table.append((number, dict(zip(names, cells, strict=False))))
    return table


def _inert(value: object) -> object:
    """Text that a spreadsheet will not take for a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return f"{value:g}" if isinstance(value, float) else value


def write(
    path: Path,
    columns: Sequence[str],
    rows: Iterable[Mapping[str, object]],
    *,
    mode: str = "w",
) -> None:
    """Write CSV, with the byte-order mark that Excel needs to show Greek letters."""
    with path.open(mode, encoding="utf-8-sig", errors="replace", newline="") as file:
        # Quotes keep text in one cell where a spreadsheet also splits at semicolons.
        csv.writer(file).writerow(columns)
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerows([_inert(row.get(c, "")) for c in columns] for row in rows)
