"""The layers of a model, from its table and from any overburden."""

import os
from dataclasses import dataclass, replace

import numpy as np

from ..._base.inputs import Array, Invalid
from ..._fitting.completion import ANY_DENSITY, unusual
from ..._io import units
from ..._io.files import File
from ..._io.headers import Layout, Role
from ..._io.table import Table
from ..._io.words import quoted
from ..._notes import argument, kind_of
from ..._physics.medium import Medium, fields, unchecked
from ..roles import (
    ANISOTROPY_ROLES,
    ETA,
    LAYER,
    NOTE,
    RHO,
    VP0,
    VS0,
    hide,
    second_table,
)
from .anisotropy import anisotropies

LAYOUT = Layout(
    (
        Role("thickness", ("(layer|bed)?thick(ness)?", "h|dz"), units.THICKNESS),
        Role("top", ("top(depth|md|tvd)?|(depth|z)top",), units.DEPTH),
        Role("depth", ("(base|bottom)?(depth|md|tvd|z)|base|bottom",), units.DEPTH),
        VP0,
        replace(VS0, quantity=units.SHEAR_OR_FLUID),
        RHO,
        *ANISOTROPY_ROLES,
        ETA,
        Role("assumed", ("assumedvp0vs0",)),
        replace(LAYER, names=(*LAYER.names, "sample|rock")),
        NOTE,
        Role("logged", ("loggedpercent",)),
    ),
    lambda roles: (
        {"vp0", "vs0"} <= roles and not roles.isdisjoint(("thickness", "top"))
    ),
    "thickness (or top), vp0 and vs0, and perhaps epsilon, delta, gamma and rho "
    "(a log is for 'tiseis log' with blocks)",
)
_CURES = {"vp0": "or make the layers thicker than any gap", "vs0": "with 0 for water"}
_CLOSE = 1.0  # m: tops and thicknesses may differ by so much from rounding
_SLIGHT = 0.01  # of the sum in Dix's rule: a δ of 0.1 there moves vnmo by 0.1%
_DATUM = 50.0  # m: a rig's floor may stand so high above the ground or the sea


@dataclass(frozen=True)
class Layers:
    """Rocks from the top down. A last thickness of NaN is a layer with no base."""

    medium: Medium
    thickness: Array
    names: list[str]
    top: float  # where the file puts the first layer; NaN if it does not say


def read_layers(table: Table, wave: str) -> Layers:
    """The layers of a table, all of which this wave can cross."""
    medium = _rocks(table, wave)
    like = "thickness" if "thickness" in table.roles else "vp0"
    given, top = table.values("thickness", like="vp0"), table.values("top", like=like)
    steps = np.diff(top, append=np.nan)
    for i in np.flatnonzero(abs(steps - given) > np.fmax(_CLOSE, 0.02 * given))[:1]:
        fault = f"the layer is {given[i]:g} m thick, but the next top is {steps[i]:g} m"
        cure = "Mend either, or add the layer that is missing"
        raise table.refuse("conflict", f"{fault} lower. {cure}", table.one("top"), i)
    thickness = np.where(np.isnan(given), steps, given)
    for i in np.flatnonzero(~(thickness[:-1] >= 0))[:1]:
        fault = "this layer has no thickness. Give one, or tops that grow downward"
        raise table.refuse(
            "value", fault, table.one("thickness") or table.one("top"), i
        )
    if "top" not in table.roles and (column := table.one("depth")):
        # Whether these are tops or bases, the first lies below the first layer.
        unit = column.unit or table.unit_of.get(table.all("thickness")[0])
        if unit and unit.size * table.peek(column)[0] > thickness[0] + _CLOSE:
            fault = (
                "by this depth, the model starts below the surface. If these are tops, "
                f"give {argument('column', {'top': column.header})}. If not, add a "
                f"column of tops, or {hide()}"
            )
            raise table.refuse("meaning", fault, column, 0)
    starts = top - np.cumsum(np.append(0, thickness[:-1]))
    kept = thickness != 0
    table.notice("left out", "a layer of no thickness is left out", ~kept)
    names = next(map(table.text, table.all("layer")), [""] * kept.size)
    if column := table.one("note"):
        cells = np.array(table.text(column))
        for cell in list(filter(None, dict.fromkeys(cells.tolist())))[:10]:
            table.notice("meaning", f"a note says {quoted(cell)}", cells == cell)
    for column in table.all("logged"):
        table.text(column)  # a note tells of any gap that matters
    if column := table.one("assumed"):
        text = "the shear speed was assumed, so delta and eta are not the rock's own"
        table.notice("assumed", text, np.array(table.text(column)) != "")
    return Layers(
        medium[kept], thickness[kept], [names[i] for i in np.flatnonzero(kept)],
        next(iter(starts[~np.isnan(starts)]), np.nan),
    )  # fmt: skip


def _rocks(table: Table, wave: str) -> Medium:
    given = {"vp0": table.values("vp0"), "vs0": table.values("vs0", like="vp0")}
    fluid = given["vs0"] == 0
    needed = ["gamma"] if wave == "SHSH" else ["epsilon", "delta"]
    given |= anisotropies(table, needed, fluid)
    # A log leaves empty what its gaps put in doubt, and P still has its vertical time.
    is_log = "logged" in table.roles and wave == "PP"
    for name in ["vp0"] if is_log else ["vp0", "vs0", *needed]:
        for i in np.flatnonzero(np.isnan(given[name]))[:1]:
            cure = _CURES.get(name, "if need be as 0")
            fault = f"this layer has no possible {name}. Fill it in, {cure}"
            raise table.refuse("value", fault, table.one(name), i)
    for i in np.flatnonzero(fluid & (wave != "PP"))[:1]:
        fault = (
            f"vs0 = 0 marks a fluid, and no shear wave crosses one, so {wave} has no"
        )
        cure = f"Remove the layer, or give {argument('wave', 'PP')}"
        raise table.refuse("meaning", f"{fault} time. {cure}", table.one("vs0"), i)
    for i, vp0 in enumerate(given["vp0"]):
        for note in unusual({"vp0": vp0}):
            table.notice(note.kind, note, [i])
    rho = table.values("rho")  # no time depends on it
    given["rho"] = np.where(np.isnan(rho), np.where(fluid, 1000, ANY_DENSITY), rho)

    def solid(rows: slice | int, invalid: Invalid) -> Medium:
        return Medium.from_thomsen(
            **{name: values[rows] for name, values in given.items()}, invalid=invalid
        )

    solids = solid(slice(None), "nan")
    for i in np.flatnonzero(np.isnan(solids.rho) & ~fluid)[:1].tolist():
        try:
            solid(i, "raise")
        except ValueError as error:
            fault = f"no stable rock has this row's values: {kind_of(error)}. Mend them"
            raise table.refuse("unstable", fault, table.one("vs0"), i) from None
    water = Medium.fluid(vp=given["vp0"], rho=given["rho"])
    return unchecked(*np.where(fluid, fields(water), fields(solids)))


def buried(table: Table, model: Layers, overburden: File | float, wave: str) -> Layers:
    """The model under a file of layers, or under one isotropic layer of a speed."""
    if isinstance(overburden, str | os.PathLike):
        with second_table(table, "overburden", overburden, LAYOUT) as own:
            above = read_layers(own, wave)
    elif wave != "PP" or np.ndim(overburden) or not 300 <= overburden <= 9000:
        raise ValueError(
            f"{argument('overburden', overburden)} must be a file of layers or, for "
            "PP, a speed from 300 to 9000 m/s. 0 counts from the first layer"
        )
    else:
        rock = Medium.isotropic(vp=[overburden], vs=overburden / 2, rho=ANY_DENSITY)
        above = Layers(rock, np.array([np.nan]), [""], np.nan)
    thickness, start = above.thickness.copy(), np.nan_to_num(above.top)
    if np.isnan(thickness[-1:]).any():
        thickness[-1] = model.top - start - thickness[:-1].sum()
        if not thickness[-1] > 0:
            fault = (
                "the overburden's last layer must reach down to the model's top, but"
            )
            why = "has no top" if np.isnan(model.top) else f"starts at {model.top:g} m"
            cure = "Give the overburden as a file, with every thickness"
            raise table.refuse("argument", f"{fault} the model {why}. {cure}")
        text = f"the overburden's last layer is {thickness[-1]:g} m thick, to reach"
        table.notice("assumed", f"{text} the model's top at {model.top:g} m")
    # With no top of its own, the overburden may start at another datum than the log's.
    base, datum = start + thickness.sum(), _DATUM * np.isnan(above.top)
    if model.top - base > max(datum, 0.02 * base, _CLOSE):
        fault = (
            f"the overburden ends at {base:g} m, but the model starts at {model.top:g}"
        )
        cure = (
            "Leave its last thickness blank or, if the survey has another datum, give "
            f"its first layer a top of {model.top - thickness.sum():g} m"
        )
        raise table.refuse("conflict", f"{fault} m. {cure}")
    return Layers(
        unchecked(*np.hstack([fields(above.medium), fields(model.medium)])),
        np.append(thickness, model.thickness),
        above.names + model.names,
        model.top - thickness.sum(),
    )


def across_gaps(table: Table, layers: Layers) -> Layers:
    """The layers, with any slight ones that have only a P speed made isotropic.

    Any other such layer leaves the PP moveout unknown from there down.
    """
    medium, weight = layers.medium, layers.thickness * layers.medium.vp0
    unknown = np.isnan(medium.eta)
    if not unknown.any():
        return layers
    slight = unknown & (np.cumsum(weight * unknown) <= _SLIGHT * np.cumsum(weight))
    if slight.any():
        text = "layers that a gap left with only a P speed count as isotropic, while"
        table.notice("assumed", f"{text} they are under {_SLIGHT:.0%} of the whole")
    for depth in layers.thickness.cumsum()[unknown & ~slight][:1]:
        text = f"a gap in the log leaves results empty from {depth:g} m down"
        table.notice("missing", f"{text}. Thicker layers would bridge it")
    plain = Medium.isotropic(vp=medium.vp0, vs=medium.vp0 / 2, rho=medium.rho)
    filled = np.where(slight, fields(plain), fields(medium))
    return replace(layers, medium=unchecked(*filled))
