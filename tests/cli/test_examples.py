"""``tiseis examples`` writes the example files, and replaces none of the reader's."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support import ROOT
from tiseis_lib._cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(shlex.split(line)[1:]), *capsys.readouterr())


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize("folder", ["", "new/my files"])
def test_the_examples_are_written_whole(folder, run):
    status, out, err = run(f"tiseis examples {folder and shlex.quote(folder)}")
    assert (status, out) == (0, "") and "well.las" in err and "kept" not in err
    assert contents(folder or "examples") == contents(ROOT / "data/examples")


def test_a_second_run_adds_what_is_missing_and_replaces_nothing(run):
    run("tiseis examples")
    assert "nothing to write" in run("tiseis examples")[2]
    Path("examples/lab.csv").write_text("mine")
    Path("examples/notes.txt").write_text("mine too")
    expected = contents("examples")
    Path("examples/tops.csv").unlink()
    status, _, err = run("tiseis examples")
    assert status == 0 and contents("examples") == expected
    wrote, kept = err.splitlines()
    assert wrote.endswith(": tops.csv") and "kept your examples/lab.csv" in kept


def test_a_link_or_a_folder_under_an_examples_name_is_left_alone(run):
    Path("examples/well.las").mkdir(parents=True)
    Path("examples/lab.csv").symlink_to("../gone.csv")
    status, _, err = run("tiseis examples")
    assert (status, err.count("kept your")) == (0, 2)
    assert not Path("gone.csv").exists()


@pytest.mark.parametrize("folder", ["taken", "taken/inside"])
def test_a_file_in_the_folders_place_is_refused(folder, run):
    Path("taken").write_text("mine")
    status, _, err = run(f"tiseis examples {folder}")
    assert status == 2 and re.search(f"{folder}.* not a (folder|directory)", err, re.I)
    assert contents(".") == {"taken": b"mine"}


@pytest.mark.parametrize(
    ("line", "is_example"),
    [
        ("lab examples/lab.csv", True),
        ("figure daley-fig1 --rock 'examples/rocks.csv#oil shale C'", True),
        ("lab examples/mine.csv", False),
        ("lab lab.csv", False),
    ],
)
def test_a_reader_who_skipped_the_first_step_is_sent_to_it(line, is_example, run):
    status, _, err = run(f"tiseis {line}")
    assert status == 2 and ("tiseis examples" in err) == is_example
