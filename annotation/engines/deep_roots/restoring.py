"""Read the sound rules backwards: the roots that might be written as a stem before a suffix."""

import math
from collections import Counter, defaultdict
from functools import lru_cache

from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.induction import Induction
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.statistics.limits import MAX_CACHED

# The vowel that stays says more of the dropped one than the root's consonants do.
_WEIGHT_OF_VOWELS = 3


class Restorer:
    """*pmex(an)* is likelier to be *pemux* than *pumux*, since roots whose *u* turns *e* mostly drop an *e*."""

    def __init__(self, sounds: Sounds, habits: Habits, induction: Induction) -> None:
        self._sounds, self._habits = sounds, habits
        self._endings: dict[str, Counter[str]] = defaultdict(Counter)  # a deep root's ending → the roots' own
        # (a root's last vowel, and that vowel before a suffix) → the vowels that such roots drop
        self._dropped: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for root, deep_roots in induction.deep_roots.items():
            own, deep = sounds.last_syllable(root), sounds.last_syllable(next(iter(deep_roots)))
            self._endings[deep.ending][own.ending] += 1
            self._dropped[own.vowel, deep.vowel][sounds.last_syllable(own.head).vowel] += 1
        self._roots = lru_cache(MAX_CACHED)(self._list_roots)

    def roots(self, stem: str) -> dict[str, float]:
        """The likeliest first, each with the log odds of its dropped vowel against the commonest one."""
        return self._roots(stem)

    def _list_roots(self, stem: str) -> dict[str, float]:
        head, vowel, coda = self._sounds.last_syllable(stem)
        if not head or not vowel or self._sounds.syllables(head):
            return {}
        ending = self._ending_behind(vowel if vowel + coda in self._sounds.natural_glides else vowel + coda)
        dropped = self._dropped.get((self._sounds.last_syllable(ending).vowel, vowel), Counter())
        most = max(dropped.values(), default=0)
        *before, last = self._sounds.letters(head)
        odds = {
            "".join(before) + each + last + ending: math.log((dropped[each] + 1) / (most + 1))
            for each in sorted(self._sounds.vowels)
        }
        likeliest = sorted(odds, key=lambda root: -self._habits.of_root(root) - _WEIGHT_OF_VOWELS * odds[root])
        return {root: odds[root] for root in likeliest}

    def _ending_behind(self, written: str) -> str:
        """One root alone is too often a slip of the dictionary."""
        for ending, count in self._endings.get(written, Counter()).most_common(1):
            if count > 1:
                return ending
        return written
