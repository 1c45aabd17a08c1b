"""The ranker's questions as arrays, and the fitting of weights to them."""

from collections.abc import Callable, Container, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.base import Features
from annotation.engines.statistics.fitting import Vector, minimise

L2_PENALTY = 1.0
# Among a pack's weights: as how many gold words the others count, so that a few odd words cannot overturn them.
PRIOR_WORDS = "prior:words"
_TRUSTED_WORDS = 10
_COMMON, _MAX_COMMON = 0.08, 80
_ROUNDS, _TOLERANCE = 60, 2e-4
_NEVER = 1e9


@dataclass(frozen=True)
class Question:
    """The candidates for one word, and which of them are right.

    For desan, adis-an and the whole word are `[{"suffix": 1}, {"uncut": 1}]`, and `right` is `[True, False]`.
    """

    features: Sequence[Features]
    right: Sequence[bool]


class PackedQuestion(NamedTuple):
    """A `Question` in a sixth of the memory: the features of all its candidates, one candidate after another."""

    numbers: NDArray[np.int32]
    values: Vector
    lengths: Sequence[int]  # how many features each candidate has
    right: Sequence[bool]


class FeatureIndex(dict[str, int]):
    """Numbers each feature's name when it is first met."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def __missing__(self, name: str) -> int:
        self[name] = len(self.names)
        self.names.append(name)
        return self[name]

    def pack(self, question: Question) -> PackedQuestion:
        candidates = question.features
        numbers = np.fromiter(map(self.__getitem__, chain.from_iterable(candidates)), np.int32)
        values = np.fromiter(chain.from_iterable(each.values() for each in candidates), np.float64)
        return PackedQuestion(numbers, values, list(map(len, candidates)), question.right)

    def features(self, question: PackedQuestion, candidate: int) -> Features:
        start = sum(question.lengths[:candidate])
        own = slice(start, start + question.lengths[candidate])
        names = map(self.names.__getitem__, question.numbers[own].tolist())
        return dict(zip(names, question.values[own].tolist(), strict=True))


class FeatureTable:
    """Questions as arrays, a row for each candidate: a matrix of the common features, and a list of the rest."""

    def __init__(self, questions: Sequence[PackedQuestion], index: FeatureIndex, prior: Mapping[str, float]) -> None:
        """Each question has a candidate at least. `prior` holds the weights that fitting stays near."""
        numbers = np.concatenate([question.numbers for question in questions])
        values = np.concatenate([question.values for question in questions])
        lengths = [length for question in questions for length in question.lengths]
        rows = np.repeat(np.arange(len(lengths)), lengths)
        # The commonest feature has the first column.
        counts = np.bincount(numbers)
        order = np.argsort(-counts, kind="stable")
        columns = np.argsort(order)[numbers]
        self.names = [index.names[number] for number in order.tolist() if counts[number]]
        self.prior, self._prior_words = self.vector(prior), prior.get(PRIOR_WORDS, 0)
        self._width = min(_MAX_COMMON, int((counts > len(lengths) * _COMMON).sum()))
        common = columns < self._width
        self._matrix = np.zeros((len(lengths), self._width))
        self._matrix[rows[common], columns[common]] = values[common]
        self._rows, self._columns, self._values = rows[~common], columns[~common], values[~common]
        self.sizes = np.array([len(question.right) for question in questions])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self._answered = np.array([any(question.right) for question in questions])
        right = np.array([right for question in questions for right in question.right], dtype=bool)
        self._penalty = np.where(right | ~np.repeat(self._answered, self.sizes), 0, -_NEVER)

    def vector(self, weights: Mapping[str, float]) -> Vector:
        return np.array([weights.get(name, 0.0) for name in self.names], dtype=np.float64)

    def scores(self, weights: Vector) -> Vector:
        rare = np.bincount(self._rows, weights.take(self._columns) * self._values, len(self._matrix))
        return np.asarray(self._matrix @ weights[: self._width] + rare)

    def held_out_scores(self, fits: Mapping[int, Vector], part_of: NDArray[np.intp]) -> Vector:
        """`fits` has, for each part of the questions, weights that were fitted to the other parts."""
        part_of_row = np.repeat(part_of, self.sizes)
        return np.select([part_of_row == part for part in fits], list(map(self.scores, fits.values())))

    def by_question(self, scores: Vector) -> list[list[float]]:
        return [each.tolist() for each in np.split(scores, self.starts[1:])]

    def is_right(self, scores: Vector) -> NDArray[np.bool_]:
        """For each question, whether the first of its best candidates is right."""
        is_best = scores == np.repeat(np.maximum.reduceat(scores, self.starts), self.sizes)
        first = np.minimum.reduceat(np.where(is_best, np.arange(len(scores)), len(scores)), self.starts)
        return np.asarray(self._answered & (self._penalty[first] == 0))

    def log_loss(self, scores: Vector) -> float:
        """The mean, over the questions that have a right candidate."""
        losses = self._softmax(scores)[0] - self._softmax(scores + self._penalty)[0]
        return float(losses.sum() / max(1, self._answered.sum()))

    def without(self, names: Container[str]) -> Self:
        """A copy in which these features are 0 everywhere."""
        kept, other = np.array([name not in names for name in self.names]), copy(self)
        other._matrix, other._values = self._matrix * kept[: self._width], self._values * kept[self._columns]
        return other

    def fit(self, start: Vector, chosen: NDArray[np.bool_]) -> Vector:
        """The weights that best answer the chosen questions."""
        prior, chosen = self.prior, chosen & self._answered
        counted = np.repeat(chosen, self.sizes)
        covariance, rare_variances = self._spread(start, counted)
        # A weight is held by what `prior_words` words like these would say of it, whatever its feature's scale.
        per_word = np.concatenate([covariance.diagonal(), rare_variances]) / max(1, chosen.sum())
        l2_penalty = L2_PENALTY + self._prior_words * self._trust(prior, chosen) * per_word
        rescaled = _rescaling(covariance, rare_variances, l2_penalty)

        def loss(point: Vector) -> tuple[float, Vector]:
            weights = start + rescaled(point)
            scores, shift = self.scores(weights), weights - prior
            (log_all, expected), (log_right, wanted) = self._softmax(scores), self._softmax(scores + self._penalty)
            errors = (expected - wanted) * counted
            gradient = self._totals(errors.take(self._rows) * self._values) + l2_penalty * shift
            gradient[: self._width] += errors @ self._matrix
            return float((log_all - log_right) @ chosen + l2_penalty @ shift**2 / 2), rescaled(gradient)

        return start + rescaled(minimise(loss, np.zeros(len(start)), _ROUNDS, _TOLERANCE))

    def _trust(self, prior: Vector, chosen: NDArray[np.bool_]) -> float:
        """From 0 to 1. Weights that keep giving wrong answers suit other conventions, so they are held loosely."""
        scores = self.scores(prior)
        is_right = np.maximum.reduceat(scores + self._penalty, self.starts) == np.maximum.reduceat(scores, self.starts)
        return float((is_right[chosen].sum() + _TRUSTED_WORDS) / (chosen.sum() + _TRUSTED_WORDS)) ** 2

    def _spread(self, weights: Vector, counted: NDArray[np.bool_]) -> tuple[Vector, Vector]:
        """How features vary among each word's likely candidates: the common ones' covariance, the others' variances."""
        # A little of each word's chance is spread evenly, since the weights are yet to move.
        chances = 0.9 * self._softmax(self.scores(weights))[1] + 0.1 / np.repeat(self.sizes, self.sizes)
        word_means = np.add.reduceat(self._matrix * chances[:, None], self.starts)
        deviations = (self._matrix - np.repeat(word_means, self.sizes, axis=0)) * np.sqrt(chances * counted)[:, None]
        variances = self._totals((chances * (1 - chances) * counted).take(self._rows) * self._values**2)
        return deviations.T @ deviations, variances[self._width :]

    def _totals(self, values: Vector) -> Vector:
        return np.bincount(self._columns, values, len(self.names)).astype(np.float64)

    def _softmax(self, scores: Vector) -> tuple[Vector, Vector]:
        peaks = np.maximum.reduceat(scores, self.starts)
        odds = np.exp(scores - np.repeat(peaks, self.sizes))
        totals = np.add.reduceat(odds, self.starts)
        return peaks + np.log(totals), odds / np.repeat(totals, self.sizes)


def _rescaling(covariance: Vector, rare_variances: Vector, l2_penalty: Vector) -> Callable[[Vector], Vector]:
    """A change of units in which the loss is about as steep in every direction, so that few rounds are enough.

    The loss bends most along the features that vary most. Common ones go together, so they are rescaled along the
    axes of their covariance. Rare ones seldom meet, so each is rescaled alone.
    """
    width = len(covariance)
    curvatures, axes = np.linalg.eigh(covariance + np.diag(l2_penalty[:width]))
    common_units = (axes / np.sqrt(np.maximum(curvatures, L2_PENALTY))) @ axes.T
    rare_units = 1 / np.sqrt(rare_variances / 3 + l2_penalty[width:])
    return lambda vector: np.concatenate([common_units @ vector[:width], rare_units * vector[width:]])
