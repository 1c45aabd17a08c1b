"""Cut a sentence into tokens, and find in it the words that a file lists beneath it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import regex
from rapidfuzz.distance import Indel

from lexicon.formats.interlinear.changes import shared_runs
from lexicon.formats.interlinear.records import TokenRecord
from lexicon.spelling import search_key
from lexicon.writing_systems import WritingSystem

Span = tuple[int, int]
_HAS_LETTER = regex.compile(r"[\p{L}\p{N}]")
_NOT_A_LETTER = regex.compile(r"[^\p{L}\p{N}]+")
NOTE = regex.compile(r"(?<!\w)(?:\[\p{L}+(?: \p{L}+)?\]|<\p{L}+(?: \p{L}+)?>|\(\([^()]{1,80}\)\))(?!\w)")
# In Chinese, a bracket that touches a letter holds a remark.
_BRACKETED_SOUND = regex.compile(
    r"(?<=[\p{LC}\p{M}])[(\[](?:\p{LC}\p{M}*){1,3}[)\]]|[(\[](?:\p{LC}\p{M}*){1,3}[)\]](?=\p{LC})"
)
_ALIKE = 0.5
_MAX_JOINED = 3
_MAX_GAP = 150  # words, beyond which near matches are not looked for


def tokens_of(sentence: str, writing: WritingSystem) -> tuple[TokenRecord, ...]:
    """*Madis, ha?* gives Madis, a comma, ha and a question mark. Only white space is dropped."""
    return tokens_around(sentence, [], writing)


def tokens_around(
    sentence: str, words: Iterable[tuple[Span, TokenRecord]], writing: WritingSystem
) -> tuple[TokenRecord, ...]:
    """These words at their places, with the sentence's spelling, and the rest of the sentence cut around them."""
    found: list[tuple[Span, TokenRecord]] = []
    reached = 0
    for span, word in words:
        found += [*_cut(sentence, reached, span[0], writing), (span, word)]
        reached = span[1]
    found += _cut(sentence, reached, len(sentence), writing)
    return tuple(
        replace(token, text=sentence[start:end], space_after=not sentence[end : end + 1].strip())
        for (start, end), token in found
    )


def places_of(sentence: str, words: Sequence[str], writing: WritingSystem) -> list[Span | None]:
    """Where each word stands in the sentence, which may spell it a little otherwise or lack it."""
    if exact := _exactly(sentence, (0, len(sentence)), words):
        return list(exact)
    spans = _lettered_spans(sentence, writing)
    spelled, wanted = [letters_of(sentence[start:end]) for start, end in spans], [letters_of(word) for word in words]
    places: list[Span | None] = []
    reached = 0
    for block in shared_runs(spelled, wanted):
        places += _nearly(sentence, spans[reached : block.a], words[len(places) : block.b])
        places += spans[block.a : (reached := block.a + block.size)]
    return places + _nearly(sentence, spans[reached:], words[len(places) :])


def word_spans(sentence: str, writing: WritingSystem) -> list[Span]:
    """A transcriber's note, such as [laughs], has no words."""
    notes = [note.span() for note in NOTE.finditer(sentence)]
    spans = _lettered_spans(sentence, writing)
    return [span for span in spans if not any(start < span[0] < end for start, end in notes)] if notes else spans


def spelled_words(sentence: str, writing: WritingSystem) -> list[str]:
    return [sentence[start:end] for start, end in word_spans(sentence, writing)]


def _lettered_spans(sentence: str, writing: WritingSystem) -> list[Span]:
    """An apostrophe that stands alone is a quotation mark. A sound in brackets is part of its word: *temi(n)a*."""
    spans = [span for span in writing.word_spans(sentence) if _HAS_LETTER.search(sentence, *span)]
    for found in _BRACKETED_SOUND.finditer(sentence):
        touching = [span for span in spans if span[0] <= found.end() and span[1] >= found.start()]
        whole = min(found.start(), touching[0][0]), max(found.end(), touching[-1][1])
        spans = sorted([*(span for span in spans if span not in touching), whole])
    return spans


def _cut(sentence: str, start: int, end: int, writing: WritingSystem) -> Iterator[tuple[Span, TokenRecord]]:
    part, reached = sentence[start:end], 0
    for first, last in [*word_spans(part, writing), (len(part), len(part))]:
        for run in re.finditer(r"\S+", part[reached:first]):
            yield (start + reached + run.start(), start + reached + run.end()), TokenRecord("", is_word=False)
        if last > first:
            yield (start + first, start + last), TokenRecord("")
        reached = last


def is_word(token: str) -> bool:
    return bool(_HAS_LETTER.search(token))


def letters_of(word: str) -> str:
    return _NOT_A_LETTER.sub("", search_key(word))


def _exactly(sentence: str, within: Span, words: Sequence[str]) -> list[Span]:
    """Nothing, unless the words are there letter for letter, with only spaces and punctuation between them."""
    spans, (reached, end) = [], within
    for word in words:
        start = sentence.find(word, reached, end)
        if start < 0 or not word or _HAS_LETTER.search(sentence, reached, start):
            return []
        spans.append((start, reached := start + len(word)))
    return [] if _HAS_LETTER.search(sentence, reached, end) else spans


def _nearly(sentence: str, spans: Sequence[Span], words: Sequence[str]) -> list[Span | None]:
    """The pairing of the most alike, in order. A word may stand for several that the sentence writes apart."""
    if not spans or not words or max(len(spans), len(words)) > _MAX_GAP:
        return [None] * len(words)
    if exact := _exactly(sentence, (spans[0][0], spans[-1][1]), words):
        return list(exact)
    spelled, wanted = [letters_of(sentence[start:end]) for start, end in spans], [letters_of(word) for word in words]
    # For the first spans and the first words: the best total likeness, and the places that give it.
    best: dict[tuple[int, int], tuple[float, list[Span | None]]] = {(at, 0): (0, []) for at in range(len(spans) + 1)}
    for done, word in enumerate(wanted, 1):
        for at in range(len(spans) + 1):
            total, places = best[at, done - 1]
            choices = [(total, [*places, None]), *([best[at - 1, done]] if at else [])]
            for first in range(max(0, at - _MAX_JOINED), at):
                likeness = Indel.normalized_similarity("".join(spelled[first:at]), word)
                if likeness >= (_ALIKE if at - first == 1 else 0.85):
                    total, places = best[first, done - 1]
                    choices.append((total + likeness, [*places, (spans[first][0], spans[at - 1][1])]))
            best[at, done] = max(choices, key=lambda choice: choice[0])
    places = best[len(spans), len(words)][1]
    is_one_for_one = len(spans) == len(words) and all(place in (None, spans[at]) for at, place in enumerate(places))
    return list(spans) if is_one_for_one else places
