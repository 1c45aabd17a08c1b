"""Read Han characters by the dictionary, so that the romanised syllables among them get their true neighbours."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from annotation.engines.base import Item
from annotation.engines.tone_sandhi.sentences import HAN, Sentence, Stretch, read_sentence, word_key

MAX_WORD_LENGTH = 6
# What a character that the dictionary lacks costs, beside a word, which costs at most 1.
_UNKNOWN_COST = 1.5
_SCALE = 100


class Unit(NamedTuple):
    """A Han character, or a romanised word, which is never cut."""

    start: int
    end: int
    key: str  # the character, or the word's key
    is_han: bool


class Romanised(NamedTuple):
    """A sentence with readings in place of the Han words that are known.

    For gín-á真, `sentence` is “gín-á tsin1”, `own` is `[0, 1]`, and `han` is `{6: the piece tsin1}`.
    """

    sentence: Sentence
    own: Sequence[int]  # the slots here of the text's own syllables
    han: Mapping[int, Stretch]  # by where the character ends in the text


def study_han(dictionary: Sequence[Item]) -> dict[str, str]:
    """For each Han spelling, which may be part Latin, its commonest reading and how common that is."""
    found: dict[str, str] = {}
    for item in sorted((item for item in dictionary if item.han), key=lambda item: (-item.frequency, item.text)):
        reading = word_key(item.text.split("/")[0].strip().replace("--", "-"))
        units = [unit for run in _runs(read_sentence(item.han)) for unit in run]
        syllables = [part for unit in units for part in unit.key.split("-")]
        if reading and any(unit.is_han for unit in units) and len(syllables) == reading.count("-") + 1:
            found.setdefault("-".join(syllables), f"{reading} {item.frequency}")
    return found


def romanised(sentence: Sentence, han_words: Mapping[str, str]) -> Romanised:
    if han_words and HAN.search(sentence.text):
        text, han_ends, shifts = _with_readings(sentence, han_words)
        whole = read_sentence(text)
        by_end = {piece.end: piece for piece in whole.pieces if piece.slot is not None}
        own = [by_end.get(piece.end + shifts[piece.end]) for piece in sentence.syllables]
        slots = [piece.slot for piece in own if piece and piece.slot is not None]
        if len(slots) == len(own):
            return Romanised(whole, slots, {end: by_end[new] for end, new in han_ends.items() if new in by_end})
    return Romanised(sentence, range(len(sentence.syllables)), {})


def _with_readings(sentence: Sentence, han_words: Mapping[str, str]) -> tuple[str, dict[int, int], dict[int, int]]:
    """The new text; where each character that was read now ends; and how far each other place has moved."""
    text, new, done = sentence.text, "", 0
    han_ends: dict[int, int] = {}
    shifts: dict[int, int] = {}
    for run in _runs(sentence):
        # The 0 of a neutral tone must not run into the tone digit before it.
        new += " " + text[done : run[0].start] if text.startswith("0", done) else text[done : run[0].start]
        for number, (word, reading) in enumerate(_words(run, han_words)):
            new += " " if number else ""
            place = 0
            for unit in word:
                new += "-" if place else ""
                if unit.is_han and reading:
                    new += reading[place]
                    han_ends[unit.end] = len(new)
                else:
                    new += text[unit.start : unit.end]
                    shifts |= dict.fromkeys(range(unit.start + 1, unit.end + 1), len(new) - unit.end)
                place += unit.key.count("-") + 1
        done = run[-1].end
    return new + text[done:], han_ends, shifts


def _runs(sentence: Sentence) -> Iterator[list[Unit]]:
    """Units that stand with nothing between them."""
    run: list[Unit] = []
    for unit in _units(sentence):
        if run and run[-1].end != unit.start:
            yield run
            run = []
        run.append(unit)
    if run:
        yield run


def _units(sentence: Sentence) -> Iterator[Unit]:
    for word in sentence.words:
        first, last = word.pieces[0], word.pieces[-1]
        if not any(HAN.match(piece.text) for piece in word.pieces):
            yield Unit(first.start, last.end, word.key, False)
            continue
        for piece in word.pieces:
            if piece.syllable or not HAN.match(piece.text):
                yield Unit(piece.start, piece.end, piece.syllable.key if piece.syllable else "?", False)
            else:
                yield from (Unit(at, at + 1, letter, True) for at, letter in enumerate(piece.text, piece.start))


def _words(run: Sequence[Unit], han_words: Mapping[str, str]) -> list[tuple[Sequence[Unit], list[str]]]:
    """The cut into the fewest words, and of those the commonest, each with its reading if it has one."""
    best: list[tuple[float, int, list[str]]] = [(0, 0, [])]
    for end in range(1, len(run) + 1):
        ways = [(best[-1][0] + (_UNKNOWN_COST if run[end - 1].is_han else 1), end - 1, list[str]())]
        for start in range(max(0, end - MAX_WORD_LENGTH), end):
            if known := han_words.get("-".join(unit.key for unit in run[start:end])):
                reading, frequency = known.split()
                ways.append((best[start][0] + 1 - math.log1p(int(frequency)) / _SCALE, start, reading.split("-")))
        best.append(min(ways))
    words, end = [], len(run)
    while end:
        _cost, start, syllables = best[end]
        words.append((run[start:end], syllables))
        end = start
    return words[::-1]
