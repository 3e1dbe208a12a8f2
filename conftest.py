"""Set-up shared by the tests and by the examples in docstrings."""

import matplotlib
import pytest

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _examples_start_empty(request):
    """An example sees no name of its module, as when a reader copies it."""
    if isinstance(request.node, pytest.DoctestItem):
        request.node.dtest.globs.clear()
