"""A student finds things: by the search, the filters, the sidebar and the links."""

import json
import re
from urllib.parse import quote

import pytest

pytest.importorskip("papermill")

from tests.support.reader import DESKTOP, PHONE, tab, visit
from tiseis_lib import catalogue
from tools import notebooks

pytestmark = pytest.mark.slow

GALLERY, LEDGER = "book/start/gallery", "book/reference/ledger"


@pytest.fixture(scope="module")
def page(browser):
    with tab(browser, DESKTOP, maths=False) as page:
        yield page


def search(page, site, query):
    """The results, as seen from a folder."""
    visit(page, site, "search", f"?q={quote(query)}")
    return page.locator("#search-results li")


def links(results):
    return results.evaluate_all("all => all.map(li => li.firstChild.href)")


TAUGHT_IN = {
    "beyond/stacking": ["eta", "η", "semblance"],
    "thomsen/measuring-delta": ["delta", "δ", "Delta"],
    "thomsen/exact-speeds": ["epsilon", "ϵ", "Thomson's parameters"],
    "berryman/theta-m": ["theta m", "θm", "zeta", "anellipticity"],
    "berryman/hti-fractures": ["HTI", "horizontal transverse isotropy"],
    "beyond/layering": ["Backus", "upscaling"],
    "fractures/orthorhombic": ["TTI", "tti", "orthotropic"],
    "thomsen/polarization": ["polarisation", "polarization", "particle motion"],
    "rommel/traveltimes": ["nonhyperbolic", "non-hyperbolic move-out"],
    "thomsen/moveout": ["NMO", "normal moveout"],
    "thomsen/phase-and-group": ["group speed", "ray velocities"],
    "fractures/avo": ["AVAZ", "Rüger", "Rueger", "Zoeppritz"],
    "fractures/finding-fractures": ["birefringence", "shear wave splitting"],
    "depth/dipping-reflectors": ["DMO", "cosine rule"],
    "depth/wrong-place": ["migration", "mistie"],
    "depth/walkaway-vsp": ["VSP"],
    "start/primer": ["what is anisotropy?", "anisotropic", "VTI"],
}


@pytest.mark.parametrize(
    ("chapter", "query"), [(c, q) for c, queries in TAUGHT_IN.items() for q in queries]
)
def test_the_chapter_that_teaches_it_is_in_the_first_three(chapter, query, page, site):
    results = search(page, site, query)
    place = links(results).index((site / f"notebooks/{chapter}.html").as_uri())
    assert place < 3
    assert len(results.nth(place).locator("p").first.inner_text().split()) > 6


def test_a_short_word_is_not_found_inside_another(page, site):
    text = search(page, site, "TTI").all_inner_texts()
    assert text and all("TTI" in result for result in text)
    about_theta = (site / "notebooks/thomsen/phase-and-group.html").as_uri()
    assert about_theta in links(search(page, site, "theta"))
    assert about_theta not in links(search(page, site, "eta"))


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("ti.traveltime", "#tiseis_lib.traveltime"),
        ("phase_velocity", "#tiseis_lib.phase_velocity"),
        ("Medium", "#tiseis_lib.Medium"),
        ("Daley", "/daley/"),
        ("install", "/install.html"),
        ("Rommel eq. (9b)", "/inversion.html"),
    ],
)
def test_a_name_leads_to_what_it_names(query, first, page, site):
    assert first in links(search(page, site, query))[0]


@pytest.mark.parametrize("query", ["<img src=x> zzzz", "the", "(["])
def test_a_search_that_finds_nothing_says_so(query, page, site):
    assert search(page, site, query).count() == 0
    assert "Nothing was found" in page.locator("#search-results").inner_text()
    assert page.locator("main input[name='q']").input_value() == query


def test_the_index_has_every_page_and_no_solution(site):
    script = (site / "search-index.js").read_text(encoding="utf-8")
    index = json.loads(script[script.index("{") :].rstrip(";\n"))
    assert [p["link"] for p in index["pages"]] == [
        f"{name}.html" for name in notebooks.pages()
    ]
    taught_in = {link for term in index["terms"] for link in term["pages"]}
    assert taught_in <= {p["link"] for p in index["pages"]}
    assert all(term["pages"] and term["line"] for term in index["terms"])
    answer = "Elastic waves cannot tell a six-fold axis"
    assert answer in notebooks.source("notebooks/start/primer").read_text("utf-8")
    assert answer not in script


NUMBERED = {
    "Berryman Figure 9": ["berryman-fig9"],
    "berryman's fig. 9": ["berryman-fig9"],
    "rommel-fig1": ["rommel-fig1a", "rommel-fig1b"],
    "Krebes figure 2": ["daley-fig2"],
    "Thomsen 1986 Table 1": ["thomsen-table1"],
    "Berryman Table 1": ["berryman-table1", "berryman-hti-table1"],
}


def cards(page, query):
    """The ids on the cards that the gallery shows for a query."""
    page.get_by_label("Search the gallery").fill(query)
    commands = page.locator(".card-of pre:visible").all_inner_texts()
    return [command.split()[2] for command in commands]


def rows(page, query):
    """The text of the rows that a table shows for a query."""
    page.get_by_label("Search this table").first.fill(query)
    return page.locator("table.sortable tbody tr:visible").all_inner_texts()


def test_a_figure_is_found_by_the_papers_words(page, site):
    for query, ids in NUMBERED.items():
        found = links(search(page, site, query))
        assert [link.partition("#")[2] for link in found[: len(ids)]] == ids

    visit(page, site, GALLERY)
    for query, ids in NUMBERED.items():
        assert cards(page, query) == ids

    visit(page, site, LEDGER)
    for query, ids in NUMBERED.items():
        number = " ".join(catalogue.title_of(ids[0]).rstrip("a").split()[-2:])
        assert all(re.search(rf"{number}(?!\d)", row) for row in rows(page, query))
        for name in ids:
            assert page.locator(f"td a[href$='#{name}']:visible").count()


def test_the_gallery_knows_the_fields_words(page, site):
    visit(page, site, GALLERY)
    figures = [f"berryman-fig{number}" for number in range(1, 13)]
    assert cards(page, "VTI")[:6] == figures[:6]
    assert not {*cards(page, "VTI")} & {*figures[6:]}
    assert cards(page, "HTI")[:6] == figures[6:]
    assert "berryman-table1" in cards(page, "theta")
    assert "berryman-table1" not in cards(page, "eta")
    assert cards(page, "polarisation") == cards(page, "polarization") != []


def test_the_ledger_knows_its_sources_and_equations(page, site):
    ledger = json.loads((site / "ledger.json").read_text(encoding="utf-8"))
    visit(page, site, LEDGER)
    for query, start in [("Thomsen 1986", "thomsen-"), ("Krebes", "daley-")]:
        assert len(rows(page, query)) == sum(
            e["item"].startswith(start) for e in ledger
        )
    (row,) = rows(page, "eq 22")
    assert "polarization" in row
    assert rows(page, "eqs. 9a")[0].startswith("Rommel: equation 9a")


def test_a_table_is_filtered_by_part_of_a_word_or_a_number(page, site):
    visit(page, site, "notebooks/thomsen/table1")
    assert any("mudshale" in row for row in rows(page, "shale"))
    assert len(rows(page, "pi")) == 3  # Pierre shale, half typed
    (row,) = rows(page, "-0.388")
    assert "Biotite" in row


@pytest.mark.parametrize(
    ("name", "titles"), [(GALLERY, "article h3"), (LEDGER, ".ledger td:first-child")]
)
def test_no_title_is_an_id(name, titles, page, site):
    visit(page, site, name)
    shown = page.locator(titles).all_text_contents()
    assert len(shown) > 100
    assert [t for t in shown if re.search(r"[a-z\d]-[a-z\d]|None", t)] == []
    assert name == LEDGER or len(set(shown)) == len(shown)


def test_the_gallery_loads_few_pictures_and_offers_rock_where_it_works(page, site):
    visit(page, site, GALLERY)
    waiting = "all => all.filter(picture => !picture.naturalWidth).length"
    assert page.locator(".thumbnail img").evaluate_all(waiting) > 140
    offered = [
        text.split("tiseis figure ")[1].split()[0]
        for text in page.locator(".card-of").all_text_contents()
        if "--rock" in text
    ]
    assert offered == [name for name, item in catalogue.items().items() if item.rocks]


def test_what_a_chapter_calls_the_next_is_next():
    names, count = notebooks.pages(), 0
    for name in notebooks.notebooks():
        file = notebooks.source(name)
        for link in re.findall(r"he next chapter\]\((.*?)\)", file.read_text("utf-8")):
            following = notebooks.source(names[names.index(name) + 1])
            assert (file.parent / link).resolve() == following, name
            count += 1
    assert count > 10


def test_the_sidebar_is_folded_by_part_and_begins_with_the_papers(page, site):
    visit(page, site, "notebooks/start/welcome")
    sidebar = page.locator(".bd-docs-nav")
    assert sidebar.locator("a:visible").count() == 1
    captions = sidebar.locator(".caption-text").all_inner_texts()
    assert all(caption.startswith("The papers") for caption in captions[1:6])
    visit(page, site, "notebooks/daley/comparisons")
    assert sidebar.locator("a:visible").count() == 3


def test_a_corrected_equation_leads_to_its_erratum(page, site):
    visit(page, site, "book/reference/equations")
    corrected = page.locator(".equation-map td", has_text="We correct")
    assert corrected.count() >= 4
    assert all(c.locator("a[href^='errata.html#']").count() for c in corrected.all())
    ledger = json.loads((site / "ledger.json").read_text(encoding="utf-8"))
    for entry in ledger:
        if entry["verdict"] == "corrected" and "-eq" in entry["item"]:
            assert page.locator(f"a[href$='#erratum-{entry['item']}']").count() == 1
    page.get_by_role("link", name="We correct 9b").click()
    page.wait_for_url("**/errata.html#*")
    assert "belongs in the denominator" in page.locator(":target").evaluate(
        "anchor => anchor.closest('section').querySelector('h3').textContent"
    )


def test_berrymans_table_1_shows_its_results_on_a_phone(browser, site):
    with tab(browser, PHONE, maths=False) as page:
        visit(page, site, "notebooks/berryman/theta-m")
        for symbol in ("θm", "ζm"):
            box = page.locator("#berryman-table1 th", has_text=symbol).bounding_box()
            assert box["x"] + box["width"] < PHONE - 16
