"""Computations for the chapters that go beyond the papers."""

import lazy_loader

# Each loads on first use, so that an edit to one runs only its own chapters again.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
