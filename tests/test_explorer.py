"""The explorer in a browser, opened from a folder as a reader would open it."""

import json
import re
from urllib.parse import parse_qs, urlencode, urlsplit

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti

pytestmark = pytest.mark.slow

PAGE = "book/start/explorer.html"
WAVES = ("P", "SV", "SH")
PARAMETERS = ("vp0", "vs0", "epsilon", "delta", "gamma")
EVERYTHING = {
    "methods": "thomsen,thomsen_squared,berryman,berryman_squared,daley,elliptical,"
    "acoustic",
    "moveout": "hyperbolic,rommel,tsvankin_thomsen,alkhalifah_tsvankin",
}
DESKTOP, PHONE = {"width": 1400, "height": 900}, {"width": 375, "height": 667}


@pytest.fixture
def explorer(site, browser):
    """Opens the page. Afterwards: no script of ours failed, and nothing was fetched."""
    pages, faults = [], []

    def visit(query="", viewport=DESKTOP):
        page = browser.new_page(viewport=viewport, reduced_motion="reduce")
        pages.append(page)
        page.on(
            "pageerror", lambda e: "_static/explorer" in e.stack and faults.append(e)
        )
        page.on("request", lambda r: r.url.startswith("http") and faults.append(r.url))
        page.goto(f"{(site / PAGE).as_uri()}?{query}#tiseis-explorer")
        page.wait_for_selector("#tiseis-explorer .bench")
        return page

    yield visit
    for page in pages:
        page.close()
    assert not faults


def figures(page, query):
    """The figures for an address, as numbers. JSON turns each NaN into None."""
    script = (
        "query => JSON.stringify(tiseis.figures.of(tiseis.state.read(query).state))"
    )
    return json.loads(page.evaluate(script, query))


def curves(panel):
    return {c["name"]: np.array(c["points"], dtype=float).T for c in panel["curves"]}


def number_box(page, key):
    return page.locator(f"#explorer-{key} + input")


def drawing(page):
    return page.locator(".plot:visible").evaluate_all(
        "all => all.map(e => e.innerHTML)"
    )


def wait_for_address(page, text):
    page.wait_for_function("text => location.search.includes(text)", arg=text)
    return parse_qs(urlsplit(page.url).query, keep_blank_values=True)


def position(rock, phase_angle, wave):
    ray = ti.group_velocity(rock, phase_angle, wave=wave)
    angle = np.radians(ray.ray_angle)
    return ray.speed * np.array([np.sin(angle), np.cos(angle)])


def compare_with_library(page, query, rock, wave):
    query = urlencode({**query, **EVERYTHING, "wave": wave, "offset": 6000})
    shown = figures(page, query)
    close = {"rtol": 1e-8, "atol": 1e-6, "err_msg": query}

    (panel,) = shown["wavefronts"]["panels"]
    circle = np.linspace(-180, 180, 1441)
    assert_allclose(curves(panel)[wave], position(rock, circle, wave) / 1000, **close)
    cusps = position(rock, ti.cusps(rock), "SV").T / 1000
    assert_allclose(np.reshape(panel["dots"][::4], (-1, 2)), cusps, **close)

    speeds, errors = map(curves, shown["speeds"]["panels"])
    offered = {"exact", *EVERYTHING["methods"].split(",")}
    assert set(speeds) == offered & set(ti.methods(ti.phase_velocity, wave=wave))
    for method, (angles, speed) in speeds.items():
        expected = ti.phase_velocity(rock, angles, wave=wave, method=method)
        assert_allclose(speed, expected, **close)
        if method != "exact":
            exact = ti.phase_velocity(rock, angles, wave=wave)
            assert_allclose(errors[method][1], 100 * (expected / exact - 1), **close)

    times, errors = map(curves, shown["moveout"]["panels"])
    offered = {"exact", *EVERYTHING["moveout"].split(",")}
    assert set(times) == offered & set(ti.methods(ti.traveltime, wave=2 * wave))
    x, z = position(rock, np.linspace(-90, 180, 2701), wave)
    z[z <= 1] = np.nan
    assert_allclose(times.pop("exact"), [2000 * x / z, 2000 / z], **close)
    first = ti.traveltime(rock, 1000, np.linspace(0, 6000, 121), wave=2 * wave)
    for method, (offsets, time) in times.items():
        expected = ti.traveltime(rock, 1000, offsets, wave=2 * wave, method=method)
        assert_allclose(time, expected, **close)
        assert_allclose(errors[method][1] / 1000, expected - first, **close)


def random_parameters(count, seed):
    rng = np.random.default_rng(seed)
    vp0 = rng.uniform(1000, 7000, count)
    others = rng.uniform(-0.6, 1, (3, count))
    columns = [vp0, vp0 * rng.uniform(0.1, 1.05, count), *others]
    values = dict(zip(PARAMETERS, columns, strict=True))
    rocks = ti.Medium.from_thomsen(**values, rho=2000, invalid="nan")
    rows = [{key: float(values[key][i]) for key in values} for i in range(count)]
    return rows, rocks


@pytest.mark.parametrize("wave", WAVES)
def test_numbers_are_the_librarys_on_all_58_rocks(explorer, wave):
    page = explorer()
    assert page.locator("#explorer-rock option").all_text_contents() == list(
        ti.rock_names()
    )
    for name in ti.rock_names():
        compare_with_library(page, {"rock": name}, ti.rock(name), wave)


def test_numbers_are_the_librarys_far_from_the_table(explorer):
    page = explorer()
    rows, rocks = random_parameters(60, seed=1)
    stable = np.flatnonzero(~np.isnan(rocks.c11))
    assert stable.size > 15
    for i in stable:
        for wave in WAVES:
            compare_with_library(page, rows[i], rocks[i], wave)


def test_every_branch_of_the_moveout_is_found(explorer):
    offsets = [0, 200, 1800, 10_000]
    found = explorer().evaluate(
        """offsets => tiseis.data.rocks.map((rock) =>
            tiseis.physics.arrivals(tiseis.physics.medium(rock), 1000, offsets, "SV"))
        """,
        offsets,
    )
    for rock, by_offset in zip(ti.rocks(), found, strict=True):
        for offset, times in zip(offsets, by_offset, strict=True):
            expected = ti.arrivals(rock, 1000, offset, wave="SVSV")
            assert len(times) == len(expected)
            assert_allclose(times, expected, rtol=1e-9)
    # Folds on the axis, between the axes and across the horizontal are all among them.
    assert all(max(len(rock[i]) for rock in found) == 3 for i in range(len(offsets)))


def test_curve_reads_true_against_its_axes(explorer):
    """Takes the numbers back from the pixels, by the tick labels."""
    plot = explorer("rock=taylor-sandstone&wave=SV").locator(
        "figure[data-view=speeds] .plot"
    )
    top = plot.locator(".panel").first
    path = top.locator("[data-name=exact]").get_attribute("d")
    pixels = np.reshape(re.findall(r"[\d.]+", path), (-1, 2)).astype(float).T
    values = []
    for where, axis, places in zip((plot, top), "xy", pixels, strict=True):
        ticks = where.locator(f".{axis}-tick").evaluate_all(
            f"all => all.map(e => [+e.getAttribute('{axis}'), +e.textContent])"
        )
        values.append(np.polyval(np.polyfit(*np.transpose(ticks), 1), places))
    angles, speeds = values
    expected = ti.phase_velocity(ti.rock("Taylor sandstone"), angles, wave="SV")
    assert_allclose(angles[[0, -1]], [0, 90], atol=0.05)  # a tenth of a pixel
    assert_allclose(speeds, expected, atol=0.3)


def test_derived_numbers_on_the_page(explorer):
    page, rock = explorer("rock=taylor-sandstone&wave=SV"), ti.rock("Taylor sandstone")
    names, values = (
        page.locator(f".facts {tag}").all_text_contents() for tag in ("dt", "dd")
    )
    assert dict(zip(names, values, strict=True)) == {
        "σ": f"{rock.sigma:.3f}",
        "η": f"{rock.eta:.3f}",
        "SVSV NMO velocity": f"{ti.nmo_velocity(rock, wave='SVSV'):.0f} m/s",
        "Density": f"{rock.rho:.0f} kg/m³",
        **{
            c: f"{getattr(rock, c) / 1e9:.2f} GPa"
            for c in ("c11", "c33", "c13", "c44", "c66")
        },
    }


@pytest.mark.parametrize(
    "query",
    [
        "",
        "rock=mesaverde-5501-clayshale&wave=SV&" + urlencode(EVERYTHING),
        "rock=biotite-crystal&epsilon=1.1&wave=SH&methods=&moveout=&offset=800",
    ],
)
def test_python_makes_the_same_plots(explorer, monkeypatch, query):
    page, names = explorer(query), {}
    monkeypatch.setattr(plt, "show", lambda: None)
    with plt.rc_context():
        exec(page.locator("#tiseis-explorer pre").inner_text(), names)
        names["fig"].canvas.draw()
    plt.close("all")
    panels = [p for figure in figures(page, query).values() for p in figure["panels"]]
    for panel, ax in zip(
        panels, ["front", "speed", "error", "time", "miss"], strict=True
    ):
        lines = [
            line.get_xydata().T
            for line in names["ax"][ax].lines
            if not line.get_label().startswith(("_", "cusps"))
        ]
        for line, curve in zip(lines, curves(panel).values(), strict=True):
            assert_allclose(line, curve, rtol=1e-8, atol=1e-6)


def test_refuses_the_rocks_that_the_library_refuses(explorer):
    rows, rocks = random_parameters(2000, seed=2)
    rules = explorer().evaluate(
        "rows => rows.map((p) => tiseis.physics.instability(tiseis.physics.medium(p)))",
        rows,
    )
    assert [rule is not None for rule in rules] == list(np.isnan(rocks.c11))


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
    number_box(page, key).fill(str(value))
    page.keyboard.press("Enter")
    assert reason in page.locator("#tiseis-explorer [role=alert]").inner_text()
    assert not drawing(page)
    with pytest.raises(ValueError, match="must"):
        exec(page.locator("#tiseis-explorer pre").inner_text(), {})
    page.locator("#tiseis-explorer").get_by_role("button", name="Reset").click()
    assert not page.locator("#tiseis-explorer [role=alert]").inner_text()
    assert drawing(page) == before


def test_number_box_refuses_km_per_second_and_blanks(explorer):
    page = explorer()
    before = drawing(page)
    for text in ("3.2", ""):
        number_box(page, "vp0").fill(text)
        page.keyboard.press("Enter")
        assert "from 20 to 20000" in page.locator("#explorer-vp0-problem").inner_text()
        assert drawing(page) == before


def test_address_brings_back_the_case(explorer):
    page = explorer()
    page.select_option("#explorer-rock", "Mesaverde (5566.3) laminated siltstone")
    page.get_by_role("radio", name="SV").check()
    page.get_by_role("checkbox", name="daley").check()
    for name in ("hyperbolic", "tsvankin_thomsen"):
        page.get_by_role("checkbox", name=name).uncheck()
    for key, text in {"delta": "0.4321", "offset": "12000"}.items():
        number_box(page, key).fill(text)
        page.keyboard.press("Enter")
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
    page = explorer(urlencode(nonsense) + "&utm_source=granite&%zz")
    assert ", ".join(nonsense) in page.locator("#tiseis-explorer .notice").inner_text()
    assert "granite" not in page.locator("#tiseis-explorer").inner_html()
    assert drawing(page) == drawing(explorer())


def test_links_on_the_page_are_understood(explorer):
    page = explorer()
    ignored = page.locator("article a[href^='?']").evaluate_all(
        "all => all.map((link) => tiseis.state.read(link.search).ignored)"
    )
    assert len(ignored) >= 5
    assert not any(ignored)
    page.get_by_role("link", name="Break a rock").click()
    page.get_by_text("This rock cannot exist").wait_for()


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
        ["Tab", "Tab", "Tab", "Space"],  # the first approximation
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


@pytest.mark.parametrize("view", ["wavefronts", "speeds", "moveout"])
def test_on_a_phone_each_slider_moves_a_plot_in_sight(explorer, view):
    page = explorer(f"view={view}", PHONE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    for key in (*PARAMETERS, "offset"):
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
