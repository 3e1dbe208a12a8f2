"""The P rays of flat layers within one vertical plane, tabulated by their slowness."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, refuse
from .._general.layers import Rocks, Stack
from .._general.mirrors import ROUNDING
from .._general.slowness import downgoing
from .._general.solid import Solid
from .._general.tensors import tensor
from .._physics.medium import Medium
from .._physics.slowness import p_slowness

_SLOWNESSES = 4001  # at a dip of 80°, q is then good to 1e-4 of 1/v


@dataclass(frozen=True, eq=False)
class RayTable:
    """The ray in each layer at each p, traced down. It comes up the same way.

    `q`, the `slope` dx/dz and the one-way time `delay` for each metre of depth have
    shape (layers, slownesses). They are NaN where the wave decays.
    """

    thickness: Array
    p: Array
    q: Array
    slope: Array
    delay: Array

    @classmethod
    def of(cls, layers: Rocks, thickness: ArrayLike) -> "RayTable":
        stack = Stack.of(layers, thickness)
        moduli = stack.moduli
        refuse(
            ~stack.is_known | np.isnan(stack.thickness),
            "every layer needs its thickness, vp0, vs0, epsilon and delta, so assume "
            "those that are missing",
            {"thickness": stack.thickness},
        )
        across = moduli[:, [0, 1, 2, 4]][..., [3, 5]]  # c14, c16, c24 and their like
        share = abs(across).max(axis=(1, 2)) / moduli.max(axis=(1, 2))
        refuse(
            share > ROUNDING,
            "the rays must stay in the section, so x1–x3 must be a mirror plane of "
            "every layer: turn it so that any tilt or strike follows the axes",
            {"the largest of c14, c16 and their like, as a share": share},
        )
        # P has at least a third of the Christoffel matrix's trace, which bounds p.
        least = np.linalg.eigvalsh(np.einsum("ijil", tensor(moduli[0])))[0]
        p = np.linspace(-1, 1, _SLOWNESSES) * np.sqrt(3 / least)
        tables = [_table(*layer, p) for layer in zip(stack.rocks, moduli, strict=True)]
        q, slope = np.swapaxes(tables, 0, 1)
        return cls(stack.thickness, p, q, slope, q + p * slope)

    def crossed(self, top: float, base: float) -> Array:
        """How much of each layer lies between two depths. The last has no base."""
        ends = np.r_[0, self.thickness[:-1].cumsum(), np.inf]
        return np.diff(ends.clip(top, base))


def _table(rock: Medium | Solid, a: Array, p: Array) -> tuple[Array, Array]:
    """One layer's q and slope. VTI rock has a closed form, which is far quicker."""
    if isinstance(rock, Medium):
        return p_slowness(rock, p)
    wave = downgoing(a[None], np.array([p, 0 * p]))
    return wave.q[0], wave.slope[0, 0]


def total(crossed: Array, table: Array) -> Array:
    """The sum of a table's rows, weighted by the thickness of each that is crossed."""
    return crossed[crossed > 0] @ table[crossed > 0]
