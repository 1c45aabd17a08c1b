"""A log-linear ranker over candidates' features."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from annotation.engines.base import Features
from annotation.engines.statistics.feature_table import FeatureIndex, FeatureTable, PackedQuestion
from annotation.engines.statistics.feature_table import Question as Question
from annotation.engines.statistics.fitting import Vector


class CrossFit(NamedTuple):
    ranker: "Ranker"
    without_part: Mapping[int, "Ranker"]  # for each part of the questions, a ranker trained on the others
    held_out_scores: list[list[float]]  # each question's, from the ranker without its part


@dataclass(frozen=True)
class Ranker:
    weights: Mapping[str, float]

    def scores(self, candidates: Sequence[Features]) -> list[float]:
        weight = self.weights.get
        return [sum([weight(name, 0.0) * value for name, value in features.items()]) for features in candidates]

    def trained(self, questions: Sequence[Question]) -> "Ranker":
        """Raise the probability of the right candidates, while staying near the present weights."""
        return self.cross_trained(questions, [])[0]

    def cross_trained(self, questions: Sequence[Question], parts: Sequence[int]) -> tuple["Ranker", list[list[float]]]:
        """The trained ranker; and, given each question's part, its scores from a ranker trained on the other parts."""
        index = FeatureIndex()
        fit = self.cross_fit(list(map(index.pack, questions)), index, parts, {})
        return fit.ranker, fit.held_out_scores

    def cross_fit(
        self,
        questions: Sequence[PackedQuestion],
        index: FeatureIndex,
        parts: Sequence[int],
        starts: Mapping[int, "Ranker"],
    ) -> CrossFit:
        """The same for packed questions. Fitting is quicker from `starts`, an earlier fit's `without_part`."""
        held_out: list[list[float]] = [[] for _ in parts]
        asked = [number for number, question in enumerate(questions) if question.right]
        if not asked:
            return CrossFit(self, {}, held_out)
        table = FeatureTable([questions[number] for number in asked], index, self.weights)
        part_of = np.array([parts[number] for number in asked] if parts else [])
        fits = {
            part: table.fit(table.vector(starts.get(part, self).weights), part_of != part)
            for part in np.unique(part_of).tolist()
        }
        if fits:
            for number, scores in zip(asked, table.by_question(table.held_out_scores(fits, part_of)), strict=True):
                held_out[number] = scores
        start = np.mean(list(fits.values()), axis=0) if fits else table.prior
        ranker = self._moved(table, table.fit(start, np.ones(len(asked), dtype=bool)))
        return CrossFit(ranker, {part: self._moved(table, weights) for part, weights in fits.items()}, held_out)

    def _moved(self, table: FeatureTable, weights: Vector) -> "Ranker":
        rounded = weights.round(4)
        moved = np.flatnonzero(rounded != table.prior).tolist()
        return Ranker({**self.weights, **{table.names[column]: float(rounded[column]) for column in moved}})
