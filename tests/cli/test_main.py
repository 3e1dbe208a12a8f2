"""The tiseis command: its streams, its status and the files that it writes."""

import errno
import inspect
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS, ROOT
from tests.support.commands import command_names, help_of, is_note, mentions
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


def refused(tiseis, line):
    """What a command tells as it exits with 2, having written nothing."""

    def files():
        return {path: path.read_bytes() for path in Path().glob("*.*")}

    before = files()
    _, err = tiseis(line, status=2)
    assert files() == before
    return err


@pytest.mark.parametrize(
    ("line", "kind", "name"),
    [
        ("lab picks-pp.csv", "header", "Vp45"),
        ("lab lab-long.csv --unit knots", "argument", "'knots'"),
        ("lab lab-long.csv --column colour=wave", "argument", "'colour'"),
        ("lab lab-long.csv -o lab-long.csv", "output", "lab-long.csv"),
        ("lab lab-long.csv -o out.doc", "output", ".csv, .xlsx"),
        ("lab lab-long.csv -o out.csv --plot absent/a.png", "output", "absent/a.png"),
        ("picks picks-pp.csv --depth 1,2", "argument", "--depth"),
    ],
)
def test_a_refusal_exits_with_2_and_writes_nothing(line, kind, name, tiseis):
    assert is_note(refused(tiseis, line).refusal, kind, name)


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("", ["error", "COMMAND"]),
        ("rock granit", ["'granit'", "'tiseis rock'"]),
        ("rock absent.csv", ["absent.csv", os.strerror(errno.ENOENT)]),
        ("lab .", ["directory"]),
        ("lab lab-long.csv --error 0", ["error = 0", "positive"]),
        ("log log-feet.las", ["--window"]),
        ("log log-feet.las --window -3", ["window = -3", "positive"]),
        ("moveout model.csv --offsets 0:100:0", ["'0:100:0'", "FIRST:LAST:STEP"]),
    ],
)
def test_a_bad_argument_exits_with_2_and_writes_nothing(line, names, tiseis):
    assert mentions(refused(tiseis, line), *names)


def test_a_link_to_the_input_is_the_input(tiseis):
    Path("link.csv").hardlink_to("lab-long.csv")
    err = refused(tiseis, "lab lab-long.csv -o link.csv")
    assert is_note(err.refusal, "output", "link.csv")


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


def flags_of(command):
    """Each flag in a command's help, with what follows it: "M", "{m,ft}" or ""."""
    flags = {}
    for entry in re.findall(r"^  (-.*?)(?:  |$)", help_of(command), flags=re.M):
        spellings = [spelling.split() for spelling in entry.split(", ")]
        # From Python 3.13, only the last spelling is followed by the value.
        flags |= {flag: "".join(spellings[-1][1:]) for flag, *_ in spellings}
    return flags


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
    assert set(command_names()) == {*promised, "figure", "examples"}
    figure = "-h --help --list --rock --set -o --output"
    assert set(flags_of("figure")) == set(figure.split())
    for name, own in promised.items():
        found = flags_of(name)
        flags = dict(flag.partition("=")[::2] for flag in f"{shared} {own}".split())
        assert set(found) == set(flags)
        for flag, choices in flags.items():
            assert not choices or found[flag] == f"{{{choices.replace('|', ',')}}}"


def test_each_flag_is_in_the_manual():
    manual = MANUAL.read_text(encoding="utf-8")
    for command in command_names():
        for flag in flags_of(command).keys() - {"-h", "--help"}:
            assert flag in manual


@pytest.mark.parametrize("command", READERS)
def test_each_flag_is_a_keyword_of_the_reader(command):
    def sample(form):
        """A value that a flag of this form accepts, if it takes one."""
        if form.startswith("{"):
            return form.strip("{}").split(",")[:1]
        return {"": [], "NAME=HEADER": ["a=b"], "MARK": ["."]}.get(form, ["1"])

    scales = {"--window", "--frequency", "--block", "--tops"}
    given = set()
    for flag, form in flags_of(command).items():
        if flag in ("-h", "--help"):
            continue
        words = [command, "a.csv", flag, *sample(form)]
        if command == "log" and flag not in scales:  # it requires just one of them
            words += ["--window", "1"]
        given |= set(vars(parser().parse_args(words)))
    read = getattr(ti, READERS[command][0])
    assert given == {*inspect.signature(read).parameters, "command", "output", "plot"}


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
