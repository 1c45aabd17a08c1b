"""The ways in which a word can be written down: from the parser's readings, or by glossing a given cut."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise, product, repeat

from annotation.engines.base import Answer
from annotation.engines.glossing.glossed import COPY, Glossed, MorphSense, glossed, morphs_of, with_glosses
from annotation.engines.glossing.glosser import MIN_COMPOUNDED
from annotation.engines.glossing.parsing.morphology import Morphology, spellings_of
from annotation.engines.glossing.parsing.parser import Parser, Reading, Use
from annotation.engines.glossing.parsing.sound_changes import Spelled
from lexicon.analysis import AFFIX_SIGN, CLITIC_SIGN, UNKNOWN, Kind, comparable, escape

_MAX_SPELLINGS = 4  # of one reading
# In log chances: how far a sound change is believed because the word model made it, and a gloss that a pack offers.
_DOUBT_OF_CUTS, _OFFERED = 2.0, 1.0
_SURE = 0.9


@dataclass
class Option:
    """One thing that a word may be, with the features that do not depend on its sentence."""

    analysis: str
    root: str
    senses: Sequence[MorphSense]
    log_chance: float  # of its morphs and their spelling
    log_spelling: float
    features: dict[str, float] = field(default_factory=dict)
    guessed: int | None = None  # the morph whose gloss is a guess
    is_described: bool = False
    is_vouched_for: bool = False  # a language's own pack is sure of the cut

    @cached_property
    def glossed(self) -> Glossed:
        return with_glosses(self.analysis, self.root, self.glosses)

    @cached_property
    def glosses(self) -> tuple[str, ...]:
        return tuple(sense.gloss for sense in self.senses)

    @cached_property
    def gap(self) -> int | None:
        """The morph that nothing was known of. A root comes first, since it may be a new stem."""
        gaps = [at for at, gloss in enumerate(self.glosses) if gloss == UNKNOWN or at == self.guessed]
        return max(gaps, key=lambda at: (self.senses[at].kind == Kind.ROOT, len(self.senses[at].form)), default=None)

    @property
    def identity(self) -> tuple[str, tuple[str, ...]]:
        return comparable(self.analysis), self.glosses

    @property
    def kind(self) -> str:
        return "new" if "cut" in self.features else "known"


class Reader:
    def __init__(self, morphology: Morphology, has_pack: bool) -> None:
        """`has_pack` says whether the word model was written for the language."""
        self._morphology, self._glosser, self._parser = morphology, morphology.glosser, Parser(morphology)
        self._has_pack = has_pack

    def as_decided(self, word: str, decided: Glossed) -> Option:
        senses = self._glosser.senses_in(decided)
        pairs = zip(senses, spellings_of(senses, decided.analysis, decided.root, word), strict=True)
        reading = self._parser.scored(pairs)
        option = Option(decided.analysis, decided.root or _root(senses), senses, *_chances(reading))
        option.glossed = decided
        return option

    def parsed(self, word: str) -> list[Option]:
        return _merged(option for reading in self._parser.readings(word) for option in self._as_written(word, reading))

    def glossings(self, word: str, cut: Answer, settled: Sequence[str] = ()) -> list[Option]:
        """The likeliest ways to gloss one cut. A pack's engine may have offered glosses with it."""
        analysis, fold = cut.analysis, self._morphology.listed.fold
        forms = [form for _kind, form in morphs_of(analysis, cut.root)]
        offered = glossed(analysis, cut.morph_gloss, cut.root).glosses
        floor = math.log(cut.confidence) - _DOUBT_OF_CUTS if cut.confidence else -math.inf
        found = []
        # A short morph is the root only if no other is known as one.
        known = [form for form in forms if len(form) > MIN_COMPOUNDED and self._glosser.senses((Kind.ROOT, fold(form)))]
        for root in [cut.root] if cut.root else dict.fromkeys(known or forms):
            morphs = [MorphSense(kind, fold(form), UNKNOWN) for kind, form in morphs_of(analysis, root)]
            own, fixed = (each if len(each) == len(morphs) else [UNKNOWN] * len(morphs) for each in (offered, settled))
            choices = list(map(self._uses, spellings_of(morphs, analysis, root, word), own, fixed, repeat(floor)))
            for reading in self._parser.glossings(choices):
                senses = [
                    (self._glosser.as_written(use.sense) if gloss == UNKNOWN else use.sense)._replace(form=morph.form)
                    for use, morph, gloss in zip(reading.uses, morphs, fixed, strict=True)
                ]
                found.append(Option(analysis, root, senses, *_chances(reading), self._features(reading)))
                found[-1].is_vouched_for = self._has_pack and cut.confidence >= _SURE
        return _merged(found)

    def _as_written(self, word: str, reading: Reading) -> Iterator[Option]:
        """With the forms and labels that the linguist would write."""
        morphology = self._morphology
        copy_gloss, copy_sign = morphology.copy_as_written()
        senses = [
            COPY._replace(gloss=copy_gloss) if use.sense == COPY else self._glosser.as_written(use.sense)
            for use in reading.uses
        ]
        if any(sense.gloss == UNKNOWN and sense.form not in word for sense in senses):
            return  # It spans a hyphen.
        choices = [
            {use.spelled.form: 1.0}
            if use.sense.gloss == UNKNOWN or use.sense == COPY or self._glosser.is_decided(use.sense)
            else morphology.habits.forms(use.sense, use.spelled.letters)
            for use in reading.uses
        ]
        log_chance, log_spelling = _chances(reading)
        for forms in islice(product(*(each.items() for each in choices)), _MAX_SPELLINGS):
            written = [sense._replace(form=form) for sense, (form, _chance) in zip(senses, forms, strict=True)]
            log_habit = sum(math.log(chance) for _form, chance in forms)
            yield Option(
                _printed(written, copy_sign),
                _root(written),
                written,
                log_chance + log_habit,
                log_spelling,
                self._features(reading),
            )

    def _features(self, reading: Reading) -> dict[str, float]:
        """Some linguists keep to an entry's first gloss, whatever the translation says."""
        senses = (use.sense for use in reading.uses if use.sense.kind == Kind.ROOT)
        undecided = (sense for sense in senses if not self._glosser.is_decided(sense))
        return {
            "later sense": sum(self._glosser.listed.senses.get(each.key, {}).get(each, 1) < 1 for each in undecided)
        }

    def _uses(self, spelled: Spelled, offered: str, settled: str, floor: float) -> list[Use]:
        """The ways to read one morph of a given cut."""
        senses = self._glosser.senses_in_a_cut(spelled.kind, spelled.form)
        if settled != UNKNOWN:
            senses = [each for each in senses if each.gloss == settled] or [MorphSense(*spelled[:2], settled)]
        elif spelled.kind == Kind.REDUPLICANT and offered == UNKNOWN:
            offered = self._morphology.copy_as_written()[0]
        found = []
        for sense in senses or [MorphSense(*spelled[:2], offered)]:
            log_spelling = max(floor, self._morphology.log_spelling(spelled._replace(kind=sense.kind)))
            is_offered = self._has_pack and sense.gloss == offered != UNKNOWN
            found.append(Use(sense, spelled, log_spelling + (_OFFERED if is_offered else 0)))
        return found


def _merged(options: Iterable[Option]) -> list[Option]:
    """Readings that are written alike add up."""
    found: dict[tuple[str, tuple[str, ...]], Option] = {}
    for option in sorted(options, key=lambda each: -each.log_chance):
        first = found.setdefault(option.identity, option)
        if first is not option:
            first.log_chance += math.log1p(math.exp(option.log_chance - first.log_chance))
    return list(found.values())


def _chances(reading: Reading) -> tuple[float, float]:
    return reading.log_chance, sum(use.log_spelling for use in reading.uses)


def _root(senses: Sequence[MorphSense]) -> str:
    return next((sense.form for sense in senses if sense.kind == Kind.ROOT), senses[0].form)


def _printed(senses: Sequence[MorphSense], copy_sign: str) -> str:
    printed = escape(senses[0].form)
    for before, sense in pairwise(senses):
        is_clitic = before.kind == Kind.PROCLITIC or sense.kind == Kind.ENCLITIC
        sign = copy_sign if before.kind == Kind.REDUPLICANT else CLITIC_SIGN if is_clitic else AFFIX_SIGN
        printed += sign + escape(sense.form)
    return printed
