"""A downloaded chapter hides each solution, and nothing else, until it is asked for."""

import json
import os
import re
import subprocess
import sys
import time

import pytest

pytest.importorskip("papermill")

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools import notebooks
from tools.site import downloads

PUBLIC = "https://example.org/book"


def heading_level(cell):
    """That of the cell's highest heading, wherever it stands. With none, 7."""
    marks = re.findall(r"^(#+) ", cell.source, re.MULTILINE)
    return min(map(len, marks)) if marks and cell.cell_type == "markdown" else 7


def folded(cells):
    """The cells that JupyterLab hides: from a collapsed heading to the next as high."""
    level = 0
    for cell in cells:
        if heading_level(cell) > level > 0:
            yield cell
        elif cell.metadata.get("jp-MarkdownHeadingCollapsed"):
            assert cell.source == "#### Solution"
            level = heading_level(cell)
        else:
            level = 0


def words(cell):
    """The source, less the addresses of links and the marks of a title."""
    text = re.sub(r"\]\([^)]*\)", "]", cell.source)
    if cell.cell_type == "code":
        return text
    return re.findall(r"[^\s*#]+", text.removeprefix("**Solution**"))


@pytest.mark.parametrize("address", [None, PUBLIC], ids=["no address", "public"])
@pytest.mark.parametrize("name", notebooks.notebooks())
def test_a_download_folds_its_solutions_and_nothing_else(name, address):
    stored = nbformat.read(notebooks.source(name), as_version=4).cells
    content = downloads.for_readers(name, address)
    ids = [cell["id"] for cell in json.loads(content)["cells"]]
    assert len(set(ids)) == len(ids)  # nbformat would mend these in silence
    notebook = nbformat.reads(content.decode(), as_version=4)
    nbformat.validate(notebook)

    hidden = list(folded(notebook.cells))
    solutions = [c.id for c in stored if "solution" in c.metadata.get("tags", [])]
    assert [cell.id for cell in hidden] == solutions
    assert notebook.cells[-1] not in hidden  # Run All selects it, and so unfolds it
    assert all(cell.metadata.jupyter.source_hidden for cell in hidden)
    assert not any("**Solution" in cell.source for cell in notebook.cells)

    copies = {cell.id: cell for cell in notebook.cells}
    assert [i for i in ids if i in {c.id for c in stored}] == [c.id for c in stored]
    for cell in stored:
        copy = copies[cell.id]
        assert copy.metadata.get("tags") == cell.metadata.get("tags")
        assert words(copy) == words(cell)


@pytest.mark.slow
def test_a_downloads_image_is_on_the_site(site):
    content = downloads.for_readers("notebooks/start/welcome", PUBLIC).decode()
    (image,) = re.findall(r"\]\((\S+\.png)\)", content)
    assert (site / image.removeprefix(f"{PUBLIC}/")).is_file()


@pytest.fixture
def lab(tmp_path):
    """The address of `chapter.ipynb` in a JupyterLab that has no user's settings."""
    pytest.importorskip("jupyterlab")
    home, log = tmp_path / "jupyter", tmp_path / "lab.log"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    with log.open("w") as stream:
        server = subprocess.Popen(
            [
                *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
                "--ip=127.0.0.1",
                "--LabApp.news_url=None",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
            ],
            cwd=tmp_path,
            env={**os.environ, **dict.fromkeys(folders, str(home))},
            stderr=stream,
        )
    try:
        deadline = time.monotonic() + 120
        pattern = r"(http://127\.0\.0\.1:\d+/lab)(\?token=\w+)\s"
        while not (address := re.search(pattern, log.read_text())):
            waiting = server.poll() is None and time.monotonic() < deadline
            assert waiting, log.read_text()
            time.sleep(0.1)
        yield f"{address[1]}/tree/chapter.ipynb{address[2]}"
    finally:
        server.terminate()
        server.wait(60)


def small_chapter():
    """Each form of solution, stored as the chapters store them. It runs at once."""

    def exercise(number):
        text = f"**Exercise: Title {number}**\n\nQuestion {number}"
        return new_markdown_cell(text, metadata={"tags": ["exercise"]})

    solution = {"tags": ["solution"], "jupyter": {"source_hidden": True}}
    cells = [
        new_markdown_cell("# Chapter\n\n## Exercises"),
        exercise(1),
        new_markdown_cell("**Solution**\n\nanswer in prose", metadata=solution),
        new_markdown_cell("An aside"),
        exercise(2),
        new_markdown_cell("**Solution**", metadata=solution),
        new_code_cell("print('answer', 2 + 3)", metadata=solution),
        exercise(3),
        new_markdown_cell("**Solution**\n\nanswer with code", metadata=solution),
        new_code_cell("print('answer', 6 * 7)", metadata=solution),
        new_code_cell("open('finished', 'w').close()", metadata=solution),
    ]
    kernel = {"name": "python3", "display_name": "Python 3"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


@pytest.mark.slow
def test_jupyterlab_shows_a_solution_only_on_a_click(
    browser, lab, tmp_path, monkeypatch
):
    from playwright.sync_api import expect

    nbformat.write(small_chapter(), tmp_path / "stored.ipynb")
    monkeypatch.setattr(notebooks, "ROOT", tmp_path)
    (tmp_path / "chapter.ipynb").write_bytes(downloads.for_readers("stored", None))

    with browser.new_page(viewport={"width": 1200, "height": 1600}) as page:
        page.set_default_timeout(60_000)
        page.goto(lab)
        notebook = page.locator(".jp-Notebook")
        unfold = notebook.locator(".jp-showHiddenCellsButton")

        def only_the_questions_show():
            expect(unfold).to_have_count(3)
            for text in ("Question 1", "An aside", "Question 2", "Question 3"):
                expect(notebook).to_contain_text(text, use_inner_text=True)
            expect(notebook).not_to_contain_text("answer", use_inner_text=True)

        page.get_by_text("| Idle").wait_for()
        only_the_questions_show()

        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        deadline = time.monotonic() + 60
        while not (tmp_path / "finished").exists():
            assert time.monotonic() < deadline, "the folded cells did not run"
            page.wait_for_timeout(100)
        page.get_by_text("| Idle").wait_for()
        only_the_questions_show()

        unfold.last.click()
        for text in ("answer with code", "6 * 7", "answer 42"):
            expect(notebook).to_contain_text(text, use_inner_text=True)
        for text in ("answer in prose", "answer 5"):
            expect(notebook).not_to_contain_text(text, use_inner_text=True)
