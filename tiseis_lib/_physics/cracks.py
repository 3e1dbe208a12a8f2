"""Cracks as extra compliance (Sayers and Kachanov, 1991), to second order."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import ReadOnly
from .._base.inputs import Array, choose, common_shape, finite, refuse
from .._base.numerics import ratio
from .._base.units import check_units, require_one_system
from .medium import Medium, derived, require_medium

Orientation = Literal["aligned", "random_vertical"]

# The shares of the crack density whose normals lie along x1 (and x2), and along x3.
SHARES = {"aligned": (0.0, 1.0), "random_vertical": (0.5, 0.0)}
_DENSEST = 0.2  # of the rocks in Berryman (2007)


@dataclass(frozen=True, init=False, eq=False)
class CrackInfluence(ReadOnly):
    """How much compliance cracks add to a host, in 1/Pa.

    The parameters may be arrays, and are kept as read-only copies. :func:`cracked`
    gives the formula in which they appear.

    Parameters
    ----------
    eta1, eta2
        Coefficients of the crack density. ``eta2`` is by far the larger.
    eta3, eta4, eta5
        Coefficients of its square, which describe how cracks interact.
    """

    eta1: Array
    eta2: Array
    eta3: Array
    eta4: Array
    eta5: Array

    def __init__(
        self,
        *,
        eta1: ArrayLike,
        eta2: ArrayLike,
        eta3: ArrayLike = 0,
        eta4: ArrayLike = 0,
        eta5: ArrayLike = 0,
    ) -> None:
        given = {"eta1": eta1, "eta2": eta2, "eta3": eta3, "eta4": eta4, "eta5": eta5}
        etas = {name: finite(name, value) for name, value in given.items()}
        common_shape(**{name: eta.shape for name, eta in etas.items()})
        check_units("raise", **{name: ("1/Pa", eta) for name, eta in etas.items()})
        alike = np.broadcast_arrays(*etas.values())
        self.__setstate__(dict(zip(etas, alike, strict=True)))


def require_isotropic(host: Medium, rule: str) -> None:
    """Refuse a host whose ε, δ or γ is more than rounding can explain."""
    require_medium(host)
    found = {"epsilon": host.epsilon, "delta": host.delta, "gamma": host.gamma}
    refuse(np.any(np.abs(list(found.values())) > 1e-6, axis=0), rule, found)


def checked_density(
    host: Medium, crack_density: ArrayLike, influence: CrackInfluence, **others: Array
) -> Array:
    """The crack density as floats, checked to broadcast against all the rest."""
    if not isinstance(influence, CrackInfluence):
        raise TypeError(f"influence must be a CrackInfluence, not {influence!r:.80}")
    density = finite("crack_density", crack_density)
    refuse(density < 0, "crack_density must be at least 0", {"crack_density": density})
    common_shape(
        host=require_medium(host).shape,
        crack_density=density.shape,
        influence=np.shape(influence.eta1),
        **{name: value.shape for name, value in others.items()},
    )
    require_one_system(eta2=("1/Pa", influence.eta2), rho=("kg/m³", host.rho))
    return density


def non_interaction(host: Medium) -> CrackInfluence:
    """η1 and η2 of dry penny-shaped cracks that are too far apart to interact.

    These are the formulas in Table 1 of Berryman's paper on HTI media. The host
    must be isotropic.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.berryman_hti import non_interaction
    >>> host = ti.Medium.isotropic(vp=3000, vs=1000, rho=2200)
    >>> print(f"{non_interaction(host).eta2 * 1e9:.4f} per GPa")
    0.3982 per GPa
    """
    require_isotropic(
        host,
        "the non-interaction formulas need an isotropic host, so make one with "
        "Medium.isotropic or give cracked() an influence",
    )
    nu = host.poisson_axial
    eta2 = 8 * (1 - nu) * (5 - nu) / (15 * (2 - nu) * host.c44)
    return CrackInfluence(eta1=-nu * eta2 / (2 * (5 - nu)), eta2=eta2)


def cracked(
    host: Medium,
    crack_density: ArrayLike,
    *,
    orientation: Orientation = "aligned",
    influence: CrackInfluence | None = None,
    skempton: ArrayLike = 0,
    extrapolate: bool = False,
) -> Medium:
    r"""The host with cracks in it. They add compliance, and no volume.

    With the principal crack densities :math:`a_i`, let :math:`p_i = \eta_1 a_i +
    \eta_4 a_i^2` and :math:`q_i = \eta_2 a_i + \eta_5 a_i^2`. Then, for i and j
    from 1 to 3 (Sayers and Kachanov, 1991),

    .. math::
        \Delta S_{ij} &= p_i + p_j + 2 q_i \delta_{ij} + 2 \eta_3 a_i a_j, \\
        \Delta S_{44} &= 2 (q_2 + q_3), \quad \Delta S_{66} = 2 (q_1 + q_2).

    Parameters
    ----------
    host
        The rock without cracks. If ``influence`` is given it may be anisotropic,
        and the cracks then share its symmetry axis.
    crack_density
        Cracks per unit volume, times the cube of their radius. Berryman stops at 0.2.
    orientation
        ``"aligned"``: every crack's normal is the axis. ``"random_vertical"``: the
        normals are spread evenly around the axis, at right angles to it.
    influence
        By default the non-interaction values of the host. Dry, they give a rock
        that is elliptical or very nearly so, and not Berryman's figures: for those,
        see :func:`berryman_model`.
    skempton
        Skempton's B, from 0 for dry cracks to 1 for a trapped, incompressible fluid.
        By Gassmann's relation, :math:`B \beta_i \beta_j / \sum\beta` is taken from
        :math:`\Delta S_{ij}`, whose row sums are :math:`\beta_i`.
    extrapolate
        Go on past the range of the series, to see how it fails.

    Returns
    -------
    Medium
        With the host's density, and the broadcast shape of all the numbers. It is in
        its own frame: for vertical fractures, turn its axis with :func:`angle_to_axis`.

    Raises
    ------
    ValueError
        Past the turn of the series, where more cracks would raise c11, c33, c44 or c66
        of the dry rock. Two of Berryman's own rocks lie just past it, so up to his
        0.2 the density may exceed the turn by about a tenth.

    See Also
    --------
    hudson, fractured

    References
    ----------
    Sayers and Kachanov (1991), International Journal of Solids and Structures 27,
    671–680.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> rock = ti.cracked(ti.Medium.isotropic(vp=3000, vs=1500, rho=2300), 0.05)
    >>> print(f"{rock.epsilon:.3f} {rock.delta:.3f} {rock.gamma:.3f}")
    0.142 0.142 0.050
    """
    if influence is None:
        influence = non_interaction(host)
    choose("orientation", orientation, SHARES)
    b = finite("skempton", skempton)
    refuse((b < 0) | (b > 1), "skempton must be from 0 to 1", {"skempton": b})
    density = checked_density(host, crack_density, influence, skempton=b)

    def stiffness(density: Array, b: ArrayLike) -> dict[str, Array]:
        a1, a3 = (share * density for share in SHARES[orientation])
        return _stiffness(host, a1, a3, influence, np.asarray(b))

    c = stiffness(density, b)
    refuse(
        (c["c44"] <= 0)
        | (c["c66"] <= 0)
        | (c["c33"] <= c["c44"])
        | (c["c13"] ** 2 >= (c["c11"] - c["c66"]) * c["c33"]),
        "the cracked rock is not stable, or has vs0 ≥ vp0, because the crack model "
        "is far outside its range, so lower crack_density",
        {"crack_density": density},
    )
    if not extrapolate:
        fewer = density * np.where(density > _DENSEST + 1e-12, 1 - 1e-5, 0.8)
        dry, before = stiffness(density, 0), stiffness(fewer, 0)
        rises = [dry[n] > before[n] * (1 + 1e-12) for n in ("c11", "c33", "c44", "c66")]
        refuse(
            np.any(np.broadcast_arrays(*rises), axis=0),
            "the crack model is outside its range, where more cracks would stiffen "
            "the rock, so lower crack_density, or call it with extrapolate=True",
            {"crack_density": density},
        )
    return derived("raise", **c, rho=host.rho)


def _stiffness(
    host: Medium, a1: Array, a3: Array, e: CrackInfluence, b: Array
) -> dict[str, Array]:
    """The inverse of S + ΔS, for the principal crack densities (a1, a1, a3)."""
    p1, p3 = (e.eta1 * a + e.eta4 * a**2 for a in (a1, a3))
    q1, q3 = (e.eta2 * a + e.eta5 * a**2 for a in (a1, a3))
    d_sum = 4 * p1 + 2 * q1 + 4 * e.eta3 * a1**2  # ΔS11 + ΔS12
    d13 = p1 + p3 + 2 * e.eta3 * a1 * a3
    d33 = 2 * p3 + 2 * q3 + 2 * e.eta3 * a3**2
    beta1, beta3 = d_sum + d13, 2 * d13 + d33
    total = 2 * beta1 + beta3
    fluid = b / np.where(total == 0, np.inf, total)  # no cracks hold no fluid

    s_sum, s13, s33 = _invert(host.c11 + host.c12, host.c13, host.c33)
    c_sum, c13, c33 = _invert(
        s_sum + d_sum - fluid * 2 * beta1**2,
        s13 + d13 - fluid * beta1 * beta3,
        s33 + d33 - fluid * beta3**2,
    )
    c44 = ratio(1, 1 / host.c44 + 2 * (q1 + q3))
    c66 = ratio(1, 1 / host.c66 + 4 * q1)
    return {"c11": c_sum / 2 + c66, "c33": c33, "c13": c13, "c44": c44, "c66": c66}


def _invert(m_sum: Array, m13: Array, m33: Array) -> tuple[Array, Array, Array]:
    """m11 + m12, m13 and m33 of the inverse of a TI stiffness or compliance."""
    determinant = m_sum * m33 - 2 * m13**2
    return ratio(m33, determinant), ratio(-m13, determinant), ratio(m_sum, determinant)
