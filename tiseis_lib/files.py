"""Text and tables as people really save them, for programs with tables of their own.

The data commands and the coursework's rosters are read by these same rules.
"""

from collections.abc import Callable
from pathlib import Path

from ._io.files import File, Row, decoded
from ._io.scan import grids
from ._io.writing import csv_row

__all__ = ["csv_row", "find_tables", "read_text"]


def read_text(file: File) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with LF endings."""
    data = Path(file).read_bytes()
    return "".join(decoded(data, str(file))()) if data.strip() else ""


def find_tables(
    file: File, is_header: Callable[[list[str]], bool]
) -> list[tuple[str, list[Row]]]:
    """The tables of a CSV file of any dialect, or of the sheets of a workbook.

    A table starts at one of the first 30 rows, whose cells `is_header` accepts.

    Returns
    -------
    list
        For each sheet that has such a row: the file and sheet in words, and the rows
        from the header on. A row is its number and its cells, as text. The table with
        the most named columns is first.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> [(_, rows)] = ti.files.find_tables(
    ...     ti.example_file("rocks.csv"), lambda cells: "sample" in cells
    ... )
    >>> number, cells = rows[1]
    >>> number, cells[:2]
    (3, ['shale A', '10'])
    """

    def width(rows: list[Row]) -> int:
        return sum(any(map(str.isalnum, name)) for name in rows[0][1])

    found = []
    for readings in grids(file, logs=False):
        rivals = []
        for grid in (grid for grid in readings if grid.delimiter != " "):
            rows = list(grid.rows())
            rivals += [rows[i:] for i, row in enumerate(rows[:30]) if is_header(row[1])]
        if rivals:
            found.append((readings[0].place, max(rivals, key=width)))
    return sorted(found, key=lambda sheet: -width(sheet[1]))
