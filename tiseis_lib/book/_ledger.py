"""One comparison with a paper: when it passes, and how it reads."""

import math
from dataclasses import dataclass

from .._physics.inputs import choose
from ._markdown import number

VERDICTS = ("reproduced", "redrawn", "reconstructed", "qualified", "corrected")


class CheckFailed(AssertionError):
    """A result in a notebook does not agree with the paper, or with physics."""


@dataclass(frozen=True)
class Entry:
    """One line of the ledger. Making one that does not hold raises `CheckFailed`."""

    item: str
    claim: str
    verdict: str
    printed: float | None
    computed: float | None
    tolerance: float | None

    def require(self, holds: bool | None) -> None:
        """Raise unless the numbers and `holds` bear the verdict out."""
        choose("verdict", self.verdict, VERDICTS)
        printed, computed, tolerance = self.printed, self.computed, self.tolerance
        if any(
            v is not None and not math.isfinite(v)
            for v in (printed, computed, tolerance)
        ):
            raise CheckFailed(
                f"{self.item}: {self.claim}: {self.numbers()}: not finite"
            )
        if printed is not None and computed is not None and tolerance is not None:
            agree = abs(computed - printed) <= tolerance * (1 + 1e-9)
            if agree == (self.verdict == "corrected"):
                raise CheckFailed(
                    f"{self.item} is not {self.verdict}: {self.claim}: {self.numbers()}"
                )
        elif self.verdict == "reproduced":
            raise ValueError("'reproduced' needs printed, computed and tolerance")
        elif holds is None:
            raise ValueError("a check needs holds, or printed, computed and tolerance")
        if holds is not None and not holds:
            raise CheckFailed(
                f"{self.item} does not hold: {self.claim}. {self.numbers()}"
            )

    def numbers(self) -> str:
        """The numbers that there are, in words."""
        named = {
            "printed": self.printed,
            "computed": self.computed,
            "tolerance": self.tolerance,
        }
        return ", ".join(f"{k} {number(v)}" for k, v in named.items() if v is not None)

    def sentence(self) -> str:
        """The claim, then its numbers."""
        numbers = self.numbers()
        return self.claim.rstrip(".") + (f" ({numbers})." if numbers else ".")
