"""Write the lines of an example for gb4e and for ExPex."""

import re
from collections.abc import Iterator, Sequence

from lexicon.analysis import ZERO
from lexicon.formats.interlinear.labels import labelled

_LATEX = str.maketrans({
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\textasciigrave{}", "[": "{[}",
    "]": "{]}", ZERO: r"\ensuremath{\emptyset}", **{sign: f"\\{sign}" for sign in "{}$&#_%"},
})  # fmt: skip
_ALONE = ("+", "@", "{[}", "{]}", "\\{", "\\}")


def write_gb4e(lines: Sequence[Sequence[str]], translation: str) -> str:
    command = "\\g" + "l" * len(lines)
    glossed = "\n".join(f"{line}\\\\" for line in _latex_lines(lines))
    quoted = f"\\glt `{_latex(translation)}'\n" if translation else ""
    return f"\\begin{{exe}}\n\\ex\n{command} {glossed}\n{quoted}\\end{{exe}}\n"


def write_expex(lines: Sequence[Sequence[str]], translation: str) -> str:
    glossed = "".join(f"\\gl{level} {line} //\n" for level, line in zip("abc", _latex_lines(lines), strict=False))
    quoted = f"\\glft `{_latex(translation)}' //\n" if translation else ""
    return f"\\ex\n\\begingl\n{glossed}{quoted}\\endgl\n\\xe\n"


def _latex_lines(lines: Sequence[Sequence[str]]) -> Iterator[str]:
    """Braces keep a cell in one column. In ExPex, a +, @ or bracket that stands alone is a command."""
    for line in lines:
        cells = [labelled(cell, _latex, "\\textsc{", "}") if line is lines[-1] else _latex(cell) for cell in line]
        cells = [f"\\mbox{{{cell}}}" if cell in _ALONE else cell for cell in cells]
        yield " ".join(f"{{{cell}}}" if not cell or " " in cell or cell[0] == "*" else cell for cell in cells)


def _latex(text: str) -> str:
    """Two hyphens would make a dash, and two slashes end a line in ExPex."""
    text = re.sub(r"([-/',])(?=\1)", r"\1{}", text.translate(_LATEX))
    # pdfLaTeX's usual fonts have a straight quotation mark only in their typewriter face.
    text = re.sub(r'(?<=\w)"(?=\w)', r"\\texttt{\\char34}", text)
    return re.sub(r'(?<![^\s(])"(?=\S)', "{``}", text).replace('"', "{''}")
