"""Pages for students and for markers. They load nothing and run nothing."""

from pathlib import Path

import jinja2

from . import TEMPLATES, times
from .markup import rendered
from .notebook import out_of

_PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(TEMPLATES),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_PAGES.globals.update(rendered=rendered, out_of=out_of, time=times.show, zip=zip)


def write(path: Path, template: str, title: str, **values: object) -> None:
    """Fill a template. Whatever text it is given stays text."""
    html = _PAGES.get_template(f"{template}.html").render(title=title, **values)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(html, encoding="utf-8", errors="replace")
