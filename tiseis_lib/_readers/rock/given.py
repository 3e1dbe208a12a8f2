"""One rock, from any of the forms that a notebook's parameter or ``--rock`` takes."""

import ast
import difflib
import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.inputs import UnitWarning, floats
from ..._physics.medium import FIELDS, THOMSEN, THOMSEN_AND_RHO, Medium
from ..._rocks import find_rock, packaged_rows, rock_names, rocks
from .sample import read_sample, split_address

OPTIONAL = {"delta": "δ", "gamma": "γ"}
_ASSUMED_DENSITY = 2500.0
_UNNAMED = "the given rock"


@dataclass(frozen=True)
class Given:
    """A rock, its name, remarks on it, and the parameters that were assumed."""

    name: str
    medium: Medium
    notes: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()


def completed(rock: Given) -> Given:
    """The rock, with 0 for a missing δ or γ."""
    missing = [name for name in OPTIONAL if np.isnan(getattr(rock.medium, name))]
    zeros: dict[str, Any] = dict.fromkeys(missing, 0.0)
    notes = [f"it has no {OPTIONAL[name]}, so 0 is assumed" for name in zeros]
    try:
        medium = rock.medium.replace(**zeros) if zeros else rock.medium
    except ValueError:
        raise ValueError(
            f"{rock.name} has no {' and no '.join(zeros)}, and 0 would make it "
            "unstable: give a value"
        ) from None
    return Given(rock.name, medium, (*rock.notes, *notes), (*rock.assumed, *zeros))


def from_text(text: str) -> Any:
    """The value that the text spells in JSON or Python, or else the text itself."""
    for read in (json.loads, ast.literal_eval):
        try:
            return read(text.strip())
        except (ValueError, SyntaxError, TypeError):
            continue
    return text


def near_matches(word: str, known: Iterable[str]) -> str:
    """Such as "Did you mean 'delta'? ", or nothing if no known word is near."""
    close = difflib.get_close_matches(word.lower(), list(known), n=4)
    return f"Did you mean {' or '.join(map(repr, close))}? " if close else ""


def resolved(rock: Any) -> Given:
    """The rock of a name, a mapping, a `Medium`, or ``FILE#SAMPLE``."""
    if isinstance(rock, os.PathLike):
        rock = os.fspath(rock)
    if isinstance(rock, str) and rock.lstrip().startswith("{"):
        rock = from_text(rock)
        if not isinstance(rock, Mapping):
            raise ValueError(
                f"{rock!r:.80} is no mapping: put its keys and the name in quotes, as "
                'in {"name": "My shale", "vp0": 3100, ...}'
            )
    if isinstance(rock, Medium):
        return _from_medium(rock)
    if isinstance(rock, Mapping):
        return _from_mapping(rock)
    if not isinstance(rock, str):
        raise ValueError(
            "a rock is a name from rock_names(), a mapping, a Medium or 'FILE#SAMPLE', "
            f"not {rock!r:.80}"
        )
    if address := split_address(rock):
        return _from_file(*address)
    row = find_rock(rock)
    note = packaged_rows("thomsen-table1.csv")[row]["note"]
    notes = (f"we note of its row in Thomsen's table: {note}",) if note else ()
    return Given(rock_names()[row], rocks()[row], notes)


def _from_medium(medium: Medium) -> Given:
    if medium.shape:
        raise ValueError(
            f"a chapter takes one rock, not an array of shape {medium.shape}: "
            "pass medium[i]"
        )
    _require_solid(_UNNAMED, medium.c44)
    _require(_UNNAMED, {n: getattr(medium, n) for n in THOMSEN[:3]})
    same = (name for name, m in zip(rock_names(), rocks(), strict=True) if m == medium)
    return Given(next(same, _UNNAMED), medium)


def _from_file(path: Path, sample: str) -> Given:
    name, values, notes = read_sample(path, sample)
    try:
        rock = _from_mapping({"name": name, **values})
    except ValueError as error:
        more = "'tiseis rock' on the file shows how it was read"
        raise ValueError(f"{path}, {name}: {error}. {more}") from None
    return Given(rock.name, rock.medium, (*notes, *rock.notes), rock.assumed)


def _from_mapping(mapping: Mapping[str, Any]) -> Given:
    given = {key: value for key, value in mapping.items() if value is not None}
    name = " ".join(str(given.pop("name", "")).split()) or _UNNAMED
    by_speeds = not given.keys() & set(FIELDS[:5])
    keys = THOMSEN_AND_RHO if by_speeds else FIELDS
    for key in given:
        if key not in keys:
            raise ValueError(
                f"the rock has the key {key!r}. {near_matches(str(key), keys)}Give "
                f"either {', '.join(THOMSEN_AND_RHO)}, or {', '.join(FIELDS)}"
            )
        if floats(key, given[key]).shape:
            raise ValueError(f"a chapter takes one rock: {key} must be one number")
    values: dict[str, Any] = {key: floats(key, given.get(key, np.nan)) for key in keys}
    notes: tuple[str, ...] = ()
    if by_speeds and np.isnan(values["rho"]):
        values["rho"] = _ASSUMED_DENSITY
        notes = (
            f"it has no density, so any stiffness is for {_ASSUMED_DENSITY:g} kg/m³. "
            "Speeds and times do not depend on that",
        )
    _require_solid(name, values["vs0" if by_speeds else "c44"])
    needed = THOMSEN[:3] if by_speeds else ("c11", "c33", "c44", "rho")
    _require(name, {key: values[key] for key in needed})
    with warnings.catch_warnings(action="error", category=UnitWarning):
        try:
            medium = Medium.from_thomsen(**values) if by_speeds else Medium(**values)
        except UnitWarning as slip:
            raise ValueError(str(slip)) from None
    return Given(name, medium, notes, ("rho",) if notes else ())


def _require_solid(name: str, shear: Any) -> None:
    if shear == 0:
        raise ValueError(
            f"{name} carries no shear wave, so it is a fluid, and a figure needs a "
            "solid. Water can be a layer in a model for 'tiseis moveout'"
        )


def _require(name: str, values: Mapping[str, Any]) -> None:
    if missing := [key for key, value in values.items() if np.isnan(value)]:
        raise ValueError(
            f"{name} has no {' and no '.join(missing)}: a figure needs "
            f"{', '.join(values)}"
        )
