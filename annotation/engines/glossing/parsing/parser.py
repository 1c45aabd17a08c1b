"""Read a word as known morphemes, with small sound changes, around a stem that may be new."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise, starmap
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from annotation.engines.glossing.glossed import COPY, WORD_EDGE, MorphSense
from annotation.engines.glossing.glosser import MIN_COMPOUNDED, MIN_COPIED
from annotation.engines.glossing.parsing.morphology import LETTER, Morphology
from annotation.engines.glossing.parsing.sound_changes import Spelled
from lexicon.analysis import BOUNDARIES, UNKNOWN, Kind
from lexicon.spelling import graphemes

MAX_LETTERS = 40
MAX_READINGS = 24
_BEAM, _MAX_USES, _MAX_STEMS = 8, 10, 16
_MAX_AFFIX, _MIN_STEM = 9, 2  # letters
_MAX_KEPT = 50_000
# In log chances: how much worse than a new stem some morphs may explain their letters, and a reading than the best.
_SLACK, _ROOT_SLACK, _WIDEST_GAP = 6.0, 9.0, 9.0
_COMPOUNDED = "compounded"  # looked up like a kind: a known root with no sound change

_Scored = TypeVar("_Scored", bound=tuple[Any, ...])  # with its score first


class Use(NamedTuple):
    """One way to read some letters."""

    sense: MorphSense
    spelled: Spelled
    log_spelling: float
    promise: float = 0  # the log chance of the sense and its spelling, wherever it stands


class Reading(NamedTuple):
    log_chance: float
    uses: tuple[Use, ...]

    @property
    def last(self) -> MorphSense:
        return self.uses[-1].sense if self.uses else WORD_EDGE


_NO_MORPHS = Reading(0, ())
_Uses = Callable[[int, int, str], list[Use]]  # given a start and an end in the word, and a kind


class Parser:
    def __init__(self, morphology: Morphology) -> None:
        self.morphology = morphology
        self._kept: dict[tuple[str, bool, bool, str], list[Use]] = {}
        self._kept_at = morphology.changes

    def readings(self, word: str) -> list[Reading]:
        """The likeliest first. Each is prefixes or copies, one or two roots, and suffixes."""
        letters = [letter for letter in graphemes(word) if letter not in BOUNDARIES]
        size = len(letters)
        if not 0 < size <= MAX_LETTERS:
            return []
        if self._kept_at != self.morphology.changes or len(self._kept) > _MAX_KEPT:
            self._kept, self._kept_at = {}, self.morphology.changes

        def uses(start: int, end: int, kind: str) -> list[Use]:
            if kind == Kind.REDUPLICANT:
                copied = "".join(letters[start:end])
                is_copy = end - start >= MIN_COPIED and letters[start:end] == letters[end : 2 * end - start]
                return [Use(COPY, Spelled(kind, copied, copied, copied, start > 0, True), 0)] if is_copy else []
            key = ("".join(letters[start:end]), start > 0, end < size, kind)
            if key not in self._kept:
                self._kept[key] = self._uses(*key)
            return self._kept[key]

        suffixes, ahead = _suffixes(size, uses)
        chart = self._stems(size, uses, ahead)
        for start in sorted(suffixes):
            so_far = _best(chart[start], _BEAM)
            for end, each in suffixes[start].items():
                chart[end] += self._extended(so_far, each)
        return self._ended(_best(chart[size], 2 * MAX_READINGS))

    def glossings(self, choices: Sequence[Sequence[Use]]) -> list[Reading]:
        """The likeliest readings of a given cut, from the ways to read each of its morphs."""
        readings = [_NO_MORPHS]
        for uses in choices:
            readings = _best(self._extended(readings, uses), MAX_READINGS)
        return self._ended(readings)

    def scored(self, morphs: Iterable[tuple[MorphSense, Spelled]]) -> Reading:
        """The reading that has just these senses and spellings."""
        uses = tuple(Use(sense, spelled, self.morphology.log_spelling(spelled)) for sense, spelled in morphs)
        links = pairwise((WORD_EDGE, *(use.sense for use in uses), WORD_EDGE))
        return Reading(sum(starmap(self.morphology.log_chance, links)) + sum(use.log_spelling for use in uses), uses)

    def _stems(self, size: int, uses: _Uses, ahead: Mapping[int, float]) -> dict[int, list[Reading]]:
        """For each place from which suffixes lead to the word's end, the readings up to there."""
        prefixed, compounded, chart = (defaultdict[int, list[Reading]](list) for _ in range(3))
        prefixed[0].append(_NO_MORPHS)
        stems = []
        for start in range(size):
            before = [each for each in _best(prefixed[start], _BEAM) if each.log_chance > _floor(start, _SLACK)]
            first_roots = _best(compounded[start], _BEAM)
            for end in range(start + 1, size + 1) if before or first_roots else ():
                if before and end < size and end - start <= _MAX_AFFIX:
                    prefixed[end] += self._extended(
                        before, uses(start, end, Kind.PREFIX) + uses(start, end, Kind.REDUPLICANT)
                    )
                unchanged = uses(start, end, _COMPOUNDED) if end - start >= MIN_COMPOUNDED else []
                compounded[end] += self._extended(before, unchanged)
                if end in ahead:
                    for earlier, roots in ((before, uses(start, end, Kind.ROOT)), (first_roots, unchanged)):
                        for use in roots if earlier else ():
                            stems.append((earlier[0].log_chance + use.promise + ahead[end], earlier, use, end))
            # A bound root may be listed like a prefix.
            chart[start] += before if start in ahead else []
        for _promise, earlier, use, end in _best(stems, _MAX_STEMS):
            chart[end] += self._extended(earlier, [use])
        return chart

    def _extended(self, readings: Sequence[Reading], uses: Sequence[Use]) -> list[Reading]:
        log_chance = self.morphology.log_chance
        return [
            Reading(each.log_chance + log_chance(each.last, use.sense) + use.log_spelling, (*each.uses, use))
            for use in uses
            for each in readings
        ]

    def _ended(self, readings: Iterable[Reading]) -> list[Reading]:
        log_chance = self.morphology.log_chance
        ended = [Reading(each.log_chance + log_chance(each.last, WORD_EDGE), each.uses) for each in readings]
        return _best(ended, MAX_READINGS)

    def _uses(self, letters: str, is_preceded: bool, is_followed: bool, wanted: str) -> list[Use]:
        """The most promising first. A clitic is found with the affixes of its side."""
        morphology, found = self.morphology, dict[MorphSense, Use]()
        side = Kind.ROOT if wanted == _COMPOUNDED else wanted
        floor = _floor(len(letters), _ROOT_SLACK if side == Kind.ROOT else _SLACK)
        for kind, form, source in morphology.near.find(letters, side, exactly=wanted == _COMPOUNDED):
            spelled = Spelled(kind, form, source, letters, is_preceded, is_followed)
            log_spelling = morphology.log_spelling(spelled)
            for sense in morphology.glosser.senses((kind, form)) if log_spelling > floor else ():
                promise, rival = morphology.log_share(sense) + log_spelling, found.get(sense)
                if promise > (rival.promise if rival else floor) and morphology.listed.allows(sense, source):
                    found[sense] = Use(sense, spelled, log_spelling, promise)
        if wanted == Kind.ROOT and len(letters) >= _MIN_STEM and not morphology.glosser.senses((wanted, letters)):
            new = MorphSense(Kind.ROOT, letters, UNKNOWN)
            spelled = Spelled(Kind.ROOT, letters, letters, letters, is_preceded, is_followed)
            found[new] = Use(new, spelled, 0, morphology.log_share(new))
        return sorted(found.values(), key=lambda use: (-use.promise, use.sense))[:_MAX_USES]


def _suffixes(size: int, uses: _Uses) -> tuple[dict[int, dict[int, list[Use]]], dict[int, float]]:
    """By their start and end, those that lead to the word's end; and from each start, the best way's promise."""
    suffixes, ahead = {}, {size: 0.0}
    for start in range(size - 1, 0, -1):
        found = {end: each for end in ahead if end - start <= _MAX_AFFIX and (each := uses(start, end, Kind.SUFFIX))}
        best = max((each[0].promise + ahead[end] for end, each in found.items()), default=-math.inf)
        if best > _floor(size - start, _SLACK):
            suffixes[start], ahead[start] = found, best
    return suffixes, ahead


def _floor(letters: int, slack: float) -> float:
    return letters * math.log(LETTER) - slack


def _best(scored: Iterable[_Scored], count: int) -> list[_Scored]:
    best = sorted(scored, key=itemgetter(0), reverse=True)[:count]
    return [each for each in best if each[0] >= best[0][0] - _WIDEST_GAP]
