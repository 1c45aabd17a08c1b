"""Which affixes occur together in a word, however far apart: Natügu tq-…-ø, tr-…-u."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from math import log, log1p

from annotation.engines.learner.morphs import ROOT
from annotation.engines.statistics.counts import WittenBell

# The slots of one word.
Slots = tuple[str, ...]


class Cooccurrence:
    def __init__(self, rows: Sequence[Slots]) -> None:
        self._size = len(rows)
        self._rows = Counter(rows)
        self._endings = Counter([slots[slots.index(ROOT) :] for slots in rows])
        self._last = WittenBell([("", slots[-1]) for slots in rows])
        self._last_after_first = WittenBell([(slots[0], slots[-1]) for slots in rows], 3)
        self._alone = Counter([slot for slots in rows for slot in set(slots)])
        self._together = Counter([pair for slots in rows for pair in combinations(slots, 2)])

    def features(self, slots: Slots) -> dict[str, float]:
        last = self._last.chance("", slots[-1], 0.01)
        alone, association = self._alone.get, 0.0
        for index, first in enumerate(slots):
            for second in slots[index + 2 :]:
                if first != ROOT != second:
                    by_chance = alone(first, 0) * alone(second, 0) / self._size
                    association += log((self._together.get((first, second), 0) + 1) / (by_chance + 1))
        return {
            "learner:first and last": log(self._last_after_first.chance(slots[0], slots[-1], last) / last),
            "learner:cooccurrence": association,
            "learner:frame": log1p(self._rows.get(slots, 0)),
            "learner:suffixes": log1p(self._endings.get(slots[slots.index(ROOT) :], 0)),
        }
