"""``python -m tiseis_lib`` is the ``tiseis`` command."""

import sys

from ._cli import main

if __name__ == "__main__":
    sys.exit(main())
