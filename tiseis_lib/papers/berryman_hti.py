"""Berryman's paper on polar (HTI) media: Thomsen's parameters from crack density.

Its speeds, eqs. 22–25, are :func:`tiseis_lib.papers.berryman.hti_phase_velocity`.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array
from .._physics.cracks import (
    CrackInfluence,
    checked_density,
    non_interaction,
    require_isotropic,
)
from .._physics.medium import Medium
from ._berryman_models import printed_table

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["CrackAnisotropy", "first_order_anisotropy", "non_interaction", "table1"]


@dataclass(frozen=True, eq=False)
class CrackAnisotropy(Frozen):
    """Thomsen's ``epsilon``, ``delta`` and ``gamma``, about the cracks' normal."""

    epsilon: Array
    delta: Array
    gamma: Array


def first_order_anisotropy(
    host: Medium, crack_density: ArrayLike, *, influence: CrackInfluence | None = None
) -> CrackAnisotropy:
    r"""ε, δ and γ of dry aligned cracks in an isotropic host, to first order.

    .. math::
        \varepsilon = \delta &= \rho_c [(1 + \nu_0)\eta_1 + \eta_2] E_0/(1 - \nu_0^2) \\
        \gamma &= \rho_c \eta_2 G_0

    The paper's ε has a further factor η2 G0, which does not belong. ``influence`` is
    by default that of :func:`non_interaction`. :func:`~tiseis_lib.cracked` gives the
    whole rock, with the terms of second order.

    Examples
    --------
    >>> from tiseis_lib.papers.berryman_hti import first_order_anisotropy
    >>> from tiseis_lib.papers.berryman import host, influence
    >>> weak = first_order_anisotropy(host(1), 0.05, influence=influence(1))
    >>> print(f"{weak.epsilon:.5f} {weak.gamma:.5f}")
    0.13344 0.06672
    """
    require_isotropic(
        host,
        "the first-order formulas need an isotropic host, so make one with "
        "Medium.isotropic",
    )
    e = non_interaction(host) if influence is None else influence
    density = checked_density(host, crack_density, e)
    nu, young = host.poisson_axial, host.young_axial
    epsilon = density * ((1 + nu) * e.eta1 + e.eta2) * young / (1 - nu**2)
    return CrackAnisotropy(epsilon, epsilon.copy(), density * e.eta2 * host.c44)


def table1() -> "pd.DataFrame":
    """Table 1 as printed: η1 and η2 of the two models, from simulations.

    The columns are ``model``, ``poisson_ratio``, ``eta1_per_gpa`` and
    ``eta2_per_gpa``. Its column of formulas is :func:`non_interaction`.
    """
    return printed_table("hti-table1")
