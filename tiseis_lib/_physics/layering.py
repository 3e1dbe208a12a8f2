"""The uniform rock that a stack of thin layers resembles to a long wave."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .boxcar import Boxcar, Mask
from .inputs import Array, finite, positive, refuse
from .medium import Medium, fields, require_medium, unchecked
from .moveout import layer_thickness

_TOUCH = 1e-6  # m: a smaller overlap of a cell and a layer is round-off


def _average(m: Medium, mean: Callable[[Array], Array]) -> Medium:
    """Backus's formulas, for any weighted mean over the layers."""
    lateral = m.c13 / m.c33
    c33, mean_lateral = 1 / mean(1 / m.c33), mean(lateral)
    c13 = c33 * mean_lateral
    c11 = mean(m.c11 - m.c13 * lateral) + c13 * mean_lateral
    return unchecked(c11, c33, c13, 1 / mean(1 / m.c44), mean(m.c66), mean(m.rho))


def backus(layers: Medium, thickness: ArrayLike) -> Medium:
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

    Every symmetry axis is normal to the layers. ``thickness`` has one value for each
    layer; a single number means one layer, which is its own average.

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
    h = layer_thickness(layers, thickness)
    if h.ndim == 0:
        return unchecked(*(field + 0 * h for field in fields(layers)))
    return _average(layers, lambda values: values @ h / h.sum())


def backus_log(layers: Medium, depth: ArrayLike, window: float) -> Medium:
    """The moving :func:`backus` average of a log, with one value for each sample.

    Each sample is a cell that reaches halfway to its neighbours, and counts by its
    overlap with the window. A step of over ten times the median step is a gap. Beside
    a gap, as at the ends of the log, a cell is symmetric about its sample.

    A sample that lacks vp0, vs0 or density keeps its cell, with no weight. The result
    is NaN where less than half of the window is filled. Each of ε, δ and γ comes from
    the samples that have the stiffnesses it needs, under the same rule. The cost does
    not depend on the window.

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
    samples. ``edges`` are rising depths in m, one more than the layers that result.

    Returns
    -------
    Medium
        One rock for each layer: the average of whatever good samples it has, and NaN if
        it has none.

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
    return _log_average(layers[order], Boxcar(z[order], ends[:-1], ends[1:], _TOUCH))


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
    least = window / 2 * (1 - 1e-9)  # exactly half must survive rounding
    return _log_average(m, Boxcar(z, z - window / 2, z + window / 2, least))


def _log_average(m: Medium, boxcar: Boxcar) -> Medium:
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
