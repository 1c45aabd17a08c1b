"""How likely a morpheme is to be spelled as it is in a word: Tsez *zira* is `ziru-a`, where *ziru* has lost a vowel."""

from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.glossed import bare
from lexicon.analysis import Kind

START, INSIDE, END = "start", "inside", "end"
MAX_CHANGED = 2  # letters
# Before anything is counted, the chance that a letter is lost, and that a given one is added. Set by hand.
_LOSS, _ADDITION = 0.03, 0.004
_REPLACEMENT = 0.1  # to lose a letter and add one in its place, beside adding it
_AWAY_FROM_A_BOUNDARY = 0.05
_OTHER_ACCENTS = 0.03
_ALLOMORPH = 0.5
# As how many sightings the broader estimate counts.
_CHANGE_PRIOR, _MORPHEME_PRIOR = 5.0, 2.0


class Change(NamedTuple):
    place: str
    old: str
    new: str


class Spelled(NamedTuple):
    """A morpheme's letters in a word, and whether other morphs stand before and after them."""

    kind: str
    form: str
    source: str  # the form, or the listed allomorph, from which the letters come
    letters: str
    is_preceded: bool
    is_followed: bool


class SoundChanges:
    def __init__(self) -> None:
        self._spellings = Sightings()  # (kind, form, whether it is followed) → letters
        self._changes = Sightings()  # (whether a root, place, the letters there, whether at a boundary) → new letters
        self._accents = Sightings()  # (whether a root, whether alone) → whether they differ

    def add(self, spelled: Spelled, count: float) -> None:
        self._spellings.add((spelled.kind, spelled.form, spelled.is_followed), spelled.letters, count)
        change, other_accents = change_between(spelled.source, spelled.letters)
        self._accents.add(_accent_context(spelled), other_accents, count)
        for place, old in _sites(bare(spelled.source)):
            new = None
            if change and change.place == place and old in (change.old, None):
                new = change
            self._changes.add(_context(spelled, place, old), new, count)

    def discount(self, amount: float) -> None:
        for table in (self._spellings, self._changes, self._accents):
            table.discount(amount)

    def chance(self, spelled: Spelled) -> float:
        change, other_accents = change_between(spelled.source, spelled.letters)
        chance = 1.0 if spelled.source == spelled.form else _ALLOMORPH
        if spelled.kind == Kind.ROOT and spelled.source != spelled.form and spelled.source in spelled.form:
            chance *= 1 if spelled.is_followed or spelled.is_preceded else _AWAY_FROM_A_BOUNDARY
        if other_accents:
            chance *= self._accents.smoothed(_accent_context(spelled), True, _OTHER_ACCENTS, _CHANGE_PRIOR)
        if change:
            context = _context(spelled, change.place, None if change.place == INSIDE else change.old)
            prior = _prior(len(change.old), len(change.new)) * (1 if context[-1] else _AWAY_FROM_A_BOUNDARY)
            chance *= self._changes.smoothed(context, change, prior, _CHANGE_PRIOR)
        morpheme = (spelled.kind, spelled.form, spelled.is_followed)
        return self._spellings.smoothed(morpheme, spelled.letters, chance, _MORPHEME_PRIOR)


@lru_cache(maxsize=50_000)
def change_between(form: str, letters: str) -> tuple[Change | None, bool]:
    """The one stretch in which they differ, accents aside; and whether the rest has other accents."""
    old, new = bare(form), bare(letters)
    if old == new:
        return None, form != letters
    start = Prefix.similarity(old, new)
    end = Postfix.similarity(old[start:], new[start:])
    change = Change(
        END if not end else START if not start else INSIDE, old[start : len(old) - end], new[start : len(new) - end]
    )
    return change, form[:start] != letters[:start] or form[len(form) - end :] != letters[len(letters) - end :]


@lru_cache(maxsize=20_000)
def _sites(form: str) -> tuple[tuple[str, str | None], ...]:
    """Where a change could have happened. All that are inside count as one."""
    sizes = range(min(MAX_CHANGED, len(form)) + 1)
    ends = ((END, form[len(form) - size :]) for size in sizes)
    return (*((START, form[:size]) for size in sizes), *ends, (INSIDE, None))


def _context(spelled: Spelled, place: str, old: str | None) -> tuple[bool, str, str | None, bool]:
    at_boundary = spelled.is_preceded if place == START else place == END and spelled.is_followed
    return spelled.kind == Kind.ROOT, place, old, at_boundary


def _accent_context(spelled: Spelled) -> tuple[bool, bool]:
    return spelled.kind == Kind.ROOT, spelled.is_preceded or spelled.is_followed


def _prior(lost: int, added: int) -> float:
    replaced = min(lost, added)
    return float(
        _LOSS ** (lost - replaced) * _REPLACEMENT**replaced * _ADDITION ** min(added, 1) * 0.05 ** max(0, added - 1)
    )
