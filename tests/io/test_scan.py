"""The table is found in any style of file, or the refusal says what is lacking."""

import random

import pandas as pd
import pytest

from tests.support import messy
from tests.support.commands import has_note, is_note, odd
from tests.support.messy import HEAD, ROCK, ROW, assert_refused


@pytest.mark.parametrize("kind", messy.TABLES)
def test_any_style_gives_the_clean_result(kind, saved):
    clean = messy.read(kind, saved(messy.plain(kind))).table
    for seed in range(25):
        found = messy.read(kind, saved(messy.resaved(kind, random.Random(seed)))).table
        pd.testing.assert_frame_equal(found, clean, rtol=1e-6, obj=f"seed {seed}")


def test_columns_past_the_limit_are_left_out(tiseis):
    table, err = tiseis("rock a.txt", HEAD + ",x" * 1200 + "\n" + ROW + ",1" * 1200)
    assert table.vp0[0] == pytest.approx(1875)
    assert has_note(err.notices, "left out", "1,204")


@pytest.mark.parametrize(
    ("line", "text", "name", "rows"),
    [
        ("picks a.txt", odd("picks-no-header.txt"), "--column NAME=NUMBER", [1]),
        ("rock a.txt", ROW, "--column NAME=NUMBER", [1]),
        ("rock a.txt", "x," * 1200 + f"{HEAD}\n" + "1," * 1200 + ROW, "1,204", []),
        ("rock a.txt", "long name," * 20_000 + HEAD, "20,004", []),
        ("rock a.txt", "title\n" * 400 + f"{HEAD}\n{ROW}", "200", []),
    ],
    ids=["bare picks", "bare rock", "wide", "wider", "far down"],
)
def test_a_header_that_is_not_found(line, text, name, rows, tiseis):
    _, err = tiseis(line, text, status=2)
    assert is_note(err.refusal, "header", name, rows=rows)


def test_a_header_with_no_data_is_not_called_missing(saved):
    assert "column=" not in assert_refused(saved(ROCK), "header", rows=[1])


def test_the_row_that_is_nearest_to_a_header_is_shown(saved):
    assert_refused(saved("a,b\n1,2\n"), "header", "row 1", "'a', 'b'", "column=")
