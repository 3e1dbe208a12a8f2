"""What every reader returns: a table that can be read again, and notices."""

import re
import sys
from pathlib import Path

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import is_note, refusal_of

ODD = INPUTS / "odd"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_results_can_be_read_again(suffix, tmp_path):
    def again(report, read, **options):
        report.save(path := tmp_path / f"result{suffix}")
        return report.table, read(path, **options).table

    for first, second in (
        again(ti.read_lab(ti.example_file("lab.csv")), ti.read_rocks),
        again(ti.read_log(INPUTS / "log-feet.las", window=3), ti.read_log, window=0.01),
        again(ti.read_picks(ti.example_file("picks.csv")), ti.read_picks),
        again(ti.read_picks(ti.example_file("picks-svsv.csv")), ti.read_picks),
    ):
        kept = [h for h in second if h not in ("note", "delta_sd", "epsilon_sd")]
        pd.testing.assert_frame_equal(first[kept], second[kept], rtol=1e-6)


def test_sound_files_get_no_doubts():
    reports = [
        *(ti.read_lab(INPUTS / f"lab-{n}.csv") for n in ("long", "wide-excel")),
        ti.read_lab(ODD / "lab-gauge.csv"),
        ti.read_lab(ti.example_file("lab.csv")),
        ti.read_log(INPUTS / "log-feet.las", window=3),
        ti.read_log(ti.example_file("well.las"), window=20),
        ti.read_picks(INPUTS / "picks-pp.csv"),
        ti.read_picks(ti.example_file("picks.csv")),
    ]
    kinds = {notice.kind for report in reports for notice in report.notices}
    assert kinds.isdisjoint(
        {"meaning", "unit", "conflict", "wild", "skip", "unsettled"}
    )


def test_notes_and_refusals_name_keywords_in_the_library():
    notices = ti.read_picks(ODD / "picks-cycle-skip.csv").notices
    (notice,) = (notice for notice in notices if notice.rows)
    assert is_note(notice, "skip", "robust=True", rows=range(44, 52))
    refusal = refusal_of(ti.read_picks, ODD / "picks-receiver-x.csv")
    assert is_note(refusal, "meaning", "column={'offset': 'x'}", rows=[1])


@pytest.mark.parametrize("folder", ["_io", "_readers"])
def test_no_reader_spells_out_a_flag(folder):
    paths = list((Path(ti.__file__).parent / folder).rglob("*.py"))
    assert paths
    for path in paths:  # a docstring may quote one, as ``--rock``
        assert not re.search(r"(?<!``)--\w", path.read_text(encoding="utf-8")), path


@pytest.mark.parametrize(
    "line", ["log well.las --tops tops.csv", "moveout model.csv --overburden tops.csv"]
)
def test_a_second_input_is_not_overwritten(line, tiseis):
    before = Path("tops.csv").read_bytes()
    _, err = tiseis(f"{line} -o tops.csv", status=2)
    assert is_note(err.refusal, "output", "tops.csv")
    assert Path("tops.csv").read_bytes() == before


def test_a_format_of_another_report_is_refused(tiseis):
    _, err = tiseis("moveout model.csv -o a.las", status=2)
    assert is_note(err.refusal, "output", "a.las", ".par")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr("tiseis_lib._readers.report._QUIET", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    ti.read_picks(ti.example_file("picks.csv"))
    shown = capsys.readouterr().err
    for step in "reading", "fitting", "finding layers":
        assert (step in shown) == is_terminal


def test_away_from_a_terminal_no_thread_starts(monkeypatch):
    # A browser has none, and tqdm would warn of that in every chapter on data.
    monkeypatch.setattr("tqdm.tqdm.monitor", None)
    monkeypatch.delattr("threading.Thread.start")
    assert len(ti.read_lab(ti.example_file("lab.csv")).table) > 0
