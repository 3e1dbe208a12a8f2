"""Running the data commands as a user does, in a folder of odd files."""

import contextlib
import io
import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tiseis_lib import _cli
from tiseis_lib._notes import kind_of


def odd(name):
    return (INPUTS / "odd" / name).read_text(encoding="utf-8")


def edited(name, changes):
    """The text of an odd file, with each key of `changes` replaced by its value."""
    text = odd(name)
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


def field_file(name):
    if "TISEIS_FIELD_DATA" not in os.environ:
        pytest.skip("TISEIS_FIELD_DATA does not name a folder of field data")
    return Path(os.environ["TISEIS_FIELD_DATA"], name)


def unix_lists(file):
    """Each name in a file for Seismic Unix, with its numbers."""
    lines = (line.split("=") for line in Path(file).read_text().splitlines())
    return [(name, [float(x) for x in values.split(",")]) for name, values in lines]


def help_of(command=""):
    """What ``tiseis COMMAND --help`` prints."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert _cli.main([*command.split(), "--help"]) == 0
    return out.getvalue()


def command_names():
    """The commands that ``tiseis --help`` lists."""
    return re.findall(r"^    (\w+)", help_of(), flags=re.M)


def is_note(note, kind, *names, rows=None):
    """Whether a note is of this kind, is about just these rows, and has these names.

    A name is a value, a column or a flag. It is never a phrase of the wording.
    """
    return (
        kind_of(note) == kind
        and (rows is None or note.rows == tuple(rows))
        and mentions(note, *names)
    )


def mentions(text, *names):
    """Whether it has each name whole, so that neither 999 nor 99.5 passes for 99."""
    patterns = (rf"(?<!\w)(?<!\d\.){re.escape(name)}(?!\w|\.\d)" for name in names)
    return all(re.search(pattern, text) for pattern in patterns)


def has_note(notes, kind, *names, rows=None):
    return any(is_note(note, kind, *names, rows=rows) for note in notes)


def refusal_of(read, *args, **options):
    """The note with which a call refuses."""
    with pytest.raises(ValueError) as caught:
        read(*args, **options)
    return caught.value.args[0]


class Told(str):
    """The text of standard error, with the notes behind it, which know their kinds."""

    notices = ()
    refusal = None


@pytest.fixture
def tiseis(capsys, tmp_path, monkeypatch):
    """Gives the table and what was `Told`. `text` goes to a.txt.

    The table's headers are bare names, unless `units` is true.
    """
    for folder in ti.example_file("lab.csv").parent, INPUTS, INPUTS / "odd":
        shutil.copytree(
            folder, tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile
        )
    monkeypatch.chdir(tmp_path)
    notices, refusals, tell = [], [], _cli._tell

    def listen(message):
        # A refusal is told as plain text, while its exception is being handled.
        if isinstance(error := sys.exception(), ValueError):
            refusals.append(error.args[0])
        else:
            notices.append(message)
        tell(message)

    monkeypatch.setattr(_cli, "_tell", listen)

    def run(line, text=None, status=0, units=False):
        if text is not None:
            Path("a.txt").write_text(text, encoding="utf-8")
        notices.clear()
        refusals.clear()
        found = _cli.main(shlex.split(line))
        out, err = capsys.readouterr()
        assert found == status and not (status and out), err
        assert all(str(note) in err for note in notices + refusals)
        told = Told(err)
        told.notices, told.refusal = tuple(notices), next(iter(refusals), None)
        if not out:
            return None, told
        table = pd.read_csv(io.StringIO(out), dtype={"note": str, "layer": str})
        return table if units else table.rename(columns=lambda h: h.split()[0]), told

    return run
