"""A letter n-gram model: what the strings of a language look like."""

import math
import sys
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from annotation.engines.statistics.limits import MAX_CACHED

_DISCOUNT = 0.85
_ANY_LETTER = 1 / 30


class NgramModel:
    """How likely a string is, by the runs of `order` letters in the known ones, with Kneser-Ney smoothing.

    The higher `smoothing` is, the more often a context must be seen before it outweighs a shorter one.
    """

    def __init__(self, texts: Iterable[str], order: int, smoothing: float = 0) -> None:
        self._order, self._caution, self._padding = order, smoothing, "\n" * (order - 1)
        joined = self._padding.join(["", *(text + "\t" for text in texts)])
        runs = Counter([joined[end - order : end] for end, last in enumerate(joined, 1) if last != "\n"])
        self._next: dict[str, dict[str, int]] = {}
        for _ in range(order):
            for run, count in runs.items():
                self._next.setdefault(run[:-1], {})[run[-1]] = count
            runs = Counter([run[1:] for run in runs])
        self._chances = lru_cache(MAX_CACHED)(self._last_letter)

    def log_chance(self, text: str) -> float:
        padded, order, chances = f"{self._padding}{text}\t", self._order, self._chances
        chance = math.prod([chances(padded[start : start + order]) for start in range(len(text) + 1)])
        return math.log(chance or sys.float_info.min)

    def _last_letter(self, run: str) -> float:
        broader = self._chances(run[1:]) if len(run) > 1 else _ANY_LETTER
        counts = self._next.get(run[:-1])
        if not counts:
            return broader
        own = counts.get(run[-1], _DISCOUNT) - _DISCOUNT
        return (own + (self._caution + _DISCOUNT * len(counts)) * broader) / (sum(counts.values()) + self._caution)
