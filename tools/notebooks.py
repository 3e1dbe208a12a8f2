"""Run the book's notebooks through papermill, each only when it is out of date."""

import functools
import hashlib
import importlib.metadata
import json
import os
import shutil
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import yaml

from . import ROOT, recorder

EXECUTED = ROOT / "_build" / "executed"
FIGURES = ROOT / "_build" / "figures"

# Prefer this environment's kernel to a user's own of the same name.
os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")

# The kernel runs this first, in a namespace of its own. It leaves no name and no path
# that a notebook could lean on.
_FIRST = """
import sys, IPython
sys.path.insert(0, {tools!r})
import recorder
del sys.path[0]
recorder.start(IPython.get_ipython(), {folder!r})
"""


def parts() -> dict[str, str]:
    """The name of every page in `_toc.yml`, in order, with the caption of its part."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    return {toc["root"]: ""} | {
        page["file"]: part["caption"]
        for part in toc["parts"]
        for page in part["chapters"]
    }


def pages() -> list[str]:
    """The name of every page, in order."""
    return list(parts())


def source(name: str) -> Path:
    """The notebook as it is stored, without outputs."""
    return ROOT / f"{name}.ipynb"


def executed(name: str) -> Path:
    """The notebook as papermill left it. Its figures are in the same folder."""
    return EXECUTED / name / "notebook.ipynb"


def variables(name: str, figure: str) -> dict[str, Any]:
    """The notebook's plain variables, after the cell that drew this figure."""
    return json.loads(executed(name).with_name(f"{figure}.json").read_text())


def notebooks() -> list[str]:
    """The pages that are notebooks."""
    return [name for name in pages() if source(name).exists()]


@functools.cache
def _library() -> tuple[bytes, dict[str, bytes]]:
    """A hash of what every notebook depends on, and the source of each module."""
    common, modules = hashlib.sha256(Path(recorder.__file__).read_bytes()), {}
    for package in ("numpy", "scipy", "pandas", "matplotlib"):
        common.update(importlib.metadata.version(package).encode())
    for path in sorted([*ROOT.glob("tiseis_lib/**/*"), *ROOT.glob("data/**/*")]):
        if path.suffix == ".py":
            module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            modules[module.removesuffix(".__init__")] = path.read_bytes()
        elif path.is_file() and "__pycache__" not in path.parts:
            common.update(path.name.encode() + path.read_bytes())
    return common.digest(), modules


def fingerprint(name: str) -> str:
    """A hash of the notebook, the data, and the modules that it last imported.

    It can come to import another module only by a change to one of those.
    """
    common, modules = _library()
    digest = hashlib.sha256(common + source(name).read_bytes())
    if (imports := executed(name).with_name("imports")).exists():
        for module in sorted(modules.keys() & imports.read_text().split()):
            digest.update(modules[module])
    return digest.hexdigest()


def execute(notebook: Path, output: Path, **parameters: Any) -> None:
    """Run one notebook under the recorder. A cell that fails raises."""
    import papermill

    first = _FIRST.format(
        tools=str(Path(recorder.__file__).parent), folder=str(output.resolve().parent)
    )

    papermill.execute_notebook(
        notebook,
        output,
        parameters=parameters,
        kernel_name="python3",
        progress_bar=False,
        request_save_on_cell_execute=False,
        start_timeout=180,
        shutdown_kernel="immediate",  # every file is written by then
        extra_arguments=[
            "--log-level=CRITICAL",  # errors in cells still raise
            f"--IPKernelApp.code_to_run=exec({first!r}, dict())",
        ],
    )


def _refresh(name: str) -> Exception | None:
    folder, current = executed(name).parent, fingerprint(name)
    stamp = folder / "fingerprint"
    if not (stamp.exists() and stamp.read_text() == current):
        print(f"papermill: {name}", flush=True)
        for old in folder.glob("figures/*"):
            (FIGURES / old.name).unlink(missing_ok=True)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        stored = source(name).read_bytes()
        try:
            execute(source(name), executed(name), output_dir=str(folder / "figures"))
        except Exception as error:
            return error
        if source(name).read_bytes() == stored:  # not saved again while it ran
            stamp.write_text(fingerprint(name))
    FIGURES.mkdir(exist_ok=True)
    for file in folder.glob("figures/*"):
        shutil.copy2(file, FIGURES)
    return None


def refresh(names: Iterable[str]) -> dict[str, Exception]:
    """Run the stale notebooks side by side, and return the errors of any that fail."""
    names = list(names)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        errors = dict(zip(names, pool.map(_refresh, names), strict=True))
    return {name: error for name, error in errors.items() if error}
