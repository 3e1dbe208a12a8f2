"""Sentences that are shown only where they are true."""

import re
import textwrap
from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import ArrayLike

from .._ledger import IF_CHANGED, CheckFailed
from ._named_rock import NamedRock, lacking

# NaN or infinity as an f-string writes it, with its sign and unit.
_NO_NUMBER = re.compile(
    r"[+−-]?(?<![\w\\])(?:nan|inf)(?![^\W\d])(?:%|°| (?:k?m/s|ms|s|k?m|[MG]Pa)\b)?"
)


class Finding:
    """A conclusion that depends on the rock, with the condition that makes it true.

    It is for the one or two that are a chapter's point. Give it to :meth:`Page.say` or
    :meth:`Page.notice`, alone or among strings that are true of any rock.

    :class:`Page` shows ``text`` only if all of ``holds`` is true, and the text quotes
    no NaN. Otherwise it shows the first alternative that holds, or nothing. In the
    paper's own case the statement itself must hold, or the page raises
    :class:`CheckFailed`.

    See Also
    --------
    Page.say, Page.notice

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.book import Finding, Page
    >>> rock = ti.rock("Mesaverde (5501) clayshale")
    >>> peak = Finding(rock.sigma > 0, "SV has a peak.")
    >>> either = peak.otherwise(rock.sigma < 0, "SV has a trough.")
    >>> Page().say(either)
    Traceback (most recent call last):
    tiseis_lib._ledger.CheckFailed: this finding does not hold: SV has a peak.
    If you have changed the chapter's code, set original = False in its set-up.
    """

    def __init__(self, holds: ArrayLike, text: str) -> None:
        values = np.asarray(holds)
        if values.size and values.dtype != bool:
            raise ValueError(f"holds must be one or more booleans, not {holds!r:.80}")
        self._cases = [(bool(values.size and values.all()), text)]

    def otherwise(self, holds: ArrayLike, text: str) -> "Finding":
        """This finding, with a statement to show in its place where it fails.

        Returns
        -------
        Finding
            A new one, so that calls can be chained.
        """
        finding = copy(self)
        finding._cases = self._cases + Finding(holds, text)._cases
        return finding

    def __str__(self) -> str:
        raise TypeError("pass a Finding as a part of its own, not inside an f-string")


Text = str | Finding | Sequence[str | Finding]


class Writer:
    """Joins the parts of a text, and leaves out those that the case does not bear."""

    def __init__(self, paper_case: bool, rocks: Sequence[NamedRock]) -> None:
        self._paper_case = paper_case
        self.gaps = " ".join(
            dict.fromkeys(
                f"There is no {' or '.join(lacking(rock))} for {rock}."
                for rock in rocks
                if lacking(rock)
            )
        )
        names = {form for rock in rocks for form in (str(rock), rock.name)}
        self._names = sorted(names, key=len, reverse=True)

    def write(self, text: Text) -> tuple[str, bool]:
        """What may be said, and whether a part was left out for want of a number."""
        parts = [text] if isinstance(text, str | Finding) else text
        said = [self._part(part) for part in parts]
        kept = [textwrap.dedent(part).strip() for part in said if part]
        return " ".join(kept), None in said

    def in_words(self, text: str) -> str:
        """The text, with a word for each number that does not exist."""
        return self._outside_names(_NO_NUMBER.pattern, "undefined", text, "`[^`]*`")

    def with_minus_signs(self, text: str) -> str:
        """A true minus sign before numbers, except inside mathematics and code."""
        keep = r"\$[^$]*\$|`[^`]*`"
        return self._outside_names(r"(?<=[\s(*])-(?=\d)", "−", text, keep)

    def _outside_names(self, old: str, new: str, text: str, keep: str) -> str:
        names = (rf"(?<!\w){re.escape(name)}(?!\w)" for name in self._names)
        kept = "|".join([*names, keep])
        return re.sub(f"({kept})|{old}", lambda match: match[1] or new, text)

    def _part(self, part: str | Finding) -> str | None:
        """Its words; "" if none hold; None if they hold but a number is missing."""
        if isinstance(part, str):
            worded = self.in_words(part)
            return None if self.gaps and worded != part else worded
        for holds, text in part._cases:
            if holds and self.in_words(text) == text:
                return text
            if self._paper_case:
                words = " ".join(text.split())
                raise CheckFailed(f"this finding does not hold: {words}{IF_CHANGED}")
        return None if any(holds for holds, _ in part._cases) else ""
