"""Means over windows of a log, each of whose samples stands for a cell."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array

Mask = NDArray[np.bool_]

_GAP = 10  # a step of more than this many median steps is a gap in the log


def _cells(z: Array) -> tuple[Array, Array]:
    """The top and the thickness of each sample's cell."""
    step = np.diff(z)
    usual = np.median(step)
    reach = np.where(step > _GAP * usual * (1 + 1e-9), np.nan, step / 2)
    up, down = np.append(np.nan, reach), np.append(reach, np.nan)
    # With no neighbour on one side, mirror the other. With none, take the usual size.
    for side, other in (up, down), (down, up):
        (open_,) = np.nonzero(np.isnan(side))
        side[open_] = np.nan_to_num(other[open_], nan=usual / 2)
    return z - up, up + down


class Boxcar:
    """Windows on a log that is constant within each cell, and has rising depths."""

    def __init__(
        self, z: Array, tops: Array, bases: Array, least: Array | float = 0
    ) -> None:
        (top, self.thickness), self.least = _cells(z), least
        self.ends = []  # for each end of the windows: its cell, and how far into it
        for end in tops, bases:
            cell = np.interp(end, top, np.arange(z.size)).astype(np.intp)
            self.ends.append((cell, (end - top[cell]).clip(0, self.thickness[cell])))

    def integral(self, values: Array) -> Array:
        """The integral over each window, as a difference of two running sums."""
        (first, skipped), (last, taken) = self.ends
        above = np.zeros(values.size)
        np.cumsum((values * self.thickness)[:-1], out=above[1:])
        total = above[last] - above[first]
        total += values[last] * taken
        total -= values[first] * skipped
        return total

    def mean_of(self, samples: Mask) -> Callable[[Array], Array]:
        """The mean over these samples: NaN where they fill less than `least` m."""
        filled = self.integral(samples.astype(float))
        filled[filled < self.least] = np.nan
        (missing,), count = np.nonzero(~samples), max(np.count_nonzero(samples), 1)

        def mean(values: Array) -> Array:
            # Summing departures from the log's mean keeps the running sums small, and
            # so their round-off.
            level = values.sum(where=samples) / count
            departure = values - level
            departure[missing] = 0
            return self.integral(departure) / filled + level

        return mean
