"""A class on a learning platform: whose file counts, and what reaches the gradebook."""

import json
import re

import pytest

pytest.importorskip("nbgrader")

import nbformat

from tests.tools.course.classroom import (
    CANVAS,
    MOODLE,
    NAME,
    PROSE,
    SECRET,
    WEI,
    ZOE,
    override,
    stored,
    verdicts,
    work,
    worksheet,
    zipped,
)
from tools.course import (
    ROOT,
    Refusal,
    adjustments,
    notebook,
    rehearsal,
    similarity,
    submissions,
)


def test_a_classmates_notebook_holds_its_sender_and_leaves_its_owner(course):
    files = {
        WEI.format(1) + "a.ipynb": work("007"),
        ZOE.format(1) + "z.ipynb": work("007", slip=True),
    }
    rows = course.grade({"submissions.zip": zipped(files)})
    assert verdicts(rows) == {
        "007": ("complete", "12"),
        "ab12": ("held", ""),
        "cd34": ("missing", "0"),
    }
    assert "but ab12 sent it" in rows["007"]["notes"]
    assert "which has the id 007" in rows["ab12"]["notes"]
    assert not (course.output / "feedback/ab12").exists()
    assert "14 of 20" in course.text(f"held/ab12-{NAME}-1.html")
    assert course.text("gradebook-canvas.csv").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Assignment 4: Moveout (88)",
        "    Points Possible,,,,,20",
        '"Núñez, Zoë",4411,007,znunez,GEOP 301,12',
        '"Li, Wei",4412,ab12,wli,GEOP 301,',
        '"O\'Neil, Sam",4413,cd34,soneil,GEOP 301,0',
    ]


def test_a_notebook_that_only_another_sent_counts_for_neither(course):
    forged = zipped({ZOE.format(1) + "z.ipynb": work("007")})
    rows = course.grade({WEI.format(1) + "mine.zip": forged})
    assert [rows[student]["status"] for student in ("007", "ab12")] == ["held"] * 2


@pytest.mark.parametrize(
    ("draft", "final", "listed"),
    [
        ("draft.ipynb", "final.ipynb", CANVAS),
        (ZOE.format(1) + "draft.ipynb", ZOE.format(2) + "final.ipynb", CANVAS),
        (WEI.format(1) + "draft.ipynb", ZOE.format(2) + "final.ipynb", ""),
    ],
)
def test_a_tie_that_nothing_settles_is_held_until_a_file_is_named(
    course, draft, final, listed
):
    course.grade({final: work("007", slip=True)}, listed)
    assert (page := course.output / f"feedback/007/{NAME}.html").exists()
    assert verdicts(course.grade({draft: work("007")}, listed))["007"] == ("held", "")
    assert not page.exists()
    rows = course.grade(None, listed, override("007", f'file = "{final}"'))
    assert verdicts(rows)["007"] == ("complete", "12")
    assert not (course.output / "held").exists()


def test_an_instructors_own_file_among_the_held_pages_is_kept(course):
    course.grade({"a": work("007"), "b": work("007", slip=True)})
    (course.output / "held/notes.txt").write_text("Ask her on Monday")
    course.grade(adjust=override("007", 'file = "a"'))
    assert [path.name for path in course.output.glob("held/*")] == ["notes.txt"]


def test_an_override_does_not_take_half_of_a_students_name_for_a_file(course):
    with pytest.raises(Refusal, match="must be just one of"):
        course.grade(
            {"not_final": work("007")}, adjust=override("007", 'file = "final"')
        )


def test_copies_and_untouched_notebooks_dispute_nothing(course):
    files = {"a": work("007"), "b/a": work("007"), "0": stored("007", False)}
    assert verdicts(course.grade(files))["007"] == ("complete", "14")


def test_moodles_worksheet_gives_the_latest_file_and_its_penalty(course):
    zoe, sam = ("Zoë Núñez", "zoe@example.org"), ("Samuel ONeil", "sam@example.org")
    hers = "Zoë Núñez_51_assignsubmission_file"
    files = {
        f"first/{hers}/z.ipynb": work("007"),
        "first/Grades.csv": worksheet((51, *zoe, "Monday, 2 March 2026, 9:00 AM")),
        f"again/{hers}/a.ipynb": work("007", slip=True),
        f"again/{hers}/Grades.csv": worksheet((51, *zoe, "Sunday, 1 March 2026, 9:00")),
        "again/Samuel ONeil_53_assignsubmission_file_s.ipynb": work("sam@example.org"),
        "again/Grades.csv": worksheet(
            (51, *zoe, "Wednesday, 4 March 2026, 12:20 AM"),
            (52, "Wei Li", "wei@example.org", "-"),
            (53, *sam, "Tuesday, 3 March 2026, 12:10 AM"),
        ),
    }
    rules = (
        f"[late]\npercent_per_day = 10\ngrace_minutes = 15\n[due]\n{NAME} = 2026-03-02"
    )
    rows = course.grade(files, MOODLE, rules)
    assert [rows["007"][c] for c in ("automatic", "late penalty", "total")] == [
        *("12", "4", "8")
    ]
    assert verdicts(rows)["sam@example.org"] == ("complete", "14")
    assert "Grades.csv is not graded" in rows["007"]["notes"]  # her own is no record
    assert "handed in 2026-03-04 00:20" in course.text(f"feedback/007/{NAME}.html")
    assert course.text(adjustments.FILE) == rules


def test_moodles_gradebook_has_no_empty_id(course):
    course.grade({"a": work("007"), "b": work("ab12", PROSE)}, MOODLE)
    assert course.text("gradebook-moodle.csv").splitlines() == [
        f"Full name,Email address,{NAME}",
        "Zoë Núñez,zoe@example.org,14",
        "Wei Li,wei@example.org,",
        "Sam O'Neil,sam@example.org,0",
    ]


def test_a_plain_rosters_id_is_never_taken_for_canvass_own(course):
    files = {"liwei_4412_1_a.ipynb": work("4411"), "x": work("stranger")}
    assert course.grade(files, "id,name\n4411,Wei Li")["4411"]["notes"] == ""
    assert course.text("gradebook-canvas.csv").splitlines()[2:] == ["Wei Li,,4411,,,14"]
    assert course.text("gradebook-moodle.csv").splitlines()[1:] == ["Wei Li,4411,14"]


def test_a_notebook_released_under_canvass_own_id_still_counts(course):
    rows = course.grade({ZOE.format(1) + "a.ipynb": work("4411"), "b": work("4412")})
    assert [verdicts(rows)[s] for s in ("007", "ab12")] == [("complete", "14")] * 2


def test_marks_are_scaled_to_what_canvas_has_the_assignment_out_of(course, capsys):
    course.grade({"a": work("007")}, CANVAS.replace("20.00", "100.00"))
    book = course.table("gradebook-canvas.csv")
    assert [row["Assignment 4: Moveout (88)"] for row in book[:2]] == ["100", "70"]
    assert "out of 100" in capsys.readouterr().out


def test_late_by_an_unknown_time_is_held_until_the_time_is_given(course):
    files = {
        "núñezzoë_LATE_4411_7_z.ipynb": work("007"),
        WEI.format(1) + "w.ipynb": work("ab12"),
    }
    rules = "[late]\npercent_per_day = 10\nmost_percent = 25\n"
    rules += f'[due]\n{NAME} = "2026-03-02"\n'
    rows = course.grade(files, adjust=rules)
    assert [verdicts(rows)[s] for s in ("007", "ab12")] == [
        *(("held", ""), ("complete", "14"))
    ]
    rows = course.grade({"times.csv": "student,submitted\nznunez,2026-03-09 08:00"})
    assert verdicts(rows)["007"] == ("complete", "9")
    rows = course.grade(adjust=rules + override("007", 'due = "2026-03-08 12:00"'))
    assert verdicts(rows)["007"] == ("complete", "12")


def test_overrides_reach_the_gradebook_and_survive_regrading(course):
    text = override("007", "add = -1.5") + override("wli", "total = 17")
    course.grade({"a": work("007")}, adjust=text + override("cd34", "excused = true"))
    assert course.grade()["ab12"]["override"] == "<b>Agreed</b>"
    book = course.table("gradebook-canvas.csv")
    assert [row["Assignment 4: Moveout (88)"] for row in book[1:]] == [
        "12.5",
        "17",
        "EX",
    ]
    page = course.text(f"feedback/007/{NAME}.html")
    assert "12.5 of 20" in page
    assert "&lt;b&gt;Agreed" in page


def test_nobody_is_given_zero_before_their_due_date(course):
    course.grade({"a": work("007")}, adjust=override("ab12", "due = 2999-01-01"))
    assert [row[NAME] for row in course.table("gradebook-moodle.csv")] == [
        "14",
        "",
        "0",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (override("007", "total = 21"), "total must be a number from 0 to 20"),
        (override("007", "totl = 2"), "has 'totl', but may have only"),
        (override("007"), "changes nothing"),
        (override("007", "total = 2", "add = 1"), "both total and add"),
        (override("007", "add = 1").replace("reason", "#"), "needs a reason"),
        (override("7", "add = 1"), "no one student has the id '7'"),
        (override("007", "add = 1").replace('"007"', "007"), "straight quotes"),
        (override("007", "add = 1") * 2, "is the second for 007"),
        (override("007", 'file = "b"'), "must be just one of: a"),
        ("percent_per_day = 10", "line in brackets above it"),
        ('[late]\npercent_per_day = "10%"', "must be a number"),
        ('[due]\nmoveout = "2026-03-02"', "has 'moveout'"),
        (f'[due]\n{NAME} = "2/3/2026"', "cannot be sure of the time"),
        (
            f"[due]\n{NAME} = 2026-03-02T12:00:00Z\n"
            + override("007", "submitted = 2026-03-02"),
            "has a time zone",
        ),
    ],
)
def test_a_slip_in_the_adjustments_is_refused_before_any_mark(course, text, message):
    with pytest.raises(Refusal, match=re.escape(message)):
        course.grade({"a": work("007")}, adjust=text)
    assert not (course.output / "marks.csv").exists()


def test_the_examples_in_a_new_adjustments_file_work(course):
    course.grade({"final.ipynb": work("s001")}, "")
    lines = re.findall(r"^# (\[.*|[\w-]+ = .*)", course.text(adjustments.FILE), re.M)
    text = "\n".join(
        line for line in lines if not line.startswith(("total", "excused"))
    )
    assert verdicts(course.grade(None, "", text)) == {"s001": ("complete", "15.5")}


def markdown(text):
    return {"cell_type": "markdown", "id": "new", "metadata": {}, "source": text}


def replaced(cells):
    cells[-1] = markdown(PROSE)


def deleted(cells):
    del cells[-1]


def above(cells):
    cells.insert(-1, markdown(PROSE))


def at_the_top(cells):
    cells.insert(0, markdown(PROSE))


def in_the_prompt(cells):
    cells[-2]["source"] = [*cells[-2]["source"], f"\n\n{PROSE}"]


def in_comments(cells):
    cells[-3]["source"] += f"\n# {PROSE}" * 3


def without_ids(cells):
    cells[-1]["source"] = PROSE
    cells[:] = [{"cell_type": c["cell_type"], "source": c["source"]} for c in cells]


@pytest.mark.parametrize(
    "edit",
    [replaced, deleted, above, at_the_top, in_the_prompt, in_comments, without_ids],
)
def test_an_answer_out_of_its_cell_goes_to_a_marker(course, edit):
    assert course.grade({"a": work("007", edit=edit)})["007"]["status"] == "to mark"
    answer = course.table("marking-sheet.csv")[1]["answer"]
    assert ("its cell is gone" if edit is deleted else PROSE) in answer
    assert "Rubric" not in answer


@pytest.mark.parametrize("place", [-1, -2])
def test_a_pasted_picture_of_an_answer_is_shown_to_the_marker(course, place):
    def pasted(cells):
        scan = {"scan.jpg": {"image/jpeg": '/9j/4AAQ"><b>'}}
        cells.insert(
            place, markdown("![](attachment:scan.jpg)") | {"attachments": scan}
        )

    assert course.grade({"a": work("007", edit=pasted)})["007"]["status"] == "to mark"
    page = course.text(f"questions/{NAME}-written.html")
    assert 'src="data:image/jpeg;base64,/9j/4AAQ&#34;&gt;&lt;b&gt;"' in page


def test_stray_files_are_reported_with_their_sender(course):
    word = zipped({"[Content_Types].xml": "", "word/document.xml": ""})
    files = {
        ZOE.format(1) + "all.zip": zipped({"a": work("007"), "essay.pdf": b"%PDF-1.7"}),
        WEI.format(1) + "answers.docx": word,
        "notes.pdf": b"%PDF-1.7",
    }
    rows = course.grade(files)
    assert "essay.pdf is not graded: not a notebook, but a PDF" in rows["007"]["notes"]
    assert rows["007"]["status"] == "to mark"  # the essay may be the empty answer
    assert (rows["ab12"]["status"], rows[""]["file"]) == ("unreadable", "notes.pdf")
    assert "answers.docx is not graded" in rows["ab12"]["notes"]
    assert [row[NAME] for row in course.table("gradebook-moodle.csv")] == ["", "", "0"]


def test_a_marker_sees_each_students_own_values_and_their_formulas(course):
    typed = r"It is $\sqrt{1 + 2\delta}$ too deep. <script>"
    course.grade({"a": work("007", typed), "b": work("ab12", PROSE)})
    rows = [r for r in course.table("marking-sheet.csv") if r["question"] == "written"]
    assert rows[0]["answer"] == typed
    assert not re.search(r"[$\\]", rows[0]["rubric"] + rows[0]["right values"])
    page = course.text(f"questions/{NAME}-written.html")
    for row in rows:
        truth = notebook.draw(NAME, row["student"], SECRET).truth
        error = f"{truth['isotropic_depth'] - truth['depth']:.0f} m"
        assert f"Too deep by: {error}" in row["right values"]
        assert error in page
    assert PROSE in page
    assert "<msqrt>" in page
    assert "<script" not in page


def test_pairs_that_are_alike_are_shown_and_lose_nothing(course):
    essay = notebook.source(NAME).cells[-1].source[::-1]  # words that are nobody's
    stub = json.loads(stored("cd34", False))
    stub["cells"][-1]["source"] = "I agree. " + essay.replace("2", "3").upper()

    def renamed(cells):
        for cell in cells:
            text = "".join(cell["source"]).replace("###", "# my own work:")
            cell["source"] = re.sub(r"\b(leg|slant|lateral|stretch)\b", r"\1_2", text)

    files = {"a": work("007", essay), "b": work("ab12", edit=renamed)}
    files |= {"c": json.dumps(stub), "d": stored("d", False), "e": stored("e", False)}
    rows = course.grade(files)
    model = "the model answer (100% of code, Task 1, Task 4, Task 5)"
    assert rows["ab12"]["total"] == "14"
    assert {student: row["similar"] for student, row in rows.items()} == {
        "007": f"ab12 (100% of code); cd34 (100% of prose); {model}",
        "ab12": f"007 (100% of code); {model}",
        "cd34": "007 (100% of prose)",
        "d": "",
        "e": "",
    }
    assert course.text("similar.html").count("<details>") == 4
    assert "model" not in course.text(f"feedback/ab12/{NAME}.html")


def test_tasks_whose_headings_begin_alike_are_each_compared(monkeypatch):
    alike = {f"Task: {t}": cells for t, cells in notebook.sections(NAME).items()}
    monkeypatch.setattr(similarity, "sections", lambda assignment: alike)
    (pair,) = similarity.pairs(NAME, {"007": rehearsal.solution(NAME)})
    assert pair.tasks == ["Task"] * 3


@pytest.mark.parametrize("place", ["in its place", "after theirs"])
@pytest.mark.parametrize("name", ["a.ipynb", WEI.format(1) + "a.ipynb"])
def test_a_classmates_notebook_with_ones_own_data_is_held(course, name, place):
    def pasted(cells):
        own = json.loads(stored("ab12", False))["cells"][2]
        assert own["id"] == "data"
        cells[2:3] = [own] if place == "in its place" else [cells[2], own]

    rows = course.grade({name: work("007", edit=pasted)})
    assert "held" in (rows["007"]["status"], rows["ab12"]["status"])
    assert "14" not in course.text("gradebook-moodle.csv")
    if place == "in its place":
        assert f"{name} also carries the id 007" in rows["ab12"]["notes"]
        assert "the model answer" in rows["ab12"]["similar"]
        rows = course.grade(adjust=override("ab12", 'file = "a.ipynb"'))
        assert verdicts(rows)["ab12"] == ("complete", "14")


def test_ones_own_id_in_another_form_is_no_classmates(course):
    made = json.loads(work("007"))
    made["metadata"]["tiseis_course"]["student"] = "4411"
    assert verdicts(course.grade({"a": json.dumps(made)}))["007"] == ("complete", "14")


@pytest.mark.parametrize(
    ("status", "note"),
    [
        (
            "Submitted for grading - 2 days 3 hours late - Graded",
            "Moodle calls it late",
        ),
        ("Submitted for grading - 1 min late", "Moodle calls it late"),
        ("Submitted for grading - Extension granted until: later", ""),
    ],
)
def test_moodles_word_on_lateness_is_noted_with_no_due_date(course, status, note):
    sheet = worksheet((52, "Wei Li", "wei@example.org", "2 March 2026"))
    files = {"Wei Li_52_assignsubmission_file/a": work("ab12")}
    row = course.grade(files | {"w.csv": sheet.replace(",,", f",{status},")}, MOODLE)
    assert (row["ab12"]["total"], row["ab12"]["notes"]) == ("14", note)


@pytest.mark.parametrize("listed", [CANVAS, MOODLE, ""])
def test_canvass_anonymous_names_count_by_the_notebooks_id(course, listed):
    files = {
        "anon_aB3xZ_901_a.ipynb": work("007"),
        "LATE_anon_73456_902_my_work.ipynb": work("ab12"),
        "LATE_anon_73456_903_essay.pdf": "%PDF",
    }
    rows = course.grade(files, listed)
    assert (rows["007"]["total"], rows["007"]["notes"]) == ("14", "")
    assert "Canvas calls it late" in rows["ab12"]["notes"]
    assert "essay.pdf is not graded" in rows["ab12"]["notes"]
    rows = course.grade({"anon_Qq111_904_a.ipynb": work("007")}, listed)
    assert "came from different senders" in rows["007"]["notes"]


@pytest.mark.parametrize("other", [work("007", slip=True), "%PDF"], ids=["copy", "pdf"])
def test_nobody_gets_zero_while_an_anonymous_file_may_be_theirs(course, other):
    assert course.grade({"anon_a_1_a.ipynb": work("007")})["ab12"]["total"] == "0"
    assert verdicts(course.grade({"anon_b_2_b.ipynb": other}))["ab12"] == ("held", "")


RULES = f"[late]\npercent_per_day = 10\n[due]\n{NAME} = 2026-03-02\n"


def other_week(student, solved=True):
    made = notebook.for_student("3-fractures", student, SECRET, solved=solved)
    made.cells = [cell for cell in made.cells if cell.id != "figure"]
    return nbformat.writes(made)


def test_a_final_that_only_drops_a_line_of_ours_is_another_version(course):
    def unfinished(cells):
        (cell,) = (cell for cell in cells if cell["id"] == "isotropic")
        cell["source"] = ["raise NotImplementedError()\n", *cell["source"]]

    files = {"a": work("007", edit=unfinished), "b": work("007")}
    files["t.csv"] = "file,submitted\na,2026-03-01\nb,2026-03-02"
    assert verdicts(course.grade(files))["007"] == ("complete", "14")


def test_late_in_one_download_does_not_order_the_files_of_another(course):
    files = {
        "week3/liwei_LATE_4412_1_a.ipynb": work("ab12", slip=True),
        "week4/" + WEI.format(2) + "a.ipynb": work("ab12"),
    }
    assert verdicts(course.grade(files))["ab12"] == ("held", "")


@pytest.mark.parametrize(("day", "third"), [("03-02", "to mark"), ("02-23", "held")])
def test_canvass_on_time_holds_only_for_the_last_due_date_in_a_download(
    course, day, third
):
    files = {
        WEI.format(1) + "all.zip": zipped({"3": other_week("ab12"), "4": work("ab12")}),
        ZOE.format(1) + "3.ipynb": other_week("007"),
        ZOE.format(2) + "4.ipynb": work("007"),
        ZOE.format(3) + "essay.pdf": "%PDF",
    }
    course.grade(files, adjust=f"{RULES}3-fractures = 2026-{day}")
    rows = {(r["student"], r["assignment"]): r for r in course.table("marks.csv")}
    assert rows["ab12", "3-fractures"]["status"] == third
    assert rows["ab12", NAME]["total"] == "14"
    assert all("essay.pdf" in rows["007", a]["notes"] for a in ("3-fractures", NAME))


def test_one_student_who_works_ahead_gives_nobody_a_zero(course, capsys):
    hers = {"3": other_week("007"), "4": stored("007", False)}
    files = {
        WEI.format(1) + "all.zip": zipped({"3": other_week("ab12"), "4": work("ab12")}),
        ZOE.format(1) + "all.zip": zipped(hers),
    }
    assert (
        "it came in a download for 3-fractures" in course.grade(files)["ab12"]["notes"]
    )
    assert [row[NAME] for row in course.table("gradebook-moodle.csv")] == ["", "14", ""]
    assert f"{NAME} came only in downloads" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["wei.zip", WEI.format(1) + "wei.zip"])
def test_spare_blanks_make_no_column_and_no_dispute(course, name):
    own = {"4": work("ab12"), "3": other_week("ab12", False), "z": stored("007", False)}
    rows = course.grade({name: zipped(own)})
    assert [rows[s]["total"] for s in ("ab12", "007")] == ["14", "0"]
    assert list(course.table("gradebook-moodle.csv")[0])[2:] == [NAME]


def test_moodles_new_number_in_each_download_is_no_new_sender(course):
    files = {f"{n}/Wei Li_{n}_assignsubmission_file/a": work("ab12") for n in (51, 61)}
    assert verdicts(course.grade(files, "")) == {"ab12": ("complete", "14")}


def test_a_table_names_a_file_as_the_student_did_or_is_said_to_be_unused(
    course, capsys
):
    table = "student,file,submitted\nab12,final.ipynb,2026-03-03\n"
    table += "007,final.ipynb,2026-03-09"
    files = {WEI.format(1) + "final.ipynb": work("ab12"), "t.csv": table}
    assert course.grade(files, adjust=RULES)["ab12"]["late penalty"] == "2"
    assert "row 3, matches no file" in capsys.readouterr().out


def test_an_archive_of_the_class_is_not_one_sender(course):
    files = {"geop_301_2027_week4.zip": zipped({s: work(s) for s in ("007", "ab12")})}
    assert [row["total"] for row in course.grade(files).values()] == ["14", "14", "0"]


def test_a_mark_for_a_figure_does_not_outlive_the_code_behind_it(course):
    def drawn(cells):
        cells[-3]["source"] = "print(reflection)"

    course.grade({"a": work("007", slip=True, edit=drawn)})
    key = course.table("marking-sheet.csv")[0]["key"]
    (course.output / "marking-sheet-mine.csv").write_text(f"key,mark,comment\n{key},0,")
    assert course.grade()["007"]["status"] == "complete"
    assert course.grade({"a": work("007", edit=drawn)})["007"]["status"] == "to mark"


def test_wording_that_was_mended_since_is_not_the_students_prose(course):
    from nbgrader.utils import compute_checksum

    def as_handed_out_then(cells):
        cells[0]["source"] = "# Moveout\n\nThese words have since been taken out."
        checksum = compute_checksum(nbformat.from_dict(cells[0]))
        cells[0]["metadata"]["nbgrader"]["checksum"] = checksum

    rows = course.grade({"a": work("007", edit=as_handed_out_then)})
    assert (rows["007"]["status"], rows["007"]["notes"]) == ("complete", "")


@pytest.mark.parametrize(
    ("day", "verdict"), [(1, ("complete", "14")), (9, ("held", ""))]
)
def test_a_version_in_another_download_never_displaces_the_real_one(
    course, day, verdict
):
    hers, zoe = "Zoë Núñez_51_assignsubmission_file", (51, "Z", "zoe@example.org")
    files = {
        f"3/{hers}/a": other_week("007"),
        f"3/{hers}/b": work("007", slip=True),
        "3/Wei Li_52_assignsubmission_file/a": other_week("ab12"),
        "3/w.csv": worksheet((*zoe, f"{day} March 2026")),
        f"4/{hers}/b": work("007"),
        "4/w.csv": worksheet((*zoe, "2 March 2026")),
    }
    assert verdicts(course.grade(files, MOODLE, RULES))["007"] == verdict


@pytest.mark.parametrize("solved", [True, False])
def test_the_wrong_weeks_notebook_is_named_beside_the_zero(course, solved):
    files = {WEI.format(1) + "a.ipynb": other_week("ab12", solved)}
    course.grade(files | {ZOE.format(1) + "a.ipynb": work("007")})
    rows = course.table("marks.csv")
    (row,) = (r for r in rows if (r["student"], r["assignment"]) == ("ab12", NAME))
    assert row["status"] == "missing"
    assert row["notes"].endswith("a.ipynb, which is 3-fractures")


def test_a_time_that_could_be_of_two_downloads_is_refused(course):
    files = {"3/" + WEI.format(1) + "a.ipynb": other_week("ab12")}
    files["4/" + WEI.format(2) + "a.ipynb"] = work("ab12")
    with pytest.raises(Refusal, match="add a column called assignment"):
        course.grade(files | {"t.csv": "student,submitted\nab12,2026-03-09"})


def test_emailed_files_may_share_a_name_or_look_like_canvass(course):
    files = {f"week/{s}/a.ipynb": work(s) for s in ("007", "ab12")}
    files["week/moveout_2026_10_14.ipynb"] = work("cd34")
    files["week/t.csv"] = (
        "student,file,submitted\n007,a.ipynb,2026-03-02\nab12,a.ipynb,2026-03-03"
    )
    rows = course.grade(files, adjust=RULES)
    assert [row["total"] for row in rows.values()] == ["14", "12", ""]
    assert rows["cd34"]["notes"].startswith("nothing says when it came")


def test_a_namesake_who_may_have_sent_a_file_is_not_given_zero(course):
    files = {"Wei Li_51_assignsubmission_file/a": work("s2")}
    rows = course.grade(files, "id,name\ns1,Wei Li\ns2,Wei Li")
    assert verdicts(rows) == {"s1": ("held", ""), "s2": ("complete", "14")}


def test_a_whole_folder_is_read_however_large_and_without_its_environment(
    course, monkeypatch
):
    own = {"c/a": work("007"), "c/pyvenv.cfg": "", "c/lib/x.so": bytes(200_000)}
    monkeypatch.setattr(submissions, "MAX_BYTES", 100_000)
    rows = course.grade({"all.zip": zipped({ZOE.format(1) + "c.zip": zipped(own)})})
    assert (rows["007"]["total"], rows["007"]["notes"]) == ("14", "")


def test_the_guides_example_of_a_late_penalty_holds(course):
    page = (ROOT / "book/course/gradebook.md").read_text("utf-8")
    table, rules = re.findall(r"^```\w+\n(.*?)^```", page, re.M | re.S)
    files = {"final.ipynb": work("s001"), "moveout.ipynb": work("s002"), "t.csv": table}
    rows = course.grade(files, "", rules)
    assert [row["late penalty"] for row in rows.values()] == ["", "2"]
    rows = course.grade(None, "", rules.partition("[[override]]")[0])
    assert rows["s002"]["late penalty"] == "4"
