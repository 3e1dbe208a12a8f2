"""The columns that several kinds of table share, and the ways of reading them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .._base.inputs import Array
from .._io import labels
from .._io.files import File
from .._io.headers import Column, Layout, Role
from .._io.table import Table
from .._io.units import ANISOTROPY, DENSITY, SPEED
from .._io.words import quoted, words
from .._notes import Note, argument, kind_of
from .._physics.medium import ANISOTROPIES
from .report import progress

SAMPLE = Role(
    "sample",
    (
        r"samples?(name|id|no|nr|number|label|code|formations?)?",
        r"(rock|specimen|plug|core)s?(name|id|no|nr|number)?|name|probe|muestra",
        r"id|label|formations?|lithology|material|rocktype|[eé]chantillon",
    ),
)
_RHO = r"(bulk)?(density|rho|dens?)(rho|b|bulk)?|rhoz|dichte|densit[eé]|densidad"
RHO = Role("rho", (_RHO,), DENSITY)
CONDITION = Role(
    "condition",
    (
        r"pressure|stress|temperatur|saturation|druck$|(mpa|kpa|psi|bar|degc|degf)$"
        r"|^(p|t|temp|p[cpe]|peff|pconf|pdiff|ppore|confining|sw|sg|sat)(percent|[ck])?$"
        r"|^(cp|pp|nc[sp]|nob|sigma([13]|c|eff)|(axial)?load(kn)?)$"
        r"|^((pore)?fluid|state|conditions?)$",
    ),
    loose=True,
)
_AXIAL = r"(vertical|axial)?(v{0}|{0}(wave)?(velocity|speed))(0(deg)?|vertical)?|{1}0"
VP0 = Role("vp0", (_AXIAL.format("p", "alpha") + "|vpv",), SPEED)
VS0 = Role("vs0", (_AXIAL.format("s", "beta"), r"vs[vh]0(deg)?"), SPEED)
NOTE = Role("note", ("notes?",))
WELL = Role("well", ("(well|wellbore|borehole)(name|id|no)?|uwi",))
LAYER = Role(
    "layer",
    (
        "(layer|formation|zone|marker|horizon|surface|top|pick)s?(name)?|name|fm|lithology",
    ),
)
DEPTH_LABEL = Role("depth", (r"^(sample|core|plug)?(depth|dept|tvd)",), loose=True)
_OTHER = r"^(?!.*(thomsen|aniso)).*(gamma.?ray|transit|delta.?t\b|dielectric|strain)"
ANISOTROPY_ROLES = tuple(
    Role(n, (rf"(thomsens?)?({n}|{n[:3]})(thomsen)?",), ANISOTROPY, denied=_OTHER)
    for n in ANISOTROPIES
)
ETA = Role("eta", ("eta",), ANISOTROPY)


def hide() -> str:
    """The cure for a column that must not be read."""
    return f"hide it with {argument('column', {'ignore': 'HEADER'})}"


def require_one_well(table: Table) -> None:
    """Refuse a table that holds several wells."""
    for wells in table.all("well")[:1]:
        cells = table.text(wells)
        for name in [name for name in dict.fromkeys(cells) if name][1:2]:
            fault = f"a second well, {quoted(name)}, starts here. Give each a file"
            raise table.refuse("meaning", fault, wells, cells.index(name))


@contextmanager
def second_table(main: Table, name: str, file: File, layout: Layout) -> Iterator[Table]:
    """The table in the file that the argument `name` gives. Its notices go to `main`.

    The reader's other arguments, such as its units, do not apply to it.
    """
    try:
        table = Table(file, layout, None, (), None, None, progress("reading"))
        yield table
    except ValueError as error:
        if kind_of(error) not in ("unit", "header"):
            raise
        text = f"{error}. No argument reaches the file of {argument(name)}, though"
        text += ", so mend its headers"
        raise ValueError(Note(text, kind_of(error), error.args[0].rows)) from None
    for note in table.finish():
        main.notices.append(Note(f"in the {name}, {note}", note.kind, note.rows))


def values_alike(table: Table, roles: Sequence[str]) -> dict[str, Array]:
    """The numbers for each role. A column with no unit is read like the first one."""
    lead = next((role for role in roles if role in table.roles), "")
    return {r: table.values(r, like="" if r == lead else lead) for r in roles}


def state(text: str) -> str:
    """Whether the words say "dry" or "wet". It is empty if they say neither."""
    found = " ".join(words(text))
    wet = re.search(r"\b(wet|sat|saturated|brine|water)\b", found)
    return "dry" if re.search(r"\bdry\b", found) else "wet" if wet else ""


def row_conditions(
    table: Table, columns: list[Column], continued: list[bool]
) -> dict[Column, list[str]]:
    """The cells of these columns, in a table that has a whole rock in each row.

    A row that takes its name from the row above takes any blank condition too, since
    both were merged cells. A blank beside a typed name stays blank.
    """
    runs = np.cumsum(np.logical_not(continued)).tolist()
    return {c: labels.filled_down(table, c, table.labels(c), runs) for c in columns}


def _states(table: Table, speeds: str, names: list[str]) -> list[str]:
    """Each row's state, as the `speeds` say, or else as its conditions do.

    A blank repeats the cell above, but never that of another sample.
    """
    conditions = [table.text(column) for column in table.all("condition")]
    for cells in conditions:
        for i in range(1, len(cells)):
            if not cells[i] and names[i] == names[i - 1]:
                cells[i] = cells[i - 1]
    rows = zip(table.rows, *conditions, strict=True)
    return [state(speeds) or state(" ".join(cells)) for _, *cells in rows]


def densities(
    table: Table,
    speeds: str,
    names: list[str],
    continued: list[bool],
    has_conditions: bool,
) -> tuple[Array, list[list[Note]]]:
    """Each row's density, for its state or that of the `speeds`; and the row's notes.

    A row that takes its name from the row above takes any missing density too.
    """
    rho, notes = table.values("rho"), [list[Note]() for _ in table.rows]
    columns = {state(c.header): c for c in reversed(table.all("rho"))}
    own = {s: table.numbers(c) for s, c in columns.items() if s and len(columns) > 1}
    first = table.one("rho")
    if first and first.rank >= 0 and any(columns):  # the user has not chosen one
        states = _states(table, speeds, names)
        usual, cure = state(first.header), argument("column", {"rho": first.header})
        text = f"{quoted(first.header)} may not be the density in this state"
        text += f", so it is left out: {cure} uses it"
        has_other_state = bool(own or set(states) - {"", usual})
        for i, said in enumerate(states):
            if said in own:
                rho[i] = own[said][i]
            elif usual and said != usual and has_other_state:
                rho[i] = np.nan
                notes[i].append(Note(text, "meaning"))
    for i in np.flatnonzero(continued).tolist():
        what = "name and density are those" if np.isnan(rho[i]) else "name is that"
        rho[i] = rho[i - 1] if np.isnan(rho[i]) else rho[i]
        if not has_conditions:  # in a series of pressures, that is the usual layout
            notes[i].append(Note(f"the {what} of the row above", "assumed"))
    return rho, notes
