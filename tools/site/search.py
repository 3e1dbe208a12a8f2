"""The index for book/_static/search.js. It is a script, which a folder can load too."""

import functools
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from pylatexenc.latex2text import LatexNodes2Text
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import solution_node

from tiseis_lib.catalogue import paper_of, paper_order, title_of

from .. import notebooks

Entry = dict[str, Any]
# Links, lists of what the chapters hold, and answers that a search must not give away.
_SKIPPED_CLASSES = {"run-it", "card-of", "ledger", "cell_input", "cell_output"}
_SKIPPED_NODES = (solution_node, nodes.legend, nodes.raw, nodes.comment, addnodes.desc)
_MANUAL = 0.6  # what a mention in the manual counts for, against one in a chapter


@functools.cache
def _formula(latex: str) -> str:
    return LatexNodes2Text().latex_to_text(latex).replace("_", "")


def _text(node: nodes.Node) -> str:
    """The words that a reader sees, less any section within."""
    if isinstance(node, nodes.Text):
        return node.astext().replace("\n", " ")
    assert isinstance(node, nodes.Element)
    if isinstance(node, _SKIPPED_NODES) or _SKIPPED_CLASSES & set(node["classes"]):
        return ""
    if isinstance(node, nodes.math):
        return _formula(node.astext())
    if isinstance(node, nodes.math_block):
        tags = re.findall(r"\\tag\{(.*?)\}", node.astext())
        return "\n".join(f"Equation {tag} is here." for tag in tags)
    if "equation-map" in node["classes"]:
        rows = node.next_node(nodes.tbody).children
        return "\n".join(f"Equation {_text(row[0])}: {_text(row[1])}" for row in rows)
    if isinstance(node, addnodes.pending_xref) and node["reftype"] == "doc":
        return node.astext() if node["refexplicit"] else ""
    if isinstance(node, addnodes.download_reference):
        return ""
    parts = [_text(c) for c in node.children if not isinstance(c, nodes.section)]
    if isinstance(node, nodes.row | nodes.definition_list_item):
        return " · ".join(filter(None, parts))
    between = "" if isinstance(node, nodes.TextElement) else "\n"
    return between.join(filter(None, parts))


def _first_sentence(text: str) -> str:
    return re.split(r"(?<=[^A-Z][.?]) (?=[A-Z])|\n", text.strip())[0]


def _sections(tree: nodes.document) -> Iterator[Entry]:
    for section in tree.findall(nodes.section):
        title, _, text = _text(section).partition("\n")
        if text:
            anchor = "" if section.parent is tree else section["ids"][0]
            yield {"title": title, "anchor": anchor, "text": text}


def _terms(tree: nodes.document) -> Iterator[Entry]:
    """The glossary's entries. A word in italics is another name for its entry."""
    for glossary in tree.findall(addnodes.glossary):
        for item in glossary.findall(nodes.definition_list_item):
            terms = [term.astext() for term in item.findall(nodes.term)]
            halves = [half.rstrip(")") for t in terms for half in t.split(" (")]
            others = [word.astext() for word in item.findall(nodes.emphasis)]
            links = item.findall(addnodes.pending_xref)
            pages = [link["reftarget"] for link in links if link["reftype"] == "doc"]
            yield {
                "names": [*terms, *halves, *others],
                "line": _text(item.next_node(nodes.definition)).rpartition(" See ")[0],
                "pages": [f"{page.lstrip('/')}.html" for page in pages],
            }


def _objects(tree: nodes.document, link: str) -> Iterator[Entry]:
    for described in tree.findall(addnodes.desc):
        signature, content = described[0], described[-1]
        for name in signature["ids"][:1]:
            summary = content.next_node(nodes.paragraph)
            yield {
                "title": name.removeprefix("tiseis_lib."),
                "link": f"{link}#{name}",
                "line": _first_sentence(_text(summary)) if summary else "",
            }


def _figures(tree: nodes.document, link: str) -> Iterator[Entry]:
    """The tables and figures that a paper numbers."""
    for node in tree.findall(lambda n: isinstance(n, nodes.figure | nodes.table)):
        for name in filter(title_of, node["names"]):
            caption = node.next_node(nodes.caption) or node.next_node(nodes.title)
            yield {
                "id": name,
                "title": title_of(name),
                "part": paper_of(name),
                "link": f"{link}#{name}",
                "line": _first_sentence(_text(caption)),
            }


def _read(app: Sphinx, tree: nodes.document) -> None:
    """Keep what a page adds to the index, so that a rebuild need not read it again."""
    name = app.env.docname
    link, sections = f"{name}.html", list(_sections(tree))
    page = {
        "title": _text(tree.next_node(nodes.title)),
        "link": link,
        "line": sections[0]["text"].partition("\n")[0] if sections else "",
        "weight": 1 if notebooks.source(name).exists() else _MANUAL,
        "sections": sections,
    }
    app.env.metadata[name]["search"] = {
        "pages": [page],
        "terms": list(_terms(tree)),
        "objects": list(_objects(tree, link)),
        "figures": list(_figures(tree, link)),
    }


def _write(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    index: dict[str, list[Entry]] = {}
    for name, part in notebooks.parts().items():
        for kind, entries in app.env.metadata[name].get("search", {}).items():
            index.setdefault(kind, []).extend({"part": part, **e} for e in entries)
    index["figures"].sort(key=lambda figure: paper_order(figure["id"]))
    script = f"const tiseisIndex = {json.dumps(index, ensure_ascii=False)};\n"
    Path(app.outdir, "search-index.js").write_text(script, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, int]:
    """Connect the extension to Sphinx."""
    app.connect("doctree-read", _read)
    app.connect("build-finished", _write)
    # Raise env_version whenever `_read` changes, so that Sphinx reads every page again.
    return {"parallel_read_safe": True, "env_version": 1}
