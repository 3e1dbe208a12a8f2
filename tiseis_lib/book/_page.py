"""The one object through which a notebook shows its results."""

import base64
import io
import re
import tempfile
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.animation import Animation
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..plot import use_style
from . import _markdown
from ._curves import curves
from ._ledger import CheckFailed, Entry
from ._markdown import show


class Page:
    """A chapter's figures, tables and checks. Making one also sets the plot style.

    Parameters
    ----------
    output_dir
        Folder for each figure's PNG, PDF and CSV. With ``None`` nothing is saved.
    paper_case
        Whether the notebook's parameters are those that the text describes. If not,
        checks against the paper stand aside and say so. :meth:`verify` always runs.
    """

    def __init__(
        self, output_dir: str | Path | None = None, *, paper_case: bool = True
    ) -> None:
        self._folder = (
            None if output_dir is None else Path(str(output_dir)).expanduser()
        )
        self._paper_case = bool(paper_case)
        use_style()
        if not self._paper_case:
            show(
                "> **You have changed the parameters.** Figures and computed numbers "
                "follow them. The fixed text still describes the original case.",
                kind="aside",
            )

    def say(self, markdown: str) -> None:
        """Show a paragraph, so that the numbers in prose are computed, not typed."""
        text = textwrap.dedent(markdown).strip()
        # A true minus sign before numbers, except inside mathematics and code.
        show(
            re.sub(
                r"(\$[^$]*\$|`[^`]*`)|(?<=[\s(*])-(?=\d)", lambda m: m[1] or "−", text
            )
        )

    def figure(
        self,
        figure: Figure,
        name: str,
        *,
        caption: str,
        alt: str,
        data: pd.DataFrame | None = None,
    ) -> None:
        """Show a figure with its caption, and save it as ``name``.png, .pdf and .csv.

        ``alt`` states the finding for a reader who cannot see it. The CSV holds
        ``data``, or else every labelled line and scatter. A label that starts with
        an underscore keeps a curve in the CSV and out of the legend.
        """
        data = curves(figure) if data is None else data
        png = io.BytesIO()
        figure.savefig(png, format="png")
        if self._folder:
            self._file(name, "png").write_bytes(png.getvalue())
            figure.savefig(self._file(name, "pdf"), metadata={"CreationDate": None})
            self._save_csv(name, data)
        width = round(105 * figure.get_figwidth())
        plt.close(figure)
        self._show_image("png", png.getvalue(), name, caption, alt, width)

    def animation(
        self, animation: Animation, name: str, *, caption: str, alt: str, fps: int = 10
    ) -> None:
        """Show an animation, and save it as ``name``.gif. Print leaves it out."""
        with tempfile.TemporaryDirectory() as scratch:
            path = self._file(name, "gif") if self._folder else Path(scratch, "a.gif")
            animation.save(path, writer="pillow", fps=fps, dpi=80)
            plt.close()
            self._show_image("gif", path.read_bytes(), name, caption, alt, 480)

    def table(
        self,
        frame: pd.DataFrame,
        name: str | None = None,
        *,
        caption: str,
        formats: str | Mapping[str, str] = ".6g",
        markdown_columns: Sequence[str] = (),
        sortable: bool = False,
    ) -> None:
        """Show a table without its index and, if it has a name, save ``name``.csv.

        ``formats`` is a format such as ``".3f"``, or one for each column's name.
        Headers are Markdown. Text in cells shows literally, except in
        ``markdown_columns``. On the site, a ``sortable`` table can also be searched.
        """
        if name and self._folder:
            self._save_csv(name, frame)
        body = _markdown.table(frame, formats, markdown_columns)
        caption = " ".join(caption.split())
        show(
            f"**Table.** {caption}\n\n{body}",
            kind="table", name=name, caption=caption, body=body, sortable=sortable,
        )  # fmt: skip

    def check(
        self,
        item: str,
        claim: str | Sequence[str],
        *,
        verdict: str,
        holds: ArrayLike | None = None,
        printed: ArrayLike | None = None,
        computed: ArrayLike | None = None,
        tolerance: ArrayLike | None = None,
    ) -> None:
        """Compare a result with the paper, show it, and enter it in the ledger.

        It raises :class:`CheckFailed` unless all of ``holds`` is true and, where all
        three are given, ``computed`` is within ``tolerance`` of ``printed``. With a
        list of claims the numbers are arrays, and show as a table.

        Parameters
        ----------
        item
            The table, figure, equation or claim, such as ``"daley-fig1"``.
        verdict
            ``"reproduced"``, ``"redrawn"``, ``"reconstructed"`` or ``"qualified"``.
            For a mistake in the paper, use :meth:`erratum`.
        """
        if verdict == "corrected":
            raise ValueError("a correction needs its evidence: use Page.erratum")
        if self._stands_aside(item):
            return
        entries = _entries(item, claim, verdict, holds, printed, computed, tolerance)
        if isinstance(claim, str):
            text = entries[0].sentence()
        else:
            frame = pd.DataFrame(entries).dropna(axis=1, how="all")
            frame = frame.drop(columns=["item", "verdict"]).rename(columns=str.title)
            text = "\n\n" + _markdown.table(frame, ".6g", ["Claim"])
        text = f"**✓ {verdict.title()}** (`{item}`). {text}"
        show(text, kind="check", entries=[asdict(entry) for entry in entries])

    def erratum(
        self,
        item: str,
        claim: str,
        *,
        holds: ArrayLike,
        says: str,
        right: str,
        evidence: str,
        matters: str,
        printed: float | None = None,
        computed: float | None = None,
        tolerance: float | None = None,
    ) -> None:
        """Enter a mistake of the paper in the ledger and on the errata page.

        ``holds`` pins the right value. Where all three numbers are given,
        ``computed`` must also lie *outside* ``tolerance`` of ``printed``. The texts
        are Markdown without links: what the paper ``says``, what is ``right``, the
        ``evidence``, and whether it ``matters`` in practice.
        """
        if self._stands_aside(item):
            return
        (entry,) = _entries(
            item, claim, "corrected", holds, printed, computed, tolerance
        )
        parts = {
            "Printed:": says,
            "Right:": right,
            "Evidence:": evidence,
            "Does it matter?": matters,
        }
        details = "\n".join(
            f"- **{k}** {' '.join(v.split())}" for k, v in parts.items()
        )
        text = f"**Corrected** (`{item}`). {entry.claim.rstrip('.')}.\n\n{details}"
        show(text, kind="check", entries=[asdict(entry)], details=details)

    def verify(self, claim: str, holds: ArrayLike) -> None:
        """Check a piece of physics, which must hold whatever the parameters are."""
        claim = " ".join(claim.split()).rstrip(".")
        if not _all_true(holds):
            raise CheckFailed(f"this does not hold: {claim}")
        show(f"**✓ Verified.** {claim}.", kind="check", entries=[])

    def _stands_aside(self, item: str) -> bool:
        if not self._paper_case:
            show(
                f"*The check of `{item}` stands aside: it is for the original case.*",
                kind="aside",
            )
        return not self._paper_case

    def _file(self, name: str, suffix: str) -> Path:
        assert self._folder is not None
        self._folder.mkdir(parents=True, exist_ok=True)
        return self._folder / f"{name}.{suffix}"

    def _save_csv(self, name: str, frame: pd.DataFrame) -> None:
        def as_text(value: object) -> object:  # so that no spreadsheet runs it
            is_formula = isinstance(value, str) and re.match(r"\s*[=+\-@]", value)
            return f"'{value}" if is_formula else value

        frame.map(as_text).to_csv(
            self._file(name, "csv"),
            index=False,
            float_format="%.10g",
            encoding="utf-8-sig",
        )

    def _show_image(
        self, kind: str, image: bytes, name: str, caption: str, alt: str, width: int
    ) -> None:
        caption, alt = " ".join(caption.split()), " ".join(alt.split())
        display(
            {f"image/{kind}": base64.b64encode(image).decode(), "text/plain": alt},
            metadata={
                f"image/{kind}": {"width": width, "alt": alt},
                "tiseis": {"kind": "image"},
            },
            raw=True,
        )
        show(
            f"**Figure.** {caption}",
            kind="figure" if kind == "png" else "animation",
            name=name, caption=caption, alt=alt, width=width,
        )  # fmt: skip


def _all_true(holds: ArrayLike) -> bool:
    """Whether every comparison is true. A number or an empty array is no comparison."""
    values = np.asarray(holds)
    if values.dtype != bool or values.size == 0:
        raise ValueError(f"holds must be one or more booleans, not {holds!r:.80}")
    return bool(values.all())


def _entries(
    item: str,
    claim: str | Sequence[str],
    verdict: str,
    holds: ArrayLike | None,
    *numbers: ArrayLike | None,
) -> list[Entry]:
    """One entry for each claim, all of which hold."""
    claims = [claim] if isinstance(claim, str) else list(claim)
    columns = [
        [None] * len(claims)
        if n is None
        else np.broadcast_to(np.asarray(n, float), len(claims)).tolist()
        for n in numbers
    ]
    entries = [
        Entry(item, " ".join(text.split()), verdict, *values)
        for text, *values in zip(claims, *columns, strict=True)
    ]
    for entry in entries:
        entry.require(None if holds is None else _all_true(holds))
    return entries
