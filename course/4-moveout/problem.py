"""Reflection times from the base of a shale, and a check shot."""

import numpy as np
from scipy.optimize import curve_fit

import tiseis_lib as ti
from tools.course.problems import Problem, Uniform, measured, shale

HARDEST = ["vp0", "delta", "anellipticity", "depth"]


def draw(uniform: Uniform) -> Problem:
    rock = ti.Medium.from_thomsen(**shale(uniform, (0.06, 0.18), (0.08, 0.18)))
    depth = uniform("depth", 1100, 1600)
    well = round(uniform("well", 500, 700))
    offset = np.arange(100, 3001, 100)  # the same for all, so no clue to the depth
    time = measured(uniform, "time", ti.traveltime(rock, depth, offset), 5e-4).round(4)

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
    isotropic = float(np.sqrt(intercept / slope) / 2)
    error = isotropic - depth
    stretch = (best[1] / rock.vp0) ** 2  # 1 + 2δ
    fitted = [(stretch - 1) / 2, (stretch - 1) / 2 + best[2] * stretch]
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
            "isotropic_depth": isotropic,
            "t0_vnmo_eta": best.tolist(),
            "depth": depth,
            "delta_epsilon": np.array([fitted, [rock.delta, rock.epsilon]]).tolist(),
        },
        for_marker={
            "Depth": f"{depth:.0f} m",
            "Isotropic depth": f"{isotropic:.0f} m",
            "Too deep by": f"{error:.0f} m, or {100 * error / depth:.1f}%",
            "δ and ε of the rock": f"{rock.delta:.3f} and {rock.epsilon:.3f}",
            "δ and ε from the fit": "{:.3f} and {:.3f}".format(*fitted),
            "Vertical speed": f"{rock.vp0:.0f} m/s",
            "Best fit": "t0 {:.4f} s, NMO velocity {:.0f} m/s, η {:.3f}".format(*best),
        },
    )
