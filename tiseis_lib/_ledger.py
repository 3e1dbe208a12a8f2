"""One comparison with a paper: when it passes, and how it reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._base.inputs import choose
from ._io.markdown import number

VERDICTS = ("reproduced", "redrawn", "reconstructed", "qualified", "corrected")
IF_CHANGED = (
    "\nIf you have changed the chapter's code, set original = False in its set-up."
)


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
                f"{self.item}: {self.claim}: {self.numbers()}: not finite{IF_CHANGED}"
            )
        if printed is not None and computed is not None and tolerance is not None:
            agree = abs(computed - printed) <= tolerance * (1 + 1e-9)
            if agree == (self.verdict == "corrected"):
                raise CheckFailed(
                    f"{self.item} is not {self.verdict}: {self.claim}: "
                    f"{self.numbers()}{IF_CHANGED}"
                )
        elif self.verdict == "reproduced":
            raise ValueError("'reproduced' needs printed, computed and tolerance")
        elif holds is None:
            raise ValueError("a check needs holds, or printed, computed and tolerance")
        if holds is not None and not holds:
            raise CheckFailed(
                f"{self.item} does not hold: {self.claim}. {self.numbers()}{IF_CHANGED}"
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


def all_true(holds: ArrayLike) -> bool:
    """Whether every comparison is true. A number or an empty array is no comparison."""
    values = np.asarray(holds)
    if values.dtype != bool or values.size == 0:
        raise ValueError(f"holds must be one or more booleans, not {holds!r:.80}")
    return bool(values.all())


def make_entries(
    item: str,
    claim: str | Sequence[str],
    verdict: str,
    holds: ArrayLike | None,
    *numbers: ArrayLike | None,
) -> list[Entry]:
    """One entry for each claim, all of which hold."""
    claims = [claim] if isinstance(claim, str) else list(claim)
    columns = [
        [None] * len(claims)
        if n is None
        else np.broadcast_to(np.asarray(n, float), len(claims)).tolist()
        for n in numbers
    ]
    entries = [
        Entry(item, " ".join(text.split()), verdict, *values)
        for text, *values in zip(claims, *columns, strict=True)
    ]
    for entry in entries:
        entry.require(None if holds is None else all_true(holds))
    return entries


def erratum_details(says: str, right: str, evidence: str, matters: str) -> str:
    """The four parts of a correction, as a Markdown list."""
    parts = {
        "Printed:": says,
        "Right:": right,
        "Evidence:": evidence,
        "Does it matter?": matters,
    }
    return "\n".join(f"- **{k}** {' '.join(v.split())}" for k, v in parts.items())
