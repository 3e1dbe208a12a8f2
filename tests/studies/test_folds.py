"""The kinds of SV fold, against rays from an eigen-solve and against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tiseis_lib as ti
from tests.support.oracle import eigen_solve, random_media
from tiseis_lib.studies.folds import folds, triplication_offset


def test_folds_are_where_the_eigen_solved_ray_turns_back():
    media = ti.stack([*ti.rocks(), *random_media(100, 5)])
    found, angles = folds(media), np.linspace(0, 90, 1801)
    for i, medium in enumerate(media):
        _, ray, _ = eigen_solve(medium, angles, "SV")
        back = np.diff(np.unwrap(np.arctan2(ray[:, 0], ray[:, 2]))) < 0
        expected = back[0], back[-1], back.any() and not back[0] and not back[-1]
        assert (found.on_axis[i], found.across_axis[i], found.between[i]) == expected
    assert min(found.on_axis.sum(), found.across_axis.sum(), found.between.sum()) > 5


def test_margin_is_the_least_of_a_numerical_second_derivative():
    step = 0.05
    angles = np.arange(-step, 90 + 1.5 * step, step)
    v = np.array([eigen_solve(rock, angles, "SV")[0] for rock in ti.rocks()])
    bend = np.diff(v, 2) / np.radians(step) ** 2 / v[:, 1:-1]
    assert_allclose(folds(ti.rocks()).margin, 1 + bend.min(axis=1), atol=1e-3)


def test_the_folds_at_0_and_90_degrees_have_closed_forms():
    m = random_media(2000, 6)
    m = m[m.c11 > m.c44]
    found, f = folds(m), 1 - m.c44 / m.c33
    assert_array_equal(found.on_axis, m.sigma < -0.5)
    assert_array_equal(found.across_axis, m.sigma < -0.5 - m.epsilon / f)


def test_a_fold_narrower_than_the_search_grid_is_found():
    m = ti.Medium(c11=31e9, c33=20e9, c13=-5.9999e9, c44=6e9, c66=8e9, rho=2400)
    assert np.ptp(ti.cusps(m)) < 0.5
    assert folds(m).between


def test_a_large_array_with_gaps_gives_what_its_rows_give():
    m = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=np.linspace(-0.2, 0.5, 2500),
        delta=[[-0.2], [np.nan], [0.1], [0.3], [0.6]], gamma=np.nan, rho=2400,
        invalid="nan",
    )  # fmt: skip
    assert_allclose(folds(m).margin, [folds(row).margin for row in m], atol=1e-12)


def test_shapes_are_kept_and_a_missing_rock_has_no_margin():
    m = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=[[0.1], [0.4]], delta=[0.1, np.nan], gamma=np.nan,
        rho=2400,
    )  # fmt: skip
    found = folds(m)
    assert found.between.tolist() == [[False, False], [True, False]]
    assert_allclose(found.margin[0], [1, np.nan])
    assert isinstance(folds(m[0, 0]).margin, float)
    assert folds(ti.rocks()[:0]).margin.shape == (0,)


def test_svsv_triplicates_from_the_nearest_cusp_of_the_eigen_solved_rays():
    media = ti.stack([*ti.rocks(), *random_media(60, 5)])
    found, angles = triplication_offset(media, 500), np.linspace(0, 90, 1801)
    for medium, offset in zip(media, found, strict=True):
        ray = eigen_solve(medium, angles, "SV")[1]
        turn = np.unwrap(np.arctan2(ray[:, 0], ray[:, 2]))
        backward = turn[1:][np.diff(turn) < 0], turn[:-1][np.diff(turn) < 0]
        # A ray that has turned past the horizontal has a mirror image that goes down.
        nearest = np.min(np.minimum(backward, np.pi - np.array(backward)), initial=9)
        expected = 1000 * np.tan(max(nearest, 0)) if nearest < 9 else np.inf
        assert_allclose(offset, expected, rtol=1e-3)
    kinds = found == 0, np.isinf(found), folds(media).across_axis & (found > 0)
    assert all(kind.any() for kind in kinds)


def test_one_arrival_becomes_three_at_the_triplication_offset():
    across = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=-0.2, delta=-0.1, gamma=-0.2, rho=2000
    )
    assert folds(across).across_axis and not folds(across).on_axis
    for rock in ti.rock("Muscovite crystal"), across:
        offset = triplication_offset(rock, 700)
        near = [ti.arrivals(rock, 700, k * offset, wave="SVSV") for k in (0.999, 1.001)]
        assert [len(times) for times in near] == [1, 3]


def test_the_triplication_offset_broadcasts_and_passes_nan():
    rocks = ti.Medium.from_thomsen(
        vp0=3000, vs0=1500, epsilon=0.5, delta=[0, np.nan], gamma=0, rho=2000
    )
    one = triplication_offset(rocks[0], 1)
    assert isinstance(one, float) and 0 < one < np.inf
    found = triplication_offset(rocks, [[1], [2]])
    assert_array_equal(found, [[one, np.nan], [2 * one, np.nan]])
    with pytest.raises(ValueError, match="thickness must be positive"):
        triplication_offset(rocks, 0)


def test_a_rock_with_no_density_is_not_said_to_have_no_fold():
    rock = ti.Medium(**vars(ti.rock("muscovite")) | {"rho": np.nan})
    assert np.isnan([*ti.cusps(rock), folds(rock).margin]).tolist() == [True, True]
    assert np.isnan(triplication_offset(rock, 1000))
