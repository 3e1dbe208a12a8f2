"""The one table reader: from a file to columns of text, or of numbers in SI units."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array, choose
from .._notes import Note, argument
from . import numerals
from .columns import Chosen, Columns, as_list
from .files import File
from .headers import Column, Layout
from .units import FOOT, FRACTION, PERCENT, Unit, chosen_units
from .words import Watch, counted, key, quoted

Plausible = Callable[[Array], bool]

_NULL = -999.25
# What a null becomes in a change of unit, or between slowness and speed.
_CONVERTED_NULLS = np.r_[
    _NULL * np.array([FOOT, 1 / FOOT, 1e3, 1e-3]),
    np.array([1e6, 1e6 * FOOT, 1e3, 1e3 * FOOT]) / _NULL,
]
_UNSIGNED_NULLS = 999.25, 999, 999.9, 999.99, 9999, 9999.25, 9999.9, 9999.99


@dataclass(frozen=True)
class _Reading:
    unit: Unit
    thousands: str  # the mark that separates them, if any does
    values: Array


class Table(Columns):
    """A file's columns, and their numbers."""

    def __init__(
        self,
        file: File,
        layout: Layout,
        sheet: str | int | None,
        unit: str | Iterable[str],
        column: Chosen,
        decimal: str | None,
        watch: Watch,
        also: Sequence[str] = (),
    ) -> None:
        self.units, self._decimal = chosen_units(as_list(unit)), decimal or ""
        choose("decimal mark", "." if decimal is None else decimal, (".", ","))
        super().__init__(file, layout, sheet, column, watch, also)
        # Where the format itself marks the cells, as in xlsx, a point is decimal.
        self._sure_mark = decimal or ("" if self.grid.delimiter else ".")
        self.unit_of: dict[Column, Unit] = {}
        self.guessed: set[Column] = set()  # those whose unit nobody named
        self._thousands: set[str] = set()  # marks found to separate thousands
        self._cell_errors: dict[Column, Array] = {}  # after ±, until they are asked for

    def peek(self, column: Column) -> Array:
        """The numbers as typed, with NaN for a null, and without a notice."""
        values = self._body.parse(column.index).values
        return np.where(np.isin(values, self.grid.nulls), np.nan, values)

    def labels(self, column: Column) -> list[str]:
        """The cells, with each number spelled one way, and "NA" for a missing one.

        A number such as 1,000 stays as typed if the file leaves its mark in doubt.
        """
        cells, found = self.text(column), self._parse(column)
        readings = found.readings()
        shown = self._thousands if len(self._thousands) == 1 else {""}
        mark = self._thousands_mark() or min(shown)
        values = readings.get(mark, found.values)
        doubtful = set() if mark else set().union(*found.two_ways.values())
        labels = []
        for i, (cell, value) in enumerate(zip(cells, values, strict=True)):
            if cell and (numerals.is_missing(cell) or value == _NULL):
                cell = "NA"
            elif np.isfinite(value) and not re.match(r"0\d|.*_", cell):
                as_typed = i in found.suffixes or i in doubtful
                cell = cell if as_typed else f"{value + 0:.15g}"
            labels.append(cell)
        return labels

    def values(self, role: str, *, like: str = "") -> Array:
        """The numbers of the best column with a role, or NaN if there is none."""
        column = self.one(role)
        if column is None:
            return np.full(self.rows.size, np.nan)
        return self.numbers(column, like=self.one(like) if like else None)

    def errors(self, column: Column | None, of: Column | None, values: Array) -> Array:
        """Standard errors of `values`: those after a ± in `of`, or else in `column`.

        They are in percent, or else in the unit of `of`.
        """
        beside = np.full(self.rows.size, np.nan)
        if column is not None and of in self.unit_of:
            beside = self.numbers(column, like=of, whole=values)
        if of not in self._cell_errors:
            return beside
        own = self._cell_errors.pop(of)
        self.remark(of, "assumed", "the number after ± is read as one standard error")
        if column and (differs := abs(own - beside) > 0.05 * own).any():
            self.remark(column, "conflict", "the error after ± counts instead", differs)
        return np.where(np.isnan(own), beside, own)

    def numbers(
        self,
        column: Column,
        *,
        like: Column | None = None,
        plausible: Plausible | None = None,
        whole: Array | float = np.nan,
    ) -> Array:
        """The column in SI units, with NaN for what is missing or impossible.

        If no unit is named, it is that of the column `like` where that is possible,
        or else the only one that gives `plausible` or usual values. A percentage is
        one of `whole`, which only a column of errors has.
        """
        quantity, found = column.quantity, self._parse(column)
        assert quantity is not None
        self._used.add(column)
        own, errors = self._units_in_cells(column, found, bool(np.ndim(whole)))
        self._mask_nulls(column, found)
        if np.isnan(found.values).all():
            return found.values

        def convert(unit: Unit, raw: Array) -> Array:
            wholes = np.broadcast_to(whole, raw.shape)
            values = unit.to_si(raw) * (wholes if unit.relative else 1)
            for i, other in own.items():
                values[i] = other.to_si(raw[i]) * (wholes[i] if other.relative else 1)
            return values

        def readings(units: Iterable[Unit]) -> list[_Reading]:
            """In each unit, the readings with the fewest faults, if half are sound."""
            kept = []
            for unit in units:
                typed = found.readings().items()
                rivals = [_Reading(unit, mark, convert(unit, v)) for mark, v in typed]
                faults = [quantity.forbids(r.values).sum() for r in rivals]
                most = min(*faults, np.sum(~np.isnan(found.values)) / 2)
                kept += [r for r, n in zip(rivals, faults, strict=True) if n <= most]
            return kept

        stated = column.unit or next(iter(own.values()), None)
        best = self._choose(column, stated, like, plausible, readings, found.values)
        self.unit_of[column] = best.unit
        if best.thousands:
            self._thousands.add(best.thousands)
            self.remark(
                column, "assumed", f"'{best.thousands}' is read as parting thousands"
            )
        impossible = quantity.forbids(best.values)
        self._mask(column, best.values, impossible, "impossible value", found.values)
        if errors:
            sd = errors.readings().get(best.thousands, errors.values)
            self._mask(column, sd, sd <= 0, "impossible error", sd)
            for i in found.errors:
                said = errors.suffixes.get(i, "")
                unit = quantity.unit(key(said)) or own.get(i) or best.unit
                is_share = said == "%" and unit is not PERCENT
                sd[i] *= abs(best.values[i]) / 100 if is_share else unit.size
            self._cell_errors[column] = sd
        return best.values

    def _units_in_cells(
        self, column: Column, found: numerals.Numerals, is_error: bool
    ) -> tuple[dict[int, Unit], numerals.Numerals | None]:
        """The units that cells name, and their errors. Any other text is refused."""
        assert column.quantity is not None
        named, errors, bad = dict(found.suffixes), None, list(found.unreadable)
        if not is_error:
            bad += found.bare_errors
        if found.errors:
            cells = [found.errors.get(i, "") for i in range(self.rows.size)]
            errors = numerals.parse(cells, self._sure_mark)
            bad += [i for i in found.errors if not np.isfinite(errors.values[i])]
            for i, text in errors.suffixes.items():  # as in 3.42 ± 0.02 km/s
                if column.quantity.unit(key(text)):
                    named.setdefault(i, text)
                elif text != "%":
                    bad.append(i)
        units = {i: column.quantity.unit(key(text)) for i, text in named.items()}
        if bad := bad + [i for i, unit in units.items() if not unit]:
            cells = self._body.cells(column.index)
            if bad := [i for i in bad if not column.is_word(cells[i])]:
                fault = f"{quoted(cells[min(bad)])} is not a number"
                cure = "Correct it, or leave the cell blank"
                raise self.refuse("value", f"{fault}. {cure}", column, min(bad))
        return {i: unit for i, unit in units.items() if unit}, errors

    def finish(self) -> tuple[Note, ...]:
        """All the notices, with a last word on what was not used."""
        for column in self._cell_errors:
            self.remark(column, "unused", "the errors after ± are not used")
        super().finish()
        for unit in self.units:
            if unit not in self.unit_of.values():
                self.notice(
                    "unit",
                    f"{argument('unit', unit.name)} fits no column, and is ignored",
                )
        return tuple(self.notices)

    def _parse(self, column: Column) -> numerals.Numerals:
        return self._body.parse(column.index, self._sure_mark)

    def _thousands_mark(self) -> str | None:
        """The mark between thousands, by the rest of the file. None if unclear."""
        marks = set(self._decimal)
        if not marks:
            for index in self._body.chunks:
                marks |= numerals.decimal_marks(self._body.cells(index, chunks=1))
        if not marks and self.grid.delimiter == ",":
            return ","
        return {".": ",", ",": "."}[marks.pop()] if len(marks) == 1 else None

    def _mask(
        self, column: Column, values: Array, bad: NDArray, kind: str, shown: Array
    ) -> None:
        if bad.any():
            text = f"{counted(bad.sum(), kind)} masked"
            if np.isfinite(example := shown[bad][0]):
                text += f", such as {example:.9g}"
            self.remark(column, "masked", text, bad)
            values[bad] = np.nan

    def _mask_nulls(self, column: Column, found: numerals.Numerals) -> None:
        assert column.quantity is not None
        raw, signed = found.values, column.quantity.possible[0] < 0
        if found.failed:
            what = counted(len(found.failed), "error mark")
            self.remark(column, "masked", f"{what} masked", found.failed)
        # A depth of 999.25 or 0 is a depth, even if the header makes that the null.
        nulls = [n for n in (_NULL, *self.grid.nulls) if n < 0 or not signed]
        self._mask(column, raw, np.isin(raw, nulls), "null", raw)
        if not signed:
            near = [np.isclose(raw, null, rtol=1e-3) for null in _CONVERTED_NULLS]
            self._mask(column, raw, np.any(near, axis=0), "converted null", raw)
            low = raw < 0 if column.quantity.allows(np.zeros(())) else raw <= 0
            self._mask(column, raw, low, "zero or negative value", raw)
            # A null that has lost its sign stands far from all the other values.
            nines = np.isin(raw, _UNSIGNED_NULLS)
            nines &= not column.quantity.may_be_zero  # a model's values are typed
            if nines.any() and (others := raw[~nines & ~np.isnan(raw)]).size > 2:
                low, high = np.quantile(others, [0.02, 0.98])
                far = (raw < low / 1.3) | (raw > high * 1.3)
                self._mask(column, raw, nines & far, "null", raw)
        self._mask(column, raw, np.isinf(raw), "infinite value", raw)

    def _choose(
        self,
        column: Column,
        stated: Unit | None,
        like: Column | None,
        plausible: Plausible | None,
        readings: Callable[[Iterable[Unit]], list[_Reading]],
        raw: Array,
    ) -> _Reading:
        """The one unit and style of number that the column can have."""
        quantity = column.quantity
        assert quantity is not None
        first = int(np.argmax(~np.isnan(raw)))
        flagged = [
            unit
            for unit in self.units
            if unit in quantity.units
            and not (stated and (stated.relative or unit.slowness != stated.slowness))
        ]
        # While some columns of the kind name no unit, the user's is meant for those.
        kinds = [c.quantity for c in self.columns if c.unit is None and c.quantity]
        for_others = any(k.guessed and k.name == quantity.name for k in kinds)
        declared = flagged
        if stated:
            declared = [stated, *flagged] if for_others else [*flagged, stated]
        for unit in declared:
            if options := readings([unit]):
                if stated and unit != stated:
                    self.remark(
                        column, "unit", f"read as {argument('unit', unit.name)} says"
                    )
                elif not stated and like and like.unit not in (None, unit):
                    text = f"read as {unit.name}, unlike {quoted(like.header)}"
                    self.remark(column, "unit", text)
                if plausible and len(options) > 1:
                    options = [r for r in options if plausible(r.values)] or options
                return self._settle(column, options)
        names = ", ".join(unit.name for unit in quantity.units if not unit.relative)
        cure = (
            f"Name the unit in the header, or with {argument('unit')}: one of {names}"
        )
        if declared:
            bad = quantity.forbids(declared[0].to_si(raw))
            first = int(np.argmax(bad)) if bad.any() else first
            fault = f"{raw[first]:g} {declared[0].name} is no possible {quantity.name}"
            raise self.refuse("unit", f"{fault}. {cure}", column, first)
        if column.strange:
            raise self.refuse(
                "unit", f"{quoted(column.strange)} is no unit. {cure}", column
            )

        sibling = quantity.like(self.unit_of.get(like)) if like else None
        # Beside an ε that is marked as a percentage, an unmarked 0.1 is a fraction.
        is_small = like not in self.guessed and np.nanmax(abs(raw)) <= 1
        follows = sibling in quantity.units and not (sibling is PERCENT and is_small)
        options = readings([sibling] if sibling and follows else [])
        self.guessed.add(column)
        options = [r for r in options if not plausible or plausible(r.values)]
        why = f"like {quoted(like.header)}" if options and like else "by its size"
        if not options:
            options = readings(quantity.units[: quantity.guessed])
            test = plausible or quantity.is_usual
            options = [r for r in options if test(r.values)] or options
            options = [r for r in options if r.unit is FRACTION] or options
        if not options:
            fault = f"no unit is named, and {raw[first]:g} suggests none"
            raise self.refuse("unit", f"{fault}. {cure}", column, first)
        best = self._settle(column, options)
        if best.unit is not FRACTION or sibling is PERCENT:
            text = f"no unit is named, so it is read as {best.unit.name}, {why}"
            self.remark(column, "assumed", text)
        return best

    def _settle(self, column: Column, options: list[_Reading]) -> _Reading:
        """The reading, if the options agree or the file's own style picks one."""

        def agree(rivals: list[_Reading]) -> bool:
            return bool(rivals) and all(
                np.allclose(r.values, rivals[0].values, equal_nan=True) for r in rivals
            )

        if agree(options):  # a density of 3.355 is in g/cm³, rather than thousands
            return min(options, key=lambda r: r.thousands == ".")
        mark = self._thousands_mark()
        styles = {r.thousands for r in options}
        if mark is None and styles <= {"", "."} and self.grid.delimiter != ";":
            mark = ","
        if mark and len(styles) > 1:
            options = [
                r for r in options if r.thousands == (mark if mark in styles else "")
            ]
        if agree(options):
            return options[0]
        units = list(dict.fromkeys(r.unit.name for r in options))
        if len(units) > 1:
            cures = " or ".join(argument("unit", unit) for unit in units)
            fault = f"no unit is named, and {' and '.join(units)} are possible"
            raise self.refuse(
                "unit", f"{fault}. Name it in the header, or give {cures}", column
            )
        index = min(set().union(*self._parse(column).two_ways.values()))
        cell = quoted(self._body.cells(column.index)[index])
        cures = " or ".join(argument("decimal", mark) for mark in ".,")
        fault = (
            f"the mark in {cell} may be decimal, or may part thousands. Give {cures}"
        )
        raise self.refuse("value", fault, column, index)
