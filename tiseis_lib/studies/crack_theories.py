"""Penny-shaped cracks in the terms of linear slip, and the range of Hudson's theory."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, common_shape, finite, positive, refuse, single
from .._general.fractures import FractureSet, fractured
from .._physics.fluids import Fluid
from .._physics.hudson import DILUTE, weaknesses
from .._physics.medium import Medium, derived, stack

__all__ = ["crack_porosity", "fracture_set", "hudson_limit", "linear_slip"]


def crack_porosity(crack_density: ArrayLike, *, aspect_ratio: ArrayLike) -> Array:
    r"""The share of the rock's volume that spheroidal cracks take up.

    It is :math:`4\pi\alpha\rho_c/3`, for crack density :math:`\rho_c` and aspect ratio
    :math:`\alpha`, which is thickness over diameter. The two broadcast.

    Examples
    --------
    >>> from tiseis_lib.studies.crack_theories import crack_porosity
    >>> print(f"{crack_porosity(0.05, aspect_ratio=0.001):.5f}")
    0.00021
    """
    density = _density(finite("crack_density", crack_density))
    alpha = positive("aspect_ratio", aspect_ratio)
    common_shape(crack_density=density.shape, aspect_ratio=alpha.shape)
    porosity = 4 * np.pi / 3 * alpha * density
    refuse(
        (alpha > 1) | (porosity >= 1),
        "aspect_ratio must be at most 1, and the cracks must fit in the rock, so "
        "lower aspect_ratio or crack_density",
        {"aspect_ratio": alpha, "crack_density": density},
    )
    return porosity


def fracture_set(
    host: Medium,
    crack_density: float,
    *,
    aspect_ratio: float,
    fluid: Fluid | None = None,
) -> FractureSet:
    r"""The compliances of aligned penny-shaped cracks that do not interact.

    They are :math:`Z_N = N/(\lambda + 2\mu)` and :math:`Z_T = T/\mu`, with the
    first-order N and T of :func:`~tiseis_lib.hudson`, whose arguments these are. So
    they grow in proportion to the crack density, however high it is.

    Returns
    -------
    FractureSet
        Vertical, and normal to x1. ``dataclasses.replace`` gives it another axis.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.crack_theories import fracture_set
    >>> host = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
    >>> dry = fracture_set(host, 0.05, aspect_ratio=0.001)
    >>> print(f"{dry.normal_compliance / dry.tangential_compliance:.3f}")
    0.833
    """
    density = _density(single("crack_density", crack_density))
    (normal, tangential), _ = weaknesses(host, aspect_ratio, fluid)
    if normal.shape:
        raise ValueError(
            "a set of fractures takes one host, one aspect_ratio and one fluid, not "
            f"arrays of shape {normal.shape}: pass them one at a time"
        )
    single("aspect_ratio", aspect_ratio)
    return FractureSet(
        normal_compliance=float(density * normal / host.c33),
        tangential_compliance=float(density * tangential / host.c44),
    )


def linear_slip(
    host: Medium,
    crack_density: ArrayLike,
    *,
    aspect_ratio: float,
    fluid: Fluid | None = None,
) -> Medium:
    """The host cut by :func:`fracture_set`, for one crack density or a list of them.

    Its arguments are as in :func:`~tiseis_lib.hudson`, and it agrees with it to first
    order. But it is linear in the compliance, and not in the stiffness.

    Returns
    -------
    Medium
        In its own frame, with the cracks' normal as its axis and the host's density.

    See Also
    --------
    tiseis_lib.fractured, tiseis_lib.cracked

    References
    ----------
    Schoenberg and Sayers (1995), Geophysics 60, 204–211.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.crack_theories import linear_slip
    >>> host = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
    >>> linear_slip(host, [0.05, 0.1], aspect_ratio=0.001).epsilon.round(3)
    array([0.133, 0.267])
    """
    densities = finite("crack_density", crack_density)
    if densities.ndim > 1 or not densities.size:
        raise ValueError(
            "crack_density must be one number or a list of them, not an array of "
            f"shape {densities.shape}"
        )

    def rock(density: float) -> Medium:
        cracks = fracture_set(host, density, aspect_ratio=aspect_ratio, fluid=fluid)
        c = fractured(host, replace(cracks, axis_tilt=0)).stiffness
        refuse(
            c[2, 2] <= c[3, 3],
            "these cracks would give vs0 ≥ vp0, so lower crack_density",
            {"crack_density": density},
        )
        return derived(
            c11=c[0, 0],
            c33=c[2, 2],
            c13=c[0, 2],
            c44=c[3, 3],
            c66=c[5, 5],
            rho=host.rho,
        )

    return stack(map(rock, densities)) if densities.ndim else rock(float(densities))


def hudson_limit(
    host: Medium, *, aspect_ratio: ArrayLike, fluid: Fluid | None = None
) -> Array:
    """The greatest crack density that both orders of Hudson's theory accept.

    It is the least of three: 0.1, for which the theory is meant; the density at
    which the second order turns, and more cracks would stiffen the rock; and that at
    which the first order gives vs0 = vp0. The theory is not accurate up to it, but
    :func:`~tiseis_lib.hudson` refuses one order, or both, past it. The arguments
    broadcast.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.crack_theories import hudson_limit
    >>> hosts = ti.Medium.isotropic(vp=3000, vs=[1700, 1000], rho=2300)
    >>> hudson_limit(hosts, aspect_ratio=0.001).round(3)
    array([0.1  , 0.047])
    """
    first, taken_back = weaknesses(host, aspect_ratio, fluid)
    turn = 2 * taken_back.max(axis=0)  # 1/e, as is the next, which may be 0 or less
    crossing = (host.c33 * first[0] - host.c44 * first[1]) / (host.c33 - host.c44)
    inside = 1 + 1e-6  # so that rounding cannot carry the result past the limit
    return 1 / np.maximum(inside * np.maximum(turn, crossing), 1 / DILUTE)


def _density(density: Array) -> Array:
    refuse(density < 0, "crack_density must be at least 0", {"crack_density": density})
    return density
