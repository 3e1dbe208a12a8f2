"""A solution's title opens that solution, and no other."""

import pytest

pytest.importorskip("papermill")

from reader import DESKTOP, PHONE, tab, visit

from tools import notebooks

pytestmark = pytest.mark.slow

SOLUTIONS = "article .solution"
STATES = "all => all.map(s => !s.classList.contains('toggle-hidden'))"


def test_a_click_anywhere_on_a_title_opens_its_solution_in_every_chapter(site, browser):
    count = 0
    with tab(browser, DESKTOP, maths=False) as page:
        page.route("**/{fontawesome.js*,*.png}", lambda route: route.abort())  # slow
        for name in notebooks.notebooks():
            if "**Solution**" not in notebooks.source(name).read_text(encoding="utf-8"):
                continue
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
            count += 1
    assert count > 30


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
