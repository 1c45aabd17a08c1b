"""Make analyses of a line of words with a line of morphs and one of glosses under it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import regex

from lexicon.formats.morphs import Piece, join, likeness, root_of
from lexicon.formats.records import Record
from lexicon.messages import gettext as _
from lexicon.notation import BOUNDARIES, Kind

_PUNCTUATION = '.,;:!?¿¡"“”„«»()[]…—–/。，！？、'
_TEX_QUOTES = re.compile(r"^``|(?<=[.,;!?])['’]+$|''$")
_HAS_LETTER = regex.compile(r"[\p{L}\p{N}]")


def glossed_words(
    words: Sequence[str],
    groups: Sequence[Sequence[str]],
    glosses: Iterable[str],
    example: Record,
    warn: Callable[[str], None],
) -> Iterator[Record]:
    """A copy of `example` for each word. Each word has a group of morphs, and each morph a gloss."""
    if len(groups) != len(words):
        if groups:
            message = _("Line %(line)d: the morphs do not line up with the words, so only the words are read.")
            warn(message % {"line": example.line})
        groups = [[] for _word in words]
    remaining = iter(glosses)
    for word, group in zip(words, groups, strict=True):
        glossed = tuple((morph, next(remaining, "")) for morph in group)
        if is_word(word) and (word := _bare(word)):
            analysis, morph_gloss, root = _analysed(word, glossed)
            yield replace(example, text=word, root=root, analysis=analysis, morph_gloss=morph_gloss)


def is_word(token: str) -> bool:
    return bool(_HAS_LETTER.search(token))


def grouped(morphs: Sequence[str]) -> list[list[str]]:
    """A sign ties a morph to its neighbour."""
    groups: list[list[str]] = []
    for morph in morphs:
        if groups and (morph[0] in BOUNDARIES or groups[-1][-1][-1] in BOUNDARIES):
            groups[-1].append(morph)
        else:
            groups.append([morph])
    return groups


def _bare(token: str) -> str:
    return _TEX_QUOTES.sub("", token).strip(_PUNCTUATION)


@lru_cache(maxsize=10_000)
def _analysed(word: str, glossed: tuple[tuple[str, str], ...]) -> tuple[str, str, str]:
    """The analysis, its gloss line and its root."""
    # Toolbox stars what it could not parse.
    if not glossed or any(morph.startswith("*") or morph == "???" for morph, _gloss in glossed):
        return "", "", ""
    pieces = [piece for morph, gloss in glossed for piece in _pieces(_bare(morph), gloss)]
    analysis, morph_gloss = join(word, pieces)
    if any(piece.before == piece.after == "-" for piece in pieces):
        inside = [replace(piece, kind=Kind.INFIX) if piece.before == piece.after == "-" else piece for piece in pieces]
        if likeness(word, (infixed := join(word, inside))[0]) > likeness(word, analysis):
            analysis, morph_gloss = infixed
    return analysis, morph_gloss, root_of(pieces)


def _pieces(token: str, gloss: str) -> list[Piece]:
    """An unpadded line has whole words for tokens: `en=te`, `s<um>ulat`."""
    whole = Piece.listed(token, "" if gloss.startswith("***") else gloss)
    if not whole.form.strip(BOUNDARIES):
        return []
    forms, glosses = re.split("([-~=])", whole.form), re.split("([-~=])", whole.gloss)
    if len(forms) == 1:
        glosses = [whole.gloss]
    elif len(glosses) != len(forms):
        glosses = [""] * len(forms)
    is_root = len(forms) == 1 and not whole.before and not whole.after
    pieces = []
    for index in range(0, len(forms), 2):
        infixes, inner = re.findall("<([^<>]+)>", forms[index]), re.findall("<([^<>]+)>", glosses[index])
        pieces += [Piece(form, "".join(inner[at : at + 1]), kind=Kind.INFIX) for at, form in enumerate(infixes)]
        form, meaning = (re.sub("<[^<>]+>", "", part) if infixes else part for part in (forms[index], glosses[index]))
        before, after = forms[index - 1] if index else whole.before, whole.after if index == len(forms) - 1 else ""
        pieces.append(Piece(form, meaning, before, after, Kind.ROOT if is_root else None))
    return pieces
