"""The explorer on a small screen, and under a finger."""

import pytest

from tests.support import explorer_page
from tests.support.explorer_page import (
    FRAME,
    PARAMETERS,
    PHONE,
    drawing,
    number_box,
    swipe,
)

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer


@pytest.mark.parametrize("view", ["wavefronts", "speeds", "moveout"])
def test_on_a_phone_each_slider_moves_a_plot_in_sight(explorer, view):
    page = explorer(f"view={view}", PHONE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    for key in (*PARAMETERS, "offset", "depth"):
        before = drawing(page)
        page.focus(f"#explorer-{key}")
        page.keyboard.press("ArrowRight")
        assert drawing(page) != before, key
        page.wait_for_function(
            """() => {
                const stage = document.querySelector(".stage").getBoundingClientRect();
                const slider = document.activeElement.getBoundingClientRect();
                return stage.top >= 0 && stage.bottom <= slider.top
                    && slider.bottom <= innerHeight + 1;
            }"""
        )


def touch(page, key, across=0, down=0):
    """Put a finger on a slider, away from its thumb, move it and lift it.

    Returns how far the page scrolled.
    """
    slider = page.locator(f"#explorer-{key}")
    slider.evaluate("e => e.scrollIntoView({ block: 'end', behavior: 'instant' })")
    page.evaluate("scrollBy({ top: 60, behavior: 'instant' })")
    page.evaluate(FRAME)
    box = slider.bounding_box()
    x, y = box["x"] + 0.2 * box["width"], box["y"] + box["height"] / 2
    return swipe(page, x, y, across, down)


@pytest.mark.parametrize("across", [0, 50])
def test_a_swipe_from_a_slider_scrolls_and_leaves_the_rock(explorer, across):
    page = explorer("", PHONE, has_touch=True, is_mobile=True)
    before = drawing(page)
    assert touch(page, "epsilon", across, down=-120) > 60
    assert number_box(page, "epsilon").input_value() == "0.225"
    assert page.input_value("#explorer-epsilon") == "0.225"
    assert drawing(page) == before


def test_a_tap_or_a_sideways_drag_moves_a_slider(explorer):
    page = explorer("", PHONE, has_touch=True, is_mobile=True)
    assert touch(page, "epsilon") == 0
    assert float(number_box(page, "epsilon").input_value()) < 0
    assert touch(page, "epsilon", across=150, down=-20) == 0
    assert float(number_box(page, "epsilon").input_value()) > 0.4


def test_the_keyboard_of_a_signed_number_has_a_minus(explorer):
    page = explorer("", PHONE)
    modes = [number_box(page, key).get_attribute("inputmode") for key in PARAMETERS]
    assert modes == ["decimal", "decimal", "text", "text", "text"]


def test_on_a_low_screen_no_control_is_under_the_plot(explorer):
    page = explorer("rock=berryman-1-aligned&view=speeds")
    for width, height in [(568, 320), (480, 320), (667, 375), (932, 430), (320, 256)]:
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_selector(".bd-sidebar-primary", state="hidden")  # it slides away
        found = page.locator(".controls :is(input, select, button)").evaluate_all(
            """all => all.map((control) => {
                control.scrollIntoView({ block: "center", behavior: "instant" });
                const stage = document.querySelector(".stage").getBoundingClientRect();
                const gap = Math.max(stage.top, 0);
                if (innerWidth > 320) scrollBy({ top: gap, behavior: "instant" });
                const { x, y, width, height } = control.getBoundingClientRect();
                const plot = document.querySelector("[data-view=speeds] > .plot");
                const { top, bottom } = plot.getBoundingClientRect();
                const hit = document.elementFromPoint(x + width / 2, y + height / 2);
                return {
                    name: control.id || control.value,
                    free: hit === control,
                    plot: top >= 0 && bottom <= innerHeight,
                };
            })"""
        )
        assert [c["name"] for c in found if not c["free"]] == [], width
        if width > 320:  # there is room for the plot beside them
            beside = {c["name"] for c in found if c["plot"]}
            assert beside >= {f"explorer-{key}" for key in PARAMETERS}, width
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
