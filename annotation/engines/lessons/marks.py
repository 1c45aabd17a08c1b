"""Analogies between sentences: the same word in the same surroundings takes the same marks."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple, cast

from annotation.engines.base import Analyzer, Answer, Gold, Item, Step
from annotation.engines.lessons.base import MAX_CONFIDENCE, Analogies, Correction, as_corrected
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.engines.tone_sandhi import SandhiAnalyzer
from annotation.engines.tone_sandhi.display import BY_MODEL, BY_PERSON, PIECE_FIELDS
from annotation.engines.tone_sandhi.sentences import read_sentence
from annotation.engines.tone_sandhi.tones import UNDECIDED
from lexicon.marks import parse_marks, print_marks
from lexicon.messages import gettext_noop
from lexicon.spelling import search_key

ANY, PAUSE = "…", "|"
_RULE, _CONFIDENCE = PIECE_FIELDS.index("rule"), PIECE_FIELDS.index("confidence")
_LETTERS = re.compile(r"[^\W\d]+")
Marks = tuple[str, ...]
Setting = tuple[str, str, str]  # a word between its neighbours, of which a pause is one


class _Place(NamedTuple):
    """A word of a marked sentence."""

    setting: Setting
    text: str
    following: str  # the next word as it is written, if no pause comes first
    ends: tuple[int, ...]  # where each syllable's mark stands
    marks: Marks

    def settings(self) -> list[Setting]:
        """From the most telling. What follows a word decides its tone far more often than what precedes it."""
        _, word, after = self.setting
        return [self.setting, (ANY, word, after)]

    def clue(self) -> str:
        """Blind to tone marks and digits, so that tī is found as ti7."""
        return r"[\W\d]*".join(_LETTERS.findall(search_key(f"{self.text} {self.following}")))


class MarkAnalogies(Analogies):
    def __init__(self, corrections: Sequence[Correction], gold: Sequence[Gold], model: Callable[[], Analyzer]) -> None:
        self._gold, self._model = gold, model
        self._corrected = {
            setting: (place, each.gold.item.text)
            for each in corrections
            for place in _changed(each)
            for setting in place.settings()
        }
        self._votes = lru_cache(MAX_CACHED)(self._count_votes)

    def revise(self, item: Item, answers: Sequence[Answer]) -> list[Answer]:
        if not self._corrected or not answers or not answers[0].analysis:
            return list(answers)
        first, why = answers[0], []
        changes: dict[int, str] = {}
        for place in _places(item.text, first.analysis):
            if setting := next((each for each in place.settings() if each in self._corrected), None):
                corrected, source = self._corrected[setting]
                if corrected.marks != place.marks and self._prevails(setting, corrected.marks, place.marks):
                    changes.update(zip(place.ends, corrected.marks, strict=False))
                    why.append(as_corrected(source))
        if not changes:
            return list(answers)
        analysis = print_marks(item.text, parse_marks(first.analysis, item.text) | changes)
        detail = cast(SandhiAnalyzer, self._model()).explain(item, analysis)
        for piece in detail["pieces"]:
            if len(piece) == len(PIECE_FIELDS) and piece[_RULE] == BY_PERSON:
                piece[_RULE], piece[_CONFIDENCE] = BY_MODEL, MAX_CONFIDENCE
        confidence = min(first.confidence, MAX_CONFIDENCE)
        return [replace(first, analysis=analysis, confidence=confidence, derivation=(why[0],), detail=detail)]

    def clues(self, correction: Correction) -> set[str]:
        return {place.clue() for place in _changed(correction)} - {""}

    def describe(self, correction: Correction, briefly: bool) -> list[Step]:
        steps = []
        for place in _changed(correction):
            start = place.ends[-1] - len(place.text)
            marks = {end - start: mark for end, mark in zip(place.ends, place.marks, strict=True)}
            marked = f"{print_marks(place.text, marks)} {place.following}".strip()
            steps.append(Step(gettext_noop("marks in this place"), marked))
        return steps

    def _prevails(self, setting: Setting, marks: Marks, rival: Marks) -> bool:
        return self._votes(setting)[marks] >= self._votes(setting)[rival]

    @cached_property
    def _keys(self) -> list[str]:
        return [search_key(each.item.text) for each in self._gold]

    def _count_votes(self, setting: Setting) -> Counter[Marks]:
        clue = re.compile(self._corrected[setting][0].clue())
        alike = (each for each, key in zip(self._gold, self._keys, strict=True) if clue.search(key))
        places = (place for each in alike for place in _places(each.item.text, each.analysis))
        return Counter(place.marks for place in places if setting in place.settings())


@lru_cache(maxsize=5000)
def _places(text: str, analysis: str) -> list[_Place]:
    marks, words = parse_marks(analysis, text), read_sentence(text).words
    written = [text[word.pieces[0].start : word.pieces[-1].end] for word in words]
    # A word that cannot be read, such as a name in characters, has no key of its own.
    keys = [spelling if "?" in word.key else word.key for word, spelling in zip(words, written, strict=True)]
    names = [f"--{key}" if word.neutral else key for word, key in zip(words, keys, strict=True)]
    places = []
    for index, word in enumerate(words):
        is_last = bool(word.pause) or index + 1 == len(words)
        before = PAUSE if not index or words[index - 1].pause else names[index - 1]
        after, following = (PAUSE + word.pause, "") if is_last else (names[index + 1], written[index + 1])
        ends = tuple(piece.end for piece in word.pieces)
        own = tuple(marks.get(end, "") for end in ends)
        places.append(_Place((before, names[index], after), written[index], following, ends, own))
    return places


def _changed(correction: Correction) -> Iterator[_Place]:
    text = correction.gold.item.text
    if correction.shown.analysis:
        pairs = zip(_places(text, correction.shown.analysis), _places(text, correction.gold.analysis), strict=True)
        yield from (new for old, new in pairs if old.marks != new.marks and UNDECIDED not in new.marks)
