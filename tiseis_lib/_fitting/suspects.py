"""The picks that do not belong to a fitted curve, found from the fit's residuals."""

import itertools

import numpy as np
import scipy
from numpy.typing import NDArray

from .._base.inputs import Array
from .._notes import Note

Rows = NDArray[np.intp]

_FEWEST = 8  # picks, to judge by
_PICKABLE = 1e-3  # s; a smaller step is no fault of picking
_SKIP = 6e-3  # s; a run may be shifted by less from rounding to a 4 ms sample alone
_CHANCE = 2e-4  # of a false alarm, for each test on an event


def suspects(offset: Array, residual: Array, sd: Array, slopes: Array) -> list[Note]:
    """Notes on wild picks, runs that skip a cycle, and two curves under one name.

    Their `rows` are the picks that a robust fit leaves out. `slopes` is the fit's
    Jacobian: with it, a fault is seen even where the curve has bent to meet it.
    """
    if offset.size < _FEWEST:
        return []
    weighted, design = residual / sd, np.nan_to_num(slopes) / sd[:, None]
    if note := _dip(offset, residual, sd) or _two_curves(offset, weighted, sd, design):
        return [note]
    order = np.argsort(offset, kind="stable")
    notes = []
    for run, step in _steps(weighted[order], sd[order], design[order]):
        x, side = offset[order[run]], "late" if step > 0 else "early"
        size = f"{1000 * abs(step):.0f} ms {side}"
        if run.size == 1:
            text = f"the pick at offset {x[0]:g} m lies far off the curve, {size}"
        else:
            text = (
                f"the {run.size} picks at offsets from {x[0]:g} to {x[-1]:g} m are "
                f"{size}, as after a cycle skip"
            )
        notes.append(
            Note(text, "wild" if run.size == 1 else "skip", np.sort(order[run]))
        )
    return notes


def by_azimuth(offset: Array, residual: Array, azimuth: Array) -> list[Note]:
    """A note if the residuals follow an NMO ellipse. The azimuths are in degrees."""
    used = ~np.isnan(residual + azimuth)
    if used.sum() < _FEWEST:
        return []
    growth = (offset[used] / abs(offset[used]).max()) ** 2
    plain, turn = np.vander(growth, 4), np.radians(2 * azimuth[used])
    both = np.column_stack([plain, growth * np.cos(turn), growth * np.sin(turn)])
    before, after = (_unexplained(terms, residual[used])[0] for terms in (plain, both))
    if (size := np.ptp(before - after)) < _PICKABLE:
        return []
    chance = (after @ after / (before @ before)) ** ((used.sum() - 6) / 2)  # an F test
    text = f"the times vary with azimuth, by up to {1000 * size:.0f} ms"
    return [Note(text, "azimuth")] if chance < _CHANCE else []


def _unexplained(design: Array, values: Array) -> tuple[Array, Array]:
    """What a linear fit leaves of the values, and the fit's coefficients."""
    coefficients = np.linalg.lstsq(design, values, rcond=None)[0].astype(float)
    return values - design @ coefficients, coefficients


def _steps(weighted: Array, sd: Array, design: Array) -> list[tuple[Rows, float]]:
    """Runs of picks, in order of offset, that are shifted together; and by how much.

    The likeliest run is taken out again and again, up to a third of the picks. All up
    to the last that stands out count, so that two faults cannot hide each other.
    """
    size, known = design.shape
    runs: list[Rows] = []
    count = 0
    for _ in range(min(size // 3, size - known - 3, 40)):
        basis = np.linalg.qr(design)[0]
        left = weighted - basis @ (basis.T @ weighted)
        edges = np.argsort(-abs(np.diff(left * sd)))[:8] + 1
        spans = [
            (start, stop)
            for start, stop in itertools.combinations(sorted({0, size, *edges}), 2)
            if 2 * (stop - start) <= size
        ]
        spans += [(i, i + 1) for i in np.argsort(-abs(left))[:2]]
        index, (starts, stops) = np.arange(size)[:, None], np.transpose(spans)
        shifts = ((starts <= index) & (index < stops)) / sd[:, None]
        own = (shifts**2).sum(axis=0) - ((basis.T @ shifts) ** 2).sum(axis=0)
        gains = (left @ shifts) ** 2 / np.where(own > 1e-9 / sd.max() ** 2, own, np.inf)
        best = gains.argmax()
        step = gains[best] / abs(left @ shifts[:, best] or 1)
        if step < _PICKABLE:
            break
        runs.append(np.arange(*spans[best]))
        design = np.column_stack([design, shifts[:, best]])
        freedom = size - design.shape[1]
        scatter = np.sqrt(max(left @ left - gains[best], 0) / freedom)
        # Each run that is taken out makes the rest look better than it is.
        limit = -scipy.special.stdtrit(freedom, _CHANCE / size / 4)
        limit *= 1.06 ** (len(runs) - 1)
        is_sharp = step > 4 * scatter * np.median(sd[runs[-1]])
        if is_sharp and gains[best] > (limit * scatter) ** 2:
            count = len(runs)
        if len(runs) > count + 3 + size // 10:
            break
    left, coefficients = _unexplained(design[:, : known + count], weighted)
    # A true step also shows from one pick to the next, as a smooth misfit does not.
    jumps, noise = np.pad(abs(np.diff(weighted * sd)), 1), 3 * np.std(left * sd)
    return [
        (run, step)
        for run, step in zip(runs, coefficients[known:], strict=False)
        if min(abs(step), jumps[[run[0], run[-1] + 1]].max())
        > max(noise, _PICKABLE if run.size == 1 else _SKIP)
    ]


def _two_curves(
    offset: Array, weighted: Array, sd: Array, design: Array
) -> Note | None:
    """Picks that alternate between two curves which part with offset."""
    size, growth = offset.size, (offset / abs(offset).max()) ** 2
    shapes = np.column_stack([growth, growth**2]) / sd[:, None]
    before = _unexplained(design, weighted)[0]
    late = before > 0
    for _ in range(4):  # fit both curves, and give each pick to the nearer
        both = np.column_stack([design, shapes * late[:, None]])
        after, coefficients = _unexplained(both, weighted)
        gap = shapes @ coefficients[-2:]
        late = after + gap * late > gap / 2
    # Where the curves are within the noise of each other, no pick is a suspect.
    apart = gap > np.maximum(4 * np.std(after), _PICKABLE / sd)
    changes = np.count_nonzero(np.diff(late[apart][np.argsort(abs(offset[apart]))]))
    is_mixed = changes >= max(6, apart.sum() / 4)
    if not is_mixed or after @ after > min(size / 300, 0.2) * (before @ before):
        return None
    fewer = late if 2 * late[apart].sum() <= apart.sum() else ~late
    text = (
        f"the picks follow two curves, up to {1000 * (gap * sd).max():.0f} ms apart, "
        "as when two azimuths or events are pooled"
    )
    return Note(text, "two curves", np.flatnonzero(fewer & (gap * sd > _PICKABLE / 10)))


def _dip(offset: Array, residual: Array, sd: Array) -> Note | None:
    miss, odd = residual / sd, offset / sd
    if not offset.min() < 0 < offset.max() or np.std(residual) < _PICKABLE / 10:
        return None
    tilt = abs(odd @ miss) / np.linalg.norm(odd) / np.linalg.norm(miss)
    if tilt <= max(0.7, 3.5 / np.sqrt(offset.size)):
        return None
    return Note(
        "the two sides of the spread differ, as over a dipping reflector", "dip"
    )
