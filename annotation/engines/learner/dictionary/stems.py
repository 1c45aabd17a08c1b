"""The chance of each stem: listed in the dictionary, seen in the gold or in other words, or new."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import exp

from annotation.engines.learner.dictionary.findings import Findings
from annotation.engines.statistics.limits import MAX_CACHED

# The share of words whose stem a large dictionary lists, and the size at which it lists half as many.
_COVERAGE, _HALF_SIZE = 0.75, 100
_MAX_COVERAGE = 0.9
_GOLD_HALF_WEIGHT_AT = 200
_SHARED = 0.3
_COMPOUND = 0.3
_LONGEST = 14


class Stems:
    def __init__(self, findings: Findings, gold: Sequence[str]) -> None:
        self._findings, self.in_gold = findings, Counter(gold)
        size = len(findings.classes)
        expected = _COVERAGE * size / (size + _HALF_SIZE)
        listed = sum([each.weight for each in findings.bare if each.root in findings.stems])
        seen = sum([each.weight for each in findings.bare])
        self._listed_share = min(_MAX_COVERAGE, (listed + _HALF_SIZE * expected) / (seen + _HALF_SIZE))
        self._unlisted = {stem: sum(words.values()) for stem, words in findings.unlisted_stems.items()}
        self._unlisted_total = sum(self._unlisted.values()) + 20
        self._gold_total = len(gold) + _GOLD_HALF_WEIGHT_AT
        self._by_letters = lru_cache(MAX_CACHED)(lambda form: exp(max(-150, findings.letter_model.log_chance(form))))
        self._by_length = _length_factors(findings.sample_of_stems)

    def knows(self, stem: str, word: str) -> bool:
        return stem in self._findings.stems or stem in self.in_gold or self.in_other_words(stem, word) > 0.5

    def in_other_words(self, stem: str, word: str) -> float:
        total = self._unlisted.get(stem)
        return max(0, total - self._findings.unlisted_stems[stem].get(word, 0)) if total else 0

    def chance(self, stem: str, word: str) -> float:
        new = self._by_letters(stem) * self._by_length[min(len(stem), _LONGEST)]
        unlisted = _SHARED * self.in_other_words(stem, word) / self._unlisted_total + (1 - _SHARED) * new
        chance = self._listed_share * self._findings.stems.get(stem, 0) + (1 - self._listed_share) * unlisted
        return (self.in_gold.get(stem, 0) + _GOLD_HALF_WEIGHT_AT * chance) / self._gold_total

    def chance_as_affix(self, form: str) -> float:
        """A new affix looks like a stem, or is one, as in a compound."""
        listed = self._findings.stems.get(form, 0) if len(form) > 2 else 0
        return self._by_letters(form) + _COMPOUND * self._listed_share * listed


def _length_factors(stems: Sequence[str]) -> list[float]:
    """Runs of letters alone make every stem likelier than a longer one, though few stems have one or two letters."""
    lengths = Counter([min(len(stem), _LONGEST) for stem in stems])
    ends = (len(stems) + 1) / (sum(map(len, stems)) + 6)
    expected = [len(stems) * ends * (1 - ends) ** (length - 1) for length in range(_LONGEST + 1)]
    prior = [0.1, 0.1, 0.4, *[1.0] * _LONGEST]
    return [(lengths[length] + 3 * prior[length]) / (expected[length] + 3) for length in range(_LONGEST + 1)]
