"""Rosters, submitted files and marking sheets, in the forms that they arrive in."""

import csv
import hashlib
import io
import json
import re
import zipfile

import openpyxl
import pytest

pytest.importorskip("nbgrader")


from tools import ROOT
from tools.course import Refusal, roster, sheet, submissions, tables, times
from tools.course.answers import Question
from tools.course.grade import default_output
from tools.course.markup import rendered
from tools.course.notebook import Stamp

CLASS = {"007": "Zoë Núñez", "ab12": "Li, Wei"}
PLAIN = 'id,name\n007,Zoë Núñez\nab12,"Li, Wei"\n'


@pytest.mark.parametrize(
    "raw",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("\n", "\r").encode("cp1252"),
        f"Geophysics 301,\n\n{PLAIN},\n\n".encode(),
        "sep=;\nName;Student ID\nZoë Núñez; 007 \nLi, Wei;ab12".encode(),
        "Username\tFull name\n007\tZoë Núñez\nab12\tLi, Wei\n".encode("utf-16"),
        'First name,Surname,ID number,Email\nZoë,Núñez,007,z\n"Li,",Wei,ab12,'.encode(),
        'Student,ID\n  Points Possible,\nZoë Núñez,007\n"Li, Wei",ab12\n'.encode(),
    ],
)
def test_a_roster_reads_the_same_however_it_was_saved(raw, tmp_path):
    (tmp_path / "class.csv").write_bytes(raw)
    assert roster.read(tmp_path / "class.csv") == CLASS


def test_a_roster_may_be_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Name", "ID"], ["A", 1234567], ["B", "007"]):
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert roster.read(tmp_path / "class.xlsx") == {"1234567": "A", "007": "B"}


CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Integration ID,Section,Quiz (71),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,,10.00,(read only)
"Núñez, Zoë",4411,007,znunez,,GEOP 301,9.00,90.00
"Li, Wei",4412,,ab12,,GEOP 301,,
"Student, Test",4499,,0f3c1d5e7a9b2c4d6e8f0a1b3c5d7e9f1a2b3c4d,,GEOP 301,,
"""


@pytest.mark.parametrize(
    "text",
    [
        CANVAS,
        CANVAS.replace("Student, Test", "Étudiant, test"),
        CANVAS.replace("0f3c1d5e7a9b2c4d6e8f0a1b3c5d7e9f1a2b3c4d", ""),
        "Student;ID;SIS Login ID;Section\nPoints Possible;;;\nZ;1;007;A\nL;2;ab12;A",
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section\n"
        "    Points Possible,,,,,\nN,Z,1,007,z,A\nL,W,2,ab12,w,A\nStudent,Test,3,,x,A",
        "First name,Last name,ID number,Username,Email address,Course total (Real)\n"
        "Z,N,007,z,z@example.org,-\nW,L,,ab12,w@example.org,-",
        "Identifier,Full name,ID number,Email address,Last modified (submission)\n"
        "Participant 5,Z N,007,z@example.org,-\nParticipant 6,W L,ab12,w@example.org,-",
    ],
)
def test_a_platforms_export_gives_the_students_own_ids(text, tmp_path):
    (tmp_path / "class.csv").write_text(text, encoding="utf-8-sig")
    assert list(roster.read(tmp_path / "class.csv")) == ["007", "ab12"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("s1,A\ns2,B", "a column called id"),
        ("id,name\n", "no students"),
        ("id,name\ns1,A\n,B", "row 3, has no id"),
        ("id,name\ns1,A\nS1,B", "row 3, repeats the id 'S1' of row 2"),
        ("id,name\n../x,A", "cannot be an id"),
        ("id,name\n2.02E+08,A", "spreadsheet"),
        ("name,id\nLi, Wei,s1", "more cells than the header"),
    ],
)
def test_a_bad_roster_is_refused_with_the_place_and_the_cure(text, message, tmp_path):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(Refusal, match=message):
        roster.read(tmp_path / "class.csv")


def stamped(**changes):
    stamp = {"format": 1, "seal": "0", "assignment": "4-moveout", "student": "s1"}
    notebook = {"metadata": {"tiseis_course": stamp | changes}, "cells": []}
    return json.dumps(notebook).encode()


@pytest.mark.parametrize(
    ("raw", "fault"),
    [
        (b"", "not a notebook"),
        (b"%PDF-1.7\xff\xfe", "not a notebook"),
        (b"[1, 2]", "not a notebook"),
        (b'{"cells": [null]}', "not a notebook"),
        (b"[" * 100_000, "not a notebook"),
        (b'{"cells": []}', "not one of the released"),
        (stamped(student="../../elsewhere"), "not one of the released"),
        (stamped(assignment="9-unknown"), "set COURSE_ASSIGNMENTS"),
        (stamped(format=2), "in format 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_has_a_fault_and_raises_nothing(raw, fault):
    assert fault in submissions.parse("file", raw).fault


def test_notebooks_are_found_by_content_in_folders_and_archives(tmp_path):
    (tmp_path / "Li Wei_12_assignsubmission_file_" / ".ipynb_checkpoints").mkdir(
        parents=True
    )
    (folder,) = tmp_path.iterdir()
    (folder / "final (2).txt").write_bytes(b"\xef\xbb\xbf" + stamped(student="a"))
    (folder / ".ipynb_checkpoints" / "old.ipynb").write_bytes(stamped(student="old"))
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("work/x.ipynb", stamped(student="b"))
        archive.writestr("__MACOSX/work/._x.ipynb", b"\0")
    (tmp_path / "upload.zip").write_bytes(packed.getvalue())
    (tmp_path / "z-cut.zip").write_bytes(packed.getvalue()[:50])
    found = [s.fault or s.stamp.student for s in submissions.collect(tmp_path)]
    assert found == ["a", "b", "a damaged or encrypted zip archive"]


STAMP = Stamp.issue("4-moveout", "007", "secret")
QUESTION = Question("Written answer", "written", 4, "My answer", "")
KEY = sheet.key(STAMP, QUESTION)


def entry(folder, question=QUESTION):
    return sheet.entry(sheet.read(folder), STAMP, question, "page")


def test_a_sheet_survives_a_european_spreadsheet(tmp_path):
    text = f'Key;Student;Mark;Comment\r\n{KEY};7;2,5;"Très\nbien; oui"\r\n;;2,5;\r\n'
    (tmp_path / "marking-sheet.csv").write_bytes(text.encode("cp1252"))
    assert (entry(tmp_path).mark, entry(tmp_path).comment) == (2.5, "Très\nbien; oui")


def test_a_sheet_saved_as_a_workbook_is_merged_with_the_original(tmp_path):
    sheet.add(tmp_path, [{"key": KEY}])
    book = openpyxl.Workbook()
    for row in (["key", "mark", "comment"], [KEY, 0, "δ?"]):
        book.active.append(row)
    book.save(tmp_path / "marking-sheet.xlsx")
    assert (entry(tmp_path).mark, entry(tmp_path).comment) == (0, "δ?")


@pytest.mark.parametrize(("mark", "kept"), [(0, None), (3, 3)])
def test_an_old_sheets_zero_for_no_answer_does_not_pass_to_one(tmp_path, mark, kept):
    words = "\0".join(["007", "4-moveout", "written", ""])  # the first release's key
    old = "k" + hashlib.sha256(words.encode()).hexdigest()[:16]
    sheet.add(tmp_path, [{"key": old, "mark": mark}])
    assert entry(tmp_path).mark == kept


def test_every_tab_of_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for tab, row in (
        (book.active, ["k" + "0" * 16, 1]),
        (book.create_sheet(), [KEY, 3]),
    ):
        tab.append(["key", "mark", "comment"])
        tab.append(row)
    book.save(tmp_path / "marking-sheet.xlsx")
    assert entry(tmp_path).mark == 3


def test_a_column_that_a_marker_adds_is_never_taken_for_the_marks(tmp_path):
    path = tmp_path / "marking-sheet.csv"
    path.write_text(f"% mark,key,mark,comment,Mark %\n0.5,{KEY},2,,0.5")
    assert entry(tmp_path).mark == 2
    path.write_text(f"key,mark,comment,Mark\n{KEY},2,,3")
    with pytest.raises(Refusal, match="two columns called 'mark'"):
        entry(tmp_path)


def test_a_mark_does_not_pass_to_a_rewritten_answer(tmp_path):
    sheet.add(tmp_path, [{"key": KEY, "mark": 4}])
    assert entry(tmp_path).mark == 4
    assert entry(tmp_path, Question("", "written", 4, "Another", "")).mark is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"mark": "good"}], "row 2: the mark 'good' must be a number"),
        ([{"mark": "nan"}], "must be a number"),
        ([{"mark": 5}], "more than the 4"),
        ([{"mark": 1}, {"mark": 2}], "two marks"),
        ([{"mark": 1, "key": "", "student": "7"}], "lost its key"),
    ],
)
def test_a_slip_on_the_sheet_is_refused(rows, message, tmp_path):
    sheet.add(tmp_path, [{"key": KEY} | row for row in rows])
    with pytest.raises(Refusal, match=message):
        entry(tmp_path)


def test_marks_go_beside_the_submissions_but_never_into_the_build(tmp_path):
    assert default_output(tmp_path / "week 1") == tmp_path.resolve() / "week 1-graded"
    assert default_output(ROOT / "_build/course/solutions") == ROOT / "solutions-graded"


@pytest.mark.parametrize("answer", ["see\n# the fold", "v is\n~constant", 'a;"=1\n-2'])
def test_no_answer_upsets_the_rows_of_a_sheet(answer, tmp_path):
    rows = [{"answer": answer, "mark": 1.5}, {"answer": "next", "mark": 2}]
    tables.write(new := tmp_path / "new.csv", ["answer", "mark"], rows)
    with (old := tmp_path / "old.csv").open("w", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerows([["answer", "mark"], *(row.values() for row in rows)])
    for path in new, old:
        found = tables.read(path, lambda names: "mark" in names, "")
        assert [row["mark"] for _, row in found] == ["1.5", "2"]


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("Friday, 12 February 2027, 3:05 PM", "2027-02-12 15:05"),
        ("Friday, February 12, 2027, 12:05\u202fAM", "2027-02-12 00:05"),
        ("12 Feb 2027 9am", "2027-02-12 09:00"),
        ("2027-02-03", "2027-02-03 23:59"),
        ("2027-02-03T10:30:59Z", "2027-02-03 10:30+00:00"),
        ("2027-02-03 10:30 -07:00", "2027-02-03 10:30-07:00"),
        ("2027-02-03 10:30 UTC-7", "2027-02-03 10:30-07:00"),
        *((text, None) for text in ("02/03/2027 10:30", "Friday", "12 February")),
        *((text, None) for text in ("2027-02-30", "2027-02-03 10:30 XYZ", "46431.5")),
    ],
)
def test_a_time_is_read_or_refused_but_never_guessed(text, time):
    if time:
        assert times.show(times.parse(text, "here")) == time
    else:
        with pytest.raises(Refusal, match="here: cannot be sure of the time"):
            times.parse(text, "here")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("**Deep**\n\n- one", "<strong>Deep</strong></p>\n<ul>\n<li>one"),
        ("|a|b|\n|-|-|\n|1|2|", "<td>2</td>"),
        (r"$\sqrt{2\delta}$", "<msqrt><mrow><mn>2</mn><mi>δ</mi></mrow></msqrt>"),
        (r"So $$a<b$$ holds", "<mi>a</mi><mo>&lt;</mo><mi>b</mi>"),
        (r"$$\begin{aligned}a&=b\end{aligned}$$", "<mtable"),
        (r"\begin{equation}a^2\end{equation}", "<msup>"),
        (r"$a^b^c <i>$", "<code>a^b^c &lt;i&gt;</code>"),
        ("![](data:image/png;base64,iVB)", '<img src="data:image/png;base64,iVB"'),
    ],
)
def test_markdown_and_its_formulas_are_rendered(typed, shown):
    assert shown in rendered(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "<script>1</script>",
        r"$\text{</math><script>1</script>}$",
        r"$\text{&#60;script&#62;}$",
        r"$\href{https://example.org}{x} \style{position:fixed}{y}$",
        "[a](https://example.org) ![](https://example.org/a.png) <https://example.org>",
    ],
)
def test_a_students_markdown_runs_nothing_and_leads_nowhere(typed):
    assert not re.search(r"<(script|a|img)\b|(href|style)=", rendered(typed))
