"""The columns that say which sample, event or condition a row belongs to."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from .header_rows import spread
from .headers import Column
from .numerals import is_number
from .table import Table
from .words import folded, key, listed, quoted


def last_given(
    table: Table,
    column: Column,
    *within: Sequence[Hashable],
    cells: list[str] | None = None,
) -> list[int]:
    """Each row itself or, if its cell is blank, the last of its group to have one.

    Merged cells turn into such blanks when a sheet is saved as CSV.
    """
    cells = table.text(column) if cells is None else cells
    last: dict[Hashable, int] = {}
    source = []
    for i, (cell, *group) in enumerate(zip(cells, *within, strict=True)):
        if cell:
            last[tuple(group)] = i
        source.append(last.get(tuple(group), i))
    if filled := [i for i, row in enumerate(source) if row != i]:
        table.remark(column, "assumed", "a blank is read as a cell above", filled)
    return source


def filled_down(
    table: Table, column: Column, cells: list[str], *within: Sequence[Hashable]
) -> list[str]:
    """The cells, with blanks filled from above, but never across a change of group."""
    runs = (
        [run for run, (_, rows) in enumerate(groupby(group)) for _ in rows]
        for group in within
    )
    return [cells[i] for i in last_given(table, column, *runs, cells=cells)]


def sample_names(table: Table) -> tuple[list[str], list[bool]] | None:
    """Each row's name, and whether it came from the row above. None if it has none."""
    column = table.one("sample")
    if column is None:
        column = next(column for column in table.columns if column.header)
        cells = [] if column.role else table.text(column, used=False)
        if all(is_number(cell) or not cell for cell in cells):
            return None
        table.notice(
            "assumed", f"the samples are named by column {quoted(column.header)}"
        )
    first = table.text(column)
    second = _second_part(table, column) or [""] * len(first)
    merged = spread(first, len(first))
    typed = [
        " ".join(dict.fromkeys(filter(None, (group, own)))) if given or own else ""
        for given, group, own in zip(first, merged, second, strict=True)
    ]
    names = filled_down(table, column, typed)
    note_lookalikes(table, names)
    return names, [name != cell for name, cell in zip(names, typed, strict=True)]


def _second_part(table: Table, column: Column) -> list[str]:
    """The next column's cells, if the header of the names is or was merged over it."""
    other = next(iter(table.columns[column.index + 1 :]), None)
    if other and column.role and other.header in (column.header, ""):
        cells = table.text(other)
        if other.header or not any(map(is_number, cells)):
            return cells
    return []


def note_lookalikes(table: Table, names: list[str]) -> None:
    """Give a notice of names that may be one name, mistyped."""
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[folded(name).replace(" ", "").rstrip(".")].append(quoted(name))
    if alike := [" and ".join(found) for found in spellings.values() if len(found) > 1]:
        table.notice(
            "meaning", f"names that look alike are kept apart: {listed(alike)}"
        )


def distinct(columns: Iterable[Column]) -> list[Column]:
    """The first of the columns under each header, in the file's order."""
    first: dict[str, Column] = {}
    for column in sorted(columns, key=lambda column: column.index):
        first.setdefault(key(column.header), column)
    return list(first.values())


def groups(*labels: Sequence[Hashable]) -> list[list[int]]:
    """The indices of the rows that share all labels, in order of first appearance."""
    found = defaultdict(list)
    for i, label in enumerate(zip(*labels, strict=True)):
        found[label].append(i)
    return list(found.values())


def copied(labels: dict[str, list[str]], taken: Iterable[str]) -> dict[str, list[Any]]:
    """Columns for the output: numbers where all cells are, under headers not taken."""
    columns: dict[str, list[Any]] = {}
    for header, cells in labels.items():
        cells = ["" if cell == "NA" else cell for cell in cells]
        name = f"{header} (input)" if header in taken else header
        try:
            numbers = [float(cell or "nan") for cell in cells]
        except ValueError:
            numbers = []
        same = [f"{n:.15g}" if np.isfinite(n) else "" for n in numbers] == cells
        columns[name] = numbers if same else cells
    return columns
