"""What a sentence's translation says of a gloss, given the decided sentences."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from annotation.engines.glossing.corpus import Corpus, Translation
from annotation.engines.glossing.english import ARTICLES, FUNCTION_WORDS, inflection, lemmas
from annotation.engines.glossing.glossed import LEXICAL, Glossed, beside, tag_of, words_in
from annotation.engines.glossing.sentences.memory import TextMemory


class Support(NamedTuple):
    spelled: float  # how nearly a word of the translation is the gloss itself, from 0 to 1
    strongest: float  # the highest chance of the gloss, given one of the words
    odds: float  # the log of how much likelier the most telling words make it


class TranslationHints:
    """Its answers hold until the memory changes."""

    def __init__(self, words: Sequence[str], memory: TextMemory, corpus: Corpus) -> None:
        self.written = {word.lower(): word for word in words}
        self._words = [word for word in map(str.lower, words) if word not in ARTICLES]
        self._places = {lemma: at for at, word in reversed(list(enumerate(self._words))) for lemma in lemmas(word)}
        self.corpus, self.log_odds = corpus, Translation(self.written, corpus, memory.morphology.listed).log_odds
        self._memory = memory
        self._sentences = memory.sentences.total("")
        counts = memory.sentences.seen("word")
        self._known = [(word, counts[word], memory.translated.seen(word)) for word in self.written if word in counts]
        self._supports: dict[str, Support] = {}

    def around(self, glosses: Iterable[str]) -> tuple[str, ...]:
        """The form of the word that translates one of these glosses, and the words on each side of it."""
        for part in (part for gloss in glosses for part in _parts(gloss) if part not in FUNCTION_WORDS):
            if (at := self._places.get(part)) is not None:
                before, after = beside(self._words, at - 1), beside(self._words, at + 1)
                return said_as(inflection(self._words[at], part)), f"said after {before}", f"said before {after}"
        return ()

    def support(self, gloss: str) -> Support:
        if gloss not in self._supports:
            usual = (self._memory.sentences.seen("gloss").get(gloss, 0) + 0.5) / (self._sentences + 1)
            chances = sorted((seen.get(gloss, 0) + 2 * usual) / (count + 2) for _word, count, seen in self._known)
            odds = sum(math.log(chance / usual) for chance in chances[-2:])
            self._supports[gloss] = Support(self._spelled(gloss), max(chances, default=usual) - usual, odds)
        return self._supports[gloss]

    def unexplained(self, others: Iterable[Glossed]) -> dict[str, float]:
        """For each word, how likely it is to be a meaning that no other word of the sentence has, from 0 to 1."""
        glosses = {gloss for other in others for gloss in other.glosses}
        parts = {part for gloss in glosses for part in _parts(gloss)}
        counts, found = self._memory.sentences.seen("word"), {}
        usual = self._memory.sentences.seen("gloss")
        # A lone letter is the s of "worker's", unless it is a Chinese character.
        for word in (word for word in self.written if len(word) > 1 or not word.isascii()):
            if word in FUNCTION_WORDS:
                continue
            count, seen = counts.get(word, 0), self._memory.translated.seen(word)
            spelled = max((likeness(lemma, part) for part in parts for lemma in lemmas(word)), default=0)
            learned = max((2 * seen.get(gloss, 0) / (count + usual.get(gloss, 0) + 1) for gloss in glosses), default=0)
            rarity = 1 / (1 + 30 * self.corpus.share(word))
            found[word] = (1 - max(spelled, learned)) * rarity
        return found

    def as_glosses(self, word: str) -> dict[str, str]:
        """The word as it stands, and the gloss in use that it is a form of, as `return` is for "returned"."""
        # The first word has a capital only because it is the first.
        found = {"as written": word if next(iter(self.written)) == word else self.written[word]}
        in_use = self._memory.meanings.seen(word[:3])
        best = max(in_use, key=lambda gloss: (likeness(word, gloss.lower()), in_use[gloss], gloss), default="")
        if likeness(word, best.lower()) > 0.7:
            return {"in use": best} | ({} if best.lower() == word else {"other form": found["as written"]})
        return found

    def _spelled(self, gloss: str) -> float:
        parts = _parts(gloss)
        if not parts or not self.written:
            return 0
        found = [1 if part in self.written else max(likeness(part, word) for word in self.written) for part in parts]
        return (max(found) + sum(found) / len(found)) / 2


def said_as(ending: str) -> str:
    return f"said as {ending}"


def likeness(one: str, other: str) -> float:
    """Whether two words are forms of one, as far as their shared start can tell: *buscar* and *busca*."""
    if one[:3] != other[:3]:
        return 0
    return 2 * Prefix.similarity(one, other) / (len(one) + len(other))


@lru_cache(maxsize=50_000)
def _parts(gloss: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in words_in(gloss)) if tag_of(gloss) == LEXICAL or len(gloss) > 8 else ()
