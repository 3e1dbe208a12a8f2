"""The depths and the rock of a log, from the curves that its file has."""

import numpy as np

from .._fitting import logs
from .._notes import argument
from .._physics.inputs import Array
from .._physics.medium import Medium
from .._tables.headers import Column, Layout, Role
from .._tables.table import Table
from .._tables.units import DENSITY, DEPTH, FOOT, SONIC
from .._tables.words import counted, key
from .roles import ANISOTROPIES, RHO, WELL, hide, require_one_well

_SPELLED = "{0}(wave)?(sonic)?(velocity|speed|slowness|vel|sonic)|(dt|slowness|vel){0}"
# The shear curve that the same tool and processing give with each P curve.
_PAIRS = {"dtco": "dtsm", "dt4p": "dt4s", "dtc": "dts", "dtp": "dts", "vp": "vs"}

_DEPTH_NAMES = "depth?|md|(measured|log)depth|tiefe|profondeur", "tvd(ss)?|z"
_P_NAMES = (
    *("dtco", "dtc|dt4p|dtp|dtcomp", "dt|deltat|ac"),
    "vp0?|" + _SPELLED.format("(p|comp|compressional)"),
    "sonic|dt24|dtl[nf]?|dt[rt]p|dtc[a-z0-9]{1,8}|(vp|dt)(log|ed|edit)|p",
)
_S_NAMES = (
    *("dtsm", "dts|dt4s|dtsh|dtshear|acs", "vs0?|" + _SPELLED.format("(s|shear)")),
    "dt[12]|dts[dxy12]|dtt?sfast",
    "dt[12][rt]|dt[rt]s|dts(?!t)[a-z0-9]{1,8}|vs(log|ed|edit|fast|slow)|s",
)
_RHO_NAMES = "rhob", RHO.names[0], "zden|zdnc|rho[m8]|rhob[a-z0-9]+"
# Descriptions of another wave, or of no wave at all.
_NO_SONIC = (
    r"|^(?!.*(sonic|slow|delta|transit|veloc|speed|acoustic|wave|shear|compr))"
    r".*(section|volume|shale|sand|poros|press|temper|tension|resist|gamma|calip|satur)"
    r"|^(?!.*(compr|shear)).*(stoneley|\b(mud|fluid) (slow|delta|veloc))"
)
_NO_P = r"^(?!.*(compr|\bp\b)).*(shear|\bs.wave)" + _NO_SONIC
_NO_S = r"^(?!.*(shear|\bs\b|dipole)).*(compressional|\bp.wave)" + _NO_SONIC
_NO_RHO = r"density (correction|porosity)|^(fluid|mud|matrix|grain) density|resistiv"

LAYOUT = Layout(
    (
        Role("depth", _DEPTH_NAMES, DEPTH),
        Role("s", _S_NAMES, SONIC, denied=_NO_S),
        Role("p", _P_NAMES, SONIC, denied=_NO_P),
        Role("rho", _RHO_NAMES, DENSITY, denied=_NO_RHO),
        *ANISOTROPIES,
        WELL,
        Role("caliper", ("^(h?cal[ixys1]?|calip+er)(in|inch|mm|cm)?$",), loose=True),
    ),
    lambda roles: "depth" in roles and not roles.isdisjoint(("p", "s", "rho")),
    "depth, p (such as DTCO or Vp), s (such as DTSM or Vs) and rho (such as RHOB)",
)


def depths(table: Table) -> Array:
    """Depths in m. Feet and metres are both physical, so little tells them apart."""
    require_one_well(table)  # two would pass for thin layers
    column = table.all("depth")[0]
    typed = table.peek(column)[:5000]
    steps = np.diff(np.unique(typed[np.isfinite(typed)].clip(-1e9, 1e9)))
    inches = np.median(steps) / (FOOT / 12) if steps.size else 0
    is_metric = any(abs(inches - n) < 1e-3 for n in (1, 2, 3, 6, 12))

    def is_plausible(depth: Array) -> bool:
        """A step of 0.1524 is six inches in metres, and no hole is 13 km deep."""
        is_as_typed = bool(((depth[: typed.size] == typed) & (typed != 0)).any())
        return is_as_typed if is_metric else DEPTH.is_usual(depth)

    depth = table.numbers(column, plausible=is_plausible)
    if (known := np.unique(depth[~np.isnan(depth)])).size < 2:
        raise table.refuse("value", "a log needs two or more different depths", column)
    *span, name = table.grid.span or (np.nan, np.nan, "")
    own, named = table.unit_of[column], DEPTH.unit(key(name))
    is_settled = own in table.units or own is not column.unit
    top, base = np.sort(span) * (own if is_settled or not named else named).size
    misses = abs(known[[0, -1]] - [top, base]) > max(2 * np.median(np.diff(known)), 0.5)
    if misses.any() and top != base:
        text = f"the depths run from {known[0]:g} to {known[-1]:g} m, but STRT and STOP"
        text += f" say {top:g} to {base:g} m"
        if not is_settled and (
            top > known[-1] or base < known[0] or named not in (None, own)
        ):
            cure = f"If these are the depths, name their unit with {argument('unit')}"
            raise table.refuse("unit", f"{text}. {cure}", column)
        table.remark(column, "conflict", f"{text}: is the file cut short?")
    return depth


def _curve(table: Table, role: str, partner: str = "") -> Column:
    """The user's choice; or the partner or the best named, if it is filled enough."""
    found = sorted(table.all(role), key=lambda c: (c.rank >= 0, c.name != partner))
    # Such short names mean other things too, so without a unit they come last.
    found.sort(key=lambda c: c.rank >= 0 and not c.unit and c.name in ("vs", "s", "p"))
    found = found[:1] if found and found[0].rank < 0 else found
    counts = [int(np.sum(table.peek(column) > 0)) for column in found]
    for column, count in zip(found, counts, strict=True):
        if 4 * count > max(counts):
            return column
        if count:
            table.remark(
                column, "unused", f"passed over, with {counted(count, 'value')}"
            )
    what = {"p": "P", "s": "shear", "rho": "density"}[role]
    other = {
        "s": f", or assume the speed with {argument('vp_vs', 'RATIO')}, such as 2",
        "rho": f", or give a constant as in {argument('rho', 2400)}",
    }.get(role, "")
    fault = f"no {what} curve with any values is among {table.headers()}"
    raise table.refuse("header", f"{fault}. Name one with {argument(role)}{other}")


def _speeds(table: Table, vp_vs: float | None) -> tuple[Array, Array, dict[str, str]]:
    """The P and the shear speed, and the curves that they come from."""
    p = _curve(table, "p")
    if vp_vs is None:
        name = p.name if p.rank >= 0 else key(p.header.split("(")[0])
        stem = next((stem for stem in _PAIRS if name.startswith(stem)), "")
        s = _curve(table, "s", _PAIRS.get(stem, "") + name.removeprefix(stem))
    vp = table.numbers(p)
    if (vp > 0).any() and not 1200 < np.nanmedian(vp) < 7800:
        table.remark(p, "unit", "few rocks have such speeds: check the unit")
    if vp_vs is not None:
        for s in [c for c in table.all("s") if (table.peek(c) > 0).any()][:1]:
            table.remark(s, "unused", f"{argument('vp_vs', vp_vs)} replaces it")
        return vp, vp / vp_vs, {"p": p.header, "s": f"assumed (vp/{vp_vs:g})"}
    vs = table.numbers(s, like=p, plausible=lambda vs: logs.is_usual_ratio(vp / vs))
    if p.unit and not s.unit and s.rank >= 0 and logs.only_grows(vs):
        fault = f"this only grows, as a distance does. Confirm it with {argument('s')}"
        raise table.refuse("meaning", fault, s)
    return vp, vs, {"p": p.header, "s": s.header}


def samples(
    table: Table, constant: float | None, vp_vs: float | None
) -> tuple[Medium, dict[str, str]]:
    """One rock for each row, and the curves that they come from."""
    vp, vs, curves = _speeds(table, vp_vs)
    curves["rho"] = f"a constant {constant or 0:g} kg/m3"
    rho = np.full(vp.size, constant or np.nan, dtype=float)
    if constant is None:
        density = _curve(table, "rho")
        rho, curves["rho"] = table.numbers(density), density.header
        washed, light = logs.washouts(rho, list(map(table.peek, table.all("caliper"))))
        table.notice(
            "masked", "a washout is masked: a low density, a wide hole", washed
        )
        table.notice(
            "meaning", "a very low density is kept: coal, or a washout?", light
        )
        rho[washed] = np.nan
    table.notice(
        "assumed", "P is {p}, shear is {s} and density is {rho}".format(**curves)
    )

    own: dict[str, Array] = {role.name: np.zeros(()) for role in ANISOTROPIES}
    if table.roles >= set(own):
        own = {name: table.values(name) for name in own}
        bare = {
            u.size: c for c, u in table.unit_of.items() if c.role in own and not c.unit
        }
        if len(bare) > 1:  # such as a gamma ray, beside an epsilon and a delta
            fault = f"this dwarfs the other anisotropies. Name its unit, or {hide()}"
            raise table.refuse("meaning", fault, bare[min(bare)])
        table.notice("assumed", "the file's epsilon, delta and gamma enter the average")
    elif vp_vs is not None:
        text = "an assumed vp/vs forces delta to 0, so it hides the layering from vnmo"
        table.notice("assumed", f"{text}, and makes epsilon and gamma guesses")
    missing = np.isnan(vp + vs + rho)
    vp[missing] = vs[missing] = rho[missing] = np.nan
    layers = Medium.from_thomsen(vp0=vp, vs0=vs, rho=rho, **own, invalid="nan")
    bad = (masked := np.isnan(layers.rho)) & ~missing
    text = f"{counted(bad.sum(), 'impossible sample')} masked: no solid has that vp/vs"
    table.notice("masked", text, bad)
    if masked.all():
        fault = "no depth has a possible set of {p}, {s} and {rho}".format(**curves)
        cure = f"Check their units, or choose with {', '.join(map(argument, curves))}"
        raise table.refuse("value", f"{fault}. {cure}")
    if masked.any():
        table.notice(
            "masked", f"in all, {masked.sum()} of {vp.size} samples are masked"
        )
    return layers, curves
