"""Migration, on sections that are made from two-point times and not by its operator."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.solids import DOG, STANDARD, TAYLOR, WATER
from tiseis_lib.studies.imaging import migrate, synthetic_section

X, CLOCK, DEPTHS = 10 * np.arange(160), 0.004 * np.arange(300), 5 * np.arange(160)
TILTED = ti.Solid.from_medium(DOG, axis_tilt=30)
WITH_C16 = ti.Solid(
    stiffness=STANDARD.stiffness + 5e8 * (np.eye(6, k=5) + np.eye(6, k=-5)), rho=2000
)
MODELS = {
    "isotropic": ([ti.Medium.isotropic(vp=2000, vs=1000, rho=2000)], [500]),
    "VTI": ([DOG], [500]),
    "tilted": ([TILTED], [500]),
    "tilted back": ([TILTED.rotated(azimuth=180)], [500]),
    "mixed": ([WATER, TILTED, STANDARD.rotated(tilt=-20)], [62, 238, 200]),
}
each_model = pytest.mark.parametrize(("layers", "h"), MODELS.values(), ids=MODELS)


def wavelets(times):
    u = (np.pi * 20 * (CLOCK - times[:, None])) ** 2
    return (1 - 2 * u) * np.exp(-u)


def image_of(section, layers, h, depths=DEPTHS):
    return migrate(section, dt=0.004, dx=10, layers=layers, thickness=h, depths=depths)


def section_of(x, depth, layers, h):
    model = {"layers": layers, "thickness": h, "dt": 0.004, "dx": 10}
    return synthetic_section(x, depth, traces=X.size, samples=CLOCK.size, **model)


@each_model
def test_a_point_focuses_where_it_is(layers, h):
    image = abs(image_of(wavelets(2 * ti.direct_time(layers, h, 800 - X)), layers, h))
    trace, level = np.unravel_index(image.argmax(), image.shape)
    # A sum along the curve turns the wavelet's phase by 45°, which is one step here.
    assert X[trace] == 800 and abs(DEPTHS[level] - 500) <= 5
    far = np.hypot(X[:, None] - 800, DEPTHS - 500) > 100
    assert image[far].max() < 0.1 * image.max()


@each_model
def test_a_synthetic_point_has_its_ray_times_and_focuses_exactly(layers, h):
    section = section_of(800, 500, layers, h)
    centres = (section**2 * CLOCK).sum(axis=1) / (section**2).sum(axis=1)
    assert_allclose(centres, 2 * ti.direct_time(layers, h, 800 - X), atol=2e-5)
    image = image_of(section, layers, h)
    assert image[80, 100] == image.max()


@pytest.mark.parametrize("dip", [0, 20, -35])
def test_a_plane_returns_to_its_depth_and_dip(dip):
    layers, true = [DOG, TILTED], 550 + np.tan(np.radians(dip)) * (X - 800)
    shown = true > 250
    times = np.full(X.size, 9.0)
    times[shown] = [
        ti.nmo_ellipse(layers, [100, z - 100], dip=dip).t0 for z in true[shown]
    ]
    image = image_of(wavelets(times), layers, [100, 1])[75:86]
    assert_allclose(DEPTHS[image.argmax(axis=1)], true[75:86], atol=3)
    assert_allclose(image.max(axis=1), 1, atol=0.06)


def test_a_row_of_points_is_a_reflector_with_a_ricker_wavelet():
    section = section_of(np.arange(-2000, 3600, 10), 450, DOG, 500)
    assert_allclose(section, wavelets(np.full(X.size, 2 * 450 / 1875)), atol=0.02)


def test_a_diffraction_goes_on_where_its_rays_graze():
    layers, h = [WATER, TAYLOR], [200, 1]
    section = section_of(0, 201, layers, h)
    peaks = CLOCK[(section**2).argmax(axis=1)]
    assert_allclose(peaks, 2 * ti.direct_time(layers, h, X), atol=0.008)


def test_what_arrives_after_the_record_is_not_in_it():
    assert abs(section_of(800, 1875 * 1.28 / 2, DOG, 500)).max() < 0.01


def test_uneven_steps_reach_a_flat_event_at_the_end_of_the_record():
    depths = 900 + np.cumsum(np.random.default_rng(0).uniform(4.8, 5.2, 42))
    image = image_of(wavelets(np.full(X.size, 1.1)), DOG, 500, depths)
    u = (np.pi * 20 * (2 * depths / 1875 - 1.1)) ** 2
    assert_allclose(image[80], (1 - 2 * u) * np.exp(-u), atol=0.02)


def test_nothing_wraps_around():
    section, depths = section_of(20, 100, DOG, 500), 20 * np.arange(250)
    roomy = image_of(np.pad(section, [(0, 300), (0, 900)]), DOG, 500, depths)[: X.size]
    ghosts = (image_of(section, DOG, 500, depths) - roomy)[X > 200]
    assert abs(ghosts).max() < 0.01 * roomy.max()


def test_depths_may_come_in_any_order_and_the_surface_is_time_zero():
    layers, h = MODELS["mixed"]
    section = 1e-60 * np.random.default_rng(0).normal(size=(40, 151))
    even, some = image_of(section, layers, h), [70, 0, 13, 70, 12]
    assert_allclose(even[:, 0], section[:, 0], atol=1e-65)
    assert_allclose(
        image_of(section, layers, h, DEPTHS[some]), even[:, some], atol=1e-63
    )
    assert not image_of(0 * section, layers, h).any()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"layers": TILTED.rotated(azimuth=30)}, "mirror plane"),
        (
            {"layers": [DOG, STANDARD.rotated(azimuth=9)], "thickness": [1, 1]},
            "index 1",
        ),
        ({"layers": WITH_C16}, "mirror plane"),
        ({"layers": DOG.replace(delta=np.nan)}, "needs its thickness, vp0"),
        ({"layers": [DOG, TAYLOR]}, "one thickness for each"),
        ({"section": np.zeros(9)}, "a row for each trace"),
        ({"section": [[0, np.nan]]}, "fill any gap"),
        ({"depths": [-5]}, "0 or more"),
        ({"dx": 0}, "dx must be positive"),
        ({"dt": 4}, "dt = 4 is in s"),
    ],
)
def test_refusals(change, message):
    given = {"section": np.zeros((400, 640)), "dt": 0.004, "dx": 10, "depths": DEPTHS}
    with pytest.raises(ValueError, match=message):
        migrate(**given | {"layers": DOG, "thickness": 500} | change)
