"""Young's moduli and Poisson's ratios of a fitted rock, with their errors."""

import numpy as np

from .._base.inputs import Array
from .._physics.medium import THOMSEN_AND_RHO, Medium
from .completion import ANY_DENSITY
from .least_squares import Estimate, named, only, propagate

MODULI = ("young_axial", "young_transverse", "poisson_axial", "poisson_transverse")


def moduli_of(fit: Estimate) -> Estimate:
    """The moduli that follow from all five of Thomsen's parameters, and the density."""
    names = THOMSEN_AND_RHO
    index = [list(fit.values).index(name) for name in names]
    x = np.array([fit.values[name] for name in names])
    has_density = not np.isnan(x[-1])  # the ratios need none
    x[-1] = x[-1] if has_density else ANY_DENSITY

    def moduli(x: Array) -> Array:
        rock = Medium.from_thomsen(**dict(zip(names, x, strict=True)), invalid="nan")
        return np.array([getattr(rock, name) for name in MODULI])

    errors = np.nan_to_num(fit.covariance[np.ix_(index, index)])
    values, covariance = propagate(moduli, x, errors)
    known = np.array([has_density, has_density, True, True]) & ~np.isnan(x).any()
    return Estimate(
        named(MODULI, np.where(known, values, np.nan)), only(known, covariance), ()
    )
