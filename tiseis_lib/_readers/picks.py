"""Picked reflection times, fitted event by event."""

import functools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._physics.inputs import Array, positive
from . import labels, units
from .files import File
from .headers import SD, Column, Layout, Role
from .progress import progress
from .report import Report, result_columns, source_of, with_errors
from .table import Options, Table
from .words import key, listed, quoted

if TYPE_CHECKING:
    from .._fitting import Estimate

_TIME = "(twoway)?(travel|arrival|reflection|pick)?(time|times)|twtt?|tt?|picks?|zeit"
_ERROR = f"(time|t|pick)?{SD}(time|t)?"
_WAVES = {"pp": "PP", "p": "PP", "svsv": "SVSV", "sv": "SVSV"}
_MOVEOUT_SPEEDS = {"PP": (1400, 7500), "SVSV": (400, 4500)}  # m/s, to tell a unit
_RESULTS = {
    "t0": ("t0", units.TIME, units.TIME_ERROR),
    "vnmo": ("vnmo|nmovelocity|vrms|vstack", units.SPEED, units.SPEED_ERROR),
    "eta": ("eta", units.ANISOTROPY, units.ERROR),
    "vs0": ("vs0", units.SPEED, units.SPEED_ERROR),
    "sigma": ("sigma", units.ANISOTROPY, units.ERROR),
    "depth": ("(reflector|known|well)?depth|tvd|z", units.DEPTH, units.LENGTH_ERROR),
}
_INTERVALS = {
    "interval_vnmo": (units.SPEED, units.SPEED_ERROR),
    "interval_eta": (units.ANISOTROPY, units.ERROR),
    "interval_thickness": (units.DEPTH, units.LENGTH_ERROR),
    "interval_vp0": (units.SPEED, units.SPEED_ERROR),
    "interval_delta": (units.ANISOTROPY, units.ERROR),
    "interval_epsilon": (units.ANISOTROPY, units.ERROR),
}
_RESULTS |= {name: (key(name), *kinds) for name, kinds in _INTERVALS.items()}


def _has_picks(roles: set[str]) -> bool:
    return "offset" in roles and not roles.isdisjoint(("time", "times"))


LAYOUT = Layout(
    (
        Role(
            "event",
            ("(event|horizon|reflector|reflection)(name|id|no|number)?", "name|layer"),
        ),
        Role("gather", ("(cdp|cmp|gather|inline|crossline|xline|line)(no|number)?",)),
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
        _has_picks(roles) or ("t0" in roles and not roles.isdisjoint(("vnmo", "vs0")))
    ),
    "offset and time, perhaps with event, error and depth; or t0, vnmo and eta",
)


@dataclass(frozen=True, eq=False, repr=False)
class PicksReport(Report):
    """The :class:`Report` of :func:`read_picks`.

    Attributes
    ----------
    fits
        The :class:`MoveoutFit` of each row, with its picks and covariance. If the
        file held results and no picks, each is a plain :class:`Estimate`.
    """

    fits: "tuple[Estimate, ...]"

    _PER_FIGURE: ClassVar[int | None] = 6


def read_picks(
    file: File,
    *,
    wave: str | None = None,
    depth: ArrayLike | None = None,
    error: float | None = None,
    vp0_vs0: float = 2.0,
    delta: float = 0.0,
    method: str = "exact",
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> PicksReport:
    """Fit every event in a file of offsets and times, as ``tiseis picks`` does.

    Each event is one call of :func:`fit_moveout`. Several PP events in one gather
    also go to :func:`interval_values`, and so do the rows of a table that already
    holds t0, the NMO velocity and η.

    Parameters
    ----------
    wave
        ``"PP"`` or ``"SVSV"``. By default PP, unless the file has a column for it.
    depth
        The known depth in m of each PP event, in the file's order. NaN if unknown.
    error
        The standard error in ms, for the picks that the file gives none. By default
        it is their scatter about the fit.
    vp0_vs0, delta, method
        As in :func:`fit_moveout`.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Examples
    --------
    >>> read_picks(ti.example_file("picks.csv")).table["event"].tolist()
    ['top', 'middle', 'base']
    """
    from .._fitting import fit_moveout
    from .._fitting.layer import checked_layer

    assumed = np.nan if error is None else positive("error", error) / 1000
    table = Table(file, LAYOUT, Options(sheet, unit, column, decimal))
    has_picks = _has_picks(table.roles)
    wave = _wave(table, wave, has_picks)
    checked_layer(wave, method, vp0_vs0, delta)
    gathers = {
        c.header: labels.filled_down(table, c, table.labels(c))
        for c in labels.distinct(table.all("gather"))
    }
    find = _picked_events if has_picks else _listed_events
    events = find(table, wave, list(gathers.values()))
    depths = _depths(table, events, depth, wave)
    extra: dict[str, Any] = {}
    fits: list[Estimate]
    if has_picks:
        counted = progress(events, "fitting", len(events))
        fits = found = [  # type: ignore[assignment]
            fit_moveout(
                event.offset, event.time, wave=wave, depth=z, method=method,
                time_sd=np.where(np.isnan(event.sd), assumed, event.sd),
                vp0_vs0=vp0_vs0, delta=delta,
            )
            for event, z in zip(counted, depths, strict=True)
        ]  # fmt: skip
        exact = 1 if method == "exact" else np.nan
        extra = {
            "misfit (ms)": [round(1000 * fit.misfit, 6) for fit in found],
            "picks": [np.sum(~np.isnan(fit.offset + fit.time)) for fit in found],
            "spread": [fit.spread for fit in found],
            "method": method,
            "errors": [_source_of_errors(event, error) for event in events],
            "assumed_vp0_vs0": exact * vp0_vs0,
            "assumed_delta": np.where(np.isnan(depths), exact * delta, np.nan),
        }
        table.notices.append(_assumptions(wave, method, vp0_vs0, delta))
        sources = listed(sorted(set(extra["errors"])))
        table.notices.append(f"errors of the picks: {sources} (--error sets them)")
    else:
        fits = _given_results(table, wave, depths)

    places = {h: [cells[e.rows[0]] for e in events] for h, cells in gathers.items()}
    results, notes = _results(fits, wave, list(places.values()))
    if not has_picks and depth is None:
        results |= _given_intervals(table, results)
    results |= extra | {"note": ["; ".join(row) for row in notes]}
    names = [event.name for event in events]
    warned = [
        f"event {quoted(n)}: {x}"
        for n, row in zip(names, notes, strict=True)
        for x in row
    ]
    table.notices += warned[:10]
    table.notices += [f"{len(warned) - 10} more notes are in the table"] * (
        len(warned) > 10
    )
    head = {"event": names} | labels.copied(places, results) | {"wave": wave}
    return PicksReport(
        pd.DataFrame(head | results), table.finish(), source_of(file), tuple(fits)
    )


@dataclass(frozen=True)
class _Event:
    name: str
    rows: list[int]
    offset: Array
    time: Array
    sd: Array


def _wave(table: Table, wave: str | None, has_picks: bool) -> str:
    column = table.one("wave")
    cells = table.text(column) if column else []
    said = None
    for i, cell in enumerate(cells):
        this = _WAVES.get(key(cell))
        if cell and (this is None or this != (said or wave or this)):
            raise table.refuse(
                f"the wave is {quoted(cell)}, where all must be "
                f"{said or wave or 'PP or SVSV'}. Give each wave a file of its own, "
                "and --wave to match",
                column,
                i,
            )
        said = said or this
    usual = "PP" if has_picks or "vnmo" in table.roles else "SVSV"
    return wave or said or usual


def _names(table: Table) -> list[str] | None:
    column = table.one("event")
    if column is None:
        return None
    names = labels.filled_down(table, column, table.text(column))
    labels.note_lookalikes(table, names)
    return names


def _picked_events(table: Table, wave: str, gathers: list[list[str]]) -> list[_Event]:
    """One event for each name in the event column, or for each column of times."""
    columns: list[Column] = table.all("time")[:1] or labels.distinct(table.all("times"))
    for column in columns:
        told = re.fullmatch(f"(pp|psv?|ss|svsv|shsh)(wave)?({_TIME})?", column.name)
        if told and (_WAVES | {"ss": "SVSV"}).get(told[1]) != wave:
            raise table.refuse(
                f"these are not {wave} times. --wave chooses PP or SVSV: "
                "hide any other wave with --column ignore=HEADER",
                column,
            )
    times = [table.numbers(column) for column in columns]
    names = _names(table) or ["1" if len(columns) == 1 else ""] * table.rows.size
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

    offsets = table.one("offset")
    assert offsets is not None
    offset = table.numbers(offsets, plausible=gives_usual_speed)
    if (unused := np.isnan(offset + times).all(axis=0)).any():
        if unused.all():
            raise table.refuse("no row has both an offset and a time. Fill them in")
        table.notices.append(f"{table.in_rows(unused)}: no offset or no time to use")
    events = []
    for column, time in zip(columns, times, strict=True):
        sd = table.errors(table.one("error"), column, time)
        title = column.header.split("(")[0].strip() if len(columns) > 1 else ""
        for rows in sets:
            name = f"{names[rows[0]]} {title}".strip()
            events.append(_Event(name, rows, offset[rows], time[rows], sd[rows]))
    return events


def _listed_events(table: Table, wave: str, gathers: list[list[str]]) -> list[_Event]:
    """One event for each row of a table of results."""
    table.notices.append(
        "the file holds results and no picks, so nothing is fitted. Errors are taken "
        "as independent, and new interval values are by Dix's rule"
    )
    names = _names(table) or [str(i + 1) for i in range(table.rows.size)]
    return [_Event(name, [i], *np.zeros((3, 0))) for i, name in enumerate(names)]


def _depths(
    table: Table, events: list[_Event], depth: ArrayLike | None, wave: str
) -> Array:
    """The known depth of each event, from the user or else from the file."""
    if depth is not None:
        if wave != "PP":
            raise ValueError("the SVSV fit finds the depth itself: --depth is for PP")
        depths = positive("depth", depth).ravel()
        if depths.size != len(events):
            raise table.refuse(
                f"--depth needs one value for each of the {len(events)} events, not "
                f"{depths.size}. Give nan for one that is unknown"
            )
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
                raise table.refuse(
                    "an event has one depth, above zero. Correct it, or give --depth",
                    column,
                    row,
                )
    return depths


def _given_results(table: Table, wave: str, depths: Array) -> "list[Estimate]":
    """The rows of a table of results, tied to their depths."""
    from .._fitting import Estimate
    from .._fitting.layer import NAMES, TIED, tied_to_depth
    from .._fitting.least_squares import named, propagate

    names = NAMES[wave]
    values = np.array([table.values(name) for name in names])
    errors = np.array(
        [
            table.errors(table.one(f"{name}_sd"), table.one(name), value)
            for name, value in zip(names, values, strict=True)
        ]
    )

    def with_tied(depth: float, x: Array) -> Array:
        return np.append(x, tied_to_depth(x[0], x[1], x[2], depth))

    results = []
    for x, sd, z in zip(values.T, errors.T, depths, strict=True):
        covariance, all_names = np.diag(sd**2), names
        if not np.isnan(z):
            all_names = names + TIED
            x, covariance = propagate(functools.partial(with_tied, z), x, covariance)
        results.append(Estimate(named(all_names, x), covariance, ()))
    return results


def _given_intervals(table: Table, results: dict[str, Any]) -> dict[str, Any]:
    """The file's own interval values, which may be better than Dix's rule gives."""
    given = {}
    for name in (name for name in _INTERVALS if name in table.roles):
        given[name] = table.values(name)
        error, value = table.one(f"{name}_sd"), table.one(name)
        given[f"{name}_sd"] = table.errors(error, value, given[name])
    return {h: values for h, values in result_columns(given).items() if h in results}


def _results(
    fits: "list[Estimate]", wave: str, gathers: list[list[str]]
) -> tuple[dict[str, Any], list[list[str]]]:
    """The columns of values, with those of the intervals, and each row's notes."""
    from .._fitting import interval_values
    from .._fitting.intervals import NAMES

    names = list(dict.fromkeys(name for fit in fits for name in fit.values))
    columns, notes = with_errors(fits, names), [list(fit.notes) for fit in fits]
    sets = labels.groups([wave] * len(fits), *gathers)
    if wave == "PP" and len(sets) < len(fits):
        layers: dict[int, Estimate] = {}
        for rows in sets:
            layers.update(
                zip(rows, interval_values(fits[i] for i in rows), strict=True)
            )
        ordered = [layers[i] for i in range(len(fits))]
        own = with_errors(ordered, NAMES if "depth" in names else NAMES[:2])
        columns |= {f"interval_{name}": values for name, values in own.items()}
        for row, layer in zip(notes, ordered, strict=True):
            row += layer.notes
    for exact in ("depth_sd", "interval_thickness_sd") if wave == "PP" else ():
        columns.pop(exact, None)
    return result_columns(columns), notes


def _source_of_errors(event: _Event, error: float | None) -> str:
    given = ~np.isnan(event.sd[~np.isnan(event.offset + event.time)])
    other = "from their scatter" if error is None else f"assumed {error:g} ms"
    if not given.any():
        return other
    return "given" if given.all() or error is None else f"given, else {other}"


def _assumptions(wave: str, method: str, vp0_vs0: float, delta: float) -> str:
    if method != "exact":
        return (
            "Alkhalifah and Tsvankin's formula is fitted. It makes a positive eta too "
            "small, by about a tenth of itself; --method exact does not"
        )
    moved = (
        "eta by a few percent of itself"
        if wave == "PP"
        else "the depth by a few percent"
    )
    return (
        f"exact {wave} times are fitted, assuming vp0/vs0 = {vp0_vs0:g} and delta = "
        f"{delta:g} (--vp0-vs0, --delta). That moves {moved}, which the standard "
        "errors leave out"
    )
