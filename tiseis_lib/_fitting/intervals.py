"""From the moveout of PP events to the layers between them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import scipy
from numpy.typing import NDArray

from .._base.inputs import Array
from .._base.numerics import root
from .._general.times import traveltime
from .._notes import Note
from .._physics.medium import fields, unchecked
from .fermat import times_and_slopes
from .layer import tied_to_depth
from .least_squares import Estimate, named, nudged, part_of, propagate, solve
from .moveout import MoveoutFit

NAMES = ("vnmo", "eta", "thickness", "vp0", "delta", "epsilon")
_MOVEOUT = ("t0", "vnmo", "eta")
_SAME_TIME = 1e-3  # a share of t0


def interval_values(events: Iterable[Estimate]) -> tuple[Estimate, ...]:
    r"""The layer above each PP event, in the order in which the events are given.

    Dix's rule comes first. It undoes the averages of :func:`moveout_parameters`: from
    one event to the next, :math:`t_0 V^2` and :math:`t_0 V^4 (1 + 8\eta)` grow by the
    layer's own values. That is biased, since no single layer fits a stack exactly. So
    where the events come from :func:`fit_moveout` by its exact method, each layer is
    then fitted to its event's picks, under the layers above. That also finds a thin
    or fast layer for which the rule has no answer. A note says where the fit fails
    and Dix's values stand. Errors include those of the layers above.

    Returns
    -------
    tuple of Estimate
        One for each event, with ``vnmo`` and ``eta``. Each also holds ``thickness``,
        ``vp0``, ``delta`` and ``epsilon``, which are NaN unless the depths of both
        events are known. An event that could not be fitted is all NaN, and the next
        layer spans it.

    See Also
    --------
    read_picks

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> layers = ti.stack([ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")])
    >>> x = np.linspace(0, 600, 20)
    >>> top = ti.fit_moveout(x, ti.traveltime(layers[0], 400, x))
    >>> base = ti.fit_moveout(2 * x, ti.traveltime(layers, [400, 600], 2 * x))
    >>> print(f"{ti.interval_values([top, base])[1].values['eta']:.2f}")
    0.16
    """
    events = list(events)
    for event in events:
        if not isinstance(event, Estimate) or not set(_MOVEOUT) <= set(event.values):
            raise ValueError(f"interval values need PP fits, not {event!r:.60}")
    layers = dict(layer_by_layer(events))
    return tuple(layers[i] for i in range(len(events)))


def layer_by_layer(events: Sequence[Estimate]) -> Iterator[tuple[int, Estimate]]:
    """The index of each event, and the layer above it, from the top down."""
    above = Estimate(dict.fromkeys((*_MOVEOUT, "depth"), 0.0), np.zeros((4, 4)), ())
    overburden = _Overburden()
    for i in _downward(events):
        event, layer = events[i], _nothing()
        # No layer lies above t0 = 0.
        if event.values["t0"] > 0 and event.values["vnmo"] > 0:
            layer = _by_dix(above, event)
            if isinstance(event, MoveoutFit):
                layer = overburden.extended(above, event, layer)
        above = above if np.isnan(layer.values["vnmo"]) else event
        yield int(i), layer


def _downward(events: Sequence[Estimate]) -> NDArray[np.intp]:
    """The order of t0; or that of the depths, if only the fits' misfits deny it."""
    t0 = np.array([event.values["t0"] for event in events])
    depth = np.array([event.values.get("depth", np.nan) for event in events])
    misfit = max((e.misfit for e in events if isinstance(e, MoveoutFit)), default=0)
    order = np.argsort(depth, kind="stable")
    if (np.diff(depth[order]) > 0).all() and (np.diff(t0[order]) > -5 * misfit).all():
        return order
    return np.argsort(t0, kind="stable")


def _nothing(why: str = "") -> Estimate:
    notes = (Note(f"no interval values: {why}", "no interval"),) if why else ()
    values = np.full(len(NAMES), np.nan)
    return Estimate(named(NAMES, values), np.outer(values, values), notes)


def _by_dix(top: Estimate, base: Estimate) -> Estimate:
    upper, upper_errors = part_of(top, _MOVEOUT)
    lower, lower_errors = part_of(base, _MOVEOUT)
    thickness = base.values.get("depth", np.nan) - top.values.get("depth", np.nan)
    notes = []
    if lower[0] - upper[0] < _SAME_TIME * lower[0]:
        return _nothing("the event above has the same t0")
    if thickness <= 0:
        thickness = np.nan
        notes.append(Note("the depth is not below that of the event above", "unusual"))

    def layer(x: Array) -> Array:
        t0, v, eta = x.reshape(2, 3).T
        time, second, fourth = np.diff([t0, t0 * v**2, t0 * v**4 * (1 + 8 * eta)])[:, 0]
        vnmo = root(second / time)
        own = (fourth / time / vnmo**4 - 1) / 8
        return np.array([vnmo, own, *tied_to_depth(time, vnmo, own, thickness)])

    errors = scipy.linalg.block_diag(upper_errors, lower_errors)
    values, covariance = propagate(layer, np.concatenate([upper, lower]), errors)
    if np.isnan(values[0]):
        return _nothing("vnmo falls too fast for Dix's rule")
    return Estimate(named(NAMES, values), covariance, tuple(notes))


class _Overburden:
    """The layers that have been fitted so far.

    The covariance has five rows for each: two that are assumed, then three fitted.
    """

    def __init__(self) -> None:
        self.trials = np.zeros((7, 11, 0))  # the six fields and the thickness, nudged
        self.covariance = np.zeros((0, 0))
        self.base: Estimate | None = None  # the event at its foot

    def extended(self, above: Estimate, event: MoveoutFit, dix: Estimate) -> Estimate:
        """Add the layer between two events, and return it, or else Dix's values."""
        if event._layer is None or event._layer.method != "exact":
            return dix
        by_dix = Note("the interval is by Dix's rule alone", "dix")
        has_dix = not np.isnan(dix.values["vnmo"])
        failed = replace(dix, notes=(*dix.notes, by_dix)) if has_dix else dix
        is_next = above is self.base or above.values["t0"] == 0
        if not is_next or np.isnan(event.values["eta"]):
            return failed
        depth = event.values.get("depth", np.nan) - above.values.get("depth", np.nan)
        layer = replace(event._layer, thickness=depth if depth > 0 else np.nan)
        used = ~np.isnan(event.residual)
        offset, picked, sd = event.offset[used], event.time[used], event.time_sd[used]

        def starts() -> Iterator[Array]:
            time = event.values["t0"] - above.values["t0"]
            if has_dix:
                eta = np.clip(dix.values["eta"], -0.1, 0.5)
                yield np.array([np.log(time), np.log(dix.values["vnmo"]), eta])
            # Under a thin or fast layer, the bias of t0 and vnmo can swamp Dix's rule.
            if self.base and (depth > 0 or time >= _SAME_TIME * event.values["t0"]):
                near = np.argsort(abs(offset))[:3]
                *rocks, thickness = self.trials[:, 0]
                upper = traveltime(unchecked(*rocks), thickness, offset[near])
                if (time := float(np.mean(picked[near] - upper))) > 0:
                    speed = (
                        2 * depth / time if depth > 0 else 1.5 * above.values["vnmo"]
                    )
                    yield np.log([time, speed, 1])

        def stacked(x: Array) -> Array:
            rocks, thickness = layer.model(nudged(np.append(x, [0, 0])))
            return np.dstack([self.trials, np.array([*fields(rocks), thickness])])

        def misses(x: Array, which: slice = slice(-3, None)) -> tuple[Array, Array]:
            """The weighted residuals, and their Jacobian for some of the parameters."""
            *rocks, thickness = stacked(x)
            times, slopes = times_and_slopes(unchecked(*rocks), thickness, offset, "P")
            slopes = np.roll(slopes, 2, axis=-1).reshape(offset.size, -1)[:, which]
            return (times - picked) / sd, slopes / sd[:, None]

        # A layer that is right fits the picks about as well as the event's own curve.
        enough = 1.5 * np.sum((event.residual[used] / sd) ** 2) + 4
        best = None
        for tried, start in enumerate(starts(), start=not has_dix):
            found = solve(misses, start, *layer.bounds())
            most = enough if tried else np.inf
            if found.settled and layer.is_inside(found.x) and found.cost < most:
                best = found
                if found.cost < enough:
                    break
        if best is None:
            return failed
        with np.errstate(all="ignore"):
            slopes = misses(best.x, slice(None))[1]
        if np.isnan(slopes).any():
            return failed
        if event._by_scatter:  # about one layer's curve, which holds its misfit too
            slopes /= max(np.sqrt(best.cost / (offset.size - 3)), 1e-6)
        # The new layer answers to its own picks, and makes up for errors above it and
        # in what is assumed of it.
        inverse = np.linalg.pinv(slopes[:, -3:])
        follows = -inverse @ slopes[:, :-3]
        before = scipy.linalg.block_diag(self.covariance, np.eye(2))
        shared = follows @ before
        own = inverse @ inverse.T + shared @ follows.T
        self.covariance = np.block([[before, shared.T], [shared, own]])
        self.trials, self.base = stacked(best.x), event
        values, covariance = propagate(lambda x: layer.values(x)[1:], best.x, own)
        return Estimate(named(NAMES, values), covariance, dix.notes if has_dix else ())
