"""Tables as spreadsheets save them, and as spreadsheets can safely open them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from tiseis_lib.files import csv_row, find_tables

from . import Refusal

Row = tuple[int, list[str]]  # its number, and its cells
IsHeader = Callable[[list[str]], bool]  # given the reduced names of a row


class Table(list[tuple[int, dict[str, str]]]):
    """Numbered rows. `header` has the columns' names as they were written."""

    header: list[str]
    place: str  # the file, and the sheet of a workbook


class NoTable(Refusal):
    """A file that does not hold the table that was looked for."""


def reduced(name: str) -> str:
    """A name in lower-case letters and digits."""
    return re.sub(r"[\W_]", "", name.casefold())


def first(row: Mapping[str, str], *columns: str) -> str:
    """The first of these cells that is there and not empty, or else nothing."""
    return next(filter(None, map(row.get, columns)), "")


def _names(row: Sequence[str]) -> list[str]:
    """Of "Mark" and "Mark %", only the plainer gets the name "mark"."""
    names = list(map(reduced, row))
    plain = ["".join(name.casefold().split()) for name in row]
    return [
        own if name in plain and own != name else name
        for name, own in zip(names, plain, strict=True)
    ]


def _table(place: str, rows: Sequence[Row], is_header: IsHeader) -> Table:
    """The rows under the first one, which is the header."""
    table, names = Table(), _names(rows[0][1])
    table.place = place
    table.header = [name.strip() for name in rows[0][1]]
    for name in (name for name in names if names.count(name) > 1):
        if not is_header([other for other in names if other != name]):
            raise Refusal(f"{place} has two columns called {name!r}: rename one")
    for number, row in rows[1:]:
        cells = [cell.strip() for cell in row]
        if any(cells[len(names) :]):
            raise Refusal(
                f"{place}, row {number}, has more cells than the header: put quotes "
                "around any value that holds the separator"
            )
        if any(cells) and row != rows[0][1]:
            cells += [""] * (len(names) - len(cells))
            table.append((number, dict(zip(names, cells, strict=False))))
    return table


def _found(path: Path, is_header: IsHeader, wanted: str) -> list[tuple[str, list[Row]]]:
    """The rows from the header on, of each sheet that has one. The widest is first."""
    try:
        found = find_tables(path, lambda cells: is_header(_names(cells)))
    except OSError as error:
        raise Refusal(f"cannot read {path}: {error.strerror}") from error
    except ValueError as error:
        raise NoTable(f"cannot read {error}") from error
    if not found:
        raise NoTable(f"{path} must be CSV or xlsx, with a header that has {wanted}")
    return found


def read(path: Path, is_header: IsHeader, wanted: str) -> Table:
    """The numbered rows under the header, from CSV of any dialect or from xlsx.

    Column names are reduced to lower-case letters and digits. `wanted` describes the
    header, for the message if there is none.
    """
    return _table(*_found(path, is_header, wanted)[0], is_header)


def read_all(path: Path, is_header: IsHeader, wanted: str) -> list[Table]:
    """As `read`, but from every sheet of a workbook."""
    return [_table(*sheet, is_header) for sheet in _found(path, is_header, wanted)]


def write(
    path: Path,
    columns: Sequence[str],
    rows: Iterable[Mapping[str, object]],
    *,
    mode: str = "w",
) -> None:
    """Write CSV, with the byte-order mark that Excel needs to show Greek letters."""
    with path.open(mode, encoding="utf-8-sig", errors="replace", newline="") as file:
        file.write(csv_row(columns))
        file.writelines(csv_row(row.get(c, "") for c in columns) for row in rows)
