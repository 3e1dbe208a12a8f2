"""The repository's public address, if the environment gives one."""

import os
import re
from dataclasses import dataclass
from urllib.parse import quote


@dataclass(frozen=True)
class Repository:
    """Where the book's source is published, and at which revision."""

    url: str
    revision: str

    def install_line(self) -> str:
        """The command that installs the library that this book was built with."""
        at = "" if self.revision == "HEAD" else f"@{self.revision}"
        return f'pip install "git+{self.url}{at}"'

    def binder(self, notebook: str) -> str:
        """The address that opens a notebook on Binder."""
        github = re.fullmatch(r"https://github\.com/(.+)", self.url)
        spec = f"gh/{github[1]}" if github else f"git/{quote(self.url, safe='')}"
        path = quote(f"{notebook}.ipynb", safe="")
        revision = quote(self.revision, safe="")
        return f"https://mybinder.org/v2/{spec}/{revision}?labpath={path}"


def find() -> Repository | None:
    """From TISEIS_REPOSITORY and TISEIS_REVISION, or from what GitHub Actions sets."""
    env = os.environ
    url, revision = env.get("TISEIS_REPOSITORY"), env.get("TISEIS_REVISION")
    if not url and env.get("GITHUB_REPOSITORY"):
        server = env.get("GITHUB_SERVER_URL", "https://github.com")
        url, revision = (
            f"{server}/{env['GITHUB_REPOSITORY']}",
            revision or env.get("GITHUB_SHA"),
        )
    if not url:
        return None
    return Repository(url.rstrip("/").removesuffix(".git"), revision or "HEAD")


def how_to_install() -> str:
    """The install page's first step, as Markdown."""
    if found := find():
        return f"```bash\n{found.install_line()}\n```"
    return "In a clone of the repository:\n\n```bash\npip install .\n```"
