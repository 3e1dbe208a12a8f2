"""Young's moduli and Poisson's ratios of a fitted rock, with their errors."""

import numpy as np

from .._base.inputs import Array
from .._physics.medium import THOMSEN_AND_RHO, Medium
from .completion import ANY_DENSITY
from .least_squares import Estimate, named, only, part_of, propagate

MODULI = ("young_axial", "young_transverse", "poisson_axial", "poisson_transverse")


def moduli_of(fit: Estimate) -> Estimate:
    """The moduli that follow from all five of Thomsen's parameters, and the density."""
    x, errors = part_of(fit, THOMSEN_AND_RHO)
    has_density = not np.isnan(x[-1])  # the ratios need none
    x[-1] = x[-1] if has_density else ANY_DENSITY

    def moduli(x: Array) -> Array:
        rock = Medium.from_thomsen(**named(THOMSEN_AND_RHO, x), invalid="nan")
        return np.array([getattr(rock, name) for name in MODULI])

    values, covariance = propagate(moduli, x, np.nan_to_num(errors))
    known = np.array([has_density, has_density, True, True]) & ~np.isnan(x).any()
    return Estimate(
        named(MODULI, np.where(known, values, np.nan)), only(known, covariance), ()
    )
