"""The VTI rock around a well's receivers, from the slownesses of direct P waves."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import common_shape, finite, positive
from .._base.numerics import root
from .._physics.medium import Medium, derived

__all__ = ["rock_from_slownesses"]


def rock_from_slownesses(
    p: ArrayLike, q: ArrayLike, *, vs0: ArrayLike, rho: ArrayLike = 2500
) -> Medium:
    r"""The VTI rock whose P slownesses fit these points.

    With X = p², Z = q² and a = c/ρ, the Christoffel equation is exactly (Miller and
    Spencer, 1994)

    .. math::

        a_{11} (a_{55} X^2 - X) + a_{33} (a_{55} Z^2 - Z) + A X Z = a_{55} (X + Z) - 1,

    where :math:`A = a_{11} a_{33} + a_{55}^2 - (a_{13} + a_{55})^2`. Given a55, that is
    linear in a11, a33 and A, and it is solved by least squares. Nothing here tests that
    the axis is vertical: compare the points with the rock's own.

    Parameters
    ----------
    p, q
        Horizontal and vertical slownesses in s/m, with one survey along the last axis.
        Other axes hold further surveys. A point with a NaN is left out.
    vs0
        The vertical S speed in m/s. P waves depend on it only a little.
    rho
        The density in kg/m³. It only scales the stiffnesses.

    Returns
    -------
    Medium
        One rock for each survey, with no γ. It is NaN if the points hold under three
        different angles, or if the best fit is no stable rock.

    References
    ----------
    Miller and Spencer (1994), Journal of Geophysical Research 99, 21651–21657.

    Examples
    --------
    >>> import numpy as np
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.vsp import rock_from_slownesses
    >>> angle = np.radians([0, 20, 40, 60])
    >>> speed = ti.phase_velocity(ti.rock("Dog Creek shale"), np.degrees(angle))
    >>> p, q = np.sin(angle) / speed, np.cos(angle) / speed
    >>> rock = rock_from_slownesses(p, q, vs0=826)
    >>> print(f"{rock.vp0:.0f} m/s, ε = {rock.epsilon:.3f}, δ = {rock.delta:.3f}")
    1875 m/s, ε = 0.225, δ = 0.100
    """
    p, q = finite("p", p), finite("q", q)
    vs, density = positive("vs0", vs0), positive("rho", rho)
    shape = common_shape(p=p.shape, q=q.shape)
    if not shape or shape[-1] < 3:
        raise ValueError(f"p and q need three or more points, not the shape {shape}")
    common_shape(surveys=shape[:-1], vs0=vs.shape, rho=density.shape)
    # In units of vs0, a55 is 1.
    x, z = np.broadcast_arrays((p * vs[..., None]) ** 2, (q * vs[..., None]) ** 2)
    rows = np.stack([x * x - x, z * z - z, x * z, x + z - 1], axis=-1)
    rows[np.isnan(x + z)] = 0
    matrix, right = rows[..., :3], rows[..., 3:]
    a11, a33, a = np.moveaxis((np.linalg.pinv(matrix) @ right)[..., 0], -1, 0)
    a13 = root(a11 * a33 + 1 - a) - 1
    is_found = (np.linalg.matrix_rank(matrix) == 3) & ~np.isnan(a13)
    c44 = np.where(is_found, density * vs**2, np.nan)
    moduli = {"c11": a11 * c44, "c33": a33 * c44, "c13": a13 * c44, "c44": c44}
    return derived("nan", **moduli, c66=np.nan, rho=density + 0 * c44)
