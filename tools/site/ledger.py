"""The ledger and the errata, gathered from the executed notebooks."""

import collections
import itertools
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from tiseis_lib.book import VERDICTS, markdown_table
from tiseis_lib.catalogue import paper_of, title_of

from .chapter import Chapter, directive, erratum_label

# The sources, other than the five papers, with which an item's id may start.
_OTHER_SOURCES = {
    "sripanich-fomel-table": "Sripanich and Fomel (2015)",
    "sripanich-fomel": "Sripanich and Fomel (2016)",
    "schoenberg-helbig": "Schoenberg and Helbig (1997)",
    "crampin": "Crampin (1984)",
}
# How the rest of an id is written, where that is not as plain words.
_WRITTEN = {
    "appendix-b": "Appendix B",
    "delta": "δ",
    "delta-star": "δ*",
    "epsilon": "ε",
    "hcs1": "HCS1",
    "levin": "Levin’s",
    "poisson": "and Poisson’s ratio",
    "pp": "PP",
    "sv": "SV",
    "svsv": "SVSV",
    "table1": "Table 1,",
    "theta-ex": "θex",
    "theta-m": "θm",
    "tsvankin": "Tsvankin’s parameters",
    "xi": "ξ",
}


def _title(item: str) -> str:
    """An item's id in words, such as "Thomsen (1986): neglected terms"."""
    start = next((s for s in _OTHER_SOURCES if item.startswith(s)), None)
    source = _OTHER_SOURCES[start] if start else paper_of(item)
    if not source:
        return item.replace("-", " ").capitalize()
    if numbered := title_of(item):
        return f"{source}: {' '.join(numbered.split()[-2:])}"
    rest = re.sub(rf"^({start or 'berryman-hti|[a-z]+'})-?", "", item)
    known = "|".join(sorted(_WRITTEN, key=len, reverse=True))
    rest = re.sub(rf"\b({known})\b", lambda word: _WRITTEN[word[0]], rest)
    return f"{source}: {rest.replace('-', ' ')}" if rest else source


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
        return link(_title(name), entry, name if name in shown else "")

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
                f"({erratum_label(check['entries'][0]['item'])})=",
                f"### {check['entries'][0]['claim'].rstrip('.')}",
                check["details"],
                f"The check is in {{ref}}`{chapter.title} <{check['anchor']}>`.",
            ]
    return "\n\n".join(parts)
