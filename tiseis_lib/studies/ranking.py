"""The errors of every approximation that a function offers, and their ranking."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import Frozen
from .._base.inputs import Array, Reflection, Wave, floats
from .._physics.group import GroupVelocity, group_velocity
from .._physics.medium import Medium, require_medium
from .._physics.methods import methods
from .._physics.phase import phase_velocity
from .._physics.times import group_velocity_along
from .._rocks import packaged_rows

__all__ = [
    "PublishedShale",
    "Score",
    "rank",
    "relative_errors",
    "rms_errors",
    "sripanich_fomel_table",
]


def relative_errors(
    function: Callable[..., Any], *arguments: Any, wave: Wave | Reflection
) -> dict[str, Array]:
    """Approximate over exact, minus 1, for each of a function's approximations.

    ``function`` is one that :func:`~tiseis_lib.methods` knows, and ``arguments`` are
    passed to it. For ``group_velocity`` the speeds are compared.

    Returns
    -------
    dict of Array
        For each method's name, fractions in the shape of the function's result. NaN
        where either value is.

    See Also
    --------
    rank

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.ranking import relative_errors
    >>> shale = ti.rock("Dog Creek shale")
    >>> errors = relative_errors(ti.traveltime, shale, 1000, 2000, wave="PP")
    >>> print(f"{errors['hyperbolic']:.2%}")
    1.91%
    """
    values = {}
    for method in methods(function, wave=wave):
        value = function(*arguments, wave=wave, method=method)
        values[method] = value.speed if isinstance(value, GroupVelocity) else value
    exact = values.pop("exact")
    return {method: value / exact - 1 for method, value in values.items()}


@dataclass(frozen=True, eq=False)
class Score(Frozen):
    """How one method does on a set of rocks.

    Attributes
    ----------
    method
        Its name.
    errors
        Each rock's largest absolute error. NaN if any of that rock's errors is NaN.
    """

    method: str
    errors: Array

    @property
    def unanswered(self) -> int:
        """The number of rocks whose error is NaN."""
        return int(np.isnan(self.errors).sum())

    @property
    def typical(self) -> float:
        """The median over all rocks. No answer counts as an infinite error."""
        return float(np.median(np.where(np.isnan(self.errors), np.inf, self.errors)))

    @property
    def worst(self) -> float:
        """The largest error among the rocks with an answer; NaN if there are none."""
        return float(np.fmax.reduce(self.errors))


def rank(errors: Mapping[str, ArrayLike]) -> tuple[Score, ...]:
    """A score for each method, with the smallest typical error first.

    Each method's errors have one row for each rock, and one column for each angle or
    offset. No rock is ever left out: see :class:`Score`.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.ranking import rank, relative_errors
    >>> rocks = ti.rocks()[:, None]
    >>> errors = relative_errors(ti.phase_velocity, rocks, [30, 60], wave="P")
    >>> rank(errors)[-1].method
    'elliptical'
    """
    scores = []
    for method, values in errors.items():
        table = floats(f"the errors of {method!r}", values)
        if table.ndim != 2 or table.size == 0:
            raise ValueError(
                f"the errors of {method!r} have shape {table.shape}: give one row for "
                "each rock, as from rocks()[:, None] and a list of angles"
            )
        scores.append(Score(method, abs(table).max(axis=1)))
    return tuple(sorted(scores, key=lambda score: score.typical))


def rms_errors(medium: Medium) -> dict[str, Array]:
    r"""The r.m.s. error of each P approximation, as Sripanich and Fomel (2015) take it.

    It is :math:`\sqrt{\sum e^2 / 90}`, for the relative errors e at the phase angles
    0°, 1°, … 90°. The methods of ``group_velocity_along`` are compared at the ray
    angles of those phase angles. Each result has the medium's shape.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.studies.ranking import rms_errors
    >>> print(f"{rms_errors(ti.rock('Dog Creek shale'))['fomel']:.4%}")
    0.0467%
    """
    m, angle = require_medium(medium)[..., None], np.arange(91)
    ray_angle = group_velocity(m, angle).ray_angle
    errors = relative_errors(phase_velocity, m, angle, wave="P")
    errors |= relative_errors(group_velocity_along, m, ray_angle, wave="P")
    return {name: np.sqrt((e**2).sum(axis=-1) / 90) for name, e in errors.items()}


@dataclass(frozen=True, eq=False)
class PublishedShale(Frozen):
    """One shale of Sripanich and Fomel (2015), with the errors that they print for it.

    Attributes
    ----------
    name, medium
        They give stiffness over density, so the density is a nominal 1000 kg/m³. There
        is no c66.
    corners
        The 16 media in which each stiffness is moved up or down by half a unit in its
        last printed digit.
    percent
        The printed value of :func:`rms_errors`, in percent, for each method.
    """

    name: str
    medium: Medium
    corners: Medium
    percent: dict[str, float]


def sripanich_fomel_table() -> tuple[PublishedShale, ...]:
    """Two shales and four methods from the tables of Sripanich and Fomel (2015).

    Examples
    --------
    >>> from tiseis_lib.studies.ranking import sripanich_fomel_table
    >>> greenhorn = sripanich_fomel_table()[0]
    >>> greenhorn.name, greenhorn.percent["fomel"]
    ('Greenhorn', 0.121)
    """

    def medium(a: Array) -> Medium:
        c11, c33, c13, c44 = 1e9 * a.T
        return Medium(c11=c11, c33=c33, c13=c13, c44=c44, c66=np.nan, rho=1000)

    signs = np.array(list(itertools.product([-1, 1], repeat=4)))
    shales = []
    for row in map(dict, packaged_rows("sripanich-fomel-errors.csv")):
        name = row.pop("shale")
        printed = [row.pop(f"a{ij}_km2_s2") for ij in (11, 33, 13, 44)]
        a = np.array(printed, dtype=float)
        half = np.array([0.5 / 10 ** len(text.partition(".")[2]) for text in printed])
        percent = {key.removesuffix("_percent"): float(v) for key, v in row.items()}
        shales.append(
            PublishedShale(name, medium(a), medium(a + signs * half), percent)
        )
    return tuple(shales)
