"""The examples on the book's pages, as a reader gets them."""

import re

from tests.support import ROOT
from tests.support.reader import DESKTOP, tab

COMMAND_LINE = (ROOT / "book/reference/command-line.md").read_text(encoding="utf-8")


def blocks(markdown):
    """The language and the text of each block of code."""
    return re.findall(r"^```(\w+)\n(.*?)\n```", markdown, re.M | re.S)


def commands(markdown):
    """Each command for the shell, on one line."""
    shell = (text for language, text in blocks(markdown) if language == "bash")
    return "\n".join(shell).replace("\\\n", "").splitlines()


def outputs(text):
    """The files and folders that some commands or calls say they write."""
    found = re.findall(r"""(?:-o |--plot |save\("|plot=")([^\s"]+)""", text)
    return list(dict.fromkeys(found))


def copied(browser, file, most=None):
    """What each copy button of a built page puts on the clipboard."""
    with tab(browser, DESKTOP, permissions=("clipboard-read",), offline=True) as page:
        page.goto(file.as_uri())
        page.wait_for_selector("button.copybtn", state="attached")
        texts = []
        for button in page.locator("button.copybtn").all()[:most]:
            button.click()
            texts.append(page.evaluate("navigator.clipboard.readText()").strip())
        return texts
