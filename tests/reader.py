"""A reader's browser tab, for the tests of the site."""

import contextlib
from collections.abc import Iterator
from typing import Any

PHONE, DESKTOP = 390, 1280


@contextlib.contextmanager
def tab(browser: Any, width: int, *, maths: bool = True, **options: Any) -> Iterator:
    """A tab of that width. Maths takes most of a page's time, so it may be off."""
    size = {"width": width, "height": 800}
    with browser.new_page(viewport=size, reduced_motion="reduce", **options) as page:
        if not maths:
            page.route("**/mathjax/**", lambda route: route.abort())
        yield page


def visit(page: Any, site: Any, name: str, query: str = "") -> None:
    """Open a page from the folder, and wait until it is laid out."""
    page.goto((site / f"{name}.html").as_uri() + query)
    page.evaluate("window.MathJax?.startup?.promise")
