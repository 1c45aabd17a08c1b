"""Roots for a word that is given none: known ones, those that its sister words show, and new ones."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from annotation.engines.base import Features
from annotation.engines.deep_roots.cuts import Affixes, Cut
from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.prefixes import Divider
from annotation.engines.deep_roots.restoring import Restorer
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.deep_roots.stems import NOT_REDUCED
from annotation.engines.statistics.limits import MAX_CACHED, MAX_WORD_LENGTH

MIN_NEW_ROOT = 3
# Taken from the models' log probabilities, so that an ordinary root in an ordinary frame costs nothing.
_USUAL_ROOT, _USUAL_FRAME = -11.0, -4.0
# They are divided by this too, so that a little gold moves their weights little.
_DAMPING = 2
# A new root and its frame are not listed this far below the best. One that other words show gets more room.
_BEAM, _WIDE_BEAM = 6.0, 9.0
_RESTORED = 2
_TELLING = 1.0  # a word shows a stem if that makes it likelier
# Rough chances that a word has no affix, that its root is new, and that its root is one particular known root.
_WHOLE, _NEW, _KNOWN = 0.5, 0.3, 0.001
_MIN_CHANCE = 1e-100  # that of a long word of strange letters would round to 0
_IN_OTHER_WORDS = "root: in other words"

# stem → word → how many times likelier the word would be if the stem were a known root
Sisters = dict[str, dict[str, float]]


class NewRoot(NamedTuple):
    root: str
    cut: Cut
    log_probability: float
    features: Features


class Guesser:
    """Holds what no gold changes, so that every fold shares it."""

    def __init__(
        self,
        sounds: Sounds,
        affixes: Affixes,
        habits: Habits,
        restorer: Restorer,
        words: Iterable[str],
        named: Container[str],
    ) -> None:
        """`words` are those whose roots nobody has named, and `named` the roots that entries name."""
        self._sounds, self.habits = sounds, habits
        self._restorer, self._named = restorer, named
        self._divider, self._unsuffixed = Divider(sounds, affixes), Affixes(affixes.prefixes, affixes.infixes, ())
        # Words that share a stem end alike, so they are studied an ending at a time, when a stem is asked about.
        self._by_core: dict[str, list[str]] = defaultdict(list)
        for word in words if habits.known else ():
            if len(word) <= MAX_WORD_LENGTH and " " not in word and sounds.syllables(word) > 1:
                self._by_core[self._core(word)].append(word)
        self._stems_with = lru_cache(MAX_CACHED)(self._count_sisters)

    def sisters(self, stem: str, word: str) -> list[str]:
        """The other words that show this stem, the most telling first."""
        odds = self._odds_of_sisters(stem, word)
        return sorted((each for each in odds if odds[each] > _TELLING), key=lambda each: -odds[each])

    def frame_features(self, root: str, cut: Cut) -> Features:
        return {"frame model": (self.habits.of_frame(root, cut) - _USUAL_FRAME) / _DAMPING} if self.habits.known else {}

    def known_features(self, root: str, *, named: bool) -> Features:
        """A headword that no entry names as its root may well be a derived word, which its letters betray."""
        name = "root: letter model of a named one" if named else "root: letter model of a headword"
        return {name: (self.habits.of_root(root) - _USUAL_ROOT) / _DAMPING} if self.habits.known else {}

    def root_features(self, root: str, word: str, log_probability: float | None = None) -> Features:
        """For a root that is in neither the dictionary nor the gold."""
        if not self.habits.known:
            return {"root: letters of a new one": float(len(root))}
        features = {"root: letter model": ((log_probability or self.habits.of_root(root)) - _USUAL_ROOT) / _DAMPING}
        if support := sum(self._odds_of_sisters(root, word).values()):
            features[_IN_OTHER_WORDS] = math.log1p(support) / _DAMPING
        return features

    def new_roots(self, word: str, cuts: Sequence[Cut]) -> Iterator[NewRoot]:
        """Each cut's stem as it is written, and before a suffix also the roots that might be reduced to it."""
        if not self.habits.known:
            yield from (NewRoot(cut.stem, cut, 0, self.root_features(cut.stem, word)) for cut in cuts)
            return
        found = [each for cut in cuts for each in self._of_cut(word, cut)]
        scores = [each.log_probability + self.habits.of_frame(each.root, each.cut) for each in found]
        best = max(scores, default=0)
        for each, score in zip(found, scores, strict=True):
            if best - score <= (_WIDE_BEAM if _IN_OTHER_WORDS in each.features else _BEAM):
                yield each

    def _core(self, form: str) -> str:
        """From the last vowel but one: no prefix or infix of a longer word changes that."""
        head, vowel, coda = self._sounds.last_syllable(form)
        return self._sounds.last_syllable(head).ending + vowel + coda

    def _odds_of_sisters(self, stem: str, word: str) -> dict[str, float]:
        core = self._core(stem)
        if self._by_core.get(core, [word]) == [word]:
            return {}
        return {sister: odds for sister, odds in self._stems_with(core).get(stem, {}).items() if sister != word}

    @cached_property
    def _by_skeleton(self) -> dict[str, list[str]]:
        stems: dict[str, list[str]] = defaultdict(list)
        for core in self._by_core:
            for stem in self._stems_with(core):
                stems[self._sounds.skeleton(stem)].append(stem)
        return stems

    def _count_sisters(self, core: str) -> Sisters:
        """A word says little for a stem if it has a good analysis without it: mkela is m-kela, and hardly shows ela."""
        sisters: Sisters = defaultdict(dict)
        for word in self._by_core[core]:
            frames: dict[str, float] = defaultdict(float)
            for cut in self._unsuffixed.cuts(self._sounds, word):
                if cut.stem.endswith(core) and self._divider.divisions(cut.prefix, cut.stem):
                    frames[cut.stem] += _WHOLE if cut.stem == word else math.exp(self.habits.of_frame(cut.stem, cut))
            chance = sum(frame * self._chance_of_root(stem, word) for stem, frame in frames.items())
            for stem, frame in frames.items():
                sisters[stem][word] = frame * _KNOWN / max(chance, _MIN_CHANCE)
        return sisters

    def _chance_of_root(self, stem: str, word: str) -> float:
        return _NEW * math.exp(self.habits.of_root(stem)) + (_KNOWN if stem != word and stem in self._named else 0)

    def _of_cut(self, word: str, cut: Cut) -> Iterator[NewRoot]:
        of_root, stem = self.habits.of_root, cut.stem
        if not cut.suffixes:
            yield NewRoot(stem, cut, of_root(stem), self.root_features(stem, word))
            return
        restored = self._restorer.roots(stem)
        shown = [root for root in self._by_skeleton.get(self._sounds.skeleton(stem), ()) if root != stem]
        for root in dict.fromkeys([*shown, *list(restored)[:_RESTORED]]):
            features = {**self.root_features(root, word), "root: vowels restored": 1.0}
            if root not in shown:
                features["root: log odds of its dropped vowel"] = restored[root]
            yield NewRoot(root, cut, of_root(root), features)
        # Some annotators write the stem as it stands. It is as likely as the roots behind it.
        likeliest = max(map(of_root, [stem, *list(restored)[:1]]))
        features = dict(self.root_features(stem, word, likeliest))
        if self._sounds.reduce_vowels(stem, "".join(cut.suffixes)) != stem:
            features[NOT_REDUCED] = 1.0
        yield NewRoot(stem, cut, likeliest, features)
