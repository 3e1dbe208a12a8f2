"""Figures. Each plot takes ``ax=``, makes new axes without it, and returns them."""

from typing import TYPE_CHECKING

from .._lazy import on_first_use
from ._data import (
    among_rocks,
    log_track,
    moveout_fit,
    moveout_residuals,
    velocity_fit,
    velocity_residuals,
)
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
    "speeds",
    "use_style",
    "velocity_fit",
    "velocity_residuals",
    "wavefronts",
]

if TYPE_CHECKING:
    from . import fractures as fractures
else:
    __getattr__, __dir__ = on_first_use(__name__, ["fractures"])
