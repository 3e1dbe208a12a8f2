"""The results for rocks, as the tables that a paper would print."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.inputs import choose
from .._fitting.completion import EQUALS, STIFFNESSES
from .._fitting.solids import ANGLES, OFF, TSVANKIN
from .._io import typeset
from .report import result_columns

TEXTS = {
    ".md": lambda report: report.paper_table("markdown"),
    ".tex": lambda report: report.paper_table("latex"),
}
_SYMBOLS = {"epsilon": "ε", "delta": "δ", "gamma": "γ", "eta": "η"}
_TSVANKIN = {name: (_SYMBOLS[name[:-1]] + name[-1], 3) for name in TSVANKIN}
# Each caption; and each column's name, header, and decimals if it has no error.
_TABLES = {
    "Density, speeds along the symmetry axis, and Thomsen's parameters.": {
        "rho": ("ρ (kg/m³)", 0), "vp0": ("vp0 (m/s)", 0), "vs0": ("vs0 (m/s)", 0),
        "epsilon": ("ε", 3), "delta": ("δ", 3), "gamma": ("γ", 3),
    },
    "Tsvankin's parameters.": _TSVANKIN,
    "The axes of the rock's mirror planes, and the speeds along their x3.": {
        **{f"aligned_{n}": (f"{n.title()} (°)", 1) for n in ANGLES},
        **{f"aligned_{n}": (f"{n} (m/s)", 0) for n in ("vp0", "vs0")},
    },
    "Tsvankin's parameters in the axes of the mirror planes.": {
        f"aligned_{name}": column for name, column in _TSVANKIN.items()
    },
    "Stiffnesses.": {c: (f"{c} (GPa)", 2) for c in STIFFNESSES},
    "Further stiffnesses.": {c: (f"{c} (GPa)", 2) for c in ("c12", *EQUALS)},
    "The remaining stiffnesses, in GPa.": {c: (c, 2) for c in OFF},
    "Dynamic Young's moduli and Poisson's ratios. E3 and ν31 are for a load along the "
    "axis, and E1 and ν12 for one across it. In both ratios the response is across "
    "the axis.": {
        "young_axial": ("E3 (GPa)", 2), "young_transverse": ("E1 (GPa)", 2),
        "poisson_axial": ("ν31", 3), "poisson_transverse": ("ν12", 3),
    },
}  # fmt: skip


def labels(table: pd.DataFrame) -> pd.DataFrame:
    """The sample, and the conditions that were copied from the file, as text."""
    return table.iloc[:, : table.columns.get_loc("vp0 (m/s)")].map(
        lambda x: x if isinstance(x, str) else "" if np.isnan(x) else f"{x:.15g}"
    )


def tables(table: pd.DataFrame, moduli: Mapping[str, Any], form: str) -> str:
    """The text of those tables that have any value. The notes follow the first."""
    choose("form", form, ("markdown", "latex"))
    names = labels(table).rename(columns={"sample": "Sample"})
    results = table.iloc[:, names.shape[1] :].assign(**result_columns(moduli))
    results.columns = [header.split()[0] for header in results]
    notes = {n: f"({i})" for i, n in enumerate(filter(None, results.note.unique()), 1)}
    names["Sample"] += [f" {notes[note]}" if note else "" for note in results.note]
    footer, errors = [f"{mark} {note}." for note, mark in notes.items()], ""
    if "errors" in results:
        errors = " Each ± is one standard error."
        if (sources := results.errors.unique().tolist()) != ["given"]:
            errors += f" The errors of the speeds: {' or '.join(sources)}."
    parts: list[str] = []
    for caption, columns in _TABLES.items():
        cells = {
            header: [
                typeset.rounded(value, sd, decimals)
                for value, sd in results.reindex(
                    columns=[name, f"{name}_sd"]
                ).to_numpy()
            ]
            for name, (header, decimals) in columns.items()
            if name in results and (results[name].notna().any() or not parts)
        }
        if "epsilon1" in results:
            caption = caption.replace("along the symmetry axis", "along x3")
        if cells:
            rows = np.column_stack([names.to_numpy(), *cells.values()]).tolist()
            printed = typeset.Printed(
                caption + errors, [*names, *cells], rows, names.shape[1], footer
            )
            parts.append(getattr(typeset, form)(printed))
            footer, errors = [], errors.partition(" The")[0]
    return "\n".join(parts)
