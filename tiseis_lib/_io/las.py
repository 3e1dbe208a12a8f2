"""A LAS file as a grid: lasio reads its header, and numpy its samples.

If those are not all plain numbers, they are cut up here, so that a fault has a row.
"""

import io
import itertools
import logging
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._base.inputs import Array
from .._notes import Note
from .files import Grid, Lines, Row
from .units import DEPTH
from .words import key, refusal

_LONGEST_HEADER = 20_000  # lines
_RUN_TOGETHER = re.compile(r"(?<=\d)-(?=\d)")  # as in 2.31-999.25
_CURE = "Export it again as LAS 2.0"


def is_las(lines: Lines) -> bool:
    """Whether the lines open as a LAS file does, after any comments."""
    first = itertools.islice(_content(lines), 200)
    return any(re.match(r"\s*~[VWC]", line, re.I) for _, line in first)


def _content(lines: Lines, after: int = 0) -> Iterator[tuple[int, str]]:
    """The numbered lines after one, without those that are blank or comments."""
    numbered = itertools.islice(enumerate(lines(), start=1), after, None)
    return (row for row in numbered if row[1].lstrip()[:1] not in ("", "#"))


def _header(lines: Lines, place: str) -> tuple[str, int, str]:
    """The lines above the samples, without comments, and the number of the last.

    Then a hint for refusals, if an odd title may have cut the list of curves short.
    """
    header, titles, is_third = [], [], False
    filled = _content(lines)
    for number, line in itertools.islice(filled, _LONGEST_HEADER):
        title = line.strip().upper()
        is_third |= bool(re.match(r"VERS\s*\.\s*3", title))
        if is_third and re.match(r"~\w+_(DEF|DATA)", title):
            fault = "this is LAS 3.0, whose own sections cannot be read"
            raise refusal("format", place, f"{fault}. {_CURE}", number)
        if title[0] == "~":
            titles.append((title[:2], number))
        # Only a title's first letter counts. lasio takes one with a "_" for LAS 3.0.
        header.append(title[:2] + "\n" if title[0] == "~" else line)
        if title.startswith("~A"):
            return "".join(header), number, _stray_title(titles)
    within = f" of the first {_LONGEST_HEADER:,} lines" if any(filled) else ""
    version = " of this LAS 3.0" if is_third else ""
    fault = f"no ~A section{within} holds the samples{version}"
    raise refusal("format", place, f"{fault}. {_CURE}")


def _stray_title(titles: list[tuple[str, int]]) -> str:
    for (above, _), (title, number) in itertools.pairwise(titles):
        if above == "~C" and title not in ("~A", "~P", "~O"):
            return (
                f"The ~ in row {number} starts a section, and so ends the list of "
                "curves. If that line is a remark, start it with #"
            )
    return ""


def grid(lines: Lines, place: str) -> Grid:
    """A row that names the curves and their units, and then one for each depth."""
    header, last, hint = _header(lines, place)
    las = parsed(header, place)
    if not las.curves:
        fault = "no ~C section lists any curves"
        raise refusal("format", place, f"{fault}. {hint or _CURE}")
    units = [curve.unit for curve in las.curves]
    names = [re.sub(":1$", "", curve.mnemonic) for curve in las.curves]  # DT and DT:2
    start_unit = las.well["STRT"].unit if "STRT" in las.well else ""
    # The first curve is the depth, whatever it is called, unless another one says so.
    named = [i for i, n in enumerate(names) if key(n) in ("dept", "depth", "md")]
    index = named[0] if named and not units[0] else 0
    units[index] = units[index] or start_unit
    if DEPTH.unit(key(units[index])):
        names[index] = "DEPT TVD" if "tvd" in key(names[index]) else "DEPT"
    names = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=True)]
    wrapped = "WRAP" in las.version and key(str(las.version["WRAP"].value))[:1] == "y"
    notices: list[Note] = []

    def rows() -> Iterator[Row]:
        yield last, names
        data = _content(lines, last)
        yield from _samples(data, len(names), wrapped, place, notices, hint)

    def block(kept: list[int]) -> Array | None:
        return None if wrapped else _block(_content(lines, last), len(names), kept)

    return Grid(
        place, rows, notices=notices, block=block, nulls=(_number(las, "NULL"),),
        descriptions=[curve.descr for curve in las.curves],
        span=(_number(las, "STRT"), _number(las, "STOP"), start_unit), header=header,
    )  # fmt: skip


def _number(las: Any, name: str) -> float:
    try:
        return float(str(las.well[name].value).replace(",", "."))
    except (KeyError, ValueError):
        return np.nan


def parsed(header: str, place: str) -> Any:
    """The header as lasio reads it."""
    import lasio

    logger, text = logging.getLogger("lasio"), io.StringIO(header)
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        return lasio.read(text, ignore_data=True, ignore_header_errors=True)
    except Exception as error:  # lasio raises many kinds
        fault = f"the LAS header cannot be read ({type(error).__name__})"
        raise refusal("format", place, f"{fault}. {_CURE}") from error
    finally:
        logger.setLevel(level)


def _block(
    data: Iterator[tuple[int, str]], width: int, kept: list[int]
) -> Array | None:
    parts = []
    while chunk := list(itertools.islice(data, 20_000)):
        try:
            values = np.loadtxt([line for _, line in chunk], comments=None, ndmin=2)
        except ValueError:
            return None
        if values.shape != (len(chunk), width):
            return None
        parts.append(np.vstack([[number for number, _ in chunk], values.T[kept]]))
    return np.hstack(parts) if parts else None


def _samples(
    data: Iterable[tuple[int, str]],
    width: int,
    wrapped: bool,
    place: str,
    notices: list[Note],
    hint: str,
) -> Iterator[Row]:
    first, cells = 0, list[str]()
    depth_is_alone = None  # on its line, as the standard has it in a wrapped file
    for number, line in data:
        values = line.split()
        if values[0][0] == "~":
            text = f"the section that starts in row {number} is not read"
            notices.append(Note(text, "left out", [number]))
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
            fault = (
                f"the values of this depth do not match the {width} curves of the "
                f"header. {hint or 'Mend the row, or the WRAP line'}"
            )
            raise refusal("row", place, fault, first if cells or is_shifted else number)
        first, cells = first if cells else number, cells + values
        if len(cells) == width:
            yield first, cells
            cells = []
    if cells:
        text = f"the last depth, in row {first}, is cut short and left out"
        notices.append(Note(text, "left out", [first]))
