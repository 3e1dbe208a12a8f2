"""The ε, δ and γ of a model's layers, from whichever columns tell of them."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._base.inputs import Array
from ..._base.numerics import ratio
from ..._io.table import Table
from ..._io.words import words
from ..._physics.medium import ANISOTROPIES, epsilon_from_eta
from ..roles import hide, values_alike

# The words of headers that are not read, and yet tell of an anisotropy.
_OF_P = r"eps|epsilon|delta|z?eta|sigma|v?nmo|c 1[13]|vp? ?(h|45|90|hor|horizontal)"
_OF_SH = r"gamma|c 66|vsh? (90|hor|horizontal)"
_OF_NO_ANISOTROPY = re.compile(r"delta [tz]\b|gamma (ray|api)|stress|sigma.*(pa|psi)$")
_ROUNDING = 0.015  # what two decimals in ε, δ and η may add up to


def anisotropies(
    table: Table, needed: list[str], fluid: NDArray[np.bool_]
) -> dict[str, Array]:
    """ε, δ and γ. η may stand for ε or δ, and what has no column at all is 0."""
    given = values_alike(table, (*ANISOTROPIES, "eta"))
    for name, values in given.items():
        for i in np.flatnonzero(fluid & (abs(values) > 0))[:1]:
            fault = "vs0 = 0 marks a fluid, which is isotropic. Give the rock its vs0"
            raise table.refuse("meaning", fault, table.one(name), i)
    eta, absent = given.pop("eta"), [n for n in ANISOTROPIES if n not in table.roles]
    if not np.isnan(eta).all() and absent and absent[0] != "gamma":
        del absent[0]
    if wanted := [name for name in needed if name in absent]:
        _refuse_other_forms(table, wanted)
    if absent:
        table.notice("assumed", f"with no column, {', '.join(absent)}: taken as 0")
    given |= {name: np.zeros(fluid.size) for name in absent}

    epsilon, delta = given["epsilon"], given["delta"]
    implied = epsilon_from_eta(delta, eta)
    for i in np.flatnonzero(abs(implied - epsilon) > _ROUNDING)[:1]:
        fault = f"this asks for an epsilon of {implied[i]:.3g}, not {epsilon[i]:g}"
        cure = f"Mend the row, or {hide()}"
        raise table.refuse("conflict", f"{fault}. {cure}", table.one("eta"), i)
    given["epsilon"] = np.where(np.isnan(epsilon), implied, epsilon)
    given["delta"] = np.where(np.isnan(delta), ratio(epsilon - eta, 1 + 2 * eta), delta)
    return {name: np.where(fluid, 0, values) for name, values in given.items()}


def _refuse_other_forms(table: Table, absent: list[str]) -> None:
    """No parameter may count as 0 beside a column that says it is not."""
    forms = _OF_SH if "gamma" in absent else _OF_P
    for column in table.unnamed():
        text = " ".join(words(column.header))
        if re.search(rf"\b({forms})\b", text) and not _OF_NO_ANISOTROPY.search(text):
            fault = (
                "this tells of an anisotropy, but is not read. Add "
                f"{' and '.join(absent)}, which would else count as 0, or {hide()}"
            )
            raise table.refuse("meaning", fault, column)
