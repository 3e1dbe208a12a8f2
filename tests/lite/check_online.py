"""A whole chapter in the real Pyodide, which needs the internet: `make test-online`."""

from tests.support.lite_page import follow_the_link, loaded, run_all
from tests.support.reader import served

# It reads a file, fits with scipy, tabulates with pandas, and draws.
CHAPTER = "notebooks/your-data/lab"


def test_a_chapter_runs_to_its_end_and_draws_every_figure(site, browser):
    with served(site) as address, browser.new_page() as page:
        page.goto(f"{address}{CHAPTER}.html")
        figures = page.locator("article figure img").count()
        follow_the_link(page, page.url)
        assert loaded(page) == "ready"
        outputs = run_all(page)  # each check of the chapter raises if it fails
    drawn = [output for output in outputs if "image/png" in output.get("data", {})]
    assert len(drawn) >= figures > 0
