"""A reader's browser tab, for the tests of the site."""

import contextlib
import functools
import threading
from collections.abc import Iterator
from typing import Any

from tests.support import ROOT
from tools import serve

PHONE, DESKTOP = 390, 1280


@functools.cache
def _first_tab(browser: Any, **options: Any) -> Any:
    """It stays open, so that later tabs share its process and its compiled scripts."""
    page = browser.new_context(**{"reduced_motion": "reduce", **options}).new_page()
    page.goto((ROOT / "book/_static/favicon.svg").as_uri())
    return page


@contextlib.contextmanager
def tab(
    browser: Any, width: int, height: int = 800, *, maths: bool = True, **options: Any
) -> Iterator:
    """A new tab, with nothing stored. Maths is slow, so it may be off."""
    first = _first_tab(browser, **options)
    first.evaluate("localStorage.clear()")
    with first.context.new_page() as page:
        page.set_viewport_size({"width": width, "height": height})
        if not maths:
            page.route("**/mathjax/**", lambda route: route.abort())
        yield page


def visit(page: Any, site: Any, name: str, query: str = "") -> None:
    """Open a page from the folder, and wait until it is laid out."""
    page.goto((site / f"{name}.html").as_uri() + query)
    page.evaluate("window.MathJax?.startup?.promise")


@contextlib.contextmanager
def served(folder: Any) -> Iterator[str]:
    """The address of this folder, for as long as the context lasts."""
    with serve.server(folder, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
