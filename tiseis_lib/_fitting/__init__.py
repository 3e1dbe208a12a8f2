"""From measurements to the parameters of a rock, with their standard errors."""

from .intervals import interval_values
from .least_squares import Estimate
from .moveout import MoveoutFit, fit_moveout
from .velocities import VelocityFit, fit_velocities

__all__ = [
    "Estimate",
    "MoveoutFit",
    "VelocityFit",
    "fit_moveout",
    "fit_velocities",
    "interval_values",
]
