"""What fills pores and cracks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import ReadOnly
from .._base.inputs import Array, common_shape, finite, refuse
from .._base.units import check_softness, check_units


@dataclass(frozen=True, init=False, eq=False)
class Fluid(ReadOnly):
    """A pore fluid, or an array of them. A layer of water is a :meth:`Medium.fluid`.

    Parameters
    ----------
    bulk_modulus
        In Pa. Zero is an empty pore.
    rho
        Density in kg/m³.

    See Also
    --------
    saturated, hudson

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> water = ti.Fluid(bulk_modulus=2.25e9, rho=1000)
    """

    bulk_modulus: Array
    rho: Array

    def __init__(self, *, bulk_modulus: ArrayLike, rho: ArrayLike) -> None:
        modulus, density = finite("bulk_modulus", bulk_modulus), finite("rho", rho)
        common_shape(bulk_modulus=modulus.shape, rho=density.shape)
        modulus, density = np.broadcast_arrays(modulus, density)
        values = {"bulk_modulus": modulus, "rho": density}
        for name, value in values.items():
            refuse(value < 0, f"{name} must be at least 0", {name: value})
        check_softness("bulk_modulus", modulus, density, 10)  # froth is no slower
        # A gas may be as light as a liquid in g/cm³, but then sound is slow in it.
        dense = density[modulus > density * 3000**2]
        check_units(bulk_modulus=("Pa", modulus), rho=("kg/m³", dense))
        self.__setstate__(values)


def require_fluid(fluid: object) -> Fluid:
    """The argument, if it is a `Fluid`."""
    if not isinstance(fluid, Fluid):
        raise TypeError(
            f"expected a Fluid, not {fluid!r:.80}: make one with "
            "Fluid(bulk_modulus=..., rho=...)"
        )
    return fluid
