"""Set-up shared by the tests and by the examples in docstrings."""

import matplotlib
import pytest

import tiseis_lib

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def _library_as_ti(doctest_namespace):
    doctest_namespace["ti"] = tiseis_lib
