"""Files with no header or with quirks are read, and a refusal names its real cause."""

import openpyxl
import pytest

import tiseis_lib as ti
from tests.support.commands import odd

PICKS, QUIRKS = odd("picks-no-header.txt"), odd("log-quirks.las")
HEAD, ROW = "name,vp0,vs0,eps", "a,1875,826,.225"
BY_PLACE = "picks a.txt --column time=1 --column offset=2"


@pytest.mark.parametrize(
    "text",
    [
        PICKS,
        PICKS.replace(" ", ","),
        PICKS.replace(" ", ", "),
        PICKS.replace(".", ","),
        PICKS.replace(".", ",").replace(" ", ";"),
        PICKS.replace("\n", " 7 x\n"),
        "# two columns\n" + PICKS,
        "Line 12, north part\n\n" + PICKS,
        "when where\n" + PICKS,
        "Date,2019\nwhen,offset (m)\n" + PICKS.replace(" ", ","),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_columns_by_place(text, tiseis):
    table, _ = tiseis(BY_PLACE, text)
    assert table.picks[0] == 25 and table.eta[0] == pytest.approx(0.104, abs=0.002)


def test_a_place_keeps_the_unit_of_its_header_or_of_its_name(tiseis):
    speed = pytest.approx(2054.9 * 0.3048, abs=0.1)
    text = "a (s),b (ft)\n# a remark\n" + PICKS.replace(" ", ",")
    assert tiseis(BY_PLACE, text)[0].vnmo[0] == speed
    chosen = {"time": 1, "offset (ft)": 2}
    assert ti.read_picks("picks-no-header.txt", column=chosen).table.iloc[0, 4] == speed


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("rock a.txt --column vp0=2 --column vs0=3 --column epsilon=4", ROW),
        ("rock a.txt --column ignore=2", "name,vp0,vs0,eps,vp0\na,9,826,.2,1875"),
        ("lab a.txt --column wave=2 --column angle=3 --column v=4", "a,P,V,1875"),
        ("lab a.txt --column vp0=0 --column vp45=45", "name,0,45\na,1875,2031"),
        ("lab a.txt --column vp90=90", "name,Vp0,90\na,1875,2258"),
        ("lab a.txt --by 3", "name,Vp0,run\na,1875,x"),
        ("log a.txt --column 'depth (m)=1' --p 2 --s 3 --rho 2000 --block 9 --unit m/s",
         "1 1875 826\n2 1875 826"),
        ("moveout a.txt --column thickness=1 --column vp0=2 --column vs=3", "9 1875 0"),
        ("rock a.txt --column vp0=1 --column vs0=2 --column eps=3",
         "1875,826\n3000,1500,.1"),
        ("rock a.txt", "# a\n" * 5000 + HEAD + "\n" + "# b\n" * 400 + ROW),
        ("rock a.txt", "# a\n" * 300 + f"# {HEAD}\n{ROW}"),
        ("rock a.txt", HEAD + ",x" * 1200 + "\n" + ROW + ",1" * 1200),
    ],
    ids=lambda value: repr(value[:30]),
)  # fmt: skip
def test_every_command_reads_the_first_row(line, text, tiseis):
    table, _ = tiseis(line, text)
    assert table.filter(["vp0", "vnmo"]).iloc[0, 0] == pytest.approx(1875)


@pytest.mark.parametrize(
    "text",
    [
        QUIRKS,
        "# more\n" * 30_000 + QUIRKS,
        QUIRKS.replace("~Curve", "~Parameter_Information\nBHT.DEGC 35 : x\n~Curve"),
        QUIRKS.replace("~ASCII", "~ASCII_Log_Data"),
        QUIRKS.replace("VERS. 2.0", "VERS. 3.0"),
    ],
    ids=range(5),
)
def test_a_las_file_with_quirks(text, tiseis):
    row = tiseis("log a.txt --window 10", text)[0].iloc[40, :7].tolist()
    expected = [1020, 3586, 1848, 2530, 0.124, -0.078, 0.293]
    assert row == pytest.approx(expected, abs=5e-4, rel=1e-4)


THIRD = QUIRKS.replace("VERS. 2.0", "VERS. 3.0").replace("~ASCII", "~Log_Data | Log")


@pytest.mark.parametrize(
    ("line", "text", "words"),
    [
        ("picks a.txt", PICKS, "no header. Give each column's place"),
        ("rock a.txt", ROW, "--column NAME=NUMBER"),
        (BY_PLACE.replace("=2", "=5"), PICKS, "places 1, 5"),
        (BY_PLACE, "abc 40\n" + PICKS, "'abc' is not a number"),
        ("rock a.txt", "x," * 1200 + f"{HEAD}\n" + "1," * 1200 + ROW, "1,204 columns"),
        ("rock a.txt", "long name," * 20_000 + HEAD, "20,004 columns"),
        ("rock a.txt", f"{HEAD}\n{'a' * 200_000}{ROW}", "row 2: a cell is too long"),
        (
            "rock a.txt",
            HEAD + f"\n{ROW}" * 400 + "5" * 200_000,
            "row 401: a cell is too",
        ),
        ("rock a.txt", f'{HEAD}\n"' + f"{ROW}\n" * 20_000, "quotation mark"),
        ("rock a.txt", "title\n" * 400 + f"{HEAD}\n{ROW}", "of the first 200"),
        ("log a.txt --window 9", THIRD, "LAS 3.0"),
        ("log a.txt --window 9", THIRD.replace("Log_Data", "Samples"), "LAS 3.0"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_refusal_names_its_real_cause(line, text, words, tiseis):
    assert words in tiseis(line, text, status=2)[1]


def test_a_workbook_that_is_too_wide_or_has_no_header(tiseis):
    book = openpyxl.Workbook()
    book.active.append([1] * 1200 + ["a", 1875, 826, 0.225])
    book.save("wide.xlsx")
    assert "1,204 columns" in tiseis("rock wide.xlsx", status=2)[1]
    book.active.delete_cols(1, 1200)
    book.save("bare.xlsx")
    line = "rock bare.xlsx --column vp0=2 --column vs0=3 --column epsilon=4"
    assert tiseis(line)[0].vs0.tolist() == [826]
