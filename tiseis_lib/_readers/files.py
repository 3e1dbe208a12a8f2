"""Opening a file, whatever its name says, as one or more grids of text."""

import codecs
import csv
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

File = str | os.PathLike[str]
Row = tuple[int, list[str]]  # its number as an editor shows it, and its cells

MOST_BYTES = 500_000_000
_LONGEST_LINE = 1_000_000
_BLOCK = 1 << 20
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_SPACED = re.compile(r'"([^"]*)"|([(\[]\S*|\S+(?:\s+[(\[][^)\]]*[)\]])?)')


@dataclass(frozen=True)
class Grid:
    """One way to read rows from a file: a sheet, or text cut at one delimiter."""

    place: str  # the file and sheet, for messages
    rows: Callable[[], Generator[Row, None, None]]
    delimiter: str = ""  # empty if the format itself marks the cells
    nulls: tuple[float, ...] = ()
    notices: list[str] = field(default_factory=list)


def refuse_if_large(place: str, size: int, how: str = "") -> None:
    """Raise if the size in bytes is past the limit."""
    if size > MOST_BYTES:
        raise ValueError(
            f"{place}: larger than the limit of {MOST_BYTES / 1e6:g} MB{how}. Split "
            "it, or remove the columns that are not needed"
        )


@contextmanager
def opened(file: File) -> Iterator[IO[bytes]]:
    """The file's bytes, in a stream that can be rewound. "-" is standard input."""
    if not isinstance(file, str | os.PathLike):
        raise TypeError(f"expected the path of a file, not {file!r:.80}")
    with sys.stdin.buffer if file == "-" else Path(file).expanduser().open("rb") as raw:
        status = os.fstat(raw.fileno())
        stream: IO[bytes] = raw
        if not stat.S_ISREG(status.st_mode):
            stream = io.BytesIO()
            while stream.tell() <= MOST_BYTES and (block := raw.read(_BLOCK)):
                stream.write(block)
        size = stream.seek(0, os.SEEK_END)
        refuse_if_large(str(file), size)
        if not size:
            raise ValueError(f"{file}: the file is empty. Save or export it again")
        start = first_bytes(stream)
        for magic, kind in _FOREIGN.items():
            if start.startswith(magic):
                raise ValueError(f"{file}: this is {kind}. Save it as .xlsx or .csv")
        yield stream


def first_bytes(stream: IO[bytes]) -> bytes:
    """The start of the stream."""
    stream.seek(0)
    return stream.read(4096)


def encoding_of(stream: IO[bytes]) -> str:
    """UTF-16 or UTF-32 if it looks so, else UTF-8 if it is valid, else Windows-1252."""
    start = first_bytes(stream)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for name, high_bytes in ("utf-16-le", start[1::2]), ("utf-16-be", start[::2]):
        if high_bytes.count(0) > 0.6 * len(high_bytes):
            return name
    stream.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while block := stream.read(_BLOCK):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return "utf-8-sig" if start.startswith(codecs.BOM_UTF8) else "cp1252"
    return "utf-8-sig"


def lines(stream: IO[bytes], encoding: str, place: str) -> Generator[str, None, None]:
    """The lines from the start, whatever ends them."""
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors="replace")
    try:
        while line := text.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise ValueError(
                    f"{place}: a line has over {_LONGEST_LINE:,} characters, so this "
                    "is no table. Save it as .csv, with one row on each line"
                )
            yield line.replace("\0", "").replace("\x1a", "")
    finally:
        if not stream.closed:
            text.detach()


def delimited(stream: IO[bytes], encoding: str, place: str, delimiter: str) -> Grid:
    """The text cut at a delimiter. A space stands for any run of white space."""

    def rows() -> Generator[Row, None, None]:
        text = lines(stream, encoding, place)
        if delimiter == " ":
            for number, line in enumerate(text, start=1):
                yield number, [a or b for a, b in _SPACED.findall(line)]
            return
        reader = csv.reader(
            map(_without_open_quote, text), delimiter=delimiter, skipinitialspace=True
        )
        number = 1
        try:
            for cells in reader:
                yield number, cells
                number = reader.line_num + 1
        except csv.Error:
            raise ValueError(f"{place}, row {number}: {OPEN_QUOTE}") from None

    return Grid(place, rows, delimiter)


OPEN_QUOTE = 'a cell runs on without end. Close or remove its quotation mark (")'


def _without_open_quote(line: str) -> str:
    """A stray quotation mark in a comment must not swallow the rows below it."""
    return line.replace('"', "") if line[:1] == "#" and line.count('"') % 2 else line
