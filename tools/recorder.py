"""What the build needs to know of a running notebook. This runs in its kernel."""

import contextlib
import json
import sys
from pathlib import Path
from typing import Any

THOMSEN = ("vp0", "vs0", "epsilon", "delta", "gamma", "rho")
_LARGEST_ARRAY = 1000


def _plain(value: Any) -> Any:
    """A small array as a list, and a rock as its name and Thomsen's parameters."""
    # Not at the top, or they would count among the imports of every notebook.
    import numpy as np

    from tiseis_lib import Medium

    if isinstance(value, np.ndarray | np.generic) and value.size <= _LARGEST_ARRAY:
        return value.tolist()
    rock = getattr(value, "medium", value)  # of a NamedRock, a fit or a report
    if isinstance(rock, Medium):
        name = getattr(value, "name", None)
        return {"name": name, **{key: getattr(rock, key) for key in THOMSEN}}
    raise TypeError("neither a small array nor a rock")


def _variables(shell: Any) -> dict[str, Any]:
    """Those of the notebook's variables that JSON can hold."""
    found = {}
    for name in sorted(shell.user_ns.keys() - shell.user_ns_hidden.keys()):
        with contextlib.suppress(TypeError, ValueError):
            found[name] = json.loads(json.dumps(shell.user_ns[name], default=_plain))
    return found


def start(shell: Any, output_folder: str) -> None:
    """After each cell, list the imports, and save the variables for each new figure.

    The variables cannot wait for the end, since later cells use their names again.
    """
    folder = Path(output_folder)

    def record(_: Any) -> None:
        for figure in folder.glob("figures/*.png"):
            file = folder / f"{figure.stem}.json"
            if not file.exists():
                file.write_text(json.dumps(_variables(shell)))
        (folder / "imports").write_text(" ".join(list(sys.modules)))

    shell.events.register("post_run_cell", record)
