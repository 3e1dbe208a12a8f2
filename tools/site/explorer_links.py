"""Links to the explorer, under each figure that it can show and on its gallery card."""

from docutils import nodes
from sphinx.application import Sphinx

from .cases import FIGURES, cases
from .explorer import PAGE

CARD = "card-for-"  # with a figure's id, the class of the words on its gallery card
_INVITATION = "Vary it in the explorer"


def _links(figure: str, explorer: str) -> list[nodes.paragraph]:
    """The line of links, if the figure has any."""
    line = nodes.paragraph(classes=["explore"])
    for i, case in enumerate(cases(figure)):
        if case.label:
            line += nodes.Text(" · " if i else f"{_INVITATION}: ")
        address = f"{explorer}?{case.query}#tiseis-explorer"
        line += nodes.reference(
            "", case.label or _INVITATION, refuri=address, internal=True
        )
    return [line] if line.children else []


def _add_links(app: Sphinx, tree: nodes.document, page: str) -> None:
    if app.builder.format != "html" or PAGE not in app.env.found_docs:
        return
    explorer = app.builder.get_relative_uri(page, PAGE)
    for figure in tree.findall(nodes.figure):
        for name in FIGURES.intersection(figure["names"]):
            figure.next_node(nodes.legend)[:0] = _links(name, explorer)
    for words in tree.findall(nodes.container):
        shown = (c.removeprefix(CARD) for c in words["classes"] if c.startswith(CARD))
        for name in FIGURES.intersection(shown):
            words[1:1] = _links(name, explorer)  # after the caption


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("doctree-resolved", _add_links)
    return {"parallel_read_safe": True}
