"""Aligned penny-shaped cracks as a loss of stiffness (Hudson, 1980 and 1981)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, common_shape, finite, positive, refuse
from .._base.units import require_one_system
from .cracks import require_isotropic
from .fluids import Fluid, require_fluid
from .medium import Medium, derived

DILUTE = 0.1  # the greatest crack density for which the theory is meant
_THIN = 0.1  # and the greatest aspect ratio


def hudson(
    host: Medium,
    crack_density: ArrayLike,
    *,
    aspect_ratio: ArrayLike,
    fluid: Fluid | None = None,
    order: Literal[1, 2] = 2,
    extrapolate: bool = False,
) -> Medium:
    r"""An isotropic host with thin, aligned cracks in it, dry or filled.

    With :math:`M = \lambda + 2\mu` and :math:`g = \mu/M`, cracks of density e and
    aspect ratio α give the normal and tangential weaknesses

    .. math::
        N = \frac{4e}{3g\,[1 - g + K_f/(\pi\alpha\mu)]}, \qquad
        T = \frac{16e}{3(3 - 2g)},

    to first order in e. Then :math:`c_{33} = M(1 - N)`, :math:`c_{13} = \lambda(1 -
    N)`, :math:`c_{11} = M - \lambda^2 N/M` and :math:`c_{44} = \mu(1 - T)`. All the
    numbers broadcast.

    Parameters
    ----------
    host
        The rock without cracks. It must be isotropic.
    crack_density
        Cracks per unit volume, times the cube of their radius.
    aspect_ratio
        A crack's thickness over its diameter. It matters only with a fluid.
    fluid
        Sealed in each crack, as at high frequency, so do not add :func:`saturated`
        too. For low frequency, saturate the dry cracked rock instead.
    order
        2 includes the term in e², by which cracks interact. 1 leaves it out, and
        suits very few cracks only: at 0.1 its dry ε may be three times too large.
    extrapolate
        Go on past the range of the theory, to see how it fails.

    Returns
    -------
    Medium
        In its own frame, with the cracks' normal as its axis and the host's density.

    Raises
    ------
    ValueError
        If crack_density or aspect_ratio exceeds 0.1, or past the density at which
        the second order turns and more cracks would stiffen the rock. With dry
        cracks and vp/vs = 3, that is 0.047.

    See Also
    --------
    cracked, fractured

    References
    ----------
    Hudson (1980), Mathematical Proceedings of the Cambridge Philosophical Society 88,
    371–384.

    Hudson (1981), Geophysical Journal of the Royal Astronomical Society 64, 133–150.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> host = ti.Medium.isotropic(vp=3000, vs=1500, rho=2300)
    >>> print(f"{ti.hudson(host, 0.05, aspect_ratio=0.001).epsilon:.3f}")
    0.146
    """
    per_density, interaction = weaknesses(host, aspect_ratio, fluid, extrapolate)
    if order not in (1, 2):
        raise ValueError(f"order must be 1 or 2, not {order!r:.80}")
    e = finite("crack_density", crack_density)
    refuse(e < 0, "crack_density must be at least 0", {"crack_density": e})
    common_shape(crack_density=e.shape, the_other_arguments=per_density.shape[1:])

    modulus, lame, mu = host.c33, host.c33 - 2 * host.c44, host.c44
    normal, tangential = (e * weakness for weakness in per_density)
    back_n, back_t = (e * share for share in interaction)
    if order == 2:
        normal, tangential = normal * (1 - back_n), tangential * (1 - back_t)
    c33, c44 = modulus * (1 - normal), mu * (1 - tangential)
    refuse(
        (c44 <= 0) | (c33 <= c44) | (normal < 0) | (tangential < 0),
        "Hudson's theory is far outside its range, where it gives a rock that is "
        "unstable, stiffer than its host or has vs0 ≥ vp0, so lower crack_density",
        {"crack_density": e},
    )
    turned = np.maximum(back_n, back_t) > 0.5
    refuse(
        (turned | (e > DILUTE + 1e-12)) & (not extrapolate),
        f"this is outside the range of Hudson's theory, which ends at {DILUTE}, or "
        "sooner if more cracks would stiffen the rock, so lower crack_density, or "
        "call it with extrapolate=True",
        {"crack_density": e},
    )
    return derived(
        c11=modulus - lame**2 * normal / modulus,
        c33=c33,
        c13=lame * (1 - normal),
        c44=c44,
        c66=mu,
        rho=host.rho,
    )


def weaknesses(
    host: Medium,
    aspect_ratio: ArrayLike,
    fluid: Fluid | None,
    extrapolate: bool = False,
) -> tuple[Array, Array]:
    """N and T, and the share of each that the second order takes back.

    Both pairs are per unit of crack density. At a share of ½ the second order turns.
    """
    require_isotropic(
        host,
        "Hudson's cracks need an isotropic host, so make one with Medium.isotropic or "
        "use fractured()",
    )
    alpha = positive("aspect_ratio", aspect_ratio)
    rule = "aspect_ratio is thickness over diameter, so at most 1"
    refuse(alpha > 1, rule, {"aspect_ratio": alpha})
    rule = f"Hudson's cracks are thin, so aspect_ratio must be at most {_THIN}"
    refuse((alpha > _THIN + 1e-12) & (not extrapolate), rule, {"aspect_ratio": alpha})
    filling = np.zeros(()) if fluid is None else require_fluid(fluid).bulk_modulus
    common_shape(host=host.shape, aspect_ratio=alpha.shape, fluid=filling.shape)
    require_one_system(fluid=("Pa", filling), host=("Pa", host.c33))
    g = host.c44 / host.c33
    n, t = np.broadcast_arrays(
        4 / (3 * g * (1 - g + filling / (np.pi * alpha * host.c44))),
        16 / (3 * (3 - 2 * g)),
    )
    back = (1 - 32 * g * (1 - g) / 15) * n, 2 * (3 + 2 * g) / 15 * t
    return np.array([n, t]), np.array(back)
