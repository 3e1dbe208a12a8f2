"""A seismic section, in time or in depth."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import ArrayLike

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
    saturate at ``clip`` times the largest amplitude.
    """
    values, ax = np.asarray(amplitude), axes(ax)
    top = clip * abs(values).max()
    x, z = np.asarray(distance), np.asarray(down)
    if values.shape != (x.size, z.size) or min(values.shape) < 2:
        raise ValueError(
            f"amplitude has shape {values.shape}, but there are {x.size} distances and "
            f"{z.size} times or depths: give one value for each pair, and two or more "
            "of each"
        )
    dx, dz = (x[1] - x[0]) / 2, (z[1] - z[0]) / 2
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
