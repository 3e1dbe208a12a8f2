"""A solution's title opens that solution, and no other."""

import re

import pytest

pytest.importorskip("papermill")

from tests.support.reader import DESKTOP, PHONE, tab, visit
from tools import notebooks

pytestmark = pytest.mark.slow

SOLUTIONS = "article .solution"
STATES = "all => all.map(s => !s.classList.contains('toggle-hidden'))"


def test_every_solution_folds_under_the_same_plain_title(site):
    """So what the clicks below show of two chapters holds for them all."""
    for name in notebooks.notebooks():
        html = (site / f"{name}.html").read_text(encoding="utf-8")
        fold = r'<div class="solution dropdown admonition" id="([^"]+)">\s*'
        ids = re.findall(fold + '<p class="admonition-title">Solution</p>', html)
        stored = notebooks.source(name).read_text(encoding="utf-8")
        assert len(set(ids)) == stored.count("**Solution**"), name


@pytest.mark.parametrize("name", ["notebooks/start/primer", "notebooks/fractures/avo"])
def test_a_click_anywhere_on_a_title_opens_its_solution(name, site, browser):
    with tab(browser, DESKTOP, maths=False) as page:
        visit(page, site, name)
        # Whatever a pointer would hit, at each 20th pixel along each title.
        clicks = page.locator(SOLUTIONS).evaluate_all(
            f"""(all) => all.flatMap((solution, index) => {{
                const title = solution.firstElementChild;
                title.scrollIntoView({{ block: "center", behavior: "instant" }});
                const box = title.getBoundingClientRect(), hit = new Set();
                for (let x = box.left + 2; x < box.right; x += 20) {{
                    hit.add(document.elementFromPoint(x, box.y + box.height / 2));
                }}
                return [...hit].map((target) => {{
                    const click = () => target.dispatchEvent(
                        new MouseEvent("click", {{ bubbles: true }}));
                    click();
                    const open = ({STATES})(all);
                    click();
                    return [index, open, location.hash];
                }});
            }})"""
        )
        assert clicks, name
        for index, states, anchor in clicks:
            assert [i for i, shown in enumerate(states) if shown] == [index], name
            assert anchor == ""


def test_a_tap_and_the_keyboard_open_a_solution(site, browser):
    with tab(browser, PHONE, maths=False, has_touch=True) as page:
        visit(page, site, "notebooks/thomsen/exact-speeds")
        solutions = page.locator(SOLUTIONS)
        rest = [False] * (solutions.count() - 2)
        solutions.nth(1).locator(".admonition-title").tap()
        assert solutions.evaluate_all(STATES) == [False, True, *rest]
        assert solutions.nth(1).locator("> :nth-child(2)").is_visible()
        button = solutions.first.get_by_role("button", name="Solution")
        button.press("Enter")
        assert solutions.evaluate_all(STATES) == [True, True, *rest]
        assert button.evaluate("b => getComputedStyle(b).outlineStyle") == "solid"
        button.press("Space")
        assert solutions.evaluate_all(STATES) == [False, True, *rest]
