"""Each kind of download gives its file, from a folder and from a server."""

import base64
import gzip
import json

import pytest

pytest.importorskip("papermill")

from tests.support.reader import DESKTOP, served, tab

pytestmark = pytest.mark.slow

CHAPTER = "notebooks/thomsen/exact-speeds.html"
LINKS = {
    CHAPTER: [
        *(f"figure a.download[href$='.{kind}']" for kind in ("csv", "png", "pdf")),
        ".run-it a.download",
        ".btn-download-source-button",
    ],
    "book/start/install.html": ["a[href$='.whl']"],
    "book/start/gallery.html": ["a.download[href$='.gif']"],
    "book/reference/ledger.html": [
        "a[href$='ledger.json']",
        ".btn-download-source-button",
    ],
}


@pytest.fixture(params=["folder", "server"])
def address(request, site):
    if request.param == "folder":
        yield f"{site.as_uri()}/"
        return
    with served(site) as address:
        yield address


def test_a_download_saves_its_file_and_keeps_the_page(address, site, browser):
    with tab(browser, DESKTOP, maths=False) as page:
        requests, tabs = [], page.context.pages
        page.on("request", lambda request: requests.append(request.url))
        for name, selectors in LINKS.items():
            requests.clear()
            page.goto(address + name)
            assert not [url for url in requests if "/_downloads/" in url]
            for selector in selectors:
                if selector.startswith(".btn"):
                    page.get_by_label("Download this page").click()
                link = page.locator(selector).first
                file = (site / name).parent / link.get_attribute("href")
                with page.expect_download() as download:
                    link.click()
                assert download.value.suggested_filename == file.name
                assert download.value.path().read_bytes() == file.read_bytes()
                assert page.url == address + name and page.context.pages == tabs


def test_every_download_has_its_bytes_in_a_script(site):
    files = [*site.glob("_downloads/*/*"), *site.glob("_sources/**/*.*")]
    files = [file for file in files if file.suffix != ".js"]
    assert len(files) > 300
    for file in files:
        call = file.with_name(f"{file.name}.js").read_text(encoding="ascii")
        name, packed = json.loads(f"[{call[call.index('(') + 1 : call.rindex(')')]}]")
        assert name == file.name
        assert gzip.decompress(base64.b64decode(packed)) == file.read_bytes(), name
