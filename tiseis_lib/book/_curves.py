"""The numbers behind a figure, read back from what was drawn."""

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike


def curves(figure: Figure) -> pd.DataFrame:
    """Every labelled line and set of points, one row for each point."""
    frames = []
    for panel, ax in enumerate(figure.axes, start=1):
        drawn: list[tuple[Artist, ArrayLike]] = [
            (a, a.get_xydata()) for a in ax.lines if a.get_transform() == ax.transData
        ]
        drawn += [
            (a, a.get_offsets())
            for a in ax.collections
            if isinstance(a, PathCollection)
        ]
        x_label = next(
            filter(
                None, (a.get_xlabel() for a in ax.get_shared_x_axes().get_siblings(ax))
            ),
            "",
        )
        y_label = next(
            filter(
                None, (a.get_ylabel() for a in ax.get_shared_y_axes().get_siblings(ax))
            ),
            "",
        )
        title = ax.get_title("left") or ax.get_title()
        for artist, points in drawn:
            label = str(artist.get_label())
            if label.startswith(("_child", "_nolegend")):
                continue
            x, y = np.asarray(points, dtype=float).T
            frames.append(
                pd.DataFrame(
                    {
                        "panel": f"{panel} {title}".strip(),
                        "curve": label.lstrip("_"),
                        "x_label": x_label,
                        "x": x,
                        "y_label": y_label,
                        "y": y,
                    }
                )
            )
    if not frames:
        raise ValueError("no labelled curve to save: label one, or pass data=")
    return pd.concat(frames, ignore_index=True)
