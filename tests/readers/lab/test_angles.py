"""Angles in headers and in words, from the axis or from the bedding."""

import re

import pytest

import tiseis_lib as ti
from tests.support.commands import is_note, odd, refusal_of
from tests.support.lab_sheets import (
    SHALE,
    TAYLOR,
    THOMSEN,
    assert_anisotropy,
    long_form,
)

WORDS = odd("lab-words.csv")


@pytest.mark.parametrize(
    "text",
    [
        WORDS,
        WORDS.replace("vertical", "V").replace("horizontal", "H"),
        WORDS.replace("vertical", "⊥ bedding").replace("horizontal", "normal to axis"),
        WORDS.replace("orientation", "angle to bedding"),
        WORDS.replace("vertical", "normal")
        .replace("horizontal", "parallel")
        .replace("orientation", "direction to bedding"),
        re.sub(r",(2500|density.*)\n", "\n\n", WORDS),
        "core orientation,Vp,Vp0,Vp45,Vp90,Vs0,Vsh90\n12,3500,3368,3437,3720,1829,2248",
    ],
)
def test_directions_in_words(text, tiseis):
    assert tiseis("lab a.txt", text)[0].loc[0, THOMSEN].tolist() == TAYLOR


def test_a_word_that_is_no_clear_direction_is_refused(tiseis):
    _, err = tiseis("lab a.txt", WORDS.replace("vertical", "perpendicular"), status=2)
    cures = "--angle-from bedding", "--angle-from axis"
    assert is_note(err.refusal, "meaning", "'perpendicular'", *cures, rows=[2])
    _, err = tiseis("lab a.txt", WORDS.replace("45", "oblique"), status=2)
    assert is_note(err.refusal, "value", "'oblique'", rows=[3])


@pytest.mark.parametrize(
    "header",
    [
        "Vp0 (normal to bedding),Vp45,Vp90 (parallel to bedding),Vs0,Vsh90",
        "Vp0 (m/s),Vp45 (m/s),Vp90 (m/s) (bedding-parallel),Vs0 (m/s),Vsh90 (m/s)",
        "Vp(90) normal to bedding,Vp(45),Vp(0) parallel to bedding,Vs(90),Vsh(0)",
        "Vp ⊥ bedding,Vp45,Vp ∥ bedding,Vs ⊥ bedding,Vsh ∥ bedding",
        "Vp90 (to bedding),Vp45 (to bedding),Vp0 (to bedding),Vs90,Vsh0",
        "Vp0 (from bedding normal),Vp45,Vp90 (from normal to bedding),Vs0,Vsh90",
    ],
)
def test_headers_that_say_parallel_or_normal_to_the_bedding(header, saved):
    report = ti.read_lab(saved(f"{header}\n1875,2031.2,2257.8,826,1073.8\n"))
    assert_anisotropy(report, [SHALE])


@pytest.mark.parametrize(
    ("header", "from_bedding"),
    [
        ("Angle (0 = normal to bedding)", False),
        ("Angle (90° = parallel to bedding)", False),
        ("Angle (deg; 90 = normal to bedding)", True),
        ("Angle (0 is parallel to the bedding)", True),
        ("Angle (core axis to bedding)", True),
        ("Angle to bedding normal", False),
    ],
)
def test_a_legend_in_the_header_of_the_angles(header, from_bedding, saved):
    text = long_form(
        f"wave,{header},velocity",
        lambda w, a, v: f"{w},{90 - a if from_bedding else a},{v}",
    )
    assert_anisotropy(ti.read_lab(saved(text)), [SHALE])


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Vp11,Vp33\n2258,1875", ["'Vp11'", "11", "column=..."]),
        ("Vp ⊥,Vp45,Vp ∥\n1875,2031,2258", ["'Vp ∥'", "bedding", "axis", "column=..."]),
        (
            "Vp0 parallel to bedding,Vp45,Vp90 parallel to bedding\n1875,2031,2258",
            ["'Vp90 parallel to bedding'", "angle_from=..."],
        ),
    ],
)
def test_a_header_with_two_meanings_is_refused(text, names, saved):
    refusal = refusal_of(ti.read_lab, saved(text))
    assert is_note(refusal, "meaning", *names, rows=[1])


@pytest.mark.parametrize(
    ("text", "column", "row"),
    [
        ("Vp15,Vp30,Vp60\n3100,3200,3300", "'Vp60'", 1),
        ("Vp0,Vp5,Vp20,Vp50\n3100,3130,3200,3300", "'Vp50'", 1),
        (odd("lab-pressure-headers.csv"), "'Vp80 (m/s)'", 2),
    ],
)
def test_numbers_that_may_be_pressures_are_refused(text, column, row, tiseis):
    _, err = tiseis("lab a.txt", text, status=2)
    assert is_note(err.refusal, "meaning", column, "--angle-from axis", rows=[row])


def test_the_flag_settles_that_they_are_angles(tiseis):
    text = "Vp0,Vp20,Vp50\n3100,3100,3100"
    table, _ = tiseis("lab a.txt --angle-from axis", text, units=True)
    assert table["vp0 (m/s)"].tolist() == pytest.approx([3100], rel=7e-4)
