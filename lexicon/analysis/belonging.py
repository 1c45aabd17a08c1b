"""Whether an analysis belongs to the word that it stands beside. A column that was sorted by itself does not."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from rapidfuzz.distance import Indel

from lexicon.analysis.signs import BOUNDARIES, SIGNS, ZERO
from lexicon.spelling import search_key

# Three steps on the scale of `likeness`. Below this one, the two have next to nothing in common.
# Sound rules leave a right analysis above it: Seediq *lebi* and eluk-i have 0.44.
UNRELATED = 0.34
# Below this one, the analysis may be another word's.
DOUBTFUL = 0.6
# From this one up, it is as good as the word's own letters.
NEARLY_SAME = 0.9

_SILENT = re.compile(rf"[{re.escape(SIGNS)}{ZERO}\s]+")
_ZERO_AS_LETTER = re.compile(rf"(?<=[{BOUNDARIES}])Ø(?!\w)|^Ø(?=[{BOUNDARIES}])")


def likeness(word: str, analysis: str) -> float:
    """The share of letters that the two have in common and in order, from 0 to 1. Accents do not count."""
    if has_letters_of(word, analysis):
        return 1
    return Indel.normalized_similarity(_plain_letters(word), _plain_letters(analysis))


def has_letters_of(word: str, analysis: str) -> bool:
    return _plain_letters(word) == _plain_letters(analysis)


def is_plainly_other(word: str, analysis: str, neighbours: Iterable[str] = ()) -> bool:
    """Whether it is another word's analysis. Letters alone cannot tell that from suppletion (*went*, go-ed)."""
    own_likeness = likeness(word, analysis)
    if own_likeness >= DOUBTFUL:
        return False
    if _scripts(word).isdisjoint(_scripts(analysis)):
        return False  # A Cyrillic word may well be analysed in Latin letters.
    return own_likeness < UNRELATED or spells_one_of(neighbours, analysis)


def spells_one_of(words: Iterable[str], analysis: str) -> bool:
    return any(likeness(word, analysis) >= NEARLY_SAME for word in words)


def without_silent(text: str) -> str:
    """With no signs, spaces or ∅."""
    return _SILENT.sub("", text)


@lru_cache(maxsize=20_000)
def _plain_letters(text: str) -> str:
    """`Ø-Bála-n` gives *balan*."""
    letters = without_silent(search_key(_ZERO_AS_LETTER.sub("", text)))
    # A Hangul syllable is one character, and a boundary may fall inside it.
    return unicodedata.normalize("NFD", letters)


def _scripts(text: str) -> set[str]:
    """A letter's Unicode name starts with its script: LATIN SMALL LETTER A. Modifiers, such as ʼ, are in any."""
    return {unicodedata.name(letter, "").partition(" ")[0] for letter in text if letter.isalpha()} - {"MODIFIER"}
