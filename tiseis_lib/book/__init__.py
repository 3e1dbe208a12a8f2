"""What a chapter's notebook needs to show figures, tables and checks.

Everything shows as plain Markdown or an image, so it reads the same in JupyterLab. A
record in each output's metadata lets the site add captions, downloads and the ledger.
``VERDICTS`` holds the five verdicts that an entry in the ledger may have.
"""

from .._io.markdown import plain
from .._ledger import VERDICTS, CheckFailed
from ._findings import Finding
from ._markdown import markdown_table
from ._named_rock import NamedRock
from ._page import Page

__all__ = [
    "VERDICTS",
    "CheckFailed",
    "Finding",
    "NamedRock",
    "Page",
    "markdown_table",
    "plain",
]
