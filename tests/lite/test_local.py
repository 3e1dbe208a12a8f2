"""JupyterLite in Chromium, on a local Pyodide that has numpy but can draw no figure."""

import importlib.metadata
import json
import shutil

import numpy as np
import pytest
from packaging.requirements import Requirement

pytest.importorskip("papermill")

from tests.support import pyodide
from tests.support.lite_page import (
    NOTEBOOK,
    follow_the_link,
    loaded,
    run_all,
    set_cells,
    wait_until_saved,
)
from tests.support.reader import PHONE, served
from tools import lite, notebooks

pytestmark = pytest.mark.slow

CHAPTER = "notebooks/your-data/lab"


@pytest.fixture(scope="module")
def top(site, tmp_path_factory):
    """Pyodide, and beside it the site in a subfolder, as GitHub Pages has it."""
    top = tmp_path_factory.mktemp("served")
    shutil.copytree(site / "lite", top / "tiseis" / "lite")
    for path in site.iterdir():
        if path.name != "lite":
            (top / "tiseis" / path.name).symlink_to(path)
    pyodide.serve_locally(top, top / "tiseis")
    return top


@pytest.fixture(scope="module")
def address(top):
    with served(top) as address:
        yield f"{address}tiseis/"


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        yield context.new_page()


@pytest.fixture(scope="module")
def running(browser, address):
    """A chapter's notebook, with Python loaded. Its tests replace its cells."""
    with browser.new_context() as context:
        requests = []
        context.on("request", lambda request: requests.append(request.url))
        page = context.new_page()
        follow_the_link(page, f"{address}{CHAPTER}.html")
        assert "Loading Python, numpy" in page.locator("#tiseis-bar").inner_text()
        assert loaded(page) == "ready"
        page.get_by_role("heading", name="Your core measurements").wait_for()
        here = address.removesuffix("tiseis/"), "data:", "blob:"
        assert [url for url in requests if not url.startswith(here)] == []
        yield page


def printed(page, code):
    set_cells(page, ("code", code))
    outputs = run_all(page)
    assert all(output["name"] == "stdout" for output in outputs), outputs
    return "".join("".join(output["text"]) for output in outputs)


def test_the_library_is_ready_and_gives_the_right_numbers(running):
    code = """
import tiseis_lib as ti
shale, sand = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
values = [
    ti.phase_velocity(shale, 45, wave="SV"),
    *ti.traveltime(shale, 1000, [500, 1000, 2000], wave="SVSV"),
    *ti.reflection(shale, sand, [0, 20]).pp.real,
]
print(*values)"""
    there, here = np.array(printed(running, code).split(), float), {}
    exec(code, here)
    assert there[0] == pytest.approx(929.01, abs=0.005)
    assert there == pytest.approx(here["values"], rel=1e-12)


def test_the_first_cell_of_a_download_has_nothing_to_do(running, site):
    file = site / "lite" / "files" / f"{CHAPTER}.ipynb"
    cells = json.loads(file.read_text(encoding="utf-8"))["cells"]
    (first,) = (cell for cell in cells if cell["id"] == "install")
    assert printed(running, "".join(first["source"])) == ""


@pytest.mark.parametrize("code", ["1 / 0", "import warnings; warnings.warn('Beware')"])
def test_these_tests_notice_a_cell_that_fails_or_warns(running, code):
    with pytest.raises(AssertionError, match=r"ZeroDivisionError|Beware"):
        printed(running, code)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_an_uploaded_file_is_read_as_it_was_saved(running, encoding, tmp_path):
    text = "sample;Vp0\nGrès à 20 °C;3,1\n"
    (file := tmp_path / f"my {encoding}.csv").write_text(text, encoding=encoding)
    with running.expect_file_chooser() as chooser:
        running.locator("[data-command='filebrowser:upload'], .jp-id-upload").click()
    chooser.value.set_files(file)
    running.locator(".jp-DirListing-item", has_text=file.name).wait_for()
    # The readers' tables need pandas, so this stops at the text.
    code = f"""
import lasio, openpyxl, pylatexenc
from tiseis_lib._io import files
print(*files.decoded(files.contents({file.name!r}, ""), "")(), sep="", end="")"""
    assert printed(running, code) == text


def test_a_link_to_the_manual_opens_its_page(running, address):
    set_cells(running, ("markdown", "[rules](../../book/reference/glossary.md#a)"))
    run_all(running)
    with running.expect_popup() as popup:
        running.get_by_role("link", name="rules").click()
    popup.value.wait_for_url(f"{address}book/reference/glossary.html#a")
    popup.value.close()


def test_edits_are_kept_and_downloaded_and_the_original_comes_back(page, address):
    def first_cell():
        # Until the file has arrived, JupyterLab shows one empty cell.
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.context?.isReady"
        )
        return page.evaluate(f"{NOTEBOOK}.sharedModel.cells[0].source")

    follow_the_link(page, f"{address}{CHAPTER}.html")
    original = first_cell()
    set_cells(page, ("code", "my_edit = 1"))
    wait_until_saved(page, "my_edit")
    page.reload()
    assert first_cell() == "my_edit = 1"

    set_cells(page, ("code", "my_edit = 2"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    assert download.value.suggested_filename.endswith("lab.ipynb")
    assert "my_edit = 2" in download.value.path().read_text(encoding="utf-8")

    restore = page.get_by_role("button", name="Restore the original")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        restore.click()
    assert first_cell() == "my_edit = 2"
    page.once("dialog", lambda dialog: dialog.accept())
    restore.click()
    page.get_by_role("heading", name="Your core measurements").wait_for()
    assert first_cell() == original


def test_on_a_phone_one_notebook_fills_the_screen_and_back_leaves_it(page, address):
    page.set_viewport_size({"width": PHONE, "height": 800})
    for name in (CHAPTER, "notebooks/thomsen/moveout"):
        follow_the_link(page, f"{address}{name}.html")
        page.wait_for_selector(".jp-Notebook .jp-Cell")
    assert loaded(page) == "ready"
    assert page.locator(".jp-Notebook").bounding_box()["width"] > 0.7 * PHONE
    assert page.locator(".jp-Notebook").count() == 1
    page.go_back()
    assert page.url == f"{address}{name}.html"


@pytest.mark.parametrize("pattern", ["pyodide.mjs", "numpy-*.whl"])
def test_it_says_so_if_python_or_a_package_does_not_arrive(pattern, page, top, address):
    (file,) = (top / "pyodide").glob(pattern)
    hidden = file.rename(top / "hidden")
    try:
        follow_the_link(page, f"{address}{CHAPTER}.html")
        assert loaded(page) == "failed"
    finally:
        hidden.rename(file)


def test_from_a_folder_it_says_to_serve_the_site(page, site):
    follow_the_link(page, (site / f"{CHAPTER}.html").as_uri())
    assert loaded(page) == "folder"
    assert "make serve" in page.locator("#tiseis-bar").inner_text()


def test_it_has_every_chapter_as_the_site_offers_it(site):
    for name in notebooks.notebooks():
        offered = (site / "_sources" / f"{name}.ipynb").read_bytes()
        assert (site / "lite" / "files" / f"{name}.ipynb").read_bytes() == offered


def test_it_loads_every_dependency_of_the_library():
    there = {"sys_platform": "emscripten", "extra": ""}
    required = map(Requirement, importlib.metadata.requires("tiseis"))
    needed = {r.name for r in required if not r.marker or r.marker.evaluate(there)}
    assert "chardet" in needed and needed <= {*lite.FROM_PYODIDE, *lite.CARRIED}
