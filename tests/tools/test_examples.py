"""The script that makes the example files."""

import pytest

import tiseis_lib as ti
from tools import examples


@pytest.mark.parametrize("name", examples.MAKERS)
def test_the_examples_are_what_their_script_makes(name):
    lines = ti.example_file(name).read_text(encoding="utf-8").splitlines()
    assert lines == examples.MAKERS[name]() and lines[0].startswith("# Synthetic")
