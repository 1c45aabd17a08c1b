"""The gold words that a sketch is read from, and the figures that count them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from hashlib import blake2s
from typing import TypeVar

from lexicon.analysis import GlossedWord, Kind, Morph

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


@dataclass(frozen=True, eq=False)
class GoldWord:
    """One analysis of one entry. *desan* as `adis-an`, glossed so in three places, has `tokens=3`."""

    entry_id: int
    word: GlossedWord
    stem_class: str = ""  # its root's part of speech
    tokens: int = 0
    attestation_ids: tuple[int, ...] = ()


@dataclass(frozen=True)
class Figure:
    """A count, with the words behind it. `key` finds it again in another reading of the gold."""

    key: str
    words: tuple[GoldWord, ...]

    @property
    def tokens(self) -> int:
        return sum(each.tokens for each in self.words)

    @property
    def example(self) -> GoldWord:
        """The plainest: all glossed, of few morphs, and common."""

        def plainness(each: GoldWord) -> tuple[object, ...]:
            morphs = each.word.morphs
            return not all(morph.gloss for morph in morphs), len(morphs), -each.tokens, each.word.word

        return min(self.words, key=plainness)


class Figures(dict[str, Figure]):
    """All of a sketch's figures by their keys, so that the concordance lists just the words that one has counted."""

    def count(self, words: Iterable[GoldWord], *about: object) -> Figure:
        key = blake2s(repr(about).encode(), digest_size=6).hexdigest()
        self[key] = Figure(key, tuple(dict.fromkeys(words)))
        return self[key]


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The largest group comes first."""
    groups: dict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


# An affix or clitic is its kind and its gloss, so that -ka and -a, both LOC, are one. With no gloss, it is its form.
AffixKey = tuple[Kind, str, str]


def affix_key(morph: Morph) -> AffixKey:
    return morph.kind, morph.gloss, "" if morph.gloss else morph.form.lower()
