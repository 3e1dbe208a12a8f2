"""Every notebook runs through papermill, and has the form that the book promises."""

import ast
import json
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

pytest.importorskip("papermill")

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from tools import catalogue, notebooks
from tools.site.chapter import Chapter

NAMES = notebooks.notebooks()
each = pytest.mark.parametrize("name", NAMES)


def cells(name):
    return json.loads(notebooks.source(name).read_text(encoding="utf-8"))["cells"]


def tagged(name, tag):
    return [
        "".join(c["source"])
        for c in cells(name)
        if tag in c["metadata"].get("tags", [])
    ]


def code(name):
    return "\n".join("".join(c["source"]) for c in cells(name) if "outputs" in c)


def test_every_notebook_is_in_a_chapter():
    stored = {
        path.relative_to(notebooks.ROOT).with_suffix("").as_posix()
        for folder in ("notebooks", "book")
        for path in (notebooks.ROOT / folder).rglob("*.ipynb")
        if ".ipynb_checkpoints" not in path.parts
    }
    assert stored == set(NAMES), "add the notebook to _toc.yml"


@each
def test_form(name):
    (parameters,) = tagged(name, "parameters")
    assert "output_dir = None" in parameters
    assert not re.search("#.*=", parameters), "an = in a comment hides a parameter"
    for cell in cells(name):
        text = "".join(cell["source"])
        if cell["cell_type"] == "code":
            assert not cell["outputs"], "clear the outputs before you commit"
            assert not re.search(r"(from|import) (tools|tiseis_lib[\w.]*\._)", text)
        else:
            assert not re.search(r"\{\w+\}`|```\{|:::", text), (
                "MyST shows raw in JupyterLab"
            )
    if name != NAMES[0]:  # the front page
        exercises = tagged(name, "exercise")
        solutions = [
            s for s in tagged(name, "solution") if s.startswith("**Solution**")
        ]
        assert len(exercises) == len(solutions) >= 2
        assert all(text.startswith("**Exercise: ") for text in exercises)


@each
def test_a_folded_cell_says_what_it_does_and_is_folded_in_jupyterlab_too(name):
    for text in tagged(name, "hide-input"):
        assert re.match(r"# [A-Z][^\n$`<>{}]{5,60}\.\n", text), text
    for cell in cells(name):
        tags = {*cell["metadata"].get("tags", [])}
        folded = bool(tags & {"hide-input", "remove-input", "solution"})
        assert cell["metadata"].get("jupyter", {}).get("source_hidden", False) == folded


@each
def test_what_is_written_for_the_books_case_is_kept_to_it(name):
    """An `assert` and a `notice` go under `if original:`, unless it has a Finding."""
    for statement in ast.parse(code(name)).body:
        if isinstance(statement, ast.If) and ast.unparse(statement.test) == "original":
            continue
        for node in ast.walk(statement):
            assert not isinstance(node, ast.Assert), ast.unparse(node)
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "page.notice":
                assert "Finding(" in ast.unparse(node)


@pytest.mark.slow
@each
def test_runs_with_every_check_in_force(name, notebook_errors):
    if name in notebook_errors:
        pytest.fail(str(notebook_errors[name]), pytrace=False)
    chapter = Chapter(name)
    assert "aside" not in {record["kind"] for record in chapter.records}
    outputs = [output for cell in chapter.cells for output in cell.get("outputs", [])]
    assert [o["text"] for o in outputs if o.get("name") == "stderr"] == []


@pytest.mark.slow
def test_the_catalogue_is_that_of_the_notebooks(notebook_errors):
    stored = json.loads(catalogue.FILE.read_text(encoding="utf-8"))
    assert stored == json.loads(catalogue.text()), "run: python -m tools.catalogue"
    assert len({entry["id"] for entry in stored}) == len(stored)


@pytest.mark.slow
def test_the_readmes_figure_is_the_one_that_the_build_makes(notebook_errors):
    readme = (notebooks.ROOT / "README.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"!\[.+\]\((.+)\)", readme)
    built = notebooks.FIGURES / Path(shown).name
    # As thumbnails, since versions of matplotlib draw letters a little differently.
    old, new = (
        np.asarray(Image.open(file).convert("RGB").reduce(20), float)
        for file in (notebooks.ROOT / shown, built)
    )
    assert old.shape == new.shape
    assert abs(old - new).max() < 40, f"copy {built} to {shown}"


@each
def test_no_finding_has_a_constant_for_its_condition(name):
    for node in ast.walk(ast.parse(code(name))):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "Finding":
            assert not isinstance(node.args[0], ast.Constant), ast.unparse(node)


@pytest.mark.slow
def test_a_notebook_runs_again_only_after_a_change_to_what_it_uses(
    tmp_path, monkeypatch, capsys
):
    def write(file, text):
        (tmp_path / file).parent.mkdir(exist_ok=True)
        (tmp_path / file).write_text(text)

    def notebook(*code):
        cells = [new_code_cell("output_dir = None", metadata={"tags": ["parameters"]})]
        cells += map(new_code_cell, code)
        language = {"language_info": {"name": "python"}}
        return nbformat.writes(new_notebook(cells=cells, metadata=language))

    def runs_after(file, text):
        write(file, text)
        assert notebooks.refresh(["page"]) == notebooks.refresh(["page"]) == {}
        return capsys.readouterr().out.count("papermill: page")

    monkeypatch.setattr(notebooks, "_library", notebooks._library.__wrapped__)
    for name, folder in {"ROOT": "", "EXECUTED": "run", "FIGURES": "figures"}.items():
        monkeypatch.setattr(notebooks, name, tmp_path / folder)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    for module in ("__init__", "used", "other"):
        write(f"tiseis_lib/{module}.py", "")
    assert runs_after("page.ipynb", notebook("1", "import tiseis_lib.used")) == 1
    assert runs_after("tiseis_lib/other.py", "# an edit") == 0
    assert runs_after("tiseis_lib/used.py", "from . import other") == 1
    assert runs_after("tiseis_lib/other.py", "# another edit") == 1
    assert runs_after("tiseis_lib/__init__.py", "# an edit") == 1
    assert runs_after("tiseis_lib/book.mplstyle", "# a style") == 1
    assert runs_after("data/table.csv", "1") == 1
    assert runs_after("page.ipynb", notebook("import tiseis_lib")) == 1
    assert runs_after("tiseis_lib/used.py", "") == 0
