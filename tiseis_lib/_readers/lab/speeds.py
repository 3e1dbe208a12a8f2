"""The waves, angles and speeds of a laboratory's table, in any of its forms."""

import re
from dataclasses import dataclass

import numpy as np

from ..._base.inputs import Array
from ..._io import labels
from ..._io.headers import Column
from ..._io.table import Table
from ..._io.words import key, quoted
from ..._notes import argument
from ..roles import hide, state
from .angles import angle_of, angles_in, is_from_bedding, refuse_if_pressures
from .layout import meaning, measured_role
from .transit import best_times, transit_speeds

_WAVE_WORDS = {
    "compressional": "P", "longitudinal": "P", "p": "P", "sv": "SV", "sh": "SH",
    "s": "S", "shear": "S",
}  # fmt: skip


@dataclass(frozen=True)
class Speeds:
    """Every measurement: one row for each of the file's, one column for each speed."""

    wave: np.ndarray
    angle: Array
    speed: Array
    sd: Array
    columns: list[Column]  # of the angles and the speeds
    is_wide: bool


def measurements(table: Table, angle_from: str | None, samples: list[str]) -> Speeds:
    """The measurements of any form of table, with angles from the axis.

    `samples` names each row's sample. No plug or length carries over to another.
    """
    role, size = measured_role(table.roles), table.rows.size
    angles = None if role.endswith("at_angle") else table.one("angle")
    waves = table.one("wave") if role in ("velocity", "time") else None
    found = best_times(table, role) if "time" in role else table.all(role)
    if waves:
        columns, wave = found[:1], _waves(table, waves)[:, None]
    else:
        first = {meaning(c.name): c for c in reversed(found)}
        columns = [first[path] for path in sorted(first)]  # P leads the units
        wave = np.array([[meaning(c.name)[0] for c in columns]] * size, dtype="U2")
    states = {state(column.header): column for column in reversed(columns)}
    if "dry" in states and "wet" in states:
        fault = f"this is not the same rock as {quoted(states['dry'].header)}"
        cure = f"Give each state its own rows, or {hide()}"
        raise table.refuse("meaning", f"{fault}. {cure}", states["wet"])
    bedding = is_from_bedding(table, [angles] if angles else columns, angle_from)
    if angles:
        each = angles_in(table, angles, bedding, angle_from is not None, samples)
        angle = np.tile(each[:, None], len(columns))
    else:
        angle = np.tile([angle_of(table, c, bedding) for c in columns], (size, 1))
        if not (angle % 180).any() and not table.roles.isdisjoint(("epsilon", "delta")):
            raise table.refuse("meaning", "Thomsen parameters are for 'tiseis rock'")

    if "time" in role:
        speeds, errors = transit_speeds(table, columns, wave, angle, samples)
    else:
        speeds, errors = _stated_speeds(table, columns)
    speed = np.transpose(speeds)
    measured = ~np.isnan(speed + angle)
    # Along the axis the two shear waves are one. Elsewhere the file must say which.
    unclear = measured & ((wave == "") | (wave == "S") & (angle % 180 != 0))
    for i, j in np.argwhere(unclear)[:1]:
        cure = f"Rename it, as in Vsh90, or use {argument('column')}"
        fault = (
            f"{quoted(table.text(waves)[i]) if waves else 'this'} is not P, SV or SH, "
            "and S will do only along the axis. SH moves in the plane of the bedding. "
        ) + ("Correct it" if waves else cure)
        raise table.refuse("meaning", fault, waves or columns[j], i)
    wave = np.where(wave == "S", "SV", wave)
    read = [*columns, *filter(None, [angles])]
    if not (angles or angle_from):
        refuse_if_pressures(table, columns)
    return Speeds(wave, angle, speed, np.transpose(errors), read, not angles)


def _stated_speeds(
    table: Table, columns: list[Column]
) -> tuple[list[Array], list[Array]]:
    speeds, errors, lead = [], [], None
    for c in columns:
        speeds.append(table.numbers(c, like=lead))
        errors.append(table.errors(_error_column(table, c), c, speeds[-1]))
        lead = lead or (c if c in table.unit_of else None)
    return speeds, errors


def _waves(table: Table, column: Column) -> np.ndarray:
    """P, SV, SH or S for each row, and "" where the cell is none of them."""
    cells = labels.filled_down(table, column, table.text(column))
    names = (re.sub("^(quasi|v?q|v)|waves?$", "", key(cell)) for cell in cells)
    return np.array([_WAVE_WORDS.get(name, "") for name in names], dtype="U2")


def _error_column(table: Table, speed: Column) -> Column | None:
    """The error named for this speed, or the one beside it, or the only one."""
    for column in table.all("own_error"):
        if speed.role != "velocity" and meaning(column.name) == meaning(speed.name):
            return column
    general = table.all("error")
    if len(general) == 1:
        return general[0]
    return next((c for c in general if c.index == speed.index + 1), None)
