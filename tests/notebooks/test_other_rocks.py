"""Every chapter runs on awkward rocks, shows no NaN, and saves what it draws."""

import re
import traceback

import pytest

from tests.support import ROOT, reruns
from tiseis_lib.catalogue import _index, _run

pytestmark = pytest.mark.slow

CHAPTERS = sorted(
    f"{path.parent.name}/{path.stem}" for path in ROOT.glob("notebooks/*/*.ipynb")
)
WITH_A_ROCK = [chapter for chapter in CHAPTERS if reruns.rock_parameters(chapter)]


def cases(chapter):
    """Each kind in all the chapter's rocks, then seeded random rocks of its own."""
    names = reruns.rock_parameters(chapter)
    yield "original", {}
    if names:
        for kind, rock in reruns.KINDS.items():
            yield kind, dict.fromkeys(names, rock)
        for seed in range(2):
            first = 100 * WITH_A_ROCK.index(chapter) + 10 * seed
            rocks = map(reruns.random_rock, range(first, first + len(names)))
            yield f"random {seed}", dict(zip(names, rocks, strict=True))


def attempt(chapter, parameters, render=False):
    try:
        return reruns.run(chapter, parameters, render=render)
    except Exception:
        return reruns.Run(faults=[traceback.format_exc()])


def ignored(chapter, runs):
    """Change the rocks one at a time: just what lists the new rock must change."""
    rocks = dict(cases(chapter))["random 0"]
    before, changed = runs["original"], {}
    for name, rock in rocks.items():
        changed[name] = rock
        after = runs["random 0"] if changed == rocks else attempt(chapter, changed)
        yield from after.faults
        yield from (f"{name}: {f}" for f in reruns.undeclared(before, after, rock))
        if not any(rock["name"] in after.rocks[item] for item in after.data):
            yield f"no figure or table follows {name}"
        before = after


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_follows_any_rock(chapter):
    runs = {
        case: attempt(chapter, parameters, render=case.startswith("no "))
        for case, parameters in cases(chapter)
    }
    assert {case: run.faults for case, run in runs.items() if run.faults} == {}
    if chapter not in WITH_A_ROCK:
        return
    rock = reruns.KINDS["no gamma"]
    assert list(reruns.undeclared(runs["original"], runs["no gamma"], rock)) == []
    assert list(ignored(chapter, runs)) == []

    words = {case: " ".join(run.words) for case, run in runs.items()}
    assert re.search("no γ, so (SH waves cannot be computed|0 is)", words["no gamma"])
    assert "it has no δ" in words["no delta"]


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_visible_cells_run_by_themselves(chapter, monkeypatch):
    """And they print the same, so no folded cell changes a value behind their back."""
    whole = reruns.run(chapter, {})
    visible = [
        cell
        for cell in _run.cells(chapter)
        if not {"hide-input", "remove-input"} & {*cell["metadata"].get("tags", [])}
        or "parameters" in cell["metadata"]["tags"]
    ]
    monkeypatch.setattr(_run, "cells", lambda _: visible)
    alone = reruns.run(chapter, {})
    assert [text for text in alone.printed if text not in whole.printed] == []


@pytest.mark.parametrize("chapter", WITH_A_ROCK)
def test_papermill_and_the_command_set_the_same_rocks(chapter):
    """The runs above set them right after the cell of parameters. So must papermill."""
    papermill = pytest.importorskip("papermill")
    rocks = dict.fromkeys(reruns.rock_parameters(chapter), reruns.KINDS["no gamma"])
    assert _index.rock_parameters(chapter) == set(rocks)
    source = ROOT / "notebooks" / f"{chapter}.ipynb"
    assert set(rocks) <= set(papermill.inspect_notebook(source))
    cells = papermill.execute_notebook(source, None, rocks, prepare_only=True).cells
    tags = [cell.metadata.get("tags") for cell in cells]
    at = tags.index(["injected-parameters"])
    exec(cells[at].source, {}, given := {})
    assert given == rocks and "parameters" in tags[at - 1]


@pytest.mark.parametrize(
    ("chapter", "name", "key"),
    [
        ("beyond/layering", "partner", "rho"),
        ("thomsen/horizontal-stress", "rock", "rho"),
        ("fractures/avo", "lower_rock", "rho"),
        ("fractures/finding-fractures", "rock", "rho"),
        ("fractures/finding-fractures", "lower_rock", "gamma"),
        ("fractures/fluids", "rock", "rho"),
        ("fractures/fluids", "rock", "delta"),
        ("fractures/orthorhombic", "rock", "gamma"),
    ],
)
def test_just_what_moves_with_an_assumed_value_is_refused(chapter, name, key):
    whole = {"name": "Plug 7", **reruns.SHALE, "delta": 0.1, "gamma": 0.2}
    given, lacking = (
        reruns.run(chapter, {name: r}) for r in (whole, whole | {key: None})
    )
    moved = {
        item
        for item, data in given.data.items()
        if not reruns.same(data, lacking.data[item], rtol=1e-6, atol=1e-6)
    }
    assert moved and lacking.refused == moved and not given.refused
