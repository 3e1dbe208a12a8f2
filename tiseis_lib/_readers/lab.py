"""Speeds measured on cores, fitted sample by sample."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._physics.inputs import Array, choose
from . import labels
from .files import File
from .headers import CONDITION, RHO, SAMPLE, SD, Column, Layout, Role
from .progress import progress
from .report import Report, result_columns, source_of, with_errors
from .rocks import ANISOTROPIES, DEPTH_LABEL
from .table import Options, Table, as_list
from .units import ANGLE, DENSITY_ERROR, SPEED, SPEED_ERROR
from .words import key, listed, quoted, words

if TYPE_CHECKING:
    from .._fitting import VelocityFit

_KIND = "(phase|group|ray)?"
_VELOCITY = "(velocity|velocities|speed|vel|geschwindigkeit|vitesse|velocidad)"
_W = "q?(p|sv|sh|s)"
_OF_WAVE = f"{_KIND}(v{_W}|{_W}(wave)?{_KIND}{_VELOCITY}|{_VELOCITY}{_W}(wave)?)"
_DEGREES = r"\d{1,3}([.,]\d+)?(deg)?"
_RELATION = "(parallel|normal|perpendicular)"
_DIRECTION = f"{_DEGREES}{_RELATION}?|{_RELATION}|vertical|horizontal"
_AT_ANGLE = f"{_OF_WAVE}(at)?({_DIRECTION})|{_W}{_DEGREES}|vp[vh]"
_PLANES = "bedding", "layering", "foliation"
_PLANE = f"({'|'.join(_PLANES)})"
_SPEED = f"({_AT_ANGLE}|{_OF_WAVE})"
_ORIGIN = (
    "(symmetry)?(axis|vertical|horizontal|normal|plane|planes|layering|foliation)*"
)
_WAVE_WORDS = {
    "compressional": "P", "longitudinal": "P", "p": "P", "sv": "SV", "sh": "SH",
    "s": "S", "shear": "S",
}  # fmt: skip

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
            ),
            ANGLE,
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
        *(replace(role, quantity=None) for role in ANISOTROPIES),
        DEPTH_LABEL,
        CONDITION,
    ),
    lambda roles: (
        "at_angle" in roles
        or {"angle", "of_wave"} <= roles
        or {"angle", "wave", "velocity"} <= roles
    ),
    "wave, angle and velocity; or angle, Vp, Vsv and Vsh; or speeds such as Vp0, "
    "Vp45, Vp90, Vs0 and Vsh90. It may also have sample, density and error",
)


@dataclass(frozen=True, eq=False, repr=False)
class LabReport(Report):
    """The :class:`Report` of :func:`read_lab`.

    Attributes
    ----------
    fits
        The :class:`VelocityFit` of each row, with its measurements and covariance.
    """

    fits: "tuple[VelocityFit, ...]"


@dataclass(frozen=True)
class _Speeds:
    """Every measurement: one row for each of the file's, one column for each speed."""

    wave: np.ndarray
    angle: Array
    speed: Array
    sd: Array
    columns: list[Column]  # of the angles and the speeds
    is_wide: bool


def read_lab(
    file: File,
    *,
    velocity: str | None = None,
    angle_from: str | None = None,
    by: str | Iterable[str] = (),
    error: float = 1.0,
    sheet: str | int | None = None,
    unit: str | Iterable[str] = (),
    column: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
) -> LabReport:
    """Fit every sample in a file of speeds at angles, as ``tiseis lab`` does.

    In long form, each sample at each pressure, temperature or saturation is one call
    of :func:`fit_velocities`. In wide form, each row is.

    Parameters
    ----------
    velocity
        ``"phase"`` or ``"group"``. By default phase, unless a header says otherwise.
    angle_from
        ``"axis"`` or ``"bedding"``. By default the axis, or what a header says.
    by
        The headers of further columns that split a sample, and go to the output.
    error
        The standard error in percent, for the speeds that the file gives none.
    file, sheet, unit, column, decimal
        As in :func:`read_rocks`.

    Examples
    --------
    >>> report = read_lab(ti.example_file("lab.csv"))
    >>> report.table["sample"].tolist()
    ['shale A', 'shale A', 'sandstone B', 'mudstone D']
    """
    from .._fitting import fit_velocities
    from .._fitting.velocities import NAMES

    choose("velocity", velocity or "phase", ("phase", "group"))
    choose("origin of angles", angle_from or "axis", ("axis", "bedding"))
    by = as_list(by)
    table = Table(file, LAYOUT, Options(sheet, unit, column, decimal), also=by)
    found = _speeds(table, angle_from)
    velocity = _kind(table, found.columns, velocity)
    names, conditions, fits_rows, continued = _samples(table, by, found.is_wide)
    rho = labels.carried(table.values("rho"), continued)
    rho_sd = table.errors(table.one("rho_sd"), table.one("rho"), rho)
    if (empty := np.isnan(found.speed + found.angle).all(axis=1)).any():
        if empty.all():
            raise table.refuse("no row has both a speed and its angle. Fill them in")
        table.notices.append(f"{table.in_rows(empty)}: no speed or no angle to use")

    fits, pooled = [], []
    for rows in progress(fits_rows, "fitting", len(fits_rows)):
        used = ~np.isnan(found.speed[rows] + found.angle[rows])
        wave, angle = found.wave[rows][used], found.angle[rows][used]
        densities = rho[rows][~np.isnan(rho[rows])]
        fit = fit_velocities(
            found.speed[rows][used],
            wave=wave,
            phase_angle=angle if velocity == "phase" else None,
            ray_angle=angle if velocity == "group" else None,
            rho=densities.mean() if densities.size else np.nan,
            rho_sd=np.nan_to_num(rho_sd[rows]).max(),
            speed_sd=found.sd[rows][used],
            error=error,
        )
        notes = []
        if len(rows) > 1 and len(set(zip(wave, angle, strict=True))) < wave.size:
            pooled.append(quoted(names[rows[0]]))
            notes.append("repeated measurements are pooled")
        if densities.size and np.ptp(densities) > 1e-3 * densities.max():
            low, high = densities.min(), densities.max()
            notes.append(
                f"the mean of densities from {low:g} to {high:g} kg/m3 is used"
            )
        fits.append(replace(fit, notes=(*fit.notes, *notes)))

    results = result_columns(with_errors(fits, NAMES)) | {
        "misfit (%)": [round(fit.misfit, 6) for fit in fits],
        "measurements": [np.sum(~np.isnan(fit.residual)) for fit in fits],
        "velocity": velocity,
        "errors": [_source_of_errors(found, rows, error) for rows in fits_rows],
        "note": ["; ".join(fit.notes) for fit in fits],
    }
    firsts = [rows[0] for rows in fits_rows]
    kept = {header: [cells[i] for i in firsts] for header, cells in conditions.items()}
    samples = [names[i] for i in firsts]
    frame = pd.DataFrame({"sample": samples} | labels.copied(kept, results) | results)
    if len(fits) > 1 and all(np.unique(fit.angle).size == 1 for fit in fits):
        table.notices.append(
            "each fit has a single angle. To fit several plugs as one rock, give them "
            "one sample name and the same conditions"
        )
    table.notices += _summary(frame, fits, pooled, error)
    return LabReport(frame, table.finish(), source_of(file), tuple(fits))


def _samples(
    table: Table, by: list[str], is_wide: bool
) -> tuple[list[str], dict[str, list[str]], list[list[int]], list[bool]]:
    """Each row's name and conditions, each fit's rows, and which names were blank."""
    named = labels.sample_names(table)
    unnamed = [f"row {n}" if is_wide else table.stem for n in table.rows]
    names, continued = named or (unnamed, [False])
    columns = table.all("condition") + [table.called(header) for header in by]
    # The plugs of one sample come from slightly different depths.
    columns += table.all("depth") if is_wide or not named else []
    columns = [c for c in labels.distinct(columns) if c != table.one("sample")]
    conditions = {c.header: table.labels(c) for c in columns}
    if is_wide:
        return names, conditions, [[i] for i in range(len(names))], continued
    for c in columns:
        conditions[c.header] = labels.filled_down(table, c, conditions[c.header], names)
    if columns:
        headers = listed([quoted(header) for header in conditions])
        table.notices.append(f"each sample is fitted apart for each value of {headers}")
    return names, conditions, labels.groups(names, *conditions.values()), continued


def _speeds(table: Table, angle_from: str | None) -> _Speeds:
    """The measurements of any of the three forms, with angles from the axis."""
    angles, waves = table.one("angle"), table.one("wave")
    size = table.rows.size
    if angles and waves and (velocity := table.one("velocity")):
        columns, wave = [velocity], _waves(table, waves)[:, None]
    else:
        role = "of_wave" if angles and "of_wave" in table.roles else "at_angle"
        angles, waves = angles if role == "of_wave" else None, None
        first = {_meaning(c.name): c for c in reversed(table.all(role))}
        columns = [first[meaning] for meaning in sorted(first)]  # P leads the units
        wave = np.array([[_meaning(c.name)[0] for c in columns]] * size, dtype="U2")
    _require_one_state(table, columns)
    bedding = _from_bedding(table, [angles] if angles else columns, angle_from)
    if angles:
        typed = table.numbers(angles, plausible=_spans_degrees)
        angle = np.tile((90 - typed if bedding else typed)[:, None], len(columns))
    else:
        angle = np.tile([_angle_of(table, c, bedding) for c in columns], (size, 1))
        if not (angle % 180).any() and not table.roles.isdisjoint(("epsilon", "delta")):
            raise table.refuse(
                "this holds Thomsen parameters, not speeds at angles. Read it with "
                "'tiseis rock'"
            )

    speeds, errors, lead = [], [], None
    for c in columns:
        speeds.append(table.numbers(c, like=lead))
        errors.append(table.errors(_error_column(table, c), c, speeds[-1]))
        lead = lead or (c if c in table.unit_of else None)
    speed = np.transpose(speeds)
    measured = ~np.isnan(speed + angle)
    # Along the axis the two shear waves are one. Anywhere else they must be told apart.
    unclear = measured & ((wave == "") | (wave == "S") & (angle % 180 != 0))
    for i, j in np.argwhere(unclear)[:1]:
        raise table.refuse(
            f"{quoted(table.text(waves)[i]) if waves else 'this'} is not P, SV or SH, "
            "and S will do only along the axis. SH moves in the plane of the bedding. "
            + ("Correct it" if waves else "Rename it, as in Vsh90, or use --column"),
            waves or columns[j],
            i,
        )
    wave = np.where(wave == "S", "SV", wave)
    read = [*columns, *filter(None, [angles])]
    return _Speeds(wave, angle, speed, np.transpose(errors), read, angles is None)


def _require_one_state(table: Table, columns: list[Column]) -> None:
    """Speeds of the dry and the saturated rock must not go into one fit."""
    dry = [c for c in columns if "dry" in words(c.header)]
    wet = [c for c in columns if {"wet", "sat", "saturated"} & set(words(c.header))]
    if dry and wet:
        raise table.refuse(
            f"this is not the same rock as {quoted(dry[0].header)}. Give each state "
            "its own rows, or hide one with --column ignore=HEADER",
            wet[0],
        )


def _spans_degrees(degrees: Array) -> bool:
    """Radians that are read as degrees all lie within π of the axis."""
    return bool(3.2 < np.nanmax(abs(degrees)) <= 360)


def _waves(table: Table, column: Column) -> np.ndarray:
    """P, SV, SH or S for each row, and "" where the cell is none of them."""
    cells = labels.filled_down(table, column, table.text(column))
    names = (re.sub("^(quasi|v?q|v)|waves?$", "", key(cell)) for cell in cells)
    return np.array([_WAVE_WORDS.get(name, "") for name in names], dtype="U2")


def _meaning(name: str) -> tuple[str, str]:
    """The wave and the direction in a name such as "vsh90deg"."""
    name = re.sub(f"^({SD}|delta|d)|{SD}$", "", name)
    name = re.sub(f"phase|group|ray|{_VELOCITY}|wave|at|deg", "", name)
    name = {"vpv": "pvertical", "vph": "phorizontal"}.get(name, name)
    name = re.sub(rf"(?<=\d){_RELATION}", "", name)
    match = re.fullmatch("v?q?(sv(?!ertical)|sh(?!orizontal)|p|s)(.*)", name)
    assert match is not None
    return match[1].upper(), match[2].replace(",", ".")


def _told_angle(column: Column) -> float | None:
    """The angle from the axis, if the header says parallel or normal to the bedding."""
    text = " ".join(words(column.header))
    text = re.sub(f"(from|to|with|wrt)( the)? ({_PLANE} )?{_RELATION}", "origin", text)
    told = re.search(
        f"{_RELATION}( to| with)?( the)? {_PLANE}|{_PLANE} {_RELATION}", text
    )
    return 90.0 * ("parallel" in told[0]) if told else None


def _angle_of(table: Table, column: Column, bedding: bool) -> float:
    direction = _meaning(column.name)[1]
    told = _told_angle(column)
    if re.fullmatch(_RELATION, direction):
        if told is None:
            raise table.refuse(
                f"{direction} may be to the bedding or to the axis. Add 'to bedding', "
                "or rename the column, as in Vp0 or Vp90, or use --column",
                column,
            )
        return told
    if direction in ("1", "2", "3", "11", "22", "33") and "deg" not in column.name:
        raise table.refuse(
            f"{direction} may be an index, not an angle. Rename the column, as in "
            f"Vp0, Vsh90 or Vp{direction}deg, or use --column",
            column,
        )
    if direction in ("vertical", "horizontal"):
        return 90.0 * (direction == "horizontal")
    angle = 90 - float(direction) if bedding else float(direction)
    if told is not None and angle % 180 == 90 - told:
        raise table.refuse(
            f"the words do not fit an angle from the {'bedding' if bedding else 'axis'}"
            ". Correct the header, or --angle-from",
            column,
        )
    return angle


def _error_column(table: Table, speed: Column) -> Column | None:
    """The error named for this speed, or the one beside it, or the only one."""
    for column in table.all("own_error") if speed.role != "velocity" else ():
        if _meaning(column.name) == _meaning(speed.name):
            return column
    general = table.all("error")
    beside = [column for column in general if column.index == speed.index + 1]
    return next(iter(beside or (general if len(general) == 1 else [])), None)


def _from_bedding(table: Table, columns: list[Column], angle_from: str | None) -> bool:
    def says_bedding(text: str) -> bool:
        found, planes = set(words(text)), set(_PLANES)
        if columns[0].role == "angle":
            planes.add("horizontal")
        return bool(found & planes) and not found & {"normal", "axis", "perpendicular"}

    def starts_at_bedding(column: Column) -> bool:
        text, told = " ".join(words(column.header)), _told_angle(column)
        # "Vp90, parallel to bedding" counts from the axis, though it names the bedding.
        if told is not None and column.role == "at_angle":
            return _meaning(column.name)[1] == f"{90 - told:g}"
        legend = re.search(rf"\b(9?0)( deg)?( is)? {_RELATION}", text)
        if told is not None and legend:
            return float(legend[1]) != 90.0 * (legend[4] == "parallel")
        of_plug = re.search(f"axis to( the)? {_PLANE}(?! normal)", text)
        return bool(of_plug) or says_bedding(column.header)

    said = any(map(starts_at_bedding, columns))
    bedding = said if angle_from is None else angle_from == "bedding"
    if bedding or said:
        origin = "bedding" if bedding else "axis"
        who = "--angle-from" if angle_from else "the header"
        table.notices.append(f"angles are read from the {origin}, as {who} says")
    elif angle_from is None:
        hint = ", though a line above the table speaks of the bedding"
        hint *= says_bedding(table.titles)
        table.notices.append(
            f"angles are read from the symmetry axis{hint} "
            "(--angle-from bedding changes that)"
        )
    return bedding


def _kind(table: Table, columns: list[Column], velocity: str | None) -> str:
    said = any(re.search("group|ray", column.name) for column in columns)
    kind = velocity or ("group" if said else "phase")
    who = ", as a header says" if said and not velocity else ""
    angles = "ray" if kind == "group" else "phase"
    table.notices.append(
        f"the speeds are fitted as {kind} speeds at {angles} angles{who}"
    )
    return kind


def _source_of_errors(found: _Speeds, rows: list[int], error: float) -> str:
    given = ~np.isnan(found.sd[rows][~np.isnan(found.speed[rows] + found.angle[rows])])
    if not given.any():
        return f"assumed {error:g}%"
    return "given" if given.all() else f"given, else assumed {error:g}%"


def _summary(
    frame: pd.DataFrame, fits: "list[VelocityFit]", pooled: list[str], error: float
) -> list[str]:
    notices = ["standard errors follow from the errors in the file"]
    if (frame["errors"] != "given").any():
        notices = [
            f"standard errors assume {error:g}% for a speed with none in the "
            "file (--error changes that)"
        ]
    if pooled:
        notices.append(
            f"repeated measurements are pooled for {listed(sorted(set(pooled)))}"
            ": if their conditions differ, name that column with --by"
        )
    for words_, what in ("no stable rock",) * 2, ("poor fit", "a poor fit"):
        flagged = frame["sample"][[words_ in " ".join(fit.notes) for fit in fits]]
        if len(flagged):
            notices.append(f"{what} for {listed([quoted(name) for name in flagged])}")
    return notices
