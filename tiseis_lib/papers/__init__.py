"""One module per paper, for the formulas that only that paper uses."""

from . import berryman as berryman
from . import berryman_hti as berryman_hti
from . import daley as daley
from . import rommel as rommel
from . import thomsen as thomsen
