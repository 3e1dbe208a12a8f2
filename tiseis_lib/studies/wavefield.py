"""The elastic wavefield of a point force in a uniform rock, in two dimensions.

The plane holds the symmetry axis z, and nothing varies across it, along y. So the
point of the plane is a line in three dimensions.
"""

from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import WAVES, Array, Wave, choose, finite, positive, single
from .._base.numerics import ratio
from .._physics.group import polarization_angle
from .._physics.medium import Medium, require_medium
from .._physics.phase import phase_velocity

__all__ = ["Snapshot", "snapshot"]

_PULSE = 1.5  # periods from its peak, beyond which a Ricker wavelet is under 2e-8
_BAND = 3.5  # peak frequencies, beyond which its spectrum is under 2e-4


@dataclass(frozen=True, eq=False)
class Snapshot(Frozen):
    """The wavefield at one instant, on a square grid with the source at the origin.

    Attributes
    ----------
    x, z
        Distance and depth of the grid's columns and rows, in metres.
    vx, vy, vz
        Particle velocity in m/s, indexed as ``[row, column]``.
    energy
        Kinetic energy density in J/m³, indexed likewise.
    time, frequency
        Seconds since the peak of the force, and its peak frequency in Hz.
    """

    x: Array
    z: Array
    vx: Array
    vy: Array
    vz: Array
    energy: Array
    time: float
    frequency: float

    def energy_speed(self, ray_angle: ArrayLike) -> Array:
        """Mean distance of the energy from the source, over the time, in m/s.

        The mean is over the directions within 1° of ``ray_angle`` (0–90°) and of its
        mirror images. It measures a group speed if the snapshot holds one wave and
        that has one arrival there. It is NaN if those directions hold no energy.
        """
        angles = finite("ray_angle", ray_angle)
        x, z, energy = self._lit()
        direction, radius = np.degrees(np.arctan2(abs(x), abs(z))), np.hypot(x, z)
        speed = np.empty(angles.shape)
        for index, angle in np.ndenumerate(angles):
            weight = energy * (abs(direction - angle) <= 1)
            speed[index] = ratio((weight * radius).sum(), weight.sum() * self.time)
        return speed[()]

    def distance_from(self, speed: ArrayLike, ray_angle: ArrayLike) -> float:
        """Mean distance in metres from the energy to a predicted wavefront.

        The prediction is a ``speed`` in m/s at each ``ray_angle`` of one quadrant.
        The points are joined in order by straight lines, and mirrored into the other
        quadrants. The front may fold.
        """
        speed, angle = positive("speed", speed), finite("ray_angle", ray_angle)
        if speed.shape != angle.shape or speed.size < 2:
            raise ValueError(
                f"give one speed for each ray_angle, and at least two: got the shapes "
                f"{speed.shape} and {angle.shape}"
            )
        radius, angle = speed.ravel() * self.time, np.radians(angle).ravel()
        corners = (radius * [np.sin(angle), np.cos(angle)]).T
        x, z, energy = self._lit()
        x, z, nearest = abs(x), abs(z), np.full(x.shape, np.inf)
        for (x0, z0), (x1, z1) in pairwise(abs(corners)):
            dx, dz, u, w = x1 - x0, z1 - z0, x - x0, z - z0
            along = ((u * dx + w * dz) / (dx**2 + dz**2 or 1)).clip(0, 1)
            nearest = np.minimum(nearest, (u - along * dx) ** 2 + (w - along * dz) ** 2)
        return float(ratio((energy * np.sqrt(nearest)).sum(), energy.sum()))

    def _lit(self) -> tuple[Array, Array, Array]:
        """x, z and energy of the points that hold more than a trace of it."""
        row, column = np.nonzero(self.energy > 1e-6 * self.energy.max())
        return self.x[column], self.z[row], self.energy[row, column]


def snapshot(
    medium: Medium,
    time: float,
    *,
    force: ArrayLike = (0, 0, 1),
    wave: Wave | None = None,
    frequency: float | None = None,
    width: float | None = None,
    size: int = 512,
) -> Snapshot:
    r"""The wavefield ``time`` seconds after the peak of a point force.

    The force follows a zero-phase Ricker wavelet with spectrum :math:`R`. Once it has
    stopped, the particle velocity at each wavenumber is exactly

    .. math:: \hat v(k, t) = \frac{1}{\rho} \sum_\mathrm{waves}
        g \, (g \cdot F) \, R(\omega) \cos \omega t,

    with :math:`g` the wave's polarization and :math:`\omega = |k| v(\theta)`. One FFT
    for each component sums these plane waves. A ``ValueError`` refuses a time at
    which the force still acts (under 1.5 periods), a grid that the waves would wrap
    around, and a grid with under 7 points in the shortest peak wavelength.

    Parameters
    ----------
    force
        Its peak along x, y and z, in newtons per metre of the line. The y component
        makes SH, and the others make P and SV.
    wave
        Keep only ``"P"``, ``"SV"`` or ``"SH"``. By default, keep all. P or SV alone
        has faint tails away from its front, which cancel in their sum.
    frequency
        Peak frequency in Hz. By default, the highest that the grid resolves.
    width
        Side of the grid in metres. By default, just enough for the fastest wave.
    size
        Number of grid points along a side.

    Returns
    -------
    Snapshot
        Its fields of velocity and energy have shape (size, size).

    See Also
    --------
    tiseis_lib.plot.wavefronts

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.wavefield import snapshot
    >>> field = snapshot(ti.rock("Dog Creek shale"), 1.0, wave="P")
    >>> print(f"{field.vz.shape}, {field.energy_speed(0) / 1000:.1f} km/s downward")
    (512, 512), 1.9 km/s downward
    """
    if require_medium(medium).shape:
        raise ValueError(
            f"a snapshot shows one rock, not an array of shape {medium.shape}: "
            "pass medium[i]"
        )
    if wave is not None:
        choose("wave", wave, WAVES)
    push = finite("force", force)
    if push.shape != (3,):
        raise ValueError(f"force must be its x, y and z components, not {force!r:.80}")
    if not isinstance(size, Integral) or size < 2:
        raise ValueError(f"size must be a whole number of grid points, not {size!r}")
    time = _number("time", time)
    frequency, spacing = _grid(medium, time, frequency, width, size)

    kx = 2 * np.pi * np.fft.rfftfreq(size, spacing)
    kz = 2 * np.pi * np.fft.fftfreq(size, spacing)[:, None]
    k, angle = np.hypot(kx, kz), np.degrees(np.arctan2(kx, kz))
    spectrum = np.zeros((3, *k.shape))
    for name in (wave,) if wave else WAVES:
        components = [1] if name == "SH" else [0, 2]
        if not push[components].any():
            continue
        psi = np.radians(polarization_angle(medium, angle, wave=name))  # 90° for SH
        motion = np.array([np.sin(psi), np.cos(psi)])[: len(components)]
        omega = k * phase_velocity(medium, angle, wave=name)
        swing = _ricker_spectrum(omega, frequency) * np.cos(omega * time) / medium.rho
        driven = (push[components, None, None] * motion).sum(axis=0)
        spectrum[components] += motion * (driven * swing)

    v = np.zeros((3, size, size))
    for component, part in zip(v, spectrum, strict=True):
        if part.any():
            component[:] = np.fft.fftshift(np.fft.irfft2(part, (size, size)))
    v /= spacing**2
    x = (np.arange(size) - size // 2) * spacing
    energy = medium.rho / 2 * (v**2).sum(axis=0)
    return Snapshot(x, x.copy(), v[0], v[1], v[2], energy, time, frequency)


def _ricker_spectrum(omega: Array, frequency: float) -> Array:
    """The Fourier transform of the Ricker wavelet with a peak of 1 at time 0."""
    relative = (omega / (2 * np.pi * frequency)) ** 2
    return 2 / (np.sqrt(np.pi) * frequency) * relative * np.exp(-relative)


def _number(name: str, value: float) -> float:
    return float(positive(name, single(name, value)))


def _grid(
    medium: Medium, time: float, frequency: float | None, width: float | None, size: int
) -> tuple[float, float]:
    """The frequency and the grid's spacing, chosen or checked."""
    # No energy outruns the fastest phase speed of P. The last two speeds stand in
    # for P and SV in a rock with no δ, whose SH waves can still be drawn.
    angles = np.linspace(0, 90, 361)
    speeds = [phase_velocity(medium, angles, wave=wave) for wave in WAVES]
    known = np.hstack([*speeds, medium.vp0, medium.vs0])
    slowest, fastest = float(np.fmin.reduce(known)), float(np.fmax.reduce(known))
    reach = size * slowest / (2 * _BAND)  # the most that width × frequency may be

    width = None if width is None else _number("width", width)
    if frequency is not None:
        frequency = _number("frequency", frequency)
    elif width is not None:
        frequency = reach / width
    else:
        frequency = max(reach / (2 * fastest) - _PULSE, _PULSE) / time
    needed = 2 * fastest * (time + _PULSE / frequency)
    width, slack = width or needed, 1 + 1e-9
    if time * frequency * slack < _PULSE:
        raise ValueError(
            f"at time = {time:g} s the {frequency:.3g} Hz force still acts: "
            f"take a time after {_PULSE / frequency:.3g} s, or a higher frequency"
        )
    if width * slack < needed:
        raise ValueError(
            f"the waves would wrap around a grid of width = {width:g} m: "
            f"make it over {needed:.0f} m wide, or take an earlier time"
        )
    if width * frequency > reach * slack:
        raise ValueError(
            f"size = {size} is too coarse for {frequency:.3g} Hz over {width:.0f} m: "
            f"raise it to {np.ceil(size * width * frequency / reach):.0f}"
        )
    return frequency, width / size
