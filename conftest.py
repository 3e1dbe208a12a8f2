"""Set-up shared by the tests and by the examples in docstrings."""

import gc

import matplotlib
import pytest

matplotlib.use("Agg")
gc.set_threshold(50_000)  # at Python's 700, a test that draws spends a fifth on garbage


@pytest.fixture(autouse=True)
def _examples_start_empty(request):
    """An example sees no name of its module, as when a reader copies it."""
    if isinstance(request.node, pytest.DoctestItem):
        request.node.dtest.globs.clear()
