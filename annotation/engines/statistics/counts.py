"""Smoothed counts, from which the engines' probabilities are built."""

from collections import Counter
from collections.abc import Hashable, Iterable


class WittenBell:
    """The chance of an outcome in a context, leaning on a broader estimate where the context is rare or varied.

    After the events (ma, n), (ma, n) and (ma, g), the context ma has three events of two kinds, so the
    broader estimate counts as two more: n has the chance (2 + 2 × broader) / (3 + 2).
    """

    def __init__(self, events: Iterable[tuple[Hashable, Hashable]], smoothing: float = 1.0, least: float = 0) -> None:
        """`events` may be a `Counter`. The broader estimate counts `smoothing` times for each kind, plus `least`."""
        seen: dict[Hashable, dict[Hashable, int]] = {}
        for (context, outcome), count in Counter(events).items():
            seen.setdefault(context, {})[outcome] = count
        self._contexts = {
            context: (outcomes, spare := smoothing * len(outcomes) + least, sum(outcomes.values()) + spare)
            for context, outcomes in seen.items()
        }

    def chance(self, context: Hashable, outcome: Hashable, broader: float) -> float:
        found = self._contexts.get(context)
        if found is None:
            return broader
        outcomes, spare, total = found
        return (outcomes.get(outcome, 0) + spare * broader) / total

    def narrowed(self, contexts: Iterable[Hashable], outcome: Hashable, chance: float) -> float:
        """From a `chance` that knows no context, through each of these in turn, the widest first."""
        for context in contexts:
            chance = self.chance(context, outcome, chance)
        return chance
