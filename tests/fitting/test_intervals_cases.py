"""The errors of a thin layer's values."""

import numpy as np

import tiseis_lib as ti


def test_the_error_of_a_layer_that_dix_cannot_find():
    rocks = ti.Medium.isotropic(vp=[2400, 5400], vs=[1200, 2700], rho=2400)
    x, rng = np.arange(0, 4001, 100), np.random.default_rng(0)
    exact = [ti.traveltime(rocks[:n], [1900, 40][:n], x) for n in (1, 2)]
    misses = []
    for _ in range(40):
        fits = [
            ti.fit_moveout(x, t + rng.normal(0, 5e-4, x.size), depth=z)
            for t, z in zip(exact, (1900, 1940), strict=True)
        ]
        layer = ti.interval_values(fits)[1]
        assert not layer.notes
        misses.append((layer.values["vp0"] - 5400) / layer.sd["vp0"])
    assert 0.7 < np.sqrt(np.mean(np.square(misses))) < 1.3
