"""Computations for the chapters that go beyond the papers."""

from typing import TYPE_CHECKING

from .._lazy import on_first_use

__all__ = [
    "avo",
    "azimuthal",
    "crack_theories",
    "folds",
    "gathers",
    "levin",
    "moveout",
    "ranking",
    "raypaths",
    "singularities",
    "wavefield",
]

if TYPE_CHECKING:
    from . import (
        avo,
        azimuthal,
        crack_theories,
        folds,
        gathers,
        levin,
        moveout,
        ranking,
        raypaths,
        singularities,
        wavefield,
    )
else:
    __getattr__, __dir__ = on_first_use(__name__, __all__)
