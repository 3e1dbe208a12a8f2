"""The rocks of Table 1 in Thomsen (1986), by name."""

import csv
import difflib
import functools
import re
from importlib.resources import files
from typing import TYPE_CHECKING

from ._physics.medium import THOMSEN, Medium, labelled

if TYPE_CHECKING:
    import pandas as pd


@functools.cache
def packaged_rows(name: str) -> tuple[dict[str, str], ...]:
    """The rows of one of the packaged tables, as printed text."""
    text = files("tiseis_lib.data").joinpath(name).read_text(encoding="utf-8")
    return tuple(csv.DictReader(text.splitlines()))


def rock_names() -> tuple[str, ...]:
    """The names of the 58 rocks, in the order of :func:`rocks`."""
    return tuple(row["name"] for row in packaged_rows("thomsen-table1.csv"))


@functools.cache
def rocks() -> Medium:
    """All 58 rows of Table 1 in Thomsen (1986), in printed order, as one medium.

    The stiffnesses come from δ, never from the printed δ*.

    Returns
    -------
    Medium
        Of shape (58,). It and each part of it know their names and sources.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> int((ti.rocks().delta > ti.rocks().epsilon).sum())
    20
    """
    rows = packaged_rows("thomsen-table1.csv")
    columns = {name: [float(row[name]) for row in rows] for name in THOMSEN}
    rho = [round(1000 * float(row["rho_g_cm3"])) for row in rows]
    medium = Medium.from_thomsen(**columns, rho=rho, invalid="raise")
    return labelled(medium, rock_names(), [row["source"] for row in rows])


def _words(name: str) -> list[str]:
    return re.findall(r"[^\s(),\"“”_]+", name.casefold())


def find_rock(name: str) -> int:
    """The row that a name stands for."""
    if not isinstance(name, str):
        raise TypeError(f"a rock's name must be text, not {name!r}: try rocks()[i]")
    names, words = rock_names(), _words(name)
    keys = ["".join(_words(known)) for known in names]
    key = "".join(words)
    if key in keys:
        return keys.index(key)
    fits = [known for known in names if words and set(words) <= set(_words(known))]
    if len(fits) == 1:
        return names.index(fits[0])
    if fits:
        raise ValueError(f"rock {name!r} is ambiguous: choose from {fits}")
    close = difflib.get_close_matches(key, keys, n=4, cutoff=0.4)
    near = [names[keys.index(k)] for k in close] or list(names)
    error = ValueError(f"unknown rock {name!r}: try {near}")
    error.add_note("rock_names() lists them all")
    raise error


def rock(name: str) -> Medium:
    """One row of Table 1 in Thomsen (1986).

    Case and spacing do not matter, and words may be left out as long as only one
    rock fits. An unknown or ambiguous name is a ``ValueError`` that lists candidates.

    Returns
    -------
    Medium
        One rock, which knows its :attr:`~Medium.name` and :attr:`~Medium.source`.

    See Also
    --------
    rocks, rock_names, thomsen_table

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> float(ti.rock("pierre shale 950").vp0)
    2202.0
    """
    return rocks()[find_rock(name)]


def thomsen_table() -> "pd.DataFrame":
    """Table 1 of Thomsen (1986) as printed, with a unique ``name`` for each row.

    The other columns are ``sample``, ``conditions``, ``vp0_ft_s``, ``vp0``,
    ``vs0_ft_s``, ``vs0``, ``epsilon``, ``delta_star``, ``delta``, ``gamma``,
    ``rho_g_cm3``, ``rho``, ``source`` and ``note``. Those with no unit in their name
    are in SI units. ``delta_star`` is the printed value, even where that disagrees
    with ``delta``.
    """
    import pandas as pd

    table = pd.DataFrame(list(packaged_rows("thomsen-table1.csv")))
    numbers = [*THOMSEN, "delta_star", "vp0_ft_s", "vs0_ft_s", "rho_g_cm3"]
    table[numbers] = table[numbers].astype(float)
    table.insert(table.columns.get_loc("source"), "rho", rocks().rho.copy())
    return table
