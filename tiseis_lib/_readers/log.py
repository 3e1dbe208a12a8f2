"""A sonic and density log, averaged to the scale of a seismic wave."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from .._physics.inputs import Array, positive
from .._physics.layering import backus_log
from .._physics.medium import Medium
from .files import File
from .headers import RHO, Column, Layout, Role
from .report import Report, result_columns, source_of
from .rocks import ANISOTROPIES
from .table import Options, Table
from .units import DENSITY, DEPTH, FOOT, SONIC
from .words import counted, listed, quoted

_RESULTS = ("vp0", "vs0", "rho", "epsilon", "delta", "gamma", "eta")
_SPELLED = "{0}(wave)?(sonic)?(velocity|speed|slowness|vel|sonic)|(dt|slowness|vel){0}"
# The shear curve that the same tool and processing give with each P curve.
_PAIRS = {"dtco": "dtsm", "dt4p": "dt4s", "dtc": "dts", "dtp": "dts", "vp": "vs"}

LAYOUT = Layout(
    (
        Role(
            "depth",
            ("depth?|md|(measured|log)depth|tiefe|profondeur", "tvd(ss)?|z"),
            DEPTH,
        ),
        Role(
            "s",
            (
                "dtsm",
                "dts|dt4s|dtsh|dtshear|acs",
                "vs0?|" + _SPELLED.format("(s|shear)"),
                "dt[12]|dts[dxy12]|dtt?sfast",
                "dt[12][rt]|dt[rt]s|dts(?!t)[a-z0-9]{1,8}|vs(log|ed|edit|fast|slow)|s",
            ),
            SONIC,
        ),
        Role(
            "p",
            (
                "dtco",
                "dtc|dt4p|dtp|dtcomp",
                "dt|deltat|ac",
                "vp0?|" + _SPELLED.format("(p|comp|compressional)"),
                "sonic|dt24|dtl[nf]?|dt[rt]p|dtc[a-z0-9]{1,8}|(vp|dt)(log|ed|edit)|p",
            ),
            SONIC,
        ),
        Role("rho", ("rhob", RHO.names[0], "zden|zdnc|rho[m8]|rhob[a-z0-9]+"), DENSITY),
        *ANISOTROPIES,
        Role("well", ("(well|wellbore|borehole)(name|id|no)?|uwi",)),
    ),
    lambda roles: "depth" in roles and not roles.isdisjoint(("p", "s", "rho")),
    "depth, p (such as DTCO or Vp), s (such as DTSM or Vs) and rho (such as RHOB)",
)


@dataclass(frozen=True, eq=False, repr=False)
class LogReport(Report):
    """The :class:`Report` of :func:`read_log`.

    Attributes
    ----------
    depth
        Of each row, in m.
    layers
        The log itself, as one rock for each row. A masked sample is NaN.
    medium
        Its moving average.
    window
        The full width of the average, in m.
    curves
        The header of the curve that was taken for ``"p"``, ``"s"`` and ``"rho"``.
    """

    depth: Array
    layers: Medium
    medium: Medium
    window: float
    curves: Mapping[str, str]

    _PER_FIGURE: ClassVar[int | None] = None


def read_log(
    file: File,
    *,
    window: float | None = None,
    frequency: float | None = None,
    p: str | None = None,
    s: str | None = None,
    rho: str | float | None = None,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> LogReport:
    """Average a LAS, CSV or xlsx log with :func:`backus_log`, as ``tiseis log`` does.

    The result is the anisotropy of layering alone. Each sample counts as isotropic,
    unless the file has all of ε, δ and γ. Rows keep the file's order.

    Parameters
    ----------
    window
        The full width of the average, in m, whatever the unit of the file's depths.
    frequency
        In Hz, in place of ``window``. The window is then a third of the wavelength
        of a slow shear wave: one at the 10th percentile of the log's shear speeds.
    p, s, rho
        The curves to take, in place of the usual ones. ``rho`` may also be one
        density for the whole log, in kg/m³.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Examples
    --------
    >>> read_log(ti.example_file("well.las"), window=20).curves
    {'p': 'DTCO (US/F)', 's': 'DTSM (US/F)', 'rho': 'RHOB (G/C3)'}
    """
    if (window is None) == (frequency is None):
        raise ValueError("give either --window in metres or --frequency in Hz")
    name, scale = ("frequency", frequency) if window is None else ("window", window)
    if np.ndim(scale) or np.isnan(positive(name, scale)):  # type: ignore[arg-type]
        raise ValueError(f"{name} must be one positive number, not {scale!r:.80}")
    if not isinstance(rho, str | None) and not DENSITY.allows(np.array(rho)):
        raise ValueError(f"a constant rho must be in kg/m3, such as 2400, not {rho:g}")
    named = {
        n: v for n, v in {"p": p, "s": s, "rho": rho}.items() if isinstance(v, str)
    }
    table = Table(
        file, LAYOUT, Options(sheet, unit, {**(column or {}), **named}, decimal)
    )
    _require_one_well(table)
    depth = _depth(table)
    layers, curves = _layers(table, None if isinstance(rho, str) else rho)
    if (lost := np.isnan(depth)).any():
        table.notices.append(f"{table.in_rows(lost)}: left out for lack of a depth")
        depth, layers = depth[~lost], layers[~lost]
    if window is None:
        slow = np.nanpercentile(layers.vs0, 10) if np.isfinite(layers.vs0).any() else 1
        window = slow / (3 * scale)  # type: ignore[operator]
        table.notices.append(
            f"the window is {window:.4g} m: a third of the wavelength at {frequency:g} "
            f"Hz and {slow:.0f} m/s, the 10th percentile of the shear speed"
        )
    medium = _averaged(table, layers, depth, window)
    results = {"depth": depth} | {name: getattr(medium, name) for name in _RESULTS}
    for name in _RESULTS[3:]:  # round-off of the running sums is no anisotropy
        results[name] = results[name].round(12) + 0
    frame = pd.DataFrame(result_columns(results))
    return LogReport(
        frame, table.finish(), source_of(file), depth, layers, medium, window, curves
    )


def _require_one_well(table: Table) -> None:
    """Sorted by depth, the samples of two wells would pass for thin layers."""
    for column in table.all("well")[:1]:
        cells = table.text(column)
        wells = [name for name in dict.fromkeys(cells) if name]
        if len(wells) > 1:
            raise table.refuse(
                f"a second well, {quoted(wells[1])}, starts here. Give each well a "
                "file or a sheet of its own",
                column,
                cells.index(wells[1]),
            )


def _depth(table: Table) -> Array:
    """Depths in m. Feet and metres are both physical, so little tells them apart."""
    column = table.one("depth")
    assert column is not None
    typed = table.peek(column, chunks=1)
    steps = np.diff(np.unique(typed[np.isfinite(typed)].clip(-1e9, 1e9)))
    inches = np.median(steps) / (FOOT / 12) if steps.size else 0
    is_metric = any(abs(inches - n) < 1e-3 for n in (1, 2, 3, 6, 12))

    def is_plausible(depth: Array) -> bool:
        """A step of 0.1524 is six inches in metres, and no hole is 13 km deep."""
        is_as_typed = bool(((depth[: typed.size] == typed) & (typed != 0)).any())
        return is_as_typed if is_metric else DEPTH.is_usual(depth)

    depth = table.numbers(column, plausible=is_plausible)
    if np.unique(depth[~np.isnan(depth)]).size < 2:
        raise table.refuse("a log needs two or more different depths", column)
    return depth


def _curve(table: Table, role: str, partner: str = "") -> Column:
    """The curve that the user chose, or else the partner, or else the best named."""
    columns = sorted(table.all(role), key=lambda c: (c.rank >= 0, c.name != partner))
    if columns and columns[0].rank < 0:
        columns = columns[:1]
    found = next(filter(table.has_numbers, columns), None)
    if found is None:
        what = {"p": "P", "s": "shear", "rho": "density"}[role]
        headers = listed([quoted(c.header) for c in table.columns if c.header], 40)
        constant = ", or give a constant as in --rho 2400" * (role == "rho")
        raise table.refuse(
            f"no {what} curve with any values is among {headers}. Name one with "
            f"--{role}{constant}"
        )
    return found


def _layers(table: Table, constant: float | None) -> tuple[Medium, dict[str, str]]:
    """One rock for each row, and the curves that they come from."""
    p = _curve(table, "p")
    name = (
        p.name if p.rank >= 0 else re.sub(r"\W|_", "", p.header.split("(")[0].lower())
    )
    stem = next((stem for stem in _PAIRS if name.startswith(stem)), "")
    s = _curve(table, "s", _PAIRS.get(stem, "") + name.removeprefix(stem))
    vp = table.numbers(p)

    def pairs_with_p(vs: Array) -> bool:
        ratios = (vp / vs)[~np.isnan(vp / vs)]
        return bool(ratios.size and 1.2 < np.median(ratios) < 4.5)

    vs = table.numbers(s, like=p, plausible=pairs_with_p)
    curves = {
        "p": p.header,
        "s": s.header,
        "rho": f"a constant {constant or 0:g} kg/m3",
    }
    rho = np.full(vp.size, constant or np.nan, dtype=float)
    if constant is None:
        density = _curve(table, "rho")
        rho, curves["rho"] = table.numbers(density), density.header
    table.notices.append("P is {p}, shear is {s} and density is {rho}".format(**curves))

    own: dict[str, Array] = {role.name: np.zeros(()) for role in ANISOTROPIES}
    if table.roles >= set(own):
        own = {name: table.values(name) for name in own}
        table.notices.append("the file's epsilon, delta and gamma enter the average")
    missing = np.isnan(vp + vs + rho)
    vp[missing] = vs[missing] = rho[missing] = np.nan
    layers = Medium.from_thomsen(vp0=vp, vs0=vs, rho=rho, **own, invalid="nan")
    masked = np.isnan(layers.rho)
    if (impossible := masked & ~missing).any():
        table.notices.append(
            f"{counted(impossible.sum(), 'impossible sample')} masked, where no solid "
            f"has such a vp/vs ({table.in_rows(impossible)})"
        )
    if masked.all():
        raise table.refuse(
            "no depth has a possible set of {p}, {s} and {rho}. ".format(**curves)
            + "Check their units, or choose other curves with --p, --s and --rho"
        )
    if masked.any():
        table.notices.append(
            f"in all, {masked.sum()} of {masked.size} samples are masked"
        )
    return layers, curves


def _averaged(table: Table, layers: Medium, depth: Array, window: float) -> Medium:
    """The moving average at each row's depth, in whatever order the rows are."""
    steps = np.diff(depth)
    if (steps > 0).all() or (steps < 0).all():
        medium = backus_log(layers, depth, window)
    else:
        order = np.argsort(np.isnan(layers.rho), kind="stable")  # good samples first
        unique, first = np.unique(depth[order], return_index=True)
        medium = backus_log(layers[order[first]], unique, window)
        medium, steps = medium[np.searchsorted(unique, depth)], np.diff(unique)
        notice = "the depths are out of order, and were sorted for the average"
        if repeats := depth.size - unique.size:
            notice = (
                f"{counted(repeats, 'repeated depth')}: the first good sample counts"
            )
        table.notices.append(notice)
    step = np.median(abs(steps))
    if window < 2 * step:
        table.notices.append(
            f"the window of {window:g} m is under two steps of {step:g} m, so it "
            "averages next to nothing"
        )
    if empty := np.isnan(medium.rho).sum():
        table.notices.append(
            f"{empty} of {depth.size} results are empty, where good samples fill under "
            "half of the window"
        )
    return medium
