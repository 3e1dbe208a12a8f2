"""Put each submitted file together with what the platform says of it."""

import functools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from .answers import own_text
from .notebook import Stamp
from .platforms import Origin, Record
from .problems import assignments
from .roster import Roster
from .submissions import Submission


@dataclass(frozen=True, eq=False)
class Sent:
    """A file, with the platform's word on it and the students whose id it carries."""

    submission: Submission
    origin: Origin
    stamped: frozenset[str]
    classmates: frozenset[str] = frozenset()  # whose ids it carries as well
    purposes: tuple[str, ...] = ()  # the assignments that its download seems to be for

    @property
    def file(self) -> str:
        return self.submission.file

    @property
    def stamp(self) -> Stamp:
        assert self.submission.stamp
        return self.submission.stamp

    @property
    def others(self) -> list[str]:
        """What else its download seems to be for."""
        return [name for name in self.purposes if name != self.stamp.assignment]

    @property
    def came_along(self) -> bool:
        """Whether its download seems to be for other assignments alone."""
        return bool(self.purposes) and self.stamp.assignment not in self.purposes

    def is_on_time(self, due: Mapping[str, datetime]) -> bool:
        """By Canvas, whose word is no use if it may be about a later due date."""
        own, order = self.stamp.assignment, list(assignments())
        return self.origin.is_late is False and all(
            due[name] <= due[own]
            if name in due and own in due
            else order.index(name) < order.index(own)
            for name in self.others
        )

    @functools.cached_property
    def work(self) -> str:
        """What its cells hold, or nothing if they are as they were handed out."""
        cells = self.submission.cells
        if not any(own_text(self.stamp.assignment, cell).strip() for cell in cells):
            return ""
        texts = (cell.text.strip() + "".join(cell.images) for cell in cells)
        return "\0".join(filter(None, texts))


def _purposes(files: Sequence[Sent]) -> dict[str, tuple[str, ...]]:
    """Each download's most worked assignment, and any with over half its senders."""
    senders = defaultdict[str, defaultdict[str, set[str]]](lambda: defaultdict(set))
    for sent in (sent for sent in files if sent.origin.platform):
        senders[sent.origin.download][sent.stamp.assignment].add(sent.origin.id)
    return {
        download: tuple(n for n in own if 2 * len(own[n]) > max(map(len, own.values())))
        for download, own in senders.items()
    }


def _is_spare(sent: Sent, worked: Sequence[Sent]) -> bool:
    """Whether this is an untouched notebook that came in a folder with real work."""
    if sent.submission.fault or sent.work:
        return False
    if not sent.origin.platform:
        is_unused = all(s.stamp.assignment != sent.stamp.assignment for s in worked)
        return is_unused and any(s.stamped == sent.stamped for s in worked)
    sender = sent.origin.download, sent.origin.id
    own = [s.stamped for s in worked if (s.origin.download, s.origin.id) == sender]
    return bool(own) and (sent.came_along or sent.stamped not in own)


def trace(files: Sequence[Submission], record: Record, roster: Roster) -> list[Sent]:
    """Each file with its origin, but for the record's tables and spare blanks.

    A student who zips their whole folder sends other weeks' notebooks too.
    """
    found = []
    for one in (file for file in files if file.file not in record.tables):
        origin, stamped = record.origin(one), frozenset[str]()
        if one.stamp:
            stamped |= roster.with_id(one.stamp.student) or {one.stamp.student}
        others = frozenset(i for i in one.ids if not stamped & {i, *roster.with_id(i)})
        found.append(Sent(one, origin, stamped & origin.students or stamped, others))
    worked = [sent for sent in found if sent.stamped and sent.work]
    purposes = _purposes(worked)
    found = [replace(s, purposes=purposes.get(s.origin.download, ())) for s in found]
    return [sent for sent in found if not _is_spare(sent, worked)]
