"""Phase speeds: the exact ones, and every approximation in the papers.

Each formula takes the medium, s = sin² and k = cos² of the phase angle, and the wave.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import WAVES, Array, Wave, common_shape, finite
from .._base.numerics import root, sin2_cos2
from .._base.registry import Registry
from .christoffel import ellipse, moduli, p_and_sv, squared_speed
from .many_speeds import three_speeds
from .medium import Medium, checked_argument, require_medium


def _exact(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Thomsen 7 and 10; Berryman 1–4; Daley 2 and 3."""
    return np.sqrt(squared_speed(m, s, k, wave))


def _first_order(m: Medium, s: Array, bulge: Array, wave: Wave) -> tuple[Array, Array]:
    """The axial speed, and the relative change from it to first order.

    The weak formulas differ only in the shape of the anelliptic term, `bulge`, and
    in whether they expand the speed or its square.
    """
    if wave == "P":
        return m.vp0, m.epsilon * s - (m.epsilon - m.delta) * bulge
    if wave == "SV":
        return m.vs0, m.sigma * bulge
    return m.vs0, m.gamma * s


def skewed_bulge(m: Medium, s: Array, k: Array) -> Array:
    """sin²θ cos²θ times the factor in Berryman's eq. 28. NaN where θm is."""
    s_m, k_m = sin2_cos2(m.theta_m)
    return s_m * s * k / (s * k_m + s_m * k)  # the divisor is his eq. 21


def _thomsen(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Thomsen 16; Berryman 7–9; Daley 30 and 33."""
    axial, change = _first_order(m, s, s * k, wave)
    return axial * (1 + change)


def _thomsen_squared(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Daley 29 and 32."""
    axial, change = _first_order(m, s, s * k, wave)
    return axial * root(1 + 2 * change)


def _berryman(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Berryman 26 and 27."""
    axial, change = _first_order(m, s, skewed_bulge(m, s, k), wave)
    return axial * (1 + change)


def _berryman_squared(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Berryman 24 and 25; Daley 57 and 58."""
    axial, change = _first_order(m, s, skewed_bulge(m, s, k), wave)
    return axial * root(1 + 2 * change)


def _elliptical(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Daley 8 and 9."""
    across = {"P": m.c11, "SV": m.c44, "SH": m.c66}[wave]
    along = m.c33 if wave == "P" else m.c44
    return np.sqrt(ellipse(across, along, s, k) / m.rho)


def _daley(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """Daley 44 and 48, with the last forms of 46 and 50."""
    elliptical = _elliptical(m, s, k, wave)
    if wave == "SH":
        return elliptical
    anelliptic = m.vp0**2 * (m.delta - m.epsilon) * skewed_bulge(m, s, k)
    kappa = anelliptic / elliptical**2
    return elliptical * (1 + kappa if wave == "P" else 1 - kappa)


def _acoustic(m: Medium, s: Array, k: Array, wave: Wave) -> Array:
    """The exact P speed of the rock with the same vp0, ε and δ, but vs0 = 0."""
    a11, a33, *_ = moduli(m)
    a13 = a33 * np.sqrt(1 + 2 * m.delta)
    return np.sqrt(p_and_sv(a11, a33, a13, np.zeros(()), s, k)[0])


METHODS = Registry(
    exact=(_exact, WAVES),
    thomsen=(_thomsen, WAVES),
    thomsen_squared=(_thomsen_squared, WAVES),
    berryman=(_berryman, WAVES),
    berryman_squared=(_berryman_squared, WAVES),
    daley=(_daley, WAVES),
    elliptical=(_elliptical, WAVES),
    acoustic=(_acoustic, ["P"]),
)


def phase_velocity(
    medium: Medium, phase_angle: ArrayLike, *, wave: Wave = "P", method: str = "exact"
) -> Array:
    """Speed of a plane wave along its normal, in m/s.

    Parameters
    ----------
    medium
        One rock, or an array of them that broadcasts against the angles.
    phase_angle
        Degrees between the wave normal and the symmetry axis.
    wave
        ``"P"``, ``"SV"`` or ``"SH"``, distinguished by polarization.
    method
        - ``"exact"``: Thomsen (1986), eq. 7.
        - ``"thomsen"``: his weak anisotropy, eq. 16.
        - ``"thomsen_squared"``: the same for v²; Daley et al., eqs. 29 and 32.
        - ``"berryman"``: Berryman (2007), eqs. 26 and 27.
        - ``"berryman_squared"``: his eqs. 24 and 25; Daley et al., eqs. 57 and 58.
        - ``"daley"``: Daley et al., eqs. 44 and 48, with 46 and 50.
        - ``"elliptical"``: Daley et al., eqs. 8 and 9, which ignore δ.
        - ``"acoustic"``: the exact speed with vs0 = 0. For P only.

        For SH, ``"thomsen"`` and ``"berryman"`` give Thomsen's eq. 16c, and the
        others are exact. An approximation is NaN where its squared speed is
        negative. Berryman's and Daley's P and SV are also NaN where θm is.

    Returns
    -------
    Array
        In m/s, with the broadcast shape of the medium and the angle.

    See Also
    --------
    phase_velocities, group_velocity, plane_waves, methods

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> shale = ti.rock("Dog Creek shale")
    >>> print(f"{ti.phase_velocity(shale, 45, wave='SV'):.2f}")
    929.01
    >>> ti.phase_velocity(ti.rocks()[:, None], [0, 45, 90]).shape
    (58, 3)
    """
    formula = METHODS.formula(method, wave)
    s, k = sin2_cos2(checked_argument(medium, "phase_angle", phase_angle, wave))
    return formula(medium, s, k, wave)


@dataclass(frozen=True, eq=False)
class PhaseVelocities(Frozen):
    """The exact phase speeds ``p``, ``sv`` and ``sh``, in m/s."""

    p: Array
    sv: Array
    sh: Array


def phase_velocities(medium: Medium, phase_angle: ArrayLike) -> PhaseVelocities:
    """All three exact phase speeds (Thomsen, 1986, eq. 7). The quickest way to them.

    Returns
    -------
    PhaseVelocities
        Each field has the broadcast shape of the medium and the angle. For every rock
        at every angle, ``medium[:, None]`` with a row of angles is quickest.

    See Also
    --------
    phase_velocity

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> speeds = ti.phase_velocities(ti.rock("Dog Creek shale"), 45)
    >>> print(f"{speeds.p:.1f} {speeds.sv:.1f} {speeds.sh:.1f}")
    2031.2 929.0 957.9
    """
    angle = finite("phase_angle", phase_angle)
    rocks = require_medium(medium, "SV and SH")
    shape = common_shape(medium=rocks.shape, phase_angle=angle.shape)
    return PhaseVelocities(*three_speeds(moduli(medium), angle, shape))
