"""How likely each morpheme is after another, and how it is spelled there: a bigram model with word classes.

It counts the analysis of each decided word once, since a new word is more like rare words than like common ones.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.english import WORD_CLASSES
from annotation.engines.glossing.glossed import COPY, EDGE, WORD_EDGE, Glossed, MorphSense, letters_of
from annotation.engines.glossing.glosser import Glosser
from annotation.engines.glossing.habits import FormHabits
from annotation.engines.glossing.listed import Listed, agree
from annotation.engines.glossing.parsing.near_forms import NearForms
from annotation.engines.glossing.parsing.sound_changes import SoundChanges, Spelled
from lexicon.analysis import AFFIX_SIGN, COPY_SIGN, UNKNOWN, Kind

BEFORE_ROOT, AFTER_ROOT = (EDGE, Kind.PROCLITIC, Kind.PREFIX, Kind.REDUPLICANT), (Kind.SUFFIX, Kind.ENCLITIC)
# These were set by hand, and tried on the first hundred sentences of seven languages.
_UNGLOSSED_WEIGHT = 0.15  # a word that nobody has glossed, beside one that was decided
_OWN_WORD = 0.8  # is taken from each of its counts, so that a word does not vouch for its own reading
_PRIOR, _PRIOR_OF_SENSES, _PRIOR_OF_ROOTS = 3.0, 5.0, 100.0  # as how many words the broader estimate counts
_PRIOR_OF_TRANSLATIONS, _PRIOR_OF_LISTED = 2.0, 0.7  # the same, among the senses of one morpheme
_UNLISTED = 0.05  # the chance that a morph is not in the dictionary
LETTER = 0.07  # the chance of each of its letters
_AGREEMENT = 4.0  # how much likelier an affix is on a stem of its own class, as `vsuf` is on `v`
_DISAGREEMENT = 0.1  # and on another, if it has a class of stem
_MAX_KEPT = 100_000


@dataclass(frozen=True)
class Expected:
    """The counts that the unglossed words are expected to have, given all their readings."""

    links: Mapping[tuple[MorphSense, MorphSense], float] = field(default_factory=dict)
    spellings: Mapping[Spelled, float] = field(default_factory=dict)
    senses: Mapping[MorphSense, float] = field(default_factory=dict)  # by tokens, with their translations


class Morphology:
    def __init__(self, listed: Listed, expected: Expected, near: NearForms | None = None) -> None:
        self.listed, self.habits, self.sounds = listed, FormHabits(), SoundChanges()
        self.glosser = Glosser(listed)
        self.near, self.changes = near or NearForms(listed), 0
        self._kinds, self._classes, self._senses = Sightings(), Sightings(), Sightings()  # by what stands before
        self._copies = Sightings()  # COPY → its gloss and its sign
        self._supported = Sightings()  # (kind, form) → sense
        self.log_chance = lru_cache(_MAX_KEPT)(self._log_chance)
        self.log_share = lru_cache(_MAX_KEPT)(self._log_share)
        self.log_spelling = lru_cache(_MAX_KEPT)(self._log_spelling)
        self._class_counts = Counter[str]()
        for (kind, _word_class), senses in listed.classes.items():
            self._class_counts[kind] += senses
        of_roots = [name for kind, name in listed.classes if kind == Kind.ROOT and name in WORD_CLASSES.values()]
        self._bound_to_a_class = {
            name for _kind, name in listed.classes if name and any(agree(name, each) for each in of_roots)
        }
        for (before, sense), count in expected.links.items():
            self._add_link(before, sense, _UNGLOSSED_WEIGHT * count)
        for spelled, count in expected.spellings.items():
            self.sounds.add(spelled, _UNGLOSSED_WEIGHT * count)
        for table in (self._kinds, self._classes, self._senses, self.sounds):
            table.discount(_UNGLOSSED_WEIGHT * _OWN_WORD)
        for sense, count in expected.senses.items():
            self._supported.add(sense.key, sense, count)

    def add(self, word: str, decided: Glossed, step: int) -> None:
        """Count this analysis of the word once more, or with a step of -1 once less."""
        self.changes += 1
        for kept in (self.log_chance, self.log_share, self.log_spelling):
            kept.cache_clear()
        senses = self.glosser.senses_in(decided)
        self.glosser.learn(senses, step)
        for before, sense in pairwise((WORD_EDGE, *senses, WORD_EDGE)):
            self._add_link(before, sense, step)
        for sense, spelled in zip(senses, spellings_of(senses, decided.analysis, decided.root, word), strict=True):
            if sense.gloss == UNKNOWN:
                continue
            if sense.kind == Kind.REDUPLICANT:
                self._copies.add(COPY, (sense.gloss, COPY_SIGN if COPY_SIGN in decided.analysis else AFFIX_SIGN), step)
            self.sounds.add(spelled, step)
            self.near.add(spelled[:3])
            self.near.add(spelled[:3], spelled.letters)
            if listed := self.listed.sense_used(*sense[:3]):
                self.habits.add(listed, sense.form, spelled.letters, step)
                if listed.form != sense.form and spelled.letters not in self.listed.allomorphs[listed.key]:
                    self.sounds.add(spelled._replace(form=listed.form, source=listed.form), step)

    def copy_as_written(self) -> tuple[str, str]:
        """The gloss and the sign that the linguist gives a reduplicant."""
        seen = self._copies.seen(COPY)
        return max(seen, key=lambda each: (seen[each], each), default=(COPY.gloss, COPY_SIGN))

    def _log_spelling(self, spelled: Spelled) -> float:
        return math.log(self.sounds.chance(spelled) + 1e-12)

    def _log_share(self, sense: MorphSense) -> float:
        """Its chance among the morphs of its kind, wherever it stands."""
        listed, count = self.listed.senses.get(sense.key, {}), self.listed.kinds.get(sense.kind, 0)
        if sense in listed or (listed and self.glosser.is_decided(sense)):
            whole = sum(listed.values())
            share = self._supported.smoothed(sense.key, sense, listed.get(sense, 0) / whole, _PRIOR_OF_TRANSLATIONS)
            chance = self.glosser.decided.smoothed(sense.key, sense.gloss, share, _PRIOR_OF_LISTED) * whole / count
        else:
            chance = (_UNLISTED if count else 1) * LETTER ** min(len(sense.form), 50)
        prior_count = _PRIOR_OF_ROOTS if sense.kind == Kind.ROOT else _PRIOR_OF_SENSES
        return math.log(self._senses.smoothed(sense.kind, sense, chance, prior_count))

    def _log_chance(self, before: MorphSense, sense: MorphSense) -> float:
        """That this comes next. `WORD_EDGE` stands before the first morph and after the last."""
        before, sense = _any_copy(before), _any_copy(sense)
        contexts, chance = _contexts(before), _usual_order(before.kind, sense.kind)
        for context in contexts:
            chance = self._kinds.smoothed(context, sense.kind, chance, _PRIOR)
        if sense.kind == EDGE:
            return math.log(chance)
        share = math.exp(self.log_share(sense)) * self._class_odds(before, sense)
        for context in contexts[1:] if sense.kind != Kind.ROOT else ():
            share = self._senses.smoothed((sense.kind, context), sense, share, _PRIOR_OF_SENSES)
        return math.log(chance * share)

    def _class_odds(self, before: MorphSense, sense: MorphSense) -> float:
        """How much likelier its word class is here than anywhere."""
        if not sense.word_class:
            return 1
        listed = self.listed.classes[sense.kind, sense.word_class] / self._class_counts[sense.kind]
        usual = self._classes.smoothed(sense.kind, sense.word_class, listed, _PRIOR)
        prior = usual
        if before.word_class and (before.kind, sense.kind) != (Kind.ROOT, Kind.ROOT):
            affix = before if sense.kind == Kind.ROOT else sense
            if agree(before.word_class, sense.word_class):
                prior = min(1, _AGREEMENT * usual)
            elif affix.word_class in self._bound_to_a_class:
                prior = _DISAGREEMENT * usual
        context = (sense.kind, before.kind, before.word_class)
        return self._classes.smoothed(context, sense.word_class, prior, _PRIOR) / usual

    def _add_link(self, before: MorphSense, sense: MorphSense, count: float) -> None:
        contexts, sense = _contexts(_any_copy(before)), _any_copy(sense)
        for context in contexts:
            self._kinds.add(context, sense.kind, count)
        if sense.kind == EDGE:
            return
        self._senses.add(sense.kind, sense, count)
        for context in contexts[1:] if sense.kind != Kind.ROOT else ():
            self._senses.add((sense.kind, context), sense, count)
        if sense.word_class:
            self._classes.add(sense.kind, sense.word_class, count)
            self._classes.add((sense.kind, before.kind, before.word_class), sense.word_class, count)


def spellings_of(senses: Sequence[MorphSense], analysis: str, root: str, word: str) -> Iterator[Spelled]:
    letters = letters_of(analysis, root, word)
    for at, (sense, own) in enumerate(zip(senses, letters if len(letters) == len(senses) else [word], strict=True)):
        yield Spelled(sense.kind, sense.form, sense.form, own, at > 0, at < len(senses) - 1)


def _any_copy(sense: MorphSense) -> MorphSense:
    return COPY if sense.kind == Kind.REDUPLICANT else sense


def _contexts(before: MorphSense) -> tuple[tuple[str, ...], ...]:
    """The widest first."""
    if before.gloss == UNKNOWN:
        return (before.kind,), (before.kind, UNKNOWN)
    return (before.kind,), (before.kind, before.word_class), (before.kind, before.word_class, before.gloss)


def _usual_order(before: str, kind: str) -> float:
    if before in BEFORE_ROOT:
        return 0.7 if kind == Kind.ROOT else 0.02 if kind in (*AFTER_ROOT, EDGE, Kind.REDUPLICANT) else 0.25
    return 0.6 if kind == EDGE else 0.35 if kind in AFTER_ROOT else 0.02
