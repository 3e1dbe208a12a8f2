"""Putting a fluid into the pores of an anisotropic rock, and taking it out."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Invalid, positive
from .._base.numerics import ratio
from .._base.units import require_one_system
from .._physics.fluids import Fluid, require_fluid
from .._physics.medium import Medium, derived, require_medium
from .._physics.stability import Validator
from .solid import Solid, derived_solid, require_rock

Rock = TypeVar("Rock", Medium, Solid)

_TOO_SOFT = (
    "no stable dry rock gives this one when saturated: it is too soft or too light "
    "to hold that fluid, so check porosity, mineral_modulus and the fluid"
)


def saturated(
    dry: Rock,
    *,
    porosity: ArrayLike,
    mineral_modulus: ArrayLike,
    fluid: Fluid,
    invalid: Invalid = "raise",
) -> Rock:
    r"""The dry rock with its pores full of a fluid, by Gassmann's anisotropic relation.

    With Voigt's matrix C, :math:`m = (1, 1, 1, 0, 0, 0)` and :math:`b = m -
    Cm/(3K_m)`, the fluid adds to C

    .. math::
        \frac{b\,b^T}{\phi/K_f + (1 - \phi)/K_m - m^T C m/(9K_m^2)}.

    This assumes one isotropic mineral, and a frequency so low that the pressure is
    equal in all pores. Ultrasonic speeds are usually higher.

    Parameters
    ----------
    dry
        A :class:`Medium`, with which all the numbers broadcast, or a :class:`Solid`.
        All of c11, c33 and c13 depend on both δ and γ, so they are NaN without them.
    porosity
        A fraction between 0 and 1. Mask a sample that has no pores with NaN.
    mineral_modulus
        The bulk modulus of the grains, in Pa.
    fluid
        A :class:`Fluid`.
    invalid
        ``"nan"`` makes the impossible elements of a ``Medium`` NaN, which suits logs.

    Returns
    -------
    Medium or Solid
        Of the type that was given, and heavier by the fluid's weight.

    Raises
    ------
    ValueError
        If the rock is stiffer than any with that mineral and porosity can be.

    See Also
    --------
    drained, hudson

    References
    ----------
    Gassmann (1951), Vierteljahrsschrift der Naturforschenden Gesellschaft in Zürich 96,
    1–23.

    Brown and Korringa (1975), Geophysics 40, 608–616.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> dry = ti.Medium.from_thomsen(
    ...     vp0=3000, vs0=1900, epsilon=0.2, delta=0.15, gamma=0.1, rho=2100
    ... )
    >>> brine = ti.Fluid(bulk_modulus=2.6e9, rho=1030)
    >>> wet = ti.saturated(dry, porosity=0.2, mineral_modulus=37e9, fluid=brine)
    >>> print(f"{wet.vp0:.0f} m/s, epsilon = {wet.epsilon:.3f}")
    3269 m/s, epsilon = 0.127
    """
    return _gassmann(dry, 1, porosity, mineral_modulus, fluid, invalid)


def drained(
    wet: Rock,
    *,
    porosity: ArrayLike,
    mineral_modulus: ArrayLike,
    fluid: Fluid,
    invalid: Invalid = "raise",
) -> Rock:
    """The saturated rock without its fluid: the inverse of :func:`saturated`.

    It is the same relation with −φ for φ, and takes the same arguments. To change
    one fluid for another, drain the rock and then saturate it. Small errors in a wet
    rock of low porosity make large ones in the dry rock.

    Returns
    -------
    Medium or Solid
        Of the type that was given, and lighter by the fluid's weight.

    Raises
    ------
    ValueError
        If the rock is too soft to have held that fluid in that porosity.

    See Also
    --------
    saturated
    """
    return _gassmann(wet, -1, porosity, mineral_modulus, fluid, invalid)


def _gassmann(
    rock: Medium | Solid,
    sign: int,
    porosity: ArrayLike,
    mineral_modulus: ArrayLike,
    fluid: Fluid,
    invalid: Invalid,
) -> Any:
    """Add the fluid if `sign` is 1, and remove it if −1."""
    if isinstance(require_rock(rock), Medium):
        require_medium(rock)
    c, mineral = rock.stiffness, positive("mineral_modulus", mineral_modulus)
    x = Validator(
        invalid,
        rock=c[..., :3, :3].sum(axis=(-1, -2)) / 9,  # Voigt's bulk modulus
        porosity=porosity,
        mineral_modulus=mineral,
        fluid=require_fluid(fluid).bulk_modulus,
    )
    if isinstance(rock, Solid) and (
        x.shape or invalid == "nan" or np.isnan(x["porosity"] + x["fluid"] + mineral)
    ):
        raise ValueError(
            "a Solid is one whole rock: give one porosity, mineral_modulus and fluid, "
            "with no NaN, and leave invalid as 'raise'"
        )
    x.reject(
        (x["porosity"] <= 0) | (x["porosity"] >= 1),
        "porosity must be a fraction between 0 and 1, and not a percentage",
        "porosity",
    )
    # A modulus in GPa fails the next rule, and here the unit is indeed the cause.
    require_one_system(
        **{n: ("Pa", x[n]) for n in ("rock", "mineral_modulus", "fluid")}
    )
    for name in ("rock", "fluid"):
        rule = f"mineral_modulus must exceed the bulk modulus of the {name}"
        x.reject(x[name] > mineral * (1 + 1e-9), rule, "mineral_modulus", name)

    filling = x["fluid"] if sign < 0 else 0
    bound = (1 - x["porosity"]) * mineral + x["porosity"] * filling
    x.reject(
        x["rock"] > bound * (1 + 1e-9),
        "the rock's bulk modulus is above Voigt's bound for its grains and pores, so "
        "raise mineral_modulus, or lower porosity",
        *("rock", "mineral_modulus", "porosity"),
    )

    pores = sign * x["porosity"]
    b = np.array([1, 1, 1, 0, 0, 0]) - c[..., :3].sum(-1) / (3 * mineral[..., None])
    # The divisor times Kf, so that empty pores need no division by zero.
    divisor = pores + x["fluid"] * (1 - pores - x["rock"] / mineral) / mineral
    rho = rock.rho + pores * fluid.rho
    shown = ("porosity", "mineral_modulus", "fluid")
    x.reject((sign * divisor <= 0) | (rho <= 0), _TOO_SOFT, *shown)
    biot = ratio(x["fluid"], divisor)
    c = c + biot[..., None, None] * b[..., :, None] * b[..., None, :]

    if isinstance(rock, Solid):
        x.reject(np.isfinite(biot) and np.linalg.eigvalsh(c)[0] <= 0, _TOO_SOFT, *shown)
        return derived_solid(c, rho)
    kept = np.where(np.isnan(x["porosity"]), np.nan, 1)
    result = derived(
        c11=c[..., 0, 0],
        c33=c[..., 2, 2],
        c13=c[..., 0, 2],
        c44=rock.c44 * kept,
        c66=rock.c66 * kept,
        rho=rho * kept,
        invalid="nan",
    )
    x.reject(np.isnan(result.rho) & np.isfinite(rho), _TOO_SOFT, *shown)
    return result
