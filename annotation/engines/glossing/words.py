"""Gloss the morphs of an entry. Where a token has its sentence to go by, an entry has its meaning and its class."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, Self

from rapidfuzz.distance import Indel

from annotation.engines.base import Gold, Item, Json
from annotation.engines.glossing.glossed import COPY, MorphSense, glossed, morphs_of
from annotation.engines.glossing.glosser import Glosser
from annotation.engines.glossing.inventory import (
    IN_GRAMMAR,
    RULED,
    ListedMorpheme,
    have_own_stems,
    listed_morphemes,
    morphemes_from_json,
    morphemes_to_json,
)
from annotation.engines.glossing.listed import Key, Listed, agree, class_of
from annotation.engines.glossing.senses import short_gloss, short_glosses
from annotation.engines.grammar import Pack
from annotation.engines.statistics.meanings import meaning_parts
from lexicon.analysis import UNKNOWN, Kind, gloss_line, glosses_in, root_key
from lexicon.spelling import fold
from lexicon.writing_systems import WritingSystem

# These were set by hand.
_LISTED = 0.3  # as how many decisions a gloss counts that only the dictionary gives
_ALLOMORPH = 0.5
_MEANING_GAIN, _CLASS_GAIN = 3.0, 1.5  # log odds, for words in common with the entry's meaning, and for its class
_CIRCUMFIX_GAIN = 3.0  # for a half whose other half is there: Tagalog ka-ganda-an is not ka- and -an
# An entry's inflection, and its later values, outweigh all else: decisions on other classes count in several contexts.
_INFLECTION_GAIN, _LATER_VALUE_GAIN = 200.0, 100.0
_FEATURE_VALUE = re.compile(r"(?:[^\s:;,]+:\s*)?([^\s:;,/]+)")
_ALIKE = 0.75
_NO_ITEM = Item("")

# A decided word: its analysis, gloss line and root, and then what its entry says of it.
Taught = tuple[str, ...]


class _Known(NamedTuple):
    """Of one morph."""

    weights: Mapping[str, float]  # for each gloss, its decisions and what the dictionary counts for
    described: Sequence[tuple[str, set[str], str]]  # a gloss, the parts of its definition, and its word class


@dataclass(frozen=True)
class WordGlosser:
    morphemes: Sequence[ListedMorpheme] = ()
    taught: Mapping[Taught, int] = field(default_factory=dict)
    cut: frozenset[Key] = frozenset()  # the morphs of the gold that has no glosses
    # Whether a root is the stem of its own entry, as FLEx's lexeme form is, and not another entry.
    roots_are_stems: bool = False
    writing: WritingSystem = field(default_factory=WritingSystem)

    @classmethod
    def train(cls, pack: Pack, dictionary: Sequence[Item], gold: Sequence[Gold]) -> Self:
        morphs = {morph for each in gold for morph in morphs_of(each.analysis, each.root)}
        cut = frozenset((kind, pack.writing.fold(form)) for kind, form in morphs)
        return cls(listed_morphemes(pack, dictionary), taught_by(gold), cut, have_own_stems(dictionary), pack.writing)

    def state(self) -> Json:
        return {
            "morphemes": morphemes_to_json(self.morphemes),
            "taught": list(self.taught.items()),
            "cut": sorted(self.cut),
            "roots_are_stems": self.roots_are_stems,
        }

    @classmethod
    def restore(cls, pack: Pack, state: Json) -> Self:
        taught, cut = {tuple(word): count for word, count in state["taught"]}, frozenset(map(tuple, state["cut"]))
        return cls(morphemes_from_json(state["morphemes"]), taught, cut, state["roots_are_stems"], pack.writing)

    @cached_property
    def glosser(self) -> Glosser:
        glosser = Glosser(Listed(self.morphemes, self.writing.fold))
        for (analysis, morph_gloss, root, *clues), count in self.taught.items():
            word = glossed(analysis, morph_gloss, root)
            if len(word.glosses) == len(morphs_of(analysis, root)):
                glosser.learn(_with_copies(glosser.senses_in(word)), count, clues)
        return glosser

    def knows(self, kind: str, form: str) -> bool:
        key = (kind, self.writing.fold(form))
        is_listed = key in self.cut or key in self.glosser.listed.headwords
        return kind == Kind.REDUPLICANT or is_listed or bool(self.glosser.senses_in_a_cut(*key))

    def main_glosses(self, kind: str, form: str) -> tuple[str, ...]:
        """Without mere synonyms, the likeliest first."""
        weights = self._weights(MorphSense(kind, self.writing.fold(form), UNKNOWN))
        return tuple(gloss for gloss, weight in Counter(weights).most_common() if weight >= _LISTED * _ALLOMORPH)

    def line(self, analysis: str, root: str = "", item: Item = _NO_ITEM) -> str:
        """The gloss line, with `?` for a morph of unknown meaning; empty if no morph has a gloss."""
        return gloss_line(analysis, root, self.glosses(analysis, root, item))

    def glosses(self, analysis: str, root: str = "", item: Item = _NO_ITEM) -> list[str]:
        return [each[0] for each in self._choices(analysis, root, item)]

    def choices(self, analysis: str, root: str, item: Item) -> tuple[tuple[str, ...], ...]:
        """For each morph, all its glosses, the likeliest first."""
        found = self._choices(analysis, root, item)
        return tuple(tuple(dict.fromkeys(gloss for gloss in each if gloss != UNKNOWN)) for each in found)

    def votes(self, kind: str, form: str, item: Item) -> Mapping[str, float]:
        """How often the gold gives a morph each gloss. A prefix's are counted within the entry's noun class."""
        key = (kind, self.writing.fold(form))
        if kind == Kind.ROOT:
            return self.glosser.decided.seen(key)
        return self.glosser.seen_with(key, _inflected_as(item))

    def _choices(self, analysis: str, root: str, item: Item) -> list[list[str]]:
        senses = [MorphSense(kind, self.writing.fold(form), UNKNOWN) for kind, form in morphs_of(analysis, root)]
        found = []
        for index, as_copy in enumerate(_with_copies(senses)):
            if self.glosser.decided.total(as_copy.key):
                senses[index] = as_copy
            found.append(self._of_morph(senses, index, item))
            senses[index] = senses[index]._replace(gloss=found[-1][0])
        return found

    def _of_morph(self, senses: Sequence[MorphSense], index: int, item: Item) -> list[str]:
        morph, scores = senses[index], self._scores(senses, index, item)
        known = sorted(scores, key=lambda gloss: -scores[gloss])
        if morph.kind == Kind.ROOT and (meaning := self._meaning_of_root(morph, len(senses) == 1, item, known)):
            # A person's gloss stands if it was given to this entry or one like it, and not to a homograph.
            decided = self.glosser.seen_with(morph.key, _meaning(meaning))
            listed = [sense.gloss for sense in self.glosser.listed.defined_in(morph.key, meaning)]
            return [*(gloss for gloss in known if gloss in decided), *listed, *short_glosses(meaning), *known] or [
                UNKNOWN
            ]
        # A grammar lists an affix's commonest meaning first, but a dictionary's homographs come in any order.
        is_a_guess = len(known) > 1 and scores[known[0]] == scores[known[1]] and self._most_listed(morph) < IN_GRAMMAR
        if morph.kind != Kind.ROOT and is_a_guess:
            return [UNKNOWN, *known]
        return known or [COPY.gloss if morph.kind == Kind.REDUPLICANT else self._as_echo(senses, index)]

    @cached_property
    def _known(self) -> Callable[[Key], _Known]:
        """The same few affixes are asked about in every word."""
        return lru_cache(maxsize=20_000)(partial(_known, self.glosser))

    def _weights(self, morph: MorphSense) -> Mapping[str, float]:
        return self._known(morph.key).weights

    def _scores(self, senses: Sequence[MorphSense], index: int, item: Item) -> dict[str, float]:
        morph, glosser = senses[index], self.glosser
        weights = self._weights(morph)
        if len(weights) < 2:
            return dict.fromkeys(weights, 0)
        total, scores = sum(weights.values()), self._entry_gains(senses, index, item)
        is_decided = glosser.decided.total(morph.key) > 0
        by_clue = [seen for clue in _clues(item) if (seen := glosser.seen_with(morph.key, clue))] if is_decided else []
        chances = {gloss: weight / total for gloss, weight in weights.items()}
        for seen in by_clue:
            sightings = sum(seen.values())
            chances = {gloss: (seen.get(gloss, 0) + chance) / (sightings + 1) for gloss, chance in chances.items()}
        for gloss, chance in (glosser.narrowed(senses, index, chances) if is_decided else chances).items():
            scores[gloss] += math.log(chance)
        if morph.kind != Kind.ROOT and index in (0, len(senses) - 1):
            for gloss in scores.keys() & glosser.listed.circumfixes.get((senses[0].form, senses[-1].form), set()):
                scores[gloss] += _CIRCUMFIX_GAIN
        if morph.kind != Kind.ROOT and item.inflection:
            for gloss, gain in self._inflection_gains(morph, weights, item).items():
                scores[gloss] = scores.get(gloss, 0) + gain
        return scores

    def _entry_gains(self, senses: Sequence[MorphSense], index: int, item: Item) -> dict[str, float]:
        """For the senses that are like the entry's meaning, or of its word class. A text's word has its root's."""
        morph, known = senses[index], self._known(senses[index].key)
        gains = dict.fromkeys(known.weights, 0.0)
        if not known.described:
            return gains
        meaning, classes = meaning_parts(item.gloss), {class_of(each) for each in item.pos.split(";")} - {""}
        if not classes and morph.kind != Kind.ROOT:
            roots = (each for each in senses if each.kind == Kind.ROOT)
            classes = {sense.word_class for root in roots for sense in self.glosser.senses(root.key)} - {""}
        for gloss, parts, word_class in known.described:
            is_of_class = bool(word_class) and any(agree(word_class, each) for each in classes)
            gain = _MEANING_GAIN * min(2, len(meaning & parts)) / 2 + _CLASS_GAIN * is_of_class
            gains[gloss] = max(gains[gloss], gain)
        return gains

    def _inflection_gains(self, morph: MorphSense, glosses: Iterable[str], item: Item) -> dict[str, float]:
        """A noun of the class 3/4 takes the prefix that is glossed 3, or else 4, unless a person has said otherwise."""
        decided = self.glosser.seen_with(morph.key, _inflected_as(item))
        if decided or self._most_listed(morph) >= RULED:
            return dict.fromkeys(decided, _INFLECTION_GAIN)
        values = _FEATURE_VALUE.findall(fold(item.inflection))
        gains = dict.fromkeys(values, _LATER_VALUE_GAIN) | dict.fromkeys(values[:1], _INFLECTION_GAIN)
        return {each: max((gains.get(label, 0) for label in glosses_in(fold(each))), default=0) for each in glosses}

    def _most_listed(self, morph: MorphSense) -> float:
        return max(self.glosser.listed.senses.get(morph.key, {}).values(), default=0)

    def _meaning_of_root(self, root: MorphSense, is_uncut: bool, item: Item, known: Sequence[str]) -> str:
        """As far as the word's own entry tells it. A word may spell its root a little differently."""
        if short_gloss(item.root_meaning) in known:
            return item.root_meaning
        is_its_root = Indel.normalized_similarity(fold(root.form), root_key(item.root)) >= _ALIKE
        return item.gloss if is_uncut or (is_its_root and (self.roots_are_stems or not known)) else ""

    def _as_echo(self, senses: Sequence[MorphSense], index: int) -> str:
        """A prefix may be a known one with the next morph's vowel (so-osa), or a copy written with `-` (kr-kere)."""
        form = senses[index].form
        if senses[index].kind != Kind.PREFIX or not form:
            return UNKNOWN
        base = next((each.form for each in senses[index + 1 :] if each.kind != Kind.INFIX), "")
        if base.startswith(form[-1]) and (glosses := self.main_glosses(Kind.PREFIX, form[:-1])):
            return glosses[0]
        is_copied = len(form) <= 2 and form[0] in base[:2] and form[-1] in base[:4]
        return COPY.gloss if is_copied and not self.knows(Kind.PREFIX, form) else UNKNOWN


def _known(glosser: Glosser, key: Key) -> _Known:
    listed, decided, described = dict[str, float](), dict[str, float](), []
    for sense in glosser.senses_in_a_cut(*key):
        gloss, weight = glosser.as_written(sense).gloss, glosser.listed.senses.get(sense.key, {}).get(sense, 0)
        listed[gloss] = max(listed.get(gloss, 0), weight if sense.form == key[1] else _ALLOMORPH * weight)
        decided[gloss] = max(decided.get(gloss, 0), glosser.decided.seen(sense.key).get(gloss, 0))
        if (definition := glosser.listed.definitions.get(sense, "")) or sense.word_class:
            described.append((gloss, meaning_parts(definition), sense.word_class))
    return _Known({gloss: count + _LISTED * listed[gloss] for gloss, count in decided.items()}, described)


def taught_by(gold: Iterable[Gold]) -> Counter[Taught]:
    glossed_gold = (each for each in gold if each.morph_gloss)
    return Counter((each.analysis, each.morph_gloss, each.root, *_clues(each.item)) for each in glossed_gold)


def _with_copies(senses: Sequence[MorphSense]) -> list[MorphSense]:
    """A prefix may be a copy, so the t- of t-talang says nothing of the t- of t-hido."""
    following = [*(each.form for each in senses[1:]), ""]
    return [
        sense._replace(kind=Kind.REDUPLICANT) if sense.kind == Kind.PREFIX and after.startswith(sense.form) else sense
        for sense, after in zip(senses, following, strict=True)
    ]


@lru_cache(maxsize=100)
def _clues(item: Item) -> list[str]:
    classes = (f"in a {name}" for each in item.pos.split(";") if (name := class_of(each)))
    return [_inflected_as(item), *classes, *map(_meaning, filter(None, (item.gloss, item.root_meaning)))]


def _inflected_as(item: Item) -> str:
    return f"inflected as {item.inflection}"


def _meaning(meaning: str) -> str:
    return f"meaning {short_gloss(meaning)}"
