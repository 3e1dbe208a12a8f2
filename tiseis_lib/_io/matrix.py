"""A file of 6 × 6 stiffness matrices, as a table with one rock in each row."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._base.inputs import Array
from .._notes import Note
from . import matrix_text, numerals
from .files import Grid, Row
from .header_rows import COMMENT, Header, top_rows
from .headers import Layout, columns_under
from .matrix_text import Line
from .numerals import is_number
from .words import clean, in_rows, key, refusal

_VOIGT = {"11": 0, "22": 1, "33": 2, "23": 3, "13": 4, "12": 5}
_AXES = str.maketrans("xyz", "123")
_PUNCTUATION = "[]&\\;| \t"  # as numpy, MATLAB and LaTeX print a matrix
_SYMMETRIC = re.compile(r"\W*sym(m|metric|metrical)?\W*", re.I)


@dataclass(frozen=True)
class _Matrix:
    rows: list[int]
    cells: list[str]  # row by row, in Voigt's order
    is_reordered: bool


def as_table(grid: Grid, layout: Layout) -> tuple[Grid, Header] | None:
    """The grid's matrices with their names and densities, if one is near its top."""
    if not any(isinstance(part, _Matrix) for part in _parts(top_rows(grid), grid)):
        return None
    parts = list(_parts([row for row in grid.rows() if "".join(row[1]).strip()], grid))
    matrices = [part for part in parts if isinstance(part, _Matrix)]
    lines = [part for part in parts if not isinstance(part, _Matrix)]
    unit = matrix_text.unit(lines, grid.place)
    if not any("voigt" in key(text) for _, text in lines):
        for m in filter(_is_ti_in_kelvins_form, matrices):
            fault = (
                "this matrix is TI only in Kelvin's form, which doubles c44, c55 and "
                "c66. Halve those or, if it is in Voigt's form, say so in a line above"
            )
            raise refusal("meaning", grid.place, fault, m.rows[0])
    spans = [matrix.rows for matrix in matrices]
    names, densities = matrix_text.names_and_densities(lines, spans, grid, layout)
    is_reordered = any(matrix.is_reordered for matrix in matrices)
    order = "the order of the labels" if is_reordered else "the order 11 22 33 23 13 12"
    numbers = [number for matrix in matrices for number in matrix.rows]
    text = f"{in_rows(numbers)}: read as stiffness in Voigt's form, in {order}"
    grid.notices.append(Note(text, "assumed", numbers))

    entries = [f"c{i}{j}{unit}" for i in "123456" for j in "123456"]
    cells = [*entries, "rho", "sample"]
    rows = [
        (m.rows[0], [*m.cells, density, name])
        for m, density, name in zip(matrices, densities, names, strict=True)
    ]
    header = Header(
        rows[0][0], 0, cells, columns_under(cells, layout), [], has_data=True
    )
    return replace(grid, rows=lambda: iter(rows)), header


def _values(cells: Iterable[str]) -> Array:
    return numerals.parse(list(cells)).values.reshape(6, 6)


def _is_ti_in_kelvins_form(matrix: _Matrix) -> bool:
    """Whether it has an axis along x1, x2 or x3 once its shear terms are halved."""
    c = _values(matrix.cells)
    c = np.fmax(c, c.T)  # of a triangle, too
    for i, j, axis in (0, 1, 2), (1, 2, 0), (2, 0, 1):
        pairs = [
            (c[i, i], c[j, j]),
            (c[i, axis], c[j, axis]),
            (c[3 + i, 3 + i], c[3 + j, 3 + j]),
            (c[i, i] - c[i, j], c[3 + axis, 3 + axis]),
        ]
        if all(abs(a - b) < 0.02 * c[3 + axis, 3 + axis] for a, b in pairs):
            return True
    return False


def _parts(rows: list[Row], grid: Grid) -> Iterator[_Matrix | Line]:
    """Each matrix, and each numbered line of text above, beside or below one."""

    def text(cells: Sequence[str]) -> str:
        return clean((grid.delimiter or " ").join(cells))

    at, order = 0, None
    while at < len(rows):
        number, cells = rows[at]
        if heading := _heading(text(cells)):
            order, at = heading[0], at + 1
            yield number, heading[1]
        elif found := _square([cells for _, cells in rows[at : at + 6]], grid):
            block, left, rest = found
            own = _order(left) or order or list(range(6))
            places = np.argsort(own)
            voigt = [block[i][j] for i in places for j in places]
            numbers = [number for number, _ in rows[at : at + 6]]
            yield _Matrix(numbers, voigt, own != sorted(own))
            yield from zip(numbers, map(text, rest), strict=True)
            at += 6
        else:
            at += 1
            yield number, text(cells)


def _heading(line: str) -> tuple[list[int], str] | None:
    """The order that six labels in a line give, and the rest of the line."""
    words = re.findall(r"[^\s,;:|&\\()\[\]]+", line)[:30]
    for i in range(len(words) - 5):
        if order := _order(words[i : i + 6]):
            return order, " ".join(words[:i] + words[i + 6 :])
    return None


def _order(labels: Sequence[str]) -> list[int] | None:
    """Voigt's index, from 0, for each of six labels such as 4, 23 or yz."""
    keys = ["".join(sorted(key(x).translate(_AXES).lstrip("ces"))) for x in labels]
    for known in _VOIGT, *({str(i + first): i for i in range(6)} for first in (0, 1)):
        if sorted(keys) == sorted(known):
            return [known[name] for name in keys]
    return None


def _square(
    rows: list[list[str]], grid: Grid
) -> tuple[list[list[str]], Sequence[str], list[Sequence[str]]] | None:
    """The matrix in six rows, the column to its left, and the rest of each row."""
    if opening := [i for i, c in enumerate(rows[0]) if "[" in c and "]" not in c]:
        first = rows[0][opening[-1]].rpartition("[")[2]  # after C = [ or array([[
        rows = [[first, *rows[0][opening[-1] + 1 :]], *rows[1:]]
    rows = [[c.replace("])", "").strip(_PUNCTUATION) for c in r[:30]] for r in rows]
    rows = [["" if _SYMMETRIC.fullmatch(c) else c for c in row] for row in rows]
    if len(rows) < 6 or any(COMMENT.match(row[0]) for row in rows):
        return None
    if grid.delimiter == " ":
        rows = [list(filter(None, row)) for row in rows]
        if all(len(row) == len(rows[0]) - i for i, row in enumerate(rows)):
            cut = len(rows[0]) - 6  # the upper triangle alone, after any label
            rows = [[*r[:cut], *[""] * i, *r[cut:]] for i, r in enumerate(rows)]
    filled = [c for c in itertools.zip_longest(*rows, fillvalue="") if any(c)]
    columns = [("",) * 6, *filled, ("",) * 6]
    counts = [sum(map(is_number, column)) for column in columns]
    for k in range(1, len(columns) - 6):
        if counts[k + 6] > 2 or (counts[k - 1] > 2 and not _order(columns[k - 1])):
            continue  # a wider table
        block = np.array(columns[k : k + 6], dtype=object).T
        if not _order(columns[k]) and _is_matrix(block):
            rest = zip(*columns[:k], *columns[k + 6 :], strict=True)
            return block.tolist(), columns[k - 1], list(rest)
    return None


def _is_matrix(block: np.ndarray) -> bool:
    """Whether most cells mirror each other. A triangle of zeros is made blank."""
    if not all(map(is_number, block.diagonal())):
        return False
    c = _values(block.flat)
    if np.count_nonzero(c.diagonal()) < 5:
        return False
    upper, lower = np.triu_indices(6, 1), np.triu_indices(6, 1)[::-1]
    for half in lower, upper:
        if not np.nan_to_num(c[half]).any():
            block[half] = ""
            return bool(np.isfinite(c).sum() >= 8)
    unlike = abs(c - c.T) > 0.05 * (abs(c) + abs(c.T)) + 0.01 * abs(c.diagonal()).min()
    return bool(unlike[upper].sum() < 4)
