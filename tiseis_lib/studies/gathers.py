"""Synthetic gathers of one reflection, their moveout correction, and their stack.

Only the timing is modelled. Each trace holds the same wavelet with the same strength,
and a correction shifts a trace without stretching it. So whatever a stack loses, it
loses to wrong times.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, common_shape, finite, positive, refuse, single
from .._base.numerics import ratio
from .._physics.moveout import alkhalifah_tsvankin

__all__ = ["Gather", "flatten", "semblance", "stack_power", "synthetic_gather"]

_SAMPLES = 20  # in one period of the peak frequency
_HALF_WINDOW = 30  # samples: 1.5 periods, where the wavelet has fallen below 1e-7
_MOST_SAMPLES = 50_000_000


@dataclass(frozen=True, eq=False)
class Gather(Frozen):
    """Traces side by side. :func:`synthetic_gather` makes one.

    Attributes
    ----------
    offset
        Offset of each trace, in m.
    time
        Time of each sample, in s, evenly spaced.
    traces
        Amplitudes, with one row for each offset.
    """

    offset: Array
    time: Array
    traces: Array


def synthetic_gather(
    offset: ArrayLike, time: ArrayLike, *, frequency: float = 30.0
) -> Gather:
    r"""A gather with one Ricker wavelet on each trace, centred on the given time.

    .. math:: w(\tau) = (1 - 2\pi^2 f^2 \tau^2) \exp(-\pi^2 f^2 \tau^2)

    The record spans the event, with 20 samples a period. A trace whose time is NaN
    is dead: it holds zeros. If all are dead, the record is a short one from time zero,
    and its stack power and semblance are NaN.

    Parameters
    ----------
    offset, time
        One offset in m and one time in s for each trace.
    frequency
        Peak frequency f, in Hz.

    Examples
    --------
    >>> from tiseis_lib.studies.gathers import synthetic_gather
    >>> synthetic_gather([0, 500, 1000], [1.0, 1.1, 1.3], frequency=25).traces.shape
    (3, 271)
    """
    x, t = finite("offset", offset), positive("time", time)
    f = positive("frequency", single("frequency", frequency))
    if x.ndim != 1 or t.shape != x.shape:
        raise ValueError(
            f"offset has shape {x.shape} and time has shape {t.shape}: give two lists "
            "with one value for each trace"
        )
    if not x.size:
        raise ValueError("a gather needs at least one trace")
    step, margin = 1 / (_SAMPLES * f), 2 * _HALF_WINDOW
    live = [margin * step] if np.isnan(t).all() else t
    count = round(float((np.nanmax(live) - np.nanmin(live)) / step)) + 2 * margin + 1
    if count * x.size > _MOST_SAMPLES:
        raise ValueError(
            f"{x.size} traces of {count} samples are too many: give the times in s "
            "and the frequency in Hz, or use fewer traces"
        )
    clock = np.nanmin(live) + step * (np.arange(count) - margin)
    # The cap only spares exp() the slow arithmetic of numbers near underflow.
    phase = np.minimum((np.pi * f * (clock - t[:, None])) ** 2, 200)
    return Gather(x.copy(), clock, np.nan_to_num((1 - 2 * phase) * np.exp(-phase)))


def flatten(gather: Gather, moveout: ArrayLike) -> Gather:
    """The gather after moveout correction, in a window of 120 samples around the event.

    Each trace is shifted so that its ``moveout`` time, in s, comes to time zero. A
    trace whose moveout is NaN is muted.

    Examples
    --------
    >>> from tiseis_lib.studies.gathers import flatten, synthetic_gather
    >>> gather = synthetic_gather([0, 1000], [1.0, 1.2])
    >>> flat = flatten(gather, [1.0, 1.2])
    >>> flat.time[flat.traces.argmax(axis=1)]
    array([0., 0.])
    """
    times = _moveout(gather, moveout)
    if times.ndim > 1:
        raise ValueError(f"flatten takes one moveout curve, not shape {times.shape}")
    half = 2 * _HALF_WINDOW
    lag = (gather.time[1] - gather.time[0]) * np.arange(-half, half + 1)
    return Gather(gather.offset, lag, _windows(gather, times, half))


def stack_power(gather: Gather, moveout: ArrayLike) -> Array:
    """Energy of the stack along a moveout curve, as a fraction of a perfect stack's.

    The stack is summed within 1.5 periods of the curve. ``moveout`` holds a time in s
    for each trace, along its last axis; other axes try several curves at once. Where
    it is NaN the trace is muted, and what that trace would have added is lost.

    Returns
    -------
    Array
        One value for each curve, from 0 to 1. NaN if every trace is dead.

    See Also
    --------
    semblance

    Examples
    --------
    >>> import numpy as np
    >>> from tiseis_lib.studies.gathers import stack_power, synthetic_gather
    >>> gather = synthetic_gather([0, 1000], [1.0, 1.2])
    >>> stack_power(gather, [[1.0, 1.2], [1.0, 1.21], [1.0, np.nan]]).round(2)
    array([1.  , 0.34, 0.25])
    """
    stack = _windows(gather, _moveout(gather, moveout), _HALF_WINDOW).sum(axis=-2)
    perfect = np.linalg.norm(gather.traces, axis=1).sum() ** 2
    return ratio((stack**2).sum(axis=-1), perfect)


def semblance(gather: Gather, t0: float, vnmo: ArrayLike, eta: ArrayLike) -> Array:
    r"""Semblance along the moveout of Alkhalifah and Tsvankin (1995), from 0 to 1.

    .. math:: S = \frac{\sum_t (\sum_i a_{it})^2}{N \sum_t \sum_i a_{it}^2},

    for the N traces :math:`a_i` within 1.5 periods of the curve.

    Parameters
    ----------
    t0
        Zero-offset time, in s.
    vnmo, eta
        Trial NMO velocities in m/s, and trial η above −1/2. With η = 0 the curve is a
        hyperbola. They broadcast, so ``eta[:, None]`` gives a map.

    Returns
    -------
    Array
        With the broadcast shape of ``vnmo`` and ``eta``. NaN where the window holds no
        energy.

    See Also
    --------
    stack_power, tiseis_lib.fit_moveout

    References
    ----------
    Alkhalifah and Tsvankin (1995), Geophysics 60, 1550–1566.

    Examples
    --------
    >>> import numpy as np
    >>> from tiseis_lib.studies.gathers import semblance, synthetic_gather
    >>> offset = np.linspace(0, 2000, 21)
    >>> gather = synthetic_gather(offset, np.hypot(1, offset / 2000))
    >>> semblance(gather, 1, [1900, 2000, 2100], 0).round(2)
    array([0.09, 1.  , 0.1 ])
    """
    start = positive("t0", single("t0", t0))
    v, eta = positive("vnmo", vnmo), finite("eta", eta)
    refuse(eta <= -0.5, "eta must be above −1/2", {"eta": eta})
    shape = common_shape(vnmo=v.shape, eta=eta.shape)
    v, eta = (np.broadcast_to(trial, shape).reshape(-1, 1) for trial in (v, eta))
    result = np.empty(v.size)
    for first in range(0, v.size, 64):  # a few curves at a time keep the arrays small
        some = slice(first, first + 64)
        times = alkhalifah_tsvankin(start, v[some], eta[some], gather.offset)
        windows = _windows(gather, times, _HALF_WINDOW)
        energy = np.einsum("cit,cit->c", windows, windows)
        energy[energy <= 1e-12 * (gather.traces**2).max()] = 0
        stack = windows.sum(axis=1)
        result[some] = ratio((stack**2).sum(axis=1), gather.offset.size * energy)
    return result.reshape(shape)[()]


def _moveout(gather: Gather, moveout: ArrayLike) -> Array:
    """The checked times of one or more moveout curves."""
    times = finite("moveout", moveout)
    if times.shape[-1:] != gather.offset.shape:
        raise ValueError(
            f"moveout has shape {times.shape} but the gather has {gather.offset.size} "
            "traces: give one time for each trace, along the last axis"
        )
    return times


def _windows(gather: Gather, times: Array, half: int) -> Array:
    """Each trace within `half` samples of its time, by cubic interpolation."""
    width = 2 * half + 4
    padded = np.pad(gather.traces, [(0, 0), (width, width)])
    views = sliding_window_view(padded, width, axis=1)
    sample = (times - gather.time[0]) / (gather.time[1] - gather.time[0])
    # A missing time, or one off the record, reads the zeros of the padding.
    start = np.nan_to_num(sample + width - half - 1).clip(0, views.shape[1] - 1)
    near = views[np.arange(gather.offset.size), start.astype(int)]
    u = start % 1
    weights = [  # Lagrange's, for the samples at −1, 0, 1 and 2
        u * (1 - u) * (u - 2) / 6,
        (1 - u**2) * (2 - u) / 2,
        u * (1 + u) * (2 - u) / 2,
        u * (u**2 - 1) / 6,
    ]
    taps = sliding_window_view(near, width - 3, axis=-1)
    return np.einsum("k...,...kt->...t", np.array(weights), taps)
