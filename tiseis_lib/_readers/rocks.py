"""A table of Thomsen parameters or stiffnesses, completed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._physics.inputs import Array, Invalid
from .._physics.medium import FIELDS, Medium, fields, unchecked
from .._rocks import find_rock, rock_names, rocks
from . import labels
from .files import File
from .headers import CONDITION, RHO, SAMPLE, Layout, Role
from .report import Report, result_columns, source_of
from .table import Options, Table, as_list
from .units import ANISOTROPY, COUPLING, SPEED, STIFFNESS

_THOMSEN = ("vp0", "vs0", "epsilon", "delta", "gamma")
_STIFFNESSES = FIELDS[:5]
_DERIVED = ("eta", "sigma", "theta_m", "zeta_m")
_ANY_DENSITY = 2500.0  # the anisotropies do not depend on it
_AXIAL = r"(vertical|axial)?(v{0}|{0}(wave)?(velocity|speed))(0(deg)?|vertical)?|{1}0"

ANISOTROPIES = tuple(
    Role(name, (rf"(thomsens?)?({name}|{short})(thomsen)?",), ANISOTROPY)
    for name, short in (("epsilon", "eps"), ("delta", "del"), ("gamma", "gam"))
)
DEPTH_LABEL = Role("depth", (r"^(sample|core|plug)?(depth|dept|tvd)",), loose=True)
LAYOUT = Layout(
    (
        SAMPLE,
        Role("vp0", (_AXIAL.format("p", "alpha") + "|vpv",), SPEED),
        Role("vs0", (_AXIAL.format("s", "beta"), r"vs[vh]0(deg)?"), SPEED),
        RHO,
        *ANISOTROPIES,
        Role("c11", ("c11", "c22"), STIFFNESS),
        Role("c33", ("c33",), STIFFNESS),
        Role("c13", ("c13", "c23|c31"), COUPLING),
        Role("c44", ("c44", "c55"), STIFFNESS),
        Role("c66", ("c66",), STIFFNESS),
        Role("c12", ("c12",), COUPLING),
        Role("note", ("notes?",)),
        DEPTH_LABEL,
        CONDITION,
    ),
    lambda roles: (
        (len(roles & set(_THOMSEN)) >= 2 and not roles.isdisjoint(_THOMSEN[2:]))
        or len(roles & set(_STIFFNESSES)) >= 3
    ),
    "vp0, vs0, epsilon, delta, gamma and rho, or c11, c33, c13, c44, c66 and rho "
    "(for speeds at angles, use 'tiseis lab')",
)


@dataclass(frozen=True, eq=False, repr=False)
class RockReport(Report):
    """The :class:`Report` of :func:`read_rocks` and :func:`describe_rocks`.

    Attributes
    ----------
    medium
        One rock for each row, with NaN for what is missing or impossible.
    """

    medium: Medium


def describe_rocks(names: str | Iterable[str] | None = None) -> RockReport:
    """The full table for one, several or all of the rocks in Thomsen's (1986) table.

    Examples
    --------
    >>> describe_rocks("dog creek").table[["sample", "c33 (GPa)"]]
                sample  c33 (GPa)
    0  Dog Creek shale    7.03125
    """
    rows = [
        find_rock(name) for name in as_list(rock_names() if names is None else names)
    ]
    medium = rocks()[rows]
    table = {"sample": [rock_names()[row] for row in rows]}
    table |= result_columns(_values(medium)) | {"note": [""] * len(rows)}
    return RockReport(pd.DataFrame(table), (), None, medium)


def read_rocks(
    file: File,
    *,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> RockReport:
    """Complete a table of Thomsen parameters or stiffnesses, as ``tiseis rock`` does.

    Where a row has both, the speeds and anisotropies are used, and a stiffness that
    differs from them by over 10% is noted. An impossible rock is noted too, and keeps
    only what the file gave. A file that cannot be read is a ``ValueError`` that names
    the row, the column and the cure. Each flag that it names is a keyword here.

    Parameters
    ----------
    file
        A CSV, text or xlsx file.
    sheet
        A workbook's sheet, by name or number from 1. By default the first that fits.
    unit
        One or more units, such as ``"ft/s"``. Each is for the columns of its kind that
        name none or, if all name one, for all.
    column
        Headers that are not recognized, by the name to read them as:
        ``{"vp0": "fast"}``. The name ``"ignore"`` hides a column.
    decimal
        The decimal mark, ``"."`` or ``","``, where the file leaves it in doubt.

    Examples
    --------
    >>> report = read_rocks(ti.example_file("rocks.csv"))
    >>> report.medium.eta.round(3)[:2]
    array([0.138, 0.114])
    """
    table = Table(file, LAYOUT, Options(sheet, unit, column, decimal))
    named = labels.sample_names(table)
    names, continued = named or ([f"row {n}" for n in table.rows], [False])
    given = {
        name: table.values(name, like="" if name == lead else lead)
        for group in (_THOMSEN[:2], _THOMSEN[2:], (*_STIFFNESSES, "c12"), ("rho",))
        for lead in [next((name for name in group if name in table.roles), "")]
        for name in group
    }
    given["rho"] = labels.carried(given["rho"], continued)
    given["c66"] = _either(given["c66"], (given["c11"] - given.pop("c12")) / 2)
    note = table.one("note")
    notes = [cell.split("; ") for cell in table.text(note)] if note else None
    notes = notes or [[] for _ in names]
    with np.errstate(all="ignore"):
        values, medium = _completed(given, notes)

    results = result_columns(values)
    results["note"] = ["; ".join(dict.fromkeys(filter(None, row))) for row in notes]
    conditions = labels.distinct(table.all("condition") + table.all("depth"))
    copies = labels.copied({c.header: table.labels(c) for c in conditions}, results)
    for words, what in ("no stable rock", "no stable rock"), ("differs", "a conflict"):
        if rows := [i for i, text in enumerate(results["note"]) if words in text]:
            table.notices.append(f"{table.in_rows(rows)}: {what}; see the note")
    frame = pd.DataFrame({"sample": names} | copies | results)
    return RockReport(frame, table.finish(), source_of(file), medium)


def _either(first: Array, second: Array) -> Array:
    return np.where(np.isnan(first), second, first)


def _values(medium: Medium) -> dict[str, Array]:
    names = (*_THOMSEN[:2], "rho", *_THOMSEN[2:], *_STIFFNESSES, *_DERIVED)
    return {name: getattr(medium, name) for name in names}


def _completed(
    given: dict[str, Array], notes: list[list[str]]
) -> tuple[dict[str, Array], Medium]:
    """All values of each row, and its rock. Remarks are added to `notes`."""

    def note(rows: np.ndarray, text: str) -> None:
        for i in np.flatnonzero(rows):
            notes[i].append(text)

    # A stiffness and its speed give the density. With none, any will do for a while.
    rho = _either(given["rho"], given["c33"] / given["vp0"] ** 2)
    has_speed = ~np.isnan(given["vp0"])
    dense, rho = ~np.isnan(rho), _either(rho, np.array(_ANY_DENSITY))
    axial = {"c33": given["vp0"], "c44": given["vs0"]}
    stiff = {name: given[name] for name in _STIFFNESSES}
    for name, speed in axial.items():
        usable = dense | np.isnan(given["c11"] + 0 * speed)
        stiff[name] = _either(given[name], np.where(usable, rho * speed**2, np.nan))
    by_stiffness = unchecked(*stiff.values(), rho)
    thomsen = {n: _either(given[n], getattr(by_stiffness, n)) for n in _THOMSEN}
    # Thomsen's parameters do not hold the sign of c13 + c44, so keep it if it is given.
    direct = np.isnan([given[name] for name in _THOMSEN]).all(axis=0)
    direct |= given["c13"] + given["c44"] < 0

    def build(rows: slice | int, invalid: Invalid) -> tuple[Medium, ...]:
        makers = (Medium.from_thomsen, thomsen, ~direct), (Medium, stiff, direct)
        return tuple(
            make(
                **{n: np.where(mine, v, np.nan)[rows] for n, v in values.items()},
                rho=rho[rows],
                invalid=invalid,
            )
            for make, values, mine in makers
        )

    first, second = build(slice(None), "nan")
    rock = unchecked(*np.where(direct, fields(second), fields(first)))
    impossible = np.isnan(rock.rho)
    for i in np.flatnonzero(impossible):
        try:
            build(int(i), "raise")
        except ValueError as error:
            notes[i].append(f"no stable rock: {str(error).partition(': got')[0]}")

    values = _values(rock)
    anisotropy = 1 + 2 * thomsen["epsilon"], 1, np.sqrt(1 + 2 * thomsen["delta"])
    acoustic = unchecked(*anisotropy, 0, 0, 1)  # η needs no speed
    values["eta"] = np.where(impossible, np.nan, _either(values["eta"], acoustic.eta))
    for name in "rho", *(_STIFFNESSES):
        values[name] = np.where(dense | direct & (name != "rho"), values[name], np.nan)
    for name in _THOMSEN[:2]:
        values[name] = np.where(dense | has_speed, values[name], np.nan)
    for name in _STIFFNESSES:
        scale = given["c33"] if name == "c13" else given[name]
        differs = abs(values[name] - given[name]) > 0.1 * scale
        note(differs, f"the file's {name} differs by over 10% from that of the speeds")
    for name, value in given.items():
        values[name] = _either(values[name], value)
    for name in "rho", *_THOMSEN:
        is_lost = np.isnan(values[name]) & ~impossible
        note(is_lost & (dense | (name not in _THOMSEN[:2]) | has_speed), f"no {name}")
    known = (np.where(impossible, np.nan, values[name]) for name in FIELDS)
    return values, unchecked(*known)
