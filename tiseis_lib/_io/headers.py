"""What a column's header says: its role in the table, and its unit."""

import functools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from .units import Quantity, Unit
from .words import clean, folded, key, words

# Words that may stand beside a name without changing what the column is.
_HARMLESS = frozenset(
    "in of the from to wrt with respect measured observed picked lab dry wet sat "  # noqa: SIM905
    "saturated value values signed md kb rkb df bedding".split()
)
_SYMBOLS = frozenset({"epsilon", "delta", "gamma", "rho", "theta", "eta"})
_COPY = re.compile(r":(\d+)\b")  # "DT:2" is the second curve named DT, and not DT2
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# In brackets, as in "Angle (deg, 0 = normal to bedding)", this is no name or unit.
_LEGEND = re.compile(
    r"\b9?0\s*(deg)?\s*(=|:|is)\s*(parallel|normal|perpendicular) (to )?(the )?"
    r"(bedding|layering|foliation)|\b(core|plug) axis to (the )?bedding(?=\s*[)\]])"
)
SD = r"(?:sd|std|stdev|stddev|se|err|error|sigma|unc|uncertainty|standard(?:error|deviation))"  # noqa: E501


@dataclass(frozen=True, eq=False)  # quick to hash, as a key of `recognized`
class Role:
    """A kind of column.

    `names` are patterns for the header's words run together, without the unit, from
    the best to the weakest. A role with no quantity holds text. A `loose` one is
    known by a pattern anywhere in the header. A description that fits `denied` is of
    something else. Cells that fit `words` may stand among its numbers.
    """

    name: str
    names: tuple[str, ...]
    quantity: Quantity | None = None
    loose: bool = False
    needs_unit: bool = False
    denied: str = "(?!)"
    words: str = ""


@dataclass(frozen=True)
class Layout:
    """A kind of table: its roles, whether some of them suffice, and what would.

    Of several tables in a file, one whose roles `prefer` accepts comes first. `idle`
    gives the columns of a header that its other columns leave without a use. With
    `matrices`, a file may hold 6 × 6 stiffnesses in place of a table.
    """

    roles: tuple[Role, ...]
    suffice: Callable[[set[str]], bool]
    needs: str
    prefer: Callable[[set[str]], bool] = bool
    idle: Callable[[list["Column"]], list["Column"]] = lambda columns: []
    matrices: bool = False
    chosen: tuple[tuple[str, str], ...] = ()  # headers, and the names to read them as
    by_place: bool = False  # whether a number among those headers is a place


@dataclass(frozen=True)
class Column:
    """A column, and what its header was taken to mean."""

    header: str
    index: int = 0
    role: str = ""
    name: str = ""  # the words that matched
    rank: int = 0  # of the pattern that matched; −1 if the user chose it
    quantity: Quantity | None = None
    unit: Unit | None = None
    strange: str = ""  # words in place of a unit; or a description that denies the name
    words: str = ""

    def is_word(self, cell: str) -> bool:
        """Whether the cell is a word that this column has in place of a number."""
        return bool(self.words and re.fullmatch(self.words, key(cell)))


def place_of(wanted: str) -> int | None:
    """The index of the column, if the user's word for it is a number from 1."""
    return int(wanted) - 1 if re.fullmatch(r"\s*[1-9][0-9]{0,5}\s*", wanted) else None


def is_called(header: str, wanted: str) -> bool:
    """Whether the user means this header, which they may give without its unit."""
    if clean(header) == clean(wanted):
        return True
    header, wanted = (
        _COPY.sub(r" copy \1", t.removesuffix(":1")) for t in (header, wanted)
    )
    return (key(wanted) or None) in (
        key(header),
        key(_BRACKETS.sub("", folded(header))),
    )


def columns_under(
    cells: Sequence[str], layout: Layout, descriptions: Sequence[str] = ()
) -> list[Column]:
    """The columns under a row of headers. Only a LAS file has descriptions."""
    described = dict(enumerate(descriptions))
    return [
        _chosen(header, i, layout) or _named(header, i, layout, described.get(i))
        for i, header in enumerate(map(clean, cells))
    ]


def _chosen(header: str, index: int, layout: Layout) -> Column | None:
    """The column as the user says to read it, if they say so."""
    for wanted, name in layout.chosen:
        place = place_of(wanted) if layout.by_place else None
        if is_called(header, wanted) if place is None else place == index:
            header = header or name
            if not name:
                return Column(header, index, rank=-1)
            unit = " ".join(f"({b})" for b in _BRACKETS.findall(folded(header))[-1:])
            column = recognized(f"{name} {unit}", layout)
            column = column if column.role else recognized(name, layout)
            if column.unit is None and column.quantity:  # as in "fast_km_s"
                ends = ("".join(words(header)[i:]) for i in range(1, 9))
                found = next(filter(None, map(column.quantity.unit, ends)), None)
                column = replace(column, unit=found)
            return replace(column, header=header, index=index, rank=-1)
    return None


def _named(header: str, index: int, layout: Layout, description: str | None) -> Column:
    """The column as its header names it, unless its description denies that."""
    name = header if description is None else _COPY.sub("", header)
    column = recognized(name, layout)
    denials = (role.denied for role in layout.roles if role.name == column.role)
    if description and any(re.search(d, folded(description)) for d in denials):
        return Column(header, index, strange=description)
    return replace(column, header=header, index=index)


@functools.lru_cache(maxsize=4096)
def recognized(header: str, layout: Layout) -> Column:
    """The first role that the header fits, or a column with none."""
    if len(header) > 120 or not re.search(r"[^\W\d_]|[±%⍴]", header):
        return Column(header)
    # Each word, with the number of the bracket that it is in, or 0.
    parts = enumerate(_BRACKETS.split(_LEGEND.sub("", folded(header))))
    tokens = [(word, i * (i % 2)) for i, part in parts for word in words(part)]
    if len(tokens) > 14:
        return Column(header)
    for role in layout.roles:
        if role.loose:
            if re.search(role.names[0], key(header)):
                return Column(header, role=role.name)
            continue
        readings = list(_readings(tokens, role))
        for rank, pattern in enumerate(role.names):
            for name, unit, strange in readings:
                if re.fullmatch(pattern, name):
                    meaning = role.name, name, rank, role.quantity, unit, strange
                    return Column(header, 0, *meaning, role.words)
    return Column(header)


def _readings(
    tokens: list[tuple[str, int]], role: Role
) -> Iterator[tuple[str, Unit | None, str]]:
    """Each way to split the words into a name, a unit and a rest, likeliest first."""
    cuts: list[tuple[list[tuple[str, int]], Unit | None, int]] = []
    if role.quantity:
        for length in range(min(len(tokens) - 1, 4), 0, -1):
            for start in range(len(tokens) - length, 0, -1):
                end = start + length
                if found := role.quantity.unit(
                    "".join(w for w, _ in tokens[start:end])
                ):
                    cuts.append((tokens[:start] + tokens[end:], found, start))
    if not role.needs_unit:
        cuts.append((tokens, None, 0))
    for rest, unit, start in cuts:
        yield "".join(word for word, _ in rest), unit, ""
        rest = [token for token in rest if token[0] not in _HARMLESS]
        yield "".join(word for word, _ in rest), unit, ""
        # What is left in brackets is a remark, an unknown unit, or the symbol itself.
        name = [w for w, inside in rest if not inside or w[0].isdigit() or w == "deg"]
        aside = [(w, inside) for w, inside in rest if inside and w not in name]
        strange = [w for w, inside in aside if not unit or inside == tokens[start][1]]
        if not any(re.fullmatch(SD, word) for word, _ in aside):
            yield "".join(name), unit, " ".join(strange)
            outside = "".join(w for w, inside in rest if not inside and not unit)
            yield outside, None, " ".join(w for w, inside in rest if inside)
        if len(aside) == 1 and aside[0][0] in _SYMBOLS:
            yield aside[0][0], unit, ""
