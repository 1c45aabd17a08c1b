"""Cut a sentence into pieces, words and clauses, losing no character."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

import regex

from annotation.engines.tone_sandhi.syllables import DOTS, TONE_DIGITS, Syllable, read_syllable

_ACCENTS = "\u0300-\u036f"
_LATIN = f"A-Za-zÀ-ÖØ-öø-ɏḀ-ỿⁿᴺ{_ACCENTS}"
_TOKEN = re.compile(
    rf"(?P<latin>(?:[oOóòôōǒõŏőÓÒÔŌǑÕŎŐ][{_ACCENTS}]*[{DOTS}]|[{_LATIN}])+)(?P<digits>[0-9¹²³⁴-⁹]*)"
    # A 0 before a syllable is no number, but the older sign of the neutral tone: 0khì is --khì.
    rf"|(?!0[{_LATIN}])\d+(?:[.,:]\d+)*|[^\W\d_{_LATIN}]+"
)
HAN = regex.compile(r"\p{Han}")
_HYPHENS = str.maketrans("\u2010\u2011\u2212\uff0d", "----")
_NEUTRAL_ZERO = re.compile("[- ]*0$")
_QUOTES = re.compile("[\"'“”‘’「」『』«»《》〈〉`]")
_JOINING = frozenset(("-", " -", "- "))
_NEUTRAL = frozenset(("--", " --", "- -", " - -"))
# These are dashes too, and a word processor makes a dash of `--`.
_PERHAPS_NEUTRAL = frozenset((" -- ", "-- ", "—", "–"))
_PAUSES = {"colon": ":：", "comma": ",，、", "question": "?？"}
MAX_ENCLITIC_LENGTH = 2


@dataclass(slots=True)
class Stretch:
    """A syllable, a stretch that passes through (Han, a numeral, a foreign word), or what lies between."""

    text: str
    end: int
    syllable: Syllable | None = None
    word: int | None = None
    # The syllable's place among those that get a mark. A slash variant shares that of the form before it.
    slot: int | None = None

    @property
    def start(self) -> int:
        return self.end - len(self.text)


@dataclass(slots=True)
class Word:
    pieces: list[Stretch]
    neutral: bool = False  # it follows `--`
    quoted: bool = False  # a quotation mark stands before it
    pause: str = ""  # what ends the clause after it: comma, colon, question or stop
    variants: list[list[Stretch]] = field(default_factory=list)
    keys: list[str] = field(init=False)  # "?" for a piece that passes through
    key: str = field(init=False)

    def __post_init__(self) -> None:
        self.keys = [piece.syllable.key if piece.syllable else "?" for piece in self.pieces]
        self.key = "-".join(self.keys)


@dataclass(slots=True)
class Sentence:
    text: str
    pieces: list[Stretch]
    words: list[Word]
    syllables: list[Stretch]  # by slot


def read_sentence(text: str) -> Sentence:
    pieces: list[Stretch] = []
    groups: list[tuple[str, list[Stretch]]] = []
    start = 0
    for piece in _tokens(text):
        gap = text[start : piece.start]
        if gap:
            pieces.append(Stretch(gap, start + len(gap)))
        if gap not in (" ", "-"):
            gap = _NEUTRAL_ZERO.sub("--", re.sub(r"\s+", " ", gap.translate(_HYPHENS)))
        if groups and (gap in _JOINING or (not gap and piece.syllable and pieces[-1].syllable)):
            groups[-1][1].append(piece)
        else:
            groups.append((gap, [piece]))
        pieces.append(piece)
        start = piece.end
    if text[start:]:
        pieces.append(Stretch(text[start:], len(text)))
    words = _words(groups, text[start:])
    return Sentence(text, pieces, words, _numbered(words))


@lru_cache(maxsize=10_000)
def word_key(text: str) -> str:
    """What all spellings of one word share, or "" if the text is not one word of the language."""
    syllables = [read_syllable(part) for part in text.translate(_HYPHENS).split("-")]
    keys = [syllable.key for syllable in syllables if syllable]
    return "-".join(keys) if len(keys) == len(syllables) else ""


def _tokens(text: str) -> list[Stretch]:
    tokens = []
    for found in _TOKEN.finditer(text):
        letters, digits = found["latin"], found["digits"]
        syllable = read_syllable(found[0]) if letters and len(digits) < 2 else None
        if digits and not syllable and _has_tone_mark(letters):  # a number follows with no space: tī2003
            tokens.append(Stretch(letters, found.end("latin"), read_syllable(letters)))
            tokens.append(Stretch(digits, found.end()))
        else:
            tokens.append(Stretch(found[0], found.end(), syllable))
    return tokens


def _has_tone_mark(letters: str) -> bool:
    return any(map(unicodedata.combining, unicodedata.normalize("NFD", letters)))


def _words(groups: list[tuple[str, list[Stretch]]], tail: str) -> list[Word]:
    words: list[Word] = []
    for index, (gap, pieces) in enumerate(groups):
        if gap == "/" and words and _is_variant(words[-1].pieces, pieces):
            words[-1].variants.append(pieces)
            continue
        neutral = _QUOTES.sub("", gap) in _NEUTRAL
        if gap in _PERHAPS_NEUTRAL and words and len(pieces) <= MAX_ENCLITIC_LENGTH:
            neutral = index + 1 == len(groups) or bool(_pause(groups[index + 1][0]))
        if words and not neutral:
            words[-1].pause = _pause(gap)
        words.append(Word(pieces, neutral, bool(_QUOTES.search(gap))))
    if words:
        words[-1].pause = _pause(tail) or "stop"
    return words


@lru_cache(maxsize=1000)
def _pause(gap: str) -> str:
    punctuation = _QUOTES.sub("", gap)
    if not punctuation.strip() or punctuation in _NEUTRAL or punctuation in _JOINING:
        return ""
    return next((name for name, marks in _PAUSES.items() if any(mark in punctuation for mark in marks)), "stop")


def _is_variant(first: list[Stretch], second: list[Stretch]) -> bool:
    """Dialect forms keep the tone (beh/boeh, a-bú/bó). Any other slash parts two clauses."""
    one, other = first[-1].syllable, second[-1].syllable
    return (
        bool(one and other and one.tone == other.tone)
        and len(second) <= len(first)
        and all(piece.syllable for piece in (*first, *second))
        and (first[0].text[0].isupper() or not second[0].text[0].isupper())
    )


def _numbered(words: list[Word]) -> list[Stretch]:
    syllables: list[Stretch] = []
    for index, word in enumerate(words):
        for piece in word.pieces:
            piece.word = index
            if piece.syllable:
                piece.slot = len(syllables)
                syllables.append(piece)
        for variant in word.variants:
            for piece, model in zip(reversed(variant), reversed(word.pieces), strict=False):
                piece.word, piece.slot = index, model.slot
    return syllables


def unread_syllables(sentence: Sentence) -> int:
    """Each Han character is a syllable. A numeral or a foreign word has one at least."""
    unread = (piece for piece in sentence.pieces if piece.word is not None and not piece.syllable)
    return sum(len(HAN.findall(piece.text)) or 1 for piece in unread)


def writes_digits(sentence: Sentence) -> bool:
    return any(piece.text[-1] in TONE_DIGITS for piece in sentence.syllables)
