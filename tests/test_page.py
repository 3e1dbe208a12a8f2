"""The notebook helper: a check that does not hold must stop the notebook."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tiseis_lib.book import CheckFailed, Page, _markdown, _page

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
