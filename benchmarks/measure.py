"""Ratios of time and memory, with both sides measured in one run."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Job = Callable[[], Any]


@dataclass(frozen=True)
class Row:
    """One line of the table: our cost over theirs, and the most that it should be."""

    work: str
    against: str
    ratio: float
    target: float

    def markdown(self) -> str:
        """The row of a Markdown table."""
        ratio = f"{self.ratio:.2g}" if self.ratio < 10 else f"{self.ratio:.0f}"
        return f"| {self.work} | {self.against} | {ratio} |"


def seconds(job: Job) -> float:
    """Wall time of one call."""
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def time_ratio(ours: Job, theirs: Job, repeats: int = 15) -> float:
    """Best time over best time. The two take turns, so that drift hits both alike."""
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(repeats)]
    return min(a for a, _ in pairs) / min(b for _, b in pairs)


def peak_bytes(job: Job) -> int:
    """The most memory that a call holds at once, its result included."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
