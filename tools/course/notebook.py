"""One source, and the notebooks made from it: the student's and the solution."""

import copy
import functools
import re
import textwrap
from dataclasses import asdict, dataclass
from typing import Any

import nbformat
import numpy as np
from nbformat import NotebookNode

from . import Refusal
from .problems import Problem, draw, file_of, keyed_hash

# Names the draws of `problems` and the cell ids of the sources. Raise it when either
# changes, and keep the means to grade the formats before it.
FORMAT = 1
METADATA_KEY = "tiseis_course"
DATA_CELL = "data"
EXAMPLE_LINE = "%run ../example.py"

_STAMP = re.compile(
    r"tiseis coursework, format (\d{1,6}), seal (\w+), assignment ([\w-]+), "
    r"student <([^<>\n]+)>"
)
HIDDEN = re.compile(r"^#+ BEGIN HIDDEN TESTS\n(.*?)^#+ END HIDDEN TESTS", re.M | re.S)


@dataclass(frozen=True)
class Stamp:
    """Whose notebook this is. The seal shows which secret its data came from."""

    format: int
    seal: str
    assignment: str
    student: str

    @classmethod
    def issue(cls, assignment: str, student: str, secret: str) -> "Stamp":
        seal = keyed_hash(secret, "seal", assignment, student)[:4].hex()
        return cls(FORMAT, seal, assignment, student)

    @classmethod
    def find(cls, text: str) -> list["Stamp"]:
        """The stamps in a text. A data cell's outlives the notebook's metadata."""
        return [cls(int(number), *rest) for number, *rest in _STAMP.findall(text)]

    def is_sealed(self, secret: str) -> bool:
        return self.seal == self.issue(self.assignment, self.student, secret).seal

    def __str__(self) -> str:
        return (
            f"tiseis coursework, format {self.format}, seal {self.seal}, "
            f"assignment {self.assignment}, student <{self.student}>"
        )


def _plain(value: Any) -> Any:
    """Without numpy's types, whose spelling depends on its version."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def _python(value: Any) -> str:
    """Python's own spelling, but that NaN and infinity have none."""
    text_or_word = r"""('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")|\b(nan|inf)\b"""
    return re.sub(text_or_word, lambda m: m[1] or f"np.{m[2]}", repr(_plain(value)))


def data_code(problem: Problem) -> str:
    """A student's data, as Python that they can read."""
    lines = []
    for name, (value, meaning) in problem.data.items():
        comment = f"  # {meaning}" if meaning else ""
        if isinstance(value, np.ndarray) and value.dtype.kind not in "iuf":
            lines.append(f"{name} = np.array({_python(value)}){comment}")
        elif isinstance(value, np.ndarray) and value.ndim:
            items = list(map(_python, value))
            rows = (
                [f"{row}," for row in items] if value.ndim > 1 else [", ".join(items)]
            )
            body = textwrap.indent(
                "\n".join(textwrap.fill(r, 80) for r in rows), "    "
            )
            lines.append(f"{name} = np.array([{comment}\n{body}\n], dtype=float)")
        else:
            lines.append(f"{name} = {_python(value)}{comment}")
    return "\n".join(lines)


@functools.cache
def source(assignment: str) -> NotebookNode:
    """The nbgrader source, with its solutions and hidden tests. Do not modify it.

    An editor chooses cell ids itself, so each becomes the one given to nbgrader.
    """
    path = file_of(assignment, "source.ipynb")
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise Refusal(f"{path} is not a notebook: {error!s:.200}") from error
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    for place, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type == "code" and EXAMPLE_LINE in cell.source:
            cell.id = DATA_CELL
            cell.metadata.pop("nbgrader", None)
        named = cell.metadata.get("nbgrader", {}).get("grade_id")
        cell.id = named or cell.get("id") or f"cell-{place}"
        if not named and cell.id != DATA_CELL:  # read-only, so that it gets a checksum
            flags = {"grade": False, "solution": False, "locked": True, "task": False}
            own = flags | cell.metadata.get("nbgrader", {})
            own |= {"grade_id": cell.id, "schema_version": 3}
            cell.metadata.nbgrader = NotebookNode(own)
    return notebook


@functools.cache
def blank(assignment: str) -> NotebookNode:
    """The source after nbgrader has taken out what students must not see."""
    from nbgrader import preprocessors as steps  # slow to import

    notebook = copy.deepcopy(source(assignment))
    for step in (
        steps.LockCells,
        steps.ClearSolutions,
        steps.ClearOutput,
        steps.ClearHiddenTests,
        steps.ClearMarkScheme,
        steps.ComputeChecksums,
        steps.CheckCellMetadata,
    ):
        try:
            notebook, _ = step().preprocess(notebook, {})
        except (RuntimeError, nbformat.ValidationError) as error:
            raise Refusal(f"nbgrader refuses {assignment}: {error!s:.300}") from error
    return notebook


def hidden_tests(cell: NotebookNode) -> str:
    """The part of a source's cell that students do not see."""
    return "".join(HIDDEN.findall(cell.source))


def for_student(
    assignment: str, student: str, secret: str, *, solved: bool = False
) -> NotebookNode:
    """The notebook with one student's data: blank, or with the model answers."""
    notebook = copy.deepcopy(blank(assignment))
    stamp = Stamp.issue(assignment, student, secret)
    notebook.metadata[METADATA_KEY] = asdict(stamp)
    for cell in (cell for cell in notebook.cells if cell.id == DATA_CELL):
        cell.source = f"# {stamp}\n{data_code(draw(assignment, student, secret))}"
        cell.metadata.update(editable=False, deletable=False)
    if solved:
        solve(assignment, notebook)
    return notebook


def solve(assignment: str, notebook: NotebookNode) -> None:
    """Put the model answers into a student's notebook."""
    for cell, original in zip(notebook.cells, source(assignment).cells, strict=True):
        if role(cell) in ("code", "manual"):
            cell.source = original.source


def role(cell: NotebookNode) -> str:
    """What a cell of a source is: "test", "code", "manual" or "given"."""
    flags = cell.metadata.get("nbgrader", {})
    if flags.get("solution"):
        return "manual" if flags.get("grade") else "code"
    return "test" if flags.get("grade") else "given"


def points(cell: NotebookNode) -> float:
    """What a cell of a source is worth."""
    is_marked = role(cell) in ("test", "manual")
    return float(cell.metadata.nbgrader.get("points") or 0) if is_marked else 0.0


def out_of(assignment: str) -> float:
    """What the whole assignment is worth."""
    return sum(map(points, source(assignment).cells))


def heading(text: str) -> str:
    """The first line of a Markdown cell, without its # or its "(2 marks)"."""
    first = text.strip().partition("\n")[0].lstrip("# ")
    return re.sub(r" \([\d.]+ \w+\)\s*$", "", first)


def sections(assignment: str) -> dict[str, list[NotebookNode]]:
    """The cells of a source, by the heading that they stand under."""
    found: dict[str, list[NotebookNode]] = {}
    title = ""
    for cell in source(assignment).cells:
        if role(cell) == "given" and cell.cell_type == "markdown":
            title = heading(cell.source) if cell.source.startswith("#") else title
        found.setdefault(title, []).append(cell)
    return found


def rubric(prompt: str) -> str:
    """The rubric in the Markdown cell above a figure or a written answer."""
    return prompt.partition("**Rubric.**")[2].strip()


def title(assignment: str) -> str:
    """The notebook's first heading."""
    return heading(source(assignment).cells[0].source)
