"""The events of a file: their offsets, their wave and their gathers."""

import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import edited, is_note, refusal_of


def test_events_in_columns_and_in_gathers(saved):
    long = pd.read_csv(ti.example_file("picks.csv"), comment="#").query(
        "event != 'base'"
    )
    wide = long.pivot(index="offset (m)", columns="event", values="time (ms)")
    both = pd.concat([long.assign(cdp=1), long.assign(cdp=2)]).to_csv(index=False)
    first = ti.read_picks(saved(wide.add_suffix(" (ms)").to_csv()), depth=[1300, 600])
    second = ti.read_picks(saved(both)).table
    assert list(first.table["event"]) == ["middle", "top"]
    assert list(second["cdp"]) == [1, 1, 2, 2]
    delta = list(first.table["interval_delta"])[::-1]
    assert list(second["interval_delta"]) == pytest.approx(delta * 2)
    assert delta == pytest.approx([0.1, -0.035], abs=0.01)


@pytest.mark.parametrize("header", ["PS time (s)", "SVSV (s)", "SS time (s)"])
def test_times_of_another_wave_are_not_fitted_as_pp(header, saved):
    refusal = refusal_of(ti.read_picks, saved(f"offset (m),{header}\n0,1\n500,1.1\n"))
    assert is_note(refusal, "meaning", f"'{header}'", "PP", "wave=...", rows=[1])


@pytest.mark.parametrize("changes", [{}, {"source x": "y"}])
def test_an_x_that_may_be_a_position_is_refused(changes, tiseis):
    _, err = tiseis("picks a.txt", edited("picks-receiver-x.csv", changes), status=2)
    assert is_note(err.refusal, "meaning", "'x (m)'", "--column offset=x", rows=[1])
