"""Seismic waves in transversely isotropic rock.

Units are SI, and angles are in degrees. The public interface is the names in
``__all__``, here and in each module whose name has no leading underscore.
"""

import lazy_loader

__version__ = "0.2.0"

# The names are listed in __init__.pyi. Each loads on first use, so the science never
# waits for pandas or matplotlib. `import *` gives the functions and classes alone.
__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
_MODULES = {"book", "catalogue", "files", "papers", "plot", "selfcheck", "studies"}
__all__ = [name for name in _names if name not in _MODULES]
