"""A token's morphs and glosses as they stand in the columns of an interlinear text."""

import re
from collections.abc import Iterator, Sequence

from lexicon.analysis import BOUNDARIES, SIGNS, Analysis, NotationError, aligned_glosses, unescape
from lexicon.formats.interlinear.glossed_lines import Glossed, analysed
from lexicon.formats.interlinear.records import SentenceRecord, TokenRecord
from lexicon.writing_systems import WritingSystem

_OTHER_SIGN = re.compile(f"[{re.escape(''.join(sorted(set(SIGNS) - set(BOUNDARIES))))}]")
UNDECIDED = "***"  # as Toolbox and FLEx mark what has not been analysed


def word_cell(token: TokenRecord, writing: WritingSystem) -> Glossed:
    """The whole analysis and the whole gloss line, each without spaces."""
    if not token.analysis:
        return UNDECIDED, ""
    [(analysis, gloss)] = _plainest(token, [(token.analysis, token.morph_gloss)], writing)
    return unspaced(analysis), unspaced(gloss)


def gloss_in_notation(analysis: str, morph_gloss: str) -> str:
    r"""Files leave the backslash out before a sign that is part of a gloss, as in `go\PST` and `1>3`."""
    if not _OTHER_SIGN.search(morph_gloss):
        return morph_gloss
    try:
        parsed = Analysis.parse(analysis)
    except NotationError:
        return morph_gloss
    choices = (morph_gloss, morph_gloss.replace("\\", "\\\\"), _OTHER_SIGN.sub(r"\\\g<0>", morph_gloss))
    return next((choice for choice in choices if aligned_glosses(parsed, choice)), morph_gloss)


def space_parted(sentence: SentenceRecord) -> Iterator[list[TokenRecord]]:
    run: list[TokenRecord] = []
    for token in sentence.tokens:
        run.append(token)
        if token.space_after:
            yield run
            run = []
    if run:
        yield run


def columns_of(sentence: SentenceRecord, writing: WritingSystem) -> Iterator[tuple[str, TokenRecord | None]]:
    """The text line's tokens, each with its word if it has one. Words that touch are parted, to be told apart again."""
    for run in space_parted(sentence):
        words, text = [token for token in run if token.is_word], unspaced("".join(token.text for token in run))
        if not words or (len(words) == 1 and writing.bare(text) == unspaced(words[0].text)):
            yield text, words[0] if words else None
        else:
            yield from ((unspaced(token.text), token if token.is_word else None) for token in run)


def unspaced(text: str) -> str:
    return re.sub(r"\s+", "_", text.strip())


def seconds(milliseconds: int | None) -> str:
    return "" if milliseconds is None else f"{milliseconds / 1000:.3f}"


def _plainest(token: TokenRecord, cells: Sequence[Glossed], writing: WritingSystem) -> list[Glossed]:
    """Without the notation's backslashes, unless the analysis would then be read otherwise."""
    plain = [(unescape(form), unescape(gloss)) for form, gloss in cells]
    if plain == cells or analysed(token.text, tuple(plain), writing)[:2] == (token.analysis, token.morph_gloss):
        return plain
    return list(cells)
