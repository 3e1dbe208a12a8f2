"""The columns that several commands share: names, conditions, densities and wells."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tiseis_lib as ti
from tests.support.commands import edited, has_note, is_note, refusal_of

ROCK = "vp0 (m/s),vs0 (m/s),epsilon,delta", "3000,1500,0.2,0.1"
LAB = "Vp0 (m/s),Vp45 (m/s),Vp90 (m/s),Vs0 (m/s)", "3000,3200,3500,1500"


def test_a_row_with_no_name_continues_the_one_above(tiseis):
    table, err = tiseis("rock rock-names.csv")
    assert table["sample"].nunique() == 1 and table.rho.tolist() == [2500, 2500]
    assert has_note(err.notices, "assumed", "'sample'", rows=[3])
    assert "name" in table.note[1] and "density" in table.note[1]


def test_each_state_takes_its_own_density(tiseis):
    table, _ = tiseis("lab lab-dry-density.csv", units=True)
    assert table["rho (kg/m3)"].tolist() == pytest.approx([2300, 2420])
    text = "Vp sat,Vs,eps,rho dry,rho sat\n3377,1490,.2,2.3,2.42"
    table, _ = tiseis("rock a.txt", text, units=True)
    assert table["c33 (GPa)"].tolist() == pytest.approx([27.598], abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "rho"),
    [
        ({"saturated density": "porosity"}, [2300, np.nan]),
        ({"state": "test"}, [np.nan, np.nan]),
    ],
)
def test_a_density_that_may_be_of_another_state_is_left_out(changes, rho, saved):
    report = ti.read_lab(saved(edited("lab-dry-density.csv", changes)))
    assert report.table["rho (kg/m3)"].tolist() == pytest.approx(rho, nan_ok=True)
    noted = [has_note(f.notes, "meaning", "'dry density (kg/m3)'") for f in report.fits]
    assert noted == np.isnan(rho).tolist()
    assert "'dry density (kg/m3)'" in report.table.note[1]


def test_two_wells_are_not_averaged_together(saved):
    text = "Well,Depth (m),Vp,Vs,rho\n" + "".join(
        f"{well},{z + shift},{vp},{vp / 2},2400\n"
        for well, shift, vp in (("A", 0, 3000), ("B", 0.5, 4000))
        for z in range(10)
    )
    refusal = refusal_of(ti.read_log, saved(text), window=4)
    assert is_note(refusal, "meaning", "row 12", "'Well'", "'B'", rows=[12])


def test_a_second_file_is_told_that_no_flag_reaches_it(tiseis):
    _, err = tiseis("moveout model.csv --overburden lab.csv", status=2)
    assert is_note(err.refusal, "header", "lab.csv", "--overburden")


def labelled(form, *labels):
    """One rock to a row, under labels that may have been merged cells."""
    headers, cells = form
    lines = [f"sample,state,pressure (MPa),{headers}"]
    lines += [f"{row},{cells}" for row in labels]
    return "\n".join(lines)


@pytest.mark.parametrize(("read", "form"), [(ti.read_rocks, ROCK), (ti.read_lab, LAB)])
def test_only_a_row_with_a_blank_name_takes_the_pressure_above(read, form, saved):
    rows = "A,dry,10", ",wet,", ",dry,NA", ",wet,20", "A,dry,", "B,dry,", ",wet,"
    report = read(saved(labelled(form, *rows)))
    pressures = [10, 10, np.nan, 20, np.nan, np.nan, np.nan]
    assert_array_equal(report.table["pressure (MPa)"], pressures)
    (notice,) = [n for n in report.notices if "'pressure (MPa)'" in n]
    assert (notice.kind, notice.rows) == ("assumed", (3,))


def test_a_merged_state_keeps_dry_and_wet_rock_on_separate_curves(saved):
    rows = "A,dry,10", ",,20", ",,30", ",wet,10", ",,20", ",,30"
    report = ti.read_lab(saved(labelled(LAB, *rows)))
    for number, state in enumerate(["dry", "wet"]):
        figure = report.pressure_figure(number)
        assert state in figure.get_suptitle()
        assert figure.axes[0].lines[-1].get_xdata().tolist() == [10, 20, 30]
        plt.close(figure)


@pytest.mark.parametrize(("read", "form"), [(ti.read_rocks, ROCK), (ti.read_lab, LAB)])
def test_a_blank_state_is_not_that_of_another_sample(read, form, saved):
    headers, cells = form
    lines = [f"sample,state,{headers},dry density (kg/m3),wet density (kg/m3)"]
    lines += [f"{row},{cells},2200,2400" for row in ("A,wet", ",", "B,", "C,dry")]
    report = read(saved("\n".join(lines)))
    assert_array_equal(report.table["rho (kg/m3)"], [2400, 2400, np.nan, 2200])


@pytest.mark.parametrize(("above", "rho"), [("dry", 2200), ("wet", np.nan)])
def test_a_blank_state_takes_the_dry_density_only_if_none_is_wet(above, rho, saved):
    headers, cells = ROCK
    lines = [f"sample,state,{headers},dry density (kg/m3)"]
    lines += [f"{row},{cells},2200" for row in (f"A,{above}", "B,")]
    report = ti.read_rocks(saved("\n".join(lines)))
    assert_array_equal(report.table["rho (kg/m3)"], [rho, rho])
