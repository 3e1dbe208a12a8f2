"""The site in a real browser, opened from a folder with no network."""

import re
from urllib.parse import quote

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


def test_search_finds_a_chapter(site, phone):
    phone.goto((site / "search.html").as_uri() + "?q=polarization")
    phone.wait_for_selector("ul.search a[href*='thomsen/polarization']")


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


QUERIES = {
    "Berryman Figure 9": ["Berryman Figure 9"],
    "berryman's fig. 9": ["Berryman Figure 9"],
    "rommel-fig1": ["Rommel Figure 1a", "Rommel Figure 1b"],
    "Table 1": ["Thomsen Table 1", "Berryman Table 1", "Berryman HTI Table 1"],
}


def test_a_figure_is_found_by_the_papers_words(site, phone):
    for query, titles in QUERIES.items():
        phone.goto(f"{(site / 'search.html').as_uri()}?q={quote(query)}")
        assert phone.locator("#figure-results a").all_inner_texts() == titles

    phone.goto((site / "book/reference/ledger.html").as_uri())
    for query, titles in QUERIES.items():
        phone.get_by_label("Search this table").fill(query)
        items = phone.locator("table.ledger tbody tr:visible td:first-child")
        assert set(titles) <= set(items.all_inner_texts())
        words = titles[0].rstrip("a").split()[-2:]  # a row may only mention the figure
        for row in phone.locator("table.ledger tbody tr:visible").all_inner_texts():
            assert re.search(r"{}s? {}(?!\d)".format(*words), row)

    phone.goto((site / "book/start/gallery.html").as_uri())
    for query, titles in QUERIES.items():
        phone.get_by_label("Search the gallery").fill(query)
        shown = [t.rstrip("#") for t in phone.locator("h3:visible").all_inner_texts()]
        assert [title for title in shown if "table1-" not in title] == titles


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
