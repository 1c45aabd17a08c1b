"""What the gold teaches: its stems, its runs of suffixes, and how words that begin or end alike were cut."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from annotation.engines.statistics.counts import WittenBell
from annotation.engines.stem_suffix.sounds import Sounds
from annotation.engines.stem_suffix.suffixes import WORD_END, AffixTables
from lexicon.analysis import Analysis

_MAX_ENDING_LENGTH = 12
_STEM_CONTEXT = 4
_NEIGHBOURS = 3
_UNSEEN = 1e-3

Event = tuple[Sequence[str], Hashable]  # contexts, the widest first, and what was seen in them


class GoldCut(NamedTuple):
    """A gold word in letters. `surface` is its stem as the word spells it, or empty if the morphs do not line up."""

    word: str
    prefixes: tuple[str, ...]
    stem: str
    forms: tuple[str, ...]
    surface: str

    @property
    def rest(self) -> str:
        return self.word[len(self.surface) :]

    @property
    def first_suffix(self) -> str:
        return self.forms[0] if self.forms else WORD_END


def gold_cut(grammar: AffixTables, text: str, analysis: Analysis, root: str = "") -> GoldCut:
    """With no root given, the stem is the first morph that is not a prefix: al, in al-ghan."""
    read = grammar.alphabet.read
    word, morphs = read(text), [read(segment.joined()) for segment in analysis.segments]
    centre = analysis.root_index(root)
    # A root that nobody typed is only the longest morph, which may be a suffix: idighan, in ash-idighan.
    is_suffix = centre > 0 and morphs[centre] in grammar.suffixes and morphs[centre - 1] not in grammar.prefixes
    if not root or is_suffix:
        centre = int(len(morphs) > 1 and morphs[0] in grammar.prefixes and morphs[1] not in grammar.suffixes)
    prefixes, forms = tuple(morphs[:centre]), tuple(morphs[centre + 1 :])
    start, end = len("".join(prefixes)), _start_of_suffixes(grammar.sounds, word, forms)
    surface = word[start:end] if word.startswith("".join(prefixes)) else ""
    return GoldCut(word, prefixes, morphs[centre], forms, surface)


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


def _counted(events: Iterable[Event]) -> WittenBell:
    return WittenBell([(context, outcome) for contexts, outcome in events for context in contexts], smoothing=2)


def log_chance(chances: WittenBell, contexts: Sequence[str], outcome: Hashable) -> float:
    return math.log(chances.narrowed(contexts, outcome, _UNSEEN) + 1e-6)


def endings(letters: str, longest: int = _MAX_ENDING_LENGTH) -> list[str]:
    return [letters[len(letters) - size :] for size in range(min(longest, len(letters)) + 1)]


class Memory:
    def __init__(self, grammar: AffixTables, cuts: Sequence[GoldCut]) -> None:
        self.cuts = sorted(set(cuts))
        self._words = [cut.word for cut in self.cuts]
        self.stems = Counter(cut.stem for cut in self.cuts)
        self.chains = Counter(cut.forms for cut in self.cuts if cut.forms)
        self.prefixes = {prefix for cut in self.cuts for prefix in cut.prefixes}
        self.cut_words = {cut.word for cut in self.cuts if cut.forms}
        self.first_suffixes: dict[str, Counter[str]] = defaultdict(Counter)
        self.variants: dict[str, list[str]] = {}
        self.joints = Counter((cut.stem[-1], cut.forms[0]) for cut in self.cuts if cut.forms and cut.stem)
        self.cut_shares = _cut_shares(grammar, self.cuts)
        plain = [(cut, restored(cut.surface, cut.stem)) for cut in self.cuts if cut.surface and not cut.prefixes]
        self.stem_by_ending = _counted((endings(cut.word), (change, len(cut.rest))) for cut, change in plain)
        self.first_suffix = _counted((endings(cut.stem, _STEM_CONTEXT), cut.first_suffix) for cut in self.cuts)
        self.stem_letters = _counted(event for stem in self.stems for event in _letter_contexts(stem))
        for cut in self.cuts:
            self.first_suffixes[cut.stem][cut.first_suffix] += 1
        for cut, change in plain:
            if change and cut.stem not in dict(grammar.sounds.recover(cut.surface, cut.rest, starts_word=True)):
                known = self.variants.setdefault(cut.surface, [])
                if cut.stem not in known:
                    known.append(cut.stem)

    def spelling_chance(self, stem: str) -> float:
        """How much the letters look like a stem's, as a log chance."""
        return sum(log_chance(self.stem_letters, contexts, letter) for contexts, letter in _letter_contexts(stem))

    def neighbours(self, word: str) -> list[tuple[int, GoldCut]]:
        """The gold words that begin most like this one, with the number of letters that they share with it."""
        at = bisect_left(self._words, word)
        near = self.cuts[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]
        return [(_shared(word, cut.word), cut) for cut in near if cut.surface]


def _cut_shares(grammar: AffixTables, cuts: Sequence[GoldCut]) -> dict[str, float]:
    """For each derivational slot, how far this gold cuts its suffixes off: yaz-ma-ghan, as against yazma-ghan."""
    forms: dict[str, list[str]] = defaultdict(list)
    for form, senses in grammar.suffixes.items():
        if all(each.slot.makes for each in senses):
            for slot in {each.slot.name for each in senses}:
                forms[slot].append(form)
    shares, used = {}, Counter(form for cut in cuts for form in cut.forms)
    for slot, own in forms.items():
        # One word alone may be a slip.
        if (cut_off := sum(used[form] for form in own)) > 1:
            kept = sum(cut.stem.endswith(tuple(own)) for cut in cuts)
            shares[slot] = (cut_off - 1) / (cut_off + kept + 1)
    return shares


def _letter_contexts(stem: str) -> list[tuple[list[str], str]]:
    padded = f"^{stem}$"
    return [(endings(padded[:at], _STEM_CONTEXT - 1), padded[at]) for at in range(1, len(padded))]


def _shared(one: str, other: str) -> int:
    return next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
