"""Serve the built site to this computer alone: `python -m tools.serve [PORT]`."""

import argparse
import contextlib
import functools
import http.server
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from . import ROOT


class _Handler(http.server.SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        # A rebuilt wheel keeps its name, so a browser must ask for it again.
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, *_: Any) -> None:
        """JupyterLite asks for hundreds of files, which are not worth listing."""


def server(folder: Path, port: int) -> http.server.HTTPServer:
    """A server of this folder. Port 0 stands for any that is free."""
    handler = functools.partial(_Handler, directory=str(folder))
    return http.server.ThreadingHTTPServer(("127.0.0.1", port), handler)


def main() -> None:
    """Open the site in a browser, and serve it until Ctrl+C."""
    parser = argparse.ArgumentParser(prog="python -m tools.serve")
    # A browser keeps a reader's edits by address, so the port is not left to chance.
    parser.add_argument("port", type=int, nargs="?", default=8000)
    port, site = parser.parse_args().port, ROOT / "_build" / "html"
    if not site.is_dir():
        sys.exit("There is no site to serve. Build it first, with `make book`.")
    try:
        running = server(site, port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot use port {port} ({error}). Name another: make serve PORT=N")
    address = f"http://localhost:{running.server_port}/"
    print(f"The book is at {address}  Press Ctrl+C to stop.", flush=True)
    threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with running, contextlib.suppress(KeyboardInterrupt):
        running.serve_forever()


if __name__ == "__main__":
    main()
