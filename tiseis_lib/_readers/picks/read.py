"""Picked reflection times, fitted event by event."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.inputs import Array, positive
from ..._fitting import intervals
from ..._fitting.completion import unusual
from ..._fitting.layer import NAMES, Layer, checked_layer, from_values
from ..._fitting.least_squares import Estimate
from ..._fitting.moveout import MoveoutFit, fit_moveout
from ..._fitting.suspects import by_azimuth
from ..._io import labels, writing
from ..._io.columns import Chosen
from ..._io.files import File
from ..._io.table import Table
from ..._io.words import listed, quoted
from ..._notes import Note, argument
from ..report import (
    Report,
    progress,
    result_columns,
    source_of,
    source_of_errors,
    with_errors,
)
from . import events as found


@dataclass(frozen=True, eq=False, repr=False)
class PicksReport(Report):
    """The :class:`Report` of :func:`read_picks`.

    It also saves :meth:`seismic_unix`, to a name that ends in .par.

    Attributes
    ----------
    fits
        The :class:`MoveoutFit` of each row, with its picks and covariance. If the
        file held results and no picks, each is a plain :class:`Estimate`.
    """

    fits: tuple[Estimate, ...]

    _PER_FIGURE: ClassVar[int | None] = 6

    def seismic_unix(self) -> str:
        """t0 in s and the NMO velocity in m/s, as the lists that ``sunmo`` takes.

        Events with no velocity are left out. Several gathers need a column of CDP
        numbers, which become a ``cdp=`` list.
        """
        table, pair = self.table, ["t0 (s)", "vnmo (m/s)"]
        if pair[1] not in table or (table := table.dropna(subset=pair)).empty:
            raise ValueError("no event has a PP NMO velocity to list: write a table")
        places = table.iloc[:, 1 : table.columns.get_loc("wave")]
        cdp = pd.Series(0, table.index)
        if len(places.drop_duplicates()) > 1 and places.size:
            named = places.filter(regex="(?i)^c[dm]p").iloc[:, :1].squeeze(axis=1)
            cdp = pd.to_numeric(named, errors="coerce") if named.size else cdp + np.nan
            if (cdp % 1 != 0).any() or cdp.nunique() < len(places.drop_duplicates()):
                raise ValueError(
                    "Seismic Unix tells gathers apart by their CDP numbers: add such a "
                    "column, or give each gather a file"
                )
        numbers = ",".join(f"{number:.0f}" for number in sorted(set(cdp)))
        text = f"cdp={numbers}\n" if cdp.nunique() > 1 else ""
        for _, rows in table.groupby(cdp):
            t0, vnmo = rows.sort_values(pair)[pair].to_numpy().T
            for twice in t0[1:][np.diff(t0) < 1e-6][:1]:
                raise ValueError(f"two events have t0 = {twice:g} s: leave one out")
            text += writing.seismic_unix(t0, vnmo)
        return text

    _TEXTS: ClassVar = {".par": seismic_unix}

    def _draw(self, figures: Any, rows: list[int]) -> Any:
        if not isinstance(self.fits[0], MoveoutFit):
            raise ValueError(
                f"there are no picks to draw: leave out {argument('plot')}"
            )
        return figures.picks(self.table.iloc[rows], [self.fits[row] for row in rows])


def read_picks(
    file: File,
    *,
    wave: str | None = None,
    depth: ArrayLike | None = None,
    error: float | None = None,
    vp0_vs0: float | None = None,
    delta: float | None = None,
    method: str = "exact",
    robust: bool = False,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Chosen = None,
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
    vp0_vs0, delta, method, robust
        As in :func:`fit_moveout`.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Returns
    -------
    PicksReport
        A row for each event, with standard errors, and NaN for what its picks do not
        resolve.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.read_picks(ti.example_file("picks.csv")).table["event"].tolist()
    ['top', 'middle', 'base']
    """
    assumed = np.nan if error is None else positive("error", error) / 1000
    table = Table(file, found.LAYOUT, sheet, unit, column, decimal, progress("reading"))
    has_picks, wave = found.has_picks(table.roles), found.wave_of(table, wave)
    layer = checked_layer(wave, method, vp0_vs0, delta)
    gathers = {
        c.header: labels.filled_down(table, c, table.labels(c))
        for c in labels.distinct(table.all("gather"))
    }
    find = found.picked_events if has_picks else found.listed_events
    events = find(table, wave, list(gathers.values()))
    depths = found.depths_of(table, events, depth, wave)
    fits: list[Any] = []
    extra: dict[str, Any] = {}
    if has_picks:
        azimuths = [table.peek(c) for c in table.all("azimuth")[:1]]
        for event, z in zip(progress("fitting")(events), depths, strict=True):
            fit = fit_moveout(
                event.offset, event.time, wave=wave, depth=z, method=method,
                time_sd=np.where(np.isnan(event.sd), assumed, event.sd),
                vp0_vs0=vp0_vs0, delta=delta, robust=robust,
            )  # fmt: skip
            notes = [*fit.notes, *unusual(fit.values)]
            for azimuth in azimuths:
                notes += by_azimuth(fit.offset, fit.residual, azimuth[event.rows])
            fits.append(
                replace(fit, notes=tuple(_placed(table, event, n) for n in notes))
            )
        exact = 1 if method == "exact" else np.nan
        untied = np.where(np.isnan(depths), exact, np.nan)
        other = "from their scatter" if error is None else f"assumed {error:g} ms"
        errors = [event.sd[~np.isnan(event.offset + event.time)] for event in events]
        # With no other error named, a pick that has none takes that of the rest.
        given = [sd[~np.isnan(sd)] if error is None else sd for sd in errors]
        left = [sum(len(n.rows) for n in f.notes if n.kind == "left out") for f in fits]
        extra = {
            "misfit (ms)": [round(1000 * fit.misfit, 6) for fit in fits],
            "picks": np.subtract([sd.size for sd in errors], left),
            "spread": [fit.spread for fit in fits],
            "method": method,
            "errors": [source_of_errors(sd, other) for sd in given],
            "assumed_vp0_vs0": exact * layer.vp0_vs0,
            "assumed_vp0_vs0_sd": exact * layer.vp0_vs0_sd,
            "assumed_delta": untied * layer.delta,
            "assumed_delta_sd": untied * layer.delta_sd,
        }
        table.notice("assumed", _assumptions(layer))
        text = f"{listed(sorted(set(extra['errors'])))} ({argument('error')} sets them)"
        table.notice("assumed", f"errors of the picks: {text}")
    else:
        rows = np.array([_given(table, name) for name in NAMES[wave]]).T
        fits = [from_values(wave, x, z) for x, z in zip(rows, depths, strict=True)]

    places = {h: [cells[e.rows[0]] for e in events] for h, cells in gathers.items()}
    results, remarks = _results(fits, wave, list(places.values()))
    if not has_picks and depth is None:
        # The file's own interval values may be better than Dix's rule gives.
        for name in [name for name in found.INTERVALS if name in table.roles]:
            own = dict(zip((name, f"{name}_sd"), _given(table, name), strict=True))
            results |= {h: v for h, v in result_columns(own).items() if h in results}
    results |= extra | {"note": ["; ".join(row) for row in remarks]}
    warned = [(e.name, n) for e, row in zip(events, remarks, strict=True) for n in row]
    for name, note in warned[:10]:
        text = f"event {quoted(name)}: {note}"
        table.notices.append(Note(text, note.kind, note.rows))
    if len(warned) > 10:
        table.notice("more", f"{len(warned) - 10} more notes are in the table")
    head = {"event": [event.name for event in events]} | labels.copied(places, results)
    frame = pd.DataFrame(head | {"wave": wave} | results)
    return PicksReport(frame, table.finish(), source_of(file), tuple(fits))


def _placed(table: Table, event: found.Event, note: Any) -> Note:
    """A fit's note, with the file's own rows, and the argument that mends the fault."""
    placed, cure = table.note(note.kind, note, [event.rows[i] for i in note.rows]), ""
    if note.kind == "azimuth":
        gather = {"gather": table.all("azimuth")[0].header}
        cure = f": {argument('column', gather)} fits each apart"
    elif note.rows and note.kind != "left out":
        cure = f": {argument('robust', True)} leaves such picks out"
    return Note(placed + cure, note.kind, placed.rows)


def _given(table: Table, name: str) -> tuple[Array, Array]:
    """A column of results, and its standard errors."""
    values = table.values(name)
    return values, table.errors(table.one(f"{name}_sd"), table.one(name), values)


def _results(
    fits: Sequence[Estimate], wave: str, gathers: list[list[str]]
) -> tuple[dict[str, Any], list[list[Any]]]:
    """The columns of values, with those of the intervals, and each row's notes."""
    names = list(dict.fromkeys(name for fit in fits for name in fit.values))
    columns, notes = with_errors(fits, names), [list(fit.notes) for fit in fits]
    sets = labels.groups([wave] * len(fits), *gathers)
    if wave == "PP" and len(sets) < len(fits):
        stripped = (
            (rows[i], layer)
            for rows in sets
            for i, layer in intervals.layer_by_layer([fits[row] for row in rows])
        )
        layers = [x for _, x in sorted(progress("finding layers", len(fits))(stripped))]
        own = with_errors(layers, intervals.NAMES[: None if "depth" in names else 2])
        columns |= {f"interval_{name}": values for name, values in own.items()}
        for row, layer in zip(notes, layers, strict=True):
            row += layer.notes
    if wave == "PP":  # whose depths are given, not fitted
        columns.pop("depth_sd", None)
        columns.pop("interval_thickness_sd", None)
    return result_columns(columns), notes


def _assumptions(layer: Layer) -> str:
    if layer.method != "exact":
        return (
            "Alkhalifah and Tsvankin's formula is fitted. It makes a positive eta too "
            f"small, by a tenth or so; {argument('method', 'exact')} does not"
        )
    return (
        f"exact {layer.wave} times are fitted, with vp0/vs0 = {layer.vp0_vs0:g} +/- "
        f"{layer.vp0_vs0_sd:g} and delta = {layer.delta:g} +/- {layer.delta_sd:g}. The "
        f"standard errors include that. {argument('vp0_vs0')} and {argument('delta')} "
        "give known values"
    )
