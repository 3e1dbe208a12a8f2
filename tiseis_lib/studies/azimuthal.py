"""What varies with azimuth over vertical fractures: amplitudes, moveout, shear waves.

Azimuths are in degrees, and φ and φ + 180° are one line. A fit gives its directions
in the convention of its picks, so bearings from north serve as well as angles from
x1. Each fit is for one location, and leaves out any pick that has a NaN.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import (
    Array,
    common_shape,
    finite,
    positive,
    refuse,
    single,
    warn,
)
from .._base.numerics import line_azimuth, sin2_cos2
from .._base.units import check_units
from .._general.nmo import NmoEllipse, ellipse_of
from .._general.solid import Solid
from .._general.waves import plane_waves
from .._physics.medium import Medium
from .gathers import synthetic_gather

__all__ = [
    "GradientFit",
    "ShearTraces",
    "fit_ellipse",
    "fit_gradient",
    "interval_ellipse",
    "shear_traces",
]

_MOST_GAIN = 10  # of noise, by uneven azimuths, that passes without a warning


@dataclass(frozen=True, eq=False)
class GradientFit(Frozen):
    """What :func:`fit_gradient` finds, in the unit of the amplitudes.

    Attributes
    ----------
    intercept
        The amplitude at normal incidence.
    mean
        The gradient, averaged over all azimuths.
    swing
        The magnitude of the anisotropic gradient: the greatest gradient less the least.
        It is never negative, so noise alone gives it a value.
    swing_error
        Its standard error, from the misfit, taken as independent errors of one size.
        Curvature inflates it, and with only four picks it is NaN. Among many picks on
        even azimuths, noise alone gives 2.5 times this in about one fit of twenty.
    azimuth
        That of the greatest gradient, counted with its sign, from 0° up to 180°. NaN
        if it does not vary. It may be the strike of the fractures, or their normal.
    """

    intercept: Array
    mean: Array
    swing: Array
    swing_error: Array
    azimuth: Array

    def gradient(self, azimuth: ArrayLike) -> Array:
        """The gradient on lines at these azimuths in degrees."""
        s, k = sin2_cos2(finite("azimuth", azimuth) - np.nan_to_num(self.azimuth))
        return self.mean + self.swing * (k - s) / 2


@dataclass(frozen=True, eq=False)
class ShearTraces(Frozen):
    """What :func:`shear_traces` makes.

    Attributes
    ----------
    time
        Of each sample, in s.
    dt
        The sample interval, in s.
    traces
        Four rows, xx, xy, yx and yy, as :func:`~tiseis_lib.alford` takes them.
    """

    time: Array
    dt: Array
    traces: Array


def fit_gradient(
    phase_angle: ArrayLike, azimuth: ArrayLike, amplitude: ArrayLike
) -> GradientFit:
    r"""Fit PP amplitudes with one intercept, and a gradient that varies as cos 2φ.

    .. math:: R = A + [\bar B + \tfrac12 S \cos 2(\phi - \phi_0)] \sin^2\theta

    This is Rüger's (1998) form for short offsets, fitted by linear least squares. It
    has no curvature, which leaks into the gradient as the angles widen. Part of that
    varies as cos 4φ, and turns :math:`\phi_0` a little unless the lines are evenly
    spread and number four or more. Amplitudes of reversed polarity turn it by 90°.

    Parameters
    ----------
    phase_angle, azimuth
        θ and φ of each pick, in degrees. They broadcast to the shape of
        ``amplitude``, and need lie on no grid.
    amplitude
        With its sign. It may be complex, if its imaginary part is zero.

    Returns
    -------
    GradientFit
        One value of each field. Its ``azimuth`` is NaN if the gradient does not vary.

    Raises
    ------
    ValueError
        If the picks lie on fewer than three lines, or cannot separate the intercept
        from the gradient.

    Warns
    -----
    UserWarning
        If the azimuths are so bunched that they magnify noise more than tenfold. Angles
        that look like radians are refused.

    See Also
    --------
    tiseis_lib.avo_terms

    References
    ----------
    Rüger (1998), Geophysics 63, 935–947.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.azimuthal import fit_gradient
    >>> shale = ti.rock("Dog Creek shale")
    >>> wet = ti.FractureSet.from_weaknesses(
    ...     shale, normal=0, tangential=0.1, axis_azimuth=70
    ... )
    >>> angle, lines = [[0], [10], [20]], [0, 45, 90, 135]
    >>> pp = ti.reflection(shale, ti.fractured(shale, wet), angle, azimuth=lines).pp
    >>> fit = fit_gradient(angle, lines, pp)
    >>> print(f"{fit.swing:.2f} at {fit.azimuth:.0f}°")
    0.02 at 70°
    """
    if np.iscomplexobj(amplitude):
        size, imaginary = np.abs(amplitude), np.imag(amplitude)
        refuse(
            abs(imaginary) > 1e-9 * size + 1e-12,
            "a complex amplitude is past a critical angle, where a gradient means "
            "nothing, so leave out the wider angles",
            {"its imaginary part": imaginary},
        )
        amplitude = np.real(amplitude)
    angle = finite("phase_angle", phase_angle)
    rule = "phase_angle is measured from the vertical, so at most 90°"
    refuse(abs(angle) > 90, rule, {"phase_angle": angle})
    values, angle, turn = _picks(
        amplitude=finite("amplitude", amplitude),
        phase_angle=angle,
        azimuth=finite("azimuth", azimuth),
    )
    s = sin2_cos2(angle)[0]
    _require_lines(turn[s > 0], "amplitudes away from normal incidence")
    design = np.c_[np.ones_like(s), s[:, None] / s.max() * _harmonics(turn)]
    if np.linalg.matrix_rank(design, tol=1e-8 * np.sqrt(s.size)) < 4:
        raise ValueError(
            f"these {s.size} picks cannot tell the intercept from the gradient: give "
            "two or more values of phase_angle on one line"
        )
    if abs(angle).max() < np.pi / 2:
        raise ValueError(
            f"phase_angle reaches only {abs(angle).max():g}, which looks like radians: "
            "give degrees, as np.degrees does"
        )
    inverse = np.linalg.pinv(design)
    terms = inverse @ values
    misfit = ((values - design @ terms) ** 2).sum()
    variance = misfit / (s.size - 4) if s.size > 4 else np.nan
    twice, half = np.arctan2(terms[3], terms[2]), np.hypot(terms[2], terms[3])
    gain = np.linalg.norm(np.cos(twice) * inverse[2] + np.sin(twice) * inverse[3])
    varies = half > 1e-11 * abs(values).max()
    return GradientFit(
        intercept=terms[0],
        mean=terms[1] / s.max(),
        swing=2 * half / s.max(),
        swing_error=2 * gain * np.sqrt(variance) / s.max(),
        azimuth=np.where(varies, line_azimuth(np.degrees(twice) / 2), np.nan)[()],
    )


def fit_ellipse(azimuth: ArrayLike, velocity: ArrayLike, *, t0: float) -> NmoEllipse:
    r"""Fit an ellipse to the NMO velocities of one reflection on three or more lines.

    .. math:: V^{-2} = W_{11}\cos^2\phi + 2W_{12}\sin\phi\cos\phi + W_{22}\sin^2\phi

    is linear in the matrix W (Grechka and Tsvankin, 1998), and is fitted by least
    squares. Three lines fit exactly, so only a fourth can show a wrong pick.

    Parameters
    ----------
    azimuth
        φ of each pick, in degrees. It broadcasts to the shape of ``velocity``.
    velocity
        The NMO velocities, in m/s.
    t0
        The two-way time at zero offset, in s, for :func:`interval_ellipse`.

    Returns
    -------
    NmoEllipse
        In m/s and degrees. Its ``azimuth`` is NaN if it is a circle.

    Raises
    ------
    ValueError
        If the picks lie on fewer than three lines, or their best curve is no ellipse.

    Warns
    -----
    UserWarning
        If the azimuths are so bunched that they magnify noise more than tenfold.

    See Also
    --------
    tiseis_lib.nmo_ellipse

    References
    ----------
    Grechka and Tsvankin (1998), Geophysics 63, 1079–1092.

    Examples
    --------
    >>> from tiseis_lib.studies.azimuthal import fit_ellipse
    >>> ellipse = fit_ellipse([0, 225, 270], [2000, 2100, 2000], t0=1)
    >>> print(f"{ellipse.fast:.0f} and {ellipse.slow:.0f} m/s, {ellipse.azimuth:.0f}°")
    2100 and 1913 m/s, 45°
    """
    time = positive("t0", single("t0", t0))
    speed, turn = _picks(
        velocity=positive("velocity", velocity), azimuth=finite("azimuth", azimuth)
    )
    _require_lines(turn, "velocities")
    mean, a, b = np.linalg.lstsq(_harmonics(turn), speed**-2, rcond=None)[0]
    if np.hypot(a, b) >= mean:
        raise ValueError(
            f"no ellipse fits these velocities, from {speed.min():g} to "
            f"{speed.max():g} m/s: look for a wrong pick, or add lines in the widest "
            "gap between the azimuths"
        )
    check_units(velocity=("m/s", speed))
    return ellipse_of(time[()], np.linalg.inv([[mean + a, b], [b, mean - a]]))


def interval_ellipse(top: NmoEllipse, base: NmoEllipse) -> NmoEllipse:
    r"""The NMO ellipse of the rock between two flat reflectors, by Dix's rule.

    .. math::
        U = \frac{t_\mathrm{base} U_\mathrm{base} - t_\mathrm{top} U_\mathrm{top}}
        {t_\mathrm{base} - t_\mathrm{top}},

    where each U is the inverse of W in :func:`fit_ellipse`, and has the squared fast
    and slow velocities as its eigenvalues. The axes of the two ellipses may differ.
    The errors of both grow by about the ratio of the whole time to that of the
    interval.

    Parameters
    ----------
    top, base
        From :func:`fit_ellipse` or :func:`~tiseis_lib.nmo_ellipse`.

    Returns
    -------
    NmoEllipse
        Its ``t0`` is the two-way time within the interval.

    Raises
    ------
    ValueError
        If the base is not the later, or a squared velocity comes out negative.

    References
    ----------
    Grechka, Tsvankin and Cohen (1999), Geophysical Prospecting; arXiv 1901.00037.

    Examples
    --------
    >>> from tiseis_lib.studies.azimuthal import fit_ellipse, interval_ellipse
    >>> top = fit_ellipse([0, 60, 120], [2000, 2000, 2000], t0=1)
    >>> base = fit_ellipse([0, 60, 120], [2100, 2080, 2080], t0=1.2)
    >>> layer = interval_ellipse(top, base)
    >>> print(f"{layer.fast:.0f} and {layer.slow:.0f} m/s, {layer.azimuth:.0f}°")
    2542 and 2407 m/s, 0°
    """
    above, whole = _moment("top", top), _moment("base", base)
    refuse(
        base.t0 <= top.t0,
        "the base must be later than the top, so check their order",
        {"top.t0": top.t0, "base.t0": base.t0},
    )
    time = np.subtract(base.t0, top.t0)
    matrix = (whole - above) / time
    least = np.linalg.eigvalsh(matrix)[0]
    refuse(
        least <= 0,
        "no layer has these ellipses at its top and base, since its squared velocity "
        "would not be positive, so check the picks or take a thicker interval",
        {"the least V² (m²/s²)": least, "the interval's time (s)": time},
    )
    return ellipse_of(time, matrix)


def shear_traces(
    layer: Solid | Medium,
    thickness: float,
    *,
    top_time: float = 0,
    frequency: float = 20,
) -> ShearTraces:
    r"""Two shear sources into two receivers, for the echo from the base of a layer.

    .. math:: d_{ij}(t) = \sum_m u_i^m u_j^m\, w(t - t_\mathrm{top} - 2h/v_m),

    for the two vertical shear waves of speed :math:`v_m` and polarization :math:`u^m`,
    and the Ricker wavelet w of :func:`~tiseis_lib.studies.gathers.synthetic_gather`.
    Only the splitting is modelled: both waves reflect with strength 1, and the rock
    above does not split them. The record spans the two arrivals.

    Parameters
    ----------
    layer
        One rock. A :class:`~tiseis_lib.Medium` is taken with its axis vertical.
    thickness
        h, in m.
    top_time
        The two-way shear time down to the layer, in s.
    frequency
        The wavelet's peak frequency, in Hz.

    Returns
    -------
    ShearTraces
        Its ``traces`` have shape (4, samples), and no unit.

    See Also
    --------
    tiseis_lib.alford

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.azimuthal import shear_traces
    >>> shale = ti.rock("Dog Creek shale")
    >>> upright = ti.Solid.from_medium(shale, axis_tilt=90, axis_azimuth=30)
    >>> record = shear_traces(upright, 100)
    >>> found = ti.alford(*record.traces, record.dt)
    >>> print(f"{found.azimuth:.0f}°, {found.delay:.3f} s")
    120°, 0.056 s
    """
    height = positive("thickness", single("thickness", thickness))
    start = single("top_time", top_time)
    refuse(start < 0, "top_time must be at least 0", {"top_time": start})
    waves = plane_waves(layer, 0, 0)
    times = start + 2 * height / np.array([waves.s1.speed, waves.s2.speed])
    arrivals = synthetic_gather([0, 0], times, frequency=frequency)
    u = np.array([waves.s1.polarization[:2], waves.s2.polarization[:2]])
    traces = np.einsum("mi,mj,mt->ijt", u, u, arrivals.traces).reshape(4, -1)
    return ShearTraces(arrivals.time, arrivals.time[1] - arrivals.time[0], traces)


def _picks(**arrays: Array) -> Array:
    """One row for each array, less the picks with a NaN. The first sets the shape."""
    shapes = {name: array.shape for name, array in arrays.items()}
    first, *others = shapes
    if common_shape(**shapes) != shapes[first]:
        found = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
        raise ValueError(f"give one {first} for each {' and '.join(others)}: {found}")
    rows = np.array([row.ravel() for row in np.broadcast_arrays(*arrays.values())])
    return rows[:, ~np.isnan(rows).any(axis=0)]


def _harmonics(azimuth: Array) -> Array:
    """The columns 1, cos 2φ and sin 2φ."""
    twice = np.radians(2 * azimuth)
    return np.stack([np.ones_like(twice), np.cos(twice), np.sin(twice)], axis=1)


def _require_lines(azimuth: Array, what: str) -> None:
    """Refuse fewer than three lines, distinct to 0.01°, and warn of bunched ones."""
    lines = np.unique(line_azimuth(np.round(azimuth % 180, 2)))
    if lines.size < 3:
        found = " and ".join(f"{line:g}°" for line in lines)
        raise ValueError(
            f"the fit needs {what} on three or more lines, where φ and φ + 180° are "
            f"one line and NaN is no pick: got {'only ' + found if found else 'none'}"
        )
    if abs(azimuth).max() <= 2 * np.pi:
        raise ValueError(
            f"azimuth reaches only {abs(azimuth).max():g}, which looks like radians: "
            "give degrees, as np.degrees does"
        )
    # On even azimuths these columns are orthonormal, so that the gain is 1.
    columns = _harmonics(lines) * np.sqrt(np.array([1, 2, 2]) / lines.size)
    least = np.linalg.svd(columns, compute_uv=False)[-1]
    if least * _MOST_GAIN < 1:
        warn(
            f"the azimuths are so bunched that they magnify noise up to {1 / least:.0f}"
            " times: add lines in the widest gap",
            UserWarning,
        )


def _moment(name: str, ellipse: NmoEllipse) -> Array:
    """t0 times the matrix U."""
    if not isinstance(ellipse, NmoEllipse):
        raise TypeError(
            f"{name} must be an NmoEllipse, not {ellipse!r:.80}: make one with "
            "fit_ellipse(azimuth, velocity, t0=...)"
        )
    t0, fast, slow = (
        positive(f"{name}.{field}", single(f"{name}.{field}", getattr(ellipse, field)))
        for field in ("t0", "fast", "slow")
    )
    is_circle = abs(fast - slow) <= 1e-11 * fast  # which needs no azimuth
    turn = np.radians(0 if is_circle else single(f"{name}.azimuth", ellipse.azimuth))
    axis = np.array([np.cos(turn), np.sin(turn)])
    return t0 * (slow**2 * np.eye(2) + (fast**2 - slow**2) * np.outer(axis, axis))
