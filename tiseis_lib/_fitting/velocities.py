"""Stiffnesses and Thomsen parameters from speeds measured at angles to the axis."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.frozen import hide_private_fields
from .._base.inputs import WAVES, Array, Wave, choose, finite, positive, refuse
from .._base.units import check_units
from .._notes import Note, kind_of
from .._physics.medium import FIELDS, Medium, derived, unchecked
from .._physics.wavefront import first_phase_angle, folds, speed_along
from .completion import ANY_DENSITY, NAMES
from .least_squares import (
    UNSETTLED,
    Estimate,
    Mask,
    Minimum,
    Resolution,
    differences,
    flattened,
    is_poor,
    jacobian,
    named,
    nudged,
    one_number,
    only,
    rms,
    solve,
)
from .moduli import moduli_of

_NEEDS = {
    "vp0": "a P speed on or near the axis",
    "vs0": "a shear speed on or near the axis",
    "epsilon": "P speeds along and across the axis",
    "delta": "an oblique P or SV speed, as well as vp0, vs0 and epsilon",
    "gamma": "an SH speed off the axis, as well as vs0",
}
# One kind of wave tells so little of the other's speed that noise would decide it.
_ONLY_WITH_SHEAR = ("vs0", "c13", "c44", "sigma", "theta_m", "zeta_m")
_ONLY_WITH_P = (
    *("vp0", "epsilon", "delta", "c11", "c33", "c13"),
    *("eta", "theta_m", "zeta_m"),
)
_HOPELESS = 0.05  # a relative r.m.s. misfit that no error of picking explains


@hide_private_fields
@dataclass(frozen=True, eq=False)
class VelocityFit(Estimate):
    """The result of :func:`fit_velocities`: an :class:`Estimate`, and its data.

    ``values`` holds ``vp0``, ``vs0``, ``rho``, ``epsilon``, ``delta``, ``gamma``, the
    five stiffnesses, ``eta``, ``sigma``, ``theta_m`` and ``zeta_m``.

    Attributes
    ----------
    medium
        The fitted rock, with NaN for what is not determined. Its speeds need a density.
    stable
        False if no stable rock fits. The values then come from SH and the speeds
        along and across the axis alone, if those fit one.
    velocity
        ``"phase"`` or ``"group"``: the kind of the speeds, and of their angles.
    wave, angle, speed, speed_sd
        The measurements, with their angles folded into 0–90°.
    residual
        Measured minus fitted speed, in m/s. NaN for a measurement that was not used.
    """

    medium: Medium
    stable: bool
    velocity: str
    wave: NDArray[np.str_]
    angle: Array
    speed: Array
    speed_sd: Array
    residual: Array
    _solution: "_Solution | None" = field(default=None, repr=False, compare=False)

    @property
    def misfit(self) -> float:
        """The r.m.s. residual, in percent of the speed."""
        return 100 * rms(self.residual / self.speed)

    @property
    def moduli(self) -> Estimate:
        """Young's moduli in Pa and Poisson's ratios, named as in :class:`Medium`.

        They are dynamic ones, and need all five stiffnesses.
        """
        return moduli_of(self)

    def predict(self, angle: ArrayLike, *, wave: Wave = "P") -> Array:
        """The fitted speed in m/s, of the measured kind. NaN where not determined."""
        return self._predicted(angle, wave)[0]

    def predict_sd(self, angle: ArrayLike, *, wave: Wave = "P") -> Array:
        """The standard error of :meth:`predict`, in m/s."""
        return self._predicted(angle, wave)[1]

    def _predicted(self, angle: ArrayLike, wave: Wave) -> Array:
        choose("wave", wave, WAVES)
        angles = finite("angle", angle)
        if self._solution is None:
            return np.full((2, *angles.shape), np.nan)
        rocks = _trials(self._solution.x)
        speeds, slopes = _speeds(rocks, _folded(angles.ravel()), wave, self.velocity)
        resolution = self._solution.resolution
        known = resolution.determines(slopes)
        known &= ("vp0" if wave == "P" else "vs0") not in self._solution.withheld
        sd = np.sqrt(abs((slopes @ resolution.covariance * slopes).sum(axis=1)))
        return np.where(known, [speeds, sd], np.nan).reshape(2, *angles.shape)


@dataclass(frozen=True)
class _Data:
    wave: NDArray[np.str_]
    angle: Array
    speed: Array
    sd: Array
    velocity: str

    def __getitem__(self, rows: Mask) -> "_Data":
        angle, speed, sd = self.angle[rows], self.speed[rows], self.sd[rows]
        return _Data(self.wave[rows], angle, speed, sd, self.velocity)

    @property
    def oblique(self) -> Mask:
        """The measurements that depend on c13."""
        return (self.wave != "SH") & (self.angle % 90 != 0)

    def misses(self, x: Array) -> tuple[Array, Array]:
        """The weighted residuals, and their Jacobian."""
        speeds, slopes = np.empty(self.speed.size), np.empty((self.speed.size, x.size))
        rocks = _trials(x)
        for wave in WAVES:
            if (rows := self.wave == wave).any():
                found = _speeds(rocks, self.angle[rows], wave, self.velocity)
                speeds[rows], slopes[rows] = found
        return (speeds - self.speed) / self.sd, slopes / self.sd[:, None]


@dataclass(frozen=True)
class _Solution:
    x: Array
    resolution: Resolution
    withheld: tuple[str, ...]
    changes: Array  # the derivatives of NAMES, at a density of 1
    known: Mask  # of NAMES
    residual: Array
    poor: bool
    settled: bool
    fault: str  # why this is no rock; empty if it is one


def _rock(x: Array, rho: float = 1.0) -> Medium:
    """From ln vp0, ln(vs0/vp0), ln(c11/c33), (c13 + c44)²/c33² and ln(c66/c44)."""
    c33 = rho * np.exp(2 * x[0])
    c44 = c33 * np.exp(2 * x[1])
    c13 = c33 * np.sqrt(np.maximum(x[3], 0)) - c44
    return unchecked(c33 * np.exp(x[2]), c33, c13, c44, c44 * np.exp(x[4]), rho)


@np.errstate(all="ignore")
def _speeds(
    rocks: Medium, angle: Array, wave: Wave, velocity: str
) -> tuple[Array, Array]:
    """The phase speeds, or those of the first arrivals; and their Jacobian.

    The rocks are a column of `nudged` trials, and the angles lie from 0° to 90°.
    """
    phase_angle = angle
    if velocity == "group" and (angle % 90).any():
        # By Fermat's principle, the phase angle need not move with the rock. This also
        # follows one branch of a fold, where the first arrival would jump.
        phase_angle = first_phase_angle(rocks[0, 0], angle, wave)
    speeds = speed_along(rocks, phase_angle, angle, wave)
    return speeds[0], differences(speeds).T


def _trials(x: Array) -> Medium:
    return _rock(nudged(x)[..., None])


def _folded(angle: Array) -> Array:
    """The angle from 0° to 90° that has the same speeds."""
    return np.minimum(angle % 180, -angle % 180)


def _quantities(x: Array, rho: float) -> Array:
    rock = _rock(x, rho)
    return np.array([getattr(rock, name) for name in NAMES])


def _start(data: _Data) -> Array:
    """An elliptical rock through the speeds that lie nearest the two axes."""

    def ends(rows: Mask) -> Array:
        angle, speed = data.angle[rows], data.speed[rows]
        return speed[[angle.argmin(), angle.argmax()]] if rows.any() else np.zeros(2)

    vp0, vp90 = ends(data.wave == "P")
    vs0, vs90 = ends(data.wave == "SH")
    shear = data.wave != "P"
    if shear.any():  # SV is at its axial speed at both ends
        sv_distance = np.minimum(data.angle, 90 - data.angle)
        distance = np.where(data.wave == "SV", sv_distance, data.angle)
        vs0 = data.speed[shear][distance[shear].argmin()]
    vp0, vs0 = vp0 or 2 * vs0, vs0 or vp0 / 2
    r2, c11 = min(vs0 / vp0, 0.95) ** 2, ((vp90 or vp0) / vp0) ** 2
    coupling = (1 - r2) * max(c11 - r2, 0.05)
    c66 = ((vs90 or vs0) / vs0) ** 2
    return np.array([np.log(vp0), np.log(r2) / 2, np.log(c11), coupling, np.log(c66)])


def _search(data: _Data, low: ArrayLike, high: ArrayLike) -> Minimum:
    """The least misfit. Group speeds are first fitted as phase speeds, for a start."""
    as_phase = solve(replace(data, velocity="phase").misses, _start(data), low, high)
    if data.velocity == "phase":
        return as_phase
    best = solve(data.misses, as_phase.x, low, high)
    smooth = ~(data.oblique & (data.wave == "SV"))
    is_good = best.settled and not is_poor(best.cost, data.speed.size - best.x.size)
    is_good &= "P" in data.wave  # without P, the misfit is too flat to trust one search
    if smooth.all() or (is_good and not folds(_rock(best.x))):
        return best
    # The first SV arrival jumps at a cusp, which can trap the search. So others start
    # from the rock that the other waves give, and from one that heeds only the speeds
    # that it comes near.
    start, found = as_phase.x, [best]
    if (smooth & data.oblique).any():
        start = solve(data[smooth].misses, start, low, high).x
        found.append(solve(data.misses, start, low, high))
    start = solve(data.misses, start, low, high, "cauchy").x
    found.append(solve(data.misses, start, low, high))
    return min(found, key=lambda minimum: minimum.cost)


def _solve(data: _Data) -> _Solution:
    has_p, has_shear = (data.wave == "P").any(), (data.wave != "P").any()
    withheld = (() if has_shear else _ONLY_WITH_SHEAR) + (() if has_p else _ONLY_WITH_P)
    ratios = np.log((0.2, 0.75) if withheld else (1e-3, 0.999))
    low, high = [-20, ratios[0], -4, 0, -6], [30, ratios[1], 4, 60, 6]

    best = _search(data, low, high)
    x, errors = best.x, data.sd / data.speed
    resolution = Resolution.of(best.slopes * errors[:, None], errors)
    changes = jacobian(lambda x: _quantities(x, 1), x)
    known = resolution.determines(changes) & ~np.isin(NAMES, withheld)
    freedom = data.speed.size - x.size + len(resolution.blind)
    if poor := is_poor(best.cost, freedom):  # the data belie their errors
        wider = resolution.covariance * best.cost / max(freedom, 1)
        resolution = replace(resolution, covariance=wider)
    known &= best.settled
    residual = -data.misses(x)[0] * data.sd
    misfit = rms(np.nan_to_num(residual / data.speed, nan=1))
    fault = ""
    if not withheld and x[1] > ratios[1] - 1e-4:
        fault = "the shear speed is not below the P speed"
    elif x[3] < 1e-6 and known[NAMES.index("epsilon")]:
        fault = "the oblique speeds ask for a c13 that is not real"
    elif poor and misfit > _HOPELESS:
        fault = f"the best one misses the speeds by {misfit:.0%}"
    else:
        try:
            _medium(np.where(known, _quantities(x, ANY_DENSITY), np.nan))
        except ValueError as error:
            fault = kind_of(error)
    return _Solution(
        x, resolution, withheld, changes, known, residual, poor, best.settled, fault
    )


def _medium(values: Array) -> Medium:
    return derived("raise", **{n: values[NAMES.index(n)] for n in FIELDS})


def fit_velocities(
    speed: ArrayLike,
    *,
    wave: ArrayLike,
    phase_angle: ArrayLike | None = None,
    ray_angle: ArrayLike | None = None,
    rho: float = np.nan,
    rho_sd: float = 0.0,
    speed_sd: ArrayLike = np.nan,
    error: float = 1.0,
) -> VelocityFit:
    """The rock that best fits speeds measured at any angles, by the exact formulas.

    It is weighted least squares on Thomsen's (1986) eq. 7, or on the exact first
    arrival for group speeds. Standard errors follow from those of the speeds, to first
    order. Only a poor fit, which a note names, has them scaled up to its misfit. Speeds
    do not show the sign of c13 + c44: it is taken positive.

    Parameters
    ----------
    speed, wave
        Speeds in m/s, and ``"P"``, ``"SV"`` or ``"SH"`` for each. NaN is left out.
    phase_angle, ray_angle
        Degrees from the symmetry axis. Give the first for phase speeds, or the
        second for group speeds.
    rho, rho_sd
        Density in kg/m³ and its standard error. Only the stiffnesses need them.
    speed_sd
        The standard error of each speed, in m/s.
    error
        The standard error in percent, for the speeds that have none in ``speed_sd``.

    Returns
    -------
    VelocityFit
        Values and standard errors in SI units and degrees. What the data do not
        determine is NaN, with a note.

    See Also
    --------
    read_lab, tiseis_lib.plot.velocity_fit

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> fit = ti.fit_velocities(
    ...     [1875, 2031.2, 2257.8, 826],
    ...     wave=["P", "P", "P", "SV"],
    ...     phase_angle=[0, 45, 90, 0],
    ... )
    >>> print(f"{fit.values['delta']:.3f} ± {fit.sd['delta']:.3f}")
    0.100 ± 0.067
    >>> fit.values["gamma"]
    nan
    """
    data = _checked(speed, wave, phase_angle, ray_angle, speed_sd, error)
    rho = one_number("rho", positive("rho", rho))
    rho_sd = one_number("rho_sd", finite("rho_sd", rho_sd))
    refuse(rho_sd < 0, "rho_sd must not be negative", {"rho_sd": rho_sd})
    check_units(speed=("m/s", data.speed), rho=("kg/m³", rho))

    used = ~np.isnan(data.speed + data.angle)
    solution = _solve(data[used]) if used.any() else None
    fault = solution.fault if solution else ""
    notes = [] if solution else [Note("no speed was measured", "missing")]
    if fault:
        # The oblique speeds are the usual culprits, and the others may still serve.
        culprits, used = used & data.oblique, used & ~data.oblique
        solution = _solve(data[used]) if culprits.any() and used.any() else None
        if solution and solution.fault:
            solution = None
        rest = ", so the oblique P and SV speeds are left out" if solution else ""
        notes.append(Note(f"no stable rock fits ({fault}){rest}", "unstable"))

    values = np.where(np.array(NAMES) == "rho", rho, np.nan)
    covariance = np.full((len(NAMES),) * 2, np.nan)
    residual = np.full(data.speed.size, np.nan)
    if solution:
        values, covariance = _estimates(solution, rho, rho_sd)
        residual[used] = solution.residual
        notes += _remarks(solution, data, residual, flagged=bool(fault))
        if np.isnan(rho):
            notes.append(Note("the stiffnesses need a density", "missing"))
    return VelocityFit(
        named(NAMES, values), covariance, tuple(notes), _medium(values), not fault,
        data.velocity, data.wave, data.angle, data.speed, data.sd, residual, solution,
    )  # fmt: skip


def _checked(
    speed: ArrayLike,
    wave: ArrayLike,
    phase_angle: ArrayLike | None,
    ray_angle: ArrayLike | None,
    speed_sd: ArrayLike,
    error: float,
) -> _Data:
    given = [angle for angle in (phase_angle, ray_angle) if angle is not None]
    if len(given) != 1:
        raise ValueError(
            "give phase_angle for phase speeds or ray_angle for group speeds, not "
            + ("both" if given else "neither")
        )
    percent = one_number("error", positive("error", error))
    refuse(np.isnan(percent), "error must be a percentage", {"error": percent})
    waves, angle, v, sd = flattened(
        wave=np.asarray(wave, dtype=str),
        angle=finite("phase_angle" if ray_angle is None else "ray_angle", given[0]),
        speed=positive("speed", speed),
        speed_sd=positive("speed_sd", speed_sd),
    )
    for name in np.unique(waves).tolist():
        choose("wave", name, WAVES)
    sd = np.where(np.isnan(sd), v * percent / 100, sd)
    return _Data(
        waves, _folded(angle), v, sd, "phase" if ray_angle is None else "group"
    )


def _estimates(solution: _Solution, rho: float, rho_sd: float) -> tuple[Array, Array]:
    """The values of NAMES and their covariance."""
    density = ANY_DENSITY if np.isnan(rho) else rho
    dense = np.isin(NAMES, FIELDS)
    known = np.where(np.array(NAMES) == "rho", True, solution.known)
    known &= ~(dense & np.isnan(rho))
    values = _quantities(solution.x, density)
    slopes = solution.changes * np.where(dense, density, 1)[:, None]
    by_density = np.where(dense, values * rho_sd / density, 0)
    covariance = slopes @ solution.resolution.covariance @ slopes.T
    covariance += np.outer(by_density, by_density)
    return np.where(known, values, np.nan), only(known, covariance)


def _remarks(
    solution: _Solution, data: _Data, residual: Array, flagged: bool
) -> list[Note]:
    if not solution.settled:
        return [UNSETTLED]
    known = dict(zip(NAMES, solution.known, strict=True))
    notes = [
        Note(f"{name} needs {need}", "missing")
        for name, need in _NEEDS.items()
        if not known[name] and not (flagged and name == "delta")
    ]
    if solution.poor:
        worst = int(np.nanargmax(abs(residual / data.sd)))
        text = (
            "poor fit: the residuals are larger than the errors allow, most of all "
            f"for {data.wave[worst]} at {data.angle[worst]:g} degrees from the axis"
        )
        notes.append(Note(text, "poor fit", [worst]))
    traced_sv = data.velocity == "group" and (data.wave == "SV").any()
    if traced_sv and known["sigma"] and folds(_rock(solution.x)):
        text = "the SV wavefront folds, and its first arrival was fitted"
        if (data.oblique & (data.wave == "SV")).any():
            text += (
                ". That jumps at a cusp, so delta is unsure, and may be off by far "
                "more than its standard error"
            )
        notes.append(Note(text, "fold"))
    return notes
