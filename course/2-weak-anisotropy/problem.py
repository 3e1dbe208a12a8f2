"""A strongly anisotropic shale, and a limit on the error that can be accepted."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

import tiseis_lib as ti
from tools.course.problems import Problem, Uniform, shale

HARDEST = ["vp/vs", "delta", "anellipticity", "limit"]


def _worst(rock: ti.Medium, wave: Any = "SV", method: str = "thomsen") -> float:
    """The largest error of an approximate speed, in per cent."""
    angles = np.linspace(0, 90, 361)
    guess = ti.phase_velocity(rock, angles, wave=wave, method=method)
    return float(
        100 * abs(guess / ti.phase_velocity(rock, angles, wave=wave) - 1).max()
    )


def _weak_but_wrong(limit: float) -> str:
    return "; ".join(
        f"{name} {_worst(rock):.2f}%"
        for name, rock in zip(ti.rock_names(), ti.rocks(), strict=True)
        if np.abs([rock.epsilon, rock.delta, rock.gamma]).max() < 0.2
        and _worst(rock) > limit
    )


def draw(uniform: Uniform) -> Problem:
    thomsen = shale(uniform, (-0.04, 0.06), (0.22, 0.3))
    rock = ti.Medium.from_thomsen(**thomsen)
    limit = round(uniform("limit", 0.5, 1.5), 2)
    beam = round(uniform("beam", 35, 55), 1)

    def excess(scale: float) -> float:
        scaled = {name: scale * thomsen[name] for name in ("epsilon", "delta", "gamma")}
        return _worst(ti.Medium.from_thomsen(**thomsen | scaled)) - limit

    failure = brentq(excess, 0.01, 1)
    rays = [
        float(ti.group_velocity(rock, beam, method=method).ray_angle)
        for method in ("exact", "thomsen")
    ]
    worst = (f"{wave} {_worst(rock, wave):.2f}%" for wave in ("P", "SV", "SH"))
    units = {"vp0": "m/s", "vs0": "m/s", "rho": "kg/m³"}
    return Problem(
        data={
            **{name: (value, units.get(name, "")) for name, value in thomsen.items()},
            "limit_percent": (limit, "the largest error in speed that you can accept"),
            "beam_angle": (beam, "a phase angle, degrees from the axis"),
        },
        truth={"limit_percent": limit, "failure_scale": failure, "ray_angles": rays},
        for_marker={
            "σ": f"{rock.sigma:.2f}",
            "Thomsen's worst errors": ", ".join(worst),
            "Berryman's worst SV error": f"{_worst(rock, method='berryman'):.2f}%",
            f"Thomsen's SV reaches {limit}% at the factor": f"{failure:.3f}",
            "Weak rocks that fail": _weak_but_wrong(limit),
        },
    )
