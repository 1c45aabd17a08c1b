"""Try a grammar before it is saved."""

import heapq
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Analyzer, Answer, Gold, Item, Progress, no_progress
from annotation.engines.evaluation.folds import by_item, folds
from annotation.engines.grammar import Edit, Pack
from annotation.engines.learner.declarations import learner_leads
from lexicon.analysis import affix_letters, comparable
from lexicon.spelling import fold

MAX_TRIED = 1500
MAX_LEARNED = 300
MAX_UNDECIDED = 300


@dataclass(frozen=True)
class Attempt:
    analysis: str
    rightness: float  # a word is right or wrong; a sentence can be more right or less
    by_rule: bool  # False where the right answer is only a near miss

    @property
    def merit(self) -> tuple[float, bool]:
        return self.rightness, self.by_rule


@dataclass(frozen=True)
class Change:
    text: str
    gold: str
    before: Attempt
    after: Attempt


@dataclass(frozen=True)
class NewProposal:
    """For an undecided word: the analysis and gloss line that are proposed now, and those that would be."""

    text: str
    before: tuple[str, str]
    after: tuple[str, str]


@dataclass(frozen=True)
class Effect:
    tried: int
    fixed: list[Change]
    broken: list[Change]
    after: Analyzer
    undecided_tried: int
    proposed_anew: list[NewProposal]


def untrained(pack: Pack, dictionary: Sequence[Item]) -> Analyzer:
    return analyzer_class(pack).train(pack, dictionary, [])


def effect(
    pack: Pack,
    edits: Sequence[Edit],
    dictionary: Sequence[Item],
    gold: Sequence[Gold],
    progress: Progress = no_progress,
) -> Effect:
    """The gold that edits fix or break, and the proposals that they change.

    The grammar works alone: a trained model would just remember the gold.
    """
    decided = {each.item.text for each in gold}
    learned: Sequence[Gold] = []
    if learner_leads(pack) and gold:
        # With no rules there is nothing to try but learning, so half of the gold is learned and half is tried.
        learned, gold = next(folds(gold, 2))
    before, after = (
        analyzer_class(each).train(each, dictionary, learned[:MAX_LEARNED]) for each in (pack, pack.edited(edits))
    )
    cells = {fold(cell) for edit in edits for row in (edit.before, edit.after) if row for cell in row.values() if cell}
    tried = sorted(by_item(gold).items(), key=lambda pair: not any(cell in fold(pair[1][0].analysis) for cell in cells))
    fixed: list[Change] = []
    broken: list[Change] = []
    for number, (item, right) in enumerate(tried[:MAX_TRIED]):
        progress(number / min(len(tried), MAX_TRIED))
        was, now = _attempt(before, item, right), _attempt(after, item, right)
        if was.merit != now.merit:
            (fixed if now.merit > was.merit else broken).append(Change(item.text, right[0].analysis, was, now))
    undecided = _likeliest_to_change([item for item in dictionary if item.text not in decided], cells)
    proposals = (NewProposal(item.text, _first(before, item), _first(after, item)) for item in undecided)
    changed = [each for each in proposals if each.before != each.after]
    return Effect(min(len(tried), MAX_TRIED), fixed, broken, after, len(undecided), changed)


def _likeliest_to_change(items: Sequence[Item], cells: Collection[str]) -> list[Item]:
    """Those of an edited root first, and then those that begin with, end with or hold the letters of an edited cell."""
    forms = {affix_letters(cell) for cell in cells} - {""}

    def evidence(item: Item) -> tuple[bool, ...]:
        word = fold(item.text)
        at_edge = any(word.startswith(form) or word.endswith(form) for form in forms)
        return affix_letters(fold(item.root)) in forms, at_edge, any(form in word for form in forms)

    return heapq.nlargest(MAX_UNDECIDED, items, key=evidence)


def _first(model: Analyzer, item: Item) -> tuple[str, str]:
    answer = next(iter(model.propose(item, 1)), Answer(""))
    return answer.analysis, answer.morph_gloss


def _attempt(model: Analyzer, item: Item, right: Sequence[Gold]) -> Attempt:
    # A rule about a root can only be tried on a word whose root is known.
    item = replace(item, root=right[0].root or item.root)
    answer = next(iter(model.propose(item, 1)), Answer(""))
    if not model.has_morphs:
        return Attempt(answer.analysis, model.score(right).accuracy or 0, by_rule=True)
    if comparable(answer.analysis) not in {comparable(each.analysis) for each in right}:
        return Attempt(answer.analysis, 0, by_rule=True)
    check = model.check(item, answer.analysis)
    return Attempt(answer.analysis, 1, by_rule=check.spells and set(check.new_morphs) <= {answer.root})
