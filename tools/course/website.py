"""The course's site: for each student a page, at an address that only they are told."""

import json
import shutil
import tempfile
from pathlib import Path

from markdown_it import MarkdownIt

from .. import lite, wheel
from . import SOURCES, Refusal, pages, tables
from .notebook import title
from .problems import assignments, keyed_hash
from .roster import Roster

FOLDER, TABLE = "student-site", "addresses.csv"
_LISTS = "api/contents"
_NO_LIST = "# Coursework\n\nUse the address that your instructor sent you."


def _save(markdown: str, path: Path) -> None:
    heading, _, rest = markdown.removeprefix("# ").partition("\n")
    pages.write(path, "page", heading, html=MarkdownIt("js-default").render(rest))


def _separate(top: Path) -> None:
    """Turn JupyterLite's one list of folders into an editor and a list for each."""
    listing = json.loads((top / _LISTS / "all.json").read_bytes())
    (top / _LISTS / "all.json").unlink()
    config = json.loads((top / "lab" / "jupyter-lite.json").read_bytes())
    for folder in listing["content"]:
        code = folder["name"]
        own, editor = f"{code}.json", top / f"lab-{code}"  # JupyterLite looks for /lab
        (top / _LISTS / own).write_text(json.dumps(listing | {"content": [folder]}))
        (top / _LISTS / code / "all.json").rename(top / _LISTS / code / own)
        config["jupyter-config-data"].update(
            appUrl=f"/{editor.name}", contentsAllJsonFile=own, contentsStorageName=code
        )
        shutil.copytree(top / "lab", editor, ignore=shutil.ignore_patterns("*.ico"))
        (editor / "jupyter-lite.json").write_text(json.dumps(config))


def build(students: Roster, secret: str, url: str, folder: Path) -> None:
    """Write the site and the table of addresses, from the `release/` in the folder."""
    site, release = folder / FOLDER, folder / "release"
    codes = {s: keyed_hash(secret, "address", s)[:16].hex() for s in students}
    (site / wheel.FOLDER).mkdir(parents=True)
    shutil.copy(release / wheel.NAME, site / wheel.FOLDER)
    with tempfile.TemporaryDirectory() as files:
        for student, code in codes.items():
            shutil.copytree(release / student, Path(files, code))
        try:
            lite.build(site, Path(files), "setup.html")
        except lite.BuildError as error:
            raise Refusal(str(error)) from error

    _separate(site / lite.FOLDER)
    for parent in (site, site / lite.FOLDER / "files", site / lite.FOLDER / _LISTS):
        _save(_NO_LIST, parent / "index.html")  # or a server might list the folder

    _save((release / "SETUP.md").read_text(encoding="utf-8"), site / "setup.html")
    text = (SOURCES / "student-page.md").read_text(encoding="utf-8")
    for code in codes.values():
        rows = (
            f"| {title(name)} "
            f"| [Open](../lite/lab-{code}/index.html?path={code}/{name}.ipynb) "
            f"| [Blank copy](../lite/files/{code}/{name}.ipynb) |"
            for name in assignments()
        )
        own = text.format(notebooks="\n".join(rows), wheel=wheel.NAME)
        _save(own, site / code / "index.html")

    listed = (
        {
            "student": student,
            "name": students[student],
            "email": tables.first(row, "email", "emailaddress"),
            "login": tables.first(row, "sisloginid", "username", "login"),
            "address": f"{url.rstrip('/')}/{codes[student]}/",
        }
        for student, row in students.rows.items()
    )
    tables.write(
        folder / TABLE, ["student", "name", "email", "login", "address"], listed
    )
