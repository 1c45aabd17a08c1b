"""Analogies between words: the same root, the same affixes, the same mistake, the same gloss."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from annotation.engines.base import Answer, Gold, Item, Step
from annotation.engines.lessons.base import MAX_CONFIDENCE, Analogies, Correction, as_corrected
from annotation.engines.lessons.glosses import GlossAnalogies
from annotation.engines.lessons.layouts import (
    AFTER,
    BEFORE,
    Layout,
    PlacedMorph,
    Side,
    in_case_of,
    layout_of,
    letters_of,
)
from annotation.engines.lessons.mends import Mend, Recut, mends_between
from annotation.engines.statistics.limits import MAX_CACHED
from lexicon.analysis import AFFIX_SIGN, Analysis, comparable, escape, root_key
from lexicon.messages import gettext_noop
from lexicon.spelling import fold, search_key

# A mend's chance is for / (for + against + doubt). Affixes that are cut anew are seldom a coincidence.
RECUT_DOUBT, SHIFT_DOUBT = 0.4, 1.5
ROOT_CHANCE, STRANGER_ROOT_CHANCE = 0.8, 0.6
# In a word of another family, a shorter run of letters is too often there by chance.
MIN_STEM_LENGTH = 4


class _Mended(NamedTuple):
    layout: Layout
    chance: float
    source: str  # the corrected word


class WordAnalogies(Analogies):
    def __init__(self, corrections: Sequence[Correction], gold: Sequence[Gold]) -> None:
        """Both are oldest first, and `gold` holds the corrections' too."""
        self._gold, self._glosses = gold, GlossAnalogies(corrections, gold)
        self._mends: dict[Mend, list[str]] = defaultdict(list)
        self._roots: dict[str, Correction] = {}
        for correction in corrections:
            for mend in _mends(correction):
                self._mends[mend].append(correction.gold.item.text)
            if _has_other_root(correction):
                self._roots[_decided(correction.gold).root.letters] = correction
        self._chances = lru_cache(MAX_CACHED)(self._chance)
        self._is_ambiguous = lru_cache(MAX_CACHED)(self._has_other_roots)

    def revise(self, item: Item, answers: Sequence[Answer]) -> list[Answer]:
        first = answers[0] if answers and answers[0].analysis else Answer(escape(item.text), item.text)
        if fold(item.text) not in self._decided_words and (mended := self._mended(item, first, answers)):
            answers = _led_by(self._answer(item, mended, answers), answers)
        return [self._glosses.revise(item, answers[0]), *answers[1:]] if answers else []

    def clues(self, correction: Correction) -> set[str]:
        found = {mend.clue for mend in _mends(correction)} | self._glosses.clues(correction)
        return {re.escape(search_key(clue)) for clue in (*found, _decided(correction.gold).root.letters)} - {""}

    def describe(self, correction: Correction, briefly: bool) -> list[Step]:
        steps = [mend.step() for mend in _mends(correction)]
        if _has_other_root(correction) and not briefly:
            root = _decided(correction.gold).root
            is_plain = root.letters == Analysis.parse(root.printed).joined()
            found = _form(_decided(correction.gold)) if is_plain else f"{root.printed} → {root.letters}"
            steps.insert(0, Step(gettext_noop("a root") if is_plain else gettext_noop("a form of a root"), found))
        return steps + self._glosses.describe(correction)

    @cached_property
    def _decided_words(self) -> set[str]:
        return {fold(each.item.text) for each in self._gold}

    @cached_property
    def _layouts(self) -> list[Layout]:
        return [_decided(each) for each in self._gold]

    @cached_property
    def _known_sides(self) -> dict[tuple[int, str], Side]:
        """How the gold cuts a run of letters beside the root, and each part of such a run."""
        counts = Counter(
            (side, stretches[start:end])
            for layout in self._layouts
            for side, stretches in enumerate(layout.sides)
            for start in range(len(stretches))
            for end in range(start + 1, len(stretches) + 1)
        )
        return {(side, letters_of(run, side)): run for (side, run), _ in reversed(counts.most_common())}

    def _chance(self, mend: Mend) -> float:
        against = sum(mend.apply(layout) is not None for layout in self._layouts)
        doubt = RECUT_DOUBT if isinstance(mend, Recut) else SHIFT_DOUBT / max(1, len(mend.clue))
        return len(self._mends[mend]) / (len(self._mends[mend]) + against + doubt)

    def _has_other_roots(self, letters: str) -> bool:
        """Whether some gold word holds these letters and has another root."""
        form = _form(_decided(self._roots[letters].gold))
        return any(
            letters in fold(each.item.text) and _form(layout) != form
            for each, layout in zip(self._gold, self._layouts, strict=True)
        )

    def _mended(self, item: Item, first: Answer, answers: Sequence[Answer]) -> _Mended | None:
        proposed = layout_of(item.text, first.analysis, first.root)
        found = self._with_root(item, first, proposed, answers)
        root_is_settled = found or _form(proposed) in (root_key(item.root), *self._decided_roots)
        word = fold(item.text)
        for mend, sources in reversed(self._mends.items()):
            is_recut = isinstance(mend, Recut)
            if mend.clue not in word or (root_is_settled and not is_recut):
                continue
            layout = mend.apply(found.layout if found else proposed)
            if layout and self._chances(mend) > (0.5 if is_recut else max(0.5, first.confidence)):
                found = found._replace(layout=layout) if found else _Mended(layout, self._chances(mend), sources[-1])
        return found if found and str(found.layout) != str(proposed) else None

    @cached_property
    def _decided_roots(self) -> set[str]:
        return set(map(_form, self._layouts))

    def _with_root(self, item: Item, first: Answer, proposed: Layout, answers: Sequence[Answer]) -> _Mended | None:
        """The word with a root that a correction has shown, the longest first."""
        word, family = fold(item.text), root_key(item.root)
        for letters in sorted((each for each in self._roots if each and each in word), key=len, reverse=True):
            correction = self._roots[letters]
            decided, source = _decided(correction.gold), correction.gold.item
            if _form(decided) == _form(proposed):
                return None
            if family:
                is_sister = family in (root_key(source.root), _form(decided))
            else:
                is_sister = not source.root and _form(proposed) == root_key(correction.shown.root)
            is_likely = (
                not family
                and any(len(stem) >= MIN_STEM_LENGTH and stem in word for stem in decided.stems())
                and first.confidence < ROOT_CHANCE
                and not self._is_ambiguous(letters)
            )
            if is_sister or is_likely:
                listed = (layout_of(item.text, each.analysis, each.root) for each in answers if each.analysis)
                layout = next((each for each in listed if _form(each) == _form(decided)), None)
                chance = ROOT_CHANCE if is_sister else STRANGER_ROOT_CHANCE
                return _Mended(layout or self._around(word, decided.root, proposed), chance, source.text)
        return None

    def _around(self, word: str, root: PlacedMorph, proposed: Layout) -> Layout:
        before, _, after = word.partition(root.letters)
        return Layout(root, (self._side(before, BEFORE, proposed), self._side(after, AFTER, proposed)))

    def _side(self, letters: str, side: int, proposed: Layout) -> Side:
        """As the gold cuts these letters; else outer and inner affixes that are known, and what is left as one more."""
        letters = letters.strip(AFFIX_SIGN)  # A hyphen of the spelling, as in nag-imbento, is the boundary itself.
        if not letters or (side, letters) in self._known_sides:
            return self._known_sides.get((side, letters), ())
        for outer in self._outer_affixes(letters, side, proposed):
            own = letters_of(outer, side)
            if own and (letters.startswith(own) if side == BEFORE else letters.endswith(own)):
                left = letters.removeprefix(own) if side == BEFORE else letters.removesuffix(own)
                return self._side(left, side, proposed.with_side(side, ())) + outer
        for size in range(len(letters) - 1, 1, -1):
            own, left = (letters[-size:], letters[:-size]) if side == BEFORE else (letters[:size], letters[size:])
            if inner := self._known_sides.get((side, own)):
                return inner + self._side(left, side, proposed.with_side(side, ()))
        return (PlacedMorph(letters, escape(letters)),) if letters.strip() else ()

    def _outer_affixes(self, letters: str, side: int, proposed: Layout) -> Iterator[Side]:
        yield from (proposed.sides[side][start:] for start in range(len(proposed.sides[side])))
        for size in range(len(letters) - 1, 1, -1):
            yield self._known_sides.get((side, letters[:size] if side == BEFORE else letters[-size:]), ())

    def _answer(self, item: Item, mended: _Mended, answers: Sequence[Answer]) -> Answer:
        analysis, root = str(mended.layout), _form(mended.layout)
        why, confidence = as_corrected(mended.source), min(mended.chance, MAX_CONFIDENCE)
        for each in answers:
            if fold(each.analysis) == analysis:
                return replace(each, confidence=confidence, derivation=(why, *each.derivation))
        glosses = self._glosses.line(item, analysis, root, answers)
        return Answer(in_case_of(item.text, analysis), root, confidence, (why,), glosses)


def _decided(gold: Gold) -> Layout:
    return layout_of(gold.item.text, gold.analysis, gold.root or gold.item.root)


def _shown(correction: Correction) -> Layout:
    text, shown = correction.gold.item.text, correction.shown
    return layout_of(text, shown.analysis or escape(text), shown.root)


def _form(layout: Layout) -> str:
    form = layout.root.printed
    return form if form.isalpha() else Analysis.parse(form).root()


def _mends(correction: Correction) -> list[Mend]:
    return list(mends_between(_shown(correction), _decided(correction.gold)))


def _has_other_root(correction: Correction) -> bool:
    return _form(_shown(correction)) != _form(_decided(correction.gold))


def _led_by(first: Answer, answers: Sequence[Answer]) -> list[Answer]:
    others = [each for each in answers if each.analysis and comparable(each.analysis) != comparable(first.analysis)]
    return [first, *(replace(each, confidence=each.confidence * (1 - first.confidence)) for each in others)]
