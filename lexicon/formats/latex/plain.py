"""LaTeX as plain text, by pylatexenc. Small capitals become capitals."""

import re
from functools import cache
from typing import Any

import regex

_SMALL_CAPITALS = regex.compile(r"\{\\(?:sc|scshape)(?![a-zA-Z])\s*")
_SMALL_CAPITALS_FROM_HERE = re.compile(r"\\(?:sc|scshape)(?![a-zA-Z])\s*([^{}]*)")
# The label of a constituent, as in [the dog]\textsubscript{NP}, is no part of a word.
_BRACKET_LABEL = re.compile(r"(?<=\])(?:\\textsubscript\{[^{}]*\}|\$_[^$]{1,30}\$)")
_COMMAND = re.compile(r"\\([a-zA-Z]+)")
_SILENT = (
    "label", "footnote", "footnotemark", "index", "is", "il", "ia", "hspace", "vspace", "jambox", "phantom", "hphantom",
    "cite", "citep", "citet", "citealt", "parencite",
)  # fmt: skip
_LETTERS = {
    "textless": "<", "textgreater": ">", "textasciitilde": "~", "sim": "~", "textasciicircum": "^", "textbar": "|",
    "textquotedbl": '"', "textbackslash": "\\", "textasciigrave": "`", "emptyset": "∅", "varnothing": "∅",
    "textglotstop": "ʔ", "textschwa": "ə", "textbari": "ɨ", "textopeno": "ɔ", "textepsilon": "ɛ", "textesh": "ʃ",
}  # fmt: skip
_STYLES = ("mbox", "textup", "textnormal", "textsf", "texttt", "uline", "textsubscript", "textsuperscript", "nogloss")
_SWITCHES = ("it", "bf", "rm", "em", "itshape", "bfseries", "upshape", "normalfont", "hfill", "small", "footnotesize")


def unknown_commands(latex: str) -> list[str]:
    names = [name for name in _COMMAND.findall(latex) if name not in ("sc", "scshape")]
    return [name for name in names if not _converter().latex_context.get_macro_spec(name)]


def as_text(latex: str) -> str:
    if re.search(r"[\\{}$~]|--|''|``", latex):
        latex = _SMALL_CAPITALS.sub(r"\\textsc{", _BRACKET_LABEL.sub("", latex))
        latex = _SMALL_CAPITALS_FROM_HERE.sub(r"\\textsc{\1}", latex)
        # An unknown command with no argument is mostly a label, as the leipzig package has \Pst.
        known = _converter().latex_context.get_macro_spec
        latex = re.sub(r"\\([a-zA-Z]+)(\{\}|(?![a-zA-Z{]))", lambda it: it[0] if known(it[1]) else it[1].upper(), latex)
        latex = _converter().latex_to_text(latex, latex_context=_parser_context())
    return " ".join(latex.split())


@cache
def _parser_context() -> Any:
    from pylatexenc import latexwalker, macrospec  # noqa: PLC0415 (slow to import, and seldom needed)

    context = latexwalker.get_default_latex_context_db()
    macros = [macrospec.MacroSpec(name, "*[[{") for name in _SILENT if name != "footnotemark"]
    macros += [macrospec.MacroSpec(name, "{") for name in ("textsc", "enquote", *_STYLES)]
    context.add_context_category("examples", macros=macros, prepend=True)
    return context


@cache
def _converter() -> Any:
    from pylatexenc import latex2text  # noqa: PLC0415

    def capitals(node: Any, l2tobj: Any) -> str:
        return str(l2tobj.nodelist_to_text(node.nodeargd.argnlist if node.nodeargd else [])).upper()

    macro = latex2text.MacroTextSpec
    macros = [
        macro("textsc", capitals),
        macro("enquote", "‘%s’"),
        *(macro(name, "") for name in (*_SILENT, *_SWITCHES)),
    ]
    macros += [macro(name, discard=False) for name in _STYLES]
    macros += [macro(name, letter) for name, letter in _LETTERS.items()]
    context = latex2text.get_default_latex_context_db()
    context.add_context_category("examples", macros=macros, prepend=True)
    return latex2text.LatexNodes2Text(latex_context=context)
