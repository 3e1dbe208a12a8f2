"""The self-checks that students see."""

import sys

import numpy as np
import pytest

pytest.importorskip("nbgrader")


import tiseis_lib as ti
from tiseis_lib import selfcheck


@pytest.mark.parametrize(
    "value", [None, "2", [], [2, 2], np.nan, True, [1, [2]], 2.2, 2 + 0j, {"a": 2}]
)
def test_only_the_right_number_agrees(value):
    assert not selfcheck.agrees(value, 2, tolerance=0.1)
    with pytest.raises(AssertionError, match="should be 2"):
        selfcheck.compare("x", value, 2, tolerance=0.1)
    with pytest.raises(AssertionError, match="should be one number"):
        selfcheck.between("x", value, 1.9, 2.1)


@pytest.mark.parametrize("value", [2, 2.05, [2], np.array([[2.0]]), np.float32(2)])
def test_the_container_of_one_number_does_not_matter(value, capsys):
    selfcheck.compare("x", value, 2, tolerance=0.1)
    selfcheck.between("x", value, 1.9, 2.1)
    assert capsys.readouterr().out == "x: passed\nx: plausible\n"


@pytest.mark.parametrize(
    ("value", "hint"),
    [
        (40e-9, "GPa"),
        (40 / 1e9**0.5, "GPa"),
        (np.radians(40), "radians"),
        (0.04, "1000"),
        (0.4, "per cent"),
        (None, "return"),
        (np.nan, "negative"),
        (11, "radians"),
        (12, "ray angle"),
        (13, "weak formula"),
        (14, "my hint"),
    ],
)
def test_each_usual_mistake_has_its_hint(value, hint):
    known = {"radians": 11, "phase_for_ray": 12, "weak": 13, "other": {"my hint": 14}}
    with pytest.raises(AssertionError, match=hint):
        selfcheck.compare("x", value, 40, tolerance=0.01, **known)


def test_unaided_allows_properties_but_not_functions():
    rock, profiler = ti.rock("Dog Creek shale"), sys.getprofile()
    assert selfcheck.unaided(lambda r: r.theta_m, rock) == rock.theta_m
    for shown in (print, lambda _: f"{rock} {rock.vp0}", lambda r: r._repr_html_()):
        selfcheck.unaided(shown, ti.rock("Taylor sandstone"))
    with pytest.raises(AssertionError, match="phase_velocity"):
        selfcheck.unaided(lambda r: print(ti.phase_velocity(r, 30)), rock)
    with pytest.raises(ZeroDivisionError):
        selfcheck.unaided(lambda: 1 / 0)
    assert sys.getprofile() is profiler
