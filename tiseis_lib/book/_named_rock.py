"""The rock of a notebook's parameter, and its name as a page and a plot show it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._io.markdown import plain
from .._physics.medium import Medium
from .._readers.rock.given import OPTIONAL, Given, completed, resolved
from ..plot._style import literal


@dataclass(frozen=True, init=False)
class NamedRock:
    """One rock and its name, from whatever a notebook's parameter holds.

    In an f-string it is its name, escaped for Markdown. A rock may lack δ or γ. One
    that has speeds but no density is given 2500 kg/m³, with a note, and :class:`Page`
    refuses a figure that depends on it. An impossible rock is a ``ValueError``.

    Parameters
    ----------
    rock
        A name in Thomsen's table; a mapping in SI units, with the keywords of
        :meth:`~tiseis_lib.Medium.from_thomsen` or of :class:`~tiseis_lib.Medium` and
        perhaps a ``"name"``; such a mapping as text; a ``Medium``; or
        ``"FILE#SAMPLE"``, for a file that :func:`~tiseis_lib.read_rocks` reads. A file
        of one rock needs no ``#SAMPLE``.
    complete
        Whether to assume 0 for a missing δ or γ, with a note. That suits a chapter
        that makes a :class:`~tiseis_lib.Solid`, which can lack nothing.

    Attributes
    ----------
    name
        As it was given, for tables and printing.
    medium
        The rock itself.
    notes
        What was assumed in reading it, or is doubtful about it.
    assumed
        Those of ``"rho"``, ``"delta"`` and ``"gamma"`` that were not given.

    See Also
    --------
    tiseis_lib.rock : A rock of Thomsen's table, as a plain ``Medium``.
    Page : Says what each of its ``rocks`` lacks.

    Examples
    --------
    >>> from tiseis_lib.book import NamedRock
    >>> NamedRock("dog creek").name
    'Dog Creek shale'
    >>> core = NamedRock({"name": "A*", "vp0": 3100, "vs0": 1500, "epsilon": 0.2,
    ...                   "delta": 0.1, "rho": 2400})
    >>> print(core, core.has("delta"), core.has("gamma"))
    A\\* True False
    """

    name: str
    medium: Medium
    notes: tuple[str, ...]
    assumed: tuple[str, ...]

    def __init__(self, rock: Any, *, complete: bool = False) -> None:
        given = Given(**vars(rock)) if isinstance(rock, NamedRock) else resolved(rock)
        vars(self).update(vars(completed(given) if complete else given))

    def __str__(self) -> str:
        return plain(self.name)

    @property
    def label(self) -> str:
        """The name as a plot shows it, kept short and never read as mathematics."""
        label = literal(self.name, 44)
        return f" {label}" if label.startswith("_") else label  # or a legend hides it

    def has(self, *parameters: str) -> bool:
        """Whether all of these, such as ``"delta"`` and ``"gamma"``, are known."""
        return not any(np.isnan(getattr(self.medium, name)) for name in parameters)


def lacking(rock: NamedRock) -> list[str]:
    """The symbols of the parameters that the rock lacks."""
    return [symbol for name, symbol in OPTIONAL.items() if not rock.has(name)]
