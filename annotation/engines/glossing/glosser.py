"""Which sense a morph has. This is the one place where glosses are learned, from entries and from tokens alike."""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from sys import intern

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.glossed import EDGE, LEXICAL, Glossed, MorphSense, morphs_of, tag_of
from annotation.engines.glossing.habits import GlossHabits
from annotation.engines.glossing.listed import Key, Listed
from lexicon.analysis import UNKNOWN, Kind

MIN_COPIED = 2  # letters
MIN_COMPOUNDED = 3  # letters; a shorter morph beside the root is never taken for a second root
# A dictionary and an analysis may differ on whether an affix is a clitic.
_SAME_SIDE: dict[str, str] = {
    Kind.PREFIX: Kind.PROCLITIC, Kind.PROCLITIC: Kind.PREFIX, Kind.SUFFIX: Kind.ENCLITIC, Kind.ENCLITIC: Kind.SUFFIX,
}  # fmt: skip


class Glosser:
    """It counts each decided word once, however many tokens it has, since a new word is more like the rare ones."""

    def __init__(self, listed: Listed) -> None:
        self.listed, self.habits = listed, GlossHabits()
        self.decided = Sightings()  # (kind, form) → gloss
        self._senses = Sightings()  # (kind, form) → sense
        self._by_clue = Sightings()  # ((kind, form), what is beside the morph or known of its word) → gloss
        self.senses_in = lru_cache(maxsize=50_000)(self._senses_in)

    def learn(self, senses: Sequence[MorphSense], step: int = 1, clues: Sequence[Hashable] = ()) -> None:
        """Count a word's morphs once more, or with a step of -1 once less. `clues` are what else is known of it."""
        for index, sense in enumerate(senses):
            if sense.gloss == UNKNOWN:
                continue
            self.decided.add(sense.key, sense.gloss, step)
            self._senses.add(sense.key, sense, step)
            for clue in (*_neighbours(senses, index), *clues):
                self._by_clue.add((sense.key, clue), sense.gloss, step)
            if listed := self.listed.sense_used(sense.kind, sense.form, sense.gloss):
                self.habits.add(listed.gloss, sense.gloss, step)

    def senses(self, key: Key) -> list[MorphSense]:
        """The listed and the decided senses of one kind and form: the suffix *-an* has nothing of the word *an*."""
        return list({**self.listed.senses.get(key, {}), **self._senses.seen(key)})

    def senses_in_a_cut(self, kind: str, form: str) -> list[MorphSense]:
        """A cut may have an allomorph, and it shows the second root of a compound as an affix."""
        may_be_root = len(form) > MIN_COMPOUNDED and kind in (Kind.PREFIX, Kind.SUFFIX)
        for each in filter(None, (kind, _SAME_SIDE.get(kind), Kind.ROOT if may_be_root else None)):
            headwords = dict.fromkeys([form, *self.listed.headwords.get((each, form), ())])
            senses = (sense for headword in headwords for sense in self.senses((each, headword)))
            if found := [sense for sense in senses if self.listed.allows(sense, form)]:
                return found
        return []

    def is_decided(self, sense: MorphSense) -> bool:
        return sense.gloss in self.decided.seen(sense.key)

    def is_renamed(self, key: Key) -> bool:
        """Whether the linguist has given the morph a gloss that the dictionary lacks, likely in place of its own."""
        return any(sense not in self.listed.definitions for sense in self._senses.seen(key))

    def as_written(self, sense: MorphSense) -> MorphSense:
        """A listed sense with its label as the linguist writes it."""
        if sense.gloss == UNKNOWN or self.is_decided(sense):
            return sense
        return sense._replace(gloss=self.habits.gloss(sense.gloss))

    def seen_with(self, key: Key, clue: Hashable) -> dict[str, float]:
        """The glosses that a morph was given in words with this clue."""
        return dict(self._by_clue.seen((key, clue)))

    def narrowed(self, senses: Sequence[MorphSense], index: int, chances: Mapping[str, float]) -> dict[str, float]:
        """The chances of a morph's glosses between its neighbours, given their chances anywhere.

        Seediq *p-* is future after *m-*, and else causative.
        """
        key, given = senses[index].key, self._by_clue.chance
        place, after, before, between = ((key, clue) for clue in _neighbours(senses, index))
        found = {}
        for gloss, anywhere in chances.items():
            chance = given(place, gloss, anywhere)
            found[gloss] = given(between, gloss, (given(after, gloss, chance) + given(before, gloss, chance)) / 2)
        return found

    def _senses_in(self, decided: Glossed) -> tuple[MorphSense, ...]:
        """Each morph gets its kind, and the word class that the dictionary gives it."""
        fold, glosses = self.listed.fold, decided.glosses
        roots = dict.fromkeys([decided.root, *decided.forms]) if len(glosses) > 1 else [decided.root]
        ways = (morphs for root in roots if len(morphs := morphs_of(decided.analysis, root)) == len(glosses))
        best: Sequence[tuple[str, str]] = [(Kind.ROOT, decided.forms[0])]
        best_fit = (-1, False)
        # Where the root is, most morphs are as the dictionary lists them. Else it is the one with a meaning.
        for morphs in ways:
            pairs = list(zip(morphs, glosses, strict=True))
            listed = sum(bool(self.listed.sense_used(kind, fold(form), gloss)) for (kind, form), gloss in pairs)
            fit = listed, any(kind == Kind.ROOT and tag_of(gloss) == LEXICAL for (kind, _form), gloss in pairs)
            if fit > best_fit:
                best, best_fit = morphs, fit
            if fit == (len(glosses) if self.listed.senses else 0, True):
                break
        kinds, forms = [kind for kind, _form in best], [intern(fold(form)) for _kind, form in best]
        return tuple(map(self._sense, kinds, forms, glosses, [*forms[1:], ""]))

    def _sense(self, kind: str, form: str, gloss: str, following: str) -> MorphSense:
        if gloss == UNKNOWN:
            return MorphSense(kind, form, gloss)
        listed = self.listed.sense_used(kind, form, gloss)
        is_copy = len(form) >= MIN_COPIED and following.startswith(form) and tag_of(gloss) != LEXICAL
        if kind == Kind.PREFIX and is_copy and not listed:
            kind = Kind.REDUPLICANT  # though it is written with a hyphen
        if kind in (Kind.PREFIX, Kind.SUFFIX) and not listed and len(form) >= MIN_COMPOUNDED:
            listed = self.listed.sense_used(Kind.ROOT, form, gloss)
            if listed or (tag_of(gloss) == LEXICAL and len(form) > MIN_COMPOUNDED):
                kind = Kind.ROOT
        listed = listed or next(iter(self.listed.senses.get((kind, form), ())), None)
        return MorphSense(kind, form, gloss, listed.word_class if listed else "")


def _neighbours(senses: Sequence[MorphSense], index: int) -> tuple[tuple[object, ...], ...]:
    """The widest first."""
    before, gloss_before = (senses[index - 1].form, senses[index - 1].gloss) if index else (EDGE, EDGE)
    after = senses[index + 1].form if index + 1 < len(senses) else EDGE
    return (
        ("place", before == EDGE, after == EDGE),
        ("next", after),
        ("gloss", gloss_before),
        ("between", before, after),
    )
