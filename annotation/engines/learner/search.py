"""List a word's likeliest parses, in a lattice of known morphs, their allomorphs, and new morphs."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel, Levenshtein

from annotation.engines.learner.alignment import Example, Piece
from annotation.engines.learner.allomorphs import Allomorphs
from annotation.engines.learner.morphs import (
    COPY_AFTER,
    COPY_BEFORE,
    EDGE,
    NEW_PREFIX,
    NEW_SUFFIX,
    ROOT,
    Morphs,
    copies_next,
    copies_previous,
    is_before_root,
    slots_of,
)
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.analysis import escape

# The weight of the morphs' log chance, against that of the boundaries.
MORPH_WEIGHT = 0.7
_MAX_ROOTS = 4
_MAX_SILENT = 6
# Of a morph being spelled as it is here; below this it is not tried.
_MIN_CHANCE, _MIN_CHANCE_IF_NEW = 0.0005, 0.01
# For each letter by which the spelling differs from the root that the entry gives.
# A letter too many counts twice, since it is more likely an affix.
_ROOT_EDIT_COST = 2.5


class SearchBounds(NamedTuple):
    parses: int
    margin: float  # how far below the best a parse may score
    doubt: float  # how far, in log odds, a morph's edges may go against the boundary model
    other_roots: bool  # whether to look for them when the entry gives its own


class LatticePath(NamedTuple):
    score: float
    pieces: tuple[Piece, ...]
    slots: tuple[str, ...]


# A way to read some letters: its score apart from its place in the order, its slot, and its piece.
Option = tuple[float, str, Piece]
# An option in a word, filed under its end and slot: its score, that of the best way to it, its piece and its start.
Arc = tuple[float, float, Piece, int]


class Search:
    """The lattice has a node at each position of the word, and an arc for each way to read the letters between two.

    For *bakers*, 0-3 is the root bake spelled bak, 0-5 the new root baker, 3-5 the suffix -er, and 5-6 the suffix -s.
    A parse is a path with one root on it: bake-er-s, or baker-s. It scores the odds of its boundaries, and the
    chances of each morph, of its spelling, and of its coming after the one before.
    """

    def __init__(self, morphs: Morphs, allomorphs: Allomorphs, bounds: SearchBounds) -> None:
        self._morphs, self._allomorphs, self._bounds = morphs, allomorphs, bounds
        self._any_options, self._known_affixes = (
            lru_cache(MAX_CACHED)(self._list_options),
            lru_cache(MAX_CACHED)(self._affix_options),
        )
        self._copies = [slot for slot in (COPY_BEFORE, COPY_AFTER) if slot in morphs.slots]
        self._silent: list[Option] = [
            (MORPH_WEIGHT * math.log(count / (morphs.slots[slot] + 1)), slot, piece)
            for (slot, piece), count in morphs.silent.most_common(_MAX_SILENT)
            if count > 1
        ]

    def parses(self, word: str, odds: Sequence[float], root: str = "") -> list[LatticePath]:
        """The best parses, each analysis once. `odds` are those of a boundary at each position."""
        transition = self._morphs.transition
        # For each position, the best score of a path that ends there in each slot: before the root, and from it on.
        before: list[dict[str, float]] = [{EDGE: 0.0}, *({} for _ in word)]
        after: list[dict[str, float]] = [{} for _ in before]
        arcs: list[dict[str, list[Arc]]] = [{} for _ in before]

        def extend(start: int, end: int, options: list[Option]) -> None:
            for score, slot, piece in options:
                is_suffix = slot[0] == "-"
                sources = (after if is_suffix else before)[start]
                reached = after if is_suffix or slot == ROOT else before
                if sources and (reached is after or end < len(word)):
                    score += odds[end] if end > start else 0
                    best = -math.inf
                    for last, so_far in sources.items():
                        if so_far > best and (total := so_far + MORPH_WEIGHT * transition(last, slot)) > best:
                            best = total
                    if score + best > reached[end].get(slot, -math.inf):
                        reached[end][slot] = score + best
                    arcs[end].setdefault(slot, []).append((score, best, piece, start))

        for start, ends in self._spans(odds):
            extend(start, start, self._silent)
            before[start], after[start] = self._beam(before[start]), self._beam(after[start])
            for end in ends:
                extend(start, end, self._options_at(word, start, end, root))
        return self._best_paths(before, after, arcs)

    def parse_of(
        self, word: str, odds: Sequence[float], pieces: tuple[Piece, ...], centre: int, root: str
    ) -> LatticePath:
        """Pieces that were found in another way, with the score that they would have here."""
        morphs, slots = self._morphs, []
        score, end = 0.0, 0
        for piece, slot in zip(pieces, slots_of(Example(word, pieces, "-" * len(pieces), centre), centre), strict=True):
            if slot != ROOT and slot not in morphs.slots:
                slot = NEW_PREFIX if is_before_root(slot) else NEW_SUFFIX
            chance = self._allomorphs.chance(piece.form, piece.spelling)
            if slot == ROOT and piece.form == escape(root):
                chance = 1
                score -= _ROOT_EDIT_COST * Levenshtein.distance(piece.spelling, root, weights=(1, 2, 1))
            elif slot in (ROOT, NEW_PREFIX, NEW_SUFFIX):
                chance *= morphs.root_chance(piece.form)
            if piece.infix:
                chance *= morphs.infix_chance(piece)
            end += len(piece.letters)
            score += MORPH_WEIGHT * math.log(chance) + (odds[end] if piece.spelling else 0)
            slots.append(slot)
        order = sum(morphs.transition(previous, slot) for previous, slot in pairwise([EDGE, *slots, EDGE]))
        return LatticePath(score + MORPH_WEIGHT * order, pieces, tuple(slots))

    def _beam(self, scores: dict[str, float]) -> dict[str, float]:
        floor = max(scores.values(), default=0) - self._bounds.margin
        return {slot: score for slot, score in scores.items() if score >= floor}

    def _best_paths(
        self, before: list[dict[str, float]], after: list[dict[str, float]], arcs: list[dict[str, list[Arc]]]
    ) -> list[LatticePath]:
        """A* from the word's end: the best way to finish each partial path is known exactly."""
        transition = self._morphs.transition
        found: dict[tuple[str, ...], LatticePath] = {}
        floor = -math.inf
        heap: list[tuple[float, float, int, tuple[Piece, ...], tuple[str, ...]]] = [(0, 0, len(arcs) - 1, (), (EDGE,))]
        for _ in range(60 * self._bounds.parses):
            if not heap or len(found) == self._bounds.parses:
                break
            cost, score, position, pieces, slots = heapq.heappop(heap)
            if pieces and floor == -math.inf:
                floor = -cost - self._bounds.margin
            if -cost < floor:
                break
            if position < 0:
                key = tuple([piece.printed for piece in pieces])
                found.setdefault(key, LatticePath(-cost, pieces, slots[:-1]))
                continue
            for slot, best in (before if ROOT in slots else after)[position].items():
                total = score + MORPH_WEIGHT * transition(slot, slots[0])
                if slot == EDGE:
                    heapq.heappush(heap, (-total, total, -1, pieces, slots))
                elif best + total >= floor:
                    for own, rest, piece, start in arcs[position][slot]:
                        if (bound := total + own + rest) >= floor and (
                            piece.spelling or not pieces or pieces[0].spelling
                        ):
                            heapq.heappush(heap, (-bound, total + own, start, (piece, *pieces), (slot, *slots)))
        return list(found.values())

    def _spans(self, odds: Sequence[float]) -> Iterator[tuple[int, list[int]]]:
        """Each position where a morph may start, with those where it may end."""
        doubt = self._bounds.doubt
        cuts = [position for position, value in enumerate(odds) if value > -doubt]
        passed = list(accumulate([value if value > 0 else 0 for value in odds]))
        for number, start in enumerate(cuts):
            spare = doubt + min(0, odds[start])
            yield (
                start,
                [
                    end
                    for end in cuts[number + 1 :]
                    if passed[end - 1] - passed[start] - min(0, odds[end]) <= spare or end - start == len(odds) - 1
                ],
            )

    def _options_at(self, word: str, start: int, end: int, root: str) -> list[Option]:
        letters = word[start:end]
        options = (self._known_affixes if root and not self._bounds.other_roots else self._any_options)(letters)
        if self._copies and word.count(letters[0]) > 1:
            options = options + [
                (0.0, slot, piece)
                for slot in self._copies
                for piece, score in self._bare(letters)
                if (
                    copies_next(word, end, piece.spelling)
                    if slot == COPY_BEFORE
                    else copies_previous(word, start, piece.spelling)
                )
            ]
        if root and Indel.normalized_similarity(letters, root) > 0.3:
            options = options + [
                (
                    score - _ROOT_EDIT_COST * Levenshtein.distance(piece.spelling, root, weights=(1, 2, 1)),
                    ROOT,
                    piece._replace(form=escape(root)),
                )
                for piece, score in self._bare(letters)
                if Indel.normalized_similarity(piece.spelling, root) >= 0.5 and (not piece.infix or root.isalpha())
            ]
        return options

    def _bare(self, letters: str) -> list[tuple[Piece, float]]:
        """The letters as they stand, and with each known infix taken out, each with the score of doing so."""
        found = [(Piece(letters, letters if letters.isalpha() else escape(letters)), 0.0)] if letters.strip() else []
        for infix, offset in self._morphs.infixes:
            if letters.startswith(infix, offset) and letters != infix and letters.isalpha():
                spelling = letters[:offset] + letters[offset + len(infix) :]
                piece = Piece(spelling, spelling, infix, offset)
                found.append((piece, MORPH_WEIGHT * math.log(self._morphs.infix_chance(piece))))
        return found

    def _affix_options(self, letters: str) -> list[Option]:
        """Known affixes, in the spellings that they are known in."""
        return [
            (
                score + MORPH_WEIGHT * math.log(self._allomorphs.chance(form, bare.spelling)),
                slot,
                bare._replace(form=form),
            )
            for bare, score in self._bare(letters)
            for form in self._allomorphs.seen_as(bare.spelling)
            for slot in (form + "-", "-" + form)
            if slot in self._morphs.slots and (not bare.infix or form.isalpha())
        ]

    def _list_options(self, letters: str) -> list[Option]:
        morphs = self._morphs
        roots: list[Option] = []
        affixes: list[Option] = []
        for bare, infix_score in self._bare(letters):
            for number, form in enumerate(self._allomorphs.forms(bare.spelling, morphs.known)):
                if bare.infix and not form.isalpha():
                    continue
                chance = self._allomorphs.chance(form, bare.spelling)
                if number and chance < (_MIN_CHANCE if form in morphs.known else _MIN_CHANCE_IF_NEW):
                    continue
                piece = bare if form == bare.form else Piece(bare.spelling, form, bare.infix, bare.offset)
                score = infix_score + MORPH_WEIGHT * math.log(chance)
                with_letters = score + MORPH_WEIGHT * math.log(morphs.root_chance(form))
                roots.append((with_letters, ROOT, piece))
                for slot, if_new in ((form + "-", NEW_PREFIX), ("-" + form, NEW_SUFFIX)):
                    if slot in morphs.slots:
                        affixes.append((score, slot, piece))
                    elif not number and not bare.infix:
                        affixes.append((with_letters, if_new, piece))
        roots.sort(reverse=True)
        return [each for each in roots[:_MAX_ROOTS] if each[0] > roots[0][0] - self._bounds.margin] + affixes
