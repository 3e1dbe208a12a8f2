"""The figures that the explorer can show, and the address of each case in them.

A rule takes its values from the chapter's variables, as they were after the cell that
drew the figure. A rock is there as its name and Thomsen's parameters. A test compares
the explorer's curves at every address with the figure's saved data.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import urlencode

from sphinx.errors import ExtensionError

import tiseis_lib as ti
from tiseis_lib import catalogue
from tiseis_lib.papers.berryman import host

from .. import notebooks
from ..recorder import THOMSEN
from .explorer import Orientation, cracked_name

Keys = dict[str, Any]  # of an address, or the variables of a chapter
_WAVES = ("P", "SV", "SH")


class _Variables(Keys):
    """The variables behind a figure. Asking for one that is gone stops the build."""

    def __init__(self, chapter: str, figure: str) -> None:
        super().__init__(notebooks.variables(chapter, figure))
        self.chapter, self.figure = chapter, figure

    def __missing__(self, name: str) -> None:
        raise ExtensionError(
            f"the rule for {self.figure} in tools/site/cases.py needs the variable "
            f"`{name}`, but {self.chapter}.ipynb has no number, text, small array or "
            "rock of that name when it draws the figure"
        )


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
        texts = {  # rounded, since a δ of 0 comes back from stiffnesses as 1e-17
            k: v if isinstance(v, str) else f"{round(v, 13):z.9g}"
            for k, v in keys.items()
        }
        return urlencode(texts, safe=",")


def _case(view: str, label: str = "", **keys: Any) -> list[Case]:
    return [Case(label.replace("-", "−"), {**keys, "view": view})]


_fronts = partial(_case, "wavefronts")
_speeds = partial(_case, "speeds")
_moveout = partial(_case, "moveout")


def _by_wave(view: str, waves: tuple[str, ...] = _WAVES, **keys: Any) -> list[Case]:
    legs = 2 if view == "moveout" else 1
    return [Case(legs * wave, {**keys, "wave": wave, "view": view}) for wave in waves]


def _thomsen(rock: Keys) -> Keys:
    """The keys of a rock that is not in the explorer's list."""
    return {name: rock[name] for name in THOMSEN}


def _cracks(
    p: Keys,
    numbers: list[int],
    densities: list[float],
    *,
    orientation: Orientation = "aligned",
    wave: str,
    methods: str = "thomsen,berryman",
) -> list[Case]:
    """Berryman's figures: each host at each crack density. Aligned cracks stand up."""
    if p["parameters"] != "reconstructed":
        return []
    cases = []
    for number in numbers:
        first = "crack density"
        if len(numbers) > 1:
            first = f"Poisson’s ratio {host(number).poisson_axial:g}, {first}"
        for i, density in enumerate(densities):
            cases += _speeds(
                f"{density:g}" if i else f"{first} {density:g}",
                rock=cracked_name(number, orientation),
                crack_density=density,
                axis="horizontal" if orientation == "aligned" else "vertical",
                wave=wave,
                methods=methods,
            )
    return cases


def _one_host(p: Keys, *, orientation: Orientation, wave: str) -> list[Case]:
    return _cracks(
        p,
        [p["model"]],
        p["densities"],
        orientation=orientation,
        wave=wave,
        methods=",".join(p["formulas"]),
    )


def _dry_cracks(p: Keys) -> list[Case]:
    found = _cracks(p, [p["model"]], [p["density"]], wave="P", methods="")
    return [Case("the P speed at B = 0", case.keys) for case in found]


def _daley(p: Keys, *, rock: str, wave: str, methods: str) -> list[Case]:
    return _speeds(rock=p[rock]["name"], wave=wave, methods=methods)


def _daleys_chain(p: Keys) -> list[Case]:
    methods = sorted(p["chain"], key=ti.methods(ti.phase_velocity, wave="P").index)
    return _by_wave(
        "speeds", ("P", "SV"), rock=p["rock"]["name"], methods=",".join(methods)
    )


def _rommel_fronts(p: Keys, *, rock: str) -> list[Case]:
    return _by_wave("wavefronts", rock=p[rock]["name"], fronts="thomsen,brown")


def _rommel_times(p: Keys, *, rock: str) -> list[Case]:
    return _by_wave(
        "moveout",
        rock=p[rock]["name"],
        moveout=",".join(method for method in p["methods"] if method != "exact"),
        depth=p["depth"],
        offset=math.ceil(p["offsets"][-1]),
        scale="squared",
    )


def _hyperbolas(p: Keys) -> list[Case]:
    keys = {"rock": p["rock"]["name"], "depth": p["depth"], "offset": p["offsets"][-1]}
    return [
        *_moveout("PP", **keys, moveout="hyperbolic", scale="squared"),
        *_moveout("SVSV", **keys, moveout="hyperbolic", wave="SV"),
    ]


def _other_deltas(p: Keys) -> list[Case]:
    return [
        case
        for delta in sorted(p["deltas"])
        for case in _speeds(f"δ = {delta:z.2f}", rock=p["rock"]["name"], delta=delta)
    ]


def _same_anellipticity(p: Keys) -> list[Case]:
    return [
        case
        for epsilon, delta in zip(p["epsilons"], p["deltas"], strict=True)
        for case in _speeds(
            f"ε = {epsilon:.3g}",
            rock=p["shale"]["name"],
            epsilon=epsilon,
            delta=delta,
            wave="SV",
            methods="thomsen",
        )
    ]


def _one_parameter_each(p: Keys) -> list[Case]:
    return [
        case
        for label, rock in p["cases"].items()
        for case in _fronts(label, **_thomsen(rock))
    ]


def _folded_rocks(p: Keys) -> list[Case]:
    """Not through `_fronts`, which would turn a hyphen in a name into a minus sign."""
    names = [p["names"][i] for i in p["gallery"]]
    return [Case(n, {"rock": n, "wave": "SV", "view": "wavefronts"}) for n in names]


def _example_rock(p: Keys) -> list[Case]:
    keys = {name: p["report"][name][p["row"]] for name in THOMSEN}
    return _speeds("speeds", **keys) + _fronts("wavefronts", **keys)


_Rule = Callable[[Keys], list[Case]]
_BERRYMAN: list[_Rule] = [  # his Figures 1 to 12, in order
    partial(_one_host, orientation=orientation, wave=wave)
    for orientation in ("random_vertical", "aligned")
    for wave in 2 * ("P", "SH", "SV")  # for one host and then the other
]

_RULES: dict[str, _Rule] = {
    "thomsen-fig1": lambda p: _fronts("the wavefront", rock=p["rock"]["name"]),
    "thomsen-fig2": lambda p: _fronts(**_thomsen(p["elliptical"])),
    "thomsen-fig3": lambda p: _fronts(**_thomsen(p["anelliptic"])),
    **{f"berryman-fig{i}": rule for i, rule in enumerate(_BERRYMAN, start=1)},
    "berryman-hti-fig1": lambda p: _cracks(p, [1, 2], p["densities"][-1:], wave="SV"),
    "berryman-hti-fig2": lambda p: _cracks(p, [1, 2], p["densities"], wave="P"),
    "berryman-hti-fig3": lambda p: _cracks(p, [1, 2], p["densities"], wave="SV"),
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
    "front-wavefronts": lambda p: _fronts(rock=p["mica"]["name"]),
    "primer-surfaces": lambda p: _fronts("the wavefronts", rock=p["rock"]["name"]),
    "primer-parameters": _one_parameter_each,
    "exact-speeds": lambda p: _by_wave("speeds", rock=p["rock"]["name"]),
    "exact-speeds-delta": _other_deltas,
    "phase-and-group-envelope": lambda p: _fronts(
        "the wavefront", rock=p["example"]["name"]
    ),
    "phase-and-group-fold": lambda p: _fronts(
        "the wavefront", rock=p["folded"]["name"], wave="SV"
    ),
    "weak-anisotropy-terms": lambda p: _speeds(
        rock=p["rock"]["name"], methods="thomsen"
    ),
    "measuring-delta-cores": _other_deltas,
    "moveout-curves": _hyperbolas,
    "extended-formulas-speeds": lambda p: _by_wave(
        "speeds",
        ("SV", "P"),
        rock=p["rock"]["name"],
        methods=",".join(p["formulas"]),
    ),
    "sv-extreme-one-rock": lambda p: _speeds(
        rock=p["rock"]["name"], wave="SV", methods="thomsen,berryman"
    ),
    "crack-parameters-fluid": _dry_cracks,
    "daley-chain": _daleys_chain,
    "daley-sv-ellipticity": _same_anellipticity,
    "layered-triplication": lambda p: _moveout(
        rock=p["shale"]["name"],
        wave="SV",
        moveout="tsvankin_thomsen",
        offset=p["farthest"],
    ),
    "stacking-gathers": lambda p: _by_wave(
        "moveout",
        ("P", "SV"),
        rock=p["rock"]["name"],
        moveout="hyperbolic",
        depth=p["depth"],
        offset=p["offset"][-1],
    ),
    "cusps-turning": lambda p: _fronts(
        "the wavefront", rock=p["rock"]["name"], wave="SV"
    ),
    "cusps-gallery": _folded_rocks,
    "wavefield-snapshot": lambda p: _fronts(
        "the fronts of ray theory", rock=p["rock"]["name"]
    ),
    "wavefield-cusp": lambda p: _fronts(
        "the front of ray theory", rock=p["rock"]["name"], wave="SV"
    ),
    "your-rock-waves": _example_rock,
    "your-lab-fit": lambda p: _by_wave("speeds", **_thomsen(p["fit"])),
}
FIGURES = frozenset(_RULES)


def cases(figure: str) -> list[Case]:
    """The cases in one of `FIGURES`. None if its chapter is set to a reader's data."""
    item = catalogue.items()[figure]
    parameters = catalogue.defaults(item.chapter)
    listed = all(parameters[key] in ti.rock_names() for key in item.rocks)
    if not listed or parameters.get("file"):
        return []
    return _RULES[figure](_Variables(f"notebooks/{item.chapter}", figure))
