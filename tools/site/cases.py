"""The figures that the explorer can show, and the address of each case in them.

A case takes its values from its chapter's parameters, where the chapter has them. A
test compares the explorer's curves at every address with the figure's saved data.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import urlencode

import numpy as np

import tiseis_lib as ti
from tiseis_lib import catalogue
from tiseis_lib.papers.berryman import crack_densities

from .explorer import Orientation, cracked_name

Keys = dict[str, Any]  # of an address, or the parameters of a chapter
_WAVES = ("P", "SV", "SH")
_POISSON = {1: "0", 2: "0.4375"}  # the ratio of each of Berryman's hosts
_SYNTHETIC: Keys = {
    "vp0": 3000, "vs0": 1500, "epsilon": 0, "delta": 0, "gamma": 0, "rho": 2400
}  # fmt: skip


@dataclass(frozen=True)
class Case:
    """The words of a link, which a figure's only case may lack, and its keys."""

    label: str
    keys: Keys

    @property
    def query(self) -> str:
        """The address's query. Only the approximations that the case names are on."""
        keys = {**self.keys}
        if "rock" in keys:
            keys["rock"] = "-".join(
                re.findall(r"[a-z]+|\d+(?:\.\d+)?", keys["rock"].lower())
            )
        for name in ("methods", "moveout"):
            keys.setdefault(name, "")
        texts = {k: v if isinstance(v, str) else f"{v:z.9g}" for k, v in keys.items()}
        return urlencode(texts, safe=",")


def _case(view: str, label: str = "", **keys: Any) -> list[Case]:
    return [Case(label.replace("-", "−"), {**keys, "view": view})]


_fronts = partial(_case, "wavefronts")
_speeds = partial(_case, "speeds")
_moveout = partial(_case, "moveout")


def _by_wave(view: str, waves: tuple[str, ...] = _WAVES, **keys: Any) -> list[Case]:
    legs = 2 if view == "moveout" else 1
    return [Case(legs * wave, {**keys, "wave": wave, "view": view}) for wave in waves]


def _cracks(
    p: Keys,
    *,
    numbers: tuple[int, ...],
    orientation: Orientation,
    wave: str,
    densest_only: bool = False,
) -> list[Case]:
    """Berryman's figures: each host at each crack density. Aligned cracks stand up."""
    if p["parameters"] != "reconstructed":
        return []
    cases = []
    for number in numbers:
        densities = crack_densities(
            p["crack_density"], number=number, orientation=orientation
        )
        for i, density in enumerate(densities[-1:] if densest_only else densities):
            host = f"Poisson’s ratio {_POISSON[number]}, " * (len(numbers) > 1)
            cases += _speeds(
                f"{density:g}" if i else f"{host}crack density {density:g}",
                rock=cracked_name(number, orientation),
                crack_density=density,
                axis="horizontal" if orientation == "aligned" else "vertical",
                wave=wave,
                methods="thomsen,berryman",
            )
    return cases


def _dry_cracks(p: Keys) -> list[Case]:
    (case,) = _cracks(
        p, numbers=(2,), orientation="aligned", wave="P", densest_only=True
    )
    return [Case("the P speed at B = 0", {**case.keys, "methods": ""})]


def _daley(p: Keys, *, rock: str, wave: str, methods: str) -> list[Case]:
    return _speeds(rock=p[rock], wave=wave, methods=methods)


def _rommel_fronts(p: Keys, *, rock: str) -> list[Case]:
    return _by_wave("wavefronts", rock=p[rock], fronts="thomsen,brown")


def _rommel_times(p: Keys, *, rock: str) -> list[Case]:
    """Out to the ray angle of 39°, at which his figures stop."""
    return _by_wave(
        "moveout",
        rock=p[rock],
        moveout="hyperbolic,rommel",
        depth=p["depth"],
        offset=np.ceil(2 * p["depth"] * np.tan(np.radians(39))),
        scale="squared",
    )


def _hyperbolas(p: Keys) -> list[Case]:
    keys = {"rock": p["rock"], "depth": p["depth"], "offset": 3 * p["depth"]}
    return [
        *_moveout("PP", **keys, moveout="hyperbolic", scale="squared"),
        *_moveout("SVSV", **keys, moveout="hyperbolic", wave="SV"),
    ]


def _other_deltas(p: Keys, *, step: float) -> list[Case]:
    deltas = ti.rock(p["rock"]).delta + step * np.array([-1, 0, 1])
    return [
        case
        for delta in deltas.round(9)
        for case in _speeds(f"δ = {delta:z.2f}", rock=p["rock"], delta=delta)
    ]


def _same_anellipticity(_: Keys) -> list[Case]:
    shale = ti.rock(name := "Dog Creek shale")
    return [
        case
        for epsilon in shale.epsilon * np.arange(3)
        for case in _speeds(
            f"ε = {epsilon:.3g}",
            rock=name,
            epsilon=epsilon,
            delta=epsilon + shale.delta - shale.epsilon,
            wave="SV",
            methods="thomsen",
        )
    ]


def _one_parameter_each(_: Keys) -> list[Case]:
    changes: dict[str, Keys] = {
        "ε": {"epsilon": 0.3},
        "δ": {"delta": 0.3},
        "γ": {"gamma": 0.3},
        "ε = δ": {"epsilon": 0.3, "delta": 0.3},
    }
    return [
        case
        for symbol, change in changes.items()
        for case in _fronts(f"{symbol} = 0.3", **_SYNTHETIC | change)
    ]


def _thomsens_front(p: Keys, *, sign: int) -> list[Case]:
    anisotropy = {"epsilon": p["epsilon"], "delta": sign * p["epsilon"]}
    return _fronts(**_SYNTHETIC | anisotropy)


def _folded_rocks(_: Keys) -> list[Case]:
    folded = [name for name in ti.rock_names() if ti.cusps(ti.rock(name)).size]
    return [
        Case(name, {"rock": name, "wave": "SV", "view": "wavefronts"})
        for name in sorted(folded, key=lambda name: float(ti.rock(name).sigma))
    ]


def _example_rock(p: Keys) -> list[Case]:
    rock = ti.read_rocks(ti.example_file("rocks.csv")).medium[p["row"]]
    keys = {name: float(getattr(rock, name)) for name in _SYNTHETIC}
    return _speeds("speeds", **keys) + _fronts("wavefronts", **keys)


def _example_fit(p: Keys) -> list[Case]:
    report = ti.read_lab(ti.example_file("lab.csv"), error=p["error"])
    rock = report.fits[p["row"]].medium
    return _by_wave(
        "speeds", _WAVES, **{n: float(getattr(rock, n)) for n in _SYNTHETIC}
    )


_Rule = Callable[[Keys], list[Case]]
_BERRYMAN: list[_Rule] = [  # his Figures 1 to 12, in order
    partial(_cracks, numbers=(number,), orientation=orientation, wave=wave)
    for orientation in ("random_vertical", "aligned")
    for number in (1, 2)
    for wave in ("P", "SH", "SV")
]
_both_hosts = partial(_cracks, numbers=(1, 2), orientation="aligned")

_RULES: dict[str, _Rule] = {
    "thomsen-fig1": lambda p: _fronts("the wavefront", rock=p["rock"]),
    "thomsen-fig2": partial(_thomsens_front, sign=1),
    "thomsen-fig3": partial(_thomsens_front, sign=-1),
    **{f"berryman-fig{i}": rule for i, rule in enumerate(_BERRYMAN, start=1)},
    "berryman-hti-fig1": partial(_both_hosts, wave="SV", densest_only=True),
    "berryman-hti-fig2": partial(_both_hosts, wave="P"),
    "berryman-hti-fig3": partial(_both_hosts, wave="SV"),
    "daley-fig1": partial(_daley, rock="weak_rock", wave="P", methods="thomsen,daley"),
    "daley-fig2": partial(_daley, rock="weak_rock", wave="SV", methods="thomsen,daley"),
    "daley-fig3": partial(_daley, rock="rock", wave="P", methods="daley"),
    "daley-fig4": partial(_daley, rock="rock", wave="P", methods="thomsen"),
    "daley-fig5": partial(_daley, rock="rock", wave="SV", methods="daley"),
    "daley-fig6": partial(_daley, rock="rock", wave="SV", methods="thomsen"),
    "rommel-fig2": partial(_rommel_times, rock="rock"),
    "rommel-fig3": partial(_rommel_fronts, rock="rock"),
    "rommel-fig4": partial(_rommel_times, rock="rock"),
    "rommel-fig5": partial(_rommel_fronts, rock="second_rock"),
    "rommel-fig6": partial(_rommel_times, rock="second_rock"),
    "front-wavefronts": lambda _: _fronts(rock="Muscovite crystal"),
    "primer-surfaces": lambda p: _fronts("the wavefronts", rock=p["rock"]),
    "primer-parameters": _one_parameter_each,
    "exact-speeds": lambda p: _by_wave("speeds", rock=p["rock"]),
    "exact-speeds-delta": partial(_other_deltas, step=0.15),
    "phase-and-group-envelope": lambda _: _fronts(
        "the wavefront", rock="Muscovite crystal"
    ),
    "phase-and-group-fold": lambda _: _fronts(
        "the wavefront", rock="shale (5000) at 101 MPa", wave="SV"
    ),
    "weak-anisotropy-terms": lambda p: _speeds(rock=p["rock"], methods="thomsen"),
    "measuring-delta-cores": partial(_other_deltas, step=0.1),
    "moveout-curves": _hyperbolas,
    "extended-formulas-speeds": lambda p: _by_wave(
        "speeds",
        ("SV", "P"),
        rock=p["rock"],
        methods="thomsen,berryman,berryman_squared",
    ),
    "sv-extreme-one-rock": lambda p: _speeds(
        rock=p["rock"], wave="SV", methods="thomsen,berryman"
    ),
    "crack-parameters-fluid": _dry_cracks,
    "daley-chain": lambda p: _by_wave(
        "speeds",
        ("P", "SV"),
        rock=p["rock"],
        methods="thomsen,thomsen_squared,berryman_squared,daley",
    ),
    "daley-sv-ellipticity": _same_anellipticity,
    "layered-triplication": lambda _: _moveout(
        rock="shale (5000) at 0 MPa", wave="SV", moveout="tsvankin_thomsen", offset=2800
    ),
    "stacking-gathers": lambda p: _by_wave(
        "moveout",
        ("P", "SV"),
        rock=p["rock"],
        moveout="hyperbolic",
        depth=p["depth"],
        offset=p["spread"] * p["depth"],
    ),
    "cusps-turning": lambda p: _fronts("the wavefront", rock=p["rock"], wave="SV"),
    "cusps-gallery": _folded_rocks,
    "wavefield-snapshot": lambda p: _fronts("the fronts of ray theory", rock=p["rock"]),
    "wavefield-cusp": lambda p: _fronts(
        "the front of ray theory", rock=p["rock"], wave="SV"
    ),
    "your-rock-waves": _example_rock,
    "your-lab-fit": _example_fit,
}
FIGURES = frozenset(_RULES)


def cases(figure: str) -> list[Case]:
    """The cases in one of `FIGURES`. None if its chapter is set to a reader's data."""
    item = catalogue.items()[figure]
    parameters = catalogue.defaults(item.chapter)
    listed = all(parameters[key] in ti.rock_names() for key in item.rocks)
    return _RULES[figure](parameters) if listed and not parameters.get("file") else []
