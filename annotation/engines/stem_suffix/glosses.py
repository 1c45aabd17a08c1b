"""Gloss a parse in any script: a suffix by its place in the word, unless an expert has glossed it there."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from annotation.engines.base import Gold, Item
from annotation.engines.glossing.senses import short_gloss
from annotation.engines.stem_suffix.memory import GoldCut
from annotation.engines.stem_suffix.segmenter import Segmenter, SuffixParse
from annotation.engines.stem_suffix.stems import is_stem
from annotation.engines.stem_suffix.suffixes import AffixTables
from lexicon.analysis import AFFIX_SIGN, UNKNOWN, Analysis, aligned_glosses, as_one_gloss

Key = tuple[str, ...]


@dataclass(frozen=True)
class Glosses:
    grammar: AffixTables
    listed: Mapping[str, Sequence[Item]]  # a stem's entries that have a meaning
    decided: Mapping[Key, str] = field(default_factory=dict)

    @classmethod
    def study(cls, grammar: AffixTables, dictionary: Sequence[Item]) -> Self:
        listed: dict[str, list[Item]] = {}
        for item in dictionary:
            if item.gloss and is_stem(item):
                listed.setdefault(grammar.alphabet.read(item.text), []).append(item)
        return cls(grammar, listed)

    def fit(self, gold: Sequence[Gold], cuts: Sequence[GoldCut]) -> Self:
        votes: dict[Key, Counter[str]] = defaultdict(Counter)
        for each, cut in zip(gold, cuts, strict=True):
            if each.morph_gloss and (glosses := aligned_glosses(Analysis.parse(each.analysis), each.morph_gloss)):
                for key, gloss in zip(self._keys(cut.prefixes, cut.stem, cut.forms), glosses, strict=False):
                    if gloss != UNKNOWN:
                        votes[key][gloss] += 1
        return replace(self, decided={key: counts.most_common(1)[0][0] for key, counts in votes.items()})

    def line(self, segmenter: Segmenter, parse: SuffixParse) -> str:
        prefixes = (parse.prefix,) if parse.prefix else ()
        glosses = [
            *(self.grammar.prefixes.get(prefix, "") for prefix in prefixes),
            self._stem(segmenter, parse),
            *(suffix.gloss for suffix in parse.chain.suffixes),
        ]
        if self.decided:
            keys = self._keys(prefixes, parse.stem, parse.chain.forms)
            glosses = [self.decided.get(key, gloss) for key, gloss in zip(keys, glosses, strict=True)]
        return AFFIX_SIGN.join(as_one_gloss(gloss) or UNKNOWN for gloss in glosses) if any(glosses) else ""

    def _stem(self, segmenter: Segmenter, parse: SuffixParse) -> str:
        if gloss := self._listed(segmenter, parse):
            return gloss
        for derived in () if segmenter.knows(parse.stem) else segmenter.structure(parse.stem).derived[:1]:
            if gloss := self._listed(segmenter, derived):
                return ".".join([gloss, *(suffix.gloss or UNKNOWN for suffix in derived.chain.suffixes)])
        return ""

    def _listed(self, segmenter: Segmenter, parse: SuffixParse) -> str:
        """Of homographs, the one that takes the first suffix: at-lar is "horses", and at-tim "I threw"."""
        stems, first = segmenter.stems, parse.chain.suffixes[:1]
        entries = [*self.listed.get(parse.stem, ()), *self.listed.get(stems.listed_as.get(parse.stem, ""), ())]
        fitting = [each for each in entries if first and first[0].may_follow(stems.class_of(each.pos))]
        return next((short_gloss(each.gloss) for each in fitting or entries), "")

    def _keys(self, prefixes: Sequence[str], stem: str, forms: Sequence[str]) -> Iterator[Key]:
        """A form with several meanings is known by its neighbours: -i is nonpast before -men, and else possessive."""
        yield from (("prefix", prefix) for prefix in prefixes)
        yield "stem", stem
        for before, form, after in zip(("", *forms), forms, (*forms[1:], ""), strict=False):
            yield ("suffix", form, before, after) if len(self.grammar.suffixes.get(form, ())) > 1 else ("suffix", form)
