"""Curves as LAS 2.0, which lasio writes. The standard asks for ASCII and CR LF."""

import contextlib
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._base.inputs import Array
from .las import parsed
from .words import clean

Curve = tuple[str, str, int, Array]  # its unit, description, decimals and values

_OF_THE_SAMPLES = ("STRT", "STOP", "STEP", "NULL")
_ACCENTS = dict.fromkeys(map(chr, range(0x300, 0x370)), "")
_IN_ASCII = str.maketrans({"μ": "u", "°": "deg", "\t": " ", **_ACCENTS})


def las_text(
    depth: Array,
    unit: str,
    curves: Mapping[str, Curve],
    header: str,
    remarks: Iterable[str],
) -> str:
    """A file with the well and the parameters of `header`, if that is not empty.

    The depths only rise or only fall, and are in `unit`, which is "m" or "ft".
    """
    import lasio

    las, spelling = lasio.LASFile(), unit.upper()
    if header:
        old = parsed(header, "the input")
        own = [
            item for item in old.well if item.original_mnemonic not in _OF_THE_SAMPLES
        ]
        named = {item.original_mnemonic for item in own}
        usual = [item for item in las.well if item.mnemonic not in named]
        # The standard asks for these lines even if they are blank.
        items = [*usual[:4], *(_as_typed(item, header) for item in own), *usual[4:]]
        if "VERS" in old.version and str(old.version["VERS"].value).startswith("1"):
            # LAS 1.2 has the value after the first colon, and lasio cuts at the last.
            for item in own:
                item.descr, _, start = item.descr.partition(":")
                item.value = f"{start.strip()}:{item.value}" if start else item.value
        las.well = lasio.SectionItems(items)
        las.params = lasio.SectionItems(_as_typed(item, header) for item in old.params)
        if unit == "ft" and "F" in (curve.unit.upper() for curve in old.curves[:1]):
            spelling = "F"
    las.well["NULL"].value = -999.25
    del las.version["DLM"]  # of LAS 3.0
    las.append_curve("DEPT", depth, unit=spelling, descr="Depth")
    for name, (own_unit, description, decimals, values) in curves.items():
        las.append_curve(name, values.round(decimals) + 0, own_unit, description)
    las.other = "\n".join(f"- {clean(remark)}" for remark in remarks)
    places, step = _spacing(depth)
    formats = {i: f"%.{curve[2]}f" for i, curve in enumerate(curves.values(), start=1)}
    ends = {"STRT": depth[0], "STOP": depth[-1], "STEP": step}
    las.write(
        text := io.StringIO(), version=2.0, wrap=False, fmt=f"%.{places}f",
        column_fmt=formats, **{name: f"{z:.{places}f}" for name, z in ends.items()},
    )  # fmt: skip
    return _ascii(text.getvalue()).replace("\n", "\r\n")


def _spacing(depth: Array) -> tuple[int, float]:
    """The decimals that keep every depth, and the step: exact as written, or else 0."""
    places = next(
        (n for n in range(5, 9) if abs(depth.round(n) - depth).max() < 1e-10), 9
    )
    steps = np.diff(np.rint(depth * 10**places))
    return places, 0 if np.ptp(steps) else steps[0] / 10**places


def _ascii(text: str) -> str:
    """The text without its accents. Any other letter past ASCII becomes its escape."""
    letters = unicodedata.normalize("NFKD", text).translate(_IN_ASCII)
    return letters.encode("ascii", "backslashreplace").decode()


def _as_typed(item: Any, header: str) -> Any:
    """The item with its own text: lasio makes a well 007 into 7, and a blank into 0."""
    if isinstance(item.value, str):
        item.value = item.value or " "
        return item
    name = re.escape(item.original_mnemonic)
    for line in re.findall(rf"^\s*{name}\s*\.\S*(.*)", header, re.M | re.I):
        for text in line.split(":"):
            with contextlib.suppress(ValueError):
                if float(text.replace(",", ".")) == item.value:
                    item.value = text.strip()
    return item
