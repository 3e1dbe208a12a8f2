"""What every reader returns: a table, notices, and the means to draw and save them."""

import functools
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from tqdm import tqdm

from .._base.frozen import Frozen
from .._base.inputs import choose
from .._fitting.solids import ANGLES, ENTRIES
from .._io import writing
from .._io.files import File
from .._io.units import FOOT
from .._io.words import Watch
from .._notes import kind_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The unit in which a result is written, and its size in SI units.
_WRITTEN = {
    **dict.fromkeys(("vp0", "vs0", "vnmo"), ("m/s", 1.0)),
    **dict.fromkeys(ENTRIES, ("GPa", 1e9)),
    **dict.fromkeys(("young_axial", "young_transverse"), ("GPa", 1e9)),
    **dict.fromkeys(("depth", "top", "thickness", "offset"), ("m", 1.0)),
    "rho": ("kg/m3", 1.0),
    **dict.fromkeys(("theta_m", *ANGLES), ("deg", 1.0)),
    **dict.fromkeys(("t0", "time"), ("s", 1.0)),
}
DEPTH_UNITS = {"m": 1.0, "ft": FOOT}
_FAULTS = {
    "unstable": "no stable rock",
    "conflict": "a conflict",
    "not vti": "no vertical axis of symmetry",
    "not orthorhombic": "no three mirror planes along the axes",
    "poor fit": "a poor fit",
    "unsettled": "an unsettled fit",
    "unit": "a doubtful unit",
    "meaning": "a doubt",
}
_QUIET = 1.0  # seconds before progress shows


def progress(doing: str, total: int | None = None) -> Watch:
    """A bar for a long loop, if standard error is a terminal."""
    if sys.stderr is None or not sys.stderr.isatty():
        return iter  # even a disabled bar starts a thread, and a browser has none
    return functools.partial(
        tqdm, desc=doing, total=total, unit="", delay=_QUIET, leave=False
    )


def flagged(notes: Sequence[Sequence[str]]) -> Iterator[tuple[str, str, list[int]]]:
    """Each kind of fault among the rows' notes, its name, and the rows that have it."""
    for kind, what in _FAULTS.items():
        if rows := [i for i, row in enumerate(notes) if kind in map(kind_of, row)]:
            yield kind, what, rows


def result_columns(values: Mapping[str, Any], depth_unit: str = "m") -> dict[str, Any]:
    """Values in SI units by name, as they are written: under headers with units."""
    choose("depth unit", depth_unit, DEPTH_UNITS)
    columns = {}
    for name, value in values.items():
        stem = (
            name.removeprefix("interval_").removeprefix("aligned_").removesuffix("_sd")
        )
        unit, size = _WRITTEN.get(stem, ("", 1.0))
        if stem in ("depth", "top", "thickness"):
            unit, size = depth_unit, DEPTH_UNITS[depth_unit]
        columns[f"{name} ({unit})" if unit else name] = np.divide(value, size)
    return columns


def with_errors(estimates: Sequence[Any], names: Iterable[str]) -> dict[str, Any]:
    """Each named value of the estimates, followed by its standard error."""
    errors = [estimate.sd for estimate in estimates]
    columns = {}
    for name in names:
        columns[name] = [estimate.values.get(name, np.nan) for estimate in estimates]
        columns[f"{name}_sd"] = [sd.get(name, np.nan) for sd in errors]
    return columns


def source_of_errors(sd: Any, other: str) -> str:
    """Whether the file gave all of these errors, some or none."""
    missing = np.isnan(sd)
    if missing.all():
        return other
    return f"given, else {other}" if missing.any() else "given"


def source_of(file: File) -> Path | None:
    """The path that no output may overwrite."""
    return None if file == "-" else Path(file).expanduser().absolute()


def other_sources(*values: object) -> tuple[Path, ...]:
    """The paths among some arguments, which no output may overwrite either."""
    paths = (source_of(v) for v in values if isinstance(v, str | os.PathLike))
    return tuple(filter(None, paths))


@dataclass(frozen=True, eq=False, repr=False)
class Report(Frozen):
    """The answer for one file.

    Attributes
    ----------
    table
        The results, as the command line writes them. Headers carry their units.
    notices
        All that was assumed, converted or left out on the way. Read them. Each is a
        string that also has a ``kind``, and the file's ``rows`` that it is about.
    source
        The file that was read, if there was one.
    other_sources
        Any further files that were read, such as one of tops.
    """

    table: pd.DataFrame
    notices: tuple[str, ...]
    source: Path | None
    other_sources: tuple[Path, ...] = field(default=(), kw_only=True)

    # For the suffix of each format besides CSV and xlsx, what gives a report's text.
    _TEXTS: ClassVar[Mapping[str, Callable[[Any], str]]] = {}
    _PER_FIGURE: ClassVar[int | None] = 3  # rows of the table; None for all

    def __repr__(self) -> str:
        lines = [f"{type(self).__name__} of {len(self.table)} rows", *self.notices]
        return "\n- ".join(lines) + f"\n{self.table}"

    def __str__(self) -> str:
        """As `print` shows it, with an escape for any letter that the console lacks."""
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        return repr(self).encode(encoding, "backslashreplace").decode(encoding)

    def figure(self, rows: int | Iterable[int] | None = None) -> "Figure":
        """A figure of some rows of the table, by position, or else the first few."""
        from ..plot import _figures

        count = len(self.table)
        if rows is None:
            rows = range(min(count, self._PER_FIGURE or count))
        chosen = [int(rows)] if isinstance(rows, int | np.integer) else list(rows)
        if not chosen or not all(-count <= row < count for row in chosen):
            raise ValueError(f"rows must lie from 0 to {count - 1}, not {rows!r:.80}")
        with _figures.styled():
            return self._draw(_figures, [row % count for row in chosen])

    def save(self, output: File | None = None, *, plot: File | None = None) -> None:
        """Write the table as .csv or .xlsx, and a figure as .png, .svg or .pdf.

        Each kind of report names its further formats. A PDF has as many pages as all
        the rows need. It refuses to overwrite a source, and if anything fails it
        writes nothing.
        """
        writers: dict[Path, Any] = {}
        sources = self.source, *self.other_sources
        if output is not None:
            formats = (*writing.TABLES, *self._TEXTS)
            writers[writing.destination(output, formats, *sources)] = self._write
        if plot is not None:
            writers[writing.destination(plot, writing.PLOTS, *sources)] = self._plot
        writing.write_all(writers)

    def _write(self, path: Path) -> None:
        if path.suffix in writing.TABLES:
            writing.write_table(path, self.table, self.notices, progress("writing"))
        else:
            path.write_text(self._TEXTS[path.suffix](self), "utf-8", newline="")

    def _pages(self) -> list[range]:
        rows = range(len(self.table))
        size = self._PER_FIGURE or len(rows)
        return [rows[start : start + size] for start in rows[::size]]

    def _plot(self, path: Path) -> None:
        from ..plot import _figures

        pages = self._pages()[: None if path.suffix == ".pdf" else 1]
        _figures.save(path, map(self.figure, progress("drawing")(pages)))

    def _draw(self, figures: Any, rows: list[int]) -> "Figure":
        return figures.rocks(self.table.iloc[rows])
