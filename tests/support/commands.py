"""Running the data commands as a user does, in a folder of odd files."""

import io
import os
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tiseis_lib._cli import main


def odd(name):
    return (INPUTS / "odd" / name).read_text(encoding="utf-8")


def field_file(name):
    if "TISEIS_FIELD_DATA" not in os.environ:
        pytest.skip("TISEIS_FIELD_DATA does not name a folder of field data")
    return Path(os.environ["TISEIS_FIELD_DATA"], name)


@pytest.fixture
def tiseis(capsys, tmp_path, monkeypatch):
    """Gives the table, with bare names, and the notices. `text` goes to a.txt."""
    for folder in ti.example_file("lab.csv").parent, INPUTS, INPUTS / "odd":
        shutil.copytree(
            folder, tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile
        )
    monkeypatch.chdir(tmp_path)

    def run(line, text=None, status=0):
        if text is not None:
            Path("a.txt").write_text(text, encoding="utf-8")
        found = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert found == status, err
        if not out:
            return None, err
        table = pd.read_csv(io.StringIO(out), dtype={"note": str, "layer": str})
        return table.rename(columns=lambda header: header.split()[0]), err

    return run
