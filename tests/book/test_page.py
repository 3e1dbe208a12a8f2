"""The notebook helper: a check that does not hold must stop the notebook."""

import html

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import tiseis_lib as ti
from tests.support import manual
from tiseis_lib.book import (
    CheckFailed,
    Finding,
    NamedRock,
    Page,
    _files,
    _markdown,
    _page,
    plain,
)

TEXTS = {"says": "1", "right": "2", "evidence": "sums", "matters": "no"}


@pytest.fixture
def shown(monkeypatch):
    outputs = []

    def display(data, metadata, raw):
        outputs.append(
            {"text": data.get("text/markdown"), **metadata.get("tiseis", {})}
        )

    for module in (_markdown, _page):
        monkeypatch.setattr(module, "display", display)
    with plt.rc_context():
        yield outputs


def test_a_matched_number_leaves_its_record(shown):
    Page().check(
        "x-eq1",
        "Speed",
        verdict="reproduced",
        printed=2,
        computed=np.float32(2.25),
        tolerance=0.5,
    )
    assert shown[0]["entries"] == [
        {
            "item": "x-eq1",
            "claim": "Speed",
            "verdict": "reproduced",
            "printed": 2,
            "computed": 2.25,
            "tolerance": 0.5,
        }
    ]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"printed": 1, "computed": [1, 1.6], "tolerance": 0.5}, CheckFailed),
        ({"printed": 1, "computed": np.nan, "tolerance": 0.5}, CheckFailed),
        ({"printed": 1, "computed": 1, "tolerance": 0.5, "holds": False}, CheckFailed),
        ({"holds": True}, ValueError),
        ({"verdict": "redrawn", "holds": [True, False]}, CheckFailed),
        ({"verdict": "redrawn"}, ValueError),
        ({"verdict": "redrawn", "holds": 0.3}, ValueError),
        ({"verdict": "redrawn", "holds": np.zeros(0, bool)}, ValueError),
        ({"verdict": "fine", "holds": True}, ValueError),
        ({"verdict": "corrected", "holds": True}, ValueError),
    ],
)
def test_checks_that_fail_or_check_nothing_raise(shown, arguments, error):
    with pytest.raises(error):
        Page().check("x", ["a", "b"], **{"verdict": "reproduced", **arguments})
    assert not shown


def test_an_erratum_needs_a_real_difference(shown):
    numbers = {"printed": 1, "tolerance": 0.5}
    with pytest.raises(CheckFailed):
        Page().erratum("x", "a", holds=True, computed=1.2, **numbers, **TEXTS)
    with pytest.raises(CheckFailed):
        Page().erratum("x", "a", holds=False, computed=2, **numbers, **TEXTS)
    Page().erratum("x", "a", holds=True, computed=2, **numbers, **TEXTS)
    assert shown[0]["entries"][0]["verdict"] == "corrected"


def test_with_other_parameters_only_physics_is_checked(shown):
    page = Page(paper_case=False)
    page.check("x", "a", verdict="redrawn", holds=False)
    page.erratum("x", "a", holds=False, **TEXTS)
    assert [output["kind"] for output in shown] == ["aside"] * 3
    with pytest.raises(CheckFailed):
        page.verify("Energy is conserved", False)


def test_a_figure_is_saved_with_its_curves(shown, tmp_path):
    page, rock = Page(tmp_path / "new folder"), ti.rock("Dog Creek shale")
    page.figure(ti.plot.errors(rock, wave="SV").figure, "f", caption="c", alt="a")
    files = sorted((tmp_path / "new folder").iterdir())
    assert [file.name for file in files] == ["f.csv", "f.pdf", "f.png"]
    curves = pd.read_csv(files[0])
    assert list(curves["curve"].unique()) == ["thomsen", "berryman"]
    at_45 = curves.query("curve == 'thomsen' and x == 45")["y"].item()
    assert at_45 == pytest.approx(
        100 * (826 * (1 + rock.sigma / 4) / 929.013 - 1), abs=1e-4
    )


def test_text_stays_text_in_tables(shown, tmp_path):
    frame = pd.DataFrame({"sample": ["=A1", "<b>|$x$"], "δ": [-0.0001, np.nan]})
    Page(tmp_path).table(frame, "t", caption="c", formats=".2f")
    assert shown[0]["body"].splitlines()[2:] == [
        "| =A1 | 0.00 |",
        r"| \<b\>\|\$x\$ | – |",
    ]
    assert "\n'=A1,-0.0001" in (tmp_path / "t.csv").read_text(encoding="utf-8")


def test_wavefronts_have_equal_axes_and_depth_downward():
    _, ax = plt.subplots()
    assert (
        ti.plot.wavefronts(ti.rock("Dog Creek shale"), waves="P", time=2, ax=ax) is ax
    )
    x, z = ax.lines[0].get_data()
    assert (x.max(), z.max()) == pytest.approx((2 * 2.2578, 2 * 1.875), abs=1e-4)
    assert ax.yaxis_inverted()
    assert ax.get_aspect() == 1
    plt.close()


SHALE = {"name": "Plug", "vp0": 3100, "vs0": 1500, "epsilon": 0.2, "rho": 2400}


def test_a_finding_is_shown_only_where_it_holds(shown):
    page = Page(paper_case=False)
    peak = Finding([True, False], "A peak.")
    page.say("Drawn.", peak, Finding(np.True_, "It is -3."))
    page.notice(peak.otherwise(False, "Flat.").otherwise(True, "A trough."))
    page.notice(peak, Finding(True, f"By {np.nan:.0%}."), Finding([], "Of none."))
    assert [output["text"] for output in shown[1:]] == [
        "Drawn. It is −3.",
        "**What to notice.** A trough.",
    ]


@pytest.mark.parametrize("finding", [Finding(False, "No."), Finding(True, "By inf%.")])
def test_in_the_papers_case_a_finding_that_fails_stops_the_page(finding, shown):
    page, either = Page(), finding.otherwise(True, "Yes.")
    figure = ti.plot.speeds(ti.rock("Berea sandstone")).figure
    for show in (
        lambda: page.say(either),
        lambda: page.figure(figure, "f", caption="c", alt=["a", either]),
        lambda: page.table(pd.DataFrame({"a": [1]}), caption=either),
        lambda: page.verify("A claim", True, when=False),
    ):
        with pytest.raises(CheckFailed):
            show()
    assert not shown


def test_a_finding_needs_a_condition_and_cannot_slip_into_a_string():
    with pytest.raises(ValueError, match="booleans"):
        Finding(np.nan, "True, as NaN is.")
    with pytest.raises(TypeError, match="f-string"):
        f"{Finding(False, 'No.')}"


def test_no_number_is_shown_as_nan(shown, capsys):
    rock = NamedRock({**SHALE, "name": "nan -1", "delta": 0, "gamma": 0})
    page = Page(paper_case=False, rocks=[rock])
    page.say(f"In {rock} it is {np.nan:+.1%}, or {-np.inf} m/s. `nan` is information.")
    page.print(f"NMO {np.nan:.0f}")
    assert html.unescape(shown[1]["text"]) == (
        "In nan -1 it is undefined, or undefined. `nan` is information."
    )
    assert capsys.readouterr().out == "NMO undefined\n"


def test_a_rock_with_no_gamma_gives_the_curves_that_it_can(shown, tmp_path):
    rock = NamedRock({**SHALE, "name": "_$a$", "delta": 0.1})
    page = Page(tmp_path, paper_case=False, rocks=[rock])
    ax = ti.plot.speeds(rock.medium)
    ax.set_title(rock.label)
    page.figure(ax.figure, "all", caption=f"Of {rock}.", alt=f"Of {rock}.")
    only_sh = ti.plot.speeds(rock.medium, waves="SH").figure
    page.figure(only_sh, "sh", caption="c", alt="a")
    page.say("P is known.", f"SH changes by {rock.medium.gamma:.0%}.")
    page.verify("SH is elliptical", False, when=rock.has("gamma"))

    _, note, _, figure, absent, words, check = shown
    assert "it has no γ, so SH waves cannot be computed" in note["text"]
    assert figure["caption"].startswith(
        r"Of \_\$a\$. Not drawn, for want of values: “SH”"
    )
    assert figure["alt"].startswith("Of _$a$. Not drawn")
    assert [text.get_text() for text in ax.get_legend().texts] == ["P", "SV", ""]
    saved = pd.read_csv(tmp_path / "all.csv")
    assert (set(saved.curve), set(saved.panel)) == ({"P", "SV"}, {"1 _$a$"})
    assert absent["kind"] == "absent" and not list(tmp_path.glob("sh.*"))
    assert words["text"].startswith("P is known. *What cannot be computed")
    assert check["kind"] == "aside"


def test_a_readers_words_stay_as_they_are(shown):
    page, name = Page(), "Lias inf. _nan"
    page.say(f"Sample {plain(name)}.")
    assert html.unescape(shown[0]["text"]) == r"Sample Lias inf. \_nan."
    _, ax = plt.subplots()
    ax.plot([0, 1], label="seen")
    ax.plot([np.nan], label=r"<b>\$1 $x^2$")
    page.figure(ax.figure, "f", caption="c", alt=plain(name))
    assert shown[-1]["alt"].startswith(name)
    assert shown[-1]["caption"].endswith(r"values: “\<b\>\$1 $x^2$”.")


def test_a_doubtful_row_of_the_table_is_noted_in_a_rerun(shown):
    Page(paper_case=False, rocks=[NamedRock("Ice I")])
    assert "not that of ice" in shown[1]["text"]


def test_fixed_text_is_marked_only_in_a_rerun(shown):
    Page().mark_original()
    assert not shown
    Page(paper_case=False).mark_original("the exercises")
    assert "original case, not yours: the exercises" in shown[1]["text"]


@pytest.mark.parametrize("how", ["upper", "lower", "mesh"])
def test_an_image_is_saved_with_the_place_of_each_value(how, shown, tmp_path):
    x, y = np.array([1.0, 2, 3]), np.array([10.0, 20])
    values = x + y[:, None]
    page, (figure, ax) = Page(tmp_path), plt.subplots()
    if how == "mesh":
        image = ax.pcolormesh(x, y, values, label="Sum (m)")
    else:
        ends = (25, 5) if how == "upper" else (5, 25)
        image = ax.imshow(values, origin=how, extent=(0.5, 3.5, *ends), label="Sum (m)")
    figure.colorbar(image)
    page.figure(figure, "f", caption="c", alt="a")
    saved = pd.read_csv(tmp_path / "f.csv")
    assert len(saved) == 6
    assert list(saved.value) == list(saved.x + saved.y)


@pytest.mark.parametrize("layout", ["constrained", "tight", "none"])
@pytest.mark.parametrize("autolayout", [False, True])
def test_a_png_is_what_savefig_gives_with_any_layout(layout, autolayout, tmp_path):
    def drawn():
        figure = Figure(figsize=(3, 2), layout=layout)
        figure.colorbar(figure.subplots().imshow([[0, 1]]), label="speed (m/s)")
        return figure

    with plt.rc_context({"figure.autolayout": autolayout, "savefig.dpi": 150}):
        drawn().savefig(tmp_path / "plain.png")
        _files.save_figure(tmp_path, "ours", drawn(), pd.DataFrame({"x": [1]}))
    assert (tmp_path / "ours.png").read_bytes() == (tmp_path / "plain.png").read_bytes()


def test_a_notebook_stops_at_what_needs_a_density_that_was_not_given():
    rock = NamedRock({"name": "A", "vp0": 3000, "vs0": 1500, "epsilon": 0.2})
    page, frame = Page(paper_case=False, rocks=[rock]), pd.DataFrame({"R": [0.2]})
    page.table(frame, caption="Speeds", rocks=[rock])
    page.table(frame, caption=f"Amplitudes of rocks other than {rock}", needs=["rho"])
    with pytest.raises(ValueError, match="depends on the density of A"):
        page.table(frame, caption="Amplitudes", rocks=[rock], needs=["rho"])


def test_a_figure_has_the_rocks_that_it_declares_whatever_its_caption_says(shown):
    shale, sand = NamedRock("Dog Creek shale"), NamedRock("Taylor sandstone")
    page, figure = Page(rocks=[shale, sand]), ti.plot.speeds(sand.medium).figure
    page.figure(figure, "f", rocks=[sand], caption=f"Unlike {shale}.", alt="a")
    assert shown[-1]["rocks"] == ["Taylor sandstone"]
    with pytest.raises(ValueError, match="not among the page's"):
        page.figure(figure, "f", rocks=[sand.medium], caption="c", alt="a")


@pytest.mark.parametrize(("original", "alt"), [(True, "SV. It peaks."), (False, "SV.")])
def test_an_alt_text_gives_the_finding_in_the_books_case_alone(shown, original, alt):
    figure = ti.plot.speeds(ti.rock("Dog Creek shale")).figure
    page = Page(paper_case=original)
    page.figure(figure, "f", caption="c", alt="SV.", shows="It peaks.")
    assert shown[-1]["alt"] == alt


def test_a_check_that_fails_tells_a_reader_how_to_go_on(shown):
    with pytest.raises(CheckFailed, match="set original = False"):
        Page().check("x", "a", verdict="redrawn", holds=False)


def test_each_paper_has_one_colour_of_its_own():
    papers = [
        ["thomsen", "thomsen_squared", "hyperbolic"],
        ["berryman", "berryman_squared"],
        ["daley"],
        ["rommel", "brown"],
        ["tsvankin_thomsen"],
        ["acoustic", "alkhalifah_tsvankin"],
        ["fomel"],
    ]
    colours = [{ti.plot.line_style(m)["color"] for m in paper} for paper in papers]
    assert [len(own) for own in colours] == [1] * len(papers)
    assert len(set.union(*colours)) == len(papers)
    for function, wave in [(ti.phase_velocity, "P"), (ti.traveltime, "PP")]:
        styles = [ti.plot.line_style(m) for m in ti.methods(function, wave=wave)]
        assert len({style["linestyle"] for style in styles}) == len(styles)


@pytest.mark.parametrize("rock", ["Dog Creek shale", "Berea sandstone"])
def test_the_example_for_contributors_runs_as_it_says(shown, rock):
    text = (manual.ROOT / "book/reference/contributing.md").read_text(encoding="utf-8")
    blocks = manual.blocks(text.partition("## The shape of a figure")[2])
    code = "\n".join(block for _, block in blocks)
    exec(code.replace('NamedRock("Dog Creek shale")', f"NamedRock({rock!r})"), {})
    words = " ".join(output["text"] or "" for output in shown)
    original = rock == "Dog Creek shale"
    assert f"The SV speed of {rock}" in words
    assert ("What to notice" in words) == original
    assert ("SV has a peak" if original else "SV has a trough") in words
