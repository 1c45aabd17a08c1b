"""What the dictionary and the gold say about which forms are roots."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from annotation.engines.base import Features, Item
from annotation.engines.deep_roots.cuts import Affixes, Cut
from annotation.engines.deep_roots.sounds import Sounds, plain


class Headword(NamedTuple):
    word: str
    root: str


def headwords(dictionary: Iterable[Item]) -> list[Headword]:
    """A bare word, with no root, meaning or hyphen of a bound root, is only a question, and says nothing of roots."""
    described = (item for item in dictionary if item.root or item.gloss or item.pos or item.text.startswith("-"))
    return sorted({Headword(plain(item.text), plain(item.root)) for item in described})


@dataclass(frozen=True)
class Vocabulary:
    sounds: Sounds
    roots_of: Mapping[str, Sequence[str]]  # headword → the roots that the dictionary gives it
    family_sizes: Counter[str]
    gold_roots: Counter[str]
    by_skeleton: Mapping[str, Sequence[str]]
    by_body: Mapping[str, Sequence[str]]  # a word that hides its root, less its suffix → the root: biq(an) → bege

    @classmethod
    def of(cls, sounds: Sounds, affixes: Affixes, entries: Sequence[Headword]) -> Self:
        roots_of: dict[str, list[str]] = {}
        for word, root in entries:
            roots_of.setdefault(word, []).extend([root] * bool(root))
        sizes = Counter(root for _, root in entries if root)
        roots = {*sizes, *(word for word, root in entries if not root and " " not in word)}
        by_body: dict[str, list[str]] = {}
        for word, root in entries:
            if root and not word.endswith(root[1:]):
                for body, _ in affixes.bodies(word)[1:]:
                    if root not in by_body.setdefault(body, []):
                        by_body[body].append(root)
        return cls(sounds, roots_of, sizes, Counter(), _indexed(sounds, {}, roots), by_body)

    def with_gold(self, roots: Iterable[str]) -> Self:
        counts = Counter(roots)
        return replace(self, gold_roots=counts, by_skeleton=_indexed(self.sounds, self.by_skeleton, counts))

    def knows(self, form: str) -> bool:
        return form in self.roots_of or form in self.family_sizes or form in self.gold_roots

    def roots_like(self, cut: Cut) -> list[str]:
        """Known roots that might be written as this stem. A suffix changes only a root's vowels and its coda."""
        if cut.suffixes:
            consonants = self.sounds.consonants(cut.stem)
            head, vowel, _ = self.sounds.shape(cut.stem)
            # A stem that has lost all its vowels does not show whether its last consonant is a coda.
            keys = map("".join, [self.sounds.consonants(head)] if vowel else [consonants, consonants[:-1]])
            return [root for key in keys if key for root in self.by_skeleton.get(key, ())]
        forms = [cut.stem, *(lost + cut.stem for prefix, lost in self.sounds.fusions if prefix in cut.prefix)]
        return [form for form in forms if self.knows(form)]

    def features(self, root: str, word: str, *, suffixed: bool = False) -> Features:
        features = {}
        if root in self.roots_of.get(word, ()):
            features["root: the dictionary's"] = 1.0
        if size := self.family_sizes[root]:
            features |= {"root: has a family": 1.0, "root: log family size": math.log(size)}
        elif root in self.roots_of:
            features["root: a derived word" if self.roots_of[root] else "root: a headword"] = 1.0
        if root in self.gold_roots:
            features["root: in the gold"] = 1.0
        vowels = min(self.sounds.syllables(root), 3)
        if not features:
            letters = self.sounds.letters(root)[:3]
            onset = next((at for at, letter in enumerate(letters) if letter in self.sounds.vowels), len(letters))
            kind = "root: new and suffixed" if suffixed else "root: new and bare"
            features = dict.fromkeys(("root: new", kind, f"{kind}, onset {onset}", f"{kind}, {vowels} vowels"), 1.0)
            features["root: letters of a new one"] = float(len(root))
            if word != root and self.roots_of.get(word) == []:
                features["root: new, in a headword"] = 1.0
        features[f"root: {vowels} vowels"] = 1.0
        return features


def _indexed(sounds: Sounds, index: Mapping[str, Sequence[str]], roots: Iterable[str]) -> dict[str, Sequence[str]]:
    grown = dict(index)
    for root in sorted(roots):
        key = "".join(sounds.consonants(sounds.shape(root).head))
        if root not in grown.get(key, ()):
            grown[key] = (*grown.get(key, ()), root)
    return grown
