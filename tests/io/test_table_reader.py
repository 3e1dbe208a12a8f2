"""Files as people save them: each gives the clean file's result, or a clear refusal."""

import random
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import messy, spoiling
from tests.support.commands import odd
from tiseis_lib._io import files

ROCK = "sample,vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)\n"
SHALE = "1875,826,0.225,0.1,0.345,2000\n"
VALUES = ["vp0 (m/s)", "vs0 (m/s)", "epsilon", "delta", "gamma", "rho (kg/m3)"]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def assert_shale(report, row=0):
    found = report.table.loc[row, VALUES].to_numpy(float)
    assert found == pytest.approx([1875, 826, 0.225, 0.1, 0.345, 2000], rel=1e-4)


@pytest.mark.parametrize("kind", messy.TABLES)
def test_any_style_gives_the_clean_result(kind, saved):
    clean = messy.read(kind, saved(messy.plain(kind))).table
    for seed in range(25):
        found = messy.read(kind, saved(messy.resaved(kind, random.Random(seed)))).table
        pd.testing.assert_frame_equal(found, clean, rtol=1e-6, obj=f"seed {seed}")


@pytest.mark.parametrize("kind", messy.TABLES)
def test_a_spoiled_file_gives_a_result_or_names_itself(kind, saved):
    data = messy.plain(kind)
    clean = messy.read(kind, saved(data))
    assert spoiling.faults(kind, saved(data), clean) == (True, [])
    header, end, rows = data.partition(b"\n")
    results = 0
    for seed in range(40):
        rng = random.Random(seed)
        for content in (
            messy.spoiled(data, rng),
            header + end + messy.spoiled(rows, rng),
        ):
            is_result, faults = spoiling.faults(kind, saved(content), clean)
            assert faults == [], content
            results += is_result
    assert 15 <= results <= 65  # neither outcome is rare


def test_a_header_that_is_split_in_two_is_refused(saved):
    with pytest.raises(ValueError, match=r"row 1: there are 8 headers.*'Thomsen'"):
        ti.read_rocks(saved(ROCK.replace("epsilon", "Thomsen,epsilon") + "a," + SHALE))
    for rows in f"a,1875,826,.225\nb,{SHALE}", "a,1875,826,.225":  # merely short
        assert ti.read_rocks(saved(ROCK + rows)).table.epsilon[0] == pytest.approx(
            0.225
        )


def test_a_first_column_of_numbers_is_not_dropped_in_silence(saved):
    report = ti.read_rocks(saved(ROCK.replace("sample", "top (m)") + "1828.8," + SHALE))
    assert report.notices == ("columns not used: 'top (m)'",)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Vₚ₀ (ft/s),Vs(0) [ft/s],𝜀,𝛿,𝛾,⍴ (g/cc)\n6151.6,2710,.225,.1,.345,2\n", ""),
        ("vp0,vs0,eps,delta,gamma,density\n1.875,0.826,.225,.1,.345,2\n", "as km/s"),
        ("vp0,vs0,eps,delta,gamma,density\n1875,826,22.5,10,34.5,2000\n", "as %"),
        (
            "vp0\tvs0\teps\tdelta\tgamma\trho\n"
            "1875 m/s\t826 m/s\t22.5%\t10 %\t.345\t2 g/cc\n",
            "",
        ),
        ("# vp0 (m/s) vs0 (m/s) eps delta gamma rho\n1875  826 .225 .1 .345 2\n", ""),
        (ROCK + 'a,"1,875",826,0.225,0.1,0.345,"2,000"\n', "thousands"),
        (ROCK.replace(",", ";") + "a;1.875;826;0,225;0,1;0,345;2.000\n", "thousands"),
        (ROCK + '# a,"3 inch\n' + "a," + SHALE, "row 2"),
        (ROCK + "a," + SHALE + "Mean," + SHALE, "row 3 ('Mean')"),
        (ROCK + "a," + SHALE + ROCK + "b," + SHALE, "row 3"),
        (ROCK + "a," + SHALE + "\nMeasured in, 2019\n", "row 4"),
        (ROCK + "a," + SHALE + "b,#DIV/0!,0,.2,.1,.3,2000\n", "1 error mark"),
        (
            ROCK + "a," + SHALE + "b,1.875,826,.2,.1,.3,2000\nc,1875.5,826\n",
            "1 impossible",
        ),
        (
            "c11,c33,c13,c44,c12,rho\n10.1953,7.03125,4.96635,1.36455,5.58313,2\n",
            "as GPa",
        ),
    ],
)
def test_forms_that_are_read(text, notice, saved):
    report = ti.read_rocks(saved(text))
    assert_shale(report)
    assert notice in " ".join(report.notices)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            ROCK + "a,about 1875,826,.2,.1,.3,2000\n",
            r"row 2, column 'vp0 \(m/s\)'.*Correct",
        ),
        (ROCK + "a,1.9,0.8,.2,.1,.3,2000\n", "row 2, column 'vp0.*1.9 m/s.*unit="),
        (
            f"{ROCK}a,{SHALE}" + 2 * "b,1.9,826,.2,.1,.3,2000\n",
            "row 3, column 'vp0.*1.9 m/s is no possible",
        ),
        (
            "vp0,vs0,epsilon\n6152,2710,.2\n",
            "row 1, column 'vp0'.*unit='m/s' or unit='ft/s'",
        ),
        ("vp0 (knots),vs0,epsilon\n3645,1606,.2\n", "'knots' is no unit"),
        (ROCK + "a,1875,826,0,225,0,1,0,345,2000\n", "row 2: there are more numbers"),
        (ROCK + "a," + SHALE + '"b,' + SHALE + "c," + SHALE, "row 3: .*quotation"),
        (ROCK + "a," + SHALE + ROCK.replace("m/s", "ft/s"), "row 3: a second table"),
        (ROCK, "no rows of numbers"),
        ("a,b\n1,2\n", "nearest is row 1, with 'a', 'b'.*column="),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted"),
        (b"PK\x03\x04broken", "not a readable xlsx"),
        ("x" * 1_000_001, "a line has over"),
    ],
    ids=lambda value: repr(value)[-25:],
)
def test_refusals_name_the_place_and_the_cure(content, message, saved):
    path = saved(content)
    with pytest.raises(ValueError, match=f"^{re.escape(str(path))}.*{message}"):
        ti.read_rocks(path)


def test_the_flags_settle_what_the_file_does_not(saved):
    path = saved("fast,vs0,eps,delta,gamma,rho\n6151.6,2710,.225,.1,.345,2\n")
    assert_shale(ti.read_rocks(path, unit="ft/s", column={"vp0": "FAST"}))
    for header in "vp0 (m/s),vs0 (m/s)", "vp0,vs0 (ft/s)":
        path = saved(f"{header},eps,delta,gamma,rho\n6151.6,2710,.225,.1,.345,2\n")
        assert_shale(ti.read_rocks(path, unit="ft/s"))
    path = saved("vp0,vs0 (m/s),eps,delta,gamma,rho\n6151.6,826,.225,.1,.345,2\n")
    assert_shale(ti.read_rocks(path, unit="ft/s"))
    path = saved(
        "depth (m);vp (m/s);vs (m/s);rho (kg/m3)\n"
        "1.001;3000;1500;2400\n1.002;3000;1500;2400\n"
    )
    with pytest.raises(ValueError, match=r"row 2, column 'depth.*decimal="):
        ti.read_log(path, window=1)
    assert ti.read_log(path, window=1, decimal=",").depth.tolist() == [1001, 1002]
    assert ti.read_log(path, window=1, decimal=".").depth.tolist() == [1.001, 1.002]


@pytest.mark.parametrize("merged", [True, False])
def test_a_workbook(merged, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Cores")
    sheet.append(["Sample", None, "vp0", "vs0", "ε (%)", "δ", "γ", "rho"])
    sheet.append(["Well", 7, 1875, 826, 0.225, 0.1, 0.345, 2] if merged else
                 ["Well", "A", 1875, 826, 0.225, 0.1, 0.345, 2])  # fmt: skip
    sheet.append([None, None, "1875", 826, 22.5, 0.1, 0.345, None])
    sheet["B2"].number_format, sheet["E2"].number_format = "000", "0.0%"
    for cells in ("A1:B1", "A2:A3", "B2:B3", "H2:H3") if merged else ():
        sheet.merge_cells(cells)
    book.copy_worksheet(sheet).title = "Later"
    book.save(path := tmp_path / "cores.xlsx")
    report = ti.read_rocks(path)
    assert "'Cores'" in report.notices[0]
    assert list(report.table["sample"]) == ["Well 007" if merged else "Well A"] * 2
    assert_shale(report, 0)
    assert_shale(report, 1)
    assert "'Later'" in ti.read_rocks(path, sheet="later").notices[0]
    with pytest.raises(ValueError, match=r"sheet=\S+ one of 'Sheet', 'Cores', 'Later'"):
        ti.read_rocks(path, sheet="Plugs")


def test_files_past_the_limit_are_refused(tmp_path, monkeypatch):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(500_000_001)
    with pytest.raises(ValueError, match="limit of 500 MB"):
        ti.read_rocks(path)
    monkeypatch.setattr(files, "MOST_BYTES", 100_000)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(200_000))
    with pytest.raises(ValueError, match="unpacked"):
        ti.read_rocks(path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_names_stay_text_and_come_back(suffix, saved, tmp_path):
    names = [
        "007",
        "=A1",
        "'=B",
        "-5",
        "NA",
        "1e3",
        "#12",
        "$x^{$ <b>",
        "Süd 埠",
        "@me",
    ]
    typed = [f"'{name}" if name[0] == "'" else name for name in names]
    report = ti.read_rocks(saved(ROCK + "".join(f"{name},{SHALE}" for name in typed)))
    assert list(report.table["sample"]) == names
    report.save(out := tmp_path / f"out{suffix}")
    pd.testing.assert_frame_equal(ti.read_rocks(out).table, report.table, rtol=1e-7)
    if suffix == ".csv":
        assert "\n'=A1," in out.read_text(encoding="utf-8-sig")
    else:
        cells = openpyxl.load_workbook(out).active["A"]
        assert {cell.data_type for cell in cells} == {"s"} and cells[2].value == "=A1"


def test_rocks_keep_what_they_can(saved):
    report = ti.read_rocks(
        saved(
            "vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,c11,c33,c13,c44,c66,rho\n"
            "1875,826,.225,.1,.345,,,,,,\n"
            ",,,,,10.1953,7.03125,4.96635,1.36455,2.30609,\n"
            ",,.225,.1,,,,,,,\n"
            ",,,,,10,7,-2,1.4,2.3,2\n"
            "1875,826,.225,-.6,.345,,,,,,2\n"
            "1875,826,.225,.1,.345,,7,,2,,2\n"
        )
    )
    table = report.table
    assert table["eta"][:3].tolist() == pytest.approx([0.125 / 1.2] * 3, rel=1e-4)
    assert np.isnan([table["c33 (GPa)"][0], table["vp0 (m/s)"][1]]).all()
    assert report.medium.c13[3] == -2e9
    assert "no stable rock" in table["note"][4] and np.isnan(table["c13 (GPa)"][4])
    assert "c44 differs" in table["note"][5] and "c33" not in table["note"][5]


@pytest.mark.parametrize("rough", ["~1010", "c. 1010", ">1010 m", "approx 1010"])
def test_a_rough_number_is_refused_and_not_dropped(rough, tiseis):
    text = odd("tops-typed.csv").replace("~1010", rough)
    _, err = tiseis("log log-shear-gaps.csv --tops a.txt", text, status=2)
    assert f"row 3, column 'top (m)': '{rough}'" in err


def test_a_name_may_start_with_a_number_sign(tiseis):
    text = odd("tops-typed.csv").replace("~", "") + "# silt,1035\n"
    table, _ = tiseis("log log-shear-gaps.csv --tops a.txt", text)
    assert table.layer.tolist() == ["shale", "sand", "#12 sand", "lime"]


def test_a_comment_may_start_with_a_percent_sign(tiseis):
    names = enumerate(["c11", "c13", "c33", "c44", "c66", "rho"], start=2)
    flags = " ".join(f"--column {name}={place}" for place, name in names)
    table, _ = tiseis(f"rock percent-comment.txt {flags}")
    assert table.vp0.tolist() == pytest.approx(
        [(55e9 / 2800) ** 0.5, (65e9 / 2850) ** 0.5]
    )


def test_a_velocity_function_may_start_at_the_surface(tiseis):
    table, _ = tiseis("picks t0-zero.csv")
    assert table.interval_vnmo[1] == pytest.approx(1800) and table.note.isna().all()
    tiseis("picks t0-zero.csv -o v.par")
    assert Path("v.par").read_text() == "tnmo=0,0.5,1\nvnmo=1500,1800,2100\n"


@pytest.mark.parametrize(
    ("line", "text", "words"),
    [
        ("lab mixed-tabs.dat", None, "row 3: both tabs and spaces"),
        ("log stray-tilde.las --block 5", None, "The ~ in row 7"),
        (
            "log a.txt --block 5",
            odd("stray-tilde.las")
            .replace("~Well log", "#")
            .replace("DTSM", "~x\nDTSM"),
            "The ~ in row 10",
        ),
    ],
)
def test_a_refusal_names_the_true_cause(line, text, words, tiseis):
    assert words in tiseis(line, text, status=2)[1]


@pytest.mark.parametrize("flag", ["-o lab.csv", "-o ./link.csv"])
def test_the_file_on_standard_input_is_not_overwritten(flag, tiseis, monkeypatch):
    before = Path("lab.csv").read_bytes()
    Path("link.csv").hardlink_to("lab.csv")
    with Path("lab.csv").open() as file:
        monkeypatch.setattr("sys.stdin", file)
        assert "is the input file" in tiseis(f"lab - {flag}", status=2)[1]
        tiseis("lab - -o other.csv")
    assert Path("lab.csv").read_bytes() == before
