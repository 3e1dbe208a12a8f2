"""The rock: its constructors, its properties and what it refuses."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media

THOMSEN = {
    "vp0": 1875,
    "vs0": 826,
    "epsilon": 0.225,
    "delta": 0.1,
    "gamma": 0.345,
    "rho": 2000,
}
STIFFNESS = {
    "c11": 10.1953125e9,
    "c33": 7.03125e9,
    "c13": 4.966345e9,
    "c44": 1.364552e9,
    "c66": 2.306093e9,
    "rho": 2000,
}


def shale(**changes):
    return ti.Medium.from_thomsen(**{**THOMSEN, **changes})


def test_reference_stiffnesses():
    for name, value in STIFFNESS.items():
        assert_allclose(getattr(shale(), name), value, rtol=0, atol=500)


def test_round_trip_is_exact():
    media = random_media(500, seed=1)
    media = media[media.c13 + media.c44 > 0.01 * media.c44]
    again = ti.Medium.from_thomsen(**{name: getattr(media, name) for name in THOMSEN})
    assert_allclose(
        again.stiffness / 1e9, media.stiffness / 1e9, rtol=1e-11, atol=1e-10
    )
    for name, value in THOMSEN.items():
        assert_allclose(getattr(shale(), name), value, rtol=1e-14)


def test_derived_parameters_of_dog_creek_shale():
    assert_allclose(shale().sigma, (1875 / 826) ** 2 * 0.125)
    assert_allclose(shale().eta, 0.125 / 1.2)
    m = shale()
    printed_8c = (
        2 * (m.c13 + m.c44) ** 2 - (m.c33 - m.c44) * (m.c11 + m.c33 - 2 * m.c44)
    ) / (2 * m.c33**2)
    assert_allclose(m.delta_star, printed_8c)


def test_engineering_moduli_come_from_the_compliance():
    m = random_media(200, seed=2)
    s = np.linalg.inv(m.stiffness)
    assert_allclose(m.young_axial, 1 / s[:, 2, 2], rtol=1e-10)
    assert_allclose(m.young_transverse, 1 / s[:, 0, 0], rtol=1e-10)
    assert_allclose(m.poisson_axial, -s[:, 0, 2] / s[:, 2, 2], rtol=1e-10)
    assert_allclose(m.poisson_transverse, -s[:, 0, 1] / s[:, 0, 0], rtol=1e-10)


def test_theta_ex_is_where_the_sv_speed_is_extreme():
    angles = np.linspace(0, 90, 9001)
    media = random_media(30, seed=4)
    for rock in [*ti.rocks(), *media[media.c11 > media.c44]]:
        departure = abs(eigen_solve(rock, angles, "SV")[0] - rock.vs0)
        assert abs(angles[departure.argmax()] - rock.theta_ex) < 0.006


def test_isotropy():
    m = ti.Medium.isotropic(vp=3000, vs=1000, rho=2200)
    assert_allclose([m.c11, m.c13, m.c12, m.c66], [19.8e9, 15.4e9, 15.4e9, 2.2e9])
    assert_allclose([m.epsilon, m.delta, m.gamma, m.zeta_m], 0, atol=1e-15)
    assert_allclose([m.poisson_axial, m.poisson_transverse], 0.4375)
    assert_allclose([m.theta_m, m.theta_ex], 45)
    with pytest.raises(ValueError, match="positive definite"):
        ti.Medium.isotropic(vp=1150, vs=1000, rho=2200)


def test_exactly_the_positive_definite_are_accepted():
    rng = np.random.default_rng(0)
    c11, c13, c44, c66 = rng.uniform(-0.3, 1.5, (4, 3000)) * 1e10
    media = ti.Medium(
        c11=c11, c33=1e10, c13=c13, c44=c44, c66=c66, rho=2000, invalid="nan"
    )
    matrix = np.zeros((3000, 3, 3))
    matrix[:, 0, 0] = matrix[:, 1, 1] = c11
    matrix[:, 1, 0], matrix[:, 2, :2], matrix[:, 2, 2] = (
        c11 - 2 * c66,
        c13[:, None],
        1e10,
    )
    stable = (np.linalg.eigvalsh(matrix).min(axis=1) > 0) & (c44 > 0) & (c44 < 1e10)
    assert 100 < stable.sum() < 2900
    assert_array_equal(~np.isnan(media.rho), stable)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vp0": np.inf}, "vp0 must be finite.*inf"),
        ({"vs0": 2000}, "vs0 must be less than vp0: got vs0 = 2000, vp0 = 1875"),
        ({"vs0": 0}, "vs0 must be positive"),
        ({"vp0": -1875}, "vp0 must be positive"),
        ({"rho": [2000, -2000]}, "rho = -2000 at index 1"),
        ({"delta": [[0, 0], [0, -0.6]]}, r"no real c13.*-0.6.*index \(1, 1\)"),
        ({"delta": 3}, "c13² must be less than.*positive definite.*delta = 3"),
        ({"delta": 3, "gamma": np.nan}, "c13² must be less than"),
        ({"epsilon": -0.5}, "c11 must be positive"),
        ({"gamma": 5}, "c11 must exceed c66.*gamma = 5"),
        ({"gamma": "high"}, "gamma must be a real number.*'high'"),
        ({"gamma": None}, "gamma must be a real number"),
        ({"vp0": [1875] * 2, "vs0": [826] * 3}, r"vp0 has shape \(2,\), vs0 has"),
        ({"invalid": "skip"}, "'raise', 'nan'"),
    ],
)
def test_impossible_rocks_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        shale(**changes)


def test_stiffnesses_with_slow_p_are_refused():
    with pytest.raises(ValueError, match="vs0 must be less than vp0"):
        ti.Medium(**{**STIFFNESS, "c44": 8e9})


def test_impossible_elements_can_be_masked():
    media = shale(delta=[0.1, -0.6, 3, np.inf, np.nan], invalid="nan")
    assert media[0] == shale()
    assert_array_equal(np.isnan(media.vp0), [False, True, True, True, False])
    masked = shale(delta=np.ma.masked_equal([0.1, -999.25], -999.25))
    assert_array_equal(np.isnan(masked.delta), [False, True])


@pytest.mark.parametrize(
    ("make", "unit"),
    [
        (lambda: shale(vp0=1.875, vs0=0.826, rho=2), "km/s"),
        (lambda: ti.Medium(c11=10, c33=7, c13=5, c44=1.4, c66=2.3, rho=2), "GPa"),
    ],
)
def test_other_units_warn_once_at_the_callers_line(make, unit):
    with pytest.warns(ti.UnitWarning, match=unit) as caught:
        medium = make()
    assert [warning.filename for warning in caught] == [__file__]
    assert medium[...].vp0 == pytest.approx(1.875, abs=0.01)  # with no second warning


def test_a_medium_cannot_be_changed():
    rho = np.array([2000.0, 2100.0])
    media = shale(rho=rho)
    rho[0] = 1
    for m in (media, media[:], copy.deepcopy(media), pickle.loads(pickle.dumps(media))):
        assert m.rho[0] == 2000
        with pytest.raises(ValueError, match="read-only"):
            m.rho[0] = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        media.rho = rho
    with pytest.raises(ValueError, match="rho must be positive"):
        dataclasses.replace(media, rho=-100)


def test_arrays_of_rocks():
    rocks = ti.rocks()
    assert rocks[:, None].stiffness.shape == (58, 1, 6, 6)
    assert ti.stack(list(rocks)) == rocks != rocks[::-1]
    assert len({rocks[0], rocks[0], rocks[1]}) == 2
    assert isinstance(rocks[0].c11, float)
    for media in ([], [rocks, rocks[0]]):
        with pytest.raises(ValueError, match="one shape"):
            ti.stack(media)
    with pytest.raises(TypeError, match=r"rock\(name\)"):
        ti.stack(["Taylor sandstone"])


def test_display():
    assert eval(repr(shale()), {"Medium": ti.Medium}) == shale()
    assert "<td>4.966</td>" in shale()._repr_html_()
    assert "(58,): the first 6" in ti.rocks()._repr_html_()


def test_replace_changes_what_is_named_and_nothing_else():
    for name, value in THOMSEN.items():
        changed = shale().replace(**{name: 1.1 * value})
        expected = THOMSEN | {name: 1.1 * value}
        assert {n: getattr(changed, n) for n in THOMSEN} == pytest.approx(expected)
    assert ti.rock("Dog Creek shale").replace(delta=0).name == ""


def test_replace_broadcasts():
    grid = ti.rocks()[:3, None].replace(gamma=[0, 0.1], rho=2222)
    assert_allclose(grid.gamma, [[0, 0.1]] * 3, atol=1e-15)
    assert_allclose(grid.vp0[:, 1], ti.rocks().vp0[:3])
    assert_allclose(grid.delta[:, 0], ti.rocks().delta[:3])


def test_replace_keeps_the_sign_of_c13_plus_c44():
    odd = ti.Medium(c11=20e9, c33=16e9, c13=-7e9, c44=3e9, c66=4e9, rho=2400)
    assert_allclose(odd.replace(rho=4800).stiffness, 2 * odd.stiffness)


def test_replace_keeps_a_missing_value_missing():
    assert_allclose(shale(gamma=np.nan).replace(delta=0).c11, shale().c11)
    assert np.isnan(shale(gamma=np.nan).replace(delta=0).gamma)
    no_density = dataclasses.replace(shale(), rho=np.nan).replace(epsilon=0.3)
    assert (no_density.epsilon, no_density.c13) == pytest.approx((0.3, shale().c13))
    assert np.isnan(no_density.rho)


def test_replace_refuses_what_it_cannot_make():
    with pytest.raises(ValueError, match="delta must be at least"):
        shale().replace(delta=-0.9)
    masked = shale().replace(delta=[-0.9, 0], invalid="nan")
    assert np.isnan(masked.rho).tolist() == [True, False]
    with pytest.raises(TypeError, match=r"not c13.*dataclasses\.replace"):
        shale().replace(c13=5e9)
    with pytest.raises(ValueError, match="fluid"):
        ti.Medium.fluid(vp=1500, rho=1000).replace(epsilon=0.1)
