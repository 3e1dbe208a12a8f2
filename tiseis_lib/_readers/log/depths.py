"""The depths of a log: along the hole, and straight down."""

import re

import numpy as np

from ..._base.inputs import Array
from ..._io.headers import Column
from ..._io.table import Table
from ..._io.units import DEPTH, FOOT
from ..._io.words import folded, key, quoted
from ..._notes import argument
from ..roles import hide, require_one_well

_STEEPEST = 8  # degrees: up to here, a hole is under 1% longer than it is deep


def depths(table: Table) -> tuple[Array, Array]:
    """The log's own depths, and the vertical ones, in m. NaN where unknown."""
    require_one_well(table)  # two would pass for thin layers
    first, *others = table.all("depth")
    own = _metres(table, first)
    if is_vertical(table, first):
        return own, own
    for column in others:
        values = table.peek(column)
        if (
            is_vertical(table, column)
            and np.unique(values[np.isfinite(values)]).size > 1
        ):
            return own, _vertical(table, column, first, own)
    for column in table.all("inclination"):
        _require_upright(table, column)
    return own, own


def is_vertical(table: Table, column: Column) -> bool:
    """Whether a column of depths says that they are vertical."""
    said = " ".join([column.header, *table.grid.descriptions[column.index :][:1]])
    return bool(re.search("tvd|vertical", folded(said)))


def _vertical(table: Table, column: Column, first: Column, own: Array) -> Array:
    """The TVD of each sample. It may be given only at the stations of a survey."""
    tvd = table.numbers(column, like=first)
    known = np.flatnonzero(~np.isnan(own + tvd))
    known = known[np.argsort(own[known])]
    slope = np.ptp(own[known]) if known.size else 0
    slope = slope and (tvd[known[-1]] - tvd[known[0]]) / slope
    if not 0 < abs(slope) < 1.05:
        fault = f"these cannot be the vertical depths of {quoted(first.header)}"
        raise table.refuse("conflict", f"{fault}. Check the units, or {hide()}", column)
    if slope < -0.5 or (slope < 0 and np.nanmedian(tvd) < 0):  # a height above the sea
        tvd = -tvd
    table.remark(column, "assumed", "all depths and thicknesses are vertical, by this")
    return np.interp(own, own[known], tvd[known], left=np.nan, right=np.nan)


def _require_upright(table: Table, column: Column) -> None:
    angle = abs(table.peek(column)) * (column.unit.size if column.unit else 1)
    angle = angle[angle <= 180]  # not a null
    is_angle = column.strange[:3] in ("", "deg")  # such as DEGA
    if is_angle and angle.size and np.quantile(angle, 0.98) > _STEEPEST:
        fault = (
            f"the hole leans by up to {angle.max():.0f} degrees, so its depths are not "
            f"vertical. Add a curve named TVD or, if they are, {hide()}"
        )
        raise table.refuse("meaning", fault, column)


def _metres(table: Table, column: Column) -> Array:
    """Depths in m. Feet and metres are both physical, so little tells them apart."""
    typed = table.peek(column)[:5000]
    steps = np.diff(np.unique(typed[np.isfinite(typed)].clip(-1e9, 1e9)))
    inches = np.median(steps) / (FOOT / 12) if steps.size else 0
    is_metric = any(abs(inches - n) < 1e-3 for n in (1, 2, 3, 6, 12))

    def is_plausible(depth: Array) -> bool:
        """A step of 0.1524 is six inches in metres, and no hole is 13 km deep."""
        is_as_typed = bool(((depth[: typed.size] == typed) & (typed != 0)).any())
        return is_as_typed if is_metric else DEPTH.is_usual(depth)

    depth = table.numbers(column, plausible=is_plausible)
    if (known := np.unique(depth[~np.isnan(depth)])).size < 2:
        raise table.refuse("value", "a log needs two or more different depths", column)
    *span, name = table.grid.span or (np.nan, np.nan, "")
    own, named = table.unit_of[column], DEPTH.unit(key(name))
    is_settled = own in table.units or own is not column.unit
    top, base = np.sort(span) * (own if is_settled or not named else named).size
    misses = abs(known[[0, -1]] - [top, base]) > max(2 * np.median(np.diff(known)), 0.5)
    if misses.any() and top != base:
        text = f"the depths run from {known[0]:g} to {known[-1]:g} m, but STRT and STOP"
        text += f" say {top:g} to {base:g} m"
        if not is_settled and (
            top > known[-1] or base < known[0] or named not in (None, own)
        ):
            cure = f"If these are the depths, name their unit with {argument('unit')}"
            raise table.refuse("unit", f"{text}. {cure}", column)
        table.remark(column, "conflict", f"{text}: is the file cut short?")
    return depth
