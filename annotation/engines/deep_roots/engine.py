"""The engine: what it learns from a dictionary and from gold, and how that is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from annotation.engines.base import Answer, Candidate, Engine, Gold, Item, Json, Step, Suggestion, Table
from annotation.engines.deep_roots import declarations, measures, reports
from annotation.engines.deep_roots.cuts import Affixes, GoldWord
from annotation.engines.deep_roots.guessing import Guesser
from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.induction import Induction, revealed_by_stem, revealed_by_word
from annotation.engines.deep_roots.parser import Parser
from annotation.engines.deep_roots.prefixes import PrefixModel, Smoothing
from annotation.engines.deep_roots.restoring import Restorer
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.deep_roots.stems import Stems
from annotation.engines.deep_roots.suggestions import missing_affixes
from annotation.engines.deep_roots.vocabulary import Headword, Vocabulary, bare_words, headwords, meanings_of
from annotation.engines.evaluation.folds import folds
from annotation.engines.grammar import Pack
from annotation.engines.statistics.ranker import Ranker
from lexicon.analysis import Analysis


@dataclass(frozen=True)
class DeepRootEngine(Engine):
    settings = declarations.SETTINGS
    grammar_tables = declarations.TABLES
    uses_root = True

    pack: Pack
    sounds: Sounds
    entries: Sequence[Headword]
    vocabulary: Vocabulary
    evidence: Sequence[tuple[str, str, str]]  # root, deep root, and the dictionary word that shows it
    words: Sequence[str]  # the entries that say nothing of themselves, such as the words of a text
    meanings: Mapping[str, str]
    guesser: Guesser
    gold_words: Sequence[GoldWord] = ()

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        declarations.check(pack)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        entries = headwords(dictionary)
        return cls._from_headwords(pack, entries, bare_words(pack, dictionary, entries), meanings_of(dictionary))

    @classmethod
    def _from_headwords(
        cls, pack: Pack, entries: Sequence[Headword], words: Sequence[str], meanings: Mapping[str, str]
    ) -> Self:
        sounds, affixes = Sounds(pack), Affixes.of(pack)
        evidence = [
            (root, deep, word)
            for word, root in entries
            if root and " " not in word and (deep := revealed_by_word(sounds, affixes, root, word))
        ]
        habits = Habits(sounds, affixes, [entry for entry in entries if entry.root])
        unexplained = {*words, *(root or word for word, root in entries)}
        restorer = Restorer(sounds, habits, Induction.of(sounds, evidence))
        guesser = Guesser(sounds, affixes, habits, restorer, sorted(unexplained), {root for _, root in entries})
        vocabulary = Vocabulary.of(sounds, affixes, entries, meanings)
        return cls(pack, sounds, entries, vocabulary, evidence, words, meanings, guesser)

    def fit(self, gold: Sequence[Gold]) -> Self:
        return replace(self, gold_words=self._gold_words(gold))

    def state(self) -> Json:
        """The facts that the tables are counted from: they are smaller than the tables, and quick to count again."""
        gold = [
            [each.word, each.root, each.pieces, each.tokens, each.infixes, each.suffixes] for each in self.gold_words
        ]
        entries = [list(entry) for entry in self.entries]
        return {"headwords": entries, "words": list(self.words), "meanings": dict(self.meanings), "gold": gold}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        entries = [Headword(*entry) for entry in state["headwords"]]
        studied = cls._from_headwords(pack, entries, state["words"], state["meanings"])
        gold_words = [GoldWord(word, root, *map(tuple, chains)) for word, root, *chains in state["gold"]]
        return replace(studied, gold_words=gold_words)

    @cached_property
    def parser(self) -> Parser:
        affixes = Affixes.of(self.pack).with_gold(self.gold_words)
        stems = Stems(self.pack, self.sounds, Induction.of(self.sounds, self._all_evidence()), self.gold_words)
        model = PrefixModel.train(Smoothing.of(self.pack), affixes, (each.tokens for each in self.gold_words))
        vocabulary = self.vocabulary.with_gold(each.root for each in self.gold_words)
        return Parser(self.sounds, affixes, vocabulary, stems, model, self.guesser)

    def candidates(self, item: Item) -> list[Candidate]:
        """Of two derivations that print alike, s<m>eku from seku and from eku, only the likelier is listed."""
        listed: dict[str, Candidate] = {}
        for each in self.parser.candidates(item):
            rival = listed.setdefault(each.analysis, each)
            if rival.root != each.root and rival.root != plain(item.root):
                old, new = Ranker(self.pack.weights).scores([rival.features, each.features])
                listed[each.analysis] = each if new > old else rival
        return list(listed.values())

    def paper(self, item: Item) -> list[Answer]:
        return self.parser.paper(item)

    def spells(self, item: Item, analysis: Analysis) -> bool:
        gold_word = GoldWord.of(self.sounds, item.text, analysis, item.root)
        cut = gold_word.cut(self.sounds)
        return cut is not None and self.parser.stems.link(gold_word.root, cut) is not None

    def tables(self) -> list[Table]:
        return reports.learned_tables(self.parser, self.gold_words)

    def news(self, gold: Gold) -> list[Step]:
        for word in self._gold_words([gold]):
            others = [each for each in self.gold_words if each.word != word.word]
            return reports.news(self.parser, replace(self, gold_words=[*others, word]).parser, word)
        return []

    def root_note(self, root: str) -> tuple[Step, ...]:
        return reports.root_note(self.parser.stems, plain(root))

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        trials = [(self.fit(gold), test)] if test else [(self.fit(known), held) for known, held in folds(gold)]
        detected = [
            (gold_word, engine.parser.paper_match(Item(gold_word.word, gold_word.root)))
            for engine, held_out in trials
            for gold_word in self._gold_words(held_out)
        ]
        prefixes = measures.PrefixTrial(self.pack, self.sounds, self._gold_words(gold), self._gold_words(test))
        return [measures.detection(detected), *prefixes.tables()]

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return missing_affixes(self.parser, self.entries)

    def _gold_words(self, gold: Sequence[Gold]) -> list[GoldWord]:
        gold_words = []
        for each in gold:
            if " " not in each.analysis:
                listed = self.vocabulary.roots_of.get(plain(each.item.text)) or [""]
                named = plain(each.item.root) or listed[0]
                # Imported gold may call padis the root of p<n>adis-an, where the dictionary knows that it is adis.
                root = named if named and plain(each.root)[1:] in ("", named) else each.root
                gold_words.append(GoldWord.of(self.sounds, each.item.text, Analysis.parse(each.analysis), root))
        return gold_words

    def _all_evidence(self) -> list[tuple[str, str, str]]:
        """A decision on a word takes the place of what was assumed from its spelling under that root."""
        decided = {(each.root, each.word) for each in self.gold_words}
        evidence = [(root, deep, word) for root, deep, word in self.evidence if (root, word) not in decided]
        for each in self.gold_words:
            suffix = "".join(each.suffixes)
            if suffix and each.word.endswith(suffix):
                deep = revealed_by_stem(self.sounds, each.root, each.word.removesuffix(suffix), suffix)
                evidence += [(each.root, deep, each.word)] if deep else []
        return evidence
