"""The layer whose exact reflection times are fitted to picks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._physics.inputs import Array, choose, finite, positive
from .._physics.medium import Medium, fields, unchecked
from .._physics.moveout import alkhalifah_tsvankin, hyperbola, nmo_velocity
from .._physics.times import traveltime
from .least_squares import one_number

METHODS = {"PP": ("exact", "alkhalifah_tsvankin"), "SVSV": ("exact",)}
NAMES = {"PP": ("t0", "vnmo", "eta"), "SVSV": ("t0", "vs0", "sigma", "depth")}
TIED = ("depth", "vp0", "delta", "epsilon")


def tied_to_depth(t0: float, vnmo: float, eta: float, thickness: float) -> Array:
    """The thickness, vp0, δ (Thomsen, 1986, eq. 26) and ε of one layer."""
    vp0 = 2 * thickness / t0
    delta = ((vnmo / vp0) ** 2 - 1) / 2
    return np.array([thickness, vp0, delta, delta + eta * (1 + 2 * delta)])


@dataclass(frozen=True)
class Layer:
    """What is assumed of a layer.

    The methods take what is fitted: ln t0, ln vnmo and η, or ln t0, ln vs0 and σ.
    Without the third, the moveout is a hyperbola.
    """

    wave: str
    method: str
    vp0_vs0: float
    delta: float
    thickness: float = np.nan

    def rock(self, anisotropy: ArrayLike, delta: float) -> Medium:
        """The rock with vs0 = 1000 m/s. Its γ is moot, and must not limit the rest."""
        gap = 1 + 2 * delta if self.wave == "PP" else self.vp0_vs0**-2
        return Medium.from_thomsen(
            vp0=1000 * self.vp0_vs0, vs0=1000, delta=delta, gamma=np.nan, rho=1000,
            epsilon=delta + np.multiply(anisotropy, gap), invalid="nan",
        )  # fmt: skip

    def model(self, x: Array) -> tuple[Medium, float]:
        """The rock and the thickness that have these parameters."""
        (t0, speed), delta = np.exp(x[:2]), self.delta
        if not np.isnan(self.thickness):
            implied = tied_to_depth(t0, speed, x[2], self.thickness)[2]
            delta = float(np.clip(implied, -0.15, 0.8))
        rock = self.rock(x[2], delta)
        own = nmo_velocity(rock) if self.wave == "PP" else rock.vs0
        rock = unchecked(*fields(rock)[:5], rock.rho * (own / speed) ** 2)
        return rock, float(rock.vp0 if self.wave == "PP" else rock.vs0) * t0 / 2

    def times(self, x: Array, offset: Array) -> Array:
        t0, speed = np.exp(x[:2])
        if x.size == 2:
            return hyperbola(t0, speed, offset)
        if self.method == "alkhalifah_tsvankin":
            return alkhalifah_tsvankin(t0, speed, x[2], offset)
        return traveltime(
            *self.model(x), offset, wave="PP" if self.wave == "PP" else "SVSV"
        )

    def bounds(self) -> Array:
        """The lower and the upper limits: for η or σ, those of a stable rock."""
        trials = np.linspace(*((-0.35, 3) if self.wave == "PP" else (-1.5, 8)), 191)
        rocks = self.rock(trials, self.delta)
        stable = trials[rocks.c11 > rocks.c44]
        return np.array([[-15, -10, stable[1]], [10, 20, stable[-1]]])

    def is_inside(self, x: Array) -> bool:
        """Whether the parameters are off their limits."""
        low, high = self.bounds()
        return bool(((low + 1e-3 < x) & (x < high - 1e-3)).all())

    def values(self, x: Array) -> Array:
        """The values of NAMES and then, for PP, those of TIED."""
        t0, speed = np.exp(x[:2])
        anisotropy = x[2] if x.size == 3 else np.nan
        if self.wave == "SVSV":
            return np.array([t0, speed, anisotropy, t0 * speed / 2])
        tied = tied_to_depth(t0, speed, anisotropy, self.thickness)
        return np.array([t0, speed, anisotropy, *tied])


def checked_layer(
    wave: str, method: str, vp0_vs0: float, delta: float, depth: float = np.nan
) -> Layer:
    """The layer, if these assumptions describe a rock."""
    choose("wave", wave, METHODS)
    choose(f"method for {wave}", method, METHODS[wave])
    layer = Layer(
        wave,
        method,
        one_number("vp0_vs0", positive("vp0_vs0", vp0_vs0)),
        one_number("delta", finite("delta", delta)),
        one_number("depth", positive("depth", depth)),
    )
    if not 1.2 <= layer.vp0_vs0 <= 100 or np.isnan(layer.rock(0, layer.delta).rho):
        raise ValueError(
            f"no usual rock has vp0/vs0 = {vp0_vs0:g} and delta = {delta:g}: the ratio "
            "must lie from 1.2 to 100, and delta above −(1 − vs0²/vp0²)/2"
        )
    if wave == "SVSV" and not np.isnan(layer.thickness):
        raise ValueError("the SVSV fit finds the depth itself: give one only for PP")
    return layer
