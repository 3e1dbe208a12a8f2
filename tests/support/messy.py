"""Small tables of each kind, and the many ways in which people save or spoil them."""

import csv
import io

import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.commands import is_note, refusal_of

# Dog Creek shale under its header: in full and without a name, and then in short.
ROCK = "sample,vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)\n"
SHALE = "1875,826,0.225,0.1,0.345,2000\n"
HEAD, ROW = "name,vp0,vs0,eps", "a,1875,826,.225"

# For each reader: its options, the names, their units, and the rows.
TABLES = {
    "lab": (
        {},
        ["sample", "density", "Vp0", "Vp45", "Vp90", "Vs0", "Vsh90"],
        ["", "kg/m3", "m/s", "m/s", "m/s", "m/s", "m/s"],
        [
            ["007", 2000, 1875, 2031.22, 2257.8, 826, 1073.8],
            ["Süd, 2", 2500, 3368, 3437.23, 3720.08, 1829, None],
        ],
    ),
    "rocks": (
        {},
        ["sample", "vp0", "vs0", "epsilon", "delta", "gamma", "rho"],
        ["", "km/s", "km/s", "", "", "", "g/cm3"],
        [
            ["NA", 1.875, 0.826, 0.225, 0.1, 0.345, 2],
            ["<b>$1", 3.368, 1.829, 0.11, -0.035, None, 2.5],
        ],
    ),
    "log": (
        {"window": 1.0},
        ["depth", "DTCO", "DTSM", "RHOB"],
        ["ft", "us/ft", "us/ft", "kg/m3"],
        [
            [998.25 + i / 2, 100 - 30 * (i % 2), None if i == 5 else 220.5, 2300 + i]
            for i in range(8)
        ],
    ),
    "picks": (
        {"method": "alkhalifah_tsvankin"},
        ["offset", "time"],
        ["m", "ms"],
        [[500, 1093.81], [-1000, 1169.077], [1500, 1280.358], [2000, 1417.187]],
    ),
}


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(content):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def assert_shale(report, row=0):
    found = report.table.loc[row, ROCK.strip().split(",")[1:]].to_numpy(float)
    assert found == pytest.approx([1875, 826, 0.225, 0.1, 0.345, 2000], rel=1e-4)


def assert_refused(path, kind, *names, rows=None):
    """The refusal of a file of rocks, which must name the file first."""
    refusal = refusal_of(ti.read_rocks, path)
    assert refusal.startswith(str(path)), refusal
    assert is_note(refusal, kind, *names, rows=rows), (refusal.kind, refusal)
    return refusal


def lines(c, between=",", keep=lambda i, j: True, gap=""):
    """A 6 × 6 matrix as text, with `gap` for each entry that is not kept."""
    six = range(6)
    rows = ([f"{c[i, j]:.6f}" if keep(i, j) else gap for j in six] for i in six)
    return "\n".join(map(between.join, rows)) + "\n"


def beside(text, words):
    """The text, with words to the right of its first line."""
    return text.replace("\n", f",,{words}\n", 1)


def same(found, rock):
    assert_allclose(found.stiffness, rock.stiffness, rtol=0, atol=1e3)
    assert found.rho == pytest.approx(rock.rho)


def read(kind, path):
    return getattr(ti, f"read_{kind}")(path, **TABLES[kind][0])


def plain(kind):
    """The table as a clean CSV file."""
    _, names, units, rows = TABLES[kind]
    text = io.StringIO()
    header = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=True)]
    csv.writer(text).writerows([header, *rows])
    return text.getvalue().encode()


def resaved(kind, rng):
    """The same table in a random style, which must give the same result."""
    _, names, units, rows = TABLES[kind]
    delimiter, point = rng.choice([",.", ";,", ";.", "\t.", "\t,", ",,"])
    thousands = rng.choice(["", "", " ", "\xa0", "'", {".": ",", ",": "."}[point]])
    missing = rng.choice(["", "NA", "n/a", "-", "–", "N.A.", f"-999{point}25", "NaN"])

    def cell(value):
        if value is None or isinstance(value, str):
            return missing if value is None else value
        return f"{value:,}".translate({ord(","): thousands, ord("."): point})

    case = rng.choice([str, str.upper, str.lower, str.title])
    form = rng.choice(
        ["{} ({})", "{}[{}]", " {} / {} ", "{}, {}", "{}_{}", "{} in {}", ""]
    )
    pairs = list(zip(names, units, strict=True))
    header = [case(form.format(n, u) if u and form else n) for n, u in pairs]
    grid = [header, *[units] * (not form), *[list(map(cell, row)) for row in rows]]
    for extra in rng.sample(["", "operator"], rng.randint(0, 2)):
        grid = [[*row, extra and ("Ann" if i else extra)] for i, row in enumerate(grid)]
    order = rng.sample(range(len(grid[0])), len(grid[0]))
    grid = [[row[i] for i in order] for row in grid]
    for junk in rng.sample([[], [""] * len(order), ["# checked"]], rng.randint(0, 3)):
        grid.insert(rng.randint(2, len(grid)), junk)
    above = rng.choice(
        [[], [["Survey of März"], []], [["Date", "3 May"], ["Run", "2"]]]
    )
    below = rng.choice([[], [[], ["Measured dry"]], [[], ["1) see the report"]]])
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=delimiter,
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(above + grid + below)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return text.getvalue().encode(encoding)


_DEBRIS = [
    *(bytes([b]) for b in b'\0\n\r\t ",;.-#~()[]%=e09\xff\xc3'),
    *(b"1e308", b"1e-320", b"inf", b"-0", b"9" * 400, b"\xef\xbb\xbf", b"PK\x03\x04"),
]


def spoiled(data, rng):
    """The bytes with a few random cuts, copies and insertions."""
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(_DEBRIS), data[rng.randint(0, at) :][:30]])
        data = data[:at] + piece + data[at + rng.choice([0, 0, 1, 3, 20, 9999]) :]
    return data
