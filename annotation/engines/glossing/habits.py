"""How the linguist writes what the dictionary lists: `3PL` for its `3P`, or the stem *paš* for the entry *páša*."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.glossed import LEXICAL, MorphSense, tag_of

_PART = re.compile(r"\d|[^\W\d_]+|.")
_MAX_ENDING = 3  # letters
_MIN_CHANCE = 0.15
_AS_WRITTEN = "as written"
_CASE = ("case",)


class Respelling(NamedTuple):
    """From *páša* to *paš*: the accent is lost, and so is the ending *a*. All is in decomposed Unicode."""

    lost_marks: str = ""
    old_start: str = ""
    old_end: str = ""
    new_end: str = ""

    @classmethod
    def between(cls, listed: str, decided: str) -> "Respelling":
        listed, decided = (unicodedata.normalize("NFD", each) for each in (listed, decided))
        lost = "".join(sorted(each for each in set(listed) - set(decided) if unicodedata.combining(each)))
        listed = "".join(each for each in listed if each not in lost)
        if listed.endswith(decided):
            return cls(lost, old_start=listed.removesuffix(decided))
        shared = Prefix.similarity(listed, decided)
        return cls(lost, "", listed[shared:], decided[shared:])

    def applied(self, listed: str) -> str:
        """Empty if it does not apply."""
        form = "".join(each for each in unicodedata.normalize("NFD", listed) if each not in self.lost_marks)
        if not form.startswith(self.old_start) or not form.endswith(self.old_end):
            return ""
        stem = form.removeprefix(self.old_start).removesuffix(self.old_end)
        return stem and unicodedata.normalize("NFC", stem + self.new_end)


class GlossHabits:
    def __init__(self) -> None:
        self._glosses = Sightings()  # a listed gloss → the decided one
        self._parts = Sightings()  # a part of a listed gloss → the decided one

    def add(self, listed: str, decided: str, step: int) -> None:
        self._glosses.add(listed, decided, step)
        if tag_of(listed) != LEXICAL and listed.isupper():
            self._parts.add(_CASE, decided.islower(), step)
        for old, new in _paired_parts(listed, decided):
            self._parts.add(old, new, step)

    def gloss(self, listed: str) -> str:
        if decided := self._glosses.seen(listed):
            return str(max(decided, key=lambda each: (decided[each], each)))
        is_label = tag_of(listed) != LEXICAL
        parts = [self._usual(part) if is_label or not part.isalnum() else part for part in _PART.findall(listed)]
        lower_case = self._parts.seen(_CASE)
        is_lower = is_label and lower_case.get(True, 0) > lower_case.get(False, 0)
        return "".join(parts).lower() if is_lower else "".join(parts)

    def _usual(self, part: str) -> str:
        seen = self._parts.seen(part)
        return str(max(seen, key=lambda each: (seen[each], each == part, each), default=part))


class FormHabits:
    def __init__(self) -> None:
        self._forms = Sightings()  # (kind, word class, ending) → respelling

    def add(self, listed: MorphSense, form: str, letters: str, step: int) -> None:
        """A morph with these letters was written as this form."""
        for context in _contexts(listed):
            self._forms.add(context, Respelling.between(listed.form, form), step)
        if letters != listed.form:
            self._forms.add((listed.kind, _AS_WRITTEN), form == letters, step)

    def forms(self, sense: MorphSense, letters: str) -> dict[str, float]:
        """The ways in which a listed morpheme may be written in an analysis, with their chances."""
        contexts, found = _contexts(sense), dict[str, float]()
        for respelling in dict.fromkeys([Respelling(), *self._forms.seen(contexts[0])]):
            if form := respelling.applied(sense.form):
                chance = float(respelling == Respelling())
                for context in contexts:
                    chance = self._forms.smoothed(context, respelling, chance, 2)
                found[form] = found.get(form, 0) + chance
        as_written = self._forms.smoothed((sense.kind, _AS_WRITTEN), True, 0.1, 2) if letters != sense.form else 0
        total = sum(found.values())
        found = {form: (1 - as_written) * chance / total for form, chance in found.items()}
        found[letters or sense.form] = found.get(letters or sense.form, 0) + as_written
        return {form: chance for form, chance in found.items() if chance >= _MIN_CHANCE * max(found.values())}


def _contexts(sense: MorphSense) -> list[tuple[str, ...]]:
    """The widest first."""
    endings = (sense.form[len(sense.form) - size :] for size in range(min(_MAX_ENDING, len(sense.form)) + 1))
    return [(sense.kind, sense.word_class, ending) for ending in endings]


def _paired_parts(listed: str, decided: str) -> Iterator[tuple[str, str]]:
    """`1D.IN` and `1DU.IN` have `D` and `DU`, and three parts that stay."""
    old, new = _PART.findall(listed), _PART.findall(decided)
    if len(old) != len(new):
        return
    for pair in zip(old, new, strict=True):
        if pair[0][0].lower() == pair[1][0].lower() or not (pair[0] + pair[1]).isalnum():
            yield pair
