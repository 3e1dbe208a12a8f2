"""What the text around a stiffness matrix says: its unit, name and density."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.messy import assert_refused, beside, lines, same
from tests.support.solids import STANDARD, triclinic

MATRIX = lines(STANDARD.stiffness / 1e9)


@pytest.mark.parametrize("form", ["{0}\nrho,{2}\n{1}\n", "{0}\n{1}rho,{2}\n"])
def test_many_matrices_keep_their_own_names_and_densities(form, saved):
    rocks = [
        ti.Solid(stiffness=triclinic(i).stiffness, rho=2000 + i) for i in range(50)
    ]
    text = "".join(
        form.format(f"Core {i}", lines(rock.stiffness / 1e9), rock.rho)
        for i, rock in enumerate(rocks)
    )
    report = ti.read_rocks(saved(text))
    assert report.table["sample"].tolist() == [f"Core {i}" for i in range(50)]
    for found, rock in zip(report.solids, rocks, strict=True):
        same(found, rock)


@pytest.mark.parametrize(
    ("title", "matrix", "name"),
    [
        ("Kelvin form", STANDARD.kelvin / 1e9, "'kelvin'"),
        ("A (km²/s²)", STANDARD.stiffness / 2e9, "'m2/s'"),
        ("S in 1/GPa", np.eye(6), "'1/gpa'"),
        ("in 10¹⁰ Pa", STANDARD.stiffness / 1e10, "'10^10'"),
        ("1.0e+02 *", STANDARD.stiffness / 1e10, "'1.0e+02'"),
        ("(1e10 Pa)", STANDARD.stiffness / 1e10, "'1e10'"),
        ("10^6 psi", STANDARD.stiffness / 1e10, "'10^6'"),
        ("10**2", STANDARD.stiffness / 1e10, "10"),
        ("MMpsi", STANDARD.stiffness / 1e10, "'mmpsi'"),
        ("Sij", STANDARD.stiffness / 1e10, "'sij'"),
    ],
)
def test_another_form_or_a_factor_is_refused(title, matrix, name, saved):
    assert_refused(saved(f"{title}\n{lines(matrix)}"), "meaning", name, rows=[1])


def test_two_units_are_refused(saved):
    assert_refused(saved(f"GPa or Mbar\n{MATRIX}"), "unit", "gpa", "mbar", rows=[1])


def test_a_second_density_is_refused(saved):
    path = saved(f"dry density 2.1\nwet density 2.3\n{MATRIX}")
    assert_refused(path, "meaning", "density", rows=[2])


def test_a_density_between_two_matrices_is_not_given_to_either(saved):
    path = saved(f"A\n{MATRIX}B\nrho,2000\n{MATRIX}")
    assert_refused(path, "meaning", "density", rows=[9])
    for text, known in [
        (f"rho,2000\n{MATRIX}{MATRIX}", [True, False]),
        (f"{MATRIX}{MATRIX}rho,2000", [False, True]),
        (beside(MATRIX, "rho 2000") + MATRIX, [True, False]),
    ]:
        solids = ti.read_rocks(saved(text)).solids
        assert [solid is not None for solid in solids] == known
