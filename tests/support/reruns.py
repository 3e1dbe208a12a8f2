"""Run a chapter on awkward rocks, and list whatever is wrong with what it shows."""

import itertools
import logging
import re
import warnings
from dataclasses import dataclass, field

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.container import BarContainer
from matplotlib.text import Text

import tiseis_lib as ti
from tiseis_lib.book import NamedRock
from tiseis_lib.book._curves import drawn
from tiseis_lib.catalogue import _run

matplotlib.use("Agg")

ROCK_PARAMETERS = ("rock", "second_rock", "weak_rock", "lower_rock", "partner")
SHALE = {"vp0": 3100, "vs0": 1500, "epsilon": 0.2, "rho": 2400}
KINDS = {
    "isotropic": ti.Medium.isotropic(vp=3000, vs=1700, rho=2300),
    "delta above epsilon": "Berea sandstone",
    "folded on the axis": "Mesaverde (5566.3) laminated siltstone",
    "folded off the axis": "Muscovite crystal",
    "no gamma": {"name": r"_<b>$\x{$ *nan* -1 岩", **SHALE, "delta": 0.1},
    "no delta": {"name": "Plug 7", **SHALE, "gamma": 0.2},
    "no delta or gamma": {"name": "Plug 8", **SHALE},
}


def random_rock(seed):
    """A stable rock, from weakly to strongly anisotropic, with any signs."""
    rng = np.random.default_rng(seed)
    while True:
        vp0, strength = rng.uniform(1500, 6000), rng.choice([0.2, 0.6, 1])
        rock = {
            "vp0": vp0,
            "vs0": vp0 / rng.uniform(1.4, 3.5),
            "epsilon": strength * rng.uniform(-0.15, 0.6),
            "delta": strength * rng.uniform(-0.3, 0.5),
            "gamma": strength * rng.uniform(-0.15, 0.7),
            "rho": rng.uniform(1800, 2900),
        }
        if not np.isnan(ti.Medium.from_thomsen(**rock, invalid="nan").rho):
            return {"name": f"Random rock {seed}", **rock}


def rock_parameters(chapter):
    return [name for name in _run.defaults(chapter) if name in ROCK_PARAMETERS]


@dataclass
class Run:
    """What a chapter showed: its computed words, its figures' data, and its faults."""

    words: list = field(default_factory=list)
    printed: list = field(default_factory=list)
    rocks: dict = field(default_factory=dict)
    data: dict = field(default_factory=dict)
    refused: set = field(default_factory=set)
    faults: list = field(default_factory=list)


NO_NUMBER = re.compile(r"(?<![\w\\\"])(nan|inf)\b")
MINUS_ZERO = re.compile(r"(?<![\w.])[−-]0(\.0+)?(?![\d.]*[1-9])")
# A header has its unit in brackets, or names a quantity that has none.
HAS_UNIT = re.compile(
    r"\(.+\)|^\W*(\w+[ _])?(epsilon|delta|gamma|eta|sigma|xi|zeta|[εδγησξζν])"
    r"|\\(varepsilon|delta|gamma|eta|sigma|xi|zeta|nu|rho_c)|ρc|crack density|ratio"
    r"|anisotropy|thomsen's parameter|skempton|vp0/vs0|/ offset"
    r"|semblance|/ depth|^(rocks|rows|row|model|host|rank|event)$",
    re.IGNORECASE,
)


def run(chapter, parameters, *, render=False, also=lambda record: None):
    """Run the chapter. With `render`, lay out each figure as saving it would."""
    result = Run()
    rocks = [NamedRock(v) for k, v in parameters.items() if k in ROCK_PARAMETERS]
    names = [form for r in rocks for form in (str(r), r.label.strip(), r.name)]

    def judge(text, where, forbidden=NO_NUMBER):
        for name in names:
            text = text.replace(name, "")
        if found := forbidden.search(text):
            start = max(found.start() - 40, 0)
            result.faults.append(f"{where}: {text[start : found.end() + 20]!r}")

    def listen(record):
        also(record)
        kind, name = record.get("kind"), record.get("name")
        if kind == "fixed":
            return
        text = " ".join(f"{record['text']} {record.get('alt', '')}".split())
        result.words.append(text)
        judge(text, "no number")
        judge(text, "minus zero", MINUS_ZERO)
        if kind == "printed":
            result.printed.append(record["text"])
        else:
            judge(text, "say what does not exist", re.compile("undefined"))
        if name and "caption" in record:
            result.rocks[name] = record["rocks"]
        if "refusal" in record:
            result.refused.add(name)
        if name and "data" in record:
            result.data[name] = record["data"]
            result.faults += [f"{name}: {f}" for f in header_faults(record["data"])]
        if "alt" in record and len(record["alt"].split()) < 6:
            result.faults.append(f"{name}: the alt text does not say what is drawn")
        if figure := record.get("figure"):
            result.faults += [f"{name}: {f}" for f in unsaved(figure, record["data"])]
            if render:
                figure.draw_without_rendering()
            for label in texts(figure):
                judge(label.get_text(), f"{name} shows no number")

    handler = logging.Handler(logging.WARNING)
    handler.emit = lambda entry: result.faults.append(f"log: {entry.getMessage()}")
    logging.getLogger("matplotlib").addHandler(handler)
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            _run.run(chapter, parameters, listen)
    finally:
        logging.getLogger("matplotlib").removeHandler(handler)
    result.faults += [
        f"{w.filename}, line {w.lineno}: {w.message}"
        for w in caught
        if issubclass(w.category, RuntimeWarning | UserWarning)
    ]
    result.faults = list(dict.fromkeys(result.faults))
    return result


def texts(artist):
    """As `findobj(Text)`, which would first make every tick, with no text yet."""
    if isinstance(artist, Text):
        yield artist
    if isinstance(artist, Axis):
        made = (vars(artist).get(ticks, []) for ticks in ("majorTicks", "minorTicks"))
        children = [artist.label, artist.offsetText, *itertools.chain(*made)]
    else:
        children = artist.get_children()
    for child in children:
        yield from texts(child)


def header_faults(data):
    """Columns of numbers that name no unit, and axes that name none."""
    if "x_label" in data:
        headers = {*data.x_label, *data.y_label}
        if "value" in data:
            headers |= set(data.curve[data.value.notna()])
    else:
        headers = data.select_dtypes("number").columns
    return [f"no unit in {h!r}" for h in headers if not HAS_UNIT.search(str(h))]


def unsaved(figure, data):
    """Lines, points, bars and images whose values are not in the figure's CSV."""
    saved = np.unique(data.select_dtypes("number").to_numpy(float))
    saved = np.r_[-np.inf, saved[np.isfinite(saved)], np.inf]
    for panel, ax in enumerate(figure.axes, start=1):
        shown = [(a.get_label(), points) for a, points in drawn(ax)]
        for bars in ax.containers:
            if isinstance(bars, BarContainer):
                shown.append(("bars", np.reshape(bars.datavalues, (-1, 1))))
        for label, points in shown:
            points = points[np.isfinite(points).all(axis=1)]
            if label == "_nolegend_" or (
                label.startswith("_child") and len(points) < 3
            ):
                continue  # a guide
            # An axis of names has no numbers to save; nor need an image's cells any.
            named = [
                isinstance(a.get_major_locator(), matplotlib.ticker.FixedLocator)
                and any(re.search("[a-z]", t.get_text()) for t in a.get_ticklabels())
                for a in (ax.xaxis, ax.yaxis)
            ]
            if points.shape[1] == 2:
                points = points[:, ~np.array(named)]
            values = points[:, 2] if points.shape[1] == 3 else points.ravel()
            above = np.searchsorted(saved, values)
            gap = np.minimum(saved[above] - values, values - saved[above - 1])
            if (gap > 1e-6 * abs(values) + 1e-12).any():
                yield f"the CSV lacks {label!r} of panel {panel}"


def undeclared(original, other, rock):
    """Figures that change with the rock but do not list it, or the other way round."""
    for name, data in other.data.items():
        if name in original.data:
            changes = not same(data, original.data[name])
            if changes != (NamedRock(rock).name in other.rocks[name]):
                yield f"{name}: rocks= {'must' if changes else 'must not'} list it"


def same(first: pd.DataFrame, second: pd.DataFrame, rtol=1e-9, atol=0):
    a, b = (d.select_dtypes("number").to_numpy(float) for d in (first, second))
    return a.shape == b.shape and np.allclose(
        a, b, rtol=rtol, atol=atol, equal_nan=True
    )
