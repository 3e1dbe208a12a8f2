"""A seismic section, in time or in depth."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import ArrayLike

from .._base.inputs import Array, finite, positive
from ._style import axes

_COLOURS = LinearSegmentedColormap.from_list("", ["#8DBBE3", "white", "black"], N=255)


def section(
    amplitude: ArrayLike,
    distance: ArrayLike,
    down: ArrayLike,
    *,
    clip: float = 1,
    ax: Axes | None = None,
) -> Axes:
    """Traces side by side, with peaks in black and troughs in pale blue.

    ``amplitude`` has one row for each ``distance``, and one column for each time or
    depth in ``down``. Both must be evenly spaced, and you label their axes. The colours
    saturate at ``clip`` times the largest amplitude, and NaN is left blank.
    """
    values, x, z = (
        finite("amplitude", amplitude),
        finite("distance", distance),
        finite("down", down),
    )
    if values.shape != (x.size, z.size):
        raise ValueError(
            f"amplitude has shape {values.shape}, but there are {x.size} distances and "
            f"{z.size} times or depths: give one value for each pair"
        )
    dx, dz = _step("distance", x) / 2, _step("down", z) / 2
    top = float(positive("clip", clip)) * (np.nanmax(abs(values), initial=0) or 1)
    ax = axes(ax)
    ax.imshow(
        values.T,
        extent=(x[0] - dx, x[-1] + dx, z[-1] + dz, z[0] - dz),
        cmap=_COLOURS,
        vmin=-top,
        vmax=top,
        aspect="auto",
        label="Amplitude (arbitrary units)",
    )
    ax.grid(False)
    return ax


def _step(name: str, values: Array) -> float:
    steps = np.diff(values.ravel())
    if not (
        steps.size and steps[0] and np.allclose(steps, steps[0], rtol=0.01, atol=0)
    ):
        raise ValueError(
            f"{name} must be two or more values in even steps, not {values!r:.80}"
        )
    return float(steps.mean())
