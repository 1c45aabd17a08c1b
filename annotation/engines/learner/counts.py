"""Smoothed counts, from which the learner's probabilities are built."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable


class Chances:
    """The chance of an outcome in a context, leaning on a broader estimate where the context is rare or varied."""

    def __init__(self, events: Iterable[tuple[Hashable, Hashable]], caution: float = 1.0) -> None:
        seen: dict[Hashable, dict[Hashable, int]] = {}
        for (context, outcome), count in Counter(events).items():
            seen.setdefault(context, {})[outcome] = count
        self._contexts = {
            context: (outcomes, caution * len(outcomes), sum(outcomes.values()) + caution * len(outcomes))
            for context, outcomes in seen.items()
        }

    def chance(self, context: Hashable, outcome: Hashable, broader: float) -> float:
        found = self._contexts.get(context)
        if found is None:
            return broader
        outcomes, spare, total = found
        return (outcomes.get(outcome, 0) + spare * broader) / total


class Shapes:
    """How likely a string is as a new morph, by the runs of letters in the known ones."""

    def __init__(self, forms: Iterable[str]) -> None:
        padded = [f"\n\n{form}\n" for form in forms]
        runs = [text[start : start + 3] for text in padded for start in range(len(text) - 2)]
        kinds = set(runs)
        self._after_two = Chances(((run[:2], run[2]) for run in runs), 3)
        self._after_one = Chances(((run[1], run[2]) for run in kinds), 2)
        self._alone = Chances((("", run[2]) for run in kinds), 2)
        self._runs: dict[str, float] = {}

    def log_chance(self, form: str) -> float:
        text, total = f"\n\n{form}\n", 0.0
        for start in range(len(form) + 1):
            run = text[start : start + 3]
            found = self._runs.get(run)
            if found is None:
                chance = self._after_one.chance(run[1], run[2], self._alone.chance("", run[2], 1 / 30))
                found = self._runs[run] = math.log(self._after_two.chance(run[:2], run[2], chance))
            total += found
        return total
