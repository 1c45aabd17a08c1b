"""Roots for a word that is given none: known ones, those that its sister words show, and new ones."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from annotation.engines.base import Features
from annotation.engines.deep_roots.cuts import Affixes, Cut
from annotation.engines.deep_roots.habits import Habits
from annotation.engines.deep_roots.prefixes import Divider
from annotation.engines.deep_roots.sounds import Sounds
from annotation.engines.deep_roots.stems import NOT_REDUCED
from annotation.engines.memo import Memo

MAX_WORD_LENGTH = 60
MIN_NEW_ROOT = 3
# Taken from the models' log probabilities, so that an ordinary root in an ordinary frame costs nothing.
_USUAL_ROOT, _USUAL_FRAME = -11.0, -4.0
# They are divided by this too, so that a little gold moves their weights little.
_DAMPING = 2
# A new root and its frame are not listed this far below the best. One that other words show gets more room.
_BEAM, _WIDE_BEAM = 6.0, 9.0
_RESTORED = 2
# Rough chances that a word has no affix, that its root is new, and that its root is one particular known root.
_WHOLE, _NEW, _KNOWN = 0.5, 0.3, 0.001
_LEAST_CHANCE = 1e-100  # that of a long word of strange letters would round to 0
_IN_OTHER_WORDS = "root: in other words"


class NewRoot(NamedTuple):
    root: str
    cut: Cut
    log_probability: float
    features: Features


class Guesser:
    """Holds what no gold changes, so that every fold shares it."""

    def __init__(
        self, sounds: Sounds, affixes: Affixes, habits: Habits, words: Iterable[str], named: Container[str]
    ) -> None:
        """`words` are those whose roots nobody has named, and `named` the roots that entries name."""
        self._sounds, self.habits = sounds, habits
        # stem → word → how many times likelier the word would be if the stem were a known root
        self._sisters: dict[str, dict[str, float]] = defaultdict(dict)
        self._by_skeleton: dict[str, list[str]] = defaultdict(list)
        self._restorations: Memo[tuple[str, str], list[str]] = Memo(lambda pair: self._with_each_vowel(*pair))
        divider, unsuffixed = Divider(sounds, affixes), Affixes(affixes.prefixes, affixes.infixes, ())
        for word in words if habits.known else ():
            if len(word) <= MAX_WORD_LENGTH and " " not in word and sounds.syllables(word) > 1:
                head, vowel, coda = sounds.shape(word)
                core = sounds.shape(head).ending + vowel + coda
                cuts = [cut for cut in unsuffixed.cuts(sounds, word) if cut.stem.endswith(core)]
                self._count_sister(word, [cut for cut in cuts if divider.divisions(cut.prefix, cut.stem)], named)
        for stem in self._sisters:
            self._by_skeleton[sounds.skeleton(stem)].append(stem)

    def _count_sister(self, word: str, cuts: Iterable[Cut], named: Container[str]) -> None:
        """A word says little for a stem if it has a good reading without it: mkela is m-kela, and hardly shows ela."""
        frames: dict[str, float] = defaultdict(float)
        for cut in cuts:
            frames[cut.stem] += _WHOLE if cut.stem == word else math.exp(self.habits.of_frame(cut.stem, cut))
        chance = sum(
            frame * (_NEW * math.exp(self.habits.of_root(stem)) + _KNOWN * (stem != word and stem in named))
            for stem, frame in frames.items()
        )
        for stem, frame in frames.items():
            self._sisters[stem][word] = frame * _KNOWN / max(chance, _LEAST_CHANCE)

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
        if support := sum(odds for sister, odds in self._sisters.get(root, {}).items() if sister != word):
            features[_IN_OTHER_WORDS] = math.log1p(support) / _DAMPING
        return features

    def new_roots(self, word: str, cuts: Sequence[Cut], endings: dict[str, Counter[str]]) -> Iterator[NewRoot]:
        """Each cut's stem as it is written, and before a suffix also the roots that might be reduced to it."""
        if not self.habits.known:
            yield from (NewRoot(cut.stem, cut, 0, self.root_features(cut.stem, word)) for cut in cuts)
            return
        found = [each for cut in cuts for each in self._of_cut(word, cut, endings)]
        scores = [each.log_probability + self.habits.of_frame(each.root, each.cut) for each in found]
        best = max(scores, default=0)
        for each, score in zip(found, scores, strict=True):
            if best - score <= (_WIDE_BEAM if _IN_OTHER_WORDS in each.features else _BEAM):
                yield each

    def _of_cut(self, word: str, cut: Cut, endings: dict[str, Counter[str]]) -> Iterator[NewRoot]:
        of_root, stem = self.habits.of_root, cut.stem
        if not cut.suffixes:
            yield NewRoot(stem, cut, of_root(stem), self.root_features(stem, word))
            return
        restored = self._restored(stem, endings)
        shown = [root for root in self._by_skeleton.get(self._sounds.skeleton(stem), ()) if root != stem]
        for root in dict.fromkeys([*shown, *restored[:_RESTORED]]):
            features = {**self.root_features(root, word), "root: vowels restored": 1.0}
            yield NewRoot(root, cut, of_root(root), features)
        # Some annotators write the stem as it stands. It is as likely as the roots behind it.
        likeliest = max(map(of_root, [stem, *restored[:1]]))
        features = dict(self.root_features(stem, word, likeliest))
        if self._sounds.reduce_vowels(stem, "".join(cut.suffixes)) != stem:
            features[NOT_REDUCED] = 1.0
        yield NewRoot(stem, cut, likeliest, features)

    def _restored(self, stem: str, endings: dict[str, Counter[str]]) -> list[str]:
        """The stem with a vowel put back, and with the ending that most often lies behind its own; likeliest first."""
        head, vowel, coda = self._sounds.shape(stem)
        if not head or not vowel or self._sounds.syllables(head):
            return []
        usual = vowel if vowel + coda in self._sounds.natural_glides else vowel + coda
        behind = endings.get(usual)
        # One root alone is too often a slip of the dictionary.
        ending, count = behind.most_common(1)[0] if behind else (usual, 0)
        ending = ending if count > 1 else usual
        return self._restorations[head, ending]

    def _with_each_vowel(self, head: str, ending: str) -> list[str]:
        *before, last = self._sounds.letters(head)
        roots = ["".join(before) + each + last + ending for each in sorted(self._sounds.vowels)]
        return sorted(roots, key=self.habits.of_root, reverse=True)
