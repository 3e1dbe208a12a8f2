"""The explorer's numbers, and the Python that it offers, against the library."""

import re
from urllib.parse import urlencode

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import explorer_page
from tests.support.explorer_page import (
    EVERYTHING,
    PARAMETERS,
    curves,
    enter,
    figures,
    number_box,
    wait_for_address,
)
from tiseis_lib.papers.berryman import hti_phase_velocity

pytestmark = pytest.mark.slow
explorer = explorer_page.explorer

WAVES = ("P", "SV", "SH")
STIFFNESSES = ("c11", "c33", "c13", "c44", "c66")
CRACKED = {
    "berryman-1-aligned": (1, "aligned", 0.2),
    "berryman-1-random-vertical": (1, "random_vertical", 0.2),
    "berryman-2-aligned": (2, "aligned", 0.2),
    "berryman-2-random-vertical": (2, "random_vertical", 0.1),
}


def position(rock, phase_angle, wave, method="exact"):
    ray = ti.group_velocity(rock, phase_angle, wave=wave, method=method)
    angle = np.radians(ray.ray_angle)
    return ray.speed * np.array([np.sin(angle), np.cos(angle)])


def compare_with_library(page, query, rock, wave):
    query = urlencode({**query, **EVERYTHING, "wave": wave, "offset": 6000})
    shown = figures(page, query)
    close = {"rtol": 1e-8, "atol": 1e-6, "err_msg": query}

    (panel,) = shown["wavefronts"]["panels"]
    circle = np.linspace(-180, 180, 1441)
    fronts = curves(panel)
    assert_allclose(fronts[wave], position(rock, circle, wave) / 1000, **close)
    weak = position(rock, circle, wave, "thomsen")
    assert_allclose(fronts["thomsen"], weak / 1000, **close)
    brown = ti.group_velocity_along(rock, circle, wave=wave, method="brown")
    toward = np.array([np.sin(np.radians(circle)), np.cos(np.radians(circle))])
    assert_allclose(fronts["brown"], brown * toward / 1000, **close)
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
    listed = page.locator("#explorer-rock optgroup:first-child option")
    assert listed.all_text_contents() == list(ti.rock_names())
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


def facts(page):
    names, values = (
        page.locator(f".facts {tag}").all_text_contents() for tag in ("dt", "dd")
    )
    return dict(zip(names, values, strict=True))


def stiffnesses(rock):
    return {
        c: f"{getattr(rock, c) / 1e9:z.2f} GPa".replace("-", "−") for c in STIFFNESSES
    }


def offered_rock(page):
    """The rock that the page's Python makes."""
    names, program = {}, page.locator("#tiseis-explorer pre").inner_text()
    exec(program.partition("\nwave = ")[0], names)
    return names["rock"]


def test_derived_numbers_follow_the_rock_and_its_density(explorer):
    page, rock = explorer("rock=taylor-sandstone&wave=SV"), ti.rock("Taylor sandstone")
    derived = {
        "σ": f"{rock.sigma:.3f}",
        "η": f"{rock.eta:.3f}",
        "SVSV NMO velocity": f"{ti.nmo_velocity(rock, wave='SVSV'):.0f} m/s",
    }
    assert number_box(page, "rho").input_value() == f"{rock.rho:.0f}"
    assert facts(page) == derived | stiffnesses(rock)
    enter(page, "rho", "1900")
    light = ti.Medium.from_thomsen(
        **{k: getattr(rock, k) for k in PARAMETERS}, rho=1900
    )
    assert facts(page) == derived | stiffnesses(light)
    assert stiffnesses(offered_rock(page)) == stiffnesses(light)
    assert wait_for_address(page, "rho")["rho"] == ["1900"]


def test_cracked_rocks_are_the_librarys(explorer):
    page = explorer()
    for name, (number, orientation, densest) in CRACKED.items():
        for density in (0, densest / 3, densest):
            rock = ti.berryman_model(number, density, orientation=orientation)
            for wave in WAVES:
                query = {"rock": name, "crack_density": density}
                compare_with_library(page, query, rock, wave)


def test_crack_density_makes_the_rock_and_its_python(explorer):
    page = explorer()
    assert not page.locator("#explorer-crack_density").is_visible()
    for number, orientation, densest in CRACKED.values():
        name = f"Berryman {number}, {orientation.replace('_', ' ')}"
        page.select_option("#explorer-rock", name)
        page.press("#explorer-crack_density", "End")
        rock = ti.berryman_model(number, densest, orientation=orientation)
        assert offered_rock(page) == rock
        assert stiffnesses(rock).items() <= facts(page).items()
        assert number_box(page, "gamma").input_value() == f"{round(rock.gamma, 4):g}"
    assert "reconstructed" in page.locator("#tiseis-explorer .rock").inner_text()
    enter(page, "gamma", "0")
    amended = offered_rock(page)
    assert_allclose(
        [getattr(amended, c) for c in STIFFNESSES],
        [rock.c11, rock.c33, rock.c13, rock.c44, rock.c44],
        rtol=1e-12,
    )
    address = wait_for_address(page, "gamma")
    assert address["rock"] == ["berryman-2-random-vertical"]
    assert address["crack_density"] == ["0.1"]
    assert offered_rock(explorer(urlencode(address, doseq=True))) == amended


def test_horizontal_axis_is_the_librarys(explorer):
    page, offsets = explorer(), np.array([0, 700, 6000])
    for name in ("Taylor sandstone", "Mesaverde (5501) clayshale", "Biotite crystal"):
        for wave in WAVES:
            rock, keys = ti.rock(name), {"rock": name, "wave": wave}
            shown = figures(page, urlencode(keys | EVERYTHING) + "&axis=horizontal")
            fronts = curves(shown["wavefronts"]["panels"][0])
            assert set(fronts) == set(WAVES)
            turned = position(rock, np.linspace(-180, 180, 1441), wave)[::-1]
            assert_allclose(1000 * fronts[wave], turned, rtol=1e-8, atol=1e-6)
            speeds = curves(shown["speeds"]["panels"][0])
            assert list(speeds) == ["exact", "thomsen", "berryman", "berryman_squared"]
            for method, (polar, speed) in speeds.items():
                expected = hti_phase_velocity(rock, polar, wave=wave, method=method)
                assert_allclose(speed, expected, rtol=1e-8)
            assert list(curves(shown["moveout"]["panels"][0])) == ["exact"]
            first = page.evaluate(
                """([name, wave, offsets]) => {
                    const rock = tiseis.data.rocks.find((r) => r.name === name);
                    const m = tiseis.physics.medium({ ...rock, axis: "horizontal" });
                    const found = tiseis.physics.arrivals(m, 500, offsets, wave);
                    return found.map((times) => times[0]);
                }""",
                [name, wave, offsets.tolist()],
            )
            ray_angle = np.degrees(np.arctan2(1000, offsets))
            speed = ti.group_velocity_along(rock, ray_angle, wave=wave)
            assert_allclose(first, np.hypot(1000, offsets) / speed, rtol=1e-8)


@pytest.mark.parametrize(
    "query",
    [
        "",
        "rock=mesaverde-5501-clayshale&wave=SV&" + urlencode(EVERYTHING),
        "rock=biotite-crystal&epsilon=1.1&wave=SH&methods=&moveout=&offset=800",
        "rock=berryman-2-aligned&crack_density=0.15&axis=horizontal&depth=700",
        "rock=berryman-1-random-vertical&wave=SV&scale=squared&depth=2500",
        "methods=",
        "moveout=&scale=squared",
        "axis=horizontal&methods=",
        "wave=SH&methods=acoustic&moveout=alkhalifah_tsvankin",  # neither applies
        "rock=mesaverde-5501-clayshale&wave=SV&moveout=hyperbolic",  # it is undefined
    ],
)
def test_python_makes_the_same_plots(explorer, monkeypatch, query):
    page, names = explorer(query), {}
    monkeypatch.setattr(plt, "show", lambda: None)
    with plt.rc_context():
        exec(page.locator("#tiseis-explorer pre").inner_text(), names)
        names["fig"].canvas.draw()
    plt.close("all")
    panels = {
        name: panel
        for figure, axes in zip(
            figures(page, query).values(),
            [["front"], ["speed", "error"], ["time", "miss"]],
            strict=True,
        )
        for name, panel in zip(axes, figure["panels"], strict=False)
    }
    assert set(names["ax"]) == set(panels)
    for ax, panel in panels.items():
        lines = [
            line.get_xydata().T
            for line in names["ax"][ax].lines
            if not line.get_label().startswith("_")
        ]
        assert any(np.isfinite(y).any() for _, y in lines), f"{ax} is empty"
        assert names["ax"][ax].get_xlabel()
        assert names["ax"][ax].get_ylabel()
        drawn = list(curves(panel).values())
        if ax == "time" and "miss" not in panels:  # no formula gives a time
            assert all(np.isnan(y).all() for _, y in drawn[1:])
            drawn = drawn[:1]
        for line, curve in zip(lines, drawn, strict=True):
            assert_allclose(line, curve, rtol=1e-8, atol=1e-6)


def test_refuses_the_rocks_that_the_library_refuses(explorer):
    rows, rocks = random_parameters(2000, seed=2)
    rules = explorer().evaluate(
        "rows => rows.map((p) => tiseis.physics.instability(tiseis.physics.medium(p)))",
        rows,
    )
    assert [rule is not None for rule in rules] == list(np.isnan(rocks.c11))
