"""The LaTeX of a small book, written as the PDF's is. It needs no LaTeX to run."""

import io
import re

import pytest

pytest.importorskip("sphinx_exercise")

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

CHAPTER = """
# Chapter {name}

({name}-theory)=
## Theory

```{{exercise}} First of {name}
:label: {name}-1
Question-{name}-1
```
```{{solution-start}} {name}-1
:label: {name}-1-solution
```
Answer-{name}-1, by [the theory](#{name}-theory).
```{{solution-end}}
```
```{{exercise}} Second, on $x^2$
:label: {name}-2
Question-{name}-2
```
```{{solution}} {name}-2
:label: {name}-2-solution
Answer-{name}-2
```
End-{name}, after {{ref}}`the check <{name}-check>`.

```{{container}} check
:name: {name}-check
Verified.
```

```{{table}} Caption-{name}
| x |
|---|
| 1 |
```
"""
GALLERY = """
# Gallery

## Figure 1

````{container} card-of
Its caption. See it in {ref}`the chapter <a-check>`.

```bash
tiseis figure a-check -o figures
```
````
"""
EXERCISES = ["a-1", "a-2", "b-1", "b-2"]


@pytest.fixture(scope="module")
def latex(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    (folder / "index.md").write_text(
        "# Book\n\nPreface\n\n```{toctree}\ng\na\nb\n```\n"
    )
    (folder / "g.md").write_text(GALLERY)
    for name in "ab":
        (folder / f"{name}.md").write_text(CHAPTER.format(name=name))
    settings = {
        "extensions": ["myst_parser", "sphinx_exercise", "tools.site.printing"],
        "myst_enable_extensions": ["dollarmath"],
        "exercise_style": "solution_follow_exercise",
    }
    out, warnings = folder / "_out", io.StringIO()
    with patch_docutils(), docutils_namespace():
        Sphinx(
            folder, None, out, out / "trees", "latex", settings, None, warnings
        ).build()
    assert warnings.getvalue() == ""
    (file,) = out.glob("*.tex")
    return file.read_text(encoding="utf-8").replace(r"\sphinxhyphen{}", "-")


def test_the_solutions_are_at_the_back_under_their_chapters(latex):
    words = r"(?:Question|Answer|End)-[\w-]+|solutionschapter|(?<=\*\{)Chapter \w"
    assert re.findall(words, latex) == [
        *("Question-a-1", "Question-a-2", "End-a"),
        *("Question-b-1", "Question-b-2", "End-b"),
        "solutionschapter",
        *("Chapter a", "Answer-a-1", "Answer-a-2"),
        *("Chapter b", "Answer-b-1", "Answer-b-2"),
    ]


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_and_its_solution_give_each_others_page(name, latex):
    boxes = latex.split(r"\begin{sphinxadmonition}")
    (question,) = (box for box in boxes if f"Question-{name}" in box)
    (answer,) = (box for box in boxes if f"Answer-{name}" in box)
    for here, there in ((question, answer), (answer, question)):
        (label,) = re.findall(r"\\pageref\*\{(.*?)\}", here)
        assert rf"\label{{{label}}}" in there
        assert latex.count(rf"\label{{{label}}}") == 1
    title = re.search(r"Exercise \d.*(?=\\seepage)", question)[0]
    assert f"Solution to {title}" in answer


def test_links_from_a_moved_solution_and_to_a_check_have_their_labels(latex):
    targets = re.findall(r"\\hyperref\[(\\detokenize\{.*?\})\]", latex)
    assert len(targets) == 5
    assert all(rf"\label{{{target}}}" in latex for target in targets)


def test_the_gallery_is_a_list_with_page_numbers(latex):
    (entry,) = (line for line in latex.splitlines() if "Its caption" in line)
    assert r"\pageref*{a:a-check}" in entry
    assert "Figure 1" not in latex


def test_a_caption_stays_on_the_page_of_its_table(latex):
    box = re.search(r"\\begin\{minipage\}.*?\\end\{minipage\}", latex, re.DOTALL)[0]
    assert "Caption-a" in box and r"\end{tabulary}" in box
