"""Fit the weights, by glossing each stretch of the gold as if it had not been decided."""

import gc
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from annotation.engines.base import Analyzer, Answer, Gold, Item, Progress
from annotation.engines.glossing.glossed import Glossed, Line, read_or_none
from annotation.engines.glossing.parsing.readings import Option
from annotation.engines.glossing.sentences.associations import PARTS, Associations, Case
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
# Tokens. All the gold is counted, but to ask it all takes four times as long: see "Glossed texts" in docs/figures.md.
MAX_ASKED = 4000
MIN_RANKED = 30  # with fewer, it would learn only that a word is never what it was the other time
_MAX_STEP = 3  # between the stretches that are held out
_Indexes = tuple[FeatureIndex, FeatureIndex]  # of the ranker's features, and of the clues


class Stretch(NamedTuple):
    """Some sentences of the gold that are held out together."""

    number: int
    part: int
    lines: Sequence[Line]
    asked: Sequence[Line]
    cuts: Mapping[str, Sequence[Answer]]  # of the asked words that no other stretch has, by a model without them


class _Asked(NamedTuple):
    """A word of the gold, as the glosser would have met it."""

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
        (word, decided.analysis): decided.morph_gloss
        for line in lines
        for word, decided in zip(line.words, line.decided, strict=True)
        if decided
    }
    return [
        Gold(Item(word), analysis, morph_gloss=morph_gloss)
        for (word, analysis), morph_gloss in found.items()
        if read_or_none(analysis) and any(map(str.isalnum, analysis))
    ]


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
    lister: Lister, prior: Ranker, stretches: Sequence[Stretch], progress: Progress
) -> tuple[Ranker, Associations, TokenConfidence]:
    indexes = features, clues = FeatureIndex(), FeatureIndex()
    asked = []
    for done, stretch in enumerate(stretches, 1):
        asked += _asked_in(lister, stretch, indexes)
        progress(0.3 + 0.6 * done / len(stretches))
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
    questions, parts = [asked[at].question for at in places], [asked[at].case.part for at in places]
    fit = prior.cross_fit(questions, index, parts, {})
    held_out = dict(zip(places, fit.held_out_scores, strict=True))
    weights = np.array([fit.ranker.weights.get(name, 0.0) for name in index.names])

    def scores(question: PackedQuestion) -> list[float]:
        options = np.repeat(np.arange(len(question.lengths)), question.lengths)
        return list(np.bincount(options, weights[question.numbers] * question.values, len(question.lengths)).tolist())

    return fit.ranker, [held_out.get(at) or scores(each.question) for at, each in enumerate(asked)]


def held_out_stretches(lines: Sequence[Line], analyzer: Analyzer | None, progress: Progress) -> list[Stretch]:
    """From all over the gold. The models that cut their words are gone before the gold is counted."""
    stretches, homes = in_stretches(lines), defaultdict(set)
    for number, stretch in enumerate(stretches):
        for word in _decided_words(stretch):
            homes[word].add(number)
    # To hold a long stretch out takes time, however little of it is asked.
    step = min(_MAX_STEP, max(1, len(_decided_words(lines)) // (2 * MAX_ASKED)))
    chosen = range((STRETCHES - 1) % step, STRETCHES, step)  # with the last, which is most like what comes next
    refits = REFITS // step
    share = MAX_ASKED / max(MAX_ASKED, sum(len(_decided_words(stretches[number])) for number in chosen))
    gold, found = word_gold(lines), list[Stretch]()
    for refit in range(refits):
        numbers = chosen[refit::refits]
        new = {word for number in numbers for word in _words(stretches[number]) if homes[word] <= {number}}
        others = [each for each in gold if each.item.text not in new]
        cuts = cuts_by(_refitted(analyzer, others) if analyzer and new and others else None)
        for number in numbers:
            asked = _thinned(stretches[number], share)
            own = {word: cuts(word) for word in _words(asked) & new}
            found.append(Stretch(number, number // step % PARTS, stretches[number], asked, own))
        del cuts
        gc.collect(0)  # The collector is paused, and a model's caches refer back to it.
        progress(0.3 * (refit + 1) / refits)
    return found


def _thinned(lines: Sequence[Line], share: float) -> list[Line]:
    return [line for at, line in enumerate(lines) if at * share % 1 < share]


def _words(lines: Sequence[Line]) -> set[str]:
    return {word for line in lines for word in line.words}


def _decided_words(lines: Sequence[Line]) -> list[str]:
    return [word for line in lines for word, decided in zip(line.words, line.decided, strict=True) if decided]


def _refitted(analyzer: Analyzer, gold: Sequence[Gold]) -> Analyzer:
    """A word model has glosses from all the gold, and would give away those of a stretch's new stems."""
    refit = analyzer.refit(gold)
    return replace(refit, glosser=WordGlosser()) if isinstance(refit, WordAnalyzer) else refit


def _asked_in(lister: Lister, stretch: Stretch, indexes: _Indexes) -> list[_Asked]:
    (number, part, lines, asked, cuts), fold = stretch, lister.memory.morphology.listed.fold
    lister.memory.add_all(lines, number, -1)
    found = []
    for line in asked:
        draft = Draft(lister, line, [None] * len(line.words), lambda word: cuts.get(fold(word), ()), lambda _word: [])
        for index, (decided, options) in enumerate(zip(line.decided, draft.options, strict=True)):
            if decided and is_complete(decided.morph_gloss):
                right, describer = _right(options, decided), draft.describer
                question = indexes[0].pack(Question(describer.features(index, options), right))
                case = Case.of(describer.context(index, options), indexes[1], right, part)
                gloss_lines = [sys.intern(each.glossed.morph_gloss) for each in options]
                traits = [Traits.of(each, describer.is_supported(each)) for each in options]
                found.append(_Asked(gloss_lines, traits, question, case))
    lister.memory.add_all(lines, number, 1)
    return found


def _right(options: Sequence[Option], decided: Glossed) -> list[bool]:
    """Those with its morphs and glosses; or, if none has the morphs, those with its glosses."""
    same_glosses = [each.glosses == decided.glosses for each in options]
    same = [same and each.glossed.forms == decided.forms for each, same in zip(options, same_glosses, strict=True)]
    return same if any(same) else same_glosses
