"""Where a morph is spelt otherwise in a word than its analysis writes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from annotation.morphemes.sketch.evidence import Figure, Figures, GoldWord, grouped
from lexicon.analysis import ZERO, Kind, is_zero, unbound
from lexicon.spelling import fold, graphemes

# By whether a change reaches the morph's start, and its end.
_PLACES = {(True, True): "whole", (True, False): "start", (False, True): "end", (False, False): "inside"}


class Change(NamedTuple):
    """`ziru-a`, spelt *zira*, has `Change("u", "∅", in_root=True, place="end")`."""

    underlying: str
    surface: str
    in_root: bool
    place: str  # start, inside, end or whole


@dataclass(frozen=True)
class SoundChange:
    change: Change
    figure: Figure
    before: dict[str, Figure]  # by the letter that follows in the analysis; empty at the end of the word


def sound_changes_in(words: Sequence[GoldWord], figures: Figures, digraphs: Sequence[str] = ()) -> list[SoundChange]:
    """The commonest first."""
    seen = ((change, following, gold) for gold in words for change, following in _changes(gold, digraphs))
    found = []
    for change, uses in grouped(seen, lambda use: use[0]).items():
        before = {
            letter: figures.count((gold for *_, gold in alike), "change before", change, letter)
            for letter, alike in grouped(uses, lambda use: use[1]).items()
        }
        found.append(SoundChange(change, figures.count((gold for *_, gold in uses), "change", change), before))
    return sorted(found, key=lambda each: -len(each.figure.words))


def _changes(gold: GoldWord, digraphs: Sequence[str]) -> Iterator[tuple[Change, str]]:
    """Each with the letter that follows it. A copy is no change, whatever its analysis calls it."""
    morphs = [morph for morph in gold.word.morphs if not is_zero(morph.form)]
    for at, morph in enumerate(morphs):
        form = fold(unbound(morph.form))
        if morph.letters == form or morph.kind == Kind.REDUPLICANT:
            continue
        letters = graphemes(form, digraphs)
        later = "".join(fold(each.form) for each in morphs[at + 1 :] if each.kind != Kind.INFIX)
        following = [*letters, *graphemes(later, digraphs), ""]
        for start, end, surface in _differences(letters, graphemes(morph.letters, digraphs)):
            place = _PLACES[start == 0, end == len(letters)]
            underlying = "".join(letters[start:end])
            yield Change(underlying or ZERO, surface or ZERO, morph.kind == Kind.ROOT, place), following[end]


def _differences(form: Sequence[str], spelt: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """Each stretch of the form between two that are spelt as written, and its spelling."""
    start = spelt_start = 0
    for block in Levenshtein.editops(form, spelt).as_matching_blocks():
        if (block.a, block.b) != (start, spelt_start):
            yield start, block.a, "".join(spelt[spelt_start : block.b])
        start, spelt_start = block.a + block.size, block.b + block.size
