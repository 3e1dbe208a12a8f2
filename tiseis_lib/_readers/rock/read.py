"""A table of Thomsen parameters or stiffnesses, completed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ..._base.inputs import Array
from ..._fitting.completion import EQUALS, NAMES, STIFFNESSES
from ..._fitting.moduli import MODULI
from ..._fitting.solids import ENTRIES, OFF, completed_in_any_symmetry
from ..._general.solid import Solid
from ..._io import labels
from ..._io.columns import Chosen, as_list
from ..._io.files import File
from ..._io.headers import Layout, Role
from ..._io.table import Table
from ..._io.units import COUPLING, FRACTION, PERCENT, STIFFNESS
from ..._notes import Note, argument
from ..._physics.medium import ANISOTROPIES, THOMSEN, Medium
from ..._rocks import find_rock, rock_names, rocks
from .. import paper
from ..report import Report, flagged, progress, result_columns, source_of
from ..roles import (
    ANISOTROPY_ROLES,
    CONDITION,
    DEPTH_LABEL,
    NOTE,
    RHO,
    SAMPLE,
    VP0,
    VS0,
    densities,
    row_conditions,
    state,
    values_alike,
)

LAYOUT = Layout(
    (
        SAMPLE,
        VP0,
        VS0,
        RHO,
        *ANISOTROPY_ROLES,
        *(
            Role(name, (name, f"c{j + 1}{i + 1}"), STIFFNESS if i == j else COUPLING)
            for name, (i, j) in ENTRIES.items()
        ),
        NOTE,
        DEPTH_LABEL,
        CONDITION,
    ),
    lambda roles: (
        (len(roles & set(THOMSEN)) >= 2 and not roles.isdisjoint(ANISOTROPIES))
        or len({EQUALS.get(role, role) for role in roles} & set(STIFFNESSES)) >= 3
    ),
    "vp0, vs0, epsilon, delta, gamma and rho, or c11, c33, c13, c44, c66 and rho, "
    "or six rows of a symmetric stiffness matrix (speeds at angles are for "
    "'tiseis lab')",
    matrices=True,
)


@dataclass(frozen=True, eq=False, repr=False)
class RockReport(Report):
    """The :class:`Report` of :func:`read_rocks` and :func:`describe_rocks`.

    It also saves its :meth:`paper_table`, as .md or .tex.

    Attributes
    ----------
    medium
        One rock for each row, with NaN for what is missing or impossible, and
        for a rock of lower symmetry.
    solids
        For each row, a :class:`Solid` if the file gives a density and the nine
        stiffnesses of orthorhombic rock, or more. Otherwise None.
    rows
        For each row, its number in the file, as the notices give it.
    """

    medium: Medium
    solids: tuple[Solid | None, ...] = field(default=(), kw_only=True)
    rows: tuple[int, ...] = field(default=(), kw_only=True)

    _TEXTS: ClassVar = paper.TEXTS

    def paper_table(self, form: str = "markdown") -> str:
        """As :meth:`LabReport.paper_table`, but with fixed digits and no errors."""
        moduli = {name: getattr(self.medium, name) for name in MODULI}
        return paper.tables(self.table, moduli, form)

    def _draw(self, figures: Any, rows: list[int]) -> Any:
        lower = [
            self.solids[row] if self.solids and np.isnan(self.medium.rho[row]) else None
            for row in rows
        ]
        return figures.rocks(self.table.iloc[rows], lower)


def describe_rocks(names: str | Iterable[str] | None = None) -> RockReport:
    """The full table for one, several or all of the rocks in Thomsen's (1986) table.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.describe_rocks("dog creek").table[["sample", "c33 (GPa)"]]
                sample  c33 (GPa)
    0  Dog Creek shale    7.03125
    """
    rows = [
        find_rock(name) for name in as_list(rock_names() if names is None else names)
    ]
    medium = rocks()[rows]
    table = {"sample": [rock_names()[row] for row in rows]}
    table |= result_columns({name: getattr(medium, name) for name in NAMES})
    frame = pd.DataFrame(table).assign(note="")
    return RockReport(frame, (), None, medium, solids=(None,) * len(rows))


def read_rocks(
    file: File,
    *,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Chosen = None,
    decimal: str | None = None,
) -> RockReport:
    """Complete a table of Thomsen parameters or stiffnesses, as ``tiseis rock`` does.

    Where a row has both, the speeds and anisotropies are used, and a stiffness that
    differs from them by over 10% is noted. An impossible rock is noted too, and keeps
    only what the file gave. A file that cannot be read is a ``ValueError`` that names
    the row, the column and the cure.

    The file may hold 6 × 6 matrices instead. Those, and rows with nine or more
    stiffnesses, also give Tsvankin's parameters: in the file's axes and, if the rock's
    mirror planes are oblique, in theirs too. With no vertical axis, it is the
    stiffnesses that are used.

    Parameters
    ----------
    file
        A CSV, text or xlsx file.
    sheet
        A workbook's sheet, by name or number from 1. By default the first that fits.
    unit
        One or more units, such as ``"ft/s"``. Each is for the columns of its kind that
        name none or, if all name one, for all.
    column
        Headers that are not recognized, by the name to read them as:
        ``{"vp0": "fast"}``. The name ``"ignore"`` hides a column. A number is a
        column's place, from 1, and needs no header: ``{"vp0 (km/s)": 2}``.
    decimal
        The decimal mark, ``"."`` or ``","``, where the file leaves it in doubt.

    Returns
    -------
    RockReport
        A row for each rock, with NaN for what the file does not determine.

    See Also
    --------
    describe_rocks, read_lab

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> report = ti.read_rocks(ti.example_file("rocks.csv"))
    >>> report.medium.eta.round(3)[:2]
    array([0.138, 0.114])
    """
    table = Table(file, LAYOUT, sheet, unit, column, decimal, progress("reading"))
    unnamed = [f"row {n}" for n in table.rows], [False] * table.rows.size
    names, continued = labels.sample_names(table) or unnamed
    given = values_alike(table, ("vp0", "vs0")) | values_alike(table, ANISOTROPIES)
    given |= _stiffnesses(table)
    conditions = labels.distinct(table.all("condition") + table.all("depth"))
    speeds = " ".join(c.header for c in table.all("vp0")[:1])
    given["rho"], notes = densities(table, speeds, names, continued, bool(conditions))
    if remarks := table.one("note"):
        for row, cell in zip(notes, table.text(remarks), strict=True):
            row[:0] = [Note(text, "copied") for text in cell.split("; ") if text]
    _check_percentages(table, given, notes)
    states = {state(c.header): c for c in table.all("vp0")[:1] + table.all("vs0")[:1]}
    if states.keys() >= {"dry", "wet"} and states["dry"].rank >= 0:
        fault = (
            "one speed is of the dry rock, and one of the wet. Give both in one state"
        )
        cure = argument("column", {states["dry"].role: states["dry"].header})
        raise table.refuse("meaning", f"{fault}, or confirm with {cure}", states["dry"])
    values, medium, solids = completed_in_any_symmetry(given, notes)

    results = result_columns(values)
    results["note"] = ["; ".join(dict.fromkeys(row)) for row in notes]
    cells = row_conditions(table, conditions, continued)
    copies = labels.copied({c.header: cells[c] for c in conditions}, results)
    for kind, what, rows in flagged(notes):
        table.notice(kind, f"{what}: see the note", rows)
    frame = pd.DataFrame({"sample": names} | copies | results)
    return RockReport(
        frame,
        table.finish(),
        source_of(file),
        medium,
        solids=(*solids,),
        rows=tuple(table.rows.tolist()),
    )


def _check_percentages(
    table: Table, given: dict[str, Array], notes: list[list[Note]]
) -> None:
    """Note percentages that may be fractions. If the unit was a guess, refuse them."""
    shares = [c for c, unit in table.unit_of.items() if unit is PERCENT]
    largest = np.fmax.reduce(np.abs([0 * table.rows, *(given[c.role] for c in shares)]))
    guessed = [c for c in shares if c in table.guessed]
    is_odd = bool(guessed) and FRACTION in table.unit_of.values()
    for i in np.flatnonzero((largest > 0) & ((largest < 0.01) | is_odd)).tolist():
        for column in guessed:
            fault = (
                "some anisotropies look like percentages, and others like fractions. "
                f"Name the unit in each header, or give {argument('unit', '%')}"
            )
            raise table.refuse("unit", fault, column, i)
        names = ", ".join(c.role for c in shares)
        text = f"{names} are read as percent: is that right in this row?"
        notes[i].append(Note(text, "unit"))


def _stiffnesses(table: Table) -> dict[str, Array]:
    """The 21 stiffnesses. Of a pair such as c13 and c31, one or both may be given."""
    names = list(dict.fromkeys([*STIFFNESSES, *ENTRIES]))
    lead = next((name for name in names if name in table.roles), "")
    c = values_alike(table, names)
    if 0 < len(absent := [n for n in OFF if n not in table.roles]) < len(OFF):
        table.notice("assumed", f"with no column, {', '.join(absent)} count as 0")
    for name in names:
        by_rank = {column.rank: column for column in reversed(table.all(name))}
        if set(by_rank) != {0, 1}:
            continue
        mirror = by_rank[1]
        other = table.numbers(mirror, like=table.one(lead))
        gap = abs(c[name] - other) / np.fmax(c["c11"], c["c33"])
        for i in np.flatnonzero(gap > 0.005)[:1].tolist():
            fault = (
                f"the stiffness must be symmetric, but {name} is {c[name][i] / 1e9:g} "
                f"GPa and {mirror.name} is {other[i] / 1e9:g} GPa. Make them equal"
            )
            raise table.refuse("value", fault, mirror, i)
        if (gap > 1e-6).any():
            text = "averaged with the entry across the diagonal"
            table.remark(mirror, "assumed", text, gap > 1e-6)
        c[name] = (np.fmax(c[name], other) + np.fmin(c[name], other)) / 2
    return c
