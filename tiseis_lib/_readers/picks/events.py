"""The events in a table of picks, or in one of moveout parameters."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..._base.inputs import Array, positive
from ..._io import labels, units
from ..._io.headers import SD, Column, Layout, Role
from ..._io.table import Table
from ..._io.words import key, quoted
from ..._notes import argument
from ..roles import hide

_TIME = "(twoway)?(travel|arrival|reflection|pick)?(time|times)|twtt?|tt?|picks?|zeit"
_ERROR = f"(time|t|pick)?{SD}(time|t)?"
_POSITION = (
    r"(source|shot|src|s|cdp|cmp|midpoint)(x|pos|loc|m$|ft$)\w*|x(s\w*)|y(m|ft)?"
)
_WAVES = {"pp": "PP", "p": "PP", "svsv": "SVSV", "sv": "SVSV"}
_MOVEOUT_SPEEDS = {"PP": (1400, 7500), "SVSV": (400, 4500)}  # m/s, to tell a unit
_RESULTS = {
    "t0": ("t0", replace(units.TIME, may_be_zero=True), units.TIME_ERROR),
    "vnmo": ("vnmo|nmovelocity|vrms|vstack", units.SPEED, units.SPEED_ERROR),
    "eta": ("eta", units.ANISOTROPY, units.ERROR),
    "vs0": ("vs0", units.SPEED, units.SPEED_ERROR),
    "sigma": ("sigma", units.ANISOTROPY, units.ERROR),
    "depth": ("(reflector|known|well)?depth|tvd|z", units.DEPTH, units.LENGTH_ERROR),
}
INTERVALS = {
    "interval_vnmo": (units.SPEED, units.SPEED_ERROR),
    "interval_eta": (units.ANISOTROPY, units.ERROR),
    "interval_thickness": (units.DEPTH, units.LENGTH_ERROR),
    "interval_vp0": (units.SPEED, units.SPEED_ERROR),
    "interval_delta": (units.ANISOTROPY, units.ERROR),
    "interval_epsilon": (units.ANISOTROPY, units.ERROR),
}
_RESULTS |= {name: (key(name), *kinds) for name, kinds in INTERVALS.items()}


def has_picks(roles: set[str]) -> bool:
    """Whether these columns are picks, and not results."""
    return "offset" in roles and not roles.isdisjoint(("time", "times"))


LAYOUT = Layout(
    (
        Role(
            "event",
            ("(event|horizon|reflector|reflection)(name|id|no|number)?", "name|layer"),
        ),
        Role("gather", ("(cdp|cmp|gather|inline|crossline|xline|line)(no|number)?",)),
        Role("azimuth", ("^(sourcereceiver)?(azimuth|azim|azi?)(deg)?$",), loose=True),
        Role("wave", ("wave(type|mode)?|mode",)),
        Role("offset", ("(sourcereceiver)?offsets?", "distance|x|range"), units.OFFSET),
        Role("time", (_TIME,), units.TIME),
        Role("error", (_ERROR,), units.TIME_ERROR, needs_unit=True),
        *(Role(name, (form,), kind) for name, (form, kind, _) in _RESULTS.items()),
        *(
            Role(f"{name}_sd", (key(name) + SD,), kind)
            for name, (*_, kind) in _RESULTS.items()
        ),
        Role("error", (_ERROR,), units.TIME_ERROR),
        Role("times", (r"(time|twt|t|event|horizon)[1-9]\d*",), units.TIME),
        Role(
            "times",
            ("(?!.*(owt|oneway|static|misfit|resid)).+",),
            units.TIME,
            needs_unit=True,
        ),
    ),
    lambda roles: (
        has_picks(roles) or ("t0" in roles and not roles.isdisjoint(("vnmo", "vs0")))
    ),
    "offset and time, perhaps with event, error and depth; or t0, vnmo and eta",
)


@dataclass(frozen=True)
class Event:
    """An event's rows in the table, and its picks."""

    name: str
    rows: list[int]
    offset: Array
    time: Array
    sd: Array


def wave_of(table: Table, wave: str | None) -> str:
    """The one wave of the table, on which the user and the file must agree."""
    column = table.one("wave")
    cells = table.text(column) if column else []
    said = None
    for i, cell in enumerate(cells):
        this = _WAVES.get(key(cell))
        if cell and (this is None or this != (said or wave or this)):
            fault = f"{quoted(cell)} is not {said or wave or 'PP or SVSV'}"
            cure = f"Give each wave a file of its own, and {argument('wave')} to match"
            raise table.refuse("meaning", f"{fault}. {cure}", column, i)
        said = said or this
    usual = "PP" if has_picks(table.roles) or "vnmo" in table.roles else "SVSV"
    return wave or said or usual


def _names(table: Table) -> list[str] | None:
    column = table.one("event")
    if column is None:
        return None
    names = labels.filled_down(table, column, table.text(column))
    labels.note_lookalikes(table, names)
    return names


def _by_depth(table: Table, columns: int) -> list[str] | None:
    """Names for the events of one column of times, if each has a depth of its own."""
    column = table.one("depth")
    if column is None or columns > 1 or not all(cells := table.labels(column)):
        return None
    sets = labels.groups(cells)
    if len(sets) < 2 or min(map(len, sets)) < 2 or "NA" in cells:
        return None
    table.remark(column, "assumed", "each depth is read as one event")
    number = {cells[rows[0]]: str(i) for i, rows in enumerate(sets, start=1)}
    return [number[cell] for cell in cells]


def picked_events(table: Table, wave: str, gathers: list[list[str]]) -> list[Event]:
    """One event for each name, for each depth, or for each column of times."""
    columns: list[Column] = table.all("time")[:1] or labels.distinct(table.all("times"))
    for column in columns:
        stated = re.fullmatch(f"(pp|psv?|ss|svsv|shsh)(wave)?({_TIME})?", column.name)
        if stated and (_WAVES | {"ss": "SVSV"}).get(stated[1]) != wave:
            fault = f"these are not {wave} times. Give {argument('wave')}, or {hide()}"
            raise table.refuse("meaning", fault, column)
    times = [table.numbers(column) for column in columns]
    names = _names(table) or _by_depth(table, len(columns))
    names = names or ["1" if len(columns) == 1 else ""] * table.rows.size
    sets = labels.groups(names, *gathers)

    def gives_usual_speed(offset: Array) -> bool:
        speeds = []
        for rows in sets:
            x, t = abs(offset[rows]), times[0][rows]
            x, t = x[~np.isnan(x + t)], t[~np.isnan(x + t)]
            if x.size and (rise := t[x.argmax()] ** 2 - t[x.argmin()] ** 2) > 0:
                speeds.append(np.sqrt(np.ptp(x**2) / rise))
        low, high = _MOVEOUT_SPEEDS[wave]
        return bool(speeds and low <= np.median(speeds) <= high)

    offsets = table.all("offset")[0]
    places = [c for c in table.columns if re.fullmatch(_POSITION, key(c.header))]
    if places and offsets.rank > 0 and offsets.name == "x":
        cure = f"Add the offsets, or give {argument('column', {'offset': 'x'})}"
        fault = f"beside {quoted(places[0].header)}, this may be a position. {cure}"
        raise table.refuse("meaning", fault, offsets)
    offset = table.numbers(offsets, plausible=gives_usual_speed)
    if (unused := np.isnan(offset + times).all(axis=0)).all():
        raise table.refuse("value", "no row has an offset and a time. Fill them in")
    table.notice("left out", "no offset or no time to use", unused)
    events = []
    for column, time in zip(columns, times, strict=True):
        sd = table.errors(table.one("error"), column, time)
        title = column.header.split("(")[0].strip() if len(columns) > 1 else ""
        for rows in sets:
            name = f"{names[rows[0]]} {title}".strip()
            events.append(Event(name, rows, offset[rows], time[rows], sd[rows]))
    return events


def listed_events(table: Table, wave: str, gathers: list[list[str]]) -> list[Event]:
    """One event for each row of a table of results."""
    text = "the file holds results, so nothing is fitted. Errors count as independent"
    table.notice("assumed", f"{text}, and new interval values are by Dix's rule")
    names = _names(table) or [str(i + 1) for i in range(table.rows.size)]
    return [Event(name, [i], *np.zeros((3, 0))) for i, name in enumerate(names)]


def depths_of(
    table: Table, events: list[Event], depth: ArrayLike | None, wave: str
) -> Array:
    """The known depth of each event, from the user or else from the file."""
    if depth is not None:
        if wave != "PP":
            raise ValueError(f"{argument('depth')} is for PP: SVSV finds its own")
        depths = positive("depth", depth).ravel()
        if depths.size != len(events):
            fault = f"needs one value for each of {len(events)} events; nan if unknown"
            raise table.refuse("argument", f"{argument('depth')} {fault}")
        return depths
    depths, column = np.full(len(events), np.nan), table.one("depth")
    if column is None or wave != "PP":
        return depths
    values = table.values("depth", like="offset")
    for i, event in enumerate(events):
        rows = [row for row in event.rows if not np.isnan(values[row])]
        for row in rows:
            depths[i] = values[rows[0]]
            if values[row] <= 0 or values[row] != depths[i]:
                fault = f"an event has one depth, above 0. Or give {argument('depth')}"
                raise table.refuse("value", fault, column, row)
    return depths
