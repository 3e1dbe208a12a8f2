"""Pyodide for the tests: its own versions, and a local copy that has numpy.

A reader's browser gets Pyodide from its public servers. The tests do without those. The
npm registry has the runtime, and PyPI has numpy for it and all that is pure Python. It
has no such build of scipy, pandas or matplotlib, so the local copy can draw no figure.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tarfile

import pytest
from packaging.utils import canonicalize_name, parse_wheel_filename

from tests.support import ROOT
from tools import lite

KERNEL = pytest.importorskip("jupyterlite_pyodide_kernel.constants")
PYODIDE_VERSION = KERNEL.PYODIDE_VERSION
CACHE = ROOT / "_build" / "pyodide" / PYODIDE_VERSION
COMPILED = ["scipy", "pandas", "matplotlib"]
KERNEL_NEEDS = ["micropip", "ipython", "jedi"]


def runtime():
    """The folder of Pyodide's npm package, which is fetched once."""
    folder = CACHE / "package"
    if not folder.exists():
        if not (npm := shutil.which("npm")):
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("no npm: install Node.js, to fetch Pyodide")
        CACHE.mkdir(parents=True, exist_ok=True)
        pack = [npm, "pack", "--silent", f"pyodide@{PYODIDE_VERSION}"]
        subprocess.run(pack, cwd=CACHE, check=True)
        with tarfile.open(CACHE / f"pyodide-{PYODIDE_VERSION}.tgz") as archive:
            archive.extractall(CACHE, filter="data")
    return folder


def lock():
    """Pyodide's list of its packages, and its version of Python."""
    return json.loads((runtime() / "pyodide-lock.json").read_text(encoding="utf-8"))


def with_dependencies(names):
    """The lock's entries for these packages, and for all that they need."""
    packages, found, waiting = lock()["packages"], {}, list(names)
    while waiting:
        name = canonicalize_name(waiting.pop())
        if name not in found:
            found[name] = packages[name]
            waiting += packages[name]["depends"]
    return found


def pins(packages):
    """Those entries as requirements for pip."""
    return [f"{name}=={package['version']}" for name, package in packages.items()]


def local_copy(folder, names):
    """Fill a folder with a Pyodide that has these packages, and can run a kernel."""
    info, packages = lock()["info"], with_dependencies([*names, *KERNEL_NEEDS])
    shutil.copytree(runtime(), folder)
    # PyPI's builds of numpy for Pyodide begin at a later version than the lock's.
    wanted = [pin.replace("numpy==", "numpy>=") for pin in pins(packages)]
    subprocess.run(
        [
            *(sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"),
            *("--only-binary", ":all:", "--python-version", info["python"]),
            *("--platform", f"pyemscripten_{info['abi_version']}_wasm32"),
            *("--dest", folder, *wanted),
        ],
        check=True,
    )
    for wheel in folder.glob("*.whl"):
        digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
        name, version, *_ = parse_wheel_filename(wheel.name)
        packages[name].update(file_name=wheel.name, version=str(version), sha256=digest)
    text = json.dumps({"info": info, "packages": packages})
    (folder / "pyodide-lock.json").write_text(text, encoding="utf-8")


def serve_locally(top, site):
    """Put a local copy in the server's top folder, and have the site use it."""
    local_copy(top / "pyodide", [n for n in lite.FROM_PYODIDE if n not in COMPILED])
    file = site / "lite" / "jupyter-lite.json"
    config = json.loads(file.read_text(encoding="utf-8"))
    kernel = config["jupyter-config-data"]["litePluginSettings"][
        f"{lite.KERNEL}:kernel"
    ]
    kernel.update(pyodideUrl="/pyodide/pyodide.mjs", disablePyPIFallback=True)
    for name in COMPILED:
        kernel["loadPyodideOptions"]["packages"].remove(name)
    file.write_text(json.dumps(config), encoding="utf-8")
