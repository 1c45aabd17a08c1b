"""How much a string looks like the roots that have been seen."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Self

from annotation.engines.memo import Memo

_EDGE = "#"
_ALPHABET = 20


class LetterModel:
    """Letter trigrams with Witten-Bell smoothing."""

    def __init__(self, trigrams: Mapping[str, int]) -> None:
        self.trigrams = dict(trigrams)
        self._counts: Counter[str] = Counter()
        for trigram, count in trigrams.items():
            for start in range(3):
                self._counts[trigram[start:]] += count
        # The word that is judged was itself counted, and must not vouch for its own letters.
        self._counts -= Counter(list(self._counts))
        self._totals: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        for gram, count in self._counts.items():
            self._totals[gram[:-1]] += count
            self._kinds[gram[:-1]] += 1
        self._letters = Memo(self._letter)

    @classmethod
    def train(cls, roots: Iterable[str]) -> Self:
        return cls(Counter(trigram for root in roots for trigram in _trigrams(root)))

    def probability(self, root: str) -> float:
        return math.prod([self._letters[trigram] for trigram in _trigrams(root)])

    def _letter(self, trigram: str) -> float:
        chance = 1 / _ALPHABET
        for start in (2, 1, 0):
            context = trigram[start:2]
            # A few words must not outweigh the shorter context, so the smoothing never falls below this.
            weight = 2 * self._kinds[context] + 5
            chance = (self._counts[trigram[start:]] + weight * chance) / (self._totals[context] + weight)
        return chance


def _trigrams(root: str) -> list[str]:
    padded = f"{_EDGE * 2}{root}{_EDGE}"
    return [padded[start : start + 3] for start in range(len(root) + 1)]
