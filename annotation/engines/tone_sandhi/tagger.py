"""A log-linear model that corrects the rules. With no weights it gives the rules' own marks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.statistics.fitting import Vector, minimise
from annotation.engines.tone_sandhi.rules import Firing
from annotation.engines.tone_sandhi.tones import BASE, FOLLOWING, MARKS, NEUTRAL, NORMAL

# Chosen among five settings by cross-validation on training sentences, where all came within 0.3 points.
ROUNDS, L2_PENALTY = 12, 6.0
# About how much the loss bends for each syllable that has a feature.
CURVATURE = 0.3
RARE_MARK = 0.003
_RIVAL = {NORMAL: BASE, NEUTRAL: FOLLOWING, FOLLOWING: NEUTRAL}


class Example(NamedTuple):
    features: list[str]
    firing: Firing
    mark: str


class Tagger:
    def __init__(self, weights: Mapping[str, Sequence[float]]) -> None:
        self.weights = weights
        # Row 0 stands for every feature that has no weight.
        self._rows = {feature: row for row, feature in enumerate(weights, 1)}
        self._matrix = np.array([[0.0] * len(MARKS), *weights.values()])

    @classmethod
    def train(cls, examples: Sequence[Example]) -> Self:
        if not examples:
            return cls({})
        counts = Counter(feature for example in examples for feature in example.features)
        rows = {feature: row for row, feature in enumerate((name for name in counts if counts[name] > 1), 1)}
        features = _indexed([example.features for example in examples], rows)
        priors = _priors([example.firing for example in examples])
        right = np.array([MARKS.index(example.mark) for example in examples])
        rounded = _fitted(features, priors, right, np.array([counts[name] for name in rows])).round(2)
        return cls({feature: rounded[row].tolist() for feature, row in rows.items() if rounded[row].any()})

    def chances(self, features: Sequence[Sequence[str]], firings: Sequence[Firing]) -> Vector:
        """For each syllable, the probability of each of `MARKS`."""
        return _softmax(_priors(firings) + self._matrix[_indexed(features, self._rows)].sum(axis=1))


def _fitted(features: NDArray[np.intp], priors: Vector, right: NDArray[np.intp], counts: Vector) -> Vector:
    """The weights with the least penalised log loss: a row for each feature, and a column for each mark."""
    # Common features take smaller steps, which makes a few rounds enough. Row 0 takes none.
    scale = np.append(0, 1 / np.sqrt(L2_PENALTY + CURVATURE * counts))
    syllables, flat = np.arange(len(features)), features.ravel()

    def loss(point: Vector) -> tuple[float, Vector]:
        weights = point.reshape(len(MARKS), -1) * scale
        errors = _softmax(priors + weights.T[features].sum(axis=1))
        log_loss = -np.log(errors[syllables, right]).sum()
        errors[syllables, right] -= 1
        totals = [np.bincount(flat, np.repeat(column, features.shape[1]), len(scale)) for column in errors.T]
        return float(log_loss + L2_PENALTY * (weights**2).sum() / 2), ((totals + L2_PENALTY * weights) * scale).ravel()

    best = minimise(loss, np.zeros(len(MARKS) * len(scale)), ROUNDS)
    return np.asarray(best.reshape(len(MARKS), -1) * scale).T


def _indexed(features: Sequence[Sequence[str]], rows: Mapping[str, int]) -> NDArray[np.intp]:
    indexes = np.zeros((len(features), max(map(len, features))), dtype=np.intp)
    for line, names in zip(indexes, features, strict=True):
        line[: len(names)] = [rows.get(name, 0) for name in names]
    return indexes


def _priors(firings: Sequence[Firing]) -> Vector:
    priors = np.full((len(firings), len(MARKS)), RARE_MARK)
    for line, (rule, mark) in zip(priors, firings, strict=True):
        line[MARKS.index(mark)] = rule.confidence
        line[MARKS.index(_RIVAL.get(mark, NORMAL))] = (1 - rule.confidence) * 0.99
    return np.asarray(np.log(priors))


def _softmax(scores: Vector) -> Vector:
    powers = np.exp(scores - scores.max(axis=1, keepdims=True))
    shares: Vector = powers / powers.sum(axis=1, keepdims=True)
    return shares
