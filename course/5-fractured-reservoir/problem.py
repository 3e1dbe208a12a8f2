"""A fractured reservoir, its noisy amplitudes and times, and the best fit to them.

The key is the best fit to the student's own rounded picks. It is reached by another
road than the model solution's: the fractures are built from their two weaknesses, and
the shifts of the rows are projected out, or fitted as unknowns.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import helmert
from scipy.optimize import least_squares

import tiseis_lib as ti
from tiseis_lib.studies import crack_theories
from tools.course.problems import Problem, Uniform, normal

ANGLE = np.array([10, 15, 20, 25, 30, 35])
OFFSET = np.array([600, 900, 1200, 1500])
LINES = 8
FLUIDS = {
    "gas": ti.Fluid(bulk_modulus=0.05e9, rho=150),
    "brine": ti.Fluid(bulk_modulus=2.6e9, rho=1030),
}
GAIN = 1.25  # the error of calibration that the written answer asks about
HARDEST = ["fluid", "intensity", "strike"]


@dataclass(frozen=True)
class Picks:
    """A table with a column for each line, and the standard error of each row."""

    values: np.ndarray
    sigma: np.ndarray

    def misfit(self, model: np.ndarray) -> np.ndarray:
        """Independent residuals of unit variance, blind to a shift of any row."""
        scaled = (self.values - model) / self.sigma[:, None]
        return (scaled @ helmert(LINES).T).ravel()

    def harmonic(
        self, lever: np.ndarray, azimuth: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The terms in cos 2φ and sin 2φ, and their covariance."""
        twice = np.radians(2 * azimuth)
        shifts = np.kron(np.eye(lever.size), np.ones((LINES, 1)))
        waves = np.kron(lever[:, None], np.c_[np.cos(twice), np.sin(twice)])
        weight = np.repeat(1 / self.sigma, LINES)
        inverse = np.linalg.pinv(np.c_[waves, shifts] * weight[:, None])[:2]
        return inverse @ (self.values.ravel() * weight), inverse @ inverse.T


@dataclass(frozen=True)
class Site:
    """The two layers, and the azimuths of the lines across them."""

    cap: ti.Medium
    host: ti.Medium
    depth: int
    thickness: int
    azimuth: np.ndarray

    def model(
        self, strike: float, intensity: float, indicator: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """The amplitudes of the reservoir's top, and the times of its base."""
        host = self.host
        opening = float(indicator * intensity / (1 - intensity) * host.c33 / host.c44)
        fractures = ti.FractureSet.from_weaknesses(
            host, normal=opening / (1 + opening), tangential=intensity
        )
        rock = ti.fractured(host, fractures)
        off_normal = self.azimuth - strike - 90
        top = ti.reflection(self.cap, rock, ANGLE[:, None], azimuth=off_normal)
        base = ti.nmo_ellipse([self.cap, rock], [self.depth, self.thickness])
        moveout = OFFSET[:, None] / base.velocity(off_normal)
        return top.pp.real, np.hypot(base.t0, moveout)


@dataclass(frozen=True)
class Survey:
    """What was picked at a site."""

    site: Site
    amplitude: Picks
    time: Picks

    def misfit(self, unknowns: np.ndarray) -> np.ndarray:
        amplitude, time = self.site.model(*unknowns)
        return np.r_[self.amplitude.misfit(amplitude), self.time.misfit(time)]

    def fit(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """The best strike, intensity and indicator, their covariance, and χ²."""
        bounds = ([-180, 0, 0], [360, 0.4, 2])
        fit = least_squares(self.misfit, start, bounds=bounds, x_scale="jac", ftol=1e-4)
        return fit.x, np.linalg.inv(fit.jac.T @ fit.jac), 2 * fit.cost

    def profile(self, best: np.ndarray, indicator: float) -> float:
        """The least χ² over all intensities, at this indicator and the best strike."""
        fit = least_squares(
            lambda x: self.misfit(np.r_[best[0], x, indicator]),
            best[1],
            bounds=(0, 0.4),
            ftol=1e-4,
        )
        return float(2 * fit.cost)


def _site(uniform: Uniform) -> Site:
    vp = round(uniform("vp", 4200, 4700))
    cap_vp = round(vp * uniform("contrast", 0.82, 0.88))
    cap_vs = round(cap_vp / uniform("cap vp/vs", 1.9, 2.1))
    vs = round(vp / uniform("vp/vs", 1.88, 2.02))
    first = uniform("first line", 5, 35)  # uneven lines, with one wide gap
    lines = [first + 19 * i + uniform(f"line {i}", -5, 5) for i in range(LINES)]
    return Site(
        cap=ti.Medium.isotropic(
            vp=cap_vp, vs=cap_vs, rho=round(uniform("cap rho", 2350, 2480))
        ),
        host=ti.Medium.isotropic(vp=vp, vs=vs, rho=round(uniform("rho", 2520, 2650))),
        depth=round(uniform("depth", 1200, 1400)),
        thickness=round(uniform("thickness", 300, 400)),
        azimuth=np.round(lines),
    )


def _picked(
    uniform: Uniform, label: str, exact: np.ndarray, sigma: np.ndarray, shift: float
) -> Picks:
    """The exact table, with noise, and with a shift that drifts from row to row."""
    ends = [uniform(f"{end} {label} shift", -shift, shift) for end in ("near", "far")]
    shifts = np.linspace(ends[0], ends[1], len(exact))[:, None]
    noise = np.reshape(normal(uniform, label, exact.size), exact.shape)
    sigma = sigma.round(5)
    return Picks((exact + shifts + sigma[:, None] * noise).round(5), sigma)


def _first_look(survey: Survey) -> dict[str, float]:
    """The azimuth of the earliest times, and the gradient across it less that along."""
    azimuth = survey.site.azimuth
    (c, d), covariance = survey.time.harmonic((OFFSET / 1000) ** 2, azimuth)
    twice = np.arctan2(-d, -c)
    sideways = np.array([-np.sin(twice), np.cos(twice)])
    error = np.sqrt(sideways @ covariance @ sideways) / np.hypot(c, d) / 2
    terms, _ = survey.amplitude.harmonic(np.sin(np.radians(ANGLE)) ** 2, azimuth)
    return {
        "first_strike": float(np.degrees(twice) / 2 % 180),
        "first_strike_error": float(np.degrees(error)),
        "contrast": float(-2 * terms @ [np.cos(twice), np.sin(twice)]),
        "steepest": float(np.degrees(np.arctan2(terms[1], terms[0])) / 2 % 180),
    }


def _indicator(host: ti.Medium, aspect_ratio: float, fluid: ti.Fluid) -> float:
    one = crack_theories.fracture_set(
        host, 0.05, aspect_ratio=aspect_ratio, fluid=fluid
    )
    return one.normal_compliance / one.tangential_compliance


def draw(uniform: Uniform) -> Problem:
    """One student's survey, and the right answers for it."""
    site = _site(uniform)
    aspect_ratio = round(uniform("aspect ratio", 0.01, 0.02), 3)
    indicators = {k: _indicator(site.host, aspect_ratio, v) for k, v in FLUIDS.items()}
    fluid, other = sorted(FLUIDS, reverse=uniform("fluid", 0, 1) < 0.5)
    actual = np.array(
        [uniform("strike", 0, 180), uniform("intensity", 0.1, 0.18), indicators[fluid]]
    )
    amplitude, time = site.model(*actual)
    amplitude_error = uniform("amplitude error", 4e-4, 7e-4) * (1 + (ANGLE / 35) ** 2)
    time_error = uniform("time error", 1e-4, 1.7e-4) * (1 + (OFFSET / 1500) ** 2)
    amplitudes = _picked(uniform, "amplitude", amplitude, amplitude_error, 0.015)
    times = _picked(uniform, "time", time, time_error, 0.008)

    survey = Survey(site, amplitudes, times)
    best, covariance, chi2 = survey.fit(actual)
    errors = np.sqrt(np.diag(covariance))
    correlation = covariance[1, 2] / errors[1] / errors[2]
    rises = {k: survey.profile(best, value) - chi2 for k, value in indicators.items()}
    louder = Picks(GAIN * amplitudes.values, GAIN * amplitudes.sigma)
    biased = Survey(site, louder, times).fit(best)[0]
    moved = (biased - best) / errors
    first = _first_look(survey)
    steepest = first.pop("steepest")
    bars = abs(indicators[other] - best[2]) / errors[2]

    return Problem(
        data={
            **{
                f"{layer}_{name}": (round(float(value)), unit)
                for layer, rock in (("cap", site.cap), ("host", site.host))
                for name, value, unit in (
                    ("vp", rock.vp0, "m/s"),
                    ("vs", rock.vs0, "m/s"),
                    ("rho", rock.rho, "kg/m³"),
                )
            },
            "depth": (site.depth, "of the reservoir's top, m"),
            "thickness": (site.thickness, "of the reservoir, m"),
            "aspect_ratio": (aspect_ratio, "of the cracks"),
            "azimuth": (
                site.azimuth.astype(int),
                "of each line, degrees east of north",
            ),
            "angle": (ANGLE, "phase angles of incidence, degrees"),
            "amplitude": (amplitudes.values, "of the top: a row for each angle"),
            "amplitude_sigma": (amplitudes.sigma, "standard error in each row"),
            "offset": (OFFSET, "from source to receiver, m"),
            "time": (times.values, "of the base, s: a row for each offset"),
            "time_sigma": (times.sigma, "standard error in each row, s"),
        },
        truth={
            **first,
            "best": [float(best[0] % 180), *best[1:].tolist()],
            "errors": errors.tolist(),
            "correlation": float(correlation),
            "indicators": [indicators["gas"], indicators["brine"]],
            "rises": [rises["gas"], rises["brine"]],
            "fluid": min(rises, key=rises.__getitem__),
            "actual": actual.tolist(),
        },
        for_marker={
            "strike": f"{best[0] % 180:.1f} ± {errors[0]:.1f}°",
            "intensity": f"{best[1]:.3f} ± {errors[1]:.3f}",
            "fluid indicator": f"{best[2]:.3f} ± {errors[2]:.3f}",
            "least χ²": f"{chi2:.1f}, for 67 ± 12 expected",
            "azimuth of the greatest gradient": f"{steepest:.0f}°",
            "gradient across the strike less along it": f"{first['contrast']:+.4f}",
            **{
                name: f"indicator {value:.3f}, rise in χ² {rises[name]:.1f}"
                for name, value in indicators.items()
            },
            "fluid": fluid,
            f"{other} is rejected by": (
                f"{np.sqrt(rises[other]):.1f} standard deviations from χ², "
                f"or {bars:.1f} error bars"
            ),
            "with amplitudes 25% too large": (
                f"strike {biased[0] % 180:.1f}°, intensity {biased[1]:.3f}, indicator "
                f"{biased[2]:.3f}: moves of {moved[0]:+.1f}, {moved[1]:+.1f} and "
                f"{moved[2]:+.1f} error bars"
            ),
        },
    )
