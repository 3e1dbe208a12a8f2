"""Markdown as HTML, with its formulas as MathML, which needs no script or font."""

import html
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin


def _formula(latex: str, _options: Any = None) -> str:
    """The converter's own text is not escaped, so this writes out its tree."""
    try:
        tree = convert_to_element(latex.replace("{aligned}", "{align*}"))
    except Exception:  # it has no one error for what it cannot read
        return f"<code>{html.escape(latex)}</code>"
    for element in tree.iter():
        element.text = html.unescape(element.text or "")
        for name in ("href", "style", "class"):
            element.attrib.pop(name, None)
    return tostring(tree, encoding="unicode", short_empty_elements=False)


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """A pasted picture is shown. Any other address stays as text."""
        return url.startswith(("data:image/png;", "data:image/jpeg;"))


rendered = (
    _Markdown("js-default")  # with tables, and with HTML left as text
    .use(dollarmath_plugin, renderer=_formula, double_inline=True, allow_labels=False)
    .use(amsmath_plugin, renderer=_formula)
    .render
)
