"""Seismic waves in transversely isotropic rock.

Units are SI, and angles are degrees from the symmetry axis. The public interface is
the names in ``__all__``, and those of the modules ``plot``, ``book``, ``papers.*`` and
``studies.*``. Importing the package loads numpy alone; the rest loads on first use.
"""

import importlib
from typing import Any

from ._physics.group import GroupVelocity, cusps, group_velocity, polarization_angle
from ._physics.inputs import UnitWarning
from ._physics.medium import Medium, stack
from ._physics.moveout import MoveoutParameters, moveout_parameters, nmo_velocity
from ._physics.phase import PhaseVelocities, phase_velocities, phase_velocity
from ._physics.registry import methods
from ._physics.times import arrivals, group_velocity_along, traveltime
from ._rocks import rock, rock_names, rocks, thomsen_table

__version__ = "0.1.0"

_SUBMODULES = ("book", "papers", "plot", "studies")
_LAZY = {
    "CrackInfluence": "_physics.cracks",
    "cracked": "_physics.cracks",
    "angle_to_axis": "_physics.orientation",
    "backus": "_physics.layering",
    "backus_log": "_physics.layering",
    "berryman_model": "_models",
    "fit_velocities": "_fitting",
    "fit_moveout": "_fitting",
    "read_lab": "_readers",
    "read_log": "_readers",
    "read_picks": "_readers",
    "read_rocks": "_readers",
}

__all__ = [
    "GroupVelocity",
    "Medium",
    "MoveoutParameters",
    "PhaseVelocities",
    "UnitWarning",
    "arrivals",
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


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return importlib.import_module(f".{name}", __name__)
    for place in (_LAZY[name],) if name in _LAZY else ("_fitting", "_readers"):
        module = (
            importlib.import_module(f".{place}", __name__) if name[0] != "_" else None
        )
        if name in _LAZY or name in getattr(module, "__all__", ()):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
