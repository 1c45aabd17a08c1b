"""What the ranker is told about a parse.

The ranker keeps every weight near its prior with the same force, so a feature's scale says how far it is trusted.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from math import exp, log, log1p

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.allomorphs import Allomorphs, change
from annotation.engines.learner.cooccurrence import Cooccurrence, Slots
from annotation.engines.learner.evidence import Evidence
from annotation.engines.learner.morphs import EDGE, ROOT, Morphs
from annotation.engines.learner.phonotactics import Phonotactics
from annotation.engines.learner.search import LatticePath
from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED

SCALE = 0.1
# A factor for a feature whose worth differs from one lexicon to the next, so that the gold may move it further.
_FREE = 6
_CHANGES = ("learner:change before", "learner:change after", "learner:spelling after", "learner:change after a change")
# What stands before the first piece.
_NO_PIECE = Piece(EDGE, EDGE)


# A piece among its neighbours: the piece, its slot, the slots before and after, and the piece before.
_Place = tuple[Piece, str, str, str, Piece]
_Varieties = Mapping[int, tuple[float, float]]


def _places(pieces: Sequence[Piece], slots: Sequence[str]) -> Iterator[_Place]:
    return zip(pieces, slots, (EDGE, *slots), (*slots[1:], EDGE), (_NO_PIECE, *pieces), strict=False)


class FeatureExtractor:
    def __init__(
        self, examples: Sequence[Example], morphs: Morphs, allomorphs: Allomorphs, words: Sequence[str], vowels: str
    ) -> None:
        self._morphs, self._allomorphs = morphs, allomorphs
        self._evidence = Evidence(words, examples, morphs.rows)
        self._cooccurrence = Cooccurrence(morphs.rows)
        self._phonotactics = Phonotactics(examples, morphs.roots, vowels)
        places = [place for each, row in zip(examples, morphs.rows, strict=True) for place in _places(each.pieces, row)]
        roots = [(piece.form, following) for piece, slot, _, following, _ in places if slot == ROOT]
        self._after_letter = WittenBell([(form[-1], following) for form, following in roots], 3)
        self._after_letters = WittenBell([(form[-2:], following) for form, following in roots], 3)
        self._after_root = WittenBell(roots, 2)
        changes = [
            (_change_contexts(piece, before, following), change(piece.form, piece.spelling))
            for piece, _, _, following, before in places
            if allomorphs.any_change
        ]
        self._changes = {
            name: WittenBell([(contexts[index], rule) for contexts, rule in changes], 3)
            for index, name in enumerate(_CHANGES)
        }
        self._spellings = Counter([place[0].spelling for place in places])
        self._pairs = {(before.form, piece.form) for piece, _, _, _, before in places}
        self._described, self._of_slots = (
            lru_cache(MAX_CACHED)(self._place),
            lru_cache(MAX_CACHED)(self._slots_features),
        )

    def features(self, word: str, odds: Sequence[float], parses: Sequence[LatticePath]) -> list[dict[str, float]]:
        # With this taken off, the odds of a parse's boundaries add up to their log chance.
        any_cuts = sum([log1p(exp(-abs(value))) + max(0, value) for value in odds[1:-1]])
        cuts = {end for each in parses for end in accumulate([len(piece.letters) for piece in each.pieces])}
        varieties = {cut: self._evidence.varieties(word, cut) for cut in cuts if 0 < cut < len(word)}
        return [self._parse(word, odds, any_cuts, varieties, parse) for parse in parses]

    def _parse(
        self, word: str, odds: Sequence[float], any_cuts: float, varieties: _Varieties, parse: LatticePath
    ) -> dict[str, float]:
        score, pieces, slots = parse
        features = self._of_slots(slots).copy()
        start, cuts, after, before = 0, -any_cuts, 0.0, 0.0
        for index, place in enumerate(_places(pieces, slots)):
            for name, value in self._described(place):
                features[name] = features.get(name, 0) + value
            piece = place[0]
            end = start + len(piece.spelling) + len(piece.infix)
            if slots[index] == ROOT:
                features["learner:opens alike"] = SCALE * self._evidence.opens_alike(word[:end], pieces[: index + 1])
                if len(piece.spelling) > 2:
                    name = "learner:relatives" if piece.form in self._morphs.forms else "learner:relatives:new"
                    features[name] = SCALE * log1p(self._evidence.relatives(word, start, end))
            if 0 < start < end:
                cuts += odds[start]
                after += varieties[start][0]
                before += varieties[start][1]
            start = end
        features["learner:search"] = SCALE * (score - any_cuts)
        features["learner:cuts"] = SCALE * cuts
        features["learner:variety after"] = SCALE * after
        features["learner:variety before"] = SCALE * before
        features["learner:letters"] = SCALE * self._phonotactics.of_letters(pieces)
        features["learner:skeleton"] = SCALE * self._phonotactics.of_skeleton(pieces)
        return features

    def _slots_features(self, slots: Slots) -> dict[str, float]:
        found = {**self._cooccurrence.features(slots), "learner:triples": self._morphs.gain_from_triples(slots)}
        return {name: SCALE * value for name, value in found.items()}

    def _place(self, place: _Place) -> list[tuple[str, float]]:
        piece, slot, previous, following, before = place
        found = self._root(piece.form, following) if slot == ROOT else []
        if previous != EDGE and (before.form, piece.form) not in self._pairs:
            found.append(("learner:new pair:with root" if ROOT in (previous, slot) else "learner:new pair", 1))
        if self._allomorphs.any_change:
            found += self._spelling(piece, slot, before, following)
        return [(name, SCALE * value) for name, value in found]

    def _root(self, form: str, following: str) -> list[tuple[str, float]]:
        morphs = self._morphs
        after_any = exp(morphs.transition(ROOT, following))
        after_like = self._after_letters.chance(
            form[-2:], following, self._after_letter.chance(form[-1], following, after_any)
        )
        found = [("learner:root's end", log(after_like / after_any))]
        if form not in morphs.forms:
            found += [
                ("learner:new root", len(form) / 3),
                ("learner:new root's skeleton", self._phonotactics.of_root(form)),
            ]
        elif form in morphs.roots:
            after_this = self._after_root.chance(form, following, after_like)
            # This tells a root's word class, which decides much in one language and little in another.
            found.append(("learner:root's suffix", _FREE * log(after_this / after_like)))
        if form in morphs.stems:
            found.append(("learner:dictionary root", _FREE))
        return found

    def _spelling(self, piece: Piece, slot: str, before: Piece, following: str) -> list[tuple[str, float]]:
        form, spelling = piece.form, piece.spelling
        chance, rule = self._allomorphs.chance(form, spelling), change(form, spelling)
        found = [("learner:spelling", log(chance))]
        for name, context in zip(_CHANGES, _change_contexts(piece, before, following), strict=True):
            found.append((name, log(self._changes[name].chance(context, rule, chance) / chance)))
        if as_morph := self._spellings.get(spelling):
            found.append(
                ("learner:stands for", log((self._allomorphs.counts.get((form, spelling), 0) + 0.2) / (as_morph + 1)))
            )
        if rule[1] or rule[2]:
            name = f"learner:change:{rule[0]} {rule[1]} {rule[2]}"
            found += [(f"{name} {slot == ROOT}", _FREE), (f"{name} {following}", _FREE)]
            if form not in self._morphs.forms:
                found.append(("learner:changed new root", 1))
        return found


def _change_contexts(piece: Piece, before: Piece, following: str) -> tuple[Hashable, ...]:
    """What may bring on a change in a morph, in the order of `_CHANGES`."""
    form, letter = piece.form, before.spelling[-1:]
    return (form[-1], following), (letter, form[0]), (letter, form), (change(before.form, before.spelling), form)
