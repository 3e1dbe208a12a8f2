"""The fast direction and the delay of split shear waves, from four traces."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, finite, positive, single
from .._base.numerics import line_azimuth, ratio

_SURE = 2  # standard errors by which a peak must exceed a trough, or the reverse


@dataclass(frozen=True, eq=False)
class Splitting(Frozen):
    """What :func:`alford` finds.

    Attributes
    ----------
    azimuth
        That of the fast wave's polarization, from 0° up to 180°, from x toward y.
        NaN if neither wave is the earlier, or if the delay is NaN.
    delay
        How long the slow wave follows the fast one, in the unit of ``dt``. NaN if the
        noise leaves it in doubt by half a period.
    fast, slow
        The two principal traces.
    residual
        The share of the energy that the rotation leaves on the cross traces. If noise
        does not explain it, one fast direction does not fit the data.
    """

    azimuth: Array
    delay: Array
    fast: Array
    slow: Array
    residual: Array


def alford(
    xx: ArrayLike, xy: ArrayLike, yx: ArrayLike, yy: ArrayLike, dt: float
) -> Splitting:
    r"""Alford's rotation of two shear sources into two horizontal receivers.

    With d = xx − yy and o = xy + yx, the cross traces have the least energy at

    .. math:: 4\theta = \operatorname{atan2}(2\Sigma do,\ \Sigma d^2 - \Sigma o^2).

    That leaves θ and θ + 90°. The fast direction is the one whose trace is the
    earlier, whatever its size. The delay is the peak of their cross-correlation,
    refined by a parabola. This assumes vertical travel, equal sources and one fast
    direction all the way.

    A reflector may give the two waves opposite signs, so a trough counts as a peak
    does, and the greater is taken. In a narrow band, a peak and the trough beside it
    are nearly as great. If the noise on the cross traces could swap them, the delay
    and the azimuth are NaN.

    Parameters
    ----------
    xx, xy, yx, yy
        The traces, of one shape, cut to a window about one event and free of any
        constant offset. Time is the last axis, and other axes count stations. A
        station with a NaN gives NaN.
    dt
        The sample interval, in s.

    Returns
    -------
    Splitting
        One azimuth, delay and residual for each station, and its two principal traces.

    See Also
    --------
    plane_waves

    References
    ----------
    Alford (1986), 56th annual meeting of the SEG, 476–479.

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> t = np.arange(0, 0.4, 0.002)
    >>> fast, slow = (np.exp(-(((t - t0) / 0.01) ** 2)) for t0 in (0.2, 0.212))
    >>> c, s = np.cos(np.radians(120)), np.sin(np.radians(120))
    >>> cross = c * s * (fast - slow)
    >>> xx, yy = c**2 * fast + s**2 * slow, s**2 * fast + c**2 * slow
    >>> found = ti.alford(xx, cross, cross, yy, 0.002)
    >>> print(f"{found.azimuth:.0f}°, {found.delay:.3f} s")
    120°, 0.012 s
    """
    given = {"xx": xx, "xy": xy, "yx": yx, "yy": yy}
    traces = [finite(name, trace) for name, trace in given.items()]
    step = positive("dt", single("dt", dt))
    shapes = [trace.shape for trace in traces]
    if len(set(shapes)) > 1 or shapes[0][-1:] < (3,):
        raise ValueError(
            "xx, xy, yx and yy must have one shape, with 3 or more samples along the "
            f"last axis, not the shapes {shapes}"
        )
    xx, xy, yx, yy = traces
    d, o = xx - yy, xy + yx
    twice = np.arctan2(2 * (d * o).sum(-1), (d * d - o * o).sum(-1)) / 2
    cos, sin = np.cos(twice)[..., None], np.sin(twice)[..., None]
    first, second = ((xx + yy + sign * (d * cos + o * sin)) / 2 for sign in (1, -1))
    cross = o * cos - d * sin
    left = (cross**2 + (xy - yx) ** 2).sum(-1) / 2
    lag = _lag(first, second, noise=cross / np.sqrt(2))
    azimuth = line_azimuth(np.degrees(twice) / 2 + 90 * (lag < 0))
    swap = (lag < 0)[..., None]
    return Splitting(
        azimuth=np.where(abs(lag) > 1e-9, azimuth, np.nan)[()],
        delay=abs(lag) * step,
        fast=np.where(swap, second, first),
        slow=np.where(swap, first, second),
        residual=ratio(left, np.square(traces).sum(axis=(0, -1))),
    )


def _lag(first: Array, second: Array, noise: Array) -> Array:
    """How many samples the second trace follows the first. NaN if that is in doubt.

    `noise` is a trace with no signal, and as much noise as each of the others.
    """
    count = first.shape[-1]
    a, b, n = (np.fft.rfft(trace, 2 * count) for trace in (first, second, noise))
    match = np.fft.irfft(a.conj() * b)
    (peak, high), (trough, deep) = _summit(match), _summit(-match)
    top, rival = np.maximum(high, deep), np.minimum(high, deep)
    # The noise in the correlation. A peak and its trough share most of it.
    variance = (abs(n) ** 2 * (abs(a) ** 2 + abs(b) ** 2)).sum(-1) / count**2
    doubt = np.sqrt(2 * variance * (1 - ratio(rival, top)))
    is_alive = top > 1e-9 * (first**2 + second**2).sum(-1)
    is_clear = top - rival > np.maximum(_SURE * doubt, 0.01 * top)
    return np.where(is_alive & is_clear, np.where(high > deep, peak, trough), np.nan)


def _summit(match: Array) -> tuple[Array, Array]:
    """The lag and the height of a correlation's greatest peak, by a parabola."""
    size, peak = match.shape[-1], match.argmax(-1)
    near = (peak[..., None] + np.array([-1, 0, 1])) % size
    before, top, after = np.moveaxis(np.take_along_axis(match, near, -1), -1, 0)
    shift = np.nan_to_num(ratio(after - before, 2 * (2 * top - before - after)))
    lag = (peak + size // 2) % size - size // 2
    return lag + shift, top + shift * (after - before) / 4
