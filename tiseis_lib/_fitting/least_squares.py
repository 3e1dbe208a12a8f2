"""Least squares, and the standard errors of whatever follows from its solution."""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, so a command with no fit starts sooner
from numpy.typing import ArrayLike, NDArray

from .._base.frozen import Frozen
from .._base.inputs import Array, common_shape
from .._notes import Note

Function = Callable[[Array], Array]
Model = Callable[[Array], tuple[Array, Array]]  # gives values, and their Jacobian
Mask = NDArray[np.bool_]

_STEP = 1e-5  # small beside any parameter, and large beside round-off
UNSETTLED = Note(
    "the search did not settle on a minimum, so it gives no values", "unsettled"
)


@dataclass(frozen=True, eq=False)
class Estimate(Frozen):
    """Named values in SI units, with their uncertainty.

    Attributes
    ----------
    values
        Each value by name. It is NaN where the data do not determine it.
    covariance
        The covariance matrix, in the order of ``values``.
    notes
        What is missing, assumed or suspect, in words. Each is a string that also has a
        ``kind``, such as ``"poor fit"``, and the ``rows`` of data that it is about.
    """

    values: Mapping[str, float]
    covariance: Array
    notes: tuple[str, ...]

    @property
    def sd(self) -> Mapping[str, float]:
        """The standard error of each value, by name."""
        errors = np.sqrt(abs(np.diag(self.covariance)))
        return dict(zip(self.values, errors.tolist(), strict=True))


def named(names: Iterable[str], values: Array) -> dict[str, float]:
    """The values by name, as plain floats."""
    return dict(zip(names, values.tolist(), strict=True))


def part_of(estimate: Estimate, names: Sequence[str]) -> tuple[Array, Array]:
    """The values with these names, and their covariance."""
    index = [list(estimate.values).index(name) for name in names]
    values = np.array([estimate.values[name] for name in names])
    return values, estimate.covariance[np.ix_(index, index)]


def flattened(**arrays: NDArray) -> list[NDArray]:
    """Copies of the arguments, broadcast to one row of measurements."""
    shape = common_shape(**{name: array.shape for name, array in arrays.items()})
    return [np.broadcast_to(array, shape).flatten() for array in arrays.values()]


def one_number(name: str, value: Array) -> float:
    """The value as a float, if it is not an array."""
    if value.ndim:
        raise ValueError(f"{name} must be one number, not of shape {value.shape}")
    return float(value)


@dataclass(frozen=True, eq=False)
class Minimum:
    """Where a search ended, with the weighted misses there and their Jacobian.

    It is `settled` if the solver converged, and no step within the bounds promises to
    lower the cost by more than one standard error is worth. A jump of the first
    arrival at a cusp can stop a search short of that. `held` has any further columns
    that the model gave, for parameters that were not fitted.
    """

    x: Array
    misses: Array
    slopes: Array
    settled: bool
    held: Array

    @property
    def cost(self) -> float:
        return float(self.misses @ self.misses)


def solve(
    model: Model,
    start: ArrayLike,
    low: ArrayLike,
    high: ArrayLike,
    loss: str = "linear",
) -> Minimum:
    """The parameters within bounds that minimize the sum of the model's squares."""

    @functools.lru_cache(maxsize=1)
    def guarded(*x: float) -> tuple[Array, ...]:  # a trial may have no real speed
        misses, slopes = model(np.array(x))
        slopes = np.where(np.isfinite(slopes), slopes, 0)
        slopes, held = slopes[:, : len(x)], slopes[:, len(x) :]
        # A parameter that nothing depends on must not wander after round-off.
        felt = abs(slopes).max(axis=0) > 1e-6 * abs(slopes).max()
        return np.where(np.isfinite(misses), misses, 1e6), slopes * felt, held

    inside = np.clip(start, np.add(low, 1e-3), np.subtract(high, 1e-3))
    with np.errstate(all="ignore"):
        best = scipy.optimize.least_squares(
            lambda x: guarded(*x)[0].copy(), inside, lambda x: guarded(*x)[1].copy(),
            bounds=(low, high), method="dogbox", loss=loss, gtol=1e-12, xtol=1e-9,
            ftol=1e-6 if loss == "linear" else 1e-3, max_nfev=50,
        )  # fmt: skip
        misses, slopes, held = guarded(*best.x)
    free = slopes[:, best.active_mask == 0]
    promised = free @ np.linalg.lstsq(free, misses, rcond=1e-4)[0]
    worth = max(float(np.mean(misses**2)), 1.0)
    settled = promised @ promised < worth * (1 if best.status > 0 else 0.1)
    return Minimum(best.x, misses, slopes, bool(settled), held)


def nudged(x: Array) -> Array:
    """Trials, as columns: x itself, then each parameter raised, then each lowered."""
    steps = _STEP * np.eye(x.size)
    return x[:, None] + np.hstack([np.zeros((x.size, 1)), steps, -steps])


def differences(trials: Array) -> Array:
    """The derivatives of a smooth function, from its values at the trials in rows."""
    raised, lowered = trials[1:].reshape(2, len(trials) // 2, *trials.shape[1:])
    return (raised - lowered) / (2 * _STEP)


def jacobian(function: Function, x: Array) -> Array:
    """The derivatives of a smooth function, one column for each parameter."""
    with np.errstate(all="ignore"):
        return differences(np.array([function(trial) for trial in nudged(x).T])).T


def propagate(function: Function, x: Array, covariance: Array) -> tuple[Array, Array]:
    """The function's values and their covariance, to first order. NaN spreads."""
    scale = np.fmax(abs(x), 1)
    slopes = jacobian(lambda step: function(x + step * scale), np.zeros(x.size)) / scale
    with np.errstate(all="ignore"):
        values = function(x)
    known = ~(slopes[:, np.isnan(np.diag(covariance))] != 0).any(axis=1)
    result = slopes @ np.nan_to_num(covariance) @ slopes.T
    return values, only(known & ~np.isnan(values), result)


def only(known: Mask, covariance: Array) -> Array:
    """The covariance, with NaN in the rows and columns of what is not known."""
    return np.where(known & known[:, None], covariance, np.nan)


@dataclass(frozen=True, eq=False)
class Resolution:
    """What measurements tell of some parameters, which are all of order one.

    `blind` holds the directions in which the parameters can move without changing
    any measurement. `covariance` covers all other directions.
    """

    covariance: Array
    blind: Array

    @classmethod
    def of(cls, slopes: Array, errors: Array) -> "Resolution":
        """From the Jacobian of the measurements, and their standard errors."""
        slopes = np.nan_to_num(slopes, posinf=0, neginf=0)
        padded = np.vstack([slopes, np.zeros((slopes.shape[1],) * 2)])
        _, size, directions = np.linalg.svd(padded, full_matrices=False)
        seen = size > 1e-6 * size[0]
        weighted = slopes @ directions[seen].T / errors[:, None]
        spread = directions[seen].T @ np.linalg.pinv(weighted)
        return cls(spread @ spread.T, directions[~seen])

    def determines(self, slopes: Array) -> Mask:
        """Whether the quantity with each row of derivatives is fixed by the data.

        It must not move in a blind direction, nor be uncertain by half its scale.
        """
        scale = np.linalg.norm(slopes, axis=1)
        drift = np.linalg.norm(slopes @ self.blind.T, axis=1)
        variance = (slopes @ self.covariance * slopes).sum(axis=1)
        return (drift <= 2e-3 * scale) & (variance <= (scale / 2) ** 2)


def is_poor(chi_squared: float, freedom: int) -> bool:
    """Whether chance alone gives so large a misfit less than once in 1000 fits."""
    return bool(scipy.special.chdtrc(max(freedom, 1), chi_squared) < 1e-3)


def rms(values: Array) -> float:
    """The root mean square of the values that are not NaN."""
    known = values[~np.isnan(values)]
    return float(np.sqrt(np.mean(known**2))) if known.size else np.nan
