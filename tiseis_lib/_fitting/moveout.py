"""The one layer whose reflection best fits a set of picked times."""

import functools
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._physics.group import cusps
from .._physics.inputs import Array, finite, positive, refuse
from ..papers import rommel
from .layer import NAMES, TIED, Layer, checked_layer
from .least_squares import (
    Estimate,
    Resolution,
    flattened,
    is_poor,
    jacobian,
    named,
    propagate,
    rms,
    solve,
)

_SHORT = {"PP": (1.5, 0.05), "SVSV": (1.0, 0.15)}  # offset/depth; error of η or σ
_HOPELESS = 0.03  # an r.m.s. misfit, as a share of t0, that no single event has
_FALLBACK_SD = 0.002  # s, when there are too few picks to show their own scatter


@dataclass(frozen=True, eq=False)
class MoveoutFit(Estimate):
    """The result of :func:`fit_moveout`: an :class:`Estimate`, and its data.

    For PP, ``values`` holds ``t0``, ``vnmo`` and ``eta`` and, if the depth was given,
    ``depth``, ``vp0``, ``delta`` and ``epsilon``. For SVSV it holds ``t0``, ``vs0``,
    ``sigma`` and ``depth``.

    Attributes
    ----------
    wave
        ``"PP"`` or ``"SVSV"``.
    offset, time
        The picks, in m and s.
    time_sd
        The standard error that each pick was given, or else their scatter, in s.
    residual
        Picked minus fitted time, in s.
    spread
        The longest offset over the depth. For PP that depth is vnmo t0 / 2.
    """

    wave: str
    offset: Array
    time: Array
    time_sd: Array
    residual: Array
    spread: float
    _layer: Layer = field(repr=False)
    _best: Array = field(repr=False)
    _by_scatter: bool = field(repr=False)

    @property
    def misfit(self) -> float:
        """The r.m.s. residual, in s."""
        return rms(self.residual)

    def predict(self, offset: ArrayLike) -> Array:
        """The fitted time in s, at offsets in m."""
        return self._layer.times(self._best, finite("offset", offset))


def fit_moveout(
    offset: ArrayLike,
    time: ArrayLike,
    *,
    wave: str = "PP",
    time_sd: ArrayLike = np.nan,
    depth: float = np.nan,
    vp0_vs0: float = 2.0,
    delta: float = 0.0,
    method: str = "exact",
) -> MoveoutFit:
    """The single flat layer whose reflection best fits one event's picks.

    PP gives t0, the NMO velocity and η. SVSV gives t0, vs0, σ and the depth: Rommel's
    eq. 9 and a coarse search start the fit, and exact first arrivals refine it. Under
    several layers the values are effective ones: see :func:`interval_values`. A note
    warns of a spread that is too short, and what cannot be told at all is NaN.

    Parameters
    ----------
    offset, time
        Offsets in m, of either sign, and two-way times in s. NaN is left out.
    time_sd
        The standard error of each pick, in s. A pick that has none takes the median
        of the others. If no pick has one, their scatter about the fit is used.
    depth
        For PP, the reflector's known depth in m, taken as exact. It gives δ and ε.
    vp0_vs0, delta
        What exact times need and one event cannot tell. They move an SVSV depth by a
        few percent, and η by a few percent of itself. The standard errors leave that
        out. A known depth replaces ``delta``.
    method
        ``"exact"``, or for PP ``"alkhalifah_tsvankin"``: their (1995) formula, which
        most processing software uses. It makes a positive η too small.

    Examples
    --------
    >>> offset = np.arange(100, 2001, 100)
    >>> time = ti.traveltime(ti.rock("Dog Creek shale"), 1000, offset)
    >>> fit = fit_moveout(offset, time, depth=1000)
    >>> print("{vnmo:.0f} m/s, eta {eta:.3f}, delta {delta:.3f}".format(**fit.values))
    2054 m/s, eta 0.103, delta 0.100
    """
    layer = checked_layer(wave, method, vp0_vs0, delta, depth)
    offsets, times, errors = flattened(
        offset=finite("offset", offset),
        time=positive("time", time),
        time_sd=positive("time_sd", time_sd),
    )
    rule = "time must be in seconds, so divide milliseconds by 1000"
    refuse(times > 100, rule, {"time": times})
    used = ~np.isnan(offsets + times)
    given = not np.isnan(errors[used]).all()
    usual = np.nanmedian(errors[used]) if given else _FALLBACK_SD
    errors = np.where(np.isnan(errors), usual, errors)
    x, t = offsets[used], times[used]

    best, notes = _search(layer, x, t, errors[used])
    names: tuple[str, ...] = NAMES[wave]
    if not np.isnan(layer.thickness):
        names += TIED
    if best is None:
        nothing = np.full(len(names), np.nan)
        return MoveoutFit(
            named(names, nothing), np.outer(nothing, nothing), tuple(notes), wave,
            offsets, times, errors * (1 if given else np.nan), times * np.nan, np.nan,
            layer, nothing[:2], False,
        )  # fmt: skip

    residual = times - layer.times(best, offsets)
    miss, freedom = residual[used], x.size - best.size
    by_scatter = not given and freedom > 0
    if given and is_poor(np.sum((miss / errors[used]) ** 2), freedom):
        notes.append("poor fit: the residuals are larger than the errors allow")
    elif by_scatter:
        errors[:] = max(np.sqrt(miss @ miss / freedom), 1e-12)
        if freedom < 5:
            notes.append(f"the errors are rough, from the scatter of {x.size} picks")
    elif not given:
        notes.append(f"too few picks to show their scatter: {usual:g} s is assumed")
    slopes = jacobian(lambda p: layer.times(p, x), best)
    resolution = Resolution.of(slopes, errors[used])
    values, covariance = propagate(layer.values, best, resolution.covariance)
    size = len(names)
    spread = float(2 * abs(x).max() / np.exp(best[:2].sum()))
    if best.size == 3:
        notes += _remarks(layer, best[2], np.sqrt(covariance[2, 2]), spread)
    if size > 4 and not -0.4 < values[names.index("delta")] < 1:
        notes.append("no usual rock has this delta: check the depth and its unit")
    notes += _suspect_picks(x, miss / errors[used], errors[used])
    return MoveoutFit(
        named(names, values[:size]), covariance[:size, :size], tuple(notes), wave,
        offsets, times, errors, residual, spread, layer, best, by_scatter,
    )  # fmt: skip


def _search(
    layer: Layer, x: Array, t: Array, sd: Array
) -> tuple[Array | None, list[str]]:
    """The best parameters, if there are any, and what stood in the way."""
    distances, name = np.unique(abs(x)).size, NAMES[layer.wave][2]
    if distances < (2 if layer.wave == "PP" else 3):
        return None, [f"too few different offsets to fit: {distances}"]
    far = abs(x).max()

    def regression(degree: int) -> Array:
        """The coefficients of t² in powers of x²."""
        powers = np.vander((x / far) ** 2, degree + 1, increasing=True)
        scaled = np.linalg.lstsq(powers, t**2, rcond=None)[0]
        return scaled / far ** (2.0 * np.arange(degree + 1))

    def refine(start: Array) -> tuple[Array, float]:
        bounds = layer.bounds()[:, : start.size]
        return solve(lambda p: (layer.times(p, x) - t) / sd, start, *bounds)

    k0, k2 = regression(1)
    if k2 * far**2 <= 1e-9 * abs(k0) and layer.wave == "PP":
        return None, ["the times do not grow with offset, as a reflection's do"]
    notes = []
    if layer.wave == "PP":
        plain = np.log([max(k0, t.min() ** 2 / 100), 1 / k2]) / 2
        starts = [np.append(plain, 0.0)] if distances > 2 else []
    else:
        starts = _shear_starts(layer, abs(x), t, regression(2))
    best = min(map(refine, starts), key=lambda r: r[1])[0] if starts else None
    if best is None or not _is_told(layer, best, x):
        notes.append(
            f"{name} cannot be told: the spread is too short, or the picks too few or "
            "too scattered"
        )
        if layer.wave == "SVSV":
            return None, notes
        best = refine(plain)[0]
        notes[-1] += ", so a hyperbola was fitted"
    misfit = rms(np.nan_to_num(layer.times(best, x)) - t)
    if misfit > max(_HOPELESS * np.exp(best[0]), 3 * np.median(sd)):
        return None, [
            f"no single reflection fits: the best misses by {1000 * misfit:.0f} ms. "
            "Look for a wrong pick, or for several events under one name"
        ]
    return best, notes


def _is_told(layer: Layer, best: Array, x: Array) -> bool:
    """Whether η or σ is a true minimum: off its limits, and felt by the times."""
    slopes = jacobian(lambda p: layer.times(p, x), best)
    blind = Resolution.of(slopes, np.ones(x.size)).blind
    return layer.is_inside(best) and not blind.size


_RAY_ANGLES = np.linspace(0, 89, 179)


@functools.lru_cache(maxsize=8)
def _shear_curves(vp0_vs0: float, delta: float) -> tuple[Array, Array]:
    """Trial values of σ, and for each t/t0 at the ray angles above."""
    layer = Layer("SVSV", "exact", vp0_vs0, delta)  # no key: its NaN equals nothing
    low, high = np.arcsinh(layer.bounds()[:, 2])
    sigmas = np.sinh(np.linspace(low, high, 60))
    offset = np.tan(np.radians(_RAY_ANGLES))
    return sigmas, np.array([layer.times(np.array([0, 0, s]), offset) for s in sigmas])


def _shear_starts(layer: Layer, x: Array, t: Array, k: Array) -> list[Array]:
    """Rommel's layer, and the best of a grid: cusps give the misfit false minima."""
    starts = []
    if k[0] > 0 and not np.isnan((first := rommel.invert(*k)).vs0):
        starts.append(np.array([np.log(k[0]) / 2, np.log(first.vs0), first.xi]))
    some = slice(None, None, 1 + x.size // 500)
    paths = x.max() / np.geomspace(0.02, 10, 400)  # twice the depth
    angles = np.degrees(np.arctan(x[some] / paths[:, None]))
    trials = []
    for sigma, curve in zip(*_shear_curves(layer.vp0_vs0, layer.delta), strict=True):
        shape = np.interp(angles, _RAY_ANGLES, curve)
        t0 = shape @ t[some] / (shape**2).sum(axis=1)
        cost = ((t0[:, None] * shape - t[some]) ** 2).sum(axis=1)
        i = cost.argmin()
        trials.append((cost[i], np.log(t0[i]), np.log(paths[i] / t0[i]), sigma))
    return starts + [np.array(trial[1:]) for trial in sorted(trials)[:2]]


def _remarks(layer: Layer, anisotropy: float, sd: float, spread: float) -> list[str]:
    name, (least, loosest) = NAMES[layer.wave][2], _SHORT[layer.wave]
    notes = []
    if spread < least:
        notes.append(
            f"the spread is too short to tell {name} well: the longest offset is "
            f"{spread:.2f} times the depth, and {least:g} or more is needed"
        )
    elif sd > loosest:
        notes.append(f"the spread is too short to tell {name} from picks this noisy")
    if layer.wave == "SVSV" and cusps(layer.rock(anisotropy, layer.delta)).size:
        notes.append("the fitted SV wavefront folds, and its first arrival is used")
    return notes


def _suspect_picks(x: Array, miss: Array, sd: Array) -> list[str]:
    """Notes on a wild pick, and on a dip. `miss` is in standard errors."""
    if x.size < 8 or rms(miss * sd) < 1e-4:  # less than any pick is good for
        return []
    worst = abs(miss).argmax()
    if abs(miss[worst]) > 8 * np.median(abs(miss)) and abs(miss[worst]) > 2.5:
        return [f"the pick at offset {x[worst]:g} m lies far off the curve"]
    odd = x / sd
    tilt = abs(odd @ miss) / np.linalg.norm(odd) / np.linalg.norm(miss)
    if x.min() < 0 < x.max() and tilt > max(0.7, 3.5 / np.sqrt(x.size)):
        return ["the two sides of the spread differ, as over a dipping reflector"]
    return []
