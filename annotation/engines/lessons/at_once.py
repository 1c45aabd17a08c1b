"""Bring proposals in line with corrections, in a moment: by analogy, and with engines that are fitted anew."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from annotation.engines.base import Analyzer, Answer, Gold, Item, Step
from annotation.engines.lessons.base import MAX_CONFIDENCE, Analogies, Correction, as_corrected
from annotation.engines.lessons.marks import MarkAnalogies
from annotation.engines.lessons.words import WordAnalogies
from annotation.engines.tone_sandhi import SandhiAnalyzer
from lexicon.analysis import comparable, root_key

ALTERNATIVES = 5
# The newest corrections are carried over by analogy. The model has had the older ones for long enough.
MAX_CORRECTIONS = 200
# Up to this much gold, a refit knows all of it. Past that, it knows a part and speaks only of the corrected families.
MAX_GOLD = 1000
# So many words at the head of the queue are asked again whatever the correction, since they are seen next.
AHEAD = 24
# Of the words that a correction bears on, the first so many are asked of the refit. The rest get analogies alone.
MAX_REFITTED = 80
# So many are asked even when time is up, since a family comes first.
MIN_REFITTED = 12

Proposed = tuple[Item, Sequence[Answer]]


class Tutor:
    """`corrections` are oldest first, and `gold` holds theirs too. `model` is called only if it is needed."""

    def __init__(
        self,
        kind: type[Analyzer],
        model: Callable[[], Analyzer],
        corrections: Sequence[Correction],
        gold: Sequence[Gold],
        *,
        has_all_gold: bool,
    ) -> None:
        self._model, self._gold, self._has_all_gold = model, gold, has_all_gold
        self._analogies, newest = Analogies(), corrections[-MAX_CORRECTIONS:]
        self._corrected = {each.gold for each in newest}
        if kind.has_morphs:
            self._analogies = WordAnalogies(newest, gold)
        elif issubclass(kind, SandhiAnalyzer):
            self._analogies = MarkAnalogies(newest, gold, model)

    def clues(self, corrections: Iterable[Correction]) -> re.Pattern[str]:
        """It is found in the search key of an item that the corrections bear on, unless that is of their `families`."""
        clues = sorted({clue for each in corrections for clue in self._analogies.clues(each)})
        return re.compile("|".join(clues) or "(?!)")

    def describe(self, correction: Correction, *, asking_the_model: bool) -> list[Step]:
        """What is new to the model, in its method's terms; or else what the analogies make of it."""
        news = self._model().news(correction.gold) if asking_the_model else []
        return [*news, *self._analogies.describe(correction, briefly=bool(news))]

    def revise(self, item: Item, answers: Sequence[Answer]) -> list[Answer]:
        """By analogy alone, which is cheap enough for a whole dictionary."""
        return self._analogies.revise(item, answers)[: max(ALTERNATIVES, len(answers))]

    def refit(self) -> Analyzer:
        return self._model().refit(self._gold)

    def teach(
        self,
        news: Sequence[Correction],
        proposed: Sequence[Proposed],
        refit: Analyzer | None,
        has_time: Callable[[], bool] = lambda: True,
    ) -> list[list[Answer]]:
        """The answers once the corrections in `news` are made or withdrawn. The most urgent items come first."""
        taught = []
        for place, (item, answers) in enumerate(proposed):
            if refit and place < MAX_REFITTED and (place < MIN_REFITTED or has_time()):
                answers = self._asked_again(item, answers, news, refit)
            taught.append(self.revise(item, answers))
        return taught

    def _asked_again(
        self, item: Item, old: Sequence[Answer], news: Sequence[Correction], refit: Analyzer
    ) -> Sequence[Answer]:
        new = refit.propose(item, ALTERNATIVES)
        if not new or not (self._has_all_gold or _gains_a_root(old, new, news)):
            return old
        if old and comparable(old[0].analysis) == comparable(new[0].analysis):
            # The weights were calibrated before this gold, so they cannot say that a word has become sure.
            return [
                replace(new[0], confidence=min(new[0].confidence, max(old[0].confidence, MAX_CONFIDENCE))),
                *new[1:],
            ]
        standing = [each for each in news if each.gold in self._corrected]
        sisters = [each for each in standing if root_key(new[0].root) in families(each)]
        why = [as_corrected(each.gold.item.text) for each in (sisters or standing)[-1:]]
        confidence = min(new[0].confidence, MAX_CONFIDENCE)
        return [replace(new[0], confidence=confidence, derivation=(*why, *new[0].derivation)), *new[1:]]


def families(correction: Correction) -> set[str]:
    """The roots under which the corrected word's sisters may stand."""
    gold = correction.gold
    return {root_key(root) for root in (gold.root, gold.item.root, correction.shown.root) if root}


def _gains_a_root(old: Sequence[Answer], new: Sequence[Answer], news: Sequence[Correction]) -> bool:
    roots = {root_key(each.gold.root) for each in news}
    is_settled = old and root_key(old[0].root) in roots and old[0].confidence >= new[0].confidence
    return root_key(new[0].root) in roots and not is_settled
