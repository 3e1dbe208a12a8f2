"""Which plane wave brings the first arrival in each direction, in one rock.

A fit of group speeds asks this of every trial rock, and tracing rays would take most of
its time. So the phase angle θ is read from a table of ray angles φ. That is enough,
since the group speed v(θ) / cos(θ − φ) is stationary in θ.
"""

import itertools

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array, Wave
from .._base.numerics import sin2_cos2
from .christoffel import squared_speed
from .group import group_velocity
from .medium import Medium

_STEP = 0.1  # degrees
# The table straddles 0° and 90°, so that round-off cannot put them outside it.
_PHASE_ANGLES = np.arange(-_STEP / 2, 90 + _STEP, _STEP)
_FINER = _STEP * np.arange(1, 100) / 100


def first_phase_angle(rock: Medium, ray_angle: Array, wave: Wave) -> Array:
    """The phase angle of the fastest ray at each of 1-D ray angles from 0° to 90°.

    It is NaN if the rock is so far from any solid that the wave has no wavefront.
    """
    phase, ray = _table(rock, wave)
    if np.isnan(ray).any():
        return np.full(ray_angle.size, np.nan)
    if (np.diff(ray) > 0).all():
        return np.interp(ray_angle, ray, phase)
    # A fold may cross the axis or the horizontal, and bring in its mirror image.
    inside = (phase > 0) & (phase < 90)
    phase, ray = _mirrored(phase[inside]), _mirrored(ray[inside])
    ends = [0, *_turns(ray), ray.size - 1]
    branches = []
    for start, stop in itertools.pairwise(ends):
        index = np.arange(start, stop + 1)[:: 1 if ray[start] < ray[stop] else -1]
        branches.append(np.interp(ray_angle, ray[index], phase[index], np.nan, np.nan))
    found = np.array(branches)
    speeds = speed_along(rock, found, ray_angle, wave)
    fastest = np.where(np.isnan(speeds), 0, speeds).argmax(axis=0)
    return found[fastest, np.arange(ray_angle.size)]


def folds(rock: Medium) -> bool:
    """Whether the SV wavefront folds. `cusps` says where, and takes far longer."""
    return bool((np.diff(_table(rock, "SV")[1]) < 0).any())


def speed_along(
    rock: Medium, phase_angle: Array, direction: Array, wave: Wave
) -> Array:
    """The speed at which a plane wave sweeps along a direction, given in degrees."""
    speed = np.sqrt(squared_speed(rock, *sin2_cos2(phase_angle), wave))
    return speed / np.cos(np.radians(phase_angle - direction))


@np.errstate(invalid="ignore")
def _table(rock: Medium, wave: Wave) -> tuple[Array, Array]:
    """Phase and ray angles, closer together at a cusp and where the ray swings fast."""
    phase = _PHASE_ANGLES
    group = group_velocity(rock, phase, wave=wave)
    coarse = abs(np.diff(group.ray_angle)) > 10 * _STEP
    turns = _turns(group.ray_angle)
    coarse[turns - 1] = coarse[turns] = True
    if coarse.any():
        phase = np.union1d(phase, phase[:-1][coarse, None] + _FINER)
        group = group_velocity(rock, phase, wave=wave)
    return phase, np.where(np.isnan(group.speed), np.nan, group.ray_angle)


def _mirrored(angles: Array) -> Array:
    """A table for 0° to 90°, continued to −90° and to 180°."""
    return np.concatenate([-angles[::-1], angles, 180 - angles[::-1]])


def _turns(ray: Array) -> NDArray[np.intp]:
    """The indices at which the ray angle turns back."""
    rising = np.diff(ray) > 0
    return np.flatnonzero(rising[1:] != rising[:-1]) + 1
