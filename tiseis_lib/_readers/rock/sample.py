"""One row of a file of rocks, by its address ``FILE#SAMPLE``."""

import collections
import difflib
import re
from pathlib import Path

import pandas as pd

from ..._examples import cure_for_missing
from ..._io.words import listed
from ..._notes import kind_of
from ..._physics.medium import FIELDS, THOMSEN


def split_address(text: str) -> tuple[Path, str] | None:
    """The file and the sample, either of which may hold a "#". None for a name."""
    for cut in [len(text), *(mark.start() for mark in re.finditer("#", text))]:
        path = Path(text[:cut]).expanduser()
        if len(path.name) < 256 and path.is_file():
            return path, text[cut + 1 :].strip()
    if re.search(r"#|[/\\]|\.[A-Za-z]{3,4}$", text):
        file = text.partition("#")[0]
        cure = cure_for_missing(file) or "Check its path"
        raise ValueError(f"there is no file {file!r} in {Path.cwd()}. {cure}")
    return None


def read_sample(path: Path, sample: str) -> tuple[str, dict[str, float], list[str]]:
    """The sample's name, the values that define it in SI units, and all remarks."""
    from .. import paper  # few chapters need the readers
    from .read import read_rocks

    try:
        report = read_rocks(path)
    except ValueError as error:
        if kind_of(error) not in ("unit", "header", "value"):
            raise
        raise ValueError(
            f"{error}. To give an argument, run 'tiseis rock' on the file with that "
            "flag and -o, and take the rock from its result"
        ) from None
    names = _full_names(paper.labels(report.table))
    index = _choose(path, sample, list(report.table["sample"]), names)
    row, medium = report.table.iloc[index], report.medium[index]
    if pd.notna(row.get("epsilon1")) and pd.isna(row["epsilon"]):
        raise ValueError(
            f"{names[index]!r} in {path} is not TI about x3, and the chapters start "
            "from such a rock: choose another, or take this one from "
            "read_rocks(file).solids for plane_waves, reflection and traveltime"
        )
    if pd.notna(medium.vp0 * medium.vs0):
        values = {name: getattr(medium, name) for name in FIELDS}
    else:  # incomplete or impossible, so the table holds only what the file gave
        cells = {str(header).partition(" ")[0]: cell for header, cell in row.items()}
        values = {n: cells[n] for n in THOMSEN}
        if pd.isna(values["vp0"]) and pd.notna(cells["c33"]):
            values = {name: 1e9 * cells[name] for name in FIELDS[:5]}
        values["rho"] = cells["rho"]
    own = report.rows[index]
    notices = [n for n in report.notices if own in (getattr(n, "rows", ()) or [own])]
    remarks = [f"in reading {path.name}: {notice}" for notice in notices]
    if row["note"]:
        remarks.append(f"its row has the note: {row['note']}")
    return names[index], values, remarks


def _full_names(labels: pd.DataFrame) -> list[str]:
    """A name for each row. Rows of one sample also get their conditions."""
    names, is_shared = list(labels["sample"]), labels["sample"].duplicated(keep=False)
    for header in labels.columns[1:]:
        what, _, unit = header.removesuffix(")").partition(" (")
        for i, cell in enumerate(labels[header]):
            if cell and is_shared[i]:
                names[i] += f", {what} {cell} {unit}".rstrip()
    count, seen = collections.Counter(names), collections.Counter[str]()
    for i, name in enumerate(names):
        seen[name] += 1
        if count[name] > 1:
            names[i] += f", repeat {seen[name]}"
    return names


def _choose(path: Path, wanted: str, samples: list[str], names: list[str]) -> int:
    """The one row with that name, or with that sample's name and some conditions."""

    def words(text: str) -> set[str]:
        return set(re.findall(r"[^\s,]+", text.casefold()))

    if wanted in names:
        return names.index(wanted)
    fits = [i for i, s in enumerate(samples) if s.casefold() == wanted.casefold()] or [
        i
        for i, sample in enumerate(samples)
        if not wanted
        or (
            re.match(rf"{re.escape(sample)}[\s,]", wanted, re.IGNORECASE)
            and words(wanted[len(sample) :]) <= words(names[i][len(sample) :])
        )
    ]
    if len(fits) == 1:
        return fits[0]
    if fits:
        trouble = f"holds {len(fits)} rocks"
        if wanted:
            trouble += f" that fit {wanted!r}"
        offered = [names[i] for i in fits]
    else:
        trouble = f"has no sample {wanted!r}"
        offered = difflib.get_close_matches(wanted, names, n=4) or names
    raise ValueError(
        f"{path} {trouble}: after the #, name one of "
        f"{listed([repr(name) for name in offered])}"
    )
