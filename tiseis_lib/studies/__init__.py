"""Computations for the chapters that go beyond the papers."""

from . import folds as folds
from . import gathers as gathers
from . import levin as levin
from . import ranking as ranking
from . import raypaths as raypaths
from . import wavefield as wavefield
