"""Figures. Each plot takes ``ax=``, makes new axes without it, and returns them."""

from ._style import line_style, use_style
from ._waves import angle_axis, errors, speeds, wavefronts

__all__ = ["angle_axis", "errors", "line_style", "speeds", "use_style", "wavefronts"]
