"""A LAS file as a grid of text.

lasio reads the header. The samples are cut up here, a line at a time, so that memory
does not grow with the curves that nobody asked for, and a fault has a row number.
"""

import io
import itertools
import logging
import re
from collections.abc import Generator, Iterable
from typing import IO, Any

from .files import Grid, Row, lines
from .units import DEPTH
from .words import key

_LONGEST_HEADER = 20_000  # lines
_RUN_TOGETHER = re.compile(r"(?<=\d)-(?=\d)")  # as in 2.31-999.25


def is_las(text: Iterable[str]) -> bool:
    """Whether the lines open as a LAS file does."""
    return any(re.match(r"\s*~[VWC]", x, re.I) for x in itertools.islice(text, 200))


def grid(stream: IO[bytes], encoding: str, place: str) -> Grid:
    """A row that names the curves and their units, and then one for each depth."""
    header = []
    for line in itertools.islice(lines(stream, encoding, place), _LONGEST_HEADER):
        header.append(line.strip().upper() + "\n" if "~" in line[:9] else line)
        if line.lstrip().upper().startswith("~A"):
            break
    else:
        raise ValueError(
            f"{place}: no ~A section holds the samples. Export it again as LAS 2.0"
        )
    las = _parsed("".join(header), place)
    units = [curve.unit for curve in las.curves]
    names = [curve.original_mnemonic for curve in las.curves]
    if not units[0] and "STRT" in las.well:
        units[0] = las.well["STRT"].unit
    if DEPTH.unit(key(units[0])):
        names[0] = "DEPT"  # the first curve is the index, whatever it is called
    names = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=True)]
    wrapped = _item(las.version, "WRAP").upper().startswith("Y")
    notices: list[str] = []

    def rows() -> Generator[Row, None, None]:
        yield len(header), names
        text = enumerate(lines(stream, encoding, place), start=1)
        data = itertools.islice(text, len(header), None)
        yield from _samples(data, len(names), wrapped, place, notices)

    try:
        nulls = (float(_item(las.well, "NULL").replace(",", ".")),)
    except ValueError:
        return Grid(place, rows, notices=notices)
    return Grid(place, rows, nulls=nulls, notices=notices)


def _item(section: Any, name: str) -> str:
    return str(section[name].value) if name in section else ""


def _parsed(header: str, place: str) -> Any:
    import lasio

    logger = logging.getLogger("lasio")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        las = lasio.read(
            io.StringIO(header), ignore_data=True, ignore_header_errors=True
        )
    except Exception as error:  # lasio raises many kinds
        raise ValueError(
            f"{place}: the LAS header cannot be read ({type(error).__name__}). Export "
            "it again as LAS 2.0"
        ) from error
    finally:
        logger.setLevel(level)
    if not las.curves:
        raise ValueError(
            f"{place}: no ~C section lists the curves. Export it as LAS 2.0"
        )
    return las


def _samples(
    data: Iterable[tuple[int, str]],
    width: int,
    wrapped: bool,
    place: str,
    notices: list[str],
) -> Generator[Row, None, None]:
    first, cells = 0, list[str]()
    depth_is_alone = None  # on its line, as the standard has it in a wrapped file
    for number, line in data:
        values = line.split()
        if not values or values[0][0] == "#":
            continue
        if values[0][0] == "~":
            notices.append(f"the section that starts in row {number} is not read")
            break
        if wrapped or len(values) != width:
            values = _RUN_TOGETHER.sub(" -", line).split()
        if not wrapped and len(values) != width:
            cuts = (re.findall(r'"[^"]*"|\S+', line), re.split(r"[,;]", line))
            values = next((cut for cut in cuts if len(cut) == width), values)
        if depth_is_alone is None:
            depth_is_alone = wrapped and len(values) == 1
        is_shifted = depth_is_alone and not cells and len(values) > 1
        if is_shifted or (cells and not wrapped) or len(cells) + len(values) > width:
            row = first if cells or is_shifted else number
            raise ValueError(
                f"{place}, row {row}: the values of this depth do not match the "
                f"{width} curves of the header. Mend the row, or the WRAP line"
            )
        first, cells = first if cells else number, cells + values
        if len(cells) == width:
            yield first, cells
            cells = []
    notice = f"the last depth, in row {first}, is cut short and left out"
    if cells and notice not in notices:
        notices.append(notice)
