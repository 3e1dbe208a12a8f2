"""The explorer's address: what it means, and that the page always agrees with it."""

from urllib.parse import urlencode, urlsplit

import pytest

from tests.support import explorer_page
from tests.support.explorer_page import (
    drawing,
    enter,
    notices,
    number_box,
    wait_for_address,
)

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer


def test_address_brings_back_the_case(explorer):
    page = explorer()
    page.select_option("#explorer-rock", "Mesaverde (5566.3) laminated siltstone")
    page.get_by_role("radio", name="SV").check()
    page.get_by_role("checkbox", name="daley").check()
    for name in ("hyperbolic", "tsvankin_thomsen"):
        page.get_by_role("checkbox", name=name).uncheck()
    for key, text in {"delta": "0.4321", "offset": "12000"}.items():
        enter(page, key, text)
    # These keys and forms are a promise to everyone who has saved a link.
    assert wait_for_address(page, "12000") == {
        "rock": ["mesaverde-5566.3-laminated-siltstone"],
        "delta": ["0.4321"],
        "wave": ["SV"],
        "methods": ["thomsen,berryman,daley"],
        "moveout": [""],
        "offset": ["12000"],
        "view": ["moveout"],
    }
    again = explorer(urlsplit(page.url).query)
    assert drawing(again) == drawing(page)
    assert number_box(again, "delta").input_value() == "0.4321"


def test_nonsense_in_the_address_is_named_and_left_out(explorer):
    nonsense = {
        "rock": "<b>granite</b>",
        "vp0": "1e999",
        "vs0": "0x300",
        "epsilon": "",
        "delta": "0.1); print('granite'",
        "gamma": "NaN",
        "wave": "constructor",
        "methods": "thomsen,granite",
        "moveout": "__proto__",
        "offset": "-5",
        "view": "granite",
    }
    page = explorer(urlencode(nonsense) + "&utm_source=granite&%zz&<b>granite</b>")
    said = notices(page)
    assert len(said) == 2 + len(nonsense)
    for key, text in {"%zz": "%zz", "key": "<b>granite</b>", **nonsense}.items():
        assert any(key in notice and f"“{text}”" in notice for notice in said), key
    assert page.locator("#tiseis-explorer .notice p *").count() == 0
    assert "granite" not in page.locator("#tiseis-explorer pre").inner_text()
    assert drawing(page) == drawing(explorer())


def test_links_on_the_page_are_understood(explorer):
    page = explorer()
    ignored = page.locator("article a[href^='?']").evaluate_all(
        "all => all.map((link) => tiseis.address.read(link).notices)"
    )
    assert len(ignored) >= 5
    assert not any(ignored)
    page.get_by_role("link", name="Break a rock").click()
    page.get_by_text("This rock cannot exist").wait_for()


def test_back_and_forward_show_the_rock_in_the_address(explorer):
    page = explorer("rock=taylor-sandstone")

    def shown():
        values = "all => all.map((e) => [e.value, e.checked])"
        controls = page.locator("#tiseis-explorer :is(input, select):visible")
        return drawing(page), controls.evaluate_all(values)

    first = shown()
    page.locator("#things-to-try > h2 .headerlink").dispatch_event("click")
    page.select_option("#explorer-rock", "Berryman 1, aligned")
    page.get_by_role("radio", name="SV").check()
    enter(page, "epsilon", "0.3")
    wait_for_address(page, "epsilon=0.3")
    second = shown()
    page.go_back()
    assert urlsplit(page.url).query == "rock=taylor-sandstone"
    assert shown() == first
    page.go_forward()
    assert shown() == second


def test_a_change_just_before_a_jump_or_back_stays_in_its_place(explorer):
    """The address is written a moment after a change, and these come within it."""
    page = explorer()
    page.evaluate(
        """async () => {
            const box = document.querySelector("#explorer-epsilon-box");
            const type = (value) => {
                box.value = value;
                box.dispatchEvent(new Event("input"));
                box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
            };
            type("0.3");
            document.querySelector("#things-to-try > h2 .headerlink").click();
            type("0.4");
            history.back();
            await new Promise((done) => addEventListener("popstate", done));
            await new Promise((done) => setTimeout(done, 300));
        }"""
    )
    assert "epsilon=0.3&" in page.url
    assert number_box(page, "epsilon").input_value() == "0.3"


def test_each_slip_in_an_address_is_named_with_its_likely_cure(explorer):
    slips = {
        "epsilom=0.3": ["“epsilom”", "Did you mean epsilon?"],
        "Delta=0.3": ["“Delta”", "Did you mean delta?"],
        "eps=0.3": ["“eps”", "Did you mean epsilon?"],
        "wvae=SV": ["“wvae”", "Did you mean wave?"],
        "density=2000": ["“density”", "Did you mean rho?"],
        "amp;view=speeds": ["“amp;view”", "Did you mean view?"],
        "constructor=1": ["“constructor”", "keys are listed"],
        "gamma=0.1&gamma=0.2": ["gamma more than once", "first, “0.1”"],
        "rock=tailor-sandstone": ["“tailor-sandstone”", "mean taylor-sandstone?"],
        "methods=daley,thompson": ["for methods", "Did you mean thomsen?"],
        "rho=2.4": ["“2.4”", "for rho", "from 100 to 25000 kg/m³"],
        "crack_density=0.1": ["for crack_density", "needs a cracked rock"],
        "rock=berryman-2-random-vertical&crack_density=0.2": ["from 0 to 0.1"],
        "wave=SV#tiseis-explorer&delta=0.2": ["&delta=0.2”", "between ? and #"],
    }
    page = explorer()
    read = "query => tiseis.address.read(new URL(`?${query}`, location)).notices"
    for query, phrases in slips.items():
        (notice,) = page.evaluate(read, query)
        assert [phrase for phrase in phrases if phrase not in notice] == [], notice
    foreign = "utm_source=a&utm_source=b&fbclid=c&gclid=d&highlight=shale&mc_cid=e"
    assert page.evaluate(read, foreign) == []


def test_a_notice_lasts_until_the_address_is_mended(explorer):
    page = explorer("epsilom=0.3&gamma=0.1&gamma=0.2")
    assert len(notices(page)) == 2
    assert number_box(page, "epsilon").input_value() == "0.225"
    assert number_box(page, "gamma").input_value() == "0.1"
    enter(page, "epsilon", "0.3")
    assert "epsilom" not in wait_for_address(page, "epsilon=0.3")
    assert notices(page) == []


def test_the_page_lists_every_key(explorer):
    page = explorer()
    listed = page.locator("#linking-to-a-case td:first-child code").all_text_contents()
    assert sorted(listed) == sorted(
        page.evaluate("Object.keys(tiseis.state.initial())")
    )
