"""The exact coefficients for arrays of rocks and angles, a block at a time.

Two VTI rocks go to `vti_interface`, and a pair with a `Solid` to `interface`.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from .._base.inputs import Array, Complex, refuse
from .._base.numerics import blocks
from .._physics.medium import Medium, fields, unchecked
from .._physics.phase import phase_velocity
from . import interface, vti_interface
from .solid import Solid
from .tensors import KELVIN, turned
from .waves import plane_waves

# At grazing incidence the incident and reflected waves merge, so stop just short.
_SHORT = 1e-4  # degrees
_BLOCK = 4096  # cases at a time, which keeps the memory small

Rock = Medium | Solid


def facing(rock: Solid, azimuth: Array) -> Array:
    """Voigt's matrix in axes whose x1 lies along the azimuth."""
    return turned(rock.kelvin, 0, -azimuth) / KELVIN


@np.errstate(invalid="ignore")  # complex division warns of a missing value
def exact_pp(upper: Rock, lower: Rock, angle: Array, azimuth: Array) -> Complex:
    """The PP coefficient alone, which keeps no more than a block of the other waves."""
    pp = np.empty(_shape(upper, lower, angle, azimuth), complex)
    turn, angle, grazing = _incidence(upper, angle, azimuth)
    for block, (above, below, *angles) in _blocks(upper, lower, angle, turn):
        if isinstance(above, Medium) and isinstance(below, Medium):
            pp[block] = vti_interface.reflected_p(above, below, angles[0])
        else:
            pp[block] = _scatter(above, below, *angles)[0][..., 0]
    pp[_reflects_all(pp, grazing)] = -1
    return pp


@np.errstate(invalid="ignore")
def all_waves(
    upper: Rock, lower: Rock, angle: Array, azimuth: Array
) -> tuple[Complex, Array]:
    """The amplitudes and the shares of energy, each with shape (…, 6)."""
    shape = _shape(upper, lower, angle, azimuth)
    amplitude, energy = np.empty((*shape, 6), complex), np.empty((*shape, 6))
    turn, angle, grazing = _incidence(upper, angle, azimuth)
    for block, case in _blocks(upper, lower, angle, turn):
        amplitude[*block, :], energy[*block, :] = _scatter(*case)
    for rock, shear in (upper, np.s_[1:3]), (lower, np.s_[4:]):
        if isinstance(rock, Medium):  # a fluid's slip is no wave
            amplitude[..., shear] *= rock.c44[..., None] != 0
    whole = _reflects_all(amplitude[..., 0], grazing)
    amplitude[whole], energy[whole] = [-1, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0]
    return amplitude, np.maximum(energy, 0, out=energy)


def _shape(upper: Rock, lower: Rock, *angles: Array) -> tuple[int, ...]:
    return np.broadcast_shapes(*map(np.shape, (upper.rho, lower.rho, *angles)))


def _incidence(upper: Rock, angle: Array, azimuth: Array) -> tuple[Array, Array, Any]:
    """The azimuth of travel, a positive angle short of grazing, and where it grazed."""
    turn = azimuth + 180 * (angle < 0) if (angle < 0).any() else azimuth
    angle = abs(angle)
    if isinstance(upper, Medium):
        return turn, np.minimum(angle, 90 - _SHORT), angle > 90 - _SHORT
    downward = np.empty(np.broadcast_shapes(angle.shape, turn.shape))
    for block, direction in blocks(_BLOCK, angle, turn):
        incident = plane_waves(upper, *direction).p
        downward[block] = incident.group[..., 2] / incident.speed
    refuse(
        downward < -1e-9,
        "in this tilted rock a P wave so near the horizontal carries its energy "
        "upward, away from the interface, so use a smaller phase_angle",
        {"phase_angle": angle, "azimuth": turn},
    )
    grazing = downward < np.radians(_SHORT)
    return turn, angle - _SHORT * grazing, grazing


def _reflects_all(pp: Complex, grazing: Any) -> Any:
    """Where the limit at grazing incidence is −1: not if the wave runs on below."""
    return grazing & (abs(pp + 1) < 0.01) if np.any(grazing) else False


def _blocks(
    upper: Rock, lower: Rock, *angles: Array
) -> Iterator[tuple[Any, list[Any]]]:
    """The index of each block of the result, and its two rocks and its angles."""
    arrays = [r for r in (upper, lower) if isinstance(r, Medium) and r.shape]
    for block, cut in blocks(_BLOCK, *(f for r in arrays for f in fields(r)), *angles):
        values = iter(cut)
        rocks = [
            unchecked(*islice(values, 6)) if np.shape(rock.rho) else rock
            for rock in (upper, lower)
        ]
        yield block, [*rocks, *values]


def _scatter(
    upper: Rock, lower: Rock, angle: Array, turn: Array
) -> tuple[Complex, Array]:
    """The amplitudes and the shares of energy, for one block."""
    if isinstance(upper, Solid):
        speed = plane_waves(upper, angle, turn).p.speed
    else:
        speed = phase_velocity(upper, angle, wave="P")
    # A round angle may be exactly critical, where waves merge, so move off it.
    p = np.sin(np.radians(angle)) / speed * (1 + 4e-15)
    if isinstance(upper, Medium) and isinstance(lower, Medium):
        return vti_interface.scatter(upper, lower, p)
    modulus, rho, p = upper.rho * upper.vp0**2, upper.rho, p * upper.vp0

    def waves(rock: Rock) -> interface.Waves:
        """In units of the upper rock's density and speed."""
        if isinstance(rock, Solid):
            stiffness = facing(rock, turn) / np.expand_dims(modulus, (-1, -2))
            return interface.waves(stiffness, rock.rho / rho, p)
        stiffnesses = (c / modulus for c in fields(rock)[:5])
        return vti_interface.waves(unchecked(*stiffnesses, rock.rho / rho), p)

    return interface.scatter(waves(upper), waves(lower))
