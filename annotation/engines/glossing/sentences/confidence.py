"""Put a word's options in order, and turn their scores into the chances that they are right."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.associations import chances
from annotation.engines.statistics.ranker import Question, Ranker
from annotation.engines.words.confidence import margin_of, shared_out

# Set by hand, for the time until there is enough gold to fit them. A word is sure if it was decided and has no rival,
# or if it has one reading that the translation supports. A new stem is seldom right.
_DEFAULT_WEIGHTS = {
    "bias": -0.5, "margin": 0.6, "alone": 0.5, "times": 0.7, "never so": -1.0, "new": -0.5,
    "supported": 1.2, "sounds": 0.4, "gap": -2.0, "no guess": -4.0,
}  # fmt: skip
_CAUTION = 0.25  # log odds; the next sentences are less like the gold than its stretches are like each other
_WIDEST_MARGIN = 4.0


class Traits(NamedTuple):
    """What confidence asks of an option. A training keeps these for every token, where options would take gigabytes."""

    is_supported: bool  # by the translation
    is_decided: bool
    has_gap: bool
    lacks_guess: bool
    times: float
    cut: float | None  # None unless the word is new
    rarest: float
    log_spelling: float

    @classmethod
    def of(cls, option: Option, is_supported: bool) -> Self:
        features = option.features
        facts = is_supported, "decided" in features, option.gap is not None, "guess: none" in features
        return cls(
            *facts, features.get("times", 0), features.get("cut"), features.get("new: rarest", 0), option.log_spelling
        )


@dataclass(frozen=True)
class TokenConfidence:
    weights: Mapping[str, float] = field(default_factory=_DEFAULT_WEIGHTS.copy)

    def fitted(self, outcomes: Sequence[tuple[Traits, Sequence[float], bool]]) -> Self:
        """Each outcome is of a word that the weights did not learn from, with whether its first option was right."""
        questions = [
            Question([_features(best, scores), {}], [was_right, not was_right]) for best, scores, was_right in outcomes
        ]
        weights = Ranker(self.weights).trained(questions).weights
        return type(self)({**weights, "bias": weights["bias"] - _CAUTION})

    def of(self, best: Traits, scores: Sequence[float]) -> list[float]:
        """Given all the options' scores, the best first. What is left of 1 is the chance that none is right."""
        [log_odds] = Ranker(self.weights).scores([_features(best, scores)])
        return shared_out(log_odds, scores)


def ranked(gloss_lines: Sequence[str], scores: Sequence[float]) -> list[tuple[int, float]]:
    """The options' places with their scores, the best first. Cuts that give the same glosses speak for each other."""
    pooled, shares = defaultdict[str, float](float), chances(scores)
    for line, share in zip(gloss_lines, shares, strict=True):
        pooled[line] += share
    found = []
    for at in sorted(range(len(shares)), key=lambda at: -shares[at]):
        found.append((at, math.log(pooled.pop(gloss_lines[at], shares[at] / 2) + 1e-12)))
    return sorted(found, key=lambda each: -each[1])


def _features(best: Traits, scores: Sequence[float]) -> dict[str, float]:
    margin = margin_of(scores, _WIDEST_MARGIN)
    found = {"bias": 1, "margin": margin, "times": min(best.times, 4)}
    if best.cut is not None:
        found |= {"new": 1, "new margin": margin, "cut": max(best.cut, -4) / 2}
        found |= {"sounds": max(best.log_spelling, -4), "rarest": min(best.rarest, 2)}
        found["supported"] = float(best.is_supported)
    elif not best.is_decided:
        found["never so"] = 1
    if len(scores) == 1:
        found["alone"] = 1
    if best.has_gap:
        found |= {"gap": 1, "gap margin": margin}
    if best.lacks_guess:
        found["no guess"] = 1
    return found
