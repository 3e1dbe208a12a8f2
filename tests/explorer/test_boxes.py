"""A box shows the value in use, or it is marked."""

import pytest

from tests.support import explorer_page
from tests.support.explorer_page import PHONE, enter, number_box, wait_for_address

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer

CRACKED = "rock=berryman-1-aligned"
# For each box: an entry that it refuses, the end of its range, and two that it accepts.
ENTRIES = {
    "crack_density": ("5", "0.2.", "0.1", "0.15"),
    "vp0": ("3.1", "20000 m/s.", "3100", "3500"),
    "vs0": ("1.5", "20000 m/s.", "1500", "1700"),
    "epsilon": ("22", "10.", "0.225", "0.4"),
    "delta": ("", "10.", "0.1", "0.2"),
    "gamma": ("5%", "10.", "0.1", "0.2"),
    "rho": ("2.4", "25000 kg/m³.", "2400", "2600"),
    "offset": ("3", "20000 m.", "2000", "4000"),
    "depth": ("1 km", "10000 m.", "500", "1500"),
}


def type_in(page, key, text, *presses):
    number_box(page, key).select_text()
    page.keyboard.press("Delete")
    page.keyboard.type(text)
    for press in presses:
        page.keyboard.press(press)


def refused(page):
    """The text of each box that is marked as refused."""
    return page.locator("#tiseis-explorer [aria-invalid=true]:visible").evaluate_all(
        "all => Object.fromEntries(all.map(e => [e.id.split('-')[1], e.value]))"
    )


def refuse_all(page):
    for key, (bad, *_) in ENTRIES.items():
        enter(page, key, bad)
    return {key: bad for key, (bad, *_) in ENTRIES.items()}


def test_a_refused_entry_stays_until_it_is_mended(explorer):
    page = explorer(CRACKED)
    before = {key: number_box(page, key).input_value() for key in ENTRIES}
    left = refuse_all(page)
    page.get_by_role("radio", name="SV").check()
    page.get_by_role("checkbox", name="daley").check()
    page.locator("#things-to-try > h2 .headerlink").dispatch_event("click")
    # Crack density comes last, because it sets the other numbers of the rock.
    for key, (_, end, good, _) in reversed(ENTRIES.items()):
        assert refused(page) == left
        message = page.inner_text(f"#explorer-{key}-problem").replace("−", "-")
        assert f" to {end} The value in use is {before[key]}" in message
        enter(page, key, good)
        assert page.inner_text(f"#explorer-{key}-problem") == ""
        del left[key]
    assert refused(page) == {}


def test_whatever_sets_a_value_clears_its_refusal(explorer):
    page = explorer(CRACKED)
    reset = page.locator("#tiseis-explorer").get_by_role("button", name="Reset")
    of_the_rock = set(ENTRIES) - {"offset", "depth"}
    for action, cleared in [
        (reset.click, of_the_rock),
        (lambda: number_box(page, "vp0").press("Escape"), {"vp0"}),
        (lambda: number_box(page, "rho").press("ArrowUp"), {"rho"}),
        (page.locator("#explorer-gamma").click, {"gamma"}),
        (lambda: page.press("#explorer-crack_density", "End"), of_the_rock),
        (lambda: page.select_option("#explorer-rock", "Taylor sandstone"), of_the_rock),
    ]:
        entries = refuse_all(page)
        action()
        assert set(entries) - set(refused(page)) == cleared
        for key in cleared - {"crack_density"}:  # a measured rock has no such box
            assert number_box(page, key).input_value() != entries[key]


@pytest.mark.parametrize("end", ["Enter", "Tab"])
def test_typing_the_first_value_again_after_an_arrow_key_sets_it(explorer, end):
    page = explorer(CRACKED)
    for key, (*_, first, second) in ENTRIES.items():
        type_in(page, key, first, "Tab")
        type_in(page, key, second, "ArrowUp")
        type_in(page, key, first, end)
        assert number_box(page, key).input_value() == first
    address = wait_for_address(page, "depth=500")  # the last entry, and it lags
    assert {key: address[key][0] for key in ENTRIES} == {
        key: first for key, (*_, first, _) in ENTRIES.items()
    }


def test_an_entry_is_marked_until_it_is_in_use(explorer):
    page = explorer()
    box, style = number_box(page, "epsilon"), "e => getComputedStyle(e).borderStyle"
    type_in(page, "epsilon", "0.4")
    assert box.evaluate(style) == "dashed"
    page.keyboard.press("Enter")
    assert box.evaluate(style) == "solid"


@pytest.mark.parametrize(
    ("query", "earlier", "text"),
    [("", None, "3.1"), ("", "3.1", "3100"), ("epsilom=0.3", None, "3100")],
    ids=["a message comes", "a message goes", "a notice goes"],
)
def test_leaving_a_box_does_not_swallow_the_click(explorer, query, earlier, text):
    page = explorer(query)
    if earlier:
        enter(page, "vp0", earlier)
    type_in(page, "vp0", text)
    target = page.get_by_role("checkbox", name="daley")
    target.hover()
    place = target.bounding_box()
    page.mouse.down()
    assert target.bounding_box() == place
    page.mouse.up()
    assert target.is_checked()
    assert refused(page) == ({"vp0": text} if text == "3.1" else {})
    assert ("vp0=3100" in page.inner_text("#tiseis-explorer pre")) == (text == "3100")


def test_leaving_a_box_does_not_swallow_a_tap(explorer):
    page = explorer("", PHONE, has_touch=True, is_mobile=True)
    type_in(page, "gamma", "50")
    target = page.get_by_role("radio", name="horizontal")
    target.tap()
    assert target.is_checked()
    assert refused(page) == {"gamma": "50"}
