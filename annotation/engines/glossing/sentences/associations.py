"""Which clues in a sentence speak for which gloss: in Tsez, `-n` before a full stop is a tense, and else a converb."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import repeat
from operator import mul
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.statistics.feature_table import FeatureIndex
from annotation.engines.statistics.fitting import Vector, minimise

L2_PENALTY = 2.0
PARTS = 2
_ROUNDS, _TOLERANCE = 25, 1e-3
# Where the gold is small or uneven, most of what is learned is chance, and so only a part of it is used.
_TRUSTS = (0.1, 0.3, 0.5, 0.75, 1.0)
_SLIGHT_CHANCE = 0.01  # an option that the ranker gives less is no rival
_SLIGHT_WEIGHT = 0.01
_NEVER = 1e9


class Context(NamedTuple):
    """A word's clues, such as `{"after ža": 0.5}`, and for each of its options the glosses that set it apart."""

    clues: Mapping[str, float]
    glosses: Sequence[Sequence[str]]


class Case(NamedTuple):
    """A word of the gold, with its clues by their numbers in a `FeatureIndex`."""

    clues: NDArray[np.int32]
    values: NDArray[np.float32]
    glosses: Sequence[Sequence[str]]
    right: Sequence[bool]
    part: int

    @classmethod
    def of(cls, context: Context, index: FeatureIndex, right: Sequence[bool], part: int) -> Self:
        clues = np.fromiter(map(index.__getitem__, context.clues), np.int32)
        glosses = [_interned(*each) for each in context.glosses]
        return cls(clues, np.fromiter(context.clues.values(), np.float32), glosses, right, part)


@lru_cache(maxsize=20_000)
def _interned(*glosses: str) -> tuple[str, ...]:
    """Thousands of cases have the same ones."""
    return glosses


@dataclass
class Associations:
    """There are too many pairs of a gloss and a clue for the ranker, so these are fitted to what it gets wrong."""

    weights: dict[str, dict[str, float]] = field(default_factory=dict)  # gloss → clue → weight

    @classmethod
    def fitted(
        cls, cases: Sequence[Case], first_scores: Sequence[Sequence[float]], clues: Sequence[str]
    ) -> tuple[Self, list[list[float]]]:
        """Given the ranker's scores. Also each case's scores from associations that did not learn from it."""
        scores = [list(each) for each in first_scores]
        rivals = {at: found for at, case in enumerate(cases) if len(found := _rivals(case, scores[at])) > 1}
        if not rivals:
            return cls(), scores
        table = _Table([(cases[at], scores[at], options) for at, options in rivals.items()], len(clues))
        fits = [table.fit(table.parts != part, np.zeros(len(table.pairs))) for part in range(PARTS)]
        gains = np.choose(np.repeat(table.parts, table.sizes), [table.gains(weights) for weights in fits])
        everywhere = np.ones(len(rivals), dtype=bool)
        trust = min(_TRUSTS, key=lambda trust: table.log_loss(trust * gains, everywhere)[0])
        remaining = iter((trust * gains).tolist())
        for at, options in rivals.items():
            for option in options:
                scores[at][option] += next(remaining)
        learned = trust * table.fit(everywhere, np.mean(fits, axis=0))
        kept, weights = np.abs(learned) >= _SLIGHT_WEIGHT, defaultdict[str, dict[str, float]](dict)
        for pair, weight in zip(table.pairs[kept].tolist(), learned[kept].round(3).tolist(), strict=True):
            gloss, clue = divmod(pair, len(clues))
            weights[table.glosses.names[gloss]][clues[clue]] = weight
        return cls(dict(weights)), scores

    def added_to(self, scores: Sequence[float], context: Context) -> list[float]:
        clues, sums = context.clues, dict[str, float]()
        for gloss in {gloss for glosses in context.glosses for gloss in glosses}:
            row = self.weights.get(gloss)
            sums[gloss] = sum(map(mul, map(row.get, clues, repeat(0.0)), clues.values())) if row else 0
        return [score + sum(map(sums.__getitem__, each)) for score, each in zip(scores, context.glosses, strict=True)]


class _Table:
    """The cases as arrays. A row is a gloss in a case, and has an entry for each of the case's clues."""

    def __init__(self, cases: Sequence[tuple[Case, Sequence[float], Sequence[int]]], clue_count: int) -> None:
        self.glosses = FeatureIndex()
        rows: list[tuple[int, Case]] = []
        links: list[tuple[int, int]] = []  # an option, and the row of one of its glosses
        scores, right = list[float](), list[bool]()
        for case, own_scores, options in cases:
            shared = set.intersection(*(set(case.glosses[option]) for option in options))
            row_of: dict[str, int] = {}
            for option in options:
                for gloss in (gloss for gloss in case.glosses[option] if gloss not in shared):
                    if gloss not in row_of:
                        row_of[gloss] = len(rows)
                        rows.append((self.glosses[gloss], case))
                    links.append((len(scores), row_of[gloss]))
                scores.append(own_scores[option])
                right.append(case.right[option])
        self.parts = np.array([case.part for case, _scores, _options in cases])
        self.sizes = np.array([len(options) for _case, _scores, options in cases])
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._scores, self._penalty = np.array(scores), np.where(right, 0, -_NEVER)
        self._options, self._links = np.array(links, dtype=np.intp).reshape(-1, 2).T
        pairs = [gloss * clue_count + case.clues.astype(np.int64) for gloss, case in rows]
        self.pairs, self._columns = np.unique(np.concatenate([np.zeros(0, np.int64), *pairs]), return_inverse=True)
        self._values = np.concatenate([np.zeros(0, np.float32), *(case.values for _gloss, case in rows)])
        self._rows, self._row_count = np.repeat(np.arange(len(rows)), list(map(len, pairs))), len(rows)

    def gains(self, weights: Vector) -> Vector:
        """What the associations add to the score of each option."""
        of_rows = np.bincount(self._rows, weights.take(self._columns) * self._values, self._row_count)
        return np.bincount(self._options, of_rows.take(self._links), len(self._scores)).astype(np.float64)

    def log_loss(self, gains: Vector, chosen: NDArray[np.bool_]) -> tuple[float, Vector]:
        """Over the chosen cases; and by how much each option's chance is too high."""
        scores = self._scores + gains
        (log_all, expected), (log_right, wanted) = self._softmax(scores), self._softmax(scores + self._penalty)
        return float((log_all - log_right) @ chosen), (expected - wanted) * np.repeat(chosen, self.sizes)

    def fit(self, chosen: NDArray[np.bool_], start: Vector) -> Vector:
        # In these units the loss is about as steep for a common pair as for a rare one.
        units = 1 / np.sqrt(L2_PENALTY + np.bincount(self._columns, self._values**2, len(self.pairs)) / 4)

        def loss(point: Vector) -> tuple[float, Vector]:
            weights = point * units
            value, errors = self.log_loss(self.gains(weights), chosen)
            of_rows = np.bincount(self._links, errors.take(self._options), self._row_count)
            gradient = np.bincount(self._columns, of_rows.take(self._rows) * self._values, len(weights))
            return value + L2_PENALTY * float(weights @ weights) / 2, (gradient + L2_PENALTY * weights) * units

        return minimise(loss, start / units, _ROUNDS, _TOLERANCE) * units if len(start) else start

    def _softmax(self, scores: Vector) -> tuple[Vector, Vector]:
        log_totals = np.logaddexp.reduceat(scores, self._starts)
        return log_totals, np.exp(scores - np.repeat(log_totals, self.sizes))


def _rivals(case: Case, scores: Sequence[float]) -> list[int]:
    """The options that are right, and those that might be taken for it."""
    if not any(case.right) or not len(case.clues):
        return []
    return [at for at, chance in enumerate(chances(scores)) if case.right[at] or chance >= _SLIGHT_CHANCE]


def chances(scores: Sequence[float]) -> list[float]:
    highest = max(scores)
    odds = [math.exp(score - highest) for score in scores]
    total = sum(odds)
    return [each / total for each in odds]
