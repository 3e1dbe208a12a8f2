"""The columns of a laboratory's table, and the wave and direction that each names."""

import re
from dataclasses import replace

from ..._io import units
from ..._io.headers import SD, Column, Layout, Role
from ..._io.units import ANGLE, DENSITY_ERROR, SPEED, SPEED_ERROR, TRANSIT
from ..roles import ANISOTROPY_ROLES, CONDITION, DEPTH_LABEL, RHO, SAMPLE

_KIND = "(phase|group|ray)?"
_VELOCITY = "(velocity|velocities|speed|vel|geschwindigkeit|vitesse|velocidad)"
_W = "q?(p|sv|sh|s)"
_OF_WAVE = f"{_KIND}(v{_W}|{_W}(wave)?{_KIND}{_VELOCITY}|{_VELOCITY}{_W}(wave)?)"
_DEGREES = r"\d{1,3}([.,]\d+)?(deg)?"
RELATION = "(parallel|normal|perpendicular)"
_DIRECTION = f"{_DEGREES}{RELATION}?|{RELATION}|vertical|horizontal"
_AT_ANGLE = f"{_OF_WAVE}(at)?({_DIRECTION})|{_W}{_DEGREES}|vp[vh]"
PLANES = "bedding", "layering", "foliation"
PLANE = f"({'|'.join(PLANES)})"
_SPEED = f"({_AT_ANGLE}|{_OF_WAVE})"
_ORIGIN = (
    "(symmetry)?(axis|vertical|horizontal|normal|plane|planes|layering|foliation)*"
)
_PLUG_WORDS = (
    "(v|h|vert(ical)?|hor(iz(ontal)?)?"
    f"|{PLANE}?{RELATION}(to|with)?(the)?({PLANE}|(symmetry)?axis)?)(plug)?"
    f"|45(deg)?(plug|(to|from)(the)?({PLANE}|(symmetry)?axis))"
)
_TIME = (
    "((corrected|net|raw|total|uncorrected)?(transit|travel|arrival|flight)?times?"
    "|timeofflight|tof)"
)
_T = f"({_TIME}|tt?)"
_TIME_OF_WAVE = f"({_T}{_W}(wave)?|{_W}(wave)?{_T})"
_LENGTH = "((plug|sample|core|specimen|path)?(length|height)|länge|len|l)"
_DELAY = "((system|transducer|time)?delay|(zero|dead)time|facetoface|t0)(time)?"

# For each role of the measurements, the others that it needs. Speeds come first.
_FORMS = {
    "velocity": {"angle", "wave"},
    "of_wave": {"angle"},
    "at_angle": set(),
    "time": {"angle", "wave", "length"},
    "time_of_wave": {"angle", "length"},
    "time_at_angle": {"length"},
}


def measured_role(roles: set[str]) -> str:
    """The role of the columns that hold the measurements, if these roles suffice."""
    return next((role for role, more in _FORMS.items() if roles >= {role, *more}), "")


def _idle(columns: list[Column]) -> list[Column]:
    """Times, if there are speeds; and a core's orientation, if headers give angles."""
    roles = {column.role for column in columns}
    idle = [
        c for c in columns if (c.role, c.rank) == ("angle", 2) and "at_angle" in roles
    ]
    if "time" not in measured_role({c.role for c in columns if c not in idle}):
        idle += [c for c in columns if c.role.startswith(("time", "length", "delay"))]
    return idle


LAYOUT = Layout(
    (
        SAMPLE,
        Role(
            "wave", ("wave(type|mode)?|mode|welle|onde", "phase|type|polari[sz]ation")
        ),
        Role(
            "angle",
            (
                f"(phase|group|ray|propagation|plug)?(angle|theta|winkel){_ORIGIN}",
                f"(direction|orientation|inclination|incidence(angle)?|ang){_ORIGIN}",
                f"(plug|core|sample|propagation)(direction|orientation){_ORIGIN}",
            ),
            ANGLE,
            words=_PLUG_WORDS,
        ),
        Role("velocity", (f"{_KIND}(wave)?({_VELOCITY}|v)|v{_KIND}",), SPEED),
        Role("at_angle", (_AT_ANGLE,), SPEED),
        Role("of_wave", (_OF_WAVE,), SPEED),
        Role("of_wave", (_W,), SPEED, needs_unit=True),
        RHO,
        Role("rho_sd", (f"(rho|density){SD}|{SD}(rho|density)",), DENSITY_ERROR),
        Role("own_error", (f"{_SPEED}{SD}|({SD}|d|delta){_SPEED}",), SPEED_ERROR),
        Role(
            "error", (f"({_VELOCITY}|v)?{SD}({_VELOCITY}|v)?|dv|deltav",), SPEED_ERROR
        ),
        *(replace(role, quantity=None) for role in ANISOTROPY_ROLES),
        DEPTH_LABEL,
        CONDITION,
        Role("time", (_TIME,), TRANSIT),
        Role("time", (_T,), TRANSIT, needs_unit=True),
        Role("time_of_wave", (_TIME_OF_WAVE,), TRANSIT, needs_unit=True),
        Role(
            "time_at_angle",
            (f"{_TIME_OF_WAVE}(at)?({_DIRECTION})|{_W}(wave)?({_DIRECTION}){_T}",),
            TRANSIT,
            needs_unit=True,
        ),
        Role("time_sd", (f"{_T}{SD}|{SD}{_T}",), units.TRANSIT_ERROR),
        Role("delay", (f"({_W}(wave)?)?{_DELAY}|{_DELAY}{_W}(wave)?",), units.DELAY),
        Role("length", (f"{_LENGTH}((at)?({_DIRECTION}))?",), units.PLUG_LENGTH),
        Role("length_sd", (f"{_LENGTH}{SD}|{SD}{_LENGTH}",), units.PLUG_LENGTH_ERROR),
    ),
    lambda roles: bool(measured_role(roles)),
    "wave, angle and velocity; or angle, Vp, Vsv and Vsh; or speeds such as Vp0, "
    "Vp45, Vp90, Vs0 and Vsh90. Length and time may replace a speed. It may also have "
    "sample, density and error",
    prefer=lambda roles: "time" not in measured_role(roles),
    idle=_idle,
)


def meaning(name: str) -> tuple[str, str]:
    """The wave and the direction in a name such as "vsh90deg"."""
    name = re.sub(f"^({SD}|delta|d)|{SD}$", "", name)
    name = re.sub(f"^{_T}(?=q?[ps])|(?<=[psvhe]){_T}(?=$|at|{_DIRECTION})", "", name)
    name = re.sub(f"({_DIRECTION}){_T}$", r"\1", name)
    name = re.sub(f"phase|group|ray|{_VELOCITY}|wave|at|deg", "", name)
    name = {"vpv": "pvertical", "vph": "phorizontal"}.get(name, name)
    name = re.sub(rf"(?<=\d){RELATION}", "", name)
    match = re.fullmatch("v?q?(sv(?!ertical)|sh(?!orizontal)|p|s)(.*)", name)
    assert match is not None
    return match[1].upper(), match[2].replace(",", ".")


def direction_of_length(name: str) -> str:
    """The direction in a name such as "length45". It is empty if there is none."""
    return re.sub(f"^{_LENGTH}(at)?|deg", "", name).replace(",", ".")


def wave_of_delay(name: str) -> str:
    """The wave in a name such as "delayp". It is empty if there is none."""
    return re.sub(f"{_DELAY}|wave|q", "", name).upper()
