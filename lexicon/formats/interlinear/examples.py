"""A sentence as a numbered example for a paper."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

import regex

from lexicon.analysis import unescape
from lexicon.formats.interlinear.cells import space_parted
from lexicon.formats.interlinear.labels import labelled
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.latex.writer import write_expex, write_gb4e
from lexicon.messages import UserError, gettext_noop
from lexicon.messages import gettext as _

EXAMPLE_STYLES = {
    "gb4e": gettext_noop("LaTeX (gb4e)"),
    "expex": gettext_noop("LaTeX (ExPex)"),
    "word": gettext_noop("Table for Word"),
    "plain": gettext_noop("Plain text"),
}
_LETTERS_IN_A_LINE = 64


class _Column(NamedTuple):
    text: str
    morphs: str
    glosses: str


def numbered_example(sentence: SentenceRecord, style: str, number: int = 1) -> str:
    """`word` gives HTML, and `plain` lines with tabs between their columns."""
    if style not in _WRITERS:
        message = _("“%(style)s” is not a style of example. The styles are: %(styles)s.")
        raise UserError(message % {"style": style, "styles": ", ".join(_WRITERS)})
    columns = _columns(sentence)
    lines = [[column[at] for column in columns] for at in range(len(_Column._fields))]
    has_cuts = any(column.morphs.lower() not in column.text.lower() for column in columns)
    written = _WRITERS[style](lines if has_cuts else [lines[0], lines[2]], " ".join(sentence.translation.split()))
    # LaTeX numbers its examples itself.
    return written.replace("(1)", f"({number})", 1) if style in ("word", "plain") else written


def _columns(sentence: SentenceRecord) -> list[_Column]:
    """Punctuation has no column of its own."""
    columns: list[_Column] = []
    opening = ""
    for run in space_parted(sentence):
        text, words = "".join(token.text for token in run), [token for token in run if token.is_word]
        if words:
            morphs = " ".join(unescape(word.analysis) or word.text for word in words)
            glosses = " ".join(unescape(word.morph_gloss) or word.gloss for word in words)
            columns.append(_Column(*(" ".join(each.split()) for each in (opening + text, morphs, glosses))))
            opening = ""
        elif columns and not regex.fullmatch(r"[\p{Ps}\p{Pi}¿¡]+", text):
            columns[-1] = columns[-1]._replace(text=columns[-1].text + text)
        else:
            opening += text
    return [*columns, _Column(opening, "", "")] if opening else columns


def _word(lines: Sequence[Sequence[str]], translation: str) -> str:
    """Word does not wrap a table, so a long sentence goes on in further ones."""
    parts, tables = list(_wrapped(lines)), list[str]()
    for part in parts:
        rows = []
        for line in lines:
            cells = [f"<i>{escape(cell)}</i>" if line is lines[0] else escape(cell) for cell in line[part]]
            if line is lines[-1]:
                small = '<span style="font-variant:small-caps">'
                cells = [labelled(cell, escape, small, "</span>") for cell in line[part]]
            rows.append(
                _cell("(1)" if line is lines[0] and not tables else "", "width:28pt") + "".join(map(_cell, cells))
            )
        if translation and part is parts[-1]:
            rows.append(_cell("") + f'<td dir="auto" colspan="{len(lines[0][part])}">‘{escape(translation)}’</td>')
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        tables.append(f'<table dir="auto" style="border-collapse:collapse;border:none">{body}</table>')
    return '<p style="margin:0;font-size:4pt">&nbsp;</p>'.join(tables)


def _cell(html: str, style: str = "white-space:nowrap") -> str:
    # The number format keeps a spreadsheet from taking a gloss such as =PL for a formula.
    return f"<td style=\"padding:0 8pt 0 0;{style};mso-number-format:'\\@'\">{html}</td>"


def _wrapped(lines: Sequence[Sequence[str]]) -> Iterator[slice]:
    start = width = 0
    for at, cells in enumerate(zip(*lines, strict=True)):
        needed = max(map(len, cells)) + 2
        if width and width + needed > _LETTERS_IN_A_LINE:
            yield slice(start, at)
            start, width = at, 0
        width += needed
    yield slice(start, None)


def _plain(lines: Sequence[Sequence[str]], translation: str) -> str:
    rows = ["\t".join(line) for line in lines] + ([f"‘{translation}’"] if translation else [])
    return "(1)" + "".join(f"\t{row}\n" for row in rows)


_WRITERS = {"gb4e": write_gb4e, "expex": write_expex, "word": _word, "plain": _plain}
