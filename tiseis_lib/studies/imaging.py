"""Zero-offset sections under flat layers: make one from rays, and migrate it to depth.

Both treat a reflector as if it exploded, and sent a P wave up at half its speed. So the
times are two-way. The section runs along x1, with its first trace at x1 = 0.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import (
    Array,
    Complex,
    common_shape,
    finite,
    positive,
    refuse,
    single,
)
from .._general.layers import Rocks
from ._ray_table import RayTable, total

__all__ = ["migrate", "synthetic_section"]

_MOST_SAMPLES = 50_000_000
_FADING = 2.5  # what wraps around once is weaker by exp(−2.5). More raises other errors
_FINER = 8  # arrivals are placed on a clock this much finer than the section's


def migrate(
    section: ArrayLike,
    *,
    dt: float,
    dx: float,
    layers: Rocks,
    thickness: ArrayLike,
    depths: ArrayLike,
) -> Array:
    r"""The depth image of a zero-offset section, by phase shift (Gazdag, 1978).

    The section is split into plane waves, of frequency ω and horizontal slowness p.
    Each is taken down a step Δz by the factor :math:`\exp(-2i\omega q \Delta z)`,
    where q is the vertical slowness of the layer's exact *upgoing* P wave. The image is
    their sum at time zero. A wave is dropped where it decays. The section is padded
    and damped, so only a faint trace of the steepest waves wraps around.

    Parameters
    ----------
    section
        One row for each trace along x1, and one column for each time from 0. With its
        padding, which makes it some three times larger, it may have 5·10⁷ samples.
    dt, dx
        The time between samples in s, and the distance between traces in m.
    layers, thickness
        As in :func:`~tiseis_lib.traveltime`. They may be isotropic, VTI or tilted, but
        x1–x3 must be a mirror plane of each. The last continues below its base.
    depths
        In m, from 0 down, in any order. Even steps through thick layers are the
        quickest: any other step needs new phase factors, and takes ten times as long.

    Returns
    -------
    Array
        One row for each trace, and one column for each depth. It is worked out in
        single precision. A flat event keeps its amplitude. The image is 0 at depths
        from which no wave returns within the record.

    References
    ----------
    Gazdag (1978), Geophysics 43, 1342–1351.

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.imaging import migrate, synthetic_section
    >>> tilted = ti.Solid.from_medium(ti.rock("Dog Creek shale"), axis_tilt=30)
    >>> survey = {"dt": 0.004, "dx": 10, "layers": tilted, "thickness": 1000}
    >>> section = synthetic_section(600, 400, traces=120, samples=200, **survey)
    >>> image = migrate(section, depths=np.arange(0, 600, 10), **survey)
    >>> (10 * np.argwhere(image == image.max())).tolist()
    [[600, 400]]
    """
    data, z = finite("section", section), np.atleast_1d(finite("depths", depths))
    if data.ndim != 2 or not data.size or z.ndim != 1:
        raise ValueError(
            "section must have a row for each trace, and depths must be a list: got "
            f"shapes {data.shape} and {z.shape}"
        )
    refuse(np.isnan(data), "fill any gap in the section with zeros", {"section": data})
    refuse(~(z >= 0), "depths must be 0 or more", {"depths": z})
    dt, dx = _step("dt", dt), _step("dx", dx)
    rays = RayTable.of(layers, thickness)

    # Pad the time to twice the record, and x1 by as far as a ray travels in the record.
    traces, samples = data.shape
    reach = samples * dt / 2 * np.nanmax(abs(rays.slope / rays.delay))
    shape = _quick_length(traces + reach / dx), _quick_length(2 * samples)
    _require_room(shape[0] * shape[1], dt, dx)
    # A steep wave still wraps around in time. So raise late samples by exp(rate t), and
    # let each wave fade at that rate as it travels: only what wraps is left weaker.
    rate, scale = _FADING / (shape[1] * dt), abs(data).max() or 1.0
    raised = data / scale * np.exp(rate * dt * np.arange(samples))
    waves = np.fft.rfft2(raised, shape).T.astype(np.complex64, order="C")
    waves[1:-1] *= 2  # for the negative frequencies
    omega = 2 * np.pi * np.fft.rfftfreq(shape[1], dt)[:, None] + 1e-20
    # numpy's waves are exp[i(ωt + kx)]. Going up, they have p = −k/2ω, and their q is
    # minus that of the ray which is traced down with the opposite p.
    shift = _shifter(rays, np.pi * np.fft.fftfreq(shape[0], dx) / omega, omega, rate)

    spectra = np.zeros((z.size, shape[0]), np.complex64)
    least_delay = np.nanmin(rays.delay, axis=1)
    reached, step, factor = 0.0, np.zeros(rays.thickness.size), np.ones_like(waves)
    for i in np.argsort(z).tolist():
        if 2 * rays.crossed(0, z[i]) @ least_delay > samples * dt:
            break
        crossed = rays.crossed(reached, z[i])
        if abs(crossed - step).sum() > 1e-3 * dx:  # or the last step serves again
            step, factor = crossed, shift(crossed)
        waves *= factor
        spectra[i], reached = waves.sum(axis=0), reached + step.sum()
    return np.fft.ifft(spectra)[:, :traces].real.T.astype(float) * scale / shape[1]


def _shifter(
    rays: RayTable, p: Array, omega: Array, rate: float
) -> Callable[[Array], Complex]:
    """The function that gives every wave's factor, for a step across some layers."""
    # Each wave's place in the table is found once, to serve every step.
    place = np.interp(p, rays.p, np.arange(rays.p.size))
    row = place.astype(np.intp)
    part = (place - row).astype(np.float32)
    twice_omega = (2 * omega).astype(np.float32)

    def factor(crossed: Array) -> Complex:
        intercept, time = total(crossed, rays.q), total(crossed, rays.delay)
        change = np.diff(intercept, append=intercept[-1])
        size = np.where(np.isnan(change), 0, np.exp(-2 * rate * time))
        table = np.nan_to_num([size, intercept, change]).astype(np.float32)
        size, intercept, change = table
        phase = twice_omega * (intercept.take(row) + part * change.take(row))
        result = np.empty(row.shape, np.complex64)
        result.real, result.imag = np.cos(phase), np.sin(phase)
        return result * size.take(row)

    return factor


def synthetic_section(
    x: ArrayLike,
    depth: ArrayLike,
    *,
    traces: int,
    samples: int,
    dt: float,
    dx: float,
    layers: Rocks,
    thickness: ArrayLike,
    frequency: float = 20.0,
) -> Array:
    """The zero-offset section of point diffractors, from their exact ray times.

    Points in a row, under a quarter of a wavelength apart, add up to a reflector with
    a zero-phase Ricker wavelet. Only the timing is meant to be true: each arrival just
    fades as the root of its time, and no point hides another.

    Parameters
    ----------
    x, depth
        The place of each point in m. They broadcast.
    traces, samples
        The section's shape. It may have about 3·10⁶ samples in all.
    dt, dx, layers, thickness
        As in :func:`migrate`.
    frequency
        The wavelet's peak frequency in Hz, which must be under 1/(5 dt).

    Returns
    -------
    Array
        One row for each trace, scaled so that the strongest arrival is 1.
    """
    x, z = finite("x", x), positive("depth", depth)
    common_shape(x=x.shape, depth=z.shape)
    dt, dx, peak = _step("dt", dt), _step("dx", dx), _step("frequency", frequency)
    refuse(5 * peak * dt > 1, "frequency must be under 1/(5 dt)", {"frequency": peak})
    refuse(np.isnan(x + z), "give every point's x and depth", {"x": x, "depth": z})
    traces, samples = _count("traces", traces), _count("samples", samples)
    length = _quick_length(1.5 * samples + 6 / (peak * dt))
    _require_room(traces * length * _FINER, dt, dx)
    rays = RayTable.of(layers, thickness)

    spikes, trace = np.zeros((traces, length * _FINER)), np.arange(traces)
    for place, down in np.broadcast(x, z):
        crossed = rays.crossed(0, down)
        run, time = total(crossed, rays.slope), 2 * total(crossed, rays.delay)
        exists = ~np.isnan(time)
        run, time, p = run[exists], time[exists], rays.p[exists]
        away = place - dx * trace
        # Past the table's last rays, which nearly graze, the time is a straight line.
        beyond = away - away.clip(run[0], run[-1])
        time = np.interp(away, run, time) + 2 * np.interp(away, run, p) * beyond
        (heard,) = np.nonzero(time < samples * dt + 2 / peak)
        sample, part = np.divmod(time[heard] * _FINER / dt, 1)
        for shift, share in enumerate([1 - part, part]):
            spikes[heard, sample.astype(int) + shift] += share / np.sqrt(time[heard])
    f = np.fft.rfftfreq(length, dt) / peak
    # Summing along a reflector takes half an integral, so take half a derivative.
    wavelet = f**2 * np.exp(-(f**2)) * np.sqrt(1j * f)
    section = np.fft.irfft(np.fft.rfft(spikes)[:, : f.size] * wavelet)
    return section[:, :samples] / (abs(section).max() or 1.0)


def _step(name: str, value: float) -> float:
    return float(positive(name, single(name, value)))


def _count(name: str, value: int) -> int:
    refuse(_step(name, value) % 1 > 0, f"{name} must be a whole number", {name: value})
    return int(value)


def _quick_length(least: float) -> int:
    """An even length of at least this, with small factors, for a quick transform."""
    return min(m * 2 ** max(1, int(np.ceil(np.log2(least / m)))) for m in (1, 3, 5, 7))


def _require_room(count: int, dt: float, dx: float) -> None:
    if count > _MOST_SAMPLES:
        raise ValueError(
            f"with its padding the section needs {count:,} samples, and the limit is "
            f"{_MOST_SAMPLES:,}: use fewer traces or samples, and check that dt = "
            f"{dt:g} is in s and dx = {dx:g} in m"
        )
