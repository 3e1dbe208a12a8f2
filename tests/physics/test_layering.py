"""The Backus average, against a block-matrix average and a window summed directly."""

import os
from pathlib import Path

import lasio
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support.oracle import random_media

FIELDS = ("c11", "c33", "c13", "c44", "c66", "rho")
THOMSEN = ("vp0", "vs0", "epsilon", "delta", "gamma", "rho")


def values(medium, names=FIELDS):
    return np.array([getattr(medium, name) for name in names])


def changed(medium, where, **missing):
    fields = dict(zip(FIELDS, values(medium), strict=True))
    for name, value in missing.items():
        fields[name][where] = value
    return ti.Medium(**fields)


def block_average(layers, weights):
    """Average the 6×6 matrices, rearranged to act on what all layers share."""
    c = layers.stiffness
    across, along = [2, 3, 4], [0, 1, 5]
    nn, tn = c[:, across][:, :, across], c[:, along][:, :, across]
    tt, compliance = c[:, along][:, :, along], np.linalg.inv(nn)

    def mean(x):
        return np.average(x, axis=0, weights=weights)

    bar_nn = np.linalg.inv(mean(compliance))
    bar_tn = mean(tn @ compliance) @ bar_nn
    bar_tt = mean(tt - tn @ compliance @ tn.transpose(0, 2, 1))
    bar_tt += bar_tn @ mean(tn @ compliance).T
    c11, c66, c33, c44 = bar_tt[0, 0], bar_tt[2, 2], bar_nn[0, 0], bar_nn[1, 1]
    return np.array([c11, c33, bar_tn[0, 0], c44, c66, mean(layers.rho)])


def brute_force(layers, depth, window):
    """The cell rule, a sample at a time, for depths that increase."""
    usual, cells = np.median(np.diff(depth)), []
    for i, z in enumerate(depth):
        steps = [z - depth[i - 1] if i else np.inf, np.append(depth, np.inf)[i + 1] - z]
        near = [step for step in steps if step <= 10 * usual] or [usual]
        cells.append((z - near[0] / 2, z + near[-1] / 2))
    top, base = np.array(cells).T
    good = ~np.isnan(values(layers)).any(axis=0)
    result = np.full((6, len(depth)), np.nan)
    for i, z in enumerate(depth):
        overlap = np.minimum(base, z + window / 2) - np.maximum(top, z - window / 2)
        weights = overlap.clip(0)[good]
        if weights.sum() >= window / 2:
            result[:, i] = block_average(layers[good], weights)
    return result


def isotropic_beds(count, seed):
    rng = np.random.default_rng(seed)
    vp = rng.uniform(1800, 6000, count)
    vs, rho = vp / rng.uniform(1.2, 4, count), rng.uniform(1800, 2900, count)
    return ti.Medium.isotropic(vp=vp, vs=vs, rho=rho)


@pytest.mark.parametrize("seed", range(5))
def test_backus_equals_the_block_matrix_average(seed):
    layers, h = random_media(7, seed), np.random.default_rng(seed).uniform(0.1, 9, 7)
    assert_allclose(values(ti.backus(layers, h)), block_average(layers, h), rtol=1e-12)


def test_an_average_of_averages_is_the_average():
    layers, h = random_media(5, 1), np.arange(1.0, 6)
    parts = ti.stack([ti.backus(layers[:2], h[:2]), ti.backus(layers[2:], h[2:])])
    assert_allclose(values(ti.backus(parts, [3, 12])), values(ti.backus(layers, h)))


def test_a_scalar_thickness_is_one_layer():
    assert ti.backus(ti.rocks(), 5) == ti.rocks()
    assert ti.backus(ti.rocks()[:2], [1, 2]).shape == ()


def test_isotropic_layers_have_delta_below_epsilon_and_positive_gamma():
    for seed in range(200):
        rock = ti.backus(isotropic_beds(3, seed), [1, 2, 3])
        assert rock.delta < rock.epsilon and rock.gamma > 0


def test_constant_poisson_ratio_gives_zero_delta():
    vp = np.array([2000, 3500, 5200])
    beds = ti.Medium.isotropic(vp=vp, vs=vp / 1.9, rho=[2100, 2400, 2700])
    rock = ti.backus(beds, [3, 1, 2])
    assert abs(rock.delta) < 1e-15 and rock.epsilon > 0.1


def test_constant_shear_modulus_gives_an_isotropic_rock():
    beds = ti.Medium.isotropic(vp=[2000, 5000], vs=1000, rho=2400)
    assert_allclose(values(ti.backus(beds, [1, 2]), THOMSEN[2:5]), 0, atol=1e-15)


@pytest.mark.parametrize(
    ("lacking", "lost"), [("c66", ["c66"]), ("c13", ["c11", "c13"])]
)
def test_a_missing_stiffness_blanks_only_what_needs_it(lacking, lost):
    layers = random_media(3, 2)
    expected = np.where(np.isin(FIELDS, lost), np.nan, block_average(layers, [1, 2, 3]))
    result = ti.backus(changed(layers, 1, **{lacking: np.nan}), [1, 2, 3])
    assert_allclose(values(result), expected)


@pytest.mark.parametrize("thickness", [[1, 2], [1, 0, 2], [1, -1, 2], [], [[1, 2, 3]]])
def test_bad_thickness_is_refused(thickness):
    with pytest.raises(ValueError, match="thickness"):
        ti.backus(random_media(3, 0), thickness)


@pytest.mark.parametrize("window", [0.01, 0.37, 2.0, 9.1, 25.0, 1000.0])
@pytest.mark.parametrize("direction", [1, -1])
def test_log_equals_a_direct_sum_with_gaps_and_missing_samples(window, direction):
    steps = np.random.default_rng(3).uniform(0.05, 0.4, 90)
    steps[[1, 30, 60, 61]] = 5, 4, 6, 3  # the first sample and another stand alone
    depth = 1000 + steps.cumsum()
    layers = changed(random_media(90, 4), np.r_[8, 40:50, 89], c33=np.nan)
    result = ti.backus_log(layers[::direction], depth[::direction], window)
    expected = brute_force(layers, depth, window)[:, ::direction]
    assert_allclose(values(result), expected, rtol=1e-9)


@pytest.mark.parametrize("window", [1e-4, 0.1524, 0.3048, 1.0668, 5, 30])
def test_a_uniform_log_averages_to_itself(window):
    layers = ti.Medium.isotropic(vp=np.full(400, 3000), vs=1500, rho=2400)
    result = ti.backus_log(layers, 2000 + 0.1524 * np.arange(400), window)
    assert_allclose(values(result), values(layers), rtol=1e-15)


@pytest.mark.parametrize("window", [4, 5])
def test_a_thin_bed_is_not_shifted_in_depth(window):
    vp = np.where(np.arange(21) == 10, 5000, 3000)
    layers = ti.Medium.isotropic(vp=vp, vs=vp / 2, rho=2400)
    smooth = ti.backus_log(layers, np.arange(21), window).vp0
    assert_allclose(smooth, smooth[::-1], rtol=1e-14)
    assert np.flatnonzero(smooth > 3001).tolist() == [8, 9, 10, 11, 12]


@pytest.mark.parametrize(("absent", "blank"), [(1, 0), (2, 0), (3, 3)])
def test_only_a_window_under_half_filled_is_nan(absent, blank):
    layers = changed(isotropic_beds(20, 0), slice(8, 8 + absent), rho=np.nan)
    result = ti.backus_log(layers, 999.25 + 0.1524 * np.arange(20), 4 * 0.1524)
    assert np.isnan(result.vp0).sum() == blank


@pytest.mark.parametrize(
    ("lacking", "affected"),
    [("c66", ["gamma"]), ("c13", ["epsilon", "delta"]), ("c11", ["epsilon"])],
)
@pytest.mark.parametrize("where", [np.r_[5, 20:35], np.r_[:40]])
def test_each_anisotropy_comes_from_the_samples_that_have_it(lacking, affected, where):
    layers, depth = ti.rocks()[:40], np.arange(40.0)
    result = ti.backus_log(changed(layers, where, **{lacking: np.nan}), depth, 7)
    whole = ti.backus_log(layers, depth, 7)
    fewer = ti.backus_log(changed(layers, where, rho=np.nan), depth, 7)
    for name in THOMSEN:
        expected = getattr(fewer if name in affected else whole, name)
        assert_allclose(getattr(result, name), expected, rtol=1e-10, atol=1e-12)


def test_a_sample_with_no_depth_is_left_out():
    layers, depth = isotropic_beds(9, 1), np.arange(9.0)
    depth[[0, 4]] = np.nan
    kept = ~np.isnan(depth)
    result = values(ti.backus_log(layers, pd.Series(depth), 3))
    assert np.isnan(result[:, ~kept]).all()
    assert_allclose(result[:, kept], brute_force(layers[kept], depth[kept], 3))


def test_round_off_does_not_build_up_along_a_long_log():
    count = 200_000
    vp = np.linspace(1800, 6000, count) + 200 * np.sin(np.arange(count))
    layers = ti.Medium.isotropic(vp=vp, vs=vp / 2, rho=2400)
    result = ti.backus_log(layers, np.arange(count) / 8, 3 / 8)
    for i in range(1, count, 19_999):
        expected = block_average(layers[i - 1 : i + 2], [1, 1, 1])
        assert_allclose(values(result[i]), expected, rtol=1e-10)
    assert abs(result.delta).max() < 1e-10


def test_an_empty_log_gives_an_empty_result():
    assert ti.backus_log(ti.rocks()[:0], [], 5).shape == (0,)


@pytest.mark.parametrize(
    ("count", "depth", "window", "message"),
    [
        (3, [1, 2], 5, r"depth has shape \(2,\)"),
        (3, [1, 2, 2], 5, "repeated depths: got depth = 2 at index 2"),
        (3, [1, 3, 2], 5, "only rise or only fall"),
        (3, [1, 2, np.inf], 5, "depth must be finite"),
        (3, [1, 2, 3], 0, "window must be positive"),
        (3, [1, 2, 3], np.nan, "window must be one length"),
        (3, [1, 2, 3], [1, 2, 3], "window must be one length"),
        (1, [1], 5, "two or more depths"),
    ],
)
def test_a_bad_log_is_refused(count, depth, window, message):
    with pytest.raises(ValueError, match=message):
        ti.backus_log(isotropic_beds(count, 0), depth, window)


@pytest.mark.skipif(
    "TISEIS_FIELD_DATA" not in os.environ, reason="TISEIS_FIELD_DATA is not set"
)
def test_well_alma_3():
    las = lasio.read(Path(os.environ["TISEIS_FIELD_DATA"], "alma-3.las"))
    layers = ti.Medium.isotropic(
        vp=1e6 / las["DT4P"], vs=1e6 / las["DT4S"], rho=las["RHOB"], invalid="nan"
    )
    result = ti.backus_log(layers, las.index, 30)
    for depth, speeds, anisotropies in [
        (2499.9696, [3516.506, 1920.662], [0.01223, -0.00288, 0.01843]),
        (3099.9684, [3544.119, 1856.087], [0.00282, -0.00215, 0.00636]),
    ]:
        found = values(result[abs(las.index - depth).argmin()], THOMSEN)
        assert_allclose(found[:2], speeds, rtol=0, atol=5e-4)
        assert_allclose(found[2:5], anisotropies, rtol=0, atol=5e-6)


def test_blocks_are_the_average_of_their_cells():
    rng = np.random.default_rng(0)
    log, depth = random_media(60, 1), np.cumsum(rng.uniform(0.5, 1.5, 60))
    cells = np.r_[depth[0], (depth[1:] + depth[:-1]) / 2, depth[-1]]
    edges = np.r_[depth[0], np.sort(rng.uniform(5, 50, 6)), depth[-1]]
    for order in slice(None), slice(None, None, -1):
        blocks = ti.backus_blocks(log[order], depth[order], edges)
        for block, top, base in zip(blocks, edges, edges[1:], strict=False):
            h = np.diff(cells.clip(top, base))
            expected = values(ti.backus(log[h > 0], h[h > 0]))
            assert values(block) == pytest.approx(expected, rel=1e-10)
    assert np.isnan(ti.backus_blocks(log, depth, [100, 200]).vp0)
    with pytest.raises(ValueError, match="rising"):
        ti.backus_blocks(log, depth, [20, 10])


@pytest.mark.parametrize("seed", range(5))
def test_what_a_gap_leaves_is_near_the_truth(seed):
    rng = np.random.default_rng(seed)
    vp = rng.uniform(2200, 4800, 3000)
    vs = (0.862 * vp - 1172) * rng.normal(1, 0.05, vp.size)
    # The shear is lost in slow beds, and more often with depth.
    lost = (vp < 3000) & (rng.random(vp.size) < np.linspace(0, 1, vp.size))
    true, found = (
        ti.backus_log(ti.Medium.isotropic(vp=vp, vs=v, rho=2400), range(vp.size), 200)
        for v in (vs, np.where(lost, np.nan, vs))
    )
    assert found.vp0 == pytest.approx(true.vp0)
    assert 0.1 < np.isnan(found.vs0).mean() < 0.9
    assert np.nanmax(abs(found.vs0 / true.vs0 - 1)) < 0.02
    for name in "epsilon", "delta", "gamma":
        assert np.nanmax(abs(getattr(found, name) - getattr(true, name))) < 0.02


def test_a_log_with_no_shear_at_all_has_its_p_speed():
    vp, rho = [4500, 3000], [2600, 2200]
    whole = ti.backus(ti.Medium.isotropic(vp=vp, vs=[2600, 1400], rho=rho), [1, 1])
    log = ti.Medium.isotropic(vp=vp * 5, vs=np.nan, rho=rho * 5)
    layer = ti.backus_blocks(log, range(10), [-0.5, 9.5])
    assert layer.vp0 == pytest.approx([whole.vp0]) and np.isnan(layer.gamma)
