"""Make one table or figure again, by running its notebook as far as that."""

import contextlib
import functools
import re
import shutil
import tempfile
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import __version__
from .._io.markdown import unescaped
from .._io.writing import destination, write_all
from .._readers.rock.sample import split_address
from .._rocks import rock_names, rocks
from ..book import _files
from ..book._markdown import Record
from ..book._named_rock import NamedRock
from ._index import Item, paper_of, title_of
from ._run import run


@dataclass(frozen=True)
class Redrawn:
    """The files that were written, the words that go with them, and any cautions."""

    files: list[Path]
    caption: str
    credit: str
    notices: list[str]


class _Reached(Exception):
    """The notebook has made what was asked for, and need not go on."""


def redraw(item: Item, parameters: Mapping[str, Any], folder: Path) -> Redrawn:
    """Write the item's files into the folder, or else raise and write nothing."""
    records: list[Record] = []
    values = {**item.parameters, **parameters}
    values |= {name: NamedRock(values[name]) for name in item.rocks}
    with tempfile.TemporaryDirectory() as scratch:

        def listen(record: Record) -> None:
            records.append(record)
            if record.get("name") == item.id:
                _save(Path(scratch), record)
                raise _Reached

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            warnings.simplefilter("ignore", DeprecationWarning)  # pyparsing's are both
            with contextlib.suppress(_Reached):
                run(item.chapter, values, listen)
        drafts = sorted(Path(scratch).iterdir(), key=lambda path: path.suffix[::-1])
        if not drafts:
            raise ValueError(f"{item.id} does not exist with these parameters")
        files = [folder / draft.name for draft in drafts]
        _spare_inputs(files, [*parameters.values()])
        folder.mkdir(parents=True, exist_ok=True)
        files = [destination(file, [file.suffix], None) for file in files]
        copies = (functools.partial(_copy, draft) for draft in drafts)
        write_all(dict(zip(files, copies, strict=True)))
    notices = [as_text(r["text"]) for r in records if r.get("kind") == "note"]
    notices += [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
    caption = as_text(records[-1]["caption"])
    used = records[-1].get("used", {})
    values |= {name: x if x is None else f"{x:.6g}" for name, x in used.items()}
    return Redrawn(files, caption, credit(item, values), list(dict.fromkeys(notices)))


def as_text(markdown: str) -> str:
    """Markdown without its links, stars and escapes. Mathematics stays as LaTeX."""
    text = re.sub(r"(?<!\\)\[([^\]]*)\]\([^)]*\)", r"\1", markdown.removeprefix("> "))
    return unescaped(re.sub(r"(?<![\\δ])[*`]", "", text))


def credit(item: Item, values: Mapping[str, Any]) -> str:
    """Whose figure it is after, what made it, and with which parameters."""
    paper = paper_of(item.id) if title_of(item.id) else None
    if paper:
        verb = "Recomputed" if item.kind == "table" else "Redrawn"
        line = f"After {paper}. {verb} with tiseis {__version__}"
    else:
        line = f"Made with tiseis {__version__}"
    stated = [
        f"{name} = {value.name if isinstance(value, NamedRock) else value}"
        for name, value in values.items()
        if value not in (None, "", {})
    ]
    line += f", for {'; '.join(stated)}." if stated else "."
    table = dict(zip(rock_names(), rocks(), strict=True))
    shown = [values[name] for name in item.rocks]
    if paper != paper_of("thomsen-table1") and any(
        table.get(r.name) == r.medium for r in shown
    ):
        line += " Rock data from Thomsen (1986), Table 1."
    return line


def _save(folder: Path, record: Record) -> None:
    name, kind = record["name"], record["kind"]
    if "refusal" in record:
        raise ValueError(record["refusal"])
    if kind == "figure":
        _files.save_figure(folder, name, record["figure"], record["data"])
    elif kind == "table":
        _files.save_table(folder, name, record["data"])
    elif kind == "animation":
        _files.save_animation(folder, name, record["animation"], record["fps"])
    else:
        raise ValueError(as_text(record["text"]).rstrip("."))


def _copy(draft: Path, target: Path) -> None:
    shutil.copyfile(draft, target)


def _spare_inputs(files: list[Path], values: list[Any]) -> None:
    """Refuse to write over a file from which a parameter was read."""
    for text in (value for value in values if isinstance(value, str)):
        source = None
        with contextlib.suppress(ValueError):
            source = split_address(text)
        if source and any(f.exists() and f.samefile(source[0]) for f in files):
            raise ValueError(f"{source[0]} is an input: choose another folder")
