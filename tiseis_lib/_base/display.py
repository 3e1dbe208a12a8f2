"""How a `Medium` shows at the prompt and in a notebook."""

from typing import Any

import numpy as np

_MOST_ROCKS = 6
# Attribute, label, divisor, decimals.
_ROWS = (
    ("vp0", "vp0 (m/s)", 1, 0),
    ("vs0", "vs0 (m/s)", 1, 0),
    ("rho", "ρ (kg/m³)", 1, 0),
    ("epsilon", "ε", 1, 3),
    ("delta", "δ", 1, 3),
    ("gamma", "γ", 1, 3),
    *((c, f"{c} (GPa)", 1e9, 3) for c in ("c11", "c33", "c13", "c44", "c66")),
)


def as_text(medium: Any) -> str:
    """One line: Thomsen's parameters, or the shape of an array of rocks."""
    if medium.shape:
        return f"<Medium of shape {medium.shape}>"
    if medium.c44 == 0:
        return f"Medium.fluid(vp={medium.vp0:g}, rho={medium.rho:g})"
    values = (f"{name}={round(getattr(medium, name), 6):zg}" for name, *_ in _ROWS[:6])
    return f"Medium.from_thomsen({', '.join(values)})"


def as_html(medium: Any) -> str:
    """A table with one column for each of the first few rocks."""
    rows = []
    for name, label, divisor, decimals in _ROWS:
        values = np.ravel(getattr(medium, name))[:_MOST_ROCKS] / divisor
        cells = "".join(f"<td>{value:z.{decimals}f}</td>" for value in values)
        cells = cells.replace("nan", "missing")
        rows.append(f'<tr><th scope="row">{label}</th>{cells}</tr>')
    caption = f"Medium of shape {medium.shape}" if medium.shape else "Medium"
    if not medium.shape and medium.name:
        caption = f"{medium.name}; from {medium.source}"
    if medium.rho.size > _MOST_ROCKS:
        caption += f": the first {_MOST_ROCKS}"
    return f"<table><caption>{caption}</caption>{''.join(rows)}</table>"
