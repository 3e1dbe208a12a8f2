import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes some text to a file, and gives its path."""

    def save(text):
        (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
        return path

    return save
