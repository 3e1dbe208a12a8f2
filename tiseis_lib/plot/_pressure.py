"""What a sample's fits give at each pressure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from .._base.inputs import Array, Wave
from ._style import ANISOTROPY_LINES, MARKERS, line_style

if TYPE_CHECKING:
    from .._fitting.velocities import VelocityFit

# Each curve's label, its wave and angle, and the wave whose line it borrows.
_SPEEDS: dict[str, list[tuple[str, Wave, int, str]]] = {
    "P": [("0°", "P", 0, "P"), ("45°", "P", 45, "SV"), ("90°", "P", 90, "SH")],
    "Shear": [("0°", "SV", 0, "P"), ("SH at 90°", "SH", 90, "SH")],
}


def against_pressure(
    pressure: Array, fits: "Sequence[VelocityFit]", panels: Sequence[Axes]
) -> None:
    """Draw the P speeds, the shear speeds and the anisotropies, on three axes."""

    def draw(ax: Axes, label: str, like: str, points: Any) -> None:
        y, sd = np.transpose(points)
        if (known := ~np.isnan(y)).any():
            style = line_style(like, label=label, marker=MARKERS[like], linewidth=1.2)
            x, y = pressure[known], y[known]
            ax.errorbar(
                x, y, sd[known], fmt="none", color=style["color"], lw=1, capsize=3
            )
            ax.plot(x, y, markersize=4.5, **style)

    for ax, (kind, curves) in zip(panels, _SPEEDS.items(), strict=False):
        for label, wave, angle, like in curves:
            points = [
                (f.predict(angle, wave=wave), f.predict_sd(angle, wave=wave))
                for f in fits
            ]
            draw(ax, label, like, points)
        ax.set_ylabel(f"{kind} speed (m/s)")
    for name, (label, like) in ANISOTROPY_LINES.items():
        draw(panels[2], label, like, [(fit.values[name], fit.sd[name]) for fit in fits])
    panels[2].set_ylabel("Anisotropy")
    for ax in panels:
        if ax.get_legend_handles_labels()[0]:
            ax.legend(
                loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, handlelength=2
            )
        else:
            ax.text(0.5, 0.5, "Not measured", ha="center", transform=ax.transAxes)
            ax.set(yticks=[], xlim=panels[0].get_xlim())
