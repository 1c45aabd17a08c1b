"""Learn from sentences that nobody has glossed, by expectation maximisation.

Their words show which affixes go with which class of stem, and how morphemes change; their translations, which senses
are in use.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, pairwise
from typing import Self, TypeVar

import numpy as np

from annotation.engines.base import Json
from annotation.engines.glossing.corpus import Corpus, Translation
from annotation.engines.glossing.glossed import WORD_EDGE, MorphSense, words_in
from annotation.engines.glossing.inventory import ListedMorpheme, morphemes_from_json, morphemes_to_json
from annotation.engines.glossing.listed import Listed
from annotation.engines.glossing.parsing.morphology import Expected, Morphology
from annotation.engines.glossing.parsing.parser import Parser, Reading
from annotation.engines.glossing.parsing.sound_changes import Spelled
from lexicon.analysis import UNKNOWN
from lexicon.writing_systems import WritingSystem

ROUNDS = 3
MAX_SENTENCES = 6000
MAX_WORDS, MAX_TOKENS_OF_A_WORD = 2500, 40
_MAX_WEIGHED = 16  # readings
_MIN_COUNT = 0.02
_Key = TypeVar("_Key")


@dataclass(frozen=True)
class Study:
    """All that the glosser knows without gold."""

    listed: Listed
    corpus: Corpus
    expected: Expected

    @classmethod
    def of(
        cls, writing: WritingSystem, morphemes: Iterable[ListedMorpheme] = (), sentences: Iterable[tuple[str, str]] = ()
    ) -> "Study":
        """Each sentence is a text and its translation."""
        return _studied(writing, tuple(morphemes), tuple(islice(dict.fromkeys(sentences), MAX_SENTENCES)))

    def state(self) -> Json:
        expected = self.expected
        return {
            "morphemes": morphemes_to_json(self.listed.morphemes),
            "sentences": [[" ".join(words), " ".join(said)] for words, said in self.corpus.sentences],
            "links": [[*link, count] for link, count in expected.links.items()],
            "spellings": list(expected.spellings.items()),
            "senses": list(expected.senses.items()),
        }

    @classmethod
    def restore(cls, writing: WritingSystem, state: Json) -> Self:
        expected = Expected(
            {(MorphSense(*before), MorphSense(*sense)): count for before, sense, count in state["links"]},
            {Spelled(*spelled): count for spelled, count in state["spellings"]},
            {MorphSense(*sense): count for sense, count in state["senses"]},
        )
        corpus = Corpus([(words.split(), said.split()) for words, said in state["sentences"]])
        return cls(Listed(morphemes_from_json(state["morphemes"]), writing.fold), corpus, expected)


@lru_cache(maxsize=1)
def _studied(
    writing: WritingSystem, morphemes: Sequence[ListedMorpheme], sentences: Sequence[tuple[str, str]]
) -> Study:
    """Most trainings follow decisions, which change none of this."""
    parallel = [(list(map(writing.fold, writing.words(text))), words_in(said.lower())) for text, said in sentences]
    listed, corpus = Listed(morphemes, writing.fold), Corpus(parallel)
    return Study(listed, corpus, expected_counts(listed, corpus))


def expected_counts(listed: Listed, corpus: Corpus) -> Expected:
    if not listed.senses:
        return Expected()
    words = sorted(corpus.holders, key=lambda word: -len(corpus.holders[word]))[:MAX_WORDS]
    translations = [Translation(said, corpus, listed) for _words, said in corpus.sentences]
    tokens = {word: [translations[at] for at in corpus.holders[word][:MAX_TOKENS_OF_A_WORD]] for word in words}
    parser = Parser(Morphology(listed, Expected()))
    readings = {word: parser.readings(word)[:_MAX_WEIGHED] for word in words}
    expected = _expected(readings, tokens)
    for _round in range(ROUNDS - 1):
        parser = Parser(Morphology(listed, expected, parser.morphology.near))
        for word, found in readings.items():
            readings[word] = [parser.scored((use.sense, use.spelled) for use in each.uses) for each in found]
        expected = _expected(readings, tokens)
    return expected


def _expected(of_words: Mapping[str, Sequence[Reading]], tokens: Mapping[str, Sequence[Translation]]) -> Expected:
    links = defaultdict[tuple[MorphSense, MorphSense], float](float)
    spellings, senses = defaultdict[Spelled, float](float), defaultdict[MorphSense, float](float)
    for word, translations in tokens.items():
        readings = of_words[word]
        weight = 1 + math.log(len(translations)) / 2
        for reading, share in zip(readings, _shares(readings, translations), strict=True):
            if share < _MIN_COUNT:
                continue
            for link in pairwise((WORD_EDGE, *(use.sense for use in reading.uses), WORD_EDGE)):
                links[link] += weight * share
            for use in reading.uses:
                if use.sense.gloss != UNKNOWN:
                    spellings[use.spelled] += weight * share
                    senses[use.sense] += len(translations) ** 0.5 * share
    return Expected(_rounded(links), _rounded(spellings), _rounded(senses))


def _rounded(counts: Mapping[_Key, float]) -> dict[_Key, float]:
    return {key: round(count, 3) for key, count in counts.items()}


def _shares(readings: Sequence[Reading], translations: Sequence[Translation]) -> list[float]:
    """How the word's tokens are shared among its readings."""
    if len(readings) < 2:
        return [1.0] * len(readings)
    prior = np.exp([each.log_chance for each in readings])
    prior /= prior.sum()
    glosses = [[use.sense.gloss for use in reading.uses] for reading in readings]
    odds = np.exp([[sum(map(translation.log_odds, each)) for each in glosses] for translation in translations])
    shares = prior
    for _round in range(4 if len(translations) > 1 else 1):
        weighed = odds * shares
        counts = (weighed / weighed.sum(axis=1, keepdims=True)).sum(axis=0)
        shares = (counts + prior) / (len(translations) + 1)
    return list((counts / len(translations)).tolist())
