"""How much a string looks like the roots that have been seen."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Self

from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED

_EDGE = "#"
_ALPHABET = 20


class LetterModel:
    """Letter trigrams with Witten-Bell smoothing."""

    def __init__(self, trigrams: Mapping[str, int]) -> None:
        self.trigrams = dict(trigrams)
        counts: Counter[tuple[str, str]] = Counter()
        for trigram, count in trigrams.items():
            for context in _contexts(trigram):
                counts[context, trigram[2]] += count
        # The word that is judged was itself counted, and must not vouch for its own letters.
        # Nor must a few words outweigh the shorter context, so that always counts for something.
        self._chances = WittenBell(counts - Counter(list(counts)), smoothing=2, least=5)
        self._letters = lru_cache(MAX_CACHED)(self._letter)

    @classmethod
    def train(cls, roots: Iterable[str]) -> Self:
        return cls(Counter(trigram for root in roots for trigram in _trigrams(root)))

    def probability(self, root: str) -> float:
        return math.prod([self._letters(trigram) for trigram in _trigrams(root)])

    def _letter(self, trigram: str) -> float:
        return self._chances.narrowed(_contexts(trigram), trigram[2], 1 / _ALPHABET)


def _contexts(trigram: str) -> tuple[str, ...]:
    return "", trigram[1], trigram[:2]


def _trigrams(root: str) -> list[str]:
    padded = f"{_EDGE * 2}{root}{_EDGE}"
    return [padded[start : start + 3] for start in range(len(root) + 1)]
