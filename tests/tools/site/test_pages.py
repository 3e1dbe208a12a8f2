"""The built site: its links, its figures and its ledger."""

import collections
import json
import re
from urllib.parse import unquote, urlsplit

import pytest

pytest.importorskip("papermill")

from bs4 import BeautifulSoup

from tiseis_lib import catalogue
from tools import notebooks, wheel
from tools.site import addresses, downloads, install
from tools.site.chapter import Chapter

pytestmark = pytest.mark.slow

NOT_OURS = {"_static", "lite"}  # the theme's pages, and JupyterLite's
TABLES = [
    "thomsen-table1",
    "berryman-hti-table1",
    *(f"berryman-table{n}" for n in (1, 2, 3)),
]
FIGURES = [
    f"{paper}-fig{number}"
    for paper, numbers in {
        "thomsen": range(1, 6),
        "berryman": range(1, 13),
        "berryman-hti": range(1, 4),
        "daley": range(1, 7),
        "rommel": ["1a", "1b", 2, 3, 4, 5, 6],
    }.items()
    for number in numbers
]


@pytest.fixture(scope="module")
def html(site):
    """Every page, parsed, by its path."""
    paths = [
        p for p in site.rglob("*.html") if p.relative_to(site).parts[0] not in NOT_OURS
    ]
    return {
        p: BeautifulSoup(p.read_text(encoding="utf-8"), "html.parser") for p in paths
    }


@pytest.fixture(scope="module")
def ledger(site):
    return json.loads((site / "ledger.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def anchors(html):
    """The ids on each page, by its path."""
    return {
        path: {tag["id"] for tag in page.find_all(id=True)}
        for path, page in html.items()
    }


def test_every_link_inside_the_site_leads_somewhere(html, anchors):
    broken = set()
    for path, page in html.items():
        for tag in page.select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src") or "")
            if link.scheme or link.netloc:
                continue
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            fragment = unquote(link.fragment)
            is_state = "=" in fragment  # the explorer's
            if not target.exists() or (
                fragment and not is_state and fragment not in anchors[target]
            ):
                broken.add((path.name, link.geturl()))
    assert not broken


def test_every_figure_has_a_caption_alt_text_and_downloads(html):
    names = collections.Counter()
    for page in html.values():
        for image in page.select("article img:not(.toggler)"):
            assert len(image["alt"].split()) >= 6, image["src"]
        for figure in page.select("article figure:has(img)"):
            name = figure.img["src"].rsplit("/", 1)[1].removesuffix(".png")
            names[name] += 1
            assert len(figure.select_one(".caption-text").text.split()) >= 4
            offered = [a["href"].rsplit("/", 1)[1] for a in figure.select("a.download")]
            assert offered == [f"{name}.{kind}" for kind in ("png", "pdf", "csv")]
    assert set(FIGURES) <= set(names)
    assert names.most_common(1)[0][1] == 1


def test_every_chapter_offers_its_notebook(site, html):
    for name in notebooks.notebooks():
        path = site / f"{name}.html"
        link = html[path].select_one(".run-it a.download")["href"]
        offered = downloads.for_readers(name, addresses.site())
        assert (path.parent / link).read_bytes() == offered
        assert (
            html[path].select_one(".run-it a.lite")["href"].endswith(f"={name}.ipynb")
        )


@pytest.mark.parametrize("item", TABLES + FIGURES)
def test_each_table_and_figure_of_the_papers_is_there(item, site, anchors, ledger):
    assert len(TABLES + FIGURES) == 38
    for kind in ("csv",) if item in TABLES else ("csv", "png", "pdf"):
        assert (notebooks.FIGURES / f"{item}.{kind}").stat().st_size > 50
    (home,) = (path for path, ids in anchors.items() if item in ids)
    checked_on = {
        site / e["page"].partition("#")[0] for e in ledger if e["item"] == item
    }
    assert home in checked_on


def test_the_ledger_and_the_errata_list_every_check(site, html, ledger):
    keys = {"item", "claim", "printed", "computed", "tolerance", "verdict", "page"}
    for entry in ledger:
        assert set(entry) == keys
        page, _, anchor = entry["page"].partition("#")
        assert entry["item"] in html[site / page].find(id=anchor).text
        if entry["verdict"] == "reproduced":
            assert (
                abs(entry["printed"] - entry["computed"])
                <= entry["tolerance"] * 1.000001
            )
    assert len(
        html[site / "book/reference/ledger.html"].select("table.ledger tbody tr")
    ) == len(ledger)
    corrected = [entry for entry in ledger if entry["verdict"] == "corrected"]
    assert (
        len(html[site / "book/reference/errata.html"].select("article h3"))
        == len(corrected)
        >= 11
    )


def test_the_gallery_has_a_card_for_everything(site, html, ledger):
    path = site / "book/start/gallery.html"
    front = html[site / "notebooks/start/welcome.html"]
    assert front.select("article a[href$='start/gallery.html']")
    cards = html[path].select("section:has(> .card-of)")
    ids = [card.pre.text.split()[2] for card in cards]
    assert ids == list(catalogue.items())
    assert set(ids[:38]) == {*TABLES, *FIGURES}
    assert ids.index("berryman-fig10") == ids.index("berryman-fig9") + 1
    for item, card in zip(ids, cards, strict=True):
        page, _, anchor = card.select_one(".thumbnail a")["href"].partition("#")
        target = html[(path.parent / page).resolve()].find(id=anchor)
        offered = [a["href"] for a in card.select("a.download")]
        assert offered and all(f"/{item}." in link for link in offered)
        assert f"/{item}." in str(target)
        verdicts = {e["verdict"] for e in ledger if e["item"] == item}
        assert {a.text for a in card.select("a[href*='#check-']")} == verdicts


def test_a_fold_of_code_says_what_it_does(site):
    page = (site / "notebooks/rommel/levin-cases.html").read_text(encoding="utf-8")
    assert "Code: Draw Figure 3<" in page and "Show the code" not in page


def test_a_published_notebook_links_to_the_site(site):
    address, count = "https://example.org/book", 0
    for name in notebooks.notebooks():
        cells = json.loads(downloads.for_readers(name, address))["cells"]
        first = next(cell for cell in cells if cell["cell_type"] == "code")
        assert f"{address}/wheels/" in "".join(first["source"])
        text = "".join(line for cell in cells for line in cell["source"])
        assert not re.search(r"\.(ipynb|md)[#)]", text), name
        for page in re.findall(rf"\]\({address}/([^#)]*)", text):
            assert (site / page).is_file(), page
            count += 1
    assert count > 100


def test_the_addresses_come_from_the_environment(site, monkeypatch):
    for name in (
        "TISEIS_REPOSITORY",
        "TISEIS_REVISION",
        "TISEIS_SITE_URL",
        "GITHUB_REPOSITORY",
        "GITHUB_SERVER_URL",
    ):
        monkeypatch.delenv(name, raising=False)
    chapter = "notebooks/thomsen/exact-speeds"
    assert addresses.site() is None
    assert "mybinder" not in Chapter(chapter).for_sphinx()
    assert f"pip install {wheel.NAME}" in install.instructions()
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    monkeypatch.setenv("GITHUB_SHA", "abc")
    page = Chapter(chapter).for_sphinx()
    assert "mybinder.org/v2/gh/owner/name/abc?labpath=notebooks%2Fthomsen%2F" in page
    assert addresses.site() == "https://owner.github.io/name"
    assert "-r https://owner.github.io/name/wheels/" in install.instructions()
    monkeypatch.setenv("TISEIS_REPOSITORY", "https://example.org/rocks.git")
    assert addresses.site() is None
    assert "/git/https%3A%2F%2Fexample.org%2Frocks/HEAD" in addresses.binder(chapter)
    monkeypatch.setenv("TISEIS_SITE_URL", "https://example.org/book/")
    assert addresses.site() == "https://example.org/book"


def test_the_link_to_jupyterlite_can_be_left_out(site, monkeypatch):
    monkeypatch.setenv("TISEIS_JUPYTERLITE", "off")
    page = Chapter("notebooks/thomsen/exact-speeds").for_sphinx()
    assert "Run in your browser" not in page and "Download the notebook" in page
