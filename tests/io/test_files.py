"""A file's bytes and its text: its encoding, and the limits on its size."""

import zipfile

import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note
from tests.support.messy import HEAD, ROCK, ROW, SHALE, assert_refused, assert_shale
from tiseis_lib._io import files


@pytest.mark.parametrize(
    ("content", "name", "rows"),
    [
        ("", "empty", []),
        (b"\xd0\xcf\x11\xe0", "Excel", []),
        ("x" * 1_000_001, "1,000,000", [1]),
    ],
    ids=["empty", "xls", "long line"],
)
def test_a_file_that_holds_no_table_is_refused(content, name, rows, saved):
    assert_refused(saved(content), "file", name, rows=rows)


@pytest.mark.parametrize(
    ("text", "kind", "name", "row"),
    [
        (f"{HEAD}\n{'a' * 200_000}{ROW}", "long cell", "131,072", 2),
        (HEAD + f"\n{ROW}" * 400 + "5" * 200_000, "long cell", "131,072", 401),
        (f'{HEAD}\n"' + f"{ROW}\n" * 20_000, "row", '"', 2),
    ],
    ids=["at the top", "far down", "open quote"],
)
def test_a_cell_that_is_too_long_is_refused(text, kind, name, row, tiseis):
    _, err = tiseis("rock a.txt", text, status=2)
    assert is_note(err.refusal, kind, name, f"row {row}", rows=[row])


def test_a_quotation_mark_in_a_comment_swallows_no_row(saved):
    report = ti.read_rocks(saved(ROCK + '# a,"3 inch\n' + "a," + SHALE))
    assert_shale(report)
    assert has_note(report.notices, "left out", "row 2", rows=[2])


def test_files_past_the_limit_are_refused(tmp_path, monkeypatch):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(500_000_001)
    assert_refused(path, "file", "500 MB")
    monkeypatch.setattr(files, "MOST_BYTES", 100_000)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(200_000))
    assert path.stat().st_size < files.MOST_BYTES  # until it is unpacked
    assert_refused(path, "file", "0.1 MB")


@pytest.mark.parametrize(
    "encoding", ["ascii", "cp1252", "utf-8", "utf-16-le", "utf-32"]
)
def test_the_whole_file_decides_its_encoding(encoding, tmp_path):
    last = "Sud" if encoding == "ascii" else "Süd"
    rows = "".join(f"{n},1875,826,.2,.1,.3,2000\n" for n in [*range(9000), last])
    (path := tmp_path / "a.csv").write_text(f"{ROCK}{rows}\x1a", encoding=encoding)
    assert ti.read_rocks(path).table["sample"].iloc[-1] == last
