"""What the study of a dictionary found: all that a model keeps of it."""

from collections import Counter
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from math import sqrt
from typing import Self

from annotation.engines.base import Json
from annotation.engines.learner.dictionary.changes import Changes
from annotation.engines.learner.dictionary.subtraction import Sighting
from annotation.engines.statistics.meanings import meaning_parts
from annotation.engines.statistics.ngrams import NgramModel

_MIN_CHANGED = 3
# How often a derived headword is itself the stem of a word, against a headword with no root.
_DERIVED = 0.15
_MAX_SAMPLED = 6000


@dataclass
class Findings:
    """For *toli* "canoe" (noun), *mitoli* with the root *toli*, `mi-` "2SG", and the bare word *tolika*:

    Findings({"toli": "noun"}, {"mitoli": ["toli"]}, affixes={"mi-": "-"},
             pairs=[Sighting("mitoli", "toli", "toli", before="mi")],
             bare=[Sighting("tolika", "toli", "toli", after="ka", weight=0.6)])
    """

    classes: dict[str, str] = field(default_factory=dict)  # each root, and headword with none, with its part of speech
    roots: dict[str, list[str]] = field(default_factory=dict)  # as the dictionary gives them
    inferred: dict[str, str] = field(default_factory=dict)  # the roots that related headwords suggest
    shared_meanings: dict[str, list[str]] = field(default_factory=dict)  # what each of those words has of its root's
    bound: list[str] = field(default_factory=list)
    affixes: dict[str, str] = field(default_factory=dict)  # those listed, with the sign that joins each
    doubtful: list[str] = field(default_factory=list)
    circumfixes: list[tuple[str, str]] = field(default_factory=list)
    pairs: list[Sighting] = field(default_factory=list)  # in derived headwords
    bare: list[Sighting] = field(default_factory=list)  # in bare words, some for each

    def state(self) -> Json:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def restore(cls, state: Json) -> Self:
        pairs, bare = ([Sighting(*each) for each in state[name]] for name in ("pairs", "bare"))
        return replace(cls(**state), pairs=pairs, bare=bare)

    def with_bare(self, bare: list[Sighting]) -> Self:
        """A copy that keeps what has been worked out from the headwords."""
        other = replace(self, bare=bare)
        other.stems, other.changes, other.respelled = self.stems, self.changes, self.respelled
        return other

    def inferred_root(self, word: str, meaning: str) -> str:
        """None for a homograph whose own meaning has nothing of the root's."""
        shared = self.shared_meanings.get(word)
        return "" if meaning and shared and meaning_parts(meaning).isdisjoint(shared) else self.inferred.get(word, "")

    def is_cut_at_hyphens(self, word: str) -> bool:
        return word in self.inferred and word not in self.shared_meanings

    @cached_property
    def families(self) -> Counter[str]:
        """For each root, the number of entries that name it."""
        return Counter([root for roots in self.roots.values() for root in roots])

    @cached_property
    def stems(self) -> dict[str, float]:
        """Each listed stem, with its share of them all. A root of many entries is in more words."""
        weights = dict.fromkeys(self.roots, _DERIVED)
        weights |= {stem: _DERIVED if stem in self.roots else 1.0 for stem in self.classes}
        for root, count in self.families.items():
            weights[root] += sqrt(count) / 2
        total = sum(weights.values())
        return {stem: weight / total for stem, weight in weights.items()}

    @cached_property
    def unlisted_stems(self) -> dict[str, dict[str, float]]:
        """The stems that only bare words show, each with those words."""
        found: dict[str, dict[str, float]] = {}
        for each in self.bare:
            if each.root not in self.stems:
                found.setdefault(each.root, {})[each.word] = each.weight
        return found

    @cached_property
    def sample_of_stems(self) -> list[str]:
        stems = sorted({*(stem for stem in self.classes if stem not in self.roots), *self._likely_unlisted()})
        return stems[:: 1 + len(stems) // _MAX_SAMPLED]

    def _likely_unlisted(self) -> list[str]:
        if len(self.classes) > len(self.unlisted_stems):
            return []
        return [stem for stem, words in self.unlisted_stems.items() if sum(words.values()) > 0.5]

    @cached_property
    def letter_model(self) -> NgramModel:
        return NgramModel(self.sample_of_stems, 3, 10)

    @cached_property
    def changes(self) -> Changes:
        return Changes({(each.root, each.spelling) for each in self.pairs}, _MIN_CHANGED)

    @cached_property
    def respelled(self) -> dict[str, list[str]]:
        """For some letters, the roots that a rule may have changed into them."""
        seen = {(each.root, each.spelling) for each in self.pairs if each.root != each.spelling}
        by_rule = self.changes.spellings([stem for stem in self.classes if stem not in self.roots and len(stem) > 2])
        found: dict[str, list[str]] = {}
        for root, spelling in sorted({*by_rule, *(pair for pair in seen if self.changes.chance(*pair))}):
            found.setdefault(spelling, []).append(root)
        return found

    @cached_property
    def spelled(self) -> frozenset[tuple[str, str]]:
        return frozenset((each.root, each.spelling) for each in self.pairs)

    @cached_property
    def built_on(self) -> dict[str, list[Sighting]]:
        """The derived headwords of each root."""
        found: dict[str, list[Sighting]] = {}
        for each in self.pairs:
            found.setdefault(each.root, []).append(each)
        return found
