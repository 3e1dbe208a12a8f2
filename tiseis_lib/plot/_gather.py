"""The gather of a layered model, and the error of the hyperbola."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._base.inputs import Array
from .._general.times import traveltime
from ..studies.gathers import synthetic_gather

_MOST_EVENTS, _TRACES = 5, 31
_DASHES = "-", (0, (6, 1.2)), "-.", (0, (3, 1.2)), (0, (1.2, 1.2))


def gather(report: Any, interfaces: Array, panels: Sequence[Axes]) -> None:
    """Draw some interfaces, evenly chosen from the deepest up, on two axes."""
    top, bottom = panels
    if report.wave == "PP":  # under a gap in a log, there are no times
        interfaces = interfaces[~np.isnan(report.parameters.eta[interfaces])]
    if not interfaces.size:
        raise ValueError("no interface has times to draw: make the layers thicker")
    picks = np.linspace(interfaces.size - 1, 0, min(interfaces.size, _MOST_EVENTS))
    chosen = interfaces[picks.round().astype(int)][::-1]
    depth, given = report.thickness.cumsum(), report.offsets
    ends = [2 * depth[chosen[-1]]] if given is None or not given.any() else given
    x = np.linspace(min(0, *ends), max(0, *ends), 4 * (_TRACES - 1) + 1)
    events = []
    for i, dashes in zip(chosen, _DASHES[: chosen.size][::-1], strict=True):
        layers = report.model[: i + 1], report.thickness[: i + 1]
        exact, hyperbola = (
            traveltime(*layers, x, wave=report.wave, method=method)
            for method in ("exact", "hyperbolic")
        )
        label = f"{depth[i]:.0f} m" if depth[i] >= 100 else f"{depth[i]:.3g} m"
        error = (1000 * (hyperbola - exact)).round(6)
        (line,) = bottom.plot(x, error, linestyle=dashes, label=label)
        top.plot(x, exact, color=line.get_color(), lw=1.2, ls=dashes, label=f"_{label}")
        events.append(exact)
    _wiggles(top, x[::4], np.array(events)[:, ::4])
    top.set(ylabel="Time (s)", title=f"{report.wave} reflections")
    top.yaxis.set_inverted(True)
    bottom.set(xlabel="Offset (m)", ylabel="Hyperbola − exact (ms)")
    top.grid(False)


def _wiggles(ax: Axes, offset: Array, times: Array) -> None:
    """One wavelet for each event and trace, as long as the page needs to show it."""
    span = max(np.ptp(times), 0.05 * times.max())
    clock = np.linspace(times.min() - span / 20, times.max() + span / 20, 900)
    traces = np.zeros((offset.size, clock.size))
    for time in times:
        event = synthetic_gather(offset, time, frequency=25 / span)
        traces += [np.interp(clock, event.time, trace) for trace in event.traces]
    for x, trace in zip(offset, 0.6 * (offset[1] - offset[0]) * traces, strict=True):
        ax.plot(x + trace, clock, color="0.55", lw=0.5, label="_nolegend_", zorder=1)
        ax.fill_betweenx(
            clock, x, x + trace.clip(0), color="0.3", lw=0, label="_nolegend_"
        )
    ax.margins(x=0.01, y=0)
