"""Speeds, errors and wavefronts of one rock."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._base.inputs import WAVES, Wave
from .._general.solid import Solid
from .._general.waves import plane_waves
from .._physics.group import group_velocity
from .._physics.medium import Medium, require_medium
from .._physics.phase import phase_velocity
from ._style import axes, line_style

_ANGLES = np.linspace(0, 90, 181)


def _one_rock(medium: Medium) -> Medium:
    if require_medium(medium, "P").shape:
        raise ValueError(
            f"a plot shows one rock, not an array of shape {medium.shape}: "
            "pass medium[i]"
        )
    return medium


def _listed(names: Sequence[Any]) -> list[Any]:
    return [names] if isinstance(names, str) else list(names)


def angle_axis(ax: Axes, label: str = "Phase angle from the axis (°)") -> Axes:
    """Make the x axis run from 0° to 90°, with a tick every 15°."""
    ax.set(xlim=(0, 90), xticks=range(0, 91, 15), xlabel=label)
    return ax


def speeds(
    medium: Medium,
    *,
    waves: Sequence[Wave] = WAVES,
    methods: Sequence[str] = ("exact",),
    ax: Axes | None = None,
) -> Axes:
    """Phase speed against phase angle, for some waves by some methods."""
    ax, waves, methods = axes(ax), _listed(waves), _listed(methods)
    for wave in waves:
        for method in methods:
            style = line_style(wave if len(methods) == 1 else method)
            if len(waves) > 1 and len(methods) > 1:
                style.update(color=line_style(wave)["color"], label=f"{wave}, {method}")
            speed = phase_velocity(_one_rock(medium), _ANGLES, wave=wave, method=method)
            ax.plot(_ANGLES, speed, **style)
    ax.set_ylabel(f"{waves[0]} speed (m/s)" if len(waves) == 1 else "Phase speed (m/s)")
    ax.legend()
    return angle_axis(ax)


def speeds_in_planes(solid: Solid, panels: Sequence[Axes]) -> None:
    """The three phase speeds in each of the two vertical coordinate planes."""
    polar = np.linspace(-90, 90, 361)
    for ax, azimuth, axis in zip(panels, (0, 90), ("x1", "x2"), strict=True):
        waves = vars(plane_waves(solid, polar, azimuth))
        for like, (name, wave) in zip(WAVES, waves.items(), strict=True):
            ax.plot(polar, wave.speed, **line_style(like, label=name.upper()))
        ax.set(xlim=(-90, 90), xticks=range(-90, 91, 30), ylabel="Phase speed (m/s)")
        ax.set_xlabel(f"Phase angle from x3 toward {axis} (°)")
    panels[1].sharey(panels[0])
    panels[1].autoscale(axis="y")
    panels[0].legend(ncols=3)


def errors(
    medium: Medium,
    *,
    wave: Wave = "P",
    methods: Sequence[str] = ("thomsen", "berryman"),
    ax: Axes | None = None,
) -> Axes:
    """Error of approximate phase speeds, in percent of the exact one."""
    ax = axes(ax)
    exact = phase_velocity(_one_rock(medium), _ANGLES, wave=wave)
    ax.axhline(0, color="black", linewidth=0.8)
    for method in _listed(methods):
        speed = phase_velocity(medium, _ANGLES, wave=wave, method=method)
        error = 100 * (speed / exact - 1)
        ax.plot(_ANGLES, error.round(10), **line_style(method))  # drops rounding noise
    ax.set_ylabel(f"{wave} error (%)")
    ax.legend()
    return angle_axis(ax)


def wavefronts(
    medium: Medium,
    *,
    waves: Sequence[Wave] = WAVES,
    time: float = 1.0,
    ax: Axes | None = None,
) -> Axes:
    """The exact wavefronts ``time`` seconds after a point source at the origin fires.

    The symmetry axis is vertical, depth runs downward, and both axes are in km.
    """
    ax = axes(ax)
    for wave in _listed(waves):
        ray = group_velocity(_one_rock(medium), np.linspace(-180, 180, 1441), wave=wave)
        km, angle = ray.speed * time / 1000, np.radians(ray.ray_angle)
        ax.plot(km * np.sin(angle), km * np.cos(angle), **line_style(wave))
    ax.set(xlabel="Distance (km)", ylabel="Depth (km)", aspect="equal")
    ax.yaxis.set_inverted(True)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return ax
