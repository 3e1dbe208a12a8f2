"""The uniform rock that a stack of thin layers resembles to a long wave."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.inputs import Array, finite, positive, refuse
from .boxcar import Boxcar, Mask
from .medium import ANISOTROPIES, Medium, fields, require_medium, unchecked
from .moveout import Layers, vti_layers

_HALF = 0.5 * (1 - 1e-9)  # of a window; exactly half must survive rounding
_SHEAR_TRIALS = 0.85, 1.15  # factors on the shear speed in a gap
_MUCH_SPEED, _MUCH_ANISOTROPY = 0.05, 0.03  # a share of vs0, and a change of ε, δ or γ


def _average(m: Medium, mean: Callable[[Array], Array]) -> Medium:
    """Backus's formulas, for any weighted mean over the layers."""
    lateral = m.c13 / m.c33
    c33, mean_lateral = 1 / mean(1 / m.c33), mean(lateral)
    c13 = c33 * mean_lateral
    c11 = mean(m.c11 - m.c13 * lateral) + c13 * mean_lateral
    return unchecked(c11, c33, c13, 1 / mean(1 / m.c44), mean(m.c66), mean(m.rho))


def backus(layers: Layers, thickness: ArrayLike) -> Medium:
    r"""The long-wave average of isotropic or TI layers (Backus, 1962).

    With :math:`\langle\cdot\rangle` for the mean weighted by thickness,

    .. math::

        \bar c_{33} &= \langle 1/c_{33} \rangle^{-1}, \qquad
        \bar c_{13} = \bar c_{33} \langle c_{13}/c_{33} \rangle, \\
        \bar c_{11} &= \langle c_{11} - c_{13}^2/c_{33} \rangle
            + \bar c_{13}^2 / \bar c_{33}, \\
        \bar c_{44} &= \langle 1/c_{44} \rangle^{-1}, \qquad
        \bar c_{66} = \langle c_{66} \rangle, \qquad
        \bar\rho = \langle \rho \rangle.

    Every symmetry axis is normal to the layers. ``layers`` is a list or a stack, and
    ``thickness`` has one value for each layer. One layer is its own average.

    Returns
    -------
    Medium
        One rock for the whole stack. A layer with no δ leaves it with neither δ nor ε,
        because c13 enters both.

    See Also
    --------
    backus_log, backus_blocks

    References
    ----------
    Backus (1962), Journal of Geophysical Research 67, 4427–4440.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> beds = ti.Medium.isotropic(vp=[2500, 4500], vs=[1100, 2700], rho=[2300, 2500])
    >>> rock = ti.backus(beds, [1, 1])
    >>> print(f"{rock.epsilon:.3f} {rock.delta:.3f} {rock.gamma:.3f}")
    0.221 -0.113 0.588
    """
    m, h = vti_layers(layers, thickness)
    if h.ndim == 0:
        return unchecked(*(field + 0 * h for field in fields(m)))
    return _average(m, lambda values: values @ h / h.sum())


def backus_log(layers: Medium, depth: ArrayLike, window: float) -> Medium:
    """The moving :func:`backus` average of a log, with one value for each sample.

    Each sample is a cell that reaches halfway to its neighbours, and counts by its
    overlap with the window. A step of over ten times the median step is a gap. Beside
    a gap, as at the ends of the log, a cell is symmetric about its sample.

    A sample that lacks vp0 or density keeps its cell, with no weight. The result is
    NaN where less than half of the window is filled. Each of ε, δ and γ comes from the
    samples that have the stiffnesses it needs, under the same rule. The cost does not
    depend on the window.

    A sample that lacks vs0 counts in full for vp0 and the density. For the rest it
    borrows the vp0/vs0 of the sample that is nearest to it in P speed. So that little
    rests on this, vs0, ε, δ and γ are NaN if 15% more or less shear speed in the gaps
    would move one of them much: vs0 by 5%, or another by both 0.03 and a tenth of
    itself.

    Parameters
    ----------
    layers
        One isotropic or TI rock for each depth. Build it with ``invalid="nan"``, so
        that impossible samples count as missing.
    depth
        In metres, rising or falling, at even or uneven steps. A sample whose depth is
        NaN is left out, and its result is NaN.
    window
        The full width of the boxcar, in metres.

    See Also
    --------
    backus_blocks, read_log

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> vp = [2500, 4500] * 50
    >>> beds = ti.Medium.isotropic(vp=vp, vs=[1100, 2700] * 50, rho=[2300, 2500] * 50)
    >>> smooth = ti.backus_log(beds, range(100), window=20)
    >>> print(f"{smooth.epsilon[50]:.3f}")
    0.221
    """
    z, width = _log_depths(layers, depth), positive("window", window)
    if width.ndim or np.isnan(width):
        raise ValueError(f"window must be one length in metres, not {window!r:.80}")
    if z.size == 0:
        return layers
    order = _downward(z)
    if order.size == z.size and order[0] == 0:
        return _moving_average(layers, z, float(width))
    result = np.full((6, z.size), np.nan)
    result[:, order] = fields(_moving_average(layers[order], z[order], float(width)))
    return unchecked(*result)


def backus_blocks(layers: Medium, depth: ArrayLike, edges: ArrayLike) -> Medium:
    """A log as a few layers: its :func:`backus` average between each pair of edges.

    ``layers`` and ``depth`` are as in :func:`backus_log`, and so are the cells of the
    samples and the rule for gaps. ``edges`` are rising depths in m, one more than the
    layers that result.

    Returns
    -------
    Medium
        One rock for each layer: the average of the good samples that it has, and NaN if
        they fill less than half of it.

    See Also
    --------
    read_log, traveltime

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> vp = [2500, 4500] * 25 + [3000] * 50
    >>> beds = ti.Medium.isotropic(vp=vp, vs=1400, rho=2400)
    >>> ti.backus_blocks(beds, range(100), [-0.5, 49.5, 99.5]).vp0.round()
    array([3091., 3000.])
    """
    z, ends = _log_depths(layers, depth), finite("edges", edges)
    if ends.ndim != 1 or ends.size < 2 or not (np.diff(ends) > 0).all():
        raise ValueError(f"edges must be two or more rising depths, not {edges!r:.80}")
    order = _downward(z)
    boxcar = Boxcar(z[order], ends[:-1], ends[1:], _HALF * np.diff(ends))
    return _log_average(layers[order], boxcar)


def _log_depths(layers: Medium, depth: ArrayLike) -> Array:
    z = finite("depth", depth)
    if require_medium(layers).shape != z.shape or z.ndim != 1:
        raise ValueError(
            f"depth has shape {z.shape} and layers has shape {layers.shape}: "
            "give a list of depths, and one rock for each"
        )
    return z


def _downward(z: Array) -> NDArray[np.intp]:
    """The indices of the samples that have a depth, shallowest first."""
    (order,) = np.nonzero(~np.isnan(z))
    if order.size < 2:
        raise ValueError(
            f"a log needs two or more depths to give its cells a size, not {order.size}"
        )
    sign = 1 if z[order[-1]] > z[order[0]] else -1
    turns = np.zeros(z.size, bool)
    turns[order[1:]] = sign * np.diff(z[order]) <= 0
    rule = "depth must only rise or only fall, so sort the log and drop repeated depths"
    refuse(turns, rule, {"depth": z})
    return order[::sign]


def _moving_average(m: Medium, z: Array, window: float) -> Medium:
    """`backus_log` for checked depths that increase."""
    return _log_average(m, Boxcar(z, z - window / 2, z + window / 2, _HALF * window))


def nearest(values: Array, known: Mask, wanted: Mask) -> NDArray[np.intp]:
    """For each wanted sample, the index of the known one that is nearest in value."""
    order = np.flatnonzero(known)[np.argsort(values[known])]
    place = np.interp(values[wanted], values[order], np.arange(order.size))
    return order[np.rint(place).astype(np.intp)]


def _log_average(m: Medium, boxcar: Boxcar) -> Medium:
    """The average in each window, with NaN for what gaps in vs0 leave in doubt."""
    has_p = ~np.isnan(m.c33 + m.rho)
    gaps = has_p & np.isnan(m.c44)
    if not gaps.any():
        return _known_average(m, boxcar)
    if not (known := has_p & ~gaps).any():
        return _average(m, boxcar.mean_of(has_p))
    like = m[nearest(m.vp0, known, gaps)]
    borrowed = np.array(fields(like)) * m.c33[gaps] / like.c33

    def average_with(factor: float) -> Medium:
        c11, c33, c13, c44, c66, _ = borrowed
        more = factor**2 - 1
        trial = c11, c33, c13 - 2 * more * c44, c44 + more * c44, c66 + more * c66
        filled = np.array(fields(m))
        filled[:5, gaps] = trial
        return _known_average(unchecked(*filled), boxcar)

    best, *trials = map(average_with, (1, *_SHEAR_TRIALS))
    unsure = np.any([_is_far(trial, best) for trial in trials], axis=0)
    c11, c13, c44, c66 = np.where(
        unsure, np.nan, [best.c11, best.c13, best.c44, best.c66]
    )
    return unchecked(c11, best.c33, c13, c44, c66, best.rho)


def _is_far(trial: Medium, best: Medium) -> Mask:
    far = abs(trial.vs0 / best.vs0 - 1) > _MUCH_SPEED
    for name in ANISOTROPIES:
        value = getattr(best, name)
        much = np.fmax(_MUCH_ANISOTROPY, abs(value) / 10)
        far |= abs(getattr(trial, name) - value) > much
    return far


def _known_average(m: Medium, boxcar: Boxcar) -> Medium:
    """The average in each window, of the samples that have what it needs."""

    def over(samples: Mask) -> Medium:
        return _average(m, boxcar.mean_of(samples))

    axial = ~np.isnan(m.c33 + m.c44 + m.rho)
    no_c11, no_c13, no_c66 = np.isnan(m.c11), np.isnan(m.c13), np.isnan(m.c66)
    if not (axial & (no_c11 | no_c13 | no_c66)).any():
        return over(axial)
    # An anisotropy is a small difference of two stiffnesses, so both must be averaged
    # over the same samples.
    epsilon = over(axial & ~no_c11 & ~no_c13).epsilon
    delta, gamma = over(axial & ~no_c13).delta, over(axial & ~no_c66).gamma
    m = over(axial)
    return Medium.from_thomsen(
        vp0=m.vp0, vs0=m.vs0, epsilon=epsilon, delta=delta, gamma=gamma, rho=m.rho,
        invalid="nan",
    )  # fmt: skip
