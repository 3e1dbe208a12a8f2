"""The bias of a stacking velocity, and SV moveout from PP and PSV."""

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.studies.levin import shear_moveout, stacking_bias

SHALE = ti.rock("Dog Creek shale")


@pytest.mark.parametrize("wave", ["PP", "SVSV", "PSV"])
@pytest.mark.parametrize(
    "name", ["Dog Creek shale", "Taylor sandstone", "Cotton Valley shale"]
)
def test_the_bias_is_that_of_a_line_through_exact_times(name, wave):
    rock, x = ti.rock(name), (np.arange(400) + 0.5) / 20  # out to 20 m
    slope = np.polyfit(x**2, ti.traveltime(rock, 1000, x, wave=wave) ** 2, 1)[0]
    bias = slope**-0.5 / ti.nmo_velocity(rock, wave=wave) - 1
    assert stacking_bias(rock, 0.02, wave=wave) == pytest.approx(bias, rel=3e-3)


def test_the_bias_is_nan_only_without_an_nmo_velocity():
    rocks = ti.rocks()
    bias = stacking_bias(rocks[:, None], [0.5, 1], wave="SVSV")
    assert ((rocks.sigma < -0.5) == np.isnan(bias).T).all()


def test_nmo_velocities_of_a_stack_give_the_shear_moveout_exactly():
    layers, h = ti.stack([SHALE, ti.rock("Taylor sandstone")]), np.array([400, 600])
    pp, ps = (ti.moveout_parameters(layers, h, wave=w) for w in ("PP", "PSV"))
    shear = shear_moveout(
        pp_t0=pp.t0, pp_velocity=pp.vnmo, psv_t0=ps.t0, psv_velocity=ps.vnmo
    )
    t0, t = ti.traveltime(layers, h, [0, 2], wave="SVSV")
    assert shear.t0 == pytest.approx(t0, rel=1e-12)
    assert shear.velocity == pytest.approx(2 / np.sqrt(t**2 - t0**2), rel=1e-5)


def test_impossible_pairs_are_nan():
    shear = shear_moveout(
        pp_t0=1, pp_velocity=2000, psv_t0=[0.4, 1.5, np.nan], psv_velocity=1000
    )
    assert np.isnan(shear.t0).tolist() == [True, False, True]
    assert np.isnan(shear.velocity).all()


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="spread must be positive"):
        stacking_bias(SHALE, 0)
    with pytest.raises(ValueError, match="psv_velocity must be positive"):
        shear_moveout(pp_t0=1, pp_velocity=2000, psv_t0=1.5, psv_velocity=-1)
    with pytest.raises(ValueError, match="do not broadcast"):
        shear_moveout(pp_t0=[1, 2], pp_velocity=2e3, psv_t0=[2, 3, 4], psv_velocity=1e3)
