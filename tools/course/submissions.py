"""Find the notebooks in a folder by what they hold, whatever they are called."""

import json
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import IO, Any

import nbformat

from .kernel import MAX_IMAGES, picture
from .notebook import FORMAT, METADATA_KEY, Stamp
from .problems import VARIABLE, assignments
from .roster import is_id

MAX_BYTES = 50_000_000
_CLUTTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
_ENV = (
    *("pyvenv.cfg", "bin/", "etc/", "include/", "lib/", "lib64/", "share/"),
    *("Include/", "Lib/", "Scripts/"),
)
_OFFICE = "[Content_Types].xml"  # in a Word or Excel file, which is a zip archive too


@dataclass(frozen=True)
class Cell:
    """A submitted cell. Its saved outputs earn nothing, and nor do its points."""

    id: str
    kind: str
    text: str
    images: tuple[str, ...] = ()  # pasted into Markdown, in base 64
    is_intact: bool = False  # as handed out, even if the source has changed since
    saved: tuple[str, ...] = ()  # the figures among its outputs, in base 64
    has_failed: bool | None = None  # when they last ran it, if the file tells


@dataclass(frozen=True)
class Submission:
    """A file that was handed in. If it has a `fault`, it cannot be graded."""

    file: str
    stamp: Stamp | None = None
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""
    ids: frozenset[str] = frozenset()  # of every student that it names


def _is_intact(raw: dict[str, Any], text: str) -> bool:
    from nbgrader.utils import compute_checksum  # slow to import

    try:
        cell = nbformat.from_dict(raw | {"source": text})
        return bool(compute_checksum(cell) == cell.metadata.nbgrader.checksum)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def _cell(raw: dict[str, Any]) -> Cell:
    metadata = raw.get("metadata") or {}
    name = (metadata.get("nbgrader") or {}).get("grade_id")
    text = "".join(raw["source"]).replace("\0", "").encode(errors="replace").decode()
    images = tuple(
        "".join(attached[kind])
        for attached in (raw.get("attachments") or {}).values()
        for kind in ("image/png", "image/jpeg")
        if kind in attached
    )
    # Some editors drop the metadata, some renew the ids, and Colab moves the ids.
    name = name or raw.get("id") or metadata.get("id")
    outputs = raw.get("outputs") or []
    is_error = any(one.get("output_type") == "error" for one in outputs)
    saved = tuple(filter(None, (picture(one.get("data", {})) for one in outputs)))
    return Cell(
        *(str(name), str(raw["cell_type"]), text, images, _is_intact(raw, text)),
        saved=saved[:MAX_IMAGES],
        has_failed=is_error or (False if raw.get("execution_count") else None),
    )


def _stamps(notebook: dict[str, Any], cells: list[Cell]) -> list[Stamp]:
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
        stamps = _stamps(notebook, cells)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        cells, fault = [], "not a notebook, or a damaged one"
        if raw.startswith(b"%PDF"):
            fault = "not a notebook, but a PDF"
        stamps = Stamp.find(raw.decode(errors="replace"))
    stamp = next(iter(stamps), None)
    if stamp and stamp.format != FORMAT:
        fault = f"in format {stamp.format}: grade it with the edition that released it"
    elif stamp and stamp.assignment not in assignments():
        fault = f"for {stamp.assignment}, which was not found: set {VARIABLE}"
    if not (stamp and stamp.assignment in assignments() and is_id(stamp.student)):
        return Submission(file, fault=fault or "not one of the released notebooks")
    return Submission(file, stamp, cells, fault, frozenset(s.student for s in stamps))


def _is_clutter(path: PurePath) -> bool:
    return any(part.startswith(".") or part in _CLUTTER for part in path.parts)


def _handed_in(names: Sequence[str]) -> list[str]:
    """Without hidden files, and without the environment that SETUP.md has them make."""
    homes = [n.removesuffix(_ENV[0]) for n in names if PurePath(n).name == _ENV[0]]
    envs = tuple(home + part for home in homes for part in _ENV)
    return [n for n in names if not (n.startswith(envs) or _is_clutter(PurePath(n)))]


def _members(file: str, archive: zipfile.ZipFile, depth: int) -> Iterator[Submission]:
    names = _handed_in([name for name in archive.namelist() if not name.endswith("/")])
    if not names or _OFFICE in names or file.endswith(".whl"):
        yield Submission(file, fault="not a notebook, and holds none")
        return
    for name in names:
        with archive.open(name) as member:
            yield from _unpack(f"{file}/{name}", member, depth + 1)


def _unpack(file: str, stream: IO[bytes], depth: int = 0) -> Iterator[Submission]:
    """A file, or those in a zip archive, which is read but never extracted."""
    raw = stream.read(4)
    if raw == b"PK\x03\x04" and depth < 2:
        try:
            with zipfile.ZipFile(stream) as archive:
                yield from _members(file, archive, depth)
        except Exception:  # each compression method has errors of its own
            yield Submission(file, fault="a damaged or encrypted zip archive")
    elif len(raw := raw + stream.read(MAX_BYTES)) > MAX_BYTES:
        yield Submission(file, fault=f"larger than {MAX_BYTES // 10**6} MB")
    else:
        yield parse(file, raw)


def collect(folder: Path) -> Iterator[Submission]:
    """Every file in the folder and below it."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    for name in _handed_in([path.relative_to(folder).as_posix() for path in paths]):
        try:
            with (folder / name).open("rb") as file:
                yield from _unpack(name, file)
        except OSError as error:
            yield Submission(name, fault=f"unreadable: {error.strerror}")
