"""Counts that can be taken back, so that the glosser learns and forgets at once."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

_NOTHING: Mapping[Any, float] = {}
_ROUNDING = 1e-9


class Sightings:
    """How often each outcome was seen in each context. The one that changed last stands last."""

    def __init__(self) -> None:
        self._outcomes: dict[Hashable, dict[Any, float]] = {}
        self._totals: dict[Hashable, float] = {}

    def add(self, context: Hashable, outcome: Hashable, step: float) -> float:
        """The count afterwards."""
        outcomes = self._outcomes.setdefault(context, {})
        count = outcomes[outcome] = outcomes.pop(outcome, 0) + step
        self._totals[context] = self._totals.get(context, 0) + step
        if abs(count) < _ROUNDING:
            del outcomes[outcome]
            if not outcomes:
                del self._outcomes[context], self._totals[context]
        return count

    def add_each(self, context: Hashable, outcomes: Collection[Hashable], step: int) -> None:
        """Much quicker than adding them one by one."""
        counts = self._outcomes.setdefault(context, {})
        for outcome in outcomes:
            if count := counts.pop(outcome, 0) + step:
                counts[outcome] = count
        self._totals[context] = self._totals.get(context, 0) + step * len(outcomes)
        if not counts:
            del self._outcomes[context], self._totals[context]

    def __len__(self) -> int:
        return len(self._outcomes)

    def contexts(self) -> Iterable[Any]:
        return self._outcomes.keys()

    def seen(self, context: Hashable) -> Mapping[Any, float]:
        return self._outcomes.get(context, _NOTHING)

    def total(self, context: Hashable) -> float:
        return self._totals.get(context, 0)

    def chance(self, context: Hashable, outcome: Hashable, broader: float) -> float:
        """Witten-Bell smoothing, as in `statistics.counts.Chances`."""
        outcomes = self._outcomes.get(context)
        if outcomes is None:
            return broader
        return (outcomes.get(outcome, 0) + len(outcomes) * broader) / (self._totals[context] + len(outcomes))

    def smoothed(self, context: Hashable, outcome: Hashable, broader: float, prior_count: float) -> float:
        """Dirichlet smoothing, for counts that are fractions: the broader chance counts as so many sightings."""
        outcomes = self._outcomes.get(context)
        if outcomes is None:
            return broader
        return (outcomes.get(outcome, 0) + prior_count * broader) / (self._totals[context] + prior_count)

    def discount(self, amount: float) -> None:
        for context, outcomes in list(self._outcomes.items()):
            for outcome, count in list(outcomes.items()):
                self.add(context, outcome, -min(count, amount))
