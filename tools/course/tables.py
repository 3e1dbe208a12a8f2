"""Tables as spreadsheets save them, and as spreadsheets can safely open them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from tiseis_lib._tables.scan import grids
from tiseis_lib._tables.writing import csv_row

from . import Refusal


class Table(list[tuple[int, dict[str, str]]]):
    """Numbered rows. `header` has the columns' names as they were written."""

    header: list[str]


class NoTable(Refusal):
    """A file that does not hold the table that was looked for."""


def reduced(name: str) -> str:
    """A name in lower-case letters and digits."""
    return re.sub(r"[\W_]", "", name.casefold())


def read(path: Path, is_header: Callable[[list[str]], bool], wanted: str) -> Table:
    """The numbered rows under the header, from CSV of any dialect or from xlsx.

    Column names are reduced to lower-case letters and digits. `wanted` describes the
    header, for the message if there is none.
    """
    found = []
    try:
        groups = grids(path, logs=False)
        for grid in (g for group in groups for g in group if g.delimiter != " "):
            rows = list(grid.rows())
            for start, (_, row) in enumerate(rows[:30]):
                names = list(map(reduced, row))
                if is_header(names):
                    found.append((sum(map(bool, names)), names, start, rows))
    except OSError as error:
        raise Refusal(f"cannot read {path}: {error.strerror}") from error
    except ValueError as error:
        raise NoTable(f"cannot read {error}") from error
    if not found:
        raise NoTable(f"{path} must be CSV or xlsx, with a header that has {wanted}")
    _, names, start, rows = max(found, key=lambda candidate: candidate[0])
    table = Table()
    table.header = [name.strip() for name in rows[start][1]]
    for number, row in rows[start + 1 :]:
        cells = [cell.strip() for cell in row]
        if any(cells[len(names) :]):
            raise Refusal(
                f"{path}, row {number}, has more cells than the header: put quotes "
                "around any value that holds the separator"
            )
        if any(cells) and row != rows[start][1]:
            cells += [""] * (len(names) - len(cells))
            table.append((number, dict(zip(names, cells, strict=False))))
    return table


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
