"""A model of the word list, by which a root that nobody listed is known: other words have it too.

A word is made in two independent steps, and its likelihood is the product of theirs.

1. Its root is drawn from those of the other words, by their frequency, or else it is a new string of sounds.
2. Its labels are drawn one after the other, each by what follows the one before it in the other words.

The model is counted from one decomposition of each word, and those are chosen by the model. `choose_decompositions`
alternates the two (hard expectation maximisation).
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from annotation.engines.statistics.counts import WittenBell
from annotation.engines.statistics.limits import MAX_CACHED, MAX_WORD_LENGTH

ROUNDS = 4
EDGE = "#"
# The labels of a root. Its length bears on its endings, since verbs are short and loans are long.
ROOT_LENGTHS = ("one syllable", "two syllables", "more syllables")
# What is assumed where the list shows nothing: the chance of one sound, of one affix, and of an edge or a root.
_SOUND_CHANCE, _AFFIX_CHANCE, _EDGE_OR_ROOT_CHANCE = 0.04, 0.03, 0.3
# Those assumptions count as this many observations.
_PRIOR_COUNT = 20
# However short the list, this many roots are yet to be seen.
_UNSEEN_ROOTS = 200

IsListed = Callable[[str], bool]


class Decomposition(NamedTuple):
    """For mi-siŋ-gi: `Decomposition(roots=("mi",), labels=("one syllable", "PL", "GEN"))`. A compound has two roots."""

    roots: tuple[str, ...]
    labels: tuple[str, ...]


class WordList:
    """Words and roots are given by their sounds, so that both scripts count together."""

    def __init__(self, decompositions: Mapping[str, Decomposition]) -> None:
        self.decompositions = decompositions
        self._root_counts = Counter(root for each in decompositions.values() for root in each.roots)
        sound_pairs = [pair for root in self._root_counts for pair in _bigrams(root)]
        label_pairs = [pair for each in decompositions.values() for pair in _bigrams(each.labels)]
        self._next_sound = WittenBell(sound_pairs, least=_PRIOR_COUNT)
        self._next_label = WittenBell(label_pairs, least=_PRIOR_COUNT)
        self._chance_of_sounds = lru_cache(MAX_CACHED)(self._multiply_sounds)

    def other_words_with(self, root: str, word: str) -> int:
        """A word must not vouch for its own root."""
        own_uses = self.decompositions[word].roots.count(root) if word in self.decompositions else 0
        return self._root_counts[root] - own_uses

    def log_likelihood(self, word: str, decomposition: Decomposition, is_listed: IsListed) -> float:
        total = 0.0
        for root in decomposition.roots:
            times_seen = self.other_words_with(root, word) + (1 if is_listed(root) else 0)
            total += math.log(self._root_chance(root, times_seen))
        for previous, label in _bigrams(decomposition.labels):
            assumed = _EDGE_OR_ROOT_CHANCE if label == EDGE or label in ROOT_LENGTHS else _AFFIX_CHANCE
            total += math.log(self._next_label.chance(previous, label, assumed))
        return total

    def log_likelihood_as_new_root(self, word: str) -> float:
        """The baseline for any decomposition: a root that was never seen, and then the word's edge."""
        return math.log(self._root_chance(word, times_seen=0) * _EDGE_OR_ROOT_CHANCE**2)

    def _root_chance(self, root: str, times_seen: int) -> float:
        """The more different roots the list has, the likelier a new one is."""
        new_roots = len(self._root_counts) + _UNSEEN_ROOTS
        return (times_seen + new_roots * self._chance_of_sounds(root)) / (len(self.decompositions) + new_roots)

    def _multiply_sounds(self, root: str) -> float:
        return math.prod(
            self._next_sound.chance(previous, sound, _EDGE_OR_ROOT_CHANCE if sound == EDGE else _SOUND_CHANCE)
            for previous, sound in _bigrams(root[:MAX_WORD_LENGTH])
        )


def choose_decompositions(
    options: Mapping[str, Sequence[tuple[Decomposition, float]]], is_listed: IsListed
) -> dict[str, int]:
    """For each word, the index of its best option. An option is a decomposition with the grammar's score for it."""
    chosen: dict[str, int] = {}
    for _ in range(ROUNDS):
        model = WordList({word: options[word][index][0] for word, index in chosen.items()})
        for word, own in options.items():
            scores = [by_grammar + model.log_likelihood(word, each, is_listed) for each, by_grammar in own]
            chosen[word] = scores.index(max(scores))
    return chosen


def _bigrams(symbols: Iterable[str]) -> Iterable[tuple[str, str]]:
    return pairwise([EDGE, *symbols, EDGE])
