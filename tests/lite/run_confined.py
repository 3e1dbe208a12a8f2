"""Run a notebook as Pyodide's kernel does: in IPython, with no thread or child process.

`python run_confined.py NOTEBOOK CODE` runs CODE after the cell of parameters.
"""

import json
import sys
from pathlib import Path

THREADS = {"_thread.start_new_thread", "_thread.start_joinable_thread"}
PROCESSES = {"subprocess.Popen", "os.fork", "os.posix_spawn", "os.system", "os.exec"}


def refuse(event, _):
    """Raise what Pyodide raises."""
    if event in THREADS:
        raise RuntimeError("can't start new thread")
    if event in PROCESSES:
        raise OSError("emscripten does not support processes")


def main(notebook, parameters):
    import matplotlib.font_manager  # noqa: F401 (its first import uses a thread)
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.enable_gui = lambda gui=None: None
    sys.addaudithook(refuse)
    for cell in json.loads(Path(notebook).read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            shell.run_cell("".join(cell["source"])).raise_error()
        if "parameters" in cell["metadata"].get("tags", []):
            shell.run_cell(parameters).raise_error()


if __name__ == "__main__":
    main(*sys.argv[1:])
