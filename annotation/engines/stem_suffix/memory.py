"""What the gold teaches: its stems, its runs of suffixes, and how words that begin or end alike were cut."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from annotation.engines.stem_suffix.sounds import Sounds
from annotation.engines.stem_suffix.suffixes import WORD_END, Grammar
from lexicon.notation import Analysis

_LONGEST_ENDING = 12
_STEM_CONTEXT = 4
_NEIGHBOURS = 3
_UNSEEN = 1e-3


class Cut(NamedTuple):
    """A gold word in letters. `surface` is its stem as the word spells it, or empty if the morphs do not line up."""

    word: str
    prefixes: tuple[str, ...]
    stem: str
    forms: tuple[str, ...]
    surface: str


def cut_of(grammar: Grammar, text: str, analysis: Analysis, root: str = "") -> Cut:
    """With no root given, the stem is the first morph that is not a prefix: al, in al-ghan."""
    read = grammar.alphabet.read
    word, morphs = read(text), [read(segment.joined()) for segment in analysis.segments]
    if root:
        centre = analysis.root_index(root)
    else:
        centre = int(len(morphs) > 1 and morphs[0] in grammar.prefixes and morphs[1] not in grammar.suffixes)
    prefixes, forms = tuple(morphs[:centre]), tuple(morphs[centre + 1 :])
    start, end = len("".join(prefixes)), _start_of_suffixes(grammar.sounds, word, forms)
    surface = word[start:end] if word.startswith("".join(prefixes)) else ""
    return Cut(word, prefixes, morphs[centre], forms, surface)


def _start_of_suffixes(sounds: Sounds, word: str, forms: Sequence[str]) -> int:
    end = len(word)
    for form in reversed(forms):
        for start in (end - len(form), end - len(form) + 1):
            if 0 < start < end and form in dict(sounds.recover(word[start:end], word[end:], starts_word=False)):
                end = start
                break
        else:
            return 0
    return end


def restored(surface: str, stem: str) -> str:
    """The letter that the stem has and its surface lacks, or `?` if they differ in some other way."""
    if surface == stem:
        return ""
    changed = [new for old, new in zip(surface, stem, strict=False) if old != new]
    return changed[0] if len(changed) == 1 and len(surface) == len(stem) else "?"


class Backoff:
    """The chance of an outcome after ever longer contexts, with Witten-Bell smoothing."""

    def __init__(self) -> None:
        self._counts: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
        self._totals: dict[Hashable, int] = defaultdict(int)

    def add(self, contexts: Sequence[Hashable], outcome: Hashable) -> None:
        for context in contexts:
            counts = self._counts[context]
            counts[outcome] = counts.get(outcome, 0) + 1
            self._totals[context] += 1

    def log_chance(self, contexts: Sequence[Hashable], outcome: Hashable) -> float:
        chance = _UNSEEN
        for context in contexts:
            counts = self._counts.get(context)
            if not counts:
                break
            spare = 2 * len(counts)
            chance = (counts.get(outcome, 0) + spare * chance) / (self._totals[context] + spare)
        return math.log(chance + 1e-6)


def endings(letters: str, longest: int = _LONGEST_ENDING) -> list[str]:
    return [letters[len(letters) - size :] for size in range(min(longest, len(letters)) + 1)]


class Memory:
    def __init__(self, grammar: Grammar, cuts: Sequence[Cut]) -> None:
        self.cuts = sorted(set(cuts))
        self._words = [cut.word for cut in self.cuts]
        self.stems = Counter(cut.stem for cut in self.cuts)
        self.chains = Counter(cut.forms for cut in self.cuts if cut.forms)
        self.prefixes = {prefix for cut in self.cuts for prefix in cut.prefixes}
        self.cut_words = {cut.word for cut in self.cuts if cut.forms}
        self.first_suffixes: dict[str, Counter[str]] = defaultdict(Counter)
        self.variants: dict[str, list[str]] = {}
        self.joints = Counter((cut.stem[-1], cut.forms[0]) for cut in self.cuts if cut.forms and cut.stem)
        self.by_ending, self.stem_by_ending = Backoff(), Backoff()
        self.first_suffix, self.next_suffix, self.stem_letters = Backoff(), Backoff(), Backoff()
        for cut in self.cuts:
            self._learn(grammar.sounds, cut)
        for stem in self.stems:
            for contexts, letter in _letter_contexts(stem):
                self.stem_letters.add(contexts, letter)

    def _learn(self, sounds: Sounds, cut: Cut) -> None:
        first = cut.forms[0] if cut.forms else WORD_END
        self.first_suffixes[cut.stem][first] += 1
        self.first_suffix.add(endings(cut.stem, _STEM_CONTEXT), first)
        for before, form in pairwise((*cut.forms, WORD_END)):
            self.next_suffix.add(("", before), form)
        if not cut.surface or cut.prefixes:
            return
        rest = cut.word[len(cut.surface) :]
        contexts, change = endings(cut.word), restored(cut.surface, cut.stem)
        self.by_ending.add(contexts, (change, cut.forms))
        self.stem_by_ending.add(contexts, (change, len(rest)))
        if change and cut.stem not in dict(sounds.recover(cut.surface, rest, starts_word=True)):
            known = self.variants.setdefault(cut.surface, [])
            if cut.stem not in known:
                known.append(cut.stem)

    def spelling_chance(self, stem: str) -> float:
        """How much the letters look like a stem's, as a log chance."""
        return sum(self.stem_letters.log_chance(contexts, letter) for contexts, letter in _letter_contexts(stem))

    def neighbours(self, word: str) -> list[tuple[int, Cut]]:
        """The gold words that begin most like this one, with the number of letters that they share with it."""
        at = bisect_left(self._words, word)
        near = self.cuts[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]
        return [(_shared(word, cut.word), cut) for cut in near if cut.surface]


def _letter_contexts(stem: str) -> list[tuple[list[str], str]]:
    padded = f"^{stem}$"
    return [(endings(padded[:at], _STEM_CONTEXT - 1), padded[at]) for at in range(1, len(padded))]


def _shared(one: str, other: str) -> int:
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
