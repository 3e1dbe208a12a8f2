"""Flat layers of any symmetry, checked and made ready for P waves."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.inputs import Array, positive
from .._base.units import require_one_system
from .._physics.medium import Medium, fields, unchecked
from .solid import Solid, require_rock

Rocks = Medium | Solid | Iterable[Medium | Solid]


@dataclass(frozen=True, eq=False)
class Stack:
    """Rocks from the top down, their thicknesses, and their stiffness over density."""

    rocks: list[Medium | Solid]
    thickness: Array
    moduli: Array

    @classmethod
    def of(cls, layers: Rocks, thickness: ArrayLike) -> "Stack":
        """From one rock, a list of rocks or a stack, with one thickness for each."""
        rocks = as_list(layers)
        heights = np.atleast_1d(positive("thickness", thickness))
        if heights.shape != (len(rocks),) or not rocks:
            raise ValueError(
                "give one or more layers, and one thickness for each: got "
                f"{len(rocks)} layers, and thickness of shape {heights.shape}"
            )
        moduli = np.array([_moduli(rock) for rock in rocks])
        require_one_system(rho=("kg/m³", [rock.rho for rock in rocks]))
        return cls(rocks, heights, moduli)

    @property
    def is_known(self) -> NDArray[np.bool_]:
        """Whether each layer has every modulus on which P depends."""
        return ~np.isnan(self.moduli.sum(axis=(1, 2)))


def as_list(layers: Rocks) -> list[Medium | Solid]:
    """The layers one by one."""
    is_one = isinstance(layers, str) or getattr(layers, "shape", None) == ()
    if is_one or not isinstance(layers, Iterable):
        return [require_rock(layers)]
    return [require_rock(rock) for rock in layers]


def _moduli(rock: Medium | Solid) -> Array:
    """Voigt's matrix over the density. A `Medium` needs no γ, which P does not feel."""
    if isinstance(rock, Medium):
        if rock.shape:
            raise ValueError(f"a layer is one rock, not an array of shape {rock.shape}")
        rock = unchecked(*fields(rock)[:4], 0.0, rock.rho)
    return rock.stiffness / rock.rho
