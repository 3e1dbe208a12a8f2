"""Seismic waves in transversely isotropic rock.

Units are SI, and angles are degrees from the symmetry axis. The public interface is
the names in ``__all__``, here and in each module whose name has no leading underscore.
Importing the package loads numpy alone; whatever is heavier loads on first use.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._models import berryman_model
from ._physics.cracks import CrackInfluence, cracked
from ._physics.group import GroupVelocity, cusps, group_velocity, polarization_angle
from ._physics.inputs import UnitWarning
from ._physics.layering import backus, backus_log
from ._physics.medium import Medium, stack
from ._physics.moveout import MoveoutParameters, moveout_parameters, nmo_velocity
from ._physics.orientation import angle_to_axis
from ._physics.phase import PhaseVelocities, phase_velocities, phase_velocity
from ._physics.registry import methods
from ._physics.times import arrivals, group_velocity_along, traveltime
from ._rocks import rock, rock_names, rocks, thomsen_table

if TYPE_CHECKING:  # at run time, __getattr__ finds these
    from . import book as book
    from . import papers as papers
    from . import plot as plot
    from . import studies as studies
    from ._fitting import *  # noqa: F403
    from ._readers import *  # noqa: F403
    from .papers.thomsen import horizontal_stress_ratio as horizontal_stress_ratio

__version__ = "0.1.0"

_SUBMODULES = ("book", "papers", "plot", "studies")
_ON_FIRST_USE = {
    "horizontal_stress_ratio": "papers.thomsen",
    "Estimate": "_fitting",
    "MoveoutFit": "_fitting",
    "VelocityFit": "_fitting",
    "fit_moveout": "_fitting",
    "fit_velocities": "_fitting",
    "interval_values": "_fitting",
    "LabReport": "_readers",
    "LogReport": "_readers",
    "PicksReport": "_readers",
    "Report": "_readers",
    "RockReport": "_readers",
    "describe_rocks": "_readers",
    "example_file": "_readers",
    "read_lab": "_readers",
    "read_log": "_readers",
    "read_picks": "_readers",
    "read_rocks": "_readers",
}

__all__ = [
    "CrackInfluence",
    "GroupVelocity",
    "Medium",
    "MoveoutParameters",
    "PhaseVelocities",
    "UnitWarning",
    "angle_to_axis",
    "arrivals",
    "backus",
    "backus_log",
    "berryman_model",
    "cracked",
    "cusps",
    "group_velocity",
    "group_velocity_along",
    "methods",
    "moveout_parameters",
    "nmo_velocity",
    "phase_velocities",
    "phase_velocity",
    "polarization_angle",
    "rock",
    "rock_names",
    "rocks",
    "stack",
    "thomsen_table",
    "traveltime",
]
__all__ += list(_ON_FIRST_USE)


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return importlib.import_module(f".{name}", __name__)
    if name in _ON_FIRST_USE:
        return getattr(
            importlib.import_module(f".{_ON_FIRST_USE[name]}", __name__), name
        )
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, *_SUBMODULES})
