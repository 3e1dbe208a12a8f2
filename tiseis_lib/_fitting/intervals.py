"""From the moveout of PP events to the layers between them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from .._physics.inputs import Array
from .._physics.medium import stack
from .._physics.numerics import root
from .._physics.times import traveltime
from .layer import Layer, tied_to_depth
from .least_squares import Estimate, jacobian, named, propagate, solve
from .moveout import MoveoutFit

NAMES = ("vnmo", "eta", "thickness", "vp0", "delta", "epsilon")
_MOVEOUT = ("t0", "vnmo", "eta")


def interval_values(events: Iterable[Estimate]) -> tuple[Estimate, ...]:
    r"""The layer above each PP event, in the order in which the events are given.

    Dix's rule comes first. It undoes the averages of :func:`moveout_parameters`: from
    one event to the next, :math:`t_0 V^2` and :math:`t_0 V^4 (1 + 8\eta)` grow by the
    layer's own values. That is biased, since no single layer fits a stack exactly. So
    where the events come from :func:`fit_moveout` by its exact method, each layer is
    then fitted to its event's picks, under the layers above. A note tells where that
    fails and Dix's values stand. Errors include those of the layers above.

    Each result holds ``vnmo`` and ``eta``. It also holds ``thickness``, ``vp0``,
    ``delta`` and ``epsilon``, which are NaN unless the depths of both events are
    known. An event that could not be fitted is skipped.

    Examples
    --------
    >>> layers = ti.stack([ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")])
    >>> x = np.linspace(0, 600, 20)
    >>> top = ti.fit_moveout(x, ti.traveltime(layers[0], 400, x))
    >>> base = ti.fit_moveout(2 * x, ti.traveltime(layers, [400, 600], 2 * x))
    >>> print(f"{interval_values([top, base])[1].values['eta']:.2f}")
    0.16
    """
    events = list(events)
    for event in events:
        if not isinstance(event, Estimate) or not set(_MOVEOUT) <= set(event.values):
            raise ValueError(f"interval values need PP fits, not {event!r:.60}")
    results = [_nothing()] * len(events)
    fitted = [i for i, e in enumerate(events) if not np.isnan(_moveout(e)[0][:2]).any()]
    above = Estimate(dict.fromkeys((*_MOVEOUT, "depth"), 0.0), np.zeros((4, 4)), ())
    overburden = _Overburden()
    for i in sorted(fitted, key=lambda i: events[i].values["t0"]):
        event = events[i]
        results[i] = _by_dix(above, event)
        if np.isnan(results[i].values["vnmo"]):
            continue
        if isinstance(event, MoveoutFit) and event._layer.method == "exact":
            time = event.values["t0"] - above.values["t0"]
            results[i] = overburden.extended(event, time, results[i])
        above = event
    return tuple(results)


def _nothing(*notes: str) -> Estimate:
    values = np.full(len(NAMES), np.nan)
    return Estimate(named(NAMES, values), np.outer(values, values), notes)


def _moveout(event: Estimate) -> tuple[Array, Array]:
    index = [list(event.values).index(name) for name in _MOVEOUT]
    values = np.array([event.values[name] for name in _MOVEOUT])
    return values, event.covariance[np.ix_(index, index)]


def _by_dix(top: Estimate, base: Estimate) -> Estimate:
    (upper, upper_errors), (lower, lower_errors) = _moveout(top), _moveout(base)
    thickness = base.values.get("depth", np.nan) - top.values.get("depth", np.nan)
    notes = []
    if lower[0] - upper[0] < 1e-3 * lower[0]:
        return _nothing("no interval values: the event above has the same t0")
    if thickness <= 0:
        thickness = np.nan
        notes.append("the depth is not below that of the event above")

    def layer(x: Array) -> Array:
        t0, v, eta = x.reshape(2, 3).T
        time, second, fourth = np.diff([t0, t0 * v**2, t0 * v**4 * (1 + 8 * eta)])[:, 0]
        vnmo = root(second / time)
        own = (fourth / time / vnmo**4 - 1) / 8
        return np.array([vnmo, own, *tied_to_depth(time, float(vnmo), own, thickness)])

    errors = block_diag(upper_errors, lower_errors)
    values, covariance = propagate(layer, np.concatenate([upper, lower]), errors)
    if np.isnan(values[0]):
        return _nothing("no interval values: vnmo falls too fast for Dix's rule")
    return Estimate(named(NAMES, values), covariance, tuple(notes))


class _Overburden:
    """The layers that have been fitted so far: three parameters for each."""

    def __init__(self) -> None:
        self.layers: list[Layer] = []
        self.x, self.covariance = np.zeros(0), np.zeros((0, 0))
        self.time = 0.0  # the t0 that the events give for its base

    def extended(self, event: MoveoutFit, time: float, dix: Estimate) -> Estimate:
        """Add the layer above an event, and return it, or else Dix's values."""
        failed = replace(dix, notes=(*dix.notes, "the interval is by Dix's rule alone"))
        is_next = np.isclose(self.time + time, event.values["t0"])
        if not is_next or np.isnan(dix.values["eta"]):
            return failed
        layer = replace(event._layer, thickness=dix.values["thickness"])
        used = ~np.isnan(event.residual)
        offset, picked, sd = event.offset[used], event.time[used], event.time_sd[used]
        layers, eta = [*self.layers, layer], np.clip(dix.values["eta"], -0.1, 0.5)
        start = np.array([np.log(time), np.log(dix.values["vnmo"]), eta])
        models = list(map(Layer.model, layers, [*self.x.reshape(-1, 3), start]))

        def misses(x: Array, index: int = -1) -> Array:
            """The weighted residuals, with new parameters for one of the layers."""
            trial = models.copy()
            trial[index] = layers[index].model(x)
            rocks, thickness = zip(*trial, strict=True)
            return (traveltime(stack(rocks), thickness, offset) - picked) / sd

        best, cost = solve(misses, start, *layer.bounds())
        models[-1] = layer.model(best)
        slopes = jacobian(misses, best)
        if not layer.is_inside(best) or np.isnan(slopes).any():
            return failed
        if event._by_scatter:  # about one layer's curve, which holds its misfit too
            sd *= max(np.sqrt(cost / (offset.size - 3)), 1e-6)
            slopes = jacobian(misses, best)
        # The new layer answers to its own picks, and makes up for errors above it.
        inverse = np.linalg.pinv(slopes)
        upper = [
            jacobian(lambda x, i=i: misses(x, i), x)  # type: ignore[misc]
            for i, x in enumerate(self.x.reshape(-1, 3))
        ]
        follows = -inverse @ np.hstack([np.zeros((offset.size, 0)), *upper])
        shared = follows @ self.covariance
        own = inverse @ inverse.T + shared @ follows.T
        self.covariance = np.block([[self.covariance, shared.T], [shared, own]])
        self.layers, self.x = layers, np.append(self.x, best)
        self.time += time
        values, covariance = propagate(lambda x: layer.values(x)[1:], best, own)
        return Estimate(named(NAMES, values), covariance, dix.notes)
