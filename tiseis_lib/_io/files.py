"""A file's bytes, and its text as a grid of cells."""

import contextlib
import csv
import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import chardet

from .._base.inputs import Array
from .._notes import Note
from .words import refusal

File = str | os.PathLike[str]
Row = tuple[int, list[str]]  # its number as an editor shows it, and its cells
Lines = Callable[[], Iterator[str]]

MOST_BYTES, MOST_COLUMNS = 500_000_000, 1000
_LONGEST_LINE = 1_000_000
_ENCODINGS = "ascii utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1252"
# chardet expects prose. Shown digits, or DOS's end of file, it sees binary or Chinese.
_AS_PROSE = bytes.maketrans(
    bytes([*range(1, 9), *range(14, 32), *range(33, 65)]), b"e" * 58
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}
_SPACED = re.compile(
    r'"([^"]*)"|([-\d.,]+\s*(?:±|\+/-)\s*[\d.]\S*'  # quoted; with its error
    r"|[(\[]\S*|\S+(?:\s+[(\[][^)\]]*[)\]])?)"  # with any unit in brackets
)


@dataclass(frozen=True)
class Grid:
    """One way to read rows from a file: a sheet, or text cut at one delimiter."""

    place: str  # the file and sheet, for messages
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""  # empty if the format itself marks the cells
    notices: list[Note] = field(default_factory=list)
    # Only a LAS file has the rest.
    nulls: tuple[float, ...] = ()
    descriptions: Sequence[str] = ()  # of the columns
    span: tuple[float, float, str] | None = None  # of its depths, with their unit
    header: str = ""  # all that stands above the samples
    # The row numbers and these columns at once, if every cell is a plain number.
    block: Callable[[list[int]], Array | None] = lambda columns: None


def refuse_if_large(place: str, size: int, how: str = "") -> None:
    """Raise if the size in bytes is past the limit."""
    if size > MOST_BYTES:
        fault = f"larger than the limit of {MOST_BYTES / 1e6:g} MB{how}"
        raise refusal("file", place, f"{fault}. Split it, or remove some columns")


def contents(file: File, place: str) -> bytes:
    """The file's bytes. "-" is standard input."""
    if not isinstance(file, str | os.PathLike):
        raise TypeError(f"expected the path of a file, not {file!r:.80}")
    piped = contextlib.nullcontext(sys.stdin.buffer) if file == "-" else None
    with piped or Path(file).expanduser().open("rb") as raw:
        refuse_if_large(place, size := os.fstat(raw.fileno()).st_size)
        data = raw.read(size or MOST_BYTES + 1)  # a pipe has no size
    refuse_if_large(place, len(data))
    if not data:
        raise refusal("file", place, "the file is empty. Save or export it again")
    for magic, kind in _FOREIGN.items():
        if data.startswith(magic):
            raise refusal("file", place, f"this is {kind}. Save it as .xlsx or .csv")
    return data


def decoded(data: bytes, place: str) -> Lines:
    """A function that gives the text's lines from the start, whatever ends them."""
    shown, known = data.translate(_AS_PROSE), _ENCODINGS.split()
    found = chardet.detect(shown, max_bytes=len(data), include_encodings=known)
    if (encoding := found["encoding"]) is None:
        raise refusal("file", place, "this is not text. Save it as .xlsx or .csv")

    def lines() -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace")
        for number, line in enumerate(text, start=1):
            if len(line) > _LONGEST_LINE:
                fault = f"a line has over {_LONGEST_LINE:,} characters"
                cure = "Put one row on each line, and shorten any very long cell"
                raise refusal("file", place, f"{fault}. {cure}", number)
            yield line.replace("\0", "").replace("\x1a", "")

    return lines


def delimited(lines: Lines, place: str, delimiter: str) -> Grid:
    """The text cut at a delimiter. A space stands for any run of white space."""

    def spaced() -> Iterator[Row]:
        for number, line in enumerate(lines(), start=1):
            yield number, [a or b for a, b in _SPACED.findall(line)]

    def rows() -> Iterator[Row]:
        def text() -> Iterator[str]:
            """A stray quotation mark in a comment must not swallow the rows below."""
            for at, line in enumerate(lines(), start=1):
                is_stray = at == number and line[:1] == "#" and line.count('"') % 2
                yield line.replace('"', "") if is_stray else line

        number = 1  # of the line on which the next row starts
        reader = csv.reader(text(), delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                yield number, cells
                number = reader.line_num + 1
        except csv.Error:
            fault = f"a cell is too long: over {csv.field_size_limit():,} characters"
            if reader.line_num > number:
                cure = 'Shorten it, or close its quotation mark (")'
                raise refusal("row", place, f"{fault}. {cure}", number) from None
            raise refusal("long cell", place, f"{fault}. Shorten it", number) from None

    return Grid(place, spaced if delimiter == " " else rows, delimiter)
