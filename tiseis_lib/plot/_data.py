"""Measurements beside what was fitted to them."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._base.inputs import WAVES, Array, choose, finite
from .._rocks import rocks
from ._style import ANISOTROPY_LINES, MARKERS, axes, line_style
from ._waves import angle_axis

if TYPE_CHECKING:
    from .._fitting.moveout import MoveoutFit
    from .._fitting.velocities import VelocityFit

_MOST_POINTS = 6000  # of a log's curve: more than a page can show
# Each track's axis label, its divisor, and the label and line style of its curves.
_TRACKS = {
    "speed": ("Speed (km/s)", 1000, {"vp0": ("P", "P"), "vs0": ("S", "SV")}),
    "density": ("Density (g/cm³)", 1000, {"rho": ("ρ", "exact")}),
    "anisotropy": ("Anisotropy", 1, ANISOTROPY_LINES),
    "eta": ("η", 1, {"eta": ("η", "PSV")}),
}


def _measured(ax: Axes, fit: "VelocityFit", y: Array, error: Array) -> Axes:
    """Points with error bars. Those that the fit left out are hollow."""
    for wave in WAVES:
        for left_out in False, True:
            rows = (fit.wave == wave) & (np.isnan(fit.residual) == left_out)
            rows &= ~np.isnan(y + fit.angle)
            if rows.any():
                x, color = fit.angle[rows], line_style(wave)["color"]
                ax.errorbar(x, y[rows], error[rows], fmt="none", color=color, lw=1)
                ax.plot(
                    x, y[rows], MARKERS[wave], color=color, clip_on=False,
                    markerfacecolor="white" if left_out else color,
                    label=f"{wave}, not used" if left_out else wave,
                )  # fmt: skip
    kind = "Phase" if fit.velocity == "phase" else "Ray"
    return angle_axis(ax, f"{kind} angle from the axis (°)")


def velocity_fit(fit: "VelocityFit", *, ax: Axes | None = None) -> Axes:
    """Measured speeds, and the fitted curves wherever the data determine them."""
    ax, angles = axes(ax), np.linspace(0, 90, 181)
    for wave in WAVES:
        speed = fit.predict(angles, wave=wave)
        if np.isfinite(speed).sum() > angles.size / 2:
            ax.plot(angles, speed, **line_style(wave, label=f"_{wave}, fitted"))
    _measured(ax, fit, fit.speed, fit.speed_sd)
    ax.set_ylabel(f"{fit.velocity.title()} speed (m/s)")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(ncols=3, handlelength=1, frameon=True)
    return ax


def velocity_residuals(fit: "VelocityFit", *, ax: Axes | None = None) -> Axes:
    """Measured minus fitted speed, in percent, with bars of one standard error."""
    ax = axes(ax)
    ax.axhline(0, color="black", linewidth=0.8)
    _measured(ax, fit, 100 * fit.residual / fit.speed, 100 * fit.speed_sd / fit.speed)
    ax.set_ylabel("Residual (%)")
    return ax


def among_rocks(
    epsilon: ArrayLike,
    delta: ArrayLike,
    *,
    epsilon_sd: ArrayLike = 0,
    delta_sd: ArrayLike = 0,
    label: str = "Sample",
    ax: Axes | None = None,
) -> Axes:
    """δ against ε for one or more samples, over the rocks of Thomsen's (1986) table.

    A sample with no δ shows as a line at its ε. The view leaves out his crystals.
    """
    ax, known = axes(ax), rocks()
    given = {"epsilon": epsilon, "delta": delta, "sd": epsilon_sd, "its sd": delta_sd}
    x, y, dx, dy = np.broadcast_arrays(
        *(finite(n, v).ravel() for n, v in given.items())
    )
    color = line_style("SV")["color"]
    ax.plot([-1, 3], [-1, 3], color="0.4", linewidth=0.8, label="_ε = δ")
    ax.plot(known.epsilon, known.delta, ".", color="0.6", label="Thomsen's rocks")
    both = ~np.isnan(x + y)
    if both.any():
        ax.errorbar(x[both], y[both], dy[both], dx[both], "none", color=color, lw=1)
        ax.plot(x[both], y[both], "D", color=color, label=label)
    for i, alone in enumerate(x[~np.isnan(x) & np.isnan(y)]):
        ax.axvline(alone, color=color, ls="--", lw=1, label=f"{'_' * bool(i)}No δ")
    ax.set_xlim(np.nanmin([0, *x]) - 0.05, np.nanmax([0.45, *x]) + 0.05)
    ax.set_ylim(np.nanmin([-0.25, *y]) - 0.25, np.nanmax([0.75, *y]) + 0.05)
    ax.set(xlabel="ε", ylabel="δ")
    ax.legend(loc="lower right", ncols=3, handlelength=1, frameon=True)
    return ax


def moveout_fit(
    fit: "MoveoutFit", *, label: str = "Picks", ax: Axes | None = None
) -> Axes:
    """Picked times and the fitted curve, with time running downward."""
    ax = axes(ax)
    (points,) = ax.plot(fit.offset, fit.time, "o", markersize=3.5, label=label)
    known = np.append(fit.offset[~np.isnan(fit.offset)], 0)
    x = np.linspace(known.min(), known.max(), 201)
    color = points.get_color()
    ax.plot(x, fit.predict(x), color=color, linewidth=1, label=f"_{label}, fitted")
    ax.set(xlabel="Offset (m)", ylabel="Time (s)")
    ax.yaxis.set_inverted(True)
    return ax


def moveout_residuals(
    fit: "MoveoutFit", *, label: str = "Picks", ax: Axes | None = None
) -> Axes:
    """Picked minus fitted time, in ms."""
    ax = axes(ax)
    ax.axhline(0, color="black", linewidth=0.8)
    ax.plot(fit.offset, 1000 * fit.residual, "o", markersize=3.5, label=label)
    ax.set(xlabel="Offset (m)", ylabel="Residual (ms)")
    return ax


def _thinned(values: Array, depth: Array) -> tuple[Array, Array]:
    """At most `_MOST_POINTS` samples: the extremes of each short stretch."""
    if depth.size <= _MOST_POINTS:
        return values, depth
    starts = np.linspace(0, depth.size, _MOST_POINTS // 2, endpoint=False).astype(int)
    extremes = [pick.reduceat(values, starts) for pick in (np.fmin, np.fmax)]
    return np.ravel(extremes, order="F"), np.repeat(depth[starts], 2)


def log_track(
    report: Any, track: str = "anisotropy", *, ax: Axes | None = None
) -> Axes:
    """One track of an averaged log, with depth running downward.

    ``report`` is a result of :func:`~tiseis_lib.read_log`, or anything with its
    ``depth``, ``layers`` and ``medium``. ``track`` is ``"speed"``, ``"density"``,
    ``"anisotropy"`` or ``"eta"``. The first two show the log itself in grey.
    """
    choose("track", track, _TRACKS)
    ax, order = axes(ax), np.argsort(report.depth)
    title, divisor, curves = _TRACKS[track]

    def draw(values: Array, **style: Any) -> None:
        shown = values[order].round(12) / divisor
        ax.plot(*_thinned(shown, report.depth[order]), **style)

    for name, (label, like) in curves.items():
        if track in ("speed", "density"):
            grey = {"color": "0.75", "lw": 0.5, "label": f"_{label}, log"}
            draw(getattr(report.layers, name), **grey)
        style = line_style(like, label=label, linewidth=1.4, zorder=3)
        draw(getattr(report.medium, name), **style)
    ax.set(xlabel=title, ylabel="Depth (m)")
    ax.set_ylim(report.depth.max(), report.depth.min())
    if track == "eta":  # whose ticks may need four decimals
        ax.locator_params(axis="x", nbins=2)
    if len(curves) > 1:
        ax.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, handlelength=1.3,
            columnspacing=0.6, handletextpad=0.3,
        )  # fmt: skip
    return ax
