"""Which methods each function offers, and for which waves."""

from .._base.inputs import Reflection, Wave, choose
from .._base.registry import Formula
from . import group, phase, times

_REGISTRIES = {
    "phase_velocity": phase.METHODS,
    "group_velocity": group.METHODS,
    "traveltime": times.TIME_METHODS,
    "group_velocity_along": times.SPEED_METHODS,
}


def methods(function: Formula | str, *, wave: Wave | Reflection) -> tuple[str, ...]:
    """The values of ``method`` that a function offers for a wave, ``"exact"`` first.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.methods(ti.group_velocity, wave="SV")
    ('exact', 'thomsen')
    """
    name = str(getattr(function, "__name__", function))
    choose("function with methods", name, _REGISTRIES)
    return _REGISTRIES[name].names(wave)
