"""Turn gold into the ranker's questions: the candidates that the engines list for words that they have not learned."""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from annotation.engines.base import Answer, Candidate, Engine, Gold, Item, Progress, no_progress
from annotation.engines.evaluation.folds import apart_from, by_item, folds
from annotation.engines.grammar import Pack
from annotation.engines.statistics.feature_table import FeatureIndex, PackedQuestion, Question
from annotation.engines.statistics.ranker import Ranker
from annotation.engines.words.pooling import DEFAULT_WEIGHTS, Limits, Pool, best_score, trust_limits
from lexicon.analysis import comparable

FOLDS = 5
# The ranker is tested on each of this many parts of the held-out words, having learned from the others.
PARTS = 4
# Folds stop once a third of the gold has been held out, within these limits: more would teach the ranker little.
MIN_HELD_OUT, MAX_HELD_OUT = 600, 6000
# Once this share of the gold has changed, every fold is listed again.
MAX_CHANGED_SHARE = 0.2


def starting_ranker(pack: Pack, engines: Sequence[Engine]) -> Ranker:
    return Ranker({**DEFAULT_WEIGHTS, **engines[0].weights, **pack.weights})


def views_of(engines: Sequence[Engine], item: Item) -> list[Item]:
    """The ways in which a gold word may be asked, the usual one first."""
    bare = replace(item, root="")
    return [item, bare] if item.root and engines[0].uses_root else [bare]


class _Listing(NamedTuple):
    engines: Sequence[Engine]  # fitted without the word
    right: Sequence[Gold]
    leading: Mapping[Item, Sequence[Candidate]]  # the first engine's candidates for each view


class AskedWord(NamedTuple):
    part: int
    questions: Sequence[PackedQuestion]  # one for each of its views


@dataclass(frozen=True)
class QuestionBank:
    """Out-of-fold candidates for gold words, so that the ranker sees the mistakes that are made on unseen ones."""

    index: FeatureIndex
    words: Mapping[Item, AskedWord]
    limits: Limits
    gold: Mapping[Item, Sequence[Gold]]  # all of it, asked or not
    changes: int = 0  # to the gold, since the folds were listed

    @classmethod
    def listed(
        cls, pack: Pack, studied: Sequence[Engine], gold: Sequence[Gold], progress: Progress = no_progress
    ) -> Self:
        asked: Iterable[_Listing] = _out_of_fold(studied, gold, progress)
        limits: Limits = (None, None)
        if len(studied) > 1:
            asked = list(asked)
            lists = [(view, found, each.right) for each in asked for view, found in each.leading.items()]
            limits = trust_limits(
                [(view, best_score(pack, found), any(hits(found, right))) for view, found, right in lists]
            )
        return cls(FeatureIndex(), {}, limits, by_item(gold))._with_words(pack, asked)

    def updated(self, pack: Pack, studied: Sequence[Engine], gold: Sequence[Gold]) -> Self:
        """Only the words with new gold are listed, until the others' candidates have grown too old."""
        now = by_item(gold)
        new = {item: right for item, right in now.items() if right != self.gold.get(item)}
        changes = self.changes + len(new) + len(self.gold.keys() - now.keys())
        if changes > MAX_CHANGED_SHARE * len(now):
            return self.listed(pack, studied, gold)
        kept = {item: word for item, word in self.words.items() if item in now and item not in new}
        engines = [engine.fit(apart_from(gold, new)) for engine in studied] if new else []
        asked = (_listing(engines, right) for right in new.values())
        return replace(self, words=kept, gold=now, changes=changes)._with_words(pack, asked)

    def _with_words(self, pack: Pack, asked: Iterable[_Listing]) -> Self:
        words = dict(self.words)
        for engines, right, leading in asked:
            lists = [Pool(pack, engines, self.limits).candidates(view, found) for view, found in leading.items()]
            questions = [Question([each.features for each in found], hits(found, right)) for found in lists]
            words[right[0].item] = AskedWord(len(words) % PARTS, list(map(self.index.pack, questions)))
        return replace(self, words=words)


def _out_of_fold(studied: Sequence[Engine], gold: Sequence[Gold], progress: Progress) -> Iterator[_Listing]:
    enough, count = min(MAX_HELD_OUT, max(MIN_HELD_OUT, len(by_item(gold)) // 3)), 0
    for training, held_out in folds(gold, FOLDS):
        engines = [engine.fit(training) for engine in studied]
        # The last fold is cut short, and must not keep only the start of the alphabet.
        shuffled = sorted(by_item(held_out).values(), key=lambda right: zlib.crc32(right[0].item.text.encode()))
        for right in shuffled[: enough - count]:
            count += 1
            yield _listing(engines, right)
        progress(0.1 + 0.6 * min(1, count / min(enough, len(gold))))
        if count == enough:
            return


def _listing(engines: Sequence[Engine], right: Sequence[Gold]) -> _Listing:
    return _Listing(engines, right, {view: engines[0].candidates(view) for view in views_of(engines, right[0].item)})


def hits(answers: Iterable[Candidate | Answer], right: Sequence[Gold]) -> list[bool]:
    accepted = {comparable(each.analysis) for each in right}
    return [comparable(answer.analysis) in accepted for answer in answers]
