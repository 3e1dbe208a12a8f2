"""What changes when the book is typeset on paper."""

import itertools
import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from .. import notebooks
from . import solutions

# How many characters fit across the page in each size of type.
_ACROSS = {r"\small": 95, r"\footnotesize": 108, r"\scriptsize": 124}
_GUTTER = 3  # characters between columns


def _latex(text: str) -> nodes.raw:
    return nodes.raw("", f"\n{text}\n", format="latex")


def _drop_what_needs_a_screen(tree: nodes.document) -> None:
    """Download links, and the code that the site folds away."""
    for node in list(tree.findall(nodes.Element)):
        parent, classes = node.parent, node.get("classes", [])
        is_folded = "cell_input" in classes and "tag_hide-input" in parent["classes"]
        is_download = isinstance(node, nodes.legend | addnodes.download_reference)
        if (
            is_folded
            or is_download
            or {"run-it", "thumbnail", "takeaway"} & set(classes)
        ):
            parent.remove(node)


def _add_parts(tree: nodes.document) -> None:
    """The captions of `_toc.yml` become parts, and the front page a preface."""
    parts = notebooks.parts()
    captions = {
        next(names): part for part, names in itertools.groupby(parts, parts.get)
    }
    for start in tree.findall(addnodes.start_of_file):
        if caption := captions.get(start["docname"]):
            start.insert(0, _latex(rf"\part{{{caption}}}"))
    (front,) = (node for node in tree.children if isinstance(node, nodes.section))
    front.insert(1, _latex(r"\chapter*{About this book}"))
    for section in [n for n in front.children if isinstance(n, nodes.section)]:
        title, *body = section.children
        section.replace_self(
            nodes.container("", _latex(rf"\section*{{{title.astext()}}}"), *body)
        )


def _list_the_gallery(tree: nodes.document, labels: dict[str, tuple[str, str]]) -> None:
    """Without its picture a card is one entry of a list, which gives the page."""
    for card in list(tree.findall(nodes.container)):
        if "card-of" not in card["classes"]:
            continue
        caption = card.next_node(nodes.paragraph)
        item = card.next_node(nodes.literal_block).astext().split()[2]
        label = ":".join(labels[item])
        page = rf"\seepage{{{solutions.page_of(label)}}}"
        entry = nodes.paragraph("", "", nodes.literal(text=item), nodes.Text(" "))
        entry += [*caption.children, nodes.raw("", page, format="latex")]
        section = card.parent
        section.parent.replace(section, entry)


def _label_containers(tree: nodes.document) -> None:
    """Sphinx writes no label for a container, so a link to a check would be dead."""
    for node in list(tree.findall(nodes.container)):
        if node["ids"]:
            node.insert(0, nodes.inline("", "", nodes.target(ids=node["ids"])))


def _widths(cell: Any) -> tuple[float, float]:
    """Roughly, in characters: the longest word, and the whole text on one line."""
    words: list[float] = []
    for text in cell.findall(nodes.Text):
        if isinstance(text.parent, nodes.math):
            words.append(0.45 * len(text) + 1)
        else:
            scale = 1.35 if isinstance(text.parent, nodes.literal) else 1.1
            words += [scale * len(word) for word in re.split(r"[\s_-]", text)]
    return max(words, default=1), sum(words) + len(words) - 1


def _fit(table: nodes.table) -> None:
    """Choose the size of type and the widths of the columns, so that a table fits."""
    rows = [
        [_widths(cell) for cell in row.children] for row in table.findall(nodes.row)
    ]
    columns = list(zip(*rows, strict=True))
    least = [max(word for word, _ in column) + _GUTTER for column in columns]
    most = [max(line for _, line in column) + _GUTTER for column in columns]
    wanted = sum(min(a + 8, b) for a, b in zip(least, most, strict=True))
    size = next((s for s, fit in _ACROSS.items() if wanted <= fit), r"\scriptsize")
    sideways = sum(least) > _ACROSS[size]
    across = _ACROSS[size] * (1.4 if sideways else 1)
    if sum(most) > across or "longtable" in table["classes"] or len(rows) > 20:
        # Share the spare room among the columns whose text would wrap.
        needs = [max(b - a, 0) ** 0.7 + 0.1 for a, b in zip(least, most, strict=True)]
        spare = max(across - sum(least), 0) / sum(needs)
        for spec, a, need in zip(
            table.findall(nodes.colspec), least, needs, strict=True
        ):
            spec["colwidth"] = round(10 * (a + spare * need))
        table["classes"] += ["colwidths-given"] + ["longtable"] * (len(rows) > 12)
    begin, end = (r"\begin{landscape}", r"\end{landscape}") if sideways else ("", "")
    if table.next_node(nodes.title) and "longtable" not in table["classes"]:
        # Keep the caption on the page of its table.
        begin += r"\par\smallskip\noindent\begin{minipage}{\linewidth}"
        end = r"\end{minipage}\par\smallskip" + end
    index = table.parent.index(table)
    table.parent.insert(index + 1, _latex(rf"\endgroup{end}"))
    table.parent.insert(index, _latex(rf"{begin}\begingroup{size}"))


def _for_print(app: Sphinx, tree: nodes.document, name: str) -> None:
    if app.builder.format == "latex":
        _drop_what_needs_a_screen(tree)
        _list_the_gallery(tree, app.env.domaindata["std"]["anonlabels"])
        _add_parts(tree)
        _label_containers(tree)
        solutions.move_to_the_back(tree)
        for table in list(tree.findall(nodes.table)):
            _fit(table)


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("doctree-resolved", _for_print)
    return {"parallel_read_safe": True}
