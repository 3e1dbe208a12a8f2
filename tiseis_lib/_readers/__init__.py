"""From a user's file to a table of results.

``files``, ``workbook`` and ``las`` turn a file into rows of text, ``scan`` finds the
table among them, and ``table`` reads its columns. ``rocks``, ``lab``, ``log`` and
``picks`` each say which columns they know, and what follows from them.
"""

from .examples import example_file
from .lab import LabReport, read_lab
from .log import LogReport, read_log
from .picks import PicksReport, read_picks
from .report import Report
from .rocks import RockReport, describe_rocks, read_rocks

__all__ = [
    "LabReport",
    "LogReport",
    "PicksReport",
    "Report",
    "RockReport",
    "describe_rocks",
    "example_file",
    "read_lab",
    "read_log",
    "read_picks",
    "read_rocks",
]
