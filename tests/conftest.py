"""The executed notebooks, the built site and a browser, each made once."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

from tests.support import ROOT
from tests.support.commands import tiseis  # noqa: F401 (a fixture)
from tests.support.messy import saved  # noqa: F401 (a fixture)


def pytest_collection_modifyitems(config, items):
    """Quick tests first, so that a wrong formula shows in seconds."""

    def rank(item):
        needs_book = not {"site", "notebook_errors"}.isdisjoint(item.fixturenames)
        return needs_book, item.get_closest_marker("slow") is not None

    items.sort(key=rank)
    if hasattr(config, "workerinput"):
        # Workers take whole files. One builds the site at once, and the others leave
        # the files that would wait for it till last.
        latest = {item.path: rank(item) for item in items}
        items.sort(key=lambda i: (i.path.name != "test_pages.py", latest[i.path]))


@pytest.fixture(scope="session")
def common(request, tmp_path_factory):
    """A folder that all the workers of this run share."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if hasattr(request.config, "workerinput") else own


@pytest.fixture(scope="session")
def notebook_errors(common):
    """Runs every stale notebook through papermill. The errors, by page name."""
    from tools import notebooks

    with FileLock(common / "book.lock"):
        return notebooks.refresh(notebooks.notebooks())


@pytest.fixture(scope="session")
def site(request, common):
    """The site, built with warnings as errors, or the one that TISEIS_SITE names."""
    if given := os.environ.get("TISEIS_SITE"):
        return Path(given).resolve()
    failed = request.getfixturevalue("notebook_errors")
    assert not failed, f"the site needs these notebooks to run: {list(failed)}"
    html = ROOT / "_build" / "html"
    with FileLock(common / "book.lock"):
        if not (common / "built").exists():
            build_site(html)
            (common / "built").touch()
    return html


def build_site(html):
    shutil.rmtree(html, ignore_errors=True)
    # Without --all, Sphinx forgets the warnings of pages that have not changed.
    build = subprocess.run(
        [
            shutil.which("jupyter-book", path=Path(sys.executable).parent)
            or "jupyter-book",
            *("build", ".", "-W", "-n", "--keep-going", "--all", "-q"),
        ],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert build.returncode == 0, build.stderr[-8000:]


@pytest.fixture(scope="session")
def browser():
    """Chromium, from TISEIS_BROWSER or the PATH. Only CI insists on one."""
    # The headless shell is the same engine with no window, and opens a tab far sooner.
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("TISEIS_BROWSER") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not path:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("no browser: install Chromium, or set TISEIS_BROWSER to its path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        # An imitated GPU is slower than none, and so is a process for it.
        args = [*quiet, "--disable-gpu", "--in-process-gpu", "--process-per-site"]
        chromium = playwright.chromium.launch(executable_path=path, args=args)
        yield chromium
        chromium.close()
