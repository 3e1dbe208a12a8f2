"""The look that all figures share."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib import font_manager
from matplotlib.axes import Axes

STYLE = Path(__file__).with_name("tiseis.mplstyle")

# Every curve differs in its dashes as well as its colour, for greyscale.
_LINES: dict[str, tuple[str, Any]] = {
    "P": ("#0072B2", "-"),
    "SV": ("#D55E00", (0, (6, 1.2))),
    "SH": ("#007A5A", (0, (1.2, 1.2))),
    "PSV": ("#AA4499", "-."),
    "exact": ("black", "-"),
    "thomsen": ("#CC2222", "--"),
    "thomsen_squared": ("#A87400", (0, (2, 1.5))),
    "berryman": ("#1155CC", "-."),
    "berryman_squared": ("#3A9AD0", (0, (5, 1.2, 1, 1.2, 1, 1.2))),
    "daley": ("#007A5A", (0, (7, 1.5))),
    "elliptical": ("#666666", ":"),
    "acoustic": ("#AA4499", (0, (2, 1, 1, 1))),
}
_SAME_AS = {
    "PP": "P",
    "SVSV": "SV",
    "SHSH": "SH",
    "hyperbolic": "thomsen",
    "brown": "berryman",
    "rommel": "berryman",
    "tsvankin_thomsen": "daley",
    "alkhalifah_tsvankin": "acoustic",
    "fomel": "thomsen_squared",
}


def use_style() -> None:
    """Draw all later matplotlib figures in the book's style."""
    plt.style.use(STYLE)


def line_style(name: str, **changes: Any) -> dict[str, Any]:
    """Colour, dashes and label for a wave or a method, as arguments for ``ax.plot``.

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
