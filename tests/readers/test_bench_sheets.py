"""From a laboratory's own sheet to the plot and the table of a paper."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import odd
from tiseis_lib._io.typeset import rounded

TAYLOR = pytest.approx([3368, 1829, 0.11, -0.035, 0.255], abs=0.002, rel=1e-4)
ROCK = ["vp0", "vs0", "epsilon", "delta", "gamma"]
ERRORS, TIMES, WORDS = (odd(f"lab-{n}.csv") for n in ("plus-minus", "transit", "words"))
ONE_PLUG = "wave,angle,length (mm),time (us)"


@pytest.mark.parametrize(
    "text",
    [
        ERRORS,
        ERRORS.replace(" ± ", "+/-"),
        "Vp0 (km/s);Vp45;Vp90;Vs0;Vsh90\n3,368 ± 0,015;3,437;3,720 ± 0,02;1,829;2,248",
        'Vp0,Vp45,Vp90,Vs0,Vsh90\n"3,368 ± 15",3437,3720,(1829 ± 10) m/s,2248',
        "Vp0 Vp45 Vp90 Vs0 Vsh90\n3368 ± 15 3437 3720 +/- 9 1829 2248",
        "Vp0,err,Vp45,Vp90,Vs0,Vsh90\n3368,±15,3437,3720,1829,2248",
        "Vp0,Vp45,Vp90,Vs0,Vsh90\n3368 ± 0.44537%,3437,3720,1829,2248",
        "Vp0,Vp45,Vp90,Vs0,Vsh90\n3.368 ± 0.015 km/s,3.437,3.72,1.829,2.248",
    ],
)
def test_an_error_in_the_cell(text, tiseis):
    table, _ = tiseis("lab a.txt", text)
    assert table.loc[0, ROCK].tolist() == TAYLOR
    assert table.vp0_sd[0] == pytest.approx(15, rel=1e-4)


def test_errors_in_the_cells_of_other_columns(tiseis):
    table, _ = tiseis("lab a.txt", ERRORS.replace("2500", "2500 ± 20"))
    assert table.rho_sd[0] == pytest.approx(20)
    table, err = tiseis("rock a.txt", "vp0,vs0,eps\n3368 ± 15,1829,11 ± 1%")
    assert table.epsilon[0] == 0.11 and "errors after ± are not used" in err
    table, _ = tiseis("picks a.txt", "t0 (ms),vnmo (m/s)\n900 ± 2,2000 ± 1%")
    assert [table.t0_sd[0], table.vnmo_sd[0]] == [0.002, 20]


@pytest.mark.parametrize(
    "text",
    [
        TIMES,
        TIMES.replace(" (us)", ""),
        "L0 (in),L45 (in),L90 (in),tP0 (us),tP45 (us),tP90 (us),tS0 (us),tSH90 (us),"
        "P delay (us),S delay\n2,1.5,1.77953,16.083,12.085,13.150,29.775,22.111,1,2",
        "angle,length (cm),P time (µs),SV time (µs),SH time (µs)\n"
        "vertical,5.08,15.083,27.775,\n45,3.81,11.085,,\nhorizontal,4.52,12.15,,20.111",
        f"{ONE_PLUG},t0 (us)\nP,0,50.8,16.083,1\nS,0,,27.775,0\nP,45,38.1,12.085,1\n"
        "P,90,45.2,13.15,1\nSH,90,,22.111,2",
        WORDS,
        WORDS.replace("vertical", "V").replace("horizontal", "H"),
        WORDS.replace("vertical", "⊥ bedding").replace("horizontal", "normal to axis"),
        WORDS.replace("orientation", "angle to bedding"),
        WORDS.replace("vertical", "normal")
        .replace("horizontal", "parallel")
        .replace("orientation", "direction to bedding"),
        re.sub(r",(2500|density.*)\n", "\n\n", WORDS),
        "orientation,wave,length (mm),time (us),delay (us)\nV,P,50.8,16.083,1\n"
        ",S,,29.775,2\n45° to bedding,P,38.1,12.085,\nH,P,45.2,13.15,\n,SH,,22.111,",
        "L (mm),P vertical time (us),P 45° time (us),P90 t (us),S0 time (us),"
        "tSH90 (us)\n50,14.8456,14.5476,13.4409,27.3373,22.242",
        "core orientation,Vp,Vp0,Vp45,Vp90,Vs0,Vsh90\n12,3500,3368,3437,3720,1829,2248",
        TIMES.replace("15.083", "17") + "\n" + WORDS,
    ],
)
def test_times_and_words(text, tiseis):
    assert tiseis("lab a.txt", text)[0].loc[0, ROCK].tolist() == TAYLOR


@pytest.mark.parametrize(
    ("text", "share"),
    [
        (f"{ONE_PLUG},delay (us)\nP,0,50 ± 0.4,22 ± 0.12,2", 0.01),
        (f"{ONE_PLUG},error (us)\nP,0,50,20,0.1", 0.005),
        (f"{ONE_PLUG},error (ms)\nP,0,50,20,0.0001", 0.005),
        (f"{ONE_PLUG},error (m/s)\nP,0,50,20,5", 0.002),
        (f"{ONE_PLUG},error (%)\nP,0,50,20,0.3", 0.003),
        (f"{ONE_PLUG},time error,length error\nP,0,50,20,0.06,0.2", 0.005),
        (f"{ONE_PLUG},corrected time (us),delay (us)\nP,0,50,22,20,2", 0.01),
        ("wave,angle,L (mm),time (corrected) (us),delay (us)\nP,0,50,20,2", 0.01),
        (f"{ONE_PLUG},raw time (us),delay (us)\nP,0,50,20,22,2", 0.01),
        ("wave,angle,L (mm),time (non-corrected) (us),t0 (us)\nP,0,50,22,2", 0.01),
        (f"{ONE_PLUG},raw time (us)\nP,0,50,20,22", 0.01),
        ("name\tL(mm)\tP0 time(us)\nShale A\t50\t20", 0.01),
        ("time,wave,angle,L (mm),transit time (us)\n10:15,P,0,50,20", 0.01),
        (f"{ONE_PLUG},velocity (m/s),error (m/s)\nP,0,50,22,2500,5", 0.002),
    ],
)
def test_the_error_of_a_timed_speed(text, share, tiseis):
    table, _ = tiseis("lab a.txt", text)
    assert [table.vp0[0], table.vp0_sd[0]] == pytest.approx([2500, 2500 * share])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ERRORS.replace("± 15", "± ?"), "is not a number"),
        (ERRORS.replace("3368 ±", "±"), "'± 15' is not a number"),
        (TIMES.replace(" (mm)", ""), "--unit mm"),
        (TIMES.replace("(us)", "(us/ft)"), "no plain time"),
        (TIMES.replace("(us)", "(two-way) (us)"), "no plain time"),
        (f"{ONE_PLUG},delay (us)\nP,0,50,20,1\nS,0,50,30,", "has no delay"),
        (TIMES.replace("transit time", "raw time"), "still holds a delay"),
        (TIMES.replace("(us)", "(ms)"), "3.368 m/s"),
        ("L0 (mm),tP0 (us),tP90 (us)\n50,15,12", "no length is of this plug"),
        (f"{ONE_PLUG},P delay (us)\nS,0,50,20,1", "none for S"),
        (WORDS.replace("vertical", "perpendicular"), "--angle-from bedding or"),
        (WORDS.replace("45", "oblique"), "'oblique' is not a number"),
    ],
)
def test_refusals(text, words, tiseis):
    assert words in tiseis("lab a.txt", text, status=2)[1]


def test_a_length_is_given_once_for_all_pressures(tiseis):
    text = "name,P (MPa),L (mm),tP0 (us)\na,5,50,20\na,9,,10\nb,5,,10\nb,9,40,10"
    assert tiseis("lab a.txt", text)[0].vp0.fillna(0).tolist() == [2500, 5000, 0, 4000]


@pytest.mark.parametrize(
    ("header", "a", "b"), [("Lithotype", "A", "B"), ("sample,", "A,x", "A,y")]
)
@pytest.mark.parametrize("blank", ["V,", ",50"])
def test_no_plug_or_length_comes_from_another_sample(header, a, b, blank, tiseis):
    rows = f"{a},V,50,P,20\n{b},{blank},P,10\n{b},H,40,P,10"
    table, _ = tiseis(
        "lab a.txt", f"{header},orientation,L (mm),wave,time (us)\n{rows}"
    )
    assert table.vp0.fillna(0).tolist() == [2500, 0]


def test_rows_of_whole_numbers_are_no_header_of_speeds(tiseis):
    text = "sample,angle,wave,L (mm),time (us)\nA,0,P,50,20\nA,0,S,,40\n"
    table, _ = tiseis("lab a.txt", text + "B,0,P,50,25\nB,90,P,50,20\n")
    assert table.vp0.tolist() == [2500, 2000]


@pytest.mark.parametrize("last", ["Mean ± SD,3300 ± 9,3700 ± 9,,", "rod,,,25.4,4.02"])
def test_a_footer_is_no_sample(last, tiseis):
    text = f"sample,Vp0,Vp90,length (mm),time (us)\na,3368,3720,50,15\n{last}"
    assert tiseis("lab a.txt", text)[0]["sample"].tolist() == ["a"]


def test_speeds_on_a_later_sheet_come_before_times(tiseis):
    with pd.ExcelWriter("two.xlsx") as book:
        for name in "transit", "words":
            pd.read_csv(f"lab-{name}.csv").to_excel(book, sheet_name=name, index=False)
    assert "'words'" in tiseis("lab two.xlsx")[1]


def test_moduli_against_the_compliance_and_a_simulation():
    rock, rng = ti.rock("Dog Creek shale"), np.random.default_rng(0)
    waves, angles = ["P", "P", "P", "SV", "SH"], [0, 45, 90, 0, 90]
    exact = np.array(
        [ti.phase_velocity(rock, a, wave=w) for w, a in zip(waves, angles, strict=True)]
    )

    def fit(speeds, rho):
        return ti.fit_velocities(
            speeds, wave=waves, phase_angle=angles, rho=rho, rho_sd=8, error=0.3
        )

    def moduli(medium):
        s = np.linalg.inv(medium.stiffness)
        return [1 / s[2, 2], 1 / s[0, 0], -s[0, 2] / s[2, 2], -s[0, 1] / s[0, 0]]

    found = fit(exact, 2000).moduli
    assert list(found.values.values()) == pytest.approx(moduli(rock), rel=1e-6)
    trials = [
        moduli(fit(exact * rng.normal(1, 0.003, 5), rng.normal(2000, 8)).medium)
        for _ in range(200)
    ]
    assert list(found.sd.values()) == pytest.approx(np.std(trials, axis=0), rel=0.15)
    # Nudging each measurement, and fitting again, gives the correlations too.
    nudged = [fit(exact * (1 + 3e-5 * e[:5]), 2000 + 0.08 * e[5]) for e in np.eye(6)]
    shifts = 100 * (np.array([moduli(f.medium) for f in nudged]) - moduli(rock))
    assert found.covariance == pytest.approx(shifts.T @ shifts, rel=0.01)
    light = fit(exact, np.nan).moduli
    assert np.isnan(light.values["young_axial"])
    assert light.sd["poisson_axial"] == pytest.approx(found.sd["poisson_axial"])
    assert np.isnan(
        list(fit(exact * [1, 1, 1, 1, np.nan], 2000).moduli.values.values())
    ).all()


@pytest.mark.parametrize(
    ("value", "sd", "text"),
    [
        (3368.4, 15.2, "3368 ± 15"),
        (3368.4, 33.7, "3370 ± 30"),
        (3368.4, 96, "3370 ± 100"),
        (3368.4, 340, "3400 ± 300"),
        (-0.0352, 0.0499, "−0.04 ± 0.05"),
        (-0.0004, 0.0296, "0.00 ± 0.03"),
        (0.25, 0.00996, "0.250 ± 0.010"),
        (0.25, 0, "0.2500"),
        (np.nan, 1, "–"),
    ],
)
def test_rounding(value, sd, text):
    assert rounded(value, sd, 4) == text


def test_a_table_for_a_paper(tiseis):
    name = r"[a]_b & 5% <i>|$\x σ"
    text = ERRORS.replace("sandstone", name) + "thin,P,0,3000,2400\n"
    tiseis("lab a.txt -o t.md", text)
    tiseis("lab a.txt -o t.tex")
    markdown, latex = (Path(f).read_text(encoding="utf-8") for f in ("t.md", "t.tex"))
    row = r"| \[a\]\_b \& 5% \<i\>\|\$\\x σ | 2500 | 3368 ± 15 | 1829 ± 15 |"
    assert row in markdown and "| thin (1) | 2400 | 3000 ± 30 | – |" in markdown
    assert "(1) vs0 needs" in markdown and "assumed 1%" in markdown
    young = re.search(r"E3 \(GPa\).*\n.*\n.* σ \| (\S+) ± (\S+)", markdown)
    true = ti.rock("Taylor sandstone").young_axial / 1e9
    assert float(young[1]) == pytest.approx(true, abs=0.05)
    assert r"{[}a{]}\_b \& 5\% \ensuremath{<}i\ensuremath{>}{\textbar}" in latex
    assert latex.isascii()
    assert r"3368 \ensuremath{\pm} 15" in latex and r"$\ensuremath{\nu}_{31}$" in latex
    for spec, body in re.findall(r"tabular\}\{(\w+)\}(.*?)\\end", latex, re.S):
        assert {row.count(" & ") for row in body.split("\\\\\n")[:-1]} == {
            len(spec) - 1
        }
    tiseis("rock -o t.tex")
    assert Path("t.tex").read_text().count(r"\begin{table*}") == 6
    assert "| 2000 | 1875 | 826 | 0.225 |" in ti.describe_rocks("dog").paper_table()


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
    with pytest.raises(ValueError, match=r"no sample 'b'.*Choose from 'a'"):
        series_in(text, "b")
    tiseis("lab bench.csv --plot all.pdf")
    assert b"/Count 3" in Path("all.pdf").read_bytes()
    tiseis("lab bench.csv --plot first.svg")
    assert "Shear speed" in Path("first.svg").read_text()
