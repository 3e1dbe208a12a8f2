"""The files in which a figure, a table or an animation is saved."""

import io
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib import rc_context, rcParams
from matplotlib.animation import Animation
from matplotlib.figure import Figure

from .._io.writing import csv_text


def save_table(folder: Path, name: str, data: pd.DataFrame) -> list[Path]:
    """Write ``name``.csv, in which no spreadsheet takes text for a formula."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}.csv"
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        file.writelines(csv_text(data, digits=10))
    return [path]


def as_png(figure: Figure) -> bytes:
    """Lay the figure out, and draw it. `savefig` alone would draw it twice."""
    if engine := figure.get_layout_engine():
        own, wanted = figure.dpi, rcParams["savefig.dpi"]
        figure.set_dpi(own if wanted == "figure" else wanted)  # text's size follows it
        engine.execute(figure)
        figure.set_dpi(own)
    _save_as_laid_out(figure, png := io.BytesIO(), format="png")
    return png.getvalue()


def _save_as_laid_out(figure: Figure, file: Path | io.BytesIO, **options: Any) -> None:
    engine = figure.get_layout_engine()
    with rc_context(
        {"figure.constrained_layout.use": False, "figure.autolayout": False}
    ):
        figure.set_layout_engine(None)
        figure.savefig(file, **options)
        figure.set_layout_engine(engine)


def save_figure(
    folder: Path, name: str, figure: Figure, data: pd.DataFrame, png: bytes = b""
) -> list[Path]:
    """Write ``name``.pdf, .png and .csv. ``png`` saves drawing the figure again."""
    table = save_table(folder, name, data)
    pdf, image = folder / f"{name}.pdf", folder / f"{name}.png"
    image.write_bytes(png or as_png(figure))
    _save_as_laid_out(figure, pdf, metadata={"CreationDate": None})
    return [pdf, image, *table]


def save_animation(
    folder: Path, name: str, animation: Animation, fps: int
) -> list[Path]:
    """Write ``name``.gif."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}.gif"
    animation.save(path, writer="pillow", fps=fps, dpi=80)
    return [path]
