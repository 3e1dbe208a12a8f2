"""A shale's stiffnesses, and the path of a pulse through it."""

from typing import Any

from scipy.optimize import brentq

import tiseis_lib as ti
from tools.course.problems import Problem, Uniform, shale

HARDEST = ["vp/vs", "delta", "anellipticity", "gamma"]


def draw(uniform: Uniform) -> Problem:
    drawn = ti.Medium.from_thomsen(**shale(uniform, (0.02, 0.12), (0.13, 0.2)))
    gpa = {
        name: round(float(getattr(drawn, name)) / 1e9, 2)
        for name in ("c11", "c33", "c13", "c44", "c66")
    }
    si: dict[str, Any] = {name: value * 1e9 for name, value in gpa.items()}
    si["rho"] = float(drawn.rho)
    rock = ti.Medium(**si)
    length = round(uniform("length", 40, 80), 1)
    direction = round(uniform("direction", 40, 60))

    def splitting(angle: float) -> float:
        speeds = ti.phase_velocities(rock, angle)
        return float(speeds.sv - speeds.sh)

    crossing = brentq(splitting, 5, 89)
    group = float(ti.group_velocity_along(rock, direction))
    phase = float(ti.phase_velocity(rock, direction))
    return Problem(
        data={
            **{f"{name}_gpa": (value, "GPa") for name, value in gpa.items()},
            "density": (si["rho"], "kg/m³"),
            "path_mm": (length, "from source to receiver, mm"),
            "path_angle": (direction, "of that line, degrees from the axis"),
        },
        truth={"rock": si, "crossing_angle": crossing, "time_us": 1e3 * length / group},
        for_marker={
            "P and S along the axis": f"{rock.vp0:.0f} and {rock.vs0:.0f} m/s",
            "P across the axis": f"{ti.phase_velocity(rock, 90):.0f} m/s",
            "Time of the pulse": f"{1e3 * length / group:.2f} µs",
            f"Group speed along the path, at {direction}°": f"{group:.0f} m/s",
            f"Phase speed at {direction}°": f"{phase:.0f} m/s",
            "The colleague's error": f"{100 * (group / phase - 1):+.1f}%",
            "SV and SH cross at": f"{crossing:.1f}°",
        },
    )
