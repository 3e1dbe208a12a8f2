"""The notebooks as readers get them, away from the repository.

Each copy has its solutions folded. With a public address, it also links to the site,
and installs the library if that is missing. The workflow publishes these copies on the
branch that Colab opens.
"""

import json
import posixpath
import re
from pathlib import Path

from sphinx.application import Sphinx

from .. import notebooks
from . import repository
from .folding import Cell, fold_solutions

FOLDER = notebooks.ROOT / "_build" / "published"
_LINK = re.compile(r"(?<=\]\()([\w./-]+)\.(?:ipynb|md)(?=[#)])")
_INSTALL = """\
# Install the library if it is missing, as it is on Colab. The host keeps all of its own
# packages, so the newer chardet that reads your files goes in a folder apart.
import importlib.util
import os
import sys

apart = os.path.expanduser("~/.cache/tiseis/" + sys.implementation.cache_tag)
sys.path.insert(0, apart)
os.environ["PYTHONPATH"] = os.pathsep.join([apart, os.getenv("PYTHONPATH") or apart])
if getattr(sys.modules.get("chardet"), "__version__", "7.4.3") < "7.4.3":
    for module in [name for name in sys.modules if name.startswith("chardet")]:
        del sys.modules[module]
if importlib.util.find_spec("tiseis_lib") is None:
    %pip install "chardet>=7.4.3,<8" --target "{{apart}}" --upgrade --quiet
    %{line} --quiet
    importlib.invalidate_caches()"""


def _link_to_the_site(cells: list[Cell], name: str, site: str) -> None:
    def on_the_site(link: re.Match[str]) -> str:
        page = posixpath.normpath(posixpath.join(posixpath.dirname(name), link[1]))
        return f"{site}/{page}.html"

    for cell in cells:
        cell["source"] = [_LINK.sub(on_the_site, line) for line in cell["source"]]


def _install_cell(found: repository.Repository) -> Cell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "id": "install",
        "metadata": {},
        "outputs": [],
        "source": _INSTALL.format(line=found.install_line()).splitlines(keepends=True),
    }


def for_readers(name: str, found: repository.Repository | None) -> bytes:
    """The notebook's file, as the site offers it."""
    notebook = json.loads(notebooks.source(name).read_bytes())
    cells = notebook["cells"] = fold_solutions(notebook["cells"])
    if found:
        if found.site:
            _link_to_the_site(cells, name, found.site)
        first = next(i for i, cell in enumerate(cells) if cell["cell_type"] == "code")
        cells.insert(first, _install_cell(found))
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _replace_copies(app: Sphinx, error: Exception | None) -> None:
    """Write over each copy that Sphinx has made of a stored notebook."""
    if error is not None or app.builder.format != "html":
        return
    found = repository.find()
    for name in notebooks.notebooks():
        file, content = f"{name}.ipynb", for_readers(name, found)
        if file not in app.env.dlfiles:  # not a page of this build
            continue
        for path in (
            Path(app.outdir, "_downloads", app.env.dlfiles[file][1]),
            Path(app.outdir, "_sources", file),
            FOLDER / file,
        ):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.setup_extension("tools.site.offline")
    app.connect("build-finished", _replace_copies)
    return {"parallel_read_safe": True}
