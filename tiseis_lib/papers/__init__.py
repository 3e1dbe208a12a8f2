"""One module per paper, for the formulas that only that paper uses."""

from . import berryman, berryman_hti, daley, rommel, thomsen

__all__ = ["berryman", "berryman_hti", "daley", "rommel", "thomsen"]
