"""A model's anisotropies are what its file says, or else it is refused."""

import pytest

from tests.support.commands import is_note

LAYER = "thickness (m),vp0 (m/s),vs0 (m/s),{}\n1000,2500,1200,{}\n"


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
    ("headers", "cells", "flags", "kind"),
    [
        ("epsilon,delta,eta", "0.3,0.05,0.15", "", "conflict"),
        ("Vnmo (m/s)", "2622", "", "meaning"),
        ("delta,Vp90 (m/s)", "0.05,2990", "", "meaning"),
        ("epsilon,δ*", "0.2,0.1", "", "meaning"),
        ("delta,sigma", "0.05,0.7", "--wave SVSV", "meaning"),
        ("c66 (GPa)", "5", "--wave SHSH", "meaning"),
    ],
)
def test_no_column_of_anisotropy_is_passed_over(headers, cells, flags, kind, tiseis):
    last = headers.split(",")[-1]
    _, err = tiseis(f"moveout a.txt {flags}", LAYER.format(headers, cells), 2)
    assert is_note(err.refusal, kind, f"'{last}'")
    tiseis(f"moveout a.txt {flags} --column 'ignore={last}'")


def test_other_columns_are_no_cause_to_refuse(tiseis):
    text = LAYER.format(
        "Vrms,theta,delta t (ms),sigma v (MPa),gamma ray,Q", "1,2,3,4,5,6"
    )
    for wave in "PP", "SHSH":
        assert tiseis(f"moveout a.txt --wave {wave}", text)[0].depth[0] == 1000
