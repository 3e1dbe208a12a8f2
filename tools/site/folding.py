"""Solutions that stay folded in JupyterLab.

A stored solution has its source hidden. But JupyterLab previews the first line of such
a cell, and running it shows its prose or its output, even if that was hidden too. What
lies under a collapsed heading runs unseen, so here each solution gets a heading.
"""

import itertools
from collections.abc import Iterator
from typing import Any

Cell = dict[str, Any]


def _tagged(cell: Cell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])


def _with_text(cell: Cell, text: str) -> Cell:
    return {**cell, "source": text.splitlines(keepends=True)}


def _heading(text: str, cell_id: str, metadata: dict[str, Any]) -> Cell:
    return {
        "cell_type": "markdown",
        "id": cell_id,
        "metadata": metadata,
        "source": [text],
    }


def _titled(exercise: Cell) -> Cell:
    """The exercise with its bold title as a heading, which ends the fold above it."""
    title, _, body = "".join(exercise["source"]).partition("\n")
    return _with_text(exercise, f"### {title.strip('*')}\n{body}")


def _folded(solution: list[Cell]) -> Iterator[Cell]:
    """A collapsed heading, then the cells, still hidden for editors with no folds."""
    yield _heading(
        "#### Solution",
        f"{solution[0]['id']}-fold",
        {"jp-MarkdownHeadingCollapsed": True},
    )
    for cell in solution:
        text = "".join(cell["source"]).removeprefix("**Solution**").lstrip()
        if text:
            yield _with_text(cell, text)


def fold_solutions(cells: list[Cell]) -> list[Cell]:
    """A chapter's cells, with each solution alone under a collapsed heading."""
    runs = [
        list(run)
        for _, run in itertools.groupby(cells, lambda c: _tagged(c, "solution"))
    ]
    result: list[Cell] = []
    for run, after in itertools.zip_longest(runs, runs[1:]):
        if not _tagged(run[0], "solution"):
            result += [_titled(c) if _tagged(c, "exercise") else c for c in run]
            continue
        result += _folded(run)
        # A fold reaches to the next heading. The last one needs an end too, because
        # Run All selects the last cell, and JupyterLab unfolds what is selected.
        if not (after and _tagged(after[0], "exercise")):
            result.append(
                _heading("### End of the exercises", f"{run[0]['id']}-end", {})
            )
    return result
