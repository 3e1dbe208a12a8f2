"""The error that a moveout fit inherits from the values that it assumes."""

from dataclasses import replace

import numpy as np

from .._base.inputs import Array
from .._physics.moveout import alkhalifah_tsvankin
from .layer import ASSUMED, Layer
from .least_squares import Minimum, jacobian
from .search import refined

_ETA_SD = 0.15  # of the η that a hyperbola takes for 0


def inherited(
    layer: Layer, best: Minimum, offset: Array, time: Array, sd: Array
) -> Array:
    """The covariance of the fitted parameters that the assumed ones alone cause."""
    if layer.wave == "SVSV":  # far from linear in δ, so it is fitted again
        picks = offset, time, sd
        moves = np.transpose([_farther(layer, n, best.x, picks) for n in ASSUMED])
        return moves @ moves.T
    changes = best.held  # of the weighted times, for one error of each assumed value
    if best.x.size == 2:
        t0, vnmo = np.exp(best.x)
        changes = jacobian(
            lambda eta: alkhalifah_tsvankin(t0, vnmo, _ETA_SD * eta[0], offset) / sd,
            np.zeros(1),
        )
    moves = np.linalg.pinv(best.slopes) @ changes
    return moves @ moves.T


def _farther(
    layer: Layer, name: str, x: Array, picks: tuple[Array, Array, Array]
) -> Array:
    """The greater move of the fit, when one value is raised or lowered by its error."""
    moves, error = [0 * x], getattr(layer, f"{name}_sd")
    if not error:
        return moves[0]
    for step in error, -error:
        other = replace(layer, **{name: getattr(layer, name) + step})
        if not np.isnan(other.rock(0, other.delta, other.vp0_vs0).rho):
            moves.append(refined(other, *picks, x).x - x)
    return max(moves, key=np.linalg.norm)
