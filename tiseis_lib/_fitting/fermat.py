"""How exact times change with the rock, from a single tracing of the rays.

By Fermat's principle the ray need not move. A layer that the ray crosses in the time τ,
with the vertical slowness q, then adds

    dt = q dh − τ dv/v,

where h is the thickness crossed and v is the phase speed at the ray's own phase angle.
This follows one branch of a fold, where a difference of two first arrivals would jump.
"""

import numpy as np

from .._base.inputs import Array, Wave
from .._physics.christoffel import moduli, squared_speed
from .._physics.medium import Medium
from .._physics.rays import first_rays
from .._physics.slowness import vertical_slowness
from .least_squares import differences


def times_and_slopes(
    rocks: Medium, thickness: Array, offset: Array, wave: Wave
) -> tuple[Array, Array]:
    """The first reflection times, and their derivatives (offset, layer, parameter).

    The rocks and thicknesses have the shape (trial, layer), where the trials are those
    of `nudged`. SV may cross only one layer.
    """
    a, crossed = np.array(moduli(rocks))[:, 0], 2 * thickness[..., None]
    time, p, intercept = first_rays(a, thickness[0], (wave, wave), offset)
    if thickness.shape[1] == 1:
        q, tau = intercept / crossed[0], time
    else:
        q, slope = vertical_slowness(a[..., None], p, wave)
        tau = crossed[0] * (q + p * slope)
    s, k = p**2 / (p**2 + q**2), q**2 / (p**2 + q**2)
    square = squared_speed(rocks[:, :, None], s, k, wave)
    return time, differences(crossed * q - tau * np.log(square) / 2).T
