"""Try a grammar before it is saved."""

from collections.abc import Sequence
from dataclasses import dataclass

from annotation.engines.analyzers import analyzer_class, marks_sentences
from annotation.engines.base import Analyzer, Gold, Item
from annotation.engines.folds import by_item, folds
from annotation.engines.grammar import Edit, Pack
from lexicon.notation import comparable
from lexicon.spelling import fold

MOST_TRIED = 1500
MOST_LEARNED = 300


@dataclass(frozen=True)
class Change:
    text: str
    gold: str
    before: str
    after: str


@dataclass(frozen=True)
class Effect:
    tried: int
    fixed: list[Change]
    broken: list[Change]
    after: Analyzer


def untrained(pack: Pack, dictionary: Sequence[Item]) -> Analyzer:
    return analyzer_class(pack).train(pack, dictionary, [])


def effect(pack: Pack, edits: Sequence[Edit], dictionary: Sequence[Item], gold: Sequence[Gold]) -> Effect:
    """The gold that edits fix or break. The grammar works alone: a trained model would just remember the gold."""
    learned: Sequence[Gold] = []
    if pack.engines[0] == "learner" and gold:
        # With no rules there is nothing to try but learning, so half of the gold is learned and half is tried.
        learned, gold = next(folds(gold, 2))
    before, after = (
        analyzer_class(each).train(each, dictionary, learned[:MOST_LEARNED]) for each in (pack, pack.edited(edits))
    )
    cells = {fold(cell) for edit in edits for row in (edit.before, edit.after) if row for cell in row.values() if cell}
    tried = sorted(by_item(gold).items(), key=lambda pair: not any(cell in fold(pair[1][0].analysis) for cell in cells))
    fixed: list[Change] = []
    broken: list[Change] = []
    for item, right in tried[:MOST_TRIED]:
        old, new = (next((each.analysis for each in model.propose(item, 1)), "") for model in (before, after))
        if old != new:
            was, now = (_merit(model, answer, right) for model, answer in ((before, old), (after, new)))
            if was != now:
                (fixed if now > was else broken).append(Change(item.text, right[0].analysis, old, new))
    return Effect(min(len(tried), MOST_TRIED), fixed, broken, after)


def _merit(model: Analyzer, answer: str, right: Sequence[Gold]) -> float:
    """A word is right or wrong; a sentence can be more right or less."""
    if marks_sentences(model.pack):
        return model.score(right).accuracy or 0
    return float(comparable(answer) in {comparable(each.analysis) for each in right})
