"""The one object through which a notebook shows its results."""

import base64
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import display
from matplotlib.animation import Animation
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .._base.inputs import finite, refuse
from .._io.markdown import plain, unescaped
from .._ledger import CheckFailed, all_true, erratum_details, make_entries
from ..plot import use_style
from . import _files, _markdown
from ._curves import curves, has_content, tidy_gaps
from ._findings import Finding, Text, Writer
from ._markdown import handed_over, listener, show
from ._named_rock import NamedRock, lacking

_NEEDS = {"δ": "exact P and SV waves", "γ": "SH waves"}
_ASSUMED = {"rho": "density", "delta": "δ", "gamma": "γ"}


class Page:
    """A chapter's figures, tables and checks. Making one also sets the plot style.

    Figures, tables and printed numbers follow the reader's parameters. A paragraph
    that is written for the book's case goes under ``if original:``, where ``original``
    is what the chapter gave as ``paper_case``. No text shows NaN: the word "undefined"
    takes its place or, if a rock lacks δ or γ, the text is left out. A text may be
    given in several parts, each a string or a :class:`Finding`.

    Parameters
    ----------
    output_dir
        Folder for each figure's PNG, PDF and CSV. With ``None`` nothing is saved.
    paper_case
        Whether the notebook's parameters are those that the text describes. If so,
        every check must hold. If not, checks against the paper are skipped and say
        so. :meth:`verify` runs in both cases.
    rocks
        The rocks among the parameters. The page says what each lacks.

    See Also
    --------
    Finding : A statement that is shown only where it holds.
    NamedRock : The rock of a notebook's parameter.
    plain : Escapes a name from a file for Markdown.

    Examples
    --------
    >>> from tiseis_lib.book import Page
    >>> Page().print(f"The NMO velocity is {float('nan'):.0f} m/s.")
    The NMO velocity is undefined.
    """

    def __init__(
        self,
        output_dir: str | Path | None = None,
        *,
        paper_case: bool = True,
        rocks: Sequence[NamedRock] = (),
    ) -> None:
        self._folder = (
            None if output_dir is None else Path(str(output_dir)).expanduser()
        )
        self._paper_case = bool(paper_case)
        self._rocks = list(rocks)
        self._writer = Writer(self._paper_case, self._rocks)
        use_style()
        if not self._paper_case:
            show(
                "> **You have changed the parameters or the code.** Figures, tables "
                "and printed numbers follow your case. The text is written for the "
                "book's case. Paragraphs that quote its numbers are left out, and so "
                "are the checks against the paper.",
                kind="aside",
            )
            self._introduce_rocks()

    def require_positive(self, **parameters: ArrayLike) -> None:
        """Refuse a depth or the like that is not above zero, before it is drawn."""
        for name, value in parameters.items():
            array = finite(name, value)
            refuse(~(array > 0), f"{name} must be positive", {name: array})

    def say(self, markdown: str | Finding, *more: str | Finding) -> None:
        """Show a paragraph, so that the numbers in prose are computed, not typed."""
        self._paragraph("", [markdown, *more])

    def notice(self, *parts: str | Finding) -> None:
        """As :meth:`say`, for the paragraph that says what to notice in a figure."""
        self._paragraph("**What to notice.** ", parts)

    def print(self, text: str) -> None:
        """Print a line, with "undefined" for any quantity that does not exist."""
        print(self._writer.in_words(text))

    def mark_original(self, what: str = "the text below") -> None:
        """With changed parameters, say that some fixed text is of the original case."""
        if not self._paper_case:
            show(f"> *Written for the original case, not yours: {what}.*", kind="aside")

    def figure(
        self,
        figure: Figure,
        name: str,
        *,
        caption: Text,
        alt: Text,
        shows: str = "",
        rocks: Sequence[NamedRock] = (),
        data: pd.DataFrame | None = None,
        needs: Sequence[str] = (),
        used: Mapping[str, float | None] | None = None,
    ) -> None:
        """Show a figure with its caption, and save it as ``name``.png, .pdf and .csv.

        ``caption`` says what is drawn, and so does ``alt`` for a reader who cannot see
        it. Both must be true of any rock. ``shows`` says what the figure shows in the
        book's case, and ends the alt text in that case alone. ``rocks`` are those of
        the page on which the figure depends: ``tiseis figure --rock`` changes the
        first of them among the chapter's parameters.

        The CSV holds ``data``, or else every labelled line, scatter and image. A label
        that starts with an underscore keeps a curve in the CSV and out of the legend,
        and ``"_nolegend_"`` marks a mere guide. The caption names any curve that has
        no values. If a rock gives nothing to draw, a note shows instead.

        ``needs`` names those of ``"rho"``, ``"delta"`` and ``"gamma"`` on which it
        depends, and which one of its rocks may have assumed. An assumed density is
        a ``ValueError``. The caption tells of an assumed δ or γ, and ``tiseis figure``
        refuses all three. ``used`` is for the line of credit: the value that is drawn
        of any parameter, if that may differ from the one that was given, or None if the
        parameter plays no part.
        """
        plt.close(figure)
        absent = tidy_gaps(figure)
        if self._rocks and not has_content(figure):
            self._nothing_to_draw(name)
            return
        record = self._describe("figure", name, caption, alt, shows, absent)
        record |= self._basis(name, record["caption"], rocks, needs, used)
        if data is None:
            names = {rock.label: rock.name for rock in self._rocks}
            data = curves(figure, names)
        if handed_over(record["caption"], **record, figure=figure, data=data):
            return
        png = _files.as_png(figure)
        if self._folder:
            _files.save_figure(self._folder, name, figure, data, png)
        self._show_image("png", png, record, 105 * figure.get_figwidth())

    def animation(
        self,
        animation: Animation,
        name: str,
        *,
        caption: Text,
        alt: Text,
        shows: str = "",
        rocks: Sequence[NamedRock] = (),
        fps: int = 10,
    ) -> None:
        """Show an animation, and save it as ``name``.gif. Print leaves it out.

        ``shows`` and ``rocks`` are as in :meth:`figure`.
        """
        record = self._describe("animation", name, caption, alt, shows)
        record |= self._basis(name, record["caption"], rocks)
        if handed_over(record["caption"], **record, animation=animation, fps=fps):
            vars(animation)["_draw_was_started"] = True  # or matplotlib warns of it
        else:
            with tempfile.TemporaryDirectory() as scratch:
                folder = self._folder or Path(scratch)
                (path,) = _files.save_animation(folder, name, animation, fps)
                self._show_image("gif", path.read_bytes(), record, 480)
        plt.close()

    def table(
        self,
        frame: pd.DataFrame,
        name: str | None = None,
        *,
        caption: Text,
        rocks: Sequence[NamedRock] = (),
        formats: str | Mapping[str, str] = ".6g",
        markdown_columns: Sequence[str] = (),
        sortable: bool = False,
        needs: Sequence[str] = (),
        used: Mapping[str, float | None] | None = None,
    ) -> None:
        """Show a table without its index and, if it has a name, save ``name``.csv.

        ``formats`` is a format such as ``".3f"``, or one for each column's name.
        Headers are Markdown. Text in cells shows literally, except in
        ``markdown_columns``. On the site, a ``sortable`` table can also be searched.
        ``rocks``, ``needs`` and ``used`` are as in :meth:`figure`.
        """
        body = _markdown.markdown_table(frame, formats, markdown_columns)
        words = self._line(caption)
        if self._rocks and not self._paper_case and frame.isna().any(axis=None):
            words += " A dash marks a value that does not exist, or is not known."
        record = {"kind": "table", "name": name, "caption": words}
        record |= self._basis(name or "the table", words, rocks, needs, used)
        text = f"**Table.** {record['caption']}\n\n{body}"
        if handed_over(text, **record, data=frame):
            return
        if name and self._folder:
            _files.save_table(self._folder, name, frame)
        show(text, **record, body=body, sortable=sortable)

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

        See Also
        --------
        erratum : For a mistake in the paper.
        verify : For physics, which must hold on any rock.
        """
        if verdict == "corrected":
            raise ValueError("a correction needs its evidence: use Page.erratum")
        if self._skips_check(item):
            return
        entries = make_entries(
            item, claim, verdict, holds, printed, computed, tolerance
        )
        if isinstance(claim, str):
            text = entries[0].sentence()
        else:
            frame = pd.DataFrame(entries).dropna(axis=1, how="all")
            frame = frame.drop(columns=["item", "verdict"]).rename(columns=str.title)
            text = "\n\n" + _markdown.markdown_table(frame, ".6g", ["Claim"])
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
        if self._skips_check(item):
            return
        (entry,) = make_entries(
            item, claim, "corrected", holds, printed, computed, tolerance
        )
        details = erratum_details(says, right, evidence, matters)
        text = f"**Corrected** (`{item}`). {entry.claim.rstrip('.')}.\n\n{details}"
        show(text, kind="check", entries=[asdict(entry)], details=details)

    def verify(self, claim: str, holds: ArrayLike, *, when: ArrayLike = True) -> None:
        """Check a piece of physics, which must hold whatever the parameters are.

        ``when`` is the claim's own premise, such as that the rock has a γ. Where that
        fails the check is left out, except in the paper's case, where it raises.
        """
        claim = " ".join(claim.split()).rstrip(".")
        applies = all_true(when)
        if not (applies or self._paper_case):
            show("*A check is left out here: it does not apply.*", kind="aside")
        elif applies and all_true(holds):
            show(f"**✓ Verified.** {self._line(claim)}.", kind="check", entries=[])
        else:
            raise CheckFailed(
                f"this does not hold: {claim}.\nIf you have changed the code so that "
                "the claim no longer applies, delete this call of page.verify."
            )

    def _skips_check(self, item: str) -> bool:
        if not self._paper_case:
            show(
                f"*The check of `{item}` is skipped: it is for the original case.*",
                kind="aside",
            )
        return not self._paper_case

    def _introduce_rocks(self) -> None:
        for rock in dict.fromkeys(self._rocks):
            notes = [plain(note) for note in rock.notes] + [
                f"it has no {symbol}, so {_NEEDS[symbol]} cannot be computed"
                for symbol in lacking(rock)
            ]
            for note in notes:
                show(f"> **On {rock}:** {note}.", kind="note")

    def _paragraph(self, lead: str, parts: Text) -> None:
        text, cut = self._writer.write(parts)
        if text and cut:
            text += " *What cannot be computed in this case is left out here.*"
        if text:
            show(self._writer.with_minus_signs(lead + text))

    def _line(self, text: Text) -> str:
        return " ".join(self._writer.write(text)[0].split())

    def _describe(
        self,
        kind: str,
        name: str,
        caption: Text,
        alt: Text,
        shows: str,
        absent: Sequence[str] = (),
    ) -> _markdown.Record:
        """The record of a figure, in which the curves that it lacks are named."""
        alt = self._line(alt)
        if shows and self._paper_case:
            alt += f" {self._line(shows)}"
        lack = ""
        if absent:
            listed = "; ".join(map(_markdown.plot_label, absent))
            lack = f" Not drawn, for want of values: {listed}. {self._writer.gaps}"
        return {
            "kind": kind,
            "name": name,
            "caption": (self._line(caption) + lack).strip(),
            "alt": unescaped(alt + lack).strip(),
        }

    def _basis(
        self,
        name: str,
        caption: str,
        rocks: Sequence[NamedRock],
        needs: Sequence[str] = (),
        used: Mapping[str, float | None] | None = None,
    ) -> _markdown.Record:
        """What a record must add of the values on which its item rests."""
        record: _markdown.Record = {"used": dict(used)} if used else {}
        for rock in dict.fromkeys(rocks):
            if rock not in self._rocks:
                raise ValueError(
                    f"{name} lists {rock!r:.60} in rocks=, which is not among the "
                    "page's: make it with NamedRock, and give it to Page(rocks=...) too"
                )
            for key in (key for key in needs if key in rock.assumed):
                word = _ASSUMED[key]
                record["refusal"] = (
                    f"{name} depends on the {word} of {rock.name}, which has none: "
                    f"give the rock its {key}"
                )
                # `tiseis figure` may be on its way to a later figure, so it decides.
                if key == "rho" and listener.get() is None:
                    raise ValueError(record["refusal"])
                caption += f" The {word} of {rock} is an assumed one."
        return record | {"caption": caption, "rocks": [rock.name for rock in rocks]}

    def _nothing_to_draw(self, name: str) -> None:
        why = self._writer.gaps or "What it shows does not exist in this case."
        if self._paper_case:
            raise CheckFailed(f"{name} is empty")
        show(f"*The figure `{name}` cannot be drawn. {why}*", kind="absent", name=name)

    def _show_image(
        self, kind: str, image: bytes, record: _markdown.Record, width: float
    ) -> None:
        alt, width = record["alt"], round(width)
        display(
            {f"image/{kind}": base64.b64encode(image).decode(), "text/plain": alt},
            metadata={
                f"image/{kind}": {"width": width, "alt": alt},
                "tiseis": {"kind": "image"},
            },
            raw=True,
        )
        show(f"**Figure.** {record['caption']}", **record, width=width)
