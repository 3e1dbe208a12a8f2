"""Which of the rows below a header are data."""

import random

import pytest

import tiseis_lib as ti
from tests.support import messy, spoiling
from tests.support.commands import has_note, is_note, odd
from tests.support.messy import ROCK, SHALE, assert_refused, assert_shale


@pytest.mark.parametrize("kind", messy.TABLES)
def test_a_spoiled_file_gives_a_result_or_names_itself(kind, saved):
    data = messy.plain(kind)
    clean = messy.read(kind, saved(data))
    assert spoiling.faults(kind, saved(data), clean) == (True, [])
    header, end, rows = data.partition(b"\n")
    results = 0
    for seed in range(40):
        rng = random.Random(seed)
        for content in (
            messy.spoiled(data, rng),
            header + end + messy.spoiled(rows, rng),
        ):
            is_result, faults = spoiling.faults(kind, saved(content), clean)
            assert faults == [], content
            results += is_result
    assert 15 <= results <= 65  # neither outcome is rare


@pytest.mark.parametrize(
    ("below", "lead", "row"),
    [
        ("Mean," + SHALE, "'Mean'", 3),
        (ROCK + "b," + SHALE, "'sample'", 3),
        ("\nMeasured in, 2019\n", "'Measured in'", 4),
    ],
    ids=["mean", "header again", "remark"],
)
def test_a_row_that_is_no_data_is_left_out(below, lead, row, saved):
    report = ti.read_rocks(saved(f"{ROCK}a,{SHALE}{below}"))
    assert_shale(report)
    assert has_note(report.notices, "left out", f"row {row}", lead, rows=[row])


@pytest.mark.parametrize(
    ("body", "names", "row"),
    [
        ("a,1875,826,0,225,0,1,0,345,2000\n", ["','"], 2),
        (f'a,{SHALE}"b,{SHALE}c,{SHALE}', ['"'], 3),
        (f"a,{SHALE}" + ROCK.replace("m/s", "ft/s"), [], 3),
    ],
    ids=["too many numbers", "open quote", "second table"],
)
def test_a_row_that_does_not_fit_the_header_is_refused(body, names, row, saved):
    assert_refused(saved(ROCK + body), "row", f"row {row}", *names, rows=[row])


def test_numbers_between_both_tabs_and_spaces_are_refused(tiseis):
    _, err = tiseis("lab mixed-tabs.dat", status=2)
    assert is_note(err.refusal, "row", "'3.10 3.45 3.90'", rows=[3])


def test_a_header_that_is_split_in_two_is_refused(saved):
    path = saved(ROCK.replace("epsilon", "Thomsen,epsilon") + "a," + SHALE)
    assert_refused(path, "header", "8", "'Thomsen'", rows=[1])
    for rows in f"a,1875,826,.225\nb,{SHALE}", "a,1875,826,.225":  # merely short
        assert ti.read_rocks(saved(ROCK + rows)).table.epsilon[0] == pytest.approx(
            0.225
        )


@pytest.mark.parametrize("rough", ["~1010", "c. 1010", ">1010 m", "approx 1010"])
def test_a_rough_number_is_refused_and_not_dropped(rough, tiseis):
    text = odd("tops-typed.csv").replace("~1010", rough)
    _, err = tiseis("log log-shear-gaps.csv --tops a.txt", text, status=2)
    assert is_note(err.refusal, "value", "'top (m)'", f"'{rough}'", rows=[3])


def test_a_name_may_start_with_a_number_sign(tiseis):
    text = odd("tops-typed.csv").replace("~", "") + "# silt,1035\n"
    table, _ = tiseis("log log-shear-gaps.csv --tops a.txt", text)
    assert table.layer.tolist() == ["shale", "sand", "#12 sand", "lime"]


@pytest.mark.parametrize("last", ["Mean ± SD,3300 ± 9,3700 ± 9,,", "rod,,,25.4,4.02"])
def test_a_footer_is_no_sample(last, tiseis):
    text = f"sample,Vp0,Vp90,length (mm),time (us)\na,3368,3720,50,15\n{last}"
    assert tiseis("lab a.txt", text)[0]["sample"].tolist() == ["a"]


def test_rows_of_extremes_are_no_samples(tiseis):
    rows = "".join(f"{name},1875,2258\n" for name in ("A", "Min", "Max"))
    table, err = tiseis("lab a.txt", "sample,Vp0,Vp90\n" + rows)
    assert table["sample"].tolist() == ["A"]
    assert has_note(err.notices, "left out", rows=[3, 4])
