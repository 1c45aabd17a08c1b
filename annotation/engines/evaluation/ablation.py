"""What each of the ranker's features earns: leave it out, refit the ranker alone, and score held-out words again."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Cell, Engine, Gold, Item, Table
from annotation.engines.evaluation.folds import by_item
from annotation.engines.grammar import Pack
from annotation.engines.statistics.feature_table import FeatureTable, Question
from annotation.engines.statistics.fitting import Vector
from annotation.engines.words.analyzer import WordAnalyzer, collector_paused, engine_classes
from annotation.engines.words.confidence import DOUBT
from annotation.engines.words.pooling import Pool
from annotation.engines.words.questions import PARTS, QuestionBank, hits, starting_ranker, views_of
from lexicon.messages import UserError

MAX_ASKED_WITH_NO_GOLD = 1000
# A feature with no starting weight, in a smaller share of the questions, is left out together with others of its kind.
_RARE = 0.1
# The words that a name starts with, before its particulars: "learner:change:" of "learner:change:True a e -lar".
_KIND = re.compile(r"[a-z_]+:[a-z_]+:|\S+")
_COLUMNS = ("Left out", "Questions", "Right", "Log loss", "Right with no gold", "Log loss with no gold")
_NOTE = (
    "The first row has every feature, and each other row gives the change from it. A feature earns its place if, "
    "without it, fewer are right or the log loss rises. A word is asked both with and without a root that it has."
)


@collector_paused()
def ablate(pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Table:
    """Candidates are listed once, so this does not show what a feature earns within an engine's own search."""
    if analyzer_class(pack) is not WordAnalyzer:
        raise UserError("--ablate is for packs that cut words into morphs.")
    studied = [engine.study(pack, dictionary) for engine in engine_classes(pack)]
    prior = starting_ranker(pack, studied).weights
    bank = QuestionBank.listed(pack, studied, gold)
    questions = [question for word in bank.words.values() for question in word.questions if question.right]
    if not questions:
        raise UserError("No engine of this pack lists a candidate for these words.")
    part_of = np.array([word.part for word in bank.words.values() for question in word.questions if question.right])
    cold = list(map(bank.index.pack, _questions_with_no_gold(pack, studied, gold))) or questions
    table, cold_table = FeatureTable(questions, bank.index, prior), FeatureTable(cold, bank.index, prior)
    starts = {part: table.fit(table.prior, part_of != part) for part in range(PARTS)}

    def measures(left_out: set[str]) -> Vector:
        reduced, cold_reduced = table.without(left_out), cold_table.without(left_out)
        fits = {part: reduced.fit(start, part_of != part) for part, start in starts.items()}
        scores = (
            (reduced, reduced.held_out_scores(fits, part_of)),
            (cold_reduced, cold_reduced.scores(cold_table.prior)),
        )
        return np.array([(each.is_right(own).sum(), each.log_loss(own)) for each, own in scores]).ravel()

    present = [{bank.index.names[number] for number in question.numbers.tolist()} for question in questions]
    whole, groups = measures(set()), _groups(present, cold_table.names, prior)
    changes = {group: measures(names) - whole for group, names in groups.items()}
    rows = [
        _row(group, sum(not groups[group].isdisjoint(each) for each in present), changes[group])
        for group in sorted(groups, key=lambda group: -changes[group][1])
    ]
    return Table("ablation", "Each feature left out", _COLUMNS, [_row("nothing", len(questions), whole), *rows], _NOTE)


def _row(name: str, count: int, measures: Vector) -> tuple[Cell, ...]:
    right, loss, cold_right, cold_loss = measures
    return name, count, int(right), f"{loss:z.4f}", int(cold_right), f"{cold_loss:z.4f}"


def _questions_with_no_gold(pack: Pack, studied: Sequence[Engine], gold: Sequence[Gold]) -> list[Question]:
    words, pool = list(by_item(gold).items()), Pool(pack, studied)
    return [
        Question([each.features for each in found], hits(found, right))
        for item, right in words[:: 1 + len(words) // MAX_ASKED_WITH_NO_GOLD]
        for view in views_of(studied, item)
        if (found := pool.candidates(view))
    ]


def _groups(present: Sequence[set[str]], others: Sequence[str], prior: Mapping[str, float]) -> dict[str, set[str]]:
    """The features to leave out together. Doubts are kept, since they serve the confidence and not the order."""
    counts, groups = Counter(name for names in present for name in names), defaultdict(set)
    for name in sorted({*counts, *others}):
        if name.startswith(DOUBT):
            continue
        if name in prior or counts[name] >= _RARE * len(present):
            groups[name].add(name)
        elif counts[name] and (kind := _KIND.match(name)):
            groups[f"{kind[0]} (the rare ones)"].add(name)
    return groups
