"""Each download again as a script, for a site that is opened from a folder.

A page there can load a script, but can neither read nor save any other file. So
book/_static/download.js loads `NAME.js` when a reader clicks on `NAME`, and no sooner.
"""

import base64
import gzip
import json
from pathlib import Path

from sphinx.application import Sphinx

_OFFERED = ("_downloads/**/*", "_sources/**/*", "ledger.json", "wheels/tiseis-*")


def _write_script(file: Path) -> None:
    script = file.with_name(f"{file.name}.js")
    packed = base64.b64encode(gzip.compress(file.read_bytes(), 6, mtime=0)).decode()
    call = f'saveDownload({json.dumps(file.name)}, "{packed}");\n'
    script.write_text(call, encoding="ascii")


def _write_scripts(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        for pattern in _OFFERED:
            for file in list(Path(app.outdir).glob(pattern)):
                if file.is_file() and file.suffix != ".js":
                    _write_script(file)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    # Last, since the notebooks and the ledger are also written as the build ends.
    app.connect("build-finished", _write_scripts, priority=900)
    return {"parallel_read_safe": True}
