"""Index the tables and figures for `tiseis figure`: `python -m tools.catalogue`."""

import contextlib
import json
import sys
from typing import Any

from tiseis_lib.book import NamedRock
from tiseis_lib.catalogue import defaults, paper_order

from . import ROOT, notebooks
from .site.chapter import Chapter

FILE = ROOT / "notebooks" / "catalogue.json"


def entries(chapter: Chapter) -> list[dict[str, Any]]:
    """What an executed chapter shows, and on which of its parameters' rocks."""
    name = chapter.name.removeprefix("notebooks/")
    rocks = {}
    for key, value in defaults(name).items():
        with contextlib.suppress(ValueError):  # the parameter is no rock
            rocks[key] = NamedRock(value).name
    return [
        {
            "id": record["name"],
            "kind": record["kind"],
            "chapter": name,
            "rocks": [key for key, rock in rocks.items() if rock in record["rocks"]],
            "caption": record["caption"],
        }
        for record in chapter.shown()
    ]


def text() -> str:
    """The index of all the executed notebooks."""
    found = [e for name in notebooks.notebooks() for e in entries(Chapter(name))]
    found.sort(key=lambda entry: paper_order(entry["id"]))
    return json.dumps(found, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    for failed, error in notebooks.refresh(notebooks.notebooks()).items():
        sys.exit(f"{failed}.ipynb failed:\n{error}")
    FILE.write_text(text(), encoding="utf-8")
