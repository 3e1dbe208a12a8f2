"""Conditions that were merged cells, in a table with one rock to a row."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tiseis_lib as ti

ROCK = "vp0 (m/s),vs0 (m/s),epsilon,delta", "3000,1500,0.2,0.1"
LAB = "Vp0 (m/s),Vp45 (m/s),Vp90 (m/s),Vs0 (m/s)", "3000,3200,3500,1500"


def saved(folder, form, *labels):
    headers, cells = form
    lines = [f"sample,state,pressure (MPa),{headers}"]
    lines += [f"{row},{cells}" for row in labels]
    (folder / "a.csv").write_text("\n".join(lines))
    return folder / "a.csv"


@pytest.mark.parametrize(("read", "form"), [(ti.read_rocks, ROCK), (ti.read_lab, LAB)])
def test_only_a_row_with_a_blank_name_takes_the_pressure_above(read, form, tmp_path):
    rows = "A,dry,10", ",wet,", ",dry,NA", ",wet,20", "A,dry,", "B,dry,", ",wet,"
    report = read(saved(tmp_path, form, *rows))
    pressures = [10, 10, np.nan, 20, np.nan, np.nan, np.nan]
    assert_array_equal(report.table["pressure (MPa)"], pressures)
    (notice,) = [n for n in report.notices if "'pressure (MPa)'" in n]
    assert (notice.kind, notice.rows) == ("assumed", (3,))


def test_a_merged_state_keeps_dry_and_wet_rock_on_separate_curves(tmp_path):
    rows = "A,dry,10", ",,20", ",,30", ",wet,10", ",,20", ",,30"
    report = ti.read_lab(saved(tmp_path, LAB, *rows))
    for number, state in enumerate(["dry", "wet"]):
        figure = report.pressure_figure(number)
        assert state in figure.get_suptitle()
        assert figure.axes[0].lines[-1].get_xdata().tolist() == [10, 20, 30]
        plt.close(figure)
