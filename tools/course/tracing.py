"""Put each submitted file together with what the platform says of it."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .answers import own_text
from .notebook import Stamp
from .platforms import Origin, Record
from .problems import ASSIGNMENTS
from .roster import Roster
from .submissions import Submission


@dataclass(frozen=True, eq=False)
class Sent:
    """A file, with the platform's word on it and the students whose id it carries."""

    submission: Submission
    origin: Origin
    stamped: frozenset[str]
    came_with: str = ""  # the assignment that its download is for, if that is another

    @property
    def file(self) -> str:
        return self.submission.file

    @property
    def stamp(self) -> Stamp:
        assert self.submission.stamp
        return self.submission.stamp

    @functools.cached_property
    def work(self) -> str:
        """What its cells hold, or nothing if they are as they were handed out."""
        cells = self.submission.cells
        if not any(own_text(self.stamp.assignment, cell).strip() for cell in cells):
            return ""
        texts = (cell.text.strip() + "".join(cell.images) for cell in cells)
        return "\0".join(filter(None, texts))


def _purposes(files: Sequence[Sent]) -> dict[str, str]:
    """What each download is for: the assignment that most of its senders worked on.

    Of those that tie, it is the last, since students send their old work along.
    """
    senders = defaultdict[str, defaultdict[str, set[str]]](lambda: defaultdict(set))
    for sent in files:
        if sent.origin.platform and sent.stamped and sent.work:
            senders[sent.origin.download][sent.stamp.assignment].add(sent.origin.id)
    names = list(ASSIGNMENTS)[::-1]
    return {
        download: max(names, key={name: len(own[name]) for name in names}.__getitem__)
        for download, own in senders.items()
    }


def trace(files: Sequence[Submission], record: Record, roster: Roster) -> list[Sent]:
    """Each file with its origin, but for the record's tables and spare blanks.

    A student who zips their whole folder sends other weeks' notebooks too.
    """
    found = []
    for one in (file for file in files if file.file not in record.tables):
        origin, stamped = record.origin(one), frozenset[str]()
        if one.stamp:
            stamped |= roster.with_id(one.stamp.student) or {one.stamp.student}
        found.append(Sent(one, origin, stamped & origin.students or stamped))
    purposes, traced = _purposes(found), []
    busy = {(s.origin.download, s.origin.id) for s in found if s.stamped and s.work}
    for sent in found:
        purpose = sent.origin.platform and purposes.get(sent.origin.download)
        sender = sent.origin.download, sent.origin.id
        if not (purpose and sent.stamped) or purpose == sent.stamp.assignment:
            traced.append(sent)
        elif sent.work or sent.submission.fault or sender not in busy:
            origin = replace(sent.origin, is_late=None)  # that is not about this one
            traced.append(replace(sent, origin=origin, came_with=purpose))
    return traced
