"""Reading values off the explorer's plots, against the library."""

import re
from urllib.parse import urlencode

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import explorer_page
from tests.support.explorer_page import EVERYTHING, PHONE, figures, swipe
from tiseis_lib.papers.berryman import hti_phase_velocity

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer

VIEWS = ("wavefronts", "speeds", "moveout")
FOLDED = "Mesaverde (5501) clayshale"


def plot_of(page, view):
    return page.locator(f"figure[data-view={view}] .plot")


def pixel(page, view, x, y=None):
    """Where a point of the upper panel is on the screen, going by the tick labels."""
    plot = plot_of(page, view)
    corner = plot.bounding_box()

    def along(axis, value):
        ticks = plot.locator(f".{axis}-tick").evaluate_all(
            f"""all => all.map(e =>
                [+e.textContent.replace("−", "-"), +e.getAttribute("{axis}")])"""
        )
        return corner[axis] + np.polyval(np.polyfit(*np.transpose(ticks), 1), value)

    return along("x", x), corner["y"] + 30 if y is None else along("y", y)


def readout(page, view):
    """The lines that a reader sees."""
    lines = page.locator(f"figure[data-view={view}] .readout li:visible")
    return lines.all_text_contents()


def test_pointing_gives_each_curve_with_its_name_and_unit(explorer):
    page = explorer("rock=taylor-sandstone&methods=thomsen&moveout=hyperbolic")
    rock = ti.rock("Taylor sandstone")

    for side in (1, -1):
        page.mouse.move(*pixel(page, "wavefronts", side * 1.5, 1.5 * np.sqrt(3)))
        assert readout(page, "wavefronts") == [
            "Group speed at 30° from the axis",
            *(
                f"{wave} {ti.group_velocity_along(rock, 30, wave=wave):.0f} m/s"
                for wave in ("P", "SV", "SH")
            ),
        ]
        ray = page.locator(".cursor").get_attribute("d").partition("l")[2].split()
        assert_allclose(np.degrees(np.arctan2(*map(float, ray))), side * 30)

    x, y = pixel(page, "speeds", 70)
    page.mouse.move(x, y)
    exact, weak = (ti.phase_velocity(rock, 70, method=m) for m in ("exact", "thomsen"))
    assert readout(page, "speeds") == [
        "At 70°",
        f"exact {exact:.0f} m/s",
        f"thomsen {weak:.0f} m/s ({100 * (weak / exact - 1):+.2f}%)".replace("-", "−"),
    ]
    lines = [line.bounding_box() for line in page.locator(".cursor").all()]
    assert_allclose([b["x"] + b["width"] / 2 for b in lines], [x, x], atol=0.5)

    page.mouse.move(*pixel(page, "moveout", 2000))
    exact, weak = (
        ti.traveltime(rock, 1000, 2000, method=m) for m in ("exact", "hyperbolic")
    )
    assert readout(page, "moveout") == [
        "At 2000 m",
        f"exact {exact:.3f} s",
        f"hyperbolic {weak:.3f} s ({1000 * (weak - exact):+.1f} ms)",
    ]

    page.get_by_role("radio", name="t² against x²").check()
    plot_of(page, "moveout").scroll_into_view_if_needed()
    page.mouse.move(*pixel(page, "moveout", 4))
    assert readout(page, "moveout")[:2] == [
        "At 2000 m (4 km²)",
        f"exact {exact**2:.3f} s²",
    ]
    page.mouse.move(0, 0)
    assert not any(readout(page, view) for view in VIEWS)
    assert page.locator(".cursor").count() == 0


def columns(figure):
    """The places of a figure's readings, and the numbers in each text, by curve."""
    found = {
        entry["name"]: [
            [float(n.replace("−", "-")) for n in re.findall(r"−?[\d.]+", r["texts"][i])]
            for r in figure["readings"]
        ]
        for i, entry in enumerate(figure["legend"])
    }
    return np.array([r["place"] for r in figure["readings"]]), found


def assert_rounded(rows, column, expected, decimals):
    """A column is the expected numbers, to half of its last digit."""
    shown = [row[column] if row else np.nan for row in rows]
    assert_allclose(shown, expected, rtol=1e-8, atol=0.5 * 10.0**-decimals)


@pytest.mark.parametrize("axis", ["vertical", "horizontal"])
@pytest.mark.parametrize("wave", ["P", "SV", "SH"])
def test_every_reading_is_the_librarys(explorer, wave, axis):
    page, is_vti = explorer(), axis == "vertical"
    for name in ("Dog Creek shale", FOLDED, "Biotite crystal"):
        rock, keys = ti.rock(name), {"rock": name, "wave": wave, "axis": axis}
        shown = figures(page, urlencode(keys | EVERYTHING | {"offset": 4321}))

        polar, fronts = columns(shown["wavefronts"])
        assert set(fronts) >= {"P", "SV", "SH"}
        for curve in set(fronts) - {"thomsen"}:
            how = (
                {"wave": wave, "method": curve} if curve == "brown" else {"wave": curve}
            )
            first = ti.group_velocity_along(
                rock, polar if is_vti else 90 - polar, **how
            )
            assert_rounded(fronts[curve], 0, np.where(first > 0, first, np.nan), 0)

        angles, speeds = columns(shown["speeds"])
        speed = ti.phase_velocity if is_vti else hti_phase_velocity
        exact = speed(rock, angles, wave=wave)
        assert_rounded(speeds.pop("exact"), 0, exact, 0)
        for method, rows in speeds.items():
            expected = speed(rock, angles, wave=wave, method=method)
            assert_rounded(rows, 0, expected, 0)
            assert_rounded(rows, 1, 100 * (expected / exact - 1), 2)

        offsets, times = columns(shown["moveout"])
        assert offsets[[0, -1]].tolist() == [0, 4321]
        ray = np.degrees(np.arctan2(offsets, 2000))
        along = ti.group_velocity_along(rock, ray if is_vti else 90 - ray, wave=wave)
        first = np.hypot(offsets, 2000) / along
        assert_rounded(times.pop("exact"), 0, first, 3)
        for method, rows in times.items():
            expected = ti.traveltime(rock, 1000, offsets, wave=2 * wave, method=method)
            assert_rounded(rows, 0, expected, 3)
            assert_rounded(rows, 1, 1000 * (expected - first), 1)


def test_a_fold_is_read_on_every_branch(explorer):
    rock = ti.rock(FOLDED)
    shown = figures(explorer(), urlencode({"rock": FOLDED, "wave": "SV"}))
    times = ti.arrivals(rock, 1000, 200, wave="SVSV")
    (reading,) = (r for r in shown["moveout"]["readings"] if r["place"] == 200)
    exact = "{:.3f}, {:.3f}, {:.3f} s".format(*times)
    assert reading["texts"][:2] == [exact, "undefined"]
    offset, path = 2000 * np.tan(np.radians(5)), 2000 / np.cos(np.radians(5))
    speeds = path / ti.arrivals(rock, 1000, offset, wave="SVSV")
    texts = shown["wavefronts"]["readings"][5]["texts"]
    assert texts[1] == "{:.0f}, {:.0f}, {:.0f} m/s".format(*speeds)


def test_thomsens_wavefront_is_read_at_the_ray_angle(explorer):
    rock, page = ti.rock("Dog Creek shale"), explorer()
    for wave in ("P", "SH"):
        rays, fronts = columns(
            figures(page, f"fronts=thomsen&wave={wave}")["wavefronts"]
        )
        phases = np.linspace(0, 90, 90_001)
        front = ti.group_velocity(rock, phases, wave=wave, method="thomsen")
        expected = np.interp(rays, front.ray_angle, front.speed)
        assert_rounded(fronts["thomsen"], 0, expected, 0)


@pytest.mark.parametrize("width", [320, 390, 1280])
def test_the_readout_covers_nothing_and_moves_nothing(explorer, width):
    query = urlencode({"rock": FOLDED, "wave": "SV"} | EVERYTHING)
    page = explorer(query, {"width": width, "height": 800})
    layout = """() => [...document.querySelectorAll(".plot, .readout li, .controls")]
        .map((e) => e.getBoundingClientRect().toJSON())"""
    is_clear = """figure => {
        const plot = figure.querySelector(".plot").getBoundingClientRect();
        const room = figure.getBoundingClientRect();
        const labels = [...figure.querySelectorAll("text:not([class], [transform])")];
        if (labels.at(-1).getBoundingClientRect().bottom > plot.bottom) return false;
        return [...figure.querySelectorAll(".readout li")].every((line) => {
            const { top, bottom, left } = line.getBoundingClientRect();
            return top >= plot.bottom - 1 && bottom <= room.bottom + 1
                && left >= room.left - 1 && left + line.scrollWidth <= room.right + 1;
        });
    }"""
    for view in VIEWS:
        page.locator(f".view [value={view}]").dispatch_event("click")
        plot, figure = plot_of(page, view), page.locator(f"figure[data-view={view}]")
        plot.scroll_into_view_if_needed()
        before, box = page.evaluate(layout), plot.bounding_box()
        for x in box["x"] + box["width"] * np.linspace(0.05, 0.95, 5):
            page.mouse.move(x, box["y"] + box["height"] / 2)
            assert readout(page, view)
            assert not figure.locator(".legend").is_visible()
            assert page.evaluate(layout) == before
            assert figure.evaluate(is_clear)
        page.mouse.move(0, 0)


def test_a_finger_reads_a_plot_and_still_scrolls_the_page(explorer):
    page = explorer("view=speeds", PHONE, has_touch=True, is_mobile=True)
    (x, y), (further, _) = (pixel(page, "speeds", angle) for angle in (30, 75))
    assert swipe(page, x, y) == 0
    assert readout(page, "speeds")[0] == "At 30°"
    assert swipe(page, x, y, across=further - x) == 0
    assert readout(page, "speeds")[0] == "At 75°"
    page.locator("figure[data-view=speeds] figcaption").tap()
    assert readout(page, "speeds") == []
    assert swipe(page, x, y + 100, down=-120) > 60
    assert readout(page, "speeds") == []


def test_the_keyboard_reads_a_plot(explorer):
    page = explorer()
    plot_of(page, "wavefronts").focus()
    for key, place in [
        ("Tab", "At 45°"),
        ("ArrowRight", "At 46°"),
        ("PageDown", "At 36°"),
        ("End", "At 90°"),
        ("ArrowRight", "At 90°"),
        ("Home", "At 0°"),
    ]:
        page.keyboard.press(key)
        assert readout(page, "speeds")[0] == place
    said = plot_of(page, "speeds").get_attribute("aria-valuetext")
    assert said.startswith(f"At 0°: exact {ti.rock('Dog Creek shale').vp0:.0f} m/s; ")
    page.keyboard.press("Tab")
    assert readout(page, "speeds") == []
    assert readout(page, "moveout")[0] == "At 1500 m"
