"""One module per paper, for the formulas that only that paper uses."""

from typing import TYPE_CHECKING

from .._lazy import on_first_use

__all__ = ["berryman", "berryman_hti", "daley", "rommel", "thomsen"]

if TYPE_CHECKING:
    from . import berryman, berryman_hti, daley, rommel, thomsen
else:
    __getattr__, __dir__ = on_first_use(__name__, __all__)
