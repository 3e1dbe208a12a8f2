"""What the text around a stiffness matrix says: its unit, name and density."""

import bisect
import re

from .._notes import Note
from .files import Grid
from .headers import Layout, recognized
from .units import DENSITY, STIFFNESS
from .words import folded, in_rows, key, quoted, refusal

Line = tuple[int, str]  # its number, and its text

_OF_THE_ROCK = "bulk|dry|wet|sat|saturated|rock|sample|mass"  # and not of its brine
# Any word before the name, the name, the first number that is no part of a unit, and
# what follows.
_DENSITY = re.compile(
    r"\b(?:([a-z]+)[ _]+)?((?:dens|rho|dichte).{0,40}?)(?<![\w^.−-])"
    r"(-?\d+(?:[ .,]\d+)*(?:e\+?\d+)?)(?: *sd *[\d.,]+)?[\s,;|]*([^,;|]*)"
)
_END_OF_TITLE = re.compile(rf"(?i)\b(({_OF_THE_ROCK})[ _])?(dens|rho|dichte)|ρ")
_UNIT = re.compile(r"((?:\d|pressure|stress)\W{0,3})?\b([a-z]+)\b")
_POWER = re.compile("(?<=10)[¹²³⁴-⁹]")
_OTHER_FORM = re.compile(
    r"kelvin|mandel|complian|normali[sz]ed|\b[as]_?\{?ij|\bc\w{0,3} ?/ *rho"
    r"|m\^?2 ?/? ?s|m ?/ ?s\)\^?2|1 ?/ ?[gtm]?pa\b|pa ?\^?[-−]1"
    r"|(?<![\w.])1(\.0*)?e\+?\d+|10 ?(\^|star +star) ?\d+|[×x] ?10+\b"  # a factor
    r"|\b(dyne?s?|tpa|(k|mm)psi|[km]si)\b"
)


def unit(lines: list[Line], place: str) -> str:
    """The stiffness's unit in brackets, if the text names one. "50 MPa" does not."""
    found: dict[str, int] = {}
    for number, line in lines:
        if other := _OTHER_FORM.search(folded(_POWER.sub(r"^\g<0>", line))):
            fault = (
                f"{quoted(other[0])} tells of another form, or a factor. Give "
                "the stiffness in Voigt's form and in GPa, and remove those words"
            )
            raise refusal("meaning", place, fault, number)
        for amount, word in _UNIT.findall(folded(line)):
            if not amount and (len(word) > 2 or word == "pa") and STIFFNESS.unit(word):
                found.setdefault(word, number)
    if len(found) > 1:
        fault = f"the text names {' and '.join(found)}. Keep only the stiffness's unit"
        raise refusal("unit", place, fault, max(found.values()))
    return "".join(f" ({word})" for word in found)


def names_and_densities(
    lines: list[Line], matrices: list[list[int]], grid: Grid, layout: Layout
) -> tuple[list[str], list[str]]:
    """A name is the first line above its matrix. Densities lie as the first does.

    Each matrix is given by the numbers of its rows.
    """
    starts = [matrix[0] for matrix in matrices]
    inside = {number for matrix in matrices for number in matrix}
    names, densities = [""] * len(starts), [""] * len(starts)
    is_above, unused, between = None, [], []
    for number, line in lines:
        below = bisect.bisect(starts, number)
        if density := _density(line, layout):
            is_above = not below if is_above is None else is_above
            owner = below if is_above and number not in inside else below - 1
            if owner == len(starts) or densities[owner]:
                fault = "a second density for one matrix. Give each matrix just one"
                raise refusal("meaning", grid.place, fault, number)
            densities[owner] = density
            if not is_above and number not in inside:
                between.append(number)
            line = _END_OF_TITLE.split(line)[0]
        title = line.lstrip("#/%,;| ").rstrip(",;:|( ")
        is_free = below < len(starts) and number not in inside and not names[below]
        if is_free and re.search(r"[^\W\d_]", title) and not _is_unit(title):
            names[below] = title
        elif re.search(r"\d", title) and number not in inside:
            unused.append(number)
    if between and not densities[-1]:
        fault = "this density may be for the matrix above it or the one below"
        raise refusal("meaning", grid.place, f"{fault}. Give each one", between[0])
    if unused:
        grid.notices.append(Note(f"{in_rows(unused)}: left out", "left out", unused))
    if not all(densities):
        text = "for the speeds, give each matrix a line such as 'density 2400 kg/m3'"
        grid.notices.append(Note(text, "missing"))
    return [name or f"matrix {i}" for i, name in enumerate(names, 1)], densities


def _density(line: str, layout: Layout) -> str:
    """The rock's density, if the line gives it, as a cell with its unit."""
    for before, name, number, after in _DENSITY.findall(folded(line)):
        column = recognized(name, layout)
        if column.role == "rho" and before in ("", *_OF_THE_ROCK.split("|")):
            named = column.unit or DENSITY.unit(key(after))
            return f"{number} {named.name if named else column.strange}".strip()
    return ""


def _is_unit(line: str) -> bool:
    """Whether the line gives the unit alone, as "GPa" and "units: GPa" do."""
    return bool(STIFFNESS.unit(re.sub("^(units?)?(in)?", "", key(line))))
