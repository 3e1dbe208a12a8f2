"""The ledger and the errata, gathered from the executed notebooks."""

import collections
import itertools
from collections.abc import Iterable
from typing import Any

import pandas as pd

from tiseis_lib.book import _markdown
from tiseis_lib.book._ledger import VERDICTS

from .chapter import Chapter, directive

_PAPERS = {  # an item starts with the short name of its paper
    "thomsen": "Thomsen (1986)",
    "berryman-hti": "Berryman, on HTI media",
    "berryman": "Berryman (2007)",
    "daley": "Daley, Krebes and Lines",
    "rommel": "Rommel",
}


def records(chapters: Iterable[Chapter]) -> list[dict[str, Any]]:
    """The content of `ledger.json`."""
    return [
        {**entry, "page": f"{chapter.name}.html#{check['anchor']}"}
        for chapter in chapters
        for check in chapter.checks()
        for entry in check["entries"]
    ]


def ledger_page(chapters: Iterable[Chapter]) -> str:
    """A count of the verdicts, and one table of all entries."""
    entries = records(chapters)
    if not entries:
        return ""
    count = collections.Counter(entry["verdict"] for entry in entries)
    summary = ", ".join(f"{count[v]} {v}" for v in VERDICTS)
    rows = pd.DataFrame(
        {
            "Item": f"{{ref}}`{e['item']} <{e['page'].partition('#')[2]}>`",
            "Claim": e["claim"].replace("|", r"\|"),
            "Verdict": e["verdict"],
            **{key.title(): e[key] for key in ("printed", "computed", "tolerance")},
        }
        for e in entries
    )
    body = _markdown.table(rows, ".6g", ["Item", "Claim"])
    table = directive(
        "table", "", body, class_="sortable ledger", widths="17 37 16 10 11 9"
    )
    return f"This build holds **{len(entries)} entries**: {summary}.\n\n{table}"


def errata_page(chapters: Iterable[Chapter]) -> str:
    """A section for each paper, with each of its corrections in full."""

    def paper(check: dict[str, Any]) -> str:
        item = check["entries"][0]["item"]
        return next(title for key, title in _PAPERS.items() if item.startswith(key))

    errata = [
        (k, chapter) for chapter in chapters for k in chapter.checks() if "details" in k
    ]
    order = list(dict.fromkeys(paper(check) for check, _ in errata))
    errata.sort(key=lambda pair: order.index(paper(pair[0])))
    parts = []
    for title, group in itertools.groupby(errata, lambda pair: paper(pair[0])):
        parts.append(f"## {title}")
        for check, chapter in group:
            parts += [
                f"### {check['entries'][0]['claim'].rstrip('.')}",
                check["details"],
                f"The check is in {{ref}}`{chapter.title} <{check['anchor']}>`.",
            ]
    return "\n\n".join(parts)
