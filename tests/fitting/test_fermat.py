"""Derivatives by Fermat's principle, against those from tracing again."""

import numpy as np
import pytest

from tests.support.fits import retraced
from tiseis_lib._fitting.layer import Layer

OFFSET = np.linspace(40, 2000, 50)


@pytest.mark.parametrize(
    ("wave", "depth", "anisotropy"),
    [
        ("PP", np.nan, 0.2),
        ("PP", 900, 0.1),
        ("SVSV", np.nan, 1.4),
        ("SVSV", np.nan, -1),
    ],
)
def test_fermats_derivatives_of_the_times(wave, depth, anisotropy):
    layer, x = Layer(wave, "exact", 2, 0.05, depth), np.array([0, 7.6, anisotropy])
    time, slopes = layer.times_and_slopes(x, OFFSET)
    assert time == pytest.approx(layer.times(x, OFFSET), rel=1e-12)
    assert slopes == pytest.approx(
        retraced(lambda p: layer.times(p, OFFSET), x), abs=2e-6
    )
