"""A log-linear ranker over candidates' features, and the calibration of its confidence."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from annotation.engines.base import Features

Vector = NDArray[np.float64]
REGULARISATION = 1.0
# A pack may give these among its weights, to set the confidence before there is any gold.
CALIBRATION_DEFAULTS = {"confidence:bias": 0.0, "confidence:margin": 0.6, "confidence:score": 0.0}
_MAX_MARGIN = 7.0


@dataclass(frozen=True)
class Question:
    """The candidates for one word, and which of them are right."""

    features: Sequence[Features]
    right: Sequence[bool]


@dataclass(frozen=True)
class Ranker:
    weights: Mapping[str, float]

    def scores(self, candidates: Sequence[Features]) -> list[float]:
        weight = self.weights.get
        return [sum([weight(name, 0.0) * value for name, value in features.items()]) for features in candidates]

    def trained(self, questions: Sequence[Question]) -> Self:
        """Raise the probability of the right candidates, while staying near the present weights."""
        questions = [question for question in questions if any(question.right) and not all(question.right)]
        if not questions:
            return self
        names: dict[str, int] = {}
        candidates = [features for question in questions for features in question.features]
        columns = np.array([names.setdefault(name, len(names)) for each in candidates for name in each], dtype=np.intp)
        values = np.array([value for each in candidates for value in each.values()], dtype=np.float64)
        rows = np.repeat(np.arange(len(candidates)), [len(each) for each in candidates])
        sizes = np.array([len(question.right) for question in questions])
        starts = np.cumsum(sizes) - sizes
        penalty = np.array([0 if right else -np.inf for question in questions for right in question.right])
        prior = np.array([self.weights.get(name, 0.0) for name in names], dtype=np.float64)

        def softmax(scores: Vector) -> tuple[float, Vector]:
            peaks = np.maximum.reduceat(scores, starts)
            odds = np.exp(scores - np.repeat(peaks, sizes))
            totals = np.add.reduceat(odds, starts)
            return float((peaks + np.log(totals)).sum()), odds / np.repeat(totals, sizes)

        def loss(weights: Vector) -> tuple[float, Vector]:
            scores = np.bincount(rows, weights[columns] * values, len(candidates)).astype(np.float64)
            (log_all, expected), (log_right, wanted) = softmax(scores), softmax(scores + penalty)
            shift = weights - prior
            gradient = np.bincount(columns, (expected - wanted)[rows] * values, len(names)) + REGULARISATION * shift
            return log_all - log_right + REGULARISATION * float(shift @ shift) / 2, gradient

        learned = minimise(loss, prior)
        return type(self)({**self.weights, **dict(zip(names, learned.round(4).tolist(), strict=True))})

    def confidences(self, scores: Sequence[float]) -> list[float]:
        """For scores in falling order, the chance that each is right. What is left is the chance that none is."""
        first = 1 / (1 + math.exp(-max(-30.0, float(self._calibration() @ _calibration_inputs(scores)))))
        odds = [math.exp(score - scores[0]) for score in scores[1:]]
        scale = min(first, (1 - first) / (sum(odds) or 1))
        return [first, *(each * scale for each in odds)]

    def calibrated(self, outcomes: Sequence[tuple[Sequence[float], bool]]) -> Self:
        """Fit the confidence to held-out outcomes: scores in falling order, and whether the first was right."""
        if not outcomes:
            return self
        inputs = np.array([_calibration_inputs(scores) for scores, _ in outcomes])
        right = np.array([float(hit) for _, hit in outcomes])
        prior = self._calibration()

        def loss(weights: Vector) -> tuple[float, Vector]:
            logits, shift = inputs @ weights, weights - prior
            surprise = np.logaddexp(0, logits)
            value = float((surprise - right * logits).sum() + 2 * shift @ shift)
            return value, inputs.T @ (np.exp(logits - surprise) - right) + 4 * shift

        learned = minimise(loss, prior).round(4).tolist()
        return type(self)({**self.weights, **dict(zip(CALIBRATION_DEFAULTS, learned, strict=True))})

    def _calibration(self) -> Vector:
        return np.array([self.weights.get(name, default) for name, default in CALIBRATION_DEFAULTS.items()])


def _calibration_inputs(scores: Sequence[float]) -> Vector:
    rivals = sum(math.exp(score - scores[0]) for score in scores[1:])
    return np.array([1, -math.log(rivals + math.exp(-_MAX_MARGIN)), scores[0] / 10])


def minimise(loss: Callable[[Vector], tuple[float, Vector]], start: Vector, rounds: int = 80) -> Vector:
    """L-BFGS with a backtracking line search. SciPy has one, at several times the size of all else installed."""
    point = start
    value, gradient = loss(point)
    history: list[tuple[Vector, Vector, float]] = []
    for _ in range(rounds):
        direction = -gradient
        shares = []
        for moved, turned, curvature in reversed(history):
            shares.append(moved @ direction / curvature)
            direction = direction - shares[-1] * turned
        if history:
            direction = direction * history[-1][2] / (history[-1][1] @ history[-1][1])
        else:
            direction = direction / max(1.0, float(np.linalg.norm(gradient)))
        for (moved, turned, curvature), share in zip(history, reversed(shares), strict=True):
            direction = direction + (share - turned @ direction / curvature) * moved
        step = 1.0
        while (trial := loss(point + step * direction))[0] > value + 1e-4 * step * (gradient @ direction):
            step /= 2
            if step < 1e-8:
                return point
        moved, turned = step * direction, trial[1] - gradient
        if (curvature := float(moved @ turned)) > 1e-10:
            history = [*history[-7:], (moved, turned, curvature)]
        gain = value - trial[0]
        point, (value, gradient) = point + moved, trial
        if gain < 1e-5 * max(1.0, abs(value)):
            break
    return point
