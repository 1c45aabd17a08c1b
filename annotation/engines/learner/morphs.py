"""The morphs of the gold, and the order in which they come.

A word is read as prefixes, one root, and suffixes. Each fills a *slot*: `ka-` for a prefix, `-an` for a suffix,
one slot for all roots, and one on each side for all reduplicants. The search has one on each side for new affixes too.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from annotation.engines.grammar import Pack
from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.roots import find_roots
from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED
from annotation.engines.statistics.ngrams import NgramModel
from lexicon.analysis import escape, unbound
from lexicon.spelling import fold

# No form holds a tab, so these cannot be mistaken for one.
EDGE, ROOT, COPY_BEFORE, COPY_AFTER = "\t", "\troot", "\tcopy-", "-\tcopy"
NEW_PREFIX, NEW_SUFFIX = "\tnew-", "-\tnew"
_DISCOUNT = 0.6


def copies_next(word: str, end: int, spelling: str) -> bool:
    return bool(spelling) and word.startswith(spelling, end)


def copies_previous(word: str, start: int, spelling: str) -> bool:
    return bool(spelling) and word.endswith(spelling, 0, start)


class Morphs:
    def __init__(self, examples: Sequence[Example], stems: frozenset[str], pack: Pack) -> None:
        """`stems` are the dictionary's. Each affix in the pack's table counts as seen once."""
        listed = [f"{escape(fold(form))}-" for form in pack.affixes("prefix")]
        listed += [f"-{escape(fold(form))}" for form in pack.affixes("suffix") + pack.affixes("clitic")]
        self.stems = stems
        self.forms = Counter(piece.form for example in examples for piece in example.pieces)
        self.rows = [tuple(slots_of(*pair)) for pair in zip(examples, find_roots(examples, self.forms), strict=True)]
        filled = [
            pair for each, row in zip(examples, self.rows, strict=True) for pair in zip(each.pieces, row, strict=True)
        ]
        self.roots = Counter(piece.form for piece, slot in filled if slot == ROOT)
        self.infixes = Counter((piece.infix, piece.offset) for piece, _ in filled if piece.infix)
        self.infixes.update((fold(form), 1) for form in pack.affixes("infix"))
        self.silent = Counter((slot, piece) for piece, slot in filled if not piece.spelling and slot != ROOT)
        self.slots = Counter([*(slot for _, slot in filled), *listed])
        self.known = stems.union(self.forms, (unbound(slot) for slot in listed))
        self.size = len(examples)
        padded = [(EDGE, EDGE, *row, EDGE) for row in self.rows]
        triples = [triple for row in padded for triple in zip(row, row[1:], row[2:], strict=False)]
        self._after_two = WittenBell((((first, second), third) for first, second, third in triples), 2)
        self._after_one = WittenBell((triple[1:] for triple in triples), 2)
        self._after_side = WittenBell(
            [(is_before_root(first), second) for first, second in dict.fromkeys(each[1:] for each in triples)]
            + [(is_before_root(slot), slot) for slot in listed]
        )
        self.letter_model = NgramModel(self.forms, 3, 10)
        self._new_root = (1 + _DISCOUNT * len(self.roots)) / (self.size + 1)
        self._listed_share = (sum(root in stems for root in self.roots) + 1) / (len(self.roots) + 2) if stems else 0
        self._signs = self._usual_signs(examples)
        self.root_chance = lru_cache(MAX_CACHED)(self._root_chance)
        self.transition = lru_cache(MAX_CACHED)(self._transition)

    def _root_chance(self, form: str) -> float:
        new = (1 - self._listed_share) * math.exp(max(-200, self.letter_model.log_chance(form)))
        if form in self.stems:
            new += self._listed_share / len(self.stems)
        count = self.roots.get(form, 0)
        seen = count - _DISCOUNT if count else 0.1 if form in self.forms else 0
        return seen / (self.size + 1) + self._new_root * new

    def _transition(self, previous: str, slot: str) -> float:
        """The log chance that a slot comes next. That of an affix includes its letters."""
        new = 0.3 if slot in (ROOT, EDGE) else 0.7
        if slot not in (ROOT, EDGE, NEW_PREFIX, NEW_SUFFIX):
            new *= self.root_chance(unbound(slot))
        on_this_side = self._after_side.chance(is_before_root(previous), slot, new)
        return math.log(self._after_one.chance(previous, slot, on_this_side))

    def gain_from_triples(self, slots: tuple[str, ...]) -> float:
        """How much likelier, as a log, this order is when each slot is seen after two others."""
        gain = 0.0
        for first, second, third in zip((EDGE, *slots), slots, (*slots[1:], EDGE), strict=False):
            after_one = self.transition(second, third)
            gain += math.log(self._after_two.chance((first, second), third, math.exp(after_one))) - after_one
        return gain

    def infix_chance(self, piece: Piece) -> float:
        return (self.infixes[piece.infix, piece.offset] + 0.1) / (self.size + 1)

    def sign(self, left: str, right: str) -> str:
        """The sign that the gold usually writes between two slots."""
        return self._signs.get(left if is_before_root(left) else right, "-")

    def _usual_signs(self, examples: Sequence[Example]) -> dict[str, str]:
        votes = Counter(
            (left if is_before_root(left) else right, sign)
            for example, row in zip(examples, self.rows, strict=True)
            for (left, right), sign in zip(pairwise(row), example.signs, strict=True)
        )
        return {slot: sign for (slot, sign), _ in reversed(votes.most_common())}


def slots_of(example: Example, root: int) -> Iterator[str]:
    start = 0
    for index, piece in enumerate(example.pieces):
        end = start + len(piece.spelling) + len(piece.infix)
        if index == root:
            yield ROOT
        elif index < root:
            meant = len(piece.form) > 1 or example.signs[index] == "~"
            yield COPY_BEFORE if meant and copies_next(example.word, end, piece.spelling) else piece.form + "-"
        else:
            meant = len(piece.form) > 1 or example.signs[index - 1] == "~"
            yield COPY_AFTER if meant and copies_previous(example.word, start, piece.spelling) else "-" + piece.form
        start = end


def is_before_root(slot: str) -> bool:
    return slot == EDGE or (slot[-1] == "-" and slot[0] != "-")
