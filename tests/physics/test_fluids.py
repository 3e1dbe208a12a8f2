"""P waves cross a fluid, and all that needs a solid says so."""

import copy
import inspect

import numpy as np
import pytest
from scipy import optimize

import tiseis_lib as ti
from tests.test_public_api import public_modules
from tiseis_lib.book import NamedRock

WATER = ti.Medium.fluid(vp=1500, rho=1000)
SHALE = ti.rock("Dog Creek shale")


def test_a_fluid_is_the_limit_of_an_isotropic_solid():
    mud = ti.Medium.isotropic(vp=1500, vs=0.04, rho=1000)
    others = "shape", "name", "source", "_shear"
    for name, value in vars(ti.Medium).items():
        if isinstance(value, property) and name not in others:
            allowed = 10 if name.startswith(("c", "young", "stiff")) else 0.05
            assert np.allclose(getattr(WATER, name), getattr(mud, name), atol=allowed)
    assert (WATER.vs0, WATER.gamma, WATER.poisson_transverse) == (0, 0, 0.5)
    assert eval(repr(WATER), {"Medium": ti.Medium}) == copy.deepcopy(WATER) == WATER


@pytest.mark.parametrize("method", ti.methods(ti.traveltime, wave="PP"))
def test_the_sea_floor_is_a_hyperbola(method):
    offset = np.array([0, 100, 3000, 50_000])
    times = ti.traveltime(WATER, 200, offset, method=method)
    assert times == pytest.approx(np.hypot(400, offset) / 1500, rel=1e-12)


@pytest.mark.parametrize("offset", [0, 500, 2000, 8000])
def test_a_marine_time_is_the_least_over_all_paths(offset):
    def time(x):  # the ray enters the shale at x
        run = offset / 2 - x
        speed = ti.group_velocity_along(SHALE, np.degrees(np.arctan2(run, 400)))
        return 2 * (np.hypot(x, 200) / 1500 + np.hypot(run, 400) / speed)

    least = optimize.minimize_scalar(time, bounds=(-1, 500), options={"xatol": 1e-4})
    for layers, h in ([WATER, SHALE], [200, 400]), ([SHALE, WATER], [400, 200]):
        found = ti.traveltime(ti.stack(layers), h, offset)
        assert found == pytest.approx(least.fun, rel=1e-10)


def test_every_function_gives_a_number_or_names_the_fluid():
    refused, usual = set(), {"slowness": 3e-4, "section": [[1]], "dt": 0.001}
    for module in public_modules():
        for name in getattr(module, "__all__", ()):
            function = getattr(module, name)
            if not inspect.isfunction(function) or function is ti.stack:
                continue
            parameters = inspect.signature(function).parameters
            needed = {
                name: WATER if "Medium" in str(p.annotation) else usual.get(name, 30.0)
                for name, p in parameters.items()
                if p.default is p.empty
            }
            if WATER not in needed.values() or module is ti.plot:
                continue
            try:
                result = repr(function(**needed)).partition("azimuth=")[0]
                # A circle has no fast axis, and water over water no critical angle.
                assert ("nan" in result) == (name == "critical_angle"), name
            except ValueError as error:
                assert "fluid" in str(error), name
                refused.add(name)
            if "wave" in parameters:
                shear = "SVSV" if parameters["wave"].default == "PP" else "SV"
                with pytest.raises(ValueError, match="fluid"):
                    function(**needed, wave=shear)
    assert {"backus", "cracked", "cusps", "phase_velocities"} <= refused
    assert refused.isdisjoint({"traveltime", "phase_velocity", "nmo_velocity"})


@pytest.mark.parametrize("wave", ["SVSV", "SHSH", "PSV"])
def test_a_shear_wave_is_refused_at_the_fluid_layer(wave):
    with pytest.raises(ValueError, match=r"no shear wave crosses a fluid.*index 1"):
        ti.traveltime(ti.stack([SHALE, WATER]), [400, 200], 500, wave=wave)


def test_only_one_constructor_makes_a_fluid():
    with pytest.raises(ValueError, match=r"Medium\.fluid"):
        ti.Medium.isotropic(vp=1500, vs=0, rho=1000)
    with pytest.raises(ValueError, match="vp must be positive"):
        ti.Medium.fluid(vp=0, rho=1000)
    with pytest.raises(ValueError, match=r"mixed.*km/s"):
        ti.Medium.fluid(vp=1.5, rho=1000)
    with pytest.raises(ValueError, match="needs a solid"):
        NamedRock(WATER)
