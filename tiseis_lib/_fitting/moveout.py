"""The one layer whose reflection best fits a set of picked times."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import hide_private_fields
from .._base.inputs import Array, finite, positive, refuse
from .._notes import Note, kind_of
from .assumptions import inherited
from .layer import NAMES, TIED, Layer, checked_layer
from .least_squares import (
    UNSETTLED,
    Estimate,
    Mask,
    Minimum,
    Resolution,
    flattened,
    is_poor,
    named,
    propagate,
    rms,
)
from .search import search
from .suspects import suspects

_SHORT = {"PP": (1.5, 0.05), "SVSV": (1.0, 0.15)}  # offset/depth; error of η or σ
_HOPELESS = 0.03  # an r.m.s. misfit, as a share of t0, that no single event has
_FALLBACK_SD = 0.002  # s, when there are too few picks to show their own scatter


@hide_private_fields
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
        Picked minus fitted time, in s. NaN for a pick that was not used.
    spread
        The longest offset over the depth. For PP that depth is vnmo t0 / 2.
    """

    wave: str
    offset: Array
    time: Array
    time_sd: Array
    residual: Array
    spread: float
    _layer: Layer | None = field(default=None, repr=False, compare=False)
    _best: Array | None = field(default=None, repr=False, compare=False)
    _by_scatter: bool = field(default=False, repr=False, compare=False)

    @property
    def misfit(self) -> float:
        """The r.m.s. residual, in s."""
        return rms(self.residual)

    def predict(self, offset: ArrayLike) -> Array:
        """The fitted time in s, at offsets in m. NaN if no curve was fitted."""
        offsets = finite("offset", offset)
        if self._layer is None or self._best is None:
            return offsets * np.nan
        return self._layer.times(self._best, offsets)


def fit_moveout(
    offset: ArrayLike,
    time: ArrayLike,
    *,
    wave: str = "PP",
    time_sd: ArrayLike = np.nan,
    depth: float = np.nan,
    vp0_vs0: float | None = None,
    delta: float | None = None,
    method: str = "exact",
    robust: bool = False,
) -> MoveoutFit:
    """The single flat layer whose reflection best fits one event's picks.

    PP gives t0, the NMO velocity and η. SVSV gives t0, vs0, σ and the depth: Rommel's
    eq. 9 and a coarse search start the fit, and exact first arrivals refine it. Under
    several layers the values are effective ones: see :func:`interval_values`.

    Parameters
    ----------
    offset, time
        Offsets in m, of either sign, and two-way times in s. NaN is left out.
    time_sd
        The standard error of each pick, in s. A pick that has none takes the median
        of the others. If no pick has one, their scatter about the fit is used. A fit
        that is too poor for the given errors has its own scaled up to match.
    depth
        For PP, the reflector's known depth in m, taken as exact. It gives δ and ε.
    vp0_vs0, delta
        What exact times need and one event cannot resolve. By default they are 2 ± 0.4
        and 0 ± 0.15, and the standard errors include that: a few percent of an SVSV
        depth, or of η. A value that you give is exact. A known depth replaces
        ``delta``.
    method
        ``"exact"``, or for PP ``"alkhalifah_tsvankin"``: their (1995) formula, which
        most processing software uses. It makes a positive η too small.
    robust
        Leave out the suspect picks: wild ones, a run that skips a cycle, or the lesser
        of two curves. Their ``residual`` is NaN. Otherwise a note names them and, if
        they move a value by more than its standard error, every value is NaN.

    Returns
    -------
    MoveoutFit
        Values and standard errors in s, m/s and m. A note warns of a spread that is too
        short, and what cannot be resolved at all is NaN.

    See Also
    --------
    read_picks, moveout_parameters, tiseis_lib.plot.moveout_fit

    References
    ----------
    Alkhalifah and Tsvankin (1995), Geophysics 60, 1550–1566.

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> offset = np.arange(100, 2001, 100)
    >>> time = ti.traveltime(ti.rock("Dog Creek shale"), 1000, offset)
    >>> fit = ti.fit_moveout(offset, time, depth=1000)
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

    found, notes = _judged(layer, offsets, times, errors, used, robust)
    names: tuple[str, ...] = NAMES[wave]
    if not np.isnan(layer.thickness):
        names += TIED
    if found is None:
        nothing = np.full(len(names), np.nan)
        return MoveoutFit(
            named(names, nothing), np.outer(nothing, nothing), tuple(notes), wave,
            offsets, times, errors * (1 if given else np.nan), times * np.nan, np.nan,
            layer, nothing[:2], False,
        )  # fmt: skip

    weights = errors[used]
    best, x, slopes = found.x, offsets[used], found.slopes * weights[:, None]
    residual = np.full(times.size, np.nan)
    miss = residual[used] = -found.misses * weights
    freedom = x.size - best.size
    by_scatter, wider = not given and freedom > 0, 1.0
    if given and is_poor(found.cost, freedom):
        text = "poor fit: the residuals are larger than the errors allow"
        wider = np.sqrt(found.cost / max(freedom, 1))
        notes.append(Note(text, "poor fit"))
    elif by_scatter:
        errors[:] = max(np.sqrt(miss @ miss / freedom), 1e-12)
        if freedom < 5:
            text = f"the errors are rough, from the scatter of {x.size} picks"
            notes.append(Note(text, "few picks"))
    elif not given:
        text = f"too few picks to show their scatter: {usual:g} s is assumed"
        notes.append(Note(text, "few picks"))
    resolution = Resolution.of(slopes, wider * errors[used])
    assumed = inherited(layer, found, x, times[used], weights)
    values, covariance = propagate(layer.values, best, resolution.covariance + assumed)
    size = len(names)
    spread = float(2 * abs(x).max() / np.exp(best[:2].sum()))
    if best.size == 3:
        notes += _remarks(layer, found, np.sqrt(resolution.covariance[2, 2]), spread)
    if size > 4 and not -0.4 < values[names.index("delta")] < 1:
        text = "no usual rock has this delta: check the depth and its unit"
        notes.append(Note(text, "unusual"))
    rows = [row for note in notes for row in note.rows]
    suspect = np.isin(np.flatnonzero(used), rows)
    if is_swayed := _is_swayed(slopes, miss, errors[used], suspect, resolution):
        notes.append(Note("those picks sway the fit, so it gives no values", "no fit"))
    if is_swayed or not found.settled:
        values, covariance = values * np.nan, covariance * np.nan
    return MoveoutFit(
        named(names, values[:size]), covariance[:size, :size], tuple(notes), wave,
        offsets, times, errors, residual, spread, layer, best, by_scatter,
    )  # fmt: skip


def _is_swayed(
    slopes: Array, residual: Array, sd: Array, suspect: Mask, resolution: Resolution
) -> bool:
    """Whether a fit without the suspects would differ by over one standard error."""
    if not suspect.any():
        return False
    design, misses = (slopes / sd[:, None])[~suspect], (residual / sd)[~suspect]
    step = np.linalg.lstsq(design, misses, rcond=None)[0]
    return bool((step**2 > np.diag(resolution.covariance)).any())


def _remarks(layer: Layer, best: Minimum, sd: float, spread: float) -> list[Note]:
    name, (least, loosest) = NAMES[layer.wave][2], _SHORT[layer.wave]
    notes, short = [], f"the spread is too short to tell {name}"
    if spread < least:
        shown = min(spread, least - 0.01)  # or it could round up to what is needed
        text = (
            f"{short} well: the longest offset is {shown:.2f} times the depth, and "
            f"{least:g} or more is needed"
        )
        notes.append(Note(text, "short spread"))
    elif sd > loosest:
        notes.append(Note(f"{short} from picks this noisy", "short spread"))
    if layer.cusp_offsets(best.x).size:
        text = (
            "the fitted SV wavefront folds, and its first arrival is used. Across a "
            "fold, sigma and the depth rest on the assumed delta and vp0/vs0"
        )
        notes.append(Note(text, "fold"))
    return notes


def _judged(
    layer: Layer, x: Array, t: Array, sd: Array, used: Mask, robust: bool
) -> tuple[Minimum | None, list[Note]]:
    """The best fit and its notes. The picks that it leaves out go from `used`."""
    notes: list[Note] = []
    for rounds_left in reversed(range(4)):
        best, hindrances = search(layer, x[used], t[used], sd[used])
        if best is None:
            return None, notes + hindrances
        index, scale = np.flatnonzero(used), sd[used]
        misses, slopes = -best.misses * scale, best.slopes * scale[:, None]
        found = suspects(x[used], misses, scale, slopes)
        if (jumps := layer.cusp_offsets(best.x)).size:  # these are no cycle skips
            found = [note for note in found if note.kind != "skip"]
        unwanted = [note for note in found if note.rows and robust]
        # The least change of the rock would move such a pick to another branch.
        (close,) = np.nonzero((abs(abs(x[used, None]) / jumps - 1) < 0.01).any(axis=1))
        if not (best.settled or notes) and 0 < close.size < index.size / 4:
            text = f"picks at a cusp, near offset {x[index[close[0]]]:g} m"
            unwanted = [Note(text, "cusp", close)]
        if not (rounds_left and unwanted):
            break
        for note in unwanted:
            used[rows := index[list(note.rows)]] = False
            notes.append(Note(f"left out: {note}", "left out", rows))
    found = [Note(note, note.kind, index[list(note.rows)]) for note in found]
    assert best is not None
    misfit = rms(best.misses * scale)
    if "no fit" in map(kind_of, hindrances):
        return None, notes + hindrances + found
    if misfit > max(_HOPELESS * np.exp(best.x[0]), 3 * np.median(scale)):
        size = f"{1000 * misfit:.0f}" if misfit >= 1e-3 else f"{1000 * misfit:.2g}"
        text = (
            f"no single reflection fits: the best misses by {size} ms. "
            "Look for a wrong pick, or for several events under one name"
        )
        return None, [*notes, Note(text, "no fit"), *found]
    notes += hindrances + found
    return best, notes if best.settled else [*notes, UNSETTLED]
