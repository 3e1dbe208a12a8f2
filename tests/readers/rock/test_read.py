"""A table of rocks is completed, and a row that would mislead gets a note."""

import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import field_file, has_note, is_note, odd
from tests.support.lab_sheets import SHALE

HEADER = "sample,vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)\n"


def test_a_rock_without_a_vertical_axis(tiseis):
    table, err = tiseis("rock rock-not-vti.csv")
    anisotropy = table.loc[0, ["epsilon", "delta", "gamma"]].tolist()
    assert anisotropy == pytest.approx(SHALE, abs=1e-3)
    assert has_note(err.notices, "not vti", rows=[3, 4])
    assert table.note.notna().tolist() == [False, True, True]


def test_the_note_of_a_tilted_rock_names_the_stiffness(tiseis):
    text = "c11,c33,c13,c44,c66,c15,rho\n10.2,7,5,1.4,2.3,0,2\n10.2,7,5,1.4,2.3,-.8,2"
    table, err = tiseis("rock a.txt", text)
    assert has_note(err.notices, "not vti", rows=[3])
    assert ["c15" in note for note in table.note.fillna("")] == [False, True]


def test_two_horizontal_stiffnesses_give_no_one_epsilon(tiseis):
    table, err = tiseis("rock a.txt", "c11,c22,c33,c13,c44,rho\n10,12,7,5,1.4,2")
    assert table.epsilon.isna().tolist() == [True]
    assert has_note(err.notices, "not vti", rows=[2])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (odd("rock-absurd-unit.csv"), "vp0 = 59.292"),
        (HEADER + "a,11050,6000,.1,0,.2,2500", "vp0 = 11050"),
        ("vp0,vs0,ε (%),δ (%)\n1875,826,.225,.1", "epsilon, delta"),
    ],
    ids=["too slow", "too fast", "fractions under a percent sign"],
)
def test_a_doubtful_unit_is_noted_on_its_row(text, name, tiseis):
    table, err = tiseis("rock a.txt", text)
    assert has_note(err.notices, "unit", rows=[2]) and name in table.note[0]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("vp0,vs0,eps\n1875,826,.225\n3368,1829,11", "'eps'"),
        ("vp0,vs0,eps,gamma\n1875,826,.225,45", "'gamma'"),
    ],
)
def test_fractions_among_percentages_are_refused(text, column, tiseis):
    _, err = tiseis("rock a.txt", text, status=2)
    assert is_note(err.refusal, "unit", column, "--unit %", rows=[2])


def test_the_flag_settles_that_they_are_percentages(tiseis):
    table, _ = tiseis("rock a.txt --unit %", "vp0,vs0,eps\n1875,826,.5\n3368,1829,11")
    assert table.epsilon.tolist() == pytest.approx([0.005, 0.11])


def test_a_dry_speed_beside_a_wet_one_must_be_confirmed(tiseis):
    cure = "--column 'vp0=Vp dry'"
    _, err = tiseis("rock a.txt", "Vp dry,Vs sat,eps\n1875,826,.225", status=2)
    assert is_note(err.refusal, "meaning", cure, rows=[1])
    assert tiseis(f"rock a.txt {cure}")[0].epsilon.tolist() == pytest.approx([0.225])


def test_a_real_workbook():
    path = field_file("shale-compilation.xlsx")
    report = ti.read_rocks(path)
    table, raw = report.table, pd.read_excel(path, header=1)
    assert len(table) == 84
    assert has_note(report.notices, "unused", "'C33 (GPa)'", "9", "14")
    np.testing.assert_allclose(table["epsilon"], raw.iloc[:, 10])
    assert table["Confining pressure (MPa)"].notna().sum() == 72
    assert table["delta"].isna().sum() == 4 and table["rho (kg/m3)"].notna().all()
    (conflict,) = (notice for notice in report.notices if notice.kind == "conflict")
    (slip,) = (table.iloc[report.rows.index(row)] for row in conflict.rows)
    assert slip["sample"].startswith("Kimmeridge") and slip["note"]
