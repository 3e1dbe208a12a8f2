"""JupyterLite, which runs the book's chapters and the coursework in a browser.

A site holds the editor, the notebooks and some wheels. Python itself is Pyodide, which
a browser fetches from Pyodide's own servers, and only when a notebook is opened.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_core.paths import jupyter_path

from .. import ROOT, wheel

FOLDER = "lite"
KERNEL = "@jupyterlite/pyodide-kernel-extension"
# Between them, these are all that the library needs. The site carries the second list.
# comm is the kernel's, which would otherwise ask PyPI for it.
FROM_PYODIDE = ["numpy", "scipy", "pandas", "matplotlib", "tqdm", "lazy-loader"]
CARRIED = ["lasio", "openpyxl", "et-xmlfile", "chardet", "pylatexenc", "comm"]


class BuildError(RuntimeError):
    """JupyterLite could not be built. The message says why."""


def carried_wheels() -> list[Path]:
    """The pure Python wheels that Pyodide lacks. They are fetched once, and kept."""
    constraints = ROOT / "constraints.txt"
    key = hashlib.sha256(constraints.read_bytes() + str(CARRIED).encode()).hexdigest()
    folder = ROOT / "_build" / "wheels" / key[:12]
    if len(list(folder.glob("*.whl"))) < len(CARRIED):
        pure = ["--no-deps", "--only-binary", ":all:", "--platform", "any"]
        pip = [sys.executable, "-m", "pip", "download", "--quiet", *pure]
        if subprocess.run([*pip, "-c", constraints, "-d", folder, *CARRIED]).returncode:
            raise BuildError(
                f"pip could not fetch {', '.join(CARRIED)}, which JupyterLite needs. "
                "Connect to a package index. The book alone can be built without it, "
                "with TISEIS_JUPYTERLITE=off."
            )
    return sorted(folder.glob("*.whl"))


def _settings(wheels: list[Path]) -> dict[str, object]:
    """The content of jupyter-lite.json."""
    # Pyodide runs in a worker, and takes each address relative to the worker's script.
    top = "../" * len(Path(FOLDER, "extensions", KERNEL, "static").parts)
    carried = [f"{top}{wheel.FOLDER}/{path.name}" for path in wheels]
    preload = {"loadPyodideOptions": {"packages": [*FROM_PYODIDE, *carried]}}
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "tiseis",
            "exposeAppInBrowser": True,  # to lite.js
            "litePluginSettings": {f"{KERNEL}:kernel": preload},
            "settingsOverrides": {
                "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 5},
                "@jupyterlab/filebrowser-extension:browser": {"autoOpenUploads": False},
            },
            # Or each visit would open every earlier chapter, with a Python for each.
            "workspacesStorageDrivers": ["memoryStorageDriver"],
        },
    }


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
        raise BuildError(f"JupyterLite failed:\n{done.stdout}{done.stderr}")


def build(top: Path, files: Path, help_page: str) -> None:
    """Add JupyterLite with these files to a site that has the library's wheel.

    `help_page` is where its Help link leads, from the top of the site.
    """
    for carried in carried_wheels():
        shutil.copy(carried, top / wheel.FOLDER)
    with tempfile.TemporaryDirectory() as source:
        settings = json.dumps(_settings(sorted((top / wheel.FOLDER).glob("*.whl"))))
        Path(source, "jupyter-lite.json").write_text(settings, encoding="utf-8")
        shutil.copytree(files, Path(source, "files"))
        _run_jupyterlite(Path(source), top / FOLDER)
    for name in ("lite.css", "lite.js"):
        shutil.copy(Path(__file__).with_name(name), top / FOLDER)
    tags = (
        '<link rel="stylesheet" href="../lite.css">\n'
        f'<script defer src="../lite.js" data-help="../../{help_page}"></script>\n'
    )
    page = top / FOLDER / "lab" / "index.html"
    html = page.read_text(encoding="utf-8")
    page.write_text(html.replace("</head>", f"{tags}</head>"), encoding="utf-8")
