"""Speeds from the lengths of plugs and the times that pulses take to cross them."""

import functools
import re
from dataclasses import replace

import numpy as np

from ..._base.inputs import Array
from ..._io import labels
from ..._io.headers import Column
from ..._io.table import Table
from ..._io.units import SPEED, TRANSIT_ERROR
from ..._io.words import folded, quoted, words
from ..._notes import argument
from .layout import direction_of_length, meaning, wave_of_delay

_IN_MS = re.compile(r"\bms(ec)?\W*$").search  # and not m/s
_HOLDS_DELAY = r"raw|total|(un|non|not|not yet|to be)\W*corrected"
_RAW = re.compile(_HOLDS_DELAY).search
_NET = re.compile(rf"^(?!.*({_HOLDS_DELAY})).*(corrected|\bnet)").search
_TWO_WAY = re.compile(r"(two|2).?way|twt|echo|round.?trip|double|reflect").search


def best_times(table: Table, role: str) -> list[Column]:
    """The columns of times, led by those that surely do, or do not, hold the delay."""

    def doubt(column: Column) -> tuple[bool, bool, bool, bool]:
        header = folded(column.header)
        is_apt = bool(_RAW(header)) == ("delay" in table.roles)
        return column.rank >= 0, not column.unit, not _NET(header), not is_apt

    return sorted(table.all(role), key=doubt)


def transit_speeds(
    table: Table,
    columns: list[Column],
    waves: np.ndarray,
    angles: Array,
    samples: list[str],
) -> tuple[list[Array], list[Array]]:
    """The speeds of each column of times, and their standard errors."""
    length_in = functools.cache(
        functools.partial(_lengths, table, samples, angles[:, 0])
    )
    of_time, of_speed = _error_columns(table)

    @functools.cache
    def delay_in(column: Column) -> Array:
        """A blank is the last delay of the same kind of wave."""
        kinds = [wave[:1] for wave in waves[:, 0]]
        delay = table.numbers(column, like=columns[0])
        return delay[labels.last_given(table, column, kinds)]

    def speeds(column: Column, wave: np.ndarray) -> tuple[Array, Array]:
        header = folded(column.header)
        is_odd = column.unit and column.strange and not (_NET(header) or _RAW(header))
        if is_odd or _TWO_WAY(header):
            fault = (
                "this is no plain time through a plug. Give one-way times, or speeds"
            )
            raise table.refuse("meaning", fault, column)
        length, length_sd = length_in(_length_column(table, column))
        time = table.numbers(column, plausible=lambda t: _is_usual(length / t))
        time_sd = table.errors(of_time, column, time)
        for i, delay in _delay_columns(table, column, wave).items():
            if np.isnan(delay_in(delay)[i]) and not np.isnan(time[i]):
                fault = "this time has no delay. Fill it in, if need be as 0"
                raise table.refuse("value", fault, delay, i)
            time[i] -= delay_in(delay)[i]
        with np.errstate(divide="ignore"):
            speed = length / time
        for i in np.flatnonzero(~np.isnan(speed) & ~SPEED.allows(speed))[:1]:
            fault = f"this gives {speed[i]:.5g} m/s, which no rock has"
            cure = "Check the time, any delay, the length and their units"
            raise table.refuse("value", f"{fault}. {cure}", column, i)
        sd = speed * np.hypot(time_sd / time, np.nan_to_num(length_sd / length))
        stated = table.errors(of_speed, column, speed)
        return speed, np.where(np.isnan(sd), stated, sd)

    found = list(map(speeds, columns, waves.T))
    text = "the times are taken to be free of the delay of the apparatus"
    if delay_in.cache_info().currsize:
        text = "the file's delay is taken off each time"
    table.notice("assumed", f"a speed is a length over a time: {text}")
    return [speed for speed, _ in found], [sd for _, sd in found]


def _error_columns(table: Table) -> tuple[Column | None, Column | None]:
    """The errors of the times, and of the speeds. A plain "error" goes by its unit."""
    own, plain = table.one("time_sd"), table.one("error")
    if own or not plain or (plain.unit and not _IN_MS(plain.header)):
        return own, plain
    table.text(plain)  # it is used, in another role
    unit = TRANSIT_ERROR.unit(plain.strange or words(plain.header)[-1])
    strange = "" if unit else plain.strange
    return replace(plain, quantity=TRANSIT_ERROR, unit=unit, strange=strange), None


def _is_usual(speed: Array) -> bool:
    return bool(np.sum((speed > 200) & (speed < 15_000)) > np.sum(speed > 0) / 2)


def _length_column(table: Table, time: Column) -> Column:
    """The length that is named for this direction, or else the one for all."""
    own = meaning(time.name)[1] if time.role == "time_at_angle" else ""
    lengths = {direction_of_length(c.name): c for c in reversed(table.all("length"))}
    if own not in lengths and set(lengths) != {""}:
        cure = f"Add one, or name it as in {argument('column', {f'length{own}': 'L'})}"
        raise table.refuse("header", f"no length is of this plug. {cure}", time)
    if own not in lengths:
        table.remark(time, "assumed", f"the path is {quoted(lengths[''].header)}")
    return lengths.get(own) or lengths[""]


def _lengths(
    table: Table, samples: list[str], angle: Array, column: Column
) -> tuple[Array, Array]:
    """The lengths and their errors. A plug's further rows may leave them blank."""
    length = table.numbers(column)
    sd = table.errors(table.one("length_sd"), column, length)
    if table.roles.isdisjoint(("angle", "sample", "condition")):  # each row is a rock
        return length, sd
    rows = labels.last_given(table, column, samples, angle.tolist())
    return length[rows], sd[rows]


def _delay_columns(table: Table, time: Column, waves: np.ndarray) -> dict[int, Column]:
    """For each row, the column of the delay that its time still holds."""
    delays = {wave_of_delay(c.name): c for c in reversed(table.all("delay"))}
    if not delays and _RAW(folded(time.header)):
        fault = "this time still holds a delay. Add a column 'delay', if need be of 0"
        raise table.refuse("header", fault, time)
    if not delays or _NET(folded(time.header)):
        return {}
    found = {}
    for i, wave in enumerate(waves):
        if delay := delays.get(wave) or delays.get(wave[:1]) or delays.get(""):
            found[i] = delay
        elif wave:
            fault = f"there is a delay, but none for {wave}. Add a column for it"
            raise table.refuse("header", fault, time, i)
    return found
