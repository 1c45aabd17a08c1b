"""The engine that the analyzer calls."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from annotation.engines.base import Answer, Candidate, Engine, Gold, Item, Json, Suggestion, Table
from annotation.engines.grammar import Pack
from annotation.engines.stem_suffix import explaining, specs
from annotation.engines.stem_suffix.features import Weighted, gold_features, rule_features
from annotation.engines.stem_suffix.memory import Cut, Memory, cut_of
from annotation.engines.stem_suffix.segmenter import Parse, Segmenter
from annotation.engines.stem_suffix.stems import StemList, stems_and_words
from annotation.engines.stem_suffix.suffixes import Grammar, compound_parts
from lexicon.notation import Analysis

MAX_CANDIDATES = 12
# A parse this far below the best, by the rules' weights, is not worth the ranker's time.
_HOPELESS = 13.0

Decided = tuple[str, str, str]  # word, analysis, root


@dataclass(frozen=True)
class StemSuffixEngine(Engine):
    settings = specs.SETTINGS
    grammar_tables = specs.TABLES

    pack: Pack
    stems: dict[str, list[str]]
    words: list[str]
    decided: list[Decided]
    segmenter: Segmenter
    # Shared by all the copies that `fit` makes, since each fold holds most of the same gold.
    cuts: dict[Decided, Cut] = field(default_factory=dict)

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        specs.check_tables(pack)
        grammar = Grammar(pack)
        parts = [part for row in pack.tables[specs.COMPOUNDS.name] for part in compound_parts(row["suffixes"])]
        known = {part for part in parts if grammar.alphabet.read(part) in grammar.suffixes}
        specs.require(parts, known, specs.COMPOUNDS, specs.SUFFIXES)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        return cls._built(pack, *stems_and_words(dictionary))

    def fit(self, gold: Sequence[Gold]) -> Self:
        return self._knowing([(each.item.text, each.analysis, each.root) for each in gold])

    def state(self) -> Json:
        return {"stems": self.stems, "words": self.words, "gold": [list(each) for each in self.decided]}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        return cls._built(pack, state["stems"], state["words"])._knowing([tuple(each) for each in state["gold"]])

    def candidates(self, item: Item) -> list[Candidate]:
        segmenter = self.segmenter
        word = segmenter.grammar.alphabet.word(item.text)
        neighbours = segmenter.memory.neighbours(word.letters)
        candidates = []
        for parse, standing, features in self._likeliest(word.letters):
            if self.decided:
                features |= gold_features(segmenter, word.letters, parse, standing, neighbours)
            morphs = explaining.written(segmenter, word, parse)
            steps = explaining.derivation(segmenter, word, parse, morphs)
            candidates.append(Candidate(explaining.notation(morphs), morphs[bool(parse.prefix)], steps, features))
        return candidates

    def paper(self, item: Item) -> list[Answer]:
        word = self.segmenter.grammar.alphabet.word(item.text)
        parses = self.segmenter.paper(word.letters)
        answers = []
        for parse in parses:
            morphs = explaining.written(self.segmenter, word, parse)
            steps = explaining.derivation(self.segmenter, word, parse, morphs)
            answers.append(Answer(explaining.notation(morphs), morphs[bool(parse.prefix)], 0.5, steps))
        return answers

    @classmethod
    def _built(cls, pack: Pack, stems: dict[str, list[str]], words: list[str]) -> Self:
        grammar = Grammar(pack)
        return cls(pack, stems, words, [], Segmenter(grammar, StemList(pack, grammar, stems, words), Memory(grammar, [])))

    def _knowing(self, decided: list[Decided]) -> Self:
        grammar = self.segmenter.grammar
        memory = Memory(grammar, [self._cut(each) for each in decided])
        return replace(self, decided=decided, segmenter=Segmenter(grammar, self.segmenter.stems, memory))

    def _cut(self, decided: Decided) -> Cut:
        if decided not in self.cuts:
            text, analysis, root = decided
            self.cuts[decided] = cut_of(self.segmenter.grammar, text, Analysis.parse(analysis), root)
        return self.cuts[decided]

    def _likeliest(self, word: str) -> list[tuple[Parse, str, Weighted]]:
        weight = self.pack.weights.get
        best: dict[tuple[str, ...], tuple[float, Parse, str, Weighted]] = {}
        for parse in self.segmenter.parses(word):
            standing, features = rule_features(self.segmenter, word, parse)
            score = sum([weight(name, 0.0) * value for name, value in features.items()])
            key = parse.morphs()
            if key not in best or score > best[key][0]:
                best[key] = score, parse, standing, features
        ranked = sorted(best.values(), key=lambda each: -each[0])[:MAX_CANDIDATES]
        return [each[1:] for each in ranked if each[0] > ranked[0][0] - _HOPELESS or not each[1].chain.forms]
