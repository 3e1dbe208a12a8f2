"""Each link from a figure opens the explorer on curves that the figure shows."""

from types import SimpleNamespace
from urllib.parse import urlsplit

import nbformat
import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup, SoupStrainer
from docutils import nodes
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree
from sphinx.errors import ExtensionError

from tests.support import explorer_page
from tests.support.explorer_page import PAGE, curves, figures
from tools import notebooks
from tools.site import cases, explorer_links

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer

# A share of a curve's extent. It allows for interpolating the explorer's points.
TOLERANCE = 1e-5


def parsed(path, *tags):
    return BeautifulSoup(
        path.read_bytes(), "html.parser", parse_only=SoupStrainer(tags)
    )


def links_in(element, page, site):
    """The words and the query of each link, which must lead to the explorer."""
    found = [(a.text, urlsplit(a["href"])) for a in element.select(".explore a")]
    assert all((page.parent / to.path).resolve() == site / PAGE for _, to in found)
    return [(words, to.query) for words, to in found]


@pytest.fixture(scope="module")
def linked(site):
    """For each figure of the site that has links: those, and its saved data."""
    found = {}
    for page in site.glob("notebooks/*/*.html"):
        if b'class="explore"' not in page.read_bytes():
            continue
        for figure in parsed(page, "figure").select("figure:has(.explore)"):
            data = page.parent / figure.select_one("a[href$='.csv']")["href"]
            found[data.stem] = links_in(figure, page, site), data
    return found


def saved_curves(name, file):
    """Each curve of a figure's file that is more than a few marks, as rows of x, y."""
    data = pd.read_csv(file)
    if name == "cusps-gallery":
        by, xy = "Rock", data.columns[-2:]
    elif name == "stacking-gathers":
        by, xy = ["wave", "curve"], ["offset (m)", "time (s)"]
        data = data[data["curve"].isin(["exact", "hyperbolic"])]
    elif name == "your-lab-fit":
        by, xy = ["part", "wave"], ["phase angle (°)", "phase speed (m/s)"]
    elif name.startswith("wavefield"):
        by, xy = "Curve", ["Distance (km)", "Depth (km)"]
        data = data[data["Curve"] != "field"]
    else:
        by, xy = ["panel", "curve"], ["x", "y"]
    found = (rows[xy].dropna().to_numpy() for _, rows in data.groupby(by))
    return [points for points in found if len(points) > 20]


def in_the_figures_units(name, curve, state):
    if name == "cusps-gallery":  # whose points are every third of the explorer's
        return curve / np.hypot(*curve[:, ::3]).max()
    if name == "weak-anisotropy-terms":
        return np.array([curve[0], 100 * (curve[1] / state["vp0"] - 1)])
    return curve


def passes_through(curve, saved):
    """Whether all the points of one of the saved curves lie on this curve."""
    (index,) = np.nonzero(np.isfinite(curve).all(axis=0))
    runs = [
        r for r in np.split(index, np.flatnonzero(np.diff(index) > 1) + 1) if r.size > 1
    ]
    if not runs:
        return False
    fine = np.vstack(
        [
            CubicSpline(r, curve.T[r])(np.linspace(r[0], r[-1], 10 * r.size))
            for r in runs
        ]
    )
    low, high = fine.min(axis=0), fine.max(axis=0)
    for points in saved:
        extent = np.maximum(np.ptp(points, axis=0), 1e-3 * abs(points).max(axis=0))
        slack = TOLERANCE * extent
        if not extent.all() or ((points < low - slack) | (points > high + slack)).any():
            continue
        line, spots = fine / extent, points / extent
        tree = KDTree(line[:-1], balanced_tree=False)
        if tree.query(spots[:: len(spots) // 8])[0].max() > 0.01:
            continue
        near = tree.query(spots, k=12)[1]
        step, to = line[near + 1] - line[near], spots[:, None] - line[near]
        along = ((to * step).sum(-1) / (step**2).sum(-1)).clip(0, 1)
        miss = np.linalg.norm(to - along[..., None] * step, axis=-1).min(axis=1)
        if miss.max() < TOLERANCE:
            return True
    return False


def not_in_the_figure(page, query, name, saved):
    """The curves of the view that the figure has neither as such nor as errors."""
    read = page.evaluate("search => tiseis.address.read({ search })", query)
    assert read["notices"] == [], query
    state = read["state"]
    drawn, *lower = map(curves, figures(page, query)[state["view"]]["panels"])
    errors = lower[0] if lower else {}
    for other in {"P", "SV", "SH"} - {state["wave"]}:
        drawn.pop(other, None)
    missing = {
        key
        for key, curve in drawn.items()
        if not passes_through(in_the_figures_units(name, curve, state), saved)
    }
    by_error = {k for k in missing & set(errors) if passes_through(errors[k], saved)}
    return missing - by_error - ({"exact"} if by_error else set())


def test_the_curves_at_each_link_are_in_its_figure(explorer, linked):
    assert set(linked) == cases.FIGURES
    page, wrong = explorer(), []
    for name, (links, file) in linked.items():
        assert len({query for _, query in links}) == len(links), name
        saved = saved_curves(name, file)
        for _, query in links:
            if missing := not_in_the_figure(page, query, name, saved):
                wrong.append((name, query, missing))
    assert wrong == []


def test_the_comparison_notices_a_case_that_is_nearly_right(explorer, linked):
    page = explorer()
    for name, old, new in [
        ("berryman-fig7", "crack_density=0.05", "crack_density=0.0501"),
        ("berryman-fig8", "horizontal", "vertical"),
        ("daley-fig3", "daley", "berryman_squared"),
        ("rommel-fig2", "depth=1000", "depth=1001"),
        ("thomsen-fig2", "delta=0.2", "delta=0.201"),
    ]:
        ((_, query), *_), file = linked[name]
        saved = saved_curves(name, file)
        assert not_in_the_figure(page, query.replace(old, new), name, saved), name


def test_the_gallery_has_the_same_links(site, linked):
    path = site / "book/start/gallery.html"
    on_cards = {
        card.pre.text.split()[2]: links_in(card, path, site)
        for card in parsed(path, "article").select(".card-of:has(.explore)")
    }
    assert on_cards == {name: links for name, (links, _) in linked.items()}


def test_a_link_opens_its_case(explorer, site):
    page = explorer()
    page.goto((site / "notebooks/berryman/hti-fractures.html").as_uri())
    page.locator("#berryman-fig12 .explore").get_by_role("link", name="0.1").click()
    assert page.input_value("#explorer-rock") == "Berryman 2, aligned"
    assert page.input_value("#explorer-crack_density") == "0.1"
    assert "from the vertical" in page.text_content("figure[data-view=speeds]")


@pytest.mark.parametrize(("form", "count"), [("html", 3), ("latex", 0)])
def test_only_the_site_gets_links(form, count, monkeypatch):
    variables = {"rock": {"name": "Dog Creek shale"}}
    monkeypatch.setattr(notebooks, "variables", lambda *_: variables)
    tree = nodes.section("", nodes.figure("", nodes.legend(), names=["exact-speeds"]))
    app = SimpleNamespace(
        builder=SimpleNamespace(format=form, get_relative_uri=lambda _, to: to),
        env=SimpleNamespace(found_docs={"book/start/explorer"}),
    )
    explorer_links._add_links(app, tree, "page")
    assert len(list(tree.findall(nodes.reference))) == count


def test_links_follow_the_chapter_as_it_was_at_the_figure(tmp_path, monkeypatch):
    name = "notebooks/rommel/traveltimes"
    text = notebooks.source(name).read_text(encoding="utf-8")
    notebook = nbformat.reads(text.replace("radians(39)", "radians(30)"), as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("depth = 7"))
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    monkeypatch.setattr(notebooks, "EXECUTED", tmp_path)
    output = notebooks.executed(name)
    output.parent.mkdir(parents=True)
    notebooks.execute(
        tmp_path / "changed.ipynb",
        output,
        output_dir=str(output.with_name("figures")),
        rock="Taylor sandstone",
        depth=500,
    )
    keys = set(cases.cases("rommel-fig2")[0].query.split("&"))
    assert {"rock=taylor-sandstone", "depth=500", "offset=578"} <= keys


@pytest.mark.parametrize(
    ("figure", "parameters"),
    [
        ("rommel-fig2", {"rock": {"vp0": 3000, "vs0": 1500}, "depth": 500}),
        ("your-lab-fit", {"file": "cores.csv"}),
    ],
)
def test_a_readers_own_data_gets_no_links(figure, parameters, monkeypatch):
    monkeypatch.setattr(cases.catalogue, "defaults", lambda _: parameters)
    assert cases.cases(figure) == []


def test_a_rule_whose_variable_is_gone_stops_the_build(monkeypatch):
    monkeypatch.setattr(notebooks, "variables", lambda *_: {})
    with pytest.raises(ExtensionError, match=r"front-wavefronts.*cases\.py.*`mica`"):
        cases.cases("front-wavefronts")
