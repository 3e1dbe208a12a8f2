"""The chapters on cracks follow the reader's crack density."""

import functools

import pytest

from tests.support import reruns

pytestmark = pytest.mark.slow

# The tables and figures that depend on the crack density.
FOLLOW = {
    "berryman/vti-fractures": {f"berryman-fig{n}" for n in range(1, 7)},
    "berryman/hti-fractures": {f"berryman-fig{n}" for n in range(7, 13)},
    "berryman/azimuth": {"azimuth-maps"},
    "berryman-hti/crack-parameters": {"crack-parameters-fluid"},
    "berryman-hti/wave-speeds": {f"berryman-hti-fig{n}" for n in (1, 2, 3)},
}


@functools.cache
def books_case(chapter):
    return reruns.run(chapter, {})


def computed_paragraphs(run):
    return [text for text in run.words if text.startswith("**What to notice.**")]


@pytest.mark.parametrize(
    "changes",
    [
        {"crack_density": 0},
        {"crack_density": 0.01},
        {"crack_density": [0.08, 0, 0.03], "parameters": "printed"},
    ],
    ids=["none", "few", "list"],
)
@pytest.mark.parametrize("chapter", FOLLOW)
def test_figures_follow_the_density_and_the_books_paragraphs_go(chapter, changes):
    book, run = books_case(chapter), reruns.run(chapter, changes)
    assert run.faults == []
    assert run.data.keys() == book.data.keys()
    moved = {n for n, data in run.data.items() if not reruns.same(data, book.data[n])}
    if "parameters" in changes:
        assert moved >= FOLLOW[chapter]
    else:
        assert moved == FOLLOW[chapter]
    assert computed_paragraphs(book) and not computed_paragraphs(run)


def test_a_density_past_the_range_of_the_second_host_is_refused():
    """But only after the figures of the first, which `tiseis figure` can still make."""
    shown = []
    with pytest.raises(ValueError, match="more cracks would stiffen the rock"):
        reruns.run("berryman/vti-fractures", {"crack_density": 0.23}, also=shown.append)
    figures = [record["name"] for record in shown if "figure" in record]
    assert figures == ["berryman-fig1", "berryman-fig2", "berryman-fig3"]
