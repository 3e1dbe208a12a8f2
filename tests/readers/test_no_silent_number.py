"""A file that would mislead gives the right number, a note on its row, or a refusal.

The files in `inputs/odd` are synthetic, computed from rocks in Thomsen's Table 1.
"""

import csv
import io
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tiseis_lib._cli import main

ODD = INPUTS / "odd"
ANISOTROPY = ["epsilon", "delta", "gamma"]
DOG_CREEK, TAYLOR = [0.225, 0.1, 0.345], [0.11, -0.035, 0.255]
AVERAGE = [3586, 1848, 0.124, -0.078, 0.293]
LOG = "depth (m),rho,DT (us/m),DTS (us/m)"
ROCK = "sample,vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)\n"


@pytest.fixture
def run(capsys, tmp_path):
    """The table, or None for a refusal; and the notices. `edit` changes the file."""

    def run(line, edit=None):
        command, name, *flags = shlex.split(line)
        path = ODD / name
        if edit:
            text = edit if isinstance(edit, str) else edit(path.read_text())
            (path := tmp_path / name).write_text(text, encoding="utf-8")
        status = main(
            [command, str(path), *flags, *["--window=10"] * (command == "log")]
        )
        out, err = capsys.readouterr()
        assert status == (0 if out else 2)
        if not out:
            return None, err
        table = pd.read_csv(io.StringIO(out), dtype={"note": str})
        return table.fillna({"note": ""}), err

    return run


def swap(*words):
    """An edit that replaces each first word of a pair with the second."""

    def edit(text):
        for old, new in zip(words[::2], words[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        return text

    return edit


def as_csv(text):
    """A LAS file without its descriptions."""
    header, data = text.partition("~C")[2].split("~A\n")
    curves = (line.split()[0].split(".") for line in header.splitlines()[1:])
    names = [f"{name} ({unit})" if unit else name for name, unit in curves]
    return "\n".join(map(",".join, [names, *map(str.split, data.splitlines())]))


def test_a_rock_without_a_vertical_axis(run):
    table, _ = run("rock rock-not-vti.csv")
    assert table.loc[0, ANISOTROPY].tolist() == pytest.approx(DOG_CREEK, abs=1e-3)
    assert ["not TI" in note for note in table.note] == [False, True, True]
    tilted = "c11,c33,c13,c44,c66,c15,rho\n10.2,7,5,1.4,2.3,0,2\n10.2,7,5,1.4,2.3,-.8,2"
    assert ["c15" in note for note in run("rock a.csv", tilted)[0].note] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("line", "edit", "row", "words"),
    [
        ("rock rock-absurd-unit.csv", None, 0, "check the units"),
        ("rock a.csv", ROCK + "a,11050,6000,.1,0,.2,2500", 0, "check the units"),
        ("rock a.csv", "vp0,vs0,ε (%),δ (%)\n1875,826,.225,.1", 0, "percent"),
        ("picks a.csv", "x (m),t (ms)\n38,1067\n80,1100\n120,1200", 0, "the units"),
        ("rock rock-names.csv", None, 1, "name and density are those of the row above"),
        ("lab lab-dry-density.csv", swap("saturated density", "porosity"), 1, "state"),
        ("lab lab-dry-density.csv", swap("state", "test"), 1, "state"),
        ("lab lab-cusp.csv --velocity group", None, 0, "unsure"),
        ("lab a.csv", "sample,depth,angle,Vp\na,450,0,2074\na,650,90,2483", 0, "650"),
        ("picks picks-azimuths.csv", None, 0, "vary with azimuth"),
        ("picks picks-azimuths.csv", swap("azimuth", "shot"), 0, "two curves"),
        ("picks picks-cycle-skip.csv", None, 0, "(rows 44 to 51): --robust"),
        ("picks picks-fold.csv --wave SVSV", None, 0, "rest on the assumed delta"),
    ],
)
def test_a_doubt_is_noted_on_its_row(line, edit, row, words, run):
    assert words in run(line, edit)[0].note[row]


@pytest.mark.parametrize(
    ("line", "edit", "words"),
    [
        ("rock rock-uncalculated.xlsx", None, "D2, F2 have no saved result"),
        ("rock rock-hidden.xlsx", None, "'rocks', which is hidden"),
        ("rock rock-hidden.xlsx", None, "row 3: hidden"),
        ("rock rock-names.csv --unit ft/s", None, "ft/s, unlike 'vp0 (m/s)'"),
        ("rock rock-names.csv --unit g/cm3", None, "--unit g/cm3 fits no column"),
        ("rock rock-names.csv --unit ms", None, "--unit ms fits no column"),
        ("log a.csv", f"{LOG}\n1,2,110,200\n2,2,110,210", "check the unit"),
        ("log log-truncated.las", None, "cut short"),
        ("log log-bad-samples.las", swap("CALI.", "SP."), "coal, or a washout"),
    ],
)
def test_a_doubt_about_the_whole_file_gets_a_notice(line, edit, words, run):
    table, notices = run(line, edit)
    assert table is not None and words in notices


@pytest.mark.parametrize(
    ("line", "edit", "flag"),
    [
        ("rock a.csv", "vp0,vs0,eps\n1875,826,.225\n3368,1829,11", "--unit %"),
        ("rock a.csv", "vp0,vs0,eps,gamma\n1875,826,.225,45", "--unit %"),
        ("rock a.csv", "Vp dry,Vs sat,eps\n1875,826,.225", "--column 'vp0=Vp dry'"),
        ("lab a.csv", "Vp15,Vp30,Vp60\n3100,3200,3300", "--angle-from axis"),
        ("lab lab-pressure-headers.csv", None, "--angle-from axis"),
        ("lab a.csv", "Vp0,Vp5,Vp20,Vp50\n3100,3130,3200,3300", "pressures"),
        ("lab lab-from-bedding.csv", None, "--angle-from bedding"),
        ("log log-two-units.las", None, "--unit"),
        ("log log-index.las", swap("DEPT.M", "OTHER.M"), "--unit"),
        ("log log-false-names.las", as_csv, "--column ignore=HEADER"),
        ("log log-duplicate.las --s DT:3", None, "'DT:2 (US/F)'"),
        ("log log-false-names.las", swap("Vertical section", "", "DT2.", "X."), "--s"),
        ("picks picks-receiver-x.csv", None, "--column offset=x"),
        ("picks picks-receiver-x.csv", swap("source x", "y"), "--column offset=x"),
    ],
)
def test_what_has_two_meanings_is_refused_with_the_flag(line, edit, flag, run):
    table, message = run(line, edit)
    assert table is None and flag in message


@pytest.mark.parametrize(
    ("line", "edit"),
    [
        ("log-index.las", None),
        ("log-false-names.las", None),
        ("log-false-names.las --column ignore=GAMMA", as_csv),
        ("log-empty-curve.las", None),
        ("log-duplicate.las --s DT:2", None),
        ("log-duplicate.las --p DT:1 --s dt:2", None),
        ("log-two-units.las --unit m", None),
        ("log-two-units.las", swap("F 1000", "F 3280.84", "F 1039.5", "F 3410.43")),
        ("log-empty-curve.las", swap("DTCO.US/F :", "DTS.US/F : Stoneley slowness")),
    ],
)
def test_the_right_curves_give_the_average(line, edit, run):
    row = run(f"log {line}", edit)[0].set_index("depth (m)").loc[1020]
    found = row[["vp0 (m/s)", "vs0 (m/s)", *ANISOTROPY]].tolist()
    assert found == pytest.approx(AVERAGE, rel=2e-4, abs=5e-4)


@pytest.mark.parametrize("null", ["999.25", "999.99", "999"])
def test_unsigned_nulls_and_washouts_are_masked(null, run):
    table, _ = run("log log-bad-samples.las", swap(" 999.25", f" {null}"))
    table = table.set_index("depth (m)")
    assert table.loc[1010, "vp0 (m/s)"] == pytest.approx(AVERAGE[0], abs=0.5)
    assert np.isnan(table.loc[1010, "vs0 (m/s)"])  # its gap is in the slow beds
    assert table.loc[1030, "epsilon"] == pytest.approx(0.124, abs=5e-4)


def test_a_clean_block_reads_as_its_cells_do(run):
    def with_a_word(text):  # which numpy cannot read
        return text.replace("8.6\n", "NA\n", 1)

    first, second = (run("log log-bad-samples.las", e) for e in (str, with_a_word))
    pd.testing.assert_frame_equal(first[0], second[0])
    assert first[1] == second[1]


@pytest.mark.parametrize(
    ("line", "edit", "column", "expected"),
    [
        ("rock rock-percent.xlsx", None, "epsilon", [0.225]),
        (
            "rock a.csv --unit %",
            "vp0,vs0,eps\n1875,826,.5\n3368,1829,11",
            "epsilon",
            [0.005, 0.11],
        ),
        (
            "rock a.csv --column 'vp0=Vp dry'",
            "Vp dry,Vs sat,eps\n1875,826,.225",
            "epsilon",
            [0.225],
        ),
        (
            "lab a.csv --angle-from axis",
            "Vp0,Vp20,Vp50\n3100,3100,3100",
            "vp0 (m/s)",
            [3100],
        ),
        (
            "lab lab-dry-density.csv",
            swap("saturated density", "porosity"),
            "rho (kg/m3)",
            [2300, np.nan],
        ),
        ("rock a.csv", "c11,c22,c33,c13,c44,rho\n10,12,7,5,1.4,2", "epsilon", [np.nan]),
        ("picks picks-cycle-skip.csv", None, "eta", [np.nan]),
        ("rock rock-uncalculated.xlsx", None, "gamma", [np.nan]),
        ("lab lab-dry-density.csv", None, "rho (kg/m3)", [2300, 2420]),
        (
            "rock a.csv",
            "Vp sat,Vs,eps,rho dry,rho sat\n3377,1490,.2,2.3,2.42",
            "c33 (GPa)",
            [27.598],
        ),
        ("lab lab-from-bedding.csv --angle-from bedding", None, "delta", TAYLOR[1:2]),
        ("lab lab-gauge.csv", None, "epsilon", [0.255, 0.2]),
        (
            "lab lab-gauge.csv",
            swap(
                "100.02",
                "10.1",
                "99.98",
                "10.1",
                "100.00",
                "10.1",
                "10.02",
                "10",
                "9.98",
                "10",
            ),
            "pressure (MPa)",
            [10, 10.1],
        ),
        (
            "lab lab-gauge.csv",
            swap("100.02", "11.02", "99.98", "10.98", "100.00", "11"),
            "epsilon",
            [0.255, 0.2],
        ),
        ("lab lab-well-depth.csv", None, "epsilon", [0.11, 0.195]),
        (
            "lab lab-well-depth.csv",
            swap("450,P,45", "450.3,P,45"),
            "Depth (m)",
            [450, 650],
        ),
        ("picks picks-cycle-skip.csv --robust", None, "eta", [0.104]),
        (
            "picks picks-azimuths.csv --column gather=azimuth",
            None,
            "vnmo (m/s)",
            [2054, 2011],
        ),
    ],
)
def test_the_right_value(line, edit, column, expected, run):
    found = run(line, edit)[0][column].tolist()
    assert found == pytest.approx(expected, rel=7e-4, abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(
    ("shown", "epsilon"),
    [("0.0%;[Red]-0.0%", 0.225), ('0.0%" wet"', 0.225), ('0.000"%"', 0.00225)],
)
def test_a_format_scales_a_number_only_by_a_true_percent_sign(shown, epsilon, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["vp0", "vs0", "epsilon (%)"])
    book.active.append([1875, 826, 0.225])
    book.active["C2"].number_format = shown
    book.save(path := tmp_path / "a.xlsx")
    assert ti.read_rocks(path).table.epsilon[0] == pytest.approx(epsilon)


def test_sound_files_get_no_doubts():
    reports = [
        *(ti.read_lab(INPUTS / f"lab-{n}.csv") for n in ("long", "wide-excel")),
        ti.read_lab(ODD / "lab-gauge.csv"),
        ti.read_lab(ti.example_file("lab.csv")),
        ti.read_log(INPUTS / "log-feet.las", window=3),
        ti.read_log(ti.example_file("well.las"), window=20),
        ti.read_picks(INPUTS / "picks-pp.csv"),
        ti.read_picks(ti.example_file("picks.csv")),
    ]
    kinds = {notice.kind for report in reports for notice in report.notices}
    assert kinds.isdisjoint(
        {"meaning", "unit", "conflict", "wild", "skip", "unsettled"}
    )


def test_notes_and_refusals_are_data_and_name_no_flag():
    (notice,) = (
        n for n in ti.read_picks(ODD / "picks-cycle-skip.csv").notices if n.rows
    )
    assert (notice.kind, notice.rows) == ("skip", tuple(range(44, 52)))
    assert "robust=True" in notice
    with pytest.raises(ValueError, match=r"column=\{'offset': 'x'\}") as caught:
        ti.read_picks(ODD / "picks-receiver-x.csv")
    assert (caught.value.args[0].kind, caught.value.args[0].rows) == ("meaning", (1,))
    library = Path(ti.__file__).parent
    for path in *library.glob("_tables/*.py"), *library.glob("_reports/*.py"):
        assert not re.search(r"--\w", path.read_text(encoding="utf-8")), path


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


def test_an_old_output_keeps_its_mode_and_a_read_only_one_its_text(tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    path.chmod(0o444)
    assert main(["rock", "-o", str(path)]) == 2 and path.read_text() == "old"
    path.chmod(0o600)
    assert main(["rock", "-o", str(path)]) == 0 and path.stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX shell")
@pytest.mark.parametrize("end", ["-o a.xlsx", "-o a.csv", ">&-", "> a.csv"])
def test_a_failure_to_write_is_one_line(end, tmp_path):
    done = subprocess.run(
        ["sh", "-c", f'ulimit -f 2; "$0" -m tiseis_lib rock {end}', sys.executable],
        cwd=tmp_path,
        env={**os.environ, "PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and done.stderr.count("\n") == 1, done.stderr
    assert "-o" not in end or not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "encoding", ["ascii", "cp1252", "utf-8", "utf-16-le", "utf-32"]
)
def test_the_whole_file_decides_its_encoding(encoding, tmp_path):
    last = "Sud" if encoding == "ascii" else "Süd"
    rows = "".join(f"{n},1875,826,.2,.1,.3,2000\n" for n in [*range(9000), last])
    (path := tmp_path / "a.csv").write_text(f"{ROCK}{rows}\x1a", encoding=encoding)
    assert ti.read_rocks(path).table["sample"].iloc[-1] == last
