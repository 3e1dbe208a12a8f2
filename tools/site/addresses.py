"""The public addresses of the site and its source, if the environment gives them."""

import os
import re
from urllib.parse import quote

_GITHUB = re.compile(r"https://github\.com/([^/]+)/([^/]+)")


def _repository() -> tuple[str, str]:
    """Its address, which may be empty, and the revision that is being built."""
    env = os.environ
    url, revision = env.get("TISEIS_REPOSITORY", ""), env.get("TISEIS_REVISION")
    if not url and env.get("GITHUB_REPOSITORY"):
        server = env.get("GITHUB_SERVER_URL", "https://github.com")
        url = f"{server}/{env['GITHUB_REPOSITORY']}"
        revision = revision or env.get("GITHUB_SHA")
    return url.rstrip("/").removesuffix(".git"), revision or "HEAD"


def site() -> str | None:
    """TISEIS_SITE_URL, or else the Pages address of a repository on GitHub."""
    if given := os.environ.get("TISEIS_SITE_URL"):
        return given.rstrip("/")
    if not (github := _GITHUB.fullmatch(_repository()[0])):
        return None
    host, name = f"{github[1].lower()}.github.io", github[2]
    return f"https://{host}" if name.lower() == host else f"https://{host}/{name}"


def binder(notebook: str) -> str | None:
    """The address that opens a notebook on Binder."""
    url, revision = _repository()
    if not url:
        return None
    github = _GITHUB.fullmatch(url)
    spec = f"gh/{github[1]}/{github[2]}" if github else f"git/{quote(url, safe='')}"
    path = quote(f"{notebook}.ipynb", safe="")
    return f"https://mybinder.org/v2/{spec}/{quote(revision, safe='')}?labpath={path}"
