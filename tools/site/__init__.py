"""The Sphinx extension that makes `jupyter-book build .` the whole build.

jupyter-book's own execution leaves stale figures after a change to the library. So
that is off, and this extension runs papermill and hands Sphinx the results.
"""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from .. import notebooks
from . import addresses, gallery, install, ledger, lite
from .chapter import Chapter

_EXTENSIONS = (
    "downloads",
    "explorer",
    "explorer_links",
    "gallery",
    "lite",
    "printing",
    "search",
)
_WITHOUT_LITE = "**This copy of the book was built without that link.**"
# A Markdown page holds one of these comments where generated text belongs.
_GENERATED = {
    "<!-- gallery -->": gallery.gallery_page,
    "<!-- ledger -->": ledger.ledger_page,
    "<!-- errata -->": ledger.errata_page,
    "<!-- install -->": lambda _: install.instructions(),
    "<!-- lite -->": lambda _: "" if lite.is_on() else _WITHOUT_LITE,
}


def _notebooks(app: Sphinx) -> list[str]:
    """The notebooks of this build, in the order of the book."""
    site_map = app.config.external_site_map
    names = [*notebooks.pages(), *site_map]
    return [
        n
        for n in dict.fromkeys(names)
        if n in site_map and notebooks.source(n).exists()
    ]


def _run_notebooks(app: Sphinx, env: Any, *_: Any) -> list[str]:
    """Run what is stale, and name the pages that Sphinx must read again."""
    names = _notebooks(app)
    for name, error in notebooks.refresh(names).items():
        raise ExtensionError(f"{name}.ipynb failed:\n{error}")
    setting = addresses.site(), lite.is_on()
    now = {n: (notebooks.fingerprint(n), addresses.binder(n), setting) for n in names}
    before, env.tiseis_fingerprints = getattr(env, "tiseis_fingerprints", {}), now
    changed = [name for name in names if now[name] != before.get(name)]
    if now != before:
        changed += [
            name
            for name in env.found_docs
            if name.endswith(("gallery", "ledger", "errata", "install"))
        ]
    return changed


def _read(app: Sphinx, name: str, text: list[str]) -> None:
    if notebooks.source(name).exists():
        text[0] = Chapter(name).for_sphinx()
        return
    for marker, write in _GENERATED.items():
        if marker in text[0]:
            text[0] = text[0].replace(marker, write(map(Chapter, _notebooks(app))))


def _write_ledger(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        records = ledger.records(map(Chapter, _notebooks(app)))
        text = json.dumps(records, indent=1, ensure_ascii=False, allow_nan=False)
        Path(app.outdir, "ledger.json").write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    for part in _EXTENSIONS:
        app.setup_extension(f"tools.site.{part}")
    app.connect("env-get-outdated", _run_notebooks)
    app.connect("source-read", _read)
    app.connect("build-finished", _write_ledger)
    return {"parallel_read_safe": True}
