"""A header may stand among comments, or be one."""

import pytest

import tiseis_lib as ti
from tests.support.messy import HEAD, ROW, assert_shale


@pytest.mark.parametrize(
    "text",
    [
        "# a\n" * 5000 + HEAD + "\n" + "# b\n" * 400 + ROW,
        "# a\n" * 300 + f"# {HEAD}\n{ROW}",
    ],
    ids=["between two", "last line"],
)
def test_a_long_comment_does_not_hide_the_header(text, tiseis):
    assert tiseis("rock a.txt", text)[0].vp0[0] == pytest.approx(1875)


def test_a_header_in_a_comment_over_spaced_numbers(saved):
    text = "# vp0 (m/s) vs0 (m/s) eps delta gamma rho\n1875  826 .225 .1 .345 2\n"
    assert_shale(ti.read_rocks(saved(text)))


def test_a_comment_may_start_with_a_percent_sign(tiseis):
    names = enumerate(["c11", "c13", "c33", "c44", "c66", "rho"], start=2)
    flags = " ".join(f"--column {name}={place}" for place, name in names)
    table, _ = tiseis(f"rock percent-comment.txt {flags}")
    assert table.vp0.tolist() == pytest.approx(
        [(55e9 / 2800) ** 0.5, (65e9 / 2850) ** 0.5]
    )
