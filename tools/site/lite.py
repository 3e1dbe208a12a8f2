"""The chapters in JupyterLite, which runs them in the reader's browser."""

import os
import shutil
import tempfile
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from .. import ROOT, lite, notebooks
from ..lite import FOLDER
from . import addresses, downloads


def is_on() -> bool:
    """Whether this build has JupyterLite, and so the links to it."""
    return os.environ.get("TISEIS_JUPYTERLITE") != "off"


def address(name: str) -> str:
    """Where a chapter's notebook opens, relative to the chapter's page."""
    return f"{'../' * name.count('/')}{FOLDER}/lab/index.html?path={name}.ipynb"


def _write_files(folder: Path, names: list[str]) -> None:
    """What the reader finds in JupyterLite's list of files."""
    for name in names:
        path = folder / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(downloads.for_readers(name, addresses.site()))
    shutil.copytree(ROOT / "data/examples", folder / "notebooks/your-data/examples")


def _build(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    shutil.rmtree(Path(app.outdir, FOLDER), ignore_errors=True)
    if not is_on():
        return
    names = [name for name in notebooks.notebooks() if name in app.env.found_docs]
    with tempfile.TemporaryDirectory() as files:
        _write_files(Path(files), names)
        help_page = "book/start/install.html#in-your-browser"
        try:
            lite.build(Path(app.outdir), Path(files), help_page)
        except lite.BuildError as failure:
            raise ExtensionError(str(failure)) from failure


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.setup_extension("tools.site.install")
    app.connect("build-finished", _build, priority=600)  # after the library's wheel
    return {"parallel_read_safe": True}
