"""The average of a log as it was recorded: in any order, and with bad stretches."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._base.inputs import Array
from .._notes import Note
from .._physics.boxcar import Boxcar
from .._physics.layering import backus_blocks, backus_log, nearest
from .._physics.medium import Medium, fields, unchecked

Mask = NDArray[np.bool_]

IN_DOUBT = "lack vs0 or an anisotropy, which gaps in the log could move too far"


def is_usual_ratio(vp_vs: Array) -> bool:
    """Whether most samples have the vp/vs of a rock."""
    known = vp_vs[~np.isnan(vp_vs)]
    return bool(known.size and 1.2 < np.median(known) < 4.5)


def only_grows(values: Array) -> bool:
    """Whether a curve rises at most steps and never falls, as no measurement does."""
    steps = np.diff(values[~np.isnan(values)])
    return bool(steps.size > 3 and steps.min() >= 0 and np.median(steps) > 0)


def washouts(rho: Array, calipers: list[Array]) -> tuple[Mask, Mask]:
    """Where the density tool read the mud; and where, with no caliper, it may have.

    The first needs a hole that is a fifth wider than usual, since coal is as light.
    """

    def relative(values: Array) -> Array:
        usual = values[values > 0]
        return values / np.median(usual) if usual.size else values * np.nan

    share = relative(rho)
    washed = (share < 0.7) & np.any([relative(c) > 1.2 for c in calipers], axis=0)
    return washed, (share < 0.6) & ~np.any([c > 0 for c in calipers], axis=0)


def bridged(rho: Array, vp: Array) -> Array:
    """The density, which in a gap is that of the sample nearest in P speed.

    A P sample needs one for its weight, and the average speed hardly depends on it.
    """
    known, gaps = ~np.isnan(rho + vp), np.isnan(rho) & ~np.isnan(vp)
    filled = rho.copy()
    if known.any() and gaps.any():
        filled[gaps] = rho[nearest(vp, known, gaps)]
    return filled


def where_known(medium: Medium, known: Mask) -> Medium:
    """The rocks, with NaN for all that are not known."""
    return (
        medium if known.all() else unchecked(*np.where(known, fields(medium), np.nan))
    )


def window_for(layers: Medium, frequency: float) -> tuple[float, Note]:
    """A third of the wavelength of a slow shear wave, in m."""
    slow = np.nanpercentile(layers.vs0, 10) if np.isfinite(layers.vs0).any() else 1
    window = float(slow / (3 * frequency))
    text = (
        f"the window is {window:.4g} m: a third of the wavelength at {frequency:g} Hz "
        f"and {slow:.0f} m/s, the 10th percentile of the shear speed"
    )
    return window, Note(text, "assumed")


def in_order(layers: Medium, depth: Array) -> tuple[Medium, Array, list[Note]]:
    """The log from the top down, with each depth once; and a note if it was not so."""
    steps = np.diff(depth)
    if (steps > 0).all():
        return layers, depth, []
    if (steps < 0).all():
        return layers[::-1], depth[::-1], []
    order = np.lexsort((np.isnan(layers.rho), np.isnan(layers.c44)))  # good ones first
    unique, first = np.unique(depth[order], return_index=True)
    text = "the depths are out of order, and were sorted for the average"
    if repeats := depth.size - unique.size:
        depths = "depths" if repeats > 1 else "depth"
        text = f"{repeats} repeated {depths}: the first good sample counts"
    return layers[order[first]], unique, [Note(text, "assumed")]


@dataclass(frozen=True)
class Log:
    """One rock for each depth: as `measured`, and with gaps in density `bridged`."""

    measured: Medium
    bridged: Medium
    depth: Array

    @cached_property
    def ordered(self) -> tuple[Medium, Array, list[Note]]:
        """What was measured, `in_order`."""
        return in_order(self.measured, self.depth)

    def blocked(self, edges: Array) -> tuple[Medium, Array]:
        """The layers, and the share of each in which every curve has a value."""
        layers, depth, _ = self.ordered
        whole = ~np.isnan(layers.c44)
        logged = Boxcar(depth, edges[:-1], edges[1:]).integral(whole.astype(float))
        return self._average(backus_blocks, edges), logged / np.diff(edges)

    def averaged(self, window: float) -> tuple[Medium, list[Note]]:
        """The moving average at each depth, and what a user should know of it."""
        rising, notes = self.ordered[1], list(self.ordered[2])
        medium = self._average(backus_log, window)
        if rising is not self.depth:
            medium = medium[np.searchsorted(rising, self.depth)]
        step, of_all = np.median(np.diff(rising)), f"of {self.depth.size} results"
        if window < 1.9999 * step:  # two steps, as the note rounds them, are enough
            text = f"the window of {window:g} m is under two steps of {step:g} m"
            notes.append(Note(f"{text}, so it averages next to nothing", "argument"))
        if empty := np.isnan(medium.rho).sum():
            text = "are empty, where good samples fill under half of the window"
            notes.append(Note(f"{empty} {of_all} {text}", "missing"))
        if partial := self.in_doubt(medium).sum():
            notes.append(Note(f"{partial} {of_all} {IN_DOUBT}", "missing"))
        return medium, notes

    def in_doubt(self, medium: Medium) -> Mask:
        """Where an average lacks a value that some samples of the log have."""
        names = "c11", "c13", "c44", "c66"
        has = [n for n in names if not np.isnan(getattr(self.measured, n)).all()]
        return np.isnan(sum(getattr(medium, n) for n in has)) & ~np.isnan(medium.rho)

    def _average(self, backus: Callable[..., Medium], scale: Array | float) -> Medium:
        """The average of every P sample, where the density fills half of it too."""
        measured = backus(*self.ordered[:2], scale)
        if self.bridged is self.measured:
            return measured
        medium = backus(*in_order(self.bridged, self.depth)[:2], scale)
        return where_known(medium, ~np.isnan(measured.rho))
