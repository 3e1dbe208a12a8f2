"""From a layered model to a gather, and back by its picks."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import edited, field_file, has_note, unix_lists

LAYERS = "thickness (m),vp0 (m/s),vs0 (m/s)\n"
DRY_LAND = edited("model.csv", {"200,1500,0,0,0,0,1000\n": ""})


def test_the_moveout_of_a_marine_model(tiseis):
    table, err = tiseis("moveout model.csv")
    assert list(table) == ["depth", "t0", "vnmo", "eta"] and err == ""
    assert table.depth.tolist() == [200, 600, 1200]
    assert table.t0.tolist() == pytest.approx([0.26667, 0.69333, 1.04963], abs=5e-6)
    assert table.vnmo.tolist() == pytest.approx([1500, 1860.52, 2422.29], abs=5e-3)
    assert table.eta.tolist() == pytest.approx([0, 0.10479, 0.23607], abs=5e-6)
    table, _ = tiseis("moveout model.csv --offsets 500,1000:2000:1000")
    assert list(table) == ["depth", "offset", "time"] and len(table) == 9
    assert table.time[6:].tolist() == pytest.approx(
        [1.069397, 1.123582, 1.297134], abs=5e-7
    )
    assert tiseis("moveout model.csv --offsets 0:0.3:0.1")[0].offset.max() == 0.3


@pytest.mark.parametrize("wave", ["PP", "SVSV", "SHSH", "PSV"])
def test_vnmo_is_the_curvature_of_the_exact_times(wave, tiseis):
    table, _ = tiseis(f"moveout a.txt --wave {wave}", DRY_LAND)
    times, _ = tiseis(f"moveout a.txt --wave {wave} --offsets 0,10")
    t0, t = times.time.to_numpy().reshape(2, 2).T
    assert table.t0.tolist() == pytest.approx(t0)
    assert table.vnmo.tolist() == pytest.approx(10 / np.sqrt(t**2 - t0**2), rel=1e-3)
    assert set(times.get("wave", ["PP"])) == {wave}


def test_the_figure_shows_the_error_of_the_hyperbola():
    report = ti.read_model(ti.example_file("model.csv"), offsets=[500, 2000])
    gather, errors = report.figure().axes
    plt.close()
    assert [line.get_label() for line in errors.lines] == ["200 m", "600 m", "1200 m"]
    assert gather.lines[2].get_xydata()[-1] == pytest.approx([2000, 1.297134])
    late = 1000 * (np.hypot(1.04963, 2000 / 2422.29) - 1.297134)
    assert errors.lines[2].get_ydata()[-1] == pytest.approx(late, abs=0.01)
    assert not errors.lines[0].get_ydata().any()


def test_seismic_unix_lists(tiseis):
    tiseis("moveout model.csv --offsets 100 -o v.par")
    assert unix_lists("v.par") == [
        ("tnmo", pytest.approx([0.26667, 0.69333, 1.04963], abs=5e-6)),
        ("vnmo", pytest.approx([1500, 1860.52, 2422.29], abs=5e-3)),
    ]


def test_a_fold_has_no_velocity_to_list(tiseis):
    text = "h (m),vp0,vs0,epsilon,delta\n1000,3928,2055,.334,.73"
    _, err = tiseis("moveout a.txt --wave SVSV -o v.par", text, status=2)
    assert has_note(err.notices, "fold", "1000 m")
    assert "0.973236 s" in err.refusal and "--offsets" in err.refusal


def test_the_limit_counts_the_work_of_many_layers(tiseis):
    text = LAYERS + "0.3,2500,1200\n" * 10_000
    _, err = tiseis("moveout a.txt --offsets 0:3000:50", text, status=2)
    assert "10,000" in err.refusal and "2,768" in err.refusal
    assert len(tiseis("moveout a.txt")[0]) == 10_000


def recovered(log, overburden, offsets, folder, **how):
    ti.read_log(log, **how).save(folder / "model.csv")
    model = ti.read_model(folder / "model.csv", overburden=overburden, offsets=offsets)
    model.save(folder / "times.csv")
    fits = ti.read_picks(folder / "times.csv").table
    assert fits["interval_vp0 (m/s)"].tolist() == pytest.approx(
        model.model.vp0, rel=5e-4
    )
    for name in "delta", "epsilon":
        truth = getattr(model.model, name)
        assert fits[f"interval_{name}"].tolist() == pytest.approx(truth, abs=2e-3)
    return len(fits)


@pytest.mark.parametrize("how", [{"block": 10}, {"tops": ti.example_file("tops.csv")}])
def test_picks_recover_the_model(how, tmp_path):
    well, above = ti.example_file("well.las"), ti.example_file("overburden.csv")
    count = recovered(well, above, np.arange(0, 4001, 100), tmp_path, **how)
    assert count == (28 if "block" in how else 7)


def test_picks_recover_a_real_well(tmp_path):
    well, offsets = field_file("alma-3.las"), np.arange(0, 6001, 100)
    assert recovered(well, 2500, offsets, tmp_path, block=100) == 13


def test_depths_in_feet_are_read_back(tiseis):
    tiseis("moveout model.csv --offsets 0:2000:100 --depth-unit ft -o t.csv")
    assert pd.read_csv("t.csv")["depth (ft)"].max() == pytest.approx(1200 / 0.3048)
    table, _ = tiseis("picks t.csv")
    assert table.interval_delta.tolist() == pytest.approx([0, 0.1, -0.035], abs=2e-3)
