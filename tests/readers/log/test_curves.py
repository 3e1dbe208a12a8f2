"""The right curves are chosen, and their bad samples are masked."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support import INPUTS
from tests.support.commands import edited, has_note, is_note, odd, refusal_of
from tests.support.lab_sheets import THOMSEN

AVERAGE = [3586, 1848, 0.124, -0.078, 0.293]


def as_csv(text):
    """A LAS file without its descriptions."""
    header, data = text.partition("~C")[2].split("~A\n")
    curves = (line.split()[0].split(".") for line in header.splitlines()[1:])
    names = [f"{name} ({unit})" if unit else name for name, unit in curves]
    return "\n".join(map(",".join, [names, *map(str.split, data.splitlines())]))


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        pytest.param("", odd("log-false-names.las"), id="false names"),
        pytest.param(
            "--column ignore=GAMMA", as_csv(odd("log-false-names.las")), id="hidden"
        ),
        pytest.param("", odd("log-empty-curve.las"), id="an empty curve"),
        pytest.param("--s DT:2", odd("log-duplicate.las"), id="one name twice"),
        pytest.param("--p DT:1 --s dt:2", odd("log-duplicate.las"), id="both chosen"),
        pytest.param(
            "",
            edited(
                "log-empty-curve.las", {"DTCO.US/F :": "DTS.US/F : Stoneley slowness"}
            ),
            id="Stoneley",
        ),
    ],
)
def test_the_right_curves_give_the_average(flags, text, tiseis):
    table, _ = tiseis(f"log a.txt --window 10 {flags}", text)
    found = table.set_index("depth").loc[1020, THOMSEN].tolist()
    assert found == pytest.approx(AVERAGE, rel=2e-4, abs=5e-4)


def test_curves_pair_and_can_be_chosen(saved):
    header = "depth (m),DTSM (us/m),DT4S (us/m),DTCO (us/m),DT4P (us/m),Vs (km/s),rho\n"
    path = saved(
        header + "".join(f"{z},500,625,-999.25,320,1.7,2.4\n" for z in (3, 1, 2, 2))
    )
    report = ti.read_log(path, window=2)
    assert report.table["vs0 (m/s)"].tolist() == pytest.approx([1600] * 4)
    assert report.depth.tolist() == [3, 1, 2, 2]
    assert has_note(report.notices, "assumed", "1", "depth")
    chosen = ti.read_log(path, window=2, s="vs", rho=2000).table.iloc[0]
    assert [chosen["vs0 (m/s)"], chosen["rho (kg/m3)"]] == pytest.approx([1700, 2000])


def test_a_curve_that_may_be_something_else_is_refused(tiseis):
    line = "log a.txt --window 10"
    _, err = tiseis(line, as_csv(odd("log-false-names.las")), status=2)
    assert is_note(err.refusal, "meaning", "'GAMMA'", "--column ignore=HEADER")
    text = edited("log-false-names.las", {"Vertical section": "", "DT2.": "X."})
    _, err = tiseis(line, text, status=2)
    assert is_note(err.refusal, "meaning", "'VS'", "--s")


def test_a_curve_that_is_not_there_is_refused(saved, tiseis):
    feet = INPUTS / "log-feet.las"
    no_shear = saved(feet.read_text().replace("DTSM", "GR"))
    assert is_note(refusal_of(ti.read_log, no_shear, window=2), "header", "s=...")
    assert is_note(
        refusal_of(ti.read_log, feet, window=2, p="DT9"), "argument", "'DT9'"
    )
    _, err = tiseis("log log-duplicate.las --window 10 --s DT:3", status=2)
    assert is_note(err.refusal, "argument", "'DT:3'", "'DT:2 (US/F)'")


def test_a_slowness_that_few_rocks_have_gets_a_notice(tiseis):
    text = "depth (m),rho,DT (us/m),DTS (us/m)\n1,2,110,200\n2,2,110,210"
    _, err = tiseis("log a.txt --window 10", text)
    assert has_note(err.notices, "unit", "'DT (us/m)'")


@pytest.mark.parametrize("null", ["999.25", "999.99", "999"])
def test_unsigned_nulls_and_washouts_are_masked(null, tiseis):
    text = edited("log-bad-samples.las", {" 999.25": f" {null}"})
    table, err = tiseis("log a.txt --window 10", text, units=True)
    table = table.set_index("depth (m)")
    assert table.loc[1010, "vp0 (m/s)"] == pytest.approx(AVERAGE[0], abs=0.5)
    assert np.isnan(table.loc[1010, "vs0 (m/s)"])  # its gap is in the slow beds
    assert table.loc[1030, "epsilon"] == pytest.approx(0.124, abs=5e-4)
    assert has_note(err.notices, "masked", null, rows=[37, 38])
    assert has_note(err.notices, "masked", rows=range(75, 79))


def test_with_no_caliper_a_low_density_is_kept_with_a_notice(tiseis):
    text = edited("log-bad-samples.las", {"CALI.": "SP."})
    _, err = tiseis("log a.txt --window 10", text)
    assert has_note(err.notices, "meaning", rows=range(75, 79))


def test_beds_with_some_of_their_anisotropy_are_not_isotropic(tiseis):
    text = "depth (m),vp (m/s),vs (m/s),epsilon,delta\n"
    text += "0,3000,1500,.2,.1\n1,3000,1500,.2,.1"
    table, _ = tiseis("log a.txt --block 1 --rho 2400", text)
    assert table.loc[0, ["epsilon", "delta", "gamma"]].tolist() == pytest.approx(
        [0.2, 0.1, np.nan], nan_ok=True
    )
