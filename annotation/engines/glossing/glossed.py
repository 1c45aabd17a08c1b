"""A word's morphs with their glosses, and the words of a sentence as the glosser sees them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from sys import intern  # A corpus has the same words and morphs many times over.
from typing import NamedTuple

import regex

from lexicon.analysis import UNKNOWN, GlossedWord, Kind, NotationError, escape, gloss_line, is_lexical
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.spelling import fold, normal, search_key

LEXICAL = "*"  # the tag of every gloss that is a meaning
EDGE = "#"
_WORD = regex.compile(r"\p{Han}|[\p{L}\p{M}\p{N}--\p{Han}]+", regex.V1)
_MAX_TRANSLATION_WORDS = 80


class MorphSense(NamedTuple):
    """A morpheme in one of its senses. The word class is the first word of its part of speech."""

    kind: str
    form: str
    gloss: str
    word_class: str = ""

    @property
    def key(self) -> tuple[str, str]:
        return self[:2]


WORD_EDGE = MorphSense(EDGE, EDGE, EDGE)
COPY = MorphSense(Kind.REDUPLICANT, "", "RED")  # any reduplicant, whatever its letters


class Glossed(NamedTuple):
    """A `GlossedWord` in the shape that is quick to count and compare.

    Tsez *yodin* is `y-odi-n`, glossed `II-do-PFV.CVB`. Its forms are y, odi and n; its glosses II, do and PFV.CVB;
    its tags II, * and PFV.CVB. Where the gloss line does not have the shape of the analysis, each counts as one morph.
    """

    analysis: str
    morph_gloss: str
    root: str
    forms: tuple[str, ...]
    glosses: tuple[str, ...]
    tags: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Line:
    """The words of a sentence. Each list has an item for each word, and none for punctuation."""

    places: list[int]  # among the sentence's tokens
    spellings: list[str]
    words: list[str]  # folded
    stops: list[str]  # the punctuation after the word
    decided: list[Glossed | None]
    translation: tuple[str, ...]  # its words, as they are written

    def word(self, index: int) -> str:
        return beside(self.words, index)

    def is_name(self, index: int) -> bool:
        """It has a capital inside a sentence."""
        return self.spellings[index][0].isupper() and index > 0 and self.stops[index - 1] in ("", ",")


def line_of(sentence: SentenceRecord, fold_word: Callable[[str], str]) -> Line:
    line = Line([], [], [], [], [], tuple(words_in(sentence.translation)[:_MAX_TRANSLATION_WORDS]))
    for place, token in enumerate(sentence.tokens):
        if token.is_word:
            line.places.append(place)
            line.spellings.append(intern(normal(token.text)))
            line.words.append(intern(fold_word(token.text)))
            line.stops.append("")
            line.decided.append(glossed(token.analysis, token.morph_gloss, token.root) if token.analysis else None)
        elif line.stops and not line.stops[-1]:
            line.stops[-1] = token.text[:1]
    return line


def words_in(text: str) -> list[str]:
    """A Chinese character counts as a word."""
    return list(map(intern, _WORD.findall(normal(text))))


@lru_cache(maxsize=50_000)
def glossed(analysis: str, morph_gloss: str, root: str = "") -> Glossed:
    analysis, morph_gloss = normal(analysis), normal(morph_gloss)
    word = read_or_none(analysis, root, morph_gloss)
    if word and word.glosses_match:
        forms = tuple(intern(fold(morph.form)) for morph in word.morphs)
        glosses = tuple(morph.gloss or UNKNOWN for morph in word.morphs) if morph_gloss else ()
    else:
        forms, glosses = (fold(analysis),), (morph_gloss,) if morph_gloss else ()
    return Glossed(analysis, morph_gloss, root, forms, glosses, tuple(map(tag_of, glosses)))


def with_glosses(analysis: str, root: str, glosses: tuple[str, ...]) -> Glossed:
    """There is a gloss for each of `morphs_of(analysis, root)`. The line has a `?` for each even if none is known."""
    template, forms = _template(analysis, root)
    line = template.format(*map(escape, glosses)) if len(glosses) > 1 else glosses[0]
    return Glossed(analysis, line, root, forms, glosses, tuple(map(tag_of, glosses)))


@lru_cache(maxsize=20_000)
def _template(analysis: str, root: str) -> tuple[str, tuple[str, ...]]:
    """A gloss line to fill in, as `<{1}>{0}-{2}`, and the folded forms."""
    forms = tuple(fold(form) for _kind, form in morphs_of(analysis, root))
    return gloss_line(analysis, root, (f"{{{at}}}" for at in range(len(forms)))) if len(forms) > 1 else "", forms


def read_or_none(analysis: str, root: str = "", morph_gloss: str = "", word: str = "") -> GlossedWord | None:
    try:
        return GlossedWord.read(analysis, root, morph_gloss, word)
    except NotationError:
        return None


@lru_cache(maxsize=50_000)
def morphs_of(analysis: str, root: str) -> tuple[tuple[str, str], ...]:
    """The kind and the form of each."""
    try:
        return tuple((morph.kind, morph.form) for morph in GlossedWord.read(analysis, root).morphs)
    except NotationError:
        return ((Kind.ROOT, analysis),)


@lru_cache(maxsize=50_000)
def letters_of(analysis: str, root: str, word: str) -> tuple[str, ...]:
    """What each morph looks like in the word."""
    read = read_or_none(analysis, root, "", word)
    return tuple(morph.letters for morph in read.morphs) if read else (word,)


@lru_cache(maxsize=20_000)
def tag_of(gloss: str) -> str:
    return LEXICAL if gloss == UNKNOWN or (gloss.isdigit() and len(gloss) > 1) or is_lexical(gloss) else gloss


@lru_cache(maxsize=50_000)
def bare(letters: str) -> str:
    """Without accents."""
    return search_key(letters)


def beside(items: Sequence[str], index: int) -> str:
    return items[index] if 0 <= index < len(items) else EDGE
