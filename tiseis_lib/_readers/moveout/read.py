"""What a layered model does to a gather."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.inputs import REFLECTIONS, Array, Reflection, choose, finite
from ..._general.times import traveltime
from ..._io import writing
from ..._io.columns import Chosen
from ..._io.files import File
from ..._io.table import Table
from ..._io.words import listed
from ..._notes import argument
from ..._physics.medium import Medium
from ..._physics.moveout import MoveoutParameters, moveout_parameters
from ..report import Report, other_sources, progress, result_columns, source_of
from .layers import LAYOUT, across_gaps, buried, read_layers

_MOST_TIMES = 10_000_000
# The work of exact times is counted in rays that cross a layer. Each interface also
# costs as much as 200 offsets before its first. The limit is a minute or two.
_MOST_CROSSINGS, _SET_UP = 1e9, 200


@dataclass(frozen=True, eq=False, repr=False)
class ModelReport(Report):
    """The :class:`Report` of :func:`read_model`.

    It also saves :meth:`seismic_unix`, to a name that ends in .par. Its figure shows up
    to five interfaces, evenly chosen from those of the rows.

    Attributes
    ----------
    model, thickness
        One rock for each layer, with any overburden, and its thickness in m.
    wave
        The reflection.
    parameters
        The :class:`MoveoutParameters`, with one value for each interface.
    offsets
        In m, if any were given.
    """

    model: Medium
    thickness: Array
    wave: Reflection
    parameters: MoveoutParameters
    offsets: Array | None

    _PER_FIGURE: ClassVar[int | None] = None

    def seismic_unix(self) -> str:
        """t0 in s and the NMO velocity in m/s, as the lists that ``sunmo`` takes.

        Examples
        --------
        >>> import tiseis_lib as ti
        >>> print(ti.read_model(ti.example_file("model.csv")).seismic_unix(), end="")
        tnmo=0.266666667,0.693333333,1.04962787
        vnmo=1500,1860.52102,2422.29161
        """
        t0, vnmo = self.parameters.t0, self.parameters.vnmo
        if np.isnan(vnmo).any():
            cure = f"Take its exact times, with {argument('offsets')}"
            if self.wave == "PP":
                cure = "Fill in the delta above it, or make the log's layers thicker"
            first = t0[np.isnan(vnmo)][0]
            raise ValueError(
                f"the interface at t0 = {first:g} s has no NMO velocity. {cure}"
            )
        return writing.seismic_unix(t0, vnmo)

    _TEXTS: ClassVar = {".par": seismic_unix}

    def _draw(self, figures: Any, rows: list[int]) -> Any:
        each = 1 if self.offsets is None else self.offsets.size
        return figures.moveout(self, np.unique(np.array(rows) // each))


def read_model(
    file: File,
    *,
    offsets: ArrayLike | None = None,
    wave: Reflection = "PP",
    overburden: File | float | None = None,
    depth_unit: str = "m",
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Chosen = None,
    decimal: str | None = None,
) -> ModelReport:
    """The moveout at the base of each layer in a file, as ``tiseis moveout`` gives it.

    The file lists flat layers from the top down, with thickness, vp0 and vs0, and
    perhaps ε, δ, η, γ and density. A row with vs0 = 0 is a fluid. The table has t0, the
    NMO velocity and η from :func:`moveout_parameters`. Depths count from the top of
    the first layer, where source and receivers are.

    Parameters
    ----------
    offsets
        In m. The table then has the exact :func:`traveltime` at each interface and
        offset instead, which :func:`read_picks` reads.
    wave
        ``"PP"``, ``"SVSV"``, ``"SHSH"`` or ``"PSV"``. Only PP crosses a fluid.
    overburden
        A file of the layers above. If its last has no thickness, that one reaches
        down to the model's first ``top``. Or the speed in m/s of one such layer. A
        model whose first ``top`` is below the surface needs one, or else 0, which
        counts depths and times from that top.
    depth_unit
        ``"m"`` or ``"ft"``, for the table's depths.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Returns
    -------
    ModelReport
        A row for each interface or, with ``offsets``, for each interface and offset.

    See Also
    --------
    read_log

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.read_model(ti.example_file("model.csv")).table.round(3)
       depth (m)  t0 (s)  vnmo (m/s)    eta
    0      200.0   0.267    1500.000  0.000
    1      600.0   0.693    1860.521  0.105
    2     1200.0   1.050    2422.292  0.236
    """
    choose("wave", wave, REFLECTIONS)
    x = None if offsets is None else finite("offsets", offsets).flatten()
    if x is not None and (not x.size or not (abs(x) <= 1e6).all()):
        raise ValueError(f"offsets must be distances in metres, not {offsets!r:.80}")
    table = Table(file, LAYOUT, sheet, unit, column, decimal, progress("reading"))
    layers = read_layers(table, wave)
    if overburden is None and layers.top > 1:
        raise table.refuse(
            "argument",
            f"the first layer starts at {layers.top:g} m, and times need the rock "
            f"above it. Give a file or a speed as {argument('overburden')}, or "
            f"{argument('overburden', 0)} to count from the first layer",
        )
    if overburden is not None and np.any(overburden != 0):
        layers = buried(table, layers, overburden, wave)
    if wave == "PP":
        layers = across_gaps(table, layers)
    if abs(layers.top) > 1:
        text = f"depths and times count from the first layer, at {layers.top:g} m"
        table.notice("assumed", f"{text} by the model's tops")
    count = int(np.isfinite(layers.thickness).sum())
    if not count:
        raise table.refuse("value", "no layer has a thickness. Fill them in")
    if count < layers.thickness.size:
        table.notice(
            "left out", "the last layer has no thickness, and so no reflection"
        )

    model, thickness = layers.medium[:count], layers.thickness[:count]
    depth = thickness.cumsum()
    found = moveout_parameters(model, thickness, wave=wave, each_interface=True)
    results = {"depth": depth, "t0": found.t0, "vnmo": found.vnmo}
    results["eta"] = found.eta.round(12) + 0  # round-off is no anisotropy
    if folded := [f"{z:g}" for z in depth[np.isnan(found.vnmo) & (wave != "PP")]]:
        text = "there is no NMO velocity, since the wavefront folds on the axis"
        table.notice("fold", f"at {listed(folded)} m {text}")
    if x is not None:
        results = _times(model, thickness, x, wave)
    frame = pd.DataFrame(result_columns(results, depth_unit))
    if x is None and any(layers.names):
        frame.insert(0, "layer", layers.names[:count])
    if wave != "PP":  # or a reader of the table would take it for PP
        frame["wave"] = wave
    return ModelReport(
        frame, table.finish(), source_of(file), model, thickness, wave, found, x,
        other_sources=other_sources(overburden),
    )  # fmt: skip


def _times(model: Medium, h: Array, x: Array, wave: Reflection) -> dict[str, Array]:
    if h.size * x.size > _MOST_TIMES:
        raise ValueError(
            f"{h.size} interfaces at {x.size} offsets make over {_MOST_TIMES:,} times. "
            "Use thicker layers, or fewer offsets"
        )
    if h.size > (most := int(np.sqrt(2 * _MOST_CROSSINGS / (x.size + _SET_UP)))):
        raise ValueError(
            f"exact times through {h.size:,} layers would take too long: at {x.size:,} "
            f"offsets the limit is {most:,}. Use thicker layers, or fewer offsets"
        )
    times = [
        traveltime(model[:count], h[:count], x, wave=wave)
        for count in progress("tracing")(range(1, h.size + 1))
    ]
    depth, offset = np.meshgrid(h.cumsum(), x, indexing="ij")
    return {"depth": depth.ravel(), "offset": offset.ravel(), "time": np.ravel(times)}
