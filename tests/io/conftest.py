from tests.support.messy import saved  # noqa: F401 (a fixture)
