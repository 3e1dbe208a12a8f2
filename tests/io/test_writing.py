"""An output is safe to open, and respects the file that it replaces."""

import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import is_note
from tests.support.messy import ROCK, SHALE


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_names_stay_text_and_come_back(suffix, saved, tmp_path):
    names = [
        "007",
        "=A1",
        "'=B",
        "-5",
        "NA",
        "1e3",
        "#12",
        "$x^{$ <b>",
        "Süd 埠",
        "@me",
    ]
    typed = [f"'{name}" if name[0] == "'" else name for name in names]
    report = ti.read_rocks(saved(ROCK + "".join(f"{name},{SHALE}" for name in typed)))
    assert list(report.table["sample"]) == names
    report.save(out := tmp_path / f"out{suffix}")
    pd.testing.assert_frame_equal(ti.read_rocks(out).table, report.table, rtol=1e-7)
    if suffix == ".csv":
        assert "\n'=A1," in out.read_text(encoding="utf-8-sig")
    else:
        cells = openpyxl.load_workbook(out).active["A"]
        assert {cell.data_type for cell in cells} == {"s"} and cells[2].value == "=A1"


@pytest.mark.parametrize("flag", ["-o lab.csv", "-o ./link.csv"])
def test_the_file_on_standard_input_is_not_overwritten(flag, tiseis, monkeypatch):
    before = Path("lab.csv").read_bytes()
    Path("link.csv").hardlink_to("lab.csv")
    with Path("lab.csv").open() as file:
        monkeypatch.setattr("sys.stdin", file)
        _, err = tiseis(f"lab - {flag}", status=2)
        assert is_note(err.refusal, "output", flag.split()[1])
        tiseis("lab - -o other.csv")
    assert Path("lab.csv").read_bytes() == before


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_text_runs_in_no_locale_and_comes_back(suffix, tmp_path):
    names = ["a;=1+1", "b;'=2", 'c;"=3', "=4;@5"]
    with (path := tmp_path / "in.csv").open("w", newline="") as file:
        typed = [name.replace("'", "''") for name in names]
        rows = [[name, name, 1875, 826, 0.2] for name in typed]
        csv.writer(file).writerows([["sample", "fluid", "vp0", "vs0", "eps"], *rows])
    ti.read_rocks(path).save(out := tmp_path / f"out{suffix}")
    again = ti.read_rocks(out).table
    assert again["sample"].tolist() == again["fluid"].tolist() == names
    for delimiter in ",;\t" if suffix == ".csv" else "":
        lines = csv.reader(out.read_text().splitlines(), delimiter=delimiter)
        assert not [
            cell for row in lines for cell in row if cell.startswith(tuple("=+@"))
        ]


def test_an_old_output_keeps_its_mode_and_a_read_only_one_its_text(tiseis):
    (path := Path("out.csv")).write_text("old")
    path.chmod(0o444)
    _, err = tiseis("rock -o out.csv", status=2)
    assert is_note(err.refusal, "output", "out.csv") and path.read_text() == "old"
    path.chmod(0o600)
    tiseis("rock -o out.csv")
    assert path.stat().st_mode & 0o777 == 0o600
