"""Two azimuthal surveys of a cracked limestone: dry, and then with fluid."""

import numpy as np
from scipy.optimize import least_squares

import tiseis_lib as ti
from tools.course.problems import Problem, Uniform, measured

HARDEST = ["vp/vs", "polar", "crack density", "skempton"]


def draw(uniform: Uniform) -> Problem:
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
        return measured(uniform, label, ti.phase_velocity(rock, angle), 2).round(1)

    wet = survey("wet", truth["skempton"])

    def as_if_dry(density: np.ndarray) -> np.ndarray:
        return ti.phase_velocity(ti.cracked(host, density[0]), angle) - wet

    engineer = least_squares(as_if_dry, 0.05, bounds=(0, 0.2)).x[0]
    down = ti.phase_velocities(ti.cracked(host, truth["crack_density"]), 90)
    delay = 300 * (1 / down.sv - 1 / down.sh)
    return Problem(
        data={
            "host_vp": (vp, "m/s"),
            "host_vs": (vs, "m/s"),
            "host_rho": (rho, "kg/m³"),
            "polar": (polar, "of every wave normal, degrees from the vertical"),
            "azimuth": (azimuth, "degrees east of north"),
            "speed_dry": (survey("dry", 0), "P phase speed in the first survey, m/s"),
            "speed_wet": (wet, "and in the second"),
        },
        truth=truth,
        for_marker={
            "Strike": f"{truth['strike']:.1f}°",
            "Crack density": f"{truth['crack_density']:.3f}",
            "Skempton's coefficient": f"{truth['skempton']:.2f}",
            "The engineer's crack density": f"{engineer:.3f}",
            "Shear delay over 300 m, dry or wet": f"{1000 * delay:.1f} ms",
        },
    )
