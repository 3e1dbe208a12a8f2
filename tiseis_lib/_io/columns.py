"""A file's columns as text, and all that there is to say of them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .._notes import Note, argument
from . import scan
from .body import read_body
from .files import File
from .header_rows import spread
from .headers import Column, Layout, is_called, place_of, recognized
from .words import Watch, clean, in_rows, key, listed, quoted, refusal

# For each name, the headers or the places of the columns to read as that.
Chosen = Mapping[str, str | int | Sequence[str | int]] | None


def as_list(names: str | int | Iterable[str | int]) -> list[str]:
    """One name or several, as a list."""
    return list(map(str, [names] if isinstance(names, str | int) else names))


class Columns:
    """A file's table. `notices` gathers all that was assumed or left out."""

    def __init__(
        self,
        file: File,
        layout: Layout,
        sheet: str | int | None,
        column: Chosen,
        watch: Watch,
        also: Sequence[str],
    ) -> None:
        layout = replace(layout, chosen=_chosen_columns(column, layout))
        groups = scan.grids(file, None if sheet is None else str(sheet))
        self.grid, header = scan.find_header(groups, layout)
        idle = layout.idle(header.columns)
        columns = [
            Column(c.header, c.index) if c in idle else c for c in header.columns
        ]
        self._header = replace(header, columns=columns)
        self.columns, self.roles = self._header.columns, self._header.roles
        kept = [self.called(name) for name in also]
        for wanted, _ in layout.chosen:
            self.called(wanted)  # which refuses a header that the file lacks
        self._body = read_body(self.grid, self._header, layout, kept, watch)
        self.stem = clean(Path(file).stem) if file != "-" else "input"
        self.rows = np.array(self._body.rows)
        self.titles = " ".join(" ".join(row) for row in self._header.titles)
        self.notices = list(dict.fromkeys(self.grid.notices))
        self._used: set[Column] = set()
        self._remarks: dict[str, tuple[int, list[str]]] = {}
        for c in self.columns:
            if c.strange and not c.role:
                self.remark(c, "meaning", f"passed over, as it is {quoted(c.strange)}")

    def refuse(
        self,
        kind: str,
        fault: str,
        column: Column | None = None,
        index: int | None = None,
    ) -> ValueError:
        """An error that names the file and, for a column, the row and the column."""
        if column is None:
            return refusal(kind, self.grid.place, fault)
        row = self._header.row if index is None else self.rows[index]
        where = f"{self.grid.place}, row {row}, column {quoted(column.header)}"
        return ValueError(Note(f"{where}: {fault}", kind, [row]))

    def note(self, kind: str, text: str, which: ArrayLike = ()) -> Note:
        """A note on some data rows, which it names as the file numbers them."""
        rows = self.rows[np.asarray(which)].tolist() if np.size(which) else []
        return Note(f"{text} ({in_rows(rows)})" if rows else text, kind, rows)

    def notice(self, kind: str, text: str, which: ArrayLike | None = None) -> None:
        """Add a notice, unless it is about some rows and there are none."""
        note = self.note(kind, text, () if which is None else which)
        if which is None or note.rows:
            self.notices.append(note)

    def remark(
        self, column: Column, kind: str, text: str, which: ArrayLike = ()
    ) -> None:
        """Add a notice, or add the column to an earlier one with the same words."""
        note = self.note(kind, text, which)
        at, headers = self._remarks.setdefault(note, (len(self.notices), []))
        headers.append(quoted(column.header))
        label = f"{'columns' if len(headers) > 1 else 'column'} {listed(headers, 12)}"
        self.notices[at : at + 1] = [Note(f"{label}: {note}", kind, note.rows)]

    def headers(self) -> str:
        """All the headers, for a message."""
        return listed([quoted(c.header) for c in self.columns if c.header], 40)

    def called(self, wanted: str) -> Column:
        """The column that the user names, or gives by its place."""
        for column in self.columns:
            if is_called(column.header, wanted):
                return column
        if (place := place_of(wanted)) is not None and place < len(self.columns):
            return self.columns[place]
        fault = f"no column is named {quoted(wanted)}. Choose from {self.headers()}"
        raise self.refuse("argument", fault)

    def all(self, role: str) -> list[Column]:
        """The columns with a role: the best named first, and predictions last."""
        titles = self._header.titles[-1] if self._header.titles else []
        above = spread(titles, len(self.columns))
        modelled = re.compile("predict|model|calculat|comput|fitted", re.I).search
        return sorted(
            (column for column in self.columns if column.role == role),
            key=lambda c: (bool(c.strange), c.rank, bool(modelled(above[c.index]))),
        )

    def unnamed(self) -> list[Column]:
        """The columns that have no role, and that the user has not hidden."""
        return [c for c in self.columns if not c.role and c.rank >= 0]

    def one(self, role: str) -> Column | None:
        """The best column with a role, if there is any."""
        return next(iter(self.all(role)), None)

    def text(self, column: Column, *, used: bool = True) -> list[str]:
        """The column's cells. One that is only looked at is not `used`."""
        if used:
            self._used.add(column)
        cells = self._body.cells(column.index)
        cleaned = {cell: clean(cell) for cell in set(cells)}
        return [cleaned[cell] for cell in cells]

    def finish(self) -> tuple[Note, ...]:
        """All the notices, with a last word on the columns that were not used."""
        taken = {(c.role, c.name, c.rank): c for c in self._used if c.role}
        spare = [c for c in self.columns if c.header and c not in self._used]
        repeats = [c for c in spare if (c.role, c.name, c.rank) in taken]
        # A repeat under another header, such as "Vp0 sat", is also known by its name.
        copies = [
            c
            for c in repeats
            if key(c.header) == key(taken[c.role, c.name, c.rank].header)
        ]
        if repeats:
            firsts = {taken[c.role, c.name, c.rank] for c in repeats}
            ordered = sorted(firsts, key=lambda column: column.index)
            self.notice(
                "unused",
                f"repeated columns: {listed([quoted(c.header) for c in ordered])} are "
                f"read from columns {listed([c.index + 1 for c in ordered])}, and "
                f"their repeats in {listed([c.index + 1 for c in repeats])} are not",
            )
        if others := [quoted(c.header) for c in spare if c not in copies]:
            self.notice("unused", f"columns not used: {listed(others, 12)}")
        return tuple(self.notices)


def _chosen_columns(column: Chosen, layout: Layout) -> tuple[tuple[str, str], ...]:
    """Each header that the user names, and the name to read it as."""
    chosen = {}
    for name, headers in (column or {}).items():
        if name != "ignore" and not recognized(name, layout).role:
            fault = f"this kind of table has {layout.needs}. 'ignore' hides a column"
            raise refusal(
                "argument", f"{argument('column')} does not know {name!r}", fault
            )
        chosen.update(dict.fromkeys(as_list(headers), "" if name == "ignore" else name))
    return tuple(chosen.items())
