"""Speeds from the lengths of plugs and the times through them."""

import pandas as pd
import pytest

from tests.support.commands import edited, has_note, is_note, odd
from tests.support.lab_sheets import TAYLOR, THOMSEN

TIMES = odd("lab-transit.csv")
ONE_PLUG = "wave,angle,length (mm),time (us)"


@pytest.mark.parametrize(
    "text",
    [
        TIMES,
        TIMES.replace(" (us)", ""),
        "L0 (in),L45 (in),L90 (in),tP0 (us),tP45 (us),tP90 (us),tS0 (us),tSH90 (us),"
        "P delay (us),S delay\n2,1.5,1.77953,16.083,12.085,13.150,29.775,22.111,1,2",
        "angle,length (cm),P time (µs),SV time (µs),SH time (µs)\n"
        "vertical,5.08,15.083,27.775,\n45,3.81,11.085,,\nhorizontal,4.52,12.15,,20.111",
        f"{ONE_PLUG},t0 (us)\nP,0,50.8,16.083,1\nS,0,,27.775,0\nP,45,38.1,12.085,1\n"
        "P,90,45.2,13.15,1\nSH,90,,22.111,2",
        "orientation,wave,length (mm),time (us),delay (us)\nV,P,50.8,16.083,1\n"
        ",S,,29.775,2\n45° to bedding,P,38.1,12.085,\nH,P,45.2,13.15,\n,SH,,22.111,",
        "L (mm),P vertical time (us),P 45° time (us),P90 t (us),S0 time (us),"
        "tSH90 (us)\n50,14.8456,14.5476,13.4409,27.3373,22.242",
    ],
)
def test_forms_of_a_sheet_of_times(text, tiseis):
    assert tiseis("lab a.txt", text)[0].loc[0, THOMSEN].tolist() == TAYLOR


@pytest.mark.parametrize(
    ("text", "share"),
    [
        (f"{ONE_PLUG},delay (us)\nP,0,50 ± 0.4,22 ± 0.12,2", 0.01),
        (f"{ONE_PLUG},error (us)\nP,0,50,20,0.1", 0.005),
        (f"{ONE_PLUG},error (ms)\nP,0,50,20,0.0001", 0.005),
        (f"{ONE_PLUG},error (m/s)\nP,0,50,20,5", 0.002),
        (f"{ONE_PLUG},error (%)\nP,0,50,20,0.3", 0.003),
        (f"{ONE_PLUG},time error,length error\nP,0,50,20,0.06,0.2", 0.005),
        (f"{ONE_PLUG},corrected time (us),delay (us)\nP,0,50,22,20,2", 0.01),
        ("wave,angle,L (mm),time (corrected) (us),delay (us)\nP,0,50,20,2", 0.01),
        (f"{ONE_PLUG},raw time (us),delay (us)\nP,0,50,20,22,2", 0.01),
        ("wave,angle,L (mm),time (non-corrected) (us),t0 (us)\nP,0,50,22,2", 0.01),
        (f"{ONE_PLUG},raw time (us)\nP,0,50,20,22", 0.01),
        ("name\tL(mm)\tP0 time(us)\nShale A\t50\t20", 0.01),
        ("time,wave,angle,L (mm),transit time (us)\n10:15,P,0,50,20", 0.01),
        (f"{ONE_PLUG},velocity (m/s),error (m/s)\nP,0,50,22,2500,5", 0.002),
    ],
)
def test_the_error_of_a_timed_speed(text, share, tiseis):
    table, _ = tiseis("lab a.txt", text)
    assert [table.vp0[0], table.vp0_sd[0]] == pytest.approx([2500, 2500 * share])


def test_a_length_is_given_once_for_all_pressures(tiseis):
    text = "name,P (MPa),L (mm),tP0 (us)\na,5,50,20\na,9,,10\nb,5,,10\nb,9,40,10"
    assert tiseis("lab a.txt", text)[0].vp0.fillna(0).tolist() == [2500, 5000, 0, 4000]


@pytest.mark.parametrize(
    ("header", "a", "b"), [("Lithotype", "A", "B"), ("sample,", "A,x", "A,y")]
)
@pytest.mark.parametrize("blank", ["V,", ",50"])
def test_no_plug_or_length_comes_from_another_sample(header, a, b, blank, tiseis):
    rows = f"{a},V,50,P,20\n{b},{blank},P,10\n{b},H,40,P,10"
    table, _ = tiseis(
        "lab a.txt", f"{header},orientation,L (mm),wave,time (us)\n{rows}"
    )
    assert table.vp0.fillna(0).tolist() == [2500, 0]


def test_speeds_further_down_come_before_times(tiseis):
    text = TIMES.replace("15.083", "17") + "\n" + odd("lab-words.csv")
    assert tiseis("lab a.txt", text)[0].loc[0, THOMSEN].tolist() == TAYLOR


def test_speeds_on_a_later_sheet_come_before_times(tiseis):
    with pd.ExcelWriter("two.xlsx") as book:
        for name in "transit", "words":
            pd.read_csv(f"lab-{name}.csv").to_excel(book, sheet_name=name, index=False)
    assert has_note(tiseis("lab two.xlsx")[1].notices, "sheet", "'words'")


@pytest.mark.parametrize(
    ("changes", "kind", "row", "name"),
    [
        ({" (mm)": ""}, "unit", 1, "--unit mm"),
        ({"(us)": "(us/ft)"}, "meaning", 1, "'transit time (us/ft)'"),
        ({"(us)": "(two-way) (us)"}, "meaning", 1, "'transit time (two-way) (us)'"),
        ({"transit time": "raw time"}, "header", 1, "'delay'"),
        ({"(us)": "(ms)"}, "value", 2, "3.368 m/s"),
    ],
)
def test_a_header_that_gives_no_true_speed_is_refused(changes, kind, row, name, tiseis):
    _, err = tiseis("lab a.txt", edited("lab-transit.csv", changes), status=2)
    assert is_note(err.refusal, kind, name, rows=[row])


@pytest.mark.parametrize(
    ("text", "kind", "row", "name"),
    [
        (f"{ONE_PLUG},delay (us)\nP,0,50,20,1\nS,0,50,30,", "value", 3, "'delay (us)'"),
        (f"{ONE_PLUG},P delay (us)\nS,0,50,20,1", "header", 2, "S"),
        ("L0 (mm),tP0 (us),tP90 (us)\n50,15,12", "header", 1, "--column length90=L"),
    ],
)
def test_a_time_that_lacks_its_delay_or_length_is_refused(
    text, kind, row, name, tiseis
):
    _, err = tiseis("lab a.txt", text, status=2)
    assert is_note(err.refusal, kind, name, rows=[row])
