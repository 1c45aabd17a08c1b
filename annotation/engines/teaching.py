"""The order of the default queue: first what teaches most."""

import math
from collections import Counter
from collections.abc import Sequence

from annotation.engines.base import Answer, Gold, Item
from lexicon.spelling import fold

_RUN = 3


class Teacher:
    """Says how much a model that knows this gold would gain from a decision on an item."""

    def __init__(self, gold: Sequence[Gold]) -> None:
        self._seen = Counter(part for item in {each.item for each in gold} for part in _parts(item))

    def priority(self, item: Item, answers: Sequence[Answer]) -> float:
        """Higher is reviewed sooner: unsure, frequent, and unlike what has been decided."""
        doubt = 1 - answers[0].confidence if answers else 1
        parts = _parts(item)
        novelty = sum(1 / (1 + self._seen[part]) for part in parts) / max(1, len(parts))
        return doubt * (1 + novelty) * (1 + math.log1p(max(0, item.frequency)) / 10)


def _parts(item: Item) -> list[str]:
    text = f" {fold(item.text)} "
    return text.split() if item.is_sentence else [text[start : start + _RUN] for start in range(len(text) - _RUN + 1)]
