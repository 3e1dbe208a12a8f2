"""Which of a sample's measurements are of one rock in one state.

Readings and depths are text, since they need not be numbers. Each row also has its
paths: the waves and angles that it measures. One state has no need to repeat a path.
"""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Mapping

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array
from .._notes import Note

Paths = list[set[tuple[str, float]]]
Samples = list[list[int]]  # the rows of each

_DRIFT = 0.05  # of a gauge, as a share of its reading
_CORE = 5.0  # in m or ft: the plugs of one sample lie closer than this


def paths(wave: NDArray, angle: Array, speed: Array) -> Paths:
    """The paths of each row."""
    return [
        {(w, a) for w, a, v in zip(*row, strict=True) if not np.isnan(a + v)}
        for row in zip(wave, angle, speed, strict=True)
    ]


def mean_density(rho: Array) -> tuple[float, list[Note]]:
    """One density for a sample's plugs, with a note if they differ."""
    known = rho[~np.isnan(rho)]
    if not known.size:
        return np.nan, []
    low, high, notes = known.min(), known.max(), []
    if high - low > 1e-3 * high:
        text = f"the mean of densities from {low:g} to {high:g} kg/m3 is used"
        notes.append(Note(text, "assumed"))
    return float(known.mean()), notes


def by_reading(
    gauges: list[list[str]], paths: Paths, samples: Samples
) -> list[list[str]]:
    """The readings, with those that merely drift, as 9.98 and 10.02 do, made one.

    They stay apart if a path is measured at both, which makes them steps of a series.
    """
    steps = [list(cells) for cells in gauges]
    for rows in samples:
        close = [_clustered({i: cells[i] for i in rows}, _DRIFT) for cells in gauges]
        for step in _groups({i: tuple(cells[i] for cells in close) for i in rows}):
            if not _repeats({i: tuple(g[i] for g in gauges) for i in step}, paths):
                for cells, medians in zip(steps, close, strict=True):
                    for i in step:
                        cells[i] = medians[i]
    return steps


def by_depth(
    depths: list[str], paths: Paths, samples: Samples
) -> tuple[list[str], dict[int, list[Note]]]:
    """One depth for each core, and notes by a sample's first row.

    A sample is several cores if each has its own set of angles. If its plugs only lie
    far apart, it stays one, with a note.
    """
    labels, notes = list(depths), {}
    for rows in samples:
        for above, i in itertools.pairwise(rows):
            labels[i] = labels[i] or labels[above]
        typed = {i: labels[i] for i in rows}
        cores = _clustered(typed, 0, _CORE)
        angles = [{a for i in core for _, a in paths[i]} for core in _groups(cores)]
        if not _repeats(cores, paths) or min(map(len, angles)) < 2:
            cores = dict.fromkeys(rows, _clustered(typed, 0, np.inf)[rows[0]])
            numbers = _numbers(typed).values()
            low, high = min(numbers, default=0), max(numbers, default=0)
            text = f"plugs from depths of {low:g} to {high:g} are fitted as one rock"
            notes[rows[0]] = [Note(text, "meaning")] if high - low > 4 * _CORE else []
        for i in rows:
            labels[i] = cores[i]
    return labels, notes


def _numbers(cells: dict[int, str]) -> dict[int, float]:
    """The values of the cells that are plain numbers."""
    return {
        i: float(cell)
        for i, cell in cells.items()
        if cell.removeprefix("-").replace(".", "", 1).isdecimal()
    }


def _clustered(cells: dict[int, str], share: float, least: float = 0) -> dict[int, str]:
    """The cells, with numbers that lie close together replaced by their median."""
    numbers, clusters, result = _numbers(cells), list[list[int]](), dict(cells)
    # Near 0, a gauge drifts by a share of its range.
    least = least or share / 20 * max(map(abs, numbers.values()), default=0)
    for i in sorted(numbers, key=numbers.__getitem__):
        reach = max(share * abs(numbers[i]), least)
        if not clusters or numbers[i] - numbers[clusters[-1][0]] > reach:
            clusters.append([])
        clusters[-1].append(i)
    for rows in (rows for rows in clusters if len({cells[i] for i in rows}) > 1):
        result |= dict.fromkeys(rows, f"{np.median([numbers[i] for i in rows]):.12g}")
    return result


def _groups(labels: Mapping[int, Hashable]) -> list[list[int]]:
    rows = defaultdict(list)
    for i, label in labels.items():
        rows[label].append(i)
    return list(rows.values())


def _repeats(labels: Mapping[int, Hashable], paths: Paths) -> bool:
    """Whether one wave is measured at one angle under two labels."""
    seen = {(path, label) for i, label in labels.items() for path in paths[i]}
    return len(seen) > len({path for path, _ in seen})
