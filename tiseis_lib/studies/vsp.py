"""The VTI rock around a well's receivers, from the slownesses of direct P waves."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, common_shape, finite, positive
from .._base.numerics import root
from .._base.units import check_units
from .._physics.christoffel import p_and_sv
from .._physics.medium import Medium, derived

__all__ = ["rock_from_slownesses"]

_STEPS = 20


@np.errstate(all="ignore")  # what goes wrong ends as NaN
def rock_from_slownesses(
    p: ArrayLike, q: ArrayLike, *, vs0: ArrayLike, rho: ArrayLike = 2500
) -> Medium:
    r"""The VTI rock whose P slownesses fit these points.

    With X = p², Z = q² and a = c/ρ, the Christoffel equation is exactly (Miller and
    Spencer, 1994)

    .. math::

        a_{11} (a_{55} X^2 - X) + a_{33} (a_{55} Z^2 - Z) + A X Z = a_{55} (X + Z) - 1,

    where :math:`A = a_{11} a_{33} + a_{55}^2 - (a_{13} + a_{55})^2`. Given a55, that is
    linear in a11, a33 and A, and least squares solves it. But noise in X and Z makes
    that δ too low, so Gauss–Newton steps then fit the phase speeds themselves. Nothing
    here tests that the axis is vertical: compare the points with the rock's own.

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
        different angles, if the steps do not settle, or if the best fit is no stable
        rock. Noisy points in a narrow range of angles can cause the last two.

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
    speed = 1 / np.hypot(p, q)
    check_units(vs0=("m/s", vs), rho=("kg/m³", density), phase_speed=("m/s", speed))
    # In units of vs0, a55 is 1.
    x, z = np.broadcast_arrays((p * vs[..., None]) ** 2, (q * vs[..., None]) ** 2)
    unknowns = _solve(_terms(x, z), x + z - 1)
    s, k = x / (x + z), z / (x + z)
    for _ in range(_STEPS):
        fast, slow = p_and_sv(*_moduli(unknowns[..., None, :]), np.ones(()), s, k)
        # The equation's residual is (1 − fast (X + Z))(1 − slow (X + Z)), so this is
        # how the log of P's squared speed changes with each unknown.
        slopes = _terms(s / fast, k / fast) / (slow / fast - 1)[..., None]
        step = _solve(slopes, np.log(fast * (x + z)))
        unknowns = unknowns - step
        is_settled = (abs(step) < 1e-6 * abs(unknowns)).all(axis=-1)
        if is_settled.all():
            break
    is_found = is_settled & (np.linalg.matrix_rank(np.nan_to_num(slopes)) == 3)
    c44 = np.where(is_found, density * vs**2, np.nan)
    c11, c33, c13 = (a * c44 for a in _moduli(unknowns))
    density = density + 0 * c44
    return derived("nan", c11=c11, c33=c33, c13=c13, c44=c44, c66=np.nan, rho=density)


def _terms(x: Array, z: Array) -> Array:
    """The factors of a11, a33 and A, along a new last axis."""
    return np.stack([x * x - x, z * z - z, x * z], axis=-1)


def _moduli(unknowns: Array) -> tuple[Array, Array, Array]:
    """a11, a33 and a13."""
    a11, a33, a = np.moveaxis(unknowns, -1, 0)
    return a11, a33, root(a11 * a33 + 1 - a) - 1


def _solve(matrix: Array, right: Array) -> Array:
    """Least squares for each survey, without the rows that are NaN."""
    inverse = np.linalg.pinv(np.nan_to_num(matrix))
    return np.einsum("...ij,...j", inverse, np.nan_to_num(right))
