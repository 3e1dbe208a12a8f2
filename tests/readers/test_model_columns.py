"""A model's depths and anisotropies are what its file says, or else it is refused."""

from pathlib import Path

import pytest

LAYER = "thickness (m),vp0 (m/s),vs0 (m/s),{}\n1000,2500,1200,{}\n"
PLACES = "--column 'thickness (m)=1' --column 'vp0 (m/s)=2' --column 'vs0 (m/s)=3'"
ROWS = "\n400 1900 700 2050 0.15\n600 2500 1100 2250 0.10\n"


def test_a_buried_model_needs_the_rock_above(tiseis):
    _, err = tiseis("moveout model-buried.csv -o v.par", status=2)
    assert "--overburden 0" in err and not Path("v.par").exists()
    for flag, t0 in ("0", 100 / 2900), ("2000", 1.5):
        table, _ = tiseis(f"moveout model-buried.csv --overburden {flag}")
        assert table.t0[0] == pytest.approx(t0)


def test_a_column_of_depths_may_bury_a_model_too(tiseis):
    assert tiseis("moveout a.txt", LAYER.format("depth (m)", 1000))[0].t0[0] == 0.8
    _, err = tiseis("moveout a.txt", LAYER.format("depth (m)", 1500), status=2)
    assert "--column 'top=depth (m)'" in err


def test_an_overburden_that_falls_short_needs_its_datum(tiseis):
    line = "moveout model-buried.csv --overburden a.txt"
    assert "a top of 500 m" in tiseis(line, LAYER.format("rho", 2400), 2)[1]
    assert tiseis(line, LAYER.format("top (m)", 500))[0].depth[1] == 1050


@pytest.mark.parametrize(
    ("headers", "cells", "delta"),
    [
        ("delta,eta", "0.05,0.15", 0.05),
        ("ε,η", "0.215,0.15", 0.05),
        ("epsilon,delta,eta", ",0.05,0.15", 0.05),
        ("epsilon,delta,eta", "0.215,0.05,0.15", 0.05),
        ("eta (%)", "15", 0),
    ],
)
def test_eta_stands_for_epsilon_or_delta(headers, cells, delta, tiseis):
    table, _ = tiseis("moveout a.txt", LAYER.format(headers, cells))
    assert table.eta[0] == pytest.approx(0.15)
    assert table.vnmo[0] == pytest.approx(2500 * (1 + 2 * delta) ** 0.5)


@pytest.mark.parametrize(
    ("headers", "cells", "flags"),
    [
        ("epsilon,delta,eta", "0.3,0.05,0.15", ""),
        ("Vnmo (m/s)", "2622", ""),
        ("delta,Vp90 (m/s)", "0.05,2990", ""),
        ("epsilon,δ*", "0.2,0.1", ""),
        ("delta,sigma", "0.05,0.7", "--wave SVSV"),
        ("c66 (GPa)", "5", "--wave SHSH"),
    ],
)
def test_no_column_of_anisotropy_is_passed_over(headers, cells, flags, tiseis):
    last = headers.split(",")[-1]
    _, err = tiseis(f"moveout a.txt {flags}", LAYER.format(headers, cells), 2)
    assert f"column '{last}'" in err
    tiseis(f"moveout a.txt {flags} --column 'ignore={last}'")


def test_other_columns_are_no_cause_to_refuse(tiseis):
    text = LAYER.format(
        "Vrms,theta,delta t (ms),sigma v (MPa),gamma ray,Q", "1,2,3,4,5,6"
    )
    for wave in "PP", "SHSH":
        assert tiseis(f"moveout a.txt --wave {wave}", text)[0].depth[0] == 1000


@pytest.mark.parametrize(
    ("title", "vnmo"),
    [
        ("# Layered model of the delta", 1900),
        ("Thickness and speed of delta", 1900),
        ("# h vp vs rho delta", 1900 * 1.3**0.5),
    ],
)
def test_a_title_is_no_header(title, vnmo, tiseis):
    table, _ = tiseis(f"moveout a.txt {PLACES}", title + ROWS)
    assert table.vnmo[0] == pytest.approx(vnmo)


def test_a_row_that_may_be_either_is_refused(tiseis):
    _, err = tiseis(
        f"moveout a.txt {PLACES}", "# Simple flat model Niger delta" + ROWS, 2
    )
    assert "--column delta=5 or --column ignore=5" in err
    assert tiseis(f"moveout a.txt {PLACES} --column ignore=5")[0].vnmo[0] == 1900


def test_the_limit_counts_the_work_of_many_layers(tiseis):
    text = "thickness (m),vp0 (m/s),vs0 (m/s)\n" + "0.3,2500,1200\n" * 10_000
    _, err = tiseis("moveout a.txt --offsets 0:3000:50", text, status=2)
    assert "10,000 layers" in err and "limit is 2,768" in err
    assert len(tiseis("moveout a.txt")[0]) == 10_000
