"""Maths as text that a spreadsheet can show, such as v_p0 √(1 + 2δ)."""

import re
from typing import Any

from pylatexenc import latex2text, latexwalker, macrospec

# Between dollars, by pandoc's rule, so that "$5 or $6" stays as it is.
_MATHS = re.compile(
    r"\$\$(.+?)\$\$|\\\[(.+?)\\\]|\\\((.+?)\\\)"
    r"|\\begin\{(?:equation|align|gather)\*?\}(.+?)\\end\{(?:equation|align|gather)\*?\}"
    r"|(?<!\\)\$(?!\s)([^$]+?)(?<!\s)\$(?!\d)|\$ ([^$]*[\\_^][^$]*)\$",
    re.S,
)
_FRACTIONS = ("frac", "dfrac", "tfrac")
_LAYOUT = re.compile(r"left|right|[bB]igg?[lr]?|\w+style|operatorname|boldsymbol|rm")
_SPELLINGS = {r"\^\{?\\circ\}?": "°", r"(?<!\\)%": r"\\%", r"\\\\": "; "}


def _bracketed(text: str) -> str:
    is_one = re.fullmatch(
        r"[\d.]+|[^\W\d](_\w+|\d*)|[A-Za-z]{3,}", text := text.strip()
    )
    return text if is_one else f"({text})"


class _Text(latex2text.LatexNodes2Text):
    """Keeps the brackets and the unknown names that the library would drop."""

    def macro_node_to_text(self, node: Any) -> str:
        name = node.macroname
        parts = node.nodeargd.argnlist if node.nodeargd else []
        if name in _FRACTIONS:
            text = "/".join(_bracketed(self.node_arg_to_text(node, i)) for i in (0, 1))
            rest = node.parsing_state.s[node.pos + node.len :]
            is_last = re.match(r"\s*($|[=,.;+)-]|\\right|\\approx)", rest)
            return text if is_last else f"({text})"
        if name == "sqrt" and parts[0]:
            order = parts[0].latex_verbatim().strip("[]")
            return f"({self.node_arg_to_text(node, 1)})^(1/{order})"
        if self.latex_context.get_macro_spec(name) or _LAYOUT.fullmatch(name):
            return str(super().macro_node_to_text(node))
        shown = (part.latex_verbatim() for part in parts if part)
        return f" {name} {''.join(shown)}"

    def group_node_to_text(self, node: Any) -> str:
        text = str(super().group_node_to_text(node))
        sign = node.parsing_state.s[: node.pos][-1:]
        if sign not in ("^", "_"):
            return text
        if sign == "^" or not text.isalnum():
            text = _bracketed(text)
        is_joined = re.match(r"\\?\w", node.parsing_state.s[node.pos + node.len :])
        return text + " " * bool(is_joined)


def _converted(maths: re.Match[str]) -> str:
    code = next(filter(None, maths.groups()))
    for pattern, spelling in _SPELLINGS.items():
        code = re.sub(pattern, spelling, code)
    known = latexwalker.get_default_latex_context_db()
    fractions = [macrospec.MacroSpec(name, "{{") for name in _FRACTIONS]
    known.add_context_category("fractions", macros=fractions, prepend=True)
    try:
        text = _Text(strict_latex_spaces=True).latex_to_text(
            code, latex_context=known, tolerant_parsing=False
        )
    except Exception:  # the parser has no one error for what it cannot read
        return maths[0]
    return " ".join(re.sub(r"(?<![<>])([=≈≤≥∝⇒→])", r" \1 ", text).split())


def readable(markdown: str) -> str:
    """The text, with each formula in plain letters and signs. A broken one stays."""
    return _MATHS.sub(_converted, markdown)
