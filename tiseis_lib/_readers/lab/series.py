"""The samples that were measured at several pressures."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._base.inputs import Array
from ..._io import labels, numerals
from ..._io.words import key
from .. import paper

# Of the pressures that vary, a rock answers most to the first kind.
_PRESSURES = (
    r"(effective|differential|net).*(pressure|stress)|^(p(e|eff|diff)|sigmaeff|nc[sp]){}",
    r"confining|^(pc|pconf|cp|sigma[3c]){}",
    r"pressure|stress|druck|(mpa|kpa|psi|bar)$|^(p|pp|ppore|nob|sigma1|.*load(kn)?)$",
)
_DRIFTS = re.compile(r"^t(emp.*|deg[cf]|[ck])?$|temperatur|depth?|tvd").search


@dataclass(frozen=True)
class Series:
    """One sample's rows of results, with their pressures, in the order to join them."""

    sample: str
    remarks: list[str]  # its other conditions, and what is not drawn
    header: str
    rows: list[int]
    pressure: Array


def pressure_series(table: pd.DataFrame) -> list[Series]:
    """Each sample whose fits lie at two or more pressures, other things being equal."""
    cells = paper.labels(table).reset_index(drop=True)
    samples = cells.pop("sample")
    if samples.str.fullmatch(r"row \d+").all():  # the file names none
        samples[:] = ""
    found = (h for form in _PRESSURES for h in cells if _is_pressure(h, form))
    pressures = list(dict.fromkeys(found))
    loose = [h for h in cells if h in pressures or _DRIFTS(key(h))]
    series = []
    for rows in labels.groups(samples, *(cells[h] for h in cells if h not in loose)):
        own = cells.iloc[rows]
        for header in [h for h in pressures if _count(_read(own[h])[0]) > 1][:1]:
            parts = [own]
            for other in (h for h in loose if h != header):
                parts = [
                    piece for part in parts for piece in _split(part, header, other)
                ]
            series += [_series(samples[rows[0]], part, header) for part in parts]
    return series


def _read(cells: pd.Series) -> tuple[Array, str]:
    """The pressures, NaN if their units differ, and any unit that the cells name."""
    found = numerals.parse(cells.tolist(), {"."})
    units = set(found.suffixes.values())
    return found.values * (np.nan if len(units) > 1 else 1), "".join(units)


def _count(pressure: Array) -> int:
    return len(set(pressure[np.isfinite(pressure)]))


def _split(rows: pd.DataFrame, header: str, other: str) -> list[pd.DataFrame]:
    """Apart, if each value of the other condition has its own run of pressures."""
    parts = [part for _, part in rows.groupby(other, sort=False)]
    runs = [_read(part[header])[0] for part in parts]
    if min(map(_count, runs)) > 1 and max(map(np.nanmin, runs)) < min(
        map(np.nanmax, runs)
    ):
        return parts
    return [rows]


def _series(sample: str, rows: pd.DataFrame, header: str) -> Series:
    pressure, unit = _read(rows[header])
    known = np.flatnonzero(np.isfinite(pressure))
    if _count(pressure) == known.size:  # no loop of loading and unloading
        known = known[np.argsort(pressure[known])]
    remarks = []
    for other in rows.columns.drop(header):
        if values := [cell for cell in rows[other].iloc[known] if cell]:
            span = f"{values[0]} to {values[-1]}" if len(set(values)) > 1 else values[0]
            remarks.append(f"{other} = {span}")
    if left := [cell or "a blank" for cell in rows[header][~np.isfinite(pressure)]]:
        remarks.insert(0, f"not drawn: {', '.join(dict.fromkeys(left))}")
    label = f"{header} ({unit})" if unit else header
    return Series(sample, remarks, label, rows.index[known].tolist(), pressure[known])


def _is_pressure(header: str, form: str) -> bool:
    return bool(re.search(form.format("(mpa|kpa|psi|bar)?$"), key(header)))
