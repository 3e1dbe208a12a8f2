"""Numbers as people type them: with thousands, units or errors."""

import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note, odd, refusal_of
from tests.support.lab_sheets import TAYLOR, THOMSEN
from tests.support.messy import ROCK, assert_refused, assert_shale

ERRORS = odd("lab-plus-minus.csv")


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        (ROCK + 'a,"1,875",826,0.225,0.1,0.345,"2,000"\n', "','"),
        (ROCK.replace(",", ";") + "a;1.875;826;0,225;0,1;0,345;2.000\n", "'.'"),
    ],
    ids=["comma", "point"],
)
def test_a_mark_between_thousands(text, mark, saved):
    report = ti.read_rocks(saved(text))
    assert_shale(report)
    assert has_note(report.notices, "assumed", "'vp0 (m/s)'", mark)


def test_a_mark_in_doubt_is_settled_by_the_user(saved):
    path = saved(
        "depth (m);vp (m/s);vs (m/s);rho (kg/m3)\n"
        "1.001;3000;1500;2400\n1.002;3000;1500;2400\n"
    )
    refusal = refusal_of(ti.read_log, path, window=1)
    assert is_note(refusal, "value", "'depth (m)'", "decimal=", rows=[2])
    assert ti.read_log(path, window=1, decimal=",").depth.tolist() == [1001, 1002]
    assert ti.read_log(path, window=1, decimal=".").depth.tolist() == [1.001, 1.002]


def test_a_unit_in_each_cell(saved):
    header = "vp0\tvs0\teps\tdelta\tgamma\trho\n"
    row = "1875 m/s\t826 m/s\t22.5%\t10 %\t.345\t2 g/cc\n"
    assert_shale(ti.read_rocks(saved(header + row)))


def test_a_word_beside_a_number_is_refused(saved):
    path = saved(ROCK + "a,about 1875,826,.2,.1,.3,2000\n")
    assert_refused(path, "value", "row 2", "'vp0 (m/s)'", "'about 1875'", rows=[2])


@pytest.mark.parametrize(
    "text",
    [
        ERRORS,
        ERRORS.replace(" ± ", "+/-"),
        "Vp0 (km/s);Vp45;Vp90;Vs0;Vsh90\n3,368 ± 0,015;3,437;3,720 ± 0,02;1,829;2,248",
        'Vp0,Vp45,Vp90,Vs0,Vsh90\n"3,368 ± 15",3437,3720,(1829 ± 10) m/s,2248',
        "Vp0 Vp45 Vp90 Vs0 Vsh90\n3368 ± 15 3437 3720 +/- 9 1829 2248",
        "Vp0,err,Vp45,Vp90,Vs0,Vsh90\n3368,±15,3437,3720,1829,2248",
        "Vp0,Vp45,Vp90,Vs0,Vsh90\n3368 ± 0.44537%,3437,3720,1829,2248",
        "Vp0,Vp45,Vp90,Vs0,Vsh90\n3.368 ± 0.015 km/s,3.437,3.72,1.829,2.248",
    ],
)
def test_an_error_in_the_cell(text, tiseis):
    table, _ = tiseis("lab a.txt", text)
    assert table.loc[0, THOMSEN].tolist() == TAYLOR
    assert table.vp0_sd[0] == pytest.approx(15, rel=1e-4)


def test_errors_in_the_cells_of_other_columns(tiseis):
    table, _ = tiseis("lab a.txt", ERRORS.replace("2500", "2500 ± 20"))
    assert table.rho_sd[0] == pytest.approx(20)
    table, err = tiseis("rock a.txt", "vp0,vs0,eps\n3368 ± 15,1829,11 ± 1%")
    assert table.epsilon[0] == 0.11
    assert has_note(err.notices, "unused", "'vp0'", "'eps'", "±")
    table, _ = tiseis("picks a.txt", "t0 (ms),vnmo (m/s)\n900 ± 2,2000 ± 1%")
    assert [table.t0_sd[0], table.vnmo_sd[0]] == [0.002, 20]


@pytest.mark.parametrize("cell", ["3368 ± ?", "± 15"])
def test_half_of_a_value_with_an_error_is_refused(cell, tiseis):
    _, err = tiseis("lab a.txt", ERRORS.replace("3368 ± 15", cell), status=2)
    assert is_note(err.refusal, "value", f"'{cell}'", "'velocity (m/s)'", rows=[2])


@pytest.mark.parametrize(
    ("speeds", "pressure"), [("1,875\t2,258", 1000), ("1875\t2258", "1,000")]
)
def test_a_pressure_keeps_its_thousands(speeds, pressure, tmp_path):
    text = f"sample\tPc (psi)\tVp0 (m/s)\tVp90 (m/s)\nA\t1,000\t{speeds}\n"
    (path := tmp_path / "a.txt").write_text(text)
    assert ti.read_lab(path).table["Pc (psi)"].tolist() == [pressure]
