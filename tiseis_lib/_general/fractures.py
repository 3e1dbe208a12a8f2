"""Sets of parallel fractures as planes of linear slip (Schoenberg and Sayers, 1995)."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from .._base.inputs import refuse, single
from .._base.units import check_units, require_one_system
from .._physics.medium import Medium
from .solid import Solid, as_solid, derived_solid
from .tensors import KELVIN, turned


@dataclass(frozen=True, kw_only=True)
class FractureSet:
    """Parallel fractures, described by the strain that they add under a traction.

    Parameters
    ----------
    normal_compliance, tangential_compliance
        ZN for opening and ZT for sliding, in 1/Pa: the compliance of one fracture
        times the number in a metre. Dry cracks have ZN close to ZT, and thin ones
        with a trapped liquid have ZN close to 0.
    axis_azimuth, axis_tilt
        The fractures' normal, in degrees. The default is a vertical set normal to x1.
        The strike is ``axis_azimuth`` ± 90°, and the dip equals ``axis_tilt``.

    See Also
    --------
    fractured
    """

    normal_compliance: float
    tangential_compliance: float
    axis_azimuth: float = 0
    axis_tilt: float = 90

    def __post_init__(self) -> None:
        compliances = {}
        for name in (field.name for field in fields(self)):
            value = single(name, getattr(self, name))
            if name.endswith("compliance"):
                refuse(value < 0, f"{name} must be at least 0", {name: value})
                compliances[name] = "1/Pa", value
            object.__setattr__(self, name, float(value))
        check_units("raise", **compliances)

    @classmethod
    def from_weaknesses(
        cls,
        background: Medium | Solid,
        *,
        normal: float,
        tangential: float,
        axis_azimuth: float = 0,
        axis_tilt: float = 90,
    ) -> "FractureSet":
        """The set that takes these shares of the background's stiffness away.

        A weakness is Zc/(1 + Zc), from 0 up to 1. For ``normal``, c is the P modulus
        across the fractures. For ``tangential``, it is the shear modulus for slip
        down their dip. So a vertical set normal to x1 uses c11 and c55.
        """
        tilt = float(single("axis_tilt", axis_tilt))
        turn = float(single("axis_azimuth", axis_azimuth))
        own = as_solid(background).rotated(azimuth=-turn).rotated(tilt=-tilt).stiffness

        def compliance(name: str, weakness: float, modulus: float) -> float:
            share = single(name, weakness)
            rule = f"the {name} weakness must be a fraction from 0 up to, but not, 1"
            refuse((share < 0) | (share >= 1), rule, {name: share})
            return float(share / (1 - share) / modulus)

        return cls(
            normal_compliance=compliance("normal", normal, own[2, 2]),
            tangential_compliance=compliance("tangential", tangential, own[4, 4]),
            axis_azimuth=axis_azimuth,
            axis_tilt=axis_tilt,
        )


def fractured(
    background: Medium | Solid, sets: FractureSet | Iterable[FractureSet]
) -> Solid:
    """The background, cut by any number of sets of fractures.

    In its own frame each set adds ZN to S33, and ZT to S44 and S55, of Voigt's
    compliance. The sets do not interact, so their order does not matter. They must
    be thin, and closely spaced beside the wavelength.

    Parameters
    ----------
    background
        One rock of any symmetry. A :class:`Medium` is taken with its axis vertical.
    sets
        A list of :class:`FractureSet`, or one alone.

    Returns
    -------
    Solid
        With the background's density. One vertical set makes isotropic rock HTI, and
        VTI rock orthorhombic.

    See Also
    --------
    hudson, cracked

    References
    ----------
    Schoenberg and Sayers (1995), Geophysics 60, 204–211.

    Schoenberg and Helbig (1997), Geophysics 62, 1954–1974.

    Examples
    --------
    Schoenberg and Helbig's standard model:

    >>> import tiseis_lib as ti
    >>> shale = ti.Medium(c11=20e9, c33=12e9, c13=5e9, c44=4e9, c66=6e9, rho=2000)
    >>> one = ti.FractureSet(
    ...     normal_compliance=1 / 180e9, tangential_compliance=1 / 16e9
    ... )
    >>> standard = ti.fractured(shale, [one])
    >>> print(f"{standard.epsilon1:.3f} {standard.epsilon2:.3f}")
    0.329 0.258
    """
    solid = as_solid(background)
    compliance = np.linalg.inv(solid.kelvin)
    softest = np.linalg.eigvalsh(solid.kelvin)[0]
    for each in sets if isinstance(sets, Iterable) else [sets]:
        if not isinstance(each, FractureSet):
            raise TypeError(f"each of the sets must be a FractureSet, not {each!r:.80}")
        slip = each.tangential_compliance / 2  # halved in Kelvin's form
        own = np.diag([0, 0, each.normal_compliance, slip, slip, 0])
        compliance += turned(own, each.axis_tilt, each.axis_azimuth)
        most = max(each.normal_compliance, each.tangential_compliance)
        require_one_system(compliance=("1/Pa", most), rho=("kg/m³", solid.rho))
        refuse(
            most * softest > 1000,
            "the units are mixed: this compliance leaves next to no stiffness. If it "
            "is per MPa, multiply it by 1e-6",
            {"compliance": most},
        )
    return derived_solid(np.linalg.inv(compliance) / KELVIN, solid.rho)
