"""What the ranker is told about a reading.

The ranker keeps every weight near its prior with the same force, so a feature's scale says how far it is trusted.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import exp, log, log1p
from typing import NamedTuple

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.allomorphs import Allomorphs, change
from annotation.engines.learner.counts import Chances
from annotation.engines.learner.evidence import Evidence
from annotation.engines.learner.morphs import EDGE, ROOT, Morphs
from annotation.engines.learner.search import Reading

SCALE = 0.3
_MAX_CACHED = 100_000


class _Place(NamedTuple):
    """A piece among its neighbours."""

    piece: Piece
    slot: str
    previous: str
    following: str
    letter_before: str


def _places(word: str, pieces: Sequence[Piece], slots: Sequence[str]) -> Iterator[tuple[int, _Place]]:
    start, padded = 0, (EDGE, *slots, EDGE)
    for index, piece in enumerate(pieces):
        yield start, _Place(piece, slots[index], padded[index], padded[index + 2], word[start - 1 : start])
        start += len(piece.spelling) + len(piece.infix)


class Describer:
    def __init__(
        self, examples: Sequence[Example], morphs: Morphs, allomorphs: Allomorphs, words: Sequence[str]
    ) -> None:
        self._morphs, self._allomorphs = morphs, allomorphs
        self._evidence = Evidence(words, examples, morphs.rows)
        places = [
            place
            for example, row in zip(examples, morphs.rows, strict=True)
            for _, place in _places(example.word, example.pieces, row)
        ]
        roots = [(each.piece.form, each.previous, each.following) for each in places if each.slot == ROOT]
        self._before_any_root = Chances([("", previous) for _, previous, _ in roots], 2)
        self._before_letter = Chances([(form[0], previous) for form, previous, _ in roots], 3)
        self._before_root = Chances([(form, previous) for form, previous, _ in roots], 2)
        self._after_letter = Chances([(form[-1], following) for form, _, following in roots], 3)
        self._after_letters = Chances([(form[-2:], following) for form, _, following in roots], 3)
        self._after_root = Chances([(form, following) for form, _, following in roots], 2)
        spelled = [
            (piece.form, piece.spelling, following, letter)
            for piece, _, _, following, letter in places
            if allomorphs.any_change
        ]
        self._change_before = Chances(
            [((form[-1], slot), change(form, spelling)) for form, spelling, slot, _ in spelled], 2
        )
        self._spelling_before = Chances([((form, slot), spelling) for form, spelling, slot, _ in spelled], 2)
        self._spelling_after = Chances([((form, letter), spelling) for form, spelling, _, letter in spelled], 2)
        self._spellings = Counter([place.piece.spelling for place in places])
        self._pairs = Counter([pair for example in examples for pair in _pairs(example.pieces)])
        self._described: dict[_Place, list[tuple[str, float]]] = {}

    def features(self, word: str, odds: Sequence[float], readings: Sequence[Reading]) -> list[dict[str, float]]:
        if len(self._described) > _MAX_CACHED:
            self._described = {}
        # With this taken off, the odds of a reading's boundaries add up to their log chance.
        any_cuts = sum([log1p(exp(-abs(value))) + max(0, value) for value in odds[1:-1]])
        return [self._reading(word, odds, any_cuts, reading) for reading in readings]

    def _reading(self, word: str, odds: Sequence[float], any_cuts: float, reading: Reading) -> dict[str, float]:
        morphs, slots = self._morphs, reading.slots
        features = {"learner:search": reading.score - any_cuts}
        cuts = -any_cuts
        for start, place in _places(word, reading.pieces, slots):
            cuts += odds[start] if place.piece.spelling else 0
            described = self._described.get(place)
            if described is None:
                described = self._described[place] = self._place(place)
            for name, value in described:
                features[name] = features.get(name, 0) + value
            if place.slot == ROOT and len(place.piece.spelling) > 2:
                name = "learner:relatives" if place.piece.form in morphs.forms else "learner:relatives:new"
                features[name] = SCALE * log1p(self._evidence.relatives(word, start, start + len(place.piece.letters)))
        features["learner:cuts"] = SCALE * cuts
        features["learner:triples"] = SCALE * morphs.gain_from_triples(slots)
        for index, pair in enumerate(_pairs(reading.pieces)):
            name = _PAIRS[ROOT in slots[index : index + 2]][min(2, self._pairs.get(pair, 0))]
            features[name] = features.get(name, 0) + SCALE
        return features

    def _place(self, place: _Place) -> list[tuple[str, float]]:
        piece = place.piece
        found = self._root(place) if place.slot == ROOT else []
        if place.slot not in self._morphs.slots:
            found.append(("learner:new affix:known" if piece.form in self._morphs.forms else "learner:new affix", 1))
        as_morph, anywhere = self._spellings.get(piece.spelling, 0), self._evidence.occurrences(piece.spelling)
        if not piece.spelling:
            found += [("learner:silent", 2), (f"learner:silent:{place.slot} after {place.letter_before}", 2)]
        elif as_morph:
            found.append(("learner:usually a morph", log((as_morph + 0.5) / (max(anywhere, as_morph) + 1))))
        elif anywhere:
            found.append(("learner:never a morph", log1p(anywhere)))
        if piece.infix:
            found.append((f"learner:infix:{piece.infix} {place.slot}", 2))
        if self._allomorphs.any_change:
            found += self._spelling(place)
        return [(name, SCALE * value) for name, value in found]

    def _root(self, place: _Place) -> list[tuple[str, float]]:
        form, previous, following = place.piece.form, place.previous, place.following
        morphs = self._morphs
        after_any = exp(morphs.step(ROOT, following))
        after_like = self._after_letters.chance(
            form[-2:], following, self._after_letter.chance(form[-1], following, after_any)
        )
        before_any = self._before_any_root.chance("", previous, 0.01)
        before_like = self._before_letter.chance(form[0], previous, before_any)
        found = [
            ("learner:root", log(morphs.root_chance(form)) / 2),
            ("learner:root's end", log(after_like / after_any)),
            ("learner:root's start", log(before_like / before_any)),
        ]
        if form in morphs.forms:
            found += [
                ("learner:root's suffix", log(self._after_root.chance(form, following, after_like) / after_like)),
                ("learner:root's prefix", log(self._before_root.chance(form, previous, before_like) / before_like)),
            ]
        found.append((_LENGTHS[form in morphs.forms][min(len(form), 6)], 1))
        if form in morphs.stems:
            found.append(("learner:dictionary root", 3))
        if self._evidence.is_word(form) and (previous, following, place.piece.letters) != (EDGE, EDGE, form):
            found.append(("learner:root is a word" if form in morphs.forms else "learner:root is a word:new", 1))
        return found

    def _spelling(self, place: _Place) -> list[tuple[str, float]]:
        form, spelling, following = place.piece.form, place.piece.spelling, place.following
        chance, rule = self._allomorphs.chance(form, spelling), change(form, spelling)
        found = [
            ("learner:spelling", log(chance)),
            ("learner:change before", log(self._change_before.chance((form[-1], following), rule, chance) / chance)),
        ]
        if form in self._morphs.forms:
            before = self._spelling_before.chance((form, following), spelling, chance)
            after = self._spelling_after.chance((form, place.letter_before), spelling, chance)
            found += [
                ("learner:spelling before", log(before / chance)),
                ("learner:spelling after", log(after / chance)),
            ]
        if as_morph := self._spellings.get(spelling):
            found.append(
                ("learner:stands for", log((self._allomorphs.counts.get((form, spelling), 0) + 0.2) / (as_morph + 1)))
            )
        if rule[1] or rule[2]:
            name = f"learner:change:{rule[0]} {rule[1]} {rule[2]}"
            found += [(f"{name} {place.slot == ROOT}", 2), (f"{name} {following}", 2)]
            if form not in self._morphs.forms:
                found.append(("learner:changed new root", 1))
        return found


_PAIRS = [[f"learner:pair:{kind} seen {times}" for times in range(3)] for kind in ("of affixes", "with root")]
_LENGTHS = [[f"learner:length:{kind} root {size}" for size in range(7)] for kind in ("new", "known")]


def _pairs(pieces: Sequence[Piece]) -> list[tuple[str, str]]:
    return [(pieces[index - 1].form, pieces[index].form) for index in range(1, len(pieces))]
