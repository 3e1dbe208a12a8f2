"""The rock of a log, from the curves that its file has."""

import numpy as np

from ..._base.inputs import Array
from ..._fitting import logs
from ..._io.headers import Column, Layout, Role
from ..._io.table import Table
from ..._io.units import ANGLE, DENSITY, DEPTH, SONIC
from ..._io.words import counted, key
from ..._notes import argument
from ..._physics.medium import ANISOTROPIES, Medium
from ..roles import ANISOTROPY_ROLES, ETA, RHO, WELL, hide

_SPELLED = "{0}(wave)?(sonic)?(velocity|speed|slowness|vel|sonic)|(dt|slowness|vel){0}"
# The shear curve that the same tool and processing give with each P curve.
_PAIRS = {"dtco": "dtsm", "dt4p": "dt4s", "dtc": "dts", "dtp": "dts", "vp": "vs"}

_DEPTH_NAMES = (
    "depth?(tvd)?|md|(measured|log)depth|tiefe|profondeur",
    "tvd(r?kb|rt|df|depth)?|(true)?verticaldepth",
    "(depth)?(tvd(ss|msl)|sstvd)",
    "z",
)
_INCLINATION = "(hole|well|borehole)?(incl?|inclination|devi?|deviation)|[hs]devi?"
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
        Role("inclination", (_INCLINATION,), ANGLE, denied="standard|magnet|dip"),
        Role("s", _S_NAMES, SONIC, denied=_NO_S),
        Role("p", _P_NAMES, SONIC, denied=_NO_P),
        Role("rho", _RHO_NAMES, DENSITY, denied=_NO_RHO),
        *ANISOTROPY_ROLES,
        ETA,
        WELL,
        Role("caliper", ("^(h?cal[ixys1]?|calip+er)(in|inch|mm|cm)?$",), loose=True),
    ),
    lambda roles: "depth" in roles and not roles.isdisjoint(("p", "s", "rho")),
    "depth, p (such as DTCO or Vp), s (such as DTSM or Vs) and rho (such as RHOB)",
)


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
) -> tuple[Medium, Medium, dict[str, str]]:
    """One rock for each row; the same with gaps in density bridged; and the curves."""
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
        vp[washed] = np.nan
    table.notice(
        "assumed", "P is {p}, shear is {s} and density is {rho}".format(**curves)
    )

    own = _anisotropies(table)
    if vp_vs is not None and not own["delta"].ndim:
        text = "an assumed vp/vs forces delta to 0, so it hides the layering from vnmo"
        table.notice("assumed", f"{text}, and makes epsilon and gamma guesses")
    missing = np.isnan(vp)
    vs[missing] = rho[missing] = np.nan
    bridged = Medium.from_thomsen(
        vp0=vp, vs0=vs, rho=logs.bridged(rho, vp), **own, invalid="nan"
    )
    bad = (masked := np.isnan(bridged.rho)) & ~missing
    text = f"{counted(bad.sum(), 'impossible sample')} masked: no solid has that vp/vs"
    table.notice("masked", text, bad)
    if (partial := ~masked & np.isnan(vs + rho))[~masked].all():
        fault = "no depth has a possible set of {p}, {s} and {rho}".format(**curves)
        cure = f"Check their units, or choose with {', '.join(map(argument, curves))}"
        raise table.refuse("value", f"{fault}. {cure}")
    if masked.any():
        text = f"{masked.sum()} of {vp.size} samples"
        table.notice("masked", f"the average leaves out {text} altogether")
    if partial.any():
        text = f"{counted(partial.sum(), 'P sample')} with no shear or density"
        table.notice("masked", f"the average keeps {text}", partial)
    return logs.where_known(bridged, masked | ~np.isnan(rho)), bridged, curves


def _anisotropies(table: Table) -> dict[str, Array]:
    """The beds' own ε, δ and γ. They are 0 only if the file speaks of none."""
    # Alone, a curve of such a name may be a gamma ray or a slowness, which are larger.
    given = [
        name
        for name in (*ANISOTROPIES, "eta")
        for c in table.all(name)[:1]
        if np.nan_to_num(values := table.peek(c)).any()
        and (c.unit or not (c.strange or np.nanmedian(abs(values)) > 1))
    ]
    if table.roles >= set(ANISOTROPIES):
        given = list(ANISOTROPIES)
    if not given:
        return {name: np.zeros(()) for name in ANISOTROPIES}
    nothing = np.full(table.rows.size, np.nan)
    own = {n: table.values(n) if n in given else nothing for n in ANISOTROPIES}
    bare = {u.size: c for c, u in table.unit_of.items() if c.role in own and not c.unit}
    if len(bare) > 1:  # such as a gamma ray, beside an epsilon and a delta
        fault = f"this dwarfs the other anisotropies. Name its unit, or {hide()}"
        raise table.refuse("meaning", fault, bare[min(bare)])
    if absent := [name for name in ANISOTROPIES if name not in given]:
        text = f"the beds have their own {given[0]}, but no {' or '.join(absent)}, so "
        text += f"what needs that is empty. For the layering alone, {hide()}"
        table.notice("missing", text)
    else:
        table.notice("assumed", "the file's epsilon, delta and gamma enter the average")
    return own
