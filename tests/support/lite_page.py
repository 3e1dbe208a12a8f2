"""A reader in JupyterLite."""

import time

NOTEBOOK = "jupyterapp.shell.currentWidget.context.model"
PATIENCE = 300_000  # ms, for Python to load or a chapter to run


def follow_the_link(page, chapter):
    """Go from the address of a chapter to its notebook."""
    page.goto(chapter)
    page.get_by_role("link", name="Run in your browser").click()
    page.wait_for_url("**/lite/**")


def loaded(page):
    """Wait until Python has loaded or has failed to, and give the bar's state."""
    bar = page.wait_for_selector(
        "#tiseis-bar[data-state]:not([data-state='loading'])", timeout=PATIENCE
    )
    return bar.get_attribute("data-state")


def set_cells(page, *cells):
    """Put these cells, each a kind and a text, in place of the notebook's."""
    page.evaluate(
        f"""cells => {{
            const shared = {NOTEBOOK}.sharedModel, old = shared.cells.length;
            shared.insertCells(old, cells);
            shared.deleteCellRange(0, old);
        }}""",
        [{"cell_type": kind, "source": text} for kind, text in cells],
    )


def wait_until_saved(page, text):
    """Wait until the browser's own copy of the notebook has this text."""
    path = "jupyterapp.shell.currentWidget.context.path"
    stored = f"jupyterapp.serviceManager.contents.get({path}, {{content: true}})"
    deadline = time.monotonic() + 30
    while text not in str(page.evaluate(stored)):
        assert time.monotonic() < deadline, "the notebook did not save itself"
        page.wait_for_timeout(200)


def run_all(page):
    """Run every cell, and give the outputs. No cell may fail or be skipped.

    It may warn: matplotlib can do so in Pyodide, as it lists its fonts.
    """
    page.evaluate("void jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate(
        """window.ended = false;
        void jupyterapp.commands.execute('notebook:run-all-cells')
            .finally(() => { window.ended = true })"""
    )
    page.wait_for_function("window.ended", timeout=PATIENCE)
    cells = page.evaluate(f"{NOTEBOOK}.toJSON().cells")
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    faults = [o for o in outputs if o["output_type"] == "error"]
    assert not faults, faults
    assert all(cell["execution_count"] for cell in code)
    return outputs
