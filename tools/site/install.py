"""The wheel that the site carries, and how a reader or a notebook installs from it."""

from pathlib import Path

from sphinx.application import Sphinx

from .. import wheel
from ..wheel import FOLDER
from . import addresses

_PAGE = "book/start/install"

_IMPORTS = """\
# Make sure that the library is installed.
import importlib.util
"""
# JupyterLite would act on a line that starts with %pip, even under a false condition.
_INSTALL = """\
import sys

if not importlib.util.find_spec("tiseis_lib"):
    get_ipython().run_line_magic("pip", {arguments!r})
    importlib.invalidate_caches()
    # Colab has already imported the chardet that this replaces.
    for module in [name for name in sys.modules if name.startswith("chardet")]:
        del sys.modules[module]"""
_REFUSE = """
if not importlib.util.find_spec("tiseis_lib"):
    raise ModuleNotFoundError(
        "This notebook needs the tiseis library. Download its wheel from "
        {where!r}
        "and put it beside this notebook. Then run this in a new cell, and restart the "
        "kernel: %pip install {name}"
    )"""


def _pip_arguments(site: str) -> str:
    # The wheel's name changes with each release, but this file's address does not.
    return f"install -r {site}/{FOLDER}/requirements.txt"


def first_cell(site: str | None) -> str:
    """Code that installs a missing library, or else says where to get it."""
    code, where = _IMPORTS, "the book's page 'Install and run',"
    if site:
        code += _INSTALL.format(arguments=f"{_pip_arguments(site)} --quiet")
        where = f"{site}/{_PAGE}.html"
    return code + _REFUSE.format(where=f"{where} ", name=wheel.NAME)


def instructions() -> str:
    """The install page's first step, as Markdown."""
    link = f'<a href="../../{FOLDER}/{wheel.NAME}" download>{wheel.NAME}</a>'
    if site := addresses.site():
        return (
            f"This site carries the library as a wheel, {link}. One command fetches "
            f"and installs it:\n\n```bash\npip {_pip_arguments(site)}\n```"
        )
    return (
        f"This site carries the library as a wheel. Download {link}, and run this in "
        f"the folder where you saved it:\n\n```bash\npip install {wheel.NAME}\n```"
    )


def publish(top: Path, site: str | None) -> None:
    """Put the wheel in a site's folder, with the file that points pip to it."""
    folder = top / FOLDER
    for old in folder.glob("*"):
        old.unlink()
    wheel.build(folder)
    if site:
        address = f"{site}/{FOLDER}/{wheel.NAME}\n"
        (folder / "requirements.txt").write_text(address, encoding="utf-8")


def _publish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        publish(Path(app.outdir), addresses.site())


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}
