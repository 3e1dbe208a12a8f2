"""A sonic and density log, averaged to the scale of a seismic wave."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.inputs import Array, choose, positive
from ..._fitting import logs
from ..._io.columns import Chosen
from ..._io.files import File
from ..._io.las_writing import las_text
from ..._io.table import Table
from ..._io.units import DENSITY
from ..._notes import argument
from ..._physics.medium import ANISOTROPIES, Medium, fields, unchecked
from ..report import (
    DEPTH_UNITS,
    Report,
    other_sources,
    progress,
    result_columns,
    source_of,
)
from .curves import LAYOUT, samples
from .depths import depths
from .layers import layered

# Each result's unit, description and decimals in a LAS file.
_RESULTS = {
    "vp0": ("M/S", "Vertical P speed", 3),
    "vs0": ("M/S", "Vertical shear speed", 3),
    "rho": ("KG/M3", "Density", 3),
    "epsilon": ("", "Thomsen's epsilon", 6),
    "delta": ("", "Thomsen's delta", 6),
    "gamma": ("", "Thomsen's gamma", 6),
    "eta": ("", "Alkhalifah and Tsvankin's eta", 6),
}


@dataclass(frozen=True, eq=False, repr=False)
class LogReport(Report):
    """The :class:`Report` of :func:`read_log`.

    It also saves ``medium`` as LAS 2.0, to a name that ends in .las.

    Attributes
    ----------
    depth
        Of each sample, in m. It is the true vertical depth, if the file has that.
    layers
        The log itself, as one rock for each sample. A masked sample is NaN, and so is
        one with no density. One with no shear speed has its P speed.
    medium
        The average at each sample: the moving one, or that of its layer.
    window
        The full width of the moving average, in m. NaN for a layered model.
    curves
        The header of the curve that was taken for ``"p"``, ``"s"`` and ``"rho"``.
    model, thickness
        With ``block`` or ``tops``: one rock for each layer, and its thickness in m.
    vp_vs
        The ratio that gave the shear speed, if that was assumed.
    header, depth_unit
        For a LAS file: the text of the input's header, and ``"m"`` or ``"ft"``.
    """

    depth: Array
    layers: Medium
    medium: Medium
    window: float
    curves: Mapping[str, str]
    _: KW_ONLY
    model: Medium | None = None
    thickness: Array | None = None
    vp_vs: float | None = None
    header: str = ""
    depth_unit: str = "m"

    _PER_FIGURE: ClassVar[int | None] = None

    def _title(self) -> str:
        how = f"over {self.window:.4g} m"
        if self.model is not None:
            how = f"in {len(self.model)} layer{'s' * (len(self.model) > 1)}"
        assumed = f", with vp/vs assumed to be {self.vp_vs:g}" if self.vp_vs else ""
        return f"Averaged {how}{assumed}"

    def _draw(self, figures: Any, rows: list[int]) -> Any:
        return figures.log(self, self._title())

    def _las(self) -> str:
        medium, depth = self.medium, self.depth
        if not (np.diff(depth) < 0).all():
            medium, depth, _ = logs.in_order(medium, depth)
        curves = {
            name.upper(): (*form, getattr(medium, name))
            for name, form in _RESULTS.items()
        }
        if self.vp_vs:
            assumed = f"Shear speed, assumed as VP0/{self.vp_vs:g}"
            curves["VS0"] = ("M/S", assumed, *curves["VS0"][2:])
        remarks = f"{self._title()}, by Backus's rule, with tiseis", *self.notices
        depth = depth / DEPTH_UNITS[self.depth_unit]
        return las_text(depth, self.depth_unit, curves, self.header, remarks)

    _TEXTS: ClassVar = {".las": _las}


def read_log(
    file: File,
    *,
    window: float | None = None,
    frequency: float | None = None,
    block: float | None = None,
    tops: ArrayLike | File | None = None,
    p: str | None = None,
    s: str | None = None,
    rho: str | float | None = None,
    vp_vs: float | None = None,
    depth_unit: str | None = None,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Chosen = None,
    decimal: str | None = None,
) -> LogReport:
    """Average a LAS, CSV or xlsx log, as ``tiseis log`` does.

    The result is the anisotropy of layering alone. Each sample counts as isotropic,
    unless the file has its own ε, δ or γ. ``window`` or ``frequency`` gives the moving
    average of :func:`backus_log`, in the file's order. ``block`` or ``tops`` gives a
    layered model by :func:`backus_blocks`, from the first good sample to the last.
    A deviated well is averaged in true vertical depth.

    Parameters
    ----------
    window
        The full width of the average, in m, whatever the unit of the file's depths.
    frequency
        In Hz, in place of ``window``. The window is then a third of the wavelength
        of a slow shear wave: one at the 10th percentile of the log's shear speeds.
    block
        The thickness of each layer, in m. The last may be thinner.
    tops
        The depths in m at which layers start, or a file of tops and their names. They
        are measured along the hole, as the log's own depths are.
    p, s, rho
        The curves to take, in place of the usual ones. ``rho`` may also be one
        density for the whole log, in kg/m³.
    vp_vs
        An assumed ratio that gives the shear speed, in place of any curve. It forces
        the δ of layering to 0.
    depth_unit
        ``"m"`` or ``"ft"``, for the output. By default a table has metres, and a LAS
        file has the unit of the input.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Returns
    -------
    LogReport
        A row for each depth or, with ``block`` or ``tops``, for each layer.

    See Also
    --------
    read_model

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.read_log(ti.example_file("well.las"), window=20).curves
    {'p': 'DTCO (US/F)', 's': 'DTSM (US/F)', 'rho': 'RHOB (G/C3)'}
    >>> ti.read_log(ti.example_file("well.las"), block=100).thickness.round(1)
    array([100. , 100. ,  43.7])
    """
    _check(window=window, frequency=frequency, block=block, tops=tops)
    choose("depth unit", depth_unit or "m", DEPTH_UNITS)
    if not isinstance(rho, str | None) and not DENSITY.allows(np.array(rho)):
        raise ValueError(f"a constant rho must be in kg/m3, such as 2400, not {rho:g}")
    if vp_vs is not None and s is not None:
        raise ValueError(f"give {argument('s')} or {argument('vp_vs')}, not both")
    if vp_vs is not None and not 1.2 <= _one_number("vp_vs", vp_vs) <= 20:
        raise ValueError(f"vp/vs must lie from 1.2 to 20, such as 2, not {vp_vs:g}")
    given = {"p": p, "s": s, "rho": rho}
    named = {name: curve for name, curve in given.items() if isinstance(curve, str)}
    column = {**(column or {}), **named}
    table = Table(file, LAYOUT, sheet, unit, column, decimal, progress("reading"))
    along, depth = depths(table)
    layers, bridged, curves = samples(
        table, None if isinstance(rho, str) else rho, vp_vs
    )
    table.notice("left out", "left out for lack of a depth", lost := np.isnan(depth))
    if lost.any():
        along, depth = along[~lost], depth[~lost]
        layers, bridged = layers[~lost], bridged[~lost]
    log = logs.Log(layers, bridged, depth)
    if frequency is not None:
        window, note = logs.window_for(layers, frequency)
        table.notices.append(note)
    model = thickness = None
    if window is None:
        model, edges, names, remarks = layered(table, log, along, block, tops)
        medium, thickness = _at_each_sample(model, edges, depth), np.diff(edges)
        places = {"top": edges[:-1], "thickness": thickness}
        frame = _frame(places, model, depth_unit, vp_vs).assign(**remarks)
        if any(names):
            frame.insert(0, "layer", names)
    else:
        medium, notes = log.averaged(window)
        table.notices += notes
        frame = _frame({"depth": depth}, medium, depth_unit, vp_vs)
    is_imperial = table.unit_of[table.all("depth")[0]].name in ("ft", "0.1in")
    return LogReport(
        frame, table.finish(), source_of(file), depth, layers, medium,
        np.nan if window is None else window, curves, model=model, thickness=thickness,
        vp_vs=vp_vs, header=table.grid.header, other_sources=other_sources(tops),
        depth_unit=depth_unit or ("ft" if is_imperial else "m"),
    )  # fmt: skip


def _check(**scales: Any) -> None:
    """Require one way to average."""
    given = {name: value for name, value in scales.items() if value is not None}
    if len(given) != 1:
        *others, last = map(argument, scales)
        raise ValueError(f"give either {', '.join(others)} or {last}")
    for name in given.keys() - {"tops"}:
        _one_number(name, given[name])


def _one_number(name: str, value: Any) -> float:
    if np.ndim(value) or np.isnan(positive(name, value)):
        raise ValueError(f"{name} must be one positive number, not {value!r:.80}")
    return float(value)


def _at_each_sample(model: Medium, edges: Array, depth: Array) -> Medium:
    layer = np.searchsorted(edges[1:-1], depth + 1e-6)
    outside = np.where((edges[0] <= depth) & (depth <= edges[-1]), 0, np.nan)
    return unchecked(*(field[layer] + outside for field in fields(model)))


def _frame(
    depths: dict[str, Array], medium: Medium, unit: str | None, vp_vs: float | None
) -> pd.DataFrame:
    results = {name: getattr(medium, name) for name in _RESULTS}
    for name in *ANISOTROPIES, "eta":  # round-off of the running sums is no anisotropy
        results[name] = results[name].round(12) + 0
    if vp_vs is not None:
        results["assumed_vp0_vs0"] = float(vp_vs)
    return pd.DataFrame(result_columns(depths | results, unit or "m"))
