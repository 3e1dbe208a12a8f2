"""A log cut into layers: blocks of one thickness, or the rock between tops."""

import os
import re
from itertools import compress
from typing import Any

import numpy as np

from ..._base.inputs import Array, finite
from ..._fitting import logs
from ..._io.headers import Layout, Role
from ..._io.table import Table
from ..._io.units import DEPTH
from ..._io.words import folded, listed
from ..._notes import argument
from ..._physics.medium import Medium
from ..roles import LAYER, WELL, require_one_well, second_table
from .depths import is_vertical

_TOPS = Layout(
    (
        Role(
            "top",
            ("(top)?(md|measureddepth|depth)|(md|depth)top", "tops?"),
            DEPTH,
        ),
        LAYER,
        WELL,
    ),
    lambda roles: "top" in roles,
    "top or depth, with its unit, and perhaps name",
)
_OTHER_DATUM = r"(?<![a-z])m?ss\b|tvdss|sub.?sea|msl|elev"
_SAME = 1e-4  # m: closer depths differ by rounding alone


def layered(
    table: Table, log: logs.Log, along: Array, block: float | None, tops: Any
) -> tuple[Medium, Array, list[str], dict[str, Any]]:
    """The layers, their edges, any names, and the columns that tell of their gaps.

    Tops are given on the scale of `along`, the depths along the hole.
    """
    samples, depth, notes = log.ordered
    table.notices += notes
    good = depth[~np.isnan(samples.c44)]
    if good.size < 2:
        raise table.refuse("value", "layers need good samples at two or more depths")
    top, base = good[[0, -1]]
    if (top, base) != (depth[0], depth[-1]):
        text = f"the layers span the good samples only, from {top:g} to {base:g} m"
        table.notice("left out", text)
    names: list[str] = []
    if block is None:
        ends = (along[log.depth == end].min() for end in (top, base))
        starts, names = _between_tops(table, tops, *ends)
        if not np.array_equal(along, log.depth):
            starts = _made_vertical(table, starts, along, log.depth)
    elif block < 0.999 * (step := np.median(np.diff(depth))):
        fault = f"{argument('block', block)} is under the log's step of {step:g} m"
        raise table.refuse("argument", f"{fault}. Give a greater thickness, in metres")
    else:
        starts = top + block * np.arange(max(np.ceil((base - top - _SAME) / block), 1))
    model, logged = log.blocked(edges := np.append(starts, base))
    empty, doubtful = np.isnan(model.rho), log.in_doubt(model)
    remarks = [f"good samples fill {x:.0%}" if x < 0.9 else "" for x in logged]
    for i in np.flatnonzero(doubtful):
        remarks[i] = f"good samples fill {logged[i]:.0%}, too little for some values"
    for which, text in (
        (empty, "are empty, since good samples fill under half"),
        (doubtful, logs.IN_DOUBT),
    ):
        if found := [f"{z:g}" for z in starts[which]]:
            where = f"{len(found)} of {starts.size} layers, from {listed(found)} m"
            table.notice("missing", f"{where}, {text}")
    return model, edges, names, {"logged (%)": (100 * logged).round(1), "note": remarks}


def _made_vertical(table: Table, tops: Array, along: Array, depth: Array) -> Array:
    order = np.argsort(along)
    starts = np.interp(tops, along[order], depth[order])
    for i in np.flatnonzero(np.diff(starts, append=depth.max()) < _SAME)[:1]:
        fault = f"the hole goes no deeper after the top at {tops[i]:g} m. Leave it out"
        raise table.refuse("argument", fault)
    table.notice("assumed", "the tops are read as measured depths, and made vertical")
    return starts


def _between_tops(
    table: Table, tops: Any, top: float, base: float
) -> tuple[Array, list[str]]:
    """The tops that lie within the log, after that of the log itself; and the names."""
    if isinstance(tops, str | os.PathLike):
        depths, names = _read_tops(table, tops, top, base)
    else:
        depths, names = finite("tops", tops).ravel(), []
    if not depths.size or np.isnan(depths).any():
        raise ValueError(f"tops must be a file, or depths in metres, not {tops!r:.80}")
    order = np.argsort(depths, kind="stable")
    order = order[np.diff(depths[order], append=np.inf) > _SAME]  # of a pinch-out, too
    above = order[depths[order] < top + _SAME]
    below = order[depths[order] > base - _SAME]
    inside = order[above.size : order.size - below.size]
    span = f"the log, which runs from {top:g} to {base:g} m"
    is_spanned = above.size and (below.size or depths[above[-1]] > top - _SAME)
    if not (inside.size or is_spanned):
        fault = f"no top lies within {span}, such as {depths[0]:g} m"
        cure = "Give them in metres, or in a file whose header names their unit"
        raise table.refuse("argument", f"{fault}. {cure}")
    if outside := [f"{z:g}" for z in depths if not top - _SAME < z < base + _SAME]:
        table.notice("left out", f"the tops at {listed(outside)} m are outside {span}")
    if any(names):
        first = names[above[-1]] if above.size else "above the first top"
        names = [first, *(names[i] for i in inside)]
    return np.append(top, depths[inside]), names


def _read_tops(
    log: Table, file: Any, top: float, base: float
) -> tuple[Array, list[str]]:
    with second_table(log, "tops", file, _TOPS) as table:
        require_one_well(table)
        is_tvd = is_vertical(log, log.all("depth")[0])
        other = _OTHER_DATUM + ("|md|measured" if is_tvd else "|tvd|vertical|true")
        alike = [c for c in table.all("top") if not re.search(other, folded(c.header))]
        if not alike:
            fault = "tops must be on the log's own scale. If these are, rename it"
            raise table.refuse("meaning", fault, table.one("top"))
        # A column that is headed "Top" may hold the names.
        column = max(alike, key=lambda c: np.isfinite(table.peek(c)).any())
        depths = table.numbers(
            column, plausible=lambda z: bool(((top < z) & (z < base)).any())
        )
        if (lost := np.isnan(depths)).all():
            raise table.refuse("value", "no top has a depth. Fill them in", column)
        table.notice("left out", "left out for lack of a depth", lost)
        spare = [c for c in table.columns if c in alike or not (c.index or c.role)]
        texts = [c for c in spare if c != column and np.isnan(table.peek(c)).any()]
        names = next((table.text(c) for c in table.all("layer") + texts), [])
    return depths[~lost], list(compress(names, ~lost))
