"""The encoding of a file."""

import pytest

import tiseis_lib as ti

HEADER = "sample,vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)\n"


@pytest.mark.parametrize(
    "encoding", ["ascii", "cp1252", "utf-8", "utf-16-le", "utf-32"]
)
def test_the_whole_file_decides_its_encoding(encoding, tmp_path):
    last = "Sud" if encoding == "ascii" else "Süd"
    rows = "".join(f"{n},1875,826,.2,.1,.3,2000\n" for n in [*range(9000), last])
    (path := tmp_path / "a.csv").write_text(f"{HEADER}{rows}\x1a", encoding=encoding)
    assert ti.read_rocks(path).table["sample"].iloc[-1] == last
