"""The tiseis command: its streams, its status and the files that it writes."""

import inspect
import io
import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS, ROOT
from tiseis_lib._cli import main
from tiseis_lib._cli.arguments import READERS, parser
from tiseis_lib._readers import report
from tiseis_lib.plot import _figures

MANUAL = ROOT / "book" / "reference" / "command-line.md"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "rows", "names"),
    [
        ("rock", 58, "sample vp0 vs0 rho c11 c66 eta sigma theta_m zeta_m note"),
        ("rock taylor", 1, "sample epsilon delta gamma"),
        ("lab lab-gaps.csv", 4, "sample c13 c13_sd vp0_sd delta_sd misfit note"),
        (
            "log log-feet.las --window 3",
            80,
            "depth vp0 vs0 rho epsilon delta gamma eta",
        ),
        ("picks picks-pp.csv --depth 1000", 1, "t0 t0_sd vnmo_sd eta_sd delta epsilon"),
    ],
)
def test_standard_output_is_the_table_alone(line, rows, names, run):
    status, out, _ = run(line)
    table = pd.read_csv(io.StringIO(out))
    assert (status, len(table)) == (0, rows)
    assert set(names.split()) <= {header.split()[0] for header in table}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required"),
        ("rock granit", "unknown rock"),
        ("rock absent.csv", "No such file"),
        ("lab .", "directory"),
        ("lab picks-pp.csv", "Vp45"),
        ("lab lab-long.csv --error 0", "positive"),
        ("lab lab-long.csv --unit knots", "unknown unit"),
        ("lab lab-long.csv --column colour=wave", "does not know"),
        ("lab lab-long.csv -o lab-long.csv", "is the input"),
        ("lab lab-long.csv -o out.doc", ".csv, .xlsx"),
        ("lab lab-long.csv -o out.csv --plot absent/a.png", "no folder"),
        ("log log-feet.las", "--window"),
        ("log log-feet.las --window -3", "positive"),
        ("picks picks-pp.csv --depth 1,2", "one value for each"),
    ],
)
def test_a_refusal_exits_with_2_and_writes_nothing(line, message, run, tmp_path):
    status, out, err = run(line)
    assert (status, out) == (2, "") and message in err
    for path in tmp_path.glob("*.*"):
        assert path.read_bytes() == (INPUTS / path.name).read_bytes()


def test_a_link_to_the_input_is_the_input(run):
    Path("link.csv").hardlink_to("lab-long.csv")
    assert "is the input" in run("lab lab-long.csv -o link.csv")[2]


def test_a_failure_leaves_the_old_output(run, monkeypatch, tmp_path):
    def disk_full(path, figures):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(_figures, "save", disk_full)
    Path("out.csv").write_text("old")
    before = set(tmp_path.iterdir())
    assert run("rock taylor -o out.csv --plot out.png")[0] == 2
    assert set(tmp_path.iterdir()) == before and Path("out.csv").read_text() == "old"


@pytest.mark.parametrize(
    "line",
    [
        "rock odd.csv",
        "lab odd.csv",
        "picks odd-picks.csv",
        "log log-feet.las --window 3",
    ],
)
def test_odd_names_and_gaps_break_no_plot(line, run):
    name = r"_$\bad{$ <b> 埠"
    Path("odd.csv").write_text(
        f"sample,T ($),Vp0,Vp90,Vs0,Vsh90,gamma\n"
        f"{name},1,1875,2258,826,1074,.3\nb,,900,,2000,,2\n",
        encoding="utf-8",
    )
    picks = Path("picks-pp.csv").read_text().splitlines()
    rows = [f"event,{picks[0]}", *(f"{name},{row}" for row in picks[1:]), "b,100,2000"]
    Path("odd-picks.csv").write_text("\n".join(rows), encoding="utf-8")
    assert run(f"{line} --plot out.svg -o out.xlsx")[:2] == (0, "")
    assert Path("out.svg").stat().st_size > 5000


def test_a_pdf_holds_every_row(run):
    assert run("lab lab-gaps.csv --plot all.pdf")[0] == 0
    assert b"/Count 2" in Path("all.pdf").read_bytes()


def test_the_flags_that_scripts_rely_on():
    shared = "-h --help --sheet --unit --column --decimal -o --output --plot"
    promised = {
        "rock": "",
        "lab": "--velocity=phase|group --angle-from=axis|bedding --by --error",
        "log": "--window --frequency --block --tops --p --s --rho --vp-vs "
        "--depth-unit=m|ft",
        "moveout": "--offsets --wave=PP|SVSV|SHSH|PSV --overburden --depth-unit=m|ft",
        "picks": "--wave=PP|SVSV --depth --error --vp0-vs0 --vp-vs --delta --robust "
        "--method=exact|alkhalifah_tsvankin",
    }
    (commands,) = (action.choices for action in parser()._actions if action.choices)
    assert set(commands) == {*promised, "figure", "examples"}
    figure = "-h --help --list --rock --set -o --output"
    assert set(commands["figure"]._option_string_actions) == set(figure.split())
    for name, own in promised.items():
        found = commands[name]._option_string_actions
        flags = dict(flag.partition("=")[::2] for flag in f"{shared} {own}".split())
        assert set(found) == set(flags)
        for flag, choices in flags.items():
            assert not choices or list(found[flag].choices) == choices.split("|")


def test_each_flag_is_a_keyword_and_is_in_the_manual():
    (commands,) = (action.choices for action in parser()._actions if action.choices)
    for name, command in commands.items():
        flags = [action for action in command._actions if action.dest != "help"]
        if name in READERS:
            read = getattr(ti, READERS[name][0])
            keywords = {*inspect.signature(read).parameters, "output", "plot"}
            assert {flag.dest for flag in flags} == keywords
        for flag in itertools.chain(*(flag.option_strings for flag in flags)):
            assert flag in MANUAL.read_text(encoding="utf-8")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr(report, "_QUIET", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    ti.read_picks(ti.example_file("picks.csv"))
    shown = capsys.readouterr().err
    for step in "reading", "fitting", "finding layers":
        assert (step in shown) == is_terminal


def test_the_module_runs_and_reads_a_pipe():
    done = subprocess.run(
        [sys.executable, "-m", "tiseis_lib", "rock", "-"],
        input="name,vp0,vs0,delta\nSüd,1875,826,0.1\n".encode(),
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode().splitlines()[1].startswith("Süd,1875,826,")


def test_a_closed_standard_error_leaves_the_table_whole(run, monkeypatch):
    expected = run("picks picks-pp.csv")[:2]
    monkeypatch.setattr(report, "_QUIET", 0)
    monkeypatch.setattr(sys, "stderr", None)
    assert run("picks picks-pp.csv")[:2] == expected
