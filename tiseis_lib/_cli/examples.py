"""``tiseis examples``: the package's synthetic files, in a folder of the user's."""

import functools
import os
import shutil
from collections.abc import Callable
from pathlib import Path

from .._examples import FOLDER, example_files
from .._io.writing import write_all


def run(tell: Callable[[str], None], folder: str = FOLDER) -> None:
    """Write each file that the folder lacks. Nothing that is there is touched."""
    target = Path(folder).expanduser()
    if os.path.lexists(target) and not target.is_dir():
        raise ValueError(
            f"{folder} is not a folder. Name another, as in: tiseis examples FOLDER"
        )
    target.mkdir(parents=True, exist_ok=True)
    sources = {target / name: path for name, path in example_files().items()}
    new = [path for path in sources if not os.path.lexists(path)]
    write_all({path: functools.partial(shutil.copyfile, sources[path]) for path in new})
    if new:
        tell(f"wrote in {target}: {', '.join(path.name for path in new)}")
    else:
        tell(f"nothing to write: {target} has a file under every example's name")
    for path, source in sources.items():
        if not (path.is_file() and path.read_bytes() == source.read_bytes()):
            tell(f"kept your {path}, which differs: move it away to get the example")
