"""Make the synthetic files in data/examples: ``python -m tools.examples``.

The noise comes from numpy's legacy generator, whose stream never changes.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.random import RandomState

import tiseis_lib as ti

from .recorder import THOMSEN

FOLDER = Path(__file__).parents[1] / "data" / "examples"


def _rock(*values: float) -> ti.Medium:
    return ti.Medium.from_thomsen(
        **dict(zip(THOMSEN, values, strict=True)), invalid="raise"
    )


def rocks() -> list[str]:
    """Invented rocks: one with no δ, and one that cannot exist."""
    return [
        "# Synthetic: invented rocks. None of these numbers was measured.",
        "sample,pressure (MPa),Vp0 (km/s),Vs0 (km/s),epsilon,delta,gamma,rho (g/cm3)",
        "shale A,10,3.05,1.62,0.24,0.08,0.31,2.42",
        "shale A,40,3.30,1.80,0.20,0.07,0.25,2.42",
        "sandstone B,10,4.10,2.55,0.05,0.03,0.04,2.38",
        "oil shale C,10,2.90,1.55,0.38,-0.02,0.42,2.20",
        "mudstone D,10,2.60,1.25,0.15,n/a,0.22,2.35",
        "misprint E,10,3.20,1.70,0.18,-0.60,0.20,2.45",
    ]


def stiffness() -> list[str]:
    """The first of those rocks, cut by vertical fractures normal to x1."""
    shale = _rock(3050, 1620, 0.24, 0.08, 0.31, 2420)
    cracks = ti.FractureSet.from_weaknesses(shale, normal=0.15, tangential=0.1)
    matrix = ti.fractured(shale, cracks).stiffness / 1e9
    return [
        "# Synthetic fractured shale",
        "# Stiffness in GPa",
        *("".join(f"{c:z7.2f}" for c in row) for row in matrix),
        f"density {shale.rho:.0f} kg/m3",
    ]


def lab() -> list[str]:
    """Phase speeds of three of those rocks and a fourth, with 0.5% of noise."""
    full = [("P", a) for a in (0, 30, 45, 60, 90)]
    full += [("SV", 0), ("SV", 45), ("SH", 45), ("SH", 90)]
    two_plugs = [("P", 0), ("P", 90), ("SV", 0), ("SH", 90)]
    samples = [
        ("shale A", 10, _rock(3050, 1620, 0.24, 0.08, 0.31, 2420), full),
        ("shale A", 40, _rock(3300, 1800, 0.20, 0.07, 0.25, 2420), full),
        ("sandstone B", 10, _rock(4100, 2550, 0.05, 0.03, 0.04, 2380), full),
        ("mudstone D", 10, _rock(2600, 1250, 0.15, 0.05, 0.22, 2350), two_plugs),
    ]
    noise = RandomState(5)
    lines = [
        "# Synthetic: exact phase speeds of invented rocks plus 0.5% of random noise.",
        "sample,pressure (MPa),wave,angle (deg),velocity (m/s),error (%),rho (kg/m3)",
    ]
    for name, pressure, rock, plan in samples:
        for wave, angle in plan:
            speed = ti.phase_velocity(rock, angle, wave=wave)  # type: ignore[arg-type]
            speed = speed * (1 + 0.005 * noise.standard_normal())
            lines.append(
                f"{name},{pressure},{wave},{angle},{speed:.0f},0.5,{rock.rho:.0f}"
            )
    return lines


def well() -> list[str]:
    """Isotropic beds: shale, shale with sand, shale with limestone, and limestone."""
    noise, size = RandomState(2), 1600
    shale, sand, lime = (2900, 1400, 2400), (3900, 2350, 2350), (5400, 2900, 2650)
    beds = np.repeat(np.arange(size) % 2, noise.randint(3, 14, size))[:size]
    zones = [(shale, shale), (shale, sand), (shale, lime), (lime, lime)]
    values = np.array([zones[4 * i // size][bed] for i, bed in enumerate(beds)], float)
    vp, vs, rho = (values * (1 + 0.01 * noise.standard_normal((size, 3)))).T
    curves = np.array([304800 / vp, 304800 / vs, rho / 1000])
    curves[1, 200:212] = -999.25  # a stretch with no shear
    curves[1, 300] = curves[0, 300] * 1.05  # a pick of the wrong arrival
    depth = 6000 + 0.5 * np.arange(size)
    return [
        "# Synthetic: invented isotropic beds plus 1% of random noise. No real well.",
        *("~Version", "VERS. 2.0 :", "WRAP. NO :", "~Well"),
        *(f"STRT.F {depth[0]} :", f"STOP.F {depth[-1]} :", "STEP.F 0.5 :"),
        *("NULL. -999.25 :", "WELL. SYNTHETIC :", "~Curve", "DEPT.F : depth"),
        *("DTCO.US/F : P slowness", "DTSM.US/F : shear slowness"),
        *("RHOB.G/C3 : density", "~A"),
        *(
            f"{z:.1f} {p:.2f} {s:.2f} {d:.3f}"
            for z, p, s, d in zip(depth, *curves, strict=True)
        ),
    ]


def bench() -> list[str]:
    """A bench sheet: times through three plugs of a shale whose cracks close."""
    plugs = {"vertical": (0, 50.8), "45": (45, 38.1), "horizontal": (90, 45.2)}
    plan = [("vertical", "P"), ("vertical", "S"), ("45", "P"), ("45", "SV")]
    plan += [("horizontal", "P"), ("horizontal", "SH")]
    noise = RandomState(6)
    lines = [
        "# Synthetic: exact times through an invented shale, plus the stated noise.",
        "sample,pressure (MPa),orientation,wave,length (mm),time (us),delay (us),"
        "rho (g/cm3)",
    ]
    for pressure in 5, 10, 20, 40, 60:
        cracks = np.exp(-pressure / 15)
        tight = np.array([3400, 1880, 0.17, 0.07, 0.21, 2450])
        rock = _rock(*(tight + cracks * np.array([-520, -330, 0.16, 0.06, 0.17, 0])))
        for plug, wave in plan:
            (angle, length), is_p = plugs[plug], wave == "P"
            delay, sd = (2.1, 0.05) if is_p else (3.6, 0.15)
            speed = ti.phase_velocity(
                rock, angle, wave="P" if is_p else "SH" if angle == 90 else "SV"
            )
            time = 1000 * length / speed + delay + sd * noise.standard_normal()
            pick = f"{time:.2f} +/- {sd},{delay}"
            lines.append(f"shale F,{pressure},{plug},{wave},{length},{pick},2.45")
    return lines


def tops() -> list[str]:
    """Where the four zones of the well start."""
    zones = "shale", "sandy shale", "limy shale", "limestone"
    return [
        "# Synthetic: the zones of well.las.",
        "name,top (ft)",
        *(f"{name},{6000 + 200 * i}" for i, name in enumerate(zones)),
    ]


def overburden() -> list[str]:
    """The sea and two invented rocks. The last reaches down to any log."""
    return [
        "# Synthetic: invented layers. The last one reaches down to the model below.",
        "layer,thickness (m),vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)",
        "sea,150,1500,0,0,0,0,1030",
        "mud,650,2000,750,0.08,0.04,0.12,2050",
        "claystone,,2650,1200,0.12,0.05,0.18,2300",
    ]


def model() -> list[str]:
    """Water over two of Thomsen's rocks."""
    lines = [
        "# Synthetic: water over two rocks of Thomsen (1986), Table 1.",
        "thickness (m),vp0 (m/s),vs0 (m/s),epsilon,delta,gamma,rho (kg/m3)",
    ]
    rocks = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
    for h, m in zip(
        (200, 400, 600), (ti.Medium.fluid(vp=1500, rho=1000), *rocks), strict=True
    ):
        values = h, m.vp0, m.vs0, m.epsilon, m.delta, m.gamma, m.rho
        lines.append(",".join(f"{value:g}" for value in values))
    return lines


def picks() -> list[str]:
    """PP times under one, two and three of Thomsen's rocks, with 1 ms of noise."""
    names = "Dog Creek shale", "Taylor sandstone", "Mesaverde (7888.4) sandstone"
    layers, thickness = ti.stack(map(ti.rock, names)), np.array([600, 700, 700])
    noise = RandomState(3)
    lines = [
        "# Synthetic: exact PP times plus 1 ms of random noise. The layers are",
        "# " + " over ".join(names) + ".",
        "event,depth (m),offset (m),time (ms)",
    ]
    for count, event in enumerate(["top", "middle", "base"], start=1):
        depth = thickness[:count].sum()
        offset = np.arange(50, 2 * depth + 1, 50)
        time = 1000 * ti.traveltime(layers[:count], thickness[:count], offset)
        time += noise.standard_normal(offset.size)
        lines += [
            f"{event},{depth},{x},{t:.1f}" for x, t in zip(offset, time, strict=True)
        ]
    return lines


def picks_svsv() -> list[str]:
    """SVSV times under 1000 m of Taylor sandstone, with 1 ms of noise."""
    offset = np.arange(50, 2001, 50)
    time = 1000 * ti.traveltime(ti.rock("Taylor sandstone"), 1000, offset, wave="SVSV")
    time += RandomState(4).standard_normal(offset.size)
    return [
        "# Synthetic: exact times under 1000 m of Taylor sandstone plus 1 ms of noise.",
        "wave,offset (m),time (ms)",
        *(f"SVSV,{x},{t:.1f}" for x, t in zip(offset, time, strict=True)),
    ]


MAKERS: dict[str, Callable[[], list[str]]] = {
    "rocks.csv": rocks,
    "stiffness.txt": stiffness,
    "lab.csv": lab,
    "bench.csv": bench,
    "well.las": well,
    "tops.csv": tops,
    "overburden.csv": overburden,
    "model.csv": model,
    "picks.csv": picks,
    "picks-svsv.csv": picks_svsv,
}

if __name__ == "__main__":
    for file_name, make in MAKERS.items():
        (FOLDER / file_name).write_text("\n".join(make()) + "\n", encoding="utf-8")
