"""The synthetic files that the book's chapters read."""

from importlib.resources import files
from pathlib import Path

from ._physics.inputs import choose


def example_file(name: str) -> Path:
    """The path of one of the package's example files, all of which are synthetic.

    They are ``"rocks.csv"``, ``"stiffness.txt"``, ``"lab.csv"``, ``"bench.csv"``,
    ``"well.las"``, ``"tops.csv"``, ``"overburden.csv"``, ``"model.csv"``,
    ``"picks.csv"`` and ``"picks-svsv.csv"``.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.example_file("lab.csv").read_text().startswith("# Synthetic")
    True
    """
    folder = Path(str(files("tiseis_lib.data").joinpath("examples")))
    choose("example", name, sorted(path.name for path in folder.iterdir()))
    return folder / name
