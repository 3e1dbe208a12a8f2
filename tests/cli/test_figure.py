"""``tiseis figure``: the right numbers in the right files, or a refusal and no file."""

import io
import json
import shlex
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import mentions
from tests.support.oracle import eigen_solve
from tiseis_lib import catalogue
from tiseis_lib._cli import main

NO_DENSITY = INPUTS / "odd" / "rock-no-density.csv"
SHALE = {"vp0": 3100, "vs0": 1500, "epsilon": 0.2, "delta": 0.1, "rho": 2400}
CORES = "sample,vp0,vs0,epsilon,delta,gamma,rho\nA-12,3100,1500,0.2,0.1,0.3,2400\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cores.csv").write_text(f"{CORES}B,3000,1500,0.2,,0.3,2400\n")
    return lambda line: (main(["figure", *shlex.split(line)]), *capsys.readouterr())


@pytest.mark.parametrize(
    "rock", ["cores.csv#A-12", json.dumps({"name": "A-12", **SHALE, "gamma": 0.3})]
)
def test_a_figure_on_the_readers_rock(rock, run):
    status, out, _ = run(f"exact-speeds --rock '{rock}' -o new/folder")
    caption, credit = out.splitlines()
    assert status == 0 and "A-12" in caption and "rock = A-12" in credit
    assert "Thomsen" not in credit
    files = sorted(Path("new/folder").iterdir())
    assert [f.name for f in files] == [
        f"exact-speeds.{s}" for s in ("csv", "pdf", "png")
    ]
    assert files[1].read_bytes().startswith(b"%PDF")
    medium = ti.Medium.from_thomsen(**SHALE, gamma=0.3)
    curves = pd.read_csv(files[0]).groupby("curve")
    assert set(curves.groups) == {"P", "SV", "SH"}
    for wave, curve in curves:
        assert_allclose(curve.y, eigen_solve(medium, curve.x, wave)[0], rtol=1e-9)


@pytest.mark.parametrize("item", ["daley-fig1", "daley-fig3", "rommel-fig5"])
def test_the_rock_is_the_one_that_the_figure_shows(item, run):
    caption, credit = run(f"{item} --rock berea")[1].splitlines()
    assert "Berea sandstone" in caption
    assert "Dog Creek" not in caption + credit and "Mesaverde" not in caption + credit
    assert credit.startswith("After ") and "Thomsen (1986), Table 1" in credit


def test_a_table_is_a_csv(run):
    status, out, _ = run("berryman-table1")
    assert status == 0 and "After Berryman (2007). Recomputed" in out
    assert len(pd.read_csv("berryman-table1.csv")) == 6


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (f"exact-speeds --rock '{json.dumps(SHALE)}'", ["γ", "SH"]),
        ("berryman-table1 --rock berea", ["berryman-table1", "rock"]),
        ("three-theories-berryman --rock berea", ["three-theories-berryman", "rock"]),
    ],
)
def test_cautions_go_to_standard_error(line, names, run):
    status, _, err = run(line)
    caution, _files = err.splitlines()
    assert status == 0 and mentions(caution, *names)


# These refusals have no kinds. Each names what was given, and what would do.
@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("", ["--list"]),
        ("beryman-fig9", ["'beryman-fig9'", "'berryman-fig9'"]),
        ('"Berryman\'s Figure 9"', ["'berryman-fig9'?"]),
        ("berryman-fig9 --set crack_densty=1", ["'crack_densty'", "'crack_density'"]),
        ("berryman-fig9 --rock berea", ["'rock'", "crack_density, parameters"]),
        ("berryman-fig9 --set parameters=mine", ["'mine'", "'printed'"]),
        ("thomsen-fig5 --set depth=1,5", ["depth", "1000", "'1,5'"]),
        ("thomsen-fig5 --set depth=NaN", ["depth", "1000", "'NaN'"]),
        ("thomsen-fig5 --set depth=-5", ["depth = -5", "positive"]),
        ("thomsen-fig1 --set phase_angle=139", ["phase_angle", "139", "0", "90"]),
        ("layered-misfit --set thickness=500", ["thickness", "500", "layer"]),
        ("measuring-delta-cores --set relative_error=2", ["0.02", "2%"]),
        ("thomsen-fig5 --set depth", ["'depth'", "NAME=VALUE"]),
        ("thomsen-fig5 --rock berea --set rock=taylor", ["rock", "twice"]),
        ("thomsen-fig5 --rock cores.csv", ["cores.csv", "2", "'A-12'", "'B'"]),
        ("thomsen-fig5 -o cores.csv", ["-o cores.csv", "folder"]),
        ("thomsen-fig5 -o five.pdf", ["-o five.pdf", "folder"]),
        ("exact-speeds-delta --rock cores.csv#B -o out", ["δ", "B"]),
    ],
)
def test_a_refusal_writes_nothing(line, names, run):
    status, out, err = run(line)
    assert (status, out) == (2, "") and mentions(err, *names)
    assert [path.name for path in Path().iterdir()] == ["cores.csv"]


POSITIVE = {"depth", "frequency", "offset", "relative_error", "spread", "tolerance"}


@pytest.mark.parametrize("value", [0, -5])
def test_no_figure_is_drawn_from_a_size_that_is_not_positive(value, run):
    first = {
        (item.chapter, name): item.id
        for item in reversed(catalogue.items().values())
        for name in item.parameters
        if name in {*POSITIVE, "window"} and not item.chapter.startswith("your-data")
    }
    assert {name for _, name in first} > POSITIVE
    for (_, name), item in first.items():
        status, _, err = run(f"{item} --set {name}={value}")
        assert status == 2 and f"{name} must be" in err, item


def test_the_rocks_own_file_is_never_overwritten(run):
    Path("exact-speeds.csv").write_text(CORES)
    assert run("exact-speeds --rock exact-speeds.csv")[0] == 2
    assert Path("exact-speeds.csv").read_text() == CORES


def test_the_list(run):
    table = pd.read_csv(io.StringIO(run("--list")[1]), index_col="id")
    assert len(table) > 130 and table.caption.notna().all()
    assert table.parameters["rommel-fig5"].startswith("second_rock=Dog Creek shale")
    assert "Figure 9" in table.caption["berryman-fig9"]
    assert len(run("--list berryman-fig9")[1].splitlines()) == 2


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("berryman-fig12 --set crack_density=0.3", ["0.3", "stiffen"]),
        ("fluids-limits --set crack_density=0.15", ["0.15", "0.1"]),
        ("three-theories-dictionary --set crack_density=0.15", ["0.15", "0.1"]),
        ("fluids-limits --rock 'Dog Creek' --set crack_density=0.09", ["0.088"]),
        (f"avo-terms --rock {NO_DENSITY}", ["avo-terms", "A", "rho"]),
        (
            f"fluids-substitution --rock {NO_DENSITY}",
            ["fluids-substitution", "A", "rho"],
        ),
        (f"orthorhombic-speeds --rock '{json.dumps(SHALE)}'", ["γ", "gamma"]),
    ],
)
def test_what_cannot_be_drawn_as_asked_is_refused(line, names, run):
    status, out, err = run(line)
    assert (status, out) == (2, "") and mentions(err, *names)


@pytest.mark.parametrize(
    ("line", "credited"),
    [
        ("fluids-limits --set crack_density=0.08", "0.08;"),
        (f"fluids-limits --rock '{json.dumps(SHALE | {'vs0': 440})}'", "0.0077"),
        ("three-theories-dictionary", "0.05."),
        ("azimuth-maps --set crack_density=0.05,0.15", "0.15;"),
    ],
)
def test_the_credit_gives_the_crack_density_that_is_drawn(line, credited, run):
    status, out, _ = run(line)
    assert status == 0 and f"crack_density = {credited}" in out.splitlines()[-1]


@pytest.mark.parametrize("item", ["daley-fig2", "finding-fractures-moveout"])
def test_speeds_and_times_need_no_density(item, run):
    assert run(f"{item} --rock {NO_DENSITY}")[0] == 0


def test_notes_are_of_the_chosen_rock_only(run):
    status, _, err = run(
        f"daley-fig2 --rock '{ti.example_file('rocks.csv')}#shale A 40'"
    )
    report = ti.read_rocks(ti.example_file("rocks.csv"))
    (unstable,) = (notice for notice in report.notices if notice.kind == "unstable")
    note = report.table.note[report.rows.index(*unstable.rows)]
    assert status == 0 and unstable not in err and note not in err
