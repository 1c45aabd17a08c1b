"""Fit the weights, by glossing each stretch of the gold as if it had not been decided."""

import gc
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from annotation.engines.base import Analyzer, Answer, Gold, Item, Progress
from annotation.engines.glossing.glossed import Glossed, Line, read_or_none
from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.associations import Associations, Case
from annotation.engines.glossing.sentences.confidence import TokenConfidence, Traits, ranked
from annotation.engines.glossing.sentences.draft import Draft
from annotation.engines.glossing.sentences.options import MAX_CUTS, Lister, Lookup
from annotation.engines.glossing.words import WordGlosser
from annotation.engines.statistics.feature_table import FeatureIndex, PackedQuestion
from annotation.engines.statistics.ranker import Question, Ranker
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import is_complete

# Stretches and not single sentences, since a story repeats its words and the next story has others.
STRETCHES = 20
REFITS = 5  # of the model that cuts words, each without the words that only some of the stretches have
MAX_ASKED = 40_000
MAX_RANKED = 8000  # of the words that have several options; the ranker has few weights to learn
MIN_RANKED = 30  # with fewer, it would learn only that a word is never what it was the other time
PARTS = 2
_Indexes = tuple[FeatureIndex, FeatureIndex]  # of the ranker's features, and of the clues


class _Asked(NamedTuple):
    """A word of the gold, as the glosser would have met it."""

    stretch: int
    gloss_lines: list[str]  # of its options
    traits: list[Traits]
    question: PackedQuestion
    case: Case

    @property
    def can_be_ranked(self) -> bool:
        return len(self.traits) > 1 and any(self.question.right)


def in_stretches(lines: Sequence[Line]) -> list[Sequence[Line]]:
    return [lines[len(lines) * at // STRETCHES : len(lines) * (at + 1) // STRETCHES] for at in range(STRETCHES)]


def word_gold(lines: Sequence[Line]) -> list[Gold]:
    """Each analysis of each word once, for the model that cuts words."""
    found = {
        (word, decided.analysis): Gold(Item(word), decided.analysis, morph_gloss=decided.morph_gloss)
        for line in lines
        for word, decided in zip(line.words, line.decided, strict=True)
        if decided and read_or_none(decided.analysis) and any(map(str.isalnum, decided.analysis))
    }
    return list(found.values())


def cuts_by(analyzer: Analyzer | None, dictionary: Sequence[Item] = ()) -> Lookup:
    """A word that the dictionary lists is asked with its root and its meaning."""
    if analyzer is None:
        return lambda _spelling: []
    fold = analyzer.pack.writing.fold
    entries = {fold(item.text): item for item in reversed(dictionary)}

    @cache
    def cuts(word: str) -> list[Answer]:
        return analyzer.propose(entries.get(word) or Item(word), MAX_CUTS)

    return lambda spelling: cuts(fold(spelling))


def fitted(
    lister: Lister, prior: Ranker, lines: Sequence[Line], analyzer: Analyzer | None, progress: Progress
) -> tuple[Ranker, Associations, TokenConfidence]:
    indexes = features, clues = FeatureIndex(), FeatureIndex()
    asked = list(_asked(lister, lines, analyzer, indexes, progress))
    if sum(each.can_be_ranked for each in asked) < MIN_RANKED:
        return prior, Associations(), TokenConfidence()
    ranker, first_scores = _ranker(prior, asked, features)
    associations, scores = Associations.fitted([each.case for each in asked], first_scores, clues.names)
    outcomes = []
    for each, own in zip(asked, scores, strict=True):
        (best, *_others), in_order = zip(*ranked(each.gloss_lines, own), strict=True)
        outcomes.append((each.traits[best], in_order, each.question.right[best]))
    return ranker, associations, TokenConfidence().fitted(outcomes)


def _ranker(prior: Ranker, asked: Sequence[_Asked], index: FeatureIndex) -> tuple[Ranker, list[list[float]]]:
    """And each word's scores from a ranker that did not learn from it."""
    places = [at for at, each in enumerate(asked) if each.can_be_ranked]
    places = places[:: len(places) // MAX_RANKED + 1]
    questions, parts = [asked[at].question for at in places], [asked[at].stretch % PARTS for at in places]
    fit = prior.cross_fit(questions, index, parts, {})
    held_out = dict(zip(places, fit.held_out_scores, strict=True))
    weights = np.array([fit.ranker.weights.get(name, 0.0) for name in index.names])

    def scores(question: PackedQuestion) -> list[float]:
        options = np.repeat(np.arange(len(question.lengths)), question.lengths)
        return list(np.bincount(options, weights[question.numbers] * question.values, len(question.lengths)).tolist())

    return fit.ranker, [held_out.get(at) or scores(each.question) for at, each in enumerate(asked)]


def _asked(
    lister: Lister, lines: Sequence[Line], analyzer: Analyzer | None, indexes: _Indexes, progress: Progress
) -> Iterator[_Asked]:
    stretches, homes = in_stretches(lines), defaultdict(set)
    for number, stretch in enumerate(stretches):
        for word in (word for line in stretch for word, each in zip(line.words, line.decided, strict=True) if each):
            homes[word].add(number)
    gold, done, count = word_gold(lines), 0, 0
    for refit in range(REFITS):
        numbers = range(refit, STRETCHES, REFITS)
        new = {word for word, found in homes.items() if len(found) == 1 and min(found) in numbers}
        others = [each for each in gold if each.item.text not in new]
        cuts = cuts_by(_refitted(analyzer, others) if analyzer and new and others else None)
        for number in numbers:
            found = _asked_in(lister, stretches[number], number, cuts, indexes)
            yield from found
            done, count = done + 1, count + len(found)
            progress(0.8 * min(1, max(done / STRETCHES, count / MAX_ASKED)))
            if count >= MAX_ASKED:
                return
        del cuts
        gc.collect(0)  # The collector is paused, and a model's caches refer back to it.


def _refitted(analyzer: Analyzer, gold: Sequence[Gold]) -> Analyzer:
    """A word model has glosses from all the gold, and would give away those of a stretch's new stems."""
    refit = analyzer.refit(gold)
    return replace(refit, glosser=WordGlosser()) if isinstance(refit, WordAnalyzer) else refit


def _asked_in(lister: Lister, stretch: Sequence[Line], number: int, cuts: Lookup, indexes: _Indexes) -> list[_Asked]:
    lister.memory.add_all(stretch, number, -1)
    found = []
    for line in stretch:
        draft = Draft(lister, line, [None] * len(line.words), cuts, lambda _word: [])
        for index, (decided, options) in enumerate(zip(line.decided, draft.options, strict=True)):
            if decided and is_complete(decided.morph_gloss):
                right, describer = _right(options, decided), draft.describer
                question = indexes[0].pack(Question(describer.features(index, options), right))
                case = Case.of(describer.context(index, options), indexes[1], right, number)
                gloss_lines = [sys.intern(each.glossed.morph_gloss) for each in options]
                traits = [Traits.of(each, describer.is_supported(each)) for each in options]
                found.append(_Asked(number, gloss_lines, traits, question, case))
    lister.memory.add_all(stretch, number, 1)
    return found


def _right(options: Sequence[Option], decided: Glossed) -> list[bool]:
    """Those with its morphs and glosses; or, if none has the morphs, those with its glosses."""
    same_glosses = [each.glosses == decided.glosses for each in options]
    same = [same and each.glossed.forms == decided.forms for each, same in zip(options, same_glosses, strict=True)]
    return same if any(same) else same_glosses
