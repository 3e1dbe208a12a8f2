"""The look that all figures share."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib import font_manager
from matplotlib.axes import Axes

STYLE = Path(__file__).with_name("tiseis.mplstyle")

_THOMSEN, _BERRYMAN, _DALEY, _ROMMEL = "#CC2222", "#1155CC", "#3A8F1C", "#7040C0"

# All the formulas of one paper have its colour. Curves that may share a panel also
# differ in their dashes, for greyscale.
_LINES: dict[str, tuple[str, Any]] = {
    "P": ("#0072B2", "-"),
    "SV": ("#D55E00", (0, (6, 1.2))),
    "SH": ("#007A5A", (0, (1.2, 1.2))),
    "PSV": ("#AA4499", "-."),
    "exact": ("black", "-"),
    "thomsen": (_THOMSEN, "--"),
    "thomsen_squared": (_THOMSEN, (0, (1.6, 0.9))),
    "berryman": (_BERRYMAN, "-."),
    "berryman_squared": (_BERRYMAN, (0, (3, 1, 1, 1, 1, 1))),
    "daley": (_DALEY, (0, (7, 1.5))),
    "rommel": (_ROMMEL, "-."),
    "elliptical": ("#666666", ":"),
    "acoustic": ("#A87400", (0, (2, 1, 1, 1))),
    "tsvankin_thomsen": ("#3A9AD0", (0, (7, 1.5))),
    "fomel": ("#C2458F", (0, (1.6, 0.9))),
}
MARKERS = {"P": "o", "SV": "s", "SH": "^"}
# Each anisotropy's label, and the wave whose line it borrows.
ANISOTROPY_LINES = {"epsilon": ("ε", "P"), "delta": ("δ", "SV"), "gamma": ("γ", "SH")}
_SAME_AS = {
    "PP": "P",
    "SVSV": "SV",
    "SHSH": "SH",
    "hyperbolic": "thomsen",
    "brown": "rommel",  # we have Brown's formula from Rommel's paper
    "alkhalifah_tsvankin": "acoustic",
}


def use_style() -> None:
    """Draw all later matplotlib figures in the book's style."""
    plt.style.use(STYLE)


def line_style(name: str, **changes: Any) -> dict[str, Any]:
    """Colour, dashes and label for a wave or a method, as arguments for ``ax.plot``.

    Exact curves are black. Thomsen's formulas are red, Berryman's blue, those of Daley,
    Krebes and Lines green, and those of Rommel's paper violet.

    Examples
    --------
    >>> from tiseis_lib.plot import line_style
    >>> line_style("exact", label="Christoffel")
    {'color': 'black', 'linestyle': '-', 'label': 'Christoffel'}
    """
    color, dashes = _LINES.get(_SAME_AS.get(name, name), ("#882255", (0, (3, 3))))
    return {"color": color, "linestyle": dashes, "label": name, **changes}


def axes(ax: Axes | None) -> Axes:
    """The given axes, or those of a new figure."""
    return plt.subplots(layout="constrained")[1] if ax is None else ax


def literal(text: str, most: int = 36) -> str:
    """A name from a file as a label: short, no mathematics, in the font's glyphs."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    text = text if len(text) <= most else text[: most - 1] + "…"
    text = "".join(c if font.get_char_index(ord(c)) else "?" for c in text)
    return text.replace("$", r"\$")
