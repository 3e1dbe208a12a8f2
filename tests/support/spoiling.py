"""Judge the reading of a spoiled file by what its lines and cells still plainly say."""

import csv
import io
import re

import numpy as np

from tests.support import messy
from tiseis_lib._notes import kind_of

_LAB_PATHS = [("P", 0), ("P", 45), ("P", 90), ("SV", 0), ("SH", 90)]


def readings(kind, report):
    """The numbers that were taken from each row, in the file's columns and units."""
    if kind == "rocks":
        return report.table.iloc[:, [1, 2, 4, 5, 6, 3]].to_numpy(float) / [
            1e3, 1e3, 1, 1, 1, 1e3,
        ]  # fmt: skip
    if kind == "log":
        vp, vs, rho = report.layers.vp0, report.layers.vs0, report.layers.rho
        return np.c_[report.depth / 0.3048, 304800 / vp, 304800 / vs, rho]
    if kind == "picks":
        return np.vstack([np.c_[fit.offset, 1e3 * fit.time] for fit in report.fits])
    rows = []
    for fit, rho in zip(report.fits, report.table["rho (kg/m3)"], strict=True):
        speeds = dict(
            zip(zip(fit.wave, fit.angle, strict=True), fit.speed, strict=True)
        )
        rows.append([rho, *(speeds.get(path, np.nan) for path in _LAB_PATHS)])
    return np.array(rows)


def _records(data):
    """The rows that hold anything, by their first line. DOS pads with zero bytes."""
    text = data.replace(b"\0", b"").decode("utf-8", "replace").replace("\ufeff", "")
    reader = csv.reader(io.StringIO(text, newline=None), skipinitialspace=True)
    records, number = {}, 1
    for cells in reader:
        if "".join(cells).strip():
            records[number] = cells
        number = reader.line_num + 1
    return records


def _number(cell):
    """NaN for a cell with no letter or digit, and None for one that is no number."""
    try:
        return float(re.sub(r"\s(?=\d{3})", "", cell))  # as in 2 305
    except ValueError:
        return None if re.search(r"\w", cell) else np.nan


def _plainly(kind, cells, width):
    """The numbers that a row spells, as the reader should keep them."""
    plain = [_number(cell) for cell in (cells + [""] * width)[:width]]
    if kind == "log" and any(x != x for x in (*plain[:2], plain[3])):
        plain[1:] = [np.nan] * 3  # a sample can do without its shear alone
    return plain


def _refusal_faults(error, path, spoiled, is_usable):
    if not (kind_of(error) and str(error).startswith(str(path))):
        return [f"the refusal does not name the file: {error}"]
    if is_usable and spoiled.isdisjoint(error.args[0].rows):
        return [f"the refusal names no spoiled row: {error}"]
    return []


def faults(kind, path, clean):
    """Whether the file gave a result, and all that is wrong with the outcome.

    Each row must give the numbers that it spells. Only a spoiled row that a notice
    names may be lost or masked, and only a column that a new notice quotes may be read
    another way. A refusal must name a spoiled row, if a sound table is left.
    """
    header, *rows = _records(messy.plain(kind)).values()
    records = _records(path.read_bytes())
    spoiled = {n for n, cells in records.items() if cells not in (header, *rows)}
    top = next((n for n, cells in records.items() if cells == header), None)
    try:
        report = messy.read(kind, path)
    except ValueError as error:
        sound = sum(row in records.values() for row in rows)
        is_usable = top and sound >= (2 if kind == "log" else 1)
        return False, _refusal_faults(error, path, spoiled, is_usable)
    new = [notice for notice in report.notices if notice not in clean.notices]
    found, width = readings(kind, report), len(header)
    first = width - found.shape[1]  # the column of names has no number
    top = top or min(
        n for n, cells in records.items() if {*cells} & {*header} or n == 1
    )
    now = records[top] + [""] * width
    said = " ".join(notice for notice in new if not notice.rows)
    columns = [
        j
        for j in range(first, width)
        if not (f"'{header[j]}" in said if now[j] == header[j] else new)
    ]
    named = {row for notice in new for row in notice.rows}
    excused = named & spoiled if records[top] == header else named
    wrong, left = [], list(found)
    for n in sorted(records, key=excused.__contains__):
        plain = _plainly(kind, records[n], width)
        is_units = n == top + 1 and not any(x == x for x in plain if x is not None)
        if n <= top or records[n] == header or is_units:
            continue
        pairs = [(j - first, plain[j]) for j in columns if plain[j] is not None]
        same = [
            i for i, row in enumerate(left)
            if all(np.isclose(row[j], x, rtol=1e-9, equal_nan=True) for j, x in pairs)
        ]  # fmt: skip
        if same and (pairs or not columns):
            del left[same[0]]
        elif n not in excused:
            wrong.append(f"row {n}, {records[n]!r:.90}, is lost or changed in silence")
    if len(left) > len(excused):
        wrong.append(f"no row says {left}")
    return True, wrong
