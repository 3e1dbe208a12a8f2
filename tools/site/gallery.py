"""The gallery: a card for each table and figure, made from the executed notebooks."""

import itertools
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from docutils import nodes
from matplotlib.figure import Figure
from PIL import Image
from sphinx.application import Sphinx

from tiseis_lib.catalogue import Item, paper_of, paper_order, title_of

from .. import ROOT, catalogue, notebooks
from .chapter import Chapter, directive, downloads
from .explorer_links import CARD

_THUMBNAILS = ROOT / "_build" / "thumbnails"
_SIZE = (400, 400)  # pixels: twice what a card shows
_FILES = {"figure": ("png", "pdf", "csv"), "table": ("csv",), "animation": ("gif",)}


def gallery_page(chapters: Iterable[Chapter]) -> str:
    """A section for each paper, by number, and then the book's own by chapter."""
    items = [(Item(**e), c) for c in chapters for e in catalogue.entries(c)]
    items.sort(key=lambda pair: paper_order(pair[0].id))

    def section(pair: tuple[Item, Chapter]) -> str:
        item = pair[0]
        paper = paper_of(item.id) if title_of(item.id) else None
        return paper or "The book's own"

    parts = []
    for title, group in itertools.groupby(items, section):
        cards = "\n\n".join(itertools.starmap(_card, group))
        parts.append(f"## {title}\n\n{cards}")
    return "\n\n".join(parts)


def _title(item: Item, chapter: Chapter) -> str:
    """The paper's name for it, or else its chapter and section."""
    if numbered := title_of(item.id):
        return numbered
    sections = {record["name"]: record["section"] for record in chapter.shown()}
    section = sections[item.id]
    title = f"{chapter.title} · {section}" if section else chapter.title
    alike = [n for n in sections if sections[n] == section and not title_of(n)]
    return f"{title} ({alike.index(item.id) + 1})" if len(alike) > 1 else title


def _options(item: Item) -> str:
    """What `tiseis figure` lets a reader change in it."""
    names = [f"`{name}`" for name in item.parameters if name not in item.rocks[:1]]
    options = ["`--rock`"] if item.rocks else []
    if names:
        options.append(f"`--set` for {', '.join(names)}")
    return f"Takes {', and '.join(options) or 'no parameters'}"


def _card(item: Item, chapter: Chapter) -> str:
    title = _title(item, chapter)
    checks = [c for c in chapter.checks() if c["entries"][0]["item"] == item.id]
    verdicts = {c["entries"][0]["verdict"]: c["anchor"] for c in reversed(checks)}
    verdict = ", ".join(f"{{ref}}`{v} <{a}>`" for v, a in reversed(verdicts.items()))
    where = f"{{ref}}`{chapter.title} <{item.id}>`"
    picture = (
        f"[![A small picture of {title}, which leads to it]"
        f"(/{_thumbnail(item).relative_to(ROOT).as_posix()})](#{item.id})"
    )
    words = [
        item.caption,
        f"**Verdict:** {verdict}. **See it in:** {where}."
        if verdict
        else f"**See it in:** {where}.",
        directive(
            "container",
            "takeaway",
            f"{downloads(item.id, *_FILES[item.kind])} · {_options(item)}",
        ),
        f"```bash\ntiseis figure {item.id} -o figures\n```",
    ]
    body = [
        directive("container", "thumbnail", picture),
        directive("container", f"words {CARD}{item.id}", "\n\n".join(words)),
    ]
    return f"### {title}\n\n" + directive("container", "card-of", "\n\n".join(body))


def _thumbnail(item: Item) -> Path:
    """A small PNG of the figure, or of the corner of the table."""
    suffix = {"figure": "png", "table": "csv", "animation": "gif"}[item.kind]
    source = notebooks.FIGURES / f"{item.id}.{suffix}"
    path = _THUMBNAILS / f"{item.id}-small.png"
    if path.exists() and path.stat().st_mtime > source.stat().st_mtime:
        return path
    _THUMBNAILS.mkdir(exist_ok=True)
    if item.kind == "table":
        _draw_corner(pd.read_csv(source)).savefig(path, dpi=100)
        return path
    with Image.open(source) as image:
        image.seek(getattr(image, "n_frames", 1) // 2)
        small = image.convert("RGB")
    small.thumbnail(_SIZE, Image.Resampling.LANCZOS, reducing_gap=1.5)
    small.quantize(128).save(path)
    return path


def _draw_corner(table: pd.DataFrame) -> Figure:
    """The first column, and the first two of numbers, down to the sixth row."""
    numbers = [c for c in table.select_dtypes("number") if c != table.columns[0]]
    corner = table[[table.columns[0], *(numbers or table.columns[1:])[:2]]].head(6)
    figure = Figure(figsize=(4, 0.4 * len(corner) + 0.5))
    ax = figure.add_axes(
        (0.03, 0.03, 0.94, 0.94), xlim=(0, 1), ylim=(len(corner) + 1, 0)
    )
    ax.axis("off")
    ax.axhline(1, color="0.3", linewidth=1)
    for row, cells in enumerate([corner.columns, *corner.itertuples(index=False)]):
        for x, most, cell in zip((0, 0.7, 1), (14, 9, 9), cells, strict=False):
            text = (
                "–"
                if pd.isna(cell)
                else f"{cell:.4g}"
                if isinstance(cell, float)
                else str(cell)
            )
            is_math = text.count("$") == 2 and len(text.split()) == 1
            if len(text) > most and not is_math:
                text = text.replace("$", "")[: most - 1] + "…"
            ax.text(
                x, row + 0.5, text, ha="right" if x else "left", va="center", size=13
            )
    return figure


def _load_pictures_lazily(app: Sphinx, tree: nodes.document, page: str) -> None:
    for box in tree.findall(nodes.container):
        if "thumbnail" in box["classes"]:
            box.next_node(nodes.image)["loading"] = "lazy"


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the extension to Sphinx."""
    app.connect("doctree-resolved", _load_pictures_lazily)
    return {"parallel_read_safe": True}
