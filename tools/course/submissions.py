"""Find the notebooks in a folder by what they hold, whatever they are called."""

import io
import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from .notebook import FORMAT, METADATA_KEY, Stamp
from .problems import ASSIGNMENTS
from .roster import is_id

MAX_BYTES = 50_000_000


@dataclass(frozen=True)
class Cell:
    """A submitted cell. Its outputs, its points and its locks are not trusted."""

    id: str
    kind: str
    text: str


@dataclass(frozen=True)
class Submission:
    """A file that was handed in. If it has a `fault`, it cannot be graded."""

    file: str
    stamp: Stamp | None = None
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""


def _cell(raw: dict[str, Any]) -> Cell:
    metadata = raw.get("metadata") or {}
    name = (metadata.get("nbgrader") or {}).get("grade_id")
    text = "".join(raw["source"]).replace("\0", "").encode(errors="replace").decode()
    # Some editors drop the metadata, some renew the ids, and Colab moves the ids.
    return Cell(
        str(name or raw.get("id") or metadata.get("id")), raw["cell_type"], text
    )


def _stamp(notebook: dict[str, Any], cells: list[Cell]) -> Stamp | None:
    try:
        recorded = str(Stamp(**notebook["metadata"][METADATA_KEY]))
    except (KeyError, TypeError):
        recorded = ""
    return Stamp.find("\n".join([*(cell.text for cell in cells), recorded]))


def parse(file: str, raw: bytes) -> Submission:
    """What a file holds. No content makes this raise."""
    fault = ""
    try:
        notebook = json.loads(raw)
        cells = [_cell(cell) for cell in notebook["cells"]]
        stamp = _stamp(notebook, cells)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        cells, fault = [], "not a notebook, or a damaged one"
        stamp = Stamp.find(raw.decode(errors="replace"))
    if stamp and stamp.format != FORMAT:
        fault = f"in format {stamp.format}: grade it with the edition that released it"
    if not (stamp and stamp.assignment in ASSIGNMENTS and is_id(stamp.student)):
        return Submission(file, fault=fault or "not one of the released notebooks")
    return Submission(file, stamp, cells, fault)


def _is_clutter(path: PurePath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _unpack(file: str, raw: bytes, depth: int = 0) -> Iterator[Submission]:
    """A file, or those in a zip archive, which is read but never extracted."""
    if len(raw) > MAX_BYTES:
        yield Submission(file, fault=f"larger than {MAX_BYTES // 10**6} MB")
    elif not raw.startswith(b"PK\x03\x04") or depth == 2:
        yield parse(file, raw)
    else:
        try:
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                names = [n for n in archive.namelist() if not _is_clutter(PurePath(n))]
                wanted = [n for n in names if n.lower().endswith((".ipynb", ".zip"))]
                if not wanted:
                    yield Submission(file, fault="not a notebook, and holds none")
                for name in wanted:
                    with archive.open(name) as member:
                        content = member.read(MAX_BYTES + 1)
                    yield from _unpack(f"{file}/{name}", content, depth + 1)
        except Exception:  # each compression method has errors of its own
            yield Submission(file, fault="a damaged or encrypted zip archive")


def collect(folder: Path) -> Iterator[Submission]:
    """Every file in the folder and below it."""
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if path.is_file() and not _is_clutter(name):
            try:
                with path.open("rb") as file:
                    raw = file.read(MAX_BYTES + 1)
            except OSError as error:
                yield Submission(name.as_posix(), fault=f"unreadable: {error.strerror}")
            else:
                yield from _unpack(name.as_posix(), raw)
