"""Backus's average of a log: in blocks, and across gaps in its shear."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.oracle import random_media
from tiseis_lib._physics.medium import fields


def test_blocks_are_the_average_of_their_cells():
    rng = np.random.default_rng(0)
    log, depth = random_media(60, 1), np.cumsum(rng.uniform(0.5, 1.5, 60))
    cells = np.r_[depth[0], (depth[1:] + depth[:-1]) / 2, depth[-1]]
    edges = np.r_[depth[0], np.sort(rng.uniform(5, 50, 6)), depth[-1]]
    for order in slice(None), slice(None, None, -1):
        blocks = ti.backus_blocks(log[order], depth[order], edges)
        for block, top, base in zip(blocks, edges, edges[1:], strict=False):
            h = np.diff(cells.clip(top, base))
            expected = fields(ti.backus(log[h > 0], h[h > 0]))
            assert fields(block) == pytest.approx(expected, rel=1e-10)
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
