"""Run one of the book's notebooks in this process, with no Jupyter."""

import contextlib
import io
import json
from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any

import matplotlib.pyplot as plt

from ..book._markdown import Record, listener


def cells(chapter: str) -> list[dict[str, Any]]:
    """The cells of a chapter, such as ``"thomsen/moveout"``, from the package."""
    notebook = files("tiseis_lib._notebooks").joinpath(f"{chapter}.ipynb")
    return json.loads(notebook.read_text(encoding="utf-8"))["cells"]


def defaults(chapter: str) -> dict[str, Any]:
    """The chapter's parameters, but for ``output_dir``, and their default values."""
    values: dict[str, Any] = {}
    (cell,) = filter(_holds_parameters, cells(chapter))
    exec("".join(cell["source"]), {}, values)
    del values["output_dir"]
    return values


def run(
    chapter: str, parameters: Mapping[str, Any], listen: Callable[[Record], None]
) -> dict[str, Any]:
    """Run the cells in order, and return their variables.

    Nothing is shown or saved. `listen` gets a record of each thing that the page would
    show, and of each cell's fixed text or printing. It may raise to end the run.
    """
    variables: dict[str, Any] = {"__name__": "__main__"}
    token = listener.set(listen)
    try:
        with plt.rc_context():
            for number, cell in enumerate(cells(chapter)):
                source = "".join(cell["source"])
                if cell["cell_type"] != "code":
                    listen({"kind": "fixed", "text": source})
                    continue
                code = compile(source, f"<{chapter}, cell {number}>", "exec")
                with contextlib.redirect_stdout(io.StringIO()) as printed:
                    exec(code, variables)
                if text := printed.getvalue():
                    listen({"kind": "printed", "text": text})
                if _holds_parameters(cell):
                    variables.update(parameters)
    finally:
        listener.reset(token)
    return variables


def _holds_parameters(cell: dict[str, Any]) -> bool:
    return "parameters" in cell["metadata"].get("tags", [])
