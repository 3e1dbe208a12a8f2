"""Speeds measured on cores, fitted sample by sample."""

import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from ..._base.inputs import choose
from ..._fitting import repeats
from ..._fitting.completion import NAMES, unusual
from ..._fitting.moduli import MODULI
from ..._fitting.velocities import VelocityFit, fit_velocities
from ..._io import labels
from ..._io.columns import Chosen, as_list
from ..._io.files import File
from ..._io.table import Table
from ..._io.words import listed, quoted
from ..._notes import Note, argument, kind_of
from .. import paper
from ..report import (
    Report,
    flagged,
    progress,
    result_columns,
    source_of,
    source_of_errors,
    with_errors,
)
from ..roles import densities, row_conditions
from .layout import LAYOUT
from .series import Series, pressure_series
from .speeds import Speeds, measurements

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class LabReport(Report):
    """The :class:`Report` of :func:`read_lab`.

    It also saves its :meth:`paper_table`, as .md or .tex. A saved plot starts with
    the samples that have a :meth:`pressure_figure`.

    Attributes
    ----------
    fits
        The :class:`VelocityFit` of each row, with its measurements and covariance.
    """

    fits: tuple[VelocityFit, ...]

    _TEXTS: ClassVar = paper.TEXTS

    def paper_table(self, form: str = "markdown") -> str:
        """Three tables fit to print, as ``"markdown"`` or ``"latex"``.

        They hold the speeds and Thomsen's parameters, the stiffnesses, and Young's
        moduli and Poisson's ratios. An error keeps two digits if the first is 1 or 2,
        and otherwise one. Its value is rounded to the same place.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> text = ti.read_lab(ti.example_file("lab.csv")).paper_table()
        >>> print(text.splitlines()[4][:46])
        | shale A | 10 | 2420 | 3053 ± 13 | 1631 ± 8 |
        """
        moduli = with_errors([fit.moduli for fit in self.fits], MODULI)
        return paper.tables(self.table, moduli, form)

    def pressure_figure(self, sample: int | str = 0) -> "Figure":
        """Speeds and ε, δ, γ against pressure, with bars of one standard error.

        ``sample`` is a name, or counts the samples that have several pressures, from
        0. A sample that is also split by another condition counts once for each.
        """
        from ...plot import _figures

        found = pressure_series(self.table)
        names = [series.sample for series in found]
        if isinstance(sample, str) and sample in names:
            sample = names.index(sample)
        if isinstance(sample, str) or not -len(found) <= sample < len(found):
            cure = "Give the file a column such as 'pressure (MPa)'"
            if found:
                cure = f"Choose from {listed(list(map(quoted, names)))}"
            raise ValueError(f"no sample {sample!r} has several pressures. {cure}")
        with _figures.styled():
            return _figures.pressure(found[sample], self.fits)

    def _draw(
        self, figures: Any, rows: list[int], series: Sequence[Series] = ()
    ) -> Any:
        return figures.lab(self.table, self.fits, rows, series)

    def _plot(self, path: Path) -> None:
        from ...plot import _figures

        found, pages = pressure_series(self.table), self._pages()
        drawn: Iterable[Figure] = itertools.chain(
            (_figures.pressure(series, self.fits) for series in found),
            map(self.figure, progress("drawing")(pages)),
        )
        if path.suffix != ".pdf":
            drawn = (self._draw(_figures, list(rows), found[:3]) for rows in pages[:1])
        _figures.save(path, drawn)


def read_lab(
    file: File,
    *,
    velocity: str | None = None,
    angle_from: str | None = None,
    by: str | Iterable[str] = (),
    error: float = 1.0,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Chosen = None,
    decimal: str | None = None,
) -> LabReport:
    """Fit every sample in a file of speeds at angles, as ``tiseis lab`` does.

    In long form, each sample at each pressure, temperature or saturation is one call
    of :func:`fit_velocities`. In wide form, each row is.

    Parameters
    ----------
    velocity
        ``"phase"`` or ``"group"``. By default phase, unless a header says otherwise.
    angle_from
        ``"axis"`` or ``"bedding"``. By default the axis, or what a header says.
    by
        The headers of further columns that split a sample, and go to the output.
    error
        The standard error in percent, for the speeds that the file gives none.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Returns
    -------
    LabReport
        A row for each fit, with standard errors, and NaN for what its speeds do not
        determine.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> report = ti.read_lab(ti.example_file("lab.csv"))
    >>> report.table["sample"].tolist()
    ['shale A', 'shale A', 'sandstone B', 'mudstone D']
    """
    choose("velocity", velocity or "phase", ("phase", "group"))
    choose("origin of angles", angle_from or "axis", ("axis", "bedding"))
    by = as_list(by)
    table = Table(file, LAYOUT, sheet, unit, column, decimal, progress("reading"), by)
    named = labels.sample_names(table)
    found = measurements(
        table, angle_from, named[0] if named else [""] * table.rows.size
    )
    said = not velocity and any(re.search("group|ray", c.name) for c in found.columns)
    velocity = velocity or ("group" if said else "phase")
    angles = "ray" if velocity == "group" else "phase"
    text = f"the speeds are fitted as {velocity} speeds at {angles} angles"
    table.notice("assumed", f"{text}, as a header says" if said else text)
    if not (measured := ~np.isnan(found.speed + found.angle)).any():
        raise table.refuse("value", "no row has a speed and its angle. Fill them in")
    table.notice("left out", "no speed or no angle to use", ~measured.any(axis=1))

    unnamed = [f"row {n}" if found.is_wide else table.stem for n in table.rows]
    names, continued = named or (unnamed, [False] * table.rows.size)
    conditions, sets, pooled = _samples(table, found, names, continued, bool(named), by)
    speeds = " ".join(c.header for c in found.columns)
    is_series = bool(conditions) or not found.is_wide
    rho, remarks = densities(table, speeds, names, continued, is_series)
    rho_sd = np.nan_to_num(table.errors(table.one("rho_sd"), table.one("rho"), rho))
    fits, sources = [], []
    for rows in progress("fitting")(sets):
        used, (density, notes) = measured[rows], repeats.mean_density(rho[rows])
        wave, angle, sd = (x[rows][used] for x in (found.wave, found.angle, found.sd))
        fit = fit_velocities(
            found.speed[rows][used], wave=wave, speed_sd=sd, error=error, rho=density,
            rho_sd=rho_sd[rows].max(), **{f"{angles}_angle": angle},
        )  # fmt: skip
        notes += unusual(fit.values) + remarks[rows[0]]
        if len(rows) > 1 and len(set(zip(wave, angle, strict=True))) < wave.size:
            notes.append(Note("repeated measurements are pooled", "pooled"))
        if not angle_from and _is_turned(fit.values):
            text = "the rock is fastest along its axis, as few are: check its angles"
            notes.append(Note(text, "meaning"))
        fits.append(replace(fit, notes=(*fit.notes, *notes, *pooled.get(rows[0], ()))))
        sources.append(source_of_errors(sd, f"assumed {error:g}%"))
    if not angle_from:
        _refuse_if_turned(table, fits)

    results = result_columns(with_errors(fits, NAMES)) | {
        "misfit (%)": [round(fit.misfit, 6) for fit in fits],
        "measurements": [np.sum(~np.isnan(fit.residual)) for fit in fits],
        "velocity": velocity,
        "errors": sources,
        "note": ["; ".join(fit.notes) for fit in fits],
    }
    kept = {h: [cells[rows[0]] for rows in sets] for h, cells in conditions.items()}
    samples = [names[rows[0]] for rows in sets]
    frame = pd.DataFrame({"sample": samples} | labels.copied(kept, results) | results)
    text = (
        f"assume {error:g}% where the file gives none ({argument('error')} sets that)"
    )
    if set(sources) == {"given"}:
        text = "follow from the errors in the file"
    table.notice("assumed", f"standard errors {text}")
    _summarize(table, samples, fits)
    return LabReport(frame, table.finish(), source_of(file), tuple(fits))


def _samples(
    table: Table,
    found: Speeds,
    names: list[str],
    continued: list[bool],
    is_named: bool,
    by: list[str],
) -> tuple[dict[str, list[str]], list[list[int]], dict[int, list[Note]]]:
    """Each row's conditions, each fit's rows, and notes by a fit's first row."""
    chosen = [table.called(header) for header in by]
    columns = table.all("condition") + chosen
    if found.is_wide or not is_named:
        columns += table.all("depth")
    columns = [c for c in labels.distinct(columns) if c != table.one("sample")]
    sets, notes = [[i] for i in range(len(names))], dict[int, list[Note]]()
    if found.is_wide:
        cells = row_conditions(table, columns, continued)
    else:
        cells = {
            c: labels.filled_down(table, c, table.labels(c), names) for c in columns
        }
        paths = repeats.paths(found.wave, found.angle, found.speed)
        gauges = [c for c in columns if c.role == "condition" and c not in chosen]
        sets = labels.groups(names, *(cells[c] for c in columns if c not in gauges))
        steps = repeats.by_reading([cells[c] for c in gauges], paths, sets)
        for c, step in zip(gauges, steps, strict=True):
            if step != cells[c]:
                table.remark(c, "assumed", "close readings are one step, their median")
            cells[c] = step
        sets = labels.groups(names, *cells.values())
        for c in [c for c in table.all("depth") if c not in columns][:1]:
            cores, notes = repeats.by_depth(table.labels(c), paths, sets)
            if len(split := labels.groups(names, *cells.values(), cores)) > len(sets):
                cells[c], sets = cores, split
        if headers := listed([quoted(c.header) for c in cells]):
            table.notice("assumed", f"samples are fitted apart by {headers}")
    return {c.header: column for c, column in cells.items()}, sets, notes


def _refuse_if_turned(table: Table, fits: list[VelocityFit]) -> None:
    """Angles that start at the bedding make most rocks seem fastest along the axis."""
    known = [fit.values for fit in fits if not np.isnan(fit.values["epsilon"])]
    if 2 * sum(map(_is_turned, known)) > len(known):
        cures = (argument("angle_from", origin) for origin in ("bedding", "axis"))
        fault = "the rock is fastest along its axis, as few are. Say where the angles"
        raise table.refuse("meaning", f"{fault} start, with {' or '.join(cures)}")


def _is_turned(values: Mapping[str, float]) -> bool:
    return values["epsilon"] < -0.03 and not values["gamma"] > 0


def _summarize(table: Table, names: list[str], fits: list[VelocityFit]) -> None:
    def some(rows: Iterable[int]) -> str:
        return listed(list(dict.fromkeys(quoted(names[i]) for i in rows)))

    if len(fits) > 1 and all(np.unique(fit.angle).size == 1 for fit in fits):
        cure = "To fit plugs as one rock, give them one name and the same conditions"
        table.notice("meaning", f"each fit has a single angle. {cure}")
    if rows := [i for i, fit in enumerate(fits) if "pooled" in map(kind_of, fit.notes)]:
        cure = f"if their conditions differ, name that column with {argument('by')}"
        table.notice("pooled", f"repeats are pooled for {some(rows)}: {cure}")
    for kind, what, rows in flagged([fit.notes for fit in fits]):
        table.notice(kind, f"{what} for {some(rows)}")
