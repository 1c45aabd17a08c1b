"""The chance that a word's first proposal is right."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from annotation.engines.base import Features
from annotation.engines.statistics.fitting import Vector, logistic_loss, minimise

# A feature whose name starts so tells what kind of answer a candidate is: one with a new root, say.
DOUBT = "doubt:"
# A pack gives the weights of these, and of the doubts, as "confidence:bias" and "confidence:doubt:new root".
_PACKS_PREFIX = "confidence:"
# Estimates, not a fit. They serve until held-out gold moves them.
_DEFAULTS = {"bias": 0.0, "margin": 0.6, "score": 0.0}
# How firmly each is held to the pack's value. Margins are large numbers, and one wrong word must not undo them.
_L2_PENALTIES, _L2_PENALTY_OF_DOUBTS = {"bias": 2.0, "margin": 30.0, "score": 4.0}, 50.0
_MAX_MARGIN = 7.0


def margin_of(scores: Sequence[float], widest: float) -> float:
    """The log odds of the first score against all the others."""
    rivals = sum([math.exp(score - scores[0]) for score in scores[1:]])
    return -math.log(rivals + math.exp(-widest))


def shared_out(log_odds: float, scores: Sequence[float]) -> list[float]:
    """Chances for scores in falling order. The first has these log odds, and the others share in what is left."""
    best = 1 / (1 + math.exp(-max(-30.0, log_odds)))
    odds = [math.exp(score - scores[0]) for score in scores[1:]]
    scale = min(best, (1 - best) / (sum(odds) or 1))
    return [best, *(each * scale for each in odds)]


def confidence_features(scores: Sequence[float], first: Features) -> dict[str, float]:
    """What the confidence rests on, from the scores in falling order and the first candidate's features."""
    margin = margin_of(scores, _MAX_MARGIN)
    # A doubt takes from a clear lead, and leaves a close call as it is.
    doubts = {name: value * max(0, margin) for name, value in first.items() if name.startswith(DOUBT)}
    return {"bias": 1, "margin": margin, "score": scores[0] / 10, **doubts}


@dataclass(frozen=True)
class Confidence:
    """A logistic function of the `confidence_features`."""

    weights: Mapping[str, float]

    @classmethod
    def among(cls, weights: Mapping[str, float]) -> Self:
        """From a pack's weights."""
        own = {name.removeprefix(_PACKS_PREFIX): weights[name] for name in weights if name.startswith(_PACKS_PREFIX)}
        return cls(_DEFAULTS | own)

    def chances(self, scores: Sequence[float], first: Features) -> list[float]:
        """For scores in falling order, the chance that each is right. What is left is the chance that none is."""
        log_odds = sum(
            [self.weights.get(name, 0) * value for name, value in confidence_features(scores, first).items()]
        )
        return shared_out(log_odds, scores)

    def fitted(self, outcomes: Sequence[tuple[Features, bool]]) -> Self:
        """To held-out words: the features of each, and whether its first proposal was right."""
        if not outcomes:
            return self
        names = sorted({name for each, _ in outcomes for name in each})
        inputs = np.array([[each.get(name, 0) for name in names] for each, _ in outcomes])
        right = np.array([float(hit) for _, hit in outcomes])
        prior = np.array([self.weights.get(name, 0) for name in names], dtype=np.float64)
        l2_penalty = np.array([_L2_PENALTIES.get(name, _L2_PENALTY_OF_DOUBTS) for name in names])

        def loss(weights: Vector) -> tuple[float, Vector]:
            (log_loss, errors), shift = logistic_loss(inputs @ weights, right), weights - prior
            return float(log_loss + l2_penalty @ shift**2 / 2), inputs.T @ errors + l2_penalty * shift

        return type(self)({**self.weights, **dict(zip(names, minimise(loss, prior).round(4).tolist(), strict=True))})
