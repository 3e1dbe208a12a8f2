"""Tables, code and formulas fit the screen, and a search outlives a link."""

import pytest

pytest.importorskip("papermill")

from tests.support.reader import DESKTOP, PHONE, tab, visit

pytestmark = pytest.mark.slow

LEDGER, TABLE1 = "book/reference/ledger", "notebooks/thomsen/table1"
BOXES = "article .pst-scrollable-table-container"
OVERFLOWING = """all => all.filter(e => e.scrollWidth > e.clientWidth + 1)
    .map(e => e.textContent.slice(0, 60))"""


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        (TABLE1, 1),
        ("notebooks/berryman/theta-m", 1),
        ("notebooks/beyond/leaderboard", 2),
    ],
)
def test_a_wide_table_keeps_the_names_of_its_rows_in_view(name, columns, site, browser):
    with tab(browser, PHONE) as page:
        visit(page, site, name)
        box = page.locator(f"{BOXES}.pin-first").first
        box.evaluate("box => box.scrollTo({ left: 1e4, behavior: 'instant' })")
        assert box.evaluate("box => box.scrollLeft") > 50
        frame, cells = box.bounding_box(), box.locator("tbody tr").nth(1).locator("td")
        edge = frame["x"]
        for cell in cells.all()[:columns]:
            place = cell.bounding_box()
            assert place["x"] == pytest.approx(edge, abs=1)
            edge += place["width"]
            for theme in ("light", "dark"):  # what passes beneath must not show through
                page.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
                ground = cell.evaluate("c => getComputedStyle(c).backgroundColor")
                assert ground.startswith("rgb(")
        assert edge - frame["x"] < 0.55 * frame["width"]
        unpinned = page.locator(f"{BOXES}:not(.pin-first):visible")
        assert unpinned.evaluate_all(OVERFLOWING) == []


@pytest.mark.parametrize(
    ("name", "items", "query"),
    [
        (LEDGER, "table.ledger tbody tr", "berryman table"),
        (TABLE1, "#thomsen-table1 tbody tr", "shale"),
        ("book/start/gallery", "section:has(> .card-of) > h3", "Daley"),
    ],
)
def test_a_search_and_an_order_survive_a_link_and_back(
    name, items, query, site, browser
):
    with tab(browser, DESKTOP, maths=False) as page:
        visit(page, site, name)
        shown = page.locator(f"{items}:visible")
        everything = shown.count()
        search = page.locator(".table-search input").first
        search.fill(query)
        if "gallery" not in name:
            found = shown.all_text_contents()
            page.locator("table.sortable th button").nth(3).dblclick()
            assert shown.all_text_contents() != found
        before = shown.all_text_contents()
        assert 1 < len(before) < everything

        page.locator("article a.internal[href*='.html']:visible").last.click()
        page.wait_for_url(lambda url: name not in url)
        page.go_back()
        assert search.input_value() == query
        assert shown.all_text_contents() == before


def test_the_ledger_comes_back_to_the_row_that_was_left(site, browser):
    with tab(browser, DESKTOP, maths=False) as page:
        visit(page, site, LEDGER)
        page.locator("table.ledger tbody a").nth(150).click()
        page.wait_for_url(lambda url: LEDGER not in url)
        page.go_back()
        top = "document.querySelector('.table-window').scrollTop"
        page.wait_for_function(f"{top} > 3000")


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        (LEDGER, "table.ledger"),
        ("book/reference/equations", "#thomsen-1986 table"),
    ],
)
def test_a_table_of_words_is_neither_clipped_nor_squeezed(name, tables, site, browser):
    with tab(browser, DESKTOP) as page:
        visit(page, site, name)
        for width in (DESKTOP, 1000, PHONE):
            page.set_viewport_size({"width": width, "height": 800})
            assert page.locator(f"{BOXES}, article td").evaluate_all(OVERFLOWING) == []
            words = page.locator(f"{tables} td:nth-child(2)").first
            assert words.bounding_box()["width"] > 190


@pytest.mark.parametrize("name", ["notebooks/fractures/fluids", "book/reference/api"])
def test_code_fits_a_desktop_without_scrolling_or_wrapping(name, site, browser):
    with tab(browser, DESKTOP, maths=False) as page:
        visit(page, site, name)
        code = page.locator("article :is(.cell_input, .doctest) pre:visible")
        code.evaluate_all("all => all.forEach(pre => pre.style.whiteSpace = 'pre')")
        assert max(len(x) for t in code.all_inner_texts() for x in t.splitlines()) > 80
        assert code.evaluate_all(OVERFLOWING) == []


def test_a_matrix_fits_a_phone(site, browser):
    with tab(browser, PHONE) as page:
        visit(page, site, "notebooks/fractures/orthorhombic")
        formulas = "document.querySelectorAll('div.math, div.math > mjx-container')"
        assert page.locator("div.math mjx-mtable").count() > 0
        page.wait_for_function(f"!({OVERFLOWING})([...{formulas}]).length")
