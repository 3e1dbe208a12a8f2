"""Telling SI from the other usual system, of km/s, g/cm³ and GPa.

The formulas hold in either. A mixture of the two gives wrong numbers that look right.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .inputs import Array, Invalid, UnitWarning, refuse, warn

Quantity = tuple[str, ArrayLike]  # its SI unit, and its values

# For each SI unit: its counterpart, and the factor that converts that. Then the range
# of values in the counterpart, and the range in SI. One in neither tells nothing.
_SYSTEMS = {
    "m/s": ("km/s", "1000", (0.05, 15), (15, np.inf)),
    "kg/m³": ("g/cm³", "1000", (0.05, 25), (25, np.inf)),
    "Pa": ("GPa", "1e9", (0.01, 2000), (2000, np.inf)),
    "1/Pa": ("1/GPa", "1e-9", (1e-5, np.inf), (1e-15, 1e-7)),
}


def _within(value: ArrayLike, limits: tuple[float, float]) -> NDArray[np.bool_]:
    return (np.abs(value) >= limits[0]) & (np.abs(value) < limits[1])


def _first(quantities: dict[str, Quantity], *, si: bool) -> tuple[str, str] | None:
    """Such as "rho = 2.4" and "kg/m³", for the first value in SI, or not in SI."""
    for name, (unit, value) in quantities.items():
        found = _within(value, _SYSTEMS[unit][3] if si else _SYSTEMS[unit][2])
        if found.any():
            return f"{name} = {np.asarray(value)[found][0]:g}", unit
    return None


def require_one_system(**quantities: Quantity) -> None:
    """Refuse values of which some look like SI, and others do not."""
    if (odd := _first(quantities, si=False)) and (usual := _first(quantities, si=True)):
        other, factor, *_ = _SYSTEMS[odd[1]]
        raise ValueError(
            f"the units are mixed: {odd[0]} looks like {other}, but {usual[0]} like "
            f"{usual[1]}. Give every value in SI, so multiply the first by {factor}"
        )


def check_units(invalid: Invalid = "raise", **quantities: Quantity) -> ArrayLike:
    """Refuse mixed units, and warn once of a whole system that is not SI.

    With ``invalid="nan"`` a mixture warns too, and the result marks the elements to
    mask. Call it after the checks of sign, so that −1 is not blamed on its unit, but
    before those that compare the values, which one wrong unit would fail.
    """
    if not (odd := _first(quantities, si=False)):
        return False
    if invalid == "raise":
        require_one_system(**quantities)
    other, factor, *_ = _SYSTEMS[odd[1]]
    text = f"{odd[0]} looks like {other}, but is read as {odd[1]}"
    warn(f"{text}: multiply it by {factor}", UnitWarning)
    masks = [_within(value, _SYSTEMS[unit][2]) for unit, value in quantities.values()]
    is_mixed = _first(quantities, si=True) is not None
    return np.any(np.broadcast_arrays(*masks), axis=0) & is_mixed


def check_softness(
    name: str, modulus: Array, rho: Array, slowest: float, invalid: Invalid = "raise"
) -> NDArray[np.bool_]:
    """Refuse a modulus that, with a density in SI, gives a speed below `slowest`.

    With ``invalid="nan"`` it warns, and the result marks the elements to mask.
    """
    is_si = _within(rho, _SYSTEMS["kg/m³"][3])
    soft = (modulus > 0) & (modulus < rho * slowest**2) & is_si
    rule = (
        f"the units are mixed: in Pa, {name} gives a speed under {slowest:g} m/s. "
        "Multiply MPa by 1e6, or GPa by 1e9"
    )
    if invalid == "raise":
        refuse(soft, rule, {name: modulus, "rho": rho})
    elif soft.any():
        warn(rule, UnitWarning)
    return soft
