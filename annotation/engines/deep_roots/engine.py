"""The engine: what it learns from a dictionary and from gold, and how that is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from annotation.engines.base import Answer, Candidate, Engine, Gold, Item, Json, Step, Suggestion, Table
from annotation.engines.deep_roots import declarations, measures, reports
from annotation.engines.deep_roots.cuts import Affixes, Reading
from annotation.engines.deep_roots.guessing import Guesser
from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.induction import Induction, revealed_by_stem, revealed_by_word
from annotation.engines.deep_roots.parser import Parser
from annotation.engines.deep_roots.prefixes import PrefixModel, Smoothing
from annotation.engines.deep_roots.sounds import Sounds, plain
from annotation.engines.deep_roots.stems import Stems
from annotation.engines.deep_roots.suggestions import missing_affixes
from annotation.engines.deep_roots.vocabulary import Headword, Vocabulary, bare_words, headwords
from annotation.engines.folds import folds
from annotation.engines.grammar import Pack
from annotation.engines.ranker import Ranker
from lexicon.notation import Analysis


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
    guesser: Guesser
    readings: Sequence[Reading] = ()

    @classmethod
    def check_grammar(cls, pack: Pack) -> None:
        declarations.check(pack)

    @classmethod
    def study(cls, pack: Pack, dictionary: Sequence[Item]) -> Self:
        entries = headwords(dictionary)
        return cls._from_headwords(pack, entries, bare_words(dictionary, entries))

    @classmethod
    def _from_headwords(cls, pack: Pack, entries: Sequence[Headword], words: Sequence[str]) -> Self:
        sounds, affixes = Sounds(pack), Affixes.of(pack)
        evidence = [
            (root, deep, word)
            for word, root in entries
            if root and " " not in word and (deep := revealed_by_word(sounds, affixes, root, word))
        ]
        habits = Habits(sounds, affixes, [entry for entry in entries if entry.root])
        unexplained = {*words, *(root or word for word, root in entries)}
        guesser = Guesser(sounds, affixes, habits, sorted(unexplained), {root for _, root in entries})
        return cls(pack, sounds, entries, Vocabulary.of(sounds, affixes, entries), evidence, words, guesser)

    def fit(self, gold: Sequence[Gold]) -> Self:
        return replace(self, readings=self._readings(gold))

    def state(self) -> Json:
        """The facts that the tables are counted from: they are smaller than the tables, and quick to count again."""
        gold = [[each.word, each.root, each.pieces, each.tokens, each.infixes, each.suffixes] for each in self.readings]
        return {"headwords": [list(entry) for entry in self.entries], "words": list(self.words), "gold": gold}

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        studied = cls._from_headwords(pack, [Headword(*entry) for entry in state["headwords"]], state.get("words", ()))
        readings = [Reading(word, root, *map(tuple, chains)) for word, root, *chains in state["gold"]]
        return replace(studied, readings=readings)

    @cached_property
    def parser(self) -> Parser:
        affixes = Affixes.of(self.pack).with_gold(self.readings)
        stems = Stems(self.pack, self.sounds, Induction.of(self.sounds, self._all_evidence()), self.readings)
        model = PrefixModel.train(Smoothing.of(self.pack), affixes, (each.tokens for each in self.readings))
        vocabulary = self.vocabulary.with_gold(each.root for each in self.readings)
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
        reading = Reading.of(self.sounds, item.text, analysis, item.root)
        cut = reading.cut(self.sounds)
        return cut is not None and self.parser.stems.link(reading.root, cut) is not None

    def tables(self) -> list[Table]:
        return reports.learned_tables(self.parser, self.readings)

    def root_note(self, root: str) -> tuple[Step, ...]:
        return reports.root_note(self.parser.stems, plain(root))

    def measures(self, gold: Sequence[Gold], test: Sequence[Gold]) -> list[Table]:
        trials = [(self.fit(gold), test)] if test else [(self.fit(known), held) for known, held in folds(gold)]
        detected = [
            (reading, engine.parser.paper_match(Item(reading.word, reading.root)))
            for engine, held_out in trials
            for reading in self._readings(held_out)
        ]
        prefixes = measures.PrefixTrial(self.pack, self.sounds, self._readings(gold), self._readings(test))
        return [measures.detection(detected), *prefixes.tables()]

    def suggestions(self, dictionary: Sequence[Item], gold: Sequence[Gold]) -> list[Suggestion]:
        return missing_affixes(self.parser, self.entries)

    def _readings(self, gold: Sequence[Gold]) -> list[Reading]:
        readings = []
        for each in gold:
            if " " not in each.analysis:
                listed = self.vocabulary.roots_of.get(plain(each.item.text)) or [""]
                named = plain(each.item.root) or listed[0]
                # Imported gold may call padis the root of p<n>adis-an, where the dictionary knows that it is adis.
                root = named if named and plain(each.root)[1:] in ("", named) else each.root
                readings.append(Reading.of(self.sounds, each.item.text, Analysis.parse(each.analysis), root))
        return readings

    def _all_evidence(self) -> list[tuple[str, str, str]]:
        """A decision on a word takes the place of what was assumed from its spelling under that root."""
        decided = {(each.root, each.word) for each in self.readings}
        evidence = [(root, deep, word) for root, deep, word in self.evidence if (root, word) not in decided]
        for each in self.readings:
            suffix = "".join(each.suffixes)
            if suffix and each.word.endswith(suffix):
                deep = revealed_by_stem(self.sounds, each.root, each.word.removesuffix(suffix), suffix)
                evidence += [(each.root, deep, each.word)] if deep else []
        return evidence
