"""Due dates, the late penalty and overrides: a file that the grader never rewrites."""

import math
import shutil
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from tiseis_lib.files import read_text

from . import TEMPLATES, Refusal, times
from .notebook import out_of
from .problems import assignments

FILE = "adjustments.toml"
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Override:
    """The instructor's decision on one student's assignment."""

    reason: str = ""
    due: datetime | None = None
    submitted: datetime | None = None
    file: str = ""
    add: float = 0.0
    total: float | None = None
    excused: bool = False
    extra_credit: bool = False

    @property
    def word(self) -> str:
        """What it says of the mark itself, if anything: a new date is no such word."""
        said = (self.file, self.add, self.total, self.excused, self.extra_credit)
        return repr((*said, self.reason)) * (any(said) or self.total == 0)


@dataclass(frozen=True)
class Late:
    """The late penalty."""

    percent_per_day: float = 0.0
    most_percent: float = 100.0
    grace_minutes: float = 0.0

    def days(self, due: datetime, submitted: datetime) -> int:
        """Days late, with a part of one counted whole."""
        is_excused = submitted - due <= timedelta(minutes=self.grace_minutes)
        return 0 if is_excused else math.ceil((submitted - due) / _DAY)

    def share(self, days: int) -> float:
        """The part of the available marks that is lost."""
        return min(days * self.percent_per_day, self.most_percent) / 100


@dataclass(frozen=True)
class Adjustments:
    """All that the file says."""

    late: Late = Late()
    due: dict[str, datetime] = field(default_factory=dict)
    overrides: dict[tuple[str, str], Override] = field(default_factory=dict)

    def of(self, assignment: str, student: str) -> Override:
        """A student's override. Its due date is the class's, unless it has its own."""
        own = self.overrides.get((assignment, student), Override())
        return replace(own, due=own.due or self.due.get(assignment))

    @property
    def times(self) -> dict[str, datetime]:
        """Every time, by its place."""
        found = {f"{FILE}, [due] {name}": time for name, time in self.due.items()}
        for (_, student), override in self.overrides.items():
            for key in ("due", "submitted"):
                if time := getattr(override, key):
                    found[f"{FILE}, {key} of {student}"] = time
        return found


def _table(value: Any, keys: list[str], where: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise Refusal(
            f"{where} must be a table, with the brackets that the examples have"
        )
    if unknown := [key for key in value if key not in keys]:
        raise Refusal(
            f"{where} has {unknown[0]!r}, but may have only {', '.join(keys)}. Check "
            "the spelling, and that the line in brackets above it has no #"
        )
    return value


def _number(value: Any, low: float, high: float, where: str) -> float:
    if type(value) not in (int, float) or not low <= value <= high:
        raise Refusal(
            f"{where} must be a number from {low:g} to {high:g}, with no quotes, "
            f"not {value!r}"
        )
    return float(value)


def _override(given: Mapping[str, Any], most: float, where: str) -> Override:
    values = dict(given)
    if not str(values.get("reason", "")).strip():
        raise Refusal(f'{where} needs a reason, as in reason = "Extension agreed"')
    if len(values) == 1:
        raise Refusal(f"{where} changes nothing: give it a total, a due date or a file")
    if len(rivals := [key for key in ("total", "add", "excused") if key in values]) > 1:
        raise Refusal(f"{where} has both {rivals[0]} and {rivals[1]}: keep one")
    for key, value in given.items():
        if key in ("due", "submitted"):
            values[key] = times.parse(value, f"{where}, {key}")
        elif key in ("add", "total"):
            values[key] = _number(
                value, -most if key == "add" else 0, most, f"{where}, {key}"
            )
        elif key in ("reason", "file"):
            values[key] = str(value).strip()
        elif not isinstance(value, bool):
            raise Refusal(f"{where}, {key} must be true or false, not {value!r}")
    return Override(**values)


def read(folder: Path, who: Callable[[str], str | None]) -> Adjustments:
    """The folder's adjustments. `who` gives the student who has an id, if one has."""
    path = folder / FILE
    try:
        text = read_text(path) if path.exists() else ""
        given = _table(tomllib.loads(text), ["late", "due", "override"], str(path))
    except ValueError as error:
        raise Refusal(
            f'{path}: {error}. Put ids, times and text in straight quotes, as in "007"'
        ) from error
    rule = _table(
        given.get("late", {}), [f.name for f in fields(Late)], f"{path}, [late]"
    )
    limits = {key: 100 if "percent" in key else 10080 for key in rule}
    late = Late(**{k: _number(rule[k], 0, limits[k], f"{path}, {k}") for k in rule})
    dates = _table(given.get("due", {}), list(assignments()), f"{path}, [due]")
    due = {name: times.parse(dates[name], f"{path}, [due] {name}") for name in dates}

    overrides: dict[tuple[str, str], Override] = {}
    if not isinstance(listed := given.get("override", []), list):
        raise Refusal(f"{path}: start each override with the line [[override]]")
    keys = ["student", "assignment", *(f.name for f in fields(Override))]
    for number, entry in enumerate(listed, start=1):
        entry = _table(entry, keys, where := f"{path}, override {number}")
        name, assignment = (str(entry.pop(key, "")).strip() for key in keys[:2])
        if assignment not in assignments():
            raise Refusal(
                f"{where}: the assignment {assignment!r} must be one of "
                + ", ".join(assignments())
            )
        if not (student := who(name)):
            raise Refusal(
                f"{where}: no one student has the id {name!r}. Copy it from marks.csv, "
                "and give the roster if they handed in nothing"
            )
        if (assignment, student) in overrides:
            raise Refusal(
                f"{where} is the second for {name} in {assignment}: join them"
            )
        overrides[assignment, student] = _override(entry, out_of(assignment), where)
    return Adjustments(late, due, overrides)


def start(folder: Path) -> None:
    """Write the file with its examples, unless it exists."""
    if not (folder / FILE).exists():
        shutil.copyfile(TEMPLATES / FILE, folder / FILE)
