"""What PP moveout cannot resolve: δ, and with it the depth."""

import numpy as np

from .._physics.medium import Medium, require_medium
from .._physics.moveout import nmo_velocity

__all__ = ["zero_delta_equivalent"]


def zero_delta_equivalent(medium: Medium) -> Medium:
    """The rock with δ = 0 that has the same PP NMO velocity and η as this one.

    Its vp0 is that velocity, and its ε is that η, so the horizontal P speed is the
    same too. Make a layer of it thicker by the ratio of the two values of vp0, which
    is √(1 + 2δ), and t0 agrees as well. The exact PP times then barely differ.

    Returns
    -------
    Medium
        Of the same shape, vs0 and density. It has no γ, on which PP does not depend.
        It is NaN where no such rock is stable.

    See Also
    --------
    tiseis_lib.moveout_parameters, tiseis_lib.fit_moveout

    References
    ----------
    Alkhalifah and Tsvankin (1995), Geophysics 60, 1550–1566.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.moveout import zero_delta_equivalent
    >>> shale = ti.rock("Dog Creek shale")
    >>> twin = zero_delta_equivalent(shale)
    >>> depth = 1000 * twin.vp0 / shale.vp0
    >>> late = ti.traveltime(twin, depth, 2000) - ti.traveltime(shale, 1000, 2000)
    >>> print(f"{depth:.0f} m, {1000 * abs(late):.1f} ms")
    1095 m, 0.5 ms
    """
    m = require_medium(medium)
    return Medium.from_thomsen(
        vp0=nmo_velocity(m),
        vs0=m.vs0,
        epsilon=m.eta,
        delta=0,
        gamma=np.nan,
        rho=m.rho,
        invalid="nan",
    )
