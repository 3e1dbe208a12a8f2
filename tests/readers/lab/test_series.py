"""A sample's fits at several pressures, and their figure."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import tiseis_lib as ti


def series_in(text, sample=0):
    Path("a.txt").write_text(text, encoding="utf-8")
    figure = ti.read_lab("a.txt").pressure_figure(sample)
    plt.close(figure)
    return figure.axes


def test_speeds_and_anisotropy_against_pressure(tiseis):
    p, shear, anisotropy = series_in(
        "Pc (MPa),Peff (MPa),Vp0,Vp90\n50,40,3200 ± 10,3520\n20,10,3000 ± 20,3600"
    )
    curves = {
        line.get_label(): line.get_xydata()
        for ax in (p, anisotropy)
        for line in ax.lines
    }
    assert curves["0°"] == pytest.approx(np.array([[10, 3000], [40, 3200]]))
    assert curves["ε"][:, 1] == pytest.approx([0.22, 0.105])
    bars = np.array(p.collections[0].get_segments())[:, :, 1]
    assert bars == pytest.approx(np.array([[2980, 3020], [3190, 3210]]))
    assert anisotropy.get_xlabel() == "Peff (MPa)" and not shear.lines
    assert not {"45°", "δ", "γ"} & set(curves)


def test_a_drift_does_not_split_a_series_and_a_second_run_does(tiseis):
    rows = [
        f"a,{pc},{pp},{20 + i + pp},3000\n"
        for pp in (0, 4)
        for i, pc in enumerate(("ambient", 5, 10, 20))
    ]
    axes = series_in("sample,Pc (MPa),Pp (MPa),T (°C),Vp0\n" + "".join(rows), 1)
    assert axes[0].lines[-1].get_xdata().tolist() == [5, 10, 20]
    title = "a; not drawn: ambient; Pp (MPa) = 4; T (°C) = 25 to 27"
    assert axes[0].figure.get_suptitle() == title


def test_which_fits_make_a_series(tiseis):
    text = "sample,state,pressure,Vp0\nb,dry,5 MPa,3000\n" + "".join(
        f"a,{state},{p} MPa,{3000 + i}\n"
        for state in ("dry", "wet")
        for i, p in enumerate((5, 20, 5))
    )
    for sample in "a", 1:
        axes = series_in(text, sample)
        assert axes[0].lines[-1].get_xdata().tolist() == [5, 20, 5]
        assert axes[2].get_xlabel() == "pressure (MPa)"
    with pytest.raises(ValueError, match=r"'b'.*'a'"):
        series_in(text, "b")
    tiseis("lab bench.csv --plot all.pdf")
    assert b"/Count 3" in Path("all.pdf").read_bytes()
    tiseis("lab bench.csv --plot first.svg")
    assert "Shear speed" in Path("first.svg").read_text()
