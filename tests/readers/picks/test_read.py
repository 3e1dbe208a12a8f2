"""Each event is fitted, and picks that would mislead get a note."""

import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import edited, has_note, is_note, odd, unix_lists

SKIPPED = range(44, 52)  # the rows of picks-cycle-skip.csv that are late


def test_picks_with_and_without_units(saved):
    text = (INPUTS / "picks-pp.csv").read_text()
    for form in text, text.replace(" (m)", "").replace(" (ms)", "").replace(",", " "):
        row = ti.read_picks(saved(form)).table.iloc[0]
        assert row["t0 (s)"] == pytest.approx(1.0667, abs=1e-4)
        assert row["vnmo (m/s)"] == pytest.approx(2054, abs=1.5)
        assert row["eta"] == pytest.approx(0.104, abs=0.0015)


@pytest.mark.parametrize(
    ("flags", "text", "kind", "names"),
    [
        ("", "x (m),t (ms)\n38,1067\n80,1100\n120,1200", "unit", ["vnmo"]),
        ("", odd("picks-azimuths.csv"), "azimuth", ["--column 'gather=azimuth (deg)'"]),
        (
            "",
            edited("picks-azimuths.csv", {"azimuth": "shot"}),
            "two curves",
            ["--robust"],
        ),
        ("", odd("picks-cycle-skip.csv"), "skip", ["44 to 51", "--robust"]),
        ("--wave SVSV", odd("picks-fold.csv"), "fold", ["delta"]),
    ],
    ids=["unit", "azimuth", "two curves", "skip", "fold"],
)
def test_a_doubt_is_noted_on_its_row(flags, text, kind, names, tiseis):
    table, err = tiseis(f"picks a.txt {flags}", text)
    (notice,) = (notice for notice in err.notices if is_note(notice, kind, *names))
    note = notice.partition(": ")[2]  # after the name of the event
    assert note and note in table.note[0]


def test_a_cycle_skip_gives_no_values_until_it_is_left_out(tiseis):
    table, err = tiseis("picks picks-cycle-skip.csv")
    assert table.eta.isna().tolist() == [True]
    assert has_note(err.notices, "skip", rows=SKIPPED)
    table, err = tiseis("picks picks-cycle-skip.csv --robust")
    assert table.eta.tolist() == pytest.approx([0.104], abs=1e-3)
    assert has_note(err.notices, "left out", rows=SKIPPED)


def test_azimuths_can_be_fitted_apart(tiseis):
    table, _ = tiseis("picks picks-azimuths.csv --column gather=azimuth", units=True)
    assert table["vnmo (m/s)"].tolist() == pytest.approx([2054, 2011], rel=7e-4)


def test_seismic_unix_lists(tiseis):
    tiseis("picks picks-pp.csv -o v.par")
    assert unix_lists("v.par")[1] == ("vnmo", pytest.approx([2054], abs=2))
    text = "cdp,t0 (ms),vnmo (m/s)\n9,900,2100\n9,500,2000\n2,600,1900"
    tiseis("picks a.txt -o v.par", text)
    assert unix_lists("v.par") == [
        *[("cdp", [2, 9]), ("tnmo", [0.6]), ("vnmo", [1900])],
        *[("tnmo", [0.5, 0.9]), ("vnmo", [2000, 2100])],
    ]
    _, err = tiseis("picks a.txt -o v.par", text.replace("cdp", "inline"), status=2)
    assert "CDP" in err.refusal
