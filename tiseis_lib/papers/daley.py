"""The anellipticity and the eikonals of Daley, Krebes and Lines.

P. F. Daley, E. S. Krebes and L. R. Lines, *Phase velocity approximations in a
transversely isotropic medium*, CREWES Research Report 16, 2004. Their speeds are
methods of :func:`~tiseis_lib.phase_velocity`. Their σ is δ − ε, which is not
:attr:`tiseis_lib.Medium.sigma`.
"""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, Wave, choose, common_shape, finite
from .._base.numerics import ratio, sin2_cos2
from .._physics.christoffel import ellipse, moduli
from .._physics.medium import Medium, checked_argument, require_medium
from .._physics.phase import phase_velocity

__all__ = ["anellipticity", "eikonal", "kappa_d"]


def anellipticity(medium: Medium) -> Array:
    r"""The anellipticity :math:`A_D` in m⁴/s⁴ (eq. 7). It is 0 in an elliptical rock.

    .. math:: A_D = (A_{13} + A_{55})^2 - (A_{11} - A_{55})(A_{33} - A_{55})

    Here :math:`A_{ij} = c_{ij}/\rho`. It has the sign of δ − ε (eqs. 17 and 34).

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.daley import anellipticity
    >>> print(f"{anellipticity(ti.rock('Dog Creek shale')):.4g}")
    -2.49e+12
    """
    a11, a33, a13, a44, _ = moduli(require_medium(medium))
    return (a13 + a44) ** 2 - (a11 - a44) * (a33 - a44)


def kappa_d(medium: Medium, phase_angle: ArrayLike) -> Array:
    r"""The number that is small in a weakly anelliptic rock (eqs. 5 and 6).

    .. math::

        \kappa_D = \frac{A_D \sin^2\theta \cos^2\theta}{A_\alpha^2}, \qquad
        A_\alpha = (A_{11} - A_{55})\sin^2\theta + (A_{33} - A_{55})\cos^2\theta

    It is −1/4 of Berryman's ζ(θ). It is NaN where :math:`A_\alpha` is 0, which needs
    c11 ≤ c44.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.daley import kappa_d
    >>> print(f"{kappa_d(ti.rock('Dog Creek shale'), 45):.4f}")
    -0.0474
    """
    s, k = sin2_cos2(checked_argument(medium, "phase_angle", phase_angle))
    a11, a33, _, a44, _ = moduli(medium)
    a_alpha = ellipse(a11 - a44, a33 - a44, s, k)
    return ratio(anellipticity(medium) * s * k, a_alpha**2)


def eikonal(medium: Medium, p: ArrayLike, q: ArrayLike, *, wave: Wave = "P") -> Array:
    r"""The weak-anelliptic eikonal G(p, q), which is 1 on the slowness surface.

    For ``"P"`` (eq. 59) and ``"SV"`` (eq. 60),

    .. math::

        G_P &= A_{11} p^2 + A_{33} q^2 + N, \qquad G_{SV} = A_{55} (p^2 + q^2) - N, \\
        N &= \frac{A_D\, p^2 q^2}{(A_{11} - A_{55}) p^2 + (A_{33} - A_{55}) q^2}.

    ``p`` and ``q`` are the slownesses across and along the axis, in s/m. G is
    homogeneous of degree 2, so it is p² + q² times the squared speed by the method
    ``"berryman_squared"`` (eqs. 57 and 58), and it is NaN where that speed is.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.papers.daley import eikonal
    >>> print(f"{eikonal(ti.rock('Dog Creek shale'), 0, 1 / 1875):.6f}")
    1.000000
    """
    choose("wave", wave, ("P", "SV"))
    p, q = finite("p", p), finite("q", q)
    common_shape(medium=require_medium(medium).shape, p=p.shape, q=q.shape)
    angle = np.degrees(np.arctan2(p, q))
    speed = phase_velocity(medium, angle, wave=wave, method="berryman_squared")
    return (p**2 + q**2) * speed**2
