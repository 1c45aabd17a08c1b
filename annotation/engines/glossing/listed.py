"""The inventory, arranged for looking up: by form, by allomorph and by gloss."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from rapidfuzz.distance import Indel

from annotation.engines.glossing.english import WORD_CLASSES
from annotation.engines.glossing.glossed import LEXICAL, MorphSense, bare, tag_of, words_in
from annotation.engines.glossing.inventory import ListedMorpheme, ListedSense
from annotation.engines.glossing.labels import makeshift_label
from annotation.engines.glossing.senses import short_glosses, split_senses
from lexicon.analysis import UNKNOWN, Kind, circumfix_parts

Key = tuple[str, str]  # a morpheme's kind and form
_LATER_SENSE, _SYNONYM = 0.5, 0.15  # beside the first sense, and beside the sense's own gloss
_ALIKE = 0.55
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


class Listed:
    def __init__(self, morphemes: Sequence[ListedMorpheme], fold: Callable[[str], str]) -> None:
        self.morphemes, self.fold = morphemes, fold
        self.senses = defaultdict[Key, dict[MorphSense, float]](dict)  # each with its share of an entry
        self.allomorphs = defaultdict[Key, dict[str, None]](dict)
        self.headwords = defaultdict[Key, dict[str, None]](dict)  # for each form and allomorph
        self._by_gloss = defaultdict[Key, list[MorphSense]](list)  # by kind and `gloss_key`
        self.synonyms = defaultdict[str, dict[str, None]](dict)  # a gloss → the others that its definitions give
        self._spelled = defaultdict[Key, set[MorphSense]](set)  # the senses that an allomorph is listed with
        self.class_of_meaning: dict[str, str] = {}
        self.definitions: dict[MorphSense, str] = {}
        self.circumfixes = defaultdict[tuple[str, str], set[str]](set)  # the two halves → their glosses
        for morpheme in (each for each in morphemes if each.kind == Kind.CIRCUMFIX):
            first, last = (fold(half.form) for half in _halves(morpheme))
            self.circumfixes[first, last].update(sense.gloss for sense in morpheme.senses)
        self.sense_used = lru_cache(maxsize=20_000)(self._sense_used)
        self.kinds, self.classes = defaultdict[str, float](float), Counter[Key]()
        for morpheme in (half for each in morphemes for half in _halves(each)):
            key = (morpheme.kind, fold(morpheme.form))
            forms = list(map(fold, (morpheme.form, *morpheme.allomorphs)))
            for form in forms:
                self.allomorphs[key][form] = self.headwords[morpheme.kind, form][key[1]] = None
            self.kinds[morpheme.kind] += morpheme.weight if morpheme.senses else 0
            for rank, sense in enumerate(morpheme.senses):
                self._add(key, forms, sense, morpheme.weight * (_LATER_SENSE if rank else 1))

    def allows(self, sense: MorphSense, allomorph: str) -> bool:
        """An allomorph is listed for one entry, and not for its homographs."""
        senses = self._spelled.get((sense.kind, allomorph))
        return not senses or allomorph == sense.form or sense in senses or sense not in self.definitions

    def defined_in(self, key: Key, meaning: str) -> list[MorphSense]:
        """The morpheme's senses that come from this meaning, and not from a homograph's."""
        definitions = split_senses(meaning)
        found = [sense for sense in self.senses.get(key, ()) if self.definitions[sense] in definitions]
        return sorted(found, key=lambda sense: definitions.index(self.definitions[sense]))

    def _sense_used(self, kind: str, form: str, gloss: str) -> MorphSense | None:
        """The sense that a decided morph is a use of, though its form or its label differs a little."""
        headwords = self.headwords.get((kind, form), {})
        same_form = [sense for headword in headwords for sense in self.senses.get((kind, headword), ())]
        same_gloss = self._by_gloss.get((kind, gloss_key(gloss)), [])
        if both := [sense for sense in same_gloss if sense.form in headwords]:
            return max(both, key=lambda sense: (sense.form == form, sense.gloss == gloss))
        likeness = {sense: Indel.normalized_similarity(bare(sense.form), bare(form)) for sense in same_gloss}
        for sense in same_form if tag_of(gloss) != LEXICAL else ():
            if tag_of(sense.gloss) != LEXICAL and sense.gloss[0] == gloss[0].upper():
                likeness[sense] = Indel.normalized_similarity(gloss_key(sense.gloss), gloss_key(gloss))
        best = max(likeness, key=likeness.__getitem__, default=None)
        return best if best and likeness[best] >= _ALIKE else None

    def _add(self, key: Key, forms: Sequence[str], listed: ListedSense, share: float) -> None:
        word_class = class_of(listed.pos) if key[0] == Kind.ROOT else _class_of_affix(listed)
        self.classes[key[0], word_class] += 1
        synonyms = _synonyms(listed, key[0])
        for gloss in (listed.gloss, *synonyms) if synonyms and tag_of(listed.gloss) == LEXICAL else ():
            self.synonyms[gloss] |= {other: None for other in (listed.gloss, *synonyms) if other != gloss}
        for gloss in (listed.gloss, *synonyms):
            sense = MorphSense(*key, gloss, word_class)
            for form in forms[1:]:
                self._spelled[key[0], form].add(sense)
            if sense not in self.senses[key]:
                self.senses[key][sense] = share if gloss == listed.gloss else _SYNONYM * share
                self.definitions[sense] = listed.definition
                if word_class and key[0] == Kind.ROOT:
                    self.class_of_meaning.setdefault(gloss, word_class)
                self._by_gloss[key[0], gloss_key(gloss)].append(sense)


def _synonyms(sense: ListedSense, kind: str) -> list[str]:
    """The other glosses in its definition. A label that was read from a description of grammar has none."""
    if sense.is_named or sense.definition == sense.gloss:
        return []
    is_label = tag_of(sense.gloss) != LEXICAL or sense.gloss == UNKNOWN
    if is_label and (kind != Kind.ROOT or makeshift_label(sense.definition)):
        return []
    return [gloss for gloss in short_glosses(sense.definition) if gloss != sense.gloss]


def _halves(morpheme: ListedMorpheme) -> list[ListedMorpheme]:
    """A circumfix is met as a prefix and a suffix."""
    if morpheme.kind != Kind.CIRCUMFIX:
        return [morpheme]
    parts = circumfix_parts(morpheme.form)
    return [
        replace(morpheme, form=form, kind=kind, allomorphs=())
        for form, kind in ((parts[0], Kind.PREFIX), (parts[-1], Kind.SUFFIX))
    ]


def agree(one: str, other: str) -> bool:
    """Whether two word classes go together, as `vsuf` and `v` do."""
    return one.startswith(other) or other.startswith(one)


def gloss_key(gloss: str) -> str:
    """`big.man` and `Big_man` are one gloss."""
    return _NOT_ALPHANUMERIC.sub("", gloss.lower())


@lru_cache(maxsize=1000)
def class_of(part_of_speech: str) -> str:
    """`v.tr` and "transitive verb" are both `v`."""
    words = words_in(part_of_speech.lower())
    return next((WORD_CLASSES[word] for word in words if word in WORD_CLASSES), words[0] if words else "")


def _class_of_affix(sense: ListedSense) -> str:
    """A definition may name the stems that take it: "Plural suffix (with nouns in -a)"."""
    named = (WORD_CLASSES[word] for word in words_in(sense.definition.lower()) if word in WORD_CLASSES)
    return next(named, class_of(sense.pos))
