"""The speeds of a sheet, their waves and their errors, in long form or wide."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note, refusal_of
from tests.support.lab_sheets import SHALE, assert_anisotropy, long_form


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            long_form("mode,angle to bedding,V", lambda w, a, v: f"q{w},{90 - a}°,{v}"),
            {},
        ),
        (
            long_form("wave,θ,speed", lambda w, a, v: f"{w},{90 - a},{v}"),
            {"angle_from": "bedding"},
        ),
        (
            long_form(
                "wave,angle,v", lambda w, a, v: f"{w}-wave,{np.radians(a)},{v / 1e3}"
            ),
            {},
        ),
        ("angle,Vp,Vsv,Vsh\n0,1875,826,826\n30,1938.92,,\n90,2257.8,826,1073.8\n", {}),
        (",Vp,,,Vsh,\nplug,0°,30°,90°,0°,90°\nA,1875,1938.92,2257.8,826,1073.8\n", {}),
        (
            "Vp(0°),Vp_30,Vp 90 deg,Vs0,Vs90\n1875,1938.92,2257.8,826,1073.8\n",
            {"column": {"vsh90": "Vs90"}},
        ),
    ],
)
def test_other_forms_of_a_lab_file(text, options, saved):
    assert_anisotropy(ti.read_lab(saved(text), **options), [SHALE])


def test_errors_come_from_the_file_or_the_flag(saved):
    wide = "Vp0 (km/s),±,Vp90 (km/s),Vs0 (m/s),Vs0 error (%)\n1.875,0.03,2.2578,826,2\n"
    wide = wide.replace("±", "Vp0_sd")
    row = ti.read_lab(saved(wide), error=5).table.iloc[0]
    assert [row["vp0_sd (m/s)"], row["vs0_sd (m/s)"]] == pytest.approx([30, 16.52])
    assert row["errors"] == "given, else assumed 5%"


def test_rows_of_whole_numbers_are_no_header_of_speeds(tiseis):
    text = "sample,angle,wave,L (mm),time (us)\nA,0,P,50,20\nA,0,S,,40\n"
    table, _ = tiseis("lab a.txt", text + "B,0,P,50,25\nB,90,P,50,20\n")
    assert table.vp0.tolist() == [2500, 2000]


def test_a_second_set_of_speeds_is_named_as_unused(saved):
    text = "Vp0 dry,Vp90 dry,Vp0 sat,Vp90 sat\n1875,2258,1990,2300\n"
    report = ti.read_lab(saved(text))
    assert has_note(report.notices, "unused", "'Vp0 sat'", "'Vp90 sat'")
    assert report.table["vp0 (m/s)"].tolist() == pytest.approx([1875])


@pytest.mark.parametrize(
    ("text", "rows", "names"),
    [
        ("Vp0,Vp90,Vs90\n1875,2258,1074\n", [2], ["row 2", "'Vs90'", "Vsh90"]),
        ("wave,angle,velocity\nPS,0,1875\n", [2], ["'wave'", "'PS'"]),
        ("vp0,vs0,epsilon\n1875,826,0.2\n", [], ["tiseis rock"]),
        ("Vp0 dry,Vp45 sat,Vp90 sat\n1875,2031,2258", [1], ["'Vp45 sat'", "'Vp0 dry'"]),
    ],
)
def test_speeds_with_two_meanings_are_refused(text, rows, names, saved):
    assert is_note(refusal_of(ti.read_lab, saved(text)), "meaning", *names, rows=rows)
