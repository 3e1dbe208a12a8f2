"""The explorer in a browser, opened from a folder as a reader would open it."""

import base64
import contextlib
import json
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from tests.support.reader import tab

PAGE = "book/start/explorer.html"
PARAMETERS = ("vp0", "vs0", "epsilon", "delta", "gamma")
DESKTOP = {"width": 1400, "height": 900}
PHONE = {"width": 375, "height": 667}
EVERYTHING = {
    "fronts": "thomsen,brown",
    "methods": "thomsen,thomsen_squared,berryman,berryman_squared,daley,elliptical,"
    "acoustic",
    "moveout": "hyperbolic,rommel,tsvankin_thomsen,alkhalifah_tsvankin",
}
FRAME = "new Promise(f => requestAnimationFrame(() => requestAnimationFrame(f)))"


@pytest.fixture
def explorer(site, browser):
    """Opens the page. Afterwards: no script of ours failed, and nothing was fetched."""
    tabs, faults = contextlib.ExitStack(), []

    def visit(query="", viewport=DESKTOP, **device):
        page = tabs.enter_context(tab(browser, **viewport, **device))
        page.on(
            "pageerror", lambda e: "_static/explorer" in e.stack and faults.append(e)
        )
        page.on("request", lambda r: r.url.startswith("http") and faults.append(r.url))
        page.goto(f"{(site / PAGE).as_uri()}?{query}#tiseis-explorer")
        page.wait_for_selector("#tiseis-explorer .bench")
        return page

    with tabs:
        yield visit
    assert not faults


def figures(page, query):
    """The figures for an address. Points come as bytes, far sooner than as digits."""
    script = """search => JSON.stringify(
        tiseis.figures.of(tiseis.address.read({ search }).state),
        (key, value) => {
            if (key !== "points") return value;
            const numbers = new Float64Array(2 * value.length);
            value.forEach((point, i) => numbers.set(point, 2 * i));
            const bytes = new Uint8Array(numbers.buffer);
            return btoa(String.fromCharCode.apply(null, bytes));
        })"""
    return json.loads(page.evaluate(script, query))


def curves(panel):
    return {
        c["name"]: np.frombuffer(base64.b64decode(c["points"])).reshape(-1, 2).T
        for c in panel["curves"]
    }


def number_box(page, key):
    return page.locator(f"#explorer-{key}-box")


def drawing(page):
    return page.locator(".plot:visible").evaluate_all(
        "all => all.map(e => e.innerHTML)"
    )


def wait_for_address(page, text):
    page.wait_for_function("text => location.search.includes(text)", arg=text)
    return parse_qs(urlsplit(page.url).query, keep_blank_values=True)


def enter(page, key, text):
    number_box(page, key).fill(text)
    page.keyboard.press("Enter")


def swipe(page, x, y, across=0, down=0):
    """Put a finger down, move it and lift it. Returns how far the page scrolled."""
    before, session = page.evaluate("scrollY"), page.context.new_cdp_session(page)

    def send(kind, *points):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    send("touchStart", {"x": x, "y": y})
    if across or down:
        for i in range(1, 9):
            send("touchMove", {"x": x + across * i / 8, "y": y + down * i / 8})
    send("touchEnd")
    page.evaluate(FRAME)
    return page.evaluate("scrollY") - before


def notices(page):
    return page.locator("#tiseis-explorer .notice p").all_text_contents()
