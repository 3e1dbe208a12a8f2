"""The settled feedback as one zip for each platform, named as its importer wants."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from .ownership import Case


def _zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _for_canvas(upload: str, pages: Mapping[str, bytes]) -> bytes:
    """Canvas gives it the name of the student's own file, so it must open as that."""
    if upload.lower().endswith(".zip") or len(pages) > 1:
        return _zipped(pages)
    (page,) = pages.values()
    body = page.decode().partition("</title>")[2]
    # As one line of HTML, with no dollar, none of it is taken for Markdown or LaTeX.
    line = body.replace("\n", "&#10;").replace("$", "&#36;")
    cell = new_markdown_cell(f'<div class="mathjax_ignore">{line}</div>', id="feedback")
    made = new_notebook(cells=[cell], metadata={"language_info": {"name": "python"}})
    return str(nbformat.writes(made)).encode()


def write(output: Path, cases: Iterable[Case]) -> None:
    """Each page goes to the sender of its file, unless that is another student."""
    canvas, moodle = defaultdict[str, dict[str, bytes]](dict), {}
    for case in cases:
        origin, page = case.counted.origin if case.counted else None, output / case.page
        if not origin or case.student not in (origin.students or [case.student]):
            continue
        name = f"feedback-{page.name}"
        if origin.platform == "Canvas":
            canvas[origin.upload][name] = page.read_bytes()
        elif origin.platform == "Moodle":
            sender = f"{origin.name.replace('_', ' ')}_{origin.id}"
            moodle[f"{sender}_assignsubmission_file_{name}"] = page.read_bytes()
    for_canvas = {upload: _for_canvas(upload, own) for upload, own in canvas.items()}
    for platform, files in (("canvas", for_canvas), ("moodle", moodle)):
        (path := output / f"feedback-{platform}.zip").unlink(missing_ok=True)
        if files:
            path.write_bytes(_zipped(files))
            print(f"Settled feedback to upload (files: {len(files)}): {path}")
