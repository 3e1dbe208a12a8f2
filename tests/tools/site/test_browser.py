"""The site in a real browser, opened from a folder with no network."""

import re

import pytest

pytest.importorskip("papermill")

from tests.support.reader import tab
from tools import notebooks

pytestmark = pytest.mark.slow
PHONE = {"width": 390, "offline": True, "reduced_motion": "no-preference"}


@pytest.fixture
def phone(browser):
    with tab(browser, **PHONE) as page:
        yield page


@pytest.fixture(scope="module")
def reading(browser):
    """One tab for all pages, which compiles the scripts once, and what it asks for."""
    requests, failed = [], []
    with tab(browser, **PHONE) as page:
        page.on("request", lambda request: requests.append(request.url))
        page.on("requestfailed", lambda request: failed.append(request.url))
        yield page, requests, failed


@pytest.mark.parametrize("name", notebooks.pages())
def test_page_works_offline_on_a_phone(name, site, reading):
    phone, requests, failed = reading
    phone.goto("about:blank")  # ends what the last page was still loading
    requests.clear()
    failed.clear()
    phone.goto((site / f"{name}.html").as_uri())
    phone.evaluate("window.MathJax?.startup?.promise")
    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
    assert failed == []
    assert phone.locator("article .math:not(:has(mjx-container))").count() == 0
    assert (
        phone.locator("mjx-merror, mjx-mtext[style*='red']").all_text_contents() == []
    )
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_menu_opens_on_a_phone(site, phone):
    phone.goto((site / "index.html").as_uri())
    phone.locator("button.primary-toggle:visible").click()
    phone.locator(".bd-docs-nav").get_by_text("Reference", exact=True).click()
    phone.locator(".bd-docs-nav a:visible", has_text="Errata").click()
    phone.wait_for_url("**/errata.html")


def test_the_icons_come_from_a_font_and_not_from_a_large_script(site, phone):
    phone.goto((site / "book/start/install.html").as_uri())
    icons = phone.locator(".bd-header-article :is(.fas, .fa-solid):visible")
    letters = icons.evaluate_all(
        "all => all.map(e => [getComputedStyle(e, ':before').content, e.ariaHidden])"
    )
    assert len(letters) >= 5
    assert all(len(text) == len('"x"') and hidden for text, hidden in letters)
    fonts = phone.evaluate(
        "document.fonts.ready.then(all => [...all].map(f => `${f.family} ${f.status}`))"
    )
    assert any(re.match(".?Font Awesome.* loaded", font) for font in fonts)
    scripts = site.glob("_static/scripts/*.js")
    assert sum(script.stat().st_size for script in scripts) < 200_000


def test_thomsens_table_sorts_and_searches(site, phone):
    phone.goto((site / "notebooks/thomsen/table1.html").as_uri())
    table = phone.locator("#thomsen-table1")
    rows = table.locator("tbody tr:visible")
    assert rows.count() == 58
    delta = table.get_by_role("button", name="δ", exact=False).last
    delta.click()
    assert "Biotite" in rows.first.inner_text()  # −0.388
    delta.click()
    assert "(5501) clayshale" in rows.first.inner_text()  # 0.730
    phone.get_by_label("Search this table").first.fill("PIERRE shale")
    assert rows.count() == 3


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize("page", ["reference/ledger", "start/gallery"])
def test_a_link_lands_on_its_figure(page, width, site, phone):
    phone.set_viewport_size({"width": width, "height": 800})
    phone.goto((site / f"book/{page}.html").as_uri())
    items = ("berryman-fig9", "rommel-fig6", "berryman-table3")
    links = [phone.locator(f"article a[href$='#{item}']").first for item in items]
    addresses = [link.evaluate("link => link.href") for link in links]
    links[0].click()
    for item, address in zip(items, addresses, strict=True):
        if item != items[0]:
            phone.goto(address)
        phone.wait_for_url(f"**/*#{item}")
        phone.evaluate("window.MathJax?.startup?.promise")
        top = f"document.getElementById('{item}').getBoundingClientRect().top"
        phone.wait_for_function(f"{top} > -5 && {top} < 200", timeout=10_000)
