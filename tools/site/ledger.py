"""The ledger and the errata, gathered from the executed notebooks."""

import collections
import itertools
from collections.abc import Iterable
from typing import Any

import pandas as pd

from tiseis_lib.book import VERDICTS, markdown_table
from tiseis_lib.catalogue import paper_of, title_of

from .chapter import Chapter, directive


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
    chapters = list(chapters)
    entries = records(chapters)
    shown = {record["name"] for chapter in chapters for record in chapter.shown()}

    def link(text: str, entry: dict[str, Any], target: str = "") -> str:
        return f"{{ref}}`{text} <{target or entry['page'].partition('#')[2]}>`"

    def item(entry: dict[str, Any]) -> str:
        """It leads to its table or figure if it is one, and else to the check."""
        name = entry["item"]
        return link(title_of(name) or name, entry, name if name in shown else "")

    if not entries:
        return ""
    count = collections.Counter(entry["verdict"] for entry in entries)
    summary = ", ".join(f"{count[v]} {v}" for v in VERDICTS)
    rows = pd.DataFrame(
        {
            "Item": item(e),
            "Claim": e["claim"].replace("|", r"\|"),
            "Verdict": link(e["verdict"], e),
            **{key.title(): e[key] for key in ("printed", "computed", "tolerance")},
        }
        for e in entries
    )
    body = markdown_table(rows, ".6g", ["Item", "Claim", "Verdict"])
    table = directive(
        "table", "", body, class_="sortable ledger", widths="17 37 16 10 11 9"
    )
    return f"This build holds **{len(entries)} entries**: {summary}.\n\n{table}"


def errata_page(chapters: Iterable[Chapter]) -> str:
    """A section for each paper, with each of its corrections in full."""

    def paper(check: dict[str, Any]) -> str | None:
        return paper_of(check["entries"][0]["item"])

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
