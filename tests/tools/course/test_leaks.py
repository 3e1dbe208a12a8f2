"""No solution or hidden test appears in what is published or handed out."""

import html
import itertools
import re

import pytest

pytest.importorskip("nbformat")

import nbformat

from tests.tools.course.test_assignments import OURS
from tools import ROOT
from tools.course import notebook
from tools.course.problems import assignments

NAMES = list(assignments())
MARKERS = {"BEGINSOLUTION", "BEGINHIDDENTESTS"}
REGION = re.compile(r"### BEGIN [A-Z ]+\n(.*?)### END", re.S)


def squeeze(text):
    """Letters and digits alone, which are the same in JSON and in HTML."""
    return re.sub(r"\\n|\\u[0-9a-f]{4}|[^A-Za-z0-9]", "", text)


def plain(text):
    return squeeze(html.unescape(re.sub(r"</?[a-z][^<>\n]*>", "", text)))


def giveaways(names):
    """Long lines and pairs of lines from every solution, hidden test and model answer.

    Shorter ones, such as a call to a plot, could appear in a chapter by chance.
    """
    found = set(MARKERS)
    for assignment in names:
        for cell in notebook.source(assignment).cells:
            regions = (
                [cell.source] if cell.id == "written" else REGION.findall(cell.source)
            )
            for region in regions:
                lines = [squeeze(line) for line in region.splitlines()]
                pairs = [first + second for first, second in itertools.pairwise(lines)]
                found |= {text for text in [*lines, *pairs] if len(text) >= 60}
    return found


def leaks(paths, names=NAMES):
    secrets = giveaways(names)
    texts = {path: plain(path.read_text("utf-8", errors="replace")) for path in paths}
    assert texts
    return {
        (path.name, secret)
        for path, text in texts.items()
        for secret in secrets
        if secret in text
    }


@pytest.mark.parametrize("assignment", assignments())
def test_the_search_finds_a_leak_as_json_and_as_html(assignment, tmp_path):
    from pygments import formatters, highlight, lexers

    cells = notebook.source(assignment).cells
    code = "\n".join(REGION.findall("\n".join(cell.source for cell in cells)))
    page = tmp_path / "page.html"
    page.write_text(
        highlight(code, lexers.PythonLexer(), formatters.HtmlFormatter()), "utf-8"
    )
    fewest = 20 if assignment in OURS else 5  # an instructor's own may be short
    assert len(leaks([page])) > fewest
    assert len(leaks([ROOT / "course" / assignment / "source.ipynb"])) > fewest


def test_the_student_notebooks_and_the_library_hold_none(tmp_path):
    pytest.importorskip("nbgrader")
    for assignment in assignments():
        released = notebook.for_student(assignment, "s001", "secret")
        nbformat.write(released, tmp_path / assignment)
    library = [*(ROOT / "tiseis_lib").rglob("*.py"), *ROOT.glob("notebooks/*/*.ipynb")]
    assert not leaks([*tmp_path.iterdir(), *library, ROOT / "course" / "SETUP.md"])


@pytest.mark.slow
def test_the_site_holds_none(site):
    kinds = {".html", ".ipynb", ".md", ".txt", ".py", ".json", ".toml"}
    paths = [path for path in site.rglob("*") if path.suffix in kinds]
    guide = [path for path in paths if path.stem == "new-assignment"]
    assert {secret for _, secret in leaks(guide, OURS)} == MARKERS  # of its own example
    paths = [path for path in paths if path not in guide]
    assert any("_sources" in path.parts for path in paths)
    assert not leaks(paths)
