"""Each student's rock and data, made from their id and the course's secret.

Notebooks that are already handed out are graded against what this module draws, so
a change to a range, a label or a rounding needs a new `notebook.FORMAT`.
"""

import hmac
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq, curve_fit

import tiseis_lib as ti

# A number between two limits. Each label has its own, whatever the order of the calls.
Uniform = Callable[[str, float, float], float]

EXAMPLE_SECRET = "public: for the example roster only"
STIFFNESSES = ("c11", "c33", "c13", "c44", "c66")


@dataclass(frozen=True)
class Problem:
    """What the student is given, and what only the grader knows."""

    data: dict[str, tuple[Any, str]]  # name: (value, unit or meaning)
    truth: dict[str, Any]


def keyed_hash(secret: str, *words: str) -> bytes:
    """A hash that nobody can compute, or trace back, without the secret."""
    return hmac.digest(secret.encode(), "\0".join(words).encode(), "sha256")


def draw(assignment: str, student: str, secret: str) -> Problem:
    """A student's problem. It uses no random generator, whose stream could change."""

    def uniform(label: str, low: float, high: float) -> float:
        bits = keyed_hash(secret, "draw", assignment, student, label)[:6]
        return low + (high - low) * int.from_bytes(bits, "big") / 2**48

    return ASSIGNMENTS[assignment](uniform)


def _shale(
    uniform: Uniform, delta: tuple[float, float], anellipticity: tuple[float, float]
) -> dict[str, float]:
    """Thomsen's parameters of a shale, with δ and ε − δ in these ranges."""
    vp0, near_axis = round(uniform("vp0", 2600, 4000)), uniform("delta", *delta)
    return {
        "vp0": vp0,
        "vs0": round(vp0 / uniform("vp/vs", 1.8, 2.2)),
        "epsilon": round(near_axis + uniform("anellipticity", *anellipticity), 3),
        "delta": round(near_axis, 3),
        "gamma": round(uniform("gamma", 0.08, 0.2), 3),
        "rho": round(uniform("rho", 2200, 2600)),
    }


def _medium(thomsen: dict[str, Any]) -> ti.Medium:
    return ti.Medium.from_thomsen(**thomsen)


def _measured(uniform: Uniform, label: str, exact: Any, noise: float) -> np.ndarray:
    """Values with errors that are bounded, so that no draw can be an unlucky one."""
    errors = [uniform(f"noise {label} {i}", -noise, noise) for i in range(len(exact))]
    return exact + np.array(errors)


def _wave_speeds(uniform: Uniform) -> Problem:
    drawn = _medium(_shale(uniform, (0.02, 0.12), (0.13, 0.2)))
    gpa = {name: round(float(getattr(drawn, name)) / 1e9, 2) for name in STIFFNESSES}
    si: dict[str, Any] = {name: value * 1e9 for name, value in gpa.items()}
    si["rho"] = float(drawn.rho)
    rock = ti.Medium(**si)
    length = round(uniform("length", 40, 80), 1)
    direction = round(uniform("direction", 40, 60))

    def splitting(angle: float) -> float:
        speeds = ti.phase_velocities(rock, angle)
        return float(speeds.sv - speeds.sh)

    return Problem(
        data={
            **{f"{name}_gpa": (value, "GPa") for name, value in gpa.items()},
            "density": (si["rho"], "kg/m³"),
            "path_mm": (length, "from source to receiver, mm"),
            "path_angle": (direction, "of that line, degrees from the axis"),
        },
        truth={
            "rock": si,
            "crossing_angle": brentq(splitting, 5, 89),
            "time_us": float(1e3 * length / ti.group_velocity_along(rock, direction)),
        },
    )


def _weak_anisotropy(uniform: Uniform) -> Problem:
    thomsen = _shale(uniform, (-0.04, 0.06), (0.22, 0.3))
    limit = round(uniform("limit", 0.5, 1.5), 2)
    beam = round(uniform("beam", 35, 55), 1)
    angles = np.linspace(0, 90, 361)

    def excess(scale: float) -> float:
        scaled = {name: scale * thomsen[name] for name in ("epsilon", "delta", "gamma")}
        rock = _medium(thomsen | scaled)
        weak = ti.phase_velocity(rock, angles, wave="SV", method="thomsen")
        exact = ti.phase_velocity(rock, angles, wave="SV")
        return float(100 * abs(weak / exact - 1).max() - limit)

    units = {"vp0": "m/s", "vs0": "m/s", "rho": "kg/m³"}
    return Problem(
        data={
            **{name: (value, units.get(name, "")) for name, value in thomsen.items()},
            "limit_percent": (limit, "the largest error in speed that you can accept"),
            "beam_angle": (beam, "a phase angle, degrees from the axis"),
        },
        truth={
            "limit_percent": limit,
            "failure_scale": brentq(excess, 0.01, 1),
            "ray_angles": [
                float(ti.group_velocity(_medium(thomsen), beam, method=m).ray_angle)
                for m in ("exact", "thomsen")
            ],
        },
    )


def _fractures(uniform: Uniform) -> Problem:
    vp = round(uniform("vp", 3800, 5200))
    vs = round(vp / uniform("vp/vs", 1.7, 1.95))
    rho = round(uniform("rho", 2400, 2650))
    polar = round(uniform("polar", 55, 70))
    truth = {
        "strike": uniform("strike", 0, 180),
        "crack_density": uniform("crack density", 0.04, 0.1),
        "skempton": uniform("skempton", 0.3, 0.9),
    }
    host = ti.Medium.isotropic(vp=vp, vs=vs, rho=rho)
    azimuth = np.arange(0, 180, 10)
    normal = truth["strike"] + 90
    angle = ti.angle_to_axis(polar, azimuth, axis_tilt=90, axis_azimuth=normal)

    def survey(label: str, skempton: float) -> np.ndarray:
        rock = ti.cracked(host, truth["crack_density"], skempton=skempton)
        return _measured(uniform, label, ti.phase_velocity(rock, angle), 2).round(1)

    return Problem(
        data={
            "host_vp": (vp, "m/s"),
            "host_vs": (vs, "m/s"),
            "host_rho": (rho, "kg/m³"),
            "polar": (polar, "of every wave normal, degrees from the vertical"),
            "azimuth": (azimuth, "degrees east of north"),
            "speed_dry": (survey("dry", 0), "P phase speed in the first survey, m/s"),
            "speed_wet": (survey("wet", truth["skempton"]), "and in the second"),
        },
        truth=truth,
    )


def _moveout(uniform: Uniform) -> Problem:
    rock = _medium(_shale(uniform, (0.06, 0.18), (0.08, 0.18)))
    depth = uniform("depth", 1100, 1600)
    well = round(uniform("well", 500, 700))
    offset = np.arange(100, 3001, 100)  # the same for all, so no clue to the depth
    time = _measured(uniform, "time", ti.traveltime(rock, depth, offset), 5e-4).round(4)

    # Both moveout formulas are biased, so the key is the best fit to these picks.
    near = offset <= 1000
    slope, intercept = np.polyfit(offset[near] ** 2, time[near] ** 2, 1)

    def formula(x: np.ndarray, t0: float, vnmo: float, eta: float) -> np.ndarray:
        twin = ti.Medium.from_thomsen(
            vp0=vnmo, vs0=vnmo / 2, epsilon=eta, delta=0, gamma=0, rho=rock.rho
        )
        return ti.traveltime(twin, vnmo * t0 / 2, x, method="alkhalifah_tsvankin")

    start = [2 * depth / rock.vp0, ti.nmo_velocity(rock), rock.eta]
    best = curve_fit(formula, offset, time, start)[0]
    return Problem(
        data={
            "offset": (offset, "from source to receiver, m"),
            "time": (time, "of the PP reflection, s"),
            "well_depth": (well, "of the receiver in the well, m"),
            "well_time": (
                round(float(well / rock.vp0), 5),
                "one way, straight down, s",
            ),
        },
        truth={
            "isotropic_depth": float(np.sqrt(intercept / slope) / 2),
            "t0_vnmo_eta": best.tolist(),
            "depth": depth,
        },
    )


ASSIGNMENTS: dict[str, Callable[[Uniform], Problem]] = {
    "1-wave-speeds": _wave_speeds,
    "2-weak-anisotropy": _weak_anisotropy,
    "3-fractures": _fractures,
    "4-moveout": _moveout,
}
