"""Deep roots: induced from a root's suffixed words (method 1), or guessed from other roots' (method 2)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

from annotation.engines.deep_roots.cuts import Affixes
from annotation.engines.deep_roots.sounds import Sounds


def revealed_by_stem(sounds: Sounds, root: str, body: str, suffix: str) -> str | None:
    """The deep root that the letters before a suffix show: des(an) shows that adis is ades.

    Only a suffix with one vowel leaves the root's last vowel standing, and the letters before that must be the root's.
    """
    own, seen = sounds.last_syllable(root), sounds.last_syllable(body)
    if not own.vowel or not seen.vowel or len(sounds.letters(seen.coda)) > max(1, len(sounds.letters(own.coda))):
        return None
    ending = seen.vowel if not own.coda and seen.ending in sounds.natural_glides else seen.ending
    deep = own.head + ending
    reduced = sounds.last_syllable(sounds.reduce_vowels(deep, suffix))
    if not reduced.vowel or not seen.head.endswith(reduced.head[-1:]):
        return None
    return deep


def revealed_by_word(sounds: Sounds, affixes: Affixes, root: str, word: str) -> str | None:
    """As `revealed_by_stem`, for a dictionary word, whose suffix nobody has marked."""
    offset = sounds.infix_offset(root)
    if word.endswith((root, *(root[:offset] + "".join(chain) + root[offset:] for chain in affixes.infixes))):
        return None
    # The longest suffix first, so that dsani is ds-ani, which shows nothing, and not dsan-i.
    for body, chain in sorted(affixes.bodies(word)[1:], key=lambda pair: len(pair[0])):
        suffix = "".join(chain)
        if deep := revealed_by_stem(sounds, root, body, suffix):
            return deep
        if sounds.syllables(suffix) > 1 and body.endswith(sounds.reduce_vowels(root, suffix)):
            return None
    return None


@dataclass(frozen=True)
class Induction:
    deep_roots: Mapping[str, Mapping[str, list[str]]]  # root → deep root → the words that show it; most words first
    mappings: Mapping[str, Mapping[str, list[str]]]  # ending → deep ending → the roots; most roots first

    @classmethod
    def of(cls, sounds: Sounds, evidence: Iterable[tuple[str, str, str]]) -> Self:
        """Count triples of root, deep root and word."""
        words: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for root, deep, word in sorted(set(evidence)):
            words[root][deep].append(word)
        deep_roots = {root: _commonest_first(found) for root, found in words.items()}
        roots: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for root, found in deep_roots.items():
            last_syllable = sounds.last_syllable(root)
            roots[last_syllable.ending][next(iter(found))[len(last_syllable.head) :]].append(root)
        return cls(deep_roots, {ending: _commonest_first(found) for ending, found in roots.items()})


def _commonest_first(groups: Mapping[str, list[str]]) -> dict[str, list[str]]:
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))
