"""The synthetic files that the book's chapters and the manual's commands read."""

from importlib.resources import files
from pathlib import Path

from ._base.inputs import choose

FOLDER = "examples"  # where `tiseis examples` writes them, and the manual reads them


def example_files() -> dict[str, Path]:
    """Each example's name, and its path in the package."""
    folder = Path(str(files("tiseis_lib.data").joinpath("examples")))
    return {path.name: path for path in sorted(folder.iterdir())}


def cure_for_missing(file: str | Path) -> str:
    """How to get a file that was not found, if it is an example. Else nothing."""
    path = Path(file)
    is_example = path.parent == Path(FOLDER) and path.name in example_files()
    return "Write the example files with: tiseis examples" if is_example else ""


def example_file(name: str) -> Path:
    """The path of one of the package's example files, all of which are synthetic.

    The command ``tiseis examples`` writes copies of them into a folder.

    Parameters
    ----------
    name
        ``"rocks.csv"``, ``"stiffness.txt"``, ``"lab.csv"``, ``"bench.csv"``,
        ``"well.las"``, ``"tops.csv"``, ``"overburden.csv"``, ``"model.csv"``,
        ``"picks.csv"`` or ``"picks-svsv.csv"``.

    Returns
    -------
    pathlib.Path
        The file inside the installed package. Edit only a copy.

    See Also
    --------
    read_rocks, read_lab, read_log, read_model, read_picks

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.example_file("lab.csv").read_text().startswith("# Synthetic")
    True
    """
    paths = example_files()
    choose("example", name, paths)
    return paths[name]
