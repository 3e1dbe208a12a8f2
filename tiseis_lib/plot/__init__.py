"""Figures. Each plot takes ``ax=``, makes new axes without it, and returns them."""

from . import fractures as fractures
from ._data import (
    among_rocks,
    log_track,
    moveout_fit,
    moveout_residuals,
    velocity_fit,
    velocity_residuals,
)
from ._section import section
from ._style import line_style, use_style
from ._waves import angle_axis, errors, speeds, wavefronts

__all__ = [
    "among_rocks",
    "angle_axis",
    "errors",
    "line_style",
    "log_track",
    "moveout_fit",
    "moveout_residuals",
    "section",
    "speeds",
    "use_style",
    "velocity_fit",
    "velocity_residuals",
    "wavefronts",
]
