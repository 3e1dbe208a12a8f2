"""Every function and method, on awkward rocks and on each kind of input."""

import functools
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tiseis_lib as ti


def rock(**changes):
    usual = {"vp0": 3000, "vs0": 1500, "epsilon": 0.2, "delta": 0.1, "gamma": 0.1}
    return ti.Medium.from_thomsen(**{**usual, **changes}, rho=2400)


def everything():
    """(name, wave, function of a medium and an angle or offset)."""

    def group(field, medium, x, **options):
        return getattr(ti.group_velocity(medium, x, **options), field)

    def time(medium, x, **options):
        return ti.traveltime(medium, 100, x, **options)

    for wave in ("P", "SV", "SH"):
        yield "polarization", wave, functools.partial(ti.polarization_angle, wave=wave)
        yield (
            "together",
            wave,
            lambda m, x, w=wave: getattr(ti.phase_velocities(m, x), w.lower()),
        )
    for listed, function, waves in [
        (ti.phase_velocity, ti.phase_velocity, "P SV SH"),
        (ti.group_velocity_along, ti.group_velocity_along, "P SV SH"),
        (ti.group_velocity, functools.partial(group, "speed"), "P SV SH"),
        (ti.group_velocity, functools.partial(group, "ray_angle"), "P SV SH"),
        (ti.traveltime, time, "PP SVSV SHSH PSV"),
    ]:
        for wave in waves.split():
            for method in ti.methods(listed, wave=wave):
                call = functools.partial(function, wave=wave, method=method)
                yield f"{listed.__name__}-{method}", wave, call


each = pytest.mark.parametrize(
    ("name", "wave", "function"),
    [pytest.param(*c, id=f"{c[0]}-{c[1]}") for c in everything()],
)


@each
def test_kinds_of_input(name, wave, function):
    x = np.array([0.0, 30, 60, 90])
    expected = function(rock(), x)
    assert expected.dtype == np.float64
    assert np.isfinite(expected).all()
    assert_array_equal(x, [0, 30, 60, 90])
    for same in (
        x.astype(np.int8),
        x.astype("f4"),
        list(x),
        pd.Series(x, index=list("abcd")),
    ):
        assert_array_equal(function(rock(), same), expected)
    scalar = function(rock(), 30)
    assert isinstance(scalar, float)
    assert_allclose(scalar, expected[1], rtol=1e-13)
    assert function(rock(), []).shape == (0,)
    assert function(ti.rocks()[:0, None], x).shape == (0, 4)
    assert function(ti.rocks()[:3, None], x).shape == (3, 4)
    assert_array_equal(np.isnan(function(rock(), [30, np.nan])), [False, True])
    with pytest.raises(ValueError, match=r"must be finite.*index 1"):
        function(rock(), [30, np.inf])


@each
def test_a_missing_stiffness_blanks_only_what_needs_it(name, wave, function):
    is_sh = wave.startswith("SH")
    whole = function(rock(), 30)
    for missing, needed in [
        ("delta", not is_sh and "elliptical" not in name),
        ("gamma", is_sh and name != "polarization"),
    ]:
        assert_array_equal(
            function(rock(**{missing: np.nan}), 30), np.nan if needed else whole
        )


AWKWARD = ti.stack(
    [
        rock(epsilon=0, delta=0, gamma=0),
        rock(delta=0.2),
        rock(delta=-0.375),  # c13 + c44 = 0
        rock(delta=-0.375 + 1e-12),
        rock(vs0=1e-3),
        rock(vs0=1e-3, delta=0.2),
        rock(epsilon=-0.375, delta=-0.3, gamma=-0.3),  # c11 = c44
        rock(epsilon=-0.4, delta=-0.3, gamma=-0.3),  # c11 < c44
        rock(epsilon=0, delta=0.125),  # 1 + 2σ = 0
    ]
)


@each
def test_awkward_rocks_give_no_warning(name, wave, function):
    result = function(AWKWARD[:, None], [0, 1e-9, 20, 45, 70, 90])
    assert not np.isinf(result).any()
    if name.endswith(("exact", "together", "polarization")):
        assert np.isfinite(result[:, :-1]).all()


def test_awkward_rocks_have_properties_and_cusps():
    for name, member in vars(ti.Medium).items():
        if isinstance(member, property) and name not in ("name", "source"):
            assert not np.isinf(getattr(AWKWARD, name)).any()
    assert [ti.cusps(m).size for m in AWKWARD[[0, 1, 3]]] == [0, 0, 2]
    assert all(np.isfinite(ti.cusps(m)).all() for m in AWKWARD)
    assert np.isnan(ti.cusps(rock(delta=np.nan))).all()


def test_a_nearly_fluid_rock_keeps_its_digits():
    m = rock(vs0=1e-3)
    assert_allclose(ti.phase_velocity(m, [0, 90], wave="SV"), 1e-3, rtol=1e-12)
    assert_allclose(
        ti.phase_velocity(m, 40),
        ti.phase_velocity(m, 40, method="acoustic"),
        rtol=1e-12,
    )


def test_integer_and_float32_rocks_are_computed_in_float64():
    small = ti.Medium.isotropic(
        vp=np.int16(3000), vs=np.float32(1500), rho=pd.Series([2400])
    )
    assert small[0] == rock(epsilon=0, delta=0, gamma=0)


def test_the_physics_loads_nothing_heavy():
    code = (
        "import sys, tiseis_lib as ti; ti.traveltime(ti.rock('Dog Creek'), 1, 1);"
        "print({'scipy', 'pandas', 'matplotlib', 'lasio'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
