"""Which stiffnesses and densities a solid can have."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, Invalid, choose, common_shape, floats, refuse
from .._base.units import check_units

_STABLE = " for the stiffness to be positive definite (a stable rock)"


class Validator:
    """A constructor's arguments, from which impossible elements are refused or masked.

    Every rule is written as the condition that fails, so NaN passes them all.
    """

    def __init__(self, invalid: Invalid, **values: ArrayLike) -> None:
        choose("value of invalid", invalid, ("raise", "nan"))
        self.invalid = invalid
        self.values = {name: floats(name, value) for name, value in values.items()}
        self.shape = common_shape(**{n: v.shape for n, v in self.values.items()})
        for name in values:
            rule = f"{name} must be finite, or NaN if missing"
            self.reject(np.isinf(self[name]), rule, name)

    def __getitem__(self, name: str) -> Array:
        return self.values[name]

    def reject(self, bad: ArrayLike, rule: str, *shown: str) -> None:
        """Raise where `bad` is true, or set every value there to NaN."""
        if not np.count_nonzero(bad):
            return
        if self.invalid == "raise":
            refuse(np.broadcast_to(bad, self.shape), rule, {n: self[n] for n in shown})
        self.values = {n: np.where(bad, np.nan, v) for n, v in self.values.items()}

    def require_positive(self, *names: str, why: str = "") -> None:
        """Reject zero and negative values."""
        for name in names:
            self.reject(self[name] <= 0, f"{name} must be positive{why}", name)

    def require_units(self, **units: str) -> None:
        """Reject a mixture of units, given the SI unit of each of some values."""
        quantities = {name: (unit, self[name]) for name, unit in units.items()}
        self.reject(check_units(self.invalid, **quantities), "the units are mixed")

    def require_positive_moduli(self) -> None:
        """Reject a density or a diagonal stiffness that no unit could make right."""
        self.require_positive("rho")
        self.require_positive("c11", "c33", "c44", "c66", why=_STABLE)

    def require_stable(self, *shown: str) -> None:
        """Reject stiffnesses under which some strain would store no energy."""
        self.require_positive_moduli()
        self.require_definite(*shown)

    def require_definite(self, *shown: str) -> None:
        """The rest of `require_stable`: the rules that compare the stiffnesses."""
        self.reject(
            self["c44"] >= self["c33"],
            "vs0 must be less than vp0, so c44 less than c33",
            *("c44", "c33"),
        )
        self.reject(
            self["c66"] >= self["c11"],
            f"c11 must exceed c66{_STABLE}",
            *shown,
            "c11",
            "c66",
        )
        # Where c66 is missing, ask only that some positive c66 would do.
        margin = self["c11"] - np.nan_to_num(self["c66"])
        self.reject(
            self["c13"] ** 2 >= margin * self["c33"],
            f"c13² must be less than (c11 - c66) c33{_STABLE}",
            *(*shown, "c13", "c11", "c66", "c33"),
        )
