"""The Sphinx extension that puts the explorer on its page.

The scripts are in book/_static/explorer. What they know of the rocks, the methods and
the line styles is written from the library at each build.
"""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

import tiseis_lib as ti

_PAGE = "book/start/explorer"
_SCRIPTS = (  # each uses only those before it
    "data", "dom", "physics", "state", "words", "figures", "drawing", "python",
    "controls", "main",
)  # fmt: skip
_COLUMNS = ["name", "vp0", "vs0", "epsilon", "delta", "gamma", "rho"]
# The dashes for which matplotlib has short names.
_DASHES = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}


def _style(name: str) -> dict[str, Any]:
    """The colour of a wave or a method, and its dashes in units of the line's width."""
    style = ti.plot.line_style(name)
    line = style["linestyle"]
    dashes = _DASHES[line] if isinstance(line, str) else line[1]
    return {"color": style["color"], "dashes": dashes}


def _data() -> dict[str, Any]:
    """The rocks, the methods that the library offers for each wave, and their lines."""
    legs: dict[Any, Any] = {"P": "PP", "SV": "SVSV", "SH": "SHSH"}
    methods = {wave: ti.methods(ti.phase_velocity, wave=wave) for wave in legs}
    moveout = {wave: ti.methods(ti.traveltime, wave=legs[wave]) for wave in legs}
    names = set(legs).union(*methods.values(), *moveout.values())
    return {
        "rocks": ti.thomsen_table()[_COLUMNS].to_dict("records"),
        "methods": methods,
        "moveout": moveout,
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
    if page == _PAGE:
        app.add_css_file("explorer/explorer.css", priority=900)
        for script in _SCRIPTS:
            app.add_js_file(f"explorer/{script}.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("builder-inited", _write_data)
    app.connect("html-page-context", _add_files)
    return {"parallel_read_safe": True}
