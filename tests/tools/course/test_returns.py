"""Feedback goes back under names that each platform's importer gives to its owner."""

import io
import re
import zipfile

import pytest

pytest.importorskip("nbgrader")

import nbformat

from tests.tools.course.classroom import (
    MOODLE,
    NAME,
    PROSE,
    SAM,
    WEI,
    ZOE,
    override,
    work,
    zipped,
)


def unzipped(raw):
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def returned(course, platform):
    return unzipped((course.output / f"feedback-{platform}.zip").read_bytes())


def test_canvas_gets_each_upload_back_by_its_name_and_of_its_kind(course):
    """It takes the user and the upload from the name, and shows the upload's name."""
    hers, his = "núñezzoë_LATE_4411_901_my_4.ipynb", WEI.format(1) + "all.zip"
    files = {
        hers: work("007", slip=True),
        his: zipped({"course/4.ipynb": work("ab12")}),
        SAM.format(1) + "a.ipynb": work("cd34", PROSE),  # not yet marked
    }
    course.grade({"submissions.zip": zipped(files)})
    back = returned(course, "canvas")
    assert set(back) == {hers, his}
    nbformat.validate(notebook := nbformat.reads(back[hers].decode(), as_version=4))
    assert re.search("for Núñez, Zoë.*12 of 20", notebook.cells[0].source)
    page = (course.output / f"feedback/ab12/{NAME}.html").read_bytes()
    assert unzipped(back[his]) == {f"feedback-{NAME}.html": page}
    assert not (course.output / "feedback-moodle.zip").exists()


def test_moodle_finds_the_participant_in_each_name(course):
    """It splits a name at four underscores: name, number, the plugin's two words."""
    files = {
        "Zoë_Núñez_51_assignsubmission_file/a": work("007"),
        "Wei Li_52_assignsubmission_file_a.ipynb": work("ab12"),
        "emailed.ipynb": work("sam@example.org"),
    }
    course.grade(files, MOODLE)
    found = {
        tuple(name.split("_", 4)[1:]): page.decode()
        for name, page in returned(course, "moodle").items()
    }
    assert found == {
        (number, "assignsubmission", "file", f"feedback-{NAME}.html"): course.text(
            f"feedback/{student}/{NAME}.html"
        )
        for number, student in (("51", "007"), ("52", "ab12"))
    }


def test_no_page_goes_to_a_classmate_and_none_outlives_its_mark(course):
    course.grade({ZOE.format(1) + "a.ipynb": work("007")})
    assert returned(course, "canvas")
    name = WEI.format(1) + "b.ipynb"
    course.grade({name: work("007")}, adjust=override("007", f'file = "{name}"'))
    assert not (course.output / "feedback-canvas.zip").exists()


def test_a_mark_set_by_hand_goes_back_too_and_the_rest_are_named(course, capsys):
    files = {(his := WEI.format(1) + "a.ipynb"): work("cd34"), "mail": work("007")}
    course.grade(files, adjust=override("ab12", "total = 0"))
    (name, page), *others = returned(course, "canvas").items()
    assert (name, others) == (his, [])
    assert b"0 of 20" in page and b"Task 1" not in page
    assert f"by hand: feedback/007/{NAME}.html\n" in capsys.readouterr().out
