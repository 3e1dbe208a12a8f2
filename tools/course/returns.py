"""The settled feedback as one zip for each platform, named as its importer wants."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from .ownership import Case
from .platforms import Origin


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
    canvas, moodle, left = defaultdict[str, dict[str, bytes]](dict), {}, []
    for case in cases:
        files = case.files or case.strays
        unknown = [case.student] if case.counted else []  # such as an anonymous sender
        own = (
            s.origin for s in files if case.student in (s.origin.students or unknown)
        )
        origin, page = next(own, Origin()), output / case.page
        name = f"feedback-{page.name}"
        if origin.platform == "Canvas":
            canvas[origin.upload][name] = page.read_bytes()
        elif origin.platform == "Moodle":
            sender = f"{origin.name.replace('_', ' ')}_{origin.id}"
            moodle[f"{sender}_assignsubmission_file_{name}"] = page.read_bytes()
        else:
            left.append(case.page)
    if left and (canvas or moodle):
        print(f"In no zip, so send by hand: {', '.join(left)}")
    for_canvas = {upload: _for_canvas(upload, own) for upload, own in canvas.items()}
    for platform, packed in (("canvas", for_canvas), ("moodle", moodle)):
        (path := output / f"feedback-{platform}.zip").unlink(missing_ok=True)
        if packed:
            path.write_bytes(_zipped(packed))
            print(f"Settled feedback to upload (files: {len(packed)}): {path}")
