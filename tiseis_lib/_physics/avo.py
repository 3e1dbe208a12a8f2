"""Rüger's terms of the PP reflection coefficient between two VTI rocks."""

from dataclasses import dataclass

from .._base.frozen import Frozen
from .._base.inputs import Array
from .medium import Medium


@dataclass(frozen=True, eq=False)
class AvoTerms(Frozen):
    """The terms of R = intercept + gradient sin²θ + curvature sin²θ tan²θ.

    Attributes
    ----------
    intercept
        The PP coefficient at normal incidence.
    gradient, curvature
        The terms that rule small and large phase angles θ. They have no unit.
    """

    intercept: Array
    gradient: Array
    curvature: Array


def ruger_terms(upper: Medium, lower: Medium) -> AvoTerms:
    """Rüger's (1997) terms, to first order in the contrasts and the anisotropy."""

    def contrast(above: Array, below: Array) -> Array:
        return 2 * (below - above) / (below + above)

    speed = contrast(upper.vp0, lower.vp0)
    f = (2 * (upper.vs0 + lower.vs0) / (upper.vp0 + lower.vp0)) ** 2
    return AvoTerms(
        contrast(upper.rho * upper.vp0, lower.rho * lower.vp0) / 2,
        (speed - f * contrast(upper.c44, lower.c44) + lower.delta - upper.delta) / 2,
        (speed + lower.epsilon - upper.epsilon) / 2,
    )
