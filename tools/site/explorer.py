"""The Sphinx extension that puts the explorer on its page.

The scripts are in book/_static/explorer. What they know of the rocks, the methods and
the line styles is written from the library at each build.
"""

import json
from pathlib import Path
from typing import Any, Literal, get_args

from sphinx.application import Sphinx

import tiseis_lib as ti
from tiseis_lib.papers import berryman

from ..recorder import THOMSEN

Orientation = Literal["aligned", "random_vertical"]
PAGE = "book/start/explorer"
_SCRIPTS = (  # each uses only those before it
    "data", "dom", "press", "physics", "cracks", "numbers", "state", "address", "words",
    "readings", "figures", "drawing", "readout", "python", "box", "slider", "controls",
    "main",
)  # fmt: skip
# The dashes for which matplotlib has short names.
_DASHES = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}


def _style(name: str) -> dict[str, Any]:
    """The colour of a wave or a method, and its dashes in units of the line's width."""
    style = ti.plot.line_style(name)
    line = style["linestyle"]
    dashes = _DASHES[line] if isinstance(line, str) else line[1]
    return {"color": style["color"], "dashes": dashes}


def cracked_name(number: int, orientation: Orientation) -> str:
    """What the explorer calls one of Berryman's cracked rocks."""
    return f"Berryman {number}, {orientation.replace('_', ' ')}"


def _cracked(number: int, orientation: Orientation) -> dict[str, Any]:
    """All that `ti.berryman_model` makes a rock from, but for the crack density."""
    host = berryman.host(number)
    influence = berryman.influence(number, orientation=orientation)
    stiffnesses = ("c11", "c12", "c13", "c33", "c44", "c66")
    return {
        "name": cracked_name(number, orientation),
        "number": number,
        "orientation": orientation,
        "host": {name: float(getattr(host, name)) for name in stiffnesses},
        "rho": float(host.rho),
        "influence": {
            f"eta{i}": float(getattr(influence, f"eta{i}")) for i in range(1, 6)
        },
        "densest": berryman.crack_densities(
            number=number, orientation=orientation
        ).max(),
    }


def _data() -> dict[str, Any]:
    """The rocks, the methods that the library offers for each wave, and their lines."""
    legs: dict[Any, Any] = {"P": "PP", "SV": "SVSV", "SH": "SHSH"}
    vertical = {
        wave: {
            "fronts": ("thomsen", "brown"),
            "methods": ti.methods(ti.phase_velocity, wave=wave),
            "moveout": ti.methods(ti.traveltime, wave=legs[wave]),
        }
        for wave in legs
    }
    # For a horizontal axis, the library has only those of `hti_phase_velocity`.
    hti = ("thomsen", "berryman", "berryman_squared")
    horizontal = {wave: {"fronts": (), "methods": hti, "moveout": ()} for wave in legs}
    names = set(legs).union(*(n for wave in vertical.values() for n in wave.values()))
    return {
        "rocks": ti.thomsen_table()[["name", *THOMSEN]].to_dict("records"),
        "cracked": [_cracked(n, o) for n in (1, 2) for o in get_args(Orientation)],
        "offered": {"vertical": vertical, "horizontal": horizontal},
        "styles": {name: _style(name) for name in sorted(names)},
    }


def _write_data(app: Sphinx) -> None:
    # A script and not JSON, because a page opened from a folder cannot fetch a file.
    if app.builder.format == "html":
        path = Path(app.outdir, "_static/explorer/data.js")
        path.parent.mkdir(parents=True, exist_ok=True)
        data = json.dumps(_data(), allow_nan=False)
        path.write_text(f"const tiseis = {{ data: {data} }};\n", encoding="utf-8")


def _add_files(app: Sphinx, page: str, *_: Any) -> None:
    if page == PAGE:
        app.add_css_file("explorer/explorer.css", priority=900)
        for script in _SCRIPTS:
            app.add_js_file(f"explorer/{script}.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("builder-inited", _write_data)
    app.connect("html-page-context", _add_files)
    return {"parallel_read_safe": True}
