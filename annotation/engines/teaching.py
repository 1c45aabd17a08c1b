"""The order of the default queue: first what teaches most."""

import heapq
import math
import zlib
from collections import Counter
from collections.abc import Sequence

from annotation.engines.base import Answer, Gold, Item
from lexicon.spelling import fold

_RUNS = (3, 4, 5)
_MAX_LETTERS = 24
_MAX_SURVEYED = 5000
# How many entries are planned ahead, so that the top of the queue is not one lesson many times over.
_PLANNED = 200


class Teacher:
    """Says how much a model that knows this gold would gain from a decision on an item.

    Given the lexicon's entries, it also knows which runs of letters are common, and keeps look-alikes apart.
    """

    def __init__(self, gold: Sequence[Gold], entries: Sequence[Item] = ()) -> None:
        decided = {each.item.text: each.item for each in gold}
        self._seen = Counter(part for item in decided.values() for part in _parts(item))
        waiting = {item.text: item for item in entries if item.text not in decided}
        surveyed = {text: _parts(waiting[text]) for text in heapq.nsmallest(_MAX_SURVEYED, waiting, key=_lot)}
        self._uses = Counter(part for parts in surveyed.values() for part in parts)
        self._planned = self._plan(surveyed)
        self._most = max(self._planned.values(), default=0)

    def priority(self, item: Item, answers: Sequence[Answer]) -> float:
        """Higher is reviewed sooner: unsure, frequent, and unlike what has been decided."""
        doubt = 1.05 - (answers[0].confidence if answers else 0)
        frequency = 1 + math.log1p(max(0, item.frequency)) / 5
        if self._uses:
            news = self._planned.get(item.text) or self._news(_parts(item))
            return frequency * doubt * 2 * (1 + news) / (1 + self._most)
        parts = _parts(item)
        return frequency * doubt * (1 + sum(1 / (1 + self._seen[part]) for part in parts) / max(1, len(parts)))

    def _news(self, parts: Sequence[str]) -> float:
        """How many other entries share these parts, a part counting less for each time that it was decided."""
        uses, seen = self._uses.get, self._seen.get
        return sum([(uses(part, 1) - 1) / (1 + seen(part, 0)) ** 2 for part in parts])

    def _plan(self, surveyed: dict[str, list[str]]) -> dict[str, float]:
        """Take the entry with the most news, count it as decided, and repeat. An old figure is an upper bound."""
        planned: dict[str, float] = {}
        heap = sorted((-self._news(parts), text) for text, parts in surveyed.items())
        while heap and len(planned) < _PLANNED:
            _, text = heapq.heappop(heap)
            news = self._news(surveyed[text])
            if heap and news < -heap[0][0]:
                heapq.heappush(heap, (-news, text))
            else:
                planned[text] = news
                self._seen.update(surveyed[text])
        return planned


def _lot(text: str) -> tuple[int, str]:
    return zlib.crc32(text.encode()), text


def _parts(item: Item) -> list[str]:
    """A sentence's words, or a word's short runs of letters. Length alone earns nothing past a point."""
    text = fold(item.text)
    if item.is_sentence:
        return list(dict.fromkeys(text.split()))[:_MAX_LETTERS]
    text = f" {text.partition(' ')[0][:_MAX_LETTERS]} "
    return list(dict.fromkeys([text[start : start + size] for size in _RUNS for start in range(len(text) - size + 1)]))
