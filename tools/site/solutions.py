"""On paper nothing folds, so the solutions go to the back of the book."""

from docutils import nodes
from sphinx import addnodes
from sphinx_exercise.nodes import is_exercise_node, solution_node


def _latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def page_of(label: str) -> str:
    """LaTeX for "page 12", as a link."""
    return rf"\hyperref[{label}]{{page~\pageref*{{{label}}}}}"


def _take_solutions(node: nodes.Element) -> list[nodes.Element]:
    """Remove and return them. From the top down, since their `parent` may be wrong."""
    taken = []
    for child in list(node.children):
        if isinstance(child, solution_node):
            node.remove(child)
            taken.append(child)
        elif isinstance(child, nodes.Element):
            taken += _take_solutions(child)
    return taken


def _link(exercise: nodes.Element, solution: nodes.Element) -> None:
    """Give the solution its exercise's title, and each the other's page."""
    there, back = (f"{end}:{exercise['label']}" for end in ("solution", "question"))
    title = exercise[0]
    solution[0].children = []
    solution[0] += [nodes.Text("Solution to "), *title.deepcopy().children]
    # The labels stand in the titles, since a page may break just before one.
    for node, label, words, target in (
        (exercise, back, "solution on", there),
        (solution, there, "exercise on", back),
    ):
        node[0].insert(0, _latex(rf"\phantomsection\label{{{label}}}"))
        node[0] += _latex(rf"\seepage{{{words} {page_of(target)}}}")


def move_to_the_back(tree: nodes.document) -> None:
    """End the whole book's tree with the solutions, under their chapters' titles."""
    exercises = {node["label"]: node for node in tree.findall(is_exercise_node)}
    chapters = list(tree.findall(addnodes.start_of_file))
    tree += _latex("\n\\solutionschapter\n")
    for chapter in chapters:
        if solutions := _take_solutions(chapter):
            for solution in solutions:
                _link(exercises[solution["target_label"]], solution)
            title = chapter.next_node(nodes.title).deepcopy().children
            heading = nodes.inline("", "", _latex(r"\section*{"), *title, _latex("}"))
            # Sphinx resolves a link within a page by the file that it stands in.
            tree += addnodes.start_of_file(
                "", heading, *solutions, docname=chapter["docname"]
            )
