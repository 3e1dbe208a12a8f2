"""The explorer's controls, by keyboard and mouse."""

import re

import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import explorer_page
from tests.support.explorer_page import (
    PAGE,
    drawing,
    enter,
    number_box,
    wait_for_address,
)

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("vs0", 1900, "S must be slower than P"),
        ("delta", -0.45, "No real c13"),
        ("epsilon", -0.6, "unstable: c11 is not positive"),
        ("gamma", -0.6, "unstable: c66 is not positive"),
        ("gamma", 4, "unstable: c11 must exceed c66"),
        ("delta", 0.7, "unstable: c13² must be less"),
    ],
)
def test_says_why_a_rock_is_impossible_and_recovers(explorer, key, value, reason):
    page = explorer()
    before = drawing(page)
    enter(page, key, str(value))
    assert reason in page.locator("#tiseis-explorer [role=alert]").inner_text()
    assert not drawing(page)
    with pytest.raises(ValueError, match="must"):
        exec(page.locator("#tiseis-explorer pre").inner_text(), {})
    page.locator("#tiseis-explorer").get_by_role("button", name="Reset").click()
    assert not page.locator("#tiseis-explorer [role=alert]").inner_text()
    assert drawing(page) == before


def test_a_number_is_read_as_people_write_it(explorer):
    page = explorer()
    for key, text, meant in [
        ("epsilon", "0,3", "0.3"),
        ("epsilon", "1,120", "1.12"),
        ("delta", "−0.035", "-0.035"),
        ("delta", " \N{EN DASH} 0,04\N{NO-BREAK SPACE}", "-0.04"),
        ("gamma", "+2,5e−1", "0.25"),
        ("vp0", "3,100", "3100"),
        ("vp0", "3 200", "3200"),
        ("vp0", "3\N{NARROW NO-BREAK SPACE}300,5", "3300.5"),
        ("vp0", "3.400", "3400"),
        ("vp0", "3,500.5", "3500.5"),
        ("vs0", "826,125", "826.125"),
    ]:
        number_box(page, key).select_text()
        page.keyboard.type(text)
        page.keyboard.press("Enter")
        assert number_box(page, key).input_value() == meant
        program = page.locator("#tiseis-explorer pre").inner_text()
        assert f"{key}={meant}," in program


def test_a_box_refuses_what_is_not_one_possible_number(explorer):
    page = explorer()
    before = drawing(page)
    for key, texts, message in [
        ("vp0", ["3.2", "3,2", "", "31 00", "3,10,0", "3100 ft/s"], "from 20 to 20000"),
        ("vs0", ["20,000"], "may be 20 or 20000"),
        ("rho", ["2.4", "-2400"], "from 100 to 25000"),
        ("delta", ["0 3", "0.1–0.2", "--1", "5%", "1²", "0,1,2", "-"], "−10 to 10"),
    ]:
        for text in texts:
            enter(page, key, text)
            assert message in page.inner_text(f"#explorer-{key}-problem"), text
            assert number_box(page, key).input_value() == text
    assert drawing(page) == before


def test_arrow_keys_step_a_box_from_what_is_typed(explorer):
    box = number_box(explorer(), "delta")
    for text, key, stepped in [
        ("−0,05", "ArrowUp", "-0.04"),
        ("junk", "Shift+ArrowDown", "-0.041"),
    ]:
        box.fill(text)
        box.press(key)
        assert box.input_value() == stepped


def test_works_by_keyboard_alone(explorer):
    page = explorer()
    page.focus("#explorer-rock")
    steps = [
        ["ArrowDown"],  # the next rock
        ["Tab", "Tab", "ArrowRight"],  # past Reset, to the wave
        ["Tab", "ArrowRight"],  # the slider of vp0
        ["Tab", "Tab", "Tab", "Tab", "ArrowLeft"],  # that of ε
        ["Shift+ArrowRight"],
        ["Tab", "Tab", "Tab", "Control+a", "0", "Enter"],  # the box of δ
        [*["Tab"] * 5, "Space"],  # past γ, ρ and the axis, to the first approximation
    ]
    for keys in steps:
        before = drawing(page)
        for key in keys:
            page.keyboard.press(key)
        assert drawing(page) != before, keys
    address, rock = wait_for_address(page, "methods=b"), ti.rock("Wills Point in situ")
    assert address["rock"] == ["wills-point-shale-in-situ"]
    assert address["wave"] == ["SV"]
    assert_allclose(
        [float(address[key][0]) for key in ("vp0", "epsilon", "delta")],
        [rock.vp0 + 50, rock.epsilon - 0.009, 0],
    )


def test_dragging_keeps_a_ghost_until_release(explorer):
    page = explorer()
    page.locator("#explorer-epsilon").hover()
    page.mouse.down()
    box = page.locator("#explorer-epsilon").bounding_box()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2)
    assert page.locator(".ghost").count() == 5  # three wavefronts, a speed and a time
    assert "SV folds" in page.locator("figure[data-view=wavefronts]").inner_text()
    page.mouse.up()
    assert page.locator(".ghost").count() == 0


def test_only_its_own_page_loads_it(site):
    loading = [
        path.relative_to(site).as_posix()
        for path in site.rglob("*.html")
        if re.search(r'(src|href)="[^"]*_static/explorer/', path.read_text("utf-8"))
    ]
    assert loading == [PAGE]
