"""A laboratory's directions, in numbers or in words, as angles from the axis."""

import re

import numpy as np

from ..._base.inputs import Array
from ..._io import labels
from ..._io.headers import Column
from ..._io.table import Table
from ..._io.words import key, quoted, words
from ..._notes import argument
from .layout import PLANE, PLANES, RELATION, meaning


def angles_in(
    table: Table, column: Column, bedding: bool, is_stated: bool, samples: list[str]
) -> Array:
    """The angle of each row. `is_stated` is whether the user gave its origin."""
    typed = table.numbers(column, plausible=_spans_degrees)
    angles, assumed = 90 - typed if bedding else typed, []
    cells = table.text(column)
    for i, cell in enumerate(cells):
        if not column.is_word(cell):
            continue
        word = key(cell)
        if word.startswith("45"):
            angles[i] = 45
            continue
        if not re.search(RELATION, word):
            angles[i] = 90.0 * (word[0] == "h")
            assumed.append(i)
            continue
        origin = re.search(f"{PLANE}|axis", word)
        if not (origin or bedding or is_stated or "axis" in words(column.header)):
            cures = " or ".join(argument("angle_from", x) for x in ("bedding", "axis"))
            fault = f"{quoted(cell)} may be to the bedding or to the axis. Give {cures}"
            raise table.refuse("meaning", fault, column, i)
        to_bedding = origin[0] != "axis" if origin else bedding
        angles[i] = 90.0 * (("parallel" in word) == to_bedding)
    if assumed:
        text = "vertical is read as along the symmetry axis, and horizontal as across"
        table.remark(column, "assumed", text)
    if any(map(column.is_word, cells)):  # a plug's name may be merged over its rows
        angles = angles[labels.last_given(table, column, samples)]
    return angles


def refuse_if_pressures(table: Table, columns: list[Column]) -> None:
    """Bare numbers in headers, as in Vp10 and Vp20, may be pressures and not angles."""
    bare = (meaning(c.name)[1] for c in columns if "deg" not in c.name)
    found = np.array([float(n) for n in bare if n[:1].isdigit()] or [0])
    has_axis = found.size == 1 or (found % 90 == 0).any()
    is_whole = (found.min(), found.max()) in ((0, 90), (0, 180))
    if not (is_whole or (has_axis and (found % 7.5 == 0).all())):
        fault = (
            "the headers' numbers may be pressures or angles. Give each pressure a row "
            f"or, for angles, give {argument('angle_from', 'axis')}"
        )
        raise table.refuse("meaning", fault, columns[-1])


def _spans_degrees(degrees: Array) -> bool:
    """Radians that are read as degrees all lie within π of the axis."""
    return bool(3.2 < np.nanmax(abs(degrees)) <= 360)


def _stated_angle(column: Column) -> float | None:
    """The angle from the axis, if the header says parallel or normal to the bedding."""
    text = " ".join(words(column.header))
    text = re.sub(f"(from|to|with|wrt)( the)? ({PLANE} )?{RELATION}", "origin", text)
    stated = re.search(
        f"{RELATION}( to| with)?( the)? {PLANE}|{PLANE} {RELATION}", text
    )
    return 90.0 * ("parallel" in stated[0]) if stated else None


def angle_of(table: Table, column: Column, bedding: bool) -> float:
    direction, stated = meaning(column.name)[1], _stated_angle(column)
    cure = f"Rename it, as in Vp0, Vsh90 or Vp3deg, or use {argument('column')}"
    if re.fullmatch(RELATION, direction):
        if stated is not None:
            return stated
        fault = f"{direction} may be to the bedding or to the axis. {cure}"
    elif direction in ("1", "2", "3", "11", "22", "33") and "deg" not in column.name:
        fault = f"{direction} may be an index, not an angle. {cure}"
    elif direction in ("vertical", "horizontal"):
        return 90.0 * (direction == "horizontal")
    else:
        angle = 90 - float(direction) if bedding else float(direction)
        if stated is None or angle % 180 != 90 - stated:
            return angle
        fault = (
            f"the words do not fit the angle. Mend them, or {argument('angle_from')}"
        )
    raise table.refuse("meaning", fault, column)


def is_from_bedding(
    table: Table, columns: list[Column], angle_from: str | None
) -> bool:
    def says_bedding(text: str) -> bool:
        found, planes = set(words(text)), set(PLANES)
        if columns[0].role == "angle":
            planes.add("horizontal")
        return bool(found & planes) and not found & {"normal", "axis", "perpendicular"}

    def starts_at_bedding(column: Column) -> bool:
        text, stated = " ".join(words(column.header)), _stated_angle(column)
        # "Vp90, parallel to bedding" counts from the axis, though it names the bedding.
        if stated is not None and column.role.endswith("at_angle"):
            return meaning(column.name)[1] == f"{90 - stated:g}"
        legend = re.search(rf"\b(9?0)( deg)?( is)? {RELATION}", text)
        if stated is not None and legend:
            return float(legend[1]) != 90.0 * (legend[4] == "parallel")
        of_plug = re.search(f"axis to( the)? {PLANE}(?! normal)", text)
        return bool(of_plug) or says_bedding(column.header)

    said = any(map(starts_at_bedding, columns))
    bedding = said if angle_from is None else angle_from == "bedding"
    if bedding or said:
        origin = "bedding" if bedding else "axis"
        who = argument("angle_from", origin) if angle_from else "the header"
        table.notice("assumed", f"angles are read from the {origin}, as {who} says")
    elif angle_from is None:
        text = "angles are read from the symmetry axis"
        if says_bedding(table.titles):
            text += ", though a title speaks of the bedding"
        cure = argument("angle_from", "bedding")
        table.notice("assumed", f"{text} ({cure} changes that)")
    return bedding
