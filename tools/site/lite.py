"""JupyterLite, which runs each chapter in the reader's browser.

The site holds the editor, the notebooks and some wheels. Python itself is Pyodide,
which a browser fetches from Pyodide's own servers, and only when a notebook is opened.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_core.paths import jupyter_path
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from .. import ROOT, notebooks
from . import addresses, downloads, install

FOLDER = "lite"
KERNEL = "@jupyterlite/pyodide-kernel-extension"
# Between them, these are all that the library needs. The site carries the second list.
# comm is the kernel's, which would otherwise ask PyPI for it.
FROM_PYODIDE = ["numpy", "scipy", "pandas", "matplotlib", "tqdm", "lazy-loader"]
CARRIED = ["lasio", "openpyxl", "et-xmlfile", "chardet", "pylatexenc", "comm"]


def is_on() -> bool:
    """Whether this build has JupyterLite, and so the links to it."""
    return os.environ.get("TISEIS_JUPYTERLITE") != "off"


def address(name: str) -> str:
    """Where a chapter's notebook opens, relative to the chapter's page."""
    return f"{'../' * name.count('/')}{FOLDER}/lab/index.html?path={name}.ipynb"


def carried_wheels() -> list[Path]:
    """The pure Python wheels that Pyodide lacks. They are fetched once, and kept."""
    constraints = ROOT / "constraints.txt"
    key = hashlib.sha256(constraints.read_bytes() + str(CARRIED).encode()).hexdigest()
    folder = ROOT / "_build" / "wheels" / key[:12]
    if len(list(folder.glob("*.whl"))) < len(CARRIED):
        pure = ["--no-deps", "--only-binary", ":all:", "--platform", "any"]
        pip = [sys.executable, "-m", "pip", "download", "--quiet", *pure]
        if subprocess.run([*pip, "-c", constraints, "-d", folder, *CARRIED]).returncode:
            raise ExtensionError(
                f"pip could not fetch {', '.join(CARRIED)}, which JupyterLite needs. "
                "Connect to a package index, or set TISEIS_JUPYTERLITE=off to build "
                "the book without it."
            )
    return sorted(folder.glob("*.whl"))


def _settings(wheels: list[Path]) -> dict[str, object]:
    """The content of jupyter-lite.json."""
    # Pyodide runs in a worker, and takes each address relative to the worker's script.
    top = "../" * len(Path(FOLDER, "extensions", KERNEL, "static").parts)
    carried = [f"{top}{install.FOLDER}/{wheel.name}" for wheel in wheels]
    preload = {"loadPyodideOptions": {"packages": [*FROM_PYODIDE, *carried]}}
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "tiseis",
            "exposeAppInBrowser": True,  # to book/_static/lite.js
            "litePluginSettings": {f"{KERNEL}:kernel": preload},
            "settingsOverrides": {
                "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 5},
                "@jupyterlab/filebrowser-extension:browser": {"autoOpenUploads": False},
            },
            # Or each visit would open every earlier chapter, with a Python for each.
            "workspacesStorageDrivers": ["memoryStorageDriver"],
        },
    }


def _write_files(folder: Path, names: list[str]) -> None:
    """What the reader finds in JupyterLite's list of files."""
    for name in names:
        path = folder / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(downloads.for_readers(name, addresses.site()))
    shutil.copytree(ROOT / "data/examples", folder / "notebooks/your-data/examples")


def _run_jupyterlite(source: Path, output: Path) -> None:
    # Take the kernel, and none of the other extensions that may be installed beside it.
    kernel = next(filter(Path.exists, map(Path, jupyter_path("labextensions", KERNEL))))
    command = [
        *(sys.executable, "-m", "jupyterlite_core", "build"),
        *("--output-dir", str(output), "--apps", "lab"),
        *("--no-sourcemaps", "--no-unused-shared-packages", "--ignore-sys-prefix"),
        f"--FederatedExtensionAddon.extra_labextensions_path={kernel.parent}",
    ]
    done = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if done.returncode:
        raise ExtensionError(f"JupyterLite failed:\n{done.stdout}{done.stderr}")


def _add_the_bar(page: Path) -> None:
    tags = (
        '<link rel="stylesheet" href="../../_static/lite.css">\n'
        '<script defer src="../../_static/lite.js"></script>\n'
    )
    html = page.read_text(encoding="utf-8")
    page.write_text(html.replace("</head>", f"{tags}</head>"), encoding="utf-8")


def _build(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    output, wheels = Path(app.outdir, FOLDER), Path(app.outdir, install.FOLDER)
    shutil.rmtree(output, ignore_errors=True)
    if not is_on():
        return
    for wheel in carried_wheels():
        shutil.copy(wheel, wheels)
    names = [name for name in notebooks.notebooks() if name in app.env.found_docs]
    with tempfile.TemporaryDirectory() as source:
        settings = json.dumps(_settings(sorted(wheels.glob("*.whl"))))
        Path(source, "jupyter-lite.json").write_text(settings, encoding="utf-8")
        _write_files(Path(source, "files"), names)
        _run_jupyterlite(Path(source), output)
    _add_the_bar(output / "lab" / "index.html")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.setup_extension("tools.site.install")
    app.connect("build-finished", _build, priority=600)  # after the library's wheel
    return {"parallel_read_safe": True}
