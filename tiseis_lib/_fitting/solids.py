"""Rocks of any symmetry, from rows that give nine or more stiffnesses."""

from collections import defaultdict

import numpy as np

from .._base.inputs import Array
from .._general.mirrors import ROUNDING, find_mirror_planes
from .._general.solid import Solid, upright
from .._general.tensors import ORTHORHOMBIC
from .._notes import Note, kind_of
from .._physics.medium import Medium, fields, unchecked
from .completion import ANY_DENSITY, EQUALS, STIFFNESSES, completed, unusual

TSVANKIN = (
    *("epsilon1", "epsilon2", "delta1", "delta2", "delta3", "gamma1", "gamma2"),
    *("eta1", "eta2", "eta3"),
)
ANGLES = ("tilt", "azimuth", "twist")
# Each entry of the upper triangle, by its name.
ENTRIES = {f"c{i + 1}{j + 1}": (i, j) for i in range(6) for j in range(i, 6)}
OFF = [name for name, at in ENTRIES.items() if not ORTHORHOMBIC[at]]
_MOST_DEPARTURE = 0.01  # from orthorhombic symmetry, if aligned values are to be given


def completed_in_any_symmetry(
    given: dict[str, Array], notes: list[list[Note]]
) -> tuple[dict[str, Array], Medium, list[Solid | None]]:
    """As `completed`, with Tsvankin's parameters and a `Solid` where they exist.

    A row whose stiffnesses deny a vertical axis gets no Thomsen parameters. If its
    mirror planes are oblique, it also gets its parameters in their axes.
    """
    c = np.empty((len(notes), 6, 6))
    for name, (i, j) in ENTRIES.items():
        c[:, i, j] = c[:, j, i] = given[name]
    c[:, ~ORTHORHOMBIC] = np.nan_to_num(c[:, ~ORTHORHOMBIC])
    whole, shares = np.isfinite(c).all(axis=(1, 2)), _shares(c)
    vti = {name: value for name, value in given.items() if name not in OFF}
    remarks = [list[Note]() for _ in notes]
    off = np.fmax.reduce(shares[:, ~ORTHORHOMBIC], axis=1)
    values, medium = completed(vti | {"off": off}, remarks)
    lower = np.array(["not vti" in map(kind_of, row) for row in remarks])

    rho = np.where(np.isnan(given["rho"]), c[:, 2, 2] / given["vp0"] ** 2, given["rho"])
    kept = given | {"rho": rho}
    values = {n: np.where(lower, kept.get(n, np.nan), v) for n, v in values.items()}
    if whole.any():
        for name, (i, j) in ENTRIES.items():
            if name not in STIFFNESSES and (name not in OFF or c[:, i, j].any()):
                values[name] = np.where(whole, c[:, i, j], given[name])
        values |= {name: np.full(len(notes), np.nan) for name in TSVANKIN}
    solids: list[Solid | None] = [None] * len(notes)
    own_axes = defaultdict[str, Array](lambda: np.full(len(notes), np.nan))
    for i in np.flatnonzero(whole).tolist():
        try:
            solid = Solid(stiffness=c[i], rho=np.nan_to_num(rho[i], nan=ANY_DENSITY))
        except ValueError as error:
            if lower[i]:
                remarks[i] = [Note(f"no stable rock: {kind_of(error)}", "unstable")]
            continue
        for name in TSVANKIN:
            values[name][i] = getattr(solid, name)
        solids[i] = solid if np.isfinite(rho[i]) else None
        if lower[i]:
            remarks[i] = _enter_speeds(solids[i], values, i)
        if off[i] > ROUNDING:
            aligned, note = _in_own_axes(solid, shares[i], np.isfinite(rho[i]))
            remarks[i].append(note)
            for name, value in aligned.items():
                own_axes[f"aligned_{name}"][i] = value
        remarks[i] += _departures(c[i], lower[i])
    for row, new in zip(notes, remarks, strict=True):
        row += new
    values |= own_axes
    return values, unchecked(*np.where(lower, np.nan, fields(medium))), solids


def _shares(c: Array) -> Array:
    """The size of each entry, over the geometric mean of its two diagonal entries."""
    diagonal = np.diagonal(c, axis1=1, axis2=2)
    twins = diagonal[:, [1, 0, 0, 4, 3, 3]]  # to stand in for a missing one
    roots = np.sqrt(np.where(np.isnan(diagonal), twins, diagonal))
    return abs(c) / (roots[:, :, None] * roots[:, None, :])


def _enter_speeds(solid: Solid | None, values: dict[str, Array], i: int) -> list[Note]:
    """Put the vertical speeds in a row of lower symmetry, and return its notes."""
    text = "not TI about x3, so Tsvankin's parameters take the place of Thomsen's"
    notes = [Note(text, "not vti")]
    if solid is None:
        return [*notes, Note("no rho", "missing")]
    for name in "vp0", "vs0":
        typed, values[name][i] = values[name][i], getattr(solid, name)
        if abs(typed / values[name][i] - 1) > 0.05:
            text = f"the file's {name}, {typed:.0f} m/s, is not that of its stiffnesses"
            notes.append(Note(text, "conflict"))
    return notes + unusual({name: values[name][i] for name in ("vp0", "rho")})


def _in_own_axes(
    solid: Solid, shares: Array, has_rho: bool
) -> tuple[dict[str, Array | float], Note]:
    """The values in the axes of any oblique mirror planes, and a note on the axes."""
    name = max(OFF, key=lambda name: shares[ENTRIES[name]])
    text = (
        f"{name} is {shares[ENTRIES[name]]:.1%} of its diagonal entries, so the "
        "coordinate planes are not all mirror planes, and the parameters"
    )
    angles = find_mirror_planes(solid.kelvin, _MOST_DEPARTURE)
    if angles.departure > _MOST_DEPARTURE:
        text += " describe the rock only in part, and no axes were found that mend that"
        return {}, Note(text, "not orthorhombic")
    text += " mislead: use the aligned ones"
    if angles.departure > ROUNDING:
        text += f", which leave out {angles.departure:.1%} of the stiffness"
    aligned = upright(solid, angles)
    values = {n: getattr(angles, n) for n in ANGLES}
    values |= {n: getattr(aligned, n) if has_rho else np.nan for n in ("vp0", "vs0")}
    values |= {n: getattr(aligned, n) for n in TSVANKIN}
    return values, Note(text, "not orthorhombic")


def _departures(c: Array, is_lower: bool) -> list[Note]:
    """Notes on a matrix that is not quite VTI, or is like no rock's."""
    notes = []
    for name in "c22", "c55":
        twin = EQUALS[name]
        if not is_lower and abs(c[ENTRIES[name]] / c[ENTRIES[twin]] - 1) > ROUNDING:
            text = f"{name} is not quite {twin}, and Thomsen's parameters use {twin}"
            notes.append(Note(text, "not vti"))
    if is_lower and c.diagonal()[3:].max() >= c.diagonal()[:3].min():
        text = "a shear stiffness is as large as c11, c22 or c33: is that right?"
        notes.append(Note(text, "meaning"))
    return notes
