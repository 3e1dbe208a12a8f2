"""6 × 6 matrices as people save them, and the rocks that they give."""

import re

import matplotlib.pyplot as plt
import numpy as np
import openpyxl
import pandas as pd
import pytest

import tiseis_lib as ti
from tests.support.commands import has_note, is_note
from tests.support.messy import assert_refused, beside, lines, same
from tests.support.solids import DOG, STANDARD, triclinic
from tiseis_lib.book import NamedRock

TSVANKIN = ["epsilon1", "epsilon2", "delta1", "delta2", "delta3", "gamma1", "gamma2"]
ROCKS = {"orthorhombic": STANDARD, "triclinic": triclinic(3)}


def labelled(c, labels, between=","):
    rows = (
        f"{x}{between}{row}"
        for x, row in zip(labels, lines(c, between).split("\n")[:6], strict=True)
    )
    return "\n".join([between.join(["", *labels]), *rows]) + "\n"


def swapped(c, order):
    return c[np.ix_(order, order)]


FORMS = {
    "density below": lambda c, r: f"C (GPa),,,,,\n{lines(c)}density (kg/m3),{r}",
    "density above": lambda c, r: f"rho = {r / 1000} g/cm³\n\n{lines(c, ' ')}",
    "density beside": lambda c, r: beside(lines(c), f"Density,{r},kg/m3"),
    "one title": lambda c, r: f"# Core 7 at 50 MPa, ρ: {r}\n{lines(c, ' ')}",
    "a power in the unit": lambda c, r: f"Density (g cm⁻³) {r / 1000}\n{lines(c, ' ')}",
    "a pressure": lambda c, r: f"pressure (MPa),50\n{lines(c)}rho_b (kg m-3): {r}",
    "brine": lambda c, r: f"Brine density 1.05 g/cc\n{lines(c)}bulk_density {r}",
    "numpy's repr": lambda c, r: f"{np.array_repr(c, 200)}\nrho {r}",
    "MATLAB": lambda c, r: f"C = [{lines(c, ' ').strip()}];\nrho = {r};",
    "an order in a comment": lambda c, r: "# xx, yy, zz, xy, yz, xz (as exported)\n"
    + f"{lines(swapped(c, [0, 1, 2, 5, 3, 4]))}rho,{r}",
    "a dense title": lambda c, r: f"High density shale 7\n{lines(c)}rho {r} ± 5",
    "other densities": lambda c, r: f"crack density 0.1\nbulk density {r}\n{lines(c)}",
    "tabs, in Pa": lambda c, r: lines(c * 1e9, "\t") + f"density in g/cc\t{r / 1000}",
    "European": lambda c, r: f"{lines(c, ';')}Dichte;{r / 1e3};;".replace(".", ","),
    "upper": lambda c, r: f"rho,{r}\n" + lines(c, ",", lambda i, j: j >= i),
    "upper, spaced": lambda c, r: f"rho {r}\n" + lines(c, " ", lambda i, j: j >= i),
    "lower, spaced": lambda c, r: f"rho {r}\n" + lines(c, " ", lambda i, j: j <= i),
    "sym": lambda c, r: f"rho,{r}\n" + lines(c, ",", lambda i, j: j >= i, "sym."),
    "upper, dots": lambda c, r: f"rho {r}\n" + lines(c, " ", lambda i, j: j >= i, "."),
    "zeros below": lambda c, r: f"rho,{r}\n{lines(np.triu(c))}",
    "blank zeros": lambda c, r: f"rho,{r}\n" + lines(c, ",", lambda i, j: c[i, j]),
    "labels": lambda c, r: f"{labelled(c, '123456')}rho,{r}",
    "a spacer": lambda c, r: re.sub("(?m)^((.*?,){3})", r"\1,", lines(c)) + f"rho,{r}",
    "labels above": lambda c, r: f"1,2,3,4,5,6\n{lines(c)}rho,{r}",
    "pandas": lambda c, r: f"{pd.DataFrame(c).to_csv()}rho,{r}",
    "numpy": lambda c, r: f"{np.array2string(c, max_line_width=200)}\nrho {r}",
    "a list": lambda c, r: str(c.tolist()).replace("], ", "],\n") + f"\nrho = {r}",
    "LaTeX": lambda c, r: lines(c, " & ").replace("\n", " \\\\\n") + f"rho {r}",
    "another order, in kbar": lambda c, r: f"Elastic moduli (kBar)\nrho {r}\nDirection"
    + labelled(10 * swapped(c, [0, 1, 2, 5, 3, 4]), "XX YY ZZ XY YZ ZX".split(), " "),  # noqa: SIM905
}  # fmt: skip


@pytest.fixture
def read(saved):
    return lambda text: ti.read_rocks(saved(text))


@pytest.mark.parametrize("rock", ROCKS)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_rock(form, rock, read):
    rock = ROCKS[rock]
    (found,) = read(FORMS[form](rock.stiffness / 1e9, float(rock.rho))).solids
    same(found, rock)


def test_sripanich_and_fomels_parameters(read):
    report = read(f"Standard\n{lines(STANDARD.stiffness / 1e9)}rho,2000")
    row = report.table.iloc[0]
    printed = [0.329, 0.258, 0.082, -0.077, -0.106, 0.182, 0.046]
    assert row[TSVANKIN].tolist() == pytest.approx(printed, abs=1e-3)
    assert row["sample"] == "Standard"
    assert row["vs0 (m/s)"] == pytest.approx(1000 * 1.6**0.5)
    assert row[["epsilon", "delta", "gamma", "eta"]].isna().all()
    assert np.isnan(report.medium.vp0).all()
    assert has_note(report.notices, "not vti", rows=[2])
    assert not has_note(report.notices, "not orthorhombic")


def test_a_vti_matrix_gives_thomsens_parameters_too(read):
    row = read(f"{lines(DOG.stiffness / 1e9)}rho,2000").table.iloc[0]
    names = ["epsilon", "delta", "gamma", "epsilon2", "delta1", "gamma2", "delta3"]
    assert row[names].tolist() == pytest.approx([0.225, 0.1, 0.345] * 2 + [0], abs=1e-6)
    assert row.note == ""


def test_a_turned_rock_also_gets_its_parameters_in_its_own_axes(read):
    turned = STANDARD.rotated(azimuth=10).rotated(tilt=20, azimuth=250)
    rocks = turned, triclinic(1), STANDARD
    report = read("".join(f"{lines(r.stiffness / 1e9)}rho,2000\n" for r in rocks))
    assert has_note(report.notices, "not orthorhombic", rows=[1, 8])
    aligned = report.table.filter(like="aligned_")
    names = ["vp0", "vs0", *TSVANKIN, "eta1", "eta2", "eta3"]
    expected = [20, 250, 10, *(getattr(STANDARD, name) for name in names)]
    assert aligned.iloc[0].tolist() == pytest.approx(expected, rel=1e-4)
    assert aligned.iloc[1:].isna().all(axis=None)
    assert report.table.eta1.tolist() == pytest.approx([r.eta1 for r in rocks], 1e-4)
    assert "| 20.0 | 250.0 | 10.0 | 2437 | 1265 |" in report.paper_table()


def test_no_density_leaves_only_the_speeds_out(read):
    report = read(lines(STANDARD.stiffness / 1e9))
    row = report.table.iloc[0]
    assert row.epsilon2 == pytest.approx(STANDARD.epsilon2)
    assert row[["vp0 (m/s)", "vs0 (m/s)", "rho (kg/m3)"]].isna().all()
    assert has_note(report.notices, "missing", "density")
    assert "rho" in row.note and report.solids == (None,)


def test_a_matrix_on_a_later_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Cij")
    for row in [["C (GPa)"], [], *([None, *r] for r in (STANDARD.stiffness / 1e9))]:
        sheet.append(row)
    sheet.append(["ρ (g/cm3)", 2])
    book.save(tmp_path / "a.xlsx")
    same(ti.read_rocks(tmp_path / "a.xlsx").solids[0], STANDARD)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_result_reads_back_whole(suffix, read, tmp_path):
    rocks = [*ROCKS.values(), ti.Solid.from_medium(DOG)]
    first = read("".join(f"{lines(r.stiffness / 1e9)}rho,{r.rho}\n" for r in rocks))
    first.save(tmp_path / f"out{suffix}")
    again = ti.read_rocks(tmp_path / f"out{suffix}")
    pd.testing.assert_frame_equal(again.table, first.table, atol=1e-7)
    for found, rock in zip(again.solids, rocks, strict=True):
        same(found, rock)


def changed(i, j, value):
    c = STANDARD.stiffness / 1e9
    c[i, j] = value
    return c


@pytest.mark.parametrize(
    ("text", "kind", "names", "rows"),
    [
        (lines(changed(2, 0, 5.4)), "value", ["c13", "4.5 GPa", "c31", "5.4 GPa"], [1]),
        (
            lines(changed(0, 2, 4.5)).replace("4.500000", "4.5O", 1),
            "value",
            ["'c13'", "'4.5O'"],
            [1],
        ),
        (lines(changed(0, 0, 18)).split("\n", 1)[1], "header", ["matrix"], [1]),
        ("3000,1500,0.2,0.1,0.15,2400\n" * 6, "header", ["column="], [1]),
    ],
    ids=["not symmetric", "typo", "five rows", "six rocks"],
)
def test_what_is_no_stiffness_matrix_is_refused(text, kind, names, rows, saved):
    assert_refused(saved(text), kind, *names, rows=rows)


def test_a_slight_asymmetry_is_averaged(read):
    report = read(lines(changed(2, 0, 4.52)))
    assert report.table["c13 (GPa)"][0] == pytest.approx(4.51)
    assert has_note(report.notices, "assumed", "'c31'", rows=[1])


def test_an_unstable_matrix_keeps_only_what_was_given(read):
    c = changed(0, 1, 25)
    report = read(f"{lines(np.triu(c))}rho,2000")
    row = report.table.iloc[0]
    assert has_note(report.notices, "unstable", rows=[1])
    assert row["c12 (GPa)"] == 25
    assert row[[*TSVANKIN, "vp0 (m/s)"]].isna().all()


def test_the_figure_the_paper_table_and_the_chapters(saved):
    path = saved(f"{lines(STANDARD.stiffness / 1e9)}rho,2000")
    report = ti.read_rocks(path)
    figure = report.figure()
    across = [ax.lines[0].get_ydata()[-1] for ax in figure.axes]
    assert across == pytest.approx([3000, 1000 * 9.84**0.5])
    plt.close(figure)
    assert "| 0.329 | 0.258 | 0.082 |" in report.paper_table()
    assert r"$\ensuremath{\varepsilon}_{1}$" in report.paper_table("latex")
    with pytest.raises(ValueError, match="not TI about x3"):
        NamedRock(str(path))


@pytest.mark.parametrize("azimuth", [0, 45])
@pytest.mark.parametrize(
    ("vp", "vs", "weakness"), [(4000, 2200, 0.05), (1700, 300, 0.1)]
)
def test_no_splitting_is_lost_in_a_ti_rock(vp, vs, weakness, azimuth, read):
    host = ti.Medium.isotropic(vp=vp, vs=vs, rho=2000)

    def cracked(tangential):
        cracks = ti.FractureSet.from_weaknesses(
            host, normal=0, tangential=tangential, axis_azimuth=azimuth
        )
        c = ti.fractured(host, cracks).stiffness / 1e9
        return read(f"GPa\n{lines(c)}rho,2000")

    report = cracked(weakness)
    assert has_note(report.notices, "not vti") and np.isnan(report.table.gamma[0])
    slight = cracked(0.01).table.iloc[0]
    assert np.isfinite(slight.gamma) and ("c45" if azimuth else "c55") in slight.note


def test_doubts_about_a_row_of_lower_symmetry(read):
    head = "vp0 (m/s),c11,c22,c33,c12,c13,c23,c44,c55,c66,rho\n"
    row = "{},18,19.68,11.875,7.2,4.5,4.8,4,{},4.36,2.001\n".format
    report = read(head + row(2436, 3.2) + row(3000, 3.2) + row(2436, 32))
    assert ["3000 m/s" in note for note in report.table.note] == [False, True, False]
    assert has_note(report.notices, "conflict", rows=[3])
    assert has_note(report.notices, "meaning", rows=[4])
    assert not has_note(report.notices, "assumed", "'.'")  # 2.001 is not 2001


def test_terms_that_a_crystal_implies_are_not_guessed(read):
    head = "c11,c22,c33,c12,c13,c23,c44,c55,c66,c14,rho\n"
    report = read(head + "87,87,106,7,12,12,58,58,40,-18,2650")
    assert report.solids[0].stiffness[1, 3] == 0
    assert has_note(report.notices, "assumed", "c24", "0")


@pytest.mark.parametrize("tilt", [0, 90])
def test_a_matrix_that_is_ti_only_in_kelvins_form_is_refused(tilt, tiseis):
    solid = ti.Solid.from_medium(ti.rock("Taylor sandstone"), axis_tilt=tilt)

    def text(matrix):
        rows = "\n".join(" ".join(f"{c:.2f}" for c in row) for row in matrix / 1e9)
        return f"GPa\n{rows}\ndensity 2500 kg/m3"

    _, err = tiseis("rock a.txt", text(solid.kelvin), status=2)
    assert is_note(err.refusal, "meaning", "Kelvin", rows=[2])
    table, _ = tiseis("rock a.txt", "Voigt\n" + text(solid.kelvin))
    assert table.vs0[0] == pytest.approx(1829 * 2**0.5, abs=1)
    table, _ = tiseis("rock a.txt", text(solid.stiffness))
    assert (table["sample"][0], table.vs0[0]) == (
        "matrix 1",
        pytest.approx(1829, abs=1),
    )
