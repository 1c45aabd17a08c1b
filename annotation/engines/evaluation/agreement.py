"""How far people agree: on whole analyses, and on each place where a boundary or a mark could stand."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

import regex

from lexicon.analysis import Analysis, cuts
from lexicon.marks import parse_marks
from lexicon.spelling import fold, graphemes, normal

_SYLLABLE = regex.compile(r"\p{Han}|(?:(?!\p{Han})[\p{L}\p{M}·])+\d?")


@dataclass(frozen=True)
class Coding:
    """What one person holds of one entry: the analyses, and a value for each place.

    `m-adis` for *madis* has a boundary in the first of its four gaps: ({True}, {False}, {False}, {False}).
    """

    answer: frozenset[str]
    places: tuple[Hashable, ...]


@dataclass(frozen=True)
class Agreement:
    """A coefficient is None where it is undefined, as when every place got the same value."""

    entries: int
    places: int
    exact: float | None
    kappa: float | None
    alpha: float | None


def cohens_kappa(pairs: Sequence[Sequence[Hashable]]) -> float | None:
    total = len(pairs)
    first, second = Counter(pair[0] for pair in pairs), Counter(pair[1] for pair in pairs)
    by_chance = sum(count * second[value] for value, count in first.items())
    if by_chance == total**2:
        return None
    return (total * sum(one == other for one, other in pairs) - by_chance) / (total**2 - by_chance)


def krippendorffs_alpha(units: Iterable[Sequence[Hashable]]) -> float | None:
    """For nominal values. A unit holds the values of those who judged it, however many they were."""
    totals: Counter[Hashable] = Counter()
    observed = 0.0
    for unit, times in Counter(map(tuple, units)).items():
        if len(unit) > 1:
            counts = Counter(unit)
            totals.update({value: count * times for value, count in counts.items()})
            observed += times * _unlike_pairs(counts) / (len(unit) - 1)
    expected = _unlike_pairs(totals)
    return 1 - (totals.total() - 1) * observed / expected if expected else None


def _unlike_pairs(counts: Counter[Hashable]) -> int:
    return counts.total() ** 2 - sum(count**2 for count in counts.values())


def agreement(entries: Sequence[Sequence[Coding]]) -> Agreement:
    """Each entry holds two codings or more. κ is for a pair: give its two people in the same order throughout."""
    units = [unit for codings in entries for unit in zip(*(each.places for each in codings), strict=True)]
    matches = sum(len({each.answer for each in codings}) == 1 for codings in entries)
    kappa = cohens_kappa(units) if all(len(codings) == 2 for codings in entries) else None
    return Agreement(
        len(entries), len(units), matches / len(entries) if entries else None, kappa, krippendorffs_alpha(units)
    )


def boundaries(word: str, analysis: str) -> list[bool]:
    """For each gap between two letters of the word, whether a morph ends there.

    Analyses show underlying morphs (`adis-an` for *desan*), so their letters are first aligned with the word's.
    """
    places = cuts(word, Analysis.parse(analysis))
    return [gap in places for gap in accumulate(map(len, graphemes(fold(word))[:-1]))]


def syllable_marks(text: str, marked: str) -> list[tuple[str, str]]:
    """Each syllable of the text, with its mark or with nothing."""
    marks = parse_marks(marked, text)
    return [
        (found[0], "".join(marks.get(offset + 1, "") for offset in range(*found.span())))
        for found in _SYLLABLE.finditer(normal(text))
    ]


def coding(text: str, analyses: Sequence[str], has_morphs: bool) -> Coding:
    """Where a person holds several analyses, a place's value is the set of what they give it."""
    rows = [
        boundaries(text, each) if has_morphs else [mark for _, mark in syllable_marks(text, each)] for each in analyses
    ]
    return Coding(frozenset(map(fold, analyses)), tuple(frozenset(values) for values in zip(*rows, strict=True)))
