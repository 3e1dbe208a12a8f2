"""The search for the layer that best fits one event, past any false minima."""

import functools

import numpy as np

from .._base.inputs import Array
from .._notes import Note
from ..papers import rommel
from .layer import NAMES, Layer
from .least_squares import Minimum, Resolution, solve


def refined(
    layer: Layer, x: Array, t: Array, sd: Array, start: Array, loss: str = "linear"
) -> Minimum:
    """The minimum of the misfit that lies nearest to a start."""

    # The same rays tell how exact PP times move with the two values that are assumed.
    is_exact_pp = (layer.wave, layer.method, start.size) == ("PP", "exact", 3)
    held = [0, 0] if is_exact_pp else []

    def misses(parameters: Array) -> tuple[Array, Array]:
        time, slopes = layer.times_and_slopes(np.append(parameters, held), x)
        return (time - t) / sd, slopes / sd[:, None]

    low, high = layer.bounds()[:, : start.size]
    return solve(misses, start, low, high, loss)


def search(
    layer: Layer, x: Array, t: Array, sd: Array
) -> tuple[Minimum | None, list[Note]]:
    """The best parameters, if there are any, and what stood in the way."""
    distances, name = np.unique(abs(x)).size, NAMES[layer.wave][2]
    if distances < (2 if layer.wave == "PP" else 3):
        return None, [Note(f"too few different offsets to fit: {distances}", "no fit")]
    far = abs(x).max()

    def regression(degree: int) -> Array:
        """The coefficients of t² in powers of x²."""
        powers = np.vander((x / far) ** 2, degree + 1, increasing=True)
        scaled = np.linalg.lstsq(powers, t**2, rcond=None)[0]
        return scaled / far ** (2.0 * np.arange(degree + 1))

    refine = functools.partial(refined, layer, x, t, sd)

    def is_resolved(best: Minimum) -> bool:
        """Whether η or σ is a true minimum: off its limits, and felt by the times."""
        blind = Resolution.of(best.slopes * sd[:, None], np.ones(x.size)).blind
        return layer.is_inside(best.x) and not blind.size

    unresolved = (
        f"{name} cannot be resolved: the spread is too short, or the picks too few or "
        "too scattered"
    )
    if layer.wave == "SVSV":
        starts = _shear_starts(layer, abs(x), t, regression(2))
        best = min(map(refine, starts), key=lambda minimum: minimum.cost)
        if not best.settled:
            # A pick on the wrong side of a cusp misses by far, and traps least squares.
            # So search again, at first heeding only the picks that are near the curve.
            again = (refine(refine(start, "cauchy").x) for start in [best.x, *starts])
            best = min(best, *again, key=lambda minimum: minimum.cost)
        return best, [] if is_resolved(best) else [Note(unresolved, "no fit")]
    k0, k2 = regression(1)
    if k2 * far**2 <= 1e-9 * abs(k0):
        text = "the times do not grow with offset, as a reflection's do"
        return None, [Note(text, "no fit")]
    plain = np.log([max(k0, t.min() ** 2 / 100), 1 / k2]) / 2
    if distances > 2 and is_resolved(best := refine(np.append(plain, 0.0))):
        return best, []
    return refine(plain), [
        Note(f"{unresolved}, so a hyperbola was fitted", "hyperbola")
    ]


_RAY_ANGLES = np.linspace(0, 89, 179)


@functools.lru_cache(maxsize=8)
def _shear_curves(vp0_vs0: float, delta: float) -> tuple[Array, Array]:
    """Trial values of σ, and for each t/t0 at the ray angles above."""
    layer = Layer("SVSV", "exact", vp0_vs0, delta)  # no key: its NaN equals nothing
    low, high = np.arcsinh(layer.bounds()[:, 2])
    sigmas = np.sinh(np.linspace(low, high, 60))
    offset = np.tan(np.radians(_RAY_ANGLES))
    return sigmas, np.array([layer.times(np.array([0, 0, s]), offset) for s in sigmas])


def _shear_starts(layer: Layer, x: Array, t: Array, k: Array) -> list[Array]:
    """Rommel's layer, and the best of a grid: cusps give the misfit false minima."""
    starts = []
    if k[0] > 0 and not np.isnan((first := rommel.invert(*k)).vs0):
        starts.append(np.array([np.log(k[0]) / 2, np.log(first.vs0), first.xi]))
    some = slice(None, None, 1 + x.size // 500)
    paths = x.max() / np.geomspace(0.02, 10, 400)  # twice the depth
    angles = np.degrees(np.arctan(x[some] / paths[:, None]))
    trials = []
    for sigma, curve in zip(*_shear_curves(layer.vp0_vs0, layer.delta), strict=True):
        shape = np.interp(angles, _RAY_ANGLES, curve)
        t0 = shape @ t[some] / (shape**2).sum(axis=1)
        cost = ((t0[:, None] * shape - t[some]) ** 2).sum(axis=1)
        i = cost.argmin()
        trials.append((cost[i], np.log(t0[i]), np.log(paths[i] / t0[i]), sigma))
    return starts + [np.array(trial[1:]) for trial in sorted(trials)[:2]]
