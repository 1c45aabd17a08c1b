"""The order of the default queue: first what teaches most, and what a person has the means to decide."""

import heapq
import math
import statistics
import zlib
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from annotation.engines.base import Answer, Gold, Item
from lexicon.analysis import BOUNDARIES, root_key
from lexicon.spelling import fold

_RUNS = (3, 4, 5)
_MAX_LETTERS = 24
_MAX_SURVEYED = 5000
# How many entries are planned ahead, so that the top of the queue is not one lesson many times over.
_PLANNED = 200
# A proposal this sure is an open question. One that is far less sure is mostly a loan's or a name's.
_OPEN = 0.4


class Teacher:
    """Says how much a model that knows this gold would gain from a decision on an item.

    Given the lexicon's entries, it also knows which runs of letters are common, and keeps look-alikes apart.
    """

    def __init__(self, gold: Sequence[Gold], entries: Sequence[Item] = ()) -> None:
        decided = {each.item.text: each.item for each in gold}
        self._seen = Counter(part for item in decided.values() for part in _parts(item))
        waiting = {item.text: item for item in entries if item.text not in decided}
        surveyed = {text: _parts(waiting[text]) for text in heapq.nsmallest(_MAX_SURVEYED, waiting, key=_lot)}
        self._uses = Counter(chain.from_iterable(surveyed.values()))
        self._gains = {part: self._gain(part) for part, uses in self._uses.items() if uses > 1}
        self._planned = self._plan(surveyed)
        self._most = max(self._planned.values(), default=0)
        self._headwords = {root_key(item.text) for item in entries if item.gloss}
        self._usual_length = statistics.median(
            [len(item.text) for item in entries if not item.is_sentence] or [math.inf]
        )

    def priority(self, item: Item, answers: Sequence[Answer]) -> float:
        """Higher is reviewed sooner: open to doubt, frequent, decidable, and unlike what has been decided."""
        first = answers[0] if answers else Answer("")
        worth = (
            _doubt(item, first, answers[1:])
            * (1 + math.log1p(max(0, item.frequency)) / 5)
            * self._means_to_decide(item, first)
        )
        if self._uses:
            news = self._planned.get(item.text) or self._news(_parts(item))
            return worth * 2 * (1 + news) / (1 + self._most)
        parts = _parts(item)
        return worth * (1 + sum(1 / (1 + self._seen[part]) for part in parts) / max(1, len(parts)))

    def _means_to_decide(self, item: Item, first: Answer) -> float:
        """1 for *madis* "bring", whose root has an entry. Less for a word with no meaning, a phrase or a long word."""
        if item.is_sentence:
            return 1
        has_root = item.root or (root_key(first.root) in self._headwords and fold(first.root) != fold(item.text))
        is_bound = item.text != item.text.strip(BOUNDARIES)
        is_plain = " " not in item.text and not is_bound and not any(map(str.isdigit, item.text))
        means = (1 if item.gloss or item.example else 0.3) * (1 if has_root else 0.5) * (1 if is_plain else 0.2)
        return means * min(1, 1.5 * self._usual_length / max(1, len(item.text))) ** 2

    def _gain(self, part: str) -> float:
        """How many other entries share it. It counts less for each time that it was decided."""
        return (self._uses[part] - 1) / (1 + self._seen.get(part, 0)) ** 2

    def _news(self, parts: Sequence[str]) -> float:
        return sum(filter(None, map(self._gains.get, parts)))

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
                self._gains |= {part: self._gain(part) for part in surveyed[text]}
        return planned


def _doubt(item: Item, first: Answer, others: Sequence[Answer]) -> float:
    doubt = 1.05 - first.confidence
    if item.is_sentence:
        return doubt
    doubt -= 1.5 * max(0, _OPEN - first.confidence)
    if item.gloss and fold(first.analysis) == fold(item.text):
        # A headword that is left whole teaches no affix, unless a cut nearly won.
        return min(doubt, 0.02 + sum(other.confidence for other in others))
    return doubt


def _lot(text: str) -> tuple[int, str]:
    return zlib.crc32(text.encode()), text


def _parts(item: Item) -> list[str]:
    """A sentence's words, or a word's short runs of letters. Length alone earns nothing past a point."""
    if item.is_sentence:
        return list(dict.fromkeys(fold(item.text).split()))[:_MAX_LETTERS]
    return _runs(item.text, item.root)


@lru_cache(maxsize=2 * _MAX_SURVEYED)  # Each training surveys the same words.
def _runs(word: str, root: str) -> list[str]:
    """A root that stands in the word counts as one letter, so *pfungula* and *cingidza* are one lesson: `·a`."""
    text, root = fold(word), root_key(root)
    if root and root != text:
        text = text.replace(root, "·", 1)
    text = f" {text.partition(' ')[0][:_MAX_LETTERS]} "
    return list(dict.fromkeys([text[start : start + size] for size in _RUNS for start in range(len(text) - size + 1)]))
