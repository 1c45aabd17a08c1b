"""An expert at the review screen, who knows the gold: what is shown, what it costs in keys, and what is learned."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

from rapidfuzz.distance import Levenshtein

from annotation.engines.base import Analyzer, Answer, Gold, Item
from annotation.engines.lessons.at_once import AHEAD, ALTERNATIVES, MAX_GOLD, Tutor, families
from annotation.engines.lessons.base import Correction
from annotation.engines.shapes import shape_of
from lexicon.analysis import comparable, root_key
from lexicon.spelling import search_key

TABLE_ROWS = 25
# In a table, an exception is marked by the two digits of its line.
KEYS_TO_MARK = 2


class Sitting:
    """`answers` has the gold of each item as the screen would have it. With `at_once`, corrections teach at once."""

    def __init__(self, known: Sequence[Gold], answers: Mapping[Item, Sequence[Gold]], *, at_once: bool) -> None:
        self.gold = list(known)
        self.keys: list[float] = []
        self.corrected: list[bool] = []
        self.shown: dict[Item, list[Answer]] = {}
        self._answers, self._at_once = answers, at_once
        self._corrections: list[Correction] = []

    def propose(self, model: Analyzer, items: Sequence[Item]) -> None:
        """As after a training."""
        self._model = model
        tutor = self._tutor(())
        self.shown = {item: tutor.revise(item, model.propose(item, ALTERNATIVES)) for item in items}

    def family(self, item: Item) -> str:
        first = self._first(item)
        return root_key(item.root or first.root or item.text)

    def review_in_turn(self, items: Sequence[Item]) -> None:
        for place, item in enumerate(items):
            self.keys.append(keys(item, self.shown[item], self._answers[item]))
            self._decide([item], items[place + 1 :])

    def review_a_table(self, waiting: Sequence[Item]) -> list[Item]:
        """One key accepts all but the exceptions, which are then mended. Returns the items that still wait."""
        rows = self._table(waiting)
        for item in rows:
            mending = 0 if self._is_right(item) else KEYS_TO_MARK + keys(item, self.shown[item], self._answers[item])
            self.keys.append(1 / len(rows) + mending)
        left = [item for item in waiting if item not in rows]
        self._decide(rows, left)
        return left

    def _table(self, waiting: Sequence[Item]) -> list[Item]:
        """The commonest shape, its surest words first, and then any shapes that fit in whole."""
        shapes = defaultdict(list)
        for item in sorted(waiting, key=lambda item: -self._first(item).confidence):
            shapes[shape_of(self._first(item).analysis, self._first(item).root)].append(item)
        largest, *others = sorted(shapes.values(), key=len, reverse=True)
        rows = largest[:TABLE_ROWS]
        for members in others:
            if len(rows) + len(members) <= TABLE_ROWS:
                rows += members
        return rows

    def _first(self, item: Item) -> Answer:
        return next(iter(self.shown[item]), Answer(""))

    def _is_right(self, item: Item) -> bool:
        same = str if item.is_sentence else comparable
        return same(self._first(item).analysis) in {same(each.analysis) for each in self._answers[item]}

    def _decide(self, items: Sequence[Item], waiting: Sequence[Item]) -> None:
        self.corrected += [not self._is_right(item) for item in items]
        self.gold += [each for item in items for each in self._answers[item]]
        news = [Correction(self._first(item), self._answers[item][0]) for item in items if not self._is_right(item)]
        if news and self._at_once:
            self._corrections += news
            self._teach(news, waiting)

    def _teach(self, news: Sequence[Correction], waiting: Sequence[Item]) -> None:
        tutor = self._tutor(news)
        clues, roots = tutor.clues(news), {root for each in news for root in families(each)}
        sisters = (item for item in waiting if self.family(item) in roots)
        alike = (item for item in waiting if clues.search(search_key(item.text)))
        items = list(dict.fromkeys(chain(sisters, waiting[:AHEAD], alike)))
        refit = tutor.refit() if items and self._model.has_morphs else None
        taught = tutor.teach(news, [(item, self.shown[item]) for item in items], refit)
        self.shown.update(zip(items, taught, strict=True))

    def _tutor(self, news: Sequence[Correction]) -> Tutor:
        gold, has_all_gold = self.gold, len(self.gold) <= MAX_GOLD
        if not has_all_gold:
            roots, latest = {root for each in news for root in families(each)}, len(gold) - MAX_GOLD // 2
            gold = [each for place, each in enumerate(gold) if place >= latest or root_key(each.root) in roots]
        return Tutor(type(self._model), lambda: self._model, self._corrections, gold, has_all_gold=has_all_gold)


def keys(item: Item, shown: Sequence[Answer], right: Sequence[Gold]) -> int:
    """One key takes a proposal. Otherwise one opens the editor on the first, each edit is one, and one saves."""
    same = str if item.is_sentence else comparable
    proposals = [same(answer.analysis) for answer in shown if answer.analysis]
    accepted = [same(each.analysis) for each in right]
    if not set(proposals).isdisjoint(accepted):
        return 1
    start = proposals[0] if proposals else same(item.text)
    return 2 + min(Levenshtein.distance(start, analysis) for analysis in accepted)
