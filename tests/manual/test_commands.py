"""The commands that the book shows run as they stand, in a folder that starts empty.

`test_install.py` runs the command-line page itself, on the installed package.
"""

import re
import shlex
from pathlib import Path

import pytest

import tiseis_lib as ti
from tests.support import manual
from tiseis_lib import catalogue
from tiseis_lib._cli import main
from tiseis_lib._cli.arguments import parser
from tiseis_lib._examples import example_files
from tiseis_lib.catalogue import _run

CHAPTERS = sorted(path.stem for path in manual.ROOT.glob("notebooks/your-data/*.ipynb"))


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
    assert contents(folder or "examples") == contents(manual.ROOT / "data/examples")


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


def test_the_manual_names_every_example():
    for name in example_files():
        assert f"`{name}`" in manual.COMMAND_LINE
        assert f'"{name}"' in ti.example_file.__doc__


def test_the_examples_in_the_help_are_the_manuals():
    (commands,) = (action.choices for action in parser()._actions if action.choices)
    tested = manual.commands(manual.COMMAND_LINE)
    for name, command in {"": parser(), **commands}.items():
        lines = command.format_help().partition("\nexample:\n")[2].splitlines()
        assert {line.strip() for line in lines} <= set(tested)
        assert any(f"tiseis {name}" in line for line in lines)


def test_the_install_pages_first_commands(run):
    page = (manual.ROOT / "book/start/install.md").read_text(encoding="utf-8")
    first, second = (c for c in manual.commands(page) if c.startswith("tiseis"))
    assert run(first)[0] == 0 and run(second)[1].startswith("sample,")


@pytest.mark.slow
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapters_commands(name, run):
    chapter = f"your-data/{name}"
    lines = manual.commands("".join(_run.cells(chapter)[0]["source"]))
    assert len(lines) >= 3
    for line in lines:
        program, *words = shlex.split(line)
        if program == "tiseis":
            status, _, err = run(line)
            assert status == 0, err
        else:  # notebooks/test_your_data.py runs each on a file through papermill
            assert (program, words[0]) == ("papermill", f"{name}.ipynb")
            given = dict(re.findall(r"-p (\w+) (\S+)", line))
            assert set(given) <= set(_run.defaults(chapter))
            assert Path(given["file"]).is_file()
        assert all(Path(file).stat().st_size for file in manual.outputs(line))


@pytest.mark.slow
def test_the_gallery_has_a_command_for_each_item(site, browser, run):
    copied = manual.copied(browser, site / "book/start/gallery.html", most=1)
    assert run(copied[0])[0] == 0 and contents("figures")
    text = re.sub("<[^>]*>", "", (site / "book/start/gallery.html").read_text("utf-8"))
    lines = re.findall(r"tiseis (figure .* -o .*)", text)
    items = [parser().parse_args(shlex.split(line)).item for line in lines]
    assert sorted(items) == sorted(catalogue.items())
