"""A log's moving average, its arguments, and its LAS output."""

import lasio
import numpy as np
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import field_file, has_note, is_note, mentions, refusal_of
from tests.support.lab_sheets import THOMSEN

ANISOTROPY = ["epsilon", "delta", "gamma"]


def test_the_samples_are_those_that_lasio_reads():
    path = ti.example_file("well.las")
    las, report = lasio.read(path), ti.read_log(path, frequency=25)
    las["DTSM"][300] = np.nan  # vp/vs is impossible there
    np.testing.assert_allclose(report.layers.vs0, 304800 / las["DTSM"])
    slow = np.nanpercentile(304800 / las["DTSM"], 10)
    assert report.window == pytest.approx(slow / 25 / 3)


def test_a_real_well():
    report = ti.read_log(field_file("alma-3.las"), window=30)
    curves = [name.split()[0] for name in report.curves.values()]
    assert curves == ["DT4P", "DT4S", "RHOB"]
    nulls = report.notices[0]
    assert is_note(nulls, "masked", "'DT4S (US/M)'", "105") and len(nulls.rows) == 105
    assert has_note(report.notices, "masked", "vp/vs", rows=[366, 367, 368])
    table = report.table.set_index(report.depth.round(4))
    for depth, speeds, anisotropy in (
        (2499.9696, [3516.506, 1920.662], [0.01223, -0.00288, 0.01843]),
        (3099.9684, [3544.119, 1856.087], [0.00282, -0.00215, 0.00636]),
    ):
        assert table.loc[depth].iloc[1:3].tolist() == pytest.approx(speeds, abs=5e-4)
        assert table.loc[depth, ANISOTROPY].tolist() == pytest.approx(
            anisotropy, abs=5e-6
        )


def test_a_log_with_no_shear(tiseis):
    _, err = tiseis("log log-no-shear.las --window 10", status=2)
    assert is_note(err.refusal, "header", "--vp-vs RATIO")
    expected = pytest.approx([3586, 1793, 0.094, 0, 0.125], abs=5e-4, rel=1e-4)
    table, err = tiseis("log log-no-shear.las --window 10 --vp-vs 2")
    assert table.loc[40, THOMSEN].tolist() == expected
    assert has_note(err.notices, "assumed", "vp/2") and set(table.assumed_vp0_vs0) == {
        2
    }
    assert has_note(err.notices, "assumed", "vp/vs", "delta")
    table, _ = tiseis("log log-no-shear.las --block 10 --vp-vs 2")
    assert table.top.tolist() == [1000, 1010, 1020, 1030]
    assert table.thickness.tolist() == [10, 10, 10, 9.5]
    assert table.loc[2, THOMSEN].tolist() == expected


def test_an_assumed_ratio_replaces_the_shear_curve(tiseis):
    _, err = tiseis("log well.las --window 10 --vp-vs 2")
    assert has_note(err.notices, "unused", "'DTSM (US/F)'", "--vp-vs 2")


def test_las_output_of_a_table_in_any_order(tiseis):
    text = "depth (ft),vp (m/s)\n" + "".join(f"{z},3000\n" for z in (4, 1, 2, 2, 5))
    tiseis("log a.txt --rho 2400 --vp-vs 2 --block 1 -o out.las --depth-unit m", text)
    las = lasio.read("out.las")
    assert las.index == pytest.approx(0.3048 * np.array([1, 2, 4, 5]))
    assert (las.curves[0].unit, las.well.STEP.value) == ("M", 0)
    assert "assumed" in las.curves["VS0"].descr and set(las["VS0"]) == {1500}


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({"frequency": 30}, ["window=...", "frequency=..."]),
        ({"window": np.nan}, ["window", "nan"]),
    ],
)
def test_the_average_needs_one_scale(options, names):
    refusal = refusal_of(
        ti.read_log, INPUTS / "log-feet.las", **{"window": 2} | options
    )
    assert mentions(refusal, *names)


@pytest.mark.parametrize(
    ("flags", "names"),
    [("--vp-vs 1", ["vp/vs", "1.2", "20"]), ("--vp-vs 2 --s DTSM", ["--s", "--vp-vs"])],
)
def test_a_ratio_that_cannot_be_used_is_refused(flags, names, tiseis):
    _, err = tiseis(f"log well.las --block 10 {flags}", status=2)
    assert mentions(err.refusal, *names)
