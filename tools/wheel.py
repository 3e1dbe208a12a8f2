"""The library as a wheel, which the site and the coursework both hand out."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tiseis_lib import __version__

from . import ROOT

FOLDER = "wheels"  # of a site
NAME = f"tiseis-{__version__}-py3-none-any.whl"


def build(folder: Path) -> Path:
    """Build from a copy, so that no stale build gets in and none is left behind."""
    with tempfile.TemporaryDirectory() as copy:
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, copy)
        for name in ("tiseis_lib", "data", "notebooks"):
            clutter = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(ROOT / name, Path(copy, name), ignore=clutter)
        # With the setuptools that is installed, this needs no network.
        options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
        pip = [sys.executable, "-m", "pip", "wheel", *options]
        subprocess.run([*pip, "--wheel-dir", folder, copy], check=True)
    return folder / NAME
