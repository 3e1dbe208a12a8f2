"""The whole figure of each command, from some rows of its results."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from .._base.inputs import WAVES
from .._general.solid import Solid
from .._physics.medium import Medium
from . import _data, _gather, _pressure, _waves
from ._style import STYLE, literal

if TYPE_CHECKING:
    from .._fitting.moveout import MoveoutFit
    from .._fitting.velocities import VelocityFit


def styled() -> Any:
    """A context in which figures have the book's style."""
    return plt.style.context(STYLE)


def save(path: Path, figures: Iterable[Figure]) -> None:
    """Write the figures as the pages of a PDF, or the one figure as an image."""
    with styled():
        if path.suffix != ".pdf":
            (figure,) = figures
            try:
                return figure.savefig(path)
            finally:
                plt.close(figure)
        with PdfPages(path) as pages:
            for figure in figures:
                pages.savefig(figure)
                plt.close(figure)


def _title(table: pd.DataFrame, row: int, before: str) -> str:
    """The row's name, and below it the columns that were copied from the file."""
    name, *copies = table.iloc[row, : table.columns.get_loc(before)].dropna().items()
    lines = [
        f"{literal(header, 24)} = {literal(str(value).removesuffix('.0'), 12)}"
        for header, value in copies[:2]
        if value != ""
    ]
    return "\n".join([literal(name[1]), *lines])


def _columns(count: int, heights: list[float], bands: int = 0) -> tuple[Figure, Any]:
    """A figure and its grid of axes, under the subfigures of some bands."""
    sizes = [*[3.4] * bands, sum(heights)]
    figure = plt.figure(figsize=(6 if count == 1 else 4.8 * count, sum(sizes)))
    if bands:
        figure.subfigures(len(sizes), height_ratios=sizes)
    last = figure.subfigs[-1] if bands else figure
    return figure, last.subplots(
        len(heights), count, height_ratios=heights, squeeze=False
    )


def rocks(table: pd.DataFrame, solids: Sequence[Solid | None] = ()) -> Figure:
    """The speeds and wavefronts of each row, or its solid's speeds in two planes."""
    figure, panels = _columns(len(table), [3.2, 4])
    for row, (top, bottom) in enumerate(panels.T):
        line = table.iloc[row]
        rock = Medium.from_thomsen(  # speeds need no density
            vp0=line["vp0 (m/s)"], vs0=line["vs0 (m/s)"], epsilon=line["epsilon"],
            delta=line["delta"], gamma=line["gamma"], rho=2500, invalid="nan",
        )  # fmt: skip
        needs = {"P": rock.sigma, "SV": rock.sigma, "SH": rock.gamma}
        waves = [wave for wave in WAVES if np.isfinite(needs[wave])]
        if solids and (solid := solids[row]):
            _waves.speeds_in_planes(solid, [top, bottom])
        elif waves:
            _waves.speeds(rock, waves=waves, ax=top).legend(ncols=3)
            _waves.wavefronts(rock, waves=waves, ax=bottom)
        else:
            top.text(0.5, 0.5, "Nothing to draw: see the note", ha="center")
            top.set_axis_off()
            bottom.set_axis_off()
        top.set_title(_title(table, row, "vp0 (m/s)"))
    return figure


def lab(
    table: pd.DataFrame,
    fits: "Sequence[VelocityFit]",
    rows: list[int],
    series: Sequence[Any],
) -> Figure:
    """Some samples against pressure; then fits, residuals and places among rocks."""
    figure, panels = _columns(len(rows), [3.4, 1.6, 3], len(series))
    for band, one in zip(figure.subfigs, series, strict=False):
        _against_pressure(band, band.subplots(1, 3), one, fits)
    for row, (top, middle, bottom) in zip(rows, panels.T, strict=True):
        fit = fits[row]
        _data.velocity_fit(fit, ax=top).set_xlabel("")
        flag = "" if fit.stable else "\nNo stable rock fits"
        top.set_title(_title(table, row, "vp0 (m/s)") + flag)
        _data.velocity_residuals(fit, ax=middle)
        _data.among_rocks(
            fit.values["epsilon"], fit.values["delta"], ax=bottom,
            epsilon_sd=fit.sd["epsilon"], delta_sd=fit.sd["delta"],
        )  # fmt: skip
    return figure


def pressure(series: Any, fits: "Sequence[VelocityFit]") -> Figure:
    """One sample's speeds and anisotropies against pressure."""
    figure, panels = plt.subplots(3, sharex=True, figsize=(6, 7.5))
    _against_pressure(figure, panels, series, fits)
    for ax in panels:
        ax.label_outer()
    return figure


def _against_pressure(figure: Any, panels: Any, series: Any, fits: Any) -> None:
    _pressure.against_pressure(series.pressure, [fits[i] for i in series.rows], panels)
    for ax in panels:
        ax.set_xlabel(literal(series.header))
    title = map(literal, filter(None, [series.sample, *series.remarks[:4]]))
    figure.suptitle("; ".join(title), x=0.02, ha="left", size=12, wrap=True)


def moveout(report: Any, interfaces: Any) -> Figure:
    """The gather, over the error of the hyperbola."""
    figure, panels = plt.subplots(2, sharex=True, figsize=(6, 7), height_ratios=[3, 2])
    _gather.gather(report, interfaces, panels)
    figure.legend(loc="outside lower center", ncols=3, title="Depth of the interface")
    return figure


def log(report: Any, title: str) -> Figure:
    """All four tracks."""
    figure, tracks = plt.subplots(
        1, 4, sharey=True, figsize=(6.5, 7), width_ratios=[3, 2, 3, 2]
    )
    for ax, track in zip(
        tracks, ("speed", "density", "anisotropy", "eta"), strict=True
    ):
        _data.log_track(report, track, ax=ax).label_outer()
    for narrow in tracks[1::2]:
        narrow.locator_params(axis="x", nbins=2)
    tracks[1].set_xlabel("ρ (g/cm³)")
    figure.suptitle(title, x=0.02, ha="left", size=12)
    return figure


def picks(table: pd.DataFrame, fits: "Sequence[MoveoutFit]") -> Figure:
    """The events together, over their residuals."""
    figure, (top, bottom) = plt.subplots(
        2, sharex=True, figsize=(6, 6), height_ratios=[2, 1]
    )
    shown = []
    for row, fit in enumerate(fits):
        name = _title(table, row, "wave").replace("\n", ", ")
        _data.moveout_fit(fit, label=name, ax=top).set_xlabel("")
        _data.moveout_residuals(fit, label=name, ax=bottom)
        for points in top.lines[-2], bottom.lines[-1]:
            points.set_marker("os^Dv<"[row % 6])
        shown.append((top.lines[-2], f" {name}"))  # a leading "_" would hide it
    columns = 3 if max(len(name) for _, name in shown) < 14 else 1
    figure.legend(*zip(*shown, strict=True), loc="outside upper center", ncols=columns)
    return figure
