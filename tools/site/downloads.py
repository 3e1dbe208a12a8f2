"""The notebooks as readers get them, away from the repository.

Each copy has its solutions folded, and a cell that sees to a missing library. If the
site has a public address, the copy's links and images lead there.
"""

import json
import posixpath
import re
from pathlib import Path

from sphinx.application import Sphinx

from .. import notebooks
from . import addresses, install
from .folding import Cell, fold_solutions

_LINK = re.compile(r"(?<=\]\()([\w./-]+)\.(?:ipynb|md)(?=[#)])")
_IMAGE = re.compile(r"(?<=\]\()[\w./-]+/(?=[\w-]+\.png\))")  # its folder


def _link_to_the_site(cells: list[Cell], name: str, site: str) -> None:
    def on_the_site(link: re.Match[str]) -> str:
        page = posixpath.normpath(posixpath.join(posixpath.dirname(name), link[1]))
        return f"{site}/{page}.html"

    for cell in cells:
        lines = (_IMAGE.sub(f"{site}/_images/", line) for line in cell["source"])
        cell["source"] = [_LINK.sub(on_the_site, line) for line in lines]


def _install_cell(site: str | None) -> Cell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "id": "install",
        "metadata": {"jupyter": {"source_hidden": True}},
        "outputs": [],
        "source": install.first_cell(site).splitlines(keepends=True),
    }


def for_readers(name: str, site: str | None) -> bytes:
    """The notebook's file, as the site at this address offers it."""
    notebook = json.loads(notebooks.source(name).read_bytes())
    cells = notebook["cells"] = fold_solutions(notebook["cells"])
    if site:
        _link_to_the_site(cells, name, site)
    first = next(i for i, cell in enumerate(cells) if cell["cell_type"] == "code")
    cells.insert(first, _install_cell(site))
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _replace_copies(app: Sphinx, error: Exception | None) -> None:
    """Write over each copy that Sphinx has made of a stored notebook."""
    if error is not None or app.builder.format != "html":
        return
    for name in notebooks.notebooks():
        file = f"{name}.ipynb"
        if file not in app.env.dlfiles:  # not a page of this build
            continue
        content = for_readers(name, addresses.site())
        Path(app.outdir, "_downloads", app.env.dlfiles[file][1]).write_bytes(content)
        Path(app.outdir, "_sources", file).write_bytes(content)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.setup_extension("tools.site.offline")
    app.connect("build-finished", _replace_copies)
    return {"parallel_read_safe": True}
