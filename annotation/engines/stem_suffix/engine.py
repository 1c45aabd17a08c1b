"""The engine that the analyzer calls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import Self

from annotation.engines.base import Answer, Candidate, Engine, Features, Gold, Item, Json, Step, Suggestion, Table
from annotation.engines.evaluation.folds import folds
from annotation.engines.grammar import Pack
from annotation.engines.statistics.limits import MAX_WORD_LENGTH
from annotation.engines.stem_suffix import declarations, explaining, induction, reports
from annotation.engines.stem_suffix.alphabet import Word
from annotation.engines.stem_suffix.features import likeliest, ranker_features
from annotation.engines.stem_suffix.glosses import Glosses
from annotation.engines.stem_suffix.memory import GoldCut, Memory, gold_cut
from annotation.engines.stem_suffix.segmenter import Segmenter, SuffixParse
from annotation.engines.stem_suffix.stems import StemList
from annotation.engines.stem_suffix.suffixes import AffixTables, compound_parts
from annotation.engines.words.analyzer import WordAnalyzer
from lexicon.analysis import Analysis, unbound
from lexicon.messages import gettext_noop

# Only the start of a meaning becomes a gloss, so a model need not store the rest.
_MEANING_KEPT = 60
# Past this many held-out words, training on further folds takes minutes and hardly moves the measures.
_ENOUGH_MEASURED = 2000
# The paper has no confidence. These follow its own account: a listed stem is safe, a guess from suffixes is not.
_PAPER_CONFIDENCE = {True: 0.85, False: 0.4}


@dataclass(frozen=True)
class StemSuffixEngine(Engine):
    settings = declarations.SETTINGS
    grammar_tables = declarations.TABLES

    pack: Pack
    dictionary: Sequence[Item]
    gold: Sequence[Gold]
    segmenter: Segmenter
    glosses: Glosses
    # Shared by the copies that `fit` makes, since each fold holds most of the same gold.
    cuts: dict[Gold, GoldCut] = field(default_factory=dict)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        declarations.check_tables(pack)
        grammar = AffixTables(pack)
        parts = [part for row in pack.tables[declarations.COMPOUNDS.name] for part in compound_parts(row["suffixes"])]
        known = {part for part in parts if grammar.alphabet.read(part) in grammar.suffixes}
        declarations.require(parts, known, declarations.COMPOUNDS, declarations.SUFFIXES)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        dictionary = [item for item in dictionary if not item.is_sentence]
        grammar = AffixTables(pack)
        segmenter = Segmenter(grammar, StemList(pack, grammar, dictionary), Memory(grammar, []))
        return cls(pack, dictionary, (), segmenter, Glosses.study(grammar, dictionary))

    def fit(self, gold: Sequence[Gold]) -> Self:
        grammar, cuts = self.segmenter.grammar, [self._cut(each) for each in gold]
        segmenter = Segmenter(grammar, self.segmenter.stems, Memory(grammar, cuts))
        return replace(self, gold=gold, segmenter=segmenter, glosses=self.glosses.fit(gold, cuts))

    def state(self) -> Json:
        return {
            "entries": [[item.text, item.root, item.gloss[:_MEANING_KEPT], item.pos] for item in self.dictionary],
            "examples": [item.example for item in self.dictionary],
            "gold": [[each.item.text, each.analysis, each.root, each.morph_gloss] for each in self.gold],
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        pairs = zip(state["entries"], state["examples"] or repeat(""), strict=False)
        entries = [Item(text, root, gloss, pos, example=example) for (text, root, gloss, pos), example in pairs]
        studied = cls.study(pack, entries)
        return studied.fit([Gold(Item(text), *rest) for text, *rest in state["gold"]])

    def candidates(self, item: Item) -> list[Candidate]:
        segmenter, alphabet = self.segmenter, self.segmenter.grammar.alphabet
        usual, root = alphabet.word(item.text), alphabet.read(unbound(item.root))
        weights = self.pack.weights
        found = [(usual, rated) for rated in likeliest(segmenter, usual.letters, weights, root)]
        for cut, word in alphabet.with_digraph_split(usual) if len(usual.letters) <= MAX_WORD_LENGTH else ():
            if segmenter.matcher.chains(word.letters[cut:]):
                found += [
                    (word, rated._replace(features={**rated.features, "digraph split": 1}))
                    for rated in likeliest(segmenter, word.letters, weights, root)
                    if len(rated.parse.prefix + rated.parse.surface) == cut
                ]
        return [
            self._candidate(word, each.parse, ranker_features(segmenter, word.letters, each)) for word, each in found
        ]

    def paper(self, item: Item) -> list[Answer]:
        word = self.segmenter.grammar.alphabet.word(item.text)
        parses = self.segmenter.paper(word.letters)
        odds = [math.exp(-2 * rank) for rank in range(len(parses))]
        answers = []
        for parse, chance in zip(parses, odds, strict=True):
            found = self._candidate(word, parse, {})
            confidence = _PAPER_CONFIDENCE[self.segmenter.knows(parse.stem)] * chance / sum(odds)
            answers.append(Answer(found.analysis, found.root, confidence, found.derivation, found.morph_gloss))
        return answers

    def spells(self, item: Item, analysis: Analysis) -> bool:
        read = self.segmenter.grammar.alphabet.read
        return self.segmenter.spells(read(item.text), [read(segment.joined()) for segment in analysis.segments])

    def tables(self) -> list[Table]:
        return reports.learned(self.segmenter, [(each.item.text, self._cut(each)) for each in self.gold])

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        accuracies = reports.Accuracies(self.segmenter.grammar)
        for training, held_out in [(gold, test)] if test else folds(gold):
            if accuracies.words >= _ENOUGH_MEASURED:
                break
            analyzer = WordAnalyzer.train(self.pack, self.dictionary, training)
            accuracies.add(analyzer, held_out, self.fit(training).segmenter)
        return [accuracies.table()] if accuracies.words else []

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        decided = [(each.item.text, self._cut(each)) for each in gold]
        return induction.suggestions(self.pack, self.segmenter, dictionary, decided)

    def news(self, gold: Gold) -> list[Step]:
        return explaining.news(self.segmenter, self.segmenter.grammar.alphabet.word(gold.item.text), self._cut(gold))

    def root_note(self, root: str) -> tuple[Step, ...]:
        stem = self.segmenter.grammar.alphabet.read(root)
        if labels := self.segmenter.stems.labels.get(stem):
            return (Step(gettext_noop("listed stem"), ", ".join(dict.fromkeys(labels))),)
        return () if self.segmenter.knows(stem) else (Step(gettext_noop("not in the stem list")),)

    def _cut(self, gold: Gold) -> GoldCut:
        if gold not in self.cuts:
            self.cuts[gold] = gold_cut(self.segmenter.grammar, gold.item.text, Analysis.parse(gold.analysis), gold.root)
        return self.cuts[gold]

    def _candidate(self, word: Word, parse: SuffixParse, features: Features) -> Candidate:
        morphs = explaining.written(self.segmenter, word, parse)
        return Candidate(
            explaining.notation(morphs),
            morphs[1] if parse.prefix else morphs[0],
            explaining.derivation(self.segmenter, word, parse, morphs),
            features,
            self.glosses.line(self.segmenter, parse),
        )
