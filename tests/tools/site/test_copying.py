"""What a reader copies from the site is code, and runs."""

import ast
import code
import contextlib
import json
import re
import warnings

import pytest

pytest.importorskip("papermill")

import matplotlib.pyplot as plt

from tests.support.reader import DESKTOP, tab, visit
from tools import notebooks

pytestmark = pytest.mark.slow

API = [name for name in notebooks.pages() if name.startswith("book/reference/api")]


@pytest.fixture
def page(browser):
    with tab(browser, DESKTOP, maths=False, permissions=("clipboard-read",)) as page:
        yield page


def copied(page, blocks):
    """What each block's button puts on the clipboard, even that of a folded block."""
    press = "button => { button.click(); return navigator.clipboard.readText() }"
    buttons = page.locator(f"article {blocks} .copybtn").element_handles()
    return [button.evaluate(press) for button in buttons]


def paste_at_the_prompt(text):
    """Compile it as Python's prompt does, line by line. Returns the statements."""
    statements, lines = [], []
    for line in [*text.split("\n"), ""]:
        lines.append(line)
        if code.compile_command("\n".join(lines)):
            statements += ast.parse("\n".join(lines)).body
            lines = []
    assert not lines
    return statements


@pytest.mark.parametrize("name", API)
def test_every_example_runs_as_it_is_copied(name, site, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    visit(page, site, name)
    shown = page.locator("article .doctest pre:visible").all_text_contents()
    texts = copied(page, ".doctest")
    assert len(texts) == len(shown) > 0
    for text, example in zip(texts, shown, strict=True):
        lines = [x[4:] for x in example.splitlines() if x[:4] in (">>> ", "... ")]
        assert [line for line in text.splitlines() if line] == lines
        assert len(paste_at_the_prompt(text)) == len(ast.parse(text).body)
        # An example may end by showing a refusal, and must then give that one.
        refusal = re.search(r"^Traceback.*\n[\w.]+: (.{20})", example, re.MULTILINE)
        with warnings.catch_warnings(), contextlib.ExitStack() as expected:
            if refusal:
                words = re.escape(refusal[1])
                expected.enter_context(pytest.raises(Exception, match=words))
            warnings.simplefilter("ignore")  # some examples are there to show one
            exec(text, {})
        plt.close("all")


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (
            ">>> for n in 1, 2:\n...     print(n)\n1\n... and 2\n>>> n\n2\n",
            "for n in 1, 2:\n    print(n)\n\nn",
        ),
        (
            "$ tiseis rock \\\n  --plot a.png\nname,vp0\n  1 row\n$ ls\na.png\n",
            "tiseis rock \\\n  --plot a.png\nls",
        ),
    ],
    ids=["python", "shell"],
)
def test_a_transcript_is_copied_without_its_output(shown, expected, site, page):
    visit(page, site, "book/reference/api-figures")
    block = page.locator("article .doctest .highlight").first
    block.locator("pre").evaluate(
        "(pre, text) => { pre.innerHTML = '<span class=gp></span>'; pre.append(text) }",
        shown,
    )
    for _ in range(2):
        block.hover()
        block.locator(".copybtn").click()
        assert page.evaluate("navigator.clipboard.readText()") == expected


def test_a_selection_leaves_out_the_prompts(site, page):
    visit(page, site, "book/reference/api-papers")
    block = page.locator("article .doctest pre", has_text="...  ").first
    block.select_text()
    page.keyboard.press("Control+C")
    text = page.evaluate("navigator.clipboard.readText()")
    assert text.startswith(("import ", "from "))
    assert not [line for line in text.splitlines() if line.startswith((">>>", "..."))]


def test_commands_and_cells_are_copied_as_they_were_written(site, page):
    name = "book/start/rerun-a-figure"
    visit(page, site, name)
    source = (notebooks.ROOT / f"{name}.md").read_text(encoding="utf-8")
    written = [part.partition("\n```")[0] for part in source.split("```bash\n")[1:]]
    assert copied(page, ".highlight-bash") == written != []

    name = "notebooks/thomsen/exact-speeds"
    visit(page, site, name)
    written = [
        "".join(cell["source"])
        for cell in json.loads(notebooks.source(name).read_bytes())["cells"]
        if cell["cell_type"] == "code"
        and "remove-input" not in cell["metadata"].get("tags", [])
    ]
    assert copied(page, ".cell_input") == written != []
