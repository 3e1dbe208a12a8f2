"""A laboratory's sheet is split into samples, and each is fitted."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import edited, has_note, is_note
from tests.support.lab_sheets import SANDSTONE, SHALE, assert_anisotropy, long_form


@pytest.mark.parametrize(
    ("name", "options", "samples", "expected"),
    [
        ("lab-long.csv", {}, ["shale", "sandstone"], [SHALE, SANDSTONE]),
        ("lab-wide-excel.csv", {}, ["007", "Süd-2"], [SHALE, SANDSTONE]),
        ("lab-group.csv", {"velocity": "group"}, ["shale"], [SHALE]),
        (
            "lab-gaps.csv",
            {},
            ["no-oblique", "no-sh", "impossible", "=A1"],
            [
                [0.225, np.nan, 0.345],
                [0.225, 0.1, np.nan],
                [0.225, np.nan, 0.345],
                SHALE,
            ],
        ),
    ],
)
def test_lab_files(name, options, samples, expected):
    report = ti.read_lab(INPUTS / name, **options)
    assert list(report.table["sample"]) == samples
    assert_anisotropy(report, expected)


def test_a_header_can_declare_group_speeds(saved):
    text = (INPUTS / "lab-group.csv").read_text().replace("velocity", "group velocity")
    assert_anisotropy(ti.read_lab(saved(text)), [SHALE])


def test_conditions_are_never_pooled_in_silence(saved):
    def rows(header):
        first = long_form(
            f"sample,{header},wave,angle,velocity", "a,10,{},{},{}".format
        )
        return first + long_form("", lambda w, a, v: f"a,20.0,{w},{a},{1.1 * v}")

    for header, by in ("Confining pressure (MPa)", ()), ("T (°C)", ()), ("run", "run"):
        report = ti.read_lab(saved(rows(header)), by=by)
        assert list(report.table[header]) == [10, 20]
        assert_anisotropy(report, [SHALE, SHALE])
    pooled = ti.read_lab(saved(rows("run")))
    assert len(pooled.table) == 1 and has_note(
        pooled.notices, "pooled", "'a'", "by=..."
    )


@pytest.mark.parametrize("header", ["σ3", "CP", "NCS", "Load (kN)"])
def test_a_laboratorys_names_for_pressure_split_a_sample(header, saved):
    text = long_form(
        f"sample,{header},wave,angle,velocity",
        lambda w, a, v: f"A,10,{w},{a},{v}\nA,50,{w},{a},{1.05 * v}",
    )
    assert ti.read_lab(saved(text)).table[header].tolist() == [10, 50]


@pytest.mark.parametrize(
    "changes",
    [{}, {"100.02": "11.02", "99.98": "10.98", "100.00": "11"}],
    ids=["far steps", "near steps"],
)
def test_close_readings_of_a_gauge_are_one_step(changes, tiseis):
    table, _ = tiseis("lab a.txt", edited("lab-gauge.csv", changes))
    assert table.epsilon.tolist() == pytest.approx([0.255, 0.2], abs=1e-3)


def test_steps_that_are_close_but_exact_stay_apart(tiseis):
    changes = dict.fromkeys(["100.02", "99.98", "100.00"], "10.1")
    changes |= dict.fromkeys(["10.02", "9.98"], "10")
    table, _ = tiseis("lab a.txt", edited("lab-gauge.csv", changes), units=True)
    assert table["pressure (MPa)"].tolist() == pytest.approx([10, 10.1])


def test_the_cores_of_a_well_are_told_apart_by_depth(tiseis):
    table, _ = tiseis("lab lab-well-depth.csv")
    assert table.epsilon.tolist() == pytest.approx([0.11, 0.195], abs=1e-3)
    text = edited("lab-well-depth.csv", {"450,P,45": "450.3,P,45"})
    table, _ = tiseis("lab a.txt", text, units=True)
    assert table["Depth (m)"].tolist() == pytest.approx([450, 650], rel=7e-4)


def test_one_rock_from_plugs_far_apart_gets_a_note(saved):
    report = ti.read_lab(saved("sample,depth,angle,Vp\na,450,0,2074\na,650,90,2483"))
    assert has_note(report.fits[0].notes, "meaning", "450", "650")
    assert "650" in report.table.note[0]


def test_plugs_with_names_of_their_own_get_a_hint(saved):
    text = "sample,angle,Vp\nA-V,0,1875\nA-H,90,2258\n"
    report = ti.read_lab(saved(text))
    assert has_note(report.notices, "meaning")
    assert not any(has_note(fit.notes, "meaning") for fit in report.fits)
    one_name = ti.read_lab(saved(text.replace("A-H", "A-V")))
    assert not has_note(one_name.notices, "meaning")


def test_group_speeds_across_a_cusp_get_a_note():
    report = ti.read_lab(INPUTS / "odd" / "lab-cusp.csv", velocity="group")
    (note,) = report.fits[0].notes
    assert is_note(note, "fold", "delta") and note in report.table.note[0]


def test_a_rock_that_seems_turned_needs_the_origin_of_its_angles(tiseis):
    _, err = tiseis("lab lab-from-bedding.csv", status=2)
    assert is_note(err.refusal, "meaning", "--angle-from bedding", rows=[])
    table, _ = tiseis("lab lab-from-bedding.csv --angle-from bedding")
    assert table.delta.tolist() == pytest.approx([-0.035], abs=1e-3)
