"""The layer whose exact reflection times are fitted to picks."""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._base.inputs import Array, Wave, choose, finite, positive
from .._general.times import traveltime
from .._physics.group import cusp_offsets
from .._physics.medium import Medium, epsilon_from_eta, fields, unchecked
from .._physics.moveout import alkhalifah_tsvankin, hyperbola
from .fermat import times_and_slopes
from .least_squares import Estimate, jacobian, named, nudged, one_number, propagate

METHODS = {"PP": ("exact", "alkhalifah_tsvankin"), "SVSV": ("exact",)}
NAMES = {"PP": ("t0", "vnmo", "eta"), "SVSV": ("t0", "vs0", "sigma", "depth")}
TIED = ("depth", "vp0", "delta", "epsilon")
# What is assumed unless it is given, and the standard error of that over usual rocks.
ASSUMED = {"delta": (0.0, 0.15), "vp0_vs0": (2.0, 0.4)}


def tied_to_depth(t0: Array, vnmo: Array, eta: Array, thickness: float) -> Array:
    """The thickness, vp0, δ (Thomsen, 1986, eq. 26) and ε of one layer."""
    vp0 = 2 * thickness / t0
    delta = ((vnmo / vp0) ** 2 - 1) / 2
    return np.array([thickness + 0 * t0, vp0, delta, epsilon_from_eta(delta, eta)])


def from_values(wave: str, given: Array, depth: float) -> Estimate:
    """An event from the values of NAMES over their errors, tied to any known depth."""
    values, covariance = given[0], np.diag(given[1] ** 2)
    if np.isnan(depth):
        return Estimate(named(NAMES[wave], values), covariance, ())

    def with_tied(x: Array) -> Array:
        return np.append(x, tied_to_depth(x[0], x[1], x[2], depth))

    values, covariance = propagate(with_tied, values, covariance)
    return Estimate(named(NAMES[wave] + TIED, values), covariance, ())


@dataclass(frozen=True)
class Layer:
    """What is assumed of a layer.

    The methods take what is fitted: ln t0, ln vnmo and η, or ln t0, ln vs0 and σ.
    Without the third, the moveout is a hyperbola. A fourth and a fifth move δ and
    vp0/vs0 from what is assumed, by so many of their standard errors.
    """

    wave: str
    method: str
    vp0_vs0: float
    delta: float
    thickness: float = np.nan
    delta_sd: float = 0.0
    vp0_vs0_sd: float = 0.0

    def rock(
        self, anisotropy: ArrayLike, delta: Array | float, ratio: Array | float
    ) -> Medium:
        """The rock with vs0 = 1000 m/s. Its γ is moot, and must not limit the rest."""
        gap = 1 + 2 * delta if self.wave == "PP" else ratio**-2
        return Medium.from_thomsen(
            vp0=1000 * ratio, vs0=1000, delta=delta, gamma=np.nan, rho=1000,
            epsilon=delta + np.multiply(anisotropy, gap), invalid="nan",
        )  # fmt: skip

    def model(self, x: Array) -> tuple[Medium, Array]:
        """The rock and the thickness that have these parameters, or several trials."""
        t0, speed = np.exp(x[:2])
        moves = x[3:] if len(x) > 3 else np.zeros(2)
        delta = self.delta + self.delta_sd * moves[0]
        ratio = self.vp0_vs0 + self.vp0_vs0_sd * moves[1]
        if not np.isnan(self.thickness):
            implied = tied_to_depth(t0, speed, x[2], self.thickness)[2]
            delta = np.clip(implied, -0.15, 0.8)
        rock = self.rock(x[2], delta, ratio)
        axial = rock.vp0 if self.wave == "PP" else rock.vs0
        scale = speed / axial / (np.sqrt(1 + 2 * delta) if self.wave == "PP" else 1)
        return unchecked(*fields(rock)[:5], rock.rho / scale**2), scale * axial * t0 / 2

    def times(self, x: Array, offset: Array) -> Array:
        t0, speed = np.exp(x[:2])
        if x.size == 2:
            return hyperbola(t0, speed, offset)
        if self.method == "alkhalifah_tsvankin":
            return alkhalifah_tsvankin(t0, speed, x[2], offset)
        return traveltime(
            *self.model(x), offset, wave="PP" if self.wave == "PP" else "SVSV"
        )

    def times_and_slopes(self, x: Array, offset: Array) -> tuple[Array, Array]:
        """The times, and their derivatives with respect to the parameters."""
        if x.size == 2 or self.method != "exact":
            return self.times(x, offset), jacobian(lambda p: self.times(p, offset), x)
        rocks, thickness = self.model(nudged(x))
        leg: Wave = "P" if self.wave == "PP" else "SV"
        time, slopes = times_and_slopes(rocks[:, None], thickness[:, None], offset, leg)
        return time, slopes[:, 0]

    def cusp_offsets(self, x: Array) -> Array:
        """The offsets at which the first SVSV arrival may jump. PP has none."""
        if self.wave == "PP":
            return np.zeros(0)
        return abs(cusp_offsets(*self.model(x)))

    def bounds(self) -> Array:
        """The lower and the upper limits: for η or σ, those of a stable rock."""
        return _bounds(self.wave, self.vp0_vs0, self.delta)

    def is_inside(self, x: Array) -> bool:
        """Whether the parameters are off their limits."""
        low, high = self.bounds()
        return bool(((low + 1e-3 < x) & (x < high - 1e-3)).all())

    def values(self, x: Array) -> Array:
        """The values of NAMES and then, for PP, those of TIED."""
        t0, speed = np.exp(x[:2])
        anisotropy = x[2] if x.size == 3 else np.nan * t0
        if self.wave == "SVSV":
            return np.array([t0, speed, anisotropy, t0 * speed / 2])
        tied = tied_to_depth(t0, speed, anisotropy, self.thickness)
        return np.array([t0, speed, anisotropy, *tied])


@functools.lru_cache(maxsize=8)
def _bounds(wave: str, vp0_vs0: float, delta: float) -> Array:
    trials = np.linspace(-0.35, 3, 191) if wave == "PP" else np.linspace(-3, 8, 551)
    rocks = Layer(wave, "exact", vp0_vs0, delta).rock(trials, delta, vp0_vs0)
    stable = trials[rocks.c11 > rocks.c44]
    return np.array([[-15, -10, stable[1]], [10, 20, stable[-1]]])


def checked_layer(
    wave: str,
    method: str,
    vp0_vs0: float | None,
    delta: float | None,
    depth: float = np.nan,
) -> Layer:
    """The layer, if these values describe a rock. One that is None is `ASSUMED`."""
    choose("wave", wave, METHODS)
    choose(f"method for {wave}", method, METHODS[wave])
    vp0_vs0, vp0_vs0_sd = ASSUMED["vp0_vs0"] if vp0_vs0 is None else (vp0_vs0, 0.0)
    delta, delta_sd = ASSUMED["delta"] if delta is None else (delta, 0.0)
    layer = Layer(
        wave,
        method,
        one_number("vp0_vs0", positive("vp0_vs0", vp0_vs0)),
        one_number("delta", finite("delta", delta)),
        one_number("depth", positive("depth", depth)),
        delta_sd,
        vp0_vs0_sd,
    )
    vp0_vs0, delta = layer.vp0_vs0, layer.delta
    if not 1.2 <= vp0_vs0 <= 100 or np.isnan(layer.rock(0, delta, vp0_vs0).rho):
        raise ValueError(
            f"no usual rock has vp0/vs0 = {vp0_vs0:.12g} and delta = {delta:.12g}: "
            "the ratio must lie from 1.2 to 100, and delta above −(1 − vs0²/vp0²)/2"
        )
    if wave == "SVSV" and not np.isnan(layer.thickness):
        raise ValueError("the SVSV fit finds the depth itself: give one only for PP")
    return layer
