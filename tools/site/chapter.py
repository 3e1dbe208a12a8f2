"""An executed notebook, rewritten for the site.

The stored notebooks use plain Markdown only, so that they read well in JupyterLab.
Here the outputs of `tiseis_lib.book.Page`, and the cells tagged `exercise` or
`solution`, become the MyST directives that give them numbers, anchors and downloads.
"""

import collections
import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from .. import notebooks
from . import addresses, lite

Cell = dict[str, Any]
_FOLDER = "/_build/figures"


def directive(kind: str, argument: str = "", body: str = "", **options: Any) -> str:
    """A MyST directive, fenced deeply enough for whatever its body holds."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", body))])
    if "`" in argument:
        fence = "~~~~"
    lines = [f":{key.rstrip('_')}: {value}" for key, value in options.items() if value]
    lines += ["", body] if body else []
    return "\n".join([f"{fence}{{{kind}}} {argument}", *lines, fence])


def downloads(name: str, *suffixes: str) -> str:
    """Links that download the saved files of a table or figure."""
    return " · ".join(
        f"{{download}}`{s.upper()} <{_FOLDER}/{name}.{s}>`" for s in suffixes
    )


def erratum_label(item: str) -> str:
    """What a link to this item's entry on the errata page points to."""
    return f"erratum-{item}"


def _markdown_cell(text: str) -> Cell:
    # Sphinx puts $$…$$ in an environment that forbids the papers' numbers, \tag{…}.
    text = re.sub(
        r"^\$\$\n([^$]*\\tag[^$]*)\n\$\$$",
        lambda match: f"\\begin{{equation*}}\n{match[1]}\n\\end{{equation*}}",
        text,
        flags=re.MULTILINE,
    )
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def _fold_label(cell: Cell) -> Cell:
    """A folded cell opens with a comment on what it does, which labels the fold."""
    first_line = "".join(cell["source"]).partition("\n")[0]
    if "hide-input" not in _tags(cell) or not first_line.startswith("# "):
        return {}
    label = f"Code: {first_line.removeprefix('# ').rstrip('.')}"
    return {"mystnb": {"code_prompt_show": label, "code_prompt_hide": label}}


def _is_ours(output: Cell) -> bool:
    return "tiseis" in output.get("metadata", {}) or "text/markdown" in output.get(
        "data", {}
    )


def _records(cells: list[Cell]) -> Iterator[Cell]:
    """What `Page` has recorded, each with the heading under which it stands."""
    section = ""
    for cell in cells:
        if cell["cell_type"] == "markdown":
            headings = re.findall(r"^##+ (.*)", "".join(cell["source"]), re.MULTILINE)
            section = headings[-1] if headings else section
        for output in cell.get("outputs", []):
            if record := output.get("metadata", {}).get("tiseis"):
                record["section"] = section
                yield record


class Chapter:
    """One executed notebook, and the records that its outputs carry."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.slug = name.removeprefix("notebooks/").replace("/", "-")
        self.notebook = json.loads(notebooks.executed(name).read_text(encoding="utf-8"))
        self.cells = [
            c for c in self.notebook["cells"] if "injected-parameters" not in _tags(c)
        ]
        self.title = "".join(self.cells[0]["source"]).splitlines()[0].lstrip("# ")
        self.records = list(_records(self.cells))
        seen: collections.Counter[str] = collections.Counter()
        for record in self.checks():
            item = record["entries"][0]["item"]
            seen[item] += 1
            record["anchor"] = f"check-{self.slug}-{item}-{seen[item]}"

    def checks(self) -> list[Cell]:
        """The records that hold ledger entries."""
        return [record for record in self.records if record.get("entries")]

    def shown(self) -> list[Cell]:
        """The records of the figures, the animations and the named tables."""
        return [r for r in self.records if r.get("name") and "caption" in r]

    def for_sphinx(self) -> str:
        """The notebook's JSON, with its records and exercises as directives."""
        cells: list[Cell] = []
        exercise = 0
        for solved, group in itertools.groupby(
            self.cells, lambda c: "solution" in _tags(c)
        ):
            run = list(group)
            if solved:
                label = f"exercise-{self.slug}-{exercise}"
                run[0]["source"] = "".join(run[0]["source"]).removeprefix(
                    "**Solution**"
                )
                run.insert(
                    0,
                    _markdown_cell(
                        directive(
                            "solution-start",
                            label,
                            class_="dropdown",
                            label=f"{label}-solution",
                        )
                    ),
                )
                run.append(_markdown_cell(directive("solution-end")))
            for cell in run:
                if "exercise" in _tags(cell):
                    exercise += 1
                    title, _, body = "".join(cell["source"]).partition("\n")
                    title = title.strip("*").removeprefix("Exercise:").strip()
                    cell["source"] = directive(
                        "exercise",
                        title,
                        body,
                        label=f"exercise-{self.slug}-{exercise}",
                    )
                cells.extend(self._split(cell))
        heading, _, opening = cells[0]["source"].partition("\n")
        cells[0]["source"] = f"{heading}\n\n{self._how_to_run()}\n{opening}"
        for number, cell in enumerate(cells):
            cell["id"] = f"cell-{number}"
        return json.dumps({**self.notebook, "cells": cells})

    def _split(self, cell: Cell) -> Iterator[Cell]:
        """The cell, with each output of a `Page` moved to a Markdown cell after it."""
        if cell["cell_type"] != "code":
            yield _markdown_cell("".join(cell["source"]))
            return
        yield {
            **cell,
            "metadata": {**cell["metadata"], **_fold_label(cell)},
            "outputs": list(
                itertools.takewhile(lambda o: not _is_ours(o), cell["outputs"])
            ),
        }
        rest = itertools.dropwhile(lambda o: not _is_ours(o), cell["outputs"])
        for output in rest:
            if not _is_ours(output):
                yield {
                    **cell,
                    "metadata": {"tags": ["remove-input"]},
                    "outputs": [output],
                }
            elif text := "".join(output["data"].get("text/markdown", "")):
                yield _markdown_cell(
                    _as_myst(text, output["metadata"].get("tiseis", {}))
                )

    def _how_to_run(self) -> str:
        """The line of links under the chapter's title."""
        links = [f"{{download}}`Download the notebook </{self.name}.ipynb>`"]
        if lite.is_on():
            address = lite.address(self.name)
            links.insert(0, f'<a class="lite" href="{address}">Run in your browser</a>')
        if binder := addresses.binder(self.name):
            links.append(f"[Open on Binder]({binder})")
        links.append("{doc}`Help </book/start/install>`")
        return directive("container", "run-it", " ".join(links))


def _as_myst(text: str, record: Cell) -> str:
    kind, name = record.get("kind"), record.get("name") or ""
    alt = json.dumps(record.get("alt"), ensure_ascii=False)
    if kind == "figure":
        body = f"{record['caption']}\n\n{downloads(name, 'png', 'pdf', 'csv')}"
        return directive(
            "figure", f"{_FOLDER}/{name}.*", body,
            name=name, alt=alt, width=f"{record['width']}px", align="center",
        )  # fmt: skip
    if kind == "animation":
        image = directive(
            "image",
            f"{_FOLDER}/{name}.gif",
            alt=alt,
            align="center",
        )
        folded = directive(
            "admonition",
            "Play the animation",
            f"{image}\n\n{record['caption']}",
            class_="dropdown",
        )
        return directive(
            "container", "animation", directive("only", "html", folded), name=name
        )
    if kind == "table":
        caption = record["caption"] + (f" {downloads(name, 'csv')}" if name else "")
        return directive(
            "table",
            caption,
            record["body"],
            name=name,
            class_=record["sortable"] and "sortable",
        )
    if kind == "check":
        if (count := len(record["entries"])) > 3:
            verdict, _, table = text.partition("\n\n")
            text = (
                f"{verdict}\n\n{directive('dropdown', f'{count} comparisons', table)}"
            )
        verdict = record["entries"][0]["verdict"] if record["entries"] else "verified"
        if verdict == "corrected":
            label = erratum_label(record["entries"][0]["item"])
            text += f"\n\nThis is one of {{ref}}`the errata <{label}>`."
        return directive(
            "container", f"check {verdict}", text, name=record.get("anchor")
        )
    return text
