"""The commands that the book shows run as they stand, in a folder that starts empty.

`test_install.py` runs the command-line page itself, on the installed package.
"""

import re
import shlex
from pathlib import Path

import pytest

import tiseis_lib as ti
from tests.support import manual
from tests.support.commands import command_names, help_of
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


def test_the_manual_names_every_example():
    for name in example_files():
        assert f"`{name}`" in manual.COMMAND_LINE
        assert f'"{name}"' in ti.example_file.__doc__


def test_the_examples_in_the_help_are_the_manuals():
    tested = manual.commands(manual.COMMAND_LINE)
    for name in "", *command_names():
        lines = help_of(name).partition("\nexample:\n")[2].splitlines()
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
    assert run(copied[0])[0] == 0 and list(Path("figures").iterdir())
    text = re.sub("<[^>]*>", "", (site / "book/start/gallery.html").read_text("utf-8"))
    lines = re.findall(r"tiseis (figure .* -o .*)", text)
    items = [parser().parse_args(shlex.split(line)).item for line in lines]
    assert sorted(items) == sorted(catalogue.items())
