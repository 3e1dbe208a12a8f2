"""The course's site: what it must not hold, and a student's way through it."""

import csv
import re
import zipfile

import pytest

pytest.importorskip("nbgrader")

from tests.support import pyodide
from tests.support.lite_page import (
    NOTEBOOK,
    loaded,
    run_all,
    set_cells,
    wait_until_saved,
)
from tests.support.reader import PHONE, served
from tests.tools.course.test_leaks import leaks
from tools.course import notebook, submissions
from tools.course.__main__ import main
from tools.course.problems import assignments

pytestmark = pytest.mark.slow

SECRET, URL = "a secret for these tests", "https://example.org/geo"
ROSTER = "id,name,email\nzn-007,Zoë Núñez,zoe@example.org\nwl-12,=Wei,\n"


def release(folder, *options, secret=SECRET):
    (folder / "class.csv").write_text(ROSTER, encoding="utf-8")
    files = ["--roster", str(folder / "class.csv"), "--output", str(folder)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("COURSE_SECRET", secret)
        return main(["release", *files, *options])


def addresses(folder):
    lines = (folder / "addresses.csv").read_text("utf-8-sig").splitlines()
    return list(csv.DictReader(lines))


@pytest.fixture(scope="module")
def top(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert release(folder, "--site-url", f"{URL}/") == 0
    return folder


@pytest.fixture(scope="module")
def codes(top):
    return [
        re.fullmatch(rf"{URL}/(\w{{32}})/", r["address"])[1] for r in addresses(top)
    ]


def test_the_table_serves_a_mail_merge(top, codes):
    zoe, wei = addresses(top)
    assert (zoe["name"], zoe["email"]) == ("Zoë Núñez", "zoe@example.org")
    assert wei["name"] == "'=Wei"
    assert len(set(codes)) == 2


def test_an_address_comes_from_the_secret(codes, tmp_path):
    assert release(tmp_path, "--site-url", URL, secret=SECRET[::-1]) == 0
    assert not any(code in str(addresses(tmp_path)) for code in codes)


def test_a_site_does_not_outlive_the_notebooks_that_it_was_made_from(tmp_path):
    (tmp_path / "student-site").mkdir()
    (tmp_path / "addresses.csv").touch()
    assert release(tmp_path) == 0
    assert {p.name for p in tmp_path.iterdir()} == {"class.csv", "release", "solutions"}


def test_half_an_address_is_refused(tmp_path, capsys):
    assert release(tmp_path, "--site-url", "example.org/geo") == 2
    assert "https://" in capsys.readouterr().err


def test_nothing_leads_to_a_students_files_but_their_address(top, codes):
    site = top / "student-site"
    for path in (path for path in site.rglob("*") if path.is_file()):
        raw = path.read_bytes()
        assert SECRET.encode() not in raw
        assert not re.search("zn-007|wl-12", str(path))
        for code, student in zip(codes, ("zn-007", "wl-12"), strict=True):
            if code not in str(path):  # JupyterLite's own lists too
                assert code.encode() not in raw and student.encode() not in raw, path
    for folder in site.rglob(
        f"*{codes[0]}*"
    ):  # or a server might list what is beside it
        assert folder.with_name("index.html").exists() or codes[0] in folder.parent.name


def test_the_site_holds_no_solution(top, tmp_path):
    site = top / "student-site"
    (wheel,) = site.glob("wheels/tiseis-*")
    zipfile.ZipFile(wheel).extractall(tmp_path)
    kinds = {".html", ".ipynb", ".md", ".py", ".json", ".toml", ".csv"}
    assert not leaks(
        p for p in [*site.rglob("*"), *tmp_path.rglob("*")] if p.suffix in kinds
    )
    assert leaks(top.glob("solutions/*/*"))


@pytest.fixture
def page(browser, top, codes, tmp_path):
    """The first student's page, with the site in a subfolder."""
    (tmp_path / "geo").symlink_to(top / "student-site")
    with served(tmp_path) as address, browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{address}geo/{codes[0]}/")
        yield page


def test_the_page_fits_a_phone_and_downloads_each_notebook(page):
    page.set_viewport_size({"width": PHONE, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    links = page.get_by_role("link", name="Blank copy").all()
    for link, assignment in zip(links, assignments(), strict=True):
        with page.expect_download() as download:
            link.click()
        assert download.value.suggested_filename == f"{assignment}.ipynb"
        stamp = submissions.parse("", download.value.path().read_bytes()).stamp
        assert stamp == notebook.Stamp.issue(assignment, "zn-007", SECRET)
    for link in page.get_by_role("link").all():
        assert page.request.get(link.evaluate("a => a.href")).ok


def test_a_student_works_comes_back_and_hands_in(page, top, tmp_path):
    def opened():
        page.goto(home)
        page.get_by_role("link", name="Open").first.click()
        assert loaded(page) == "ready"
        page.wait_for_function("jupyterapp.shell.currentWidget?.context?.isReady")

    home = page.url
    pyodide.serve_locally(tmp_path, top / "student-site")
    opened()
    model = notebook.for_student("1-wave-speeds", "zn-007", SECRET, solved=True).cells
    place, units = next((i, c) for i, c in enumerate(model) if c.id == "units")
    typing = f"text => {NOTEBOOK}.sharedModel.cells[{place}].setSource(text)"
    page.evaluate(typing, units.source)
    wait_until_saved(page, "in_gpa")

    opened()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    assert download.value.suggested_filename == "1-wave-speeds.ipynb"
    sent = submissions.parse("", download.value.path().read_bytes())
    assert (sent.stamp.student, sent.cells[place].text) == ("zn-007", units.source)
    assert [cell.id for cell in sent.cells] == [cell.id for cell in model]

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Restore the original").click()
    page.wait_for_function(f"!{NOTEBOOK}.toString().includes('in_gpa')")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open a saved file").click()
    chooser.value.set_files(download.value.path())
    page.wait_for_function(f"{NOTEBOOK}.toString().includes('in_gpa')")
    wait_until_saved(page, "in_gpa")

    # This Pyodide has no scipy or matplotlib, which the first two tasks do not need.
    code = [c.source for c in model if c.cell_type == "code"][:6]
    code[0] = re.sub(r".*(matplotlib|scipy).*", "", code[0])
    set_cells(page, *(("code", text) for text in code))
    assert "ε, δ, γ: passed" in str(run_all(page))
